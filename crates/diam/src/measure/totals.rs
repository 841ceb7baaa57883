//! What every engine that measures vertices hands back.

use diam_graph::Bins;

use super::request::Request;
use crate::distance::{Coded, total};
use crate::{Distance, Stop, Unfinished};

/// The effective diameter holds this many tenths of the pairs.
pub(crate) const EFFECTIVE_TENTHS: u64 = 9;

/// The measurements of some sources, a row for each.
#[derive(Clone, Debug, Default)]
pub struct Totals<D: Distance = u32> {
    /// Infinite for a source that has not been measured.
    pub eccentricities: Vec<D>,
    /// Empty unless the request asks.
    pub sums: Vec<Sums<D>>,
    /// The pairs and the sum of their distances, from an engine that has no `sums` to give.
    pub overall: Option<(u64, D::Sum)>,
    /// The pairs of a source and another vertex at each distance, if the request asks.
    pub pairs: Vec<u64>,
    /// The price of the searches, if they were beyond the budget. There are then no rows.
    pub declined: Option<u64>,
}

/// One source's sums over the other vertices that it reaches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sums<D: Distance> {
    pub reached: u32,
    pub distances: D::Sum,
    /// Of the distances that are not zero, if the request asks.
    pub reciprocals: f64,
}

impl<D: Distance> Sums<D> {
    pub fn zero() -> Self {
        Self { reached: 0, distances: D::Sum::default(), reciprocals: 0.0 }
    }
}

impl<D: Distance> Totals<D> {
    /// For sources that are yet to be measured.
    pub fn new(rows: usize, request: Request<D>) -> Self {
        let sums = vec![Sums::zero(); if request.has_sums() { rows } else { 0 }];
        Self { eccentricities: vec![D::INFINITE; rows], sums, ..Self::default() }
    }

    /// For sources that reach no target.
    pub fn isolated(rows: usize, request: Request<D>) -> Self {
        Self { eccentricities: vec![D::default(); rows], ..Self::new(rows, request) }
    }

    pub fn of_eccentricities(eccentricities: Vec<D>) -> Self {
        Self { eccentricities, ..Self::default() }
    }

    /// The answer to a request whose budget does not cover searches of this price.
    pub fn declined(request: Request<D>, price: u64) -> Option<Self> {
        let price = price.max(1);
        (price > request.budget.searches).then(|| Self { declined: Some(price), ..Self::default() })
    }

    /// The bytes that this many rows take.
    pub fn memory(rows: usize, request: Request<D>) -> usize {
        rows * (size_of::<D>() + usize::from(request.has_sums()) * size_of::<Sums<D>>())
    }

    pub fn add_pairs(&mut self, counts: &[u64]) {
        self.pairs.resize(self.pairs.len().max(counts.len()), 0);
        self.pairs.iter_mut().zip(counts).for_each(|(total, count)| *total += count);
    }

    /// Copies row `from` of `other` to row `to`.
    #[inline]
    pub fn copy_row(&mut self, to: usize, other: &Self, from: usize) {
        self.eccentricities[to] = other.eccentricities[from];
        if let Some(&sums) = other.sums.get(from) {
            self.sums[to] = sums;
        }
    }

    /// Its sums are dropped unless the request asked for them.
    #[inline]
    pub fn set_row(&mut self, row: usize, (eccentricity, sums): (D, Sums<D>)) {
        self.eccentricities[row] = eccentricity;
        if let Some(slot) = self.sums.get_mut(row) {
            *slot = sums;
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
    pub fn unfinished(&self, reason: Stop, request: Request<D>) -> Unfinished<D> {
        let true_rows = self.measured().take_while(|_| request.counts_all_reached());
        true_rows.fold(reason.into(), |proven, (_, it)| proven.with_eccentricity(it))
    }

    /// The reachable pairs, and the sum of their distances. It takes pairs of hops, or sums.
    pub fn overall(&self) -> (u64, D::Sum) {
        if D::IN_HOPS {
            let sum = self.pairs.iter().zip(0..).map(|(&count, d)| u128::from(count) * d).sum();
            return (self.pairs.iter().sum(), D::Sum::from_code(sum));
        }
        self.overall.unwrap_or_else(|| {
            let reached = self.sums.iter().map(|sums| u64::from(sums.reached)).sum();
            (reached, total::<D>(self.sums.iter().map(|sums| sums.distances)))
        })
    }

    /// From distance 0 to the largest, if distances are hops.
    pub fn pairs_at_distance(&self) -> Option<Vec<u64>> {
        D::IN_HOPS.then(|| if self.pairs.is_empty() { vec![0] } else { self.pairs.clone() })
    }

    /// From bin 0 to that of the largest distance.
    pub fn pairs_in_bin(&self, bins: Bins) -> Vec<u64> {
        if D::IN_HOPS || self.pairs.is_empty() {
            binned(&self.pairs, bins)
        } else {
            self.pairs.clone()
        }
    }

    /// The sum of one over each distance but zero. It takes pairs of hops, or reciprocals.
    pub fn reciprocals(&self) -> f64 {
        if D::IN_HOPS {
            let counts = self.pairs.iter().enumerate().skip(1).rev();
            return counts.fold(0.0, |sum, (hops, &count)| sum + count as f64 / hops as f64);
        }
        self.sums.iter().fold(0.0, |sum, it| sum + it.reciprocals)
    }
}

/// From the pairs at each number of hops to those in each bin.
pub(crate) fn binned(pairs: &[u64], bins: Bins) -> Vec<u64> {
    let mut counts = vec![0; bins.of_whole(pairs.len().saturating_sub(1) as u64) + 1];
    (0..).zip(pairs).for_each(|(hops, count)| counts[bins.of_whole(hops)] += count);
    counts
}

/// The number of hops that holds [`EFFECTIVE_TENTHS`] of the pairs, interpolated linearly.
pub(crate) fn effective_diameter(pairs: &[u64]) -> Option<f64> {
    let wanted_tenths = u128::from(EFFECTIVE_TENTHS) * u128::from(pairs.iter().sum::<u64>());
    let mut nearer_tenths = 0;
    for (distance, &count) in pairs.iter().enumerate() {
        let tenths = 10 * u128::from(count);
        if count > 0 && nearer_tenths + tenths >= wanted_tenths {
            let share = (wanted_tenths - nearer_tenths) as f64 / tenths as f64;
            return Some(distance as f64 - 1.0 + share);
        }
        nearer_tenths += tenths;
    }
    None
}
