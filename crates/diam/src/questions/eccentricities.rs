//! Every eccentricity, and what follows from them.

use crate::distance::total;
use crate::options::Extra;
use crate::pairs::Pairs;
use crate::{Distance, Error, Job, Network, Options, Summary, Vertex, solve};

/// Each vertex's largest finite distance, with the center and the periphery.
///
/// It takes a few searches for each vertex at worst, and memory linear in the network.
///
/// ```
/// let path = diam::Graph::from_edges(3, &[[0, 1], [1, 2]])?;
/// let answer = diam::eccentricities(&path, &diam::Options::new())?;
/// assert_eq!((answer.values(), answer.center()), (&[2, 1, 2][..], &[1][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn eccentricities<N: Network>(
    network: &N,
    options: &Options,
) -> Result<Eccentricities<N::Distance>, Error> {
    let job = Job::new(options);
    let scope = network.scope(&job)?;
    let pairs = Pairs::new(&*scope, options, EXTRAS)?;
    let totals = solve::measure(&pairs, pairs.eccentricities())?;
    Ok(Eccentricities::new(&pairs, totals.eccentricities))
}

pub(crate) const EXTRAS: &[Extra] = &[Extra::Subsets];

/// The answer of [`crate::eccentricities`].
#[derive(Clone, Debug, PartialEq)]
pub struct Eccentricities<D = u32> {
    vertices: Vec<Vertex>,
    values: Vec<D>,
    radius: D,
    diameter: D,
    center: Vec<Vertex>,
    periphery: Vec<Vertex>,
    summary: Summary,
}

impl<D: Distance> Eccentricities<D> {
    /// `values` go with the sources.
    pub(crate) fn new(pairs: &Pairs<D>, values: Vec<D>) -> Self {
        let (vertices, members, summary) =
            (pairs.sources().to_vec(), pairs.central_sources(), pairs.scope.summary());
        let all = || vertices.iter().copied().zip(values.iter().copied());
        let largest = || {
            let mut members = members.iter().peekable();
            all().filter(move |(v, _)| members.next_if_eq(&v).is_some())
        };
        let radius = largest().map(|(_, e)| e).reduce(D::lesser).unwrap_or_default();
        let diameter = values.iter().copied().fold(D::default(), D::greater);
        let center = largest().filter(|&(_, e)| e == radius).map(|(v, _)| v).collect();
        let periphery = all().filter(|&(_, e)| e == diameter).map(|(v, _)| v).collect();
        Self { vertices, values, radius, diameter, center, periphery, summary }
    }

    /// The vertices that were measured, in increasing order: all, the largest component's, or the sources.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// The eccentricity of each of [`Self::vertices`], over the vertices that it reaches.
    pub fn values(&self) -> &[D] {
        &self.values
    }

    /// The eccentricity of `vertex`, if it was measured.
    pub fn of(&self, vertex: Vertex) -> Option<D> {
        self.vertices.binary_search(&vertex).ok().map(|at| self.values[at])
    }

    /// The sum of all eccentricities.
    pub fn total(&self) -> D::Sum {
        total::<D>(self.values.iter().map(|&value| D::Sum::from(value)))
    }

    /// The smallest eccentricity in the largest component.
    pub fn radius(&self) -> D {
        self.radius
    }

    /// The largest eccentricity.
    pub fn diameter(&self) -> D {
        self.diameter
    }

    /// The vertices of the largest component whose eccentricity is the radius, in order.
    pub fn center(&self) -> &[Vertex] {
        &self.center
    }

    /// The vertices whose eccentricity is the diameter, in order.
    pub fn periphery(&self) -> &[Vertex] {
        &self.periphery
    }

    /// The network's counts, and what ran.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}
