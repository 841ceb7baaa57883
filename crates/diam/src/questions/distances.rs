//! The distance distribution, and what follows from it.

use diam_graph::Bins;

use super::closeness;
use crate::distance::Coded;
use crate::estimate::{exact_or_estimate, exact_unless_stopped};
use crate::measure::{Request, Summing, Sums, Totals, effective_diameter};
use crate::options::Extra;
use crate::pairs::Pairs;
use crate::{Distance, Error, Estimate, Estimated, Job, Network, Number, Options, Summary, Vertex};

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
    let job = Job::new(options);
    let scope = network.scope(&job)?;
    let pairs = Pairs::new(&*scope, options, extras(options))?;
    let totals = exact_unless_stopped(&pairs, request(&pairs, options), Estimate::mean_distance)?;
    Distances::new(&pairs, totals, options)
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
    let answer = &|totals| Distances::new(&pairs, totals, options);
    let found = exact_or_estimate(
        &pairs,
        request(&pairs, options),
        (Estimate::mean_distance, error),
        answer,
    )?;
    check_bins(found.estimate().pairs_in_bin().map_or(0, <[_]>::len)).map(|()| found)
}

pub(crate) fn extras(options: &Options) -> &'static [Extra] {
    &[Extra::Subsets, Extra::Cutoff, Extra::Bin, Extra::Scaled]
        [..3 + usize::from(options.per_vertex)]
}

/// Lengths have no histogram that their sum would follow from.
pub(crate) fn request<'a, D: Distance>(pairs: &'a Pairs<D>, options: &Options) -> Request<'a, D> {
    let sums = match (options.per_vertex, D::IN_HOPS) {
        (true, _) => Summing::WithReciprocals,
        (false, true) => Summing::Nothing,
        (false, false) => Summing::Overall,
    };
    let bins = options.bins();
    let overflow = bins.filter(|_| !D::IN_HOPS).map(|it| it.width() * (Bins::OVERFLOW + 1) as f64);
    let enough_beyond = overflow.map_or(D::INFINITE, |it| D::at_most(Number::Real(it)));
    Request { pairs: D::IN_HOPS || bins.is_some(), bins, sums, enough_beyond, ..pairs.request() }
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
    per_vertex: Option<Vec<Centrality<D>>>,
    summary: Summary,
}

impl<D: Distance> Distances<D> {
    /// `totals` has a row for each source.
    pub(crate) fn new(
        pairs: &Pairs<D>,
        totals: Totals<D>,
        options: &Options,
    ) -> Result<Self, Error> {
        let ((reachable, sum), orders) = (totals.overall(), pairs.orders());
        let reported = |counts: Vec<u64>| Vec::from_iter(counts.into_iter().map(|it| it / orders));
        let pairs_in_bin = options.bins().map(|bins| reported(totals.pairs_in_bin(bins)));
        check_bins(pairs_in_bin.as_ref().map_or(0, Vec::len))?;
        let per_vertex = options.per_vertex.then(|| {
            let rows = totals.sums.iter().zip(closeness::values(pairs, &totals.sums, options));
            let rows = pairs.sources().into_iter().zip(rows);
            rows.map(|(vertex, (&sums, closeness))| Centrality { vertex, sums, closeness })
                .collect()
        });
        Ok(Self {
            pairs_at_distance: totals.pairs_at_distance().map(reported),
            pairs_in_bin,
            wiener_index: if pairs.are_ordered { sum } else { sum.halved() },
            mean_distance: (reachable > 0).then(|| sum.into().to_f64() / reachable as f64),
            diameter: totals.most_eccentric().1,
            reachable_pairs: reachable / orders,
            unreachable_pairs: pairs.count() / orders - reachable / orders,
            per_vertex,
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

    /// The mean distance of the reachable pairs, if there are any.
    pub fn mean_distance(&self) -> Option<f64> {
        self.mean_distance
    }

    /// The distance within which 90% of the reachable pairs lie, interpolated linearly between whole
    /// distances. `None` if no pair is reachable, or distances are not hops.
    pub fn effective_diameter(&self) -> Option<f64> {
        effective_diameter(self.pairs_at_distance.as_ref()?)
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

    /// The figures of each vertex measured, in order, if [`crate::Options::with_per_vertex`] was set.
    pub fn per_vertex(&self) -> Option<&[Centrality<D>]> {
        self.per_vertex.as_deref()
    }

    /// The network's counts, and what ran.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}

/// How close one vertex is to those that it reaches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Centrality<D: Distance = u32> {
    vertex: Vertex,
    sums: Sums<D>,
    closeness: f64,
}

impl<D: Distance> Centrality<D> {
    /// The vertex that these figures are for.
    pub fn vertex(&self) -> Vertex {
        self.vertex
    }

    /// How many other vertices it reaches.
    pub fn reached(&self) -> usize {
        self.sums.reached as usize
    }

    /// The sum of its distances to them.
    pub fn total_distance(&self) -> D::Sum {
        self.sums.distances
    }

    /// As in [`crate::Closeness::values`].
    pub fn closeness(&self) -> f64 {
        self.closeness
    }

    /// The sum of one over each of its distances that is not zero.
    pub fn harmonic(&self) -> f64 {
        self.sums.reciprocals
    }
}
