//! A k-d tree that cuts each box across the middle of its longest side, so that boxes stay fat and
//! cuts fall between clusters.

use std::ops::Range;

use diam_graph::{Control, Stop, prefetch};
use multiversion::multiversion;

use crate::Site;
use crate::gauge::{Bounds, LANES, Lanes, Position};

/// Below this depth boxes are cut at the median, which bounds the depth on any input.
const MIDPOINT_DEPTH: u32 = 40;

/// Subtrees of more sites than this are worth another thread.
pub(crate) const PARALLEL_SITES: usize = 1 << 13;

/// Nodes are in preorder: the root is node 0, and a left child follows its parent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub bounds: Bounds,
    pub start: Site,
    pub end: Site,
    /// How far on the right child is; zero in a leaf.
    skip: u32,
    /// The longest side of the bounds.
    pub width: f32,
}

impl Node {
    pub fn new(bounds: Bounds, Range { start, end }: Range<Site>) -> Self {
        Self { bounds, start, end, skip: 0, width: bounds.longest_side().1 as f32 }
    }

    /// The parent of two nodes, of which the right one is `skip` further on.
    pub fn above(left: &Self, right: &Self, skip: u32) -> Self {
        let corners = [left.bounds.low, left.bounds.high, right.bounds.low, right.bounds.high];
        Self { skip, ..Self::new(Bounds::around(corners.into_iter()), left.start..right.end) }
    }

    /// The same in a subtree whose sites begin at `first`.
    pub fn moved_to(self, first: Site) -> Self {
        Self { start: first + self.start, end: first + self.end, ..self }
    }

    #[inline]
    pub fn is_leaf(&self) -> bool {
        self.skip == 0
    }

    /// The children of this node, whose number is `id`.
    #[inline]
    pub fn children(&self, id: u32) -> [u32; 2] {
        [id + 1, id + self.skip]
    }

    pub fn sites(&self) -> Range<Site> {
        self.start..self.end
    }

    /// A bit for each site of a leaf; every bit for an inner node.
    #[inline]
    pub fn full_mask(&self) -> u32 {
        u32::MAX >> (LANES as u32).saturating_sub(self.end - self.start)
    }
}

/// A whole inner node, or the sites of a leaf that are in the mask.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub node: u32,
    pub mask: u32,
}

/// A position on its way into the tree, and the caller's number for it.
pub(crate) type Item = (Position, u32);

#[derive(Debug)]
pub(crate) struct Tree {
    pub nodes: Vec<Node>,
    /// The sites' coordinates by axis, padded so that every leaf can be read as full lanes.
    axes: [Vec<f64>; 3],
}

impl Tree {
    /// The `axes` that are used, each with the coordinates of so many `sites` and its padding.
    pub fn new(nodes: Vec<Node>, axes: Vec<Vec<f64>>, sites: usize) -> Self {
        let mut axes = axes.into_iter();
        // In the plane the third axis stays untouched, and so takes no memory.
        let mut axes = [(); 3].map(|()| axes.next().unwrap_or_else(|| vec![0.0; sites + LANES]));
        for axis in &mut axes {
            axis.truncate(sites + LANES);
            axis.shrink_to_fit();
        }
        Self { nodes, axes }
    }

    #[inline(always)]
    pub fn node(&self, id: u32) -> &Node {
        &self.nodes[id as usize]
    }

    #[inline(always)]
    pub fn prefetch_node(&self, id: u32) {
        prefetch(&self.nodes, id as usize);
        prefetch(&self.nodes, id as usize + 1);
    }

    /// Asks ahead for x and y of as many of a node's sites as a leaf has.
    #[inline(always)]
    pub fn prefetch_sites(&self, id: u32) {
        const LINE: usize = 64 / size_of::<f64>();
        let start = self.node(id).start as usize;
        for at in (start..start + LANES).step_by(LINE) {
            self.axes[..2].iter().for_each(|axis| prefetch(axis, at));
        }
    }

    #[inline(always)]
    pub fn position(&self, site: Site) -> Position {
        let [x, y, z] = &self.axes;
        [x[site as usize], y[site as usize], z[site as usize]]
    }

    /// The positions from `start` on.
    #[inline(always)]
    pub fn lanes(&self, start: Site) -> Lanes<'_> {
        let lanes =
            |at: usize| self.axes[at][start as usize..].first_chunk().expect("axes are padded");
        [lanes(0), lanes(1), lanes(2)]
    }

    /// The sites of a piece, as runs of consecutive numbers.
    #[inline]
    pub fn runs(&self, piece: Piece) -> impl Iterator<Item = Range<Site>> + use<> {
        let Node { start, end, skip, .. } = *self.node(piece.node);
        let mut mask = piece.mask;
        std::iter::from_fn(move || {
            if mask == 0 {
                return None;
            }
            let first = mask.trailing_zeros();
            let length = (mask >> first).trailing_ones();
            mask &= mask.wrapping_add(1 << first);
            Some(if skip == 0 { start + first..start + first + length } else { start..end })
        })
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.nodes[..]) + 3 * size_of_val(&self.axes[0][..])
    }
}

/// The nodes of a tree. Sorts `items` into the order of its sites, in which equal positions are neighbours.
pub(crate) fn grow(items: &mut [Item], control: &Control) -> Result<Vec<Node>, Stop> {
    let mut nodes = Vec::new();
    if !items.is_empty() {
        grow_from(items, 0, 0, &mut nodes, control)?;
    }
    nodes.shrink_to_fit();
    Ok(nodes)
}

fn grow_from(
    items: &mut [Item],
    start: Site,
    depth: u32,
    nodes: &mut Vec<Node>,
    control: &Control,
) -> Result<(), Stop> {
    let bounds = Bounds::around(items.iter().map(|item| item.0));
    let (axis, width) = bounds.longest_side();
    let (id, count) = (nodes.len(), items.len());
    nodes.push(Node::new(bounds, start..start + count as Site));
    if count <= LANES {
        // This keeps the runs of a cut leaf few, and brings equal positions together.
        sort_leaf(items, axis);
        return Ok(());
    }
    let cut = if width == 0.0 { count / 2 } else { cut(items, &bounds, axis, depth) };
    let (left, right) = items.split_at_mut(cut);
    let right_start = start + cut as Site;
    if count > 2 * PARALLEL_SITES {
        control.check()?;
        let mut right_nodes = Vec::new();
        let (first, second) = rayon::join(
            || grow_from(left, start, depth + 1, nodes, control),
            || grow_from(right, right_start, depth + 1, &mut right_nodes, control),
        );
        nodes[id].skip = (nodes.len() - id) as u32;
        nodes.append(&mut right_nodes);
        first.and(second)
    } else {
        grow_from(left, start, depth + 1, nodes, control)?;
        nodes[id].skip = (nodes.len() - id) as u32;
        grow_from(right, right_start, depth + 1, nodes, control)
    }
}

/// Sorts by counting the lower items for each, which has no branches to mispredict.
#[multiversion(targets("x86_64+avx2"))]
fn sort_leaf(items: &mut [Item], axis: usize) {
    let (mut keys, mut sorted) = ([f64::INFINITY; LANES], [Item::default(); LANES]);
    keys.iter_mut().zip(&*items).for_each(|(key, item)| *key = item.0[axis]);
    let mut equal_before = [0; LANES];
    for item in &*items {
        let rank = keys.iter().filter(|&&key| key < item.0[axis]).count();
        sorted[rank + equal_before[rank]] = *item;
        equal_before[rank] += 1;
    }
    items.copy_from_slice(&sorted[..items.len()]);
    if equal_before.iter().any(|&count| count > 1) {
        for ties in items.chunk_by_mut(|a, b| a.0[axis] == b.0[axis]) {
            ties.sort_unstable_by(|a, b| a.partial_cmp(b).expect("no position is NaN"));
        }
    }
}

/// Parts the items on an axis along which they differ, and counts the lower ones.
fn cut(items: &mut [Item], bounds: &Bounds, axis: usize, depth: u32) -> usize {
    let pivot = if depth < MIDPOINT_DEPTH {
        bounds.middle()[axis]
    } else {
        let by_axis = |a: &Item, b: &Item| a.0[axis].total_cmp(&b.0[axis]);
        items.select_nth_unstable_by(items.len() / 2, by_axis).1.0[axis]
    };
    let pivot = pivot.max(bounds.low[axis].next_up());
    partition(items, |item| item.0[axis] < pivot)
}

/// Moves the items that pass to the front, without branching on the test, and counts them.
pub(crate) fn partition(items: &mut [Item], passes: impl Fn(&Item) -> bool) -> usize {
    let mut passed = 0;
    for at in 0..items.len() {
        let step = usize::from(passes(&items[at]));
        items.swap(at, passed);
        passed += step;
    }
    passed
}
