//! Streams the elements of an XML file to a reader, with their lines and within the limits.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};

use diam_graph::Reservation;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::error::Result;
use crate::input::wrap;
use crate::limits::{self, MAX_DEPTH, MAX_LINE_BYTES};
use crate::text::{Text, count_lines, is_any};
use crate::{Error, ErrorKind};

/// What makes something of the elements. An empty element starts and ends like any other.
#[doc(hidden)]
pub trait Handler {
    type Output;

    fn start(&mut self, tag: &BytesStart, line: u64) -> Result<()>;
    fn add_content(&mut self, content: &str) -> Result<()>;
    fn end(&mut self, line: u64) -> Result<()>;
    fn finish(self) -> Result<Self::Output>;
}

pub(crate) fn read<H: Handler>(text: &mut Text, mut handler: H) -> Result<H::Output> {
    let (line, booked) = (text.line() + 1, text.control().reserve(0)?);
    let mut xml = Reader::from_reader(Feed { text, used: 0, line, gathered: 0, booked });
    let config = xml.config_mut();
    (config.expand_empty_elements, config.allow_dangling_amp) = (true, true);
    let (mut buffer, mut depth) = (Vec::new(), 0usize);
    loop {
        buffer.clear();
        xml.get_mut().gathered = 0;
        let line = xml.get_ref().line;
        let step = match xml.read_event_into(&mut buffer) {
            Ok(Event::Start(_)) if depth == MAX_DEPTH => {
                Err(limits::exceeded("levels of nesting", MAX_DEPTH))
            }
            Ok(Event::Start(tag)) => {
                depth += 1;
                handler.start(&tag, line)
            }
            Ok(Event::End(_)) => {
                depth = depth.saturating_sub(1);
                handler.end(line)
            }
            Ok(Event::Text(content)) => handler.add_content(&content),
            Ok(Event::CData(content)) => handler.add_content(&content),
            Ok(Event::GeneralRef(name)) => match name.resolve_char_ref() {
                Ok(Some(c)) => handler.add_content(c.encode_utf8(&mut [0; 4])),
                _ => handler.add_content("&"),
            },
            Ok(Event::Eof) => return handler.finish().map_err(|error| error.at(line)),
            Ok(_) => Ok(()),
            Err(error) => Err(explain(error)),
        };
        step.map_err(|error| error.at(line))?;
    }
}

/// The name of the first element, without its prefix, or `html` for a web page's declaration.
pub(crate) fn root_name(mut text: &str) -> Option<&str> {
    loop {
        text = text.split_once('<')?.1;
        if let Some(comment) = text.strip_prefix("!--") {
            text = comment.split_once("-->")?.1;
        } else if text.get(..13).is_some_and(|start| is_any(start, &["!doctype html"])) {
            return Some("html");
        } else if !text.starts_with(['?', '!']) {
            return text
                .split(|c: char| c.is_whitespace() || c == '>' || c == '/')
                .next()?
                .rsplit(':')
                .next();
        }
    }
}

/// Feeds the XML parser, counting lines and bounding what it may gather for one event.
struct Feed<'t, 'a> {
    text: &'t mut Text<'a>,
    used: usize,
    line: u64,
    gathered: usize,
    booked: Reservation,
}

impl BufRead for Feed<'_, '_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.used == self.text.rest().len() {
            if self.gathered > MAX_LINE_BYTES {
                return Err(wrap(limits::exceeded("bytes in one tag or text", MAX_LINE_BYTES)));
            }
            self.booked.resize(self.gathered).map_err(wrap)?;
            self.text.take(std::mem::take(&mut self.used));
            self.text.read_more().map_err(wrap)?;
        }
        Ok(&self.text.rest().as_bytes()[self.used..])
    }

    #[inline]
    fn consume(&mut self, length: usize) {
        self.line += count_lines(&self.text.rest().as_bytes()[self.used..][..length]);
        self.used += length;
        self.gathered += length;
    }
}

impl Read for Feed<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}

fn explain(error: impl Into<quick_xml::Error>) -> Error {
    match error.into() {
        quick_xml::Error::Io(error) => {
            let ours = error.get_ref().and_then(|inner| inner.downcast_ref::<Error>());
            ours.cloned()
                .unwrap_or_else(|| Error::new(ErrorKind::Io(error.kind()), error.to_string()))
        }
        quick_xml::Error::Syntax(error)
            if error != quick_xml::errors::SyntaxError::InvalidBangMarkup =>
        {
            Error::truncated(error)
        }
        error => {
            // The parser's message quotes the file.
            let message: String =
                error.to_string().chars().take(200).flat_map(char::escape_debug).collect();
            Error::malformed(format!(
                "the XML is not well formed: {}",
                message.replace("\\'", "'").replace("\\\"", "\"")
            ))
        }
    }
}

/// The values of the attributes with these names, in any letter case.
#[doc(hidden)]
pub fn attributes<'t, const N: usize>(
    tag: &'t BytesStart,
    names: [&str; N],
) -> Result<[Option<Cow<'t, str>>; N]> {
    let mut values = [const { None }; N];
    // The parser's own check for repeats takes quadratic time.
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(explain)?;
        if let Some(at) = names.iter().position(|name| name.eq_ignore_ascii_case(attribute.key.0)) {
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(explain)?;
            if values[at].replace(value).is_some() {
                return Err(Error::malformed(format!("the attribute `{}` is repeated", names[at])));
            }
        }
    }
    Ok(values)
}
