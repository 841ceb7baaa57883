//! The last digits of eccentricities that round.
//!
//! Bounds find a source's farthest target by searches from the targets, which add lengths in the
//! wrong order. A search from the source, kept to the arcs that lie on a nearly shortest path to
//! that target, adds them in the right one, in time close to the length of the path.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use diam_graph::Arcs;
use hashbrown::HashMap;

use super::metric::Metric;
use super::prober::Prober;
use super::search::ArcSearch;
use crate::measure::Way;
use crate::order::sort_by_number;
use crate::{Stop, Vertex};

/// Sources for each search from their target, so that one popular target still uses all threads.
const GROUP: usize = 1 << 12;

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
        let (scope, rounding) = (prober.scope, prober.scope.rounding);
        let unknown =
            (0..sources.len()).filter(|&at| prober.known[sources[at] as usize] == D::INFINITE);
        let (untied, tied): (Vec<_>, Vec<_>) =
            unknown.partition(|&at| rounding.above(self.second[at]) < rounding.below(reaches[at]));
        prober.measure_unknown(tied.into_iter().map(|at| sources[at]).collect())?;
        let mut untied = Vec::from_iter(untied.into_iter().map(|at| at as u32));
        sort_by_number(&mut untied, &|at| self.farthest[at as usize].into());
        let untied = Vec::from_iter(untied.into_iter().map(|at| at as usize));
        let by_target = untied.chunk_by(|&a, &b| self.farthest[a] == self.farthest[b]);
        let groups: Vec<&[usize]> = by_target.flat_map(|group| group.chunks(GROUP)).collect();
        let starts: Vec<_> =
            groups.iter().map(|group| (self.farthest[group[0]], Way::Backward)).collect();
        let probes = prober.probe(&starts, |at, farthest, search| {
            let mut pruned = PrunedSearch {
                arcs: scope.arcs(Way::Forward),
                target: starts[at].0,
                remaining: search.distances(),
                tolerance: rounding.above(farthest).minus(farthest),
                distances: HashMap::new(),
                heap: BinaryHeap::new(),
            };
            let lengths = groups[at].iter().map(|&source| {
                scope.job.control.check().map(|()| pruned.length_from(sources[source]))
            });
            lengths.collect::<Result<Vec<D>, Stop>>()
        })?;
        for (group, probe) in groups.into_iter().zip(probes) {
            group.iter().zip(probe.found).for_each(|(&at, length)| reaches[at] = length);
        }
        Ok(())
    }
}

struct PrunedSearch<'a, D: Metric> {
    arcs: &'a Arcs<D::Length>,
    target: Vertex,
    /// Each vertex's distance to the target.
    remaining: &'a [D],
    /// An arc that lengthens the way by more than this is on no shortest path, however it rounds.
    tolerance: D,
    /// A map, so that a small component of a large network does not pay for all of it.
    distances: HashMap<Vertex, D>,
    heap: BinaryHeap<Reverse<(u64, Vertex)>>,
}

impl<D: Metric> PrunedSearch<'_, D> {
    fn length_from(&mut self, source: Vertex) -> D {
        self.distances.clear();
        self.heap.clear();
        self.offer(source, D::default());
        while let Some(Reverse((code, v))) = self.heap.pop().filter(|next| next.0.1 != self.target)
        {
            let here = self.distances[&v];
            if here.code() as u64 != code {
                continue;
            }
            let allowed = self.remaining[v as usize].plus(self.tolerance);
            for (w, length) in self.arcs.leaving(v) {
                if D::of(length).plus(self.remaining[w as usize]) <= allowed {
                    self.offer(w, here.plus(D::of(length)));
                }
            }
        }
        self.distances[&self.target]
    }

    #[inline]
    fn offer(&mut self, v: Vertex, distance: D) {
        let known = self.distances.entry(v).or_insert(D::INFINITE);
        if distance < *known {
            *known = distance;
            self.heap.push(Reverse((distance.code() as u64, v)));
        }
    }
}
