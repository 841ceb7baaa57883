//! What is asked.

use crate::error::Error;
use diam::{Algorithm, Control, Number, Options, Vertex};

/// The questions that both fronts offer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Question {
    /// [`diam::diameter`]
    #[default]
    Diameter,
    /// [`diam::check`]
    Check,
    /// [`diam::radius`]
    Radius,
    /// [`diam::eccentricities`]
    Eccentricities,
    /// [`diam::distances`]
    Distances,
    /// [`diam::closeness`]
    Closeness,
    /// [`diam::efficiency`]
    Efficiency,
    /// [`diam::inspect`]
    Inspect,
}

impl Question {
    /// Each question, with the name of its command and of its Python function.
    pub const NAMED: &[(&str, Self)] = &[
        ("diameter", Self::Diameter),
        ("check", Self::Check),
        ("radius", Self::Radius),
        ("eccentricities", Self::Eccentricities),
        ("distances", Self::Distances),
        ("closeness", Self::Closeness),
        ("efficiency", Self::Efficiency),
        ("inspect", Self::Inspect),
    ];

    /// The question of this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::NAMED.iter().find(|(known, _)| *known == name).map(|&(_, question)| question)
    }

    /// Whether a sample can answer it.
    pub fn has_estimate(self) -> bool {
        matches!(self, Self::Distances | Self::Efficiency)
    }

    /// What the bounds of a stop are bounds on.
    pub fn bounded_quantity(self) -> &'static str {
        if self == Self::Radius { "radius" } else { "diameter" }
    }
}

/// A question with its options.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// What is asked.
    pub question: Question,
    /// The largest distance that `check` allows.
    pub k: Option<Number>,
    /// See [`Options::with_algorithm`].
    pub algorithm: Algorithm,
    /// See [`Options::with_seed`].
    pub seed: u64,
    /// See [`Options::with_largest_component`].
    pub largest_component: bool,
    /// See [`Options::with_per_vertex`].
    pub per_vertex: bool,
    /// See [`Options::with_sources`].
    pub sources: Option<Vec<Vertex>>,
    /// See [`Options::with_targets`].
    pub targets: Option<Vec<Vertex>>,
    /// See [`Options::with_inward`].
    pub inward: bool,
    /// See [`Options::with_cutoff`].
    pub cutoff: Option<Number>,
    /// See [`Options::with_scaled`].
    pub scaled: bool,
    /// See [`Options::with_bin`].
    pub bin: Option<f64>,
    /// See [`diam::estimate_distances`].
    pub error: Option<f64>,
}

impl Request {
    pub(crate) fn options(&self, control: &Control) -> Result<Options, Error> {
        if self.error.is_some() && !self.question.has_estimate() {
            return Err(Error::Option {
                name: "error",
                reason: "is only for distances and efficiency",
            });
        }
        let mut options = Options::new()
            .with_algorithm(self.algorithm)
            .with_seed(self.seed)
            .with_largest_component(self.largest_component)
            .with_per_vertex(self.per_vertex)
            .with_inward(self.inward)
            .with_scaled(self.scaled)
            .with_control(control.clone());
        options = self.sources.iter().cloned().fold(options, Options::with_sources);
        options = self.targets.iter().cloned().fold(options, Options::with_targets);
        options = self.cutoff.into_iter().fold(options, Options::with_cutoff);
        Ok(self.bin.into_iter().fold(options, Options::with_bin))
    }
}
