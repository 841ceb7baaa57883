//! The `intervals` and `deltas` engines: everything follows from the sizes of all balls.

use ball_encoding::{DeltaBalls, IntervalBalls, NeighbourSets};
use diam_graph::Reservation;

use super::request::Request;
use super::totals::{HopSums, Totals};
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

/// Measures every vertex of a component, by growing its balls from radius 0 until each holds all of it.
pub(crate) fn by_balls(balls: impl GrowingBalls, request: Request, job: &Job) -> Outcome<Totals> {
    let mut growth = Growth::new(balls, request, job)?;
    while !growth.is_done() {
        growth.step(job)?;
    }
    Ok(growth.finish())
}

/// Measuring by balls, one radius at a time.
pub(crate) struct Growth<B> {
    pub balls: B,
    request: Request,
    totals: Totals,
    sums: Vec<HopSums>,
    previous_sizes: Vec<u32>,
    radius: u32,
    /// Ordered pairs within the radius of each other.
    covered: u64,
    _memory: Reservation,
}

impl<B: GrowingBalls> Growth<B> {
    pub fn new(balls: B, request: Request, job: &Job) -> Result<Self, Stop> {
        let n = balls.sizes().len();
        job.record(B::ENGINE, 0);
        Ok(Self {
            _memory: job
                .control
                .reserve(Totals::memory(n, request) + size_of_val(balls.sizes()))?,
            balls,
            request,
            totals: Totals { pairs: vec![0], ..Totals::new(n, Request::default()) },
            sums: vec![HopSums::default(); if request.sums { n } else { 0 }],
            previous_sizes: vec![1; n],
            radius: 0,
            covered: n as u64,
        })
    }

    fn all_pairs(&self) -> u64 {
        (self.previous_sizes.len() as u64).pow(2)
    }

    pub fn is_done(&self) -> bool {
        self.covered == self.all_pairs() || self.radius >= self.request.enough_beyond
    }

    pub fn step(&mut self, job: &Job) -> Outcome<()> {
        let grew = self.balls.grow().map_err(|reason| self.unfinished(reason))?;
        assert!(grew, "in a connected network, balls grow until they hold everything");
        self.radius += 1;
        let (unit, mut pairs) = (HopSums::unit(self.radius), 0);
        let sizes = self.balls.sizes();
        for (v, (&size, previous)) in sizes.iter().zip(&mut self.previous_sizes).enumerate() {
            let gained = size - std::mem::replace(previous, size);
            pairs += u64::from(gained);
            if gained > 0 && size as usize == sizes.len() {
                self.totals.eccentricities[v] = self.radius;
            }
            if self.request.sums {
                self.sums[v].add(unit, gained);
            }
        }
        self.totals.pairs.push(pairs);
        self.covered += pairs;
        job.control.report("growing balls", self.covered, self.all_pairs());
        Ok(())
    }

    /// Some ball is not yet full, and the first to fill gave the radius.
    fn unfinished(&self, reason: Stop) -> Unfinished {
        let least = self.totals.least_eccentric().map_or(self.radius + 1, |(_, least)| least);
        let unfinished = self.totals.unfinished(reason).with_diameter(self.radius + 1, u32::MAX);
        unfinished.with_radius(least, u32::MAX)
    }

    pub fn finish(mut self) -> Totals {
        let unfilled = self.totals.eccentricities.iter_mut().filter(|found| **found == u32::MAX);
        unfilled.for_each(|at_least| *at_least = self.radius + 1);
        self.totals.sums = self.sums.into_iter().map(HopSums::finish).collect();
        self.totals
    }
}
