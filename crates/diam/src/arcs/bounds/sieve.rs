//! Closing a vertex by a different landmark for each of its pairs.
//!
//! The open vertices of the other end go into a tree, with those that have like distances to the
//! landmarks together. Each node holds its vertices' largest distance to each landmark, so one
//! comparison of two rows can close a whole subtree. Distances are coarsened to 16 bits, always to
//! the safe side, so that a row is compared in a few vector instructions. That loses ties, so
//! where they are many and 32 bits hold the distances exactly, it takes those.

use std::ops::Sub;

use rayon::prelude::*;

use crate::arcs::metric::Rounding;
use crate::cost::SIEVE_TEST;
use crate::distance::Scalar;
use crate::order::sort_by_number;
use crate::sieves::LANDMARKS_PER_BLOCK;
use crate::workers::{CHECK_INTERVAL, SMALLEST_PARALLEL};
use crate::{Control, Stop, Vertex};

/// For each vertex: a column's entry, a row's, and its share of the nodes' rows. Twice that if wide.
pub(super) const LANDMARK_BYTES: usize = size_of::<[i16; 3]>();

const LEAF: usize = 8;

/// Keeps a distance that is rounded up below [`Lane::TOP`].
const HEADROOM: f64 = 8.0;

/// Whole numbers below this are divided in an `f64` with no doubt about the whole part.
const EXACT_QUOTIENTS: f64 = (1u64 << (f64::MANTISSA_DIGITS - 1)) as f64;

/// For each block, what asking for one vertex costs, and what giving one its place in a tree does.
const ASKING_COST: u64 = 150;
const BUILDING_COST: u64 = 450;

/// The vertices that one thread asks for at a time. It gets slices of them that double from one piece,
/// so that a sieve that does not pay is soon given up.
const PIECE: usize = 32;

/// The rows that are filled from all columns at a time: they fit the cache.
const ROWS_IN_CACHE: usize = 256;

/// The rows that show which way a subtree is longest.
const SAMPLE: usize = 12;

pub(super) type Lanes<L = i16> = [L; LANDMARKS_PER_BLOCK];

/// A coarse distance.
pub(super) trait Lane:
    Copy + Ord + Default + Send + Sync + Sub<Output = Self> + From<i16> + Into<i32>
{
    /// Above every coarse distance.
    const TOP: Self;
    const LEAST: Self;

    /// Rounded down, or the largest that there is.
    fn of(real: f64) -> Self;

    fn less(self, other: Self) -> Self;

    /// About its 16 highest bits.
    fn rough(self) -> i16;
}

macro_rules! lane {
    ($lane:ty, $top:expr) => {
        impl Lane for $lane {
            const TOP: Self = $top;
            const LEAST: Self = Self::MIN;

            #[inline]
            fn of(real: f64) -> Self {
                real as Self
            }

            #[inline]
            fn less(self, other: Self) -> Self {
                self.saturating_sub(other)
            }

            #[inline]
            fn rough(self) -> i16 {
                (self >> (Self::BITS - i16::BITS)) as i16
            }
        }
    };
}

lane!(i16, 32_000);
lane!(i32, 32_000 << i16::BITS);

/// How distances are coarsened.
#[derive(Clone, Copy)]
pub(super) struct Scale<L = i16> {
    step: f64,
    /// A power of two, by which exact steps are spread over the whole range of the lane.
    stretch: f64,
    /// Covers every rounding error. Zero when nothing is lost, which keeps ties.
    margin: L,
}

impl<L: Lane> Scale<L> {
    /// For distances up to `most`.
    pub fn new<D: Scalar>(most: D, rounding: Rounding) -> Self {
        let (most, steps) = (most.approximate(), f64::from(L::TOP.into()) - HEADROOM);
        match rounding {
            Rounding::Exact { grain }
                if most / grain <= steps && (D::ROUNDS || grain * steps < EXACT_QUOTIENTS) =>
            {
                let room = (steps / (most / grain).max(1.0)) as u32;
                Self { step: grain, stretch: f64::from(1u32 << room.ilog2()), margin: 0.into() }
            }
            _ => {
                Self { step: (most / steps).max(f64::from_bits(1)), stretch: 1.0, margin: 1.into() }
            }
        }
    }

    pub fn keeps_ties(self) -> bool {
        self.margin == 0.into()
    }

    #[inline]
    pub fn up<D: Scalar>(self, distance: D) -> L {
        L::of(distance.approximate() / self.step * self.stretch).less(L::default() - self.margin)
    }

    #[inline]
    pub fn down<D: Scalar>(self, limit: D) -> L {
        L::of(limit.approximate() / self.step * self.stretch).min(L::TOP) - self.margin
    }
}

/// How much comparing is worth while.
#[derive(Clone, Copy)]
pub(super) struct Terms {
    /// What may be spent in vain.
    pub credit: u64,
    /// What closing one vertex earns.
    pub worth: u64,
}

pub(super) struct Sifted {
    pub open: Vec<u32>,
    /// The tree's places that kept a vertex open, the most frequent last.
    pub suspects: Vec<u32>,
    /// What it cost beyond what it earned.
    pub waste: u64,
}

/// A complete binary tree in heap order, over rows in the order of its leaves.
pub(super) struct ArcSieve<L> {
    blocks: usize,
    rows: Vec<Lanes<L>>,
    /// The place and the vertex of each row.
    names: Vec<(u32, Vertex)>,
    nodes: Vec<Lanes<L>>,
    leaves: usize,
}

/// About what it costs to build a tree of `others` and to ask it once for each of `own`.
pub(super) fn price(own: usize, others: usize, landmarks: usize) -> u64 {
    (ASKING_COST * own as u64 + BUILDING_COST * others as u64)
        * landmarks.div_ceil(LANDMARKS_PER_BLOCK) as u64
}

impl<L: Lane> ArcSieve<L> {
    pub fn new(columns: &[Vec<L>], places: &[u32], vertices: &[Vertex]) -> Self {
        let blocks = columns.len().div_ceil(LANDMARKS_PER_BLOCK);
        let unordered = rows_of(columns, places, blocks);
        let leaves = places.len().div_ceil(LEAF).next_power_of_two();
        let mut order: Vec<(i32, u32)> = (0..places.len() as u32).map(|at| (0, at)).collect();
        let rough =
            Vec::from_iter(unordered.iter().step_by(blocks).map(|block| block.map(L::rough)));
        arrange(&mut order, leaves * LEAF, &rough);
        drop(rough);
        let row = |at: u32| &unordered[at as usize * blocks..][..blocks];
        let rows: Vec<Lanes<L>> = order.iter().flat_map(|&(_, at)| row(at)).copied().collect();
        let names = order.iter().map(|&(_, at)| places[at as usize]);
        let names = names.map(|place| (place, vertices[place as usize])).collect();
        // An empty node is closed by any landmark.
        let mut nodes = vec![[L::LEAST; LANDMARKS_PER_BLOCK]; 2 * leaves * blocks];
        for (at, row) in rows.chunks(blocks).enumerate() {
            let leaf = &mut nodes[(leaves + at / LEAF) * blocks..][..blocks];
            leaf.iter_mut().zip(row).for_each(|(most, block)| *most = larger(most, block));
        }
        for at in (blocks..leaves * blocks).rev() {
            let left = at + at / blocks * blocks;
            nodes[at] = larger(&nodes[left], &nodes[left + blocks]);
        }
        Self { blocks, rows, names, nodes, leaves }
    }

    /// Tries to close each of `places`, whose pairs must be within `limit` of it.
    pub fn sift(
        &self,
        columns: &[Vec<L>],
        places: &[u32],
        vertices: &[Vertex],
        limit: &(dyn Fn(u32) -> L + Sync),
        terms: Terms,
        control: &Control,
    ) -> Result<Sifted, Stop> {
        let ask = |piece: &[u32]| {
            let (mut rooms, mut cost) = (rows_of(columns, piece, self.blocks), 0);
            let mut doubts = Vec::with_capacity(piece.len());
            for (&place, room) in piece.iter().zip(rooms.chunks_mut(self.blocks)) {
                let limit = limit(place);
                room.as_flattened_mut().iter_mut().for_each(|to| *to = limit.less(*to));
                let before = cost;
                doubts.push(self.first_in_doubt(room, vertices[place as usize], &mut cost));
                if cost / CHECK_INTERVAL != before / CHECK_INTERVAL {
                    control.check()?;
                }
            }
            Ok((doubts, cost))
        };
        let (mut open, mut blame) = (Vec::new(), vec![0u32; self.names.len()]);
        let (mut rest, mut slice, mut spent, mut earned) = (places, PIECE, 0, 0);
        while !rest.is_empty() && spent <= earned + terms.credit {
            control.check()?;
            let asked;
            (asked, rest) = rest.split_at(slice.min(rest.len()));
            let answers: Result<Vec<_>, Stop> = asked.par_chunks(PIECE).map(ask).collect();
            for (piece, (doubts, cost)) in asked.chunks(PIECE).zip(answers?) {
                spent += SIEVE_TEST * cost as u64;
                for (&place, doubt) in piece.iter().zip(doubts) {
                    match doubt {
                        Some(row) => {
                            open.push(place);
                            blame[row] += 1;
                        }
                        None => earned += terms.worth,
                    }
                }
            }
            slice *= 2;
        }
        open.extend(rest);
        let mut suspects =
            Vec::from_iter((0..blame.len() as u32).filter(|&row| blame[row as usize] > 0));
        let place = |row: u32| self.names[row as usize].0;
        sort_by_number(&mut suspects, &|row| {
            u64::from(blame[row as usize]) << u32::BITS | u64::from(place(row))
        });
        suspects.iter_mut().for_each(|row| *row = place(*row));
        Ok(Sifted { open, suspects, waste: spent.saturating_sub(earned) })
    }

    /// A row, other than that of `own`, that exceeds `room` at every landmark.
    fn first_in_doubt(&self, room: &[Lanes<L>], own: Vertex, cost: &mut usize) -> Option<usize> {
        let mut is_closed = |rows: &[Lanes<L>], at: usize| {
            rows[at * self.blocks..][..self.blocks].iter().zip(room).any(|(block, room)| {
                *cost += 1;
                block.iter().zip(room).fold(false, |fits, (needed, room)| fits | (needed <= room))
            })
        };
        let mut node = 1;
        loop {
            if !is_closed(&self.nodes, node) {
                if node < self.leaves {
                    node *= 2;
                    continue;
                }
                let first = (node - self.leaves) * LEAF;
                let mut rows = first..self.names.len().min(first + LEAF);
                let doubt = rows.find(|&at| !is_closed(&self.rows, at) && self.names[at].1 != own);
                if doubt.is_some() {
                    return doubt;
                }
            }
            // On to the next subtree, after climbing out of those that are finished.
            node = (node >> node.trailing_ones()) + 1;
            if node == 1 {
                return None;
            }
        }
    }
}

/// The rows of `places`. Lanes without a landmark are too far to close anything.
fn rows_of<L: Lane>(columns: &[Vec<L>], places: &[u32], blocks: usize) -> Vec<Lanes<L>> {
    let mut rows = vec![[L::TOP; LANDMARKS_PER_BLOCK]; places.len() * blocks];
    for (rows, places) in rows.chunks_mut(ROWS_IN_CACHE * blocks).zip(places.chunks(ROWS_IN_CACHE))
    {
        for (lane, column) in columns.iter().enumerate() {
            for (row, &place) in rows.chunks_mut(blocks).zip(places) {
                row[lane / LANDMARKS_PER_BLOCK][lane % LANDMARKS_PER_BLOCK] =
                    column[place as usize];
            }
        }
    }
    rows
}

fn larger<L: Lane>(a: &Lanes<L>, b: &Lanes<L>) -> Lanes<L> {
    std::array::from_fn(|lane| a[lane].max(b[lane]))
}

/// Orders the rows of a subtree with `capacity` of them, by cutting across their longest extent.
/// The half that is farther from the landmarks goes first, as it is likelier to be in doubt.
fn arrange<'r>(order: &mut [(i32, u32)], capacity: usize, rows: &'r [Lanes]) {
    let row = |at: u32| &rows[at as usize];
    let half = capacity / 2;
    if order.len() <= LEAF {
        return;
    } else if order.len() <= half {
        return arrange(order, half, rows);
    }
    let sample = || order.iter().step_by(order.len() / SAMPLE + 1).map(|&(_, at)| row(at));
    let gap = |a: &Lanes, b: &Lanes| -> i32 {
        a.iter().zip(b).map(|(a, b)| i32::from(a.abs_diff(*b))).sum()
    };
    let farthest = |from: &'r Lanes| sample().max_by_key(|other| gap(from, other)).unwrap_or(from);
    let one = farthest(row(order[0].1));
    let mut poles = [one, farthest(one)];
    if gap(poles[1], &[0; LANDMARKS_PER_BLOCK]) < gap(poles[0], &[0; LANDMARKS_PER_BLOCK]) {
        poles.reverse();
    }
    let direction: Lanes = std::array::from_fn(|lane| (poles[0][lane] - poles[1][lane]).signum());
    for (key, at) in order.iter_mut() {
        *key = row(*at).iter().zip(direction).map(|(&a, b)| i32::from(a) * i32::from(b)).sum();
    }
    order.select_nth_unstable(half);
    let (left, right) = order.split_at_mut(half);
    if half >= SMALLEST_PARALLEL {
        rayon::join(|| arrange(left, half, rows), || arrange(right, half, rows));
    } else {
        arrange(left, half, rows);
        arrange(right, half, rows);
    }
}
