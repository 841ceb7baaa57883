//! What every engine that measures vertices hands back.

use super::request::Request;
use crate::distance::Coded;
use crate::{Distance, Stop, Unfinished};

/// The measurements of some sources, a row for each.
#[derive(Clone, Debug, Default)]
pub struct Totals<D: Distance = u32> {
    /// Infinite for a source that has not been measured.
    pub eccentricities: Vec<D>,
    /// Empty unless the request asks.
    pub sums: Vec<Sums<D>>,
    /// The pairs of a source and another vertex at each distance, if the request asks.
    pub pairs: Vec<u64>,
}

/// One source's sums over the other vertices that it reaches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sums<D: Distance> {
    pub reached: u32,
    pub distances: D::Sum,
    /// Of the distances that are not zero.
    pub reciprocals: f64,
}

impl<D: Distance> Totals<D> {
    /// For sources that are yet to be measured.
    pub fn new(rows: usize, request: Request<D>) -> Self {
        let sums = vec![HopSums::default().finish(); if request.sums { rows } else { 0 }];
        Self { eccentricities: vec![D::INFINITE; rows], sums, pairs: Vec::new() }
    }

    pub fn of_eccentricities(eccentricities: Vec<D>) -> Self {
        Self { eccentricities, ..Self::default() }
    }

    /// The bytes that this many rows take.
    pub fn memory(rows: usize, request: Request<D>) -> usize {
        rows * (size_of::<D>() + usize::from(request.sums) * size_of::<Sums<D>>())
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
    pub fn unfinished(&self, reason: Stop) -> Unfinished<D> {
        self.measured().fold(reason.into(), |proven, (_, it)| proven.with_eccentricity(it))
    }
}

/// [`Sums`] in hops, while they are being added up.
///
/// Reciprocals are in fixed point, so that the order of adding, and with it the engine and the
/// number of threads, cannot change the last digit.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct HopSums {
    reached: u32,
    distances: u64,
    reciprocals: u128,
}

impl HopSums {
    /// Leaves room for the sum over all vertices.
    const ONE: u128 = 1 << (u128::BITS - u32::BITS);

    /// What one vertex at this distance, above zero, contributes.
    pub fn unit(hops: u32) -> Self {
        Self { reached: 1, distances: hops.into(), reciprocals: Self::ONE / u128::from(hops) }
    }

    #[inline(always)]
    pub fn add(&mut self, unit: Self, times: u32) {
        self.reached += unit.reached * times;
        self.distances += unit.distances * u64::from(times);
        self.reciprocals += unit.reciprocals * u128::from(times);
    }

    pub fn finish<D: Distance>(self) -> Sums<D> {
        Sums {
            reached: self.reached,
            distances: D::Sum::from_code(self.distances.into()),
            reciprocals: self.reciprocals as f64 / Self::ONE as f64,
        }
    }
}
