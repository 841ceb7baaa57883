//! What local efficiency needs of a network. `induced` implements it for each kind.

use crate::{Control, Error, Options, Stop, Summary, Vertex};

/// A network whose vertices' neighbours can be taken as networks of their own.
pub trait HasNeighbourhoods {
    /// The neighbourhoods of the network among `within` alone, which increases.
    fn neighbourhoods<'a>(
        &'a self,
        within: &'a [Vertex],
        control: &Control,
    ) -> Result<Box<dyn Neighbourhoods + 'a>, Stop>;
}

/// The networks among the neighbours of each vertex.
pub trait Neighbourhoods: Sync {
    /// The vertices that an edge, or an arc either way, joins to `v`, in increasing order.
    fn neighbours(&self, v: Vertex) -> Vec<Vertex>;

    /// The efficiency of the network among `members` alone, which increase, and what ran for it.
    /// `None` stands for zero, where no work was needed to know that.
    fn efficiency_among(
        &self,
        members: &[Vertex],
        options: &Options,
    ) -> Result<Option<(f64, Summary)>, Error>;
}
