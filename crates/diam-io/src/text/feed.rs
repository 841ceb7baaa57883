//! From the bytes of an input to clean text, a chunk at a time.

use std::io::Read;

use diam_graph::Control;
use memchr::{memchr, memchr_iter, memchr3};

use super::decode::{Decoding, Encoding};
use crate::error::Result;
use crate::input::{Bytes, peeked};
use crate::{Error, Note, NoteKind, ReadOptions};

const CHUNK_BYTES: usize = 64 << 10;

/// DOS programs end a file with this.
const END_MARK: char = '\x1a';

pub(super) struct Feed<'a> {
    reader: Bytes<'a>,
    decoding: Decoding,
    /// Bytes as read. The first `undecoded` are the start of a character.
    bytes: Vec<u8>,
    undecoded: usize,
    after_return: bool,
    pub ended: bool,
    pub ends_in_newline: bool,
    pub control: Control,
}

impl<'a> Feed<'a> {
    pub fn new(reader: Bytes<'a>, options: &ReadOptions) -> Result<Self> {
        Ok(Self {
            decoding: Decoding::new(Encoding::of(peeked(&reader), options.encoding)?),
            reader,
            bytes: vec![0; CHUNK_BYTES],
            undecoded: 0,
            after_return: false,
            ended: false,
            ends_in_newline: true,
            control: options.control.clone(),
        })
    }

    /// Adds to `buffer`; false at the end of the file. `last_line` gives the line that a buffer ends on.
    pub fn add_to(&mut self, buffer: &mut String, last_line: &dyn Fn(&str) -> u64) -> Result<bool> {
        let before = buffer.len();
        while buffer.len() == before && !self.ended {
            self.control.check()?;
            let count = self.reader.read(&mut self.bytes[self.undecoded..])?;
            let filled = self.undecoded + count;
            self.ended = count == 0;
            let used = self.decoding.decode(&self.bytes[..filled], self.ended, buffer);
            let used = self
                .clean(buffer, before)
                .and(used)
                .map_err(|error| error.at(last_line(buffer)))?;
            self.bytes.copy_within(used..filled, 0);
            self.undecoded = filled - used;
        }
        if buffer.len() > before {
            self.ends_in_newline = buffer.ends_with('\n');
        }
        Ok(buffer.len() > before)
    }

    /// Mends the line ends of the buffer from `start` on, and removes marks. Byte-order marks
    /// also stand in the middle of files that were joined.
    fn clean(&mut self, buffer: &mut String, start: usize) -> Result<()> {
        let fresh = &buffer[start..];
        let has_marks = !fresh.is_ascii() && fresh.contains('\u{feff}');
        if !has_marks
            && !self.after_return
            && memchr3(b'\r', 0, END_MARK as u8, fresh.as_bytes()).is_none()
        {
            return Ok(());
        }
        let mut fresh = buffer.split_off(start);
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
            buffer.push_str(&fresh[from..at]);
            buffer.push('\n');
            from = at + 1 + usize::from(fresh.as_bytes().get(at + 1) == Some(&b'\n'));
        }
        buffer.push_str(&fresh[from..]);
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
