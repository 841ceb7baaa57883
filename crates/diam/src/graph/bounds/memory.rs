//! Which of the engine's aids fit in the memory limit.

use diam_graph::Reservation;

use super::eccentricities::EccentricityBounds;
use super::meeting::MEETING_BYTES;
use super::sieve::block_memory;
use crate::graph::bit_parallel::Sweeper;
use crate::graph::connected::Connected;
use crate::graph::cost;
use crate::graph::landmark::{LANDMARK_BYTES, SEARCH_BYTES};
use crate::measure::COMPACTING_BYTES;
use crate::rounds::LARGEST_ROUND;
use crate::sieves::{LANDMARKS_PER_BLOCK, most_blocks};
use crate::{Algorithm, Graph, Stop, Vertex};

/// Landmarks that are kept whole until the sieve takes over.
const HELD_LANDMARKS: usize = 16;

/// Bytes a vertex for its bounds, its places in lists, and three landmarks.
const LEAST_BYTES: usize =
    EccentricityBounds::VERTEX_BYTES + size_of::<[Vertex; 3]>() + 3 * LANDMARK_BYTES;

/// Bytes a vertex for the sieve's lists: targets, places, watches, and the keys that order them.
const SIEVE_LIST_BYTES: usize = size_of::<[u32; 4]>() + size_of::<[u64; 2]>();

/// Bytes a vertex for the maps to and from a relabelled copy, and for making it.
const RELABELLING_BYTES: usize = size_of::<[Vertex; 4]>();

/// It is settled before any thread takes scratch space, so their number cannot change it.
pub(super) struct MemoryPlan {
    /// How many landmarks may be kept whole.
    pub held: usize,
    /// How many landmarks the sieve may take; zero if there is no memory for one.
    pub sieved: usize,
    pub largest_round: usize,
    pub may_relabel: bool,
    pub may_sweep: bool,
    pub may_meet: bool,
    _memory: Reservation,
}

impl MemoryPlan {
    /// Books memory in the order of what it buys, and leaves enough for one thread's scratch space.
    pub fn new(Connected { graph, first, job }: Connected) -> Result<Self, Stop> {
        let (n, available) = (graph.vertex_count(), job.control.available_memory());
        let mut booked = LEAST_BYTES * n;
        let sweeps = sweep_memory(graph) + COMPACTING_BYTES * n;
        let may_sweep = job.algorithm == Algorithm::Auto && booked + sweeps <= available;
        let scratch = if may_sweep { sweeps } else { SEARCH_BYTES * n };
        let mut book = |bytes: usize| {
            let fits = booked + bytes + scratch <= available;
            booked += usize::from(fits) * bytes;
            fits
        };
        let block = block_memory(n, first);
        let held = if book(LANDMARK_BYTES * HELD_LANDMARKS * n) { HELD_LANDMARKS } else { 1 };
        let mut blocks = usize::from(held > 1 && book(block + SIEVE_LIST_BYTES * n));
        let may_relabel = book(graph.memory() + RELABELLING_BYTES * n);
        let largest_round =
            if book(LANDMARK_BYTES * LARGEST_ROUND * n) { LARGEST_ROUND } else { 2 };
        while (1..most_blocks(block)).contains(&blocks) && book(block) {
            blocks += 1;
        }
        let may_meet = cost::is_small_world(first) && book(MEETING_BYTES * n);
        let (sieved, memory) = (blocks * LANDMARKS_PER_BLOCK, job.control.reserve(booked)?);
        Ok(Self { held, sieved, largest_round, may_relabel, may_sweep, may_meet, _memory: memory })
    }
}

/// The bytes that each sweeping thread takes, with its distances to the farthest source.
pub(super) fn sweep_memory(graph: &Graph) -> usize {
    Sweeper::memory(graph) + LANDMARK_BYTES * graph.vertex_count()
}
