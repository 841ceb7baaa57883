//! Neighbour sets of square and polygon intersection graphs: the data structure of Duraj, Konieczny
//! and Potępa (ESA 2024, section 5 and appendix B).
//!
//! [`PolygonSets`] keeps many sets of points. It adds all points under a copy of the polygon to a
//! set in polylogarithmic time, however many they are, and lists the difference of two sets in time
//! that follows its size. With it, [`ball_encoding::DeltaBalls`] finds all distances in Õ(n^(7/4))
//! time per radius.
//!
//! ```
//! use ball_encoding::DeltaBalls;
//! use diam_geo::{PointGraph, Points, Shape};
//! use diam_graph::Control;
//! use geo_nsds::PolygonSets;
//!
//! let points = Points::from_f64([[0.1, 0.0], [0.4, 0.3], [0.7, 0.0], [1.0, -0.3]])?;
//! let graph = PointGraph::new(points, Shape::square("0.3".parse()?)?)?;
//! let control = Control::new();
//! let sets = PolygonSets::new(&graph, 1, &control)?.expect("a square is a polygon");
//! let mut balls = DeltaBalls::new(sets, 1, &control)?;
//! while balls.step()? {}
//! assert_eq!(balls.radius(), 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # How it works
//!
//! An affine map gives the polygon two vertical sides, and the plane is cut into horizontal stripes
//! as high as those. A copy of the polygon then enters a stripe from the bottom or from the top, so
//! the marked points of a stripe are those under one boundary or over another. A persistent segment
//! tree per stripe keeps both boundaries lazily, and one more tree holds the stripes.
//!
//! All arithmetic is done once, in exact integers, and leaves only ranks to compare. Ties, repeated
//! points and touching shapes therefore cost nothing extra, and are decided exactly.
//!
//! # Outlines
//!
//! For squares and other parallelograms, [`OutlineSearch`] finds the size of every ball round a
//! point from the few points on its outline. That is far less work on most dense inputs, and has no
//! bound below a search's on the worst.

mod axis;
mod boundaries;
mod differences;
mod mark;
mod normal_form;
mod outlines;
mod plan;
mod ranks;
mod sets;
mod stripes;
mod tables;

pub use normal_form::side_count;
pub use outlines::{CellWeights, Cells, OutlineSearch, OutlineWork};
pub use sets::{MarkedSet, PolygonSets, SetStore};
