//! Points and a shape, taken as a graph.

use diam_graph::{MAX_VERTICES, Vertex};
use num_bigint::BigInt;

use crate::decimal::big_power_of_ten;
use crate::embedding::Embedding;
use crate::exact::{Point, Region};
use crate::gauge::{Bounds, Gauge, Position};
use crate::shape::Rule;
use crate::{Decimal, GeoError, Points, Shape};

/// The graph whose vertices are points, adjacent as a [`Shape`] says. Its edges are not stored:
/// it takes 32 bytes a point, or 48 in space, and 24 more on the globe or for huge coordinates.
/// Equal points are distinct, adjacent vertices.
///
/// Like a slice, it panics when a method is given a vertex that it does not have.
#[derive(Clone, Debug)]
pub struct PointGraph {
    points: Points,
    z: Option<Vec<Decimal>>,
    shape: Shape,
    /// The exact test. The globe has none.
    region: Option<Region>,
    pub(crate) embedding: Embedding,
}

impl PointGraph {
    /// Makes the graph in which vertex `i` is point `i`.
    pub fn new(points: Points, shape: Shape) -> Result<Self, GeoError> {
        Self::build(points, None, shape)
    }

    /// Makes the graph of points in space, of which `z` holds the third coordinates. A
    /// [disk](Shape::disk) then stands for a ball and a [square](Shape::square) for a cube, both exact.
    /// Other shapes are refused.
    ///
    /// ```
    /// use diam_geo::{PointGraph, Points, Shape};
    ///
    /// let points = Points::from_f64([[0.0, 0.0], [1.0, 2.0], [1.0, 2.0]])?;
    /// let graph = PointGraph::in_space(points, [0, 2, 3].map(Into::into).into(), Shape::within("3")?)?;
    /// assert!(graph.adjacent(0, 1) && !graph.adjacent(0, 2));
    /// # Ok::<(), diam_geo::GeoError>(())
    /// ```
    pub fn in_space(points: Points, z: Vec<Decimal>, shape: Shape) -> Result<Self, GeoError> {
        if !shape.suits_space() {
            return Err(GeoError::NeedsPlane);
        } else if z.len() != points.len() {
            return Err(GeoError::Heights { points: points.len(), heights: z.len() });
        }
        Self::build(points, Some(z), shape)
    }

    fn build(points: Points, z: Option<Vec<Decimal>>, shape: Shape) -> Result<Self, GeoError> {
        if points.len() > MAX_VERTICES {
            return Err(GeoError::TooManyPoints(points.len()));
        }
        let exact = |region: Region| {
            (Embedding::of_region(points.as_slice(), z.as_deref(), &region), Some(region))
        };
        let (embedding, region) = match &shape.0 {
            Rule::Square(side) => exact(Region::square(side)),
            Rule::Polygon(polygon) => exact(Region::polygon(polygon)),
            Rule::Disk(range) => exact(Region::disk(range)),
            Rule::GreatCircle { range, unit: (_, metres) } => {
                (Embedding::of_globe(points.as_slice(), range.to_f64() * metres)?, None)
            }
        };
        Ok(Self { points, z, shape, region, embedding })
    }

    /// The number of points.
    pub fn vertex_count(&self) -> usize {
        self.points.len()
    }

    /// The points, or in space their x and y.
    pub fn points(&self) -> &Points {
        &self.points
    }

    /// The third coordinate of each point, if they lie in space.
    pub fn z(&self) -> Option<&[Decimal]> {
        self.z.as_deref()
    }

    #[inline]
    pub(crate) fn point(&self, v: Vertex) -> Point<'_> {
        (&self.points.as_slice()[v as usize], self.z().map(|z| &z[v as usize]))
    }

    #[inline]
    pub(crate) fn position(&self, v: Vertex) -> Position {
        self.embedding.position(v, self.point(v))
    }

    /// How many coordinates of a position are used.
    pub(crate) fn dimensions(&self) -> usize {
        if matches!(self.embedding.gauge, Gauge::Ball | Gauge::Cube) { 3 } else { 2 }
    }

    /// The rule for adjacency.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The bytes that the graph occupies.
    pub fn memory(&self) -> usize {
        size_of_val(self.points.as_slice())
            + self.z().map_or(0, size_of_val)
            + self.embedding.memory()
    }

    /// Whether the shapes at `u` and `v` meet; true if `u == v`. Off the globe this is exact.
    pub fn adjacent(&self, u: Vertex, v: Vertex) -> bool {
        let Embedding { gauge, limits, .. } = &self.embedding;
        let (p, q) = (self.position(u), self.position(v));
        let [reading, _] = gauge.between(&Bounds::at(p), &Bounds::at(q));
        reading <= limits.inner || (reading <= limits.outer && self.settle(u, v))
    }

    /// Decides a call that is too close for machine numbers.
    pub(crate) fn settle(&self, u: Vertex, v: Vertex) -> bool {
        self.region.as_ref().is_some_and(|it| it.joins(self.point(u), self.point(v)))
    }

    /// The graph of `vertices` alone, in which `vertices[i]` becomes vertex `i`.
    pub fn induced(&self, vertices: &[Vertex]) -> Self {
        Self {
            points: vertices.iter().map(|&v| self.points.as_slice()[v as usize].clone()).collect(),
            z: self.z().map(|z| vertices.iter().map(|&v| z[v as usize].clone()).collect()),
            shape: self.shape.clone(),
            region: self.region.clone(),
            embedding: self.embedding.induced(vertices),
        }
    }

    /// The same graph in whole numbers, if it lies in the plane and its shape is a square or a polygon.
    pub fn integer_model(&self) -> Option<IntegerModel> {
        let region = self.region.as_ref().filter(|region| !region.is_disk() && self.z.is_none())?;
        let points = self.points.as_slice();
        let unit = points.iter().flatten().map(Decimal::exponent).fold(region.unit, i32::min);
        let scale = big_power_of_ten(region.unit - unit);
        Some(IntegerModel {
            points: points.iter().map(|[x, y]| [x.to_big(unit), y.to_big(unit)]).collect(),
            polygon: region.corners.iter().map(|[x, y]| [x * &scale, y * &scale]).collect(),
        })
    }
}

/// Points and a polygon in whole numbers on one scale. Points `p` and `q` are adjacent exactly
/// when `p − q` lies in the closed polygon.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IntegerModel {
    /// The points, in the graph's order.
    pub points: Vec<[BigInt; 2]>,
    /// The Minkowski sum of the shape and its mirror image: an even number of corners,
    /// counter-clockwise from the lowest, no three on a line. The second half is the first, negated.
    pub polygon: Vec<[BigInt; 2]>,
}
