//! The course of each street.

use diam_graph::Vertex;

/// The streets of a network as they were read, with loops and parallel streets. They are numbered
/// from 0, and a method panics on a number that is not below [`Self::len`].
#[derive(Clone, Debug, Default)]
pub struct Lines {
    streets: Vec<Street>,
    points: Vec<[f64; 2]>,
}

#[derive(Clone, Copy, Debug)]
struct Street {
    ends: [Vertex; 2],
    /// Where its points end, and those of the next street start.
    points_end: usize,
    /// NaN if it has none.
    length: f64,
    one_way: bool,
}

impl Lines {
    /// No streets yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a street that runs through `points`, from `ends[0]` to `ends[1]`.
    pub fn push(
        &mut self,
        ends: [Vertex; 2],
        points: impl IntoIterator<Item = [f64; 2]>,
        length: Option<f64>,
        one_way: bool,
    ) {
        self.points.extend(points);
        let (points_end, length) = (self.points.len(), length.unwrap_or(f64::NAN));
        self.streets.push(Street { ends, points_end, length, one_way });
    }

    /// The number of streets.
    pub fn len(&self) -> usize {
        self.streets.len()
    }

    /// Whether there are no streets.
    pub fn is_empty(&self) -> bool {
        self.streets.is_empty()
    }

    /// The vertices that a street joins.
    pub fn ends(&self, street: usize) -> [Vertex; 2] {
        self.streets[street].ends
    }

    /// Its course from its first end to its second, in the input's coordinate system.
    pub fn points(&self, street: usize) -> &[[f64; 2]] {
        let start = street.checked_sub(1).map_or(0, |before| self.streets[before].points_end);
        &self.points[start..self.streets[street].points_end]
    }

    /// The length that the network was given for it, if lengths were asked for.
    pub fn length(&self, street: usize) -> Option<f64> {
        Some(self.streets[street].length).filter(|length| !length.is_nan())
    }

    /// Whether the network has it only as an arc from its first end to its second.
    pub fn is_one_way(&self, street: usize) -> bool {
        self.streets[street].one_way
    }

    /// The bytes that they occupy.
    pub fn memory(&self) -> usize {
        size_of_val(&self.streets[..]) + size_of_val(&self.points[..])
    }
}
