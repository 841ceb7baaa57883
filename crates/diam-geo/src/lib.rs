//! Point sets as graphs. Two points are adjacent when they are close, as a [`Shape`] defines it.
//! In the plane and in space that is decided exactly, on the decimals as typed.
//!
//! A [`PointGraph`] answers whether two points are adjacent. A [`PointIndex`] on it finds
//! neighbours and components, and a [`PointSearch`] finds distances, without listing edges.
//!
//! ```
//! use diam_geo::{PointGraph, PointIndex, Points, Shape};
//! use diam_graph::Control;
//!
//! let points = Points::from_f64([[0.0, 0.0], [0.3, 0.4], [0.3, 0.41]])?;
//! let graph = PointGraph::new(points, Shape::within("0.5")?)?;
//! assert!(graph.adjacent(0, 1) && !graph.adjacent(0, 2));
//!
//! let control = Control::new();
//! let index = PointIndex::new(&graph, &control)?;
//! assert_eq!(index.distances_from(&[0], &control)?, [0, 1, 2]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod batch;
mod components;
mod decimal;
mod edges;
mod embedding;
mod error;
mod exact;
mod expansion;
mod gauge;
mod graph;
mod index;
mod levels;
mod planting;
mod points;
mod polygon;
mod search;
mod shape;
mod tree;

#[doc(hidden)]
pub use batch::BatchSearch;
pub use decimal::{Decimal, DecimalError};
pub use error::GeoError;
pub use graph::{IntegerModel, PointGraph};
pub use index::PointIndex;
pub use levels::Levels;
pub use points::Points;
pub use polygon::{Polygon, PolygonError};
pub use search::PointSearch;
pub use shape::{EARTH_RADIUS_METRES, Shape, ShapeKind};

/// One of the distinct locations in a [`PointIndex`], counted from zero. Equal points share a
/// site, and sites with close numbers tend to lie close together.
pub type Site = u32;
