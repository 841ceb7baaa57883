//! Local efficiency, for the NetworkX backend: the efficiency of each vertex's neighbours alone.

use crate::error::Error;
use crate::network::AnyNetwork;
use diam::{Control, Graph, Options, Vertex};
use rayon::prelude::*;

/// A thread that waits on one neighbourhood takes on another share, so they must be few.
const SHARES: usize = 64;

impl AnyNetwork {
    /// One value for each vertex. Those in `looped`, which increases, are their own neighbours too.
    #[inline] // So that the command does not compile it.
    pub fn local_efficiencies(
        &self,
        looped: &[Vertex],
        control: &Control,
    ) -> Result<Vec<f64>, Error> {
        let Self::Graph(graph) = self else {
            return Err(Error::Unsupported(
                "local efficiency is for graphs without lengths or directions",
            ));
        };
        let options = Options::new().with_control(control.clone());
        let of = |v: Vertex| {
            let mut members = graph.neighbours(v).to_vec();
            if looped.binary_search(&v).is_ok() {
                members.insert(members.partition_point(|&w| w < v), v);
            }
            control.check()?;
            Ok(diam::efficiency(&induced(graph, &members)?, &options)?.value())
        };
        let share = graph.vertex_count().div_ceil(SHARES).max(1);
        graph.vertices().into_par_iter().with_min_len(share).map(of).collect()
    }
}

/// The graph among `members`, which increase, in time that does not follow the size of the whole.
#[inline]
fn induced(graph: &Graph, members: &[Vertex]) -> Result<Graph, Error> {
    let mut edges = Vec::new();
    for (from, &v) in (0..).zip(members) {
        let (earlier, neighbours) = (&members[..from as usize], graph.neighbours(v));
        if neighbours.len() < earlier.len() {
            let places = neighbours.iter().filter_map(|w| earlier.binary_search(w).ok());
            edges.extend(places.map(|to| [from, to as Vertex]));
        } else {
            let joined = (0..).zip(earlier).filter(|(_, w)| neighbours.binary_search(w).is_ok());
            edges.extend(joined.map(|(to, _)| [from, to]));
        }
    }
    Ok(Graph::from_edges(members.len(), &edges)?)
}
