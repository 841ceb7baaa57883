//! Seeded families of graphs and point sets, for tests and benchmarks.
//!
//! Equal arguments give equal results. Time and space are linear in the size of the result, up to
//! sorting. A function panics when its family has no member of the size asked for, or when a
//! [`Graph`] cannot hold that member.
//!
//! ```
//! let graph = diam_gen::shuffled(&diam_gen::torus(4, 5), 1);
//! assert_eq!((graph.vertex_count(), graph.edge_count()), (20, 40));
//! ```

mod combine;
mod fixed;
pub mod lengths;
mod planar;
pub mod points;
mod random;
mod road;

pub use combine::{core_with_rings, disjoint_union, shuffled, small_components, with_hubs};
pub use fixed::{complete, cycle, grid, hypercube, path, star, torus};
pub use planar::{apollonian, delaunay, outerplanar, sphere};
pub use random::{gnm, interval_graph, random_regular, random_tree, scale_free, skewed_edges};
pub use road::road;

use diam_graph::{Graph, Vertex};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

fn seeded(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

fn build(vertex_count: usize, edges: impl IntoIterator<Item = [usize; 2]>) -> Graph {
    let edges: Vec<_> = edges.into_iter().map(|edge| edge.map(|v| v as Vertex)).collect();
    Graph::from_edges(vertex_count, &edges).expect("the size asked for fits in a graph")
}
