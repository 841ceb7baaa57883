//! Computing one part.

use std::ops::Range;

use super::error::PartError;
use super::part::{Part, StoredSums, Task, fingerprint};
use crate::distance::Coded;
use crate::plan::{self, Sources};
use crate::{Distance, Error, Job, Network, Options, Sealed};

/// The share of [`crate::distances`] that starts at the vertices `sources`.
///
/// It takes one search from each at most, 512 at a time where distances are hops and edges are listed; so
/// ranges should hold some thousands of vertices. The algorithm must be `auto`, `bfs` or
/// `bit-parallel`. With [`Options::with_largest_component`], vertices outside that component are passed
/// over. A stop carries no bounds.
pub fn distances<N: Network>(
    network: &N,
    sources: Range<usize>,
    options: &Options,
) -> Result<Part, Error> {
    compute(network, sources, Task::new(true, options), options)
}

/// The share of [`crate::eccentricities`] for the vertices `sources`, as for [`distances`].
///
/// Parts cannot use bounds, so try one machine first: it often needs far fewer searches.
pub fn eccentricities<N: Network>(
    network: &N,
    sources: Range<usize>,
    options: &Options,
) -> Result<Part, Error> {
    compute(network, sources, Task::new(false, options), options)
}

fn compute<D: Distance>(
    network: &dyn Sealed<D>,
    sources: Range<usize>,
    task: Task,
    options: &Options,
) -> Result<Part, Error> {
    let version = network.digest_version();
    let (fingerprint, vertex_count) = fingerprint(network, version);
    if sources.start > sources.end || sources.end > vertex_count {
        return Err(PartError::OutOfRange { sources, vertex_count }.into());
    }
    let job = Job::new(options);
    let scope = network.scope(&job)?;
    let mut in_range = scope.vertices();
    in_range.retain(|&v| sources.contains(&(v as usize)));
    let request = task.request(options);
    let totals =
        plan::measure(&*scope, Sources::Some(&in_range), request).map_err(|error| match error {
            Error::Stopped(stopped) => stopped.reason.into(),
            other => other,
        })?;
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
