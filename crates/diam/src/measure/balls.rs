//! The `intervals` and `deltas` engines: everything follows from the sizes of all balls.

use ball_encoding::{DeltaBalls, IntervalBalls, NeighbourSets};
use diam_graph::Reservation;

use super::hop_sums::HopSums;
use crate::query::{Query, Totals};
use crate::{Algorithm, Job, Outcome, Stop, Unfinished};

/// An encoding of all balls of one radius.
pub(crate) trait GrowingBalls {
    const ENGINE: Algorithm;

    /// Moves on to the next radius.
    fn grow(&mut self) -> Result<bool, Stop>;

    /// The size of each vertex's ball.
    fn sizes(&self) -> &[u32];
}

impl GrowingBalls for IntervalBalls {
    const ENGINE: Algorithm = Algorithm::Intervals;

    fn grow(&mut self) -> Result<bool, Stop> {
        self.step()
    }

    fn sizes(&self) -> &[u32] {
        self.ball_sizes()
    }
}

impl<S: NeighbourSets> GrowingBalls for DeltaBalls<S> {
    const ENGINE: Algorithm = Algorithm::Deltas;

    fn grow(&mut self) -> Result<bool, Stop> {
        self.step()
    }

    fn sizes(&self) -> &[u32] {
        self.ball_sizes()
    }
}

/// Measures sources of a component, by growing its balls from radius 0 until theirs hold all of it.
/// Every vertex must be a target.
pub(crate) fn by_balls(balls: impl GrowingBalls, query: Query, job: &Job) -> Outcome<Totals> {
    let mut growth = Growth::new(balls, query, job)?;
    while !growth.is_done() {
        growth.step(job)?;
    }
    Ok(growth.finish())
}

/// Measuring by balls, one radius at a time.
pub(crate) struct Growth<'a, B> {
    pub balls: B,
    query: Query<'a>,
    totals: Totals,
    sums: HopSums,
    pairs: Vec<u64>,
    previous_sizes: Vec<u32>,
    radius: u32,
    /// Pairs of a source and a vertex within the radius of it.
    covered: u64,
    _memory: Reservation,
}

impl<'a, B: GrowingBalls> Growth<'a, B> {
    pub fn new(balls: B, query: Query<'a>, job: &Job) -> Result<Self, Stop> {
        let rows = query.sources.len();
        let summed = usize::from(query.sums_by_source()) * rows;
        let bytes = Totals::memory(rows, &query) + HopSums::memory(summed, &query);
        job.record(B::ENGINE, 0);
        Ok(Self {
            _memory: job.control.reserve(bytes + size_of_val(query.sources))?,
            balls,
            query,
            totals: Totals::new(rows, &query),
            sums: HopSums::new(summed, &query),
            pairs: vec![0],
            previous_sizes: vec![1; rows],
            radius: 0,
            covered: rows as u64,
        })
    }

    fn all_pairs(&self) -> u64 {
        self.query.sources.len() as u64 * self.balls.sizes().len() as u64
    }

    pub fn is_done(&self) -> bool {
        let last = self.query.enough_beyond.min(self.query.limit());
        self.covered == self.all_pairs() || self.radius >= last
    }

    pub fn step(&mut self, job: &Job) -> Outcome<()> {
        let grew = self.balls.grow().map_err(|reason| self.unfinished(reason))?;
        assert!(grew, "in a connected network, balls grow until they hold everything");
        self.radius += 1;
        let (unit, mut pairs) = (self.sums.begin_level(self.radius), 0);
        let (sizes, sources) = (self.balls.sizes(), self.query.sources);
        for (row, (&v, previous)) in sources.iter().zip(&mut self.previous_sizes).enumerate() {
            let size = sizes[v as usize];
            let gained = size - std::mem::replace(previous, size);
            pairs += u64::from(gained);
            if gained > 0 && size as usize == sizes.len() {
                self.totals.eccentricities[row] = self.radius;
            }
            if gained > 0 && self.sums.len() > 0 {
                self.sums.add_level(row, unit, gained, &[]);
            }
        }
        self.pairs.push(pairs);
        self.covered += pairs;
        job.control.report("growing balls", self.covered, self.all_pairs());
        Ok(())
    }

    /// Some ball is not yet full, and the first of all to fill gives the radius.
    fn unfinished(&self, reason: Stop) -> Unfinished {
        let least = self.totals.least_eccentric().map_or(self.radius + 1, |(_, least)| least);
        let sees_all = self.query.sources.len() == self.balls.sizes().len();
        (self.totals.unfinished(reason, &self.query))
            .with_diameter(self.radius + 1, u32::MAX)
            .with_radius(if sees_all { least } else { 0 }, u32::MAX)
    }

    pub fn finish(mut self) -> Totals {
        let unfilled = self.totals.eccentricities.iter_mut().filter(|found| **found == u32::MAX);
        unfilled.for_each(|at_least| *at_least = self.query.limit().min(self.radius + 1));
        (0..self.sums.len()).for_each(|row| self.sums.write(row, &mut self.totals, row));
        self.totals.add_levels(&self.pairs, &[], &self.query);
        self.totals
    }
}
