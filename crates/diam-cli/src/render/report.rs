//! All that is printed about one network.

use crate::config::Config;
use diam_front::Answer;
use diam_io::Labels;
use std::time::Duration;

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
    /// The SVG of `draw`.
    pub figure: Option<&'a str>,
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
}
