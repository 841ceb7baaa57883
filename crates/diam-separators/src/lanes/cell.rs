//! The number types that hold distances, and vectors of them.

use std::fmt::Debug;
use std::ops::{Add, Sub};

use bytemuck::Pod;

/// A distance, in the narrowest type that holds all of a network's.
pub(crate) trait Cell:
    Pod + Debug + PartialOrd + Send + Sync + Add<Output = Self> + Sub<Output = Self>
{
    /// As many as fill a [`Vector`].
    type Lanes: Pod + Send + Sync + AsRef<[Self]> + AsMut<[Self]>;
    /// Holds the sum of one vertex's distances.
    type Sum: Copy + Default + Send + Sync + Add<Output = Self::Sum>;

    const LANES: usize = size_of::<Self::Lanes>() / size_of::<Self>();
    const ZERO: Self;
    const ONE: Self;
    /// No path. Every distance is below it.
    const INFINITE: Self;
    /// The largest cell that is not infinite.
    const LONGEST: Self;
    /// Whether patterns of this type are merged. That takes exact differences.
    const MERGES: bool;

    /// The sum of two cells, or something no less than [`Self::INFINITE`].
    fn plus(self, other: Self) -> Self;

    /// The high and low halves. [`MOST_HALVES`] of either add up without overflow.
    fn halves(self) -> [Self; 2];

    fn join(halves: [Self; 2]) -> Self::Sum;

    fn times(self, count: u32) -> Self::Sum;

    /// A finite cell that is whole, as an index.
    fn index(self) -> usize;

    fn to_f64(self) -> f64;

    /// Rounds down to a cell. What is too large becomes [`Self::INFINITE`].
    fn from_f64(number: f64) -> Self;

    fn sum_to_f64(sum: Self::Sum) -> f64;

    /// The value of a whole number, and the bits of an `f64`.
    fn code(sum: Self::Sum) -> u128;

    /// The inverse of [`Self::code`]. What is too large becomes [`Self::INFINITE`].
    fn from_code(code: u128) -> Self;

    /// The next larger cell.
    #[inline(always)]
    fn next(self) -> Self {
        Self::from_code(Self::code(self.times(1)) + 1)
    }

    #[inline(always)]
    fn lesser(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        if self > other { self } else { other }
    }
}

/// How many halves of the narrowest cell add up without overflow.
pub(crate) const MOST_HALVES: usize = 1 << u8::BITS;

const VECTOR_BYTES: usize = 32;

/// The lanes in a vector of the narrowest cells.
pub(crate) const MOST_LANES: usize = VECTOR_BYTES / size_of::<u16>();

macro_rules! whole_cell {
    ($cell:ty, $unsigned:ty, $sum:ty, $infinite:expr, $plus:ident) => {
        impl Cell for $cell {
            type Lanes = [Self; VECTOR_BYTES / size_of::<Self>()];
            type Sum = $sum;

            const ZERO: Self = 0;
            const ONE: Self = 1;
            const INFINITE: Self = $infinite;
            const LONGEST: Self = Self::INFINITE - 1;
            const MERGES: bool = true;

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.$plus(other)
            }

            #[inline(always)]
            fn halves(self) -> [Self; 2] {
                [
                    (self as $unsigned >> (Self::BITS / 2)) as Self,
                    self & ((1 << (Self::BITS / 2)) - 1),
                ]
            }

            #[inline(always)]
            fn join([high, low]: [Self; 2]) -> $sum {
                ((high as $sum) << (Self::BITS / 2)) + low as $sum
            }

            #[inline(always)]
            fn times(self, count: u32) -> $sum {
                self as $sum * <$sum>::from(count)
            }

            #[inline(always)]
            fn index(self) -> usize {
                self as usize
            }

            #[inline(always)]
            fn to_f64(self) -> f64 {
                self as f64
            }

            fn from_f64(number: f64) -> Self {
                (number as Self).min(Self::INFINITE)
            }

            fn sum_to_f64(sum: $sum) -> f64 {
                sum as f64
            }

            fn code(sum: $sum) -> u128 {
                sum.into()
            }

            fn from_code(code: u128) -> Self {
                code.min(Self::INFINITE as u128) as Self
            }
        }
    };
}

// Only 16-bit lanes have a saturating sum, so the others leave room for two infinities. Signed
// types are those that vector units compare and convert.
whole_cell!(u16, u16, u64, u16::MAX, saturating_add);
whole_cell!(i32, u32, u64, i32::MAX / 2, wrapping_add);
whole_cell!(i64, u64, u128, i64::MAX / 2, wrapping_add);
whole_cell!(u128, u128, u128, u128::MAX / 2, wrapping_add);

impl Cell for f64 {
    type Lanes = [Self; VECTOR_BYTES / size_of::<Self>()];
    type Sum = Self;

    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;
    const INFINITE: Self = Self::INFINITY;
    const LONGEST: Self = Self::MAX;
    const MERGES: bool = false;

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    #[inline(always)]
    fn halves(self) -> [Self; 2] {
        [0.0, self]
    }

    #[inline(always)]
    fn join([_, low]: [Self; 2]) -> Self {
        low
    }

    #[inline(always)]
    fn times(self, count: u32) -> Self {
        self * Self::from(count)
    }

    fn index(self) -> usize {
        self as usize
    }

    #[inline(always)]
    fn to_f64(self) -> f64 {
        self
    }

    fn from_f64(number: f64) -> Self {
        number
    }

    fn sum_to_f64(sum: Self) -> f64 {
        sum
    }

    fn code(sum: Self) -> u128 {
        sum.to_bits().into()
    }

    fn from_code(code: u128) -> Self {
        Self::from_bits(code as u64)
    }
}

/// The cells of one vector register.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(crate) struct Vector<C: Cell>(C::Lanes);

impl<C: Cell> Vector<C> {
    /// How many vectors hold this many cells.
    #[inline(always)]
    pub fn count_for(cells: usize) -> usize {
        cells.div_ceil(C::LANES)
    }

    #[inline(always)]
    pub fn splat(cell: C) -> Self {
        let mut vector = Self(bytemuck::Zeroable::zeroed());
        vector.lanes_mut().iter_mut().for_each(|lane| *lane = cell);
        vector
    }

    #[inline(always)]
    pub fn infinite() -> Self {
        Self::splat(C::INFINITE)
    }

    #[inline(always)]
    pub fn lanes(&self) -> &[C] {
        self.0.as_ref()
    }

    #[inline(always)]
    pub fn lanes_mut(&mut self) -> &mut [C] {
        self.0.as_mut()
    }

    #[inline(always)]
    pub fn zip(mut self, other: Self, combine: impl Fn(C, C) -> C) -> Self {
        for lane in 0..C::LANES {
            self.lanes_mut()[lane] = combine(self.lanes()[lane], other.lanes()[lane]);
        }
        self
    }

    /// In each lane, the lesser of this and `other + length`.
    #[inline(always)]
    pub fn relaxed(self, other: Self, length: C) -> Self {
        self.zip(other, |known, beyond| known.lesser(beyond.plus(length)))
    }

    /// The same bits, as another type of this size.
    #[inline(always)]
    pub fn cast<T: Pod>(self) -> T {
        bytemuck::cast(self.0)
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub fn from_bits<T: Pod>(bits: T) -> Self {
        Self(bytemuck::cast(bits))
    }
}

/// Keeps the compiler from vectorising the loop that calls it. The body of that loop is vector
/// operations already, and vectorising across iterations takes them apart.
#[inline(always)]
pub(crate) fn keep_scalar() {
    std::hint::black_box(());
}

/// Relaxes each vector of `row` by that of `other`, as far as both go.
#[inline(always)]
pub(crate) fn relax<C: Cell>(row: &mut [Vector<C>], other: &[Vector<C>], length: C) {
    for (known, beyond) in row.iter_mut().zip(other) {
        keep_scalar();
        *known = known.relaxed(*beyond, length);
    }
}
