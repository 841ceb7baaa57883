//! Computing one part.

use std::ops::Range;

use super::error::PartError;
use super::part::{Assignment, Part, Question, StoredCount, StoredTotals, fingerprint};
use crate::distance::Coded;
use crate::planner::{Means, support};
use crate::query::{Count, Query, Totals, Within};
use crate::questions::betweenness::Paths;
use crate::{Distance, Error, Job, Network, Options, Sealed};

/// The share of [`crate::distances`] that starts at the vertices `sources`.
///
/// It takes one search from each at most, 512 at a time where distances are hops; so
/// ranges should hold some thousands of vertices. The algorithm must be `auto`, `bfs`,
/// `bit-parallel` or `separators`. With [`Options::with_largest_component`], vertices outside that component are passed
/// over. A stop carries no bounds.
pub fn distances<N: Network>(
    network: &N,
    sources: Range<usize>,
    options: &Options,
) -> Result<Part, Error> {
    compute(network, sources, Assignment::new(Question::Distances, options), options)
}

/// The share of [`crate::closeness`] for the vertices `sources`, as for [`distances`].
pub fn closeness<N: Network>(
    network: &N,
    sources: Range<usize>,
    options: &Options,
) -> Result<Part, Error> {
    compute(network, sources, Assignment::new(Question::Closeness, options), options)
}

/// The share of [`crate::efficiency`] that starts at the vertices `sources`, as for [`distances`].
pub fn efficiency<N: Network>(
    network: &N,
    sources: Range<usize>,
    options: &Options,
) -> Result<Part, Error> {
    compute(network, sources, Assignment::new(Question::Efficiency, options), options)
}

/// The share of [`crate::access`] for the vertices `sources`, as for [`distances`].
pub fn access<N: Network>(
    network: &N,
    sources: Range<usize>,
    options: &Options,
) -> Result<Part, Error> {
    compute(network, sources, Assignment::new(Question::Access, options), options)
}

/// The share of [`crate::betweenness`] that comes from the vertices `sources`, as for [`distances`].
///
/// It has a number for every vertex, and for every arc if edges are wanted.
pub fn betweenness<N: Network>(
    network: &N,
    sources: Range<usize>,
    options: &Options,
) -> Result<Part, Error> {
    compute(network, sources, Assignment::new(Question::Betweenness, options), options)
}

/// The share of [`crate::eccentricities`] for the vertices `sources`, as for [`distances`].
///
/// Parts cannot use bounds, so try one machine first: it often needs far fewer searches.
pub fn eccentricities<N: Network>(
    network: &N,
    sources: Range<usize>,
    options: &Options,
) -> Result<Part, Error> {
    compute(network, sources, Assignment::new(Question::Eccentricities, options), options)
}

fn compute<D: Distance>(
    network: &dyn Sealed<D>,
    sources: Range<usize>,
    assignment: Assignment,
    options: &Options,
) -> Result<Part, Error> {
    let version = network.digest_version().max(assignment.version(options));
    let (fingerprint, vertex_count) = fingerprint(network, version);
    if sources.start > sources.end || sources.end > vertex_count {
        return Err(PartError::OutOfRange { sources, vertex_count }.into());
    }
    let job = Job::new(options);
    let scope = network.scope(&job)?;
    let pairs = assignment.pairs(&*scope, options)?;
    support::admit_in_parts(job.algorithm)?;
    let before = |end: usize| pairs.sources().partition_point(|&v| (v as usize) < end);
    let own = &pairs.sources()[before(sources.start)..before(sources.end)];
    let blocks = if assignment.question == Question::Betweenness {
        let block =
            |flows: Vec<f64>| StoredTotals { sums: bits(&flows), ..StoredTotals::default() };
        Paths::new(network, &pairs, options)?.flows_from(own)?.into_iter().map(block).collect()
    } else {
        let query = Query { sources: own, ..assignment.query(&pairs, options) };
        pairs.admit(&query)?;
        let found = scope.attempt(query, Means::of(&job)).map_err(|it| it.reason)?;
        blocks(found.answered(), &query)
    };
    let summary = scope.summary();
    Ok(Part {
        version,
        network: fingerprint,
        assignment,
        sources,
        engines: summary.engines.iter().map(|&engine| 1 << engine as u32).sum(),
        searches: summary.searches,
        blocks,
    })
}

fn bits(numbers: &[f64]) -> Vec<u64> {
    numbers.iter().map(|it| it.to_bits()).collect()
}

fn blocks<D: Distance>(
    Totals { eccentricities, within }: Totals<D>,
    query: &Query<D>,
) -> Vec<StoredTotals> {
    if !query.needs_every_pair() {
        let eccentricities = eccentricities.iter().map(|it| it.code() as u64).collect();
        return vec![StoredTotals { eccentricities, ..StoredTotals::default() }];
    }
    let block = |Within { longest, counts, sums, pairs, weighted_pairs, .. }: Within<D>| {
        let mut eccentricities = vec![0; query.sources.len()];
        eccentricities.iter_mut().take(1).for_each(|first| *first = longest.code() as u64);
        let (harmonic, sums) =
            if query.is_harmonic() { (bits(&sums), vec![]) } else { (vec![], bits(&sums)) };
        let stored = |(row, count): (usize, &Count<D>)| StoredCount {
            reached: count.reached,
            distances: count.distances.code(),
            reciprocals: harmonic.get(row).copied().unwrap_or(0),
        };
        let counts = counts.iter().enumerate().map(stored).collect();
        StoredTotals {
            eccentricities,
            pairs,
            counts,
            sums,
            weighted_pairs: weighted_pairs.iter().map(|it| bits(it)).collect(),
        }
    };
    within.into_iter().map(block).collect()
}
