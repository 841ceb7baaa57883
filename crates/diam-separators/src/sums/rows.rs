//! Adding up a region's own targets pattern by pattern: for weighted sums, and for open links.

use diam_graph::{Bins, Stop};

use super::accumulator::Accumulator;
use super::answers::Answers;
use super::kernels::{self, PADDING, Window};
use super::link::SourceLink;
use super::pair_sums::PairSums;
use super::routing::Demand;
use super::terms::Terms;
use crate::booking::Booking;
use crate::dissect::tree::Position;
use crate::lanes::cell::{Cell, Vector};
use crate::lanes::matrix::Matrix;
use crate::lanes::tile::{rows_in_tile, tiles_to_rows};

/// The distances of one tile of patterns to all targets, a row for each pattern.
pub(super) struct PatternRows<'a, C: Cell> {
    accumulator: &'a Accumulator<'a, C>,
    targets: &'a [Position],
    /// As they were given, and the number of each.
    pub tiles: Matrix<C>,
    places: Vec<u32>,
    rows: Matrix<C>,
    open: &'a [SourceLink<C>],
    /// The indices of the open links by tile, and where each tile starts among them.
    by_tile: Vec<u32>,
    starts: Vec<usize>,
    terms: Terms<'a, C>,
    _memory: Booking,
}

impl<'a, C: Cell> PatternRows<'a, C> {
    pub fn new(
        accumulator: &'a Accumulator<'a, C>,
        Demand { open, .. }: &'a Demand<C>,
        targets: &'a [Position],
    ) -> Result<Self, Stop> {
        let (instance, control, lanes) =
            (accumulator.instance, accumulator.control, rows_in_tile::<C>());
        let weights = targets.len() * (instance.layout.columns + 1) * size_of::<f64>();
        let memory = Booking::new(weights + open.len() * size_of::<u32>(), control)?;
        let tile_of = |link: &SourceLink<C>| link.pattern as usize / lanes;
        let mut starts = vec![0; open.iter().map(tile_of).max().map_or(0, |last| last + 2)];
        open.iter().for_each(|link| starts[tile_of(link)] += 1);
        starts.iter_mut().fold(0, |total, end| {
            *end += total;
            *end
        });
        let mut by_tile = vec![0; open.len()];
        for (index, link) in open.iter().enumerate().rev() {
            starts[tile_of(link)] -= 1;
            by_tile[starts[tile_of(link)]] = index as u32;
        }
        let mut tiles = Matrix::new(0, lanes, control)?;
        tiles.grow(targets.len(), control)?;
        Ok(Self {
            accumulator,
            targets,
            tiles,
            places: (0..targets.len() as u32).collect(),
            rows: Matrix::new(lanes, targets.len().next_multiple_of(PADDING), control)?,
            open,
            by_tile,
            starts,
            terms: Terms::new(instance, targets),
            _memory: memory,
        })
    }

    pub fn transpose(&mut self) {
        tiles_to_rows(&self.tiles.vectors, &self.places, self.rows.width, &mut self.rows.vectors);
        self.tiles.vectors.clear();
    }

    /// Adds the weighted sums to a summary that has its plain ones.
    pub fn summarise(&mut self, pattern: usize, answers: &mut Answers<C>) {
        let (instance, summaries) = (self.accumulator.instance, &mut answers.summaries);
        let (row, (plain, sums)) =
            (self.rows.row(pattern % rows_in_tile::<C>()), summaries.sums.row_mut(pattern));
        self.terms.add_exact(row, sums);
        if instance.interpolates {
            let nodes = &mut summaries.nodes[pattern * instance.layout.columns..];
            self.terms.add_nodes(row, plain.farthest, nodes);
        }
    }

    pub fn answer_links(&mut self, tile: usize, answers: &mut Answers<C>, pairs: &mut PairSums) {
        let (instance, Some(&[start, end])) =
            (self.accumulator.instance, self.starts.get(tile..tile + 2))
        else {
            return;
        };
        for at in start..end {
            let index = self.by_tile[at] as usize;
            let (link, (plain, sums)) = (&self.open[index], answers.open.row_mut(index));
            let (row, limit) = (self.row_of(link), instance.limits[link.cutoff as usize]);
            if limit.within < limit.tied {
                self.note_ties(link, shifted([limit.within.next(), limit.tied], link.offset));
            }
            let window = shifted([instance.near, limit.within], link.offset);
            plain.add(&kernels::sum_row(row, window), link.offset);
            if plain.reached > 0 && !sums.is_empty() {
                let row = self.rows.row(link.pattern as usize % rows_in_tile::<C>());
                self.terms.add_all(row, window, (link.offset, limit.radius), sums);
            }
            if let Some(bins) = instance.layout.bins.filter(|_| plain.reached > 0) {
                self.add_to_bins(
                    link,
                    bins,
                    [instance.near.greater(link.offset), plain.farthest],
                    pairs,
                );
            }
        }
    }

    #[inline(always)]
    fn row_of(&self, link: &SourceLink<C>) -> &[Vector<C>] {
        self.rows.row(link.pattern as usize % rows_in_tile::<C>())
    }

    /// The targets of a link whose cells are in the window, with those cells.
    fn cells(
        &self,
        link: &SourceLink<C>,
        [least, most]: Window<C>,
    ) -> impl Iterator<Item = (Position, C)> {
        let cells = self.row_of(link).iter().flat_map(Vector::lanes).copied();
        self.targets.iter().copied().zip(cells).filter(move |&(_, it)| least <= it && it <= most)
    }

    fn note_ties(&self, link: &SourceLink<C>, window: Window<C>) {
        if kernels::count_row(self.row_of(link), window) > 0 {
            let targets = self.cells(link, window).map(|(target, _)| target);
            self.accumulator.ties.add(link.source, targets, self.accumulator.control);
        }
    }

    /// Counts the targets of a link from one distance to another: bin by bin if the bins are few.
    fn add_to_bins(
        &mut self,
        link: &SourceLink<C>,
        bins: Bins,
        [mut from, to]: [C; 2],
        pairs: &mut PairSums,
    ) {
        let instance = self.accumulator.instance;
        let (first, last) = (instance.bin(bins, from), instance.bin(bins, to));
        let row = self.rows.row(link.pattern as usize % rows_in_tile::<C>());
        if last >= instance.bin_ends.len() || last - first > C::LANES {
            let window = shifted([from, to], link.offset);
            if instance.problem.arcs.forward.real().is_some()
                || to.to_f64() < Bins::FINE_WHOLES as f64
            {
                return self.terms.add_to_bins(row, window, link, pairs);
            }
            for (target, cell) in self.cells(link, window) {
                let weights = instance.problem.columns.iter().map(|column| column[target as usize]);
                pairs.add_to_bin(
                    instance,
                    link,
                    instance.bin(bins, cell + link.offset),
                    (1, weights),
                );
            }
            return;
        }
        for bin in first..=last {
            let window = shifted([from, instance.bin_ends[bin].lesser(to)], link.offset);
            let count = kernels::count_row(row, window);
            if count > 0 {
                pairs.add_to_bin(instance, link, bin, (count, self.terms.weigh(row, window)));
            }
            from = instance.bin_ends[bin].next();
        }
    }
}

/// The cells of a pattern that are from one distance to another at this offset.
#[inline(always)]
fn shifted<C: Cell>([least, most]: [C; 2], offset: C) -> Window<C> {
    if most < offset { [C::ONE, C::ZERO] } else { [least.greater(offset) - offset, most - offset] }
}
