//! Point sets in the unit square.

use crate::seeded;
use rand::RngExt;
use std::f64::consts::TAU;

/// `n` uniform points in the unit square.
pub fn unit_box(n: usize, seed: u64) -> Vec<[f64; 2]> {
    let mut rng = seeded(seed);
    (0..n).map(|_| [rng.random(), rng.random()]).collect()
}

/// `n` uniform points in the disc of radius 0.5 round (0.5, 0.5).
pub fn disc(n: usize, seed: u64) -> Vec<[f64; 2]> {
    ring(n, 0.0, seed)
}

/// `n` uniform points between the circles of radius `inner` and 0.5 round (0.5, 0.5).
pub fn ring(n: usize, inner: f64, seed: u64) -> Vec<[f64; 2]> {
    unit_box(n, seed).into_iter().map(|p| into_ring(p, [0.5, 0.5], inner, 0.5)).collect()
}

/// `n` points, each uniform in one of `count` discs of this `radius` with uniform centres.
pub fn clusters(n: usize, count: usize, radius: f64, seed: u64) -> Vec<[f64; 2]> {
    let centres: Vec<_> = unit_box(count.max(1), !seed)
        .into_iter()
        .map(|centre| centre.map(|c| radius + c * (1.0 - 2.0 * radius)))
        .collect();
    let points = unit_box(n, seed).into_iter().zip(centres.iter().cycle());
    points.map(|(p, &centre)| into_ring(p, centre, 0.0, radius)).collect()
}

/// The first `n` points, row by row, of the square lattice with spacing `1 / ceil(sqrt(n))`.
pub fn lattice(n: usize) -> Vec<[f64; 2]> {
    let side = (n as f64).sqrt().ceil() as usize;
    (0..n).map(|i| [i % side, i / side].map(|c| c as f64 / side as f64)).collect()
}

/// `n` uniform points in a strip along the diagonal from (0, 1) to (1, 0), of this `width` on each axis.
pub fn strip(n: usize, width: f64, seed: u64) -> Vec<[f64; 2]> {
    let slanted = |[along, across]: [f64; 2]| {
        [along, 1.0 - along].map(|at| at * (1.0 - width / 2.0) + across * width / 2.0)
    };
    unit_box(n, seed).into_iter().map(slanted).collect()
}

/// `n` points at equal steps round the square whose corners are the midpoints of the unit square's sides.
///
/// Under squares of side 0.2 all points look alike. If `n` is a multiple of 20 whose only primes are 2
/// and 5, each is five hops from its antipode with no step to spare, and no landmark helps to show it.
pub fn diamond(n: usize) -> Vec<[f64; 2]> {
    let steps = n.div_ceil(2);
    let zigzag = |step: usize| (step % (2 * steps)).abs_diff(steps) as f64 / steps as f64;
    (0..n).map(|step| [step, step + steps / 2].map(zigzag)).collect()
}

/// Maps the unit square onto a ring, keeping area in proportion.
fn into_ring([area, turn]: [f64; 2], [x, y]: [f64; 2], inner: f64, outer: f64) -> [f64; 2] {
    let radius = (inner * inner + area * (outer * outer - inner * inner)).sqrt();
    let (sin, cos) = (turn * TAU).sin_cos();
    [x + radius * cos, y + radius * sin]
}
