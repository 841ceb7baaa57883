//! How the worth of a target falls with its distance. All that is known of each kind is here.

use std::fmt;
use std::str::FromStr;

use crate::elementary::{EXP_RANGE, exp, ln};

/// A function f(d) of the distance that never grows, but for `power` at zero.
///
/// It is read from its name and numbers, and written the same way:
///
/// | Text | f(d) |
/// |---|---|
/// | `step`, the default | 1 |
/// | `linear` | 1 − d/R, for the cutoff R |
/// | `exponential:S` | e^(−d/S) |
/// | `gaussian:S` | e^(−d²/2S²) |
/// | `logistic:M,S` | 1 / (1 + e^((d−M)/S)) |
/// | `power:B` | d^(−B), and 0 at distance zero |
///
/// ```
/// let decay: diam_graph::Decay = "power:2".parse()?;
/// assert_eq!([0.0, 2.0].map(|distance| decay.at(distance, f64::INFINITY)), [0.0, 0.25]);
/// # Ok::<(), diam_graph::DecayError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Decay(Kind);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Kind {
    #[default]
    Step,
    Linear,
    Exponential {
        scale: f64,
    },
    Gaussian {
        scale: f64,
    },
    Logistic {
        midpoint: f64,
        scale: f64,
    },
    Power {
        exponent: f64,
    },
}

impl Decay {
    /// Every target within the cutoff counts in full.
    pub const STEP: Self = Self(Kind::Step);

    /// One over the distance, as in harmonic centrality and efficiency.
    pub const RECIPROCAL: Self = Self(Kind::Power { exponent: 1.0 });

    /// How each kind is written, with letters for its numbers, and its formula.
    pub const FORMS: &[(&str, &str)] = &[
        ("step", "1"),
        ("linear", "1 - d/R, for the cutoff R"),
        ("exponential:S", "exp(-d/S)"),
        ("gaussian:S", "exp(-d^2 / 2S^2)"),
        ("logistic:M,S", "1 / (1 + exp((d - M)/S))"),
        ("power:B", "d^-B, and 0 at distance zero"),
    ];

    /// The decay of this name, with its numbers in the order of [`Self::FORMS`]. They must be
    /// finite, and all but a midpoint above zero.
    pub fn new(name: &str, numbers: &[f64]) -> Result<Self, DecayError> {
        let kind = match (name, numbers) {
            _ if !numbers.iter().all(|number| number.is_finite()) => None,
            ("step", []) => Some(Kind::Step),
            ("linear", []) => Some(Kind::Linear),
            ("exponential", &[scale]) if scale > 0.0 => Some(Kind::Exponential { scale }),
            ("gaussian", &[scale]) if scale > 0.0 => Some(Kind::Gaussian { scale }),
            ("logistic", &[midpoint, scale]) if scale > 0.0 => {
                Some(Kind::Logistic { midpoint, scale })
            }
            ("power", &[exponent]) if exponent > 0.0 => Some(Kind::Power { exponent }),
            _ => None,
        };
        kind.map(Self).ok_or_else(|| DecayError::about(name))
    }

    /// Whether it has no meaning without a cutoff.
    pub fn needs_cutoff(self) -> bool {
        self.0 == Kind::Linear
    }

    /// Its value at a distance from zero up to `cutoff`, which may be infinite.
    #[inline(always)]
    pub fn at(self, distance: f64, cutoff: f64) -> f64 {
        let mut value = [distance];
        self.apply(&mut value, cutoff);
        value[0]
    }

    /// Replaces each distance by the value at it. Each kind has its own loop, which is vectorised.
    #[inline(always)]
    pub(crate) fn apply(self, distances: &mut [f64], cutoff: f64) {
        macro_rules! each {
            ($d:ident => $value:expr) => {
                for slot in distances {
                    let $d = *slot;
                    *slot = $value;
                }
            };
        }
        let unless_zero = |d: f64, value: f64| if d == 0.0 { 0.0 } else { value };
        match self.0 {
            Kind::Step => distances.fill(1.0),
            Kind::Linear if cutoff == 0.0 || cutoff == f64::INFINITY => distances.fill(1.0),
            Kind::Linear => each!(d => (cutoff - d) / cutoff),
            Kind::Exponential { scale } => each!(d => exp(-d / scale)),
            Kind::Gaussian { scale } => each!(d => exp(-0.5 * (d / scale) * (d / scale))),
            Kind::Logistic { midpoint, scale } => {
                each!(d => 1.0 / (1.0 + exp((d - midpoint) / scale)))
            }
            Kind::Power { exponent: 1.0 } => each!(d => unless_zero(d, 1.0 / d)),
            Kind::Power { exponent: 2.0 } => each!(d => unless_zero(d, 1.0 / (d * d))),
            Kind::Power { exponent } => each!(d => unless_zero(d, exp(-exponent * ln(d)))),
        }
    }

    /// Whether f(a + b) = f(a) · f(b), whatever the cutoff.
    #[inline(always)]
    pub(crate) fn is_multiplicative(self) -> bool {
        matches!(self.0, Kind::Step | Kind::Exponential { .. })
    }

    /// From `distance` on, over any span less than this, interpolation at Chebyshev nodes gives its
    /// values to a relative 10⁻¹³. Zero is always safe, and only slow. A test below checks each kind.
    #[inline]
    pub(crate) fn smooth_span(self, distance: f64, cutoff: f64) -> f64 {
        let span = match self.0 {
            Kind::Step => f64::INFINITY,
            // It at most halves, so a sum that is zero is never interpolated.
            Kind::Linear => (cutoff - distance) / 2.0,
            Kind::Exponential { scale } => E_FOLDINGS * scale,
            Kind::Gaussian { scale } => match distance / scale {
                x if -0.5 * x * x < EXP_RANGE[0] => f64::INFINITY,
                x => E_FOLDINGS * scale / (x + 2.2),
            },
            // Its poles lie at a height of π · scale above the midpoint.
            Kind::Logistic { midpoint, scale } => match (distance - midpoint) / scale {
                x if x > EXP_RANGE[1] => f64::INFINITY,
                x => scale * (-0.4 * x).max(1.5),
            },
            Kind::Power { .. } if distance < 1.0 && self.at(distance, cutoff) > HUGE => 0.0,
            Kind::Power { exponent } => E_FOLDINGS * distance / (exponent + 3.3),
        };
        if span < (NARROWEST_SPAN * distance).max(1.0 / HUGE) { 0.0 } else { span }
    }
}

/// Over a smooth span a decay falls at most this many times by a factor of e.
const E_FOLDINGS: f64 = 3.0;

/// In a span that is a smaller share of its distance, the rounding of the nodes' places would show.
const NARROWEST_SPAN: f64 = 1.0 / 128.0;

/// Interpolation keeps away from values above this and spans below its inverse, where products
/// could overflow or lose digits.
const HUGE: f64 = 1e150;

impl fmt::Display for Decay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Kind::Step => write!(f, "step"),
            Kind::Linear => write!(f, "linear"),
            Kind::Exponential { scale } => write!(f, "exponential:{scale}"),
            Kind::Gaussian { scale } => write!(f, "gaussian:{scale}"),
            Kind::Logistic { midpoint, scale } => write!(f, "logistic:{midpoint},{scale}"),
            Kind::Power { exponent } => write!(f, "power:{exponent}"),
        }
    }
}

impl FromStr for Decay {
    type Err = DecayError;

    fn from_str(text: &str) -> Result<Self, DecayError> {
        let (name, numbers) = text.split_once(':').map_or((text, None), |(a, b)| (a, Some(b)));
        let numbers = numbers.into_iter().flat_map(|list| list.split(','));
        let numbers = numbers.map(|number| number.trim().parse().unwrap_or(f64::NAN));
        Self::new(name.trim(), &Vec::from_iter(numbers))
    }
}

/// A name that no [`Decay`] has, or numbers that do not suit it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct DecayError(String);

impl DecayError {
    fn about(name: &str) -> Self {
        let forms = || Decay::FORMS.iter().map(|&(form, _)| form);
        Self(match forms().find(|form| form.split(':').next() == Some(name)) {
            Some(form) if form == name => format!("the decay `{name}` takes no numbers"),
            Some(form) => format!(
                "write this decay as `{form}`, with a finite number for each letter; only M may be zero or less"
            ),
            None => {
                let all = Vec::from_iter(forms()).join("`, `");
                format!("no decay is called {name:?}; choose one of `{all}`")
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{NodeWeights, Summand};

    const CUTOFF: f64 = 5000.0;

    /// Each kind, with each choice of its numbers from a few.
    fn samples() -> Vec<Decay> {
        let numbers = [0.01, 0.5, 1.0, 2.0, 3.0, 7.5, 40.0, 900.0];
        let pairs = numbers.iter().flat_map(|&a| numbers.map(|b| vec![a, b]));
        let lists = Vec::from_iter(pairs.chain(numbers.map(|a| vec![a])).chain([vec![]]));
        let names = Decay::FORMS.iter().filter_map(|(form, _)| form.split(':').next());
        names.flat_map(|name| lists.iter().filter_map(|it| Decay::new(name, it).ok())).collect()
    }

    fn distances() -> impl Iterator<Item = f64> {
        (0..600).map(|step| CUTOFF * 0.975f64.powi(step)).chain([0.0])
    }

    #[test]
    fn values_follow_their_formulas() {
        type Formula = fn(f64) -> f64;
        let formulas: [(&str, Formula); 7] = [
            ("step", |_| 1.0),
            ("linear", |d| (CUTOFF - d) / CUTOFF),
            ("exponential:30", |d| (-d / 30.0).exp()),
            ("gaussian:400", |d| (-d * d / 320_000.0).exp()),
            ("logistic:90,20", |d| 1.0 / (1.0 + ((d - 90.0) / 20.0).exp())),
            ("power:2", |d| if d > 0.0 { d.powi(-2) } else { 0.0 }),
            ("power:1.7", |d| if d > 0.0 { d.powf(-1.7) } else { 0.0 }),
        ];
        for (text, formula) in formulas {
            let (decay, mut values) = (text.parse().unwrap(), Vec::from_iter(distances()));
            Summand::Decay(decay).apply(&mut values, CUTOFF);
            for (d, value) in distances().zip(values) {
                assert_eq!(value, decay.at(d, CUTOFF));
                assert!((value - formula(d)).abs() <= 1e-13 * value, "{text} at {d}");
            }
        }
    }

    #[test]
    fn each_kind_is_interpolated_over_its_smooth_span() {
        for decay in samples() {
            for start in distances() {
                let span = decay.smooth_span(start, CUTOFF).min(CUTOFF - start);
                let mut at_nodes = NodeWeights::places(start, span);
                decay.apply(&mut at_nodes, CUTOFF);
                for step in (0..=10).filter(|_| span > 0.0) {
                    let beyond = (start + span * f64::from(step) / 10.0) - start;
                    let found = NodeWeights::of(&[beyond], &[1.0], span).dot(&at_nodes);
                    let expected = decay.at(start + beyond, CUTOFF);
                    // An exponential magnifies the rounding of its argument, with or without nodes.
                    let size = expected.max(1e-290);
                    let allowed = 1e-13 * size * (size.ln().abs() / 200.0).max(1.0);
                    assert!(
                        (found - expected).abs() <= allowed,
                        "{decay} at {start} + {beyond}: {:e}",
                        found / expected - 1.0
                    );
                }
            }
        }
    }
}
