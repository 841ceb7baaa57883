//! The last digits of eccentricities that round.
//!
//! Bounds find a source's farthest targets by searches from the targets, which add lengths in the
//! wrong order. A search from the source, kept to the arcs that lie on a nearly shortest path to
//! such a target, adds them in the right one, in time close to the length of the path. Sources that
//! lie together share most of that path, and so go along it together, each in a lane of one row.

use std::collections::{BTreeMap, BinaryHeap, VecDeque};
use std::sync::Mutex;

use diam_graph::Arcs;
use hashbrown::HashMap;

use super::metric::{Metric, Rounding};
use super::prober::ArcProber;
use super::search::ArcSearch;
use crate::measure::{BATCH, compact_batches};
use crate::query::Way;
use crate::workers::{CHECK_INTERVAL, THREAD_SHARE, lock};
use crate::{Control, Stop, Vertex};

/// The targets that may be the farthest of some source, of those that have been searched from.
pub(super) struct FarthestTargets {
    /// For each source, the last target that lay beyond all before it, however they round.
    leaders: Vec<Vertex>,
    /// The targets that tied with a leader, each with the number of sources for which it did.
    tied: BTreeMap<Vertex, usize>,
}

impl FarthestTargets {
    pub fn new(sources: usize) -> Self {
        Self { leaders: vec![Vertex::MAX; sources], tied: BTreeMap::new() }
    }

    /// `column` holds the distances to `target`, and `reaches` the largest before it.
    pub fn note<D: Metric>(
        &mut self,
        target: Vertex,
        column: &[D],
        reaches: &[D],
        rounding: Rounding,
    ) {
        let mut ties = 0;
        for (leader, (&distance, &reach)) in self.leaders.iter_mut().zip(column.iter().zip(reaches))
        {
            if !may_be_farthest(distance, reach, rounding) {
                continue;
            } else if reach == D::default() || !may_be_farthest(reach, distance, rounding) {
                *leader = target;
            }
            ties += usize::from(*leader != target);
        }
        if ties > 0 {
            self.tied.insert(target, ties);
        }
    }

    /// Fills the infinite entries of `forward` with the largest distances to `targets`, as searches
    /// from the sources add them up. Every target that may be their farthest must have been noted,
    /// and `reaches` are the largest distances that were.
    pub fn add_up_forward<D: Metric>(
        self,
        prober: &mut ArcProber<D>,
        sources: &[Vertex],
        targets: Option<&[Vertex]>,
        reaches: &[D],
        forward: &mut [D],
    ) -> Result<(), Stop> {
        // So that it is compiled for no other type.
        if !D::ROUNDS {
            return Ok(());
        }
        let unknown = |forward: &[D]| {
            Vec::from_iter((0..sources.len()).filter(|&at| forward[at] == D::INFINITE))
        };
        let (places, mut counts) = (unknown(forward), self.tied);
        for &at in places.iter().filter(|&&at| reaches[at] > D::default()) {
            *counts.entry(self.leaders[at]).or_default() += 1;
        }
        if counts.len() < places.len() {
            follow_paths(prober, sources, &places, &counts, reaches, forward)?;
        }
        let left = unknown(forward);
        let found =
            search_each(prober, &Vec::from_iter(left.iter().map(|&at| sources[at])), targets);
        left.into_iter().zip(found?).for_each(|(at, far)| forward[at] = far);
        Ok(())
    }
}

/// Whether a target at this `distance` may turn out to lie farther than one at `reach`.
#[inline]
fn may_be_farthest<D: Metric>(distance: D, reach: D, rounding: Rounding) -> bool {
    let is_reached = D::default() < distance && distance < D::INFINITE;
    is_reached && rounding.above(distance) >= rounding.below(reach)
}

/// The largest distance from each of `sources` to `targets`, or to any vertex, by a whole search.
pub(super) fn search_each<D: Metric>(
    prober: &mut ArcProber<D>,
    sources: &[Vertex],
    targets: Option<&[Vertex]>,
) -> Result<Vec<D>, Stop> {
    let control = prober.scope.job.control;
    let starts = Vec::from_iter(sources.iter().map(|&v| (v, Way::Forward)));
    let probes = prober.probe(&starts, |at, eccentricity, search| {
        if (at + 1).is_multiple_of(BATCH) {
            control.report("searching", at as u64, starts.len() as u64);
        }
        Ok(targets.map_or(eccentricity, |targets| search.farthest_of(targets)))
    })?;
    Ok(probes.into_iter().map(|probe| probe.found).collect())
}

/// Sets `forward` for the sources at `places`, by their paths to each target that may be their
/// farthest. `counts` says for about how many a target is. Where a whole search proves cheaper, the
/// entry stays infinite.
fn follow_paths<D: Metric>(
    prober: &mut ArcProber<D>,
    sources: &[Vertex],
    places: &[usize],
    counts: &BTreeMap<Vertex, usize>,
    reaches: &[D],
    forward: &mut [D],
) -> Result<(), Stop> {
    let (scope, rounding, control) =
        (prober.scope, prober.scope.rounding, prober.scope.job.control);
    let neighbours = |v| Way::BOTH.map(|way| scope.arcs(way).heads(v));
    let vertices = Vec::from_iter(places.iter().map(|&at| sources[at]));
    let nearby = compact_batches(scope.vertex_count(), neighbours, &vertices, usize::MAX, control)?;
    let nearby = Vec::from_iter(nearby.into_iter().map(|at| places[at as usize]));
    // A popular target is searched from several times, so that it still uses all threads.
    let shares = Vec::from_iter(counts.iter().flat_map(|(&target, count)| {
        let parts = count.div_ceil(THREAD_SHARE);
        (0..parts).map(move |part| (target, part, parts))
    }));
    let starts = Vec::from_iter(shares.iter().map(|&(target, ..)| (target, Way::Backward)));
    let paths_each = counts.values().sum::<usize>().div_ceil(places.len()).max(1);
    let search = scope.size().search();
    places.iter().for_each(|&at| forward[at] = D::default());
    let forward = Mutex::new(forward);
    let outcome = prober.probe(&starts, |at, farthest, backward| {
        let (target, part, parts) = shares[at];
        let pruned = PrunedSearch {
            arcs: scope.arcs(Way::Forward),
            target,
            remaining: backward.distances(),
            tolerance: rounding.above(farthest).minus(farthest),
            visit_cost: search / scope.vertex_count() as u64,
            lane_budget: search / paths_each as u64,
        };
        let is_its = |&at: &usize| {
            may_be_farthest(pruned.remaining[sources[at] as usize], reaches[at], rounding)
        };
        let own = Vec::from_iter(nearby.iter().copied().filter(is_its));
        for batch in own.chunks(BATCH).skip(part).step_by(parts) {
            let starts = Vec::from_iter(batch.iter().map(|&at| sources[at]));
            let lengths = pruned.lengths_from(&starts, control)?;
            let lengths = lengths.unwrap_or_else(|| vec![D::INFINITE; batch.len()]);
            let mut forward = lock(&forward);
            batch.iter().zip(lengths).for_each(|(&at, it)| forward[at] = forward[at].greater(it));
        }
        Ok(())
    });
    outcome.map(drop)
}

struct PrunedSearch<'a, D: Metric> {
    arcs: &'a Arcs<D::Length>,
    target: Vertex,
    /// Each vertex's distance to the target.
    remaining: &'a [D],
    /// An arc that lengthens the way by more than this is on no shortest path, however it rounds.
    tolerance: D,
    /// What a visit to a vertex costs, beside one unit for each lane.
    visit_cost: u64,
    /// What each source's path may cost. Vertices come up again where rounding hides their order.
    lane_budget: u64,
}

/// The distances from a batch of sources to one vertex, and whether it waits to pass them on.
struct Arrivals<D> {
    distances: Vec<D>,
    is_queued: bool,
}

impl<D: Metric> PrunedSearch<'_, D> {
    /// Vertices are taken from the farthest from the target down, so that lanes meet before they go on.
    /// `None` if that takes more than the budget, or too much memory.
    fn lengths_from(&self, sources: &[Vertex], control: &Control) -> Result<Option<Vec<D>>, Stop> {
        let entry = |v: Vertex| (self.remaining[v as usize].code() as u64, v);
        let mut heap = BinaryHeap::from_iter(sources.iter().map(|&v| entry(v)));
        // A map, so that a small component of a large network does not pay for all of it.
        let mut rows: HashMap<Vertex, Arrivals<D>> = HashMap::new();
        for (lane, &source) in sources.iter().enumerate() {
            let mut distances = vec![D::INFINITE; sources.len()];
            distances[lane] = D::default();
            rows.insert(source, Arrivals { distances, is_queued: true });
        }
        let (mut passed, mut spare, mut memory) =
            (VecDeque::new(), Vec::new(), control.reserve(0)?);
        // No path of use leads back up above this.
        let mut highest = D::INFINITE;
        let lanes = sources.len() as u64;
        let most_visits = lanes * self.lane_budget / (self.visit_cost + lanes);
        for visits in 1.. {
            let Some((_, v)) = heap.pop() else { break };
            if visits > most_visits {
                return Ok(None);
            } else if visits % (CHECK_INTERVAL / BATCH) as u64 == 0 {
                control.check()?;
                if memory
                    .resize((rows.len() + spare.len()) * size_of::<D>() * sources.len())
                    .is_err()
                {
                    return Ok(None);
                }
            }
            let allowed = self.remaining[v as usize].plus(self.tolerance);
            highest = highest.lesser(allowed);
            while let Some(&old) =
                passed.front().filter(|&&old| self.remaining[old as usize] > highest)
            {
                spare.extend(rows.remove(&old).map(|row| row.distances));
                passed.pop_front();
            }
            let Some(Arrivals { distances, .. }) = rows.remove(&v) else { continue };
            for (w, length) in self.arcs.leaving(v).filter(|_| v != self.target) {
                let (length, onward) = (D::of(length), self.remaining[w as usize]);
                if length.plus(onward) > allowed || onward > highest {
                    continue;
                }
                let through = distances.iter().map(|here| here.plus(length));
                let mut is_nearer = !rows.contains_key(&w);
                let row = rows
                    .entry(w)
                    .or_insert_with(|| Arrivals { distances: Vec::new(), is_queued: false });
                if is_nearer {
                    row.distances = spare.pop().unwrap_or_default();
                    row.distances.clear();
                    row.distances.extend(through);
                } else {
                    for (known, through) in row.distances.iter_mut().zip(through) {
                        is_nearer |= through < *known;
                        *known = known.lesser(through);
                    }
                }
                if is_nearer && !std::mem::replace(&mut row.is_queued, true) {
                    heap.push(entry(w));
                }
            }
            rows.insert(v, Arrivals { distances, is_queued: false });
            passed.push_back(v);
        }
        Ok(rows.remove(&self.target).map(|row| row.distances))
    }
}
