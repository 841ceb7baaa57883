//! The distance distribution, and what follows from it.

use crate::distance::{Coded, total};
use crate::measure::{Request, Sums, Totals};
use crate::plan::{self, Sources};
use crate::{Distance, Error, Job, Network, Options, Scope, Summary, Vertex};

/// How many pairs lie at each distance, and the sums and means that follow.
///
/// Every pair counts, so bounds are no help: the time is quadratic unless the network's distance
/// VC-dimension is low. No table of all pairs is kept.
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
    let totals = plan::measure(&*scope, Sources::All, request(options))?;
    Ok(Distances::new(&*scope, totals, options))
}

/// Lengths have no histogram, so their sum comes from each vertex's.
pub(crate) fn request<D: Distance>(options: &Options) -> Request<D> {
    Request { pairs: D::IN_HOPS, sums: options.per_vertex || !D::IN_HOPS, ..Request::default() }
}

/// The answer of [`crate::distances`]. Pairs are of two different vertices, and are ordered only
/// in a directed network.
#[derive(Clone, Debug, PartialEq)]
pub struct Distances<D: Distance = u32> {
    pairs_at_distance: Option<Vec<u64>>,
    wiener_index: D::Sum,
    diameter: D,
    reachable_pairs: u64,
    unreachable_pairs: u64,
    per_vertex: Option<Vec<Centrality<D>>>,
    summary: Summary,
}

impl<D: Distance> Distances<D> {
    /// `totals` has a row for each vertex in scope.
    pub(crate) fn new(scope: &dyn Scope<D>, mut totals: Totals<D>, options: &Options) -> Self {
        let (ordered_pairs, sum): (u64, _) = if D::IN_HOPS {
            totals.add_pairs(&[0]);
            let sum = totals.pairs.iter().zip(0..).map(|(&count, d)| u128::from(count) * d).sum();
            (totals.pairs.iter().sum(), D::Sum::from_code(sum))
        } else {
            let reached = totals.sums.iter().map(|sums| u64::from(sums.reached)).sum();
            (reached, total::<D>(totals.sums.iter().map(|sums| sums.distances)))
        };
        let (n, orders) =
            (totals.eccentricities.len() as u64, if scope.is_directed() { 1 } else { 2 });
        let per_vertex = options.per_vertex.then(|| {
            let rows = scope.vertices().into_iter().zip(&totals.sums);
            rows.map(|(vertex, &sums)| Centrality { vertex, sums }).collect()
        });
        Self {
            pairs_at_distance: D::IN_HOPS
                .then(|| totals.pairs.iter().map(|it| it / orders).collect()),
            wiener_index: if scope.is_directed() { sum } else { sum.halved() },
            diameter: totals.most_eccentric().1,
            reachable_pairs: ordered_pairs / orders,
            unreachable_pairs: (n * n.saturating_sub(1) - ordered_pairs) / orders,
            per_vertex,
            summary: scope.summary(),
        }
    }

    /// The number of pairs at each distance from 0 to the diameter. `None` unless distances are hops.
    pub fn pairs_at_distance(&self) -> Option<&[u64]> {
        self.pairs_at_distance.as_deref()
    }

    /// The sum of the distances of all reachable pairs.
    pub fn wiener_index(&self) -> D::Sum {
        self.wiener_index
    }

    /// The mean distance of the reachable pairs, if there are any.
    pub fn mean_distance(&self) -> Option<f64> {
        let total = self.wiener_index.into().to_f64();
        (self.reachable_pairs > 0).then(|| total / self.reachable_pairs as f64)
    }

    /// The distance within which 90% of the reachable pairs lie, interpolated linearly between whole
    /// distances. `None` if no pair is reachable, or distances are not hops.
    pub fn effective_diameter(&self) -> Option<f64> {
        let wanted_tenths = 9 * u128::from(self.reachable_pairs);
        let mut nearer_tenths = 0;
        for (distance, &count) in self.pairs_at_distance.as_ref()?.iter().enumerate() {
            let tenths = 10 * u128::from(count);
            if count > 0 && nearer_tenths + tenths >= wanted_tenths {
                let share = (wanted_tenths - nearer_tenths) as f64 / tenths as f64;
                return Some(distance as f64 - 1.0 + share);
            }
            nearer_tenths += tenths;
        }
        None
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

    /// One over its mean distance to them; zero if that mean is zero or there are none.
    pub fn closeness(&self) -> f64 {
        let total = self.sums.distances.into().to_f64();
        if total > 0.0 { f64::from(self.sums.reached) / total } else { 0.0 }
    }

    /// The sum of one over each of its distances that is not zero.
    pub fn harmonic(&self) -> f64 {
        self.sums.reciprocals
    }
}
