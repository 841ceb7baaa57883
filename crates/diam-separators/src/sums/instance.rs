//! A problem in the cells of one pass, and the rule that decides which links are served.

use std::hint::select_unpredictable;

use diam_graph::{Bins, Cutoff, Shift};

use super::link::SourceLink;
use crate::dissect::tree::NONE;
use crate::lanes::cell::Cell;
use crate::network::AnyLength;
use crate::problem::{Layout, Problem};

/// Bins beyond these are too narrow for any region to lie within one.
const MOST_EDGES: usize = 1 << 12;

/// A cutoff, in cells.
#[derive(Clone, Copy)]
pub(crate) struct Limit<C> {
    /// A distance up to this counts.
    pub within: C,
    /// A longer one up to this *ties* with the cutoff: rounding leaves its side in doubt.
    pub tied: C,
    /// The cutoff as summands take it.
    pub radius: f64,
}

impl<C: Cell> Limit<C> {
    /// For cells of this `unit`, which hold distances up to `bound` to this `tolerance`.
    pub fn new(cutoff: Cutoff<AnyLength>, bound: f64, unit: f64, tolerance: f64) -> Self {
        let [within, tied] = match cutoff.limit() {
            limit if limit.to_f64() >= bound => [C::LONGEST; 2],
            AnyLength::Whole(whole) => [C::from_code(whole.into()); 2],
            AnyLength::Real(real) => {
                [1.0 - tolerance, 1.0 + tolerance].map(|share| C::from_f64(real / unit * share))
            }
        };
        Self { within, tied, radius: cutoff.radius() }
    }
}

/// What becomes of a link at a region. A later one asks more of its pattern.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum LinkRoute {
    /// No target lies within its cutoff.
    Dropped,
    Open,
    Served,
}

pub(crate) struct Instance<'a, C> {
    pub problem: &'a Problem<'a>,
    pub layout: &'a Layout,
    pub limits: Vec<Limit<C>>,
    /// The length of one unit.
    pub unit: f64,
    /// A shorter distance is left to be settled, like a tie.
    pub near: C,
    /// The longest distance in each of the first bins.
    pub bin_ends: Vec<C>,
    /// Where the sums of the weights alone start, if any figure needs them.
    pub weights_at: usize,
    /// Whether some summand has [`Shift::Interpolated`].
    pub interpolates: bool,
    /// Whether the route of a link depends on how far its targets spread.
    pub needs_spans: bool,
}

impl<'a, C: Cell> Instance<'a, C> {
    pub fn new(problem: &'a Problem<'a>, limits: Vec<Limit<C>>, unit: f64, near: C) -> Self {
        let (layout, by_links) = (&problem.layout, !problem.layout.has_histograms);
        let interpolates =
            by_links && layout.summands.iter().any(|it| it.shift() == Shift::Interpolated);
        let has_cutoff = limits.iter().any(|limit| limit.within < C::LONGEST);
        let needs_spans = by_links && (has_cutoff || interpolates || layout.bins.is_some());
        let (bin_ends, weights_at) = (Vec::new(), layout.weights_at().unwrap_or(0));
        let mut instance = Self {
            problem,
            layout,
            limits,
            unit,
            near,
            bin_ends,
            weights_at,
            interpolates,
            needs_spans,
        };
        if let Some(bins) = layout.bins {
            let count = instance.bin_count().min(MOST_EDGES);
            instance.bin_ends = (0..count).map(|bin| instance.end_of_bin(bins, bin)).collect();
        }
        instance
    }

    /// Whether each link that has a pattern is served.
    #[inline]
    pub fn serves_all(&self) -> bool {
        !self.needs_spans && self.near == C::ZERO
    }

    /// No longer distance counts or ties.
    pub fn widest(&self) -> C {
        self.limits.iter().fold(C::ZERO, |widest, limit| widest.greater(limit.tied))
    }

    #[inline(always)]
    pub fn length(&self, cell: C) -> f64 {
        cell.to_f64() * self.unit
    }

    /// Whether a distance is left to be settled under this limit.
    pub fn is_in_doubt(&self, limit: &Limit<C>, distance: C) -> bool {
        distance < self.near || (limit.within < distance && distance <= limit.tied)
    }

    /// The route of a link whose pattern has no finite distance above its entry in `spans`, whose
    /// last entry stands for all further patterns.
    #[inline(always)]
    pub fn route(&self, link: &SourceLink<C>, spans: &[C]) -> LinkRoute {
        let limit = &self.limits[link.cutoff as usize];
        let is_dropped = (link.pattern == NONE) | (link.offset > limit.tied);
        let span = spans[(link.pattern as usize).min(spans.len() - 1)];
        let end = link.offset.plus(span).lesser(C::LONGEST);
        let is_in_one_bin =
            |bins| self.bin_ends.get(self.bin(bins, link.offset)).is_some_and(|&last| end <= last);
        let is_smooth = || {
            let (start, span) = (self.length(link.offset), self.length(span));
            self.layout.summands.iter().all(|it| span < it.smooth_span(start, limit.radius))
        };
        // Which side of a cutoff a link is on cannot be predicted, so that takes no branch.
        let mut is_served = (self.near <= link.offset) & (end <= limit.within);
        if self.interpolates || self.layout.bins.is_some() {
            is_served = is_served
                && !is_dropped
                && self.layout.bins.is_none_or(is_in_one_bin)
                && is_smooth();
        }
        let route = select_unpredictable(is_served, LinkRoute::Served, LinkRoute::Open);
        select_unpredictable(is_dropped, LinkRoute::Dropped, route)
    }

    #[inline(always)]
    pub fn bin(&self, bins: Bins, distance: C) -> usize {
        match self.problem.arcs.forward.real() {
            Some(_) => bins.of_real(self.length(distance)),
            None => bins.of_whole(C::code(distance.times(1)) as u64),
        }
    }

    /// The places in a list of pairs: one for each bin or number of hops that can occur.
    pub fn bin_count(&self) -> usize {
        let longest = self.problem.longest_needed();
        match self.layout.bins {
            // One more, since the bin of a whole number is exact and that of its bound is not.
            Some(bins) => bins.of_real(longest) + 2,
            None if self.layout.has_histograms => longest as usize + 1,
            None => 0,
        }
    }

    /// By bisection, so that it agrees with [`Self::bin`] to the last digit.
    fn end_of_bin(&self, bins: Bins, bin: usize) -> C {
        let longest = C::from_f64(self.problem.longest_needed() / self.unit).lesser(C::LONGEST);
        let longest = match self.problem.arcs.forward.real() {
            Some(_) => longest,
            None => longest.lesser(C::from_code(u64::MAX.into())),
        };
        let (mut inside, mut beyond) = (0, C::code(longest.times(1)) + 1);
        while inside + 1 < beyond {
            let middle = inside.midpoint(beyond);
            let is_inside = self.bin(bins, C::from_code(middle)) <= bin;
            *(if is_inside { &mut inside } else { &mut beyond }) = middle;
        }
        C::from_code(inside)
    }
}
