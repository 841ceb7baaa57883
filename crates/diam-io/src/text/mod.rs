//! The one text layer. Every reader sees UTF-8 with `\n` line ends and no byte-order marks.

mod decode;

use std::io::Read;

use diam_graph::{Control, Reservation};
use memchr::{memchr, memchr_iter, memchr2, memchr3, memrchr};

use crate::error::Result;
use crate::input::{Bytes, peeked};
use crate::limits::{self, MAX_LINE_BYTES};
use crate::{Error, ErrorKind, Note, NoteKind, ReadOptions};
use decode::Decoding;
pub use decode::Encoding;

const CHUNK_BYTES: usize = 64 << 10;

/// How much of a file detection looks at.
const SAMPLE_BYTES: usize = 256 << 10;

/// DOS programs end a file with this.
const END_MARK: char = '\x1a';

pub(crate) struct Text<'a> {
    reader: Bytes<'a>,
    decoding: Decoding,
    /// Bytes as read. The first `undecoded` are the start of a character.
    bytes: Vec<u8>,
    undecoded: usize,
    buffer: String,
    /// How much of the buffer has been consumed.
    at: usize,
    /// How many line ends have been consumed.
    lines: u64,
    /// The line that the last thing consumed began on.
    line: u64,
    after_return: bool,
    ended: bool,
    ends_in_newline: bool,
    control: Control,
    booked: Reservation,
}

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
            decoding: Decoding::new(Encoding::of(peeked(&reader), options.encoding)?),
            reader,
            bytes: vec![0; CHUNK_BYTES],
            undecoded: 0,
            buffer: String::new(),
            at: 0,
            lines: 0,
            line: 0,
            after_return: false,
            ended: false,
            ends_in_newline: true,
            control: options.control.clone(),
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
        let before = self.buffer.len();
        while self.buffer.len() == before && !self.ended {
            self.control.check()?;
            self.booked.resize(before)?;
            let count = self.reader.read(&mut self.bytes[self.undecoded..])?;
            let filled = self.undecoded + count;
            self.ended = count == 0;
            let used = self.decoding.decode(&self.bytes[..filled], self.ended, &mut self.buffer);
            let used = self
                .clean(before)
                .and(used)
                .map_err(|error| error.at(self.lines + 1 + count_lines(self.buffer.as_bytes())))?;
            self.bytes.copy_within(used..filled, 0);
            self.undecoded = filled - used;
        }
        if self.buffer.len() > before {
            self.ends_in_newline = self.buffer.ends_with('\n');
        }
        Ok(self.buffer.len() > before)
    }

    /// Mends the line ends of the buffer from `start` on, and removes marks. Byte-order marks
    /// also stand in the middle of files that were joined.
    fn clean(&mut self, start: usize) -> Result<()> {
        let fresh = &self.buffer[start..];
        let has_marks = fresh.contains('\u{feff}');
        if !has_marks
            && !self.after_return
            && memchr3(b'\r', 0, END_MARK as u8, fresh.as_bytes()).is_none()
        {
            return Ok(());
        }
        let mut fresh = self.buffer.split_off(start);
        if has_marks || fresh.contains(END_MARK) {
            fresh.retain(|c| c != '\u{feff}' && c != END_MARK);
        }
        let zero = memchr(0, fresh.as_bytes());
        // UTF-16 has zero bytes beside its separators, and hardly ever two together.
        let wide = zero.is_some()
            && !fresh.contains("\0\0")
            && (fresh.contains("\n\0") || fresh.contains("\0\n"));
        let fresh = &fresh[..zero.unwrap_or(fresh.len())];
        let mut from = usize::from(self.after_return && fresh.starts_with('\n'));
        for at in memchr_iter(b'\r', fresh.as_bytes()) {
            self.buffer.push_str(&fresh[from..at]);
            self.buffer.push('\n');
            from = at + 1 + usize::from(fresh.as_bytes().get(at + 1) == Some(&b'\n'));
        }
        self.buffer.push_str(&fresh[from..]);
        self.after_return = fresh.ends_with('\r') || (self.after_return && fresh.is_empty());
        match zero {
            Some(_) => {
                let mend = match wide {
                    true => "if it is UTF-16, pass --encoding utf-16le or utf-16be",
                    false => {
                        "if it is binary, export it as text; if it should be text, fetch it again"
                    }
                };
                Err(Error::unsupported("this is not text: it has a zero byte").with_mend(mend))
            }
            None => Ok(()),
        }
    }

    /// Reads until [`Self::rest`] is long enough for detection, or `enough` accepts it.
    pub fn sample_until(&mut self, enough: impl Fn(&str) -> bool) -> Result<Sample<'_>> {
        while self.rest().len() <= SAMPLE_BYTES && !enough(self.rest()) && self.read_more()? {}
        let (rest, first_line) = (self.rest(), self.lines + 1);
        if self.ended && rest.len() <= SAMPLE_BYTES {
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
        self.ended && !self.ends_in_newline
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
        &self.control
    }

    pub fn encoding_note(&self) -> Option<Note> {
        self.decoding.fell_back.then(|| {
            Note::new(
                NoteKind::EncodingAssumed,
                "the text is not UTF-8, and is read as Windows-1252",
            )
            .with_mend("if labels look wrong, pass --encoding")
        })
    }
}

#[inline]
pub(crate) fn count_lines(bytes: &[u8]) -> u64 {
    bytes.iter().filter(|&&byte| byte == b'\n').count() as u64
}

/// Without white space at either end, no-break and zero-width spaces included.
#[inline]
pub(crate) fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] => text,
        _ => text.trim_matches(|c: char| c.is_whitespace() || c == '\u{200b}'),
    }
}

/// The words of a line, up to one that starts a comment with `#` or `%`.
#[inline]
pub(crate) fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split_ascii_whitespace().take_while(|word| !matches!(word.as_bytes()[0], b'#' | b'%'))
}

/// Whether `word` is one of `names`, in any letter case.
#[inline]
pub(crate) fn is_any(word: &str, names: &[&str]) -> bool {
    names.iter().any(|name| name.eq_ignore_ascii_case(word))
}
