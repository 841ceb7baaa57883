//! Many weighted distances as a few, for sums of a smooth function.
//!
//! Interpolating f at Chebyshev nodes turns Σ w · f(d) into a sum over the nodes, with weights that
//! do not depend on f (as in Fong and Darve's black-box multipole method).

use std::array::from_fn;

use multiversion::multiversion;

/// The number of nodes.
pub const CHEBYSHEV_NODES: usize = 16;

const N: usize = CHEBYSHEV_NODES;

/// cos(kπ / 2N), written out so that no machine's library decides a digit.
const COSINES: [f64; N + 1] = [
    1.0,
    0.9951847266721969,
    0.9807852804032304,
    0.9569403357322088,
    0.9238795325112867,
    0.881921264348355,
    0.8314696123025452,
    0.773010453362737,
    std::f64::consts::FRAC_1_SQRT_2,
    0.6343932841636455,
    0.5555702330196022,
    0.47139673682599764,
    0.3826834323650898,
    0.29028467725446233,
    0.19509032201612825,
    0.0980171403295606,
    0.0,
];

/// What the sum of w · T_k(d), for the Chebyshev polynomial T_k, adds to the weight of each node.
const FROM_MOMENTS: [[f64; N]; N] = {
    let (mut table, mut at) = ([[0.0; N]; N], 0);
    while at < N * N {
        let (degree, node) = (at / N, at % N);
        let factor = if degree == 0 { 1.0 } else { 2.0 };
        table[degree][node] = factor * cosine(degree * (2 * node + 1)) / N as f64;
        at += 1;
    }
    table
};

const fn cosine(k: usize) -> f64 {
    let k = (2 * N).abs_diff((k + 2 * N) % (4 * N));
    if k <= N { COSINES[k] } else { -COSINES[2 * N - k] }
}

/// Distances are taken this many at a time on every machine, which fixes the order of additions.
const LANES: usize = 8;

/// A weight for each node of a span of distances. Some may be negative.
#[derive(Clone, Copy, Debug, Default)]
pub struct NodeWeights(pub [f64; N]);

impl NodeWeights {
    /// Those that stand for targets at `distances` up to `span`. A negative distance is no target.
    pub fn of(distances: &[f64], weights: &[f64], span: f64) -> Self {
        Self(node_weights(distances, weights, if span > 0.0 { span } else { 1.0 }))
    }

    /// Where the nodes of a span lie.
    #[inline(always)]
    pub fn places(start: f64, span: f64) -> [f64; N] {
        const SHARES: [f64; N] = {
            let (mut shares, mut node) = ([0.0; N], 0);
            while node < N {
                shares[node] = (1.0 + cosine(2 * node + 1)) / 2.0;
                node += 1;
            }
            shares
        };
        from_fn(|node| start + SHARES[node] * span)
    }

    /// The weighted sum of a function that has these values at the nodes.
    #[inline(always)]
    pub fn dot(&self, values: &[f64; N]) -> f64 {
        sum_of(from_fn(|at| self.0[at] * values[at] + self.0[at + LANES] * values[at + LANES]))
    }
}

#[inline(always)]
fn sum_of([a, b, c, d, e, f, g, h]: [f64; LANES]) -> f64 {
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}

#[multiversion(targets("x86_64+avx512f+avx512dq", "x86_64+avx2"))]
fn node_weights(distances: &[f64], weights: &[f64], span: f64) -> [f64; N] {
    let mut moments = [[0.0; LANES]; N];
    let ((distances, last), (weights, last_weights)) = (distances.as_chunks(), weights.as_chunks());
    for (distances, weights) in distances.iter().zip(weights) {
        add_moments(&mut moments, distances, weights, span);
    }
    if !last.is_empty() {
        let padded = |list: &[f64]| from_fn(|lane| list.get(lane).copied().unwrap_or(0.0));
        add_moments(&mut moments, &padded(last), &padded(last_weights), span);
    }
    let mut nodes = [0.0; N];
    for (moment, shares) in std::hint::black_box(&moments).iter().zip(&FROM_MOMENTS).rev() {
        let moment = sum_of(*moment);
        nodes = from_fn(|node| nodes[node] + moment * shares[node]);
    }
    nodes
}

/// Even and odd degrees each follow T_(k+2) = 2 T_2 T_k − T_(k−2), and need not wait for each other.
#[inline(always)]
fn add_moments(
    moments: &mut [[f64; LANES]; N],
    distances: &[f64; LANES],
    weights: &[f64; LANES],
    span: f64,
) {
    for lane in 0..LANES {
        let is_target = distances[lane] >= 0.0;
        let x = if is_target { 2.0 * (distances[lane] / span) - 1.0 } else { 0.0 };
        let weight = if is_target { weights[lane] } else { 0.0 };
        let second = 2.0 * x * x - 1.0;
        let (mut before, mut terms) = ([weight * second, weight * x], [weight, weight * x]);
        for pair in 0..N / 2 {
            moments[2 * pair][lane] += terms[0];
            moments[2 * pair + 1][lane] += terms[1];
            let next = [2.0 * second * terms[0] - before[0], 2.0 * second * terms[1] - before[1]];
            (before, terms) = (terms, next);
        }
    }
}
