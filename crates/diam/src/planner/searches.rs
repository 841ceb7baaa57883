//! The engines that search from every start, singly or in sweeps, and the count behind their prices.
//!
//! One search *towards* a vertex shows exactly how many single searches will reach that vertex, and
//! how often the sweeps will visit it: once for each distinct distance from each batch. So a few such
//! searches count the work of the real batches, without bias, whatever the network is like.

use diam_graph::Reservation;

use super::engine::Engine;
use crate::cost::{self, Size};
use crate::measure::{BATCH, Route};
use crate::query::{Query, Totals, Way};
use crate::unfinished::unless_out_of_memory;
use crate::{Algorithm, Distance, Job, Outcome, Stop, Vertex};

/// There is one counting search for this many starts at most, so that counting costs little.
const STARTS_TO_A_COUNT: usize = 16;

/// Counting ends with this many searches, or once they have reached each vertex twice over.
const MOST_COUNTS: usize = 256;

/// A network whose vertices can be searched from.
pub(crate) trait Searchable<D: Distance> {
    fn size(&self) -> Size;

    fn is_directed(&self) -> bool;

    /// A search for counting, which books its own memory.
    fn ball_search(&self, way: Way, limit: D) -> Result<Box<dyn BallSearch<D> + '_>, Stop>;

    fn search(&self, route: Route, query: Query<D>) -> Outcome<Totals<D>, D>;

    /// The places of `starts` in an order whose batches are compact.
    fn sweep_order(&self, starts: &[Vertex]) -> Result<Vec<u32>, Stop>;

    /// What sweeps cost, if together they visit the average vertex this many times.
    fn sweep_price(&self, route: Route, query: &Query<D>, visits: f64) -> u64;

    /// Sweeps from the starts, in the order of [`Self::sweep_order`].
    fn sweep(&self, route: Route, order: &[u32], query: Query<D>) -> Outcome<Totals<D>, D>;
}

/// A reusable search that lists what it finds.
pub(crate) trait BallSearch<D> {
    /// The vertices within the limit of `center`, the nearest first if distances are hops, and the
    /// distances by vertex.
    fn ball(&mut self, center: Vertex) -> Result<(&[Vertex], &[D]), Stop>;
}

/// The searches of one query, with their counts.
pub(super) struct SearchWork<'a, D: Distance> {
    network: &'a dyn Searchable<D>,
    route: Route<'a>,
    query: Query<'a, D>,
    /// That of the sweeps, unless there will be none.
    order: Option<(Vec<u32>, Reservation)>,
    visits: Visits,
}

/// How often the average vertex is visited, by all single searches and by all sweeps.
#[derive(Clone, Copy)]
struct Visits {
    searched: f64,
    swept: f64,
}

impl<'a, D: Distance> SearchWork<'a, D> {
    /// Forms the batches if sweeps may be made, and counts if a price is wanted.
    pub fn count(
        network: &'a dyn Searchable<D>,
        route: Route<'a>,
        query: Query<'a, D>,
        (may_sweep, is_priced): (bool, bool),
        job: &Job,
    ) -> Result<Self, Stop> {
        let order = || {
            let memory = job.control.reserve(size_of_val(route.starts))?;
            Ok(Some((network.sweep_order(route.starts)?, memory)))
        };
        let order = match may_sweep {
            true if job.algorithm == Algorithm::BitParallel => order()?,
            true => unless_out_of_memory(order())?,
            false => None,
        };
        let (starts, n) = (route.starts.len() as f64, network.size().vertices);
        // One sweep of a network that fits a batch is not worth a count. Nor are a few searches.
        let visits = Visits { searched: starts, swept: if n <= BATCH { 1.0 } else { starts } };
        let mut work = Self { network, route, query, order, visits };
        if is_priced && n > BATCH && route.starts.len() >= STARTS_TO_A_COUNT {
            work.visits = unless_out_of_memory(work.visits(job).map(Some))?.unwrap_or(visits);
        }
        Ok(work)
    }

    fn visits(&self, job: &Job) -> Result<Visits, Stop> {
        const NO_START: u32 = u32::MAX;
        let (starts, n) = (self.route.starts, self.network.size().vertices);
        let _memory = job.control.reserve(size_of::<u32>() * n)?;
        let mut batch_of = vec![NO_START; n];
        for at in 0..starts.len() {
            let place = self.order.as_ref().map_or(at, |(order, _)| order[at] as usize);
            batch_of[starts[place] as usize] = (at / BATCH) as u32;
        }
        let mut search = self.network.ball_search(self.route.way.opposite(), self.query.limit())?;
        let (mut searched, mut swept, mut reached, mut counts) = (0, 0, 0, 0);
        while counts < MOST_COUNTS.min(starts.len() / STARTS_TO_A_COUNT) && reached < 2 * n {
            job.control.check()?;
            counts += 1;
            // Multiples of the golden ratio spread evenly, however many there turn out to be.
            let spread = (counts as f64 * std::f64::consts::GOLDEN_RATIO).fract();
            let (ball, distances) = search.ball((spread * n as f64) as Vertex)?;
            let mut last_distance = vec![D::INFINITE; starts.len().div_ceil(BATCH)];
            for &v in ball {
                if let Some(last) = last_distance.get_mut(batch_of[v as usize] as usize) {
                    let distance = distances[v as usize];
                    searched += 1u64;
                    swept += u64::from(std::mem::replace(last, distance) != distance);
                }
            }
            reached += ball.len();
        }
        // Each search visits its own start, which a count is likely to miss if the balls are small.
        let own = starts.len() as f64 / n as f64;
        let mean = |visits: u64| own.max(visits as f64 / counts as f64);
        Ok(Visits { searched: mean(searched), swept: mean(swept) })
    }

    /// The pairs within the widest cutoff, as counted.
    pub fn pairs(&self) -> u64 {
        let ends = self.route.ends.map_or(self.network.size().vertices, <[_]>::len);
        (self.visits.searched * ends as f64) as u64
    }
}

/// The engines `bfs` and `bit-parallel`.
pub(super) struct Searches<'w, 'a, D: Distance> {
    pub work: &'w SearchWork<'a, D>,
    pub sweeps: bool,
}

impl<D: Distance> Engine<D> for Searches<'_, '_, D> {
    fn algorithm(&self) -> Algorithm {
        if self.sweeps { Algorithm::BitParallel } else { Algorithm::Bfs }
    }

    fn price(&mut self, budget: u64) -> Outcome<Option<u64>, D> {
        let SearchWork { network, route, query, ref order, visits } = *self.work;
        let size = network.size();
        let price = match order {
            _ if !self.sweeps => Some((visits.searched * size.search() as f64) as u64),
            Some(_) => {
                let weighing = cost::SWEPT_WEIGHT * (query.weights.len() * size.vertices) as u64;
                let weighing = (visits.swept * weighing as f64) as u64;
                Some(network.sweep_price(route, &query, visits.swept).saturating_add(weighing))
            }
            None => None,
        };
        Ok(price.map(|price| price.max(1)).filter(|&price| price <= budget))
    }

    fn run(&mut self) -> Outcome<Totals<D>, D> {
        let SearchWork { network, route, query, ref order, .. } = *self.work;
        match order.as_ref().filter(|_| self.sweeps) {
            Some((order, _)) => network.sweep(route, order, query),
            None => network.search(route, query),
        }
    }
}
