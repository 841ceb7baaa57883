//! The `intervals` and `deltas` engines: everything follows from the sizes of all balls.

use ball_encoding::{DeltaBalls, IntervalBalls, NeighbourSets};
use diam_graph::Reservation;

use super::request::Request;
use super::running::HopSums;
use super::totals::Totals;
use crate::{Algorithm, Job, Outcome, Stop, Unfinished, Vertex};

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
pub(crate) fn by_balls(
    balls: impl GrowingBalls,
    sources: &[Vertex],
    request: Request,
    job: &Job,
) -> Outcome<Totals> {
    let mut growth = Growth::new(balls, sources, request, job)?;
    while !growth.is_done() {
        growth.step(job)?;
    }
    Ok(growth.finish())
}

/// Measuring by balls, one radius at a time.
pub(crate) struct Growth<'a, B> {
    pub balls: B,
    sources: &'a [Vertex],
    request: Request<'a>,
    totals: Totals,
    sums: HopSums,
    previous_sizes: Vec<u32>,
    radius: u32,
    /// Pairs of a source and a vertex within the radius of it.
    covered: u64,
    _memory: Reservation,
}

impl<'a, B: GrowingBalls> Growth<'a, B> {
    pub fn new(
        balls: B,
        sources: &'a [Vertex],
        request: Request<'a>,
        job: &Job,
    ) -> Result<Self, Stop> {
        let (rows, summed) = (sources.len(), usize::from(request.has_sums()) * sources.len());
        let bytes = Totals::memory(rows, request) + HopSums::memory(summed, request);
        job.record(B::ENGINE, 0);
        Ok(Self {
            _memory: job.control.reserve(bytes + size_of_val(sources))?,
            balls,
            sources,
            request,
            totals: Totals { pairs: vec![0], ..Totals::new(rows, request) },
            sums: HopSums::new(summed, request),
            previous_sizes: vec![1; rows],
            radius: 0,
            covered: rows as u64,
        })
    }

    fn all_pairs(&self) -> u64 {
        self.sources.len() as u64 * self.balls.sizes().len() as u64
    }

    pub fn is_done(&self) -> bool {
        let Request { enough_beyond, cutoff, .. } = self.request;
        self.covered == self.all_pairs() || self.radius >= enough_beyond.min(cutoff)
    }

    pub fn step(&mut self, job: &Job) -> Outcome<()> {
        let grew = self.balls.grow().map_err(|reason| self.unfinished(reason))?;
        assert!(grew, "in a connected network, balls grow until they hold everything");
        self.radius += 1;
        let (unit, mut pairs) = (self.sums.unit(self.radius), 0);
        let sizes = self.balls.sizes();
        for (row, (&v, previous)) in self.sources.iter().zip(&mut self.previous_sizes).enumerate() {
            let size = sizes[v as usize];
            let gained = size - std::mem::replace(previous, size);
            pairs += u64::from(gained);
            if gained > 0 && size as usize == sizes.len() {
                self.totals.eccentricities[row] = self.radius;
            }
            if gained > 0 && self.request.has_sums() {
                self.sums.add(row, unit, gained);
            }
        }
        self.totals.pairs.push(pairs);
        self.covered += pairs;
        job.control.report("growing balls", self.covered, self.all_pairs());
        Ok(())
    }

    /// Some ball is not yet full, and the first of all to fill gives the radius.
    fn unfinished(&self, reason: Stop) -> Unfinished {
        let least = self.totals.least_eccentric().map_or(self.radius + 1, |(_, least)| least);
        let sees_all = self.sources.len() == self.balls.sizes().len();
        (self.totals.unfinished(reason, self.request))
            .with_diameter(self.radius + 1, u32::MAX)
            .with_radius(if sees_all { least } else { 0 }, u32::MAX)
    }

    pub fn finish(mut self) -> Totals {
        let unfilled = self.totals.eccentricities.iter_mut().filter(|found| **found == u32::MAX);
        unfilled.for_each(|at_least| *at_least = self.request.cutoff.min(self.radius + 1));
        (0..self.sums.len()).for_each(|row| self.totals.sums[row] = self.sums.take(row).1);
        self.totals
    }
}
