//! The mean of one over the distance.

use super::view::{Each, View, read_each};
use crate::estimate::{exact_or_estimate, exact_unless_stopped};
use crate::options::Extra;
use crate::pairs::Pairs;
use crate::query::{Query, Rows};
use crate::{Distance, Error, Estimate, Estimated, Job, Network, Options, Summary, Vertex};

/// The mean of 1/d over the ordered pairs of different vertices (Latora and Marchiori). A pair that
/// is unreachable, or at distance zero, counts as 0.
///
/// It costs what [`crate::distances`] does, or with lengths a few times that. With vertex weights the
/// mean is weighted. A stop may carry a [`crate::Stopped::estimate`].
///
/// ```
/// let graph = diam::Graph::from_edges(4, &[[0, 1], [1, 2]])?;
/// let answer = diam::efficiency(&graph, &diam::Options::new())?;
/// assert_eq!(answer.value(), 5.0 / 12.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn efficiency<N: Network>(network: &N, options: &Options) -> Result<Efficiency, Error> {
    options.admit_one_answer()?;
    each(network, options).map(Each::only)
}

/// [`crate::efficiency`] for each column of weights and each cutoff, in one pass.
pub fn each<N: Network>(network: &N, options: &Options) -> Result<Each<Efficiency>, Error> {
    let job = Job::new(options);
    let scope = network.scope(&job)?;
    let pairs = Pairs::new(&*scope, options, EXTRAS)?;
    let query = query(&pairs, options);
    let totals = exact_unless_stopped(&pairs, query, Estimate::efficiency)?;
    read_each(&pairs, &query, &totals, options, Efficiency::new)
}

/// The same as [`crate::estimate_distances`], with the efficiency within `error`.
pub fn estimate_efficiency<N: Network>(
    network: &N,
    error: f64,
    options: &Options,
) -> Result<Estimated<Efficiency>, Error> {
    options.admit_estimate()?;
    let job = Job::new(options);
    let scope = network.scope(&job)?;
    let pairs = Pairs::new(&*scope, options, EXTRAS)?;
    let query = query(&pairs, options);
    let answer =
        &|totals| read_each(&pairs, &query, &totals, options, Efficiency::new).map(Each::only);
    exact_or_estimate(&pairs, query, (Estimate::efficiency, error), answer)
}

pub(crate) const EXTRAS: &[Extra] = &[Extra::Subsets, Extra::Cutoff, Extra::Weights];

/// In hops and without weights, the sum follows from the pairs at each distance.
pub(crate) fn query<'a, D: Distance>(pairs: &'a Pairs<D>, options: &Options) -> Query<'a, D> {
    let query = pairs.sums(if options.per_vertex { Rows::Sums } else { Rows::Nothing });
    let histogram = D::IN_HOPS && query.weights.is_empty();
    let summands = if histogram && !options.per_vertex { &[] } else { Query::<D>::HARMONIC };
    Query { histogram, summands, ..query }
}

/// The answer of [`crate::efficiency`].
#[derive(Clone, Debug, PartialEq)]
pub struct Efficiency {
    value: f64,
    harmonic: Option<Vec<(Vertex, f64)>>,
    nodal: Option<Vec<(Vertex, f64)>>,
    summary: Summary,
}

impl Efficiency {
    pub(crate) fn new<D: Distance>(view: View<D>) -> Result<Self, Error> {
        let View { pairs, query, within, column, options, .. } = view;
        let mean = |sum: f64, weight: f64| if weight > 0.0 { sum / weight } else { 0.0 };
        let sums = options.per_vertex.then(|| view.sums(0)).transpose()?;
        let harmonic = sums.map(|sums| Vec::from_iter(query.sources.iter().copied().zip(sums)));
        let nodal = harmonic.as_ref().map(|rows| {
            let rows = rows.iter().zip(pairs.weights_of_targets(column));
            rows.map(|(&(v, sum), targets)| (v, mean(sum, targets))).collect()
        });
        let total = view.finite(within.total_reciprocals(column, query))?;
        let value = mean(total, view.finite(pairs.weight(column))?);
        Ok(Self { value, harmonic, nodal, summary: pairs.scope.summary() })
    }

    /// The efficiency; zero if there are no pairs.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// One over the efficiency, unless that is zero: the harmonic mean of all distances.
    pub fn harmonic_diameter(&self) -> Option<f64> {
        (self.value > 0.0).then(|| self.value.recip())
    }

    /// Each vertex measured, in order, with the sum of one over each of its distances that is not
    /// zero, if [`Options::with_per_vertex`] was set.
    pub fn harmonic(&self) -> Option<&[(Vertex, f64)]> {
        self.harmonic.as_deref()
    }

    /// The same vertices with their own, or nodal, efficiency: that sum over the number of their
    /// other targets, or over what those weigh.
    pub fn nodal(&self) -> Option<&[(Vertex, f64)]> {
        self.nodal.as_deref()
    }

    /// The network's counts, and what ran.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}
