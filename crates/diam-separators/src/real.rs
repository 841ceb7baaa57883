//! Lengths that are not whole.
//!
//! Patterns merge only where differences are exact, so lengths are rounded to multiples of a power
//! of two, the *grain*, and added as integers. Afterwards each source's sum is checked against what
//! that rounding can have done to it. The few that fail are measured again in floating point.

use std::sync::Mutex;

use diam_graph::{Arcs, Control, Dijkstra, Stop, Vertex};

use crate::cell::Cell;
use crate::measurement::Coded;
use crate::network::Length;
use crate::summary::Detail;
use crate::task::{Outcome, Task};
use crate::threads::{lock, share_out};

/// The share by which rounding may change a length, and again that by which the shortest lengths,
/// which it changes by more, may together change a sum. Twice this is well within 10⁻¹².
const ROUNDING_SHARE: f64 = 3e-13;

/// Measures in floating point or in grains, as suits the lengths. Returns the share by which an
/// eccentricity may differ from that of Dijkstra's algorithm too.
pub(crate) fn run(
    task: &Task,
    arcs: &Arcs<f64>,
    figures: &mut [Coded],
    control: &Control,
) -> Result<(Outcome, f64), Stop> {
    let lengths = || arcs.vertices().flat_map(|v| arcs.leaving(v)).map(|(_, length)| length);
    // A longer arc is on no shortest path.
    let lengths = || lengths().filter(|&length| length > 0.0 && length <= task.ceiling);
    let common_grain = lengths().map(lowest_bit).reduce(f64::min).unwrap_or(1.0);
    if task.ceiling / common_grain < 2f64.powi(f64::MANTISSA_DIGITS as i32) {
        return Ok((run_in_grains(task, common_grain, figures, control)?, 0.0));
    }
    let n = arcs.vertex_count();
    // Dijkstra's algorithm and a sweep each round fewer than 2n times on the way to a distance.
    let tolerance = 2.0 * ROUNDING_SHARE + 4.0 * n as f64 * f64::EPSILON;
    if task.detail == Detail::Reciprocals {
        return Ok((run_in_floats(task, figures, control)?, tolerance));
    }

    let grain =
        power_of_two_above(task.ceiling / (i64::INFINITE - n as i64).to_f64() * (1.0 + tolerance));
    let excess = |length: f64| {
        ((length / grain).round() - length / grain).abs() - ROUNDING_SHARE * (length / grain)
    };
    // A shortest path takes no arc twice, and no edge both ways.
    let ways = if task.arcs.backward.is_some() { 1.0 } else { 2.0 };
    let path_excess = lengths().map(|length| excess(length).max(0.0)).sum::<f64>() / ways;
    let outcome = run_in_grains(task, grain, figures, control)?;
    let is_unsure =
        |reached: f64, total: f64| reached * path_excess > ROUNDING_SHARE * (total / grain);
    let sum_of = |figures: &Coded| (f64::from(figures.reached), f64::from_code(figures.total));
    let again: Vec<bool> = if task.is_halved {
        let (reached, total) =
            figures.iter().map(sum_of).fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1));
        task.is_source.iter().map(|&is_source| is_source && is_unsure(reached, total)).collect()
    } else {
        let sums = task.tree.vertex_at.iter().map(|&v| sum_of(&figures[v as usize]));
        sums.map(|(reached, total)| is_unsure(reached, total)).collect()
    };
    if again.contains(&true) {
        run_in_floats(&Task { is_source: &again, ..*task }, figures, control)?;
    }
    Ok((outcome, tolerance))
}

fn run_in_floats(task: &Task, figures: &mut [Coded], control: &Control) -> Result<Outcome, Stop> {
    let code_of = &|length: Length| f64::code(length.to_f64());
    Task { code_of, ..*task }.run::<f64>(figures, control)
}

fn run_in_grains(
    task: &Task,
    grain: f64,
    figures: &mut [Coded],
    control: &Control,
) -> Result<Outcome, Stop> {
    let code_of = &|length: Length| (length.to_f64() / grain).round() as u128;
    let outcome =
        Task { code_of, ceiling: task.ceiling / grain, ..*task }.run_whole(figures, control)?;
    for figures in figures {
        figures.farthest = (figures.farthest as f64 * grain).to_bits();
        figures.total = f64::code(figures.total as f64 * grain);
        figures.harmonic /= grain;
    }
    Ok(outcome)
}

/// The largest power of two of which a positive number is a multiple.
fn lowest_bit(number: f64) -> f64 {
    let bits = number.to_bits();
    let is_power_of_two = bits.trailing_zeros() >= f64::MANTISSA_DIGITS - 1;
    if is_power_of_two { number } else { number - f64::from_bits(bits & (bits - 1)) }
}

fn power_of_two_above(number: f64) -> f64 {
    let exponent_bits = f64::INFINITY.to_bits();
    match number.is_normal() {
        true => 2.0 * f64::from_bits(number.to_bits() & exponent_bits),
        false => f64::from_bits((number.to_bits() + 1).next_power_of_two()),
    }
}

/// The diameter as Dijkstra's algorithm adds it up, and the searches that this took: one from each
/// vertex that is within `tolerance` of having it.
pub(crate) fn exact_diameter(
    task: &Task,
    arcs: &Arcs<f64>,
    figures: &[Coded],
    tolerance: f64,
    control: &Control,
) -> Result<(f64, usize), Stop> {
    let farthest = |v: Vertex| f64::from_bits(figures[v as usize].farthest);
    let floor = arcs.vertices().map(farthest).fold(0.0, f64::max) * (1.0 - 2.0 * tolerance);
    let is_near = |v: Vertex| figures[v as usize].reached > 0 && farthest(v) >= floor;
    let is_target = |v: Vertex| task.is_target[task.tree.position_of[v as usize] as usize];
    let found = Mutex::new((0.0, vec![false; arcs.vertex_count()]));
    let search_from = |sources: &[Vertex]| {
        let bytes = arcs.vertex_count() * 4 * size_of::<f64>();
        let threads =
            rayon::current_num_threads().min(control.available_memory() / bytes.max(1)).max(1);
        share_out(threads.min(sources.len()), threads, &|thread| {
            let (_memory, mut search) = (control.reserve(bytes)?, Dijkstra::new(arcs));
            for &source in sources.iter().skip(thread).step_by(threads) {
                control.check()?;
                search.run(source);
                let far = search.reached().iter().map(|&v| (v, search.distances()[v as usize]));
                let far =
                    Vec::from_iter(far.filter(|&(v, distance)| distance >= floor && is_target(v)));
                let (longest, is_far_end) = &mut *lock(&found);
                for (v, distance) in far {
                    (*longest, is_far_end[v as usize]) = (distance.max(*longest), true);
                }
            }
            Ok(())
        })
    };
    let sources = Vec::from_iter(arcs.vertices().filter(|&v| is_near(v)));
    search_from(&sources)?;
    // Of a pair that was measured one way, the other way may round up.
    let is_far_end = lock(&found).1.clone();
    let far_ends = Vec::from_iter(
        arcs.vertices().filter(|&v| task.is_halved && is_far_end[v as usize] && !is_near(v)),
    );
    search_from(&far_ends)?;
    Ok((lock(&found).0, sources.len() + far_ends.len()))
}
