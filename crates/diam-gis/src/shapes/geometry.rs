//! The records of a `.shp` file. The `shapefile` crate decodes them, but would take memory on the
//! word of a damaged count, so each is first measured against the file.

use std::io::Cursor;

use diam_graph::Control;
use diam_io::Error;
use diam_io::gis::{Booked, Feature, Sought};
use shapefile::header::Header;
use shapefile::{Point, PointM, PointZ, ReadableShape, Shape, ShapeType};

use crate::Result;

pub(super) const HEADER_BYTES: usize = 100;

/// A record's number and its length come before it, and the index has as much for each.
const RECORD_HEADER_BYTES: usize = 8;

/// Where a record of several points has its counts, after its type and its box.
const COUNTS: usize = 36;

fn damaged(cause: impl std::fmt::Display) -> Error {
    crate::damaged("shapefile", cause)
}

fn sought(kind: ShapeType) -> Option<Sought> {
    use ShapeType::*;
    match kind {
        Polyline | PolylineM | PolylineZ => Some(Sought::Lines),
        Point | PointM | PointZ | Multipoint | MultipointM | MultipointZ => Some(Sought::Points),
        _ => None,
    }
}

/// What a file that starts with these bytes holds.
pub(super) fn holds(mut header: &[u8]) -> Option<Sought> {
    sought(Header::read_from(&mut header).ok()?.shape_type)
}

/// An offset or a length in bytes, which the format gives in words of two.
fn size_at(bytes: &[u8], at: usize) -> Option<usize> {
    Some(2 * u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
}

/// As much of a `.shp` or `.shx` file as its header declares.
fn declared<'b>(bytes: &'b [u8], extension: &str) -> Result<&'b [u8]> {
    const LENGTH: usize = 24;
    let whole = size_at(bytes, LENGTH).and_then(|length| bytes.get(..length.max(HEADER_BYTES)));
    let whole = whole
        .ok_or_else(|| Error::truncated(format_args!("its .{extension} file ends too early")))?;
    Header::read_from(&mut &whole[..]).map_err(damaged)?;
    Ok(whole)
}

pub(super) struct Geometries<'b>(Booked<&'b [u8]>);

impl<'b> Geometries<'b> {
    /// Without an index, the records are taken to follow each other, as they do unless edited.
    pub fn new(bytes: &'b [u8], index: Option<&[u8]>, control: &Control) -> Result<Self> {
        let (bytes, mut records) = (declared(bytes, "shp")?, Booked::new(control)?);
        let mut add = |offset: usize| {
            let start = offset + RECORD_HEADER_BYTES;
            let record = size_at(bytes, offset + 4).and_then(|size| bytes.get(start..start + size));
            let record = record.ok_or_else(|| damaged("a shape lies outside the file"))?;
            records.push(record)?;
            Ok::<_, Error>(start + record.len())
        };
        if let Some(index) = index {
            for entry in declared(index, "shx")?[HEADER_BYTES..].chunks(RECORD_HEADER_BYTES) {
                add(size_at(entry, 0).ok_or_else(|| damaged("its index breaks off"))?)?;
            }
        } else {
            let mut offset = HEADER_BYTES;
            while offset < bytes.len() {
                offset = add(offset)?;
            }
        }
        Ok(Self(records))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn fill(&self, at: usize, feature: &mut Feature) -> Result<()> {
        let record = self.0[at];
        let kind = record.first_chunk().and_then(|&code| ShapeType::from(i32::from_le_bytes(code)));
        let kind = kind.ok_or_else(|| damaged("a shape has no known type"))?;
        if kind != ShapeType::NullShape && sought(kind).is_none() {
            return feature.add_part("Polygon", []);
        } else if !counts_fit(record, kind) {
            return Err(damaged("a shape has more points than bytes for them"));
        }
        let flat = |it: &Point| [it.x, it.y, f64::NAN];
        let measured = |it: &PointM| [it.x, it.y, f64::NAN];
        let raised = |it: &PointZ| [it.x, it.y, it.z];
        match Shape::read_from(&mut Cursor::new(record), record.len() as i32).map_err(damaged)? {
            Shape::Point(it) => feature.add_part("Point", [flat(&it)]),
            Shape::PointM(it) => feature.add_part("Point", [measured(&it)]),
            Shape::PointZ(it) => feature.add_part("Point", [raised(&it)]),
            Shape::Multipoint(it) => feature.add_part("MultiPoint", it.points().iter().map(flat)),
            Shape::MultipointM(it) => {
                feature.add_part("MultiPoint", it.points().iter().map(measured))
            }
            Shape::MultipointZ(it) => {
                feature.add_part("MultiPoint", it.points().iter().map(raised))
            }
            Shape::Polyline(it) => add_lines(feature, it.parts(), flat),
            Shape::PolylineM(it) => add_lines(feature, it.parts(), measured),
            Shape::PolylineZ(it) => add_lines(feature, it.parts(), raised),
            _ => Ok(()),
        }
    }
}

fn add_lines<P>(
    feature: &mut Feature,
    parts: &[Vec<P>],
    values: impl Fn(&P) -> [f64; 3],
) -> Result<()> {
    parts.iter().try_for_each(|part| feature.add_part("LineString", part.iter().map(&values)))
}

/// Whether the record is long enough for its counts, and its parts start among its points.
fn counts_fit(record: &[u8], kind: ShapeType) -> bool {
    let words = record.get(COUNTS..).unwrap_or_default().as_chunks().0;
    let mut words = words.iter().map(|&word| u32::from_le_bytes(word) as usize);
    let most_points = record.len() / size_of::<[f64; 2]>();
    match (sought(kind), words.next(), words.next()) {
        (Some(Sought::Lines), Some(parts), Some(points)) => {
            parts.max(points) <= most_points
                && words.clone().next().is_none_or(|first| first == 0)
                && words.take(parts).all(|start| start <= points)
        }
        (Some(Sought::Points), Some(points), _) => {
            points <= most_points
                || matches!(kind, ShapeType::Point | ShapeType::PointM | ShapeType::PointZ)
        }
        _ => true,
    }
}
