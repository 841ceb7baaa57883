//! What the engines add up: Σ w(t) · f(d(s, t)) over the targets t within a cutoff of a source s.

use multiversion::multiversion;

use crate::Decay;

/// The function f of such a sum.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Summand {
    /// The distance itself.
    Distance,
    /// A decay of the distance. [`Decay::STEP`] adds up the weights alone.
    Decay(Decay),
}

impl Summand {
    /// Its value at a distance from zero up to `cutoff`, which may be infinite.
    #[inline(always)]
    pub fn at(self, distance: f64, cutoff: f64) -> f64 {
        match self {
            Self::Distance => distance,
            Self::Decay(decay) => decay.at(distance, cutoff),
        }
    }

    /// Replaces each distance by the value [`Self::at`] it.
    pub fn apply(self, distances: &mut [f64], cutoff: f64) {
        if let Self::Decay(decay) = self {
            apply_decay(decay, distances, cutoff);
        }
    }

    /// How its sum over some targets changes when all of them move away by one offset.
    #[doc(hidden)]
    #[inline(always)]
    pub fn shift(self) -> Shift {
        match self {
            Self::Distance => Shift::Additive,
            Self::Decay(decay) if decay.is_multiplicative() => Shift::Multiplicative,
            Self::Decay(_) => Shift::Interpolated,
        }
    }

    /// From `distance` on, [`Self::shift`] holds to a relative 10⁻¹³ over any span less than this.
    #[doc(hidden)]
    #[inline]
    pub fn smooth_span(self, distance: f64, cutoff: f64) -> f64 {
        match self {
            Self::Decay(decay) if !decay.is_multiplicative() => decay.smooth_span(distance, cutoff),
            _ => f64::INFINITY,
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512dq", "x86_64+avx2"))]
fn apply_decay(decay: Decay, distances: &mut [f64], cutoff: f64) {
    decay.apply(distances, cutoff);
}

/// The rule by which a [`Summand`] follows a change of all distances by one offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shift {
    /// f(a + b) = f(a) + f(b).
    Additive,
    /// f(a + b) = f(a) · f(b).
    Multiplicative,
    /// There is no such rule, but [`crate::NodeWeights`] stand for the targets.
    Interpolated,
}

impl From<Decay> for Summand {
    fn from(decay: Decay) -> Self {
        Self::Decay(decay)
    }
}

/// How far a sum goes, among distances of type `D`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cutoff<D> {
    limit: D,
    radius: f64,
}

impl<D: Copy> Cutoff<D> {
    /// `limit` is the largest distance of its type that is at most `radius`. For no cutoff, they are
    /// the largest value of the type and infinity.
    pub const fn new(limit: D, radius: f64) -> Self {
        Self { limit, radius }
    }

    /// The largest distance that counts.
    pub fn limit(self) -> D {
        self.limit
    }

    /// The cutoff as it was given, which is the one that a [`Summand`] takes.
    pub fn radius(self) -> f64 {
        self.radius
    }
}
