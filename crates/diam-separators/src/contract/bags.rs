//! The matrices of the nodes' bags, as both passes over the tree use them.

use diam_graph::{Control, Stop};

use crate::dissect::tree::{Node, Tree};
use crate::lanes::cell::Cell;
use crate::lanes::matrix::Matrix;

/// Smaller subtrees are not worth handing to another thread.
pub(super) const SMALLEST_SHARED_SUBTREE: usize = 4096;

/// Nodes with smaller bags are too quick to look for a stop in.
pub(crate) const SMALLEST_WATCHED_BAG: usize = 128;

/// Space that one thread uses again from node to node.
pub(super) struct Scratch<C: Cell> {
    pub places: Vec<usize>,
    /// Small matrices that are done with. Most nodes take less time than an allocation.
    spare: Vec<Matrix<C>>,
}

impl<C: Cell> Scratch<C> {
    pub fn new() -> Self {
        Self { places: Vec::new(), spare: Vec::new() }
    }

    /// A matrix of infinite cells for the bag of `node`.
    #[inline]
    pub fn matrix(&mut self, node: &Node, control: &Control) -> Result<Matrix<C>, Stop> {
        let size = node.bag_size();
        match self.spare.pop_if(|_| size < SMALLEST_WATCHED_BAG) {
            Some(mut spare) => spare.reset(size, size, control).map(|()| spare),
            None => Matrix::new(size, size, control),
        }
    }

    #[inline]
    pub fn give_back(&mut self, matrix: Matrix<C>) {
        if matrix.vectors.len() < SMALLEST_WATCHED_BAG * matrix.width {
            self.spare.push(matrix);
        }
    }
}

/// Where the ancestor at `depth` stands in the bag of `node`.
#[inline]
pub(super) fn place_in_bag(tree: &Tree, node: &Node, depth: u32) -> usize {
    let boundary = tree.boundary(node);
    match depth.checked_sub(tree.depth[node.subtree.start as usize]) {
        Some(among_own) => boundary.len() + among_own as usize,
        None => boundary.partition_point(|&above| above < depth),
    }
}

/// Where each vertex of the boundary of `child` stands in the bag of `parent`.
#[inline]
pub(super) fn places_in_bag(tree: &Tree, parent: &Node, child: &Node, places: &mut Vec<usize>) {
    places.clear();
    places.extend(tree.boundary(child).iter().map(|&depth| place_in_bag(tree, parent, depth)));
}
