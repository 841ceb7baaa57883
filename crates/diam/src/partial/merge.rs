//! From parts to an answer.

use std::collections::BTreeMap;

use diam_graph::Bins;

use super::error::PartError;
use super::part::{Part, Question, StoredSums, Task, fingerprint};
use crate::distance::Coded;
use crate::measure::{Request, Sums, Totals};
use crate::order::sort_by_number;
use crate::pairs::Pairs;
use crate::{
    Closeness, Distance, Distances, Eccentricities, Efficiency, Error, Job, Network, Options,
    Sealed, Vertex,
};

/// Above any sum of one vertex's distances, and low enough that all such sums add up.
const SUM_LIMIT: u128 = 1 << (u128::BITS - Vertex::BITS);

/// The answer of [`crate::distances`], from parts in any order, in time linear in the network.
///
/// It fails with [`Error::Part`] unless the parts are of this network and question, cover every
/// vertex once, and agree with `options` on all that changes their numbers. Their algorithms
/// and seeds may differ.
pub fn merge_distances<N: Network>(
    network: &N,
    parts: &[Part],
    options: &Options,
) -> Result<Distances<N::Distance>, Error> {
    merge(network, parts, Task::new(Question::Distances, options), options, Distances::new)
}

/// The answer of [`crate::closeness`], by the rules of [`merge_distances`].
pub fn merge_closeness<N: Network>(
    network: &N,
    parts: &[Part],
    options: &Options,
) -> Result<Closeness<N::Distance>, Error> {
    merge(
        network,
        parts,
        Task::new(Question::Closeness, options),
        options,
        |pairs, totals, options| Ok(Closeness::new(pairs, totals, options)),
    )
}

/// The answer of [`crate::efficiency`], by the rules of [`merge_distances`].
pub fn merge_efficiency<N: Network>(
    network: &N,
    parts: &[Part],
    options: &Options,
) -> Result<Efficiency, Error> {
    merge(
        network,
        parts,
        Task::new(Question::Efficiency, options),
        options,
        |pairs, totals, options| Ok(Efficiency::new(pairs, totals, options)),
    )
}

/// The answer of [`crate::eccentricities`], by the rules of [`merge_distances`].
pub fn merge_eccentricities<N: Network>(
    network: &N,
    parts: &[Part],
    options: &Options,
) -> Result<Eccentricities<N::Distance>, Error> {
    merge(
        network,
        parts,
        Task::new(Question::Eccentricities, options),
        options,
        |pairs, totals, _| Ok(Eccentricities::new(pairs, totals.eccentricities)),
    )
}

type Answer<D, A> = fn(&Pairs<D>, Totals<D>, &Options) -> Result<A, Error>;

fn merge<D: Distance, A>(
    network: &dyn Sealed<D>,
    parts: &[Part],
    task: Task,
    options: &Options,
    answer: Answer<D, A>,
) -> Result<A, Error> {
    let version = network.digest_version();
    let (current, vertex_count) = fingerprint(network, version);
    let mut hashes = BTreeMap::from([(version, current)]);
    for part in parts {
        let hash =
            hashes.entry(part.version).or_insert_with(|| fingerprint(network, part.version).0);
        part.belongs(*hash, task)?;
    }
    let parts = in_order(parts, vertex_count)?;
    let job = Job::new(options);
    let scope = network.scope(&job)?;
    let pairs = task.pairs(&*scope, options)?;
    let (sources, mut totals) = (pairs.sources(), Totals::default());
    let (counts, size) = (Vec::from_iter(pairs.counts()), scope.summary().vertices);
    for part in &parts {
        if !part.fits(&sources, &counts, size, task.request(&pairs, options)) {
            return Err(PartError::Damaged.into());
        }
        part.append_to(&mut totals);
    }
    let searches = parts.iter().map(|part| part.searches).fold(0, u64::saturating_add);
    job.resume(parts.iter().fold(0, |engines, part| engines | part.engines), searches);
    answer(&pairs, totals, options)
}

/// The parts that are not empty, if they cover `0..vertex_count` once.
fn in_order(parts: &[Part], vertex_count: usize) -> Result<Vec<&Part>, PartError> {
    let mut places =
        Vec::from_iter((0..).zip(parts).filter(|(_, it)| !it.sources.is_empty()).map(|(at, _)| at));
    sort_by_number(&mut places, &|at| parts[at as usize].sources.start as u64);
    let parts = Vec::from_iter(places.into_iter().map(|at| &parts[at as usize]));
    let mut covered = 0;
    for Part { sources, .. } in &parts {
        if sources.end > vertex_count {
            return Err(PartError::OutOfRange { sources: sources.clone(), vertex_count });
        } else if sources.start > covered {
            return Err(PartError::Gap(covered..sources.start));
        } else if sources.start < covered {
            return Err(PartError::Overlap(sources.start..covered.min(sources.end)));
        }
        covered = sources.end;
    }
    if covered < vertex_count { Err(PartError::Gap(covered..vertex_count)) } else { Ok(parts) }
}

impl Part {
    fn belongs(&self, network: u128, task: Task) -> Result<(), PartError> {
        if self.network != network {
            Err(PartError::OtherNetwork)
        } else if self.task.question != task.question {
            Err(PartError::OtherQuestion)
        } else if self.task.largest_component != task.largest_component {
            Err(PartError::OtherOptions("largest_component"))
        } else if self.task.per_vertex != task.per_vertex {
            Err(PartError::OtherOptions("per_vertex"))
        } else if self.task.selection != task.selection {
            Err(PartError::OtherOptions("sources`, `targets`, `inward`, `cutoff` or `bin"))
        } else {
            Ok(())
        }
    }

    /// Whether it has a row for each of its sources, and counts so small that no sum overflows.
    /// `counts` are the pairs of each source, and `size` the vertices in scope.
    fn fits<D: Distance>(
        &self,
        sources: &[Vertex],
        counts: &[usize],
        size: usize,
        request: Request<D>,
    ) -> bool {
        let before = |end: usize| sources.partition_point(|&v| (v as usize) < end);
        let counts = &counts[before(self.sources.start)..before(self.sources.end)];
        let pairs: u128 = self.pairs.iter().map(|&count| u128::from(count)).sum();
        let is_small = |(sums, &most): (&StoredSums, _)| {
            sums.reached as usize <= most && sums.distances < SUM_LIMIT
        };
        self.eccentricities.len() == counts.len()
            && self.sums.len() == usize::from(request.has_sums()) * counts.len()
            && self.sums.iter().zip(counts).all(is_small)
            && self.pairs.len() <= if D::IN_HOPS { size.max(1) } else { Bins::OVERFLOW + 1 }
            && pairs <= counts.iter().map(|&count| count as u128).sum()
    }

    fn append_to<D: Distance>(&self, totals: &mut Totals<D>) {
        totals.eccentricities.extend(self.eccentricities.iter().map(|&e| D::from_code(e.into())));
        totals.sums.extend(self.sums.iter().map(|sums| Sums {
            reached: sums.reached,
            distances: D::Sum::from_code(sums.distances),
            reciprocals: f64::from_bits(sums.reciprocals),
        }));
        totals.add_pairs(&self.pairs);
    }
}
