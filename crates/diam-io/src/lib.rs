//! Readers for graph, mesh and point files, as people really save them.
//!
//! The [`Format`], compression (gzip, xz, zstd, bzip2, zip), encoding, delimiter and header are detected from
//! the content. What was assumed or ignored comes back as a [`Note`], and another plausible reading
//! as a [`Doubt`]. What cannot be told is an [`Error`] with its line, its cause and the option that
//! settles it. A [`Table`] of columns in memory is read by the same rules as a CSV file.
//!
//! Lines make a network of streets, from GeoJSON, GeoParquet or a [`GeoTable`]. The crate `diam-gis`
//! adds OpenStreetMap, GeoPackages and shapefiles.
//!
//! The features `bzip2`, `parquet` and `zip`, all on by default, each add that kind of file.
//!
//! ```
//! use diam_io::{Input, ReadOptions};
//!
//! let csv = "from,to\nOslo,Bergen\nBergen,Bodø\nBergen,Oslo\n";
//! let file = ReadOptions::new().graph(Input::reader("routes.csv", csv.as_bytes()))?;
//! assert_eq!(file.edges(), [[0, 1], [1, 2], [1, 0]]);
//!
//! let read = file.into_graph()?;
//! assert_eq!(read.graph.edge_count(), 2);
//! assert_eq!(read.labels.get(2).to_string(), "Bodø");
//! assert_eq!(read.notes.last().unwrap().to_string(), "dropped 1 repeated edge");
//! # Ok::<(), diam_io::Error>(())
//! ```

mod booked;
mod condition;
mod crs;
mod detect;
mod doubt;
mod edges;
mod error;
mod evidence;
mod features;
mod format;
mod formats;
#[doc(hidden)]
pub mod gis;
mod graph_file;
mod graphs;
mod id_table;
mod ids;
mod input;
mod json;
mod labels;
pub mod limits;
mod note;
mod number;
mod options;
mod panics;
#[cfg_attr(not(feature = "parquet"), path = "parquet/left_out.rs")]
mod parquet;
mod points;
mod positions;
mod streets;
mod table;
mod text;
mod unit;
mod vertex_list;
mod weights;
mod wkt;
mod xml;

pub use condition::Condition;
pub use crs::Crs;
pub use doubt::{Doubt, DoubtKind};
pub use error::{Error, ErrorKind};
pub use features::GeoTable;
pub use format::Format;
pub use graph_file::{GraphFile, LabelledGraph};
pub use graphs::Graphs;
pub use input::Input;
pub use labels::{Label, Labels};
pub use note::{Note, NoteKind};
pub use options::ReadOptions;
pub use panics::damage_behind_panic;
pub use points::PointFile;
pub use positions::Positions;
pub use streets::Lines;
pub use table::{Column, Table};
pub use text::Encoding;
pub use unit::Unit;
pub use vertex_list::VertexList;
pub use weights::{VertexWeights, WeightTable};
