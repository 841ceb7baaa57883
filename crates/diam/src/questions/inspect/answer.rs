//! What an inspection finds.

use super::separators::Separators;
use crate::{Algorithm, Summary, Vertex};

/// The answer of [`crate::inspect`].
#[derive(Clone, Debug, PartialEq)]
pub struct Inspection {
    pub(super) shattered: Vec<Vertex>,
    pub(super) shattered_is_largest: bool,
    pub(super) encoding: Algorithm,
    pub(super) radii: Vec<EncodingSize>,
    pub(super) has_every_radius: bool,
    pub(super) separators: Option<Separators>,
    pub(super) summary: Summary,
}

impl Inspection {
    /// Vertices, in increasing order, of which every subset is cut out by some ball. Their number
    /// is a lower bound on the distance VC-dimension.
    pub fn shattered(&self) -> &[Vertex] {
        &self.shattered
    }

    /// Whether no larger set is shattered, so that the bound is the dimension itself.
    /// Only on small networks can the search prove it.
    pub fn shattered_is_largest(&self) -> bool {
        self.shattered_is_largest
    }

    /// The encoding that was measured: [`Algorithm::Intervals`], [`Algorithm::Deltas`], or
    /// [`Algorithm::Separators`], which has no radii.
    pub fn encoding(&self) -> Algorithm {
        self.encoding
    }

    /// The encoding's size at each radius from 0 up.
    pub fn radii(&self) -> &[EncodingSize] {
        &self.radii
    }

    /// Whether [`Self::radii`] reaches the largest finite distance. Only `auto` ends sooner.
    pub fn has_every_radius(&self) -> bool {
        self.has_every_radius
    }

    /// The separators and patterns, if that engine is named, or `auto` finds them cheap to measure.
    pub fn separators(&self) -> Option<&Separators> {
        self.separators.as_ref()
    }

    /// The network's counts, and what ran.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}

/// The encoding of all balls of one radius.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EncodingSize {
    pub(super) radius: u32,
    pub(super) size: u64,
    /// The sum of the balls' sizes.
    pub(super) volume: u64,
    pub(super) balls: usize,
}

impl EncodingSize {
    /// The radius.
    pub fn radius(&self) -> u32 {
        self.radius
    }

    /// The intervals in all balls, or the vertices in all deltas.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// [`Self::size`] divided by the number of vertices; 0 if there are none.
    pub fn size_per_ball(&self) -> f64 {
        self.size as f64 / self.balls.max(1) as f64
    }

    /// How many vertices a ball holds on average: what a plain list of it would take.
    pub fn vertices_per_ball(&self) -> f64 {
        self.volume as f64 / self.balls.max(1) as f64
    }
}
