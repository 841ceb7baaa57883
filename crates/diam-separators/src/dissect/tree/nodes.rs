//! The finished tree, and the ways through it.

use std::ops::Range;

use diam_graph::Vertex;

/// A vertex's place in preorder.
pub(crate) type Position = u32;

/// The parent of a root, and other things that are not there.
pub(crate) const NONE: u32 = u32::MAX;

/// A separator, or a single vertex.
#[derive(Clone, Debug, Default)]
pub(crate) struct Node {
    /// Its own vertices are the first of its subtree.
    pub subtree: Range<Position>,
    pub own: u32,
    /// The index of the first node after its subtree.
    pub next: u32,
    /// It is a vertex of low degree that went before any cut was sought, and so is all its subtree.
    pub is_peeled: bool,
    pub(super) boundary_start: usize,
    pub(super) boundary_size: u32,
}

impl Node {
    fn boundary(&self) -> Range<usize> {
        self.boundary_start..self.boundary_start + self.boundary_size as usize
    }

    pub fn own_positions(&self) -> Range<Position> {
        self.subtree.start..self.subtree.start + self.own
    }

    /// Its own vertices and its boundary together.
    pub fn bag_size(&self) -> usize {
        (self.own + self.boundary_size) as usize
    }
}

pub(crate) struct Tree {
    /// In preorder, larger siblings first.
    pub nodes: Vec<Node>,
    pub vertex_at: Vec<Vertex>,
    pub position_of: Vec<Position>,
    /// By position.
    pub depth: Vec<u32>,
    /// By position: the ancestor next above.
    pub parent: Vec<Position>,
    pub(super) boundaries: Vec<u32>,
}

impl Tree {
    /// The depths of the ancestors that have an edge into the node's subtree, in order.
    #[inline]
    pub fn boundary(&self, node: &Node) -> &[u32] {
        &self.boundaries[node.boundary()]
    }

    /// The roots of the subtrees that make up a range of nodes.
    #[inline]
    pub fn roots_of(&self, nodes: Range<usize>) -> impl Iterator<Item = usize> + Clone {
        let within = move |index| (index < nodes.end).then_some(index);
        std::iter::successors(within(nodes.start), move |&index| {
            within(self.nodes[index].next as usize)
        })
    }

    #[inline]
    pub fn children(&self, index: usize) -> impl Iterator<Item = usize> + Clone {
        self.roots_of(index + 1..self.nodes[index].next as usize)
    }

    /// `position` and its ancestors, upwards. None for [`NONE`].
    #[inline]
    pub fn path_up(&self, position: Position) -> impl Iterator<Item = Position> {
        let existing = |position| (position != NONE).then_some(position);
        std::iter::successors(existing(position), move |&p| existing(self.parent[p as usize]))
    }

    /// The size of the largest bag, less one.
    pub fn width(&self) -> usize {
        self.nodes.iter().map(|node| node.bag_size() - 1).max().unwrap_or(0)
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.nodes[..])
            + size_of_val(&self.boundaries[..])
            + 4 * size_of_val(&self.depth[..])
    }
}
