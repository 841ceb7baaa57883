//! From parts to an answer.

use std::collections::BTreeMap;

use diam_graph::Bins;

use super::error::PartError;
use super::part::{Assignment, Part, Question, StoredCount, StoredTotals, fingerprint};
use crate::distance::Coded;
use crate::order::sort_by_number;
use crate::pairs::Pairs;
use crate::query::{Count, Query, Totals, Within, add_into};
use crate::questions::betweenness::Paths;
use crate::questions::view::{Each, ReadAnswer, read_each};
use crate::{
    Access, Betweenness, Closeness, Distance, Distances, Eccentricities, Efficiency, Error, Job,
    Network, Options, Sealed, Vertex,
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
    options.admit_one_answer()?;
    each_distances(network, parts, options).map(Each::only)
}

/// The answer of [`crate::closeness`], by the rules of [`merge_distances`].
pub fn merge_closeness<N: Network>(
    network: &N,
    parts: &[Part],
    options: &Options,
) -> Result<Closeness<N::Distance>, Error> {
    options.admit_one_answer()?;
    each_closeness(network, parts, options).map(Each::only)
}

/// The answer of [`crate::efficiency`], by the rules of [`merge_distances`].
pub fn merge_efficiency<N: Network>(
    network: &N,
    parts: &[Part],
    options: &Options,
) -> Result<Efficiency, Error> {
    options.admit_one_answer()?;
    each_efficiency(network, parts, options).map(Each::only)
}

/// The answer of [`crate::access`], by the rules of [`merge_distances`].
pub fn merge_access<N: Network>(
    network: &N,
    parts: &[Part],
    options: &Options,
) -> Result<Access, Error> {
    options.admit_one_answer()?;
    each_access(network, parts, options).map(Each::only)
}

/// The answer of [`crate::betweenness`], by the rules of [`merge_distances`].
pub fn merge_betweenness<N: Network>(
    network: &N,
    parts: &[Part],
    options: &Options,
) -> Result<Betweenness, Error> {
    options.admit_one_answer()?;
    each_betweenness(network, parts, options).map(Each::only)
}

/// The answers of [`crate::each::betweenness`], by the rules of [`crate::partial::merge_distances`].
pub fn each_betweenness<N: Network>(
    network: &N,
    parts: &[Part],
    options: &Options,
) -> Result<Each<Betweenness>, Error> {
    let assignment = Assignment::new(Question::Betweenness, options);
    with_parts(network, parts, assignment, options, &|pairs, parts| {
        let paths = Paths::new(network, pairs, options)?;
        let mut all = paths.flows_from(&[])?;
        for Part { blocks, .. } in parts {
            let fits = |(all, block): (&Vec<f64>, &StoredTotals)| all.len() == block.sums.len();
            if blocks.len() != all.len() || !all.iter().zip(blocks).all(fits) {
                return Err(PartError::Damaged.into());
            }
            all.iter_mut().zip(blocks).for_each(|(all, it)| add_into(all, &floats(&it.sums)));
        }
        paths.answers(all)
    })
}

/// The answers of [`crate::each::distances`], by the rules of [`crate::partial::merge_distances`].
pub fn each_distances<N: Network>(
    network: &N,
    parts: &[Part],
    options: &Options,
) -> Result<Each<Distances<N::Distance>>, Error> {
    merge_sums(network, parts, Question::Distances, options, Distances::new)
}

/// The answers of [`crate::each::closeness`], by the rules of [`crate::partial::merge_distances`].
pub fn each_closeness<N: Network>(
    network: &N,
    parts: &[Part],
    options: &Options,
) -> Result<Each<Closeness<N::Distance>>, Error> {
    merge_sums(network, parts, Question::Closeness, options, Closeness::new)
}

/// The answers of [`crate::each::efficiency`], by the rules of [`crate::partial::merge_distances`].
pub fn each_efficiency<N: Network>(
    network: &N,
    parts: &[Part],
    options: &Options,
) -> Result<Each<Efficiency>, Error> {
    merge_sums(network, parts, Question::Efficiency, options, Efficiency::new)
}

/// The answers of [`crate::each::access`], by the rules of [`crate::partial::merge_distances`].
pub fn each_access<N: Network>(
    network: &N,
    parts: &[Part],
    options: &Options,
) -> Result<Each<Access>, Error> {
    merge_sums(network, parts, Question::Access, options, Access::new)
}

/// The answer of [`crate::eccentricities`], by the rules of [`merge_distances`].
pub fn merge_eccentricities<N: Network>(
    network: &N,
    parts: &[Part],
    options: &Options,
) -> Result<Eccentricities<N::Distance>, Error> {
    merge(network, parts, Question::Eccentricities, options, &|pairs, _, totals| {
        Ok(Eccentricities::new(pairs, totals.eccentricities))
    })
}

fn merge_sums<D: Distance, A>(
    network: &dyn Sealed<D>,
    parts: &[Part],
    question: Question,
    options: &Options,
    read: ReadAnswer<D, A>,
) -> Result<Each<A>, Error> {
    merge(network, parts, question, options, &|pairs, query, totals| {
        read_each(pairs, query, &totals, options, read)
    })
}

type Answer<'a, D, A> = &'a dyn Fn(&Pairs<D>, &Query<D>, Totals<D>) -> Result<A, Error>;

fn merge<D: Distance, A>(
    network: &dyn Sealed<D>,
    parts: &[Part],
    question: Question,
    options: &Options,
    answer: Answer<D, A>,
) -> Result<A, Error> {
    let assignment = Assignment::new(question, options);
    with_parts(network, parts, assignment, options, &|pairs, parts| {
        let query = assignment.query(pairs, options);
        answer(pairs, &query, totals(pairs, &query, parts)?)
    })
}

type Merging<'a, D, A> = &'a dyn Fn(&Pairs<D>, &[&Part]) -> Result<A, Error>;

/// Hands `merge` the parts in order, if they make up one answer.
fn with_parts<D: Distance, A>(
    network: &dyn Sealed<D>,
    parts: &[Part],
    assignment: Assignment,
    options: &Options,
    merge: Merging<D, A>,
) -> Result<A, Error> {
    let version = network.digest_version();
    let (current, vertex_count) = fingerprint(network, version);
    let mut hashes = BTreeMap::from([(version, current)]);
    for part in parts {
        let hash =
            hashes.entry(part.version).or_insert_with(|| fingerprint(network, part.version).0);
        part.belongs(*hash, assignment)?;
    }
    let parts = in_order(parts, vertex_count)?;
    let job = Job::new(options);
    let scope = network.scope(&job)?;
    let searches = parts.iter().map(|part| part.searches).fold(0, u64::saturating_add);
    job.resume(parts.iter().fold(0, |engines, part| engines | part.engines), searches);
    merge(&assignment.pairs(&*scope, options)?, &parts)
}

fn totals<D: Distance>(
    pairs: &Pairs<D>,
    query: &Query<D>,
    parts: &[&Part],
) -> Result<Totals<D>, Error> {
    let (counts, size) = (Vec::from_iter(pairs.counts()), pairs.scope.summary().vertices);
    let mut totals = Totals::new(0, query);
    for part in parts {
        let before = |end: usize| query.sources.partition_point(|&v| (v as usize) < end);
        let counts = &counts[before(part.sources.start)..before(part.sources.end)];
        let fits = |block: &StoredTotals| block.fits(counts, size, query);
        if part.blocks.len() != query.cutoffs.len() || !part.blocks.iter().all(fits) {
            return Err(PartError::Damaged.into());
        }
        totals.eccentricities.extend(part.blocks[0].eccentricities::<D>());
        totals
            .within
            .iter_mut()
            .zip(&part.blocks)
            .for_each(|(all, block)| block.append_to(all, query));
    }
    Ok(totals)
}

fn floats(codes: &[u64]) -> Vec<f64> {
    codes.iter().map(|&code| f64::from_bits(code)).collect()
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
    fn belongs(&self, network: u128, assignment: Assignment) -> Result<(), PartError> {
        if self.network != network {
            Err(PartError::OtherNetwork)
        } else if self.assignment.question != assignment.question {
            Err(PartError::OtherQuestion)
        } else if self.assignment.largest_component != assignment.largest_component {
            Err(PartError::OtherOptions("largest_component"))
        } else if self.assignment.per_vertex != assignment.per_vertex {
            Err(PartError::OtherOptions("per_vertex"))
        } else if self.assignment.selection != assignment.selection {
            Err(PartError::OtherOptions(
                "sources`, `targets`, `inward`, `cutoff`, `bin`, `vertex_weights`, `edges` or `decay",
            ))
        } else {
            Ok(())
        }
    }
}

impl StoredTotals {
    /// Whether it has a row for each source, and counts so small that no sum overflows. `counts` are
    /// the pairs of each source, and `size` the vertices in scope.
    fn fits<D: Distance>(&self, counts: &[usize], size: usize, query: &Query<D>) -> bool {
        let pairs: u128 = self.pairs.iter().map(|&count| u128::from(count)).sum();
        let is_small = |(count, &most): (&StoredCount, _)| {
            count.reached as usize <= most && count.distances < SUM_LIMIT
        };
        let rows = usize::from(query.sums_by_source()) * counts.len();
        self.eccentricities.len() == counts.len()
            && self.counts.len() == rows
            && self.sums.len() == usize::from(!query.is_harmonic()) * rows * query.width()
            && self.counts.iter().zip(counts).all(is_small)
            && self.weighted_pairs.len() == usize::from(query.histogram) * query.weights.len()
            && self.pairs.len() <= if D::IN_HOPS { size.max(1) } else { Bins::OVERFLOW + 1 }
            && pairs <= counts.iter().map(|&count| count as u128).sum()
    }

    fn eccentricities<D: Distance>(&self) -> impl Iterator<Item = D> + '_ {
        self.eccentricities.iter().map(|&code| D::from_code(code.into()))
    }

    fn append_to<D: Distance>(&self, all: &mut Within<D>, query: &Query<D>) {
        all.longest = self.eccentricities().fold(all.longest, D::greater);
        for count in &self.counts {
            let distances = D::Sum::from_code(count.distances);
            all.counts.push(Count { reached: count.reached, distances });
            all.sums.extend(query.is_harmonic().then(|| f64::from_bits(count.reciprocals)));
        }
        all.sums.extend(floats(&self.sums));
        add_into(&mut all.pairs, &self.pairs);
        let weighted = all.weighted_pairs.iter_mut().zip(&self.weighted_pairs);
        weighted.for_each(|(all, more)| add_into(all, &floats(more)));
    }
}
