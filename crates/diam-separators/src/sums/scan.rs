//! Adding up a region's own targets, from the distances of its patterns to them.
//!
//! The distances come a tile of patterns at a time. Plain sums and histograms are taken from the
//! tiles as they pass. Weighted sums and open links take each pattern's distances as one row.

use std::ops::Range;

use diam_graph::Stop;

use super::accumulator::Accumulator;
use super::answers::Answers;
use super::histograms::TileHistograms;
use super::kernels;
use super::routing::Demand;
use super::rows::PatternRows;
use super::summaries::histogram_length;
use crate::dissect::tree::Position;
use crate::lanes::cell::{Cell, Vector};
use crate::lanes::tile::{BLOCK, TILE, rows_in_tile};

pub(crate) struct Scan<'a, C: Cell> {
    accumulator: &'a Accumulator<'a, C>,
    demand: &'a Demand<C>,
    targets: &'a [Position],
    answers: Answers<C>,
    /// The first pattern of the current tile, and how many targets it has been given.
    first: usize,
    given: usize,
    counts: TileHistograms<u32>,
    weights: Vec<TileHistograms<f64>>,
    /// `None` if tiles are enough.
    rows: Option<PatternRows<'a, C>>,
}

impl<'a, C: Cell> Scan<'a, C> {
    pub fn new(
        accumulator: &'a Accumulator<'a, C>,
        demand: &'a Demand<C>,
        targets: &'a [Position],
    ) -> Result<Self, Stop> {
        let (instance, control) = (accumulator.instance, accumulator.control);
        let has_sums = !instance.layout.has_histograms && instance.layout.width() > 0;
        let needs_rows = !targets.is_empty() && (has_sums || !demand.open.is_empty());
        Ok(Self {
            accumulator,
            demand,
            targets,
            answers: Answers::new(demand, instance, control)?,
            first: 0,
            given: 0,
            counts: TileHistograms::default(),
            weights: instance
                .problem
                .histogram_columns()
                .iter()
                .map(|_| Default::default())
                .collect(),
            rows: needs_rows.then(|| PatternRows::new(accumulator, demand, targets)).transpose()?,
        })
    }

    /// How many targets of the current tile have been given.
    pub fn given(&self) -> usize {
        self.given
    }

    fn summarised(&self) -> Range<usize> {
        let count = self.demand.summarised;
        count.min(self.first)..count.min(self.first + rows_in_tile::<C>())
    }

    /// Takes the current patterns' distances to the next targets.
    pub fn add(&mut self, tiles: &[Vector<C>]) -> Result<(), Stop> {
        let (instance, control) = (self.accumulator.instance, self.accumulator.control);
        if let Some(rows) = &mut self.rows {
            rows.tiles.vectors.extend_from_slice(tiles);
        }
        let patterns = self.summarised();
        let plain = &mut self.answers.summaries.sums.plain[patterns];
        for block in tiles.as_chunks::<TILE>().0.chunks(BLOCK) {
            let targets = &self.targets[self.given..][..block.len()];
            self.given += block.len();
            kernels::add_tiles(plain, block);
            if instance.layout.has_histograms {
                let farthest =
                    plain.iter().fold(C::ZERO, |most, it| most.greater(it.farthest)).index();
                self.counts.count(plain.len(), block, std::iter::repeat(1), farthest, control)?;
                for (tile, column) in self.weights.iter_mut().zip(&instance.problem.columns) {
                    let weights = targets.iter().map(|&target| column[target as usize]);
                    tile.count(plain.len(), block, weights, farthest, control)?;
                }
            }
        }
        Ok(())
    }

    /// Goes on to the next tile of patterns, once all targets have been given.
    pub fn finish_tile(&mut self) -> Result<(), Stop> {
        let (accumulator, patterns) = (self.accumulator, self.summarised());
        if accumulator.instance.layout.has_histograms {
            let summaries = &mut self.answers.summaries;
            let lengths = summaries.sums.plain[patterns.clone()].iter().map(histogram_length);
            summaries.counts.append(&mut self.counts, lengths.clone(), accumulator.control)?;
            for (all, tile) in summaries.weights.iter_mut().zip(&mut self.weights) {
                all.append(tile, lengths.clone(), accumulator.control)?;
            }
        }
        if let Some(rows) = &mut self.rows {
            rows.transpose();
            patterns.for_each(|pattern| rows.summarise(pattern, &mut self.answers));
            let tile = self.first / rows_in_tile::<C>();
            accumulator.with_pairs(|pairs| rows.answer_links(tile, &mut self.answers, pairs))?;
        }
        (self.first, self.given) = (self.first + rows_in_tile::<C>(), 0);
        Ok(())
    }

    pub fn into_answers(self) -> Answers<C> {
        self.answers
    }
}
