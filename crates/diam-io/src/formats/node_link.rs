//! Graphs in JSON: the node-link form of NetworkX, D3 and their kin, and Cytoscape's elements.
//!
//! Nodes and edges may come in either order, and an end may be a node's id or its position. So the
//! ends are numbered on their own, and matched with the nodes at the end.

use diam_graph::Vertex;

use crate::booked::Booked;
use crate::edges::{Direction, DirectionWords, Edges};
use crate::error::{Result, quote};
use crate::ids::Ids;
use crate::json::Json;
use crate::limits::{self, MAX_COLUMNS, MAX_LINE_BYTES};
use crate::note::Tally;
use crate::text::{Text, is_any};
use crate::{DoubtKind, Error, Format, GraphFile, Labels, Note, NoteKind, ReadOptions, evidence};

/// What may name a node, the likeliest first.
const ID_KEYS: [&str; 4] = ["id", "key", "name", "label"];
const END_KEYS: [[&str; 3]; 2] = [["source", "from", "src"], ["target", "to", "dst"]];

/// Objects whose members count as those of the node or edge round them.
const WRAPPERS: [&str; 4] = ["data", "attributes", "metadata", "properties"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Node,
    Edge,
    /// An edge if it has ends, as in Cytoscape's one list of elements.
    Either,
    /// An entry in NetworkX's list of the neighbours of the node at this position.
    NeighbourOf(usize),
}

struct Id {
    text: String,
    is_number: bool,
}

/// What matters of a node or an edge.
#[derive(Default)]
struct Element {
    /// With the position of its key in [`ID_KEYS`].
    id: Option<(usize, Id)>,
    ends: [Option<(usize, Id)>; 2],
    direction: Option<Direction>,
    length: Option<String>,
    /// What may be a node's, if weights are wanted: the name, the value and the line of each.
    attributes: Vec<(String, String, u64)>,
}

struct Reader<'t, 'a, 'o> {
    json: Json<'t, 'a>,
    options: &'o ReadOptions,
    format: Format,
    /// By position. An id that is missing or repeated is made distinct.
    nodes: Ids,
    renamed: Tally,
    /// Whether some node has an `id` or a `key`, and not only a name.
    has_ids: bool,
    ends: Ids,
    ends_are_numbers: bool,
    edges: Edges<'o>,
    directions: Booked<Direction>,
    default_direction: Direction,
    has_lists: bool,
    is_networkx: bool,
    has_neighbours: bool,
    graphs: u64,
}

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<GraphFile> {
    let control = &options.control;
    let mut reader = Reader {
        json: Json::new(text),
        options,
        format: Format::NodeLink,
        nodes: Ids::new(control)?,
        renamed: Tally::default(),
        has_ids: false,
        ends: Ids::new(control)?,
        ends_are_numbers: true,
        edges: Edges::new(options)?,
        directions: Booked::new(control)?,
        default_direction: Direction::Unstated,
        has_lists: false,
        is_networkx: false,
        has_neighbours: false,
        graphs: 1,
    };
    match reader.json.peek()? {
        b'[' => reader.elements(Role::Either)?,
        _ => reader.graph()?,
    }
    if !reader.has_lists {
        return Err(Error::unsupported("this JSON has no `nodes`, `links`, `edges` or `elements`")
            .with_mend("export it as node-link JSON, CSV or GraphML"));
    }
    while reader.json.text.skip_blanks()?.is_some() {
        reader.json.skip_value()?;
        reader.graphs += 1;
    }
    reader.finish()
}

impl Reader<'_, '_, '_> {
    fn graph(&mut self) -> Result<()> {
        self.json.open(b'{')?;
        let mut first = true;
        while self.json.more(b'}', &mut first)? {
            let key = self.json.key(str::to_ascii_lowercase)?;
            match (&*key, self.json.peek()?) {
                ("nodes" | "vertices", b'[') => self.elements(Role::Node)?,
                ("nodes", b'{') => self.keyed_nodes()?,
                ("links" | "edges", b'[') => self.elements(Role::Edge)?,
                ("adjacency", b'[') => self.adjacency()?,
                ("elements", opening @ (b'[' | b'{')) => {
                    self.format = Format::Cytoscape;
                    if opening == b'[' { self.elements(Role::Either) } else { self.graph() }?;
                }
                // The JSON Graph Format wraps its graphs. NetworkX keeps only attributes there.
                ("graph", b'{') if !self.is_networkx => self.graph()?,
                ("options", b'{') => self.graph()?,
                ("multigraph", _) => {
                    self.is_networkx = true;
                    self.json.skip_value()?;
                }
                ("graphs", b'[') => self.first_graph()?,
                ("directed", b't' | b'f' | b'0' | b'1' | b'"') => {
                    self.default_direction = DirectionWords::OneWay.expect(&self.json.scalar()?)?;
                }
                ("type", b'"') => {
                    let stated = DirectionWords::Spelled.read(&self.json.scalar()?);
                    self.default_direction = stated
                        .filter(|_| self.default_direction == Direction::Unstated)
                        .unwrap_or(self.default_direction);
                }
                ("hyperedges", b'[') => return Err(Error::unsupported("hyperedges are not read")),
                _ => self.json.skip_value()?,
            }
        }
        Ok(())
    }

    fn first_graph(&mut self) -> Result<()> {
        self.json.open(b'[')?;
        let (mut first, mut count) = (true, 0);
        while self.json.more(b']', &mut first)? {
            count += 1;
            if count == 1 { self.graph() } else { self.json.skip_value() }?;
        }
        self.graphs = count;
        Ok(())
    }

    fn keyed_nodes(&mut self) -> Result<()> {
        self.json.open(b'{')?;
        let mut first = true;
        while self.json.more(b'}', &mut first)? {
            let text = self.json.key(str::to_owned)?;
            let (mut node, line) = (Element::default(), self.json.text.line());
            match self.json.peek()? {
                b'{' if self.edges.vertex_weights.are_wanted() => {
                    self.members(&mut node, Role::Node, false)?
                }
                _ => self.json.skip_value()?,
            }
            self.add_node(Element { id: Some((0, Id { text, is_number: false })), ..node }, line)?;
        }
        Ok(())
    }

    fn adjacency(&mut self) -> Result<()> {
        self.json.open(b'[')?;
        let (mut first, mut position) = (true, 0);
        self.has_neighbours = true;
        while self.json.more(b']', &mut first)? {
            self.elements(Role::NeighbourOf(position))?;
            position += 1;
        }
        Ok(())
    }

    fn elements(&mut self, role: Role) -> Result<()> {
        self.json.open(b'[')?;
        let mut first = true;
        self.has_lists = true;
        while self.json.more(b']', &mut first)? {
            let mut element = Element::default();
            let opening = self.json.peek()?;
            self.json.text.take(0);
            let line = self.json.text.line();
            match (opening, role) {
                (b'{', _) => self.members(&mut element, role, false)?,
                (_, Role::Node) => element.id = self.id()?.map(|id| (0, id)),
                (b'[', Role::Edge) => self.pair(&mut element)?,
                _ => return Err(self.json.unexpected("an object")),
            }
            match role {
                Role::Node => self.add_node(element, line),
                Role::Either
                    if element.ends.iter().all(Option::is_none) && element.id.is_some() =>
                {
                    self.add_node(element, line)
                }
                _ => self.add_edge(element, role, line),
            }
            .map_err(|error| error.at(line))?;
        }
        Ok(())
    }

    /// An edge as `[source, target]`, perhaps with its length or attributes after them.
    fn pair(&mut self, element: &mut Element) -> Result<()> {
        self.json.open(b'[')?;
        let (mut first, mut at) = (true, 0);
        while self.json.more(b']', &mut first)? {
            match (at, self.json.peek()?) {
                (0 | 1, _) => element.ends[at] = self.id()?.map(|id| (0, id)),
                (_, b'{') => self.members(element, Role::Edge, true)?,
                (2, b'0'..=b'9' | b'-') if self.edges.is_length("weight")? => {
                    element.length = self.json.plain()?
                }
                _ => self.json.skip_value()?,
            }
            at += 1;
        }
        Ok(())
    }

    fn members(&mut self, element: &mut Element, role: Role, wrapped: bool) -> Result<()> {
        self.json.open(b'{')?;
        let (mut first, mut key) = (true, String::new());
        while self.json.more(b'}', &mut first)? {
            self.json.key(|name| name.clone_into(&mut key))?;
            // A member of the element itself comes before one of its wrappers.
            let rank = |keys: &[&str]| {
                let at = keys.iter().position(|known| known.eq_ignore_ascii_case(&key))?;
                Some(2 * at + usize::from(wrapped))
            };
            let chosen = [&self.options.source_column, &self.options.target_column];
            let end = (0..2).filter(|_| role != Role::Node).find_map(|end| match chosen[end] {
                Some(name) => Some((end, rank(&[name])?)),
                None => Some((end, rank(&END_KEYS[end])?)),
            });
            let opening = self.json.peek()?;
            let (slot, rank) = match (end, rank(&ID_KEYS)) {
                (Some((end, rank)), _) => (&mut element.ends[end], rank),
                _ if opening == b'{' && !wrapped && is_any(&key, &WRAPPERS) => {
                    self.members(element, role, true)?;
                    continue;
                }
                (None, Some(rank))
                    if role != Role::Edge && self.options.weight.as_ref() != Some(&key) =>
                {
                    (&mut element.id, rank)
                }
                _ => {
                    self.attribute(element, &key, role)?;
                    continue;
                }
            };
            match slot {
                Some((best, _)) if *best <= rank => self.json.skip_value()?,
                _ => *slot = self.id()?.map(|id| (rank, id)).or(slot.take()),
            }
        }
        Ok(())
    }

    fn attribute(&mut self, element: &mut Element, key: &str, role: Role) -> Result<()> {
        let words = DirectionWords::named(key);
        let of_edge = role != Role::Node && (words.is_some() || self.edges.is_length(key)?);
        let of_node = matches!(role, Role::Node | Role::Either)
            && self.edges.vertex_weights.are_wanted()
            && element.attributes.len() < MAX_COLUMNS;
        if !(of_edge || of_node) {
            return self.json.skip_value();
        }
        let value = self.json.plain()?;
        if let Some(value) = value.as_ref().filter(|_| of_node) {
            element.attributes.push((key.to_owned(), value.clone(), self.json.text.line()));
        }
        match words {
            _ if !of_edge => {}
            Some(words) => {
                element.direction = value.and_then(|it| words.read(&it)).or(element.direction)
            }
            None => element.length = value,
        }
        Ok(())
    }

    /// An id; a tuple, spelled as Python would; or a whole node, as D3 leaves in its links.
    fn id(&mut self) -> Result<Option<Id>> {
        let opening = self.json.peek()?;
        let text = match opening {
            b'[' => Some(self.tuple()?),
            b'{' => {
                let mut node = Element::default();
                self.members(&mut node, Role::Node, true)?;
                return Ok(node.id.map(|(_, id)| id));
            }
            b'"' => Some(self.json.scalar()?.into_owned()),
            _ => self.json.plain()?,
        };
        Ok(text.map(|text| Id { text, is_number: opening.is_ascii_digit() }))
    }

    fn tuple(&mut self) -> Result<String> {
        self.json.open(b'[')?;
        let (mut first, mut text) = (true, String::from("("));
        while self.json.more(b']', &mut first)? {
            let quote = if self.json.peek()? == b'"' { "'" } else { "" };
            let part = self.id()?.map_or_else(|| "None".to_owned(), |id| id.text);
            text.extend([if text.len() > 1 { ", " } else { "" }, quote, &part, quote]);
            if text.len() > MAX_LINE_BYTES {
                return Err(limits::exceeded("bytes in an id", MAX_LINE_BYTES));
            }
        }
        Ok(text + ")")
    }

    fn add_node(&mut self, Element { id, attributes, .. }: Element, line: u64) -> Result<()> {
        for (name, value, line) in attributes {
            self.edges.vertex_weights.offer(&name, self.nodes.len() as Vertex, &value, line)?;
        }
        self.has_lists = true;
        self.has_ids |= id
            .as_ref()
            .is_some_and(|&(rank, _)| ID_KEYS[rank / 2] == "id" || ID_KEYS[rank / 2] == "key");
        let text = id.map_or_else(|| self.nodes.len().to_string(), |(_, id)| id.text);
        if !self.nodes.add_distinct(Some(&text))? {
            self.renamed.add(line);
        }
        Ok(())
    }

    fn add_edge(&mut self, element: Element, role: Role, line: u64) -> Result<()> {
        let mut ends = element.ends.map(|end| end.map(|(_, id)| id));
        if let Role::NeighbourOf(position) = role {
            if position >= self.nodes.len() {
                return Err(Error::malformed(
                    "these neighbours belong to no node declared before them",
                ));
            }
            let own = Id { text: self.nodes.spell(position as Vertex), is_number: false };
            ends = [Some(own), element.id.map(|(_, id)| id)];
        }
        let [Some(source), Some(target)] = ends else {
            return Err(Error::malformed("an edge needs a source and a target")
                .with_mend("if they have other names, pass --source and --target"));
        };
        self.ends_are_numbers &= source.is_number && target.is_number;
        let ends = [self.ends.vertex(&source.text)?, self.ends.vertex(&target.text)?];
        self.directions.push(element.direction.unwrap_or(Direction::Unstated))?;
        self.edges.push(ends, Direction::Unstated, element.length.as_deref(), line)
    }

    fn finish(mut self) -> Result<GraphFile> {
        let declared = self.nodes.len();
        let fit_positions = self.ends_are_numbers
            && self.ends.largest_number().is_some_and(|it| it < declared as u64);
        let ends =
            std::mem::replace(&mut self.ends, Ids::new(&self.options.control)?).into_labels();
        let matched = ends.iter().filter(|end| self.nodes.contains(&end.to_string())).count();
        let by_position = fit_positions && (matched < ends.len() || !self.has_ids);
        if let Some(repeated) = self.renamed.note(
            NoteKind::SuspectIds,
            "node",
            "with the id of an earlier one kept apart",
        ) {
            self.edges.notes.push(match by_position {
                true => repeated,
                false => repeated.doubting(
                    DoubtKind::SimilarIds,
                    "edges go to the first; give each node its own id",
                ),
            });
        }
        if by_position && self.has_ids && matched > 0 {
            let text =
                "the ends of edges are read as positions among the nodes, but some are ids too";
            let note = Note::new(NoteKind::SuspectIds, text);
            self.edges
                .notes
                .push(note.doubting(DoubtKind::SimilarIds, "if they are ids, declare every node"));
        }
        let mut places = Booked::new(&self.options.control)?;
        for end in ends.iter() {
            places.push(match end.number().filter(|_| by_position) {
                Some(position) => position as Vertex,
                None => self.nodes.vertex(&end.to_string())?,
            })?;
        }
        self.edges.renumber(&places);
        let labels = self.doubt_ids(declared, by_position)?;
        if self.has_neighbours && self.default_direction != Direction::Forward {
            self.edges.fold_mirrored(0);
        } else {
            self.edges.settle_directions(&self.directions, self.default_direction)?;
        }
        self.edges.notes.extend(super::further_graphs(self.graphs));
        self.edges.finish(self.format, labels)
    }

    /// The labels, once the doubts about them are noted.
    fn doubt_ids(&mut self, declared: usize, by_position: bool) -> Result<Labels> {
        let control = &self.options.control;
        let nodes = std::mem::replace(&mut self.nodes, Ids::new(control)?);
        if declared == 0 {
            self.edges.notes.extend(evidence::ids::doubts(&nodes, false, control)?);
        } else if nodes.len() > declared {
            let text = format!(
                "edges end at nodes that are not declared, such as {}, which are added",
                quote(&nodes.spell(declared as Vertex))
            );
            let note = Note::new(NoteKind::SuspectIds, text);
            self.edges.notes.push(
                note.doubting(DoubtKind::SimilarIds, "give each node the `id` that the edges use"),
            );
        } else if !by_position {
            self.edges.notes.extend(evidence::ids::twins(&nodes, control)?);
        }
        Ok(nodes.into_labels())
    }
}
