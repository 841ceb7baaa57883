//! The recursion: a region's answers for each pattern, from those of its children.
//!
//! A pair is measured in the lowest region that has both its vertices as members. There the source
//! becomes a row of distances to the interface of the target's child, and goes down as a pattern.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use diam_graph::{Control, Stop};

use super::memory::MemoryPlan;
use super::own_targets::{Projection, scan_columns, sweep_members, sweep_patterns};
use super::patterns::Patterns;
use super::reach::Reach;
use super::sources::{SourceSweep, Towards};
use super::sweep::Subnetwork;
use crate::dissect::tree::Position;
use crate::lanes::cell::Cell;
use crate::lanes::matrix::Matrix;
use crate::lanes::tile::rows_in_tile;
use crate::measurement::Level;
use crate::sums::{
    Accumulator, Answers, Demand, Instance, Link, Linked, Router, Routes, Scan, SourceRoutes,
};
use crate::threads::{ALL, lock, map_shared, share_out};

/// Another thread is worth waking for this many tiles of a small region's sources.
const TILES_FOR_A_THREAD: usize = 4;

pub(super) struct Recursion<'a, C: Cell> {
    pub instance: &'a Instance<'a, C>,
    pub accumulator: &'a Accumulator<'a, C>,
    pub memory: MemoryPlan,
    /// By position, if only eccentricities are wanted.
    pub lower_bounds: &'a [C],
    pub levels: Mutex<Vec<Level>>,
    pub target_count: u64,
    pub finished_targets: AtomicU64,
    pub control: &'a Control,
}

/// One call on a region.
#[derive(Clone, Copy)]
struct Visit<'a, C: Cell> {
    network: Subnetwork<'a, C>,
    level: usize,
    /// A region is visited once for each batch of patterns. The last measures the pairs within it.
    is_last: bool,
}

/// The work that a visit shares out.
enum Subtask<'a, C: Cell> {
    Descend(u32, Projection<C>),
    MeasureOwnTargets(&'a [Position]),
}

impl<C: Cell> Recursion<'_, C> {
    /// Enters every pair of a region that no path leaves.
    pub fn measure_root(&self, network: Subnetwork<C>) -> Result<(), Stop> {
        let no_patterns = Matrix::new(0, 0, self.control)?;
        self.visit(Visit { network, level: 0, is_last: true }, no_patterns, &Demand::nothing())
            .map(drop)
    }

    /// The sums over a region's targets, for `patterns` of distances to its interface.
    fn visit(
        &self,
        visit: Visit<C>,
        patterns: Matrix<C>,
        demand: &Demand<C>,
    ) -> Result<Answers<C>, Stop> {
        let region = visit.network.region;
        self.record(visit, patterns.rows(), demand);
        let (mut answers, projections) = self.project(visit.network, patterns, demand)?;
        if !C::MERGES || region.children.is_empty() {
            return if visit.is_last { self.measure_leaf(visit.network) } else { Ok(()) }
                .map(|()| answers);
        }
        let children =
            (0..).zip(projections).map(|(index, projection)| Subtask::Descend(index, projection));
        let own = region.targets.chunks(rows_in_tile::<C>()).filter(|_| visit.is_last);
        let subtasks = Vec::from_iter(children.chain(own.map(Subtask::MeasureOwnTargets)));
        let threads = if visit.level == 0 { self.memory.top_regions } else { ALL };
        let linked =
            map_shared(subtasks, threads.min(self.memory.threads), &|subtask| match subtask {
                Subtask::Descend(index, projection) => {
                    self.descend(visit, index, projection, demand)
                }
                Subtask::MeasureOwnTargets(targets) => {
                    self.measure_own_targets(visit.network, targets).map(|()| None)
                }
            })?;
        self.accumulator.add_children(
            &mut answers,
            demand,
            &Vec::from_iter(linked.into_iter().flatten()),
        )?;
        Ok(answers)
    }

    /// The answers for the region's own targets, and the patterns as each child sees them.
    fn project(
        &self,
        network: Subnetwork<C>,
        patterns: Matrix<C>,
        demand: &Demand<C>,
    ) -> Result<(Answers<C>, Vec<Projection<C>>), Stop> {
        let (region, widest) = (network.region, self.instance.widest());
        let children = region.children.iter();
        let projections =
            children.map(|child| Projection::new(child.interface.len(), widest, self.control));
        let mut projections = projections.collect::<Result<Vec<_>, Stop>>()?;
        let targets = if patterns.rows() > 0 { &region.targets[..] } else { &[] };
        let mut scan = Scan::new(self.accumulator, demand, targets)?;
        if C::MERGES && patterns.rows() > 0 {
            sweep_patterns(network, &patterns, &mut scan, &mut projections, self.control)?;
        }
        Ok((scan.into_answers(), projections))
    }

    /// Visits a child with the patterns of its parent, and with those of the parent's other members.
    /// Enters the sums of those members, and returns what the parent's `demand` needs.
    fn descend(
        &self,
        parent: Visit<C>,
        index: u32,
        Projection { mut patterns, routes: mut projected }: Projection<C>,
        demand: &Demand<C>,
    ) -> Result<Option<Linked<C>>, Stop> {
        let (instance, control) = (self.instance, self.control);
        let region = &parent.network.region.children[index as usize];
        if region.target_count == 0 || (patterns.len() == 0 && !parent.is_last) {
            return Ok(None);
        }
        let closure = &parent.network.closure_of(region, control)?;
        let network = Subnetwork { region, closure, ..parent.network };
        let only_farthest = instance.problem.wants.only_farthest;
        let reach = (instance.needs_spans || only_farthest)
            .then(|| Reach::of(network, &instance.problem.is_target, control))
            .transpose()?;
        let mut sources = match parent.is_last {
            true => SourceSweep::new(parent.network, Towards::Child(index), instance, control)?,
            false => SourceSweep::empty(parent.network, control),
        };
        sources.farthest_only =
            reach.as_ref().filter(|_| only_farthest).zip(Some(self.lower_bounds));
        let size = self.memory.batch_size(instance, region, region.interface.len());

        // The parent's patterns go with the first batch of sources.
        let (mut demand, mut linked) = (demand, None);
        let nothing = Demand::nothing();
        loop {
            let (mut batch, is_done) = sources.next_batch(&mut patterns, size)?;
            let router = self.router(&mut patterns, reach.as_ref())?;
            let (rows, asked) = router.route(demand, &mut projected, &mut batch)?;
            let visit =
                Visit { network, level: parent.level + 1, is_last: parent.is_last && is_done };
            let answers = self.visit(visit, rows, &asked)?;
            self.accumulator.enter(&batch, &answers)?;
            if !projected.links.is_empty() {
                linked = Some(Linked { routes: projected, answers });
            }
            if is_done {
                return Ok(linked);
            }
            (demand, projected) = (&nothing, Routes::new());
        }
    }

    /// Measures from a region's members to some of the targets that stay with it.
    fn measure_own_targets(
        &self,
        network: Subnetwork<C>,
        targets: &[Position],
    ) -> Result<(), Stop> {
        let (instance, control) = (self.instance, self.control);
        let mut sources =
            SourceSweep::new(network, Towards::OwnTargets(targets), instance, control)?;
        let mut patterns = Patterns::new(targets.len(), instance.widest(), control)?;
        let size = self.memory.batch_size(instance, network.region, targets.len());
        while !sources.is_done() {
            let mut batch = sources.next_batch(&mut patterns, size)?.0;
            let router = self.router(&mut patterns, Some(&Reach::of_columns()))?;
            let (rows, asked) = router.route(&Demand::nothing(), &mut Routes::new(), &mut batch)?;
            let mut scan = Scan::new(self.accumulator, &asked, targets)?;
            scan_columns(&rows, targets.len(), &mut scan, control)?;
            self.accumulator.enter(&batch, &scan.into_answers())?;
        }
        self.report(targets.len());
        Ok(())
    }

    /// Measures the pairs within a region that has no children. Each source is its own pattern.
    fn measure_leaf(&self, network: Subnetwork<C>) -> Result<(), Stop> {
        let (region, control) = (network.region, self.control);
        let mut sources = region.members(&|_| true);
        sources.retain(|&position| self.instance.problem.is_source[position as usize]);
        let tiles = Vec::from_iter(sources.chunks(rows_in_tile::<C>()));
        share_out(tiles.len(), self.memory.threads.min(tiles.len() / TILES_FOR_A_THREAD), &|tile| {
            let mut batch =
                SourceRoutes { positions: tiles[tile], routes: Routes::new(), times: 1 };
            let patterns = 0..tiles[tile].len() as u32;
            batch.routes.links.extend(patterns.map(|pattern| Link { pattern, offset: C::ZERO }));
            let router = Router::new(
                self.instance,
                Matrix::new(tiles[tile].len(), 0, control)?,
                Vec::new(),
                control,
            );
            let asked = router.route(&Demand::nothing(), &mut Routes::new(), &mut batch)?.1;
            let mut scan = Scan::new(self.accumulator, &asked, &region.targets)?;
            sweep_members(network, tiles[tile], &mut scan, control)?;
            let share = |done: usize| region.targets.len() * done / tiles.len();
            self.report(share(tile + 1) - share(tile));
            self.accumulator.enter(&batch, &scan.into_answers())
        })
    }

    /// Takes the patterns so far.
    fn router(
        &self,
        patterns: &mut Patterns<C>,
        reach: Option<&Reach<C>>,
    ) -> Result<Router<'_, C>, Stop> {
        let rows = patterns.take(self.control)?;
        let spans = reach.filter(|_| self.instance.needs_spans).map(|reach| reach.spans(&rows));
        Ok(Router::new(self.instance, rows, spans.unwrap_or_default(), self.control))
    }

    fn record(
        &self,
        Visit { network, level, is_last }: Visit<C>,
        patterns: usize,
        demand: &Demand<C>,
    ) {
        let mut levels = lock(&self.levels);
        let count = levels.len().max(level + 1);
        levels.resize(count, Level::default());
        levels[level].patterns += patterns as u64;
        levels[level].open_links += demand.open.len() as u64;
        if is_last {
            levels[level].regions += 1;
            levels[level].vertices += network.region.positions.len();
            levels[level].interface += network.region.interface.len();
        }
    }

    fn report(&self, targets: usize) {
        let done = self.finished_targets.fetch_add(targets as u64, Relaxed) + targets as u64;
        self.control.report("summing distances", done, self.target_count);
    }
}
