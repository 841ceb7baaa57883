//! `auto` for distance sums, where bounds are no help.

use ball_encoding::IntervalBalls;

use super::connected::Connected;
use super::{bit_parallel, cost, plain, tree};
use crate::measure::{BATCH, Growth, Request, Totals};
use crate::{Graph, Outcome, Stop, Vertex};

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

/// Measures `sources` in a connected graph by the engine that should be cheapest.
pub(super) fn measure(input: Connected, sources: &[Vertex], request: Request) -> Outcome<Totals> {
    let Connected { graph, first, job } = input;
    let (n, available) = (graph.vertex_count(), job.control.available_memory());
    let may_sweep = bit_parallel::memory(graph, request) <= available;
    let by_sweeps = || bit_parallel::measure(input, sources, request);
    let by_searches = || plain::measure(input, sources, request);
    if sources.len() < n {
        return if may_sweep { by_sweeps() } else { by_searches() };
    }
    let is_tree = graph.edge_count() + 1 == n;
    if is_tree && n > BATCH && !request.sums && tree::memory(graph) <= available {
        return Ok(tree::measure(graph, first, job)?);
    }
    let searching = n as u64 * cost::search(graph);
    let sweeping = if !may_sweep {
        u64::MAX
    } else if n <= BATCH {
        0
    } else {
        n.div_ceil(BATCH) as u64 * cost::sweep(graph, first)
    };
    match try_intervals(input, request, searching.min(sweeping)) {
        Ok(Some(totals)) => Ok(totals),
        Err(unfinished) if unfinished.reason != Stop::MemoryLimit => Err(unfinished),
        _ if sweeping <= searching => by_sweeps(),
        _ => by_searches(),
    }
}

/// Grows balls for as long as finishing that way looks cheaper than the `alternative`.
fn try_intervals(input: Connected, request: Request, alternative: u64) -> Outcome<Option<Totals>> {
    let Connected { graph, first, job } = input;
    let first_steps = cost::first_interval_steps(graph);
    let is_doubtful = first_steps > alternative / TRIAL_SHARE || looks_random(graph);
    let trial = alternative / if is_doubtful { DOUBTFUL_TRIAL_SHARE } else { TRIAL_SHARE };
    if first_steps > trial {
        return Ok(None);
    }
    let mut growth = Growth::new(IntervalBalls::new(graph, job.seed, job.control)?, request, job)?;
    let (mut spent, mut last_step, mut last_distinct) = (0, 0, 0);
    while !growth.is_done() {
        let (radius, distinct) = (growth.balls.radius(), growth.balls.distinct_ball_count() as u64);
        let step = cost::INTERVAL_UNIT * growth.balls.next_step_cost();
        // Equal balls merge. While their number falls steadily, the costs to come are a geometric series.
        let merged = u64::saturating_sub(last_distinct, distinct);
        let radii_left = u64::from((2 * first.eccentricity()).saturating_sub(radius)).max(1);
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
