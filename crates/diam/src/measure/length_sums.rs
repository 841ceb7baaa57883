//! Sums of lengths. Those of a start are taken in the order of the vertices, and those of an end in
//! a form that has no order, so that neither the search nor the threads change a digit.

use diam_graph::OrderFreeSum;

use crate::cost::DENSE_SHARE;
use crate::distance::{Coded, total};
use crate::query::{Count, Query, Totals};
use crate::{Distance, Vertex};

/// The vertices that a search `reached`, in increasing order.
pub(crate) fn reached_in_order<D: Distance>(reached: &[Vertex], distances: &[D]) -> Vec<Vertex> {
    if reached.len() < distances.len() / DENSE_SHARE {
        let mut in_order = reached.to_vec();
        in_order.sort_unstable();
        return in_order;
    }
    let (mut in_order, mut count) = (vec![0; reached.len() + 1], 0);
    for (v, &distance) in (0..).zip(distances) {
        in_order[count] = v;
        count += usize::from(distance < D::INFINITE);
    }
    in_order.truncate(count);
    in_order
}

/// Writes the counts and sums of one start to a row of `totals`. `ends` are those that it reached.
pub(super) fn write_start<D: Distance>(
    ends: &mut Vec<Vertex>,
    distances: &[D],
    query: &Query<D>,
    (totals, row): (&mut Totals<D>, usize),
) {
    let mut factors = Vec::new();
    for (within, cutoff) in totals.within.iter_mut().zip(query.cutoffs).rev() {
        if cutoff.limit() < query.limit() {
            ends.retain(|&v| distances[v as usize] <= cutoff.limit());
        }
        let found = ends.iter().map(|&v| distances[v as usize]);
        within.longest = found.clone().fold(within.longest, D::greater);
        let sum = total::<D>(found.clone().map(From::from));
        within.counts[row] = Count { reached: ends.len() as u32, distances: sum };
        let sums = within.sums_mut(row, query.width()).chunks_mut(query.columns());
        for (summand, sums) in query.summands.iter().zip(sums) {
            factors.clear();
            factors.extend(found.clone().map(D::approximate));
            summand.apply(&mut factors, cutoff.radius());
            for (column, sum) in sums.iter_mut().enumerate() {
                let weights = ends.iter().map(|&v| query.weight(column, v));
                *sum = weights.zip(&factors).fold(0.0, |sum, (w, &f)| sum + weighted(w, f));
            }
        }
    }
}

/// What weighs nothing adds nothing, even where the summand has overflowed.
#[inline]
fn weighted(weight: f64, factor: f64) -> f64 {
    if weight > 0.0 { weight * factor } else { 0.0 }
}

#[derive(Clone, Copy, Default)]
struct LengthRow<D> {
    reached: u32,
    farthest: D,
    whole: u128,
}

/// The sums of the ends, when it is they that are the sources.
#[derive(Default)]
pub(super) struct LengthSums<D> {
    /// By end, and then by cutoff.
    rows: Vec<LengthRow<D>>,
    /// For each of those: its sums, and then that of its distances if they round.
    floats: Vec<OrderFreeSum>,
}

impl<D: Distance> LengthSums<D> {
    fn floats_in_row(query: &Query<D>) -> usize {
        query.width() + usize::from(D::ROUNDS && query.sums_by_source())
    }

    pub fn new(len: usize, query: &Query<D>) -> Self {
        let rows = len * query.cutoffs.len();
        let floats = vec![OrderFreeSum::default(); rows * Self::floats_in_row(query)];
        Self { rows: vec![LengthRow::default(); rows], floats }
    }

    pub fn memory(len: usize, query: &Query<D>) -> usize {
        let floats = Self::floats_in_row(query) * size_of::<OrderFreeSum>();
        len * query.cutoffs.len() * (size_of::<LengthRow<D>>() + floats)
    }

    /// Adds that `start` lies at this distance from the end at `place`.
    #[inline]
    pub fn add(&mut self, place: usize, start: Vertex, distance: D, query: &Query<D>) {
        let each = Self::floats_in_row(query);
        let cutoffs = (place * query.cutoffs.len()..).zip(query.cutoffs);
        for (at, cutoff) in cutoffs.filter(|(_, cutoff)| distance <= cutoff.limit()) {
            let row = &mut self.rows[at];
            row.reached += 1;
            row.farthest = row.farthest.greater(distance);
            let (sums, real) = self.floats[at * each..][..each].split_at_mut(query.width());
            match real.first_mut() {
                Some(sum) => sum.add(distance.approximate()),
                None => row.whole += distance.code(),
            }
            for (summand, sums) in query.summands.iter().zip(sums.chunks_mut(query.columns())) {
                let factor = summand.at(distance.approximate(), cutoff.radius());
                for (column, sum) in sums.iter_mut().enumerate() {
                    sum.add(weighted(query.weight(column, start), factor));
                }
            }
        }
    }

    pub fn merge(&mut self, other: Self) {
        if self.rows.is_empty() {
            return *self = other;
        }
        for (row, more) in self.rows.iter_mut().zip(&other.rows) {
            row.reached += more.reached;
            row.farthest = row.farthest.greater(more.farthest);
            row.whole += more.whole;
        }
        self.floats.iter_mut().zip(&other.floats).for_each(|(sum, more)| sum.merge(more));
    }

    /// Writes each end's row to the one of its place in `totals`.
    pub fn write(&self, query: &Query<D>, totals: &mut Totals<D>) {
        let each = Self::floats_in_row(query);
        for (at, &LengthRow { reached, farthest, whole }) in self.rows.iter().enumerate() {
            let place = at / query.cutoffs.len();
            totals.eccentricities[place] = farthest;
            let Some(within) = totals.within.get_mut(at % query.cutoffs.len()) else { continue };
            let (sums, real) = self.floats[at * each..][..each].split_at(query.width());
            let code = real.first().map_or(whole, |sum| sum.value().code());
            within.longest = within.longest.greater(farthest);
            within.counts[place] = Count { reached, distances: D::Sum::from_code(code) };
            let written = within.sums_mut(place, query.width()).iter_mut();
            written.zip(sums).for_each(|(written, sum)| *written = sum.value());
        }
    }
}
