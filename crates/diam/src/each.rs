//! Sums for several columns of weights and several cutoffs, in one pass over the network.
//! Only betweenness takes a pass for each.
//!
//! Each function is that of the same name in [`crate`] or [`crate::partial`], and gives an [`Each`]
//! of its answers.
//!
//! ```
//! use diam::{Graph, Options};
//!
//! let path = Graph::from_edges(3, &[[0, 1], [1, 2]])?;
//! let (jobs, shops) = (vec![10.0, 0.0, 4.0], vec![0.0, 1.0, 1.0]);
//! let options = Options::new().with_vertex_weights([jobs, shops]).with_cutoffs([1u32, 2]);
//! let answers = diam::each::access(&path, &options)?;
//! let shops_within_one = answers.get(1, 0).expect("there are two of each");
//! assert_eq!(shops_within_one.values(), [1.0, 2.0, 2.0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Each`]: crate::Each

pub use crate::partial::merge::{
    each_access as merge_access, each_betweenness as merge_betweenness,
    each_closeness as merge_closeness, each_distances as merge_distances,
    each_efficiency as merge_efficiency,
};
pub use crate::questions::access::each as access;
pub use crate::questions::betweenness::each as betweenness;
pub use crate::questions::closeness::each as closeness;
pub use crate::questions::distances::each as distances;
pub use crate::questions::efficiency::each as efficiency;
