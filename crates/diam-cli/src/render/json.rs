//! `--json`. It is streamed, because one answer can hold millions of values.

use super::report::Report;
use crate::escape::json_string;
use crate::output::Writer;
use diam::{Number, Vertex};
use diam_front::{Fields, Value};
use std::io::{Result, Write};
use std::time::Duration;

const LIST: &[u8; 2] = b"[]";
const OBJECT: &[u8; 2] = b"{}";

impl Report<'_> {
    pub fn write_json(&self, out: &mut Writer) -> Result<()> {
        let in_seconds = |time: Duration| time.div_duration_f64(Duration::from_secs(1));
        let seconds = Fields::default()
            .with("read", in_seconds(self.read))
            .with("compute", in_seconds(self.compute));
        let doubts: Value = self.doubts.iter().map(|it| Value::Text(it.clone().into())).collect();
        let mut shared = self.answer.shared().with("doubts", doubts).with("seconds", seconds);
        if self.config.peak_memory {
            shared = shared.with("peak_memory", diam_front::peak_memory());
        }
        self.object(out, self.answer.own.iter().chain(shared.iter()))?;
        out.write_all(b"\n")
    }

    fn object<'a>(
        &self,
        out: &mut Writer,
        fields: impl Iterator<Item = (&'a str, &'a Value)>,
    ) -> Result<()> {
        enclosed(out, OBJECT, fields, |out, (name, value)| {
            write_key(out, name)?;
            self.value(out, value)
        })
    }

    fn value(&self, out: &mut Writer, value: &Value) -> Result<()> {
        match value {
            Value::Null => out.write_all(b"null"),
            Value::Bool(truth) => write!(out, "{truth}"),
            Value::Number(number) => write_number(out, *number),
            Value::Text(text) => out.write_all(json_string(text).as_bytes()),
            Value::Vertex(vertex) => self.vertex(out, *vertex),
            Value::Pair(_) | Value::Vertices(_) => {
                enclosed(out, LIST, value.vertices(), |out, &vertex| self.vertex(out, vertex))
            }
            Value::PerVertex(column) => enclosed(out, OBJECT, column.rows(), |out, (v, number)| {
                self.vertex(out, v)?;
                out.write_all(b":")?;
                write_number(out, number)
            }),
            Value::PerEdge(column) => {
                enclosed(out, LIST, column.rows(), |out, ([u, v], number)| {
                    for (key, end) in [(r#"{"source":"#, u), (r#","target":"#, v)] {
                        out.write_all(key.as_bytes())?;
                        self.vertex(out, end)?;
                    }
                    out.write_all(b",")?;
                    write_key(out, column.measure())?;
                    write_number(out, number)?;
                    out.write_all(b"}")
                })
            }
            Value::Histogram(counts) => enclosed(out, LIST, counts, |out, &n| write_whole(out, n)),
            Value::List(items) => enclosed(out, LIST, items, |out, item| self.value(out, item)),
            Value::Record(fields) => self.object(out, fields.iter()),
        }
    }

    fn vertex(&self, out: &mut Writer, vertex: Vertex) -> Result<()> {
        let label = self.labels.get(vertex);
        let Some(number) = label.number() else {
            return out.write_all(json_string(&label.to_string()).as_bytes());
        };
        out.write_all(b"\"")?;
        write_whole(out, number)?;
        out.write_all(b"\"")
    }
}

/// Nearly every name needs no escapes, and a file may hold millions of graphs.
fn write_key(out: &mut Writer, name: &str) -> Result<()> {
    let mut rest = name.as_bytes();
    while let [b'a'..=b'z' | b'_', more @ ..] = rest {
        rest = more;
    }
    if !rest.is_empty() {
        return write!(out, "{}:", json_string(name));
    }
    out.write_all(b"\"")?;
    out.write_all(name.as_bytes())?;
    out.write_all(b"\":")
}

/// Writes the items between brackets, with commas.
fn enclosed<T>(
    out: &mut Writer,
    &[open, close]: &[u8; 2],
    items: impl IntoIterator<Item = T>,
    write: impl Fn(&mut Writer, T) -> Result<()>,
) -> Result<()> {
    out.write_all(&[open])?;
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.write_all(b",")?;
        }
        write(out, item)?;
    }
    out.write_all(&[close])
}

pub fn write_whole(out: &mut Writer, whole: impl itoa::Integer) -> Result<()> {
    out.write_all(itoa::Buffer::new().format(whole).as_bytes())
}

pub fn write_number(out: &mut Writer, number: Number) -> Result<()> {
    match number {
        Number::Whole(whole) => write_whole(out, whole),
        Number::Real(real) if real.is_finite() => write!(out, "{real:?}"),
        Number::Real(_) => out.write_all(b"null"),
    }
}
