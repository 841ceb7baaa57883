//! From a request to an engine that measures every source, where bounds are no help.

use ball_encoding::{DeltaBalls, GraphSets, IntervalBalls};
use diam_graph::Search;

use super::bit_parallel::folded;
use super::connected::Connected;
use super::landmark::SEARCH_BYTES;
use super::{bit_parallel, cost, plain, tree};
use crate::measure::{BATCH, Growth, Request, Route, Totals, by_balls, by_separators, dissect};
use crate::unfinished::or_in_less_memory;
use crate::{Algorithm, Graph, Outcome, Vertex};

/// Intervals may cost one part in this many of the alternative before they must show promise.
const TRIAL_SHARE: u64 = 4;

/// The same for graphs that look random, whose balls have little in common.
const DOUBTFUL_TRIAL_SHARE: u64 = 16;

/// Encodings that win have stopped growing by this radius.
const LAST_TRIAL_RADIUS: u32 = 4;

/// A radius has levelled off if it costs at most this share more than the last.
const LEVEL_SHARE: u64 = 4;

/// The edges that are looked at for triangles.
const SAMPLE: usize = 64;

/// A graph has many cycles if it has this share more edges than vertices.
const CYCLE_SHARE: usize = 4;

/// A planar graph has fewer edges than this for each vertex.
const PLANAR_EDGES: usize = 3;

/// Folding saves the leaves' sweeps, and about half of their share of the others.
const FOLDED_EXPONENT: f64 = 1.5;

/// Measures `sources` in a connected graph, by the engine that is named or should be cheapest.
pub(super) fn measure(input: Connected, sources: &[Vertex], request: Request) -> Outcome<Totals> {
    let Connected { graph, first, job } = input;
    let (n, seed, control) = (graph.vertex_count(), job.seed, job.control);
    let algorithm = request.algorithm(job);
    match algorithm {
        Algorithm::Intervals => {
            return by_balls(IntervalBalls::new(graph, seed, control)?, sources, request, job);
        }
        Algorithm::Deltas => {
            let sets = GraphSets::of_graph(graph, seed);
            return by_balls(DeltaBalls::new(sets, seed, control)?, sources, request, job);
        }
        Algorithm::Separators => {
            return Ok(try_separators(input, sources, request, u64::MAX)?.unwrap_or_default());
        }
        _ => {}
    }
    let route = Route::new(sources, request);
    let (starts, share) = (route.starts.len(), share_reached(input, route, request)?);
    let searching = (starts as f64 * share * cost::search(graph) as f64) as u64;
    let sweeping = || cost::sweeps(graph, first, starts, request.cutoff, share);
    let fits = bit_parallel::memory(graph, request) <= control.available_memory();
    let sweeping = match algorithm {
        Algorithm::BitParallel => Some(sweeping()),
        Algorithm::Auto if fits => Some(sweeping()).filter(|&it| n <= BATCH || it <= searching),
        _ => None,
    };
    let is_whole = starts == n && request.counts_all_reached() && request.sample.is_none();
    let may_fold = algorithm == Algorithm::Auto
        && is_whole
        && request.needs_every_pair()
        && sweeping.is_some();
    let core = may_fold.then(|| folded::core_share(graph)).flatten();
    let price =
        (sweeping.unwrap_or(searching) as f64 * core.unwrap_or(1.0).powf(FOLDED_EXPONENT)) as u64;
    let budget = if n <= BATCH && fits { 0 } else { request.shortcut_budget(job, price) };
    match (
        shortcut(input, sources, request, budget)?.or(Totals::declined(request, price)),
        sweeping,
    ) {
        (Some(totals), _) => Ok(totals),
        (None, Some(_)) if core.is_some() => Ok(folded::measure(input, request)?),
        (None, Some(_)) => bit_parallel::measure(input, route, request),
        (None, None) => plain::measure(input, route, request),
    }
}

fn share_reached(input: Connected, route: Route, request: Request) -> Outcome<f64> {
    let n = input.graph.vertex_count();
    if request.cutoff >= 2 * input.first.eccentricity() {
        return Ok(1.0);
    }
    let _memory = input.job.control.reserve(SEARCH_BYTES * n)?;
    let mut search = Search::new(input.graph);
    search.set_cutoff(request.cutoff);
    Ok(route.share_reached(n, |start| {
        search.run(start);
        search.reached().len()
    }))
}

/// The answer of an engine that takes all sources at once, if one costs less than the `budget`.
fn shortcut(
    input: Connected,
    sources: &[Vertex],
    request: Request,
    budget: u64,
) -> Outcome<Option<Totals>> {
    let Connected { graph, first, job } = input;
    let n = graph.vertex_count();
    let is_tree = graph.edge_count() + 1 == n;
    if budget == 0 {
        return Ok(None);
    } else if is_tree
        && (sources.len() == n && request.targets.is_none() && !request.has_sums())
        && cost::TREE_VERTEX * n as u64 <= request.budget.shortcuts
        && (!request.has_cutoff() || cost::TREE_VERTEX * n as u64 <= budget)
        && tree::memory(graph) <= job.control.available_memory()
    {
        return Ok(Some(tree::measure(graph, first, request.cutoff, job)?));
    }
    // Balls pay once for each radius, and so are the better bet only where those are few, and the
    // edges too many for a planar graph.
    let engines = [try_separators, try_intervals];
    let first_choice =
        usize::from(cost::is_small_world(first) && graph.edge_count() > PLANAR_EDGES * n);
    for engine in [engines[first_choice], engines[1 - first_choice]] {
        if let Some(totals) =
            or_in_less_memory(engine(input, sources, request, budget), || Ok(None))?
        {
            return Ok(Some(totals));
        }
    }
    Ok(None)
}

fn try_separators(
    input: Connected,
    sources: &[Vertex],
    request: Request,
    budget: u64,
) -> Outcome<Option<Totals>> {
    let Connected { graph, job, .. } = input;
    let dissection =
        dissect(graph.into(), (sources.len(), graph.vertex_count()), request, budget, job)?;
    Ok(dissection.map(|it| by_separators(&it, sources, request, job)).transpose()?)
}

/// Grows balls for as long as finishing that way looks cheaper than the `alternative`.
fn try_intervals(
    input: Connected,
    sources: &[Vertex],
    request: Request,
    alternative: u64,
) -> Outcome<Option<Totals>> {
    let Connected { graph, first, job } = input;
    let first_steps = cost::first_interval_steps(graph);
    let is_doubtful = first_steps > alternative / TRIAL_SHARE || looks_random(graph);
    let trial = alternative / if is_doubtful { DOUBTFUL_TRIAL_SHARE } else { TRIAL_SHARE };
    if first_steps > trial || request.targets.is_some() {
        return Ok(None);
    }
    let balls = IntervalBalls::new(graph, job.seed, job.control)?;
    let mut growth = Growth::new(balls, sources, request, job)?;
    let (mut spent, mut last_step, mut last_distinct) = (0, 0, 0);
    while !growth.is_done() {
        let (radius, distinct) = (growth.balls.radius(), growth.balls.distinct_ball_count() as u64);
        let step = cost::INTERVAL_UNIT * growth.balls.next_step_cost();
        // Equal balls merge. While their number falls steadily, the costs to come are a geometric series.
        let merged = u64::saturating_sub(last_distinct, distinct);
        let radii_left =
            u64::from(request.cutoff.min(2 * first.eccentricity()).saturating_sub(radius)).max(1);
        let steps_left = last_distinct.checked_div(merged).unwrap_or(u64::MAX).min(radii_left);
        let has_levelled = step <= last_step + last_step / LEVEL_SHARE;
        let promises = has_levelled && step.saturating_mul(steps_left) <= alternative;
        spent += step;
        let on_trial = spent <= trial
            && (radius <= LAST_TRIAL_RADIUS || step.saturating_mul(steps_left) <= 2 * alternative);
        if !(on_trial || (promises && spent <= 2 * alternative)) {
            return Ok(None);
        }
        growth.step(job)?;
        (last_step, last_distinct) = (step, distinct);
    }
    Ok(Some(growth.finish()))
}

/// Whether the graph has many cycles, yet most of a sample of its edges lie in no triangle.
fn looks_random(graph: &Graph) -> bool {
    let in_triangle = |u| {
        let v = graph.neighbours(u)[graph.degree(u) / 2];
        graph.neighbours(u).iter().any(|w| graph.neighbours(v).binary_search(w).is_ok())
    };
    let sample = graph.vertices().step_by(graph.vertex_count().div_ceil(SAMPLE));
    CYCLE_SHARE * graph.edge_count() > (CYCLE_SHARE + 1) * graph.vertex_count()
        && 2 * sample.clone().filter(|&u| in_triangle(u)).count() < sample.count()
}
