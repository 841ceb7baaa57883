//! The weighted sums of one pattern's distances to some targets.

use std::array::from_fn;

use diam_graph::{NodeWeights, Shift, Summand};

use super::instance::Instance;
use super::kernels::{self, CHUNK, Chunk, Window, weighted};
use super::link::SourceLink;
use super::pair_sums::{PairSums, add_term};
use crate::dissect::tree::Position;
use crate::lanes::cell::{Cell, Vector};
use crate::problem::STEP;

pub(super) struct Terms<'a, C> {
    instance: &'a Instance<'a, C>,
    /// The targets' weights, by chunk and then by column.
    weights: Vec<Vec<Chunk>>,
    lengths: Box<Chunk>,
    values: Box<Chunk>,
    bin_weights: Vec<f64>,
}

impl<'a, C: Cell> Terms<'a, C> {
    const ALL: Window<C> = [C::ZERO, C::LONGEST];

    pub fn new(instance: &'a Instance<'a, C>, targets: &[Position]) -> Self {
        let weights_of = |targets: &[Position]| {
            let of_column = |column: &Vec<f64>| {
                Chunk(from_fn(|at| targets.get(at).map_or(0.0, |&target| column[target as usize])))
            };
            instance.problem.columns.iter().map(of_column).collect()
        };
        Self {
            instance,
            weights: targets.chunks(CHUNK).map(weights_of).collect(),
            lengths: Box::new(Chunk([0.0; CHUNK])),
            values: Box::new(Chunk([0.0; CHUNK])),
            bin_weights: vec![0.0; instance.layout.weighed_columns],
        }
    }

    /// For every summand, at an offset and for a radius.
    pub fn add_all(
        &mut self,
        row: &[Vector<C>],
        window: Window<C>,
        at: (C, f64),
        sums: &mut [f64],
    ) {
        self.add(row, window, at, &|_| true, sums);
    }

    /// At offset zero, for the summands that follow an offset exactly.
    pub fn add_exact(&mut self, row: &[Vector<C>], sums: &mut [f64]) {
        let is_exact = |summand: &Summand| summand.shift() != Shift::Interpolated;
        if self.instance.layout.summands.iter().any(is_exact) {
            self.add(row, Self::ALL, (C::ZERO, f64::INFINITY), &is_exact, sums);
        }
    }

    #[inline(always)]
    fn add(
        &mut self,
        row: &[Vector<C>],
        window: Window<C>,
        (offset, radius): (C, f64),
        is_wanted: &impl Fn(&Summand) -> bool,
        sums: &mut [f64],
    ) {
        let layout = self.instance.layout;
        for (cells, weights) in row.chunks(CHUNK / C::LANES).zip(&self.weights) {
            let lengths = &mut self.lengths.0[..cells.len() * C::LANES];
            kernels::to_lengths(cells, window, (offset, self.instance.unit), lengths);
            for (index, &summand) in layout.summands.iter().enumerate().filter(|it| is_wanted(it.1))
            {
                let sums = &mut sums[index * layout.columns..][..layout.columns];
                kernels::add_weighted((summand, radius), lengths, &mut self.values, weights, sums);
            }
        }
    }

    /// For each column whose pairs are weighed, the weight of the targets in the window.
    pub fn weigh(&mut self, row: &[Vector<C>], window: Window<C>) -> impl Iterator<Item = f64> {
        let (sums, step) = (&mut self.bin_weights, (STEP, f64::INFINITY));
        sums.fill(0.0);
        let row = if sums.is_empty() { &[] } else { row };
        for (cells, weights) in row.chunks(CHUNK / C::LANES).zip(&self.weights) {
            let lengths = &mut self.lengths.0[..cells.len() * C::LANES];
            kernels::to_lengths(cells, window, (C::ZERO, 1.0), lengths);
            kernels::add_weighted(step, lengths, &mut self.values, weights, sums);
        }
        sums.iter().copied()
    }

    /// Adds each target in the window to its bin. Whole distances must be below
    /// [`diam_graph::Bins::FINE_WHOLES`].
    pub fn add_to_bins(
        &mut self,
        row: &[Vector<C>],
        window: Window<C>,
        link: &SourceLink<C>,
        pairs: &mut PairSums,
    ) {
        let (instance, Some(bins)) = (self.instance, self.instance.layout.bins) else { return };
        let (list, mut indices) = (&mut pairs.lists[link.cutoff as usize], [0; CHUNK]);
        for (cells, weights) in row.chunks(CHUNK / C::LANES).zip(&self.weights) {
            let lengths = &mut self.lengths.0[..cells.len() * C::LANES];
            kernels::to_lengths(cells, window, (link.offset, instance.unit), lengths);
            kernels::to_bins(lengths, bins, &mut indices);
            let targets = || {
                indices.iter().zip(&*lengths).map(|(&bin, &length)| (bin as usize, length >= 0.0))
            };
            for (bin, counts) in targets() {
                list.counts[bin] += u64::from(link.times * u8::from(counts));
            }
            for ((sums, weights), column) in
                list.weights.iter_mut().zip(weights).zip(&instance.problem.columns)
            {
                let own = column[link.source as usize] * f64::from(link.times);
                for ((bin, _), &weight) in
                    targets().zip(&weights.0).filter(|((_, counts), _)| *counts)
                {
                    add_term(&mut sums[bin], weighted(own, weight));
                }
            }
        }
    }

    /// For each column, the nodes from zero to `farthest`.
    pub fn add_nodes(&mut self, row: &[Vector<C>], farthest: C, nodes: &mut [NodeWeights]) {
        for (cells, weights) in row.chunks(CHUNK / C::LANES).zip(&self.weights) {
            let lengths = &mut self.lengths.0[..cells.len() * C::LANES];
            kernels::to_lengths(cells, Self::ALL, (C::ZERO, 1.0), lengths);
            for (nodes, weights) in nodes.iter_mut().zip(weights) {
                let more = NodeWeights::of(lengths, &weights.0[..lengths.len()], farthest.to_f64());
                nodes.0.iter_mut().zip(more.0).for_each(|(node, more)| *node += more);
            }
        }
    }
}
