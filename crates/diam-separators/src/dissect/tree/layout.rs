//! From blocks to the tree in preorder.

use diam_graph::{AHEAD, Control, Stop, Vertex, prefetch};

use super::blocks::{Block, Blocks};
use super::{NONE, Node, Position, Tree};
use crate::dissect::order::Order;

/// The bytes that building a tree takes for each vertex, beside its order and the boundaries.
pub(crate) const BYTES_PER_VERTEX: usize = size_of::<(Node, Block, Place, usize, [u32; 8])>();

/// Where a block stands in the tree.
#[derive(Clone, Copy, Default)]
struct Place {
    own_end: Position,
    /// The vertex next above its first.
    above: Position,
    /// The depth of its children.
    depth_below: u32,
    /// Where its next child goes.
    next_position: Position,
    next_node: u32,
}

impl Tree {
    /// `names` gives the network's number for each vertex of `order`.
    pub fn new(order: Order, names: &[Vertex], control: &Control) -> Result<Self, Stop> {
        let blocks = Blocks::new(&order, control)?;
        drop(order);
        let _memory = control.reserve(blocks.boundary_room() * size_of::<u32>())?;
        let (places, preorder) = place(&blocks);
        control.check()?;
        let ((nodes, boundaries), [vertex_at, position_of, depth, parent]) = rayon::join(
            || nodes(&blocks, &places, &preorder),
            || by_position(&blocks, &places, names),
        );
        Ok(Self { nodes, vertex_at, position_of, depth, parent, boundaries })
    }
}

/// Each block's place, and the blocks in preorder.
fn place(blocks: &Blocks) -> (Vec<Place>, Vec<u32>) {
    let count = blocks.all.len();
    // The last place is above the roots.
    let (mut places, mut preorder) = (vec![Place::default(); count + 1], vec![0; count]);
    let order = blocks.largest_first();
    for (step, &index) in order.iter().enumerate() {
        if let Some(&later) = order.get(step + AHEAD) {
            prefetch(&blocks.all, later as usize);
            prefetch(&places, later as usize);
            prefetch(&places, blocks.all[order[step + AHEAD / 2] as usize].parent as usize);
        }
        let block = &blocks.all[index as usize];
        let above = &mut places[count.min(block.parent as usize)];
        let Place { own_end, depth_below, next_position: start, next_node: node, .. } = *above;
        above.next_position += block.vertices_below;
        above.next_node += block.nodes_below;
        let own = block.ranks.len() as u32;
        places[index as usize] = Place {
            own_end: start + own,
            above: own_end.checked_sub(1).unwrap_or(NONE),
            depth_below: depth_below + own,
            next_position: start + own,
            next_node: node + 1,
        };
        preorder[node as usize] = index;
    }
    (places, preorder)
}

/// The nodes, and their boundaries end to end.
fn nodes(blocks: &Blocks, places: &[Place], preorder: &[u32]) -> (Vec<Node>, Vec<u32>) {
    let mut depth_of_rank = Vec::with_capacity(blocks.vertices.len());
    for (block, place) in blocks.all.iter().zip(places) {
        (1..=block.ranks.len() as u32).for_each(|up| depth_of_rank.push(place.depth_below - up));
    }
    let mut nodes = Vec::with_capacity(preorder.len());
    let mut boundaries = Vec::with_capacity(blocks.boundary_room());
    for (step, &index) in preorder.iter().enumerate() {
        if let Some(&later) = preorder.get(step + AHEAD) {
            prefetch(places, later as usize);
            prefetch(&blocks.peeled, later as usize);
            for &rank in
                blocks.peeled.get(preorder[step + AHEAD / 2] as usize).into_iter().flatten()
            {
                prefetch(&depth_of_rank, rank as usize);
            }
        }
        let (place, boundary) = (places[index as usize], blocks.boundary(index as usize));
        let is_peeled = (index as usize) < blocks.peeled.len();
        let own = if is_peeled { 1 } else { blocks.all[index as usize].ranks.len() as u32 };
        nodes.push(Node {
            subtree: place.own_end - own..place.next_position,
            own,
            next: place.next_node,
            is_peeled,
            boundary_start: boundaries.len(),
            boundary_size: boundary.len() as u32,
        });
        boundary.iter().for_each(|&rank| boundaries.push(depth_of_rank[rank as usize]));
    }
    (nodes, boundaries)
}

/// The tree's `vertex_at`, `position_of`, `depth` and `parent`.
fn by_position(blocks: &Blocks, places: &[Place], names: &[Vertex]) -> [Vec<u32>; 4] {
    let [mut vertex_at, mut position_of, mut depth, mut parent] =
        [(); 4].map(|()| vec![0; names.len()]);
    for (index, (block, place)) in blocks.all.iter().zip(places).enumerate() {
        if let Some(later) = places.get(index + AHEAD / 2) {
            [&vertex_at, &depth, &parent]
                .iter()
                .for_each(|it| prefetch(it, later.own_end as usize));
        }
        let mut above = place.above;
        let positions = place.own_end - block.ranks.len() as u32..;
        for (rank, position) in block.ranks.clone().rev().zip(positions) {
            let (vertex, at) = (names[blocks.vertices[rank as usize] as usize], position as usize);
            (vertex_at[at], position_of[vertex as usize]) = (vertex, position);
            depth[at] = place.depth_below - (place.own_end - position);
            parent[at] = std::mem::replace(&mut above, position);
        }
    }
    [vertex_at, position_of, depth, parent]
}
