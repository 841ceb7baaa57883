//! Brandes' two recurrences, for a fixed number of searches side by side.
//!
//! The loops over lanes are written out, since the helpers of arrays are not always inlined, and then
//! lose the vector instructions of their caller.

use diam_graph::flows::{Aligned, PathCount};

use super::counted::CountedStep;
use crate::lanes::cell::Cell;

/// The searches in a tile.
pub(super) const LANES: usize = 32;

/// Rows of patterns are padded to a multiple of this.
pub(super) const CHUNK: usize = 8;

/// What the searches know of one vertex.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(super) struct Tile<C, N> {
    pub distances: [C; LANES],
    /// The numbers of shortest paths. They mean nothing where the distance is infinite.
    pub counts: [N; LANES],
    /// The flow that arrives along each of those paths, as far as it is known.
    pub onward: [N; LANES],
}

impl<C: Cell, N: PathCount> Tile<C, N> {
    pub const UNREACHED: Self = Self {
        distances: [C::INFINITE; LANES],
        counts: [N::ZERO; LANES],
        onward: [N::ZERO; LANES],
    };

    /// Begins with the paths that come by one step from the tile `before` it.
    #[inline(always)]
    pub fn reach(&mut self, step: &CountedStep<C, N>, before: &Self) {
        let CountedStep { length, count, .. } = *step;
        for lane in 0..LANES {
            self.distances[lane] = before.distances[lane].plus(length).lesser(C::INFINITE);
            self.counts[lane] = before.counts[lane] * count;
            self.onward[lane] = N::ZERO;
        }
    }

    /// Adds those that come by another.
    #[inline(always)]
    pub fn relax(&mut self, step: &CountedStep<C, N>, before: &Self) {
        let CountedStep { length, count, .. } = *step;
        for lane in 0..LANES {
            let (known, through) = (self.distances[lane], before.distances[lane].plus(length));
            let paths = (before.counts[lane] * count).only_if(through <= known);
            self.counts[lane] = self.counts[lane].only_if(known <= through) + paths;
            self.distances[lane] = known.lesser(through);
        }
    }

    /// Makes the vertex the start of a lane's search.
    #[inline(always)]
    pub fn start(&mut self, lane: usize) {
        (self.distances[lane], self.counts[lane]) = (C::ZERO, N::ONE);
    }

    /// The flow that passes through the vertex, before that which ends there is added. Every length
    /// is above zero, so only the start of a search is at distance zero.
    #[inline(always)]
    pub fn passing(&self) -> f64 {
        let Aligned(onward) = &mut Aligned(self.onward);
        for (onward, &distance) in onward.iter_mut().zip(&self.distances) {
            *onward = onward.only_if(distance > C::ZERO);
        }
        N::flow(&self.counts, onward)
    }

    /// Adds the flow that ends at the vertex, in the lanes that reach it within their limits.
    #[inline(always)]
    pub fn end(&mut self, weight: f64, sources: &[f64; LANES], limits: &[C; LANES]) {
        for lane in 0..LANES {
            let each = N::of(weight * sources[lane]) / self.counts[lane];
            self.onward[lane] =
                self.onward[lane] + each.only_if(self.distances[lane] <= limits[lane]);
        }
    }

    /// Carries the flow back along a step to the tile `before` it, and returns how much that is.
    #[inline(always)]
    pub fn carry_back(&self, step: &CountedStep<C, N>, before: &mut Self) -> f64 {
        let CountedStep { length, count, .. } = *step;
        let Aligned(carried) = &mut Aligned([N::ZERO; LANES]);
        for (lane, carried) in carried.iter_mut().enumerate() {
            let is_tight = before.distances[lane].plus(length) == self.distances[lane];
            *carried = (self.onward[lane] * count).only_if(is_tight);
            before.onward[lane] = before.onward[lane] + *carried;
        }
        N::flow(&before.counts, carried)
    }
}
