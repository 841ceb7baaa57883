//! Measuring vertices of a connected graph by sweeps.

use rayon::prelude::*;

use super::sweep::Sweeper;
use crate::graph::connected::Connected;
use crate::measure::{
    Accumulator, BATCH, Batches, COMPACTING_BYTES, Request, Searcher, Totals, Unvisited,
    by_searches, compact_batches,
};
use crate::{Control, Graph, Outcome, Stop, Vertex};

/// The least memory in which [`measure`] runs.
pub(in crate::graph) fn memory(graph: &Graph, request: Request) -> usize {
    let n = graph.vertex_count();
    let sweeping = Sweeper::memory(graph) + Accumulator::memory(request, n);
    copy_memory(graph) + (Totals::memory(n, request) + sweeping).max(COMPACTING_BYTES * n)
}

/// A relabelled copy, and four lists of vertices or rows.
fn copy_memory(graph: &Graph) -> usize {
    graph.memory() + size_of::<[Vertex; 4]>() * graph.vertex_count()
}

/// Measures `sources`, which increase, in compact batches, on a copy of the graph in which
/// neighbours lie close in memory.
pub(in crate::graph) fn measure(
    input: Connected,
    sources: &[Vertex],
    request: Request,
) -> Outcome<Totals> {
    let Connected { graph, first, job } = input;
    let by_symmetry = sources.len() == graph.vertex_count();
    let sweep = |graph: &Graph, sources: &[Vertex], rows: Option<&[u32]>| {
        let batches = Batches { rows, by_symmetry, ..Batches::swept(sources) };
        by_searches(batches, request, job, Sweeper::memory(graph), || Sweeper::new(graph))
    };
    if graph.vertex_count() <= BATCH {
        return sweep(graph, sources, None);
    }
    let _memory = job.control.reserve(copy_memory(graph))?;
    if by_symmetry {
        let order = clustered(input)?;
        return sweep(&relabelled(graph, &order), sources, Some(&order));
    }
    let names = first.nearest_first();
    let copy = relabelled(graph, &names);
    let row = |&v: &Vertex| sources.binary_search(&names[v as usize]).ok().map(|row| row as u32);
    let wanted: Vec<Vertex> = copy.vertices().filter(|v| row(v).is_some()).collect();
    let order = in_compact_batches(&copy, &wanted, wanted.len(), job.control)?;
    sweep(&copy, &order, Some(&Vec::from_iter(order.iter().filter_map(row))))
}

impl Searcher<u32> for Sweeper<'_> {
    fn search(&mut self, sources: &[Vertex], into: &mut Accumulator) -> Result<(), Stop> {
        let (request, control, mut sums) =
            (into.request, into.control, into.source_sums(sources.len()));
        let sweep = match into.target_sums() {
            Some(mut at_targets) => self.sweep(sources, &mut at_targets, control),
            None if request.sums => self.sweep(sources, &mut sums, control),
            None if request.pairs => self.sweep(sources, &mut Unvisited::<true>, control),
            None => self.sweep(sources, &mut Unvisited::<false>, control),
        }?;
        into.add_sweep(sweep, sums);
        Ok(())
    }
}

/// The first `count` of `sources`, re-ordered so that each batch is compact.
pub(in crate::graph) fn in_compact_batches(
    graph: &Graph,
    sources: &[Vertex],
    count: usize,
    control: &Control,
) -> Result<Vec<Vertex>, Stop> {
    let neighbours = |v| [graph.neighbours(v)];
    let places = compact_batches(graph.vertex_count(), neighbours, sources, count, control)?;
    Ok(places.into_iter().map(|place| sources[place as usize]).collect())
}

/// Every vertex, in an order that suits sweeps: each batch is compact, and within it degrees change
/// seldom, so that the loop over neighbours is predictable.
pub(in crate::graph) fn clustered(input: Connected) -> Result<Vec<Vertex>, Stop> {
    let Connected { graph, first, job } = input;
    let mut order = in_compact_batches(graph, &first.nearest_first(), usize::MAX, job.control)?;
    order.par_chunks_mut(BATCH / 2).for_each(|half| half.sort_by_key(|&v| graph.degree(v)));
    Ok(order)
}

/// The graph in which `order[i]` is called `i`. `order` holds every vertex once.
pub(in crate::graph) fn relabelled(graph: &Graph, order: &[Vertex]) -> Graph {
    graph.induced(order).expect("the order holds every vertex once")
}
