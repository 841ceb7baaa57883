//! How the worth of a target falls with its distance. All that is known of each kind is here.

use std::fmt;
use std::str::FromStr;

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
        match self.0 {
            Kind::Step => 1.0,
            Kind::Linear if distance == 0.0 => 1.0,
            Kind::Linear => (cutoff - distance) / cutoff,
            Kind::Exponential { scale } => (-distance / scale).exp(),
            Kind::Gaussian { scale } => (-0.5 * (distance / scale).powi(2)).exp(),
            Kind::Logistic { midpoint, scale } => {
                1.0 / (1.0 + ((distance - midpoint) / scale).exp())
            }
            Kind::Power { .. } if distance == 0.0 => 0.0,
            Kind::Power { exponent: 1.0 } => 1.0 / distance,
            Kind::Power { exponent } => distance.powf(-exponent),
        }
    }
}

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
