//! Symbolic elimination: the nodes of the tree and their boundaries, in the order of elimination.
//!
//! A vertex is named by its *rank* in that order.

use std::iter::successors;
use std::ops::Range;

use diam_graph::{AHEAD, Control, Stop, Vertex, prefetch};

use super::NONE;
use crate::booking::Booking;
use crate::dissect::order::{HIGHEST_DEGREE, Order, Peeled, look_up};

/// Single vertices are quick: a stop is looked for once in this many.
const BLOCKS_UNWATCHED: usize = 1 << 14;

/// A node, before the tree is laid out.
#[derive(Clone)]
pub(super) struct Block {
    pub ranks: Range<u32>,
    /// [`NONE`] for a root.
    pub parent: u32,
    /// These count the block itself.
    pub vertices_below: u32,
    pub nodes_below: u32,
}

/// Children come before their parents, and peeled vertices before all others.
pub(super) struct Blocks {
    pub all: Vec<Block>,
    /// By rank.
    pub vertices: Vec<Vertex>,
    /// The boundaries of the peeled vertices, each followed by [`NONE`].
    pub peeled: Vec<[u32; HIGHEST_DEGREE]>,
    core: CoreBoundaries,
}

struct CoreBoundaries {
    starts: Vec<usize>,
    ranks: Vec<u32>,
    memory: Booking,
}

impl Blocks {
    pub fn new(order: &Order, control: &Control) -> Result<Self, Stop> {
        let first = order.peeled.len();
        let in_core = order.entries.iter().map(|entry| order.core.names[entry.vertex as usize]);
        let vertices = Vec::from_iter(order.peeled.iter().map(|it| it.vertex).chain(in_core));
        let (mut core_ranks, mut core_block) = (Vec::new(), Vec::new());
        for entries in order.entries.split_inclusive(|entry| !entry.joins_next) {
            let start = (first + core_block.len()) as u32;
            core_block.resize(core_block.len() + entries.len(), (first + core_ranks.len()) as u32);
            core_ranks.push(start..start + entries.len() as u32);
        }
        // A boundary's lowest rank is the next to go, and so the parent's. A peeled vertex is a block.
        let block = |ranks: Range<u32>, boundary: &[u32]| {
            let lowest = boundary.iter().copied().fold(NONE, u32::min);
            let parent =
                core_block.get((lowest as usize).wrapping_sub(first)).map_or(lowest, |&it| it);
            Block { vertices_below: ranks.len() as u32, ranks, parent, nodes_below: 1 }
        };
        let of_peeled = || {
            let peeled = peeled_boundaries(&order.peeled, &vertices);
            let mut all = Vec::with_capacity(first + core_ranks.len());
            all.extend(
                peeled.iter().zip(0..).map(|(boundary, rank)| block(rank..rank + 1, boundary)),
            );
            (peeled, all)
        };
        let of_core = || CoreBoundaries::new(order, &core_ranks, &core_block, control);
        let ((peeled, mut all), core) = rayon::join(of_peeled, of_core);
        let core = core?;
        all.extend(core_ranks.into_iter().enumerate().map(|(at, ranks)| block(ranks, core.of(at))));
        for index in 0..all.len() {
            if let Some(later) = all.get(index + AHEAD) {
                prefetch(&all, later.parent as usize);
            }
            let Block { parent, vertices_below, nodes_below, .. } = all[index];
            if let Some(parent) = all.get_mut(parent as usize) {
                parent.vertices_below += vertices_below;
                parent.nodes_below += nodes_below;
            }
        }
        Ok(Self { all, vertices, peeled, core })
    }

    /// By falling rank, which is by rising depth.
    #[inline]
    pub fn boundary(&self, block: usize) -> &[u32] {
        match self.peeled.get(block) {
            Some(ranks) => &ranks[..ranks.iter().filter(|&&rank| rank != NONE).count()],
            None => self.core.of(block - self.peeled.len()),
        }
    }

    /// No less than the size of all boundaries together.
    pub fn boundary_room(&self) -> usize {
        self.peeled.as_flattened().len() + self.core.ranks.len()
    }

    /// The blocks by falling size, which puts parents before their children.
    pub fn largest_first(&self) -> Vec<u32> {
        let mut starts = vec![0u32; self.vertices.len() + 1];
        self.all.iter().for_each(|block| starts[block.vertices_below as usize] += 1);
        starts.iter_mut().rev().fold(0, |total, start| total + std::mem::replace(start, total));
        let mut order = vec![0; self.all.len()];
        for (block, index) in self.all.iter().zip(0..) {
            let start = &mut starts[block.vertices_below as usize];
            order[*start as usize] = index;
            *start += 1;
        }
        order
    }
}

/// Peeling has joined their neighbours already, so those are their boundaries.
fn peeled_boundaries(peeled: &[Peeled], vertices: &[Vertex]) -> Vec<[u32; HIGHEST_DEGREE]> {
    let mut rank_of = vec![0; vertices.len()];
    vertices.iter().zip(0..).for_each(|(&v, rank)| rank_of[v as usize] = rank);
    let boundary = |peeled: &Peeled| {
        // Plus one, `NONE` is the lowest, and so the last.
        let [a, b, c] = peeled.neighbours.map(|w| look_up(&rank_of, w).wrapping_add(1));
        let (high, low) = (a.max(b), a.min(b));
        [high.max(c), c.clamp(low, high), low.min(c)].map(|rank| rank.wrapping_sub(1))
    };
    peeled.iter().map(boundary).collect()
}

impl CoreBoundaries {
    /// The core has an edge for all that peeled vertices join, so they need not be looked at.
    fn new(
        Order { peeled, core, entries }: &Order,
        blocks: &[Range<u32>],
        block_of_entry: &[u32],
        control: &Control,
    ) -> Result<Self, Stop> {
        let (first, mut rank_of) = (peeled.len(), vec![0; entries.len()]);
        entries
            .iter()
            .zip(first as u32..)
            .for_each(|(it, rank)| rank_of[it.vertex as usize] = rank);
        let mut all = Self { starts: vec![0], ranks: Vec::new(), memory: Booking::default() };
        let [mut first_child, mut next_sibling] = [(); 2].map(|()| vec![NONE; blocks.len()]);
        let mut last_block = vec![NONE; entries.len()];
        for (index, ranks) in (0..).zip(blocks) {
            let (own, start) =
                (ranks.start as usize - first..ranks.end as usize - first, all.ranks.len());
            if (index as usize).is_multiple_of(BLOCKS_UNWATCHED) || own.len() > 1 {
                control.check()?;
            }
            all.memory.grow(&mut all.ranks, entries.len() - own.end, control)?;
            let mut is_new = |rank: u32| {
                rank >= ranks.end
                    && std::mem::replace(&mut last_block[rank as usize - first], index) != index
            };
            for entry in &entries[own] {
                let ranks =
                    core.graph.neighbours(entry.vertex).iter().map(|&w| rank_of[w as usize]);
                all.ranks.extend(ranks.filter(|&rank| is_new(rank)));
            }
            let existing = |block: u32| (block != NONE).then_some(block as usize);
            let eldest = existing(first_child[index as usize]);
            for child in successors(eldest, |&child| existing(next_sibling[child])) {
                for at in all.starts[child]..all.starts[child + 1] {
                    if is_new(all.ranks[at]) {
                        all.ranks.push(all.ranks[at]);
                    }
                }
            }
            all.ranks[start..].sort_unstable();
            if let Some(&lowest) = all.ranks.get(start) {
                let parent = block_of_entry[lowest as usize - first] as usize - first;
                next_sibling[index as usize] = std::mem::replace(&mut first_child[parent], index);
            }
            all.ranks[start..].reverse();
            all.starts.push(all.ranks.len());
        }
        Ok(all)
    }

    fn of(&self, block: usize) -> &[u32] {
        &self.ranks[self.starts[block]..self.starts[block + 1]]
    }
}
