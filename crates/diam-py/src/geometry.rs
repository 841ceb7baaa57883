//! Geometry as little-endian bytes: that of a network, and that of the rows of an answer. Pickles
//! store both, so a change needs a new version in `python/diam/_pickles.py`.

use crate::points::{PLANE, SPACE};
use crate::transfer::decode;
use diam::{Control, Vertex};
use diam_front::{Answer, AnyNetwork, Dataset, Error};
use diam_io::{Crs, Lines, Positions};
use pyo3::prelude::*;

/// The EPSG code, the well-known text and the PROJJSON of a coordinate system.
#[derive(Clone, FromPyObject, IntoPyObject)]
pub struct CrsForms(Option<u32>, Option<String>, Option<String>);

impl From<&Crs> for CrsForms {
    fn from(crs: &Crs) -> Self {
        Self(crs.epsg(), crs.wkt().map(Into::into), crs.projjson().map(Into::into))
    }
}

impl From<CrsForms> for Crs {
    fn from(CrsForms(epsg, wkt, projjson): CrsForms) -> Self {
        let crs = epsg.into_iter().fold(Crs::new(), Crs::with_epsg);
        let crs = wkt.into_iter().fold(crs, Crs::with_wkt);
        projjson.into_iter().fold(crs, Crs::with_projjson)
    }
}

/// The x and y of all points as `float64`, and how many of them each line has, as `uint32`.
#[derive(Default, FromPyObject, IntoPyObject)]
pub struct Polylines(Vec<u8>, Vec<u8>);

impl Polylines {
    fn push(&mut self, points: &[[f64; 2]]) {
        self.0.extend(floats(points.as_flattened()));
        self.1.extend((points.len() as u32).to_le_bytes());
    }
}

/// For each street: its ends as `uint32`, its course, its length or NaN, and whether it is one-way.
#[derive(Default, FromPyObject, IntoPyObject)]
pub struct Streets(Vec<u8>, Polylines, Vec<u8>, Vec<u8>);

impl From<&Lines> for Streets {
    fn from(lines: &Lines) -> Self {
        let mut all = Self::default();
        for street in 0..lines.len() {
            all.0.extend(lines.ends(street).into_iter().flat_map(Vertex::to_le_bytes));
            all.1.push(lines.points(street));
            all.2.extend(lines.length(street).unwrap_or(f64::NAN).to_le_bytes());
            all.3.push(lines.is_one_way(street).into());
        }
        all
    }
}

impl From<Streets> for Lines {
    fn from(Streets(ends, Polylines(points, counts), lengths, one_way): Streets) -> Self {
        let (ends, counts) =
            (decode(&ends, u32::from_le_bytes), decode(&counts, u32::from_le_bytes));
        let (mut points, mut lines) = (pairs(&points).into_iter(), Lines::new());
        let rest = decode(&lengths, f64::from_le_bytes).into_iter().zip(one_way);
        for ((&ends, count), (length, one_way)) in ends.as_chunks().0.iter().zip(counts).zip(rest) {
            lines.push(ends, points.by_ref().take(count as usize), Some(length), one_way != 0);
        }
        lines
    }
}

/// The x and y of each vertex, whether they are degrees, their coordinate system, and the streets.
/// Of a point set, which knows its own coordinates, it has only the system.
#[derive(FromPyObject, IntoPyObject)]
pub struct NetworkGeometry(Vec<u8>, bool, Option<CrsForms>, Option<Streets>);

impl NetworkGeometry {
    pub fn of(dataset: &Dataset) -> Option<Self> {
        let crs = dataset.crs().map(Into::into);
        let Some(all) = &dataset.positions else {
            return crs.is_some().then(|| Self(Vec::new(), false, crs, None));
        };
        let points = floats(all.as_slice().as_flattened()).collect();
        Some(Self(points, all.are_degrees(), crs, all.lines().map(Into::into)))
    }

    /// The dataset of a network that has this `geometry`.
    pub fn dataset(geometry: Option<Self>, network: AnyNetwork) -> Dataset {
        let Some(Self(points, degrees, crs, streets)) = geometry else { return network.into() };
        let (crs, lines) = (crs.map(Into::into), streets.map(Into::into));
        if let AnyNetwork::Points(_) = network {
            return Dataset { points_crs: crs, ..network.into() };
        }
        let positions = Positions::new(pairs(&points), degrees).with_crs(crs).with_lines(lines);
        Dataset { positions: Some(positions), ..network.into() }
    }
}

/// The coordinate system, the coordinates that each vertex has, those of each row of vertices, and
/// the course of each row of edges.
#[derive(IntoPyObject)]
pub struct RowGeometry(Option<CrsForms>, usize, Vec<u8>, Polylines);

/// Each answer with the geometry of its rows, if it has rows and the dataset has geometry.
pub fn with_geometry(
    dataset: &Dataset,
    answers: Vec<Answer>,
    control: &Control,
) -> Result<Vec<(Answer, Option<RowGeometry>)>, Error> {
    let geometry = dataset.geometry();
    let has_edges = answers.iter().any(|answer| answer.own.edge_columns().next().is_some());
    let courses = geometry.filter(|_| has_edges).map(|it| it.courses(control)).transpose()?;
    let of_rows = |answer: &Answer| {
        let (geometry, vertices) = (geometry?, answer.own.columns().next()?.rows());
        let points = vertices.flat_map(|(v, _)| geometry.coordinates(v)).flat_map(f64::to_le_bytes);
        let mut lines = Polylines::default();
        if let Some((edges, courses)) = answer.own.edge_columns().next().zip(courses.as_ref()) {
            edges.rows().for_each(|(ends, _)| lines.push(&courses.of(ends)));
        }
        let (crs, axes) = (geometry.crs(), if geometry.is_in_space() { SPACE } else { PLANE });
        Some(RowGeometry(crs.as_ref().map(Into::into), axes, points.collect(), lines))
    };
    let geometries = Vec::from_iter(answers.iter().map(of_rows));
    Ok(answers.into_iter().zip(geometries).collect())
}

fn floats(values: &[f64]) -> impl Iterator<Item = u8> {
    values.iter().flat_map(|value| value.to_le_bytes())
}

fn pairs(bytes: &[u8]) -> Vec<[f64; 2]> {
    decode(bytes, f64::from_le_bytes).as_chunks().0.to_vec()
}
