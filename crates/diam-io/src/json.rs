//! A streaming JSON reader that leaves numbers as they are typed.

use std::borrow::Cow;

use crate::Error;
use crate::error::Result;
use crate::limits::{self, MAX_DEPTH};
use crate::text::Text;

pub(crate) struct Json<'t, 'a> {
    pub text: &'t mut Text<'a>,
    depth: usize,
}

impl<'t, 'a> Json<'t, 'a> {
    pub fn new(text: &'t mut Text<'a>) -> Self {
        Self { text, depth: 0 }
    }

    /// The first byte of the next token.
    pub fn peek(&mut self) -> Result<u8> {
        self.text.skip_blanks()?.ok_or_else(|| Error::truncated("a bracket or brace is not closed"))
    }

    /// The error for a next token that is not `wanted`.
    pub fn unexpected(&mut self, wanted: &str) -> Error {
        let length = self.text.rest().ceil_char_boundary(1);
        Error::expected(wanted, Some(self.text.take(length)))
    }

    fn expect(&mut self, mark: u8) -> Result<()> {
        if self.peek()? != mark {
            return Err(self.unexpected(&format!("`{}`", char::from(mark))));
        }
        self.text.take(1);
        Ok(())
    }

    /// Enters an object or an array.
    pub fn open(&mut self, mark: u8) -> Result<()> {
        self.expect(mark)?;
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            Err(limits::exceeded("levels of nesting", MAX_DEPTH))
        } else {
            Ok(())
        }
    }

    /// Whether there is another item before `close`. If not, leaves the object or array.
    pub fn more(&mut self, close: u8, first: &mut bool) -> Result<bool> {
        if !std::mem::take(first) && self.peek()? != close {
            self.expect(b',')?;
        }
        if self.peek()? != close {
            return Ok(true);
        }
        self.text.take(1);
        self.depth -= 1;
        Ok(false)
    }

    /// A member's name, as `classify` sees it, and the colon after it.
    pub fn key<T>(&mut self, classify: impl FnOnce(&str) -> T) -> Result<T> {
        if self.peek()? != b'"' {
            return Err(self.unexpected("a name in quotes"));
        }
        let key = classify(&self.scalar()?);
        self.expect(b':')?;
        Ok(key)
    }

    /// A string without its quotes and escapes, or a number or literal as typed.
    pub fn scalar(&mut self) -> Result<Cow<'_, str>> {
        let ends_word = |byte: u8| byte.is_ascii_whitespace() || b",:[]{}\"".contains(&byte);
        match self.peek()? {
            b'"' => {}
            byte if ends_word(byte) => return Err(self.unexpected("a number or a string")),
            _ => {
                let length = self.text.length_until(ends_word)?;
                return Ok(self.text.take(length).into());
            }
        }
        let end = self.text.closing_quote()?;
        let inside = &self.text.take(end + 1)[1..end];
        Ok(if inside.contains('\\') { unescape(inside).into() } else { inside.into() })
    }

    /// A scalar that is neither null nor empty. Any other value is skipped.
    pub fn plain(&mut self) -> Result<Option<String>> {
        match self.peek()? {
            b'{' | b'[' | b'n' => self.skip_value().map(|()| None),
            _ => Ok(Some(self.scalar()?.into_owned()).filter(|text| !text.is_empty())),
        }
    }

    pub fn skip_value(&mut self) -> Result<()> {
        let (open, close) = match self.peek()? {
            b'{' => (b'{', b'}'),
            b'[' => (b'[', b']'),
            _ => return self.scalar().map(drop),
        };
        self.open(open)?;
        let mut first = true;
        while self.more(close, &mut first)? {
            if open == b'{' {
                self.key(|_| ())?;
            }
            self.skip_value()?;
        }
        Ok(())
    }
}

/// Works in UTF-16, since that is what `\u` escapes spell.
fn unescape(inside: &str) -> String {
    let (mut units, mut chars) = (Vec::new(), inside.chars());
    while let Some(mut c) = chars.next() {
        if c == '\\' {
            c = match chars.next().unwrap_or('\\') {
                'n' => '\n',
                't' => '\t',
                'r' => '\r',
                'b' => '\x08',
                'f' => '\x0c',
                'u' => {
                    let hex: String = chars.by_ref().take(4).collect();
                    units.push(u16::from_str_radix(&hex, 16).unwrap_or(0xfffd));
                    continue;
                }
                other => other,
            };
        }
        units.extend_from_slice(c.encode_utf16(&mut [0; 2]));
    }
    String::from_utf16_lossy(&units)
}
