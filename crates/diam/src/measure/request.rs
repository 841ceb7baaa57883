//! What is to be measured.

use crate::Distance;

/// Which way a search follows the arcs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Forward,
    Backward,
}

impl Way {
    pub const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    pub fn opposite(self) -> Self {
        Self::BOTH[1 - self as usize]
    }
}

/// What to find, beyond each source's eccentricity. The default asks for nothing more.
#[derive(Clone, Copy, Debug)]
pub struct Request<D = u32> {
    /// Count the pairs at each distance. Only hops can be counted so.
    pub pairs: bool,
    /// Add up each source's distances.
    pub sums: bool,
    /// An undirected network is the same both ways.
    pub way: Way,
    /// The work may end once it has shown an eccentricity above this. Some sources then go
    /// unmeasured, or get only lower bounds.
    pub enough_beyond: D,
}

impl<D: Distance> Default for Request<D> {
    fn default() -> Self {
        Self { pairs: false, sums: false, way: Way::Forward, enough_beyond: D::INFINITE }
    }
}

impl<D> Request<D> {
    pub fn needs_every_pair(&self) -> bool {
        self.pairs || self.sums
    }
}
