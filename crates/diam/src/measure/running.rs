//! Sums while they are being added up, a row for each vertex that has them.
//!
//! None depends on the order of adding, so neither the engine nor the number of threads changes a digit.

use diam_graph::OrderFreeSum;

use super::request::Request;
use super::totals::Sums;
use crate::Distance;
use crate::distance::Coded;

/// One, in the fixed point of reciprocal hops. It leaves room for the sum over all vertices.
const ONE: u128 = 1 << (u128::BITS - u32::BITS);

/// What a vertex at some number of hops, above zero, contributes.
#[derive(Clone, Copy, Default)]
pub(crate) struct HopUnit {
    pub hops: u32,
    reciprocal: u128,
}

#[derive(Clone, Copy, Default)]
struct HopRow {
    reached: u32,
    farthest: u32,
    distances: u64,
}

#[derive(Default)]
pub(crate) struct HopSums {
    rows: Vec<HopRow>,
    /// Empty unless they are asked for.
    reciprocals: Vec<u128>,
}

impl HopSums {
    pub fn new<D: Distance>(rows: usize, request: Request<D>) -> Self {
        let reciprocals = vec![0; usize::from(request.has_reciprocals()) * rows];
        Self { rows: vec![HopRow::default(); rows], reciprocals }
    }

    pub fn memory<D: Distance>(rows: usize, request: Request<D>) -> usize {
        rows * (size_of::<HopRow>() + usize::from(request.has_reciprocals()) * size_of::<u128>())
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn unit(&self, hops: u32) -> HopUnit {
        let reciprocal = if self.reciprocals.is_empty() { 0 } else { ONE / u128::from(hops) };
        HopUnit { hops, reciprocal }
    }

    /// `times` is not zero.
    #[inline(always)]
    pub fn add(&mut self, at: usize, unit: HopUnit, times: u32) {
        let row = &mut self.rows[at];
        row.reached += times;
        row.farthest = row.farthest.max(unit.hops);
        row.distances += u64::from(unit.hops) * u64::from(times);
        if let Some(sum) = self.reciprocals.get_mut(at) {
            *sum += unit.reciprocal * u128::from(times);
        }
    }

    pub fn merge(&mut self, other: &Self) {
        for (row, more) in self.rows.iter_mut().zip(&other.rows) {
            row.reached += more.reached;
            row.farthest = row.farthest.max(more.farthest);
            row.distances += more.distances;
        }
        self.reciprocals.iter_mut().zip(&other.reciprocals).for_each(|(sum, more)| *sum += more);
    }

    /// The eccentricity and the sums of a row, which starts afresh.
    pub fn take<D: Distance>(&mut self, at: usize) -> (D, Sums<D>) {
        let HopRow { reached, farthest, distances } = std::mem::take(&mut self.rows[at]);
        let reciprocals =
            self.reciprocals.get_mut(at).map_or(0, std::mem::take) as f64 / ONE as f64;
        let distances = D::Sum::from_code(distances.into());
        (D::from_code(farthest.into()), Sums { reached, distances, reciprocals })
    }
}

#[derive(Clone, Copy, Default)]
struct LengthRow<D> {
    reached: u32,
    farthest: D,
    whole: u128,
}

/// The same for distances of any type.
#[derive(Default)]
pub(crate) struct RunningSums<D> {
    pub(super) hops: HopSums,
    lengths: Vec<LengthRow<D>>,
    /// Each is empty unless it is needed.
    real: Vec<OrderFreeSum>,
    reciprocals: Vec<OrderFreeSum>,
}

impl<D: Distance> RunningSums<D> {
    pub(super) fn new(rows: usize, request: Request<D>) -> Self {
        if D::IN_HOPS {
            return Self { hops: HopSums::new(rows, request), ..Self::default() };
        }
        let sums = |is_needed| vec![OrderFreeSum::default(); usize::from(is_needed) * rows];
        Self {
            hops: HopSums::default(),
            lengths: vec![LengthRow::default(); rows],
            real: sums(D::ROUNDS && request.has_sums()),
            reciprocals: sums(request.has_reciprocals()),
        }
    }

    pub(super) fn memory(rows: usize, request: Request<D>) -> usize {
        let sums =
            usize::from(D::ROUNDS && request.has_sums()) + usize::from(request.has_reciprocals());
        let for_lengths = rows * (size_of::<LengthRow<D>>() + sums * size_of::<OrderFreeSum>());
        if D::IN_HOPS { HopSums::memory(rows, request) } else { for_lengths }
    }

    pub(super) fn len(&self) -> usize {
        self.hops.len() + self.lengths.len()
    }

    #[inline]
    pub(super) fn add(&mut self, at: usize, distance: D) {
        if D::IN_HOPS {
            return self.hops.add(at, self.hops.unit(distance.code() as u32), 1);
        }
        let row = &mut self.lengths[at];
        row.reached += 1;
        row.farthest = row.farthest.greater(distance);
        match self.real.get_mut(at) {
            Some(sum) => sum.add(distance.approximate()),
            None => row.whole += distance.code(),
        }
        if let Some(sum) = self.reciprocals.get_mut(at).filter(|_| distance > D::default()) {
            sum.add(1.0 / distance.approximate());
        }
    }

    pub(super) fn merge(&mut self, other: Self) {
        if self.len() == 0 {
            return *self = other;
        }
        self.hops.merge(&other.hops);
        for (row, more) in self.lengths.iter_mut().zip(&other.lengths) {
            row.reached += more.reached;
            row.farthest = row.farthest.greater(more.farthest);
            row.whole += more.whole;
        }
        let sums = self.real.iter_mut().chain(&mut self.reciprocals);
        sums.zip(other.real.iter().chain(&other.reciprocals))
            .for_each(|(sum, more)| sum.merge(more));
    }

    /// The eccentricity and the sums of a row, which starts afresh.
    pub(super) fn take(&mut self, at: usize) -> (D, Sums<D>) {
        if D::IN_HOPS {
            return self.hops.take(at);
        }
        let LengthRow { reached, farthest, whole } = std::mem::take(&mut self.lengths[at]);
        let value =
            |sums: &mut [OrderFreeSum]| sums.get_mut(at).map(|it| std::mem::take(it).value());
        let distances = D::Sum::from_code(value(&mut self.real).map_or(whole, Coded::code));
        let reciprocals = value(&mut self.reciprocals).unwrap_or(0.0);
        (farthest, Sums { reached, distances, reciprocals })
    }
}
