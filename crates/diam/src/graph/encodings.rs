//! The paper's two encodings of balls, as engines for a connected graph.

use ball_encoding::{DeltaBalls, GraphSets, IntervalBalls};

use super::connected::Connected;
use crate::cost::Size;
use crate::measure::{Growth, by_balls};
use crate::planner::Engine;
use crate::query::{Query, Totals};
use crate::{Algorithm, Outcome, Stop};

/// One unit of [`IntervalBalls::next_step_cost`].
const INTERVAL_UNIT: u64 = 12;

/// The first two radii, which show nothing yet, cost at least this many searches.
const FIRST_RADII_IN_SEARCHES: u64 = 96;

/// Intervals may cost one part in this many of their budget before they must show promise.
const TRIAL_SHARE: u64 = 16;

/// A radius has levelled off if it costs at most this share more than the last.
const LEVEL_SHARE: u64 = 4;

pub(super) struct IntervalEngine<'a> {
    input: Connected<'a>,
    query: Query<'a>,
    growth: Option<Growth<'a, IntervalBalls>>,
}

impl<'a> IntervalEngine<'a> {
    pub fn new(input: Connected<'a>, query: Query<'a>) -> Self {
        Self { input, query, growth: None }
    }

    fn begin(&self) -> Result<Growth<'a, IntervalBalls>, Stop> {
        let Connected { graph, job, .. } = self.input;
        Growth::new(IntervalBalls::new(graph, job.seed, job.control)?, self.query, job)
    }
}

impl Engine<u32> for IntervalEngine<'_> {
    fn algorithm(&self) -> Algorithm {
        Algorithm::Intervals
    }

    /// Only growing the balls shows what they cost. So it grows them for as long as finishing looks
    /// cheaper than the budget, and nothing is left to pay.
    fn price(&mut self, budget: u64) -> Outcome<Option<u64>> {
        let (Connected { graph, first, job }, trial) = (self.input, budget / TRIAL_SHARE);
        if FIRST_RADII_IN_SEARCHES * Size::of(graph).search() > trial {
            return Ok(None);
        }
        let (mut growth, last_radius) =
            (self.begin()?, self.query.limit().min(2 * first.eccentricity()));
        let (mut spent, mut last_step, mut last_distinct) = (0, 0, 0);
        while !growth.is_done() {
            let (radius, distinct) =
                (growth.balls.radius(), growth.balls.distinct_ball_count() as u64);
            let step = INTERVAL_UNIT * growth.balls.next_step_cost();
            // Equal balls merge. While their number falls steadily, the costs to come are a geometric series.
            let merged = u64::saturating_sub(last_distinct, distinct);
            let radii_left = u64::from(last_radius.saturating_sub(radius)).max(1);
            let steps_left = last_distinct.checked_div(merged).unwrap_or(u64::MAX).min(radii_left);
            let (left, has_levelled) =
                (step.saturating_mul(steps_left), step <= last_step + last_step / LEVEL_SHARE);
            spent += step;
            let goes_on = match has_levelled && left <= budget {
                true => spent / 2 <= budget,
                false => spent <= trial,
            };
            if !goes_on {
                return Ok(None);
            }
            growth.step(job)?;
            (last_step, last_distinct) = (step, distinct);
        }
        self.growth = Some(growth);
        Ok(Some(0))
    }

    fn run(&mut self) -> Outcome<Totals> {
        let Connected { graph, job, .. } = self.input;
        match self.growth.take() {
            Some(grown) => Ok(grown.finish()),
            None => by_balls(IntervalBalls::new(graph, job.seed, job.control)?, self.query, job),
        }
    }
}

pub(super) struct DeltaEngine<'a> {
    pub input: Connected<'a>,
    pub query: Query<'a>,
}

impl Engine<u32> for DeltaEngine<'_> {
    fn algorithm(&self) -> Algorithm {
        Algorithm::Deltas
    }

    /// It is Monte Carlo, so it runs only where it is named.
    fn price(&mut self, _: u64) -> Outcome<Option<u64>> {
        Ok(None)
    }

    fn run(&mut self) -> Outcome<Totals> {
        let Connected { graph, job, .. } = self.input;
        let sets = GraphSets::of_graph(graph, job.seed);
        by_balls(DeltaBalls::new(sets, job.seed, job.control)?, self.query, job)
    }
}
