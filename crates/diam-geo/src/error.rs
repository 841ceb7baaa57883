//! What can be wrong with points and shapes.

use diam_graph::MAX_VERTICES;

use crate::{Decimal, DecimalError, PolygonError};

/// Why points, a shape or their graph could not be made. Points are indexed from zero in the
/// fields, and numbered from one in the messages.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GeoError {
    /// A coordinate is not a usable number.
    #[error("point {}: {cause}", point + 1)]
    #[non_exhaustive]
    Coordinate {
        /// The index of the point.
        point: usize,
        /// What is wrong with the number.
        cause: DecimalError,
    },
    /// The size of a shape is not a usable number.
    #[error("bad size: {0}")]
    Size(#[from] DecimalError),
    /// The size of a shape is zero or negative.
    #[error("the size must be positive, but is {0}")]
    SizeNotPositive(Decimal),
    /// A range ends in something that is not a known unit.
    #[error("unknown unit {0:?}; use m, km or mi for the globe, or no unit for the plane")]
    UnknownUnit(String),
    /// A polygon is not usable.
    #[error(transparent)]
    Polygon(#[from] PolygonError),
    /// On the globe, a second coordinate is beyond ±90.
    #[error(
        "point {}: latitude {value} is beyond ±90; are longitude and latitude swapped?",
        point + 1
    )]
    #[non_exhaustive]
    Latitude {
        /// The index of the point.
        point: usize,
        /// Its latitude.
        value: Decimal,
    },
    /// On the globe, a first coordinate is beyond ±360.
    #[error(
        "point {}: longitude {value} is beyond ±360; for projected coordinates, give the range \
         without a unit",
        point + 1
    )]
    #[non_exhaustive]
    Longitude {
        /// The index of the point.
        point: usize,
        /// Its longitude.
        value: Decimal,
    },
    /// The shape has no meaning for points in space.
    #[error(
        "points in space are joined by a ball or a cube; a polygon needs the plane, and a range with a unit the globe"
    )]
    NeedsPlane,
    /// The number of third coordinates is not that of the points.
    #[error("{points} points came with {heights} values of z")]
    #[non_exhaustive]
    Heights {
        /// The number of points.
        points: usize,
        /// The number of third coordinates.
        heights: usize,
    },
    /// There are more points than a graph can have vertices.
    #[error("{0} points are more than the limit of {MAX_VERTICES}")]
    TooManyPoints(usize),
}
