//! The last digits of eccentricities that round.
//!
//! Bounds find a source's farthest target by searches from the targets, which add lengths in the
//! wrong order. A search from the source, kept to the arcs that lie on a nearly shortest path to
//! that target, adds them in the right one, in time close to the length of the path. Sources that
//! lie together share most of that path, and so go along it together, each in a lane of one row.

use std::collections::{BinaryHeap, VecDeque};

use diam_graph::Arcs;
use hashbrown::HashMap;

use super::metric::Metric;
use super::prober::Prober;
use super::search::ArcSearch;
use crate::measure::{BATCH, Way, compact_batches};
use crate::order::sort_by_number;
use crate::{Control, Stop, Vertex};

/// Sources for each search from their target, so that one popular target still uses all threads.
const GROUP: usize = 1 << 15;

/// Vertices come up again where rounding hides their order. Beyond this many times each, on average,
/// plain searches are the safer way.
const MOST_VISITS: usize = 8;

/// Vertices between two looks at the clock.
const CHECK_INTERVAL: usize = 1 << 12;

/// For each source: the farthest target so far, and the distance to the next farthest.
pub(super) struct FarthestTwo<D> {
    farthest: Vec<Vertex>,
    second: Vec<D>,
}

impl<D: Metric> FarthestTwo<D> {
    pub fn new(sources: usize) -> Self {
        Self { farthest: vec![Vertex::MAX; sources], second: vec![D::default(); sources] }
    }

    /// `column` holds the distances to `target`, and `farthest` the largest before it.
    pub fn note(&mut self, target: Vertex, column: &[D], farthest: &[D]) {
        for ((first, second), (&distance, &most)) in
            self.farthest.iter_mut().zip(&mut self.second).zip(column.iter().zip(farthest))
        {
            if distance < D::INFINITE && target != *first {
                *second = second.greater(distance.lesser(most));
                *first = if distance > most { target } else { *first };
            }
        }
    }

    /// `bounds` are on each source's distances to the targets that were never noted.
    pub fn note_others(&mut self, bounds: impl Iterator<Item = D>) {
        self.second
            .iter_mut()
            .zip(bounds)
            .for_each(|(second, bound)| *second = second.greater(bound));
    }

    /// Corrects `reaches`, the distances to the farthest targets, or else searches from the source.
    pub fn add_up_forward(
        self,
        prober: &mut Prober<D>,
        sources: &[Vertex],
        reaches: &mut [D],
    ) -> Result<(), Stop> {
        // So that it is compiled for no other type.
        if !D::ROUNDS {
            return Ok(());
        }
        let (scope, rounding, control) =
            (prober.scope, prober.scope.rounding, prober.scope.job.control);
        let unknown =
            (0..sources.len()).filter(|&at| prober.known[sources[at] as usize] == D::INFINITE);
        let (untied, tied): (Vec<_>, Vec<_>) =
            unknown.partition(|&at| rounding.above(self.second[at]) < rounding.below(reaches[at]));
        prober.measure_unknown(tied.into_iter().map(|at| sources[at]).collect())?;
        let neighbours = |v| Way::BOTH.map(|way| scope.arcs(way).heads(v));
        let vertices = Vec::from_iter(untied.iter().map(|&at| sources[at]));
        let nearby =
            compact_batches(scope.vertex_count(), neighbours, &vertices, usize::MAX, control)?;
        let mut untied =
            Vec::from_iter(nearby.into_iter().map(|place| untied[place as usize] as u32));
        sort_by_number(&mut untied, &|at| self.farthest[at as usize].into());
        let untied = Vec::from_iter(untied.into_iter().map(|at| at as usize));
        let by_target = untied.chunk_by(|&a, &b| self.farthest[a] == self.farthest[b]);
        let groups: Vec<&[usize]> = by_target.flat_map(|group| group.chunks(GROUP)).collect();
        let starts: Vec<_> =
            groups.iter().map(|group| (self.farthest[group[0]], Way::Backward)).collect();
        let probes = prober.probe(&starts, |at, farthest, search| {
            let pruned = PrunedSearch {
                arcs: scope.arcs(Way::Forward),
                target: starts[at].0,
                remaining: search.distances(),
                tolerance: rounding.above(farthest).minus(farthest),
            };
            let batches = groups[at]
                .chunks(BATCH)
                .map(|batch| Vec::from_iter(batch.iter().map(|&it| sources[it])));
            batches
                .map(|batch| pruned.lengths_from(&batch, control))
                .collect::<Result<Vec<_>, Stop>>()
        })?;
        let batches = groups.into_iter().flat_map(|group| group.chunks(BATCH));
        let mut left = Vec::new();
        for (batch, lengths) in batches.zip(probes.into_iter().flat_map(|probe| probe.found)) {
            match lengths {
                Some(lengths) => {
                    batch.iter().zip(lengths).for_each(|(&at, length)| reaches[at] = length)
                }
                None => left.extend(batch.iter().map(|&at| sources[at])),
            }
        }
        prober.measure_unknown(left)
    }
}

struct PrunedSearch<'a, D: Metric> {
    arcs: &'a Arcs<D::Length>,
    target: Vertex,
    /// Each vertex's distance to the target.
    remaining: &'a [D],
    /// An arc that lengthens the way by more than this is on no shortest path, however it rounds.
    tolerance: D,
}

/// The distances from a batch of sources to one vertex, and whether it waits to pass them on.
struct Row<D> {
    distances: Vec<D>,
    is_queued: bool,
}

impl<D: Metric> PrunedSearch<'_, D> {
    /// Vertices are taken from the farthest from the target down, so that lanes meet before they go on.
    /// `None` if that takes too many visits, or too much memory.
    fn lengths_from(&self, sources: &[Vertex], control: &Control) -> Result<Option<Vec<D>>, Stop> {
        let entry = |v: Vertex| (self.remaining[v as usize].code() as u64, v);
        let mut heap = BinaryHeap::from_iter(sources.iter().map(|&v| entry(v)));
        // A map, so that a small component of a large network does not pay for all of it.
        let mut rows: HashMap<Vertex, Row<D>> = HashMap::new();
        for (lane, &source) in sources.iter().enumerate() {
            let mut distances = vec![D::INFINITE; sources.len()];
            distances[lane] = D::default();
            rows.insert(source, Row { distances, is_queued: true });
        }
        let (mut passed, mut spare, mut memory) =
            (VecDeque::new(), Vec::new(), control.reserve(0)?);
        // No path of use leads back up above this.
        let (mut ceiling, mut met) = (D::INFINITE, sources.len());
        for step in 1.. {
            let Some((_, v)) = heap.pop() else { break };
            if step > MOST_VISITS * met {
                return Ok(None);
            } else if step % CHECK_INTERVAL == 0 {
                control.check()?;
                if memory
                    .resize((rows.len() + spare.len()) * size_of::<D>() * sources.len())
                    .is_err()
                {
                    return Ok(None);
                }
            }
            let allowed = self.remaining[v as usize].plus(self.tolerance);
            ceiling = ceiling.lesser(allowed);
            while let Some(&old) =
                passed.front().filter(|&&old| self.remaining[old as usize] > ceiling)
            {
                spare.extend(rows.remove(&old).map(|row| row.distances));
                passed.pop_front();
            }
            let Some(Row { distances, .. }) = rows.remove(&v) else { continue };
            for (w, length) in self.arcs.leaving(v).filter(|_| v != self.target) {
                let (length, onward) = (D::of(length), self.remaining[w as usize]);
                if length.plus(onward) > allowed || onward > ceiling {
                    continue;
                }
                let through = distances.iter().map(|here| here.plus(length));
                let mut is_nearer = !rows.contains_key(&w);
                let row = rows
                    .entry(w)
                    .or_insert_with(|| Row { distances: Vec::new(), is_queued: false });
                if is_nearer {
                    met += 1;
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
            rows.insert(v, Row { distances, is_queued: false });
            passed.push_back(v);
        }
        Ok(rows.remove(&self.target).map(|row| row.distances))
    }
}
