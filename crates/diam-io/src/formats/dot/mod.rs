//! Graphviz's DOT. An end of an edge is a vertex, or a subgraph that stands for all of its vertices.

mod tokens;

use std::ops::Range;
use std::rc::Rc;

use diam_graph::Vertex;

use crate::booked::Booked;
use crate::edges::{Direction, Edges};
use crate::error::Result;
use crate::ids::Ids;
use crate::limits::{self, MAX_DEPTH};
use crate::note::Tally;
use crate::text::{Text, is_any};
use crate::weights::Slot;
use crate::{DoubtKind, Error, Format, GraphFile, ReadOptions, evidence};
use tokens::{Token, Tokens};

/// What the attributes of an edge or a vertex say, or those that `edge [...]` and `node [...]` give
/// to all that follow.
#[derive(Clone, Default)]
struct Attributes {
    length: Option<Rc<str>>,
    /// Whether `dir` draws arrows that differ from the graph's own direction.
    redirected: bool,
    invisible: bool,
    /// The weights of a vertex, each with its line.
    weights: Vec<(Slot, Rc<str>, u64)>,
}

/// What a list of attributes is about.
#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Edge,
    Vertex,
    Graph,
}

struct Parser<'t, 'a, 'o> {
    tokens: Tokens<'t, 'a>,
    directed: bool,
    ids: Ids,
    edges: Edges<'o>,
    /// The vertices named in the outermost statement so far. An end of an edge is a range of them.
    named: Booked<Vertex>,
    subgraphs: Ids,
    id: String,
    value: String,
    redirected: Tally,
    invisible: Tally,
}

/// Whether the text starts with `graph {`, `strict digraph name {` or the like, after any comments.
pub(crate) fn is_likely(mut text: &str) -> bool {
    loop {
        text = text.trim_start();
        let end = if text.starts_with("/*") { "*/" } else { "\n" };
        match text.split_once(end) {
            Some((_, rest))
                if text.starts_with('#') || text.starts_with("//") || text.starts_with("/*") =>
            {
                text = rest
            }
            _ => break,
        }
    }
    let Some((head, body)) = text.split_once('{') else { return false };
    let mut words = head
        .split('"')
        .step_by(2)
        .flat_map(str::split_ascii_whitespace)
        .skip_while(|word| is_any(word, &["strict"]));
    // NetworkX writes an edge from a vertex `graph` as `graph b {}` or `graph b {'weight': 1}`.
    let dictionary =
        body.starts_with('\'') || body.strip_prefix('}').is_some_and(|rest| rest.contains('{'));
    words.next().is_some_and(|word| is_any(word, &["graph", "digraph"]))
        && words.nth(1).is_none_or(|word| word.starts_with(['/', '#']))
        && !dictionary
}

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<GraphFile> {
    let control = &options.control;
    let mut parser = Parser {
        tokens: Tokens::new(text)?,
        directed: false,
        ids: Ids::new(control)?,
        edges: Edges::new(options)?,
        named: Booked::new(control)?,
        subgraphs: Ids::new(control)?,
        id: String::new(),
        value: String::new(),
        redirected: Tally::default(),
        invisible: Tally::default(),
    };
    parser.head()?;
    parser.statements(Attributes::default(), 0)?;
    let mut graphs = 1;
    while parser.tokens.accept(b';')? || parser.tokens.next != Token::End {
        graphs += u64::from(parser.skip_graph()?);
    }
    let Parser { mut edges, ids, redirected, invisible, .. } = parser;
    let remark = "with `dir` read as written, and not as drawn";
    let notes = [
        super::further_graphs(graphs),
        redirected
            .doubt(DoubtKind::Directions, "edge", remark, "write each arc that is meant")
            .filter(|_| options.directed),
        invisible.doubt(
            DoubtKind::Rows,
            "invisible edge",
            "counted",
            "remove those that only serve the layout",
        ),
        evidence::ids::twins(&ids, control)?,
    ];
    edges.notes.extend(notes.into_iter().flatten());
    edges.finish(Format::Dot, ids.into_labels())
}

impl Parser<'_, '_, '_> {
    /// Up to and with the `{` of a graph.
    fn head(&mut self) -> Result<()> {
        if self.tokens.is_keyword("strict") {
            self.tokens.advance()?;
        }
        self.directed = self.tokens.is_keyword("digraph");
        if !(self.directed || self.tokens.is_keyword("graph")) {
            return Err(self.tokens.unexpected("`graph` or `digraph`"));
        }
        self.tokens.advance()?;
        if self.tokens.is_id() {
            self.tokens.advance()?;
        }
        self.tokens.expect(b'{')
    }

    /// False if the file ends instead.
    fn skip_graph(&mut self) -> Result<bool> {
        if self.tokens.next == Token::End {
            return Ok(false);
        }
        self.head()?;
        let mut depth = 1u64;
        while depth > 0 {
            match self.tokens.next {
                Token::Mark(b'{') => depth += 1,
                Token::Mark(b'}') => depth -= 1,
                Token::End => return Err(self.tokens.unexpected("`}`")),
                _ => {}
            }
            self.tokens.advance()?;
        }
        Ok(true)
    }

    /// Up to and with the `}` that ends them.
    fn statements(&mut self, mut defaults: Attributes, depth: usize) -> Result<()> {
        if depth == MAX_DEPTH {
            return Err(limits::exceeded("levels of nesting", MAX_DEPTH));
        }
        while !self.tokens.accept(b'}')? {
            if depth == 0 {
                self.named.truncate(0);
            }
            let subjects =
                [("edge", Subject::Edge), ("node", Subject::Vertex), ("graph", Subject::Graph)];
            if let Some((_, subject)) = subjects.into_iter().find(|it| self.tokens.is_keyword(it.0))
            {
                self.tokens.advance()?;
                self.attributes(subject, &mut defaults)?;
            } else if !self.tokens.accept(b';')? {
                self.chain(&defaults, depth)?;
            }
        }
        Ok(())
    }

    /// A vertex or a subgraph, and any edges that lead on from it.
    fn chain(&mut self, defaults: &Attributes, depth: usize) -> Result<()> {
        let line = self.tokens.line;
        let subject = if self.is_at_subgraph() { Subject::Graph } else { Subject::Vertex };
        let first = self.end(defaults, depth, false)?;
        if !matches!(self.tokens.next, Token::Link { .. }) {
            let mut own = Attributes::default();
            self.attributes(subject, &mut own)?;
            return first.into_iter().try_for_each(|at| self.weigh(self.named[at], &own));
        }
        let mut ends = Booked::new(self.edges.control())?;
        ends.push(first)?;
        while let Token::Link { directed } = self.tokens.next {
            if directed != self.directed {
                return Err(self.tokens.unexpected(if directed {
                    "`--` in a graph"
                } else {
                    "`->` in a digraph"
                }));
            }
            self.tokens.advance()?;
            ends.push(self.end(defaults, depth, true)?)?;
        }
        let mut attributes = defaults.clone();
        self.attributes(Subject::Edge, &mut attributes)?;
        self.join(&ends, &attributes, line)
    }

    fn join(&mut self, ends: &[Range<usize>], attributes: &Attributes, line: u64) -> Result<()> {
        for pair in ends.windows(2) {
            for &source in &self.named[pair[0].clone()] {
                for &target in &self.named[pair[1].clone()] {
                    let direction = Direction::forward_if(self.directed);
                    self.edges.push(
                        [source, target],
                        direction,
                        attributes.length.as_deref(),
                        line,
                    )?;
                    if attributes.redirected {
                        self.redirected.add(line);
                    }
                    if attributes.invisible {
                        self.invisible.add(line);
                    }
                }
            }
        }
        Ok(())
    }

    fn weigh(&mut self, vertex: Vertex, attributes: &Attributes) -> Result<()> {
        let mut weights = attributes.weights.iter();
        weights.try_for_each(|(slot, text, line)| {
            self.edges.vertex_weights.set(*slot, vertex, text, *line)
        })
    }

    fn is_at_subgraph(&self) -> bool {
        self.tokens.is_keyword("subgraph") || self.tokens.next == Token::Mark(b'{')
    }

    /// A subgraph or a list of vertices, as a range of `named`. `name = value` names none.
    fn end(&mut self, defaults: &Attributes, depth: usize, linked: bool) -> Result<Range<usize>> {
        let start = self.named.len();
        if !self.is_at_subgraph() {
            return self.vertices(defaults, linked).map(|()| start..self.named.len());
        }
        let reopened = self.subgraph_name()?;
        if self.tokens.accept(b'{')? {
            self.statements(defaults.clone(), depth + 1)?;
        }
        if reopened && (linked || matches!(self.tokens.next, Token::Link { .. })) {
            return Err(Error::unsupported("an edge ends at a subgraph that was begun earlier")
                .with_mend("list its vertices in braces"));
        }
        Ok(start..self.named.len())
    }

    /// Consumes `subgraph name`, if it is there. True if the name was used before.
    fn subgraph_name(&mut self) -> Result<bool> {
        if self.tokens.is_keyword("subgraph") {
            self.tokens.advance()?;
        }
        if !self.tokens.is_id() {
            return Ok(false);
        }
        self.tokens.id(&mut self.id)?;
        let known = self.subgraphs.len();
        Ok((self.subgraphs.vertex(&self.id)? as usize) < known)
    }

    fn vertices(&mut self, defaults: &Attributes, linked: bool) -> Result<()> {
        loop {
            self.tokens.id(&mut self.id)?;
            if !linked && self.tokens.accept(b'=')? {
                return self.tokens.id(&mut self.value);
            }
            let (known, vertex) = (self.ids.len(), self.ids.vertex(&self.id)?);
            self.named.push(vertex)?;
            // As in Graphviz, defaults reach only the vertices that are first named after them.
            if vertex as usize == known {
                self.weigh(vertex, defaults)?;
            }
            // A port is a place on the vertex.
            while self.tokens.accept(b':')? {
                self.tokens.id(&mut self.value)?;
            }
            if !self.tokens.accept(b',')? {
                return Ok(());
            }
        }
    }

    /// Any lists in brackets. Those of graphs do not matter.
    fn attributes(&mut self, subject: Subject, found: &mut Attributes) -> Result<()> {
        while self.tokens.accept(b'[')? {
            while !self.tokens.accept(b']')? {
                let line = self.tokens.line;
                self.tokens.id(&mut self.id)?;
                self.value.clear();
                if self.tokens.accept(b'=')? {
                    self.tokens.id(&mut self.value)?;
                }
                while self.tokens.accept(b',')? || self.tokens.accept(b';')? {}
                match &*self.id {
                    _ if subject == Subject::Graph => {}
                    key if subject == Subject::Vertex => {
                        if let Some(slot) = self.edges.vertex_weights.slot(key)? {
                            found.weights.retain(|it| it.0 != slot);
                            found.weights.push((slot, Rc::from(&*self.value), line));
                        }
                    }
                    "dir" => {
                        found.redirected = if self.directed {
                            self.value != "forward"
                        } else {
                            !is_any(&self.value, &["none", "both"])
                        }
                    }
                    "style" => found.invisible = self.value.contains("invis"),
                    key if self.edges.is_length(key)? => {
                        found.length =
                            Some(self.value.trim()).filter(|it| !it.is_empty()).map(Rc::from);
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }
}
