//! Numbers as files spell them.

use std::borrow::Cow;

use diam_graph::{MAX_VERTICES, Vertex};

use crate::error::{Result, quote};
use crate::labels::TEXT_KEY;
use crate::{Error, ErrorKind, Note, NoteKind};

/// Up to here, every whole number is a float.
const EXACT_FLOATS: f64 = (1u64 << 53) as f64;

/// The value of a run of digits that fits 64 bits.
#[inline]
pub(crate) fn digits(text: &str) -> Option<u64> {
    if text.is_empty() || text.len() > 19 {
        return text.parse().ok().filter(|_| !text.starts_with('+'));
    }
    text.bytes().try_fold(0, |value, byte| {
        byte.is_ascii_digit().then(|| value * 10 + u64::from(byte - b'0'))
    })
}

/// A number below 2⁶³ that prints as `text` again.
#[inline]
pub(crate) fn plain(text: &str) -> Option<u64> {
    digits(text).filter(|&value| value < TEXT_KEY && (text.len() == 1 || !text.starts_with('0')))
}

/// A whole number from zero up, also when it is spelled `3.0` or `3e+00`.
#[inline]
pub(crate) fn whole(text: &str) -> Option<u64> {
    digits(text).or_else(|| match text.split_once('.') {
        Some((units, zeros)) if !units.is_empty() && zeros.bytes().all(|byte| byte == b'0') => {
            units.parse().ok()
        }
        _ => {
            let value: f64 = text.parse().ok()?;
            ((0.0..EXACT_FLOATS).contains(&value) && value.fract() == 0.0).then_some(value as u64)
        }
    })
}

/// The value of a number written in digits, with a decimal point or comma.
pub(crate) fn value(text: &str) -> Option<f64> {
    if !text.ends_with(|c: char| c.is_ascii_digit() || c == '.') {
        return None;
    }
    text.parse().ok().or_else(|| {
        text.contains([',', 'D', 'd', '\u{2212}']).then(|| respelled(text).parse().ok())?
    })
}

/// Like [`value`], but also for NaN and the infinities.
pub(crate) fn any_value(text: &str) -> Option<f64> {
    text.parse().ok().or_else(|| value(text))
}

pub(crate) fn is_number(text: &str) -> bool {
    value(text).is_some()
}

/// With a decimal point, an ASCII minus, and `e` for Fortran's `D`.
fn respelled(text: &str) -> String {
    text.replace(',', ".").replace('\u{2212}', "-").replace(['D', 'd'], "e")
}

/// `1,250.5`, `1.250,5` or `1,250,000` without the marks between its thousands.
fn ungrouped(text: &str) -> Option<String> {
    let mark = text.chars().find(|c| matches!(c, ',' | '.' | '\u{a0}' | '\u{202f}'))?;
    let units = text.split(|c| c != mark && matches!(c, ',' | '.')).next()?;
    let mut groups = units.trim_start_matches(['-', '+']).split(mark);
    let leading =
        groups.next().is_some_and(|it| it.len() <= 3 && plain(it).is_some_and(|it| it > 0));
    let sound = leading && groups.all(|group| group.len() == 3 && digits(group).is_some());
    Some(units.replace(mark, "") + &text[units.len()..]).filter(|plain| sound && is_number(plain))
}

/// The value of an entry of a matrix, with NaN for one that is not available.
pub(crate) fn entry(text: &str) -> Option<f64> {
    let absent = || crate::text::is_any(text, &["na", "n/a", "<na>", "null", "none"]);
    any_value(text)
        .or_else(|| (text == "∞").then_some(f64::INFINITY))
        .or_else(|| absent().then_some(f64::NAN))
}

/// A count that a header declares.
pub(crate) fn count(word: Option<&str>, what: &str) -> Result<u64> {
    match word {
        Some(word) if !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit()) => {
            digits(word).ok_or_else(|| {
                Error::new(ErrorKind::TooLarge, format!("{what}, {}, is too large", quote(word)))
            })
        }
        _ => word.and_then(whole).ok_or_else(|| Error::expected(what, word)),
    }
}

/// Refuses a declared number of vertices that no graph can hold.
pub(crate) fn vertex_count(declared: u64) -> Result<usize> {
    if declared > MAX_VERTICES as u64 {
        let cause = format!("{declared} vertices are more than the limit of {MAX_VERTICES}");
        return Err(Error::new(ErrorKind::TooLarge, cause));
    }
    Ok(declared as usize)
}

/// The vertex that `word` names, in a file that numbers its `count` vertices from `first`.
#[inline]
pub(crate) fn vertex(word: Option<&str>, first: u64, count: usize) -> Result<Vertex> {
    let id = word.and_then(whole).ok_or_else(|| Error::expected("a vertex number", word))?;
    in_range(id, first, count)
}

#[inline]
pub(crate) fn in_range(id: u64, first: u64, count: usize) -> Result<Vertex> {
    match id.checked_sub(first) {
        Some(index) if index < count as u64 => Ok(index as Vertex),
        _ => Err(Error::malformed(format!(
            "vertex {id} is out of range: there are {count}, numbered from {first}"
        ))),
    }
}

/// Watches the decimal marks of a file's numbers, since `1,234` alone does not say what it is.
#[derive(Debug, Default)]
pub(crate) struct DecimalMarks {
    /// Whether commas are known to be decimal marks.
    commas_certain: bool,
    comma: Option<(u64, String)>,
    point: Option<(u64, String)>,
}

impl DecimalMarks {
    /// Spreadsheets separate by semicolons exactly where the comma is the decimal mark.
    pub fn expect_commas(&mut self) {
        self.commas_certain = true;
    }

    pub fn has_seen_point(&self) -> bool {
        self.point.is_some()
    }

    /// Takes note of a number that needs no respelling.
    #[inline]
    pub fn saw_standard(&mut self, text: &str, line: u64) {
        if self.point.is_none() && text.contains('.') {
            self.point = Some((line, quote(text)));
        }
    }

    /// `text` as Rust and most programs would spell it.
    #[inline]
    pub fn standardise<'t>(&mut self, text: &'t str, line: u64) -> Cow<'t, str> {
        let unusual = |found, byte| found | matches!(byte, b',' | b'D' | b'd' | 0x80..);
        let unusual = text.bytes().fold(false, unusual);
        if unusual
            && !is_number(text)
            && let Some(plain) = ungrouped(text)
        {
            return Cow::Owned(self.standardise(&plain, line).into_owned());
        }
        self.saw_standard(text, line);
        if !unusual || !is_number(text) {
            return Cow::Borrowed(text);
        }
        if let Some((units, decimals)) = text.trim_start_matches(['-', '+']).split_once(',') {
            let may_be_thousands =
                (1..=3).contains(&units.len()) && !units.starts_with('0') && decimals.len() == 3;
            self.commas_certain |= !may_be_thousands;
            self.comma.get_or_insert_with(|| (line, quote(text)));
        }
        Cow::Owned(respelled(text))
    }

    pub fn finish(&self) -> Result<Option<Note>> {
        let Some((line, comma)) = &self.comma else { return Ok(None) };
        let cause = match &self.point {
            Some((other, point)) => {
                format!("{comma} has a comma, but {point} on line {other} has a point")
            }
            None if self.commas_certain => {
                let text = format!("commas in numbers, as in {comma}, are read as decimal marks");
                return Ok(Some(Note::new(NoteKind::DecimalCommas, text)));
            }
            None => format!("the comma in {comma} may mark decimals or thousands"),
        };
        Err(Error::new(ErrorKind::Ambiguous, cause)
            .at(*line)
            .with_mend("write the numbers with a decimal point and no thousands separator"))
    }
}
