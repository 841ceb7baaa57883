//! For each row, how many targets lie at each whole distance, or what they weigh.

use std::hint::black_box;
use std::ops::{Add, Mul};

use diam_graph::{Control, Stop};
use multiversion::multiversion;

use super::link::Link;
use crate::booking::Booking;
use crate::lanes::cell::{Cell, Vector, keep_scalar};
use crate::lanes::tile::TILE;

/// Counts are added this many at a time, so every histogram is padded to a multiple.
const RUN: usize = 8;

/// A number of targets, or their weight.
pub(crate) trait Amount:
    Copy + Default + Add<Output = Self> + Mul<Output = Self> + From<u8>
{
}

impl Amount for u32 {}

impl Amount for f64 {}

/// Histograms of different lengths, one after the other.
pub(crate) struct Histograms<T> {
    offsets: Vec<usize>,
    counts: Vec<T>,
    memory: Booking,
}

/// The padded length of a histogram that ends at `farthest`, if anything is reached.
pub(crate) fn padded_length(farthest: Option<usize>) -> usize {
    farthest.map_or(0, |farthest| (farthest + 1).next_multiple_of(RUN))
}

impl<T: Amount> Histograms<T> {
    pub fn new() -> Self {
        Self { offsets: vec![0], counts: Vec::new(), memory: Booking::default() }
    }

    /// Empty if there is no such row.
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[T] {
        match self.offsets.get(row..row.saturating_add(2)) {
            Some(&[start, end]) => &self.counts[start..end],
            _ => &[],
        }
    }

    /// Appends the rows of `tile`, which have these padded lengths, and clears it.
    pub fn append(
        &mut self,
        tile: &mut TileHistograms<T>,
        lengths: impl Iterator<Item = usize> + Clone,
        control: &Control,
    ) -> Result<(), Stop> {
        self.memory.grow(&mut self.counts, lengths.clone().sum(), control)?;
        let unreached = tile.counts.iter_mut().rev().step_by(tile.stride.max(1));
        unreached.for_each(|count| *count = T::default());
        for (row, length) in lengths.enumerate() {
            let counts = &mut tile.counts[row * tile.stride..][..length];
            self.counts.extend_from_slice(counts);
            self.offsets.push(self.counts.len());
            counts.fill(T::default());
        }
        Ok(())
    }

    /// For each row, of these padded lengths: its `own` counts and those that it links to.
    pub fn sum<C: Cell>(
        own: &Self,
        linked: &[(&[Link<C>], &Self)],
        lengths: impl Iterator<Item = usize> + Clone,
        control: &Control,
    ) -> Result<Self, Stop> {
        let mut sums = Self::new();
        sums.memory.grow(&mut sums.counts, lengths.clone().sum::<usize>() + RUN, control)?;
        sums.offsets.extend(lengths.scan(0, |end, length| {
            *end += length;
            Some(*end)
        }));
        // A shifted histogram's padding can end beyond that of the sum, where it adds nothing.
        sums.counts.resize(sums.offsets[sums.offsets.len() - 1] + RUN, T::default());
        add_rows(&mut sums, own, linked);
        Ok(sums)
    }
}

/// Rows that take turns. Added to twice running, a row would wait for its own unaligned stores.
const INTERLEAVED_ROWS: usize = 16;

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn add_rows<C: Cell, T: Amount>(
    sums: &mut Histograms<T>,
    own: &Histograms<T>,
    linked: &[(&[Link<C>], &Histograms<T>)],
) {
    let starts = sums.offsets[..sums.offsets.len() - 1].chunks(INTERLEAVED_ROWS);
    for (starts, first) in starts.zip((0..).step_by(INTERLEAVED_ROWS)) {
        for (&start, row) in starts.iter().zip(first..) {
            add_counts(&mut sums.counts[start..], own.row(row), T::from(1));
        }
        for (links, patterns) in linked {
            for (&start, link) in starts.iter().zip(&links[first..]) {
                let counts = patterns.row(link.pattern as usize);
                if !counts.is_empty() {
                    add_counts(&mut sums.counts[start + link.offset.index()..], counts, T::from(1));
                }
            }
        }
    }
}

/// Adds a padded histogram, `times` over, to the start of `sum`.
#[inline(always)]
fn add_counts<T: Amount>(sum: &mut [T], counts: &[T], times: T) {
    let (sum, last_sum) = sum[..counts.len()].as_chunks_mut::<{ 2 * RUN }>();
    let (counts, last_counts) = counts.as_chunks();
    add_runs(sum, counts, times);
    add_runs(last_sum.as_chunks_mut::<RUN>().0, last_counts.as_chunks().0, times);
}

#[inline(always)]
fn add_runs<T: Amount, const N: usize>(sum: &mut [[T; N]], counts: &[[T; N]], times: T) {
    for (sum, counts) in sum.iter_mut().zip(counts) {
        keep_scalar();
        let (known, counts) = (*sum, *counts);
        *sum = std::array::from_fn(|at| known[at] + counts[at] * times);
    }
}

/// The sum of the histograms that `links` lead to, each so many `times`. No count in it may pass
/// `u32::MAX`.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
pub(crate) fn sum_of_linked<C: Cell, T: Amount>(
    links: &[Link<C>],
    times: &[T],
    patterns: &Histograms<T>,
) -> Vec<T> {
    let mut sum = Vec::new();
    for (link, &times) in links.iter().zip(times) {
        let (counts, offset) = (patterns.row(link.pattern as usize), link.offset.index());
        if sum.len() < offset + counts.len() {
            sum.resize(offset + counts.len(), T::default());
        }
        add_counts(&mut sum[offset..], counts, times);
    }
    sum
}

/// The histograms of one tile's rows, while they are counted.
#[derive(Default)]
pub(crate) struct TileHistograms<T> {
    /// A row's last place counts what is not reached.
    stride: usize,
    counts: Vec<T>,
    _memory: Booking,
}

impl<T: Amount> TileHistograms<T> {
    /// Counts the cells of `tiles` in the first `rows` lanes, each with the weight of its tile. No
    /// finite one is above `farthest`.
    pub fn count<C: Cell>(
        &mut self,
        rows: usize,
        tiles: &[[Vector<C>; TILE]],
        weights: impl Iterator<Item = T> + Clone,
        farthest: usize,
        control: &Control,
    ) -> Result<(), Stop> {
        let needed = padded_length(Some(farthest)) + 1;
        if needed > self.stride {
            let (stride, lanes) = ((needed + needed / 2) | 1, TILE * C::LANES);
            let memory = Booking::new(lanes * stride * size_of::<T>(), control)?;
            let mut counts = vec![T::default(); lanes * stride];
            for (row, wider) in
                self.counts.chunks(self.stride.max(1)).zip(counts.chunks_mut(stride))
            {
                wider[..row.len() - 1].copy_from_slice(&row[..row.len() - 1]);
            }
            *self = Self { stride, counts, _memory: memory };
        }
        count(&mut self.counts, self.stride, rows, tiles, weights);
        Ok(())
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn count<C: Cell, T: Amount, W: Iterator<Item = T> + Clone>(
    counts: &mut [T],
    stride: usize,
    rows: usize,
    tiles: &[[Vector<C>; TILE]],
    weights: W,
) {
    let unreached = Vector::splat(C::from_code(stride as u128 - 1));
    for (down, counts) in
        counts.chunks_exact_mut(stride * C::LANES).enumerate().take(rows.div_ceil(C::LANES))
    {
        // Row by row, the next count would often wait for the one just written.
        for (tile, weight) in tiles.iter().zip(weights.clone()) {
            let places = tile[down].zip(unreached, C::lesser);
            for (lane, place) in black_box(&places).lanes().iter().enumerate() {
                let count = &mut counts[lane * stride + place.index()];
                *count = *count + weight;
            }
        }
    }
}
