//! How close each vertex is to those that it reaches.

use diam_graph::Summand;

use super::view::{Each, View, read_each};
use crate::options::Extra;
use crate::pairs::Pairs;
use crate::query::{Query, Rows};
use crate::{Decay, Distance, Error, Job, Network, Options, Summary, Vertex, solve};

/// For each vertex: how many others it reaches, the sum of those distances, and their ratio.
///
/// Time and memory are as for [`crate::distances`]. It pays for no harmonic sums.
///
/// ```
/// let path = diam::Graph::from_edges(3, &[[0, 1], [1, 2]])?;
/// let answer = diam::closeness(&path, &diam::Options::new())?;
/// assert_eq!((answer.total_distances(), answer.of(1)), (&[3, 2, 3][..], Some(1.0)));
/// let near = diam::closeness(&path, &diam::Options::new().with_cutoff(1u32))?;
/// assert_eq!(near.reached(), [1, 2, 1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn closeness<N: Network>(
    network: &N,
    options: &Options,
) -> Result<Closeness<N::Distance>, Error> {
    options.admit_one_answer()?;
    each(network, options).map(Each::only)
}

/// [`crate::closeness`] for each column of weights and each cutoff, in one pass.
pub fn each<N: Network>(
    network: &N,
    options: &Options,
) -> Result<Each<Closeness<N::Distance>>, Error> {
    let job = Job::new(options);
    let scope = network.scope(&job)?;
    let pairs = Pairs::new(&*scope, options, EXTRAS)?;
    let query = query(&pairs);
    read_each(&pairs, &query, &solve::measure(&pairs, query)?, options, Closeness::new)
}

pub(crate) const EXTRAS: &[Extra] = &[Extra::Subsets, Extra::Cutoff, Extra::Weights, Extra::Scaled];

/// With weights, these stand in for the plain counts, at the start of a query's summands.
pub(super) const WEIGHTED: [Summand; 2] = [Summand::Decay(Decay::STEP), Summand::Distance];

pub(crate) fn query<'a, D: Distance>(pairs: &'a Pairs<D>) -> Query<'a, D> {
    let query = pairs.sums(Rows::Sums);
    Query { summands: if query.weights.is_empty() { &[] } else { &WEIGHTED }, ..query }
}

/// For each source: the weight that it reaches, and the weighted sum of those distances.
fn weighted_sums<D: Distance>(view: View<D>) -> Result<Option<[Vec<f64>; 2]>, Error> {
    view.has_weights().then(|| Ok([view.sums(0)?, view.sums(1)?])).transpose()
}

/// The closeness of each source, in order.
pub(super) fn values<D: Distance>(view: View<D>) -> Result<Vec<f64>, Error> {
    let counts = view.within.counts.iter();
    let [reached, totals] = weighted_sums(view)?.unwrap_or_else(|| {
        let totals = counts.clone().map(|count| count.distances.into().to_f64());
        [counts.map(|count| count.reached.into()).collect(), totals.collect()]
    });
    let of = |((reached, total), targets): ((f64, f64), f64)| {
        let share = if view.options.scaled { reached / view.finite(targets)? } else { 1.0 };
        Ok(if total > 0.0 { reached / total * share } else { 0.0 })
    };
    reached
        .into_iter()
        .zip(totals)
        .zip(view.pairs.weights_of_targets(view.column))
        .map(of)
        .collect()
}

/// The answer of [`crate::closeness`]. Its lists all go with [`Self::vertices`].
#[derive(Clone, Debug, PartialEq)]
pub struct Closeness<D: Distance = u32> {
    vertices: Vec<Vertex>,
    values: Vec<f64>,
    reached: Vec<u32>,
    total_distances: Vec<D::Sum>,
    weighted: Option<[Vec<f64>; 2]>,
    summary: Summary,
}

impl<D: Distance> Closeness<D> {
    pub(crate) fn new(view: View<D>) -> Result<Self, Error> {
        Ok(Self {
            vertices: view.query.sources.to_vec(),
            values: values(view)?,
            reached: view.within.counts.iter().map(|count| count.reached).collect(),
            total_distances: view.within.counts.iter().map(|count| count.distances).collect(),
            weighted: weighted_sums(view)?,
            summary: view.pairs.scope.summary(),
        })
    }

    /// The vertices that were measured, in increasing order.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// One over each one's mean distance to those that it reaches; zero if that mean is zero or
    /// there are none. With vertex weights the mean is weighted. See [`Options::with_scaled`] too.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The closeness of `vertex`, if it was measured.
    pub fn of(&self, vertex: Vertex) -> Option<f64> {
        self.vertices.binary_search(&vertex).ok().map(|at| self.values[at])
    }

    /// How many other vertices each reaches.
    pub fn reached(&self) -> &[u32] {
        &self.reached
    }

    /// The sum of each one's distances to them.
    pub fn total_distances(&self) -> &[D::Sum] {
        &self.total_distances
    }

    /// With [`Options::with_vertex_weights`]: what the other vertices that each reaches weigh.
    pub fn weighted_reached(&self) -> Option<&[f64]> {
        self.weighted.as_ref().map(|[reached, _]| &reached[..])
    }

    /// With [`Options::with_vertex_weights`]: the sum of each one's distances to them, each times
    /// the weight of its target.
    pub fn weighted_total_distances(&self) -> Option<&[f64]> {
        self.weighted.as_ref().map(|[_, totals]| &totals[..])
    }

    /// The network's counts, and what ran.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}
