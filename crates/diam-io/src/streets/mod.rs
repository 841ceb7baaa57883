//! Networks of streets. Each line is an edge between its two ends, which are known by their position
//! or by attributes that name them.

mod contacts;
mod drawing;
mod gather;
mod join;
mod lines;
mod named;
mod network;
mod one_way;

use diam_graph::{Reservation, Vertex};

use crate::edges::{Direction, Edges};
use crate::error::Result;
use crate::features::Features;
use crate::{Crs, Format, GraphFile, Labels, Note, ReadOptions, Unit};
pub use lines::Lines;

/// The network of the lines among some features.
pub(crate) fn read(format: Format, features: Features, options: &ReadOptions) -> Result<GraphFile> {
    let read = || {
        let mut gathered = gather::Gathered::new(format, options)?;
        features(&mut gathered)?;
        network::build(gathered)
    };
    if format == Format::GeoJson {
        return read();
    }
    let mut file = read().map_err(crate::Error::counting_rows)?;
    file.notes.iter_mut().for_each(Note::count_rows);
    Ok(file)
}

/// Collects streets as edges, with their courses if positions are wanted.
#[doc(hidden)]
pub struct Streets<'o> {
    edges: Edges<'o>,
    booked: Reservation,
}

/// Where a street's length comes from.
#[derive(Clone, Copy)]
enum Length<'t> {
    Written(Option<&'t str>),
    Measured(f64),
}

impl<'o> Streets<'o> {
    pub fn new(options: &'o ReadOptions) -> Result<Self> {
        Self::of(Edges::new(options)?)
    }

    fn of(mut edges: Edges<'o>) -> Result<Self> {
        edges.saw_lengths();
        edges.places.lines = edges.places.are_wanted().then(Lines::new);
        Ok(Self { booked: edges.control().reserve(0)?, edges })
    }

    /// Adds a street that runs through `points`. Its length counts only if lengths are wanted.
    pub fn add(
        &mut self,
        ends: [Vertex; 2],
        one_way: bool,
        length: f64,
        points: impl IntoIterator<Item = [f64; 2]>,
    ) -> Result<()> {
        self.push(ends, Direction::forward_if(one_way), Length::Measured(length), points, 0)
    }

    fn push(
        &mut self,
        ends: [Vertex; 2],
        direction: Direction,
        length: Length,
        points: impl IntoIterator<Item = [f64; 2]>,
        line: u64,
    ) -> Result<()> {
        match length {
            Length::Written(text) => self.edges.push(ends, direction, text, line)?,
            Length::Measured(length) => self.edges.push_measured(ends, direction, length)?,
        }
        let (length, one_way) = (self.edges.last_length(), self.edges.is_arc(direction));
        let places = &mut self.edges.places;
        // A street of no strength is no edge.
        let Some(lines) = places.lines.as_mut().filter(|_| length != Some(f64::INFINITY)) else {
            return Ok(());
        };
        lines.push(ends, points, length, one_way);
        self.booked.resize(lines.memory())?;
        let course = lines.points(lines.len() - 1);
        let (Some(&first), Some(&last)) = (course.first(), course.last()) else { return Ok(()) };
        places.put(ends[0], first)?;
        places.put(ends[1], last)
    }

    pub fn note(&mut self, note: Note) {
        self.edges.notes.push(note);
    }

    /// `unit` is that of the lengths.
    pub fn finish(
        mut self,
        format: Format,
        labels: Labels,
        crs: Option<Crs>,
        unit: Option<Unit>,
    ) -> Result<GraphFile> {
        (self.edges.places.crs, self.edges.unit) = (crs, unit);
        drop(self.booked);
        self.edges.finish(format, labels)
    }
}
