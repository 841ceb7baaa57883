//! The distances between some starts and any other vertices, each found in the hierarchy when it is
//! asked for (lazy RPHAST, by Strasser and Zeitz). Starts that lie close together ask for much the
//! same vertices, so they share a row, one to a lane.

use diam_graph::{Control, Reservation, Stop};
use multiversion::multiversion;

use crate::contract::{Hierarchy, Shortcuts};
use crate::dissect::tree::{NONE, Position, Tree};
use crate::lanes::cell::{Cell, Vector, relax};

/// The vectors in a row.
const WIDTH: usize = 4;

/// The arcs of one direction, with the ancestor at the upper end of each.
struct Resolved<'a, C> {
    arcs: &'a Shortcuts<C>,
    ancestors: Vec<Position>,
    _memory: Reservation,
}

impl<'a, C: Cell> Resolved<'a, C> {
    fn new(tree: &Tree, arcs: &'a Shortcuts<C>, control: &Control) -> Result<Self, Stop> {
        let count = arcs.of_all(0..tree.depth.len() as Position).len();
        let memory = control.reserve(count * size_of::<Position>())?;
        let (mut ancestors, mut path) = (Vec::with_capacity(count), Vec::new());
        for (&depth, position) in tree.depth.iter().zip(0..) {
            path.truncate(depth as usize);
            path.push(position);
            ancestors.extend(arcs.of(position).iter().map(|arc| path[arc.depth as usize]));
        }
        Ok(Self { arcs, ancestors, _memory: memory })
    }

    #[inline(always)]
    fn of(&self, position: Position) -> impl Iterator<Item = (Position, C)> {
        let ancestors = &self.ancestors[self.arcs.indices_of(position)];
        ancestors.iter().zip(self.arcs.of(position)).map(|(&ancestor, arc)| (ancestor, arc.length))
    }
}

/// A hierarchy, seen from the sources or from the targets.
pub(super) struct Oriented<'a, C> {
    tree: &'a Tree,
    climbing: Resolved<'a, C>,
    descending: Resolved<'a, C>,
}

impl<'a, C: Cell> Oriented<'a, C> {
    pub fn new(
        tree: &'a Tree,
        hierarchy: &'a Hierarchy<C>,
        from_targets: bool,
        control: &Control,
    ) -> Result<Self, Stop> {
        let up = Resolved::new(tree, hierarchy.up(), control)?;
        let down = Resolved::new(tree, hierarchy.down(), control)?;
        let (climbing, descending) = if from_targets { (down, up) } else { (up, down) };
        Ok(Self { tree, climbing, descending })
    }
}

/// Where a vertex's row is, if it has one.
#[derive(Clone, Copy)]
struct RowIndex {
    index: u32,
    /// Otherwise it holds only the paths that climb from the starts.
    is_final: bool,
}

const NO_ROW: RowIndex = RowIndex { index: NONE, is_final: false };

pub(super) struct LazyDistances<'a, C: Cell> {
    hierarchy: &'a Oriented<'a, C>,
    /// The lane of the start that [`Self::to`] is about.
    pub lane: usize,
    /// By position.
    indices: Vec<RowIndex>,
    rows: Vec<[Vector<C>; WIDTH]>,
    with_rows: Vec<Position>,
    pending: Vec<Position>,
}

impl<'a, C: Cell> LazyDistances<'a, C> {
    pub const STARTS: usize = WIDTH * C::LANES;

    /// Beside the rows.
    pub const BYTES_PER_VERTEX: usize = size_of::<(RowIndex, Position)>();

    pub fn new(hierarchy: &'a Oriented<'a, C>) -> Self {
        let indices = vec![NO_ROW; hierarchy.tree.depth.len()];
        Self {
            hierarchy,
            lane: 0,
            indices,
            rows: Vec::new(),
            with_rows: Vec::new(),
            pending: Vec::new(),
        }
    }

    /// The bytes of the rows so far.
    pub fn memory(&self) -> usize {
        self.rows.capacity() * size_of::<[Vector<C>; WIDTH]>()
    }

    /// Gives each of at most [`Self::STARTS`] a lane.
    pub fn start_at(&mut self, starts: &[Position]) {
        self.with_rows.drain(..).for_each(|position| self.indices[position as usize] = NO_ROW);
        self.rows.clear();
        for (lane, &start) in starts.iter().enumerate() {
            for position in self.hierarchy.tree.path_up(start) {
                if self.indices[position as usize].index != NONE {
                    break;
                }
                self.row_of(position);
            }
            let row = self.row_of(start);
            self.rows[row][lane / C::LANES].lanes_mut()[lane % C::LANES] = C::ZERO;
        }
        self.with_rows.sort_unstable();
        climb(self);
    }

    /// Adds an infinite row if there is none.
    #[inline(always)]
    fn row_of(&mut self, position: Position) -> usize {
        let index = &mut self.indices[position as usize].index;
        if *index == NONE {
            *index = self.rows.len() as u32;
            self.rows.push([Vector::infinite(); WIDTH]);
            self.with_rows.push(position);
        }
        *index as usize
    }

    #[inline(always)]
    pub fn to(&mut self, end: Position) -> C {
        if !self.indices[end as usize].is_final {
            descend_to(self, end);
        }
        let row = &self.rows[self.indices[end as usize].index as usize];
        row[self.lane / C::LANES].lanes()[self.lane % C::LANES]
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn climb<C: Cell>(lazy: &mut LazyDistances<C>) {
    for &position in lazy.with_rows.iter().rev() {
        let row = lazy.rows[lazy.indices[position as usize].index as usize];
        for (ancestor, length) in lazy.hierarchy.climbing.of(position) {
            relax(&mut lazy.rows[lazy.indices[ancestor as usize].index as usize], &row, length);
        }
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn descend_to<C: Cell>(lazy: &mut LazyDistances<C>, end: Position) {
    let arcs = &lazy.hierarchy.descending;
    lazy.pending.push(end);
    while let Some(&position) = lazy.pending.last() {
        let waiting = lazy.pending.len();
        if !lazy.indices[position as usize].is_final {
            let ancestors = arcs.of(position).map(|(ancestor, _)| ancestor);
            lazy.pending.extend(ancestors.filter(|&it| !lazy.indices[it as usize].is_final));
            if lazy.pending.len() > waiting {
                continue;
            }
            let index = lazy.row_of(position);
            let mut row = lazy.rows[index];
            for (ancestor, length) in arcs.of(position) {
                relax(&mut row, &lazy.rows[lazy.indices[ancestor as usize].index as usize], length);
            }
            (lazy.rows[index], lazy.indices[position as usize].is_final) = (row, true);
        }
        lazy.pending.pop();
    }
}
