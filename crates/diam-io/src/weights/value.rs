//! One weight, as a file spells it.

use crate::error::{Result, quote};
use crate::number::{self, DecimalMarks};
use crate::text::is_any;
use crate::{DoubtKind, Error, ErrorKind, Note, NoteKind};

/// A truth value weighs 1 or 0, so that summing it counts the vertices that have it.
fn truth(text: &str) -> Option<f64> {
    is_any(text, &["true", "false"]).then(|| u8::from(is_any(text, &["true"])).into())
}

/// Whether a cell is meant as a weight, even if it is not a valid one.
pub(super) fn is_meant_as_weight(text: &str) -> bool {
    let standard = DecimalMarks::default().standardise(text, 0);
    number::entry(&standard).or_else(|| truth(text)).is_some()
}

/// Reads the weights of one file, and watches how their digits are marked.
#[derive(Default)]
pub(crate) struct Numbers {
    marks: DecimalMarks,
    expects_commas: bool,
    /// The first number with a point, and whether all such look like `1.250`.
    point: Option<(u64, String, bool)>,
}

impl Numbers {
    /// For a table with semicolons, where a point may stand between thousands.
    pub fn expect_commas(&mut self) {
        self.expects_commas = true;
        self.marks.expect_commas();
    }

    /// The weight that is `written` in the column or attribute `name`.
    pub fn parse(&mut self, written: &str, name: &str, line: u64) -> Result<f64> {
        if let Some((units, rest)) = written.split_once('.').filter(|_| self.expects_commas) {
            let is_grouped = units.len() <= 3 && !units.starts_with('0') && rest.len() == 3;
            self.point.get_or_insert_with(|| (line, quote(written), true)).2 &= is_grouped;
        }
        let fault =
            match self.marks.standardise(written, line).parse().ok().or_else(|| truth(written)) {
                Some(weight) if weight < 0.0 => "is negative",
                Some(weight) if weight.is_finite() => return Ok(weight.abs()),
                Some(weight) if weight.is_infinite() => "is not finite",
                _ => "is not a number",
            };
        let cause = format!("the weight {} under {} {fault}", quote(written), quote(name));
        Err(fault_at(cause, line, "weights are finite numbers from zero up; correct it"))
    }

    /// What there is to say of the marks.
    pub fn finish(&self) -> Result<Option<Note>> {
        let doubt = self.point.as_ref().filter(|it| it.2).map(|(line, number, _)| {
            let text = format!("the point in {number} on line {line} is read as a decimal mark");
            let mend = "if it marks thousands, write the numbers without it";
            Note::new(NoteKind::Irregular, text).doubting(DoubtKind::Entries, mend)
        });
        Ok(self.marks.finish()?.or(doubt))
    }
}

/// The error for an empty cell in the column `name`.
pub(crate) fn missing(name: &str, line: u64) -> Error {
    let cause = format!("the weight under {} is missing", quote(name));
    fault_at(cause, line, "write 0 where there is none")
}

fn fault_at(cause: String, line: u64, mend: &str) -> Error {
    Error::new(ErrorKind::VertexWeight, cause).at(line).with_mend(mend)
}
