//! The largest inputs that are read. Passing one is an error of kind
//! [`TooLarge`](crate::ErrorKind::TooLarge).

use crate::{Error, ErrorKind};

pub use diam_graph::{MAX_EDGES, MAX_VERTICES};

/// The most vertices that a header may declare beyond those that the file lists or its edges
/// could touch. Without it, a few bytes could ask for gigabytes.
pub const MAX_UNLISTED_VERTICES: usize = 50_000_000;

/// The most bytes in a line. GML, DOT, XML and JSON have lines of any length; there it limits
/// one tag, string or number.
pub const MAX_LINE_BYTES: usize = 256 << 20;

/// The most columns in a table, and the most lines in the header of a PLY file.
pub const MAX_COLUMNS: usize = 1 << 20;

/// The deepest nesting in GML, DOT, XML and JSON.
pub const MAX_DEPTH: usize = 1000;

/// The most bytes in one page of a Parquet file, once it is unpacked.
pub const MAX_PAGE_BYTES: usize = 1 << 30;

pub(crate) fn exceeded(things: &str, limit: usize) -> Error {
    Error::new(ErrorKind::TooLarge, format!("there are more {things} than the limit of {limit}"))
}
