//! What a map shows: where the vertices lie, and the number that colours each.

use diam_geo::{PointGraph, ShapeKind};
use diam_graph::Vertex;

use crate::svg::{counted, grouped, rounded};

/// Coordinates are kept below this, so that their differences are finite.
const FARTHEST: f64 = 1e300;

/// Where the vertices of a [`PointMap`](crate::PointMap) lie.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Layout<'a>(Places<'a>);

#[derive(Clone, Copy, Debug)]
enum Places<'a> {
    Points(&'a PointGraph),
    Graph { positions: &'a [[f64; 2]], edges: &'a [[Vertex; 2]], degrees: bool },
}

impl<'a> Layout<'a> {
    /// The points of a point set.
    pub fn of_points(graph: &'a PointGraph) -> Self {
        Self(Places::Points(graph))
    }

    /// A graph with `[x, y]` for each vertex. One whose position is not finite is not drawn.
    pub fn in_plane(positions: &'a [[f64; 2]], edges: &'a [[Vertex; 2]]) -> Self {
        Self(Places::Graph { positions, edges, degrees: false })
    }

    /// Like [`Self::in_plane`], with `[longitude, latitude]` in degrees.
    pub fn on_globe(positions: &'a [[f64; 2]], edges: &'a [[Vertex; 2]]) -> Self {
        Self(Places::Graph { positions, edges, degrees: true })
    }

    pub(crate) fn position(self, v: Vertex) -> Option<[f64; 2]> {
        let position = match self.0 {
            Places::Points(graph) => {
                graph.points().as_slice()[v as usize].each_ref().map(|value| value.to_f64())
            }
            Places::Graph { positions, .. } => {
                Some(positions[v as usize]).filter(|it| it.iter().all(|value| value.is_finite()))?
            }
        };
        Some(position.map(|value| value.clamp(-FARTHEST, FARTHEST)))
    }

    pub(crate) fn edges(self) -> &'a [[Vertex; 2]] {
        if let Places::Graph { edges, .. } = self.0 { edges } else { &[] }
    }

    pub(crate) fn is_of_points(self) -> bool {
        matches!(self.0, Places::Points(_))
    }

    pub(crate) fn is_on_globe(self) -> bool {
        match self.0 {
            Places::Points(graph) => graph.shape().kind() == ShapeKind::GreatCircle,
            Places::Graph { degrees, .. } => degrees,
        }
    }

    /// The start of a caption for `count` vertices, of which `hidden` have no position.
    pub(crate) fn describe(self, count: usize, hidden: usize) -> String {
        match self.0 {
            Places::Points(graph) if graph.z().is_some() => {
                let shape = graph.shape().to_string().replace("squares", "cubes");
                format!("{} in space seen from above, {shape}", counted(count as u128, "point"))
            }
            Places::Points(graph) => {
                format!("{}, {}", counted(count as u128, "point"), graph.shape())
            }
            Places::Graph { .. } => {
                let noun = if count == 1 { "vertex" } else { "vertices" };
                let hidden = (hidden > 0)
                    .then(|| format!(" ({} without a position)", grouped(hidden as u128)));
                format!("{} {noun}{}", grouped(count as u128), hidden.unwrap_or_default())
            }
        }
    }
}

/// The number that colours each vertex of a [`PointMap`](crate::PointMap). Central vertices are pale.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Shading<'a> {
    /// Eccentricities, in hops.
    Hops(&'a [u32]),
    /// Eccentricities, as sums of lengths.
    Lengths(&'a [f64]),
    /// Closeness.
    Closeness(&'a [f64]),
}

impl Shading<'_> {
    pub(crate) fn values(self) -> Vec<f64> {
        match self {
            Self::Hops(hops) => hops.iter().copied().map(f64::from).collect(),
            Self::Lengths(values) | Self::Closeness(values) => values
                .iter()
                .map(|&value| if value > 0.0 { value.min(FARTHEST) } else { 0.0 })
                .collect(),
        }
    }

    pub(crate) fn len(self) -> usize {
        match self {
            Self::Hops(hops) => hops.len(),
            Self::Lengths(values) | Self::Closeness(values) => values.len(),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Hops(_) => "Eccentricity (hops)",
            Self::Lengths(_) => "Eccentricity",
            Self::Closeness(_) => "Closeness",
        }
    }

    pub(crate) fn spell(self, value: f64) -> String {
        if let Self::Hops(_) = self { value.to_string() } else { rounded(value) }
    }
}
