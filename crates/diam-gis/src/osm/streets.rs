//! The network of the ways. Its vertices are the junctions, the dead ends, and the nodes at which a
//! street turns one-way.
//!
//! Ways are cut into pieces at those nodes. Pieces that only continue each other make one street.

use diam_graph::{MAX_VERTICES, Vertex};
use diam_io::gis::{Booked, Container, Settings, Streets, Surface, counted, quote};
use diam_io::{
    Crs, Error, ErrorKind, Format, GraphFile, Labels, Note, NoteKind, ReadOptions, Unit,
};
use rayon::prelude::*;

use super::extract::{ABSENT, Extract, Selection};
use super::{Mode, speed};
use crate::Result;

/// The control is checked after this many ways or pieces.
const CHECK_EVERY: usize = 1 << 14;

/// So many segments meet at a node that a street only passes.
const PASSING: u8 = 2;

/// A run of a way's nodes, of which only the first and the last may be vertices.
#[derive(Clone, Copy)]
struct Piece {
    /// Where those two lie among the nodes of all ways.
    ends: [usize; 2],
    way: u32,
}

/// One end of a piece: twice its number, plus one for its last node.
type Tip = u32;

struct Map {
    extract: Extract,
    way_nodes: Booked<u32>,
    pieces: Booked<Piece>,
    /// For each tip, the tip that continues it, or [`ABSENT`] at a vertex.
    links: Booked<Tip>,
}

pub(crate) fn streets(file: Container, mode: Mode, options: &ReadOptions) -> Result<GraphFile> {
    let settings = Settings::of(options);
    let unit = unit(&settings)?;
    let mut extract = super::read(file, Selection::Streets(mode), settings.control)?;
    let way_nodes = extract.take_way_nodes()?;
    let (pieces, links) = (Booked::new(settings.control)?, Booked::new(settings.control)?);
    let mut map = Map { extract, way_nodes, pieces, links };
    let degrees = map.degrees()?;
    map.cut(&degrees)?;
    map.link(&degrees)?;
    drop(degrees);
    let (vertex_of, labels) = map.number_vertices()?;
    if labels.is_empty() {
        return Err(match map.extract.ways.len() {
            0 => Error::malformed(format!("the file has no ways for the mode `{mode}`"))
                .with_mend("pass another --mode, or fetch an extract that has streets"),
            _ => Error::malformed("the file lacks the nodes of its ways, or they only form rings")
                .with_mend("fetch an extract that has the nodes too"),
        });
    }
    let mut streets = Streets::new(options)?;
    map.add_streets(&mut streets, &vertex_of, unit)?;
    map.notes(mode, unit, settings.directed).for_each(|note| streets.note(note));
    drop((map, vertex_of));
    streets.finish(Format::Osm, labels, Some(Crs::from_epsg(Crs::WGS84)), unit)
}

/// That of the lengths, if they are wanted.
fn unit(settings: &Settings) -> Result<Option<Unit>> {
    let refuse = |cause: String, mend| Err(Error::new(ErrorKind::Option, cause).with_mend(mend));
    match settings.weight.map(str::to_ascii_lowercase).as_deref() {
        _ if settings.names_ends => {
            refuse("ways are joined at their nodes".to_owned(), "leave out --source and --target")
        }
        _ if settings.strengths => refuse("ways have no strengths".to_owned(), "pass --weighted"),
        _ if !settings.weighted => Ok(None),
        None | Some("length" | "geometry" | "distance") => Ok(Some(Unit::METRE)),
        Some("time" | "travel_time") => Ok(Some(Unit::SECOND)),
        Some(other) => refuse(
            format!("ways have no lengths named {}", quote(other)),
            "pass --weighted for metres, or --weight time for seconds",
        ),
    }
}

impl Map {
    /// For each node, how many segments meet there. A node where a way turns back is a dead end,
    /// and gets more than [`PASSING`].
    fn degrees(&self) -> Result<Booked<u8>> {
        let mut degrees = Booked::new(&self.extract.control)?;
        degrees.resize(self.extract.nodes.len(), 0u8)?;
        for way in 0..self.extract.ways.len() {
            self.check(way)?;
            let nodes = &self.way_nodes[self.extract.span(way)];
            let segments = nodes.windows(2).filter(|pair| !pair.contains(&ABSENT));
            let turns = nodes.windows(3).filter(|it| it[0] == it[2] && !it.contains(&ABSENT));
            for &node in segments.flatten().chain(turns.map(|it| &it[1])) {
                degrees[node as usize] = degrees[node as usize].saturating_add(1);
            }
        }
        Ok(degrees)
    }

    fn cut(&mut self, degrees: &[u8]) -> Result<()> {
        for way in 0..self.extract.ways.len() {
            self.check(way)?;
            let (span, mut start) = (self.extract.span(way), None);
            for at in span.clone() {
                let node = self.way_nodes[at];
                let goes_on =
                    node != ABSENT && at + 1 < span.end && self.way_nodes[at + 1] != ABSENT;
                if let Some(first) =
                    start.take_if(|_| !goes_on || degrees[node as usize] != PASSING)
                {
                    self.pieces.push(Piece { ends: [first, at], way: way as u32 })?;
                }
                start = start.or(goes_on.then_some(at));
            }
        }
        if self.pieces.len().max(self.extract.ways.len()) > MAX_VERTICES / 2 {
            return Err(Error::new(ErrorKind::TooLarge, "there are too many streets"));
        }
        Ok(())
    }

    /// Two pieces that meet alone continue each other, unless their directions differ.
    fn link(&mut self, degrees: &[u8]) -> Result<()> {
        let mut joints = Booked::new(&self.extract.control)?;
        for tip in self.tips().filter(|&tip| degrees[self.node(tip)] == PASSING) {
            joints.push((self.node(tip) as u32, tip))?;
        }
        joints.par_sort_unstable();
        self.links.resize(2 * self.pieces.len(), ABSENT)?;
        for &[(_, a), (_, b)] in joints.as_chunks().0 {
            let one_way = self.is_one_way(a);
            if one_way == self.is_one_way(b) && (!one_way || a % 2 != b % 2) {
                (self.links[a as usize], self.links[b as usize]) = (b, a);
            }
        }
        Ok(())
    }

    /// The vertex of each node that is one, and their labels, in the order of the ids.
    fn number_vertices(&self) -> Result<(Booked<Vertex>, Labels)> {
        let mut vertex_of = Booked::new(&self.extract.control)?;
        vertex_of.resize(self.extract.nodes.len(), ABSENT)?;
        self.loose_tips().for_each(|tip| vertex_of[self.node(tip)] = 0);
        let vertices = vertex_of.iter_mut().zip(self.extract.nodes.iter()).filter(|it| *it.0 == 0);
        let labels = Labels::from_numbers(vertices.zip(0..).map(|((vertex, node), number)| {
            *vertex = number;
            node.id
        }));
        Ok((vertex_of, labels))
    }

    fn add_streets(
        &self,
        streets: &mut Streets,
        vertex_of: &[Vertex],
        unit: Option<Unit>,
    ) -> Result<()> {
        let mut lengths = Booked::new(&self.extract.control)?;
        lengths.resize(self.pieces.len(), 0.0)?;
        if let Some(unit) = unit {
            lengths.par_iter_mut().enumerate().try_for_each(|(at, length)| {
                let metres = Surface::Degrees.length(self.points(2 * at as Tip));
                let speed = self.extract.ways[self.pieces[at].way as usize].speed;
                *length = if unit == Unit::SECOND { speed.seconds_for(metres) } else { metres };
                self.check(at)
            })?;
        }
        let mut course = Vec::new();
        for (step, start) in self.loose_tips().enumerate() {
            self.check(step)?;
            let next = |tip: &Tip| Some(self.links[(tip ^ 1) as usize]).filter(|&it| it != ABSENT);
            course.clear();
            course.extend(std::iter::successors(Some(start), next));
            let (end, one_way) = (course[course.len() - 1] ^ 1, self.is_one_way(start));
            // Each street is met from both of its ends.
            if if one_way { start.is_multiple_of(2) } else { start < end } {
                let length = course.iter().map(|&tip| lengths[tip as usize / 2]).sum();
                let points =
                    course.iter().flat_map(|&tip| self.points(tip).skip(usize::from(tip != start)));
                streets.add(
                    [start, end].map(|tip| vertex_of[self.node(tip)]),
                    one_way,
                    length,
                    points,
                )?;
            }
        }
        Ok(())
    }

    fn notes(&self, mode: Mode, unit: Option<Unit>, directed: bool) -> impl Iterator<Item = Note> {
        let ways = &self.extract.ways;
        let is_cut = |&way: &usize| self.way_nodes[self.extract.span(way)].contains(&ABSENT);
        let cut = (0..ways.len()).filter(is_cut).count() as u64;
        let cut =
            (cut > 0).then(|| format!("cut {} at the edge of the extract", counted(cut, "way")));
        let assumed = ways.iter().filter(|way| way.speed.is_assumed).count();
        let speeds = match mode {
            _ if unit != Some(Unit::SECOND) => None,
            Mode::Walk => Some(format!("times are in seconds, at {} km/h", speed::WALKING)),
            Mode::Bike => Some(format!("times are in seconds, at up to {} km/h", speed::CYCLING)),
            _ => Some(format!(
                "times are in seconds, at each way's `maxspeed`; {assumed} of the {} ways have none, and take the default of their class",
                ways.len()
            )),
        };
        let turns = (directed && mode != Mode::Walk)
            .then(|| "turn restrictions are not followed".to_owned());
        let notes = [
            (NoteKind::Irregular, cut),
            (NoteKind::WeightsChosen, speeds),
            (NoteKind::Skipped, turns),
        ];
        notes.into_iter().filter_map(|(kind, text)| Some(Note::new(kind, text?)))
    }

    fn tips(&self) -> impl Iterator<Item = Tip> + use<> {
        0..2 * self.pieces.len() as Tip
    }

    /// Those at vertices. A ring that no other street meets has none, and is left out.
    fn loose_tips(&self) -> impl Iterator<Item = Tip> {
        self.tips().filter(|&tip| self.links[tip as usize] == ABSENT)
    }

    fn node(&self, tip: Tip) -> usize {
        self.way_nodes[self.pieces[tip as usize / 2].ends[tip as usize % 2]] as usize
    }

    fn is_one_way(&self, tip: Tip) -> bool {
        self.extract.ways[self.pieces[tip as usize / 2].way as usize].one_way
    }

    /// The course of a piece, from this tip on.
    fn points(&self, tip: Tip) -> impl Iterator<Item = [f64; 2]> {
        let [first, last] = self.pieces[tip as usize / 2].ends;
        (first..last + 1).map(move |at| {
            let at = if tip.is_multiple_of(2) { at } else { first + last - at };
            self.extract.nodes[self.way_nodes[at] as usize].degrees()
        })
    }

    fn check(&self, step: usize) -> Result<()> {
        if step.is_multiple_of(CHECK_EVERY) { Ok(self.extract.control.check()?) } else { Ok(()) }
    }
}
