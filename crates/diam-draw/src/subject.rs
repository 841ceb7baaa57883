//! What a map shows: where the vertices and the edges lie, and the number that colours each.

use diam_geo::{PointGraph, ShapeKind};
use diam_graph::Vertex;

use crate::numbers::{counted, grouped, rounded};

/// Coordinates are kept below this, so that their differences are finite.
const FARTHEST: f64 = 1e300;

/// Where the vertices of a [`PointMap`](crate::PointMap) lie.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Layout<'a> {
    places: Places<'a>,
    lines: &'a [Line<'a>],
}

/// An edge with its course, such as a street.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Line<'a> {
    pub(crate) ends: [Vertex; 2],
    points: &'a [[f64; 2]],
}

impl<'a> Line<'a> {
    /// The line through `points`, which lead from the first of `ends` to the second. With no
    /// points it is straight.
    pub fn new(ends: [Vertex; 2], points: &'a [[f64; 2]]) -> Self {
        Self { ends, points }
    }

    pub(crate) fn straight(ends: [Vertex; 2]) -> Self {
        Self::new(ends, &[])
    }
}

/// What has values.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Subject<'a> {
    Vertices(&'a [Vertex]),
    Edges(&'a [Line<'a>]),
}

impl Subject<'_> {
    pub fn len(self) -> usize {
        match self {
            Self::Vertices(vertices) => vertices.len(),
            Self::Edges(edges) => edges.len(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Places<'a> {
    Points(&'a PointGraph),
    Graph { positions: &'a [[f64; 2]], edges: &'a [[Vertex; 2]], degrees: bool },
}

impl<'a> Layout<'a> {
    /// The points of a point set.
    pub fn of_points(graph: &'a PointGraph) -> Self {
        Self { places: Places::Points(graph), lines: &[] }
    }

    /// A graph with `[x, y]` for each vertex. One whose position is not finite is not drawn.
    pub fn in_plane(positions: &'a [[f64; 2]], edges: &'a [[Vertex; 2]]) -> Self {
        Self { places: Places::Graph { positions, edges, degrees: false }, lines: &[] }
    }

    /// Like [`Self::in_plane`], with `[longitude, latitude]` in degrees.
    pub fn on_globe(positions: &'a [[f64; 2]], edges: &'a [[Vertex; 2]]) -> Self {
        Self { places: Places::Graph { positions, edges, degrees: true }, lines: &[] }
    }

    /// Draws these lines in place of the straight edges. On a map of vertices, each half of a line
    /// has the colour of its end.
    pub fn with_lines(self, lines: &'a [Line<'a>]) -> Self {
        Self { lines, ..self }
    }

    pub(crate) fn vertex_count(self) -> usize {
        match self.places {
            Places::Points(graph) => graph.points().len(),
            Places::Graph { positions, .. } => positions.len(),
        }
    }

    pub(crate) fn position(self, v: Vertex) -> Option<[f64; 2]> {
        match self.places {
            Places::Points(graph) => {
                let point = graph.points().as_slice()[v as usize].each_ref();
                drawable(point.map(|value| value.to_f64().clamp(-FARTHEST, FARTHEST)))
            }
            Places::Graph { positions, .. } => drawable(positions[v as usize]),
        }
    }

    /// The points of a line that can be drawn.
    pub(crate) fn course(self, line: Line) -> impl Iterator<Item = [f64; 2]> + Clone {
        let ends = line.points.is_empty().then(|| line.ends.map(|v| self.position(v)));
        line.points.iter().copied().map(drawable).chain(ends.into_iter().flatten()).flatten()
    }

    pub(crate) fn lines(self) -> &'a [Line<'a>] {
        self.lines
    }

    pub(crate) fn edges(self) -> &'a [[Vertex; 2]] {
        if let Places::Graph { edges, .. } = self.places { edges } else { &[] }
    }

    pub(crate) fn is_of_points(self) -> bool {
        matches!(self.places, Places::Points(_))
    }

    pub(crate) fn is_on_globe(self) -> bool {
        match self.places {
            Places::Points(graph) => graph.shape().kind() == ShapeKind::GreatCircle,
            Places::Graph { degrees, .. } => degrees,
        }
    }

    /// The start of a caption for `count` vertices.
    pub(crate) fn describe(self, count: usize) -> String {
        match self.places {
            Places::Points(graph) if graph.z().is_some() => {
                let shape = graph.shape().to_string().replace("squares", "cubes");
                format!("{} in space seen from above, {shape}", counted(count as u128, "point"))
            }
            Places::Points(graph) => {
                format!("{}, {}", counted(count as u128, "point"), graph.shape())
            }
            Places::Graph { .. } => {
                let noun = if count == 1 { "vertex" } else { "vertices" };
                format!("{} {noun}", grouped(count as u128))
            }
        }
    }
}

fn drawable(point: [f64; 2]) -> Option<[f64; 2]> {
    let is_finite = point.iter().all(|value| value.is_finite());
    is_finite.then(|| point.map(|value| value.clamp(-FARTHEST, FARTHEST)))
}

/// The number that colours each vertex or edge of a [`PointMap`](crate::PointMap). The higher it
/// is, the darker. One that is negative or NaN counts as zero.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Shading<'a> {
    /// Eccentricities, in hops.
    Hops(&'a [u32]),
    /// Eccentricities, as sums of lengths.
    Lengths(&'a [f64]),
    /// Closeness.
    Closeness(&'a [f64]),
    /// Any other quantity.
    Values(&'a [f64]),
}

impl Shading<'_> {
    pub(crate) fn values(self) -> Vec<f64> {
        match self {
            Self::Hops(hops) => hops.iter().copied().map(f64::from).collect(),
            Self::Lengths(values) | Self::Closeness(values) | Self::Values(values) => values
                .iter()
                .map(|&value| if value > 0.0 { value.min(FARTHEST) } else { 0.0 })
                .collect(),
        }
    }

    pub(crate) fn len(self) -> usize {
        match self {
            Self::Hops(hops) => hops.len(),
            Self::Lengths(values) | Self::Closeness(values) | Self::Values(values) => values.len(),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Hops(_) => "Eccentricity (hops)",
            Self::Lengths(_) => "Eccentricity",
            Self::Closeness(_) => "Closeness",
            Self::Values(_) => "Values",
        }
    }

    pub(crate) fn spell(self, value: f64) -> String {
        if let Self::Hops(_) = self { value.to_string() } else { rounded(value) }
    }
}
