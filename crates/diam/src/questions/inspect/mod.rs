//! How well the theory of bounded VC-dimension fits a network.

mod answer;
mod encodings;
mod networks;
mod separators;
mod shattered;

pub use answer::{EncodingSize, Inspection};
pub use networks::{HopNetwork, inspect};
pub use separators::{RegionLevel, Separators};
