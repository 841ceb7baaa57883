//! The figures of the questions that have an answer for each weight and cutoff.

use super::report::{Facts, Report};
use super::tables::{self, amount, significant};
use crate::escape::Visible;
use diam::{Number, Vertex};
use diam_front::{Case, Column, Question};

impl Report<'_> {
    /// The figures of the only case. Several cases get a fact each, or else [`Self::case_table`].
    pub(super) fn case_facts(&self) -> Facts {
        let (cases, mut weights) = (self.request.cases(), self.request.vertex_weights.iter());
        let only_weight = weights.next().filter(|_| weights.len() == 0);
        let mut facts = match &cases[..] {
            [only] => self.figures(0, only),
            _ if self.is_alone() => Vec::new(),
            _ => (cases.iter().enumerate().map(|(at, case)| {
                let known = self.figures(at, case).into_iter().filter_map(|it| Some((it.0, it.1?)));
                let figures = Vec::from_iter(known.map(|(name, it)| format!("{name} {it}")));
                (format!("{}:", title(case)), Some(figures.join(", ")))
            }))
            .collect(),
        };
        facts.push(("weights".into(), only_weight.map(|(name, _)| Visible(name).to_string())));
        facts
    }

    /// A row for each case, if there are several.
    pub(super) fn case_table(&self) -> String {
        let row = |(at, case): (usize, &Case)| {
            let shown = |name: &Option<String>| name.as_ref().map(|it| Visible(it).to_string());
            let names = [("weight", shown(&case.weight)), ("cutoff", shown(&case.cutoff))];
            names.map(|(name, it)| (name.into(), it)).into_iter().chain(self.figures(at, case))
        };
        let cases = self.request.cases();
        let rows: Vec<Facts> = cases.iter().enumerate().map(|it| row(it).collect()).collect();
        let is_used = |&at: &usize| rows.iter().any(|row| row[at].1.is_some());
        let used = Vec::from_iter((0..rows[0].len()).filter(is_used));
        let cells = |row: &Facts| {
            let cell = |&at: &usize| row[at].1.clone().unwrap_or_else(|| "-".to_owned());
            (used.iter().map(cell).collect(), String::new())
        };
        let headings = used.iter().map(|&at| rows[0][at].0.clone()).collect();
        tables::columns(headings, rows.iter().filter(|_| rows.len() > 1).map(cells).collect())
    }

    /// The distribution of distances for each weight. The widest cutoff's holds the others'.
    pub(super) fn distributions(&self) -> String {
        let (cases, cutoffs, bin) = (self.request.cases(), &self.request.cutoffs, self.request.bin);
        let widest = cutoffs.iter().max_by(|a, b| a.value.to_f64().total_cmp(&b.value.to_f64()));
        let is_widest = |case: &&Case| {
            case.cutoff.as_ref().is_none_or(|it| Some(it) == widest.map(|it| &it.name))
        };
        let table = |case: &Case| {
            let heading = match case {
                Case { weight: None, cutoff: None } => "pairs".to_owned(),
                _ => format!("pairs {}", title(case)),
            };
            tables::distribution(&self.answer.own[&case.key(self.histogram_name())], bin, &heading)
        };
        cases.iter().filter(is_widest).map(table).collect()
    }

    pub(super) fn histogram_name(&self) -> &'static str {
        if self.request.bin.is_some() { "pairs_in_bin" } else { "pairs_at_distance" }
    }

    /// Those of the case at this place among the request's.
    fn figures(&self, place: usize, case: &Case) -> Facts {
        let own = &self.answer.own;
        let number = |name: &str| own[&case.key(name)].number();
        let shown = |name: &str, show: &dyn Fn(f64) -> String| {
            (name.replace('_', " "), number(name).map(|it| show(it.to_f64())))
        };
        let sum = |name: &str| match self.request.vertex_weights.is_empty() {
            true => self.brief(&case.key(name)),
            false => number(name).map(amount),
        };
        match self.request.question {
            Question::Distances => vec![
                shown("mean_distance", &|it| format!("{it:.4}")),
                shown("effective_diameter", &|it| format!("{it:.4}")),
                ("diameter".into(), self.brief(&case.key("diameter"))),
                ("Wiener index".into(), sum("wiener_index")),
                ("unreachable pairs".into(), sum("unreachable_pairs").filter(|n| n != "0")),
            ],
            Question::Efficiency => ["efficiency", "harmonic_diameter", "local_efficiency"]
                .map(|name| shown(name, &significant))
                .into(),
            Question::Closeness => {
                let best = own[&case.key("closeness")].column().and_then(highest);
                let text =
                    |(v, it)| format!("{}, with closeness {}", self.label(v), significant(it));
                vec![("most central".into(), best.map(text))]
            }
            Question::Betweenness => {
                let with =
                    |place: String, it| format!("{place}, with {}", amount(Number::Real(it)));
                let vertex = own[&case.key("betweenness")].column().and_then(highest);
                let edge = own[&case.key("edge_betweenness")].edge_column().and_then(highest);
                let link = if self.config.reading.is_directed() { " -> " } else { " - " };
                let street = |ends: [Vertex; 2]| ends.map(|v| self.label(v)).join(link);
                vec![
                    ("busiest vertex".into(), vertex.map(|(v, it)| with(self.label(v), it))),
                    ("busiest edge".into(), edge.map(|(ends, it)| with(street(ends), it))),
                ]
            }
            _ => {
                let column = own.columns().nth(place);
                let text = |(v, it)| format!("{} at {}", amount(Number::Real(it)), self.label(v));
                vec![
                    (
                        "mean access".into(),
                        column.and_then(mean).map(|it| amount(Number::Real(it))),
                    ),
                    ("highest".into(), column.and_then(highest).map(text)),
                ]
            }
        }
    }
}

/// `by jobs within 800`.
fn title(case: &Case) -> String {
    let parts = [("by", &case.weight), ("within", &case.cutoff)];
    let named =
        |(word, name): (&str, &Option<String>)| Some(format!("{word} {}", Visible(name.as_ref()?)));
    Vec::from_iter(parts.into_iter().filter_map(named)).join(" ")
}

/// The first row of the highest value.
fn highest<Key>(column: &Column<Key>) -> Option<(Key, f64)> {
    let rows = column.rows().map(|(v, it)| (v, it.to_f64()));
    rows.reduce(|best, next| if next.1 > best.1 { next } else { best })
}

fn mean(column: &Column) -> Option<f64> {
    let (count, sum) =
        column.rows().fold((0.0, 0.0), |all, (_, it)| (all.0 + 1.0, all.1 + it.to_f64()));
    (count > 0.0).then(|| sum / count)
}
