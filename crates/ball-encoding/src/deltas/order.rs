//! The low-difference order of balls.

use std::ops::Range;

use diam_graph::{Control, Reservation, Stop, Vertex};
use rayon::prelude::*;
use vcdim_core::sample;

use super::tour::{Sketches, shorten};

const WORD_BITS: usize = u64::BITS as usize;

/// The sample has this many times √n elements. Any factor gives the paper's bound for every
/// VC-dimension from 2 up.
const SAMPLE_FACTOR: usize = 2;

/// To shorten an order, the sample must tell near balls from nearer ones, and grows this much.
const FINE_SAMPLE_FACTOR: usize = 4;

/// An order is worth shortening if the deltas hold a sample element once in this many places.
/// With smaller deltas, the larger sample would cost more than it could save.
const PLACES_PER_DIFFERENCE: u64 = 4;

/// Appends the members of the ball round the vertex at an index of the sample.
type ListBall<'a> = dyn Fn(usize, &mut Vec<Vertex>) + Sync + 'a;

fn coarse_size(n: usize) -> usize {
    (SAMPLE_FACTOR * n.isqrt()).next_multiple_of(WORD_BITS).min(n)
}

/// The vertices whose balls [`order_balls`] may read.
pub(super) fn draw_sample(n: usize, seed: u64) -> Vec<Vertex> {
    sample(n, FINE_SAMPLE_FACTOR * coarse_size(n), seed)
}

/// An order of the vertices in which consecutive balls differ little. Balls that the sample cannot
/// tell apart stay as they are in `previous`.
pub(super) fn order_balls(
    previous: &[Vertex],
    sample_size: usize,
    list_ball: &ListBall,
    control: &Control,
) -> Result<Vec<Vertex>, Stop> {
    let n = previous.len();
    let (coarse, fine) = (0..coarse_size(n), coarse_size(n)..sample_size);

    let (mut columns, _coarse) = columns_of(n, coarse, list_ball, control)?;
    let sketches = Sketches::from_columns(&columns, n);
    let order = sketches.refine(previous, 0);
    if fine.is_empty() || sketches.cost(&order) * PLACES_PER_DIFFERENCE < n as u64 {
        return Ok(order);
    }
    let (more_columns, _fine) = columns_of(n, fine, list_ball, control)?;
    columns.extend(more_columns);
    let sketches = Sketches::from_columns(&columns, n);
    drop(columns);
    shorten(&sketches, &order, control)
}

/// For each 64 elements, a word per vertex that says which of them its ball holds. The reservation
/// also covers the sketches and orders that are made of them.
fn columns_of(
    n: usize,
    elements: Range<usize>,
    list_ball: &ListBall,
    control: &Control,
) -> Result<(Vec<Vec<u64>>, Reservation), Stop> {
    let reservation = control.reserve(n * (3 * elements.len() / 8 + 48))?;
    let columns = (0..elements.len().div_ceil(WORD_BITS)).into_par_iter().map(|word| {
        let (mut column, mut centres) = (vec![0u64; n], Vec::new());
        for (bit, element) in elements.clone().skip(word * WORD_BITS).take(WORD_BITS).enumerate() {
            control.check()?;
            // By symmetry, the balls that hold an element are those round the members of its own.
            centres.clear();
            list_ball(element, &mut centres);
            centres.iter().for_each(|&centre| column[centre as usize] |= 1 << bit);
        }
        Ok(column)
    });
    Ok((columns.collect::<Result<_, Stop>>()?, reservation))
}
