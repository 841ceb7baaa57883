//! From the leaves up: the shortest paths from each vertex to its ancestors through its subtree.

use diam_graph::{AHEAD, Control, Reservation, Stop, Vertex, prefetch};
use multiversion::multiversion;

use super::bags::{
    SMALLEST_SHARED_SUBTREE, SMALLEST_WATCHED_BAG, Scratch, place_in_bag, places_in_bag,
};
use crate::dissect::tree::{Node, Tree};
use crate::lanes::cell::{Cell, Vector, relax};
use crate::lanes::matrix::Matrix;
use crate::network::{AnyLength, Sides};
use crate::threads::{ALL, map_shared};

/// The cell of an arc, from its tail and head, and its length.
pub(crate) type CellOf<'a, C> = &'a (dyn Fn([Vertex; 2], AnyLength) -> C + Sync);

/// For each vertex and direction, the length of that path to each vertex before it in its bag.
pub(super) struct Pivots<C> {
    /// One for an undirected network, and two for a directed one.
    pub ways: usize,
    /// By node.
    offsets: Vec<usize>,
    cells: Vec<C>,
    _memory: Reservation,
}

impl<C> Pivots<C> {
    /// By own vertex, then direction, then place in the bag.
    pub fn of(&self, node: usize) -> &[C] {
        &self.cells[self.offsets[node]..self.offsets[node + 1]]
    }
}

pub(super) fn pivots<C: Cell>(
    arcs: Sides,
    cell_of: CellOf<C>,
    tree: &Tree,
    control: &Control,
) -> Result<Pivots<C>, Stop> {
    let ways = if arcs.backward.is_some() { 2 } else { 1 };
    let (mut offsets, mut total) = (vec![0], 0);
    offsets.extend(tree.nodes.iter().map(|node| {
        total += ways * (tree.boundary(node).len()..node.bag_size()).sum::<usize>();
        total
    }));
    let memory = control.reserve(total * size_of::<C>() + size_of_val(&offsets[..]))?;
    let mut cells = vec![C::ZERO; total];
    let elimination = Elimination { arcs, cell_of, tree, offsets: &offsets, control };
    let roots = elimination.share(tree.roots_of(0..tree.nodes.len()), &mut cells).0;
    map_shared(roots, ALL, &|(root, cells)| {
        control
            .check()
            .and_then(|()| elimination.subtree(root, cells, &mut Scratch::new()).map(drop))
    })?;
    Ok(Pivots { ways, offsets, cells, _memory: memory })
}

struct Elimination<'a, C> {
    arcs: Sides<'a>,
    cell_of: CellOf<'a, C>,
    tree: &'a Tree,
    offsets: &'a [usize],
    control: &'a Control,
}

impl<C: Cell> Elimination<'_, C> {
    /// Cuts the cells of a node's subtree from the front of `cells`.
    fn take<'c>(&self, index: usize, cells: &mut &'c mut [C]) -> &'c mut [C] {
        let count = self.offsets[self.tree.nodes[index].next as usize] - self.offsets[index];
        let (taken, rest) = std::mem::take(cells).split_at_mut(count);
        *cells = rest;
        taken
    }

    /// Gives each of some consecutive siblings its cells, and returns those that are left too.
    fn share<'c>(
        &self,
        siblings: impl Iterator<Item = usize>,
        mut cells: &'c mut [C],
    ) -> (Vec<(usize, &'c mut [C])>, &'c mut [C]) {
        (siblings.map(|index| (index, self.take(index, &mut cells))).collect(), cells)
    }

    /// Fills in the pivots of a subtree. Returns the lengths of the paths through it within the bag
    /// of its root; of an undirected network, the lower triangle.
    fn subtree(
        &self,
        index: usize,
        cells: &mut [C],
        scratch: &mut Scratch<C>,
    ) -> Result<Matrix<C>, Stop> {
        let (tree, node) = (self.tree, &self.tree.nodes[index]);
        let (own_cells, mut cells) =
            cells.split_at_mut(self.offsets[index + 1] - self.offsets[index]);
        let mut large = Vec::new();
        if node.subtree.len() > SMALLEST_SHARED_SUBTREE {
            self.control.check()?;
            let is_large =
                |&child: &usize| tree.nodes[child].subtree.len() > SMALLEST_SHARED_SUBTREE / 4;
            let (tasks, rest) = self.share(tree.children(index).take_while(is_large), cells);
            let run = |(child, cells)| self.subtree(child, cells, &mut Scratch::new());
            (large, cells) = (map_shared(tasks, ALL, &run)?, rest);
        }
        let mut front = scratch.matrix(node, self.control)?;
        self.add_own_arcs(&mut front, node);
        let mut large = large.into_iter();
        for child in tree.children(index) {
            let below = match large.next() {
                Some(done) => done,
                None => self.subtree(child, self.take(child, &mut cells), scratch)?,
            };
            places_in_bag(tree, node, &tree.nodes[child], &mut scratch.places);
            self.add(&mut front, &below, &scratch.places);
            scratch.give_back(below);
        }

        let (first, is_symmetric) = (tree.boundary(node).len(), self.arcs.backward.is_none());
        eliminate(&mut front, first, is_symmetric, self.control)?;
        let mut own_cells = own_cells.iter_mut();
        for pivot in first..node.bag_size() {
            (0..pivot).zip(&mut own_cells).for_each(|(to, cell)| *cell = front.get(pivot, to));
            if !is_symmetric {
                (0..pivot)
                    .zip(&mut own_cells)
                    .for_each(|(from, cell)| *cell = front.get(from, pivot));
            }
        }
        Ok(front)
    }

    /// The network's arcs between the node's vertices and their ancestors.
    fn add_own_arcs(&self, front: &mut Matrix<C>, node: &Node) {
        let tree = self.tree;
        for (position, own) in node.own_positions().zip(tree.boundary(node).len()..) {
            let vertex = tree.vertex_at[position as usize];
            if let Some(&later) = tree.vertex_at.get(position as usize + AHEAD) {
                prefetch(self.arcs.forward.heads(later), 0);
                prefetch(&tree.position_of, later as usize);
            }
            for (side, is_backward) in
                [(Some(self.arcs.forward), false), (self.arcs.backward, true)]
            {
                let Some(side) = side else { continue };
                side.for_each_leaving(vertex, |other, length| {
                    let ends = if is_backward { [other, vertex] } else { [vertex, other] };
                    let other = tree.position_of[other as usize];
                    if other < position {
                        let other = place_in_bag(tree, node, tree.depth[other as usize]);
                        let (from, to) = if is_backward { (other, own) } else { (own, other) };
                        *front.at(from, to) = (self.cell_of)(ends, length);
                    }
                });
            }
        }
    }

    /// Adds the paths through a child, whose boundary has these places in `front`.
    fn add(&self, front: &mut Matrix<C>, below: &Matrix<C>, places: &[usize]) {
        for (from, &row) in places.iter().enumerate() {
            let columns = if self.arcs.backward.is_some() { places } else { &places[..from] };
            for (to, &column) in columns.iter().enumerate() {
                let known = front.at(row, column);
                *known = known.lesser(below.get(from, to));
            }
        }
    }
}

/// Lets paths pass through the vertices from `first` on: each through those after both its ends.
#[multiversion(targets("x86_64+avx2"))]
fn eliminate<C: Cell>(
    front: &mut Matrix<C>,
    first: usize,
    is_symmetric: bool,
    control: &Control,
) -> Result<(), Stop> {
    let (size, width) = (front.rows(), front.width);
    for from in (0..size).rev() {
        if size >= SMALLEST_WATCHED_BAG {
            control.check()?;
        }
        let (row, later) = front.vectors[from * width..].split_at_mut(width);
        for pivot in (first.max(from + 1)..size).rev() {
            let beyond = &later[(pivot - from - 1) * width..][..width];
            let (length, columns) = if is_symmetric {
                (beyond[from / C::LANES].lanes()[from % C::LANES], from)
            } else {
                (row[pivot / C::LANES].lanes()[pivot % C::LANES], pivot)
            };
            if length < C::INFINITE {
                relax(&mut row[..Vector::<C>::count_for(columns)], beyond, length);
            }
        }
    }
    Ok(())
}
