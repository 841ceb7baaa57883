//! The engines for a network of arcs, as the planner sees them.

use diam_graph::Reservation;

use super::bounds::with_prober;
use super::metric::Metric;
use super::prober::Sweeping;
use super::scope::ArcScope;
use super::search::ArcSearch;
use super::separators;
use super::sweep::ArcSweeper;
use crate::cost::Size;
use crate::measure::{BATCH, Route, some_compact_batches};
use crate::planner::{Attempt, BallSearch, Engine, Means, Searchable, SeparatorEngine, plan};
use crate::query::{Query, Totals, Way};
use crate::{Algorithm, Outcome, Stop, Vertex};

pub(super) fn attempt<'a, D: Metric>(
    scope: &'a ArcScope<'a, D>,
    query: Query<'a, D>,
    means: Means<'a>,
) -> Outcome<Attempt<D>, D> {
    let shortcuts = |pairs| {
        let engine = SeparatorEngine::new(scope.network(), query, pairs, scope.job);
        vec![Box::new(ArcSeparators { scope, engine }) as Box<dyn Engine<D>>]
    };
    plan(scope, &shortcuts, query, means, scope.job)
}

struct ArcSeparators<'a, D: Metric> {
    scope: &'a ArcScope<'a, D>,
    engine: SeparatorEngine<'a, D>,
}

impl<D: Metric> Engine<D> for ArcSeparators<'_, D> {
    fn algorithm(&self) -> Algorithm {
        Algorithm::Separators
    }

    fn price(&mut self, budget: u64) -> Outcome<Option<u64>, D> {
        with_prober(self.scope, Algorithm::Separators, |_| self.engine.price(budget))
    }

    fn run(&mut self) -> Outcome<Totals<D>, D> {
        with_prober(self.scope, Algorithm::Separators, |prober| {
            // So that a stop has bounds to report.
            prober.probe(&[(self.scope.largest()[0], Way::Forward)], |_, _, _| Ok(()))?;
            Ok(separators::measure(prober, &mut self.engine)?)
        })
    }
}

impl<D: Metric> Searchable<D> for ArcScope<'_, D> {
    fn size(&self) -> Size {
        self.size()
    }

    fn is_directed(&self) -> bool {
        self.is_directed()
    }

    fn ball_search(&self, way: Way, limit: D) -> Result<Box<dyn BallSearch<D> + '_>, Stop> {
        let memory = self.job.control.reserve(D::Search::VERTEX_BYTES * self.vertex_count())?;
        Ok(Box::new(ArcBalls::<D> {
            search: D::Search::new(self.arcs(way)),
            limit,
            _memory: memory,
        }))
    }

    fn search(&self, route: Route, query: Query<D>) -> Outcome<Totals<D>, D> {
        with_prober(self, Algorithm::Bfs, |prober| {
            Ok(prober.measure_route(route, Sweeping::Never, query)?)
        })
    }

    fn some_batches(&self, starts: &[Vertex], batches: usize) -> Result<Vec<Vertex>, Stop> {
        let neighbours = |v| Way::BOTH.map(|way| self.arcs(way).heads(v));
        some_compact_batches(
            self.vertex_count(),
            neighbours,
            starts,
            [batches, BATCH],
            self.job.control,
        )
    }

    fn sweep_price(&self, _: Route, _: &Query<D>, visits: f64) -> u64 {
        let fits =
            ArcSweeper::VERTEX_BYTES * self.vertex_count() <= self.job.control.available_memory();
        if fits { (visits * self.size().sweep_pass() as f64) as u64 } else { u64::MAX }
    }

    fn sweep(&self, route: Route, query: Query<D>) -> Outcome<Totals<D>, D> {
        with_prober(self, Algorithm::Bfs, |prober| {
            Ok(prober.measure_route(route, Sweeping::Always, query)?)
        })
    }
}

struct ArcBalls<'a, D: Metric> {
    search: D::Search<'a>,
    limit: D,
    _memory: Reservation,
}

impl<D: Metric> BallSearch<D> for ArcBalls<'_, D> {
    fn ball(&mut self, center: Vertex) -> Result<(&[Vertex], &[D]), Stop> {
        self.search.search(center, self.limit, false);
        Ok((self.search.reached(), self.search.distances()))
    }
}
