//! What all versions of the stripes' trees share: each node's points, sorted in each direction.
//!
//! The points of a stripe are sorted by x and cut into *blocks* of 64, which are the leaves. Blocks
//! are numbered on across the stripes, so a span names one node of one stripe.

mod build;
mod search;

use std::ops::Range;

use diam_graph::{Reservation, Vertex, prefetch};
use pst::{Fingerprint, Span};

use crate::ranks::Side;
use search::Spread;

const BLOCK: usize = u64::BITS as usize;

/// A straight line, as the points whose rank in `direction` is below `level`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub direction: usize,
    pub level: u32,
}

/// Where a boundary parts a node's points, as seen in one direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    /// The lowest level that has all points under the boundary below it.
    pub highest: u32,
    /// The highest level that has no point over the boundary below it.
    pub lowest: u32,
}

impl Extent {
    /// The extent among no points.
    pub const NONE: Self = Self { highest: 0, lowest: u32::MAX };

    #[inline]
    pub fn join(self, other: Self) -> Self {
        Self { highest: self.highest.max(other.highest), lowest: self.lowest.min(other.lowest) }
    }

    /// Whether a line at `level` is nowhere under the boundary. They may touch.
    #[inline]
    pub fn is_under(self, level: u32) -> bool {
        self.highest <= level
    }

    /// Whether a line at `level` is nowhere over the boundary. They may touch.
    #[inline]
    pub fn is_over(self, level: u32) -> bool {
        level <= self.lowest
    }
}

/// The fixed facts of a node.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Node {
    /// The x-ranks of the first and the last point.
    pub x_range: [u32; 2],
    pub all: Fingerprint,
    count: u32,
    /// Of the ranks in the first direction.
    spread: Spread,
    /// The node's rows in `ranks`, and in `masks` or `prefixes`: `count + 1` entries a direction.
    ranks_at: usize,
    subsets_at: usize,
    checkpoints_at: usize,
}

impl Node {
    #[inline]
    fn row(&self, direction: usize) -> usize {
        direction * (self.count as usize + 1)
    }
}

#[derive(Debug)]
pub(crate) struct Tables {
    pub directions: usize,
    /// The blocks of each stripe.
    pub stripes: Vec<Range<usize>>,
    /// The *slot* of each block's first point. Slots number the points by stripe, and then by x.
    block_starts: Vec<u32>,
    keys: Vec<Fingerprint>,
    vertices: Vec<Vertex>,
    x_ranks: Vec<u32>,
    nodes: Vec<Node>,
    /// The sorted ranks of a node's points, and then `u32::MAX`.
    ranks: Vec<u32>,
    /// The first so many points of a row: as a mask in a leaf, as a fingerprint in an inner node.
    masks: Vec<u64>,
    prefixes: Vec<Fingerprint>,
    /// For each direction, the slot of each rank.
    slots_by_rank: Vec<Vec<u32>>,
    /// For each direction, the point of each rank.
    vertices_by_rank: Vec<Vec<Vertex>>,
    /// For each slot, its rank in each direction.
    slot_ranks: Vec<u32>,
    /// For every `directions`-th cut of an inner node's row, its extent in each direction. To keep
    /// all cuts would take space quadratic in the directions. One direction needs none.
    checkpoints: Vec<Extent>,
    _reservation: Reservation,
}

#[inline]
fn node_index(span: Span) -> usize {
    2 * span.middle() + usize::from(span.is_leaf())
}

impl Tables {
    #[inline]
    pub fn node(&self, span: Span) -> &Node {
        &self.nodes[node_index(span)]
    }

    /// The hash key of a leaf.
    #[inline]
    pub fn key(&self, leaf: Span) -> Fingerprint {
        self.keys[leaf.start()]
    }

    /// The points of a leaf, by bit.
    #[inline]
    pub fn vertices(&self, leaf: Span) -> &[Vertex] {
        &self.vertices[self.slots(leaf)]
    }

    #[inline]
    fn slots(&self, span: Span) -> Range<usize> {
        self.block_starts[span.start()] as usize..self.block_starts[span.end()] as usize
    }

    #[inline]
    fn ranks(&self, node: &Node, direction: usize) -> &[u32] {
        &self.ranks[node.ranks_at + node.row(direction)..][..=node.count as usize]
    }

    #[inline]
    fn masks(&self, leaf: &Node, direction: usize) -> &[u64] {
        &self.masks[leaf.subsets_at + leaf.row(direction)..][..=leaf.count as usize]
    }

    /// The number of a node's points that are under `line`.
    #[inline(always)]
    pub fn count_under(&self, node: &Node, line: Line) -> usize {
        let ranks = &self.ranks(node, line.direction)[..node.count as usize];
        if line.direction > 0 {
            return ranks.partition_point(|&rank| rank < line.level);
        }
        let guess = node.spread.guess(ranks, line.level);
        // The caller will read that subset next.
        match node.count as usize {
            ..=BLOCK => prefetch(&self.masks, node.subsets_at + guess),
            _ => prefetch(&self.prefixes, node.subsets_at + guess),
        }
        search::count_below(ranks, line.level, guess)
    }

    /// Appends the points of a node whose rank in `direction` is in `levels`.
    #[inline]
    pub fn list_between(
        &self,
        node: &Node,
        direction: usize,
        levels: Range<u32>,
        points: &mut Vec<Vertex>,
    ) {
        let start = self.count_under(node, Line { direction, level: levels.start });
        let ranks = self.ranks(node, direction)[start..].iter();
        let vertices = &self.vertices_by_rank[direction];
        let point = |&rank: &u32| vertices[rank as usize];
        points.extend(ranks.take_while(|&&rank| rank < levels.end).map(point));
    }

    /// All points of a leaf.
    #[inline]
    pub fn full_mask(leaf: &Node) -> u64 {
        u64::MAX >> (u64::BITS - leaf.count)
    }

    /// The points of a leaf that are under `line`.
    #[inline]
    pub fn mask_under(&self, leaf: &Node, line: Line) -> u64 {
        self.lowest_mask(leaf, line.direction, self.count_under(leaf, line))
    }

    /// The `count` lowest points of a leaf.
    #[inline]
    pub fn lowest_mask(&self, leaf: &Node, direction: usize, count: usize) -> u64 {
        self.masks(leaf, direction)[count]
    }

    /// The points of a leaf whose x-rank is in `start..end`.
    #[inline]
    pub fn mask_between(&self, leaf: Span, start: u32, end: u32) -> u64 {
        self.mask_left_of(leaf, end) & !self.mask_left_of(leaf, start)
    }

    #[inline]
    fn mask_left_of(&self, leaf: Span, cut: u32) -> u64 {
        let node = self.node(leaf);
        if cut <= node.x_range[0] {
            0
        } else if cut > node.x_range[1] {
            Self::full_mask(node)
        } else {
            let x_ranks = &self.x_ranks[self.slots(leaf)];
            (1 << search::count_all_below(x_ranks, cut)) - 1
        }
    }

    /// The fingerprint of the `count` lowest points of an inner node.
    #[inline]
    pub fn prefix(&self, inner: &Node, direction: usize, count: usize) -> Fingerprint {
        self.prefixes[inner.subsets_at + inner.row(direction) + count]
    }

    /// The extent of a boundary that has the points `under` of a leaf under it.
    #[inline]
    pub fn leaf_extent(&self, leaf: &Node, direction: usize, under: u64) -> Extent {
        let masks = self.masks(leaf, direction);
        let ranks = self.ranks(leaf, direction);
        let all_under = masks[1..].partition_point(|&mask| mask & !under == 0);
        let holding_all = masks[..masks.len() - 1].partition_point(|&mask| under & !mask != 0);
        Extent { highest: level_over(ranks, holding_all), lowest: ranks[all_under] }
    }

    /// Sets the extents, in each direction, of a straight boundary on `side` that has the `count`
    /// lowest points of a node in `direction` under it. With several directions it is an inner node.
    #[inline]
    pub fn set_line_extents(
        &self,
        inner: &Node,
        (direction, count): (usize, usize),
        side: Side,
        extents: &mut [[Extent; 2]],
    ) {
        let (ranks, side) = (self.ranks(inner, direction), side as usize);
        if let [only] = extents {
            only[side] = Extent { highest: level_over(ranks, count), lowest: ranks[count] };
            return;
        }
        let stride = extents.len();
        let per_row = (inner.count as usize).div_ceil(stride) + 1;
        let [before, after] = [count / stride, count.div_ceil(stride)];
        let [from_before, from_after] = [before, after].map(|index| {
            &self.checkpoints[inner.checkpoints_at + (direction * per_row + index) * stride..]
        });
        for ((extent, before), after) in extents.iter_mut().zip(from_before).zip(from_after) {
            extent[side] = Extent { highest: before.highest, lowest: after.lowest };
        }
        for &under in &ranks[before * stride..count] {
            for (extent, &rank) in extents.iter_mut().zip(self.ranks_of(direction, under)) {
                extent[side].highest = extent[side].highest.max(rank + 1);
            }
        }
        for &over in &ranks[count..(after * stride).min(inner.count as usize)] {
            for (extent, &rank) in extents.iter_mut().zip(self.ranks_of(direction, over)) {
                extent[side].lowest = extent[side].lowest.min(rank);
            }
        }
    }

    /// The ranks in all directions of the point that has `rank` in `direction`.
    #[inline]
    fn ranks_of(&self, direction: usize, rank: u32) -> &[u32] {
        let slot = self.slots_by_rank[direction][rank as usize] as usize;
        &self.slot_ranks[slot * self.directions..][..self.directions]
    }
}

/// The lowest level that has the first `count` of `ranks` below it.
#[inline]
fn level_over(ranks: &[u32], count: usize) -> u32 {
    count.checked_sub(1).map_or(0, |last| ranks[last] + 1)
}
