//! Local efficiency as NetworkX has it, where a loop makes a vertex its own neighbour.

use crate::error::Error;
use crate::network::AnyNetwork;
use diam::{Control, Graph, Options, Vertex};

impl AnyNetwork {
    /// One value for each vertex. Those in `looped`, which increases, are their own neighbours too.
    #[inline] // So that the command does not compile it.
    pub fn local_efficiencies(
        &self,
        looped: &[Vertex],
        control: &Control,
    ) -> Result<Vec<f64>, Error> {
        let Self::Graph(graph) = self else {
            return Err(Error::Unsupported("NetworkX's local efficiency is for plain graphs"));
        };
        let options = Options::new().with_control(control.clone());
        let mut values = diam::local_efficiency(graph, &options)?.values().to_vec();
        for &v in looped {
            control.check()?;
            values[v as usize] = efficiency_around(graph, v);
        }
        Ok(values)
    }
}

/// The efficiency among `v` and its neighbours, of which any two are one or two hops apart.
#[inline]
fn efficiency_around(graph: &Graph, v: Vertex) -> f64 {
    let members = graph.neighbours(v);
    let shared = |&w: &Vertex| {
        let mut lists = [members, graph.neighbours(w)];
        lists.sort_by_key(|list| list.len());
        lists[0].iter().filter(|it| lists[1].binary_search(it).is_ok()).count()
    };
    let adjacent = 2 * members.len() + members.iter().map(shared).sum::<usize>();
    let pairs = members.len() * (members.len() + 1);
    (adjacent + pairs) as f64 / (2 * pairs).max(1) as f64
}
