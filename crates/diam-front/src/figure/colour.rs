//! What a map can be coloured by, and the question that gives it.

use crate::request::{Question, Request};
use std::sync::Arc;

/// The result that colours a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour {
    name: &'static str,
    pub(super) legend: &'static str,
    question: Question,
}

impl Colour {
    pub(super) const ECCENTRICITY: Self =
        Self::new("eccentricity", "Eccentricity", Question::Eccentricities);
    pub(super) const CLOSENESS: Self = Self::new("closeness", "Closeness", Question::Closeness);
    pub(super) const ACCESS: Self = Self::new("access", "Access", Question::Access);
    const BETWEENNESS: Self = Self::new("betweenness", "Betweenness", Question::Betweenness);
    const EDGE_BETWEENNESS: Self =
        Self::new("edge_betweenness", "Betweenness", Question::Betweenness);
    const HARMONIC: Self = Self::new("harmonic", "Harmonic centrality", Question::Efficiency);
    const NODAL: Self = Self::new("nodal_efficiency", "Nodal efficiency", Question::Efficiency);
    const LOCAL: Self = Self::new("local_efficiency", "Local efficiency", Question::Efficiency);

    /// Every result that has a value for each vertex or edge.
    pub const ALL: &[Self] = &[
        Self::ECCENTRICITY,
        Self::CLOSENESS,
        Self::new("reached", "Reached", Question::Closeness),
        Self::new("total_distance", "Total distance", Question::Closeness),
        Self::HARMONIC,
        Self::NODAL,
        Self::LOCAL,
        Self::ACCESS,
        Self::BETWEENNESS,
        Self::EDGE_BETWEENNESS,
    ];

    const fn new(name: &'static str, legend: &'static str, question: Question) -> Self {
        Self { name, legend, question }
    }

    /// The name of the result.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// The colour of this name, in which `-` may stand for `_`.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|colour| colour.name == name.replace('-', "_"))
    }

    /// The colour that the options call for, if they have a meaning for no histogram.
    pub(super) fn implied_by(options: &Request) -> Option<Self> {
        if options.edges || options.normalized {
            return Some(Self::BETWEENNESS);
        }
        (!options.vertex_weights.is_empty() || options.decay.is_some()).then_some(Self::ACCESS)
    }

    /// The request for its values under the first of the weights, with the other `options`.
    pub(super) fn request(self, options: &Request) -> Request {
        let first = options.vertex_weights.iter().take(1);
        Request {
            question: self.question,
            vertex_weights: Arc::new(first.map(|(name, it)| (name.into(), it.into())).collect()),
            per_vertex: self == Self::HARMONIC,
            nodal: self == Self::NODAL,
            local: self == Self::LOCAL,
            edges: options.edges || self == Self::EDGE_BETWEENNESS,
            ..options.clone()
        }
    }
}
