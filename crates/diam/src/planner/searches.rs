//! The engines that search from every start, singly or in sweeps, and the count behind their prices.
//!
//! One search *towards* a vertex shows exactly how many single searches will reach that vertex, and
//! how often the sweeps will visit it: once for each distinct distance from each batch. So a few such
//! searches count the work of the real batches, without bias, whatever the network is like.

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

/// The batches whose visits are counted. They stand for all.
const COUNTED_BATCHES: usize = 16;

/// A network whose vertices can be searched from.
pub(crate) trait Searchable<D: Distance> {
    fn size(&self) -> Size;

    fn is_directed(&self) -> bool;

    /// A search for counting, which books its own memory.
    fn ball_search(&self, way: Way, limit: D) -> Result<Box<dyn BallSearch<D> + '_>, Stop>;

    fn search(&self, route: Route, query: Query<D>) -> Outcome<Totals<D>, D>;

    /// Some of the compact batches that sweeps from `starts` would take, one after the other.
    fn some_batches(&self, starts: &[Vertex], batches: usize) -> Result<Vec<Vertex>, Stop>;

    /// What sweeps cost, if together they visit the average vertex this many times.
    fn sweep_price(&self, route: Route, query: &Query<D>, visits: f64) -> u64;

    fn sweep(&self, route: Route, query: Query<D>) -> Outcome<Totals<D>, D>;
}

/// A reusable search that lists what it finds.
pub(crate) trait BallSearch<D> {
    /// The vertices within the limit of `center`, the nearest first if distances are hops, and the
    /// distances by vertex.
    fn ball(&mut self, center: Vertex) -> Result<(&[Vertex], &[D]), Stop>;
}

/// Makes a few counting searches for so many `starts`, among `n` vertices. `search` is given a share
/// from zero up to one that says where, and returns how many it reached. The result is how many were
/// made, and how many they reached together.
pub(crate) fn sample(
    [starts, n]: [usize; 2],
    mut search: impl FnMut(f64) -> Result<usize, Stop>,
) -> Result<[usize; 2], Stop> {
    let (mut counts, mut reached) = (0, 0);
    while counts < MOST_COUNTS.min(starts / STARTS_TO_A_COUNT) && reached < 2 * n {
        counts += 1;
        // Multiples of the golden ratio spread evenly, however many there turn out to be.
        reached += search((counts as f64 * std::f64::consts::GOLDEN_RATIO).fract())?;
    }
    Ok([counts, reached])
}

/// How often the average vertex is visited, by all single searches and by all sweeps.
#[derive(Clone, Copy)]
pub(super) struct Visits {
    pub searched: f64,
    swept: f64,
}

impl Visits {
    /// Without a count: every search goes everywhere, and only a small network's sweep saves visits.
    pub fn at_most<D: Distance>(network: &dyn Searchable<D>, route: Route) -> Self {
        let searched = route.starts.len() as f64;
        Self { searched, swept: if network.size().vertices <= BATCH { 1.0 } else { searched } }
    }

    /// As counted, unless the work is too little to repay that or the count does not fit in memory.
    pub fn count<D: Distance>(
        network: &dyn Searchable<D>,
        route: Route,
        limit: D,
        job: &Job,
    ) -> Result<Self, Stop> {
        let repays = network.size().vertices > BATCH && route.starts.len() >= STARTS_TO_A_COUNT;
        let counted = repays.then(|| Self::counted(network, route, limit, job)).transpose();
        Ok(unless_out_of_memory(counted)?.unwrap_or(Self::at_most(network, route)))
    }

    fn counted<D: Distance>(
        network: &dyn Searchable<D>,
        Route { starts, way, .. }: Route,
        limit: D,
        job: &Job,
    ) -> Result<Self, Stop> {
        const NO_START: u8 = u8::MAX;
        const OTHER_START: u8 = COUNTED_BATCHES as u8;
        let n = network.size().vertices;
        let batches =
            if D::IN_HOPS { network.some_batches(starts, COUNTED_BATCHES)? } else { Vec::new() };
        let _memory = job.control.reserve(size_of::<u8>() * n)?;
        let mut batch_of = vec![NO_START; n];
        starts.iter().for_each(|&v| batch_of[v as usize] = OTHER_START);
        batches.iter().enumerate().for_each(|(at, &v)| batch_of[v as usize] = (at / BATCH) as u8);

        // The visits of single searches from all starts and from the batches, and those of the sweeps.
        let (mut search, [mut all, mut searched, mut swept]) =
            (network.ball_search(way.opposite(), limit)?, [0u64; 3]);
        let mut visit = |center: Vertex, counts_for_all: bool| {
            job.control.check()?;
            let ((ball, distances), mut last) =
                (search.ball(center)?, [D::INFINITE; COUNTED_BATCHES]);
            for &v in ball {
                let (batch, distance) = (batch_of[v as usize], distances[v as usize]);
                all += u64::from(counts_for_all && batch != NO_START);
                if let Some(last) = last.get_mut(usize::from(batch)) {
                    searched += 1;
                    swept += u64::from(std::mem::replace(last, distance) != distance);
                }
            }
            Ok::<_, Stop>(ball.len())
        };
        let [counts, reached] =
            sample([starts.len(), n], |at| visit((at * n as f64) as Vertex, true))?;
        // Balls so small may all have missed the batches.
        if reached < n
            && let Some(&inside) = batches.get(batches.len().min(BATCH) / 2)
        {
            visit(inside, false)?;
        }
        // Each search visits its own start, which a count is likely to miss too.
        let all = (all as f64 / counts as f64).max(starts.len() as f64 / n as f64);
        Ok(Self { searched: all, swept: all * swept.max(1) as f64 / searched.max(1) as f64 })
    }
}

/// The engines `bfs` and `bit-parallel`.
pub(super) struct SearchEngine<'a, D: Distance> {
    pub network: &'a dyn Searchable<D>,
    pub route: Route<'a>,
    pub query: Query<'a, D>,
    pub visits: Visits,
    pub sweeps: bool,
}

impl<D: Distance> Engine<D> for SearchEngine<'_, D> {
    fn algorithm(&self) -> Algorithm {
        if self.sweeps { Algorithm::BitParallel } else { Algorithm::Bfs }
    }

    fn price(&mut self, budget: u64) -> Outcome<Option<u64>, D> {
        let Self { network, route, query, visits, sweeps } = *self;
        let size = network.size();
        let price = if sweeps {
            let weighing = cost::SWEPT_WEIGHT * (query.weights.len() * size.vertices) as u64;
            let weighing = (visits.swept * weighing as f64) as u64;
            network.sweep_price(route, &query, visits.swept).saturating_add(weighing)
        } else {
            (visits.searched * size.search() as f64) as u64
        };
        Ok(Some(price.max(1)).filter(|&price| price <= budget))
    }

    fn run(&mut self) -> Outcome<Totals<D>, D> {
        let Self { network, route, query, sweeps, .. } = *self;
        if sweeps { network.sweep(route, query) } else { network.search(route, query) }
    }
}
