//! Sums of hops while they are being added up, a row for each vertex that has them.
//!
//! None depends on the order of adding, so the number of threads changes no digit.

use diam_graph::{Cutoff, OrderFreeSum, Summand};

use crate::Distance;
use crate::distance::Coded;
use crate::query::{Count, Query, Totals};

/// One, in the fixed point of reciprocal hops. It leaves room for the sum over all vertices.
const ONE: u128 = 1 << (u128::BITS - u32::BITS);

/// What a vertex at some number of hops, above zero, contributes to the counts.
#[derive(Clone, Copy, Default)]
pub(crate) struct HopUnit {
    pub hops: u32,
    /// Where the rows of its ring start.
    first_row: usize,
    reciprocal: u128,
}

#[derive(Clone, Copy, Default)]
struct HopRow {
    reached: u32,
    farthest: u32,
    distances: u64,
}

/// Counts go to one *ring*, that of the narrowest cutoff which holds them, and rings are added up at
/// the end. A float sum goes to every such cutoff, since a summand may depend on it.
#[derive(Default)]
pub(crate) struct HopSums {
    len: usize,
    cutoffs: Vec<Cutoff<u32>>,
    /// By ring, and then by row. The second is empty unless the query is harmonic.
    rows: Vec<HopRow>,
    reciprocals: Vec<u128>,
    /// Those of the float sums, with their values at the current level for each cutoff.
    summands: Vec<Summand>,
    factors: Vec<f64>,
    columns: usize,
    /// By row, cutoff, summand and column.
    floats: Vec<OrderFreeSum>,
}

impl HopSums {
    pub fn new<D: Distance>(len: usize, query: &Query<D>) -> Self {
        if len == 0 {
            return Self::default();
        }
        let in_hops = |it: &Cutoff<D>| Cutoff::new(it.limit().code() as u32, it.radius());
        let summands = if query.has_float_sums() { query.summands } else { &[] };
        let rows = len * query.cutoffs.len();
        Self {
            len,
            cutoffs: query.cutoffs.iter().map(in_hops).collect(),
            rows: vec![HopRow::default(); rows],
            reciprocals: vec![0; usize::from(query.is_harmonic()) * rows],
            summands: summands.to_vec(),
            factors: Vec::new(),
            columns: query.columns(),
            floats: vec![OrderFreeSum::default(); rows * summands.len() * query.columns()],
        }
    }

    pub fn memory<D: Distance>(len: usize, query: &Query<D>) -> usize {
        let sum =
            if query.has_float_sums() { size_of::<OrderFreeSum>() } else { size_of::<u128>() };
        len * query.cutoffs.len() * (size_of::<HopRow>() + query.width() * sum)
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn has_floats(&self) -> bool {
        !self.floats.is_empty()
    }

    /// `hops` is within the widest cutoff.
    pub fn unit(&self, hops: u32) -> HopUnit {
        let reciprocal = if self.reciprocals.is_empty() { 0 } else { ONE / u128::from(hops) };
        let ring = self.cutoffs.partition_point(|cutoff| cutoff.limit() < hops);
        HopUnit { hops, first_row: ring * self.len, reciprocal }
    }

    /// The same, and makes it the level of [`Self::add_weight`].
    pub fn begin_level(&mut self, hops: u32) -> HopUnit {
        self.factors.clear();
        for cutoff in self.cutoffs.iter().filter(|cutoff| hops <= cutoff.limit()) {
            let factor = |summand: &Summand| summand.at(hops.into(), cutoff.radius());
            self.factors.extend(self.summands.iter().map(factor));
        }
        self.unit(hops)
    }

    /// Counts a vertex `times`, which is not zero.
    #[inline(always)]
    pub fn add(&mut self, row: usize, unit: HopUnit, times: u32) {
        let at = unit.first_row + row;
        let row = &mut self.rows[at];
        row.reached += times;
        row.farthest = row.farthest.max(unit.hops);
        row.distances += u64::from(unit.hops) * u64::from(times);
        if let Some(sum) = self.reciprocals.get_mut(at) {
            *sum += unit.reciprocal * u128::from(times);
        }
    }

    /// Adds to the float sums some vertices of the current level, which weigh this much in a column.
    pub fn add_weight(&mut self, row: usize, column: usize, weight: f64) {
        let end = (row + 1) * self.cutoffs.len() * self.summands.len();
        for (at, factor) in (end - self.factors.len()..).zip(&self.factors) {
            self.floats[at * self.columns + column].add(factor * weight);
        }
    }

    /// Adds all that one row has at the current level: its count, and its weight in each column.
    /// With no `weights`, every vertex weighs 1.
    #[inline]
    pub fn add_level(&mut self, row: usize, unit: HopUnit, count: u32, weights: &[f64]) {
        self.add(row, unit, count);
        if weights.is_empty() && self.has_floats() {
            self.add_weight(row, 0, count.into());
        }
        (0..).zip(weights).for_each(|(column, &weight)| self.add_weight(row, column, weight));
    }

    pub fn merge(&mut self, other: Self) {
        if self.len == 0 {
            return *self = other;
        }
        for (row, more) in self.rows.iter_mut().zip(&other.rows) {
            row.reached += more.reached;
            row.farthest = row.farthest.max(more.farthest);
            row.distances += more.distances;
        }
        self.reciprocals.iter_mut().zip(&other.reciprocals).for_each(|(sum, more)| *sum += more);
        self.floats.iter_mut().zip(&other.floats).for_each(|(sum, more)| sum.merge(more));
    }

    /// Writes a row's eccentricity to row `to` of `totals`, and its sums if that has room for them.
    pub fn write<D: Distance>(&self, row: usize, totals: &mut Totals<D>, to: usize) {
        let (mut all, mut reciprocals) = (HopRow::default(), 0);
        let width = self.summands.len() * self.columns;
        for ring in 0..self.cutoffs.len() {
            let (at, first_float) =
                (ring * self.len + row, (row * self.cutoffs.len() + ring) * width);
            all.reached += self.rows[at].reached;
            all.farthest = all.farthest.max(self.rows[at].farthest);
            all.distances += self.rows[at].distances;
            let Some(within) = totals.within.get_mut(ring).filter(|it| !it.counts.is_empty())
            else {
                continue;
            };
            let distances = D::Sum::from_code(all.distances.into());
            within.counts[to] = Count { reached: all.reached, distances };
            if let Some(more) = self.reciprocals.get(at) {
                reciprocals += more;
                within.sums[to] = reciprocals as f64 / ONE as f64;
            }
            let sums = within.sums_mut(to, width).iter_mut().zip(&self.floats[first_float..]);
            sums.for_each(|(sum, float)| *sum = float.value());
        }
        totals.eccentricities[to] = D::from_code(all.farthest.into());
    }

    pub fn clear(&mut self) {
        self.rows.fill(HopRow::default());
        self.reciprocals.fill(0);
        self.floats.fill(OrderFreeSum::default());
    }
}
