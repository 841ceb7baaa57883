//! The elimination tree: each separator is a node above the pieces that it parts.
//!
//! Vertices are numbered by *position*, in preorder, so every subtree is a range. Every edge joins
//! a vertex to one of its ancestors, and an ancestor is named by its *depth*: the number of
//! vertices above it.

use std::cmp::Reverse;
use std::ops::Range;

use diam_graph::{Control, Stop, Vertex};

use crate::matrix::Booking;
use crate::order::{Adjacency, Entry, Piece};

/// A vertex's place in preorder.
pub(crate) type Position = u32;

/// The parent of a root, and other things that are not there.
pub(crate) const NONE: u32 = u32::MAX;

/// The bytes that building a tree takes for each vertex, beside the boundaries.
pub(crate) const BYTES_PER_VERTEX: usize = size_of::<(Node, Block, Entry, [u32; 8])>();

/// Single vertices are quick: a stop is looked for once in this many.
const BLOCKS_UNWATCHED: usize = 1 << 14;

/// A separator, or a single vertex.
#[derive(Clone, Debug, Default)]
pub(crate) struct Node {
    /// Its own vertices are the first of its subtree.
    pub subtree: Range<Position>,
    pub own: u32,
    /// The index of the first node after its subtree.
    pub next: u32,
    boundary: Range<usize>,
}

impl Node {
    pub fn own_positions(&self) -> Range<Position> {
        self.subtree.start..self.subtree.start + self.own
    }

    /// Its own vertices and its boundary together.
    pub fn bag_size(&self) -> usize {
        self.own as usize + self.boundary.len()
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
    boundaries: Vec<u32>,
}

/// A node, before the tree is laid out. Vertices are named by their rank in the order.
struct Block {
    ranks: Range<u32>,
    boundary: Range<usize>,
    first_child: u32,
    next_sibling: u32,
    vertices_below: u32,
    nodes_below: u32,
}

impl Tree {
    pub fn new(
        Piece { graph, names }: &Piece,
        order: &[Entry],
        control: &Control,
    ) -> Result<Self, Stop> {
        let (mut boundaries, mut memory) = (Vec::new(), Booking::default());
        let blocks = blocks(graph, order, &mut boundaries, &mut memory, control)?;
        let (n, _memory) = (order.len(), control.reserve(size_of_val(&boundaries[..]))?);
        let mut tree = Self {
            nodes: Vec::with_capacity(blocks.len()),
            vertex_at: Vec::with_capacity(n),
            position_of: vec![0; n],
            depth: Vec::with_capacity(n),
            parent: Vec::with_capacity(n),
            boundaries: Vec::with_capacity(boundaries.len()),
        };
        let mut depth_of_rank = vec![0; n];
        let smallest_first =
            |&(block, _): &(u32, Position)| (blocks[block as usize].vertices_below, Reverse(block));
        let roots =
            (0..blocks.len() as u32).filter(|&block| blocks[block as usize].boundary.is_empty());
        let mut pending = Vec::from_iter(roots.map(|root| (root, NONE)));
        pending.sort_unstable_by_key(smallest_first);
        while let Some((block, mut parent)) = pending.pop() {
            let block = &blocks[block as usize];
            let (start, first) = (tree.vertex_at.len() as Position, tree.boundaries.len());
            let boundary = &boundaries[block.boundary.clone()];
            tree.boundaries.extend(boundary.iter().map(|&rank| depth_of_rank[rank as usize]));
            tree.boundaries[first..].sort_unstable();
            tree.nodes.push(Node {
                subtree: start..start + block.vertices_below,
                own: block.ranks.len() as u32,
                next: tree.nodes.len() as u32 + block.nodes_below,
                boundary: first..tree.boundaries.len(),
            });
            for (rank, position) in block.ranks.clone().rev().zip(start..) {
                let vertex = names[order[rank as usize].vertex as usize];
                depth_of_rank[rank as usize] = tree.depth_below(parent);
                tree.depth.push(depth_of_rank[rank as usize]);
                tree.parent.push(std::mem::replace(&mut parent, position));
                tree.vertex_at.push(vertex);
                tree.position_of[vertex as usize] = position;
            }
            let first = pending.len();
            pending.extend(siblings(&blocks, block.first_child).map(|child| (child, parent)));
            pending[first..].sort_unstable_by_key(smallest_first);
        }
        Ok(tree)
    }

    /// The depth of a child of `parent`, which may be [`NONE`].
    #[inline]
    pub fn depth_below(&self, parent: Position) -> u32 {
        self.depth.get(parent as usize).map_or(0, |depth| depth + 1)
    }

    /// The depths of the ancestors that have an edge into the node's subtree, in order.
    #[inline]
    pub fn boundary(&self, node: &Node) -> &[u32] {
        &self.boundaries[node.boundary.clone()]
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

fn siblings(blocks: &[Block], first: u32) -> impl Iterator<Item = u32> {
    let existing = |block| (block != NONE).then_some(block);
    std::iter::successors(existing(first), move |&b| existing(blocks[b as usize].next_sibling))
}

/// Eliminates symbolically, and fills `boundaries`, which `memory` books. A root has none.
fn blocks(
    graph: &Adjacency,
    order: &[Entry],
    boundaries: &mut Vec<u32>,
    memory: &mut Booking,
    control: &Control,
) -> Result<Vec<Block>, Stop> {
    let (mut rank_of, mut block_of) = (vec![0; order.len()], Vec::with_capacity(order.len()));
    let mut blocks = Vec::with_capacity(order.len());
    for entries in order.split_inclusive(|entry| !entry.joins_next) {
        let start = block_of.len() as u32;
        entries.iter().zip(start..).for_each(|(entry, rank)| rank_of[entry.vertex as usize] = rank);
        block_of.resize(block_of.len() + entries.len(), blocks.len() as u32);
        blocks.push(Block {
            ranks: start..block_of.len() as u32,
            boundary: 0..0,
            first_child: NONE,
            next_sibling: NONE,
            vertices_below: entries.len() as u32,
            nodes_below: 1,
        });
    }
    let mut last_block = vec![NONE; order.len()];
    for index in 0..blocks.len() {
        let (ranks, first) = (blocks[index].ranks.clone(), boundaries.len());
        if index % BLOCKS_UNWATCHED == 0 || ranks.len() > 1 {
            control.check()?;
        }
        memory.grow(boundaries, order.len() - ranks.end as usize, control)?;
        let mut is_new = |rank: u32| {
            rank >= ranks.end
                && std::mem::replace(&mut last_block[rank as usize], index as u32) != index as u32
        };
        for entry in &order[ranks.start as usize..ranks.end as usize] {
            let neighbours = graph.neighbours(entry.vertex).iter().map(|&w| rank_of[w as usize]);
            boundaries.extend(neighbours.filter(|&rank| is_new(rank)));
        }
        for child in siblings(&blocks, blocks[index].first_child) {
            for at in blocks[child as usize].boundary.clone() {
                if is_new(boundaries[at]) {
                    boundaries.push(boundaries[at]);
                }
            }
        }
        blocks[index].boundary = first..boundaries.len();
        let Some(&next_to_go) = boundaries[first..].iter().min() else { continue };
        let (earlier, later) = blocks.split_at_mut(block_of[next_to_go as usize] as usize);
        let (block, parent) = (&mut earlier[index], &mut later[0]);
        block.next_sibling = std::mem::replace(&mut parent.first_child, index as u32);
        parent.vertices_below += block.vertices_below;
        parent.nodes_below += block.nodes_below;
    }
    Ok(blocks)
}
