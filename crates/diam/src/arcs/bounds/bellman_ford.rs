//! Closing sources 32 at a time, where landmarks close few and paths have few arcs.
//!
//! Bellman-Ford runs on lengths coarsened upwards, with a vector lane for each source. Whenever it
//! stops, its distances are upper bounds, which is all that closing takes. The few sources that it
//! cannot close get exact searches.

use diam_graph::{AHEAD, prefetch};
use multiversion::multiversion;

use super::sieve::{Lanes, Scale};
use crate::arcs::metric::Metric;
use crate::arcs::prober::ArcProber;
use crate::arcs::scope::ArcScope;
use crate::cost::Size;
use crate::query::Way;
use crate::rounds::{LARGEST_ROUND, round_size};
use crate::sieves::LANDMARKS_PER_BLOCK;
use crate::{Algorithm, Control, Stop, Vertex, Workers};

/// It gives up after a round that closed less than one source in this many.
const LEAST_CLOSED_SHARE: usize = 4;

/// Passes end once one changes this share of what the busiest did. The last few corrections would
/// take as many passes as all before them.
const LAST_CHANGES_SHARE: usize = 64;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct AlignedLanes(Lanes);

/// The tails and coarse lengths of the arcs that enter each vertex.
struct Entering {
    ends: Vec<u32>,
    arcs: Vec<(Vertex, i16)>,
    /// Beyond this many passes over the arcs, a search for each lane is as cheap.
    most_passes: u64,
}

/// What [`close_sources`] costs in a small world, where it does best.
pub(super) fn price<D: Metric>(scope: &ArcScope<D>, sources: usize) -> u64 {
    let passes = u64::from(scope.vertex_count().ilog2());
    sources.div_ceil(LANDMARKS_PER_BLOCK) as u64 * passes * pass_cost(scope.size())
}

/// A vertex has one cache line, where it has two in a sweep.
fn pass_cost(size: Size) -> u64 {
    size.sweep_pass() / 2
}

/// The least memory in which [`close_sources`] runs.
pub(super) fn memory<D: Metric>(scope: &ArcScope<D>) -> usize {
    arc_memory(scope) + size_of::<AlignedLanes>() * scope.vertex_count()
}

fn arc_memory<D: Metric>(scope: &ArcScope<D>) -> usize {
    // Both ways, with an end for each vertex.
    size_of::<[(Vertex, i16); 2]>() * (scope.vertex_count() + scope.arcs(Way::Forward).arc_count())
}

/// Closes `sources`, whose distances to `targets` must not exceed the longest found or `floor`.
/// It takes them from both ends of the list. Returns those left, if it stops paying off.
pub(super) fn close_sources<D: Metric>(
    prober: &mut ArcProber<D>,
    mut sources: Vec<Vertex>,
    mut targets: Vec<Vertex>,
    floor: D,
    scale: Scale,
) -> Result<Vec<Vertex>, Stop> {
    let (scope, n, control) = (prober.scope, prober.scope.vertex_count(), prober.scope.job.control);
    let _memory = control.reserve(arc_memory(scope))?;
    let outward = Entering::new(scope, Way::Forward, scale);
    let inward = scope.is_directed().then(|| Entering::new(scope, Way::Backward, scale));
    let mut workers =
        Workers::new(control, LARGEST_ROUND, size_of::<AlignedLanes>() * n, Vec::new)?;
    let (total, mut is_closed) = (sources.len(), vec![false; n]);
    let mut batches_made = 0;
    while !sources.is_empty() && !prober.has_enough() {
        control.report("bounding", (total - sources.len()) as u64, total as u64);
        let limit = scale.down(floor.greater(prober.longest.length));
        let half = LANDMARKS_PER_BLOCK * round_size(batches_made) / 2;
        let middle = half.min(sources.len())
            ..sources.len().saturating_sub(half).max(half.min(sources.len()));
        let mut chosen = [&sources[..middle.start], &sources[middle.end..]].concat();
        let batches: Vec<&[Vertex]> = chosen.chunks(LANDMARKS_PER_BLOCK).collect();
        let closed = workers.map(batches.len(), |rows, at| {
            outward.spread(batches[at], rows, control)?;
            let mut room = [limit; LANDMARKS_PER_BLOCK];
            for &target in &targets {
                let left = rows[target as usize].0.map(|distance| limit.saturating_sub(distance));
                room = std::array::from_fn(|lane| room[lane].min(left[lane]));
            }
            inward.as_ref().map(|arcs| arcs.spread(batches[at], rows, control)).transpose()?;
            let fits = |&&v: &&Vertex| {
                rows[v as usize]
                    .0
                    .iter()
                    .zip(room)
                    .fold(false, |fits, (&to, room)| fits | (to <= room))
            };
            Ok(sources.iter().filter(fits).copied().collect::<Vec<_>>())
        })?;
        batches_made += batches.len();
        let tried = chosen.len();
        scope.job.record(Algorithm::Bounds, tried);
        closed.iter().flatten().for_each(|&v| is_closed[v as usize] = true);
        let is_open = |v: &Vertex| !is_closed[*v as usize];
        sources = sources[middle].iter().copied().filter(is_open).collect();
        chosen.retain(is_open);
        if !scope.is_directed() {
            targets.retain(is_open);
        }
        if LEAST_CLOSED_SHARE * (tried - chosen.len()) < tried {
            sources.append(&mut chosen);
            break;
        }
        prober.measure_unknown(chosen)?;
    }
    Ok(sources)
}

impl Entering {
    /// For distances that spread this `way`.
    fn new<D: Metric>(scope: &ArcScope<D>, way: Way, scale: Scale) -> Self {
        let (against, size) = (scope.arcs(way.opposite()), scope.size());
        let most_passes = LANDMARKS_PER_BLOCK as u64 * size.search() / pass_cost(size);
        let mut arcs = Vec::with_capacity(against.arc_count());
        let ends = against.vertices().map(|v| {
            arcs.extend(against.leaving(v).map(|(tail, length)| (tail, scale.up(D::of(length)))));
            arcs.len() as u32
        });
        Self { ends: ends.collect(), arcs, most_passes }
    }

    /// Fills `rows` with upper bounds on the distances from `starts`.
    fn spread(
        &self,
        starts: &[Vertex],
        rows: &mut Vec<AlignedLanes>,
        control: &Control,
    ) -> Result<(), Stop> {
        rows.clear();
        rows.resize(self.ends.len(), AlignedLanes([i16::MAX; LANDMARKS_PER_BLOCK]));
        starts.iter().enumerate().for_each(|(lane, &v)| rows[v as usize].0[lane] = 0);
        let mut most_changed = 0;
        for _ in 0..self.most_passes {
            control.check()?;
            let changed = pass(self, rows);
            most_changed = changed.max(most_changed);
            if LAST_CHANGES_SHARE * changed <= most_changed {
                break;
            }
        }
        Ok(())
    }
}

/// Relaxes every arc once, and returns how many vertices came nearer.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn pass(entering: &Entering, rows: &mut [AlignedLanes]) -> usize {
    let (mut start, mut changed) = (0, 0);
    for (v, &end) in entering.ends.iter().enumerate() {
        // A whole row, whose alignment keeps the copy within one cache line.
        let mut after = rows[v];
        for (&(tail, length), later) in
            entering.arcs[start..end as usize].iter().zip(start + AHEAD / 2..)
        {
            if let Some(&(later_tail, _)) = entering.arcs.get(later) {
                prefetch(rows, later_tail as usize);
            }
            for (known, there) in after.0.iter_mut().zip(&rows[tail as usize].0) {
                *known = (*known).min(there.saturating_add(length));
            }
        }
        changed += usize::from(rows[v].0 != after.0);
        rows[v] = after;
        start = end as usize;
    }
    changed
}
