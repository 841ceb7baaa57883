//! The text of an input, consumed by lines or by tokens.

use diam_graph::{Control, Reservation};
use memchr::{memchr, memchr2, memrchr};

use super::feed::Feed;
use super::words::{count_lines, trim};
use crate::error::Result;
use crate::input::Bytes;
use crate::limits::{self, MAX_LINE_BYTES};
use crate::{Error, ErrorKind, Note, ReadOptions};

/// How much of a file detection looks at.
const SAMPLE_BYTES: usize = 256 << 10;

pub(crate) struct Text<'a> {
    feed: Feed<'a>,
    buffer: String,
    /// How much of the buffer has been consumed.
    at: usize,
    /// How many line ends have been consumed.
    lines: u64,
    /// The line that the last thing consumed began on.
    line: u64,
    booked: Reservation,
}

/// Some whole lines.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lines {
    pub bytes: usize,
    pub count: u64,
}

impl Lines {
    /// The leading lines that start before `end`, as long as `line` gives the start of the next.
    #[inline(always)]
    pub fn before(end: usize, mut line: impl FnMut(usize) -> Option<usize>) -> Self {
        let mut lines = Self::default();
        while lines.bytes < end
            && let Some(next) = line(lines.bytes)
        {
            lines = Self { bytes: next, count: lines.count + 1 };
        }
        lines
    }
}

/// Is given the text that is not consumed, and a way to read on. Returns the lines that it took.
type Beside<'w> = dyn FnMut(&str, &mut dyn FnMut() -> Result<()>) -> Result<Lines> + 'w;

/// The start of a file.
#[derive(Clone, Copy)]
pub(crate) struct Sample<'t> {
    /// Whole lines, unless a single one is longer than the sample.
    pub text: &'t str,
    /// The start of the line that follows `text`.
    pub cut_line: &'t str,
    /// Whether this is the whole file.
    pub complete: bool,
    pub first_line: u64,
}

impl<'a> Text<'a> {
    pub fn new(reader: Bytes<'a>, options: &ReadOptions) -> Result<Self> {
        Ok(Self {
            feed: Feed::new(reader, options)?,
            buffer: String::new(),
            at: 0,
            lines: 0,
            line: 0,
            booked: options.control.reserve(0)?,
        })
    }

    /// The text that has been read and not consumed.
    #[inline]
    pub fn rest(&self) -> &str {
        &self.buffer[self.at..]
    }

    /// Adds to [`Self::rest`]. False at the end of the file.
    pub fn read_more(&mut self) -> Result<bool> {
        if self.rest().len() > MAX_LINE_BYTES {
            return Err(limits::exceeded("bytes in a line", MAX_LINE_BYTES).at(self.lines + 1));
        }
        self.buffer.drain(..self.at);
        self.at = 0;
        self.booked.resize(self.buffer.len())?;
        let lines = self.lines;
        self.feed.add_to(&mut self.buffer, &|buffer| lines + 1 + count_lines(buffer.as_bytes()))
    }

    /// Lets `work` take lines of [`Self::rest`] while about `wanted` more bytes are read into `spare`.
    /// If it takes all that are before `end`, the two buffers swap, and nothing large is copied.
    pub fn read_beside(
        &mut self,
        end: usize,
        wanted: usize,
        spare: &mut String,
        work: &mut Beside,
    ) -> Result<Lines> {
        let (rest, feed, lines) = (&self.buffer[self.at..], &mut self.feed, self.lines);
        spare.clear();
        spare.push_str(&rest[end..]);
        let copied = spare.len();
        let last_line = |more: &str| {
            lines + 1 + count_lines(&rest.as_bytes()[..end]) + count_lines(more.as_bytes())
        };
        let taken = work(rest, &mut || {
            while spare.len() < wanted && feed.add_to(spare, &last_line)? {}
            Ok(())
        })?;
        self.skip_lines(taken.bytes, taken.count);
        if taken.bytes == end {
            std::mem::swap(&mut self.buffer, spare);
            self.at = 0;
        } else {
            self.buffer.push_str(&spare[copied..]);
        }
        Ok(taken)
    }

    /// Reads until [`Self::rest`] is long enough for detection, or `enough` accepts it.
    pub fn sample_until(&mut self, enough: impl Fn(&str) -> bool) -> Result<Sample<'_>> {
        while self.rest().len() <= SAMPLE_BYTES && !enough(self.rest()) && self.read_more()? {}
        let (rest, first_line) = (self.rest(), self.lines + 1);
        if self.feed.ended && rest.len() <= SAMPLE_BYTES {
            return Ok(Sample { text: rest, cut_line: "", complete: true, first_line });
        }
        // A fixed length, so that how the bytes arrive cannot change what is detected.
        let rest = &rest[..rest.floor_char_boundary(SAMPLE_BYTES)];
        let whole_lines = memrchr(b'\n', rest.as_bytes()).map_or(rest.len(), |at| at + 1);
        let (text, cut_line) = rest.split_at(whole_lines);
        Ok(Sample { text, cut_line, complete: false, first_line })
    }

    pub fn sample(&mut self) -> Result<Sample<'_>> {
        self.sample_until(|_| false)
    }

    /// The offset in [`Self::rest`] of what `find` first finds from `from` on, reading as needed.
    #[inline]
    pub fn search(
        &mut self,
        mut from: usize,
        find: impl Fn(&[u8]) -> Option<usize>,
    ) -> Result<Option<usize>> {
        loop {
            let rest = &self.buffer.as_bytes()[self.at..];
            if let Some(found) = rest.get(from..).and_then(&find) {
                return Ok(Some(from + found));
            }
            from = from.max(rest.len());
            if !self.read_more()? {
                return Ok(None);
            }
        }
    }

    /// The next line, without its end, and its number.
    #[inline]
    pub fn next_line(&mut self) -> Result<Option<(&str, u64)>> {
        let end = self.search(0, |bytes| memchr(b'\n', bytes))?;
        let length = match end {
            Some(length) => length,
            None if self.rest().is_empty() => return Ok(None),
            None => self.rest().len(),
        };
        let start = self.at;
        self.at += length + usize::from(end.is_some());
        self.lines += 1;
        self.line = self.lines;
        Ok(Some((&self.buffer[start..start + length], self.line)))
    }

    /// The next line that is neither blank nor begun by one of `comments`, trimmed.
    #[inline]
    pub fn next_content(&mut self, comments: &[u8]) -> Result<Option<(&str, u64)>> {
        loop {
            let Some((line, _)) = self.next_line()? else { return Ok(None) };
            if trim(line).bytes().next().is_some_and(|first| !comments.contains(&first)) {
                let length = line.len();
                let end = self.at - usize::from(self.buffer.as_bytes()[self.at - 1] == b'\n');
                return Ok(Some((trim(&self.buffer[end - length..end]), self.line)));
            }
        }
    }

    /// Consumes ASCII white space, and gives the byte after it.
    #[inline]
    pub fn skip_blanks(&mut self) -> Result<Option<u8>> {
        loop {
            while let Some(&byte) = self.buffer.as_bytes().get(self.at) {
                if !byte.is_ascii_whitespace() {
                    return Ok(Some(byte));
                }
                self.lines += u64::from(byte == b'\n');
                self.at += 1;
            }
            if !self.read_more()? {
                return Ok(None);
            }
        }
    }

    /// The length of the token that starts [`Self::rest`]: up to an ASCII byte that `ends` it.
    #[inline]
    pub fn length_until(&mut self, ends: impl Fn(u8) -> bool) -> Result<usize> {
        let end = self.search(1, |bytes| bytes.iter().position(|&byte| ends(byte)))?;
        Ok(end.unwrap_or(self.rest().len()))
    }

    /// The offset of the quote that ends the string at the start of [`Self::rest`]. A backslash
    /// shields the character after it.
    #[inline]
    pub fn closing_quote(&mut self) -> Result<usize> {
        let mut from = 1;
        loop {
            let at = self.search(from, |bytes| memchr2(b'"', b'\\', bytes))?;
            let at = at.ok_or_else(|| Error::truncated("a string is not closed"))?;
            if self.rest().as_bytes()[at] == b'"' {
                return Ok(at);
            }
            from = at + 2;
        }
    }

    /// Consumes and returns the first `length` bytes of [`Self::rest`].
    #[inline]
    pub fn take(&mut self, length: usize) -> &str {
        let taken = &self.buffer[self.at..self.at + length];
        self.at += length;
        self.line = self.lines + 1;
        self.lines += count_lines(taken.as_bytes());
        taken
    }

    /// Consumes `length` bytes that are known to be `count` whole lines.
    pub fn skip_lines(&mut self, length: usize, count: u64) {
        self.at += length;
        self.lines += count;
        self.line = self.lines;
    }

    /// Consumes the lines before this one.
    pub fn skip_to_line(&mut self, line: u64) -> Result<()> {
        while self.lines + 1 < line && self.next_line()?.is_some() {}
        Ok(())
    }

    /// The line that the last thing consumed began on.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// Gives `error` the current line if it has none. A fault in a last line that has no end is
    /// most likely a cut.
    pub fn locate(&self, error: Error) -> Error {
        let error = error.at(self.line);
        let last =
            self.ends_mid_line() && self.rest().is_empty() && error.line() == Some(self.line);
        if last && error.kind() == ErrorKind::Malformed && error.mend().is_none() {
            error.with_mend("the file ends in the middle of this line, so it may be truncated")
        } else {
            error
        }
    }

    /// Whether the file's last line has no end, as when a transfer broke off.
    pub fn ends_mid_line(&self) -> bool {
        self.feed.ended && !self.feed.ends_in_newline
    }

    /// Consumes the remaining text, so that an archive's checksum is verified.
    pub fn drain(&mut self) -> Result<()> {
        while {
            self.at = self.buffer.len();
            self.read_more()?
        } {}
        Ok(())
    }

    pub fn control(&self) -> &Control {
        &self.feed.control
    }

    pub fn encoding_note(&self) -> Option<Note> {
        self.feed.encoding_note()
    }
}
