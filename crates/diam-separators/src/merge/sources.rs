//! Sweeping a region's sources towards one part of it, and linking each to its pattern there.

use std::ops::Range;

use diam_graph::{Control, Stop};

use super::farthest::leave_out;
use super::memory::BatchSize;
use super::patterns::Patterns;
use super::reach::Reach;
use super::region::{Region, STAYS};
use super::sweep::{Lanes, RowSweep, Subnetwork};
use crate::booking::Booking;
use crate::dissect::tree::Position;
use crate::lanes::cell::{Cell, Vector};
use crate::lanes::tile::{BLOCK, TILE};
use crate::sums::{GROUP, Instance, Routes, SourceRoutes};

/// The part of a region that sources are swept towards.
#[derive(Clone, Copy)]
pub(super) enum Towards<'a> {
    /// The child of this index.
    Child(u32),
    /// Some of the targets that stay with the region.
    OwnTargets(&'a [Position]),
}

/// What is left to sweep.
enum Stretch<'a> {
    Positions(Range<Position>),
    /// All of a region's subtrees, unless they turn out to lie beyond the cutoff.
    Subtrees(&'a Region),
}

pub(super) struct SourceSweep<'a, C: Cell> {
    network: Subnetwork<'a, C>,
    /// `None` if there are no sources.
    sweep: Option<RowSweep<'a, C>>,
    /// In order. The first `linked` are those of the current batch, and those from `next` on have
    /// not been swept.
    sources: Vec<Position>,
    linked: usize,
    next: usize,
    /// The last comes first.
    stretches: Vec<Stretch<'a>>,
    /// The columns that are targets, which do not count for themselves.
    targets: &'a [Position],
    times: u8,
    widest: C,
    /// If only farthest targets matter: the reach of the part, and the sources' lower bounds.
    pub farthest_only: Option<(&'a Reach<C>, &'a [C])>,
    control: &'a Control,
    _memory: Booking,
}

impl<'a, C: Cell> SourceSweep<'a, C> {
    /// With no sources.
    pub fn empty(network: Subnetwork<'a, C>, control: &'a Control) -> Self {
        Self {
            network,
            sweep: None,
            sources: Vec::new(),
            linked: 0,
            next: 0,
            stretches: Vec::new(),
            targets: &[],
            times: 1,
            widest: C::LONGEST,
            farthest_only: None,
            control,
            _memory: Booking::default(),
        }
    }

    /// For the members of the region that are sources outside the part, or inside it if the part is
    /// its own targets.
    pub fn new(
        network: Subnetwork<'a, C>,
        towards: Towards<'a>,
        instance: &Instance<C>,
        control: &'a Control,
    ) -> Result<Self, Stop> {
        let (region, is_halved) = (network.region, instance.problem.is_halved);
        // Of two parts, halving takes only the pairs from the later to the earlier.
        let has_owner = |owner: u32| match towards {
            Towards::Child(index) => owner > index || (owner < index && !is_halved),
            Towards::OwnTargets(_) => owner == STAYS || !is_halved,
        };
        let (columns, targets, times) = match towards {
            Towards::Child(index) => {
                (&region.children[index as usize].interface[..], &[][..], 1 + u8::from(is_halved))
            }
            Towards::OwnTargets(targets) => (targets, targets, 1),
        };
        let mut sources = region.members(&has_owner);
        sources.retain(|&position| instance.problem.is_source[position as usize]);
        let mut this = Self::empty(network, control);
        if !sources.is_empty() {
            this = Self {
                sweep: Some(RowSweep::seeded(
                    network,
                    Lanes::AreTargets,
                    columns,
                    columns.len(),
                    control,
                )?),
                _memory: Booking::new(sources.capacity() * size_of::<Position>(), control)?,
                sources,
                targets,
                times,
                widest: instance.widest(),
                ..this
            };
            this.push_stretches(region, &has_owner);
        }
        Ok(this)
    }

    pub fn is_done(&self) -> bool {
        self.next == self.sources.len()
    }

    /// Without a cutoff, children need no stretches of their own.
    fn push_stretches(&mut self, region: &'a Region, has_owner: &dyn Fn(u32) -> bool) {
        let (mut end, has_cutoff) = (region.positions.end, self.widest < C::LONGEST);
        for (index, child) in region.children.iter().enumerate().rev() {
            if has_cutoff || !has_owner(index as u32) {
                let after = child.positions.end..std::mem::replace(&mut end, child.positions.start);
                self.stretches.extend((!after.is_empty()).then_some(Stretch::Positions(after)));
                self.stretches.extend(has_owner(index as u32).then_some(Stretch::Subtrees(child)));
            }
        }
        self.stretches.push(Stretch::Positions(region.positions.start..end));
    }

    /// Links the next sources, and adds their patterns, until the batch is full or none are left.
    pub fn next_batch(
        &mut self,
        patterns: &mut Patterns<C>,
        size: BatchSize,
    ) -> Result<(SourceRoutes<'_, C>, bool), Stop> {
        let (mut routes, mut rows) = (Routes::new(), Vec::new());
        let step = (BLOCK * TILE / patterns.width()).max(C::LANES) as Position;
        self.linked = 0;
        while let Some(positions) = self.next_positions(step) {
            self.control.check()?;
            let Some(sweep) = &mut self.sweep else { break };
            let mut wanted = sweep.want(&self.sources[self.next..], rows);
            sweep.advance(positions, &mut wanted);
            let swept = self.next..self.sources.len() - wanted.positions.len();
            rows = wanted.rows;
            if !swept.is_empty() {
                self.leave_out(&mut rows, &self.sources[swept.clone()]);
                routes.grow(swept.len(), self.control)?;
                patterns.link(&mut rows, &mut routes.links, self.control)?;
                self.sources.copy_within(swept.clone(), self.linked);
                (self.linked, self.next) = (routes.links.len(), swept.end);
                let group = self.sources[self.linked - 1] / GROUP;
                let ends_group = self.sources.get(self.next).is_some_and(|it| it / GROUP != group);
                if ends_group && size.is_full(patterns.len(), self.linked) {
                    break;
                }
            }
        }
        let batch =
            SourceRoutes { positions: &self.sources[..self.linked], routes, times: self.times };
        Ok((batch, self.is_done()))
    }

    /// At most `step` positions of one group, or `None` once all sources are swept or skipped.
    fn next_positions(&mut self, step: Position) -> Option<Range<Position>> {
        while !self.is_done() {
            match self.stretches.pop()? {
                Stretch::Positions(Range { start, end }) => {
                    let until = end.min(start + step).min((start / GROUP + 1) * GROUP);
                    self.stretches.extend((until < end).then_some(Stretch::Positions(until..end)));
                    return Some(start..until);
                }
                Stretch::Subtrees(region) if self.is_beyond_cutoff(region) => {
                    let rest = &self.sources[self.next..];
                    let rest = &rest[..rest.len().min(region.positions.len())];
                    self.next += rest.partition_point(|&source| source < region.positions.end);
                }
                Stretch::Subtrees(region) => self.push_stretches(region, &|_| true),
            }
        }
        None
    }

    /// Every path out of a region's subtrees passes its boundary, whose rows are known by now.
    fn is_beyond_cutoff(&self, region: &Region) -> bool {
        let Some(sweep) = &self.sweep else { return true };
        region.boundary.iter().all(|&position| {
            let row = sweep.path.row(self.network.tree.depth[position as usize] as usize);
            let least = row.iter().fold(Vector::infinite(), |least, &it| least.zip(it, C::lesser));
            least.lanes().iter().all(|&lane| lane > self.widest)
        })
    }

    /// Makes infinite what does not count in the rows of `sources`.
    fn leave_out(&self, rows: &mut [Vector<C>], sources: &[Position]) {
        if let Some((reach, lower_bounds)) = self.farthest_only {
            leave_out(rows, sources, reach, lower_bounds);
        }
        let width = rows.len() / sources.len();
        for (column, row) in common(self.targets, sources) {
            rows[row * width + column / C::LANES].lanes_mut()[column % C::LANES] = C::INFINITE;
        }
    }
}

/// For each position that is in both lists, which are in order, where it is in each.
pub(super) fn common(few: &[Position], many: &[Position]) -> impl Iterator<Item = (usize, usize)> {
    let first = many.first().map_or(few.len(), |first| few.partition_point(|it| it < first));
    let within = few.iter().enumerate().skip(first).take_while(|it| Some(it.1) <= many.last());
    within.filter_map(|(index, position)| Some((index, many.binary_search(position).ok()?)))
}
