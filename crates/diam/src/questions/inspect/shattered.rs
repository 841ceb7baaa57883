//! A search for vertices that the balls shatter.
//!
//! Each round takes some candidates and some balls. A set that those balls shatter is shattered by
//! all balls too, so sampling can only make the result smaller.

use diam_graph::{Components, UNREACHED};
use rayon::prelude::*;
use vcdim_core::{Hypergraph, ShatterOptions, find_shattered, sample};

use crate::cost::Size;
use crate::order::sort_by_number;
use crate::{Job, Stop, Vertex};

/// The most candidates in a round. A network this small is searched whole.
const MOST_CANDIDATES: usize = 256;
const FEWEST_CANDIDATES: usize = 24;

/// A round's searches cost about this much, unless they are the fewest.
const SEARCH_BUDGET: u64 = 1 << 27;

/// What a round spends on trying sets of candidates, in operations on words.
const EFFORT: u64 = 20_000_000;

const MOST_CENTRES: usize = 1 << 14;

/// Enough for all balls of a network that is searched whole.
const MOST_BALLS: usize = MOST_CANDIDATES * MOST_CANDIDATES;

/// A ball's centre and radius, and what the search keeps of it: about four copies of its bits.
const BALL_BYTES: usize = 2 * size_of::<(usize, u32)>() + 4 * MOST_CANDIDATES / u8::BITS as usize;

/// Centres come from a region this many times the size of the candidates'.
const CENTRE_SPREAD: usize = 16;

/// Shattered sets may be tight or spread out, so the rounds draw their candidates from this many
/// vertices nearest to an anchor, in turn.
const REGIONS: [usize; 6] = [64, usize::MAX, 512, 4096, 128, usize::MAX];

/// The largest shattered set found, and whether it is proven to be a largest one.
///
/// `distances` makes one search of a network of this `size`.
pub(super) fn search(
    components: &Components,
    size: Size,
    distances: impl Fn(Vertex) -> Result<Vec<u32>, Stop> + Sync,
    job: &Job,
) -> Result<(Vec<Vertex>, bool), Stop> {
    let n: usize = (0..components.count()).map(|index| components.members(index).len()).sum();
    let Some(largest) = components.largest().filter(|_| n > MOST_CANDIDATES) else {
        let all: Vec<Vertex> = (0..n as Vertex).collect();
        return search_among(&all, &all, &distances, job);
    };
    let largest = components.members(largest);
    let count =
        ((SEARCH_BUDGET / size.search()) as usize).clamp(FEWEST_CANDIDATES, MOST_CANDIDATES);
    let _memory = job.control.reserve(size_of::<(u32, Vertex)>() * n)?;
    let mut best = Vec::new();
    for (round, region) in (0..).zip(REGIONS) {
        job.control.report("looking for a shattered set", round, REGIONS.len() as u64);
        let seed = job.seed.wrapping_add(round);
        // Only one component's balls can shatter a set. The last round may try a small one.
        let anchor = match round + 1 == REGIONS.len() as u64 {
            true => sample(n, 1, seed)[0],
            false => pick(largest, 1, seed)[0],
        };
        let from_anchor = distances(anchor)?;
        let mut nearest = components.members(components.component_of(anchor)).to_vec();
        sort_by_number(&mut nearest, &|v| {
            u64::from(from_anchor[v as usize]) << Vertex::BITS | u64::from(v)
        });
        let within = |count: usize| &nearest[..count.min(nearest.len())];
        let candidates = pick(within(region), count, seed);
        let centres = pick(within(region.saturating_mul(CENTRE_SPREAD)), MOST_CENTRES, !seed);
        let (found, _) = search_among(&candidates, &centres, &distances, job)?;
        if found.len() > best.len() {
            best = found;
        }
    }
    Ok((best, false))
}

fn pick(vertices: &[Vertex], count: usize, seed: u64) -> Vec<Vertex> {
    sample(vertices.len(), count, seed).into_iter().map(|at| vertices[at as usize]).collect()
}

fn search_among(
    candidates: &[Vertex],
    centres: &[Vertex],
    distances: &(impl Fn(Vertex) -> Result<Vec<u32>, Stop> + Sync),
    job: &Job,
) -> Result<(Vec<Vertex>, bool), Stop> {
    let balls = MOST_BALLS.min(candidates.len() * centres.len());
    let distance_bytes = candidates.len() * size_of_val(centres);
    let _memory = job.control.reserve(distance_bytes + BALL_BYTES * balls)?;
    let to_centres = candidates.par_iter().map(|&candidate| {
        job.control.check()?;
        let all = distances(candidate)?;
        Ok(centres.iter().map(|&centre| all[centre as usize]).collect())
    });
    let balls = SampledBalls::new(to_centres.collect::<Result<_, Stop>>()?, centres.len());
    job.control.check()?;
    let found =
        find_shattered(&balls, &ShatterOptions::new().with_seed(job.seed).with_effort(EFFORT));
    let mut vertices: Vec<_> = found.elements.iter().map(|&at| candidates[at as usize]).collect();
    vertices.sort_unstable();
    Ok((vertices, found.is_largest))
}

/// Some balls, as sets of candidates.
struct SampledBalls {
    /// The distance from each candidate to each centre.
    to_centres: Vec<Vec<u32>>,
    /// Each ball's centre and radius.
    balls: Vec<(usize, u32)>,
}

impl SampledBalls {
    /// Round each centre in turn, radius 0 and every radius at which a candidate joins.
    fn new(to_centres: Vec<Vec<u32>>, centres: usize) -> Self {
        let balls = (0..centres).flat_map(|centre| {
            let reached = to_centres.iter().map(|row| row[centre]).filter(|&far| far != UNREACHED);
            let mut radii: Vec<u32> = reached.chain([0]).collect();
            radii.sort_unstable();
            radii.dedup();
            radii.into_iter().map(move |radius| (centre, radius))
        });
        Self { balls: balls.take(MOST_BALLS).collect(), to_centres }
    }
}

impl Hypergraph for SampledBalls {
    fn element_count(&self) -> usize {
        self.to_centres.len()
    }

    fn set_count(&self) -> usize {
        self.balls.len()
    }

    fn for_each_set_containing(&self, candidate: u32, mut visit: impl FnMut(u32)) {
        let to_centres = &self.to_centres[candidate as usize];
        for (ball, &(centre, radius)) in (0..).zip(&self.balls) {
            if to_centres[centre] <= radius {
                visit(ball);
            }
        }
    }
}
