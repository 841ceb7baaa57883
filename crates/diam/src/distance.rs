//! The types in which distances and their sums come.

use std::fmt::{self, Debug, Display};
use std::iter::Sum;

use diam_graph::{Bins, Cutoff};

/// A distance or a sum of distances, whatever its type. It will never have a third variant, so a
/// match needs no wildcard.
///
/// ```
/// match diam::Number::from(7u32) {
///     diam::Number::Whole(whole) => assert_eq!(whole, 7),
///     diam::Number::Real(real) => panic!("{real}"),
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    /// An exact count of hops, or a sum of whole lengths.
    Whole(u128),
    /// A sum of lengths that are not all whole.
    Real(f64),
}

impl Number {
    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Whole(whole) => whole as f64,
            Self::Real(real) => real,
        }
    }
}

impl Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole(whole) => Display::fmt(whole, f),
            Self::Real(real) => Display::fmt(real, f),
        }
    }
}

impl From<u32> for Number {
    fn from(whole: u32) -> Self {
        Self::Whole(whole.into())
    }
}

impl From<u128> for Number {
    fn from(whole: u128) -> Self {
        Self::Whole(whole)
    }
}

impl From<u64> for Number {
    fn from(whole: u64) -> Self {
        Self::Whole(whole.into())
    }
}

impl From<f64> for Number {
    fn from(real: f64) -> Self {
        Self::Real(real)
    }
}

/// The type of a network's distances: `u32` for hops, `u64` for whole lengths, `f64` for others.
pub trait Distance:
    Copy + Default + PartialOrd + Debug + Display + Into<Number> + Send + Sync + Coded + Scalar
{
    /// A type in which the sum of all distances cannot overflow.
    type Sum: Copy
        + Default
        + PartialOrd
        + Debug
        + Display
        + From<Self>
        + Into<Number>
        + Sum
        + Send
        + Sync
        + Coded;

    /// The largest distance of this type that is at most `number`, which is not negative.
    fn at_most(number: Number) -> Self;
}

impl Distance for u32 {
    type Sum = u128;

    fn at_most(number: Number) -> Self {
        u64::at_most(number).try_into().unwrap_or(Self::MAX)
    }
}

impl Distance for u64 {
    type Sum = u128;

    fn at_most(number: Number) -> Self {
        match number {
            Number::Whole(whole) => whole.try_into().unwrap_or(Self::MAX),
            Number::Real(real) => real as Self,
        }
    }
}

impl Distance for f64 {
    type Sum = f64;

    fn at_most(number: Number) -> Self {
        let nearest = number.to_f64();
        match number {
            Number::Whole(whole) if nearest as u128 > whole => nearest.next_down(),
            _ => nearest,
        }
    }
}

/// The private half of [`Distance`] and its sums.
pub trait Coded {
    /// Bits that order values from zero up as the values are ordered.
    fn code(self) -> u128;

    fn from_code(code: u128) -> Self;

    fn halved(self) -> Self;
}

macro_rules! code_as_themselves {
    ($($whole:ty),*) => {$(
        impl Coded for $whole {
            #[inline]
            fn code(self) -> u128 {
                self.into()
            }

            #[inline]
            fn from_code(code: u128) -> Self {
                code as Self
            }

            fn halved(self) -> Self {
                self / 2
            }
        }
    )*};
}

code_as_themselves!(u32, u64, u128);

impl Coded for f64 {
    #[inline]
    fn code(self) -> u128 {
        self.to_bits().into()
    }

    #[inline]
    fn from_code(code: u128) -> Self {
        Self::from_bits(code as u64)
    }

    fn halved(self) -> Self {
        self / 2.0
    }
}

/// The arithmetic of distances, and of bounds on them.
pub trait Scalar: Copy + PartialOrd + 'static {
    /// The type, for a digest.
    const NAME: &str;

    /// Whether distances count edges.
    const IN_HOPS: bool = false;

    const ROUNDS: bool = false;

    /// Above every distance. Sums stop at it.
    const INFINITE: Self;

    /// The list of cutoffs that leaves nothing out.
    const NO_CUTOFF: &[Cutoff<Self>];

    fn plus(self, other: Self) -> Self;

    /// The difference, or zero if that is negative.
    fn minus(self, other: Self) -> Self;

    fn approximate(self) -> f64;

    fn bin(self, bins: Bins) -> usize;

    /// Whole numbers never round, and stay as they are.
    fn times(self, _factor: f64) -> Self {
        self
    }

    #[inline]
    fn greater(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    #[inline]
    fn lesser(self, other: Self) -> Self {
        if other < self { other } else { self }
    }
}

macro_rules! whole_scalar {
    ($whole:ty, $in_hops:expr) => {
        impl Scalar for $whole {
            const IN_HOPS: bool = $in_hops;
            const NAME: &str = stringify!($whole);
            const INFINITE: Self = Self::MAX;
            const NO_CUTOFF: &[Cutoff<Self>] = &[Cutoff::new(Self::INFINITE, f64::INFINITY)];

            #[inline]
            fn plus(self, other: Self) -> Self {
                self.saturating_add(other)
            }

            #[inline]
            fn minus(self, other: Self) -> Self {
                self.saturating_sub(other)
            }

            #[inline]
            fn approximate(self) -> f64 {
                self as f64
            }

            #[inline]
            fn bin(self, bins: Bins) -> usize {
                bins.of_whole(self.into())
            }
        }
    };
}

whole_scalar!(u32, true);
whole_scalar!(u64, false);

impl Scalar for f64 {
    const NAME: &str = "f64";
    const ROUNDS: bool = true;
    const INFINITE: Self = Self::INFINITY;
    const NO_CUTOFF: &[Cutoff<Self>] = &[Cutoff::new(Self::INFINITE, f64::INFINITY)];

    #[inline]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    #[inline]
    fn minus(self, other: Self) -> Self {
        if self > other { self - other } else { 0.0 }
    }

    #[inline]
    fn approximate(self) -> f64 {
        self
    }

    #[inline]
    fn bin(self, bins: Bins) -> usize {
        bins.of_real(self)
    }

    /// A subnormal number has too few digits to show a factor near one, and moves by its last digit.
    #[inline]
    fn times(self, factor: f64) -> Self {
        match self * factor {
            _ if self.is_subnormal() && factor > 1.0 => (self * factor).next_up(),
            _ if self.is_subnormal() && factor < 1.0 => (self * factor).next_down().max(0.0),
            product => product,
        }
    }
}

/// The sum of `terms`, in order. That of no `f64` is zero, where the standard one is minus zero.
pub(crate) fn total<D: Distance>(terms: impl Iterator<Item = D::Sum>) -> D::Sum {
    std::iter::once(D::Sum::from(D::default())).chain(terms).sum()
}
