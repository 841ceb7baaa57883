//! The distance distribution, and what follows from it.

use diam_graph::{Bins, Summand};

use super::closeness::{self, WEIGHTED};
use super::view::{Each, View, read_each};
use crate::distance::Coded;
use crate::estimate::{exact_or_estimate, exact_unless_stopped};
use crate::options::Extra;
use crate::pairs::Pairs;
use crate::query::{Count, Query, Rows, Within, effective_diameter};
use crate::{
    Decay, Distance, Error, Estimate, Estimated, Job, Network, Number, Options, Summary, Vertex,
};

/// How many pairs lie at each distance, and the sums and means that follow.
///
/// Every pair counts, so bounds are no help: the time is quadratic unless the network has small
/// separators or a low distance VC-dimension. No table of all pairs is kept. A stop may carry a
/// [`crate::Stopped::estimate`].
///
/// ```
/// let path = diam::Graph::from_edges(3, &[[0, 1], [1, 2]])?;
/// let answer = diam::distances(&path, &diam::Options::new())?;
/// assert_eq!(answer.pairs_at_distance(), Some(&[0, 2, 1][..]));
/// assert_eq!(answer.wiener_index(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn distances<N: Network>(
    network: &N,
    options: &Options,
) -> Result<Distances<N::Distance>, Error> {
    options.admit_one_answer()?;
    each(network, options).map(Each::only)
}

/// [`crate::distances`] for each column of weights and each cutoff, in one pass.
pub fn each<N: Network>(
    network: &N,
    options: &Options,
) -> Result<Each<Distances<N::Distance>>, Error> {
    let job = Job::new(options);
    let scope = network.scope(&job)?;
    let pairs = Pairs::new(&*scope, options, extras(options))?;
    let query = query(&pairs, options);
    let totals = exact_unless_stopped(&pairs, query, Estimate::mean_distance)?;
    read_each(&pairs, &query, &totals, options, Distances::new)
}

/// Samples sources until the 95% interval of the mean distance is within the share `error` of it,
/// unless the exact answer is cheaper. The seed decides the sample.
///
/// The number of searches grows with 1 / `error`², and not with the network.
///
/// ```
/// let graph = diam_gen::scale_free(20_000, 3, 1);
/// let answer = diam::estimate_distances(&graph, 0.02, &diam::Options::new())?;
/// let mean = answer.estimate().mean_distance().expect("some pair is reachable");
/// assert!(answer.exact().is_none() && mean.high() <= 1.02 * mean.value());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn estimate_distances<N: Network>(
    network: &N,
    error: f64,
    options: &Options,
) -> Result<Estimated<Distances<N::Distance>>, Error> {
    options.admit_estimate()?;
    let job = Job::new(options);
    let scope = network.scope(&job)?;
    let pairs = Pairs::new(&*scope, options, extras(options))?;
    let query = query(&pairs, options);
    let answer =
        &|totals| read_each(&pairs, &query, &totals, options, Distances::new).map(Each::only);
    let found = exact_or_estimate(&pairs, query, (Estimate::mean_distance, error), answer)?;
    check_bins(found.estimate().pairs_in_bin().map_or(0, <[_]>::len)).map(|()| found)
}

pub(crate) fn extras(options: &Options) -> &'static [Extra] {
    &[Extra::Subsets, Extra::Cutoff, Extra::Weights, Extra::Bin, Extra::Scaled]
        [..4 + usize::from(options.per_vertex)]
}

/// The harmonic sum comes last, after any that stand in for the plain counts.
pub(crate) fn query<'a, D: Distance>(pairs: &'a Pairs<D>, options: &Options) -> Query<'a, D> {
    const ALL: &[Summand] = &[WEIGHTED[0], WEIGHTED[1], Summand::Decay(Decay::RECIPROCAL)];
    let query = pairs.sums(if options.per_vertex { Rows::Sums } else { Rows::Nothing });
    let first = if query.weights.is_empty() { WEIGHTED.len() } else { 0 };
    let bins = options.bins();
    let overflow =
        bins.filter(|_| !D::IN_HOPS).map(|bins| bins.width() * (Bins::OVERFLOW + 1) as f64);
    Query {
        summands: &ALL[first..WEIGHTED.len() + usize::from(options.per_vertex)],
        histogram: D::IN_HOPS || bins.is_some(),
        bins,
        diameter: true,
        added_from: pairs.eccentricities().added_from,
        enough_beyond: overflow.map_or(D::INFINITE, |it| D::at_most(Number::Real(it))),
        ..query
    }
}

fn check_bins(count: usize) -> Result<(), Error> {
    let reason = "is too narrow: the distances would fill more than a million bins";
    if count > Bins::OVERFLOW {
        Err(Error::InvalidOption { option: "bin", reason })
    } else {
        Ok(())
    }
}

/// The answer of [`crate::distances`]. Pairs are of two different vertices, and are ordered only
/// in a directed network, or between sources and targets that were given.
#[derive(Clone, Debug, PartialEq)]
pub struct Distances<D: Distance = u32> {
    pairs_at_distance: Option<Vec<u64>>,
    pairs_in_bin: Option<Vec<u64>>,
    wiener_index: D::Sum,
    mean_distance: Option<f64>,
    diameter: D,
    reachable_pairs: u64,
    unreachable_pairs: u64,
    weighted: Option<WeightedPairs>,
    per_vertex: Option<Vec<Centrality<D>>>,
    summary: Summary,
}

impl<D: Distance> Distances<D> {
    pub(crate) fn new(view: View<D>) -> Result<Self, Error> {
        let View { pairs, within, options, .. } = view;
        let ((reachable, sum), orders) = (within.total_count(), pairs.orders());
        let reported = |counts: Vec<u64>| Vec::from_iter(counts.into_iter().map(|it| it / orders));
        let in_bins = |bins| reported(Within::<D>::in_bins(within.histogram(), bins));
        let pairs_in_bin = options.bins().map(in_bins);
        check_bins(pairs_in_bin.as_ref().map_or(0, Vec::len))?;
        let unreachable_pairs = pairs.count() / orders - reachable / orders;
        let weighted = view
            .has_weights()
            .then(|| WeightedPairs::new(view, unreachable_pairs > 0))
            .transpose()?;
        let (total, weight) = match &weighted {
            Some(weighted) => (weighted.wiener_index, weighted.reachable_pairs),
            None => (sum.into().to_f64(), reachable as f64),
        };
        Ok(Self {
            pairs_at_distance: D::IN_HOPS.then(|| reported(within.histogram())),
            pairs_in_bin,
            wiener_index: if pairs.are_ordered { sum } else { sum.halved() },
            mean_distance: (weight > 0.0).then(|| total / weight),
            diameter: within.longest,
            reachable_pairs: reachable / orders,
            unreachable_pairs,
            weighted,
            per_vertex: options.per_vertex.then(|| Centrality::of_each(view)).transpose()?,
            summary: pairs.scope.summary(),
        })
    }

    /// The number of pairs at each distance from 0 to the diameter. `None` unless distances are hops.
    pub fn pairs_at_distance(&self) -> Option<&[u64]> {
        self.pairs_at_distance.as_deref()
    }

    /// With [`Options::with_bin`]: entry `i` counts the pairs from `i` widths apart up to, but not
    /// including, `i + 1`. It ends with the bin of the diameter.
    pub fn pairs_in_bin(&self) -> Option<&[u64]> {
        self.pairs_in_bin.as_deref()
    }

    /// The sum of the distances of all reachable pairs.
    pub fn wiener_index(&self) -> D::Sum {
        self.wiener_index
    }

    /// The mean distance of the reachable pairs, if there are any. With vertex weights it is
    /// weighted.
    pub fn mean_distance(&self) -> Option<f64> {
        self.mean_distance
    }

    /// The distance within which 90% of the reachable pairs lie, interpolated linearly between whole
    /// distances. `None` if no pair is reachable, or distances are not hops. With vertex weights it
    /// is that of their weight.
    pub fn effective_diameter(&self) -> Option<f64> {
        match &self.weighted {
            Some(weighted) => effective_diameter(weighted.pairs_at_distance()?.iter().copied()),
            None => effective_diameter(self.pairs_at_distance()?.iter().map(|&count| count as f64)),
        }
    }

    /// The largest finite distance.
    pub fn diameter(&self) -> D {
        self.diameter
    }

    /// The number of pairs that a path joins.
    pub fn reachable_pairs(&self) -> u64 {
        self.reachable_pairs
    }

    /// The number of pairs that no path joins.
    pub fn unreachable_pairs(&self) -> u64 {
        self.unreachable_pairs
    }

    /// With [`Options::with_vertex_weights`]: the counts and sums above, with each pair weighted.
    pub fn weighted(&self) -> Option<&WeightedPairs> {
        self.weighted.as_ref()
    }

    /// The figures of each vertex measured, in order, if [`crate::Options::with_per_vertex`] was set.
    pub fn per_vertex(&self) -> Option<&[Centrality<D>]> {
        self.per_vertex.as_deref()
    }

    /// The network's counts, and what ran.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}

/// The counts and sums of [`Distances`], with a pair of s and t counted w(s) · w(t) times.
#[derive(Clone, Debug, PartialEq)]
pub struct WeightedPairs {
    pairs_at_distance: Option<Vec<f64>>,
    pairs_in_bin: Option<Vec<f64>>,
    wiener_index: f64,
    reachable_pairs: f64,
    unreachable_pairs: f64,
}

impl WeightedPairs {
    fn new<D: Distance>(view: View<D>, has_unreachable: bool) -> Result<Self, Error> {
        let View { pairs, within, column, options, .. } = view;
        let reported = |weight: f64| weight / pairs.orders() as f64;
        let histogram =
            || Vec::from_iter(within.weighted_histogram(column).into_iter().map(reported));
        let reachable = view.total(0)?;
        let all = if has_unreachable { view.finite(pairs.weight(column))? } else { reachable };
        Ok(Self {
            pairs_at_distance: D::IN_HOPS.then(histogram),
            pairs_in_bin: options.bins().map(|bins| Within::<D>::in_bins(histogram(), bins)),
            wiener_index: reported(view.total(1)?),
            reachable_pairs: reported(reachable),
            unreachable_pairs: reported((all - reachable).max(0.0)),
        })
    }

    /// See [`Distances::pairs_at_distance`].
    pub fn pairs_at_distance(&self) -> Option<&[f64]> {
        self.pairs_at_distance.as_deref()
    }

    /// See [`Distances::pairs_in_bin`].
    pub fn pairs_in_bin(&self) -> Option<&[f64]> {
        self.pairs_in_bin.as_deref()
    }

    /// See [`Distances::wiener_index`].
    pub fn wiener_index(&self) -> f64 {
        self.wiener_index
    }

    /// See [`Distances::reachable_pairs`].
    pub fn reachable_pairs(&self) -> f64 {
        self.reachable_pairs
    }

    /// What is left of the weight of all pairs. It has the rounding error of that weight.
    pub fn unreachable_pairs(&self) -> f64 {
        self.unreachable_pairs
    }
}

/// How close one vertex is to those that it reaches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Centrality<D: Distance = u32> {
    vertex: Vertex,
    count: Count<D>,
    closeness: f64,
    harmonic: f64,
}

impl<D: Distance> Centrality<D> {
    fn of_each(view: View<D>) -> Result<Vec<Self>, Error> {
        let counts = view.query.sources.iter().zip(&view.within.counts);
        let figures =
            closeness::values(view)?.into_iter().zip(view.sums(view.query.summands.len() - 1)?);
        let new = |((&vertex, &count), (closeness, harmonic))| Self {
            vertex,
            count,
            closeness,
            harmonic,
        };
        Ok(counts.zip(figures).map(new).collect())
    }

    /// The vertex that these figures are for.
    pub fn vertex(&self) -> Vertex {
        self.vertex
    }

    /// How many other vertices it reaches.
    pub fn reached(&self) -> usize {
        self.count.reached as usize
    }

    /// The sum of its distances to them.
    pub fn total_distance(&self) -> D::Sum {
        self.count.distances
    }

    /// As in [`crate::Closeness::values`].
    pub fn closeness(&self) -> f64 {
        self.closeness
    }

    /// The sum of one over each of its distances that is not zero, each times the weight of its
    /// target if there are weights.
    pub fn harmonic(&self) -> f64 {
        self.harmonic
    }
}
