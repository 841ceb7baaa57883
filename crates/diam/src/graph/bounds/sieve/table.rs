//! The targets' distances to the landmarks, and their maxima over runs of targets.

use multiversion::multiversion;
use rayon::prelude::*;

use crate::Vertex;
use crate::graph::landmark::Landmark;
use crate::sieves::LANDMARKS_PER_BLOCK;
use crate::workers::SMALLEST_PARALLEL;

/// A run of level k holds `FAN_OUT` runs of level k − 1; one of level 0 is a single target.
pub(super) const FAN_OUT: usize = 1 << FAN_OUT_BITS;
pub(super) const FAN_OUT_BITS: u32 = 3;

/// A distance plus one. Zero marks a removed target, and `MAX` a landmark still to come.
pub(crate) trait Cell: Copy + Ord + Default + Send + Sync {
    const MAX: Self;

    fn saturating_from(value: u32) -> Self;

    fn plus(self, other: Self) -> Self;

    fn minus(self, other: Self) -> Self;
}

macro_rules! cell {
    ($type:ty) => {
        impl Cell for $type {
            const MAX: Self = <$type>::MAX;

            #[inline(always)]
            fn saturating_from(value: u32) -> Self {
                Self::try_from(value).unwrap_or(Self::MAX)
            }

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.saturating_add(other)
            }

            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.saturating_sub(other)
            }
        }
    };
}

cell!(u16);
cell!(u32);

/// One cell for each landmark of a block.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Cells<C>([C; LANDMARKS_PER_BLOCK]);

impl<C: Cell> Cells<C> {
    #[inline(always)]
    pub fn filled(cell: C) -> Self {
        Self([cell; LANDMARKS_PER_BLOCK])
    }

    #[inline(always)]
    pub fn zip(mut self, other: &Self, combine: impl Fn(C, C) -> C) -> Self {
        for lane in 0..LANDMARKS_PER_BLOCK {
            self.0[lane] = combine(self.0[lane], other.0[lane]);
        }
        self
    }

    #[inline(always)]
    fn exceeds(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).fold(true, |all, (a, b)| all & (a > b))
    }
}

pub(super) struct Table<C> {
    /// For each block of landmarks, the rows of all runs, level after level.
    blocks: Vec<Vec<Cells<C>>>,
    /// Where each level's rows start, and where the last one's end.
    starts: Vec<usize>,
    landmarks: usize,
    capacity: usize,
    /// Whether each block's maxima could be lower. Stale ones are still upper bounds.
    stale: Vec<bool>,
}

impl<C: Cell> Table<C> {
    pub fn new(target_count: usize, capacity: usize) -> Self {
        let starts = level_starts(target_count);
        Self { blocks: Vec::new(), starts, landmarks: 0, capacity, stale: Vec::new() }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.starts[1]
    }

    #[inline(always)]
    pub fn top_level(&self) -> u32 {
        self.starts.len() as u32 - 2
    }

    #[inline(always)]
    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    pub fn is_full(&self) -> bool {
        self.landmarks == self.capacity
    }

    pub fn add(&mut self, landmarks: &[&Landmark], targets: &[Vertex]) {
        let mut rest = &landmarks[..landmarks.len().min(self.capacity - self.landmarks)];
        while !rest.is_empty() {
            let (block, lane) =
                (self.landmarks / LANDMARKS_PER_BLOCK, self.landmarks % LANDMARKS_PER_BLOCK);
            if lane == 0 {
                let rows = (0..self.starts[self.starts.len() - 1]).into_par_iter();
                self.blocks.push(
                    rows.with_min_len(SMALLEST_PARALLEL).map(|_| Cells::filled(C::MAX)).collect(),
                );
                self.stale.push(true);
            }
            let (now, later) = rest.split_at(rest.len().min(LANDMARKS_PER_BLOCK - lane));
            let rows =
                self.blocks[block].par_iter_mut().zip(targets).with_min_len(SMALLEST_PARALLEL);
            rows.for_each(|(row, &target)| {
                for (cell, landmark) in row.0[lane..].iter_mut().zip(now) {
                    *cell = C::saturating_from(landmark.to(target) + 1).min(*cell);
                }
            });
            self.stale[block] = true;
            self.landmarks += now.len();
            rest = later;
        }
    }

    pub fn remove(&mut self, target: usize) {
        self.blocks[0][target] = Cells::filled(C::default());
        self.stale[0] = true;
    }

    /// The bytes that a table with these landmarks takes for so many targets.
    pub fn memory_for(&self, targets: usize) -> usize {
        self.blocks.len() * size_of::<Cells<C>>() * targets * FAN_OUT / (FAN_OUT - 1)
    }

    pub fn is_removed(&self, target: usize) -> bool {
        self.blocks[0][target].0[0] == C::default()
    }

    /// A table of the targets at some places, each moved away from all landmarks by some hops.
    pub fn moved_away(&self, moves: &[(u32, u32)]) -> Self {
        let mut table = Self::new(moves.len(), self.capacity);
        for rows in &self.blocks {
            let mut moved = Vec::with_capacity(table.starts[table.starts.len() - 1]);
            moved.extend(moves.iter().map(|&(place, hops)| {
                rows[place as usize].zip(&Cells::filled(C::saturating_from(hops)), C::plus)
            }));
            moved.resize(table.starts[table.starts.len() - 1], Cells::filled(C::MAX));
            table.blocks.push(moved);
            table.stale.push(true);
        }
        table.refresh();
        table
    }

    /// Keeps only the targets at these places, which increase.
    pub fn keep(&mut self, places: &[u32]) {
        self.starts = level_starts(places.len());
        for rows in &mut self.blocks {
            places.iter().enumerate().for_each(|(new, &old)| rows[new] = rows[old as usize]);
            rows.truncate(self.starts[self.starts.len() - 1]);
        }
        self.stale.fill(true);
    }

    /// Brings the maxima up to date. It must follow [`Self::keep`] before any test.
    pub fn refresh(&mut self) {
        for (rows, stale) in self.blocks.iter_mut().zip(&mut self.stale) {
            if std::mem::take(stale) {
                for level in self.starts.windows(2).take(self.starts.len() - 2) {
                    let (below, above) = rows[level[0]..].split_at_mut(level[1] - level[0]);
                    let shares = below
                        .par_chunks(SMALLEST_PARALLEL)
                        .zip(above.par_chunks_mut(SMALLEST_PARALLEL / FAN_OUT));
                    shares.for_each(|(below, above)| take_maxima(below, above));
                }
            }
        }
    }

    /// What the rows of a target must exceed for it to lie, as far as the landmarks know, more than
    /// `threshold` from the target at `place`.
    #[inline(always)]
    pub fn bar(&self, place: usize, threshold: u32, bar: &mut [Cells<C>]) {
        let sum = Cells::filled(C::saturating_from(threshold.saturating_add(2)));
        for (bar, rows) in bar.iter_mut().zip(&self.blocks) {
            *bar = sum.zip(&rows[place], C::minus);
        }
    }

    /// Whether the run of this level that starts at `place` may hold a target that exceeds the bar.
    #[inline(always)]
    pub fn may_exceed(&self, level: u32, place: usize, bar: &[Cells<C>]) -> bool {
        let at = self.starts[level as usize] + (place >> (FAN_OUT_BITS * level));
        for (rows, bar) in self.blocks.iter().zip(bar) {
            if !rows[at].exceeds(bar) {
                return false;
            }
        }
        true
    }
}

fn level_starts(target_count: usize) -> Vec<usize> {
    let (mut starts, mut runs) = (vec![0, target_count], target_count);
    while runs > 1 {
        runs = runs.div_ceil(FAN_OUT);
        starts.push(starts[starts.len() - 1] + runs);
    }
    starts
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl", "x86_64+avx2"))]
fn take_maxima<C: Cell>(below: &[Cells<C>], above: &mut [Cells<C>]) {
    for (run, maximum) in below.chunks(FAN_OUT).zip(above) {
        let mut most = run[0];
        for row in run {
            most = most.zip(row, C::max);
        }
        *maximum = most;
    }
}
