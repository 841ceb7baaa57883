//! The recursion: the summary of a region for each pattern, from those of its children.
//!
//! A pair is measured in the lowest region that has both its vertices as members. There the source
//! becomes a row of distances to the interface of the target's child, and goes down as a pattern.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use diam_graph::{Control, Stop};

use crate::cell::{Cell, Vector};
use crate::floors::{find_floors, leave_out};
use crate::hierarchy::Hierarchy;
use crate::ledger::Ledger;
use crate::matrix::{Booking, Matrix};
use crate::measurement::Level;
use crate::patterns::{Link, Patterns};
use crate::region::{Region, STAYS};
use crate::summary::{BLOCK, Linked, Summaries};
use crate::sweep::{Site, Sweep, Wanted, Way};
use crate::task::{Allowance, Task};
use crate::threads::{ALL, Job, lock, share_out};
use crate::tile::{TILE, rows_in_tile, rows_to_tiles, tiles_to_rows};
use crate::tree::Position;

/// A sweep looks for a stop once in this many blocks.
const BLOCKS_UNWATCHED: usize = 16;

/// Another thread is worth waking for this many tiles of a small region's sources.
const TILES_FOR_A_THREAD: usize = 4;

pub(crate) struct Evaluation<'a, C: Cell> {
    pub task: &'a Task<'a>,
    pub hierarchy: &'a Hierarchy<C>,
    pub ledger: Ledger<'a, C>,
    pub allowance: Allowance,
    /// By position, if only eccentricities are wanted.
    pub floors: Vec<C>,
    pub levels: Mutex<Vec<Level>>,
    pub finished_targets: AtomicU64,
    pub control: &'a Control,
}

/// One call on a region.
#[derive(Clone, Copy)]
struct Visit<'a, C: Cell> {
    site: Site<'a, C>,
    level: usize,
    /// The last visit to a region measures the pairs within it too.
    is_last: bool,
}

/// What a child will be asked: the patterns of its parent's rows, and each row's link.
struct Projection<C: Cell> {
    patterns: Patterns<C>,
    links: Vec<Link<C>>,
    memory: Booking,
}

/// The sources among a region's members that have certain owners.
struct Sources<C: Cell> {
    positions: Vec<Position>,
    /// What must be swept to meet them.
    stretches: Vec<Range<Position>>,
    /// Two where each of their pairs stands for its reverse too.
    times: u64,
    /// That of the region asked, if sources are left out by their floors.
    reach: Option<Matrix<C>>,
    _memory: Booking,
}

/// Makes the summaries of a batch of patterns, and is told whether that is the last.
type Summarise<'a, C> = &'a mut dyn FnMut(Matrix<C>, bool) -> Result<Summaries<C>, Stop>;

impl<C: Cell> Evaluation<'_, C> {
    /// Enters every pair in the ledger.
    pub fn run(&mut self, roots: &[Region]) -> Result<(), Stop> {
        let (tree, hierarchy, closure) =
            (self.task.tree, self.hierarchy, &Matrix::new(0, 0, self.control)?);
        let site = |root: usize| Site { tree, hierarchy, region: &roots[root], closure };
        let _memory = self
            .control
            .reserve(usize::from(self.task.only_farthest) * tree.depth.len() * size_of::<C>())?;
        if C::MERGES && self.task.only_farthest {
            self.floors = vec![C::ZERO; tree.depth.len()];
            for root in (0..roots.len()).filter(|&root| !roots[root].children.is_empty()) {
                find_floors(
                    self.task,
                    site(root),
                    &mut self.floors[roots[root].positions.start as usize..],
                    self.control,
                )?;
            }
        }
        self.for_each(roots.len(), ALL, &|root| {
            self.visit(
                Visit { site: site(root), level: 0, is_last: true },
                Matrix::new(0, 0, self.control)?,
            )
            .map(drop)
        })
    }

    /// Runs tasks `0..count`, no more than `most` at once.
    fn for_each(&self, count: usize, most: usize, task: &Job) -> Result<(), Stop> {
        share_out(count, most.min(self.allowance.threads), task)
    }

    /// The summary of the region's targets for each row of distances to its interface.
    fn visit(&self, visit: Visit<C>, outside: Matrix<C>) -> Result<Summaries<C>, Stop> {
        let region = visit.site.region;
        self.record(visit, outside.rows());
        let mut summaries = self.summaries(outside.rows())?;
        let projections = self.sweep_outside(visit.site, outside, &mut summaries)?;
        if !C::MERGES || region.children.is_empty() {
            return if visit.is_last { self.sweep_inside(visit.site) } else { Ok(()) }
                .map(|()| summaries);
        }
        let linked = Mutex::new(Vec::new());
        let projections = Vec::from_iter(projections.into_iter().map(|one| Mutex::new(Some(one))));
        let targets =
            Vec::from_iter(region.targets.chunks(rows_in_tile::<C>()).filter(|_| visit.is_last));
        let most = if visit.level == 0 { self.allowance.top_regions } else { ALL };
        self.for_each(projections.len() + targets.len(), most, &|index| {
            let Some(projection) = projections.get(index).and_then(|one| lock(one).take()) else {
                return self.measure_own_targets(visit.site, targets[index - projections.len()]);
            };
            self.ask_child(visit, index as u32, projection)
                .map(|answer| lock(&linked).extend(answer))
        })?;
        summaries.add_linked(&lock(&linked), self.control)?;
        Ok(summaries)
    }

    fn summaries(&self, rows: usize) -> Result<Summaries<C>, Stop> {
        Summaries::new(rows, self.task.detail, self.task.limit(), self.task.bins, self.control)
    }

    /// Adds the region's own targets to the summaries of rows from outside, and projects the rows
    /// on each child's interface.
    fn sweep_outside(
        &self,
        site: Site<C>,
        outside: Matrix<C>,
        summaries: &mut Summaries<C>,
    ) -> Result<Vec<Projection<C>>, Stop> {
        let (region, control, lanes) = (site.region, self.control, rows_in_tile::<C>());
        let mut projections = Vec::new();
        for child in &region.children {
            projections.push(Projection {
                patterns: Patterns::new(child.interface.len(), control)?,
                memory: Booking::new(outside.rows() * size_of::<Link<C>>(), control)?,
                links: Vec::with_capacity(outside.rows()),
            });
        }
        if !C::MERGES || outside.rows() == 0 {
            return Ok(projections);
        }
        let depths = |region: &Region| {
            Vec::from_iter(region.interface.iter().map(|&p| site.tree.depth[p as usize]))
        };
        let (own_depths, child_depths) =
            (depths(region), Vec::from_iter(region.children.iter().map(depths)));
        let (mut sweep, stretches) =
            (Sweep::unseeded(site, lanes, control)?, region.stretches(|_| true));
        let (mut tiles, mut rows) = (Vec::new(), Vec::new());
        for batch in outside.vectors.chunks(lanes * outside.width) {
            control.check()?;
            rows_to_tiles(batch, outside.width, &own_depths, &mut sweep.path.vectors);
            let mut wanted = sweep.want(&region.targets, tiles);
            for (index, stretch) in stretches.iter().enumerate() {
                self.absorb(&mut sweep, stretch.clone(), &mut wanted, summaries)?;
                let Some(Projection { patterns, links, .. }) = projections.get_mut(index) else {
                    break;
                };
                if region.children[index].target_count == 0 {
                    continue;
                }
                let width = patterns.width();
                rows.resize(rows.len().max(lanes * width), Vector::infinite());
                tiles_to_rows(&sweep.path.vectors, &child_depths[index], width, &mut rows);
                patterns.link(&mut rows[..batch.len() / outside.width * width], links, control)?;
            }
            summaries.finish_tile(&wanted.rows, control)?;
            tiles = wanted.rows;
        }
        Ok(projections)
    }

    /// Sweeps `positions`, and adds the wanted tiles to the summaries in whole blocks.
    fn absorb(
        &self,
        sweep: &mut Sweep<C>,
        mut positions: Range<Position>,
        wanted: &mut Wanted<C>,
        summaries: &mut Summaries<C>,
    ) -> Result<(), Stop> {
        for block in 1.. {
            if wanted.rows.len() >= BLOCK * TILE {
                summaries.absorb(&wanted.rows, self.control)?;
                wanted.rows.clear();
            }
            if positions.is_empty() {
                break;
            }
            if block % BLOCKS_UNWATCHED == 0 {
                self.control.check()?;
            }
            let end =
                positions.end.min(positions.start + (BLOCK - wanted.rows.len() / TILE) as u32);
            sweep.advance(std::mem::replace(&mut positions.start, end)..end, wanted);
        }
        Ok(())
    }

    /// Measures the pairs within a region that has no children.
    fn sweep_inside(&self, site: Site<C>) -> Result<(), Stop> {
        let (region, lanes) = (site.region, rows_in_tile::<C>());
        let sources = self.sources(region, &|_| true, 1)?;
        let batches = Vec::from_iter(sources.positions.chunks(lanes));
        let own_rows =
            Vec::from_iter((0..lanes as u32).map(|pattern| Link { pattern, offset: C::ZERO }));
        self.for_each(batches.len(), batches.len() / TILES_FOR_A_THREAD, &|batch| {
            let summaries = self.sweep_from(site, batches[batch], &region.targets)?;
            let share = |done: usize| region.targets.len() * done / batches.len();
            self.report(share(batch + 1) - share(batch));
            self.ledger.enter(batches[batch], &own_rows, &summaries, sources.times, self.control)
        })
    }

    /// The summaries of `targets` for at most a tile of sources. All are members or in the boundary.
    fn sweep_from(
        &self,
        site: Site<C>,
        sources: &[Position],
        targets: &[Position],
    ) -> Result<Summaries<C>, Stop> {
        let mut sweep =
            Sweep::seeded(site, Way::FromLanes, sources, rows_in_tile::<C>(), self.control)?;
        let (mut summaries, mut wanted) =
            (self.summaries(sources.len())?, sweep.want(targets, Vec::new()));
        self.absorb(&mut sweep, site.region.positions.clone(), &mut wanted, &mut summaries)?;
        summaries.finish_tile(&wanted.rows, self.control).map(|()| summaries)
    }

    /// One row: the distance from each vertex of the interface to the farthest target, or infinity
    /// if it misses one.
    fn reach(&self, site: Site<C>) -> Result<Matrix<C>, Stop> {
        let Region { interface, .. } = site.region;
        let (targets, _memory) = self.members(site.region, &|_| true, self.task.is_target)?;
        let (mut reach, mut column) = (Matrix::new(1, interface.len(), self.control)?, 0);
        for sources in interface.chunks(rows_in_tile::<C>()) {
            for totals in self.sweep_from(site, sources, &targets)?.totals {
                if totals.reached as usize == targets.len() {
                    *reach.at(0, column) = totals.farthest;
                }
                column += 1;
            }
        }
        Ok(reach)
    }

    /// Has a child summarise its parent's rows, and measures from the parent's other members to it.
    fn ask_child(
        &self,
        parent: Visit<C>,
        index: u32,
        projection: Projection<C>,
    ) -> Result<Option<Linked<C>>, Stop> {
        let (region, is_halved) = (parent.site.region, self.task.is_halved);
        let child = &region.children[index as usize];
        if child.target_count == 0 {
            return Ok(None);
        }
        let is_source =
            |owner| parent.is_last && if is_halved { owner > index } else { owner != index };
        let mut sources = self.sources(region, &is_source, if is_halved { 2 } else { 1 })?;
        let closure = &if parent.is_last {
            parent.site.closure_of(child, self.control)?
        } else {
            Matrix::new(0, 0, self.control)?
        };
        let site = Site { region: child, closure, ..parent.site };
        if self.task.only_farthest && !sources.positions.is_empty() {
            sources.reach = Some(self.reach(site)?);
        }
        let summarise = &mut |rows, is_last| {
            self.visit(
                Visit { site, level: parent.level + 1, is_last: is_last && parent.is_last },
                rows,
            )
        };
        let Projection { patterns, links, memory } = projection;
        let summary_bytes = self.task.summary_bytes(child);
        let first = self.link_sources(
            parent.site,
            &sources,
            &child.interface,
            patterns,
            summary_bytes,
            summarise,
        )?;
        Ok(first.map(|patterns| Linked { links, patterns, _memory: memory }))
    }

    /// Measures from a region's members to some of the targets that stay with it.
    fn measure_own_targets(&self, site: Site<C>, targets: &[Position]) -> Result<(), Stop> {
        let sources =
            self.sources(site.region, &|owner| owner == STAYS || !self.task.is_halved, 1)?;
        let places = Vec::from_iter(0..targets.len() as u32);
        let mut tiles = vec![Vector::infinite(); targets.len() * TILE];
        let summarise = &mut |rows: Matrix<C>, _| {
            let mut summaries = self.summaries(rows.rows())?;
            for batch in rows.vectors.chunks(rows_in_tile::<C>() * rows.width) {
                self.control.check()?;
                rows_to_tiles(batch, rows.width, &places, &mut tiles);
                summaries.finish_tile(&tiles, self.control)?;
            }
            Ok(summaries)
        };
        let (patterns, summary_bytes) =
            (Patterns::new(targets.len(), self.control)?, self.task.summary_bytes(site.region));
        self.link_sources(site, &sources, targets, patterns, summary_bytes, summarise)?;
        self.report(targets.len());
        Ok(())
    }

    fn sources(
        &self,
        region: &Region,
        has_owner: &dyn Fn(u32) -> bool,
        times: u64,
    ) -> Result<Sources<C>, Stop> {
        let (positions, memory) = self.members(region, has_owner, self.task.is_source)?;
        Ok(Sources {
            positions,
            stretches: region.stretches(|index| !has_owner(index)),
            times,
            reach: None,
            _memory: memory,
        })
    }

    /// The marked members that have certain owners, in order, and memory for a link from each.
    fn members(
        &self,
        region: &Region,
        has_owner: &dyn Fn(u32) -> bool,
        is_marked: &[bool],
    ) -> Result<(Vec<Position>, Booking), Stop> {
        let mut members = region.members(has_owner);
        members.retain(|&position| is_marked[position as usize]);
        let memory =
            Booking::new(members.capacity() * size_of::<(Position, Link<C>)>(), self.control)?;
        Ok((members, memory))
    }

    /// Adds to `patterns` those in which the sources see `columns`, and enters for each source the
    /// summary of its pattern. Returns the summaries of the patterns that it started with, if any.
    fn link_sources(
        &self,
        site: Site<C>,
        sources: &Sources<C>,
        columns: &[Position],
        mut patterns: Patterns<C>,
        summary_bytes: usize,
        summarise: Summarise<C>,
    ) -> Result<Option<Summaries<C>>, Stop> {
        let control = self.control;
        let (mut is_kept, mut kept, mut entered) = (patterns.len() > 0, None, 0);
        let mut flush = |patterns: Patterns<C>, links: &mut Vec<Link<C>>, is_last| {
            let summaries = summarise(patterns.into_rows(), is_last)?;
            self.ledger.enter(
                &sources.positions[entered..][..links.len()],
                links,
                &summaries,
                sources.times,
                control,
            )?;
            entered += links.drain(..).len();
            if std::mem::take(&mut is_kept) {
                kept = Some(summaries);
            }
            Ok::<(), Stop>(())
        };
        let mut links = Vec::with_capacity(sources.positions.len());
        if !sources.positions.is_empty() {
            let most =
                self.allowance.bytes / (patterns.width() * size_of::<Vector<C>>() + summary_bytes);
            let step = (BLOCK * TILE / patterns.width()).max(C::LANES);
            let mut sweep = Sweep::seeded(site, Way::ToLanes, columns, columns.len(), control)?;
            let mut wanted = sweep.want(&sources.positions, Vec::new());
            for stretch in &sources.stretches {
                for start in stretch.clone().step_by(step) {
                    control.check()?;
                    if patterns.len() > most {
                        let full = std::mem::replace(
                            &mut patterns,
                            Patterns::new(columns.len(), control)?,
                        );
                        flush(full, &mut links, false)?;
                    }
                    sweep.advance(start..stretch.end.min(start + step as u32), &mut wanted);
                    if let Some(reach) = &sources.reach {
                        let swept = sources.positions.len() - wanted.positions.len();
                        let block = &sources.positions[swept - wanted.rows.len() / reach.width..];
                        leave_out(&mut wanted.rows, block, &reach.vectors, &self.floors);
                    }
                    patterns.link(&mut wanted.rows, &mut links, control)?;
                    wanted.rows.clear();
                }
            }
        }
        flush(patterns, &mut links, true)?;
        Ok(kept)
    }

    fn record(&self, Visit { site, level, is_last }: Visit<C>, patterns: usize) {
        let mut levels = lock(&self.levels);
        let count = levels.len().max(level + 1);
        levels.resize(count, Level::default());
        levels[level].patterns += patterns as u64;
        if is_last {
            levels[level].regions += 1;
            levels[level].vertices += site.region.positions.len();
            levels[level].interface += site.region.interface.len();
        }
    }

    fn report(&self, targets: usize) {
        let done = self.finished_targets.fetch_add(targets as u64, Relaxed) + targets as u64;
        self.control.report("summing distances", done, self.task.target_count as u64);
    }
}
