//! Symbolic elimination: the nodes of the tree and their boundaries, in the order of elimination.
//!
//! A vertex is named by its *rank* in that order.

use std::iter::successors;
use std::ops::Range;

use diam_graph::{Control, Stop, Vertex};

use super::NONE;
use crate::matrix::Booking;
use crate::order::{Order, look_up};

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
    pub peeled: usize,
    /// By rank.
    pub vertices: Vec<Vertex>,
    boundary_starts: Vec<usize>,
    pub boundaries: Vec<u32>,
    memory: Booking,
}

impl Blocks {
    pub fn new(order: &Order, control: &Control) -> Result<Self, Stop> {
        let peeled = order.peeled.len();
        let in_core = order.entries.iter().map(|entry| order.core.names[entry.vertex as usize]);
        let vertices = Vec::from_iter(order.peeled.iter().map(|it| it.vertex).chain(in_core));
        let mut rank_of = vec![0; vertices.len()];
        vertices.iter().zip(0..).for_each(|(&v, rank)| rank_of[v as usize] = rank);

        let sizes = order.entries.split_inclusive(|entry| !entry.joins_next).map(<[_]>::len);
        let (mut all, mut block_of_rank) =
            (Vec::with_capacity(vertices.len()), Vec::with_capacity(vertices.len()));
        for size in std::iter::repeat_n(1, peeled).chain(sizes) {
            let start = block_of_rank.len() as u32;
            block_of_rank.resize(block_of_rank.len() + size, all.len() as u32);
            let (ranks, vertices_below) = (start..start + size as u32, size as u32);
            all.push(Block { ranks, parent: NONE, vertices_below, nodes_below: 1 });
        }
        let mut boundary_starts = Vec::with_capacity(all.len() + 1);
        boundary_starts.push(0);
        let (boundaries, memory) = Default::default();
        let mut blocks = Self { all, peeled, vertices, boundary_starts, boundaries, memory };
        blocks.eliminate_peeled(order, &rank_of, &block_of_rank, control)?;
        blocks.eliminate_core(order, &rank_of, &block_of_rank, control)?;
        Ok(blocks)
    }

    /// Where the block's boundary is among all.
    pub fn boundary(&self, block: usize) -> Range<usize> {
        self.boundary_starts[block]..self.boundary_starts[block + 1]
    }

    /// Peeling has joined their neighbours already, so those are their boundaries.
    fn eliminate_peeled(
        &mut self,
        order: &Order,
        rank_of: &[u32],
        block_of_rank: &[u32],
        control: &Control,
    ) -> Result<(), Stop> {
        for peeled in order.peeled.chunks(BLOCKS_UNWATCHED) {
            control.check()?;
            let room = peeled.len() * peeled[0].neighbours.len();
            self.memory.grow(&mut self.boundaries, room, control)?;
            for peeled in peeled {
                let ranks = peeled.neighbours.map(|w| look_up(rank_of, w));
                let degree = ranks.iter().filter(|&&rank| rank != NONE).count();
                // Copying all and cutting back needs no branch on the degree.
                self.boundaries.extend(ranks);
                self.boundaries.truncate(self.boundaries.len() - ranks.len() + degree);
                self.end_block(ranks.into_iter().fold(NONE, u32::min), block_of_rank);
            }
        }
        Ok(())
    }

    /// The core has an edge for all that peeled vertices join, so they need not be looked at.
    fn eliminate_core(
        &mut self,
        Order { core, entries, .. }: &Order,
        rank_of: &[u32],
        block_of_rank: &[u32],
        control: &Control,
    ) -> Result<(), Stop> {
        let (peeled, count) = (self.peeled, self.all.len() - self.peeled);
        let rank_of = Vec::from_iter(core.names.iter().map(|&v| rank_of[v as usize]));
        let (mut first_child, mut next_sibling) = (vec![NONE; count], vec![NONE; count]);
        let mut last_block = vec![NONE; entries.len()];
        for index in 0..count {
            let (ranks, first) = (self.all[peeled + index].ranks.clone(), self.boundaries.len());
            if index % BLOCKS_UNWATCHED == 0 || ranks.len() > 1 {
                control.check()?;
            }
            let later = self.vertices.len() - ranks.end as usize;
            self.memory.grow(&mut self.boundaries, later, control)?;
            let mut is_new = |rank: u32| {
                rank >= ranks.end
                    && std::mem::replace(&mut last_block[rank as usize - peeled], index as u32)
                        != index as u32
            };
            for entry in &entries[ranks.start as usize - peeled..ranks.end as usize - peeled] {
                let ranks =
                    core.graph.neighbours(entry.vertex).iter().map(|&w| rank_of[w as usize]);
                self.boundaries.extend(ranks.filter(|&rank| is_new(rank)));
            }
            let existing = |block: u32| (block != NONE).then_some(block as usize);
            for child in successors(existing(first_child[index]), |&it| existing(next_sibling[it]))
            {
                for at in self.boundary(peeled + child) {
                    if is_new(self.boundaries[at]) {
                        self.boundaries.push(self.boundaries[at]);
                    }
                }
            }
            let next_to_go = self.boundaries[first..].iter().copied().fold(NONE, u32::min);
            if let Some(parent) = self.end_block(next_to_go, block_of_rank) {
                next_sibling[index] =
                    std::mem::replace(&mut first_child[parent - peeled], index as u32);
            }
        }
        Ok(())
    }

    /// Ends the next block's boundary, and hangs the block from that of the lowest rank in it.
    #[inline]
    fn end_block(&mut self, lowest_rank: u32, block_of_rank: &[u32]) -> Option<usize> {
        let index = self.boundary_starts.len() - 1;
        self.boundary_starts.push(self.boundaries.len());
        self.all[index].parent = *block_of_rank.get(lowest_rank as usize)?;
        let Block { parent, vertices_below, nodes_below, .. } = self.all[index];
        self.all[parent as usize].vertices_below += vertices_below;
        self.all[parent as usize].nodes_below += nodes_below;
        Some(parent as usize)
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
