//! Measuring vertices of a connected graph by sweeps.

use super::sweep::Sweeper;
use crate::graph::connected::Connected;
use crate::graph::cost;
use crate::measure::{
    Accumulator, BATCH, Batches, Collector, Route, Searcher, Unvisited, by_searches,
    compact_batches,
};
use crate::order::sort_by_number;
use crate::query::{Query, Totals, weights_of};
use crate::{Control, Graph, Outcome, Stop, Vertex};

/// In a small world, so few sweeps do not repay a relabelled copy.
const FEW_SWEEPS: usize = 8;

/// The least memory in which [`measure`] runs.
pub(in crate::graph) fn memory(graph: &Graph, query: &Query) -> usize {
    let n = graph.vertex_count();
    let at_ends = usize::from(query.sums_by_source() && !query.has_float_sums()) * n;
    let sweeping = Sweeper::memory(graph) + Accumulator::memory(at_ends, query);
    copy_memory(graph)
        + weight_memory(query)
        + Totals::memory(query.sources.len(), query)
        + sweeping
}

fn weight_memory(query: &Query) -> usize {
    query.weights.iter().map(|column| size_of_val(&column[..])).sum()
}

/// A relabelled copy, and four lists of vertices or rows.
pub(super) fn copy_memory(graph: &Graph) -> usize {
    graph.memory() + size_of::<[Vertex; 4]>() * graph.vertex_count()
}

/// Sweeps from the starts, which increase, in compact batches, on a copy of the graph in which
/// neighbours lie close in memory.
pub(in crate::graph) fn measure(input: Connected, route: Route, query: Query) -> Outcome<Totals> {
    let Connected { graph, first, job } = input;
    let n = graph.vertex_count();
    let (by_symmetry, observer) = (route.is_symmetric(n, &query), route.observer);
    let sweep =
        |graph: &Graph, names: Option<&[Vertex]>, starts: &[Vertex], rows: Option<&[u32]>| {
            let ends = route.marked_ends(n, names, job.control)?;
            let weights = names.map(|names| weights_of(query.weights, names));
            let query = Query { weights: weights.as_deref().unwrap_or(query.weights), ..query };
            let batches =
                Batches { rows, by_symmetry, observer, ..Batches::swept(starts, ends.as_ref()) };
            by_searches(batches, query, job, Sweeper::memory(graph), || Sweeper::new(graph))
        };
    let starts = route.starts;
    let few = if cost::is_small_world(first) && starts.len() < n { FEW_SWEEPS } else { 1 };
    if starts.len() <= few * BATCH {
        return sweep(graph, None, starts, None);
    }
    let _memory = job.control.reserve(copy_memory(graph) + weight_memory(&query))?;
    if starts.len() == n {
        let order = clustered(input)?;
        return sweep(&relabelled(graph, &order), Some(&order), starts, Some(&order));
    }
    let names = first.nearest_first();
    let copy = relabelled(graph, &names);
    let row = |&v: &Vertex| starts.binary_search(&names[v as usize]).ok().map(|row| row as u32);
    let wanted: Vec<Vertex> = copy.vertices().filter(|v| row(v).is_some()).collect();
    let order = in_compact_batches(&copy, &wanted, wanted.len(), job.control)?;
    sweep(&copy, Some(&names), &order, Some(&Vec::from_iter(order.iter().filter_map(row))))
}

impl Searcher<u32> for Sweeper<'_> {
    fn search(&mut self, starts: &[Vertex], into: &mut Accumulator) -> Result<(), Stop> {
        let control = into.control;
        self.cutoff = into.query.limit();
        // The usual visitors each have a kernel of their own.
        let sweep = |collector: &mut Collector| match collector {
            Collector::Nothing => self.sweep(starts, &mut Unvisited, control),
            Collector::Ends(visitor) => self.sweep(starts, visitor, control),
            _ => self.sweep(starts, collector, control),
        };
        into.add_sweep(starts, sweep).map(drop)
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
    order.chunks_mut(BATCH / 2).for_each(|half| sort_by_number(half, &|v| graph.degree(v) as u64));
    Ok(order)
}

/// The graph in which `order[i]` is called `i`. `order` holds every vertex once.
pub(in crate::graph) fn relabelled(graph: &Graph, order: &[Vertex]) -> Graph {
    graph.induced(order).expect("the order holds every vertex once")
}
