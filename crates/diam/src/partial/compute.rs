//! Computing one part.

use std::ops::Range;

use super::error::PartError;
use super::part::{Part, Question, StoredSums, Task, fingerprint};
use crate::distance::Coded;
use crate::{Algorithm, Distance, Error, Job, Network, Options, Sealed, plan};

/// The share of [`crate::distances`] that starts at the vertices `sources`.
///
/// It takes one search from each at most, 512 at a time where distances are hops and edges are listed; so
/// ranges should hold some thousands of vertices. The algorithm must be `auto`, `bfs`,
/// `bit-parallel` or `separators`. With [`Options::with_largest_component`], vertices outside that component are passed
/// over. A stop carries no bounds.
pub fn distances<N: Network>(
    network: &N,
    sources: Range<usize>,
    options: &Options,
) -> Result<Part, Error> {
    compute(network, sources, Task::new(Question::Distances, options), options)
}

/// The share of [`crate::closeness`] for the vertices `sources`, as for [`distances`].
pub fn closeness<N: Network>(
    network: &N,
    sources: Range<usize>,
    options: &Options,
) -> Result<Part, Error> {
    compute(network, sources, Task::new(Question::Closeness, options), options)
}

/// The share of [`crate::efficiency`] that starts at the vertices `sources`, as for [`distances`].
pub fn efficiency<N: Network>(
    network: &N,
    sources: Range<usize>,
    options: &Options,
) -> Result<Part, Error> {
    compute(network, sources, Task::new(Question::Efficiency, options), options)
}

/// The share of [`crate::eccentricities`] for the vertices `sources`, as for [`distances`].
///
/// Parts cannot use bounds, so try one machine first: it often needs far fewer searches.
pub fn eccentricities<N: Network>(
    network: &N,
    sources: Range<usize>,
    options: &Options,
) -> Result<Part, Error> {
    compute(network, sources, Task::new(Question::Eccentricities, options), options)
}

fn compute<D: Distance>(
    network: &dyn Sealed<D>,
    sources: Range<usize>,
    task: Task,
    options: &Options,
) -> Result<Part, Error> {
    let version = network.digest_version().max(task.version());
    let (fingerprint, vertex_count) = fingerprint(network, version);
    if sources.start > sources.end || sources.end > vertex_count {
        return Err(PartError::OutOfRange { sources, vertex_count }.into());
    }
    let job = Job::new(options);
    let scope = network.scope(&job)?;
    let algorithm = job.algorithm;
    if !algorithm.searches() && algorithm != Algorithm::Separators {
        let reason = "it works on all vertices at once, not on a range of them; use `auto`";
        return Err(Error::Unsupported { algorithm, reason });
    }
    let pairs = task.pairs(&*scope, options)?;
    let (mut in_range, request) = (pairs.sources(), task.request(&pairs, options));
    in_range.retain(|&v| sources.contains(&(v as usize)));
    plan::admit(&pairs, request)?;
    let totals = scope.measure(&in_range, request).map_err(|unfinished| unfinished.reason)?;
    let sums = totals.sums.iter().map(|sums| StoredSums {
        reached: sums.reached,
        distances: sums.distances.code(),
        reciprocals: sums.reciprocals.to_bits(),
    });
    let summary = scope.summary();
    Ok(Part {
        version,
        network: fingerprint,
        task,
        sources,
        engines: summary.engines.iter().map(|&engine| 1 << engine as u32).sum(),
        searches: summary.searches,
        eccentricities: totals.eccentricities.iter().map(|e| e.code() as u64).collect(),
        sums: sums.collect(),
        pairs: if request.pairs { totals.pairs } else { Vec::new() },
    })
}
