//! All that is printed about one network.

use super::tables;
use crate::config::Config;
use crate::escape::Visible;
use diam::{Number, Vertex};
use diam_front::{Answer, Request, Value};
use diam_io::Labels;
use std::time::Duration;

/// Longer lists of vertices are cut short.
const LISTED_VERTICES: usize = 12;

/// What is shown of each end of a list that is cut short.
const END_VERTICES: usize = 3;

/// The names of facts, each with its text if there is anything to say.
pub(super) type Facts = Vec<(String, Option<String>)>;

/// Which of the file's networks a report is about.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Only,
    /// Counted from 1.
    Among(u64),
}

/// An answer, with all that is printed beside it.
pub struct Report<'a> {
    pub answer: &'a Answer,
    /// What it answers, with the weights that were read.
    pub request: &'a Request,
    pub labels: &'a Labels,
    /// The other readings of the file that were plausible.
    pub doubts: &'a [String],
    pub config: &'a Config,
    pub place: Place,
    pub read: Duration,
    pub compute: Duration,
}

impl Report<'_> {
    /// What sets it apart from the other answers in the output: its graph, and its component.
    pub fn numbers(&self) -> Vec<(&'static str, u128)> {
        let graph = if let Place::Among(number) = self.place {
            Some(("graph", number.into()))
        } else {
            None
        };
        graph
            .into_iter()
            .chain(self.answer.own["component"].count().map(|it| ("component", it)))
            .collect()
    }

    /// Whether it is the only answer.
    pub fn is_alone(&self) -> bool {
        self.numbers().is_empty()
    }

    /// Whether the answer has a row for each vertex.
    pub fn is_table(&self) -> bool {
        self.answer.own.columns().next().is_some()
    }

    /// The field of this name, if it fits on a line.
    pub(super) fn brief(&self, name: &str) -> Option<String> {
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

    pub(super) fn label(&self, vertex: Vertex) -> String {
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
