//! The delta encoding, and the algorithm of the paper's section 4 for graphs without listed edges.

mod balls;
mod encoding;
mod expand;
mod listed;
mod neighbour_sets;
mod order;
mod search;
mod sift;
mod tour;
mod workspace;

pub use balls::DeltaBalls;
pub use encoding::DeltaEncoding;
pub use expand::{StoredBalls, expand_balls};
pub use listed::{GraphSets, ListedSets};
pub use neighbour_sets::NeighbourSets;
pub use search::simulate_search;
