//! The exponential and the logarithm, to about an ulp.
//!
//! Unlike the system's, they have no branch or table, so that loops over them are vectorised, and
//! they give the same digits on every machine.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
const EXPONENT_BIAS: u64 = f64::MAX_EXP as u64 - 1;

/// Adding this rounds a small number to a whole one, which is then the low bits of the sum.
const ROUNDER: f64 = (3u64 << (FRACTION_BITS - 1)) as f64;

/// ln 2 in two parts. The first is so short that its product with any exponent is exact.
const LN_2_HIGH: f64 = f64::from_bits(LN_2.to_bits() >> 32 << 32);
const LN_2_LOW: f64 = 4.749_325_039_031_672_6e-7;

/// The exponential is zero below the first of these, and infinite above the second.
pub(crate) const EXP_RANGE: [f64; 2] = [-746.0, 710.0];

/// 1/2!, 1/3! and so on.
const EXP_SERIES: [f64; 12] = {
    let (mut series, mut factorial, mut at) = ([0.0; 12], 1.0, 0);
    while at < series.len() {
        factorial *= (at + 2) as f64;
        series[at] = 1.0 / factorial;
        at += 1;
    }
    series
};

/// 2/3, 2/5 and so on.
const ATANH_SERIES: [f64; 12] = {
    let (mut series, mut at) = ([0.0; 12], 0);
    while at < series.len() {
        series[at] = 2.0 / (2 * at + 3) as f64;
        at += 1;
    }
    series
};

/// By Estrin's scheme, whose steps need not wait for each other.
#[inline(always)]
fn polynomial(c: &[f64; 12], x: f64) -> f64 {
    let square = x * x;
    let fourth = square * square;
    let low = (c[0] + c[1] * x) + (c[2] + c[3] * x) * square;
    let middle = (c[4] + c[5] * x) + (c[6] + c[7] * x) * square;
    let high = (c[8] + c[9] * x) + (c[10] + c[11] * x) * square;
    low + (middle + high * fourth) * fourth
}

#[inline(always)]
fn power_of_two(whole: f64) -> f64 {
    f64::from_bits((whole + (ROUNDER + EXPONENT_BIAS as f64)).to_bits() << FRACTION_BITS)
}

#[inline(always)]
pub(crate) fn exp(x: f64) -> f64 {
    let x = x.clamp(EXP_RANGE[0], EXP_RANGE[1]);
    let doublings = (x * LOG2_E + ROUNDER) - ROUNDER;
    let rest = (x - doublings * LN_2_HIGH) - doublings * LN_2_LOW;
    let mantissa = 1.0 + (rest + rest * rest * polynomial(&EXP_SERIES, rest));
    // In two steps, since the whole power of two may be out of range where the result is not.
    let half = (doublings * 0.5 + ROUNDER) - ROUNDER;
    mantissa * power_of_two(half) * power_of_two(doublings - half)
}

/// For finite numbers above zero.
#[inline(always)]
pub(crate) fn ln(x: f64) -> f64 {
    let lift = if x < f64::MIN_POSITIVE { f64::from(FRACTION_BITS) } else { 0.0 };
    // x is a power of two times a mantissa between 1/√2 and √2.
    let bits = (x * power_of_two(lift)).to_bits() + (1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let biased = f64::from_bits(ROUNDER.to_bits() | bits >> FRACTION_BITS);
    let doublings = biased - (ROUNDER + EXPONENT_BIAS as f64) - lift;
    let mantissa = f64::from_bits(bits % (1 << FRACTION_BITS) + FRAC_1_SQRT_2.to_bits());
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let square = ratio * ratio;
    let tail = ratio * square * polynomial(&ATANH_SERIES, square);
    doublings * LN_2_HIGH + (2.0 * ratio + (tail + doublings * LN_2_LOW))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_close(found: f64, expected: f64) {
        let allowed = 2.0 * f64::EPSILON * expected.abs().max(f64::MIN_POSITIVE);
        assert!(found == expected || (found - expected).abs() <= allowed, "{found} {expected}");
    }

    #[test]
    fn both_agree_with_the_system_over_their_whole_range() {
        for step in -80_000..80_000 {
            let x = f64::from(step) * 0.009_87;
            assert_close(exp(x), x.exp());
            for positive in [x.exp(), 1.0 + x / 1000.0] {
                if positive > 0.0 && positive.is_finite() {
                    assert_close(ln(positive), positive.ln());
                }
            }
        }
        assert_eq!([0.0, f64::NEG_INFINITY, f64::INFINITY].map(exp), [1.0, 0.0, f64::INFINITY]);
    }
}
