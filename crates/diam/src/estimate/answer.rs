//! What an estimate says.

use crate::Summary;

/// An estimated value, with an interval that holds the true one with [`Estimate::confidence`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub(super) value: f64,
    pub(super) low: f64,
    pub(super) high: f64,
}

impl Interval {
    /// The best guess.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The lower end.
    pub fn low(&self) -> f64 {
        self.low
    }

    /// The upper end.
    pub fn high(&self) -> f64 {
        self.high
    }

    pub(super) fn exact(value: f64) -> Self {
        Self { value, low: value, high: value }
    }

    /// The interval of an increasing function of it.
    pub(super) fn map(self, function: impl Fn(f64) -> f64) -> Self {
        Self { value: function(self.value), low: function(self.low), high: function(self.high) }
    }

    /// How far the farther end is from the value, as a share of that.
    pub(super) fn error(&self) -> f64 {
        let margin = (self.high - self.value).max(self.value - self.low);
        if self.value > 0.0 { margin / self.value } else { f64::INFINITY }
    }
}

/// The figures of [`crate::distances`] and [`crate::efficiency`], estimated from searches from a
/// random sample of the sources. Each interval holds by itself, not all at once.
#[derive(Clone, Debug, PartialEq)]
pub struct Estimate {
    pub(super) sources: usize,
    pub(super) mean_distance: Option<Interval>,
    pub(super) wiener_index: Interval,
    pub(super) efficiency: Option<Interval>,
    pub(super) effective_diameter: Option<Interval>,
    pub(super) pairs_at_distance: Option<Vec<Interval>>,
    pub(super) pairs_in_bin: Option<Vec<Interval>>,
}

impl Estimate {
    /// How often an interval holds the true value, at least: 0.95.
    pub fn confidence(&self) -> f64 {
        0.95
    }

    /// The number of sources in the sample.
    pub fn sources(&self) -> usize {
        self.sources
    }

    /// See [`crate::Distances::mean_distance`]. `None` if the sample reached nothing.
    pub fn mean_distance(&self) -> Option<Interval> {
        self.mean_distance
    }

    /// See [`crate::Distances::wiener_index`].
    pub fn wiener_index(&self) -> Interval {
        self.wiener_index
    }

    /// See [`crate::Efficiency::value`]. `None` only beside an exact answer of
    /// [`crate::estimate_distances`] with lengths, which does not pay for reciprocals.
    pub fn efficiency(&self) -> Option<Interval> {
        self.efficiency
    }

    /// One over the efficiency, unless that may be zero.
    pub fn harmonic_diameter(&self) -> Option<Interval> {
        let Interval { value, low, high } = self.efficiency.filter(|it| it.low > 0.0)?;
        Some(Interval { value: value.recip(), low: high.recip(), high: low.recip() })
    }

    /// See [`crate::Distances::effective_diameter`].
    pub fn effective_diameter(&self) -> Option<Interval> {
        self.effective_diameter
    }

    /// See [`crate::Distances::pairs_at_distance`]. It ends at the largest distance that was seen.
    pub fn pairs_at_distance(&self) -> Option<&[Interval]> {
        self.pairs_at_distance.as_deref()
    }

    /// See [`crate::Distances::pairs_in_bin`]. It ends at the largest distance that was seen.
    pub fn pairs_in_bin(&self) -> Option<&[Interval]> {
        self.pairs_in_bin.as_deref()
    }
}

/// The answer of [`crate::estimate_distances`] or [`crate::estimate_efficiency`].
#[derive(Clone, Debug, PartialEq)]
pub struct Estimated<A> {
    pub(super) estimate: Estimate,
    pub(super) exact: Option<A>,
    pub(super) summary: Summary,
}

impl<A> Estimated<A> {
    /// The estimate. Beside an exact answer, it repeats that with intervals of no width.
    pub fn estimate(&self) -> &Estimate {
        &self.estimate
    }

    /// The exact answer, if that was the cheaper one.
    pub fn exact(&self) -> Option<&A> {
        self.exact.as_ref()
    }

    /// The network's counts, and what ran.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}
