//! From a sample's figures to intervals.
//!
//! The usual interval of two standard errors fails on skewed networks, where a few sources that the
//! sample has missed move the mean. So each end also allows for unseen sources as extreme as the
//! most extreme that is known, as Wilson's score interval does for a proportion.

use super::answer::Interval;
use crate::query::EFFECTIVE_TENTHS;

/// Standard errors: the normal 1.96, rounded up for the smallest samples.
const Z: f64 = 2.0;

/// A sample without replacement.
#[derive(Clone, Copy)]
pub(super) struct SampleSize {
    pub drawn: usize,
    pub population: usize,
}

/// What is known of one figure of the sources.
#[derive(Clone, Copy)]
pub(super) struct Spread {
    mean: f64,
    /// The root of the sum of squared deviations from it.
    deviation: f64,
    /// The least and the greatest known, in the sample or not. Zero is always possible.
    range: [f64; 2],
}

impl Spread {
    pub fn of(
        sample: impl Iterator<Item = f64> + Clone,
        extremes: impl Iterator<Item = f64>,
    ) -> Self {
        let mean = sample.clone().sum::<f64>() / sample.clone().count() as f64;
        // Squares of lengths could overflow.
        let deviation = sample.clone().fold(0.0, |root, figure| (figure - mean).hypot(root));
        let widen = |[low, high]: [f64; 2], figure| [low.min(figure), high.max(figure)];
        Self { mean, deviation, range: sample.chain(extremes).fold([0.0; 2], widen) }
    }

    /// The interval of the population's mean.
    pub fn interval(self, SampleSize { drawn, population }: SampleSize) -> Interval {
        let (drawn, unseen) = (drawn as f64, 1.0 - drawn as f64 / population as f64);
        let deviation = self.deviation * (unseen * drawn / (drawn - 1.0)).sqrt();
        let margin = |extreme: f64| {
            let missed = Z / 2.0 * unseen * (extreme - self.mean).abs();
            Z * (missed + deviation.hypot(missed)) / drawn
        };
        let [below, above] = self.range.map(margin);
        Interval { value: self.mean, low: self.mean - below, high: self.mean + above }
    }
}

/// A [`Spread`] of whole numbers, while they come in. Their order does not matter.
#[derive(Clone, Copy, Default)]
struct Moments {
    sum: i128,
    squares: i128,
    range: [i64; 2],
}

impl Moments {
    fn add(&mut self, figure: i64, is_drawn: bool) {
        self.range = [self.range[0].min(figure), self.range[1].max(figure)];
        if is_drawn {
            self.sum += i128::from(figure);
            self.squares += i128::from(figure).pow(2);
        }
    }

    /// A source that was drawn and never added has the figure zero.
    fn interval(self, size: SampleSize) -> Interval {
        let mean = self.sum as f64 / size.drawn as f64;
        let deviation = (self.squares as f64 - mean * self.sum as f64).max(0.0).sqrt();
        Spread { mean, deviation, range: self.range.map(|it| it as f64) }.interval(size)
    }
}

/// The sources' pairs at each distance, or in each bin.
#[derive(Clone, Default)]
pub(super) struct Histograms {
    counts: Vec<Moments>,
    /// In tenths of a pair: those up to each distance, less the share of the effective diameter.
    surplus: Vec<Moments>,
    /// The same beyond all distances so far.
    last_surplus: Moments,
}

impl Histograms {
    /// One source's. Unless it was drawn, it only shows what is possible.
    pub fn add(&mut self, pairs: &[u64], is_drawn: bool) {
        let length = self.counts.len().max(pairs.len());
        self.counts.resize(length, Moments::default());
        self.surplus.resize(length, self.last_surplus);
        let mut surplus = -((EFFECTIVE_TENTHS * pairs.iter().sum::<u64>()) as i64);
        for (at, (counts, surpluses)) in self.counts.iter_mut().zip(&mut self.surplus).enumerate() {
            let count = pairs.get(at).map_or(0, |&count| count as i64);
            surplus += 10 * count;
            counts.add(count, is_drawn);
            surpluses.add(surplus, is_drawn);
        }
        self.last_surplus.add(surplus, is_drawn);
    }

    /// The mean number of pairs of a source, at each distance.
    pub fn means(&self, size: SampleSize) -> impl Iterator<Item = Interval> + '_ {
        let some = self.counts.iter().copied();
        some.chain(self.counts.is_empty().then(Moments::default)).map(move |it| it.interval(size))
    }

    /// The effective diameter is where the surplus turns from negative, and may be wherever its
    /// interval holds zero.
    pub fn effective_diameter(&self, size: SampleSize) -> Option<Interval> {
        let surplus = Vec::from_iter(self.surplus.iter().map(|it| it.interval(size)));
        let crossing = |end: fn(&Interval) -> f64| {
            let Some(last) = surplus.iter().rposition(|it| end(it) < 0.0) else { return 0.0 };
            let before = end(&surplus[last]);
            last as f64 + surplus.get(last + 1).map_or(0.0, |after| before / (before - end(after)))
        };
        let (value, low, high) =
            (crossing(|it| it.value), crossing(|it| it.high), crossing(|it| it.low));
        (self.last_surplus.sum > 0).then_some(Interval { value, low, high })
    }
}
