//! GML: keys with values, where a value is a word, a string, or more pairs in brackets.

use memchr::memchr;

use super::further_graphs;
use super::nodes::Nodes;
use crate::booked::Booked;
use crate::edges::{Direction, Edges};
use crate::error::{Result, quote};
use crate::limits::{self, MAX_DEPTH};
use crate::text::{Text, is_any};
use crate::{Error, Format, GraphFile, ReadOptions, number};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token {
    Open,
    Close,
    Word,
    Quoted,
    End,
}

/// Reads a pair at a time into buffers that it reuses.
struct Pairs<'t, 'a> {
    text: &'t mut Text<'a>,
    key: String,
    /// Empty if the value is a list.
    value: String,
    is_list: bool,
    depth: usize,
}

impl Pairs<'_, '_> {
    /// Leaves the token's text in `value`.
    fn token(&mut self) -> Result<Token> {
        self.value.clear();
        loop {
            let Some(first) = self.text.skip_blanks()? else { return Ok(Token::End) };
            let (token, length) = match first {
                b'#' => {
                    self.text.next_line()?;
                    continue;
                }
                b'[' => (Token::Open, 1),
                b']' => (Token::Close, 1),
                b'"' => (Token::Quoted, self.string_length()?),
                _ => (
                    Token::Word,
                    self.text.length_until(|byte| {
                        byte.is_ascii_whitespace() || b"[]\"".contains(&byte)
                    })?,
                ),
            };
            let taken = self.text.take(length);
            match token {
                Token::Word => self.value.push_str(taken),
                Token::Quoted => self.value.push_str(&taken[1..length - 1]),
                _ => {}
            }
            return Ok(token);
        }
    }

    /// GML has no escapes, but some writers use `\"`. It ends a string only at the end of a pair.
    fn string_length(&mut self) -> Result<usize> {
        let mut end = 0;
        loop {
            end = match self.text.search(end + 1, |bytes| memchr(b'"', bytes))? {
                Some(end) => end,
                None => {
                    self.text.take(1);
                    return Err(Error::truncated("a string is not closed"));
                }
            };
            if self.text.rest().as_bytes()[end - 1] != b'\\' {
                return Ok(end + 1);
            }
            let next =
                self.text.search(end + 1, |bytes| bytes.iter().position(|&byte| byte != b' '))?;
            if next.is_none_or(|at| b"\n]".contains(&self.text.rest().as_bytes()[at]))
                || (next > Some(end + 1) && self.quotes_pair_up(end + 1)?)
            {
                return Ok(end + 1);
            }
        }
    }

    /// Whether the line goes on from `from` with another pair, and closes every string that it opens.
    fn quotes_pair_up(&mut self, from: usize) -> Result<bool> {
        const LOOKAHEAD: usize = 1 << 10;
        let has_enough = |rest: &str| rest.len() >= from + LOOKAHEAD;
        while !has_enough(self.text.rest()) && self.text.read_more()? {}
        let rest = &self.text.rest()[from..];
        let line =
            rest[..rest.floor_char_boundary(LOOKAHEAD)].split(['\n', ']']).next().unwrap_or("");
        let mut words = line.split_ascii_whitespace();
        let is_key =
            |word: &str| word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let is_value = |word: &str| word.starts_with(['"', '[']) || number::is_number(word);
        Ok(words.next().is_some_and(is_key)
            && words.next().is_some_and(is_value)
            && line.matches('"').count().is_multiple_of(2))
    }

    /// Moves to the next pair of the current list. False at its end.
    fn next(&mut self) -> Result<bool> {
        match self.token()? {
            Token::Word if self.value.starts_with(|c: char| c.is_alphabetic() || c == '_') => {}
            Token::End if self.depth == 0 => return Ok(false),
            Token::End => return Err(Error::truncated("a `[` is not closed")),
            Token::Close if self.depth > 0 => {
                self.depth -= 1;
                return Ok(false);
            }
            Token::Close => return Err(Error::malformed("this `]` closes nothing")),
            Token::Open => return Err(Error::expected("a key", Some("["))),
            _ => return Err(Error::expected("a key", Some(&self.value))),
        }
        std::mem::swap(&mut self.key, &mut self.value);
        let token = self.token()?;
        self.is_list = token == Token::Open;
        self.depth += usize::from(self.is_list);
        match token {
            Token::End => Err(Error::truncated(format_args!("{} has no value", quote(&self.key)))),
            Token::Close => Err(Error::malformed(format!("{} has no value", quote(&self.key)))),
            _ if self.depth > MAX_DEPTH => Err(limits::exceeded("levels of nesting", MAX_DEPTH)),
            _ => Ok(true),
        }
    }

    /// Like [`Self::next`], but passes over lists.
    fn next_plain(&mut self) -> Result<bool> {
        while self.next()? {
            if !self.is_list {
                return Ok(true);
            }
            self.skip_list()?;
        }
        Ok(false)
    }

    fn skip_list(&mut self) -> Result<()> {
        let depth = self.depth;
        while self.depth >= depth {
            self.next()?;
        }
        Ok(())
    }

    fn is(&self, key: &str) -> bool {
        self.key.eq_ignore_ascii_case(key)
    }

    fn flag(&self) -> Result<bool> {
        match &*self.value {
            word if is_any(word, &["1", "true"]) => Ok(true),
            word if is_any(word, &["0", "false"]) => Ok(false),
            word => Err(Error::expected("0 or 1", Some(word))),
        }
    }

    /// The value as an id, with its character references resolved.
    fn id(&self) -> std::borrow::Cow<'_, str> {
        quick_xml::escape::unescape(&self.value).unwrap_or((&*self.value).into())
    }
}

struct Builder<'o> {
    nodes: Nodes,
    edges: Edges<'o>,
    /// What each edge says of its own direction. The graph may state its default after its edges.
    directed: Booked<Direction>,
    length: String,
}

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<GraphFile> {
    let mut pairs =
        Pairs { text, key: String::new(), value: String::new(), is_list: false, depth: 0 };
    let mut builder = Builder {
        nodes: Nodes::new(&options.control)?,
        edges: Edges::new(options)?,
        directed: Booked::new(&options.control)?,
        length: String::new(),
    };
    let mut graphs = 0;
    while pairs.next()? {
        graphs += u64::from(pairs.is_list && pairs.is("graph"));
        match pairs.is_list {
            true if pairs.is("graph") && graphs == 1 => builder.graph(&mut pairs)?,
            true if pairs.is("node") || pairs.is("edge") => {
                return Err(Error::malformed(format!("this {} is outside the graph", pairs.key)));
            }
            true => pairs.skip_list()?,
            false => {}
        }
    }
    if graphs == 0 {
        return Err(Error::malformed("the file has no `graph [ ... ]`"));
    }
    let Builder { nodes, mut edges, .. } = builder;
    edges.notes.extend(further_graphs(graphs));
    match nodes.finish(&mut edges)? {
        (labels, None) => edges.finish(Format::Gml, labels),
        (_, Some(node)) => Err(Error::malformed(format!(
            "this edge ends at {}, but no node has that id",
            node.quoted
        ))
        .at(node.line)),
    }
}

impl Builder<'_> {
    fn graph(&mut self, pairs: &mut Pairs) -> Result<()> {
        let mut default = false;
        while pairs.next()? {
            let line = pairs.text.line();
            match pairs.is_list {
                true if pairs.is("node") => self.node(pairs, line)?,
                true if pairs.is("edge") => self.edge(pairs, line)?,
                true => pairs.skip_list()?,
                false if pairs.is("directed") => default = pairs.flag()?,
                false => {}
            }
        }
        self.edges.settle_directions(&self.directed, Direction::forward_if(default))
    }

    fn node(&mut self, pairs: &mut Pairs, line: u64) -> Result<()> {
        let (mut id, mut label) = (None, None);
        let (vertex, depth) = (self.nodes.count(), pairs.depth);
        while pairs.depth >= depth {
            if !pairs.next()? {
                continue;
            }
            if !pairs.is_list && pairs.depth == depth {
                self.edges.vertex_weights.offer(
                    &pairs.key,
                    vertex,
                    &pairs.value,
                    pairs.text.line(),
                )?;
            }
            if pairs.is_list {
                if !is_any(&pairs.key, &["graphics", "center"]) {
                    pairs.skip_list()?;
                }
            } else if let Some(axis) = self.edges.places.axis(&pairs.key) {
                self.edges.places.set(vertex, axis, &pairs.value)?;
            } else if pairs.depth > depth {
                continue;
            } else if pairs.is("id") && id.replace(pairs.id().into_owned()).is_some() {
                return Err(Error::malformed("this node has two ids"));
            } else if id.is_none() && pairs.is("label") {
                label = Some(pairs.id().into_owned());
            }
        }
        let id = id.or(label).ok_or_else(|| Error::malformed("this node has no id").at(line))?;
        if !self.nodes.declare(&id)? {
            return Err(Error::malformed(format!("two nodes have the id {}", quote(&id))).at(line));
        }
        Ok(())
    }

    fn edge(&mut self, pairs: &mut Pairs, line: u64) -> Result<()> {
        let (mut ends, mut directed, mut length_line) = ([None; 2], Direction::Unstated, None);
        while pairs.next_plain()? {
            if let Some(end) = ["source", "target"].iter().position(|key| pairs.is(key)) {
                if ends[end].replace(self.nodes.end(&pairs.id(), line)?).is_some() {
                    return Err(Error::malformed(format!("this edge has a second {}", pairs.key)));
                }
            } else if pairs.is("directed") {
                directed = Direction::forward_if(pairs.flag()?);
            } else if self.edges.is_length(&pairs.key)? {
                self.length.clone_from(&pairs.value);
                length_line = Some(pairs.text.line());
            }
        }
        let [Some(source), Some(target)] = ends else {
            return Err(Error::malformed("an edge needs a source and a target").at(line));
        };
        self.directed.push(directed)?;
        let length = length_line.map(|_| self.length.trim());
        self.edges.push([source, target], Direction::Unstated, length, length_line.unwrap_or(line))
    }
}
