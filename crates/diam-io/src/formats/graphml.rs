//! GraphML. Nested graphs are flattened into the one that holds them.

use std::borrow::Cow;

use diam_graph::Vertex;
use hashbrown::HashMap;
use quick_xml::events::BytesStart;

use super::further_graphs;
use super::nodes::{Nodes, Undeclared};
use crate::edges::{Direction, Edges};
use crate::error::{Result, quote};
use crate::limits::{self, MAX_COLUMNS, MAX_LINE_BYTES};
use crate::note::Tally;
use crate::positions::AxisKeys;
use crate::table::Axis;
use crate::text::{Text, is_any};
use crate::weights::Slot;
use crate::xml::{self, Handler, attributes};
use crate::{Crs, Error, ErrorKind, Format, GraphFile, NoteKind, ReadOptions};

const MAX_KEYS_OF_A_NAME: usize = 64;

/// At most this many edges wait, and none whose text is longer than this.
const MAX_WAITING: usize = 256;

/// An element that is open.
enum Element {
    Root,
    /// A key of the lengths of edges, of a weight of nodes, or of both.
    Key {
        is_length: bool,
        weight: Option<Slot>,
    },
    /// Its text is the default of the key round it.
    Default,
    /// Its text is the length of the edge round it.
    Length,
    Weight(Vertex, Slot),
    Graph {
        directed: bool,
    },
    /// With its number, unless it repeats an earlier node.
    Node(Option<Vertex>),
    Coordinate(Vertex, Axis),
    /// Inside a node's data, where yEd has its `Geometry`.
    Drawing(Vertex),
    /// Its text names the reference system of x and y.
    Reference,
    Edge(Edge),
    Ignored,
}

impl Element {
    /// Whether its text is kept until it ends.
    fn has_text(&self) -> bool {
        use Element::{Coordinate, Default, Length, Reference, Weight};
        matches!(self, Default | Length | Weight(..) | Coordinate(..) | Reference)
    }
}

struct Edge {
    ends: [String; 2],
    directed: bool,
    length: Option<String>,
    line: u64,
}

struct Builder<'o> {
    open: Vec<Element>,
    nodes: Nodes,
    /// Edges whose ends are yet to be looked up, which is faster for many at once.
    waiting: Vec<Edge>,
    edges: Edges<'o>,
    /// The name of the attribute that holds lengths, and the ids of its keys.
    length_name: String,
    length_keys: Vec<String>,
    default_length: Option<String>,
    has_keys: bool,
    /// The keys of nodes, if weights are wanted.
    node_keys: HashMap<String, Option<Slot>>,
    axes: AxisKeys,
    reference_key: Option<String>,
    content: String,
    graphs: u64,
    nested: Tally,
    redeclared: Tally,
}

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<GraphFile> {
    let builder = Builder {
        open: Vec::new(),
        waiting: Vec::new(),
        nodes: Nodes::new(&options.control)?,
        edges: Edges::new(options)?,
        length_name: String::new(),
        length_keys: Vec::new(),
        default_length: None,
        has_keys: false,
        node_keys: HashMap::new(),
        axes: AxisKeys::default(),
        reference_key: None,
        content: String::new(),
        graphs: 0,
        nested: Tally::default(),
        redeclared: Tally::default(),
    };
    xml::read(text, builder)
}

/// Reads a word that says yes or no.
fn choice(word: Option<Cow<str>>, yes: &[&str], no: &[&str], default: bool) -> Result<bool> {
    match word.as_deref().map(str::trim) {
        None => Ok(default),
        Some(word) if is_any(word, yes) || is_any(word, no) => Ok(is_any(word, yes)),
        word => Err(Error::expected(&format!("`{}` or `{}`", yes[0], no[0]), word)),
    }
}

impl Handler for Builder<'_> {
    type Output = GraphFile;

    fn start(&mut self, tag: &BytesStart, line: u64) -> Result<()> {
        let name = tag.local_name().into_inner();
        let is = |wanted: &str| name.eq_ignore_ascii_case(wanted);
        let element = match self.open.last() {
            None if is("graphml") => Element::Root,
            None => {
                let cause = format!(
                    "this is XML, but its root is {}, not `graphml` or `gexf`",
                    quote(name)
                );
                return Err(
                    Error::new(ErrorKind::Unsupported, cause).with_mend("export it as GraphML")
                );
            }
            Some(open) if open.has_text() || matches!(open, Element::Ignored) => Element::Ignored,
            Some(&Element::Drawing(vertex)) => {
                if is("geometry") {
                    let values = attributes(tag, ["x", "y"])?;
                    self.edges.places.set_both(vertex, values.each_ref().map(Option::as_deref))?;
                }
                Element::Drawing(vertex)
            }
            Some(Element::Root) if is("key") => self.key(tag)?,
            Some(Element::Key { .. }) if is("default") => Element::Default,
            Some(Element::Root | Element::Node(_) | Element::Edge(_)) if is("graph") => {
                self.graph(tag, line)?
            }
            Some(Element::Graph { .. }) if is("node") => {
                let [id] = attributes(tag, ["id"])?;
                let id = id.ok_or_else(|| Error::malformed("this node has no id"))?;
                let is_new = self.nodes.declare(&id)?;
                if !is_new {
                    self.redeclared.add(line);
                }
                Element::Node(is_new.then(|| self.nodes.count() - 1))
            }
            Some(&Element::Node(Some(vertex)))
                if is("data")
                    && (self.edges.places.are_wanted()
                        || self.edges.vertex_weights.are_wanted()) =>
            {
                self.node_data(tag, vertex)?
            }
            Some(Element::Graph { .. }) if is("data") && self.reference_key.is_some() => {
                let [key] = attributes(tag, ["key"])?;
                let names_it = key.as_deref() == self.reference_key.as_deref();
                if names_it { Element::Reference } else { Element::Ignored }
            }
            Some(&Element::Graph { directed }) if is("edge") => self.edge(tag, directed, line)?,
            Some(Element::Edge(_)) if is("data") => {
                let [key] = attributes(tag, ["key"])?;
                let key = key.unwrap_or_default();
                // Files written by hand use a key without declaring it.
                let is_length = match self.has_keys {
                    true => self.length_keys.iter().any(|id| *id == key),
                    false => self.add_waiting().and_then(|()| self.edges.is_length(&key))?,
                };
                if is_length { Element::Length } else { Element::Ignored }
            }
            _ if is("hyperedge") || is("locator") => {
                let cause = format!("GraphML's {} is not read", quote(name));
                return Err(Error::new(ErrorKind::Unsupported, cause)
                    .with_mend("write the graph with nodes and edges only"));
            }
            _ if is("node") || is("edge") || is("graph") => {
                return Err(Error::malformed(format!("a {} cannot stand here", quote(name))));
            }
            _ => Element::Ignored,
        };
        self.open.push(element);
        Ok(())
    }

    fn add_content(&mut self, content: &str) -> Result<()> {
        if self.open.last().is_some_and(Element::has_text) {
            if self.content.len() + content.len() > MAX_LINE_BYTES {
                return Err(limits::exceeded("bytes in one tag or text", MAX_LINE_BYTES));
            }
            self.content.push_str(content);
        }
        Ok(())
    }

    fn end(&mut self, at: u64) -> Result<()> {
        match self.open.pop() {
            Some(Element::Length | Element::Default) => {
                let value = Some(self.content.trim().to_owned()).filter(|value| !value.is_empty());
                self.content.clear();
                match self.open.last_mut() {
                    Some(Element::Edge(edge)) => (edge.length, edge.line) = (value, at),
                    Some(&mut Element::Key { is_length, weight }) => {
                        if let Some((slot, value)) = weight.zip(value.as_ref()) {
                            self.edges.vertex_weights.set_default(slot, value, at);
                        }
                        if is_length {
                            self.default_length = value;
                        }
                    }
                    _ => {}
                }
                Ok(())
            }
            Some(Element::Edge(edge)) => {
                let long =
                    edge.ends.iter().chain(&edge.length).any(|text| text.len() > MAX_WAITING);
                self.waiting.push(edge);
                if long || self.waiting.len() == MAX_WAITING { self.add_waiting() } else { Ok(()) }
            }
            Some(Element::Weight(vertex, slot)) => {
                self.edges.vertex_weights.set(slot, vertex, &std::mem::take(&mut self.content), at)
            }
            Some(Element::Coordinate(vertex, axis)) => {
                self.edges.places.set(vertex, axis, &std::mem::take(&mut self.content))
            }
            Some(Element::Reference) => {
                self.edges.places.crs = Crs::parse(&std::mem::take(&mut self.content));
                Ok(())
            }
            Some(Element::Graph { .. }) => self.add_waiting(),
            _ => Ok(()),
        }
    }

    fn finish(self) -> Result<GraphFile> {
        if !self.open.is_empty() {
            return Err(Error::truncated("`</graphml>` is missing"));
        } else if self.graphs == 0 {
            return Err(Error::malformed("the file has no `graph` element"));
        }
        let mut edges = self.edges;
        let (labels, undeclared) = self.nodes.finish(&mut edges)?;
        let notes = [
            further_graphs(self.graphs),
            self.nested.note(
                NoteKind::Irregular,
                "nested graph",
                "flattened; a node that holds one stays a vertex",
            ),
            self.redeclared.note(
                NoteKind::Irregular,
                "node",
                "merged with an earlier node of the same id",
            ),
            undeclared.map(Undeclared::note),
        ];
        edges.notes.extend(notes.into_iter().flatten());
        edges.finish(Format::GraphMl, labels)
    }
}

impl Builder<'_> {
    fn key(&mut self, tag: &BytesStart) -> Result<Element> {
        let [Some(id), domain, name] = attributes(tag, ["id", "for", "attr.name"])? else {
            return Ok(Element::Ignored);
        };
        let is_for = |kind| domain.as_ref().is_none_or(|domain| is_any(domain, &[kind, "all"]));
        let for_edges = is_for("edge");
        let name = name.as_ref().unwrap_or(&id);
        self.has_keys |= for_edges;
        self.axes.declare(&id, self.edges.places.axis(name));
        if name == "crs" {
            self.reference_key = Some(id.to_string());
        }
        let mut weight = None;
        if is_for("node") && self.edges.vertex_weights.are_wanted() {
            if self.node_keys.len() == MAX_COLUMNS {
                return Err(limits::exceeded("keys of nodes", MAX_COLUMNS));
            }
            weight = self.edges.vertex_weights.slot(name)?;
            self.node_keys.insert(id.to_string(), weight);
        }
        if !(for_edges && self.edges.is_length(name)?) {
            return Ok(
                weight.map_or(Element::Ignored, |_| Element::Key { is_length: false, weight })
            );
        }
        if self.length_name != *name {
            self.length_name = name.to_string();
            self.length_keys.clear();
            self.default_length = None;
        }
        // NetworkX declares a name once for each type of value that it has.
        if self.length_keys.len() == MAX_KEYS_OF_A_NAME {
            return Err(limits::exceeded("keys of one name", MAX_KEYS_OF_A_NAME));
        }
        self.length_keys.push(id.into_owned());
        Ok(Element::Key { is_length: true, weight })
    }

    fn node_data(&mut self, tag: &BytesStart, vertex: Vertex) -> Result<Element> {
        let [key] = attributes(tag, ["key"])?;
        let key = key.unwrap_or_default();
        let weight = match self.node_keys.get(&*key) {
            Some(&declared) => declared,
            None => self.edges.vertex_weights.slot(&key)?,
        };
        Ok(match (weight, self.axes.find(&key)) {
            (Some(slot), _) => Element::Weight(vertex, slot),
            (None, Some(axis)) => Element::Coordinate(vertex, axis),
            (None, None) => Element::Drawing(vertex),
        })
    }

    fn graph(&mut self, tag: &BytesStart, line: u64) -> Result<Element> {
        let outer = self.open.iter().rev().find_map(|element| match element {
            Element::Graph { directed } => Some(*directed),
            _ => None,
        });
        if outer.is_some() {
            self.nested.add(line);
        } else {
            self.graphs += 1;
        }
        let [default] = attributes(tag, ["edgedefault"])?;
        let directed = choice(default, &["directed"], &["undirected"], outer.unwrap_or(false))?;
        Ok(if self.graphs > 1 { Element::Ignored } else { Element::Graph { directed } })
    }

    fn edge(&mut self, tag: &BytesStart, default: bool, line: u64) -> Result<Element> {
        let [Some(source), Some(target), directed] =
            attributes(tag, ["source", "target", "directed"])?
        else {
            return Err(Error::malformed("an edge needs a source and a target"));
        };
        let ends = [source, target].map(Cow::into_owned);
        let directed = choice(directed, &["true", "1"], &["false", "0"], default)?;
        Ok(Element::Edge(Edge { ends, directed, length: None, line }))
    }

    fn add_waiting(&mut self) -> Result<()> {
        let ids: Vec<_> =
            self.waiting.iter().flat_map(|edge| &edge.ends).map(String::as_str).collect();
        let ends = self.nodes.ends(&ids, |at| self.waiting[at / 2].line)?;
        for (edge, &ends) in self.waiting.drain(..).zip(ends.as_chunks().0) {
            let length = edge.length.as_deref().or(self.default_length.as_deref());
            self.edges.push(ends, Direction::forward_if(edge.directed), length, edge.line)?;
        }
        Ok(())
    }
}
