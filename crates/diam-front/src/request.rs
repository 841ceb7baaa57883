//! What is asked.

use crate::case::{Case, joined};
use crate::error::Error;
use diam::{Algorithm, Control, Decay, Number, Options, Vertex};
use diam_io::{Unit, VertexWeights};
use std::sync::Arc;

/// What `access` calls its column when every vertex weighs 1.
const UNIT_WEIGHT: &str = "vertices";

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
    /// [`diam::access`]
    Access,
    /// [`diam::betweenness`]
    Betweenness,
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
        ("access", Self::Access),
        ("betweenness", Self::Betweenness),
        ("inspect", Self::Inspect),
    ];

    /// The question of this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::NAMED.iter().find(|(known, _)| *known == name).map(|&(_, question)| question)
    }

    /// Its name in [`Self::NAMED`].
    pub fn name(self) -> &'static str {
        Self::NAMED.iter().find(|(_, question)| *question == self).map_or("", |&(name, _)| name)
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

/// A cutoff, with the text that stands for it in the names of results.
#[derive(Clone, Debug, PartialEq)]
pub struct NamedCutoff {
    /// The cutoff as it was typed, without its unit.
    pub name: String,
    /// The distance.
    pub value: Number,
    /// That of the value, until [`Dataset::convert`](crate::Dataset::convert) has put it in the
    /// network's own.
    pub unit: Option<Unit>,
}

impl From<Number> for NamedCutoff {
    fn from(value: Number) -> Self {
        Self { name: value.to_string(), value, unit: None }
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
    /// One cutoff before [`Self::cutoffs`], which is named by its value.
    pub cutoff: Option<Number>,
    /// See [`Options::with_cutoffs`].
    pub cutoffs: Vec<NamedCutoff>,
    /// See [`Options::with_vertex_weights`].
    pub vertex_weights: Arc<VertexWeights>,
    /// See [`Options::with_decay`].
    pub decay: Option<Decay>,
    /// Makes `efficiency` give [`diam::local_efficiency`], and the rest only if a figure for each
    /// vertex asks for it.
    pub local: bool,
    /// Makes `efficiency` give [`diam::Efficiency::nodal`].
    pub nodal: bool,
    /// See [`Options::with_edges`].
    pub edges: bool,
    /// See [`Options::with_normalized`].
    pub normalized: bool,
    /// See [`Options::with_scaled`].
    pub scaled: bool,
    /// See [`Options::with_bin`].
    pub bin: Option<f64>,
    /// See [`diam::estimate_distances`].
    pub error: Option<f64>,
}

impl Request {
    /// Each weight with each cutoff, by weight and then by cutoff. There is at least one.
    pub fn cases(&self) -> Vec<Case> {
        let has_several = [self.vertex_weights.iter().len() > 1, self.all_cutoffs().count() > 1];
        self.for_each_case(|weight, cutoff| Case {
            weight: weight.filter(|_| has_several[0]).map(Into::into),
            cutoff: cutoff.filter(|_| has_several[1]).map(Into::into),
        })
    }

    /// The name of the column of `access` for each of [`Self::cases`].
    pub(crate) fn access_names(&self) -> Vec<String> {
        self.for_each_case(|weight, cutoff| joined([weight.or(Some(UNIT_WEIGHT)), cutoff]))
    }

    fn for_each_case<T>(&self, make: impl Fn(Option<&str>, Option<&str>) -> T) -> Vec<T> {
        let weights = Vec::from_iter(self.vertex_weights.iter().map(|(name, _)| name));
        let cutoffs = Vec::from_iter(self.all_cutoffs().map(|it| it.name));
        let mut all = Vec::new();
        for weight in (0..weights.len().max(1)).map(|at| weights.get(at).copied()) {
            let cutoffs = (0..cutoffs.len().max(1)).map(|at| cutoffs.get(at).map(String::as_str));
            all.extend(cutoffs.map(|cutoff| make(weight, cutoff)));
        }
        all
    }

    pub(crate) fn all_cutoffs(&self) -> impl Iterator<Item = NamedCutoff> {
        self.cutoff.map(NamedCutoff::from).into_iter().chain(self.cutoffs.iter().cloned())
    }

    /// Refuses what the library would not, because it never sees these options.
    fn admit(&self) -> Result<(), Error> {
        let mut faults = vec![(
            self.error.is_some() && !self.question.has_estimate(),
            "error",
            "is only for distances and efficiency",
        )];
        for (name, is_given) in [("local", self.local), ("nodal", self.nodal)] {
            let is_misplaced = is_given && self.question != Question::Efficiency;
            faults.push((is_misplaced, name, "is only for efficiency"));
            let reason = "gives a figure for each vertex, so it does not go with an estimate";
            faults.push((is_given && self.error.is_some(), name, reason));
        }
        let fault = faults.into_iter().find(|&(is_fault, ..)| is_fault);
        fault.map_or(Ok(()), |(_, name, reason)| Err(Error::Option { name, reason }))
    }

    pub(crate) fn options(&self, control: &Control) -> Result<Options, Error> {
        self.admit()?;
        let mut options = Options::new()
            .with_algorithm(self.algorithm)
            .with_seed(self.seed)
            .with_largest_component(self.largest_component)
            .with_per_vertex(self.per_vertex || self.nodal)
            .with_inward(self.inward)
            .with_scaled(self.scaled)
            .with_edges(self.edges)
            .with_normalized(self.normalized)
            .with_control(control.clone());
        // Empty lists would cost allocations for each of a file's many small graphs.
        if self.all_cutoffs().next().is_some() {
            options = options.with_cutoffs(self.all_cutoffs().map(|it| it.value));
        }
        if !self.vertex_weights.is_empty() {
            options =
                options.with_vertex_weights(self.vertex_weights.iter().map(|it| it.1.to_vec()));
        }
        options = self.sources.iter().cloned().fold(options, Options::with_sources);
        options = self.targets.iter().cloned().fold(options, Options::with_targets);
        options = self.decay.into_iter().fold(options, Options::with_decay);
        Ok(self.bin.into_iter().fold(options, Options::with_bin))
    }
}
