//! Weights of vertices: from a table beside the network, or from the network's own attributes.

mod attributes;
mod columns;
mod layout;
mod table;
mod value;

pub(crate) use attributes::{Attributes, Slot};
pub use columns::VertexWeights;
pub(crate) use layout::chosen_column;
pub use table::WeightTable;
pub(crate) use value::missing;
