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

/// Whether so few sweeps repay neither compact batches nor a relabelled copy.
fn are_few(Connected { graph, first, .. }: Connected, starts: usize) -> bool {
    let is_part = starts < graph.vertex_count();
    starts <= BATCH * if is_part && cost::is_small_world(first) { FEW_SWEEPS } else { 1 }
}

/// The places of `starts`, which increase, in the order in which [`measure`] takes them.
pub(in crate::graph) fn sweep_order(input: Connected, starts: &[Vertex]) -> Result<Vec<u32>, Stop> {
    let Connected { graph, first, job } = input;
    if are_few(input, starts.len()) {
        return Ok((0..starts.len() as u32).collect());
    } else if starts.len() == graph.vertex_count() {
        return in_compact_batches(graph, &first.nearest_first(), usize::MAX, job.control);
    }
    let mut seeds = starts.to_vec();
    sort_by_number(&mut seeds, &|v| first.to(v).into());
    let order = in_compact_batches(graph, &seeds, usize::MAX, job.control)?;
    Ok(order.into_iter().map(|v| starts.partition_point(|&w| w < v) as u32).collect())
}

/// Sweeps from the starts, on a copy of the graph in which neighbours lie close in memory.
pub(in crate::graph) fn measure(
    input: Connected,
    route: Route,
    order: &[u32],
    query: Query,
) -> Outcome<Totals> {
    let Connected { graph, first, job } = input;
    let n = graph.vertex_count();
    let (by_symmetry, observer) = (route.is_symmetric(n, &query), route.observer);
    let sweep = |graph: &Graph, names: Option<&[Vertex]>, starts: &[Vertex], rows| {
        let ends = route.marked_ends(n, names, job.control)?;
        let weights = names.map(|names| weights_of(query.weights, names));
        let query = Query { weights: weights.as_deref().unwrap_or(query.weights), ..query };
        let batches =
            Batches { rows, by_symmetry, observer, ..Batches::swept(starts, ends.as_ref()) };
        by_searches(batches, query, job, Sweeper::memory(graph), || Sweeper::new(graph))
    };
    if are_few(input, order.len()) {
        return sweep(graph, None, route.starts, None);
    }
    let _memory = job.control.reserve(copy_memory(graph) + weight_memory(&query))?;
    if order.len() == n {
        let names = by_degree_within_batches(graph, order.to_vec());
        return sweep(&relabelled(graph, &names), Some(&names), route.starts, Some(&names));
    }
    let (names, mut local) = (first.nearest_first(), vec![0; n]);
    (0..).zip(&names).for_each(|(new, &v)| local[v as usize] = new);
    let starts =
        Vec::from_iter(order.iter().map(|&place| local[route.starts[place as usize] as usize]));
    sweep(&relabelled(graph, &names), Some(&names), &starts, Some(order))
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

/// Every vertex, in an order that suits sweeps.
pub(in crate::graph) fn clustered(input: Connected) -> Result<Vec<Vertex>, Stop> {
    let Connected { graph, first, job } = input;
    let order = in_compact_batches(graph, &first.nearest_first(), usize::MAX, job.control)?;
    Ok(by_degree_within_batches(graph, order))
}

/// Where degrees change seldom, the loop over neighbours is predictable.
fn by_degree_within_batches(graph: &Graph, mut order: Vec<Vertex>) -> Vec<Vertex> {
    order.chunks_mut(BATCH / 2).for_each(|half| sort_by_number(half, &|v| graph.degree(v) as u64));
    order
}

/// The graph in which `order[i]` is called `i`. `order` holds every vertex once.
pub(in crate::graph) fn relabelled(graph: &Graph, order: &[Vertex]) -> Graph {
    graph.induced(order).expect("the order holds every vertex once")
}
