//! The answers that have a row for each vertex.

use super::json::{write_number, write_whole};
use super::report::{Place, Report};
use crate::escape::csv_field;
use crate::output::Writer;
use diam_front::Column;
use std::io::{Result, Write};

impl Report<'_> {
    /// The graphs of one file share one table, with their number in a first column.
    pub fn write_csv(&self, out: &mut Writer) -> Result<()> {
        let headings = || self.answer.own.columns().map(Column::heading).collect::<Vec<_>>();
        match self.place {
            Place::Only => writeln!(out, "vertex,{}", headings().join(","))?,
            Place::Among(1) => writeln!(out, "graph,vertex,{}", headings().join(","))?,
            Place::Among(_) => {}
        }
        let mut columns = self.answer.own.columns().map(Column::rows);
        let Some(first) = columns.next() else { return Ok(()) };
        let mut others: Vec<_> = columns.collect();
        for row @ (vertex, _) in first {
            if let Place::Among(number) = self.place {
                write!(out, "{number},")?;
            }
            let label = self.labels.get(vertex);
            match label.number() {
                Some(number) => write_whole(out, number)?,
                None => out.write_all(csv_field(label.to_string()).as_bytes())?,
            }
            for (_, value) in [row].into_iter().chain(others.iter_mut().flat_map(Iterator::next)) {
                out.write_all(b",")?;
                write_number(out, value)?;
            }
            out.write_all(b"\n")?;
        }
        Ok(())
    }
}
