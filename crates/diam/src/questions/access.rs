//! What lies within reach of each vertex.

use super::view::{Each, View, read_each};
use crate::options::Extra;
use crate::pairs::Pairs;
use crate::query::{Query, Rows};
use crate::{Decay, Distance, Error, Job, Network, Options, Summary, Vertex, solve};

/// For each vertex s, the sum of w(t) · f(d(s, t)) over the targets t within the cutoff, s itself
/// included if it is a target. Planners call it accessibility: the jobs within a quarter of an hour,
/// or the shops, each counting less the farther it is.
///
/// The weights w are [`Options::with_vertex_weights`], or all 1, and f is [`Options::with_decay`].
/// Time and memory are as for [`crate::distances`]. [`crate::each::access`] takes several weights
/// and cutoffs in one pass.
///
/// ```
/// let path = diam::Graph::from_edges(3, &[[0, 1], [1, 2]])?;
/// let jobs = diam::Options::new().with_vertex_weights([vec![10.0, 0.0, 4.0]]);
/// assert_eq!(diam::access(&path, &jobs.clone().with_cutoff(1u32))?.values(), [10.0, 14.0, 4.0]);
/// let fading = jobs.with_cutoff(4u32).with_decay("linear".parse()?);
/// assert_eq!(diam::access(&path, &fading)?.of(0), Some(12.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn access<N: Network>(network: &N, options: &Options) -> Result<Access, Error> {
    options.admit_one_answer()?;
    each(network, options).map(Each::only)
}

/// [`crate::access`] for each column of weights and each cutoff, in one pass.
pub fn each<N: Network>(network: &N, options: &Options) -> Result<Each<Access>, Error> {
    let job = Job::new(options);
    let scope = network.scope(&job)?;
    let pairs = Pairs::new(&*scope, options, EXTRAS)?;
    let query = query(&pairs);
    read_each(&pairs, &query, &solve::measure(&pairs, query)?, options, Access::new)
}

pub(crate) const EXTRAS: &[Extra] = &[Extra::Subsets, Extra::Cutoff, Extra::Weights, Extra::Decay];

/// With neither weights nor a decay, the plain counts are the answer.
pub(crate) fn query<'a, D: Distance>(pairs: &'a Pairs<D>) -> Query<'a, D> {
    let (query, decay) = (pairs.sums(Rows::Sums), std::slice::from_ref(&pairs.decay));
    let is_plain = query.weights.is_empty() && decay == [Decay::STEP.into()];
    let targets = pairs.targets_with_weight().or(query.targets);
    Query { summands: if is_plain { &[] } else { decay }, targets, ..query }
}

/// The answer of [`crate::access`].
#[derive(Clone, Debug, PartialEq)]
pub struct Access {
    vertices: Vec<Vertex>,
    values: Vec<f64>,
    summary: Summary,
}

impl Access {
    pub(crate) fn new<D: Distance>(view: View<D>) -> Result<Self, Error> {
        let View { pairs, query, within, cutoff, column, .. } = view;
        let others = match query.summands {
            [] => within.counts.iter().map(|count| count.reached.into()).collect(),
            _ => view.sums(0)?,
        };
        let at_zero = pairs.decay.at(0.0, cutoff.radius());
        let with_own = |(&v, others): (&Vertex, f64)| {
            let own = if pairs.is_target(v) { at_zero * query.weight(column, v) } else { 0.0 };
            view.finite(others + own)
        };
        Ok(Self {
            vertices: query.sources.to_vec(),
            values: query.sources.iter().zip(others).map(with_own).collect::<Result<_, _>>()?,
            summary: pairs.scope.summary(),
        })
    }

    /// The vertices that were measured, in increasing order.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// The sum of each of [`Self::vertices`].
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The sum of `vertex`, if it was measured.
    pub fn of(&self, vertex: Vertex) -> Option<f64> {
        self.vertices.binary_search(&vertex).ok().map(|at| self.values[at])
    }

    /// The network's counts, and what ran.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}
