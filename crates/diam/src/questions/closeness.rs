//! How close each vertex is to those that it reaches.

use crate::measure::{Request, Summing, Sums, Totals};
use crate::options::Extra;
use crate::pairs::Pairs;
use crate::{Distance, Error, Job, Network, Options, Summary, Vertex, plan};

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
    let job = Job::new(options);
    let scope = network.scope(&job)?;
    let pairs = Pairs::new(&*scope, options, EXTRAS)?;
    let totals = plan::measure(&pairs, &pairs.sources(), request(&pairs))?;
    Ok(Closeness::new(&pairs, totals, options))
}

pub(crate) const EXTRAS: &[Extra] = &[Extra::Subsets, Extra::Cutoff, Extra::Scaled];

pub(crate) fn request<'a, D: Distance>(pairs: &'a Pairs<D>) -> Request<'a, D> {
    Request { sums: Summing::BySource, diameter: false, ..pairs.request() }
}

/// The closeness of each source, in order.
pub(super) fn values<D: Distance>(
    pairs: &Pairs<D>,
    rows: &[Sums<D>],
    options: &Options,
) -> Vec<f64> {
    let of = |(sums, targets): (&Sums<D>, usize)| {
        let (reached, total) = (f64::from(sums.reached), sums.distances.into().to_f64());
        let share = if options.scaled { reached / targets as f64 } else { 1.0 };
        if total > 0.0 { reached / total * share } else { 0.0 }
    };
    rows.iter().zip(pairs.counts()).map(of).collect()
}

/// The answer of [`crate::closeness`]. Its lists all go with [`Self::vertices`].
#[derive(Clone, Debug, PartialEq)]
pub struct Closeness<D: Distance = u32> {
    vertices: Vec<Vertex>,
    values: Vec<f64>,
    reached: Vec<u32>,
    total_distances: Vec<D::Sum>,
    summary: Summary,
}

impl<D: Distance> Closeness<D> {
    pub(crate) fn new(pairs: &Pairs<D>, totals: Totals<D>, options: &Options) -> Self {
        Self {
            vertices: pairs.sources(),
            values: values(pairs, &totals.sums, options),
            reached: totals.sums.iter().map(|sums| sums.reached).collect(),
            total_distances: totals.sums.iter().map(|sums| sums.distances).collect(),
            summary: pairs.scope.summary(),
        }
    }

    /// The vertices that were measured, in increasing order.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// One over each one's mean distance to those that it reaches; zero if that mean is zero or
    /// there are none. See [`Options::with_scaled`] too.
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

    /// The network's counts, and what ran.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}
