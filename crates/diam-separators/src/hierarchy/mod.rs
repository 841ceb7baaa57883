//! A contraction hierarchy along the elimination tree.
//!
//! Every vertex v gets a few arcs up to its ancestors, and a few down from them, such that for
//! any u outside the subtree of v:
//!
//! ```text
//! d(v, u) = min { length + d(a, u) : an arc up to a }
//! d(u, v) = min { d(u, a) + length : an arc down from a }
//! ```
//!
//! It is built as in customizable contraction hierarchies (Dibbelt, Strasser and Wagner), but on
//! one dense matrix for each node's *bag*: its boundary, and then its own vertices.

mod eliminate;
mod prune;

use std::ops::Range;

use diam_graph::{Control, Reservation, Stop};

use crate::cell::Cell;
use crate::matrix::Matrix;
use crate::network::{Length, Sides};
use crate::tree::{Node, Position, Tree};

/// Smaller subtrees are not worth handing to another thread.
const SMALLEST_SHARED_SUBTREE: usize = 4096;

/// Nodes with smaller bags are too quick to look for a stop in.
pub(crate) const SMALLEST_WATCHED_BAG: usize = 128;

/// An arc between a vertex and its ancestor at `depth`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shortcut<C> {
    pub depth: u32,
    pub length: C,
}

/// The arcs of one direction, for consecutive positions.
pub(crate) struct Shortcuts<C> {
    offsets: Vec<usize>,
    arcs: Vec<Shortcut<C>>,
}

impl<C: Cell> Shortcuts<C> {
    fn new() -> Self {
        Self { offsets: vec![0], arcs: Vec::new() }
    }

    #[inline(always)]
    pub fn of(&self, position: Position) -> &[Shortcut<C>] {
        self.of_all(position..position + 1)
    }

    #[inline(always)]
    pub fn of_all(&self, positions: Range<Position>) -> &[Shortcut<C>] {
        &self.arcs[self.offsets[positions.start as usize]..self.offsets[positions.end as usize]]
    }

    #[inline(always)]
    pub fn of_each(&self, positions: Range<Position>) -> impl Iterator<Item = &[Shortcut<C>]> {
        let offsets = &self.offsets[positions.start as usize..=positions.end as usize];
        offsets.windows(2).map(|ends| &self.arcs[ends[0]..ends[1]])
    }

    fn append(&mut self, later: Self) {
        self.offsets.extend(later.offsets[1..].iter().map(|offset| offset + self.arcs.len()));
        self.arcs.extend(later.arcs);
    }

    fn memory(&self) -> usize {
        size_of_val(&self.offsets[..]) + size_of_val(&self.arcs[..])
    }
}

pub(crate) struct Hierarchy<C> {
    /// Up, and then down unless the network is undirected and they are the same.
    ways: Vec<Shortcuts<C>>,
    _memory: Reservation,
}

impl<C: Cell> Hierarchy<C> {
    pub fn new(
        arcs: Sides,
        cell_of: &(dyn Fn(Length) -> C + Sync),
        tree: &Tree,
        control: &Control,
    ) -> Result<Self, Stop> {
        let pivots = eliminate::pivots(arcs, cell_of, tree, control)?;
        let ways = prune::shortcuts(&pivots, tree, control)?;
        drop(pivots);
        let memory = control.reserve(ways.iter().map(Shortcuts::memory).sum())?;
        Ok(Self { ways, _memory: memory })
    }

    pub fn up(&self) -> &Shortcuts<C> {
        &self.ways[0]
    }

    pub fn down(&self) -> &Shortcuts<C> {
        &self.ways[self.ways.len() - 1]
    }
}

/// Where a hierarchy's arcs lead, whatever the type of their lengths.
pub(crate) trait Heads: Sync {
    /// For the arcs down to `positions`, and then for those up from them unless they are the same:
    /// whether one has its other end at each depth below `depths`.
    fn heads(&self, positions: Range<Position>, depths: u32) -> Vec<Vec<bool>>;
}

impl<C: Cell> Heads for Hierarchy<C> {
    fn heads(&self, positions: Range<Position>, depths: u32) -> Vec<Vec<bool>> {
        let heads = |way: &Shortcuts<C>| {
            let mut has_arc = vec![false; depths as usize + 1];
            way.of_all(positions.clone())
                .iter()
                .for_each(|arc| has_arc[arc.depth.min(depths) as usize] = true);
            has_arc
        };
        self.ways.iter().rev().map(heads).collect()
    }
}

/// Space that one thread uses again from node to node.
struct Scratch<C: Cell> {
    places: Vec<usize>,
    /// Small matrices that are done with. Most nodes take less time than an allocation.
    spare: Vec<Matrix<C>>,
}

impl<C: Cell> Scratch<C> {
    fn new() -> Self {
        Self { places: Vec::new(), spare: Vec::new() }
    }

    /// A matrix of infinite cells for the bag of `node`.
    #[inline]
    fn matrix(&mut self, node: &Node, control: &Control) -> Result<Matrix<C>, Stop> {
        let size = node.bag_size();
        match self.spare.pop_if(|_| size < SMALLEST_WATCHED_BAG) {
            Some(mut spare) => spare.reset(size, size, control).map(|()| spare),
            None => Matrix::new(size, size, control),
        }
    }

    #[inline]
    fn give_back(&mut self, matrix: Matrix<C>) {
        if matrix.vectors.len() < SMALLEST_WATCHED_BAG * matrix.width {
            self.spare.push(matrix);
        }
    }
}

/// Where the ancestor at `depth` stands in the bag of `node`.
#[inline]
fn place_in_bag(tree: &Tree, node: &Node, depth: u32) -> usize {
    let boundary = tree.boundary(node);
    match depth.checked_sub(tree.depth[node.subtree.start as usize]) {
        Some(among_own) => boundary.len() + among_own as usize,
        None => boundary.partition_point(|&above| above < depth),
    }
}

/// Where each vertex of the boundary of `child` stands in the bag of `parent`.
#[inline]
fn places_in_bag(tree: &Tree, parent: &Node, child: &Node, places: &mut Vec<usize>) {
    places.clear();
    places.extend(tree.boundary(child).iter().map(|&depth| place_in_bag(tree, parent, depth)));
}
