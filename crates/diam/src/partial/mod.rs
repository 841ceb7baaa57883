//! All-pairs work in parts, for more machines than one.
//!
//! [`access`], [`betweenness`], [`distances`], [`closeness`], [`efficiency`] and [`eccentricities`]
//! measure a range of vertices and give a [`Part`], which travels as bytes.
//! Parts whose ranges cover every vertex once
//! merge into the usual answer, with the same numbers, but for the last digits of floating-point
//! sums. Every process needs the same network, with the same vertex numbers. Parts for several
//! weights or cutoffs are merged by the functions of [`crate::each`].
//!
//! ```
//! use diam::partial::{self, Part};
//! use diam::{Graph, Options};
//!
//! let graph = Graph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
//! let options = Options::new();
//! let sent = partial::distances(&graph, 0..3, &options)?.to_bytes();
//! let parts = [partial::distances(&graph, 3..4, &options)?, Part::from_bytes(&sent)?];
//! assert_eq!(partial::merge_distances(&graph, &parts, &options)?.wiener_index(), 10);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bytes;
mod compute;
mod error;
pub(crate) mod merge;
mod part;

pub use compute::{access, betweenness, closeness, distances, eccentricities, efficiency};
pub use error::PartError;
pub use merge::{
    merge_access, merge_betweenness, merge_closeness, merge_distances, merge_eccentricities,
    merge_efficiency,
};
pub use part::Part;
