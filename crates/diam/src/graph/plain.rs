//! The `bfs` engine, and the reference: a textbook search from each source, in the graph as given.

use diam_graph::Search;

use super::landmark::SEARCH_BYTES;
use crate::job::Job;
use crate::measure::{Accumulator, Batches, Request, Searcher, Totals, by_searches};
use crate::unfinished::Unfinished;
use crate::{Control, Graph, Stop, Vertex};

pub(super) fn measure(
    graph: &Graph,
    sources: &[Vertex],
    request: Request,
    job: &Job,
) -> Result<Totals, Unfinished> {
    let bytes = SEARCH_BYTES * graph.vertex_count();
    by_searches(Batches::single(sources), request, job, bytes, || Search::new(graph))
}

impl Searcher<u32> for Search<'_> {
    fn search(
        &mut self,
        sources: &[Vertex],
        into: &mut Accumulator<u32>,
        _: &Control,
    ) -> Result<i64, Stop> {
        for &source in sources {
            into.add_search(self.run_plain(source), self.reached(), self.distances());
        }
        Ok(0)
    }
}
