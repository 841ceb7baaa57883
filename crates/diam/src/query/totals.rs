//! What every engine that measures vertices hands back.

use diam_graph::Bins;

use super::histogram::{add_into, binned, up_to};
use super::spec::Query;
use crate::distance::{Coded, total};
use crate::{Distance, Stop, Unfinished};

/// The answer to a [`Query`]. Its lists have a row for each source.
#[derive(Clone, Debug, Default)]
pub struct Totals<D: Distance = u32> {
    /// Infinite for a source that has not been measured. An engine that is asked for sums may give
    /// none.
    pub eccentricities: Vec<D>,
    /// One for each cutoff, unless only eccentricities are asked for.
    pub within: Vec<Within<D>>,
}

/// What lies within one cutoff.
#[derive(Clone, Debug, Default)]
pub struct Within<D: Distance = u32> {
    /// The largest distance. In hops it is found only beside a histogram.
    pub longest: D,
    /// Both are empty unless sums go by source. A row has [`Query::width`] sums.
    pub counts: Vec<Count<D>>,
    pub sums: Vec<f64>,
    /// From an engine that has no rows to give.
    pub overall: Option<Overall<D>>,
    /// The histogram, if it is asked for, and the same for each column of weights.
    pub pairs: Vec<u64>,
    pub weighted_pairs: Vec<Vec<f64>>,
}

/// The other targets that one source reaches, and the sum of their distances.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Count<D: Distance> {
    pub reached: u32,
    pub distances: D::Sum,
}

/// The counts and sums of all sources together, the sums weighted by their source.
#[derive(Clone, Debug)]
pub struct Overall<D: Distance> {
    pub pairs: u64,
    pub distances: D::Sum,
    pub sums: Vec<f64>,
}

impl<D: Distance> Totals<D> {
    /// For this many sources that are yet to be measured.
    pub fn new(rows: usize, query: &Query<D>) -> Self {
        let summed = usize::from(query.sums_by_source()) * rows;
        let within = |_| Within {
            counts: vec![Count::default(); summed],
            sums: vec![0.0; summed * query.width()],
            weighted_pairs: vec![Vec::new(); usize::from(query.histogram) * query.weights.len()],
            ..Within::default()
        };
        let cutoffs = query.cutoffs.iter().filter(|_| query.needs_every_pair());
        Self { eccentricities: vec![D::INFINITE; rows], within: cutoffs.map(within).collect() }
    }

    /// For sources that reach no target.
    pub fn isolated(query: &Query<D>) -> Self {
        let mut totals = Self::new(query.sources.len(), query);
        totals.eccentricities.fill(D::default());
        totals
    }

    pub fn of_eccentricities(eccentricities: Vec<D>) -> Self {
        Self { eccentricities, within: Vec::new() }
    }

    /// The bytes that this many rows take.
    pub fn memory(rows: usize, query: &Query<D>) -> usize {
        let sums = size_of::<Count<D>>() + query.width() * size_of::<f64>();
        rows * (size_of::<D>() + usize::from(query.sums_by_source()) * query.cutoffs.len() * sums)
    }

    /// Adds the pairs at each number of hops, and their weights by column, to each cutoff's histogram.
    pub fn add_levels(&mut self, pairs: &[u64], weighted: &[Vec<f64>], query: &Query<D>) {
        let cutoffs = query.cutoffs.iter().filter(|_| query.histogram);
        for (within, cutoff) in self.within.iter_mut().zip(cutoffs) {
            let pairs = up_to(pairs, cutoff.limit().code() as u32);
            add_into(&mut within.pairs, pairs);
            within.longest = D::from_code(within.pairs.len().saturating_sub(1) as u128);
            for (all, more) in within.weighted_pairs.iter_mut().zip(weighted) {
                add_into(all, &more[..pairs.len().min(more.len())]);
            }
        }
    }

    /// Adds what `other` says of all its sources together: their histograms and largest distances.
    pub fn add_histograms(&mut self, other: &Self) {
        for (own, other) in self.within.iter_mut().zip(&other.within) {
            own.longest = own.longest.greater(other.longest);
            add_into(&mut own.pairs, &other.pairs);
            let weighted = own.weighted_pairs.iter_mut().zip(&other.weighted_pairs);
            weighted.for_each(|(all, more)| add_into(all, more));
        }
    }

    /// Copies row `from` of `other` to row `to`.
    #[inline]
    pub fn copy_row(&mut self, to: usize, other: &Self, from: usize, query: &Query<D>) {
        self.eccentricities[to] = other.eccentricities.get(from).copied().unwrap_or(D::INFINITE);
        let width = query.width();
        for (own, other) in self.within.iter_mut().zip(&other.within) {
            if let Some(&count) = other.counts.get(from) {
                own.counts[to] = count;
                own.sums_mut(to, width).copy_from_slice(&other.sums[from * width..][..width]);
            }
        }
    }

    /// Each row that has been measured, with its eccentricity.
    pub fn measured(&self) -> impl Iterator<Item = (usize, D)> + '_ {
        self.eccentricities.iter().copied().enumerate().filter(|&(_, it)| it < D::INFINITE)
    }

    /// The first row of the largest eccentricity, and that eccentricity.
    pub fn most_eccentric(&self) -> (usize, D) {
        self.measured().reduce(|a, b| if b.1 > a.1 { b } else { a }).unwrap_or_default()
    }

    /// The first row of the least eccentricity, and that eccentricity.
    pub fn least_eccentric(&self) -> Option<(usize, D)> {
        self.measured().reduce(|a, b| if b.1 < a.1 { b } else { a })
    }

    /// The stop, with the bounds that the rows so far prove. They are all of one component.
    pub fn unfinished(&self, reason: Stop, query: &Query<D>) -> Unfinished<D> {
        let true_rows = self.measured().take_while(|_| query.counts_all_reached());
        true_rows.fold(reason.into(), |proven, (_, it)| proven.with_eccentricity(it))
    }
}

impl<D: Distance> Within<D> {
    #[inline]
    pub fn sums_mut(&mut self, row: usize, width: usize) -> &mut [f64] {
        &mut self.sums[row * width..][..width]
    }

    /// Each source's sum of one of the query's summands, by its place, and one column of weights.
    pub fn sums_of(&self, summand: usize, column: usize, query: &Query<D>) -> Vec<f64> {
        let from_first = self.sums.iter().skip(summand * query.columns() + column);
        from_first.step_by(query.width().max(1)).copied().collect()
    }

    /// The total of those, each times the weight of its source.
    pub fn total_of(&self, summand: usize, column: usize, query: &Query<D>) -> f64 {
        if let Some(overall) = &self.overall {
            return overall.sums[summand * query.columns() + column];
        }
        let rows = query.sources.iter().zip(self.sums_of(summand, column, query));
        rows.fold(0.0, |total, (&source, sum)| total + query.weight(column, source) * sum)
    }

    /// The reachable pairs, and the sum of their distances. In hops it takes the histogram.
    pub fn total_count(&self) -> (u64, D::Sum) {
        if D::IN_HOPS {
            let sum = self.pairs.iter().zip(0..).map(|(&count, d)| u128::from(count) * d).sum();
            return (self.pairs.iter().sum(), D::Sum::from_code(sum));
        }
        self.overall.as_ref().map(|all| (all.pairs, all.distances)).unwrap_or_else(|| {
            let reached = self.counts.iter().map(|count| u64::from(count.reached)).sum();
            (reached, total::<D>(self.counts.iter().map(|count| count.distances)))
        })
    }

    /// The sum of 1/d over all pairs, if that is the query's first summand or follows from the
    /// histogram.
    pub fn total_reciprocals(&self, column: usize, query: &Query<D>) -> f64 {
        if D::IN_HOPS && query.weights.is_empty() {
            let counts = self.pairs.iter().enumerate().skip(1).rev();
            return counts.fold(0.0, |sum, (hops, &count)| sum + count as f64 / hops as f64);
        }
        self.total_of(0, column, query)
    }

    /// The histogram, from distance or bin 0 to that of the largest distance.
    pub fn histogram(&self) -> Vec<u64> {
        if self.pairs.is_empty() { vec![0] } else { self.pairs.clone() }
    }

    /// The same, with each pair weighted by a column.
    pub fn weighted_histogram(&self, column: usize) -> Vec<f64> {
        let mut weights = self.weighted_pairs[column].clone();
        weights.resize(self.pairs.len().max(1), 0.0);
        weights
    }

    /// One of those histograms, in the bins that were asked for.
    pub fn in_bins<T: Copy + Default + std::ops::AddAssign>(pairs: Vec<T>, bins: Bins) -> Vec<T> {
        if D::IN_HOPS { binned(&pairs, bins) } else { pairs }
    }
}
