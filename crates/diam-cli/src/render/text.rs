//! A few lines for a person.

use super::report::Report;
use super::tables::{self, cell, significant};
use crate::escape::Visible;
use diam::{Number, Vertex};
use diam_front::{Counts, Question, Reason, Value};

/// Longer lists of vertices are cut short.
const LISTED_VERTICES: usize = 12;

/// What is shown of each end of a list that is cut short.
const END_VERTICES: usize = 3;

const MEGABYTE: f64 = 1e6;

/// The names of facts, each with its text if there is anything to say.
type Facts = Vec<(&'static str, Option<String>)>;

impl Report<'_> {
    /// A fact a line; for one graph or component of many, all on one line.
    pub fn text(&self) -> String {
        let mut facts = self.facts();
        facts.extend(self.estimate());
        facts.push(("member", self.brief("member")));
        facts.push(("network", self.network()));
        let peak = self.config.peak_memory.then(diam_front::peak_memory).flatten();
        facts.push(("peak_memory", peak.map(|bytes| format!("{:.1} MB", bytes as f64 / MEGABYTE))));
        let known = |(name, fact): (&str, _)| Some((name.replace('_', " "), fact?));
        let facts: Vec<(String, String)> = facts.into_iter().filter_map(known).collect();

        let directed = self.config.reading.is_directed();
        let disconnected = self.answer.counts.components.is_some_and(|components| components > 1);
        let apart = if directed { "not strongly connected" } else { "disconnected" };
        if !self.is_alone() {
            let warning = disconnected.then(|| format!("{apart}, so of infinite diameter; "));
            let warning = warning.unwrap_or_default();
            let facts: Vec<_> = facts.iter().map(|(name, fact)| format!("{name} {fact}")).collect();
            let place =
                Vec::from_iter(self.numbers().iter().map(|(name, it)| format!("{name} {it}")))
                    .join(", ");
            return format!("{place}: {warning}{}\n", facts.join("; "));
        }
        let mut text = String::new();
        if disconnected {
            text += &format!("The true diameter is infinite: the network is {apart}.");
            text += if directed { "\n" } else { " " };
            text += self.convention();
        }
        let width = facts.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
        text.extend(facts.iter().map(|(name, fact)| format!("{name:width$}  {fact}\n")));
        text + &self.tables()
    }

    fn tables(&self) -> String {
        let (own, request) = (&self.answer.own, &self.config.request);
        let is_exact = own["wiener_index"].number().is_some();
        match (request.question, own["estimate"].record()) {
            (Question::Distances, _) if self.is_table() => String::new(),
            (Question::Distances, Some(estimate)) if !is_exact => {
                tables::distribution(estimate, request.bin, "estimated pairs")
            }
            (Question::Distances, _) => tables::distribution(own, request.bin, "pairs"),
            _ => {
                let names = [
                    "level",
                    "regions",
                    "vertices_per_region",
                    "boundary_per_region",
                    "patterns_per_region",
                ];
                let regions =
                    own["separators"].record().map(|it| tables::records(&it["levels"], names));
                tables::records(
                    &own["radii"],
                    ["radius", "size", "size_per_ball", "vertices_per_ball"],
                ) + &regions.unwrap_or_default()
            }
        }
    }

    /// The estimate, unless the exact answer stands beside it.
    fn estimate(&self) -> Facts {
        let Some(estimate) = self.answer.own["estimate"].record() else { return Vec::new() };
        if self.answer.shared()["exact"].is_true() {
            return vec![("estimate", Some("none; the exact answer cost less".to_owned()))];
        }
        let interval = |name| {
            let ends = estimate[name].record()?;
            let [value, low, high] = ["value", "low", "high"]
                .map(|it| ends[it].number().map(|it| significant(it.to_f64())));
            Some(format!("about {} ({} to {})", value?, low?, high?))
        };
        let names = match self.config.request.question {
            Question::Efficiency => ["efficiency", "harmonic_diameter"],
            _ => ["mean_distance", "effective_diameter"],
        };
        let sample =
            format!("from {} random sources, with 95% intervals", cell(&estimate["sources"]));
        [("estimate", Some(sample))]
            .into_iter()
            .chain(names.map(|name| (name, interval(name))))
            .collect()
    }

    /// What the figures mean for a disconnected network.
    fn convention(&self) -> &'static str {
        let answered = self.answer.stopped.is_none();
        match self.config.request.question {
            Question::Check if answered => "No bound holds.\n",
            Question::Radius | Question::Eccentricities
                if answered && self.config.reading.is_directed() =>
            {
                "Only finite distances count; the radius is that of the largest strong component's vertices.\n"
            }
            Question::Radius => "This is its largest component.\n",
            Question::Eccentricities if answered => {
                "Distances are taken within\ncomponents; the radius and the center are the largest one's.\n"
            }
            Question::Efficiency if answered => "An unreachable pair counts 0.\n",
            _ => "Only finite distances count below.\n",
        }
    }

    /// A question that is not named here shows each of its fields that fits on a line.
    fn facts(&self) -> Facts {
        let own = &self.answer.own;
        let field = |name| (name, self.brief(name));
        let rounded = |name| (name, own[name].number().map(|x| format!("{:.4}", x.to_f64())));
        match (self.answer.stopped, self.config.request.question) {
            (Some(reason), _) => self.bounds(reason),
            (_, Question::Check) => vec![("holds", self.verdict())],
            (_, Question::Eccentricities) => {
                ["radius", "center", "diameter", "periphery"].map(field).into()
            }
            (_, Question::Distances) => vec![
                rounded("mean_distance"),
                rounded("effective_diameter"),
                field("diameter"),
                ("Wiener index", self.brief("wiener_index")),
                ("unreachable_pairs", self.brief("unreachable_pairs").filter(|n| n != "0")),
            ],
            (_, Question::Efficiency) => ["efficiency", "harmonic_diameter"]
                .map(|name| (name, own[name].number().map(|it| significant(it.to_f64()))))
                .into(),
            (_, Question::Closeness) => vec![("most central", self.most_central())],
            (_, Question::Inspect) => self.inspection(),
            _ => own
                .iter()
                .filter(|(name, _)| !["component", "member"].contains(name))
                .map(|(name, _)| field(name))
                .collect(),
        }
    }

    /// The field of this name, if it fits on a line.
    fn brief(&self, name: &str) -> Option<String> {
        let directed = self.config.reading.is_directed();
        let (link, step) = if directed { (" to ", " -> ") } else { (" and ", " - ") };
        match &self.answer.own[name] {
            Value::Number(Number::Real(real)) if !tables::is_plain(*real) => {
                Some(format!("{real:e}"))
            }
            Value::Number(number) => Some(number.to_string()),
            Value::Text(text) => Some(Visible(text).to_string()),
            Value::Vertex(vertex) => Some(self.label(*vertex)),
            Value::Pair(ends) => self.list(ends, link),
            Value::Vertices(path) if name == "path" => {
                self.list(path, step).filter(|_| self.is_alone())
            }
            Value::Vertices(set) => self.list(set, ", "),
            _ => None,
        }
    }

    /// The first vertex of the highest closeness.
    fn most_central(&self) -> Option<String> {
        let rows = self.answer.own.columns().next()?.rows().map(|(v, it)| (v, it.to_f64()));
        let (vertex, closeness) =
            rows.reduce(|best, next| if next.1 > best.1 { next } else { best })?;
        Some(format!("{}, with closeness {}", self.label(vertex), significant(closeness)))
    }

    fn verdict(&self) -> Option<String> {
        let k = self.brief("k")?;
        Some(match self.brief("endpoints") {
            None => format!("yes, the diameter is at most {k}"),
            Some(ends) if self.config.reading.is_directed() => {
                format!("no, from {ends} is more than {k}")
            }
            Some(ends) => format!("no, {ends} are more than {k} apart"),
        })
    }

    fn inspection(&self) -> Facts {
        let own = &self.answer.own;
        let bound = if own["shattered_is_largest"].is_true() { "" } else { "at least " };
        let peak = own["radii"].records().max_by_key(|row| row["size"].count()).map(|peak| {
            format!("{} a ball, at radius {}", cell(&peak["size_per_ball"]), cell(&peak["radius"]))
        });
        let separators = own["separators"].record().map(|it| {
            format!(
                "the widest has {}; the treewidth is at most {}",
                cell(&it["widest"]),
                cell(&it["width"])
            )
        });
        let rest = self
            .brief("encoding")
            .filter(|name| name != "separators")
            .map(|name| format!("not measured; use --algorithm {name}"));
        vec![
            ("VC-dimension", Some(format!("{bound}{}", own["shattered"].vertices().len()))),
            ("shattered set", self.brief("shattered")),
            ("encoding", self.brief("encoding")),
            ("peak size", peak),
            ("larger radii", rest.filter(|_| !own["has_every_radius"].is_true())),
            ("separators", separators),
        ]
    }

    fn bounds(&self, reason: Reason) -> Facts {
        let why = match reason {
            Reason::TimeLimit => "at the time limit",
            Reason::MemoryLimit => "at the memory limit",
            Reason::Interrupted => "when interrupted",
            Reason::Terminated => "when terminated",
        };
        let bounds = self.brief("lower_bound").map(|lower| match self.brief("upper_bound") {
            Some(upper) => format!("at least {lower} and at most {upper}"),
            None => format!("at least {lower}, with no upper bound yet"),
        });
        vec![
            ("stopped", Some(why.to_owned())),
            (self.config.request.question.bounded_quantity(), bounds),
        ]
    }

    fn network(&self) -> Option<String> {
        let Counts { vertices, edges, components } = self.answer.counts;
        let mut parts = vec![match &self.config.reading.shape {
            Some(shape) => format!("{}, {shape}", counted(vertices?, "point", "points")),
            None => counted(vertices?, "vertex", "vertices"),
        }];
        let directed = self.config.reading.is_directed();
        let (one, many, strong) =
            if directed { ("arc", "arcs", "strong ") } else { ("edge", "edges", "") };
        parts.extend(edges.map(|edges| counted(edges, one, many)));
        parts.extend(
            components.filter(|&count| count > 1).map(|n| format!("{n} {strong}components")),
        );
        let alone = self.config.request.largest_component;
        let scope = alone.then(|| format!(" (the largest {strong}component)"));
        Some(parts.join(", ") + &scope.unwrap_or_default())
    }

    fn label(&self, vertex: Vertex) -> String {
        Visible(self.labels.get(vertex)).to_string()
    }

    fn list(&self, vertices: &[Vertex], separator: &str) -> Option<String> {
        let join = |part: &[Vertex]| {
            part.iter().map(|&vertex| self.label(vertex)).collect::<Vec<_>>().join(separator)
        };
        match vertices.len() {
            0 => None,
            1..=LISTED_VERTICES => Some(join(vertices)),
            count => {
                let [start, end] =
                    [&vertices[..END_VERTICES], &vertices[count - END_VERTICES..]].map(join);
                Some(format!("{start}{separator}...{separator}{end} (--json lists all {count})"))
            }
        }
    }
}

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
