//! Exact sums of squares of polynomials.

/// 2⁶⁴ − 2³² + 1: a prime above any count of pairs, with roots of unity of every order up to 2³².
const PRIME: u64 = 0xffff_ffff_0000_0001;
const GENERATOR: u64 = 7;

/// A transform costs about this many plain products for each coefficient.
const TRANSFORM_COST: usize = 200;

/// Arithmetic wraps, which is harmless since the final coefficients fit.
#[derive(Default)]
pub(super) struct SumOfSquares {
    direct: Vec<u64>,
    /// Terms that are kept multiplied by (1 − x)². A path's levels are all alike, so its polynomial
    /// times (1 − x) has only two terms.
    differenced: Vec<u64>,
    changes: Vec<(usize, u64)>,
}

impl SumOfSquares {
    pub fn add(&mut self, coefficients: &[u64]) {
        self.accumulate(coefficients, 1);
    }

    pub fn subtract(&mut self, coefficients: &[u64]) {
        self.accumulate(coefficients, u64::MAX);
    }

    fn accumulate(&mut self, coefficients: &[u64], sign: u64) {
        let len = self.direct.len().max(2 * coefficients.len() + 1);
        self.direct.resize(len, 0);
        self.differenced.resize(len, 0);
        self.changes.clear();
        let mut previous = 0;
        for (power, &next) in coefficients.iter().chain([&0]).enumerate() {
            self.changes.extend((next != previous).then_some((power, next.wrapping_sub(previous))));
            previous = next;
        }
        let add = |sum: &mut u64, term: u64| *sum = sum.wrapping_add(term.wrapping_mul(sign));
        if self.changes.len().pow(2) > TRANSFORM_COST * coefficients.len() {
            self.direct.iter_mut().zip(square(coefficients)).for_each(|(sum, term)| add(sum, term));
        } else {
            for &(i, a) in &self.changes {
                for &(j, b) in &self.changes {
                    add(&mut self.differenced[i + j], a.wrapping_mul(b));
                }
            }
        }
    }

    pub fn into_coefficients(mut self) -> Vec<u64> {
        let (mut slope, mut value) = (0u64, 0u64);
        for (sum, &bend) in self.direct.iter_mut().zip(&self.differenced) {
            slope = slope.wrapping_add(bend);
            value = value.wrapping_add(slope);
            *sum = sum.wrapping_add(value);
        }
        self.direct
    }
}

/// By the number-theoretic transform. Applying it twice reverses all but the first entry.
fn square(coefficients: &[u64]) -> Vec<u64> {
    let mut values = coefficients.to_vec();
    values.resize((2 * coefficients.len()).next_power_of_two(), 0);
    let scale = power(values.len() as u64, PRIME - 2);
    transform(&mut values);
    values.iter_mut().for_each(|value| *value = times(times(*value, *value), scale));
    transform(&mut values);
    values[1..].reverse();
    values
}

fn transform(values: &mut [u64]) {
    let bits = values.len().ilog2();
    for at in 0..values.len() {
        let mirror = at.reverse_bits() >> (usize::BITS - bits);
        if at < mirror {
            values.swap(at, mirror);
        }
    }
    for half in (0..bits).map(|bit| 1 << bit) {
        let root = power(GENERATOR, (PRIME - 1) / (2 * half as u64));
        let twists: Vec<u64> =
            std::iter::successors(Some(1), |&twist| Some(times(twist, root))).take(half).collect();
        for block in values.chunks_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            for ((a, b), &twist) in low.iter_mut().zip(high).zip(&twists) {
                let twisted = times(*b, twist);
                (*a, *b) = (minus(*a, PRIME - twisted), minus(*a, twisted));
            }
        }
    }
}

/// `a` is below the prime, and `b` at most the prime.
fn minus(a: u64, b: u64) -> u64 {
    if a >= b { a - b } else { PRIME - b + a }
}

/// Modulo the prime, 2⁶⁴ is 2³² − 1 and 2⁹⁶ is −1.
fn times(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    let (low, high) = (product as u64, (product >> 64) as u64);
    let low = if low >= PRIME { low - PRIME } else { low };
    minus(minus(low, high >> 32), PRIME - (high & 0xffff_ffff) * 0xffff_ffff)
}

fn power(base: u64, exponent: u64) -> u64 {
    (0..u64::BITS).rev().fold(1, |result, bit| {
        times(times(result, result), if exponent >> bit & 1 == 1 { base } else { 1 })
    })
}
