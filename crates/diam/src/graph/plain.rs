//! The `bfs` engine, and the reference: a textbook search from each source, in the graph as given.

use diam_graph::Search;

use super::landmark::SEARCH_BYTES;
use crate::graph::connected::Connected;
use crate::measure::{Accumulator, Batches, Request, Searcher, Totals, by_searches};
use crate::{Outcome, Stop, Vertex};

pub(super) fn measure(input: Connected, sources: &[Vertex], request: Request) -> Outcome<Totals> {
    let Connected { graph, job, .. } = input;
    let bytes = SEARCH_BYTES * graph.vertex_count();
    by_searches(Batches::single(sources), request, job, bytes, || Search::new(graph))
}

impl Searcher<u32> for Search<'_> {
    fn search(&mut self, sources: &[Vertex], into: &mut Accumulator) -> Result<(), Stop> {
        for &source in sources {
            into.add_search(self.run_plain(source), self.reached(), self.distances());
        }
        Ok(())
    }
}
