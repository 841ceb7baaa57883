//! Sums over all pairs of distances, in less than quadratic time on roads and meshes.
//!
//! The network is dissected by small vertex separators. A source outside a region matters to it
//! only through its *pattern*: its distances to the region's boundary, less their minimum. Far
//! fewer patterns occur than sources, so each region is measured once for each pattern, and the
//! result is shifted for every source that has it. Where a cutoff or a steep decay parts a region's
//! targets, the source goes down to the region's children instead, so only the rim of its ball costs
//! anything. Rows are compared whole, so nothing is left to chance, and the answer is right on any
//! graph: wide separators only make it slow.
//!
//! ```
//! use diam_graph::{Control, Graph};
//! use diam_separators::{Dissection, Request};
//!
//! let path = Graph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
//! let control = Control::new();
//! let request = Request::new().with_distribution(true).with_per_vertex(true);
//! let found = Dissection::new(&path, &control)?.measure(&request, &control)?;
//! assert_eq!(found.pairs_at_distance(), Some(&[0, 6, 4, 2][..]));
//! assert_eq!(found.figures(1).map(|figures| figures.total_distance()), Some(4));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Work runs on the current [rayon] pool, and the number of threads changes no figure.
//!
//! | Folder | Step |
//! |---|---|
//! | `dissect` | orders the vertices by nested separators, and builds their tree |
//! | `contract` | adds the shortcuts over which one sweep finds all distances |
//! | `merge` | chooses the regions, and takes patterns down through them; start at `recursion.rs` |
//! | `sums` | says what is kept for a pattern, and shifts that for each source |
//! | `flows` | runs that recursion backwards, with counts of paths, for betweenness |
//! | `lengths` | turns lengths into integers, and settles what rounding leaves in doubt |
//! | `lanes` | holds distances side by side in vector registers |
//!
//! `problem.rs` resolves a request, and `pass.rs` runs the steps after the first.

mod booking;
mod contract;
mod dissect;
mod dissection;
mod flows;
mod lanes;
mod lengths;
mod measurement;
mod merge;
mod network;
mod pass;
mod price;
mod problem;
mod request;
mod sums;
mod threads;

pub use dissection::Dissection;
#[doc(hidden)]
pub use dissection::{FlowDissection, longest_distance_at_most};
pub use measurement::{Distance, Eccentricities, Figures, Level, Measurement};
pub use network::Network;
pub use request::Request;
