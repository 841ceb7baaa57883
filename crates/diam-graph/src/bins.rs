//! Bins of one width, for a histogram of distances.

/// A distance this share short of a bin's lower edge counts as on it, so that the order in which
/// lengths were added does not decide its bin.
const SLACK: f64 = 1e-12;

/// Below this, [`SLACK`] is less than the gap between two whole numbers.
const FINE_WHOLES: u64 = 1 << 36;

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
        (distance / self.width * (1.0 + SLACK)).min(Self::OVERFLOW as f64) as u32 as usize
    }

    /// The bin of a whole distance. With a whole width it is exact.
    #[inline]
    pub fn of_whole(self, distance: u64) -> usize {
        if distance < FINE_WHOLES || self.width.fract() != 0.0 {
            return self.of_real(distance as f64);
        }
        (u128::from(distance) / self.width as u128).min(Self::OVERFLOW as u128) as usize
    }
}
