//! The `bfs` engine, and the reference: a textbook search from each source, in the graph as given.

use diam_graph::Search;

use super::landmark::SEARCH_BYTES;
use crate::graph::connected::Connected;
use crate::measure::{Accumulator, Batches, Route, Searcher, by_searches};
use crate::query::{Query, Totals};
use crate::{Outcome, Stop, Vertex};

pub(super) fn measure(input: Connected, route: Route, query: Query) -> Outcome<Totals> {
    let Connected { graph, job, .. } = input;
    let ends = route.marked_ends(graph.vertex_count(), None, job.control)?;
    let batches =
        Batches { observer: route.observer, ..Batches::single(route.starts, ends.as_ref()) };
    by_searches(batches, query, job, SEARCH_BYTES * graph.vertex_count(), || Search::new(graph))
}

impl Searcher<u32> for Search<'_> {
    fn search(&mut self, starts: &[Vertex], into: &mut Accumulator) -> Result<(), Stop> {
        self.set_cutoff(into.query.limit());
        for &start in starts {
            into.add_search(self.run_plain(start), self.reached(), self.distances());
        }
        Ok(())
    }
}
