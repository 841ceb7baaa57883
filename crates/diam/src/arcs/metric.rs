//! Hops, whole lengths and real lengths, behind one arithmetic that keeps bounds safe.

use diam_graph::{Arcs, Dijkstra, lowest_bit};
use diam_separators::Network;

use super::search::{ArcSearch, HopSearch};
use crate::Distance;
use crate::planner::Separable;

/// Sums of this many grains or fewer are exact in an `f64`, with room for a bound of a few of them.
const EXACT_GRAINS: f64 = (1u64 << (f64::MANTISSA_DIGITS - 3)) as f64;

/// A distance along arcs: `u32` for hops, whose arcs have the length `()`.
pub(super) trait Metric: Separable {
    type Length: Copy + Default + PartialOrd + Send + Sync;
    type Search<'g>: ArcSearch<'g, Self::Length, Self> + Send;

    fn of(length: Self::Length) -> Self;

    fn network<'g>(
        forward: &'g Arcs<Self::Length>,
        backward: Option<&'g Arcs<Self::Length>>,
    ) -> Network<'g, Self>;

    fn as_hops(_: &Arcs<Self::Length>) -> Option<&Arcs> {
        None
    }

    fn rounding(_: &Arcs<Self::Length>) -> Rounding {
        Rounding::Exact { grain: 1.0 }
    }
}

/// How far a computed distance, or a sum of a few, can be from the true one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Rounding {
    /// Not at all, and every distance is a multiple of `grain`.
    Exact { grain: f64 },
    /// By far less than this share.
    Within(f64),
}

impl Rounding {
    /// For distances that separators give with this tolerance.
    pub fn of_tolerance(tolerance: f64) -> Self {
        match tolerance > 0.0 {
            true => Self::Within(2.0 * tolerance),
            false => Self::Exact { grain: f64::from_bits(1) },
        }
    }

    pub fn is_exact(self) -> bool {
        matches!(self, Self::Exact { .. })
    }

    fn share(self) -> f64 {
        match self {
            Self::Exact { .. } => 0.0,
            Self::Within(share) => share,
        }
    }

    /// Given the length of a walk, added up in any order: no search finds its ends farther apart.
    #[inline]
    pub fn above<D: Distance>(self, length: D) -> D {
        length.times(1.0 + self.share())
    }

    /// Given a distance, found either way: no search finds its ends nearer.
    #[inline]
    pub fn below<D: Distance>(self, distance: D) -> D {
        distance.times(1.0 - self.share())
    }
}

impl Metric for u32 {
    type Length = ();
    type Search<'g> = HopSearch<'g>;

    #[inline]
    fn of((): ()) -> u32 {
        1
    }

    fn network<'g>(forward: &'g Arcs, backward: Option<&'g Arcs>) -> Network<'g, Self> {
        (forward, backward).into()
    }

    fn as_hops(arcs: &Arcs) -> Option<&Arcs> {
        Some(arcs)
    }
}

impl Metric for u64 {
    type Length = Self;
    type Search<'g> = Dijkstra<'g, Self>;

    #[inline]
    fn of(length: Self) -> Self {
        length
    }

    fn network<'g>(forward: &'g Arcs<Self>, backward: Option<&'g Arcs<Self>>) -> Network<'g, Self> {
        (forward, backward).into()
    }

    /// The grain is the greatest common divisor.
    fn rounding(arcs: &Arcs<Self>) -> Rounding {
        let mut divisor = 0;
        for (_, mut length) in arcs.vertices().flat_map(|v| arcs.leaving(v)) {
            while length > 0 {
                (divisor, length) = (length, divisor % length);
            }
            if divisor == 1 {
                break;
            }
        }
        Rounding::Exact { grain: divisor.max(1) as f64 }
    }
}

impl Metric for f64 {
    type Length = Self;
    type Search<'g> = Dijkstra<'g, Self>;

    #[inline]
    fn of(length: Self) -> Self {
        length
    }

    fn network<'g>(forward: &'g Arcs<Self>, backward: Option<&'g Arcs<Self>>) -> Network<'g, Self> {
        (forward, backward).into()
    }

    /// A bound adds up at most 2n lengths and the distance under it n, and each addition errs by
    /// 2⁻⁵³ of the sum at most. Lengths such as 3.0 and 0.25 add up with no error at all.
    fn rounding(arcs: &Arcs<Self>) -> Rounding {
        let (mut grain, mut longest_path) = (Self::INFINITY, 0.0);
        for v in arcs.vertices() {
            let lengths = || arcs.leaving(v).map(|(_, length)| length);
            grain = lengths().filter(|&length| length > 0.0).map(lowest_bit).fold(grain, Self::min);
            longest_path += lengths().fold(0.0, Self::max);
        }
        if longest_path == 0.0 {
            Rounding::Exact { grain: 1.0 }
        } else if longest_path / grain < EXACT_GRAINS {
            Rounding::Exact { grain }
        } else {
            Rounding::Within((arcs.vertex_count() + 4) as f64 * 4.0 * Self::EPSILON)
        }
    }
}
