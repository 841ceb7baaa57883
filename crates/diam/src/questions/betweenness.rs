//! How many shortest paths pass through each vertex and each edge.

use std::sync::Arc;

use diam_graph::flows::Flows;

use super::view::{Each, overflow};
use crate::flows::{PathNetwork, Trips};
use crate::options::Extra;
use crate::pairs::Pairs;
use crate::planner::support;
use crate::{Distance, Error, Job, Network, Options, Sealed, Stopped, Summary, Vertex};

/// For each vertex, the sum over the pairs of other vertices of the share of their shortest paths that
/// pass through it (Freeman). With [`Options::with_edges`], the same for each edge, over all pairs.
///
/// An undirected pair counts once, unless sources or targets are given: pairs are then ordered, and
/// every vertex still has its value. With [`Options::with_vertex_weights`], a pair counts
/// w(s) · w(t) times.
///
/// Lengths are added exactly, so paths tie as their lengths were typed, and a length of zero counts as
/// shorter than any other but still positive. The manual's page on weights has the whole rule.
///
/// Roads and meshes take less than quadratic time, and other networks a search from each source. The
/// edges of points are listed, and must fit in memory.
///
/// ```
/// use diam::{Options, WeightedGraph};
///
/// let graph = WeightedGraph::from_edges(3, &[[0, 1], [1, 2], [0, 2]], &[0.1, 0.2, 0.3])?;
/// let answer = diam::betweenness(&graph, &Options::new().with_edges(true))?;
/// assert_eq!(answer.values(), [0.0, 0.5, 0.0]);
/// assert_eq!(answer.of_edge([2, 1]), Some(1.5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn betweenness<N: Network>(network: &N, options: &Options) -> Result<Betweenness, Error> {
    options.admit_one_answer()?;
    each(network, options).map(Each::only)
}

/// [`crate::betweenness`] for each column of weights and each cutoff, one after the other.
pub fn each<N: Network>(network: &N, options: &Options) -> Result<Each<Betweenness>, Error> {
    let job = Job::new(options);
    let scope = network.scope(&job)?;
    let pairs = Pairs::new(&*scope, options, EXTRAS)?;
    let paths = Paths::new(network, &pairs, options)?;
    paths.answers(paths.flows_from(pairs.sources())?)
}

pub(crate) const EXTRAS: &[Extra] =
    &[Extra::Subsets, Extra::Cutoff, Extra::Weights, Extra::Betweenness];

/// The pairs of a question, and the network in scope that their paths run through.
pub(crate) struct Paths<'a, D: Distance> {
    pairs: &'a Pairs<'a, D>,
    options: &'a Options,
    /// Its vertices are places in `vertices`.
    network: PathNetwork,
    vertices: Arc<[Vertex]>,
}

impl<'a, D: Distance> Paths<'a, D> {
    pub fn new(
        whole: &dyn Sealed<D>,
        pairs: &'a Pairs<'a, D>,
        options: &'a Options,
    ) -> Result<Self, Error> {
        let algorithm = options.algorithm;
        if let Some(reason) = support::refusal_of_flows(algorithm, D::IN_HOPS) {
            return Err(Error::Unsupported { algorithm, reason });
        }
        let vertices: Arc<[Vertex]> = pairs.scope.vertices().into();
        let network = whole.arcs_among(&vertices, &options.control).and_then(PathNetwork::new);
        Ok(Self {
            pairs,
            options,
            network: network.map_err(|it| with_counts(it, pairs))?,
            vertices,
        })
    }

    /// The flows from some of the sources, for each column of weights and then each cutoff.
    pub fn flows_from(&self, sources: &[Vertex]) -> Result<Vec<Flows>, Error> {
        let Self { pairs, options, .. } = *self;
        let (mut all, mut held) = (Vec::new(), options.control.reserve(0)?);
        for column in 0..options.weights().len().max(1) {
            let weight = |v: Vertex| options.weights().get(column).map_or(1.0, |it| it[v as usize]);
            let weights_among = |some: &[Vertex]| {
                let mut some = some.iter().peekable();
                Vec::from_iter(
                    self.vertices.iter().map(|v| some.next_if_eq(&v).map_or(0.0, |_| weight(*v))),
                )
            };
            for cutoff in 0..options.cutoffs.len().max(1) {
                let [mut sources, mut targets] = [sources, pairs.targets()].map(weights_among);
                if options.inward {
                    std::mem::swap(&mut sources, &mut targets);
                }
                let cutoff = options.cutoffs.get(cutoff).copied();
                let trips = Trips { sources, targets, cutoff, by_arc: options.edges };
                let flows = self.network.flows(trips, pairs.scope.job());
                let flows = flows.map_err(|stop| with_counts(stop.into(), pairs))?;
                held.resize((all.len() + 1) * size_of_val(&flows[..]))?;
                all.push(flows);
            }
        }
        Ok(all)
    }

    /// From the flows of all sources.
    pub fn answers(&self, all: Vec<Flows>) -> Result<Each<Betweenness>, Error> {
        let (arcs, is_directed) = (&self.network.forward, self.network.is_directed());
        let n = self.vertices.len();
        let listed = || {
            let all = arcs.ends().enumerate().take_while(|_| self.options.edges);
            all.filter(|(_, [tail, head])| is_directed || tail < head)
        };
        let edges: Arc<[_]> =
            listed().map(|(_, ends)| ends.map(|v| self.vertices[v as usize])).collect();
        // Flows are those of the ordered pairs, of which so many vertices have the first number.
        let divisor = |ends: usize| match self.options.normalized {
            true => (ends as f64 * (ends as f64 - 1.0)).max(1.0),
            false => self.pairs.orders() as f64,
        };
        let answer = |flows: Flows| {
            let of_edge = |(arc, [tail, head]): (usize, [Vertex; 2])| {
                let back = arcs.index_of([head, tail]).filter(|_| !is_directed);
                (flows[n + arc] + back.map_or(0.0, |arc| flows[n + arc])) / divisor(n)
            };
            let values =
                Vec::from_iter(flows[..n].iter().map(|it| it / divisor(n.saturating_sub(1))));
            let edge_values = Vec::from_iter(listed().map(of_edge));
            if !values.iter().chain(&edge_values).all(|value| value.is_finite()) {
                return Err(overflow("vertex_weights"));
            }
            Ok(Betweenness {
                vertices: self.vertices.clone(),
                values,
                edges: edges.clone(),
                edge_values,
                is_directed,
                zero_lengths: self.network.zeros,
                summary: self.pairs.scope.summary(),
            })
        };
        let answers = all.into_iter().map(answer).collect::<Result<_, _>>()?;
        Ok(Each::new(answers, self.options.cutoffs.len().max(1)))
    }
}

/// Adds the network's counts, and what has run, to a stop.
fn with_counts<D: Distance>(error: Error, pairs: &Pairs<D>) -> Error {
    match error {
        Error::Stopped(stopped) => {
            Stopped { summary: Some(pairs.scope.summary()), ..*stopped }.into()
        }
        other => other,
    }
}

/// The answer of [`crate::betweenness`].
#[derive(Clone, Debug, PartialEq)]
pub struct Betweenness {
    vertices: Arc<[Vertex]>,
    values: Vec<f64>,
    edges: Arc<[[Vertex; 2]]>,
    edge_values: Vec<f64>,
    is_directed: bool,
    zero_lengths: usize,
    summary: Summary,
}

impl Betweenness {
    /// The vertices that were measured, in increasing order.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// The betweenness of each of [`Self::vertices`].
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// That of `vertex`, if it was measured.
    pub fn of(&self, vertex: Vertex) -> Option<f64> {
        self.vertices.binary_search(&vertex).ok().map(|at| self.values[at])
    }

    /// With [`Options::with_edges`], the edges in increasing order: each from its lower end, or each arc
    /// from its tail. Loops are left out, and parallel edges count as one, their shortest.
    pub fn edges(&self) -> &[[Vertex; 2]] {
        &self.edges
    }

    /// The betweenness of each of [`Self::edges`].
    pub fn edge_values(&self) -> &[f64] {
        &self.edge_values
    }

    /// That of one edge or arc, if it was measured.
    pub fn of_edge(&self, [u, v]: [Vertex; 2]) -> Option<f64> {
        let ends = if self.is_directed || u < v { [u, v] } else { [v, u] };
        self.edges.binary_search(&ends).ok().map(|at| self.edge_values[at])
    }

    /// How many edges or arcs have the length zero, and so were taken to be a little longer.
    pub fn zero_lengths(&self) -> usize {
        self.zero_lengths
    }

    /// The network's counts, and what ran.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}
