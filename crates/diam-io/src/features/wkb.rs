//! Geometries in well-known binary, with ISO's codes or with the flags of PostGIS's EWKB.

use geo_traits::{
    CoordTrait, Dimensions, GeometryTrait, GeometryType, LineStringTrait, MultiLineStringTrait,
    MultiPointTrait, PointTrait,
};

use super::Feature;
use crate::Error;
use crate::error::Result;

/// The types, from the code 1 on.
const KINDS: [&str; 12] = [
    "Point",
    "LineString",
    "Polygon",
    "MultiPoint",
    "MultiLineString",
    "MultiPolygon",
    "GeometryCollection",
    "CircularString",
    "CompoundCurve",
    "CurvePolygon",
    "MultiCurve",
    "MultiSurface",
];

/// EWKB's flags for a height, a measure and a coordinate system, and the last one alone.
const FLAGS: u32 = 0xe000_0000;
const HAS_SRID: u32 = 0x2000_0000;

/// ISO adds up to three times this to a code, for a height and a measure.
const ISO_STEP: u32 = 1000;

/// The type of a geometry, and the EPSG code that it states. The `wkb` crate gives no such code,
/// and takes curves for the types that share their last bits.
pub(crate) fn header(bytes: &[u8]) -> Option<(&'static str, Option<u32>)> {
    let word = |at: usize| {
        let word = *bytes.get(at..)?.first_chunk()?;
        [u32::from_be_bytes, u32::from_le_bytes].get(usize::from(bytes[0])).map(|read| read(word))
    };
    let flagged = word(1)?;
    let code = Some(flagged & !FLAGS).filter(|&code| code < 4 * ISO_STEP)? % ISO_STEP;
    let srid = word(5).filter(|&srid| flagged & HAS_SRID != 0 && srid != 0);
    Some((KINDS.get(code.checked_sub(1)? as usize)?, srid))
}

/// Whether these bytes are one whole geometry, as an id is only by a rare chance.
#[cfg(feature = "parquet")]
pub(crate) fn is_geometry(bytes: &[u8]) -> bool {
    header(bytes).is_some_and(|(kind, _)| KINDS[..6].contains(&kind))
        && wkb::reader::read_wkb(bytes).is_ok_and(|it| it.buf().len() == bytes.len())
}

/// The well-known text of a point.
#[cfg(feature = "parquet")]
pub(crate) fn spell_point(bytes: &[u8]) -> Option<String> {
    let (_, srid) = header(bytes).filter(|&(kind, _)| kind == "Point" && is_geometry(bytes))?;
    let geometry = wkb::reader::read_wkb(bytes).ok()?;
    let GeometryType::Point(point) = geometry.as_type() else { return None };
    let [x, y, z] = values(point.coord()?);
    let srid = srid.map(|code| format!("SRID={code};")).unwrap_or_default();
    Some(match z.is_nan() {
        true => format!("{srid}POINT ({x:?} {y:?})"),
        false => format!("{srid}POINT Z ({x:?} {y:?} {z:?})"),
    })
}

fn values(coord: impl CoordTrait<T = f64>) -> [f64; 3] {
    let has_height = matches!(coord.dim(), Dimensions::Xyz | Dimensions::Xyzm);
    [coord.x(), coord.y(), coord.nth(2).filter(|_| has_height).unwrap_or(f64::NAN)]
}

impl Feature {
    /// Adds a geometry, and returns the EPSG code that it states. No bytes are no geometry.
    pub fn add_wkb(&mut self, bytes: &[u8]) -> Result<Option<u32>> {
        let damaged = || {
            Error::malformed("this geometry is damaged, or is not well-known binary")
                .with_mend("fetch or export the file again")
        };
        if bytes.is_empty() {
            return Ok(None);
        }
        let (kind, srid) = header(bytes).ok_or_else(damaged)?;
        if kind.ends_with("Polygon") {
            return self.add_part(kind, []).map(|()| srid);
        } else if super::Sought::of_kind(kind).is_none() {
            return Err(Error::unsupported(format!("a `{kind}` is not read"))
                .with_mend("export the layer with plain lines or points"));
        }
        let geometry = wkb::reader::read_wkb(bytes).map_err(|_| damaged())?;
        match geometry.as_type() {
            GeometryType::Point(point) => self.add_part(kind, point.coord().map(values))?,
            GeometryType::MultiPoint(all) => {
                self.add_part(kind, all.points().filter_map(|it| it.coord().map(values)))?;
            }
            GeometryType::LineString(line) => self.add_part(kind, line.coords().map(values))?,
            GeometryType::MultiLineString(all) => {
                all.line_strings()
                    .try_for_each(|it| self.add_part(kind, it.coords().map(values)))?;
            }
            _ => return Err(damaged()),
        }
        Ok(srid)
    }
}
