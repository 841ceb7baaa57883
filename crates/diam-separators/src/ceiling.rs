//! An upper bound on every finite distance, which decides how narrow the cells can be.

use diam_graph::Vertex;

use crate::network::{Side, Sides};

/// Covers the rounding of a sum of up to 2³² terms.
const ROUNDING_MARGIN: f64 = 1.0 + 1e-6;

/// The bytes that [`ceiling`] takes for each vertex, strong components included.
pub(crate) const BYTES_PER_VERTEX: usize = size_of::<([f64; 2], [Vertex; 8])>();

/// No finite distance is larger. Linear time.
///
/// Within a strong component, a walk by way of one root bounds any distance. A shortest path
/// crosses each strong component once at most.
pub(crate) fn ceiling(arcs: Sides) -> f64 {
    let n = arcs.vertex_count();
    let mut outward = SpanningTrees::new(arcs.forward);
    let (Some(strong), Some(backward)) = (arcs.strong_components(), arcs.backward) else {
        let heights = (0..n as Vertex).map(|root| outward.height(root, |_| true));
        return 2.0 * heights.fold(0.0, f64::max) * ROUNDING_MARGIN;
    };
    let (mut inward, components) = (SpanningTrees::new(backward), strong.components());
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

/// Breadth-first trees that share no vertex.
struct SpanningTrees<'g> {
    arcs: Side<'g>,
    /// The length of the tree's path from its root; infinite while in no tree.
    lengths: Vec<f64>,
    queue: Vec<Vertex>,
}

impl<'g> SpanningTrees<'g> {
    fn new(arcs: Side<'g>) -> Self {
        Self { arcs, lengths: vec![f64::INFINITY; arcs.vertex_count()], queue: Vec::new() }
    }

    /// Grows a tree, and returns the length of its longest path. Zero if `root` is in a tree.
    fn height(&mut self, root: Vertex, may_enter: impl Fn(Vertex) -> bool) -> f64 {
        let (mut next, mut height) = (0, 0.0);
        self.queue.clear();
        if self.lengths[root as usize].is_infinite() {
            self.lengths[root as usize] = 0.0;
            self.queue.push(root);
        }
        while let Some(&v) = self.queue.get(next) {
            let so_far = self.lengths[v as usize];
            (next, height) = (next + 1, so_far.max(height));
            self.arcs.for_each_leaving(v, |w, length| {
                let known = &mut self.lengths[w as usize];
                if known.is_infinite() && may_enter(w) {
                    self.queue.push(w);
                    *known = so_far + length.to_f64();
                } else if known.is_finite() && may_enter(w) {
                    *known = known.min(so_far + length.to_f64());
                }
            });
        }
        height
    }
}
