//! A few lines for a person.

use super::report::Report;
use super::tables::{self, cell, significant};
use diam_front::{Counts, Question, Reason};

const MEGABYTE: f64 = 1e6;

/// Facts whose names are those of fields.
type Fixed<'a> = Vec<(&'a str, Option<String>)>;

impl Report<'_> {
    /// A fact a line; for one graph or component of many, all on one line.
    pub fn text(&self) -> String {
        let mut facts = if self.has_cases() { Vec::new() } else { self.facts() };
        facts.extend(self.estimate());
        facts.push(("member", self.brief("member")));
        facts.push(("network", self.network()));
        let peak = self.config.peak_memory.then(diam_front::peak_memory).flatten();
        facts.push(("peak_memory", peak.map(|bytes| format!("{:.1} MB", bytes as f64 / MEGABYTE))));
        let facts = facts.into_iter().map(|(name, fact)| (name.replace('_', " "), fact));
        let facts = self.has_cases().then(|| self.case_facts()).into_iter().flatten().chain(facts);
        let facts = Vec::from_iter(facts.filter_map(|(name, fact)| Some((name, fact?))));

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

    /// Whether it has figures for each weight and cutoff.
    fn has_cases(&self) -> bool {
        use Question::{Access, Betweenness, Closeness, Distances, Efficiency};
        self.answer.stopped.is_none()
            && matches!(
                self.request.question,
                Access | Betweenness | Closeness | Distances | Efficiency
            )
    }

    fn tables(&self) -> String {
        let (own, request) = (&self.answer.own, self.request);
        let is_exact = own["wiener_index"].number().is_some();
        match (request.question, own["estimate"].record()) {
            (Question::Distances, Some(estimate)) if !is_exact => tables::distribution(
                &estimate[self.histogram_name()],
                request.bin,
                "estimated pairs",
            ),
            (Question::Distances, _) if !self.is_table() && self.has_cases() => {
                self.case_table() + &self.distributions()
            }
            _ if self.has_cases() => self.case_table(),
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
    fn estimate(&self) -> Fixed<'_> {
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
        let names = match self.request.question {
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
        match self.request.question {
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
            Question::Betweenness if answered => "A pair with no path adds nothing.\n",
            Question::Efficiency if answered => "An unreachable pair counts 0.\n",
            _ => "Only finite distances count below.\n",
        }
    }

    /// A question that is not named here shows each of its fields that fits on a line.
    fn facts(&self) -> Fixed<'_> {
        let own = &self.answer.own;
        let field = |name| (name, self.brief(name));
        match (self.answer.stopped, self.request.question) {
            (Some(reason), _) => self.bounds(reason),
            (_, Question::Check) => vec![("holds", self.verdict())],
            (_, Question::Eccentricities) => {
                ["radius", "center", "diameter", "periphery"].map(field).into()
            }
            (_, Question::Inspect) => self.inspection(),
            _ => own
                .iter()
                .filter(|(name, _)| !["component", "member"].contains(name))
                .map(|(name, _)| field(name))
                .collect(),
        }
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

    fn inspection(&self) -> Fixed<'_> {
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

    fn bounds(&self, reason: Reason) -> Fixed<'_> {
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
        vec![("stopped", Some(why.to_owned())), (self.request.question.bounded_quantity(), bounds)]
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
        let alone = self.request.largest_component;
        let scope = alone.then(|| format!(" (the largest {strong}component)"));
        Some(parts.join(", ") + &scope.unwrap_or_default())
    }
}

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
