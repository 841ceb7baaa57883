//! One row of a table, split into cells.

use memchr::memchr;

use crate::error::{Result, quote};
use crate::limits::{self, MAX_COLUMNS, MAX_LINE_BYTES};
use crate::number;
use crate::text::trim;

/// The delimiter that stands for any run of spaces and tabs.
pub(crate) const BLANKS: u8 = b' ';

/// Cells are trimmed and unquoted. Empty ones at the end are left off.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    text: String,
    ends: Vec<u32>,
    pub line: u64,
    /// The number of cells, with the empty ones at the end.
    pub written: usize,
    /// Whether the last cell is quoted and goes on in the next line.
    pub open: bool,
    /// A bit for each of the first 64 cells that stood in double quotes.
    in_quotes: u64,
}

impl Row {
    pub fn of(line: &str, delimiter: u8) -> Self {
        let mut row = Self::default();
        row.add_line(line, delimiter).ok();
        row
    }

    /// A row of cells that need no unquoting.
    pub fn of_values<'c>(cells: impl IntoIterator<Item = &'c str>) -> Result<Self> {
        let mut row = Self::default();
        cells.into_iter().try_for_each(|cell| row.push_value(cell))?;
        row.close();
        Ok(row)
    }

    #[inline]
    pub fn start(&mut self, line: u64) {
        self.text.clear();
        self.ends.clear();
        (self.line, self.open, self.in_quotes) = (line, false, 0);
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The cell, or nothing if it is empty or beyond the row.
    #[inline]
    pub fn get(&self, column: usize) -> Option<&str> {
        let end = *self.ends.get(column)? as usize;
        let start = column.checked_sub(1).map_or(0, |before| self.ends[before] as usize);
        (start < end).then(|| &self.text[start..end])
    }

    pub fn cell(&self, column: usize) -> &str {
        self.get(column).unwrap_or("")
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len()).map(|column| self.cell(column))
    }

    pub fn bytes(&self) -> usize {
        self.text.len()
    }

    /// The number of cells that are not empty.
    pub fn filled(&self) -> usize {
        self.cells().filter(|cell| !cell.is_empty()).count()
    }

    pub fn is_number(&self, column: usize) -> bool {
        number::is_number(self.cell(column))
    }

    pub fn was_quoted(&self, column: usize) -> bool {
        column < 64 && self.in_quotes >> column & 1 == 1
    }

    pub fn same_cells(&self, other: &Self) -> bool {
        self.ends == other.ends && self.text == other.text
    }

    /// The row for a message.
    pub fn quoted(&self) -> String {
        quote(&self.cells().take(32).collect::<Vec<_>>().join(" "))
    }

    /// This header, moved over the columns of `body` that it names. R writes a number before each
    /// row, and no name for that column.
    pub fn aligned_with(&self, body: &[Self]) -> Self {
        let numbered = body.iter().zip(1..).all(|(row, at)| {
            row.len() == self.written + 1 && number::digits(row.cell(0)) == Some(at)
        });
        let mut header = self.clone();
        if numbered && body.len() > 1 && self.len() > 1 {
            header.ends.insert(0, 0);
            header.written += 1;
        }
        header
    }

    #[inline]
    pub fn add_line(&mut self, line: &str, delimiter: u8) -> Result<()> {
        if delimiter == BLANKS {
            self.split_at_blanks(trim(line))?;
        } else {
            self.split_at(delimiter, line)?;
        }
        self.close();
        Ok(())
    }

    /// Ends the row, after its last cell.
    #[inline]
    pub(super) fn close(&mut self) {
        self.written = self.len();
        while !self.open && self.len() > 0 && self.get(self.len() - 1).is_none() {
            self.ends.pop();
        }
    }

    /// Adds a cell that needs no unquoting.
    #[inline]
    pub(super) fn push_value(&mut self, cell: &str) -> Result<()> {
        if self.text.len() + cell.len() > MAX_LINE_BYTES {
            return Err(limits::exceeded("bytes in a row", MAX_LINE_BYTES));
        }
        self.push(cell)
    }

    #[inline]
    fn push(&mut self, cell: &str) -> Result<()> {
        if self.len() == MAX_COLUMNS {
            return Err(limits::exceeded("columns", MAX_COLUMNS));
        }
        self.text.push_str(trim(cell));
        self.ends.push(self.text.len() as u32);
        Ok(())
    }

    fn push_quoted(&mut self, cell: &str) -> Result<()> {
        self.in_quotes |= 1u64.unbounded_shl(self.len() as u32);
        if cell.contains('"') { self.push(&cell.replace("\"\"", "\"")) } else { self.push(cell) }
    }

    fn split_at(&mut self, delimiter: u8, mut rest: &str) -> Result<()> {
        let is_pad = |c: char| c == ' ' || (c == '\t' && delimiter != b'\t');
        // Looking again for a closing bracket that is not there would take quadratic time.
        let mut brackets_close = true;
        loop {
            let continued = std::mem::take(&mut self.open);
            let inside = match rest.as_bytes().first() {
                _ if continued => Some(rest),
                Some(b'"' | b' ' | b'\t') => rest.trim_start_matches(is_pad).strip_prefix('"'),
                // NetworkX quotes neither an edge's attributes nor a vertex that is a tuple.
                Some(b'{')
                    if self.len() > 1 && rest.starts_with("{'") && trim(rest).ends_with('}') =>
                {
                    return self.push(rest);
                }
                Some(b'(') if brackets_close => {
                    let end = closing_bracket(rest).map(|at| at + 1).filter(|&end| {
                        let next = rest.as_bytes().get(end);
                        next == Some(&delimiter) || (next.is_none() && self.len() > 0)
                    });
                    brackets_close = end.is_some();
                    if let Some(end) = end {
                        self.push(&rest[..end])?;
                        let Some(next) = rest.get(end + 1..) else { return Ok(()) };
                        rest = next;
                        continue;
                    }
                    None
                }
                _ => None,
            };
            if let Some(inside) = inside {
                let Some(close) = closing_quote(inside) else {
                    if self.text.len() + inside.len() > MAX_LINE_BYTES {
                        return Err(limits::exceeded("bytes in a quoted cell", MAX_LINE_BYTES));
                    }
                    self.text.extend([&inside.replace("\"\"", "\""), "\n"]);
                    self.open = true;
                    return Ok(());
                };
                let after = inside[close + 1..].trim_start_matches(is_pad);
                if trim(after).is_empty() || after.as_bytes()[0] == delimiter {
                    self.push_quoted(&inside[..close])?;
                    match after.strip_prefix(char::from(delimiter)) {
                        Some(next) => rest = next,
                        None => return Ok(()),
                    }
                    continue;
                }
                if continued {
                    return Err(unclosed_quote());
                }
                // Quotes round a part of the cell only, as in `"Ike" Eisenhower`, are text.
            }
            let Some(end) = memchr(delimiter, rest.as_bytes()) else { return self.push(rest) };
            self.push(&rest[..end])?;
            rest = &rest[end + 1..];
        }
    }

    fn split_at_blanks(&mut self, mut rest: &str) -> Result<()> {
        // Looking again for a closing mark that is not there would take quadratic time.
        let mut marks_close = true;
        while let Some(&first) = rest.as_bytes().first() {
            let word =
                rest.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(rest.len());
            let close = match first {
                b'#' | b'%' if self.len() > 1 && word == 1 => break,
                b'#' if self.len() > 1 => break,
                // NetworkX writes an edge's attributes as a dictionary, and tuples with spaces.
                b'{' if self.len() > 1 => return self.push(rest),
                b'"' if marks_close => Some(closing_quote(&rest[1..]).map(|at| at + 1)),
                b'\'' if marks_close => Some(memchr(b'\'', &rest.as_bytes()[1..]).map(|at| at + 1)),
                b'(' if marks_close => Some(closing_bracket(rest)),
                _ => None,
            };
            let ends_word =
                |&at: &usize| rest.as_bytes().get(at + 1).is_none_or(u8::is_ascii_whitespace);
            let close = close.and_then(|close| {
                let close = close.filter(ends_word);
                marks_close = close.is_some();
                close
            });
            let end = close.map_or(word, |at| at + 1);
            match (first, close) {
                (b'"' | b'\'', Some(close)) => self.push_quoted(&rest[1..close])?,
                _ => self.push(&rest[..end])?,
            }
            rest = rest[end..].trim_ascii_start();
        }
        Ok(())
    }
}

pub(super) fn unclosed_quote() -> crate::Error {
    crate::Error::malformed("a quote opens here and is not closed at the end of a cell")
        .with_mend("close the quote, or remove it")
}

/// The first quote that is not doubled.
fn closing_quote(text: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + memchr(b'"', &text.as_bytes()[from..])?;
        if text.as_bytes().get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        from = at + 2;
    }
}

fn closing_bracket(text: &str) -> Option<usize> {
    let mut depth = 0;
    text.bytes().position(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    })
}
