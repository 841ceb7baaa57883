//! Features: geometries with attributes, as every GIS format holds them. A format hands each one to
//! a [`Handler`], which makes a network of the lines or a set of the points.

pub(crate) mod geojson;
mod table;
pub(crate) mod wkb;

use std::borrow::Cow;
use std::ops::Range;

use diam_graph::Control;

use crate::booked::Booked;
use crate::error::Result;
use crate::text::is_any;
use crate::{Crs, Error, Note};
pub use table::GeoTable;
pub(crate) use table::another_srid;

/// Products of coordinates up to this size do not overflow.
const MAX_COORDINATE: f64 = 1e100;

/// A feature, or a geometry that stands alone.
#[doc(hidden)]
pub struct Feature {
    /// Its line in a text, or else its number from 1.
    pub line: u64,
    pub id: Option<String>,
    /// The wanted properties that have a plain value.
    pub properties: Vec<(String, String)>,
    /// None for a feature that has no place.
    pub(crate) geometries: Booked<Geometry>,
    pub(crate) positions: Booked<Position>,
    /// The coordinates as typed, one after another.
    digits: Booked<u8>,
}

#[derive(Clone)]
pub(crate) struct Geometry {
    /// As GeoJSON calls it.
    pub kind: &'static str,
    pub line: u64,
    pub positions: Range<usize>,
}

#[derive(Clone)]
pub(crate) struct Position {
    pub line: u64,
    /// Whether it is the first of its line or ring.
    pub starts_part: bool,
    coordinates: Coordinates,
}

#[derive(Clone)]
enum Coordinates {
    /// Where each starts among the digits, and where the last ends.
    Typed([usize; 4]),
    /// NaN stands for no height.
    Binary([f64; 3]),
}

/// Whether lines or points are being read.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sought {
    Lines,
    Points,
}

impl Sought {
    /// What a geometry of this type is, in any letter case.
    pub fn of_kind(kind: &str) -> Option<Self> {
        let lines = is_any(kind, &["LineString", "MultiLineString"]).then_some(Self::Lines);
        lines.or(is_any(kind, &["Point", "MultiPoint"]).then_some(Self::Points))
    }

    pub fn noun(self) -> &'static str {
        if self == Self::Lines { "lines" } else { "points" }
    }
}

/// A column of attributes.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    /// Whether it holds numbers, and does not merely count the rows.
    pub is_numeric: bool,
}

/// What takes the features.
#[doc(hidden)]
pub trait Handler {
    fn seeks(&self) -> Sought;
    /// Whether this property is used, in a format whose features each name their own.
    fn wants(&mut self, property: &str) -> Result<bool>;
    /// Which of the columns are used, in a format that lists them before the features.
    fn choose(&mut self, fields: &[Field]) -> Result<Vec<bool>>;
    /// Is told the coordinate system, if the file states one.
    fn crs(&mut self, crs: Crs) -> Result<()>;
    fn feature(&mut self, feature: &Feature) -> Result<()>;
    fn note(&mut self, note: Note);
}

/// Hands all the features of an input to a handler.
pub(crate) type Features<'f> = Box<dyn FnOnce(&mut dyn Handler) -> Result<()> + 'f>;

impl Feature {
    pub fn new(control: &Control) -> Result<Self> {
        Ok(Self {
            line: 0,
            id: None,
            properties: Vec::new(),
            geometries: Booked::new(control)?,
            positions: Booked::new(control)?,
            digits: Booked::new(control)?,
        })
    }

    /// Empties it, to become the feature of this number.
    pub fn start(&mut self, line: u64) {
        (self.line, self.id) = (line, None);
        self.properties.clear();
        self.geometries.truncate(0);
        self.positions.truncate(0);
        self.digits.truncate(0);
    }

    /// Adds a geometry of one part: a line, some points, or an area, which needs no positions.
    pub fn add_part(
        &mut self,
        kind: &'static str,
        points: impl IntoIterator<Item = [f64; 3]>,
    ) -> Result<()> {
        let (line, start) = (self.line, self.positions.len());
        for (at, point) in points.into_iter().enumerate() {
            let coordinates = Coordinates::Binary(point);
            self.positions.push(Position { line, starts_part: at == 0, coordinates })?;
        }
        let positions = start..self.positions.len();
        Ok(self.geometries.push(Geometry { kind, line, positions })?)
    }

    /// The coordinates as a text would spell them.
    pub(crate) fn coordinates(&self, position: &Position) -> [Option<Cow<'_, str>>; 3] {
        [0, 1, 2].map(|axis| match position.coordinates {
            Coordinates::Typed(bounds) => {
                let text = str::from_utf8(&self.digits[bounds[axis]..bounds[axis + 1]]).ok();
                text.filter(|text| !text.is_empty() && *text != "null").map(Cow::from)
            }
            Coordinates::Binary(values) => {
                (!values[axis].is_nan()).then(|| format!("{:?}", values[axis]).into())
            }
        })
    }

    /// The position, with no negative zero, and its height or NaN.
    pub(crate) fn values(&self, position: &Position) -> Result<([f64; 2], f64)> {
        let parse = |text: Option<Cow<str>>| text.and_then(|it| it.parse().ok());
        let values = match position.coordinates {
            Coordinates::Binary(values) => values,
            Coordinates::Typed(_) => {
                self.coordinates(position).map(|it| parse(it).unwrap_or(f64::NAN))
            }
        };
        match values[..2].iter().position(|it| it.is_nan() || it.abs() > MAX_COORDINATE) {
            None => Ok(([values[0] + 0.0, values[1] + 0.0], values[2])),
            Some(axis) => {
                let text = &self.coordinates(position)[axis];
                Err(Error::expected("a coordinate", text.as_deref()).at(position.line))
            }
        }
    }

    /// The property of this name, or else of this name in another letter case.
    pub(crate) fn property(&self, name: &str) -> Option<&str> {
        let find =
            |same: fn(&str, &str) -> bool| self.properties.iter().find(|(key, _)| same(key, name));
        find(|a, b| a == b).or_else(|| find(str::eq_ignore_ascii_case)).map(|(_, value)| &**value)
    }
}
