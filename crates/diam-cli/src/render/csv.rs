//! The answers that have a row for each vertex or edge.

use super::json::{write_number, write_whole};
use super::report::Report;
use crate::escape::csv_field;
use crate::output::Writer;
use diam::{Number, Vertex};
use diam_front::Column;
use std::io::{Result, Write};

/// Up to here, every whole number is a float.
const EXACT_FLOATS: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

impl Report<'_> {
    /// A row for each edge if the answer has those, and otherwise for each vertex.
    pub fn write_csv(&self, out: &mut Writer) -> Result<()> {
        let own = &self.answer.own;
        match Vec::from_iter(own.edge_columns()) {
            edges if edges.is_empty() => {
                self.write_rows(out, &Vec::from_iter(own.columns()), ["vertex"], |v| [v])
            }
            edges => self.write_rows(out, &edges, ["source", "target"], |ends| ends),
        }
    }

    /// The graphs of one file, or its components, share one table, with their number in a first column.
    fn write_rows<Key: Copy, const VERTICES: usize>(
        &self,
        out: &mut Writer,
        columns: &[&Column<Key>],
        names: [&str; VERTICES],
        vertices: fn(Key) -> [Vertex; VERTICES],
    ) -> Result<()> {
        let numbers = self.numbers();
        if numbers.iter().all(|&(_, number)| number == 1) {
            let own = columns.iter().map(|column| column.heading());
            let headings = numbers.iter().map(|&(name, _)| name).chain(names).chain(own);
            let headings = headings.map(|name| csv_field(name.to_owned()));
            writeln!(out, "{}", Vec::from_iter(headings).join(","))?;
        }
        let mut columns = columns.iter().map(|column| {
            let is_terse = column.is_terse();
            column.rows().map(move |(v, value)| (v, if is_terse { terse(value) } else { value }))
        });
        let Some(first) = columns.next() else { return Ok(()) };
        let mut others: Vec<_> = columns.collect();
        for row @ (key, _) in first {
            numbers.iter().try_for_each(|(_, number)| write!(out, "{number},"))?;
            for (vertex, before) in vertices(key).into_iter().zip([&b""[..], b","]) {
                out.write_all(before)?;
                let label = self.labels.get(vertex);
                match label.number() {
                    Some(number) => write_whole(out, number)?,
                    None => out.write_all(csv_field(label.to_string()).as_bytes())?,
                }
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

/// A float that is whole, as a whole number.
fn terse(number: Number) -> Number {
    match number {
        Number::Real(real) if real < EXACT_FLOATS && real == real as u64 as f64 => {
            Number::from(real as u64)
        }
        _ => number,
    }
}
