//! Bins of one width, for a histogram of distances.

/// A distance this share short of a bin's lower edge counts as on it, so that the order in which
/// lengths were added does not decide its bin.
const SLACK: f64 = 1e-12;

/// Bin `i` holds the distances from `i` widths up to, but not including, `i + 1`.
///
/// ```
/// let bins = diam_graph::Bins::new(0.1).expect("the width is positive");
/// assert_eq!([0.0, 0.25, 0.3].map(|distance| bins.of_real(distance)), [0, 2, 3]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bins {
    width: f64,
}

impl Bins {
    /// The last bin. It takes all that lies beyond the others.
    pub const OVERFLOW: usize = 1 << 20;

    /// Below this, the slack at an edge is less than the gap between two whole numbers, which then
    /// have the bins of real ones.
    #[doc(hidden)]
    pub const FINE_WHOLES: u64 = 1 << 36;

    /// `None` unless `width` is positive and finite.
    pub fn new(width: f64) -> Option<Self> {
        (width > 0.0 && width.is_finite()).then_some(Self { width })
    }

    /// The width of each bin.
    pub fn width(self) -> f64 {
        self.width
    }

    /// The bin of a distance. One that rounding has left within a relative 10⁻¹² below an edge
    /// belongs above it.
    #[inline]
    pub fn of_real(self, distance: f64) -> usize {
        /// The low bits of its sum with a small number are the nearest whole one. Unlike a cast,
        /// that is vectorised.
        const WHOLE_BITS: f64 = (1u64 << (f64::MANTISSA_DIGITS - 1)) as f64;
        let bin = (distance / self.width * (1.0 + SLACK)).min(Self::OVERFLOW as f64).max(0.0);
        let nearest = bin + WHOLE_BITS;
        (nearest.to_bits() as u32 - u32::from(nearest - WHOLE_BITS > bin)) as usize
    }

    /// The bin of a whole distance. With a whole width it is exact.
    #[inline]
    pub fn of_whole(self, distance: u64) -> usize {
        if distance < Self::FINE_WHOLES || self.width.fract() != 0.0 {
            return self.of_real(distance as f64);
        }
        (u128::from(distance) / self.width as u128).min(Self::OVERFLOW as u128) as usize
    }
}
