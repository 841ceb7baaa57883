//! How near each other a vertex's neighbours stay without it.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::neighbourhoods::Neighbourhoods;
use crate::options::Extra;
use crate::pairs::Pairs;
use crate::workers::map_until_failure;
use crate::{Distance, Error, Job, Network, Options, Sealed, Stop, Stopped, Summary, Vertex};

/// For each vertex, the [`crate::efficiency`] of the network among its neighbours alone, and the
/// mean of those (Latora and Marchiori).
///
/// In a directed network, the neighbours are those that an arc joins to the vertex either way. Paths
/// run among them only, with their lengths and directions, and the lengths of the vertex's own
/// edges play no part. A vertex with fewer than two neighbours has the value 0.
///
/// It takes sources and one cutoff, but no targets or weights. It costs an efficiency for each
/// neighbourhood that has an edge, and a named algorithm runs on each of those.
///
/// ```
/// let graph = diam::Graph::from_edges(4, &[[0, 1], [1, 2], [2, 0], [2, 3]])?;
/// let answer = diam::local_efficiency(&graph, &diam::Options::new())?;
/// assert_eq!(answer.values(), [1.0, 1.0, 1.0 / 3.0, 0.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn local_efficiency<N: Network>(
    network: &N,
    options: &Options,
) -> Result<LocalEfficiency, Error> {
    answer(network, options)
}

fn answer<D: Distance>(
    network: &dyn Sealed<D>,
    options: &Options,
) -> Result<LocalEfficiency, Error> {
    if options.targets.is_some() {
        let reason = "has no meaning for local efficiency, which is over each vertex's neighbours";
        return Err(Error::InvalidOption { option: "targets", reason });
    }
    if options.cutoffs.len() > 1 {
        let reason = "must be one distance, for local efficiency";
        return Err(Error::InvalidOption { option: "cutoff", reason });
    }
    let job = Job::new(options);
    let scope = network.scope(&job)?;
    let vertices =
        Pairs::new(&*scope, options, &[Extra::Subsets, Extra::Cutoff])?.sources().to_vec();
    let within = scope.vertices();
    let values = (network.neighbourhoods(&within, &options.control).map_err(Error::from))
        .and_then(|neighbourhoods| efficiencies(&*neighbourhoods, &vertices, options, &job));
    match values {
        Ok(values) => Ok(LocalEfficiency { vertices, values, summary: scope.summary() }),
        // The bounds of a stop inside a neighbourhood say nothing of the whole network.
        Err(Error::Stopped(stopped)) => {
            Err(Stopped::new(stopped.reason, None, Some(scope.summary())).into())
        }
        Err(error) => Err(error),
    }
}

fn efficiencies(
    neighbourhoods: &dyn Neighbourhoods,
    vertices: &[Vertex],
    options: &Options,
    job: &Job,
) -> Result<Vec<f64>, Error> {
    let control = &options.control;
    let _memory = control.reserve(vertices.len() * size_of::<[Option<f64>; 2]>())?;
    let inner = &Options {
        sources: None,
        largest_component: false,
        per_vertex: false,
        control: control.clone().with_progress(|_| {}),
        ..options.clone()
    };
    let finished = AtomicU64::new(0);
    let of = |v: Vertex| -> Result<f64, Error> {
        control.check()?;
        let found = neighbourhoods.efficiency_among(&neighbourhoods.neighbours(v), inner)?;
        control.report("neighbourhoods", finished.fetch_add(1, Relaxed) + 1, vertices.len() as u64);
        let Some((value, work)) = found else { return Ok(0.0) };
        let mut searches = work.searches() as usize;
        work.engines().iter().for_each(|&it| job.record(it, std::mem::take(&mut searches)));
        Ok(value)
    };
    // A neighbourhood that does not fit in memory beside others waits until it can be alone.
    let beside_others = |(): &mut (), at: usize| match of(vertices[at]) {
        Err(Error::Stopped(stopped)) if stopped.reason == Stop::MemoryLimit => Ok(None),
        found => found.map(Some),
    };
    let mut threads = vec![(); rayon::current_num_threads()];
    let (values, outcome) = map_until_failure(&mut threads, vertices.len(), &beside_others);
    outcome?;
    values.into_iter().zip(vertices).map(|(value, &v)| value.map_or_else(|| of(v), Ok)).collect()
}

/// The answer of [`crate::local_efficiency`].
#[derive(Clone, Debug, PartialEq)]
pub struct LocalEfficiency {
    vertices: Vec<Vertex>,
    values: Vec<f64>,
    summary: Summary,
}

impl LocalEfficiency {
    /// The mean of [`Self::values`]; zero if there are none.
    pub fn value(&self) -> f64 {
        self.values.iter().fold(0.0, |sum, value| sum + value) / self.values.len().max(1) as f64
    }

    /// The vertices measured, in increasing order.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// The efficiency among the neighbours of each of [`Self::vertices`].
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// That of one vertex, if it was measured.
    pub fn of(&self, vertex: Vertex) -> Option<f64> {
        self.vertices.binary_search(&vertex).ok().map(|at| self.values[at])
    }

    /// The network's counts, and what ran in all the neighbourhoods together.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}
