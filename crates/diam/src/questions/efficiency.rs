//! The mean of one over the distance.

use crate::estimate::{exact_or_estimate, exact_unless_stopped};
use crate::measure::{Request, Summing, Totals};
use crate::options::Extra;
use crate::pairs::Pairs;
use crate::{Distance, Error, Estimate, Estimated, Job, Network, Options, Summary, Vertex};

/// The mean of 1/d over the ordered pairs of different vertices (Latora and Marchiori). A pair that
/// is unreachable, or at distance zero, counts as 0.
///
/// In hops it costs what [`crate::distances`] does. With lengths it takes an operation for every
/// pair. A stop may carry a [`crate::Stopped::estimate`].
///
/// ```
/// let graph = diam::Graph::from_edges(4, &[[0, 1], [1, 2]])?;
/// let answer = diam::efficiency(&graph, &diam::Options::new())?;
/// assert_eq!(answer.value(), 5.0 / 12.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn efficiency<N: Network>(network: &N, options: &Options) -> Result<Efficiency, Error> {
    let job = Job::new(options);
    let scope = network.scope(&job)?;
    let pairs = Pairs::new(&*scope, options, EXTRAS)?;
    let totals = exact_unless_stopped(&pairs, request(&pairs, options), Estimate::efficiency)?;
    Ok(Efficiency::new(&pairs, totals, options))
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
    let answer = &|totals| Ok(Efficiency::new(&pairs, totals, options));
    exact_or_estimate(&pairs, request(&pairs, options), (Estimate::efficiency, error), answer)
}

pub(crate) const EXTRAS: &[Extra] = &[Extra::Subsets, Extra::Cutoff];

/// In hops, the sum follows from the pairs at each distance.
pub(crate) fn request<'a, D: Distance>(pairs: &'a Pairs<D>, options: &Options) -> Request<'a, D> {
    let sums =
        if options.per_vertex || !D::IN_HOPS { Summing::WithReciprocals } else { Summing::Nothing };
    Request { pairs: D::IN_HOPS, sums, diameter: false, ..pairs.request() }
}

/// The answer of [`crate::efficiency`].
#[derive(Clone, Debug, PartialEq)]
pub struct Efficiency {
    value: f64,
    harmonic: Option<Vec<(Vertex, f64)>>,
    summary: Summary,
}

impl Efficiency {
    pub(crate) fn new<D: Distance>(pairs: &Pairs<D>, totals: Totals<D>, options: &Options) -> Self {
        let rows = || pairs.sources().into_iter().zip(totals.sums.iter().map(|it| it.reciprocals));
        Self {
            value: totals.reciprocals() / pairs.count().max(1) as f64,
            harmonic: options.per_vertex.then(|| rows().collect()),
            summary: pairs.scope.summary(),
        }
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

    /// The network's counts, and what ran.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}
