//! Deciding, before a region is visited, which of its patterns are needed and for what.

use diam_graph::{Control, Stop};

use super::instance::{Instance, LinkRoute};
use super::link::{Link, SourceLink};
use crate::booking::Booking;
use crate::dissect::tree::{NONE, Position};
use crate::lanes::cell::Cell;
use crate::lanes::matrix::Matrix;

/// What is asked of a region, beside its patterns.
pub(crate) struct Demand<C> {
    /// So many patterns, which come first, need summaries. Only open links need the others.
    pub summarised: usize,
    pub open: Vec<SourceLink<C>>,
    memory: Booking,
}

impl<C> Demand<C> {
    pub fn nothing() -> Self {
        Self { summarised: 0, open: Vec::new(), memory: Booking::default() }
    }
}

/// The links of some rows to a region's patterns, and the routes of the sources behind them.
pub(crate) struct Routes<C> {
    pub links: Vec<Link<C>>,
    /// Empty if all are served.
    pub(super) routes: Vec<LinkRoute>,
    /// Where those that stay open start among the region's.
    pub(super) first_open: usize,
    memory: Booking,
}

impl<C: Cell> Routes<C> {
    pub fn new() -> Self {
        Self { links: Vec::new(), routes: Vec::new(), first_open: 0, memory: Booking::default() }
    }

    /// Makes room for this many more links.
    pub fn grow(&mut self, links: usize, control: &Control) -> Result<(), Stop> {
        self.memory.grow(&mut self.links, links, control)
    }
}

/// Sources, in order, with a link each.
pub(crate) struct SourceRoutes<'a, C> {
    pub positions: &'a [Position],
    pub routes: Routes<C>,
    /// As [`SourceLink::times`].
    pub times: u8,
}

impl<C: Cell> SourceRoutes<'_, C> {
    #[inline(always)]
    pub(super) fn link(&self, index: usize, cutoff: usize) -> SourceLink<C> {
        let (Link { pattern, offset }, source) = (self.routes.links[index], self.positions[index]);
        SourceLink { pattern, offset, source, cutoff: cutoff as u32, times: self.times }
    }
}

pub(crate) struct Router<'a, C: Cell> {
    instance: &'a Instance<'a, C>,
    patterns: Matrix<C>,
    /// By pattern: a bound on its finite distances to the targets. Empty if none is known.
    spans: Vec<C>,
    /// By pattern: the route that asks most of it.
    needs: Vec<LinkRoute>,
    demand: Demand<C>,
    control: &'a Control,
}

impl<'a, C: Cell> Router<'a, C> {
    pub fn new(
        instance: &'a Instance<'a, C>,
        patterns: Matrix<C>,
        mut spans: Vec<C>,
        control: &'a Control,
    ) -> Self {
        // The last place of each stands for no pattern.
        let needs =
            vec![LinkRoute::Dropped; if instance.serves_all() { 0 } else { patterns.rows() + 1 }];
        spans.push(C::INFINITE);
        Self { instance, patterns, spans, needs, demand: Demand::nothing(), control }
    }

    /// Routes what was asked of the parent, whose patterns are `projected` on the region, and then
    /// `sources`. Returns the patterns that are needed, to which both now link, and for what.
    pub fn route(
        mut self,
        parent: &Demand<C>,
        projected: &mut Routes<C>,
        sources: &mut SourceRoutes<C>,
    ) -> Result<(Matrix<C>, Demand<C>), Stop> {
        if self.instance.serves_all() {
            self.demand.summarised = self.patterns.rows();
            return Ok((self.patterns, self.demand));
        }
        for link in projected.links[..parent.summarised].iter().filter(|it| it.pattern != NONE) {
            self.needs[link.pattern as usize] = LinkRoute::Served;
        }
        let links = &projected.links;
        projected.routes =
            self.add(parent.open.len(), parent.open.iter().map(|it| it.through(links)))?;
        sources.routes.first_open = self.demand.open.len();
        let (count, cutoffs, given) =
            (sources.positions.len(), self.instance.limits.len(), &*sources);
        let links =
            (0..count).flat_map(|index| (0..cutoffs).map(move |cutoff| given.link(index, cutoff)));
        sources.routes.routes = self.add(count * cutoffs, links)?;
        self.needs.pop();
        self.keep_needed([&mut projected.links, &mut sources.routes.links])
    }

    /// The routes of `count` links. Those that stay open join the demand.
    #[inline(always)]
    fn add(
        &mut self,
        count: usize,
        links: impl Iterator<Item = SourceLink<C>>,
    ) -> Result<Vec<LinkRoute>, Stop> {
        let Self { instance, spans, needs, demand: Demand { open, memory, .. }, control, .. } =
            self;
        let (mut routes, no_pattern) = (Vec::with_capacity(count), needs.len() - 1);
        memory.grow(open, count, control)?;
        links.for_each(|link| {
            let route = instance.route(&link, spans);
            routes.push(route);
            // Written first and taken back after, a link takes no branch.
            open.push(link);
            open.truncate(open.len() - usize::from(route != LinkRoute::Open));
            let need = &mut needs[no_pattern.min(link.pattern as usize)];
            *need = route.max(*need);
        });
        Ok(routes)
    }

    /// Numbers the patterns anew: those to be summarised, and then those of open links.
    fn keep_needed(mut self, links: [&mut [Link<C>]; 2]) -> Result<(Matrix<C>, Demand<C>), Stop> {
        let count = |route| self.needs.iter().filter(|&&need| need == route).count();
        let (summarised, open) = (count(LinkRoute::Served), count(LinkRoute::Open));
        self.demand.summarised = summarised;
        if self.needs.len() == summarised || self.needs.len() == open {
            return Ok((self.patterns, self.demand));
        }
        let mut kept = Matrix::new(0, self.patterns.width * C::LANES, self.control)?;
        kept.grow(summarised + open, self.control)?;
        let (mut renamed, mut next) = (vec![NONE; self.needs.len()], 0);
        for route in [LinkRoute::Served, LinkRoute::Open] {
            for (pattern, _) in self.needs.iter().enumerate().filter(|&(_, &need)| need == route) {
                (renamed[pattern], next) = (next, next + 1);
                kept.vectors.extend_from_slice(self.patterns.row(pattern));
            }
        }
        let rename = |old: &mut u32| *old = renamed.get(*old as usize).copied().unwrap_or(NONE);
        links.into_iter().flatten().for_each(|link| rename(&mut link.pattern));
        self.demand.open.iter_mut().for_each(|link| rename(&mut link.pattern));
        Ok((kept, self.demand))
    }
}
