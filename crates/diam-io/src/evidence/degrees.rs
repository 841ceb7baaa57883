//! Whether coordinates that are to lie on the globe are degrees.

use diam_geo::{Decimal, EARTH_RADIUS_METRES};

use crate::crs::Surface;
use crate::error::{Result, quote};
use crate::{Crs, DoubtKind, Error, ErrorKind, Note, NoteKind, number};

const NO_UNIT: &str = "if they are lengths, give the range in their unit, with no m, km or mi";

/// Degrees with fewer decimals than this place nothing within a hundred metres.
const DEGREE_DECIMALS: i32 = 3;

/// Points that lie this many ranges apart, on average, would make a graph without edges.
const EMPTY_SPACING: f64 = 10.0;

/// What a file says of its coordinates.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Reference {
    /// Longitude and latitude.
    Degrees,
    /// Lengths on a map, as this name shows.
    Projected(String),
    /// A system of this name, which may be either.
    Unknown(String),
    #[default]
    Unstated,
}

impl Reference {
    pub fn of(crs: &Crs) -> Self {
        match crs.surface() {
            Surface::Degrees => Self::Degrees,
            Surface::WebMercator | Surface::Plane { .. } => Self::Projected(crs.name()),
            Surface::Unknown => Self::named(&crs.name()),
        }
    }

    /// The reference system of a name such as `EPSG:27700` or `urn:ogc:def:crs:OGC:1.3:CRS84`.
    pub fn named(name: &str) -> Self {
        let lower = name.to_ascii_lowercase();
        let code = lower.rsplit([':', '/', '=', '#']).next().and_then(number::digits);
        match code {
            _ if ["crs84", "crs83", "crs27", "crs:84", "longlat"]
                .iter()
                .any(|it| lower.contains(it)) =>
            {
                Self::Degrees
            }
            Some(0) => Self::Unstated,
            Some(4087 | 4088) => Self::Projected(name.to_owned()),
            Some(3819 | 3821 | 3824 | 3889 | 3906 | 4001..=4999 | 6318 | 6668 | 7844) => {
                Self::Degrees
            }
            Some(2000..=3999 | 20_004..=32_766 | 53_001..=54_099 | 102_001..=103_999 | 900_913) => {
                Self::Projected(name.to_owned())
            }
            _ if lower.contains("utm") || lower.contains("+units=") => {
                Self::Projected(name.to_owned())
            }
            _ => Self::Unknown(name.to_owned()),
        }
    }

    /// Refuses to put on the globe what the file says is projected.
    pub fn check(&self) -> Result<()> {
        let Self::Projected(name) = self else { return Ok(()) };
        let cause =
            format!("the coordinates are projected, as {} shows, and not degrees", quote(name));
        Err(Error::new(ErrorKind::Option, cause)
            .with_mend("give the range in the map's unit, with no m, km or mi, as in --within 50"))
    }

    /// A doubt if `points`, which are taken for degrees, may be lengths.
    pub fn doubt(&self, points: &[[Decimal; 2]], range: Option<f64>) -> Option<Note> {
        let text = match self {
            Self::Unknown(name) => format!(
                "the coordinates are taken for degrees, but {} may be projected",
                quote(name)
            ),
            Self::Unstated if !look_like_a_place(points, range) => {
                "the coordinates are taken for degrees, but nothing in the file says so".to_owned()
            }
            _ => return None,
        };
        Some(Note::new(NoteKind::FormatAssumed, text).doubting(DoubtKind::Degrees, NO_UNIT))
    }
}

/// Lengths small enough to pass for degrees are measured from an origin among or beside the points.
/// A place on the globe is given finely, and is small beside its distance from 0°, 0°. Its points
/// are not too far apart for the `range`, in metres.
fn look_like_a_place(points: &[[Decimal; 2]], range: Option<f64>) -> bool {
    const SAMPLE: usize = 1000;
    let sample = points.iter().step_by(points.len() / SAMPLE + 1);
    let sample: Vec<_> = sample.map(|point| point.each_ref().map(Decimal::to_f64)).collect();
    let is_fine = |value: &&f64| {
        let scaled = *value * 10f64.powi(DEGREE_DECIMALS - 1);
        (scaled - scaled.round()).abs() > 1e-6
    };
    let extents = [0, 1].map(|axis| {
        let values = sample.iter().map(|point| point[axis]);
        (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max))
    });
    let is_far = |&(low, high): &(f64, f64)| low.max(-high) > high - low;
    let is_thin = |&(low, high): &(f64, f64)| {
        let spacing =
            (high - low).to_radians() * EARTH_RADIUS_METRES / (points.len() as f64).sqrt();
        range.is_some_and(|range| spacing > EMPTY_SPACING * range)
    };
    sample.as_flattened().iter().filter(is_fine).count() > sample.len()
        && extents.iter().any(is_far)
        && !extents.iter().any(is_thin)
}
