//! How coordinates are measured.

use diam_geo::EARTH_RADIUS_METRES;

/// The radius of the sphere that Web Mercator projects.
const MERCATOR_RADIUS: f64 = 6_378_137.0;

/// What a pair of coordinates stands for.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Surface {
    /// Longitude and latitude, on our sphere.
    Degrees,
    /// A map whose lengths are true only at the equator.
    WebMercator,
    /// A map that is true to scale, with this many metres to its unit.
    Plane { metres: f64 },
    /// A plane with a unit of its own.
    Unknown,
}

impl Surface {
    /// Whether a point could be a longitude and a latitude.
    pub fn fits_degrees([x, y]: [f64; 2]) -> bool {
        x.abs() <= 360.0 && y.abs() <= 90.0
    }

    /// The longitude and latitude of a point, where they take no more than a formula.
    pub fn degrees(self, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
        match self {
            Self::Degrees => Some([x, y]),
            Self::WebMercator => Some(
                [x / MERCATOR_RADIUS, (y / MERCATOR_RADIUS).sinh().atan()].map(f64::to_degrees),
            ),
            Self::Plane { .. } | Self::Unknown => None,
        }
    }

    /// In metres, or in the surface's own unit if that is unknown.
    pub fn distance(self, a: [f64; 2], b: [f64; 2]) -> f64 {
        let (Some(a), Some(b)) = (self.degrees(a), self.degrees(b)) else {
            return (a[0] - b[0]).hypot(a[1] - b[1]) * self.scale(a)[0];
        };
        let haversine = |axis: usize| ((a[axis] - b[axis]).to_radians() / 2.0).sin().powi(2);
        let narrowing = a[1].to_radians().cos() * b[1].to_radians().cos();
        let squared = (haversine(1) + narrowing * haversine(0)).clamp(0.0, 1.0);
        2.0 * EARTH_RADIUS_METRES * squared.sqrt().asin()
    }

    /// The length of the line through these points.
    pub fn length(self, points: impl IntoIterator<Item = [f64; 2]>) -> f64 {
        let mut points = points.into_iter();
        let Some(first) = points.next() else { return 0.0 };
        points.fold((0.0, first), |(sum, last), point| (sum + self.distance(last, point), point)).0
    }

    /// The distance that a unit of each coordinate covers near this point.
    pub fn scale(self, [_, y]: [f64; 2]) -> [f64; 2] {
        match self {
            Self::Degrees => {
                [y.to_radians().cos(), 1.0].map(|it| it * EARTH_RADIUS_METRES.to_radians())
            }
            Self::WebMercator => {
                [EARTH_RADIUS_METRES / MERCATOR_RADIUS / (y / MERCATOR_RADIUS).cosh(); 2]
            }
            Self::Plane { metres } => [metres; 2],
            Self::Unknown => [1.0; 2],
        }
    }
}
