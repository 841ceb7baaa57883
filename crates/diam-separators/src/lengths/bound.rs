//! An upper bound on every finite distance, which decides how narrow the cells can be.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use diam_graph::Vertex;

use crate::network::{AnyArcs, Sides};

/// Covers the rounding of a sum of up to 2³² terms.
const ROUNDING_MARGIN: f64 = 1.0 + 1e-6;

/// The bytes that [`distance_bound`] takes for each vertex, strong components included.
pub(crate) const BYTES_PER_VERTEX: usize = size_of::<([f64; 2], [Vertex; 8])>();

/// No finite distance is larger.
///
/// Within a strong component, a walk by way of one root bounds any distance. A shortest path
/// crosses each strong component once at most.
pub(crate) fn distance_bound(arcs: Sides) -> f64 {
    let n = arcs.vertex_count();
    let mut outward = ShortestPathTrees::new(arcs.forward);
    let (Some(strong), Some(backward)) = (arcs.strong_components(), arcs.backward) else {
        let heights = (0..n as Vertex).map(|root| outward.height(root, |_| true));
        return 2.0 * heights.fold(0.0, f64::max) * ROUNDING_MARGIN;
    };
    let (mut inward, components) = (ShortestPathTrees::new(backward), strong.components());
    let mut longest_from = vec![0.0; components.count()];
    for component in strong.sinks_first() {
        let members = components.members(component);
        let mut beyond: f64 = 0.0;
        for &v in members {
            arcs.forward.for_each_leaving(v, |w, length| {
                let other = components.component_of(w);
                if other != component {
                    beyond = beyond.max(length.to_f64() + longest_from[other]);
                }
            });
        }
        let is_member = |v| components.component_of(v) == component;
        longest_from[component] =
            inward.height(members[0], is_member) + outward.height(members[0], is_member) + beyond;
    }
    longest_from.into_iter().fold(0.0, f64::max) * ROUNDING_MARGIN
}

/// Trees that share no vertex. Others than those of shortest paths would take a road that is closed
/// by a huge length.
struct ShortestPathTrees<'g> {
    arcs: AnyArcs<'g>,
    /// The length of the tree's path from its root; infinite while in no tree.
    lengths: Vec<f64>,
    /// For hops.
    queue: VecDeque<Vertex>,
    /// For lengths, by their bits.
    heap: BinaryHeap<Reverse<(u64, Vertex)>>,
}

impl<'g> ShortestPathTrees<'g> {
    fn new(arcs: AnyArcs<'g>) -> Self {
        let lengths = vec![f64::INFINITY; arcs.vertex_count()];
        Self { arcs, lengths, queue: VecDeque::new(), heap: BinaryHeap::new() }
    }

    /// Grows a tree, and returns the length of its longest path. Zero if `root` is in a tree.
    fn height(&mut self, root: Vertex, may_enter: impl Fn(Vertex) -> bool) -> f64 {
        if self.lengths[root as usize].is_infinite() {
            self.reach(root, 0.0);
        }
        let mut height = 0.0;
        while let Some(v) = self.nearest() {
            height = self.lengths[v as usize];
            self.arcs.for_each_leaving(v, |w, length| {
                let through = height + length.to_f64();
                if through < self.lengths[w as usize] && may_enter(w) {
                    self.reach(w, through);
                }
            });
        }
        height
    }

    #[inline]
    fn reach(&mut self, v: Vertex, length: f64) {
        self.lengths[v as usize] = length;
        match self.arcs.in_hops() {
            true => self.queue.push_back(v),
            false => self.heap.push(Reverse((length.to_bits(), v))),
        }
    }

    #[inline]
    fn nearest(&mut self) -> Option<Vertex> {
        while let Some(Reverse((bits, v))) = self.heap.pop() {
            if bits == self.lengths[v as usize].to_bits() {
                return Some(v);
            }
        }
        self.queue.pop_front()
    }
}
