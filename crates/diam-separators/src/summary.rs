//! What is kept of a row's distances to the targets of a region.

use std::hint::black_box;
use std::ops::Range;

use diam_graph::{Bins, Control, Stop};
use multiversion::multiversion;

use crate::cell::{Cell, MOST_HALVES, MOST_LANES, Vector, keep_scalar};
use crate::histograms::{Histograms, Tally, padded_length};
use crate::matrix::Booking;
use crate::patterns::Link;
use crate::tile::{TILE, rows_in_tile};

/// The most tiles that are absorbed at once: they fill a first-level cache.
pub(crate) const BLOCK: usize = 64;
const _: () = assert!(BLOCK <= MOST_HALVES);

/// What is kept beyond [`Totals`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Detail {
    Nothing,
    Histogram,
    /// Their sum does not follow from that of a pattern, so nothing can be merged.
    Reciprocals,
}

#[derive(Clone, Copy)]
pub(crate) struct Totals<C: Cell> {
    pub reached: u32,
    pub farthest: C,
    pub sum: C::Sum,
}

impl<C: Cell> Totals<C> {
    pub fn empty() -> Self {
        Self { reached: 0, farthest: C::ZERO, sum: C::Sum::default() }
    }

    fn histogram_length(&self) -> usize {
        padded_length((self.reached > 0).then(|| self.farthest.index()))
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
}

/// A child's summaries, and the link to one of them from each of its parent's rows.
pub(crate) struct Linked<C: Cell> {
    pub links: Vec<Link<C>>,
    pub patterns: Summaries<C>,
    pub _memory: Booking,
}

/// One summary for each row. They are made a tile of rows at a time.
pub(crate) struct Summaries<C: Cell> {
    pub totals: Vec<Totals<C>>,
    pub histograms: Histograms,
    /// Empty unless asked for.
    pub reciprocals: Vec<f64>,
    /// Over all rows, which must not be patterns. Empty unless there are bins.
    pub pairs_in_bin: Vec<u64>,
    bins: Option<Bins>,
    detail: Detail,
    /// Distances beyond it are left out.
    limit: C,
    /// The first row of the tile that is being made.
    first: usize,
    tally: Tally,
    _memory: Booking,
}

impl<C: Cell> Summaries<C> {
    pub fn new(
        rows: usize,
        detail: Detail,
        limit: C,
        bins: Option<Bins>,
        control: &Control,
    ) -> Result<Self, Stop> {
        Ok(Self {
            _memory: Booking::new(rows * (size_of::<Totals<C>>() + size_of::<usize>()), control)?,
            totals: vec![Totals::empty(); rows],
            histograms: Histograms::new(),
            reciprocals: vec![0.0; if detail == Detail::Reciprocals { rows } else { 0 }],
            pairs_in_bin: Vec::new(),
            bins,
            detail,
            limit,
            first: 0,
            tally: Tally::default(),
        })
    }

    fn current_rows(&self) -> Range<usize> {
        self.first..self.totals.len().min(self.first + rows_in_tile::<C>())
    }

    /// Adds the current rows' distances to some targets.
    pub fn absorb(&mut self, tiles: &[Vector<C>], control: &Control) -> Result<(), Stop> {
        let rows = self.current_rows();
        for block in tiles.as_chunks::<TILE>().0.chunks(BLOCK) {
            let totals = &mut self.totals[rows.clone()];
            add_totals(totals, block, self.limit);
            let farthest = || totals.iter().fold(C::ZERO, |most, row| most.greater(row.farthest));
            if let Some(bins) = self.bins {
                let length = self.pairs_in_bin.len().max(farthest().bin(bins) + 1);
                self.pairs_in_bin.resize(length, 0);
                add_to_bins(&mut self.pairs_in_bin, block, self.limit, bins);
            }
            match self.detail {
                Detail::Nothing => {}
                Detail::Reciprocals => {
                    add_reciprocals(&mut self.reciprocals[rows.clone()], block, self.limit)
                }
                Detail::Histogram => {
                    self.tally.count(rows.len(), block, farthest().index(), control)?;
                }
            }
        }
        Ok(())
    }

    /// Adds the last of the current rows' distances, and goes on to the next tile of rows.
    pub fn finish_tile(&mut self, tiles: &[Vector<C>], control: &Control) -> Result<(), Stop> {
        self.absorb(tiles, control)?;
        let rows = self.current_rows();
        self.first = rows.end;
        if self.detail == Detail::Histogram {
            let lengths = self.totals[rows].iter().map(Totals::histogram_length);
            self.histograms.append(&mut self.tally, lengths, control)?;
        }
        Ok(())
    }

    /// Adds to each row the summaries of the patterns that it links to.
    pub fn add_linked(&mut self, linked: &[Linked<C>], control: &Control) -> Result<(), Stop> {
        for Linked { links, patterns, .. } in linked {
            for (totals, link) in self.totals.iter_mut().zip(links) {
                if let Some(more) = patterns.totals.get(link.pattern as usize) {
                    totals.add(more, link.offset);
                }
            }
        }
        if self.detail == Detail::Histogram {
            let linked = Vec::from_iter(
                linked.iter().map(|child| (&child.links[..], &child.patterns.histograms)),
            );
            let lengths = self.totals.iter().map(Totals::histogram_length);
            self.histograms = Histograms::sum(&self.histograms, &linked, lengths, control)?;
        }
        Ok(())
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn add_totals<C: Cell>(totals: &mut [Totals<C>], tiles: &[[Vector<C>; TILE]], limit: C) {
    for (down, totals) in totals.chunks_mut(C::LANES).enumerate() {
        let [reached, farthest, high, low] = black_box(reduce(tiles, down, limit));
        for (lane, totals) in totals.iter_mut().enumerate() {
            totals.reached += reached.lanes()[lane].index() as u32;
            totals.farthest = totals.farthest.greater(farthest.lanes()[lane]);
            totals.sum = totals.sum + C::join([high.lanes()[lane], low.lanes()[lane]]);
        }
    }
}

/// For one vector of each tile: the count, the maximum and the sums of the halves.
#[inline(always)]
fn reduce<C: Cell>(tiles: &[[Vector<C>; TILE]], down: usize, limit: C) -> [Vector<C>; 4] {
    let [mut reached, mut farthest, mut high, mut low] = [Vector::splat(C::ZERO); 4];
    for tile in tiles {
        keep_scalar();
        let all = tile[down];
        let within = all.zip(all, |cell, _| if cell <= limit { cell } else { C::ZERO });
        reached =
            reached.zip(all, |count, cell| count + if cell <= limit { C::ONE } else { C::ZERO });
        farthest = farthest.zip(within, C::greater);
        high = high.zip(within, |sum, cell| sum + cell.halves()[0]);
        low = low.zip(within, |sum, cell| sum + cell.halves()[1]);
    }
    [reached, farthest, high, low]
}

fn add_to_bins<C: Cell>(counts: &mut [u64], tiles: &[[Vector<C>; TILE]], limit: C, bins: Bins) {
    for vector in tiles.as_flattened() {
        let cells = vector.lanes();
        let least = cells.iter().fold(C::INFINITE, |least, &cell| least.lesser(cell));
        let most = cells.iter().fold(C::ZERO, |most, &cell| most.greater(cell));
        // The lanes are sources that lie close together, and so mostly share a bin.
        if most <= limit && least.bin(bins) == most.bin(bins) {
            counts[least.bin(bins)] += C::LANES as u64;
        } else if least <= limit {
            let within = cells.iter().filter(|&&cell| cell <= limit);
            within.for_each(|cell| counts[cell.bin(bins)] += 1);
        }
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn add_reciprocals<C: Cell>(sums: &mut [f64], tiles: &[[Vector<C>; TILE]], limit: C) {
    let mut lanes = [0.0; TILE * MOST_LANES];
    let lanes = &mut lanes[..rows_in_tile::<C>()];
    for tile in tiles {
        let mut cells = [C::ZERO; TILE * MOST_LANES];
        for (cells, vector) in cells.chunks_exact_mut(C::LANES).zip(tile) {
            cells.copy_from_slice(vector.lanes());
        }
        // Of unknown length, this is a loop that the compiler vectorises as it stands.
        for (sum, &cell) in black_box(&mut *lanes).iter_mut().zip(&cells) {
            let reciprocal = 1.0 / cell.to_f64();
            *sum += if (cell > C::ZERO) & (cell <= limit) { reciprocal } else { 0.0 };
        }
    }
    sums.iter_mut().zip(lanes).for_each(|(sum, more)| *sum += *more);
}
