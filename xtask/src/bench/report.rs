//! What a section shows: prose, tables, plots and targets.

use super::span::Span;
use serde::{Deserialize, Serialize};
use std::fmt::Display;

#[derive(Clone, Copy)]
pub enum Goal {
    AtLeast(f64),
    AtMost(f64),
}

impl Goal {
    fn verdict(self, measured: Span) -> &'static str {
        let (met, missed) = match self {
            Self::AtLeast(goal) => (measured.low >= goal, measured.high < goal),
            Self::AtMost(goal) => (measured.high <= goal, measured.low > goal),
        };
        match (met, missed) {
            (true, _) => "met",
            (_, true) => "**missed**",
            _ if measured == Span::UNKNOWN => "not measured",
            _ => "not settled",
        }
    }
}

/// What the page needs of it is stored; its plots and its other tables are files of their own.
#[derive(Default, Serialize, Deserialize)]
pub struct Report {
    /// Markdown paragraphs for the page, after the targets.
    pub shown: Vec<String>,
    /// Those for the file of all its tables.
    #[serde(skip)]
    pub blocks: Vec<String>,
    /// Rows of the table of targets: work, goal, measurement, verdict.
    pub targets: Vec<[String; 4]>,
    /// File names and their SVG.
    #[serde(skip)]
    pub plots: Vec<(String, String)>,
}

impl Report {
    pub fn text(&mut self, markdown: impl Into<String>) {
        self.blocks.push(markdown.into());
    }

    pub fn show(&mut self, markdown: impl Into<String>) {
        self.shown.push(markdown.into());
    }

    pub fn table(&mut self, table: Table) {
        self.blocks.push(table.markdown());
    }

    pub fn plot(&mut self, name: &str, description: &str, svg: String) {
        let file = format!("performance/{name}.svg");
        self.shown.push(format!("![{description}]({file})"));
        self.plots.push((file, svg));
    }

    pub fn target(&mut self, work: impl Into<String>, goal: Goal, measured: Span, unit: &str) {
        let wanted = match goal {
            Goal::AtLeast(value) => format!("≥ {value}{unit}"),
            Goal::AtMost(value) => format!("≤ {value}{unit}"),
        };
        let verdict = goal.verdict(measured).to_owned();
        self.targets.push([work.into(), wanted, measured.show(unit), verdict]);
    }

    /// A ratio for a table, in bold if it misses `goal`.
    pub fn ratio(measured: Span, goal: Goal) -> String {
        match goal.verdict(measured) {
            "**missed**" => format!("**{}**", measured.show("×")),
            _ => measured.show("×"),
        }
    }
}

/// A table whose first column is text and whose others are figures.
pub struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(headings: impl IntoIterator<Item = impl Display>) -> Self {
        Self { rows: vec![headings.into_iter().map(|heading| heading.to_string()).collect()] }
    }

    pub fn row(&mut self, first: impl Display, cells: impl IntoIterator<Item = impl Display>) {
        let cells = cells.into_iter().map(|cell| cell.to_string());
        self.rows.push([first.to_string()].into_iter().chain(cells).collect());
    }

    pub fn markdown(&self) -> String {
        let mut lines: Vec<_> =
            self.rows.iter().map(|row| format!("| {} |", row.join(" | "))).collect();
        lines.insert(1, format!("|---|{}", "--:|".repeat(self.rows[0].len() - 1)));
        lines.join("\n")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_out_settles_a_target_only_when_it_proves_it() {
        assert_eq!(Goal::AtLeast(10.0).verdict(Span::above(12.0)), "met");
        assert_eq!(Goal::AtLeast(10.0).verdict(Span::above(8.0)), "not settled");
        assert_eq!(Goal::AtLeast(10.0).verdict(Span::exactly(8.0)), "**missed**");
        assert_eq!(Goal::AtMost(10.0).verdict(Span::above(12.0)), "**missed**");
        assert_eq!(Goal::AtMost(10.0).verdict(Span::UNKNOWN), "not measured");
    }
}
