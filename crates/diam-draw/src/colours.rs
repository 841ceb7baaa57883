//! From a number to a colour.

use crate::page::Colour;

/// Samples of viridis (van der Walt and Smith), which also reads in grey and with colour blindness.
const RAMP: [[f64; 3]; 9] = [
    [253.0, 231.0, 37.0],
    [173.0, 220.0, 48.0],
    [94.0, 201.0, 98.0],
    [40.0, 174.0, 128.0],
    [33.0, 145.0, 140.0],
    [44.0, 114.0, 142.0],
    [59.0, 82.0, 139.0],
    [71.0, 45.0, 123.0],
    [68.0, 1.0, 84.0],
];

/// This share of the ramp is left out: the palest yellow is lost on white.
const TOO_PALE: f64 = 0.04;

const MOST_SHADES: u8 = 48;

/// The shade of the edges that have no value.
pub(crate) const BACKGROUND: u8 = 0;

/// The shade of the values below the scale.
pub(crate) const GREY: u8 = 1;

/// The shade at the low end of the scale.
pub(crate) const FIRST_SHADE: u8 = 2;

/// A gap between values is wider than this share of the highest.
const GAP: f64 = 0.03;

/// The values are skewed if half of them lie in this first share of the scale.
const SKEWED: f64 = 0.125;

/// The highest hundredth of the values are outliers if they stretch the scale this many times.
const OUTLIERS: f64 = 5.0;

/// The values that get a colour. The higher one is, the darker.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    pub low: f64,
    pub high: f64,
    /// The highest value. It is above `high` if outliers share the last colour.
    pub highest: f64,
    /// The room that one value takes on the scale: 1 for hops, and otherwise none.
    pub step: f64,
    /// Whether colours follow the square root, which spreads out the many low values.
    pub is_root: bool,
}

impl Scale {
    /// Small components have small values, and would waste half the colours. So if there may be
    /// `strays`, the scale starts at the first gap below half its top, unless that leaves a fifth
    /// of the points grey.
    pub fn of(values: &[f64], are_hops: bool, strays: bool) -> Self {
        let mut sorted = values.to_vec();
        sorted.sort_unstable_by(f64::total_cmp);
        let percentile = |percent| sorted.get(sorted.len() * percent / 100).map_or(0.0, |it| *it);
        let highest = sorted.last().map_or(0.0, |it| *it);
        let is_gap = |&&[below, above]: &&[f64; 2]| {
            strays && below < highest / 2.0 && above - below > GAP * highest
        };
        let low = sorted.array_windows().rfind(is_gap).map_or(percentile(0), |[_, above]| *above);
        let (low, usual) = (low.min(percentile(20)), percentile(99));
        let has_outliers = !are_hops && usual > low && highest - low > OUTLIERS * (usual - low);
        let high = if has_outliers { usual } else { highest };
        let is_root = !are_hops && percentile(50) - low < SKEWED * (high - low);
        Self { low, high, highest, step: if are_hops { 1.0 } else { 0.0 }, is_root }
    }

    pub fn shade_count(&self) -> u8 {
        match self.high - self.low {
            0.0 => 1,
            span => (span / self.step + 1.0).min(MOST_SHADES.into()) as u8,
        }
    }

    /// How far along the scale the middle of a value lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        match self.high - self.low {
            0.0 => 0.5,
            span if self.is_root => ((value - self.low) / span).sqrt(),
            span => (value - self.low + self.step / 2.0) / (span + self.step),
        }
    }

    pub fn shade(&self, value: f64) -> u8 {
        let count = self.shade_count();
        let shade = ((self.share(value) * f64::from(count)) as u8).min(count - 1) + FIRST_SHADE;
        if value < self.low { GREY } else { shade }
    }

    /// How far along the scale a shade lies, from 0 to 1.
    pub fn depth(&self, shade: u8) -> f64 {
        match self.shade_count() {
            1 => 0.5,
            count => f64::from(shade.saturating_sub(FIRST_SHADE)) / f64::from(count - 1),
        }
    }

    pub fn colour(&self, shade: u8) -> Colour {
        let along = match shade {
            BACKGROUND => return [0xc8; 3],
            GREY => return [0xaa; 3],
            _ => TOO_PALE + (1.0 - TOO_PALE) * self.depth(shade),
        };
        let place = along * (RAMP.len() - 1) as f64;
        let before = (place as usize).min(RAMP.len() - 2);
        let (from, to, share) = (RAMP[before], RAMP[before + 1], place - before as f64);
        [0, 1, 2].map(|at| (from[at] + (to[at] - from[at]) * share).round() as u8)
    }
}
