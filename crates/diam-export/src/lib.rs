//! Writes a [`Layer`] of points or lines, with columns of values, as a file that a GIS opens.
//!
//! Coordinates and values keep all their digits, and coordinates are never converted. Names and
//! texts are written as data, whatever characters they hold.
//!
//! ```
//! use diam_export::{Format, Geometries, GeometryType, Layer, Values};
//!
//! let mut points = Geometries::new(GeometryType::Point);
//! points.push([24.94, 60.17]);
//! let layer = Layer::new("stops", points)
//!     .with_crs(Some(diam_io::Crs::from_epsg(4326)))
//!     .with_column("name", Values::Texts(vec!["Central".into()]));
//! let folder = tempfile::tempdir()?;
//! layer.write(Format::GeoPackage, &folder.path().join("stops.gpkg"), &Default::default())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod definition;
mod error;
mod format;
mod geojson;
mod geometry;
mod geopackage;
mod geoparquet;
mod layer;

pub use error::Error;
pub use format::Format;
pub use geometry::{Geometries, GeometryType};
pub use layer::{Layer, Values};
