//! What makes two points adjacent.

use std::fmt;

use crate::{Decimal, DecimalError, GeoError, Polygon};

/// The radius of the sphere on which great-circle distances are taken.
pub const EARTH_RADIUS_METRES: f64 = 6_371_008.8;

const UNITS: [(&str, f64); 3] = [("m", 1.0), ("km", 1000.0), ("mi", 1609.344)];

/// The rule for adjacency. Shapes are closed: touching counts.
///
/// ```
/// use diam_geo::{Shape, ShapeKind};
///
/// assert_eq!(Shape::within("0.07")?.kind(), ShapeKind::Disk);
/// assert_eq!(Shape::within("50km")?.kind(), ShapeKind::GreatCircle);
/// assert!(Shape::square("0".parse()?).is_err());
/// # Ok::<(), diam_geo::GeoError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Shape(pub(crate) Rule);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Rule {
    Square(Decimal),
    Polygon(Polygon),
    Disk(Decimal),
    GreatCircle { range: Decimal, unit: (&'static str, f64) },
}

/// The family that a [`Shape`] belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ShapeKind {
    /// See [`Shape::square`].
    Square,
    /// See [`Shape::polygon`].
    Polygon,
    /// See [`Shape::disk`].
    Disk,
    /// See [`Shape::great_circle`].
    GreatCircle,
}

impl Shape {
    /// Adjacent when axis-parallel squares of this side, centred on the points, meet:
    /// `max(|dx|, |dy|) ≤ side`.
    pub fn square(side: Decimal) -> Result<Self, GeoError> {
        Ok(Self(Rule::Square(positive(side)?)))
    }

    /// Adjacent when copies of `polygon`, translated to the points, meet.
    pub fn polygon(polygon: Polygon) -> Self {
        Self(Rule::Polygon(polygon))
    }

    /// Adjacent when the Euclidean distance is at most `range`.
    pub fn disk(range: Decimal) -> Result<Self, GeoError> {
        Ok(Self(Rule::Disk(positive(range)?)))
    }

    /// Adjacent when the great-circle distance is at most `metres`, on a sphere of
    /// [`EARTH_RADIUS_METRES`]. Points are `[longitude, latitude]` in degrees.
    ///
    /// A pair within the range is always adjacent. A pair beyond it is not, unless by less than two
    /// micrometres for ranges up to 19,000 km, or by less than 2 m for longer ones.
    pub fn great_circle(metres: Decimal) -> Result<Self, GeoError> {
        Ok(Self(Rule::GreatCircle { range: positive(metres)?, unit: UNITS[0] }))
    }

    /// Parses a range: a bare number is a [disk](Self::disk), and one that ends in `m`, `km` or
    /// `mi` is a [great-circle range](Self::great_circle).
    pub fn within(text: &str) -> Result<Self, GeoError> {
        let text = text.trim();
        let number = text.trim_end_matches(char::is_alphabetic);
        let suffix = &text[number.len()..];
        if let Some(&unit) = UNITS.iter().find(|(name, _)| suffix.eq_ignore_ascii_case(name)) {
            return Ok(Self(Rule::GreatCircle { range: positive(number.parse()?)?, unit }));
        }
        match text.parse() {
            Err(DecimalError::Malformed) if number.parse::<Decimal>().is_ok() => {
                Err(GeoError::UnknownUnit(suffix.to_owned()))
            }
            range => Self::disk(range?),
        }
    }

    /// All that adjacency depends on, as text. Stored hashes rest on it, so it never changes.
    #[doc(hidden)]
    pub fn definition(&self) -> String {
        match &self.0 {
            Rule::Square(side) => format!("square {side}"),
            Rule::Polygon(polygon) => polygon
                .corners()
                .iter()
                .fold("polygon".into(), |it, [x, y]| it + &format!(" {x},{y}")),
            Rule::Disk(range) => format!("disk {range}"),
            Rule::GreatCircle { range, unit: (unit, _) } => format!("great circle {range} {unit}"),
        }
    }

    /// The range, if it is one on the globe.
    pub fn metres(&self) -> Option<f64> {
        let Rule::GreatCircle { range, unit: (_, metres) } = &self.0 else { return None };
        Some(range.to_f64() * metres)
    }

    /// Whether it can join points [in space](crate::PointGraph::in_space).
    pub fn suits_space(&self) -> bool {
        matches!(self.0, Rule::Square(_) | Rule::Disk(_))
    }

    /// Which family this is.
    pub fn kind(&self) -> ShapeKind {
        match self.0 {
            Rule::Square(_) => ShapeKind::Square,
            Rule::Polygon(_) => ShapeKind::Polygon,
            Rule::Disk(_) => ShapeKind::Disk,
            Rule::GreatCircle { .. } => ShapeKind::GreatCircle,
        }
    }
}

fn positive(size: Decimal) -> Result<Decimal, GeoError> {
    if size.is_positive() { Ok(size) } else { Err(GeoError::SizeNotPositive(size)) }
}

impl fmt::Display for Shape {
    /// A phrase for a caption, such as `range 50 km`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Rule::Square(side) => write!(f, "squares of side {side}"),
            Rule::Polygon(polygon) => write!(f, "polygons of {} sides", polygon.corners().len()),
            Rule::Disk(range) => write!(f, "range {range}"),
            Rule::GreatCircle { range, unit: (unit, _) } => write!(f, "range {range} {unit}"),
        }
    }
}
