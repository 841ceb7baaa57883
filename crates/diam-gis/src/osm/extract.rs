//! What is kept of a file's elements.

use std::ops::Range;

use diam_graph::{Control, Reservation};
use diam_io::gis::Booked;
use diam_io::{Condition, Error, ErrorKind};
use rayon::prelude::*;

use super::mode::Flow;
use super::speed::Speed;
use super::{Mode, Tags, tag};
use crate::Result;

/// OpenStreetMap counts in this many steps to a degree.
pub(super) const STEPS_A_DEGREE: f64 = 1e7;

/// Stands for the index of a node that the file lacks.
pub(super) const ABSENT: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) enum Selection<'c> {
    Streets(Mode),
    Places(&'c [Condition]),
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub id: i64,
    /// Its longitude and latitude, in steps.
    at: [i32; 2],
}

impl Node {
    pub fn degrees(&self) -> [f64; 2] {
        self.at.map(|steps| f64::from(steps) / STEPS_A_DEGREE)
    }
}

/// Its nodes are in the order of its traffic.
#[derive(Clone, Copy)]
pub(super) struct Way {
    pub id: i64,
    /// Where its nodes end among those of all ways.
    end: usize,
    pub one_way: bool,
    pub speed: Speed,
}

/// An element that meets the conditions.
pub(super) struct Place {
    pub id: i64,
    pub extent: Extent,
    pub tags: Vec<(String, String)>,
}

pub(super) enum Extent {
    Node,
    Way,
    /// A relation, with the ids of the ways of its outline.
    Area(Vec<i64>),
}

/// What one thread keeps of a run of elements.
pub(super) struct Batch<'c> {
    selection: Selection<'c>,
    nodes: Vec<Node>,
    ways: Vec<Way>,
    way_nodes: Vec<i64>,
    places: Vec<Place>,
}

impl<'c> Batch<'c> {
    pub fn new(selection: Selection<'c>) -> Self {
        Self {
            selection,
            nodes: Vec::new(),
            ways: Vec::new(),
            way_nodes: Vec::new(),
            places: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.nodes.len() + self.way_nodes.len() + self.places.len()
    }

    /// Whether the tags of nodes, and the relations, are of any use.
    pub fn seeks_places(&self) -> bool {
        matches!(self.selection, Selection::Places(_))
    }

    /// `at` is the longitude and the latitude, in steps.
    #[inline]
    pub fn add_node(&mut self, id: i64, at: [i64; 2], tags: &Tags) -> Result<()> {
        let [x, y] = at.map(|steps| steps.unsigned_abs() as f64 / STEPS_A_DEGREE);
        if x > 180.0 || y > 90.0 {
            return Err(Error::malformed(format!("the node {id} lies off the globe"))
                .with_mend("give it a longitude and a latitude in degrees"));
        }
        self.nodes.push(Node { id, at: at.map(|steps| steps as i32) });
        if !tags.is_empty() {
            self.offer(id, tags, || Extent::Node);
        }
        Ok(())
    }

    pub fn add_way(&mut self, id: i64, nodes: impl Iterator<Item = i64>, tags: &Tags) {
        let (flow, speed) = match self.selection {
            Selection::Streets(mode) if mode.takes(tags) => {
                (mode.flow(tags), Speed::of(tags, mode))
            }
            Selection::Streets(_) => return,
            // Any way may be the outline of a relation, which comes later.
            Selection::Places(_) => (Flow::Both, Speed::default()),
        };
        let start = self.way_nodes.len();
        for node in nodes {
            if self.way_nodes[start..].last() != Some(&node) {
                self.way_nodes.push(node);
            }
        }
        if flow == Flow::Against {
            self.way_nodes[start..].reverse();
        }
        self.ways.push(Way { id, end: self.way_nodes.len(), one_way: flow != Flow::Both, speed });
        self.offer(id, tags, || Extent::Way);
    }

    /// `ways` has the id and the role of each member that is a way.
    pub fn add_relation<'r>(
        &mut self,
        id: i64,
        ways: impl Iterator<Item = (i64, &'r str)>,
        tags: &Tags,
    ) {
        if tag(tags, "type") == Some("multipolygon") {
            let outline = ways.filter(|&(_, role)| role != "inner").map(|(way, _)| way);
            self.offer(id, tags, || Extent::Area(outline.collect()));
        }
    }

    fn offer(&mut self, id: i64, tags: &Tags, extent: impl FnOnce() -> Extent) {
        if let Selection::Places(conditions) = self.selection
            && Condition::all_hold(conditions, |key| tag(tags, key))
        {
            let tags =
                tags.iter().map(|&(key, value)| (key.to_owned(), value.to_owned())).collect();
            self.places.push(Place { id, extent: extent(), tags });
        }
    }
}

pub(super) struct Extract {
    /// In the order of their ids, once the file is read.
    pub nodes: Booked<Node>,
    pub ways: Booked<Way>,
    /// The ids of the nodes of each way, one way after another.
    way_nodes: Booked<i64>,
    pub places: Vec<Place>,
    places_booked: (usize, Reservation),
    pub control: Control,
}

impl Extract {
    pub fn new(control: &Control) -> Result<Self> {
        Ok(Self {
            nodes: Booked::new(control)?,
            ways: Booked::new(control)?,
            way_nodes: Booked::new(control)?,
            places: Vec::new(),
            places_booked: (0, control.reserve(0)?),
            control: control.clone(),
        })
    }

    /// Moves the content of a batch here.
    pub fn append(&mut self, batch: &mut Batch) -> Result<()> {
        batch.ways.iter_mut().for_each(|way| way.end += self.way_nodes.len());
        self.nodes.append(&mut batch.nodes)?;
        self.ways.append(&mut batch.ways)?;
        self.way_nodes.append(&mut batch.way_nodes)?;
        let tags = batch.places.iter().flat_map(|place| &place.tags);
        let text: usize = tags.map(|tag| size_of_val(tag) + tag.0.len() + tag.1.len()).sum();
        self.places_booked.0 += text + size_of_val(&batch.places[..]);
        self.places_booked.1.resize(self.places_booked.0)?;
        self.places.append(&mut batch.places);
        Ok(())
    }

    /// Extracts come sorted, but the answers of Overpass and the files of editors need not.
    pub fn sort_nodes(&mut self) -> Result<()> {
        if self.nodes.len() >= ABSENT as usize {
            return Err(Error::new(
                ErrorKind::TooLarge,
                format!("there are more nodes than the limit of {ABSENT}"),
            ));
        } else if self.nodes.is_sorted_by(|a, b| a.id < b.id) {
            return Ok(());
        }
        self.nodes.par_sort_unstable_by_key(|node| node.id);
        let mut kept = 1;
        for at in 1..self.nodes.len() {
            let (last, node) = (self.nodes[kept - 1], self.nodes[at]);
            if last.id != node.id {
                self.nodes[kept] = node;
                kept += 1;
            } else if last.at != node.at {
                return Err(several_versions(&format!("the node {} lies in two places", node.id)));
            }
        }
        self.nodes.truncate(kept);
        Ok(())
    }

    /// Where the nodes of a way lie among those of all ways.
    pub fn span(&self, way: usize) -> Range<usize> {
        way.checked_sub(1).map_or(0, |before| self.ways[before].end)..self.ways[way].end
    }

    pub fn find_node(&self, id: i64) -> Option<usize> {
        self.nodes.binary_search_by_key(&id, |node| node.id).ok()
    }

    /// For the nodes of all ways, their indices or [`ABSENT`]. It frees their ids.
    pub fn take_way_nodes(&mut self) -> Result<Booked<u32>> {
        const SHARE: usize = 1 << 16;
        let ids = std::mem::replace(&mut self.way_nodes, Booked::new(&self.control)?);
        let mut indices = Booked::new(&self.control)?;
        indices.resize(ids.len(), ABSENT)?;
        indices.par_chunks_mut(SHARE).zip(ids.par_chunks(SHARE)).try_for_each(
            |(indices, ids)| {
                let mut last = (0usize, 0i64);
                for (index, &id) in indices.iter_mut().zip(ids) {
                    // The nodes of a way were often made in a row.
                    let guess = last.0.wrapping_add(id.wrapping_sub(last.1) as usize);
                    let is_right = self.nodes.get(guess).is_some_and(|node| node.id == id);
                    if let Some(found) = is_right.then_some(guess).or_else(|| self.find_node(id)) {
                        (*index, last) = (found as u32, (found, id));
                    }
                }
                self.control.check()
            },
        )?;
        Ok(indices)
    }
}

pub(super) fn several_versions(evidence: &str) -> Error {
    Error::unsupported(format!("the file holds several versions of the map: {evidence}"))
        .with_mend("keep one, as with `osmium time-filter`")
}
