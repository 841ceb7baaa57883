//! What every answer says about the network and the work.

use crate::Algorithm;

/// The counts of the network that was measured, and what ran. With
/// [`crate::Options::with_largest_component`] the counts are that component's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summary {
    pub(crate) vertices: usize,
    pub(crate) edges: Option<usize>,
    pub(crate) components: usize,
    pub(crate) algorithm: Algorithm,
    pub(crate) engines: Vec<Algorithm>,
    pub(crate) searches: u64,
}

impl Summary {
    /// The number of vertices.
    pub fn vertices(&self) -> usize {
        self.vertices
    }

    /// The number of distinct edges or arcs, loops aside. `None` for points, whose edges are not
    /// counted.
    pub fn edges(&self) -> Option<usize> {
        self.edges
    }

    /// The number of components, strong ones if the network is directed. With more than one, the
    /// true diameter is infinite.
    pub fn components(&self) -> usize {
        self.components
    }

    /// The algorithm that was asked for.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// The engines that did work. It is empty when none was needed: the components alone gave the
    /// answer.
    pub fn engines(&self) -> &[Algorithm] {
        &self.engines
    }

    /// How many searches were made, counting each source of a bit-parallel one.
    pub fn searches(&self) -> u64 {
        self.searches
    }
}
