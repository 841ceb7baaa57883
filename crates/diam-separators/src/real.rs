//! Lengths that are not whole.
//!
//! Patterns merge only where differences are exact, so lengths are rounded to multiples of a power
//! of two, the *grain*, and added as integers. Afterwards each source's sum is checked against what
//! that rounding can have done to it. The few that fail are measured again in floating point.

use diam_graph::{Arcs, Control, Stop, lowest_bit};

use crate::cell::Cell;
use crate::measurement::Coded;
use crate::network::Length;
use crate::task::{Outcome, Task};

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
    let is_exact = task.ceiling / common_grain < 2f64.powi(f64::MANTISSA_DIGITS as i32);
    let n = arcs.vertex_count();
    // Dijkstra's algorithm and a sweep each round fewer than 2n times on the way to a distance.
    let tolerance =
        if is_exact { 0.0 } else { 2.0 * ROUNDING_SHARE + 4.0 * n as f64 * f64::EPSILON };
    if !task.may_merge() {
        // What is close to the cutoff counts for now, and is settled by a search.
        let cutoff = task.cutoff.map(|bits| (f64::from_bits(bits) * (1.0 + tolerance)).to_bits());
        return Ok((run_in_floats(&Task { cutoff, ..*task }, figures, control)?, tolerance));
    } else if is_exact {
        return Ok((run_in_grains(task, common_grain, figures, control)?, tolerance));
    }

    let grain =
        power_of_two_above(task.ceiling / (i64::INFINITE - n as i64).to_f64() * (1.0 + tolerance));
    let excess = |length: f64| {
        // A quotient that underflows would hide its own rounding.
        let grains = (length / grain).max(f64::MIN_POSITIVE);
        (grains.round() - grains).abs() - ROUNDING_SHARE * grains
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
    }
    Ok(outcome)
}

fn power_of_two_above(number: f64) -> f64 {
    let exponent_bits = f64::INFINITY.to_bits();
    match number.is_normal() {
        true => 2.0 * f64::from_bits(number.to_bits() & exponent_bits),
        false => f64::from_bits((number.to_bits() + 1).next_power_of_two()),
    }
}
