//! What an engine is asked, and what it answers.

use crate::{Arcs, Vertex};

/// Who travels where, on a network whose lengths are whole and above zero.
#[derive(Clone, Copy, Debug)]
pub struct Traffic<'a> {
    /// The arcs. An undirected network has each edge both ways.
    pub forward: &'a Arcs,
    /// The same turned round, if the network is directed.
    pub backward: Option<&'a Arcs>,
    /// By arc. There are none if distances are hops.
    pub lengths: &'a [u128],
    /// No pair that counts is farther apart. It is below [`Self::LONGEST`].
    pub longest: u128,
    /// Whether some pairs may be farther apart than that.
    pub has_cutoff: bool,
    /// By vertex. A pair weighs the product of its source's weight and its target's.
    pub sources: &'a [f64],
    /// By vertex.
    pub targets: &'a [f64],
    /// Whether the flows of the arcs are wanted.
    pub by_arc: bool,
}

impl Traffic<'_> {
    /// Two such distances add up with room to spare.
    pub const LONGEST: u128 = 1 << 125;

    /// The largest weight should be about this. A weight over a count of paths then loses no digits
    /// before the count overflows, and that shows as a flow that is not finite.
    pub const HEAVIEST: f64 = (1u128 << 100) as f64 * (1u128 << 100) as f64;

    /// The length of the arc at this index.
    #[inline]
    pub fn length(&self, arc: usize) -> u128 {
        self.lengths.get(arc).copied().unwrap_or(1)
    }

    /// The vertices that weigh anything as sources, in order.
    pub fn starts(&self) -> Vec<Vertex> {
        self.forward.vertices().filter(|&v| self.sources[v as usize] > 0.0).collect()
    }

    /// Whether each pair has the weight and the paths of its reverse.
    pub fn is_symmetric(&self) -> bool {
        self.backward.is_none() && self.sources == self.targets
    }

    /// The number of flows that are wanted.
    pub fn flow_count(&self) -> usize {
        self.forward.vertex_count() + if self.by_arc { self.forward.arc_count() } else { 0 }
    }
}

/// The flow of each vertex, and then of each arc if those are wanted. An undirected edge has the
/// sum of its two arcs, however that is split.
pub type Flows = Vec<f64>;
