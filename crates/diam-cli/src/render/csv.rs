//! The answers that have a row for each vertex.

use super::json::{write_number, write_whole};
use super::report::Report;
use crate::escape::csv_field;
use crate::output::Writer;
use diam_front::Column;
use std::io::{Result, Write};

impl Report<'_> {
    /// The graphs of one file, or its components, share one table, with their number in a first column.
    pub fn write_csv(&self, out: &mut Writer) -> Result<()> {
        let numbers = self.numbers();
        if numbers.iter().all(|&(_, number)| number == 1) {
            let own = self.answer.own.columns().map(Column::heading);
            let headings = numbers.iter().map(|&(name, _)| name).chain(["vertex"]).chain(own);
            writeln!(out, "{}", Vec::from_iter(headings).join(","))?;
        }
        let mut columns = self.answer.own.columns().map(Column::rows);
        let Some(first) = columns.next() else { return Ok(()) };
        let mut others: Vec<_> = columns.collect();
        for row @ (vertex, _) in first {
            numbers.iter().try_for_each(|(_, number)| write!(out, "{number},"))?;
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
