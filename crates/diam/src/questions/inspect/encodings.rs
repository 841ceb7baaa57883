//! The size of an encoding, radius by radius.

use ball_encoding::{DeltaBalls, GraphSets, IntervalBalls, NeighbourSets};

use super::answer::EncodingSize;
use super::separators::Separators;
use crate::measure::GrowingBalls;
use crate::{Algorithm, Control, Graph, Job, Stop};

/// The work that `auto` spends at most, in the units of [`IntervalBalls::next_step_cost`].
const AUTO_WORK: u64 = 1 << 32;

/// The memory that `auto` takes at most.
const AUTO_MEMORY: u64 = 4 << 30;

/// The work of a step for each vertex in a delta, in the same units.
const WORK_PER_DELTA_ENTRY: u64 = 32;

pub(super) trait Measurable: GrowingBalls {
    fn size(&self) -> u64;
    fn next_cost(&self) -> u64;
}

impl Measurable for IntervalBalls {
    fn size(&self) -> u64 {
        self.interval_count()
    }

    fn next_cost(&self) -> u64 {
        // Each radius also takes a pass over the vertices, however few balls are distinct.
        self.next_step_cost() + self.ball_sizes().len() as u64
    }
}

impl<S: NeighbourSets> Measurable for DeltaBalls<S> {
    fn size(&self) -> u64 {
        self.total_delta_size()
    }

    /// Balls of dimension 2 already take n·√n entries, which radius 0 gives no hint of.
    fn next_cost(&self) -> u64 {
        let n = self.ball_sizes().len() as u64;
        WORK_PER_DELTA_ENTRY * self.total_delta_size().max(n * n.isqrt())
    }
}

/// What was measured, up to the end or to a stop.
pub(super) struct Profile {
    pub encoding: Algorithm,
    pub radii: Vec<EncodingSize>,
    /// Whether every radius was measured.
    pub outcome: Result<bool, Stop>,
    pub separators: Option<Separators>,
}

impl Profile {
    /// By the engine that is named, or by intervals and separators.
    pub fn of_graph(graph: &Graph, job: &Job) -> Self {
        let seed = job.seed;
        let mut profile = match job.algorithm {
            Algorithm::Separators => Self {
                encoding: job.algorithm,
                radii: Vec::new(),
                outcome: Ok(false),
                separators: None,
            },
            Algorithm::Deltas => Self::measure(job, |control| {
                DeltaBalls::new(GraphSets::of_graph(graph, seed), seed, control)
            }),
            _ => Self::measure(job, |control| IntervalBalls::new(graph, seed, control)),
        };
        match profile.outcome.and_then(|_| Separators::of(graph, job)) {
            Ok(separators) => profile.separators = separators,
            Err(stop) => profile.outcome = Err(stop),
        }
        profile
    }

    /// Grows the balls that `start` makes under the control that it is given.
    pub fn measure<B: Measurable>(
        job: &Job,
        start: impl FnOnce(&Control) -> Result<B, Stop>,
    ) -> Self {
        job.record(B::ENGINE, 0);
        let is_auto = job.algorithm == Algorithm::Auto;
        let mut control = job.control.clone();
        if is_auto && control.available_memory() as u64 > AUTO_MEMORY {
            control = control.with_memory_limit(AUTO_MEMORY as usize);
        }
        let mut radii = Vec::new();
        let work = if is_auto { AUTO_WORK } else { u64::MAX };
        let outcome = match start(&control).and_then(|balls| grow(balls, work, &mut radii)) {
            Err(Stop::MemoryLimit) if is_auto => Ok(false),
            outcome => outcome,
        };
        Self { encoding: B::ENGINE, radii, outcome, separators: None }
    }
}

fn grow(
    mut balls: impl Measurable,
    mut work: u64,
    radii: &mut Vec<EncodingSize>,
) -> Result<bool, Stop> {
    loop {
        radii.push(EncodingSize {
            radius: radii.len() as u32,
            size: balls.size(),
            volume: balls.sizes().iter().map(|&size| u64::from(size)).sum(),
            balls: balls.sizes().len(),
        });
        let Some(left) = work.checked_sub(balls.next_cost()) else { return Ok(false) };
        work = left;
        if !balls.grow()? {
            return Ok(true);
        }
    }
}
