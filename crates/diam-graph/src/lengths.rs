//! Edge lengths: their types, and how they travel from a reader to a weighted graph.

use std::fmt::Debug;

/// One length per edge, in the order of the edges.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Lengths {
    /// Whole numbers, whose sums are exact.
    Whole(Vec<u64>),
    /// Finite numbers from zero up, whose sums round.
    Real(Vec<f64>),
}

/// The type of a weighted graph's lengths and distances: `u64`, which is exact, or `f64`.
///
/// An `f64` path is added up from its start, and each addition rounds to nearest. The distance is
/// the least such sum, so on an undirected graph the two directions may differ in the last digits.
pub trait Length: sealed::Sealed + Copy + Default + PartialOrd + Debug + Send + Sync {
    /// The distance to a vertex that no path reaches: above every other.
    const UNREACHED: Self;
}

impl Length for u64 {
    const UNREACHED: Self = u64::MAX;
}

impl Length for f64 {
    const UNREACHED: Self = f64::INFINITY;
}

/// The largest power of two of which a positive number is a multiple.
#[doc(hidden)]
pub fn lowest_bit(number: f64) -> f64 {
    let bits = number.to_bits();
    let is_power_of_two = bits.trailing_zeros() >= f64::MANTISSA_DIGITS - 1;
    if is_power_of_two { number } else { number - f64::from_bits(bits & (bits - 1)) }
}

pub(crate) mod sealed {
    pub trait Sealed: Sized {
        /// Every path must be shorter than this, so that no distance or sum of them overflows.
        const LIMIT: Self;

        /// The length in its normal form, unless it is not a valid one.
        fn checked(self) -> Option<Self>;

        fn plus(self, other: Self) -> Self;

        /// Bits that order valid lengths as their values do.
        fn key(self) -> u64;

        fn from_key(key: u64) -> Self;

        fn approximate(self) -> f64;
    }

    impl Sealed for u64 {
        const LIMIT: Self = u64::MAX;

        fn checked(self) -> Option<Self> {
            Some(self)
        }

        #[inline]
        fn plus(self, other: Self) -> Self {
            self.saturating_add(other)
        }

        #[inline]
        fn key(self) -> u64 {
            self
        }

        #[inline]
        fn from_key(key: u64) -> Self {
            key
        }

        #[inline]
        fn approximate(self) -> f64 {
            self as f64
        }
    }

    impl Sealed for f64 {
        const LIMIT: Self = 1e289;

        fn checked(self) -> Option<Self> {
            (self >= 0.0 && self.is_finite()).then_some(self.abs())
        }

        #[inline]
        fn plus(self, other: Self) -> Self {
            self + other
        }

        #[inline]
        fn key(self) -> u64 {
            self.to_bits()
        }

        #[inline]
        fn from_key(key: u64) -> Self {
            Self::from_bits(key)
        }

        #[inline]
        fn approximate(self) -> f64 {
            self
        }
    }
}
