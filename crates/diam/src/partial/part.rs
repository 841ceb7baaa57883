//! What a part holds.

use std::ops::Range;

use crate::measure::Request;
use crate::questions::distances;
use crate::{Digest, Distance, Options, Sealed};

/// What the searches from one range of vertices found. Its size is linear in the range and, for
/// distances in hops, in the diameter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    /// The version of the format whose digest `network` is.
    pub(super) version: u8,
    pub(super) network: u128,
    pub(super) task: Task,
    pub(super) sources: Range<usize>,
    /// A bit for each of [`crate::Algorithm::ALL`] that ran.
    pub(super) engines: u32,
    pub(super) searches: u64,
    /// The fields of the totals, as codes.
    pub(super) eccentricities: Vec<u64>,
    pub(super) pairs: Vec<u64>,
    pub(super) sums: Vec<StoredSums>,
}

/// The question, and the options that change its numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Task {
    pub(super) distances: bool,
    pub(super) largest_component: bool,
    pub(super) per_vertex: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct StoredSums {
    pub(super) reached: u32,
    pub(super) distances: u128,
    pub(super) reciprocals: u64,
}

impl Task {
    pub fn new(distances: bool, options: &Options) -> Self {
        let per_vertex = distances && options.per_vertex;
        Self { distances, largest_component: options.largest_component, per_vertex }
    }

    pub fn request<D: Distance>(self, options: &Options) -> Request<D> {
        if self.distances { distances::request(options) } else { Request::default() }
    }
}

impl Part {
    /// The vertices that it was asked to search from.
    pub fn sources(&self) -> Range<usize> {
        self.sources.clone()
    }
}

/// The network's hash in this version of the format, and its number of vertices.
pub(super) fn fingerprint<D: Distance>(network: &dyn Sealed<D>, version: u8) -> (u128, usize) {
    let mut digest = Digest::new(version);
    let vertex_count = network.digest(&mut digest);
    (digest.finish(vertex_count), vertex_count)
}
