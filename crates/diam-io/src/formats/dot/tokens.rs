//! The tokens of DOT.

use memchr::{memchr, memchr2};

use crate::Error;
use crate::error::Result;
use crate::text::Text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// A name or a number, which may be a keyword.
    Word,
    /// An id in quotes or angle brackets.
    Quoted,
    /// `--`, or `->` if it is directed.
    Link {
        directed: bool,
    },
    Mark(u8),
    End,
}

/// Looks one token ahead.
pub(super) struct Tokens<'t, 'a> {
    text: &'t mut Text<'a>,
    pub next: Token,
    /// The text of the next token, without its quotes.
    pub value: String,
    pub line: u64,
}

impl<'t, 'a> Tokens<'t, 'a> {
    pub fn new(text: &'t mut Text<'a>) -> Result<Self> {
        let mut tokens = Self { text, next: Token::End, value: String::new(), line: 0 };
        tokens.advance().map(|()| tokens)
    }

    pub fn is_keyword(&self, keyword: &str) -> bool {
        self.next == Token::Word && self.value.eq_ignore_ascii_case(keyword)
    }

    pub fn is_id(&self) -> bool {
        matches!(self.next, Token::Word | Token::Quoted)
    }

    /// Consumes the next token if it is this mark.
    pub fn accept(&mut self, mark: u8) -> Result<bool> {
        let found = self.next == Token::Mark(mark);
        if found { self.advance().map(|()| true) } else { Ok(false) }
    }

    pub fn expect(&mut self, mark: u8) -> Result<()> {
        if self.accept(mark)? {
            Ok(())
        } else {
            Err(self.unexpected(&format!("`{}`", char::from(mark))))
        }
    }

    /// Consumes an id, and leaves it in `id`.
    pub fn id(&mut self, id: &mut String) -> Result<()> {
        if !self.is_id() {
            return Err(self.unexpected("an id"));
        }
        std::mem::swap(id, &mut self.value);
        self.advance()
    }

    pub fn unexpected(&self, wanted: &str) -> Error {
        match self.next {
            Token::End => Error::truncated("a bracket or brace is not closed"),
            _ => Error::expected(wanted, Some(&self.value)).at(self.line),
        }
    }

    pub fn advance(&mut self) -> Result<()> {
        self.value.clear();
        let Some(first) = self.skip_comments()? else {
            self.next = Token::End;
            return Ok(());
        };
        let is_letter = |byte: u8| {
            byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'.' || !byte.is_ascii()
        };
        let (token, length) = match (first, self.byte(1)?) {
            (b'"', _) => return self.strings(),
            (b'<', _) => (Token::Quoted, self.html_length()?),
            (b'-', Some(second @ (b'-' | b'>'))) => (Token::Link { directed: second == b'>' }, 2),
            _ if first == b'-' || is_letter(first) => {
                let mut length = self.text.length_until(|byte| !is_letter(byte))?;
                // Programs write `1e-05` bare, though the grammar has no exponents.
                let word = &self.text.rest()[..length];
                let exponent =
                    word.ends_with(['e', 'E']) && word[..length - 1].parse::<f64>().is_ok();
                if exponent
                    && matches!(self.byte(length)?, Some(b'-' | b'+'))
                    && self.byte(length + 1)?.is_some_and(|it| it.is_ascii_digit())
                {
                    let end = self.text.search(length + 1, |bytes| {
                        bytes.iter().position(|byte| !byte.is_ascii_digit())
                    })?;
                    length = end.unwrap_or(self.text.rest().len());
                }
                (Token::Word, length)
            }
            _ => (Token::Mark(first), 1),
        };
        let taken = self.text.take(length);
        self.value.push_str(if first == b'<' { &taken[1..length - 1] } else { taken });
        (self.next, self.line) = (token, self.text.line());
        Ok(())
    }

    fn byte(&mut self, at: usize) -> Result<Option<u8>> {
        Ok(self
            .text
            .search(at, |bytes| bytes.first().map(|_| 0))?
            .map(|at| self.text.rest().as_bytes()[at]))
    }

    fn skip_comments(&mut self) -> Result<Option<u8>> {
        loop {
            match (self.text.skip_blanks()?, self.byte(1)?) {
                (Some(b'#'), _) | (Some(b'/'), Some(b'/')) => drop(self.text.next_line()?),
                (Some(b'/'), Some(b'*')) => {
                    let mut end = 2;
                    while {
                        let slash = self.text.search(end + 1, |bytes| memchr(b'/', bytes))?;
                        end = slash.ok_or_else(|| Error::truncated("a comment is not closed"))?;
                        self.text.rest().as_bytes()[end - 1] != b'*'
                    } {}
                    self.text.take(end + 1);
                }
                (first, _) => return Ok(first),
            }
        }
    }

    /// A string, joined with those that follow it after `+`.
    fn strings(&mut self) -> Result<()> {
        (self.next, self.line) = (Token::Quoted, 0);
        loop {
            let end = self.text.closing_quote()?;
            let inside = &self.text.take(end + 1)[1..end];
            match inside.contains('\\') {
                true => self.value.push_str(&inside.replace("\\\n", "").replace("\\\"", "\"")),
                false => self.value.push_str(inside),
            }
            self.line = self.text.line();
            if self.skip_comments()? != Some(b'+') {
                return Ok(());
            }
            self.text.take(1);
            if self.skip_comments()? != Some(b'"') {
                return Err(Error::malformed("a string must follow `+`"));
            } else if self.value.len() > crate::limits::MAX_LINE_BYTES {
                return Err(crate::limits::exceeded(
                    "bytes in a string",
                    crate::limits::MAX_LINE_BYTES,
                ));
            }
        }
    }

    fn html_length(&mut self) -> Result<usize> {
        let (mut at, mut depth) = (0, 1usize);
        while depth > 0 {
            let bracket = self.text.search(at + 1, |bytes| memchr2(b'<', b'>', bytes))?;
            at = bracket.ok_or_else(|| Error::truncated("a `<` is not closed"))?;
            depth = if self.text.rest().as_bytes()[at] == b'<' { depth + 1 } else { depth - 1 };
        }
        Ok(at + 1)
    }
}
