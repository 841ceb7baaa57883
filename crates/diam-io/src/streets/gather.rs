//! Keeps what a network needs of each feature.

use diam_graph::{MAX_EDGES, Vertex};

use super::drawing::{Drawing, Owner};
use super::one_way::{Marking, Markings};
use crate::booked::Booked;
use crate::crs::Surface;
use crate::edges::{DirectionWords, Edges};
use crate::error::{Result, quote};
use crate::features::{Feature, Field, Handler, Position, Sought};
use crate::ids::Ids;
use crate::labels::span;
use crate::note::Tally;
use crate::table::{Row, names};
use crate::text::is_any;
use crate::{Crs, Error, ErrorKind, Format, Note, ReadOptions, limits, number};

/// The most names of the first feature's properties that are searched for those of ends.
const MAX_KEYS: usize = 256;

/// The attributes by which OpenStreetMap and its exports put a line above or below others.
const LEVELS: [&str; 3] = ["layer", "bridge", "tunnel"];

/// A feature with lines, or with named ends.
#[derive(Clone, Copy)]
pub(super) struct Street {
    pub line: u64,
    pub marking: Marking,
    /// The ids that its attributes give its ends.
    pub named: Option<[Vertex; 2]>,
}

pub(super) struct Gathered<'o> {
    pub options: &'o ReadOptions,
    pub format: Format,
    pub edges: Edges<'o>,
    pub crs: Option<Crs>,
    pub drawing: Drawing,
    /// Those of each line's ends, if any line has them.
    pub heights: Booked<[f64; 2]>,
    pub streets: Booked<Street>,
    /// The streets' lengths as written, one after another, and where each ends.
    lengths: Booked<u8>,
    length_ends: Booked<usize>,
    pub markings: Markings,
    /// The names of the attributes, as far as the first street has them.
    pub keys: Vec<String>,
    /// The attributes that hold the ends, as the user names them or as their names suggest.
    pub end_names: Option<[String; 2]>,
    pub ids: Ids,
    pub points: Tally,
    pub unplaced: Tally,
}

impl<'o> Gathered<'o> {
    pub fn new(format: Format, options: &'o ReadOptions) -> Result<Self> {
        let refuse = |cause, mend| Err(Error::new(ErrorKind::Option, cause).with_mend(mend));
        let end_names = match (&options.source_column, &options.target_column) {
            (None, None) => None,
            _ if options.join.is_some() => {
                let cause = "lines are joined either by their geometry or by their named ends";
                return refuse(cause, "leave out --join, or --source and --target");
            }
            (Some(source), Some(target)) => Some([source.clone(), target.clone()]),
            _ => {
                return refuse(
                    "only one end of the lines is named",
                    "pass both --source and --target",
                );
            }
        };
        let control = &options.control;
        Ok(Self {
            options,
            format,
            edges: Edges::new(options)?,
            crs: None,
            drawing: Drawing::new(Surface::Unknown, control)?,
            heights: Booked::new(control)?,
            streets: Booked::new(control)?,
            lengths: Booked::new(control)?,
            length_ends: Booked::new(control)?,
            markings: Markings::default(),
            keys: Vec::new(),
            end_names,
            ids: Ids::new(control)?,
            points: Tally::default(),
            unplaced: Tally::default(),
        })
    }

    /// Whether the user names the attributes that hold the ends.
    pub fn ends_are_asked(&self) -> bool {
        self.options.source_column.is_some()
    }

    /// Whether the user asks for lengths from the geometry.
    pub fn geometry_is_asked(&self) -> bool {
        self.options.weight.as_ref().is_some_and(|name| is_any(name, &["geometry"]))
    }

    pub fn has_written_lengths(&self) -> bool {
        !self.lengths.is_empty()
    }

    pub fn written_length(&self, street: usize) -> Option<&str> {
        let text = str::from_utf8(&self.lengths[span(&self.length_ends, street)]).ok();
        text.filter(|text| !text.is_empty())
    }

    fn is_length(&mut self, name: &str) -> Result<bool> {
        Ok(self.options.weighted && !self.geometry_is_asked() && self.edges.is_length(name)?)
    }

    fn is_used(&mut self, name: &str) -> Result<bool> {
        Ok(self.is_length(name)?
            || self.end_names.iter().flatten().any(|it| is_any(name, &[it]))
            || DirectionWords::named(name).is_some()
            || is_any(name, &LEVELS))
    }

    fn find_ends(&mut self) -> Result<()> {
        self.keys.iter().for_each(|name| self.markings.see(name));
        if self.end_names.is_none() && self.options.join.is_none() {
            let keys = Row::of_values(self.keys.iter().map(String::as_str))?;
            let find = |name| keys.cells().position(|key| key == name);
            let columns = names::find(&keys).map(|ends| ends.columns);
            let columns = columns.or_else(|| Some([find("u")?, find("v")?]));
            let columns = columns.or_else(|| names::opposite_nodes(&keys));
            self.end_names = columns.map(|columns| columns.map(|at| self.keys[at].clone()));
        }
        Ok(())
    }

    fn named_ends(&mut self, feature: &Feature) -> Result<Option<[Vertex; 2]>> {
        let Some(names) = &self.end_names else { return Ok(None) };
        let ids = names.each_ref().map(|name| feature.property(name).filter(|id| !id.is_empty()));
        let [Some(source), Some(target)] = ids else {
            let name = &names[usize::from(ids[0].is_some())];
            let error = Error::malformed(format!("this line has no property {}", quote(name)));
            return if self.ends_are_asked() { Err(error) } else { Ok(None) };
        };
        // Tables with gaps turn whole numbers into floats.
        let mut vertex = |id: &str| {
            let whole = id.strip_suffix(".0").filter(|it| number::plain(it).is_some());
            self.ids.vertex(whole.unwrap_or(id))
        };
        Ok(Some([vertex(source)?, vertex(target)?]))
    }

    fn draw(&mut self, feature: &Feature, part: &[Position], owner: Owner) -> Result<()> {
        let [first, .., last] = part else {
            return Err(Error::malformed("a line needs two positions"));
        };
        part.iter().try_for_each(|it| self.drawing.push(feature.values(it)?.0))?;
        let heights = [feature.values(first)?.1, feature.values(last)?.1];
        if heights.iter().any(|it| !it.is_nan()) {
            self.heights.resize(self.drawing.len(), [f64::NAN; 2])?;
            self.heights.push(heights)?;
        }
        self.drawing.end_line(owner)
    }
}

/// A stated layer decides. Otherwise a bridge lies above the ground, and a tunnel below it.
fn level(feature: &Feature) -> i8 {
    let [layer, bridge, tunnel] = LEVELS.map(|name| feature.property(name));
    let is = |value: Option<&str>| {
        i8::from(value.is_some_and(|it| !is_any(it, &["", "no", "n", "false", "f", "0", "0.0"])))
    };
    let layer = layer.and_then(number::value).map(|it| it as i8).filter(|&it| it != 0);
    layer.unwrap_or(is(bridge) - is(tunnel))
}

impl Handler for Gathered<'_> {
    fn seeks(&self) -> Sought {
        Sought::Lines
    }

    fn wants(&mut self, property: &str) -> Result<bool> {
        let is_first = self.streets.is_empty() && self.keys.len() < MAX_KEYS;
        self.keys.extend(is_first.then(|| property.to_owned()));
        Ok(self.is_used(property)? || is_first)
    }

    fn choose(&mut self, fields: &[Field]) -> Result<Vec<bool>> {
        self.keys = fields.iter().map(|it| it.name.clone()).collect();
        self.find_ends()?;
        // The likeliest name of a length is known only after all the names.
        fields.iter().try_for_each(|it| self.is_length(&it.name).map(drop))?;
        fields.iter().map(|it| self.is_used(&it.name)).collect()
    }

    fn crs(&mut self, crs: Crs) -> Result<()> {
        self.crs = Some(crs);
        Ok(())
    }

    fn note(&mut self, note: Note) {
        self.edges.notes.push(note);
    }

    fn feature(&mut self, feature: &Feature) -> Result<()> {
        if let Some(area) = feature.geometries.iter().find(|it| Sought::of_kind(it.kind).is_none())
        {
            let cause = format!("a `{}` is neither a line nor a point", area.kind);
            return Err(Error::unsupported(cause)
                .at(area.line)
                .with_mend("keep only the lines, for a network, or only the points"));
        }
        let lines = feature.geometries.iter().filter(|it| it.kind.ends_with("LineString"));
        let mut parts = lines.flat_map(|it| {
            feature.positions[it.positions.clone()].chunk_by(|_, next| !next.starts_part)
        });
        let learns_keys = self.streets.is_empty() && self.format == Format::GeoJson;
        let may_be_named = self.end_names.is_some() && feature.positions.is_empty();
        if parts.clone().next().is_none() && !may_be_named {
            if feature.positions.is_empty() { &mut self.unplaced } else { &mut self.points }
                .add(feature.line);
            self.keys.retain(|_| !learns_keys);
            return Ok(());
        } else if self.streets.len().max(self.drawing.len()) >= MAX_EDGES {
            return Err(limits::exceeded("edges", MAX_EDGES));
        } else if learns_keys {
            self.find_ends()?;
        }
        let (mut length, mut marking) = ("", Marking::NONE);
        for (name, value) in &feature.properties {
            if self.is_length(name)? {
                length = value;
                self.edges.saw_lengths();
            } else {
                marking = self.markings.read(name, value, feature.line).unwrap_or(marking);
            }
        }
        self.lengths.extend(length.as_bytes())?;
        self.length_ends.push(self.lengths.len())?;
        let owner = Owner { feature: self.streets.len(), level: level(feature) };
        let named = self.named_ends(feature)?;
        self.streets.push(Street { line: feature.line, marking, named })?;
        parts.try_for_each(|part| self.draw(feature, part, owner))
    }
}
