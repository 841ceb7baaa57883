//! Sums over all pairs of distances, in less than quadratic time on roads and meshes.
//!
//! The network is dissected by small vertex separators. A source outside a region matters to it
//! only through its *pattern*: its distances to the region's boundary, less their minimum. Far
//! fewer patterns occur than sources, so each region is measured once for each pattern, and the
//! result is shifted for every source that has it. Rows are compared whole, so nothing is left to
//! chance, and the answer is right on any graph: wide separators only make it slow.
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

mod booking;
mod contract;
mod dissect;
mod dissection;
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
pub use measurement::{Distance, Eccentricities, Figures, Level, Measurement};
pub use network::Network;
pub use request::Request;
