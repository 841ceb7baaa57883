//! Gephi's GEXF. A hierarchy of nodes is flattened, and all times of a dynamic graph are merged.

use diam_graph::Vertex;
use quick_xml::events::BytesStart;

use super::nodes::{Nodes, Undeclared};
use crate::edges::{Direction, DirectionWords, Edges, length_rank};
use crate::error::{Result, quote};
use crate::note::Tally;
use crate::positions::AxisKeys;
use crate::text::{Text, is_any};
use crate::weights::Slot;
use crate::xml::{self, Handler, attributes};
use crate::{DoubtKind, Error, Format, GraphFile, NoteKind, ReadOptions};

/// The weight of an edge that states none. Gephi leaves it out.
const DEFAULT_WEIGHT: &str = "1";

/// An element that is open.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Element {
    Root,
    Graph,
    EdgeAttributes,
    LengthAttribute,
    LengthDefault,
    NodeAttributes,
    WeightAttribute(Slot),
    WeightDefault(Slot),
    Nodes,
    Node(Vertex),
    NodeValues(Vertex),
    Edges,
    Edge,
    EdgeValues,
    Ignored,
}

/// The declared attribute whose name best fits a length.
struct LengthAttribute {
    rank: usize,
    id: String,
    title: String,
    default: String,
}

struct Edge {
    ends: [Vertex; 2],
    direction: Direction,
    weight: Option<String>,
    value: Option<String>,
    line: u64,
}

struct Builder<'o> {
    options: &'o ReadOptions,
    open: Vec<Element>,
    nodes: Nodes,
    edges: Edges<'o>,
    edge: Option<Edge>,
    default_direction: Direction,
    attribute: Option<LengthAttribute>,
    /// The ids of the attributes of nodes that are wanted as weights.
    weight_keys: Vec<(String, Slot)>,
    /// The text of the default of one.
    weight_default: String,
    axes: AxisKeys,
    has_weights: bool,
    graphs: u64,
    nested: Tally,
    timed: Tally,
}

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<GraphFile> {
    let builder = Builder {
        options,
        open: Vec::new(),
        nodes: Nodes::new(&options.control)?,
        edges: Edges::new(options)?,
        edge: None,
        default_direction: Direction::Both,
        attribute: None,
        weight_keys: Vec::new(),
        weight_default: String::new(),
        axes: AxisKeys::default(),
        has_weights: false,
        graphs: 0,
        nested: Tally::default(),
        timed: Tally::default(),
    };
    xml::read(text, builder)
}

fn direction(word: Option<&str>, default: Direction) -> Result<Direction> {
    word.map_or(Ok(default), |word| DirectionWords::Spelled.expect(word.trim()))
}

impl Handler for Builder<'_> {
    type Output = GraphFile;

    fn start(&mut self, tag: &BytesStart, line: u64) -> Result<()> {
        let name = tag.local_name().into_inner();
        let is = |wanted: &str| name.eq_ignore_ascii_case(wanted);
        let element = match self.open.last() {
            None if is("gexf") => Element::Root,
            None => {
                return Err(Error::unsupported(format!(
                    "this is XML, but its root is {}, not `gexf`",
                    quote(name)
                )));
            }
            Some(Element::Ignored) => Element::Ignored,
            Some(Element::Root) if is("graph") => {
                self.graphs += 1;
                let [default] = attributes(tag, ["defaultedgetype"])?;
                self.default_direction = direction(default.as_deref(), Direction::Both)?;
                if self.graphs > 1 { Element::Ignored } else { Element::Graph }
            }
            Some(Element::Graph) if is("attributes") => match attributes(tag, ["class"])? {
                [Some(class)] if is_any(&class, &["edge"]) => Element::EdgeAttributes,
                _ => Element::NodeAttributes,
            },
            Some(Element::NodeAttributes) if is("attribute") => self.declare_of_nodes(tag)?,
            Some(&Element::WeightAttribute(slot)) if is("default") => Element::WeightDefault(slot),
            Some(&Element::Node(vertex)) if is("position") => {
                let values = attributes(tag, ["x", "y"])?;
                self.edges.places.set_both(vertex, values.each_ref().map(Option::as_deref))?;
                Element::Ignored
            }
            Some(&Element::Node(vertex)) if is("attvalues") => Element::NodeValues(vertex),
            Some(&Element::NodeValues(vertex)) if is("attvalue") => {
                self.take_of_node(tag, vertex, line)?
            }
            Some(Element::EdgeAttributes) if is("attribute") => self.declare_attribute(tag)?,
            Some(Element::LengthAttribute) if is("default") => Element::LengthDefault,
            Some(Element::Graph | Element::Node(_)) if is("nodes") => {
                if self.open.last() != Some(&Element::Graph) {
                    self.nested.add(line);
                }
                Element::Nodes
            }
            Some(Element::Graph | Element::Node(_)) if is("edges") => Element::Edges,
            Some(Element::Nodes) if is("node") => {
                let [id] = attributes(tag, ["id"])?;
                let id = id.ok_or_else(|| Error::malformed("this node has no id"))?;
                if !self.nodes.declare(&id)? {
                    return Err(Error::malformed(format!("two nodes have the id {}", quote(&id))));
                }
                Element::Node(self.nodes.count() - 1)
            }
            Some(Element::Edges) if is("edge") => self.start_edge(tag, line)?,
            Some(Element::Edge) if is("attvalues") => Element::EdgeValues,
            Some(Element::Edge) if is("spells") || is("slices") => {
                self.timed.add(line);
                Element::Ignored
            }
            Some(Element::EdgeValues) if is("attvalue") => self.take_value(tag, line)?,
            _ if is("node") || is("edge") => {
                return Err(Error::malformed(format!("a {} cannot stand here", quote(name))));
            }
            _ => Element::Ignored,
        };
        self.open.push(element);
        Ok(())
    }

    fn add_content(&mut self, content: &str) -> Result<()> {
        const LONGEST_NUMBER: usize = 1 << 10;
        let default = match (self.open.last(), &mut self.attribute) {
            (Some(Element::LengthDefault), Some(attribute)) => &mut attribute.default,
            (Some(Element::WeightDefault(_)), _) => &mut self.weight_default,
            _ => return Ok(()),
        };
        if default.len() < LONGEST_NUMBER {
            default.push_str(content.trim());
        }
        Ok(())
    }

    fn end(&mut self, line: u64) -> Result<()> {
        let ended = self.open.pop();
        if let Some(Element::WeightDefault(slot)) = ended {
            let text = std::mem::take(&mut self.weight_default);
            self.edges.vertex_weights.set_default(slot, &text, line);
        }
        let Some(edge) = self.edge.take_if(|_| ended == Some(Element::Edge)) else { return Ok(()) };
        let own = match &edge.weight {
            Some(weight) if self.edges.is_length("weight")? => Some(weight.as_str()),
            _ => None,
        };
        let length = match &self.attribute {
            Some(attribute)
                if (own.is_none()
                    || length_rank(self.options, "weight")
                        .is_none_or(|own| attribute.rank <= own))
                    && self.edges.is_length(&attribute.title)? =>
            {
                let default = Some(attribute.default.as_str()).filter(|it| !it.is_empty());
                edge.value.as_deref().or(own).or(default)
            }
            _ => own,
        };
        self.has_weights |= length.is_some();
        let by_weight = self.attribute.as_ref().is_none_or(|it| is_any(&it.title, &["weight"]))
            || self.edges.lengths_are_from("weight");
        let length = length.or((self.options.weighted && by_weight).then_some(DEFAULT_WEIGHT));
        self.edges.push(edge.ends, edge.direction, length, edge.line)
    }

    fn finish(self) -> Result<GraphFile> {
        let mut edges = self.edges;
        if !self.open.is_empty() {
            return Err(Error::truncated("`</gexf>` is missing"));
        } else if self.graphs == 0 {
            return Err(Error::malformed("the file has no `graph` element"));
        } else if self.options.weighted && !self.has_weights && !edges.ends().is_empty() {
            return Err(edges.no_lengths());
        }
        let (labels, undeclared) = self.nodes.finish(&mut edges)?;
        let notes = [
            super::further_graphs(self.graphs),
            self.nested.note(NoteKind::Irregular, "group", "of nested nodes flattened"),
            self.timed.doubt(
                DoubtKind::Extent,
                "time",
                "ignored, so every edge that ever exists counts",
                "for one moment, export that slice",
            ),
            undeclared.map(Undeclared::note),
        ];
        edges.notes.extend(notes.into_iter().flatten());
        edges.finish(Format::Gexf, labels)
    }
}

impl Builder<'_> {
    fn declare_of_nodes(&mut self, tag: &BytesStart) -> Result<Element> {
        let [Some(id), title] = attributes(tag, ["id", "title"])? else {
            return Ok(Element::Ignored);
        };
        let title = title.as_ref().unwrap_or(&id);
        self.axes.declare(&id, self.edges.places.axis(title));
        let Some(slot) = self.edges.vertex_weights.slot(title)? else {
            return Ok(Element::Ignored);
        };
        if self.weight_keys.iter().any(|&(_, known)| known == slot) {
            return Err(Error::malformed(format!("two attributes are called {}", quote(title)))
                .with_mend("give each its own title"));
        }
        self.weight_keys.push((id.into_owned(), slot));
        Ok(Element::WeightAttribute(slot))
    }

    fn take_of_node(&mut self, tag: &BytesStart, vertex: Vertex, line: u64) -> Result<Element> {
        let [key, old_key, value] = attributes(tag, ["for", "id", "value"])?;
        let Some((key, value)) = key.or(old_key).zip(value) else { return Ok(Element::Ignored) };
        if let Some(axis) = self.axes.find(&key) {
            self.edges.places.set(vertex, axis, &value)?;
        }
        if let Some(&(_, slot)) = self.weight_keys.iter().find(|(id, _)| *id == key) {
            if self.edges.vertex_weights.is_set(slot, vertex) {
                let error = Error::unsupported("the weight of this node changes over time");
                return Err(error.at(line).with_mend("export one slice"));
            }
            self.edges.vertex_weights.set(slot, vertex, &value, line)?;
        }
        Ok(Element::Ignored)
    }

    fn declare_attribute(&mut self, tag: &BytesStart) -> Result<Element> {
        let [Some(id), title] = attributes(tag, ["id", "title"])? else {
            return Ok(Element::Ignored);
        };
        let title = title.as_ref().unwrap_or(&id).to_string();
        match length_rank(self.options, &title) {
            Some(rank) if self.attribute.as_ref().is_none_or(|best| rank < best.rank) => {
                self.attribute = Some(LengthAttribute {
                    rank,
                    id: id.into_owned(),
                    title,
                    default: String::new(),
                });
                Ok(Element::LengthAttribute)
            }
            Some(_) => Ok(Element::Ignored),
            // Asking lets the message about missing lengths name this attribute.
            None => self.edges.is_length(&title).map(|_| Element::Ignored),
        }
    }

    fn start_edge(&mut self, tag: &BytesStart, line: u64) -> Result<Element> {
        let names = ["source", "target", "type", "weight", "start", "end", "timestamp"];
        let [Some(source), Some(target), kind, weight, times @ ..] = attributes(tag, names)? else {
            return Err(Error::malformed("an edge needs a source and a target"));
        };
        if times.iter().any(Option::is_some) {
            self.timed.add(line);
        }
        self.edge = Some(Edge {
            ends: [self.nodes.end(&source, line)?, self.nodes.end(&target, line)?],
            direction: direction(kind.as_deref(), self.default_direction)?,
            weight: weight.map(|weight| weight.trim().to_owned()),
            value: None,
            line,
        });
        Ok(Element::Edge)
    }

    fn take_value(&mut self, tag: &BytesStart, line: u64) -> Result<Element> {
        let [key, old_key, value] = attributes(tag, ["for", "id", "value"])?;
        if let (Some(edge), Some(attribute), Some(value)) = (&mut self.edge, &self.attribute, value)
            && key.or(old_key).is_some_and(|key| key == attribute.id)
            && edge.value.replace(value.trim().to_owned()).is_some()
            && self.options.weighted
        {
            let error = Error::unsupported("the length of this edge changes over time").at(line);
            return Err(error.with_mend("export one slice, or leave out --weighted"));
        }
        Ok(Element::Ignored)
    }
}
