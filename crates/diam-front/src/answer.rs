//! Each of the library's answers, as named fields.

use crate::case::Case;
use crate::error::{Reason, Stopped};
use crate::fields::{Column, Fields, Value};
use diam::{
    Access, Algorithm, Betweenness, Centrality, Check, Closeness, Diameter, Distance, Distances,
    Eccentricities, Efficiency, Estimated, Inspection, LocalEfficiency, Number, Radius, Separators,
    Summary, Vertex,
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
    /// What was assumed in answering.
    pub note: Option<String>,
    /// Whether it holds only an estimate, or only bounds.
    is_rough: bool,
    algorithm: Algorithm,
    /// What ran, if the work got that far: each pass over the network has a summary.
    passes: Vec<Summary>,
}

impl Answer {
    fn new(own: Fields, summary: &Summary) -> Self {
        let (counts, algorithm) = (counts(summary), summary.algorithm());
        Self {
            own,
            counts,
            stopped: None,
            note: None,
            is_rough: false,
            algorithm,
            passes: vec![summary.clone()],
        }
    }

    /// The bounds of a stop. The `known` counts serve if the work had found none.
    pub fn of_stop(stopped: Stopped, algorithm: Algorithm, known: Counts) -> Self {
        let (own, counts) = (stopped.fields(), stopped.summary.as_ref().map_or(known, counts));
        Self {
            own,
            counts,
            stopped: Some(stopped.reason),
            note: None,
            is_rough: true,
            algorithm,
            passes: Vec::from_iter(stopped.summary),
        }
    }

    /// The fields that every answer has.
    pub fn shared(&self) -> Fields {
        let passes = Some(self.passes.iter()).filter(|it| it.len() > 0);
        let mut ran = Vec::from_iter(self.passes.iter().flat_map(Summary::engines).copied());
        ran.sort_by_key(|&engine| engine as u32);
        ran.dedup();
        let engines = Value::from_iter(ran.into_iter().map(Algorithm::name));
        Fields::default()
            .with("vertices", self.counts.vertices)
            .with("edges", self.counts.edges)
            .with("components", self.counts.components)
            .with("algorithm", self.algorithm.name())
            .with("engines", passes.as_ref().map(|_| engines))
            .with("searches", passes.map(|all| all.map(Summary::searches).sum::<u64>()))
            .with("exact", !self.is_rough)
    }

    /// Adds the place of a component among those answered for, from 1, and its lowest vertex.
    pub(crate) fn of_component(self, number: usize, member: Vertex) -> Self {
        Self {
            own: self.own.with("component", number).with("member", Value::Vertex(member)),
            ..self
        }
    }

    /// One answer out of those for each of `cases`, which came from one pass.
    pub(crate) fn of_cases<A: Into<Self>>(answers: Vec<A>, cases: &[Case]) -> Self {
        let named = answers.into_iter().zip(cases).map(|(answer, case)| {
            let is_first_weight = case.weight == cases[0].weight;
            let is_kept = |name: &str| is_first_weight || !Case::is_shared_by_weights(name);
            answer.into().renamed(|name| is_kept(name).then(|| case.key(name)))
        });
        named
            .reduce(|all, more| all.and(Self { passes: Vec::new(), ..more }))
            .expect("every request has a case")
    }

    /// The columns of `access`, under these names.
    pub(crate) fn of_access(answers: Vec<Access>, names: Vec<String>) -> Self {
        let (summary, mut columns) = (answers[0].summary().clone(), Fields::default());
        for (all, name) in answers.into_iter().zip(names) {
            let row = move |at: usize| Some((*all.vertices().get(at)?, number(all.values()[at])));
            columns = columns.with(name.clone(), Column::new(name, row).terse(true));
        }
        Self::new(Fields::default().with("access", columns), &summary)
    }

    pub(crate) fn of_betweenness(answer: Betweenness, has_edges: bool) -> Self {
        const NAME: &str = "betweenness";
        let answer = Arc::new(answer);
        let all = answer.clone();
        let row = move |at: usize| Some((*all.vertices().get(at)?, number(all.values()[at])));
        let all = answer.clone();
        let edge = move |at: usize| Some((*all.edges().get(at)?, number(all.edge_values()[at])));
        let own = Fields::default()
            .with(NAME, Column::new(NAME, row).terse(true))
            .with_some("edge_betweenness", has_edges.then(|| Column::new(NAME, edge).terse(true)));
        let note = Some(answer.zero_lengths()).filter(|&zeros| zeros > 0).map(|zeros| {
            let have = if zeros == 1 { "edge has" } else { "edges have" };
            format!(
                "{zeros} {have} the length zero, which betweenness takes as shorter than any other \
                 length, but still positive"
            )
        });
        Self { note, ..Self::new(own, answer.summary()) }
    }

    /// With the figures for each vertex that are wanted. The library gives both or neither.
    pub(crate) fn of_efficiency(answer: Efficiency, harmonic: bool, nodal: bool) -> Self {
        type Rows = fn(&Efficiency) -> Option<&[(Vertex, f64)]>;
        let answer = Arc::new(answer);
        let column = |name, rows: Rows| {
            let all = answer.clone();
            Column::new(name, move |at| rows(&all)?.get(at).map(|&(v, it)| (v, number(it))))
        };
        let nodal = nodal.then(|| column("nodal_efficiency", Efficiency::nodal).terse(true));
        let own = Fields::default()
            .with("efficiency", answer.value())
            .with("harmonic_diameter", answer.harmonic_diameter())
            .with_some("harmonic", harmonic.then(|| column("harmonic", Efficiency::harmonic)))
            .with_some("nodal_efficiency", nodal);
        Self::new(own, answer.summary())
    }

    /// Keeps the fields that `rename` has a name for.
    pub(crate) fn renamed(self, rename: impl Fn(&str) -> Option<String>) -> Self {
        let mut own = Fields::default();
        own.append(self.own, rename);
        Self { own, ..self }
    }

    /// Adds the fields and the work of another answer about the same network.
    pub(crate) fn and(mut self, other: Self) -> Self {
        self.own.append(other.own, |name| Some(name.to_owned()));
        self.passes.extend(other.passes);
        self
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
        let (at_distance, in_bin, wiener_index, unreachable): (Value, Option<Value>, Value, Value) =
            match answer.weighted() {
                Some(pairs) => (
                    pairs.pairs_at_distance().into(),
                    pairs.pairs_in_bin().map(Into::into),
                    pairs.wiener_index().into(),
                    pairs.unreachable_pairs().into(),
                ),
                None => (
                    answer.pairs_at_distance().into(),
                    answer.pairs_in_bin().map(Into::into),
                    number(answer.wiener_index()).into(),
                    answer.unreachable_pairs().into(),
                ),
            };
        let own = own
            .with("pairs_at_distance", at_distance)
            .with_some("pairs_in_bin", in_bin)
            .with("wiener_index", wiener_index)
            .with("mean_distance", answer.mean_distance())
            .with("effective_diameter", answer.effective_diameter())
            .with("diameter", number(answer.diameter()))
            .with("unreachable_pairs", unreachable);
        Self::new(own, answer.summary())
    }
}

impl<D: Distance + 'static> From<Closeness<D>> for Answer {
    fn from(answer: Closeness<D>) -> Self {
        let answer = Arc::new(answer);
        let column = |name, figure: fn(&Closeness<D>, usize) -> Number| {
            let all = answer.clone();
            Column::new(name, move |at| Some((*all.vertices().get(at)?, figure(&all, at))))
        };
        let reached = column("reached", |all, at| match all.weighted_reached() {
            Some(weights) => number(weights[at]),
            None => number(all.reached()[at]),
        });
        let total = column("total_distance", |all, at| match all.weighted_total_distances() {
            Some(totals) => number(totals[at]),
            None => number(all.total_distances()[at]),
        });
        let is_weighted = answer.weighted_reached().is_some();
        let own = Fields::default()
            .with("closeness", column("closeness", |all, at| number(all.values()[at])))
            .with("reached", reached.terse(is_weighted))
            .with("total_distance", total.terse(is_weighted));
        Self::new(own, answer.summary())
    }
}

impl From<Efficiency> for Answer {
    fn from(answer: Efficiency) -> Self {
        let harmonic = answer.harmonic().is_some();
        Self::of_efficiency(answer, harmonic, false)
    }
}

impl From<LocalEfficiency> for Answer {
    fn from(answer: LocalEfficiency) -> Self {
        let (mean, summary) = (answer.value(), answer.summary().clone());
        let row = move |at: usize| Some((*answer.vertices().get(at)?, number(answer.values()[at])));
        let own = Fields::default()
            .with("local_efficiency", mean)
            .with("local_efficiencies", Column::new("local_efficiency", row).terse(true));
        Self::new(own, &summary)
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
