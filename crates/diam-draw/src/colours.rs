//! From a number to a colour.

use crate::Shading;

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

const MOST_SHADES: u8 = 48;

/// The shade of the points below the scale. The scale's own count from one.
pub(crate) const GREY: u8 = 0;

/// The values that get a colour.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    pub low: f64,
    pub high: f64,
    /// The room that one value takes on the scale: 1 for hops, and otherwise none.
    pub step: f64,
    /// Whether high values are the central ones.
    reversed: bool,
}

impl Scale {
    /// Small components have small values, and would waste half the colours. So if there may be
    /// `strays`, the scale starts at half its top, unless that leaves a fifth of the points grey.
    pub fn of(values: &[f64], shading: Shading, strays: bool) -> Self {
        let high = values.iter().copied().fold(0.0, f64::max);
        let floor = if strays { high / 2.0 } else { 0.0 };
        let low = values.iter().copied().filter(|&value| value >= floor).fold(high, f64::min);
        let fifth = match values.len() {
            0 => 0.0,
            count => *values.to_vec().select_nth_unstable_by(count / 5, f64::total_cmp).1,
        };
        let step = if let Shading::Hops(_) = shading { 1.0 } else { 0.0 };
        Self { low: low.min(fifth), high, step, reversed: matches!(shading, Shading::Closeness(_)) }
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
            span => (value - self.low + self.step / 2.0) / (span + self.step),
        }
    }

    pub fn shade(&self, value: f64) -> u8 {
        let count = self.shade_count();
        let shade = ((self.share(value) * f64::from(count)) as u8).min(count - 1) + 1;
        if value < self.low { GREY } else { shade }
    }

    pub fn colour(&self, shade: u8) -> String {
        let along = match (shade, self.shade_count()) {
            (GREY, _) => return "#bbbbbb".to_owned(),
            (_, 1) => 0.5,
            (_, count) => {
                let from_centre = if self.reversed { count - shade } else { shade - 1 };
                // The palest yellow is left out: a dot of it is lost on white.
                0.04 + 0.96 * f64::from(from_centre) / f64::from(count - 1)
            }
        };
        let place = along * (RAMP.len() - 1) as f64;
        let before = (place as usize).min(RAMP.len() - 2);
        let (from, to, share) = (RAMP[before], RAMP[before + 1], place - before as f64);
        let [r, g, b] = [0, 1, 2].map(|at| (from[at] + (to[at] - from[at]) * share).round() as u8);
        format!("#{r:02x}{g:02x}{b:02x}")
    }
}
