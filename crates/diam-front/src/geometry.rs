//! Where the vertices and the edges of a dataset lie.

use crate::dataset::Dataset;
use crate::error::Error;
use crate::network::AnyNetwork;
use diam::{Control, PointGraph, Vertex};
use diam_geo::ShapeKind;
use diam_graph::Reservation;
use diam_io::{Crs, Lines, Positions};

/// Where the vertices and the edges of a dataset lie, in the input's coordinate system.
#[derive(Clone, Copy)]
pub struct Geometry<'a> {
    pub(crate) dataset: &'a Dataset,
    pub(crate) source: Source<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    Points(&'a PointGraph),
    Graph(&'a Positions),
}

impl Dataset {
    /// That of a point set, or of a graph whose positions were read.
    pub fn geometry(&self) -> Option<Geometry<'_>> {
        let source = match &self.network {
            AnyNetwork::Points(points) => Source::Points(points),
            _ => Source::Graph(self.positions.as_ref()?),
        };
        Some(Geometry { dataset: self, source })
    }
}

impl<'a> Geometry<'a> {
    /// The coordinate system. Degrees of which the input says no more are taken for WGS 84.
    pub fn crs(self) -> Option<Crs> {
        let are_degrees = match self.source {
            Source::Points(points) => points.shape().kind() == ShapeKind::GreatCircle,
            Source::Graph(positions) => positions.are_degrees(),
        };
        self.dataset.crs().cloned().or_else(|| are_degrees.then(|| Crs::from_epsg(Crs::WGS84)))
    }

    /// Whether the vertices have a z.
    pub fn is_in_space(self) -> bool {
        matches!(self.source, Source::Points(points) if points.z().is_some())
    }

    /// The x and y of a vertex, which are NaN if it has no position.
    pub fn position(self, v: Vertex) -> [f64; 2] {
        match self.source {
            Source::Points(all) => {
                all.points().as_slice()[v as usize].each_ref().map(|it| it.to_f64())
            }
            Source::Graph(all) => all.as_slice()[v as usize],
        }
    }

    /// Its position, and then its z if it [has one](Self::is_in_space).
    pub fn coordinates(self, v: Vertex) -> impl Iterator<Item = f64> {
        let z = if let Source::Points(points) = self.source { points.z() } else { None };
        self.position(v).into_iter().chain(z.map(|z| z[v as usize].to_f64()))
    }

    pub(crate) fn lines(self) -> Option<&'a Lines> {
        if let Source::Graph(positions) = self.source { positions.lines() } else { None }
    }

    /// Prepares to look up the courses of edges. It takes the time of sorting the streets.
    pub fn courses(self, control: &Control) -> Result<Courses<'a>, Error> {
        let count = self.lines().map_or(0, Lines::len);
        let booked = control.reserve(count * size_of::<([Vertex; 2], usize)>())?;
        let mut streets = Vec::with_capacity(count);
        if let Some(lines) = self.lines() {
            streets.extend((0..count).map(|street| (unordered(lines.ends(street)), street)));
            streets.sort_unstable();
        }
        Ok(Courses { geometry: self, streets, _booked: booked })
    }
}

/// The course of each edge.
pub struct Courses<'a> {
    geometry: Geometry<'a>,
    /// The number of each street, in the order of its ends.
    streets: Vec<([Vertex; 2], usize)>,
    _booked: Reservation,
}

impl<'a> Courses<'a> {
    /// The points from the first of `ends` to the second: those of its street, or else these two.
    pub fn of(&self, ends: [Vertex; 2]) -> Vec<[f64; 2]> {
        match self.street(ends) {
            Some((from, points)) if from == ends[0] => points.to_vec(),
            Some((_, points)) => points.iter().rev().copied().collect(),
            None => ends.map(|v| self.geometry.position(v)).into(),
        }
    }

    /// The first end and the points of the street that the network keeps for an edge: the shortest
    /// that leads this way, and of equal ones the first.
    pub(crate) fn street(&self, ends: [Vertex; 2]) -> Option<(Vertex, &'a [[f64; 2]])> {
        let (lines, key) = (self.geometry.lines()?, unordered(ends));
        let is_directed = self.geometry.dataset.network.is_directed();
        let after = &self.streets[self.streets.partition_point(|&(other, _)| other < key)..];
        let parallel = after.iter().take_while(|(other, _)| *other == key).map(|&(_, it)| it);
        let leads = |&it: &usize| !(is_directed && lines.is_one_way(it)) || lines.ends(it) == ends;
        let length = |street| lines.length(street).unwrap_or(f64::INFINITY);
        let street = parallel.filter(leads).min_by(|&a, &b| length(a).total_cmp(&length(b)))?;
        Some((lines.ends(street)[0], lines.points(street))).filter(|(_, points)| points.len() > 1)
    }
}

fn unordered([u, v]: [Vertex; 2]) -> [Vertex; 2] {
    [u.min(v), u.max(v)]
}
