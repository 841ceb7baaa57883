//! What is asked.

use diam::{Algorithm, Control, Number, Options};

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
        ("inspect", Self::Inspect),
    ];

    /// The question of this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::NAMED.iter().find(|(known, _)| *known == name).map(|&(_, question)| question)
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
}

impl Request {
    pub(crate) fn options(&self, control: &Control) -> Options {
        Options::new()
            .with_algorithm(self.algorithm)
            .with_seed(self.seed)
            .with_largest_component(self.largest_component)
            .with_per_vertex(self.per_vertex)
            .with_control(control.clone())
    }
}

/// A type of distance, as the `k` of `check`.
pub(crate) trait Floor {
    /// The largest distance of this type that is at most `k`.
    fn floor(k: Number) -> Self;
}

impl Floor for u32 {
    fn floor(k: Number) -> Self {
        u64::floor(k).try_into().unwrap_or(Self::MAX)
    }
}

impl Floor for u64 {
    fn floor(k: Number) -> Self {
        match k {
            Number::Whole(whole) => whole.try_into().unwrap_or(Self::MAX),
            Number::Real(real) => real as Self,
        }
    }
}

impl Floor for f64 {
    fn floor(k: Number) -> Self {
        let nearest = k.to_f64();
        match k {
            Number::Whole(whole) if nearest as u128 > whole => nearest.next_down(),
            _ => nearest,
        }
    }
}
