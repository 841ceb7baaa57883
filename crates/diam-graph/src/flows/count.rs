//! The types in which shortest paths are counted.

use std::hint::black_box;
use std::ops::{Add, Div, Mul};

const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
const EXPONENT_BIAS: i64 = f64::MAX_EXP as i64 - 1;

/// The last bits of a count, in which equal ones may differ by their rounding.
const NOISE_BITS: u32 = 8;

/// The `f64` in the widest vector.
const WIDEST: usize = 8;

/// Lanes that start at a cache line, so that a vector of them can be read back at once.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Aligned<T>(pub T);

/// A number of paths, or a weight over such a number. It is never negative.
pub trait PathCount:
    Copy + Send + Sync + Add<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// No paths.
    const ZERO: Self;
    /// One path.
    const ONE: Self;

    /// A finite number from zero up.
    fn of(number: f64) -> Self;

    /// The nearest `f64`.
    fn get(self) -> f64;

    /// The greater of the two.
    fn greater(self, other: Self) -> Self;

    /// Bits that only counts within a relative 2⁻⁴⁴ of each other share.
    fn key(self) -> [u64; 2];

    /// The count if `is_kept`, and otherwise zero.
    #[inline(always)]
    fn only_if(self, is_kept: bool) -> Self {
        if is_kept { self } else { Self::ZERO }
    }

    /// The flow of some lanes, in which `each` arrives along every one of `paths`. It is added up in one
    /// order, which suits vectors of any width.
    #[inline(always)]
    fn flow<const LANES: usize>(paths: &[Self; LANES], each: &[Self; LANES]) -> f64 {
        let mut sums = [0.0; WIDEST];
        for (paths, each) in paths.as_chunks::<WIDEST>().0.iter().zip(each.as_chunks::<WIDEST>().0)
        {
            for at in 0..WIDEST {
                sums[at] += (paths[at] * each[at]).get();
            }
        }
        // Read through a black box, the sums stay one vector instead of being taken apart.
        let Aligned([a, b, c, d, e, f, g, h]) = black_box(Aligned(sums));
        ((a + e) + (c + g)) + ((b + f) + (d + h))
    }
}

impl PathCount for f64 {
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;

    #[inline(always)]
    fn of(number: f64) -> Self {
        number
    }

    #[inline(always)]
    fn get(self) -> f64 {
        self
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        if self > other { self } else { other }
    }

    #[inline(always)]
    fn key(self) -> [u64; 2] {
        [self.to_bits().wrapping_add(1 << (NOISE_BITS - 1)) >> NOISE_BITS, 0]
    }
}

/// A count with the digits of an `f64`, and an exponent that no network can overflow.
#[derive(Clone, Copy, Debug)]
pub struct WideCount {
    /// Zero, or from one up to two.
    digits: f64,
    exponent: i64,
}

impl WideCount {
    /// Its digits, if it is written with a higher exponent.
    #[inline(always)]
    fn digits_at(self, exponent: i64) -> f64 {
        self.digits * power_of_two(self.exponent - exponent)
    }

    /// `digits` is zero or normal.
    #[inline(always)]
    fn normalised(digits: f64, exponent: i64) -> Self {
        let shift = (digits.to_bits() >> FRACTION_BITS) as i64 - EXPONENT_BIAS;
        let bits = digits.to_bits().wrapping_sub((shift << FRACTION_BITS) as u64);
        Self { digits: f64::from_bits(bits), exponent: exponent + shift }.only_if(digits > 0.0)
    }
}

/// Zero below the normal numbers, and infinite above them.
#[inline(always)]
fn power_of_two(exponent: i64) -> f64 {
    let biased = (exponent + EXPONENT_BIAS).clamp(0, 2 * EXPONENT_BIAS + 1);
    f64::from_bits((biased as u64) << FRACTION_BITS)
}

impl PathCount for WideCount {
    /// Its exponent is below any other, and far enough from the end to be added or subtracted.
    const ZERO: Self = Self { digits: 0.0, exponent: i64::MIN / 4 };
    const ONE: Self = Self { digits: 1.0, exponent: 0 };

    #[inline(always)]
    fn of(number: f64) -> Self {
        Self::normalised(number.only_if(number.is_normal()), 0)
    }

    #[inline(always)]
    fn get(self) -> f64 {
        self.digits * power_of_two(self.exponent)
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        if (self.exponent, self.digits) > (other.exponent, other.digits) { self } else { other }
    }

    #[inline(always)]
    fn key(self) -> [u64; 2] {
        [self.digits.key()[0], self.exponent as u64]
    }
}

impl Add for WideCount {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        Self::normalised(self.digits_at(exponent) + other.digits_at(exponent), exponent)
    }
}

impl Mul for WideCount {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self::normalised(self.digits * other.digits, self.exponent + other.exponent)
    }
}

impl Div for WideCount {
    type Output = Self;

    /// Lanes that have no paths are divided by too, and give zero.
    #[inline(always)]
    fn div(self, other: Self) -> Self {
        let digits = (self.digits / other.digits).only_if(other.digits > 0.0);
        Self::normalised(digits, self.exponent - other.exponent)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_counts_round_as_floats_do() {
        let numbers = [0.0, 1.0, 3.0, 0.1, 1e-150, 7e150, 1.0 - f64::EPSILON];
        for (a, b) in numbers.into_iter().flat_map(|a| numbers.map(|b| (a, b))) {
            let (wide_a, wide_b) = (WideCount::of(a), WideCount::of(b));
            assert_eq!((wide_a + wide_b).get(), a + b);
            assert_eq!((wide_a * wide_b).get(), a * b);
            assert_eq!((wide_a / wide_b).get(), if b > 0.0 { a / b } else { 0.0 });
            assert_eq!(wide_a.greater(wide_b).get(), a.max(b));
        }
    }

    #[test]
    fn wide_counts_go_beyond_floats() {
        let huge = (0..5000).fold(WideCount::ONE, |count, _| count + count);
        assert_eq!((huge.get(), (WideCount::ONE / huge).get()), (f64::INFINITY, 0.0));
        assert_eq!((huge * WideCount::of(3.0) / (huge + huge)).get(), 1.5);
        assert_ne!(huge.key(), WideCount::ONE.key());
    }
}
