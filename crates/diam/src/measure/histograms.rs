//! Histograms while they are being added up.

use diam_graph::OrderFreeSum;

use crate::query::{Query, Totals, add_into};
use crate::{Distance, Vertex};

/// Told of one source's pairs at each distance, or in each bin.
pub type Observer<'a> = &'a (dyn Fn(&[u64]) + Sync);

/// The pairs at each number of hops or in each bin, counted and weighted.
#[derive(Default)]
pub(crate) struct Histogram {
    pub pairs: Vec<u64>,
    /// By slot, and then by column.
    weighted: Vec<OrderFreeSum>,
    columns: usize,
}

impl Histogram {
    pub fn new<D: Distance>(query: &Query<D>) -> Self {
        Self { columns: usize::from(query.histogram) * query.weights.len(), ..Self::default() }
    }

    pub fn of(pairs: Vec<u64>) -> Self {
        Self { pairs, ..Self::default() }
    }

    pub fn count(&mut self, slot: u32, more: u64) {
        count_at(&mut self.pairs, slot, more);
    }

    /// Does nothing unless the query has a weighted histogram.
    pub fn add_weight(&mut self, slot: usize, column: usize, weight: f64) {
        if column < self.columns {
            let len = self.weighted.len().max((slot + 1) * self.columns);
            self.weighted.resize(len, OrderFreeSum::default());
            self.weighted[slot * self.columns + column].add(weight);
        }
    }

    /// Adds the pairs of one start.
    pub fn add_start<D: Distance>(&mut self, start: Vertex, slots: &Slots, query: &Query<D>) {
        add_into(&mut self.pairs, &slots.counts);
        for (at, weight) in slots.weights.iter().enumerate() {
            let (slot, column) = (at / query.columns(), at % query.columns());
            self.add_weight(slot, column, query.weight(column, start) * weight);
        }
    }

    pub fn merge(&mut self, other: &Self) {
        add_into(&mut self.pairs, &other.pairs);
        let len = self.weighted.len().max(other.weighted.len());
        self.weighted.resize(len, OrderFreeSum::default());
        self.weighted.iter_mut().zip(&other.weighted).for_each(|(sum, more)| sum.merge(more));
    }

    /// Writes the histograms of a query: its only one in hops, or else one for each cutoff.
    pub fn write_all<D: Distance>(all: Vec<Self>, query: &Query<D>, totals: &mut Totals<D>) {
        for (at, Self { pairs, weighted, columns }) in all.into_iter().enumerate() {
            let column = |column| weighted.iter().skip(column).step_by(columns);
            let weighted = (0..columns).map(|it| column(it).map(OrderFreeSum::value).collect());
            if D::IN_HOPS {
                totals.add_levels(&pairs, &Vec::from_iter(weighted), query);
            } else {
                let within = &mut totals.within[at];
                (within.pairs, within.weighted_pairs) = (pairs, weighted.collect());
            }
        }
    }
}

pub(super) fn count_at(pairs: &mut Vec<u64>, slot: u32, more: u64) {
    if pairs.len() <= slot as usize {
        pairs.resize(slot as usize + 1, 0);
    }
    pairs[slot as usize] += more;
}

/// The ends that one start has at each number of hops, or in each bin.
#[derive(Default)]
pub(crate) struct Slots {
    pub counts: Vec<u64>,
    /// By slot, and then by column. Empty if there are no weights.
    pub weights: Vec<f64>,
}

impl Slots {
    /// Counts the `ends` within `limit`.
    pub fn fill<D: Distance>(
        &mut self,
        ends: &[Vertex],
        distances: &[D],
        limit: D,
        query: &Query<D>,
    ) {
        let bins = query.bins.filter(|_| !D::IN_HOPS);
        let slot = |distance: D| bins.map_or(distance.code() as usize, |bins| distance.bin(bins));
        let within = || ends.iter().filter(|&&v| distances[v as usize] <= limit);
        let farthest = within().map(|&v| distances[v as usize]).fold(D::default(), D::greater);
        self.counts.clear();
        self.counts.resize(slot(farthest) + 1, 0);
        within().for_each(|&v| self.counts[slot(distances[v as usize])] += 1);
        let columns = query.weights.len();
        self.weights.clear();
        self.weights.resize(self.counts.len() * columns, 0.0);
        for (column, weights) in query.weights.iter().enumerate() {
            for &v in within() {
                self.weights[slot(distances[v as usize]) * columns + column] += weights[v as usize];
            }
        }
    }
}
