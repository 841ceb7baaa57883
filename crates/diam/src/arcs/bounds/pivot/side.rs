//! The sources or the targets of a pivot, and what is known of each.

use crate::{Distance, Vertex};

/// Its vertices go by their places in `vertices`. A column holds a distance for each place.
pub(super) struct SideBounds<D> {
    /// In increasing order.
    pub vertices: Vec<Vertex>,
    /// The places of those that still have a pair in doubt, in increasing order.
    pub open: Vec<u32>,
    /// A bound on the distance to every open vertex of the other side.
    pub upper: Vec<D>,
    /// The largest distance to a vertex of the other side that has been searched from.
    pub lower: Vec<D>,
    /// The column of the first landmark, or of the best one since.
    pub hub: Vec<D>,
    /// The columns that are kept for the sieve, coarsened.
    pub held: Vec<Vec<i16>>,
    /// The same, once ties have called for wide lanes.
    pub held_wide: Vec<Vec<i32>>,
    /// The places that the sieve found in the most pairs in doubt, the worst last.
    pub suspects: Vec<u32>,
}

impl<D: Distance> SideBounds<D> {
    /// Its number, two bounds, an entry of the hub, and places in three lists.
    pub const VERTEX_BYTES: usize = size_of::<[u32; 4]>() + size_of::<[D; 3]>();

    pub fn new(vertices: Vec<Vertex>) -> Self {
        let n = vertices.len();
        Self {
            vertices,
            open: (0..n as u32).collect(),
            upper: vec![D::INFINITE; n],
            lower: vec![D::default(); n],
            hub: Vec::new(),
            held: Vec::new(),
            held_wide: Vec::new(),
            suspects: Vec::new(),
        }
    }

    pub fn held_count(&self) -> usize {
        self.held.len() + self.held_wide.len()
    }

    pub fn column(&self, distances: &[D]) -> Vec<D> {
        self.vertices.iter().map(|&v| distances[v as usize]).collect()
    }

    pub fn place_of(&self, v: Vertex) -> Option<u32> {
        self.vertices.binary_search(&v).ok().map(|place| place as u32)
    }

    /// The places of `some` of the vertices, which increase.
    pub fn places_of(&self, some: &[Vertex]) -> impl Iterator<Item = u32> {
        let mut all = (0..).zip(&self.vertices);
        some.iter().filter_map(move |v| all.find(|&(_, other)| other == v).map(|(place, _)| place))
    }

    pub fn is_open(&self, place: u32) -> bool {
        self.open.binary_search(&place).is_ok()
    }

    pub fn close(&mut self, v: Vertex) {
        if let Some(at) = self.place_of(v).and_then(|place| self.open.binary_search(&place).ok()) {
            self.open.remove(at);
        }
    }

    pub fn open_vertices(&self) -> Vec<Vertex> {
        self.open.iter().map(|&place| self.vertices[place as usize]).collect()
    }

    /// The largest finite entry of `column` among the open vertices.
    pub fn farthest_open(&self, column: &[D]) -> D {
        let entries = self.open.iter().map(|&place| column[place as usize]);
        entries.filter(|&entry| entry < D::INFINITE).fold(D::default(), D::greater)
    }

    pub fn raise_lower(&mut self, column: &[D]) {
        for (lower, &distance) in self.lower.iter_mut().zip(column) {
            *lower = if distance < D::INFINITE { lower.greater(distance) } else { *lower };
        }
    }
}

/// Lowers the bounds of the `open` places to the walk through a landmark, given their `column` to
/// it and the distance `onward` from it to the farthest open vertex of the other side.
pub(super) fn pass_through<D: Distance>(upper: &mut [D], open: &[u32], column: &[D], onward: D) {
    for &place in open {
        upper[place as usize] = upper[place as usize].lesser(column[place as usize].plus(onward));
    }
}
