//! The vector loops that add up distances.
//!
//! Sums of `f64` keep to a fixed number of lanes and never fuse a product with a sum, so they have
//! the same digits on every machine.

use std::array::from_fn;
use std::hint::black_box;

use diam_graph::{Bins, Summand};
use multiversion::multiversion;

use crate::lanes::cell::{Cell, MOST_HALVES, MOST_LANES, Vector, keep_scalar};
use crate::lanes::tile::TILE;
use crate::problem::STEP;

/// The number, maximum and sum of some distances.
#[derive(Clone, Copy)]
pub(crate) struct PlainSums<C: Cell> {
    pub reached: u32,
    pub farthest: C,
    pub sum: C::Sum,
}

impl<C: Cell> PlainSums<C> {
    pub fn empty() -> Self {
        Self { reached: 0, farthest: C::ZERO, sum: C::Sum::default() }
    }

    /// Adds other targets, each `offset` farther than `other` says.
    #[inline(always)]
    pub fn add(&mut self, other: &Self, offset: C) {
        if other.reached > 0 {
            self.reached += other.reached;
            self.farthest = self.farthest.greater(other.farthest + offset);
            self.sum = self.sum + other.sum + offset.times(other.reached);
        }
    }

    #[inline(always)]
    fn add_lane(&mut self, [reached, farthest, high, low]: [C; 4]) {
        self.reached += reached.index() as u32;
        self.farthest = self.farthest.greater(farthest);
        self.sum = self.sum + C::join([high, low]);
    }
}

/// The cells of a row that count: from the first of these up to the second.
pub(super) type Window<C> = [C; 2];

/// Rows are padded to a multiple of this many cells.
pub(super) const PADDING: usize = MOST_LANES;

/// The most cells that are given to a kernel for rows at once.
pub(super) const CHUNK: usize = MOST_HALVES;

/// The lanes of a sum of `f64`.
const LANES: usize = 8;

/// In place of a distance that does not count.
const LEFT_OUT: f64 = -1.0;

/// Adds the finite cells of `tiles` to the sums of their lanes.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn add_tiles<C: Cell>(sums: &mut [PlainSums<C>], tiles: &[[Vector<C>; TILE]]) {
    for (down, sums) in sums.chunks_mut(C::LANES).enumerate() {
        let reduced = black_box(reduce(tiles.iter().map(|tile| tile[down]), |it| it < C::INFINITE));
        for (lane, sums) in sums.iter_mut().enumerate() {
            sums.add_lane(from_fn(|at| reduced[at].lanes()[lane]));
        }
    }
}

#[multiversion(targets("x86_64+avx2"))]
pub(super) fn sum_row<C: Cell>(row: &[Vector<C>], [least, most]: Window<C>) -> PlainSums<C> {
    let mut sums = PlainSums::empty();
    for chunk in row.chunks(CHUNK / C::LANES) {
        let counts = |cell: C| (least <= cell) & (cell <= most);
        let [reached, farthest, high, low] = black_box(reduce(chunk.iter().copied(), counts));
        let farthest = farthest.lanes().iter().fold(C::ZERO, |most, &it| most.greater(it));
        sums.add_lane([sum_of_lanes(&reached), farthest, sum_of_lanes(&high), sum_of_lanes(&low)]);
    }
    sums
}

#[multiversion(targets("x86_64+avx2"))]
pub(super) fn count_row<C: Cell>(row: &[Vector<C>], [least, most]: Window<C>) -> u64 {
    let mut all = 0;
    for chunk in row.chunks(CHUNK) {
        let mut counts = Vector::splat(C::ZERO);
        for &cells in chunk {
            keep_scalar();
            let one_if = |cell: C| if (least <= cell) & (cell <= most) { C::ONE } else { C::ZERO };
            counts = counts.zip(cells, |count, cell| count + one_if(cell));
        }
        all += sum_of_lanes(black_box(&{ counts })).index() as u64;
    }
    all
}

#[inline(always)]
fn sum_of_lanes<C: Cell>(vector: &Vector<C>) -> C {
    vector.lanes().iter().fold(C::ZERO, |sum, &lane| sum + lane)
}

/// In each lane: the count, the maximum and the sums of the halves.
#[inline(always)]
fn reduce<C: Cell>(
    vectors: impl Iterator<Item = Vector<C>>,
    counts: impl Fn(C) -> bool,
) -> [Vector<C>; 4] {
    let [mut reached, mut farthest, mut high, mut low] = [Vector::splat(C::ZERO); 4];
    for all in vectors {
        keep_scalar();
        let within = all.zip(all, |cell, _| if counts(cell) { cell } else { C::ZERO });
        reached =
            reached.zip(all, |count, cell| count + if counts(cell) { C::ONE } else { C::ZERO });
        farthest = farthest.zip(within, C::greater);
        high = high.zip(within, |sum, cell| sum + cell.halves()[0]);
        low = low.zip(within, |sum, cell| sum + cell.halves()[1]);
    }
    [reached, farthest, high, low]
}

/// Writes each cell plus `offset` as a length, or something negative if it is outside the window.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
pub(super) fn to_lengths<C: Cell>(
    row: &[Vector<C>],
    [least, most]: Window<C>,
    (offset, unit): (C, f64),
    lengths: &mut [f64],
) {
    for (lengths, cells) in lengths.chunks_exact_mut(C::LANES).zip(row) {
        keep_scalar();
        let cells = *cells;
        for (length, &cell) in lengths.iter_mut().zip(cells.lanes()) {
            let shifted = cell.plus(offset).to_f64() * unit;
            *length = if (least <= cell) & (cell <= most) { shifted } else { LEFT_OUT };
        }
    }
}

/// Writes the bin of each length. That of a negative one is zero.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
pub(super) fn to_bins(lengths: &[f64], bins: Bins, indices: &mut [u32]) {
    for (index, &length) in indices.iter_mut().zip(lengths) {
        *index = bins.of_real(length) as u32;
    }
}

/// A number for each cell of a chunk. Unaligned, every load of the widest vectors would take two.
#[derive(Clone)]
#[repr(align(64))]
pub(super) struct Chunk(pub [f64; CHUNK]);

/// Adds Σ w · f(d) to the sum of each column, over a padded number of `lengths`.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
pub(super) fn add_weighted(
    (summand, radius): (Summand, f64),
    lengths: &[f64],
    scratch: &mut Chunk,
    weights: &[Chunk],
    sums: &mut [f64],
) {
    /// The columns whose sums fit in the registers together.
    const COLUMNS: usize = 3;
    static ONES: Chunk = Chunk([1.0; CHUNK]);
    let values = match summand {
        Summand::Distance => lengths,
        _ if summand == STEP => &ONES.0[..lengths.len()],
        _ => {
            let values = &mut scratch.0[..lengths.len()];
            values.copy_from_slice(lengths);
            summand.apply(values, radius);
            values
        }
    };
    for (sums, weights) in sums.chunks_mut(COLUMNS).zip(weights.chunks(COLUMNS)) {
        match sums.len() {
            1 => add_dots::<1>(lengths, values, weights, sums),
            2 => add_dots::<2>(lengths, values, weights, sums),
            _ => add_dots::<COLUMNS>(lengths, values, weights, sums),
        }
    }
}

#[inline(always)]
fn add_dots<const N: usize>(lengths: &[f64], values: &[f64], weights: &[Chunk], sums: &mut [f64]) {
    let (weights, mut lanes) = (&weights[..N], [[0.0; LANES]; N]);
    let runs = lengths.as_chunks::<LANES>().0.iter().zip(values.as_chunks::<LANES>().0);
    for ((lengths, values), run) in runs.zip(0..CHUNK / LANES) {
        keep_scalar();
        let (lengths, values) = (*lengths, *values);
        let values: [f64; LANES] = from_fn(|at| if lengths[at] >= 0.0 { values[at] } else { 0.0 });
        for column in 0..N {
            let weights = weights[column].0.as_chunks::<LANES>().0[run];
            lanes[column] = from_fn(|at| lanes[column][at] + weights[at] * values[at]);
        }
    }
    for ((sum, lanes), weights) in sums.iter_mut().zip(black_box(&{ lanes })).zip(weights) {
        let more = sum_of(lanes);
        let counted =
            weights.0.iter().zip(values).zip(lengths).filter(|(_, length)| **length >= 0.0);
        *sum += if more.is_nan() {
            careful_dot(counted.map(|((&w, &value), _)| (w, value)))
        } else {
            more
        };
    }
}

#[inline(always)]
fn sum_of([a, b, c, d, e, f, g, h]: &[f64; LANES]) -> f64 {
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}

/// Σ weight · value, as far as both go. A weight of zero counts for nothing, even times infinity.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
pub(super) fn dot<T: Copy + Into<f64>>(weights: &[T], values: &[f64]) -> f64 {
    let count = weights.len().min(values.len());
    let (weight_runs, last_weights) = weights[..count].as_chunks::<LANES>();
    let (value_runs, last_values) = values[..count].as_chunks::<LANES>();
    let mut sum = 0.0;
    // Short partial sums keep the error of a long list small.
    for (weights, values) in weight_runs.chunks(CHUNK).zip(value_runs.chunks(CHUNK)) {
        let mut lanes = [0.0; LANES];
        for (weights, values) in weights.iter().zip(values) {
            keep_scalar();
            lanes = from_fn(|at| lanes[at] + weights[at].into() * values[at]);
        }
        sum += sum_of(black_box(&{ lanes }));
    }
    for (&weight, value) in last_weights.iter().zip(last_values) {
        sum += weight.into() * value;
    }
    let all = weights.iter().zip(values).map(|(&weight, &value)| (weight.into(), value));
    if sum.is_nan() { careful_dot(all) } else { sum }
}

#[cold]
#[inline(never)]
fn careful_dot(terms: impl Iterator<Item = (f64, f64)>) -> f64 {
    terms.map(|(weight, value)| weighted(weight, value)).sum()
}

/// A product in which zero times infinity is zero.
#[inline(always)]
pub(super) fn weighted(weight: f64, value: f64) -> f64 {
    if weight == 0.0 || value == 0.0 { 0.0 } else { weight * value }
}
