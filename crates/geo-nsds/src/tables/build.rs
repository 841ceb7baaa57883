//! Fills the tables, from the leaves up.

use diam_graph::{Control, Stop};
use pst::{Fingerprint, Span};

use super::search::Spread;
use super::{BLOCK, Extent, Node, Tables, node_index};
use crate::ranks::{RankedPoints, inverse};

impl Tables {
    pub fn new(points: RankedPoints, seed: u64, control: &Control) -> Result<Self, Stop> {
        let RankedPoints { stripe_count, stripe_of, by_x, mut by_direction } = points;
        let (n, directions) = (by_x.len(), by_direction.len());
        let x_rank_of = inverse(&by_x);
        let mut vertices = by_x;
        vertices.sort_by_key(|&v| stripe_of[v as usize]);

        let mut stripes = Vec::with_capacity(stripe_count);
        let mut block_starts = vec![0];
        // An upper bound on the entries of all rows of one direction.
        let mut entries = 0;
        for stripe in vertices.chunk_by(|&u, &v| stripe_of[u as usize] == stripe_of[v as usize]) {
            let (first, blocks) = (block_starts.len() - 1, stripe.len().div_ceil(BLOCK));
            for block in stripe.chunks(BLOCK) {
                block_starts.push(block_starts[block_starts.len() - 1] + block.len() as u32);
            }
            stripes.push(first..first + blocks);
            entries += (stripe.len() + blocks) * (blocks.next_power_of_two().ilog2() as usize + 1);
        }
        let blocks = block_starts.len() - 1;
        let per_entry = 20 + if directions > 1 { size_of::<Extent>() } else { 0 };
        let per_block = 2 * size_of::<Node>() + 36;
        let checkpoint_ends = if directions > 1 { 16 * (blocks - stripe_count) } else { 0 };
        let per_direction =
            entries * per_entry + 2 * size_of::<u32>() * n + checkpoint_ends * directions;
        let _reservation = control.reserve(directions * per_direction + blocks * per_block)?;

        let vertices_by_rank = by_direction.clone();
        let slot_of = inverse(&vertices);
        let mut slot_ranks = vec![0; n * directions];
        for (direction, order) in by_direction.iter_mut().enumerate() {
            control.check()?;
            for (rank, point) in (0..).zip(order) {
                *point = slot_of[*point as usize];
                slot_ranks[*point as usize * directions + direction] = rank;
            }
        }
        let mut tables = Self {
            directions,
            stripes,
            block_starts,
            keys: Fingerprint::keys(seed).take(blocks).collect(),
            x_ranks: vertices.iter().map(|&v| x_rank_of[v as usize]).collect(),
            vertices,
            nodes: vec![Node::default(); 2 * blocks],
            ranks: Vec::with_capacity(directions * entries),
            masks: Vec::with_capacity(directions * (n + blocks)),
            prefixes: Vec::with_capacity(directions * (entries - n - blocks)),
            slots_by_rank: by_direction,
            vertices_by_rank,
            slot_ranks,
            checkpoints: Vec::new(),
            _reservation,
        };
        for stripe in 0..stripe_count {
            tables.build(Span::new(tables.stripes[stripe].clone()), control)?;
        }
        Ok(tables)
    }

    fn build(&mut self, span: Span, control: &Control) -> Result<(), Stop> {
        let slots = self.slots(span);
        let all = if span.is_leaf() {
            self.key(span).times(u64::MAX >> (BLOCK - slots.len()))
        } else {
            let [left, right] = span.halves();
            self.build(left, control)?;
            self.build(right, control)?;
            self.node(left).all + self.node(right).all
        };
        self.nodes[node_index(span)] = Node {
            x_range: [self.x_ranks[slots.start], self.x_ranks[slots.end - 1]],
            all,
            count: slots.len() as u32,
            spread: Spread::default(),
            ranks_at: self.ranks.len(),
            subsets_at: if span.is_leaf() { self.masks.len() } else { self.prefixes.len() },
            checkpoints_at: self.checkpoints.len(),
        };
        for direction in 0..self.directions {
            control.check()?;
            let row = self.sorted_ranks(span, direction);
            if direction == 0 {
                self.nodes[node_index(span)].spread = Spread::of(&row);
            }
            self.add_subsets(span, direction, &row);
            if self.directions > 1 && !span.is_leaf() {
                self.add_checkpoints(direction, &row);
            }
            self.ranks.extend(row.into_iter().chain([u32::MAX]));
        }
        Ok(())
    }

    fn sorted_ranks(&self, span: Span, direction: usize) -> Vec<u32> {
        let mut row: Vec<_> = if span.is_leaf() {
            self.slots(span).map(|at| self.slot_ranks[at * self.directions + direction]).collect()
        } else {
            span.halves().map(|half| self.ranks(self.node(half), direction)).concat()
        };
        // This sort merges sorted halves in linear time.
        row.sort();
        row.truncate(self.slots(span).len());
        row
    }

    fn add_subsets(&mut self, span: Span, direction: usize, row: &[u32]) {
        let first = self.slots(span).start;
        // Only a stripe's last block is short, so this gives the block and the bit.
        let offsets =
            row.iter().map(|&r| self.slots_by_rank[direction][r as usize] as usize - first);
        if span.is_leaf() {
            let mut mask = 0;
            self.masks.push(mask);
            for offset in offsets {
                mask |= 1 << offset;
                self.masks.push(mask);
            }
        } else {
            let mut prefix = Fingerprint::EMPTY;
            self.prefixes.push(prefix);
            for offset in offsets {
                let key = self.keys[span.start() + offset / BLOCK];
                prefix = prefix + key.times(1 << (offset % BLOCK));
                self.prefixes.push(prefix);
            }
        }
    }

    fn add_checkpoints(&mut self, direction: usize, row: &[u32]) {
        let stride = self.directions;
        let mut table = vec![Extent::NONE; (row.len().div_ceil(stride) + 1) * stride];
        for (index, &rank) in row.iter().enumerate() {
            let (before, after) = table[index / stride * stride..].split_at_mut(stride);
            for (other, &seen) in self.ranks_of(direction, rank).iter().enumerate() {
                before[other].lowest = before[other].lowest.min(seen);
                after[other].highest = after[other].highest.max(seen + 1);
            }
        }
        for at in stride..table.len() {
            table[at].highest = table[at].highest.max(table[at - stride].highest);
        }
        for at in (stride..table.len()).rev() {
            table[at - stride].lowest = table[at - stride].lowest.min(table[at].lowest);
        }
        self.checkpoints.extend(table);
    }
}
