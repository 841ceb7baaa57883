//! Sweeping a component's sources towards one part of it, and their flows back.
//!
//! The lanes are the vertices of the part's interface, so each source's row comes whole.

use std::cmp::Ordering;
use std::ops::Range;

use diam_graph::Stop;
use diam_graph::flows::{PathCount, Share};
use multiversion::multiversion;

use super::counted::Slope;
use super::descent::{Descent, Setting};
use super::patterns::{Columns, CountedPatterns, Origin, ScaledLink};
use super::sweep::FlowSweep;
use super::tile::{CHUNK, LANES, Tile};
use crate::booking::Booking;
use crate::dissect::tree::Position;
use crate::lanes::cell::Cell;
use crate::merge::{Region, STAYS};

/// The positions between two looks for a stop or a full batch.
const BLOCK: Position = 256;

/// The pairs of one task: from some sources of a root to the targets of one part.
pub(super) struct Task<'r> {
    pub root: &'r Region,
    /// A child of the root, some targets that stay with it, or the root itself if it has no children.
    pub part: &'r Region,
    /// The index of that child, or else [`STAYS`].
    pub owner: u32,
    pub sources: Range<Position>,
}

struct FlowSources<'a, C, N> {
    task: &'a Task<'a>,
    setting: &'a Setting<'a, C, N>,
    sweep: FlowSweep<'a, C, N>,
    descent: Descent<'a, C, N>,
    /// The batch: what has been swept for it, its patterns, and a link for each position from its first.
    swept: Vec<Range<Position>>,
    patterns: CountedPatterns<C, N>,
    links: Vec<ScaledLink<N>>,
    batch_bytes: usize,
}

/// The flows of a task's pairs, by slot. Its patterns go down in batches of about `batch_bytes`.
pub(super) fn follow<C: Cell, N: PathCount>(
    task: &Task,
    setting: &Setting<C, N>,
    batch_bytes: usize,
) -> Result<Share, Stop> {
    let (&Task { root, part, .. }, &Setting { hierarchy, control, .. }) = (task, setting);
    let slots = hierarchy.slot(root.positions.start)..hierarchy.slot(root.positions.end);
    let _memory = Booking::new(root.positions.len() * size_of::<ScaledLink<N>>(), control)?;
    let columns = part.interface.len();
    let mut sources = FlowSources {
        task,
        setting,
        sweep: FlowSweep::new(hierarchy, Slope::Up, columns, root.height),
        descent: Descent::new(setting, root.height.max(columns), Share::new(slots, control)?),
        swept: Vec::new(),
        patterns: setting.patterns(part),
        links: Vec::with_capacity(root.positions.len()),
        batch_bytes,
    };
    sources.sweep.climb(&part.interface, root.positions.start, control)?;
    sources.sweep_region(root, None)?;
    sources.finish_batch()?;
    Ok(sources.descent.share)
}

impl<C: Cell, N: PathCount> FlowSources<'_, C, N> {
    /// `owner` is the root's child that the region lies in, unless it is the root.
    fn sweep_region(&mut self, region: &Region, owner: Option<u32>) -> Result<(), Stop> {
        for (stretch, index) in region.stretches().into_iter().zip(0..) {
            for start in stretch.clone().step_by(BLOCK as usize) {
                self.setting.control.check()?;
                link(self, start..stretch.end.min(start + BLOCK), owner)?;
                if self.patterns.bytes() > self.batch_bytes {
                    self.finish_batch()?;
                }
            }
            let owner = owner.unwrap_or(index);
            if let Some(child) = region.children.get(index as usize)
                && self.times(owner) > 0.0
                && child.positions.clone().any(|it| self.setting.sources[it as usize] > 0.0)
                && !self.is_beyond_cutoff(child)
            {
                self.sweep_region(child, Some(owner))?;
            }
        }
        Ok(())
    }

    /// How often the pairs count whose sources have this owner.
    fn times(&self, owner: u32) -> f64 {
        match owner.cmp(&self.task.owner) {
            Ordering::Less if self.setting.is_halved => 0.0,
            Ordering::Greater if self.setting.is_halved => 2.0,
            _ => 1.0,
        }
    }

    #[inline(always)]
    fn weight(&self, position: Position, owner: Option<u32>) -> f64 {
        let (weight, loose) = (self.setting.sources[position as usize], &self.task.root.loose);
        let of_loose = || {
            let found = loose.binary_search_by_key(&position, |member| member.position);
            found.map_or(STAYS, |at| loose[at].owner)
        };
        match weight > 0.0 && self.task.sources.contains(&position) {
            true => weight * self.times(owner.unwrap_or_else(of_loose)),
            false => 0.0,
        }
    }

    /// Every path out of a region passes its boundary, whose rows are known by now.
    fn is_beyond_cutoff(&mut self, region: &Region) -> bool {
        let is_within_part = self.task.part.positions.contains(&region.positions.start);
        let Some(cutoff) = self.setting.cutoff.filter(|_| !is_within_part) else { return false };
        self.setting.rows_of(region, &region.boundary).into_iter().all(|row| {
            self.sweep.row(row).iter().flat_map(|tile| &tile.distances).all(|&it| it > cutoff)
        })
    }

    fn finish_batch(&mut self) -> Result<(), Stop> {
        if !self.patterns.origins.is_empty() {
            self.descent.visit(self.task.part, &mut self.patterns, true)?;
            carry_flows(self)?;
        }
        self.swept.clear();
        self.patterns.clear();
        self.links.clear();
        Ok(())
    }
}

/// Sweeps `positions`, and links each that is a source to its pattern.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
fn link<C: Cell, N: PathCount>(
    sources: &mut FlowSources<C, N>,
    positions: Range<Position>,
    owner: Option<u32>,
) -> Result<(), Stop> {
    sources.swept.push(positions.clone());
    sources.links.resize((positions.start - sources.swept[0].start) as usize, ScaledLink::NOWHERE);
    sources.patterns.grow(positions.len(), sources.setting.control)?;
    let limit = sources.setting.cutoff.unwrap_or(C::LONGEST);
    let mut row = vec![Columns::UNREACHED; sources.patterns.width];
    for position in positions {
        let (depth, weight) = (sources.sweep.enter(position), sources.weight(position, owner));
        if weight == 0.0 {
            sources.links.push(ScaledLink::NOWHERE);
            continue;
        }
        for (chunks, tile) in row.chunks_mut(LANES / CHUNK).zip(sources.sweep.row(depth)) {
            let columns = tile.distances.as_chunks().0.iter().zip(tile.counts.as_chunks().0);
            for (chunk, (&distances, &counts)) in chunks.iter_mut().zip(columns) {
                *chunk = Columns { distances, counts };
            }
        }
        sources
            .links
            .push(sources.patterns.link(&mut row, Origin { weight, limit, member: position }));
    }
    Ok(())
}

/// Sweeps the batch again, and carries the flow of each source back to the interface. It ends with the
/// rows that the next batch starts from.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
fn carry_flows<C: Cell, N: PathCount>(sources: &mut FlowSources<C, N>) -> Result<(), Stop> {
    let FlowSources { setting, sweep, descent, swept, patterns, links, .. } = sources;
    let first = swept[0].start;
    let ends = &mut |position: Position, row: &mut [Tile<C, N>]| {
        let Some(at) = position.checked_sub(first) else { return };
        for (index, flows) in patterns.entering(links[at as usize]).enumerate() {
            let onward = &mut row[index / (LANES / CHUNK)].onward;
            let onward: &mut [N; CHUNK] = &mut onward.as_chunks_mut().0[index % (LANES / CHUNK)];
            for at in 0..CHUNK {
                onward[at] = onward[at] + flows[at];
            }
        }
    };
    let ancestors = Vec::from_iter(setting.hierarchy.tree.path_up(first).skip(1));
    let stretches = ancestors.into_iter().rev().map(|it| it..it + 1).chain(swept.iter().cloned());
    sweep.rewind();
    for stretch in stretches.map(Some).chain([None]) {
        setting.control.check()?;
        sweep.pass(stretch, &mut descent.share, ends);
    }
    sweep.climb_back(&mut descent.share);
    Ok(())
}
