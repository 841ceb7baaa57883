//! The engines, by name.

use std::fmt;
use std::str::FromStr;

/// An engine. One that is named really runs, or fails with [`crate::Error::Unsupported`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Combines the others, by the work that it counts as it goes.
    #[default]
    Auto,
    /// One plain search per vertex: the reference.
    Bfs,
    /// Few searches, and the triangle inequality for the rest. It gives no distance sums.
    Bounds,
    /// Searches from 512 vertices at once, or 32 for betweenness, in vector registers.
    BitParallel,
    /// All balls as intervals, re-ordered at each radius (Duraj, Konieczny, Potępa, section 3).
    Intervals,
    /// All balls as differences, with no list of edges (the same paper, sections 4 and 5).
    /// Monte Carlo: it trusts 128-bit hashes.
    Deltas,
    /// Cuts the network by small separators, and merges the sources that look alike from within a
    /// region. Subquadratic on roads and meshes, and exact on any network.
    Separators,
    /// Counts the distances of a tree by its centroids, and its betweenness by the sizes of its
    /// branches. It cannot be named: only [`Self::Auto`] chooses it.
    Tree,
    /// Grows each ball of a square or parallelogram graph from the few points on its outline. It cannot
    /// be named: only [`Self::Auto`] chooses it.
    Outlines,
}

impl Algorithm {
    /// Every algorithm that can be named.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Bfs,
        Self::Bounds,
        Self::BitParallel,
        Self::Intervals,
        Self::Deltas,
        Self::Separators,
    ];

    /// Those that only `auto` chooses.
    pub(crate) const UNNAMED: [Self; 2] = [Self::Tree, Self::Outlines];

    /// The name that the command line uses, and that [`str::parse`] reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Bfs => "bfs",
            Self::Bounds => "bounds",
            Self::BitParallel => "bit-parallel",
            Self::Intervals => "intervals",
            Self::Deltas => "deltas",
            Self::Separators => "separators",
            Self::Tree => "tree",
            Self::Outlines => "outlines",
        }
    }

    /// Whether it can search from some sources alone.
    pub(crate) fn searches(self) -> bool {
        matches!(self, Self::Auto | Self::Bfs | Self::BitParallel)
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that no [`Algorithm`] has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("no algorithm is called {0:?}; choose one of {names}", names = all_names())]
pub struct UnknownAlgorithm(String);

fn all_names() -> String {
    Algorithm::ALL.iter().map(|algorithm| algorithm.name()).collect::<Vec<_>>().join(", ")
}

impl FromStr for Algorithm {
    type Err = UnknownAlgorithm;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let known = Self::ALL.iter().find(|algorithm| algorithm.name() == name);
        known.copied().ok_or_else(|| UnknownAlgorithm(name.to_owned()))
    }
}
