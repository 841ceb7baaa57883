//! Each of the library's answers, as named fields.

use crate::error::{Reason, Stopped};
use crate::fields::{Column, Fields, Value};
use diam::{
    Algorithm, Centrality, Check, Closeness, Diameter, Distance, Distances, Eccentricities,
    Efficiency, Estimated, Inspection, Number, Radius, Separators, Summary, Vertex,
};
use std::sync::Arc;

/// The size of a network, as far as it is known.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    /// The number of vertices.
    pub vertices: Option<usize>,
    /// The number of edges or arcs.
    pub edges: Option<usize>,
    /// The number of components, or of strong components.
    pub components: Option<usize>,
}

/// The answer to any question, or what was proven before a stop.
pub struct Answer {
    /// The fields that are special to the question.
    pub own: Fields,
    /// The size of the network that it is about.
    pub counts: Counts,
    /// Why it holds only bounds, if it does.
    pub stopped: Option<Reason>,
    /// Whether it holds only an estimate, or only bounds.
    is_rough: bool,
    algorithm: Algorithm,
    summary: Option<Summary>,
}

impl Answer {
    fn new(own: Fields, summary: &Summary) -> Self {
        let (counts, algorithm) = (counts(summary), summary.algorithm());
        Self {
            own,
            counts,
            stopped: None,
            is_rough: false,
            algorithm,
            summary: Some(summary.clone()),
        }
    }

    /// The bounds of a stop. The `known` counts serve if the work had found none.
    pub fn of_stop(stopped: Stopped, algorithm: Algorithm, known: Counts) -> Self {
        let (own, counts) = (stopped.fields(), stopped.summary.as_ref().map_or(known, counts));
        Self {
            own,
            counts,
            stopped: Some(stopped.reason),
            is_rough: true,
            algorithm,
            summary: stopped.summary,
        }
    }

    /// The fields that every answer has.
    pub fn shared(&self) -> Fields {
        let engines = |summary: &Summary| summary.engines().iter().map(|e| e.name()).collect();
        Fields::default()
            .with("vertices", self.counts.vertices)
            .with("edges", self.counts.edges)
            .with("components", self.counts.components)
            .with("algorithm", self.algorithm.name())
            .with("engines", self.summary.as_ref().map_or(Value::Null, engines))
            .with("searches", self.summary.as_ref().map(Summary::searches))
            .with("exact", !self.is_rough)
    }

    /// Adds the place of a component among those answered for, from 1, and its lowest vertex.
    pub(crate) fn of_component(self, number: usize, member: Vertex) -> Self {
        Self {
            own: self.own.with("component", number).with("member", Value::Vertex(member)),
            ..self
        }
    }

    pub(crate) fn of_check(answer: Check, k: Number) -> Self {
        let own = Fields::default().with("holds", answer.holds()).with("k", k);
        let own = if answer.holds() { own } else { own.with("endpoints", answer.endpoints()) };
        Self::new(own, answer.summary())
    }
}

fn counts(summary: &Summary) -> Counts {
    let (vertices, components) = (Some(summary.vertices()), Some(summary.components()));
    Counts { vertices, edges: summary.edges(), components }
}

fn number(number: impl Into<Number>) -> Number {
    number.into()
}

impl<D: Distance> From<Diameter<D>> for Answer {
    fn from(answer: Diameter<D>) -> Self {
        let own = Fields::default()
            .with("diameter", number(answer.value()))
            .with("endpoints", answer.endpoints())
            .with("path", answer.path());
        Self::new(own, answer.summary())
    }
}

impl<D: Distance> From<Radius<D>> for Answer {
    fn from(answer: Radius<D>) -> Self {
        let own = Fields::default()
            .with("radius", number(answer.value()))
            .with("vertex", answer.vertex().map(Value::Vertex));
        Self::new(own, answer.summary())
    }
}

impl<D: Distance + 'static> From<Eccentricities<D>> for Answer {
    fn from(answer: Eccentricities<D>) -> Self {
        let answer = Arc::new(answer);
        let all = answer.clone();
        let row = move |at: usize| Some((*all.vertices().get(at)?, number(all.values()[at])));
        let own = Fields::default()
            .with("eccentricities", Column::new("eccentricity", row))
            .with("total_eccentricity", number(answer.total()))
            .with("radius", number(answer.radius()))
            .with("diameter", number(answer.diameter()))
            .with("center", answer.center())
            .with("center_size", answer.center().len())
            .with("periphery", answer.periphery())
            .with("periphery_size", answer.periphery().len());
        Self::new(own, answer.summary())
    }
}

impl<D: Distance + 'static> From<Distances<D>> for Answer {
    fn from(answer: Distances<D>) -> Self {
        let answer = Arc::new(answer);
        let with_column = |own: Fields, name, figure: fn(&Centrality<D>) -> f64| {
            let all = answer.clone();
            let row = move |at: usize| {
                all.per_vertex()?.get(at).map(|row| (row.vertex(), number(figure(row))))
            };
            own.with(name, Column::new(name, row))
        };
        let mut own = Fields::default();
        if answer.per_vertex().is_some() {
            own = with_column(own, "closeness", Centrality::closeness);
            own = with_column(own, "harmonic", Centrality::harmonic);
        }
        let own = own
            .with("pairs_at_distance", answer.pairs_at_distance())
            .with_some("pairs_in_bin", answer.pairs_in_bin())
            .with("wiener_index", number(answer.wiener_index()))
            .with("mean_distance", answer.mean_distance())
            .with("effective_diameter", answer.effective_diameter())
            .with("diameter", number(answer.diameter()))
            .with("unreachable_pairs", answer.unreachable_pairs());
        Self::new(own, answer.summary())
    }
}

impl<D: Distance + 'static> From<Closeness<D>> for Answer {
    fn from(answer: Closeness<D>) -> Self {
        let answer = Arc::new(answer);
        let with_column = |own: Fields, name, figure: fn(&Closeness<D>, usize) -> Number| {
            let all = answer.clone();
            own.with(
                name,
                Column::new(name, move |at| Some((*all.vertices().get(at)?, figure(&all, at)))),
            )
        };
        let own = with_column(Fields::default(), "closeness", |all, at| number(all.values()[at]));
        let own = with_column(own, "reached", |all, at| number(all.reached()[at]));
        let own = with_column(own, "total_distance", |all, at| number(all.total_distances()[at]));
        Self::new(own, answer.summary())
    }
}

impl From<Efficiency> for Answer {
    fn from(answer: Efficiency) -> Self {
        let answer = Arc::new(answer);
        let all = answer.clone();
        let row = move |at: usize| all.harmonic()?.get(at).map(|&(v, sum)| (v, number(sum)));
        let own = Fields::default()
            .with("efficiency", answer.value())
            .with("harmonic_diameter", answer.harmonic_diameter())
            .with_some("harmonic", answer.harmonic().map(|_| Column::new("harmonic", row)));
        Self::new(own, answer.summary())
    }
}

impl<A: Clone + Into<Answer>> From<Estimated<A>> for Answer {
    fn from(answer: Estimated<A>) -> Self {
        let rough = || Self { is_rough: true, ..Self::new(Fields::default(), answer.summary()) };
        let exact = answer.exact().cloned().map_or_else(rough, A::into);
        Self { own: exact.own.with("estimate", Fields::from(answer.estimate())), ..exact }
    }
}

fn separators(found: &Separators) -> Fields {
    let levels = found.levels().iter().zip(0usize..).map(|(it, level)| {
        let each = |total: f64| total / it.regions.max(1) as f64;
        Fields::default()
            .with("level", level)
            .with("regions", it.regions)
            .with("vertices_per_region", each(it.vertices as f64))
            .with("boundary_per_region", each(it.interface as f64))
            .with("patterns", it.patterns)
            .with("patterns_per_region", each(it.patterns as f64))
    });
    Fields::default()
        .with("widest", found.widest())
        .with("width", found.width())
        .with("levels", Value::from_iter(levels))
}

impl From<Inspection> for Answer {
    fn from(answer: Inspection) -> Self {
        let radii = answer.radii().iter().map(|size| {
            Fields::default()
                .with("radius", number(size.radius()))
                .with("size", size.size())
                .with("size_per_ball", size.size_per_ball())
                .with("vertices_per_ball", size.vertices_per_ball())
        });
        let own = Fields::default()
            .with("shattered", answer.shattered())
            .with("shattered_is_largest", answer.shattered_is_largest())
            .with("encoding", answer.encoding().name())
            .with("radii", radii.collect::<Value>())
            .with("has_every_radius", answer.has_every_radius())
            .with("separators", answer.separators().map(separators));
        Self::new(own, answer.summary())
    }
}
