//! Where a graph file puts its vertices.

use diam_graph::{Control, Vertex};

use crate::booked::Booked;
use crate::crs::Surface;
use crate::error::Result;
use crate::table::Axis;
use crate::{Crs, Lines};

const NOWHERE: [f64; 2] = [f64::NAN; 2];

/// The places that a graph file gives its vertices, for maps and places. They change no distance.
#[derive(Clone, Debug)]
pub struct Positions {
    points: Vec<[f64; 2]>,
    degrees: bool,
    crs: Option<Crs>,
    lines: Option<Lines>,
}

impl Positions {
    /// A place for each vertex, as in [`Self::as_slice`].
    pub fn new(points: Vec<[f64; 2]>, degrees: bool) -> Self {
        Self { points, degrees, crs: None, lines: None }
    }

    /// Gives their coordinate system.
    #[must_use]
    pub fn with_crs(self, crs: Option<Crs>) -> Self {
        Self { crs, ..self }
    }

    /// Gives the course of the streets between them.
    #[must_use]
    pub fn with_lines(self, lines: Option<Lines>) -> Self {
        Self { lines, ..self }
    }

    /// For each vertex `[x, y]`, or `[longitude, latitude]`. One without a place has NaN for both;
    /// those are fewer than half.
    pub fn as_slice(&self) -> &[[f64; 2]] {
        &self.points
    }

    /// Whether the file says that they are longitude and latitude.
    pub fn are_degrees(&self) -> bool {
        self.degrees
    }

    /// Their coordinate system, if the input states one.
    pub fn crs(&self) -> Option<&Crs> {
        self.crs.as_ref()
    }

    /// The course of each street, if the input is lines or OpenStreetMap.
    pub fn lines(&self) -> Option<&Lines> {
        self.lines.as_ref()
    }

    /// The bytes that they occupy.
    pub fn memory(&self) -> usize {
        size_of_val(&self.points[..]) + self.lines.as_ref().map_or(0, Lines::memory)
    }
}

/// The keys under which an XML file gives coordinates.
#[derive(Default)]
pub(crate) struct AxisKeys(Vec<(String, Axis)>);

impl AxisKeys {
    /// NetworkX declares a name once for each type of value that it has.
    const MOST: usize = 16;

    pub fn declare(&mut self, key: &str, axis: Option<Axis>) {
        self.0.extend(axis.filter(|_| self.0.len() < Self::MOST).map(|it| (key.to_owned(), it)));
    }

    pub fn find(&self, key: &str) -> Option<Axis> {
        self.0.iter().find(|(known, _)| known == key).map(|&(_, axis)| axis)
    }
}

/// Gathers coordinates. A vertex may have both a place on a plan and one on the globe.
pub(crate) struct Places {
    wanted: bool,
    plane: Booked<[f64; 2]>,
    globe: Booked<[f64; 2]>,
    /// The system that the file states for its x and y.
    pub crs: Option<Crs>,
    pub lines: Option<Lines>,
}

impl Places {
    pub fn new(wanted: bool, control: &Control) -> Result<Self> {
        let (plane, globe) = (Booked::new(control)?, Booked::new(control)?);
        Ok(Self { wanted, plane, globe, crs: None, lines: None })
    }

    pub fn are_wanted(&self) -> bool {
        self.wanted
    }

    /// The coordinate that an attribute of a vertex holds, if places are wanted.
    pub fn axis(&self, name: &str) -> Option<Axis> {
        self.wanted.then(|| Axis::named(name))?.filter(|axis| axis.bare && axis.index < 2)
    }

    /// A value that is no number leaves the vertex without a place, and is no fault in the graph.
    pub fn set(&mut self, vertex: Vertex, axis: Axis, value: &str) -> Result<()> {
        let Ok(value) = value.trim().parse() else { return Ok(()) };
        self.slot(vertex, axis.degrees).map(|point| point[axis.index] = value)
    }

    /// [`Self::set`] for x and y, if places are wanted.
    pub fn set_both(&mut self, vertex: Vertex, values: [Option<&str>; 2]) -> Result<()> {
        let parse = |value: Option<&str>| value.filter(|_| self.wanted)?.trim().parse().ok();
        let [Some(x), Some(y)] = values.map(parse) else { return Ok(()) };
        self.put(vertex, [x, y])
    }

    pub fn put(&mut self, vertex: Vertex, point: [f64; 2]) -> Result<()> {
        self.slot(vertex, false).map(|slot| *slot = point)
    }

    fn slot(&mut self, vertex: Vertex, degrees: bool) -> Result<&mut [f64; 2]> {
        let points = if degrees { &mut self.globe } else { &mut self.plane };
        points.resize(points.len().max(vertex as usize + 1), NOWHERE)?;
        Ok(&mut points[vertex as usize])
    }

    /// The places on the globe, or else on the plan, if they show most of `count` vertices apart.
    pub fn finish(self, count: usize) -> Result<Option<Positions>> {
        let is_placed = |point: &&[f64; 2]| point.iter().all(|value| value.is_finite());
        let globe = Some(Crs::from_epsg(Crs::WGS84));
        for (mut points, crs) in [(self.globe, globe), (self.plane, self.crs)] {
            let mut placed = points.iter().filter(is_placed);
            let are_most = 2 * placed.clone().count() > count;
            let says_degrees = crs.as_ref().is_some_and(|it| it.surface() == Surface::Degrees);
            let degrees = says_degrees && placed.clone().all(|&it| Surface::fits_degrees(it));
            if are_most && placed.next().is_some_and(|first| placed.any(|other| other != first)) {
                points.resize(count, NOWHERE)?;
                points.iter_mut().filter(|it| !is_placed(&&**it)).for_each(|it| *it = NOWHERE);
                let crs = crs.filter(|_| degrees == says_degrees);
                return Ok(Some(Positions {
                    points: points.into_vec(),
                    degrees,
                    crs,
                    lines: self.lines,
                }));
            }
        }
        Ok(None)
    }
}
