//! The engines for flows, as the planner sees them.

use diam_graph::Arcs;
use diam_graph::flows::{FlowError, Flows, PathCount, Traffic, WideCount, widening};
use diam_separators::FlowDissection;

use super::brandes::{Brandes, Grains};
use super::derived::add_derived;
use super::lanes::{LANES, LaneSearch, Levels};
use super::searches::Searches;
use crate::cost::{self, Size};
use crate::measure::{compact_batches_of, some_compact_batches};
use crate::order::largest_first;
use crate::planner::{Engine, Engines, Means, choose, sample, support};
use crate::unfinished::unless_out_of_memory;
use crate::{Algorithm, Job, Outcome, Stop, Vertex};

/// The batches whose visits are counted, at most and as one in so many. They stand for all.
const COUNTED_BATCHES: usize = 4;
const BATCHES_TO_A_COUNT: usize = 8;

/// Relabelling repays its cost from so many passes on.
const PASSES_TO_RELABEL: usize = 8;

/// The flows, by the engine that the job names or the planner chooses.
pub(super) fn flows(traffic: Traffic, job: &Job) -> Result<Flows, Stop> {
    let (traffic, starts) = (&traffic, &traffic.starts()[..]);
    if starts.is_empty() {
        return Ok(vec![0.0; traffic.flow_count()]);
    }
    let searches = || {
        let all = if u64::holds(traffic.longest) { count::<u64> } else { count::<u128> };
        let all = all(traffic, starts, job)?;
        let single =
            SingleSearches { traffic, starts, job, price: cost::FLOW_SEARCH * all.search() };
        let lanes = LanePasses { traffic, starts, job, price: 0, visits: 0 };
        Ok((
            vec![Box::new(single) as Box<dyn Engine<u32, Flows>>, Box::new(lanes)],
            all.vertices as u64,
        ))
    };
    let shortcuts = |pairs| -> Engines<u32, Flows> {
        vec![Box::new(FlowSeparators { traffic, pairs, job, dissection: None })]
    };
    let supports = |engine| support::refusal_of_flows(engine, traffic.lengths.is_empty()).is_none();
    let found = choose(&searches, &shortcuts, &supports, Means::of(job)).map_err(|it| it.reason)?;
    Ok(found.expect("no price is above an unlimited budget"))
}

/// The vertices and arcs that a search from each start would visit, together.
fn count<G: Grains>(traffic: &Traffic, starts: &[Vertex], job: &Job) -> Result<Size, Stop> {
    let (network, mut arcs) = (traffic.forward, 0);
    let mut search = Brandes::<G, f64>::new(traffic, job.control)?;
    let [counts, reached] = sample([starts.len(), network.vertex_count()], |at| {
        job.control.check()?;
        let ball = search.search(starts[(at * starts.len() as f64) as usize]);
        arcs += ball.iter().map(|&v| network.heads(v).len()).sum::<usize>();
        Ok(ball.len())
    })?;
    let [vertices, arcs] = match counts {
        0 => [network.vertex_count(), network.arc_count()],
        _ => [reached, arcs].map(|total| total.div_ceil(counts)),
    };
    let has_lengths = !traffic.lengths.is_empty();
    Ok(Size { vertices: vertices * starts.len(), arcs: arcs * starts.len(), has_lengths })
}

/// The engine `bfs`.
struct SingleSearches<'a> {
    traffic: &'a Traffic<'a>,
    starts: &'a [Vertex],
    job: &'a Job<'a>,
    price: u64,
}

impl SingleSearches<'_> {
    fn run_in<G: Grains, N: PathCount>(&self) -> Result<Flows, FlowError> {
        let Self { traffic, starts, job, price } = *self;
        let bytes = Brandes::<G, N>::VERTEX_BYTES * traffic.sources.len();
        Searches { traffic, engine: Algorithm::Bfs, starts, batch: 1, price, bytes }
            .run(job, || Brandes::<G, N>::new(traffic, job.control))
    }
}

impl Engine<u32, Flows> for SingleSearches<'_> {
    fn algorithm(&self) -> Algorithm {
        Algorithm::Bfs
    }

    fn price(&mut self, budget: u64) -> Outcome<Option<u64>> {
        Ok(Some(self.price).filter(|&price| price <= budget))
    }

    fn run(&mut self) -> Outcome<Flows> {
        let is_narrow = u64::holds(self.traffic.longest);
        let narrow = if is_narrow { Self::run_in::<u64, f64> } else { Self::run_in::<u128, f64> };
        Ok(widening(|| narrow(self), || self.run_in::<u128, WideCount>())?)
    }
}

/// The engine `bit-parallel`.
struct LanePasses<'a> {
    traffic: &'a Traffic<'a>,
    starts: &'a [Vertex],
    job: &'a Job<'a>,
    /// Once it has been priced: the price, and the visits of an average pass.
    price: u64,
    visits: usize,
}

impl<'a> LanePasses<'a> {
    fn neighbours(&self) -> impl Fn(Vertex) -> [&'a [Vertex]; 2] + use<'a> {
        let Traffic { forward, backward, .. } = *self.traffic;
        move |v| [forward.heads(v), backward.map_or(&[], |arcs| arcs.heads(v))]
    }

    /// Searches some of the real batches, without counting paths.
    fn count(&mut self) -> Result<u64, Stop> {
        let Self { traffic, starts, job, .. } = *self;
        let (n, batches) = (traffic.sources.len(), starts.len().div_ceil(LANES));
        let counted = batches.div_ceil(BATCHES_TO_A_COUNT).min(COUNTED_BATCHES);
        let some =
            some_compact_batches(n, self.neighbours(), starts, [counted, LANES], job.control)?;
        let (mut levels, mut visits, mut arcs) = (Levels::new(traffic, job.control)?, 0, 0);
        for batch in some.chunks(LANES) {
            levels.search(batch)?;
            visits += levels.visits.len();
            arcs += levels
                .visits
                .iter()
                .map(|it| traffic.forward.heads(it.vertex).len())
                .sum::<usize>();
        }
        let each =
            (cost::LANES_VISIT * visits as u64 + cost::LANES_ARC * arcs as u64) / counted as u64;
        (self.price, self.visits) = (each * batches as u64, visits / counted);
        Ok(self.price)
    }

    /// Batches grow around the first vertices. Those near a hub see much the same.
    fn in_batches(&self) -> Result<Flows, Stop> {
        let (n, control) = (self.traffic.sources.len(), self.job.control);
        let places =
            compact_batches_of(LANES, n, self.neighbours(), self.starts, usize::MAX, control)?;
        let starts = &Vec::from_iter(places.into_iter().map(|place| self.starts[place as usize]));
        widening(|| self.run_in::<f64>(starts), || self.run_in::<WideCount>(starts))
    }

    fn run_in<N: PathCount>(&self, starts: &[Vertex]) -> Result<Flows, FlowError> {
        let Self { traffic, job, price, visits, .. } = *self;
        let bytes = LaneSearch::<N>::VISIT_BYTES * visits;
        Searches { traffic, engine: Algorithm::BitParallel, starts, batch: LANES, price, bytes }
            .run(job, || LaneSearch::<N>::new(traffic, job.control))
    }
}

impl Engine<u32, Flows> for LanePasses<'_> {
    fn algorithm(&self) -> Algorithm {
        Algorithm::BitParallel
    }

    fn price(&mut self, budget: u64) -> Outcome<Option<u64>> {
        let price = unless_out_of_memory(self.count().map(Some))?.unwrap_or(u64::MAX);
        Ok(Some(price).filter(|&price| price <= budget))
    }

    /// Vertices are numbered by falling degree, which keeps the busiest rows together in the cache.
    fn run(&mut self) -> Outcome<Flows> {
        let (whole, control) = (self.traffic, self.job.control);
        if self.starts.len() < PASSES_TO_RELABEL * LANES {
            return Ok(self.in_batches()?);
        }
        let (arcs, n) = (whole.forward, whole.sources.len());
        let _memory = control.reserve(
            2 * arcs.memory() + (n * size_of::<[f64; 4]>() + whole.flow_count() * size_of::<f64>()),
        )?;
        let (names, mut places) =
            (largest_first(0..n, &|v| arcs.heads(v as Vertex).len()), vec![0; n]);
        names.iter().zip(0..).for_each(|(&v, place)| places[v] = place);
        let row = |&v: &usize| arcs.heads(v as Vertex).iter().map(|&w| (places[w as usize], ()));
        // Turning arcs round sorts each row.
        let turned = &Arcs::from_rows(names.iter().map(row)).reversed();
        let forward = whole.backward.map(|_| turned.reversed());
        let [sources, targets] = &[whole.sources, whole.targets]
            .map(|all| Vec::from_iter(names.iter().map(|&v| all[v])));
        let (backward, forward) =
            (forward.as_ref().map(|_| turned), forward.as_ref().unwrap_or(turned));
        let (name, mut flows) =
            (|v: Vertex| names[v as usize] as Vertex, vec![0.0; whole.flow_count()]);
        let solve = |traffic: Traffic| {
            LanePasses { traffic: &traffic, starts: &traffic.starts(), ..*self }.in_batches()
        };
        let relabelled = Traffic { forward, backward, sources, targets, ..*whole };
        add_derived(
            whole,
            relabelled,
            (&name, &|ends| ends.map(name)),
            &mut flows,
            control,
            &solve,
        )?;
        Ok(flows)
    }
}

/// The engine `separators`.
struct FlowSeparators<'a> {
    traffic: &'a Traffic<'a>,
    /// Those within the cutoff.
    pairs: u64,
    job: &'a Job<'a>,
    dissection: Option<FlowDissection<'a>>,
}

impl Engine<u32, Flows> for FlowSeparators<'_> {
    fn algorithm(&self) -> Algorithm {
        Algorithm::Separators
    }

    fn price(&mut self, budget: u64) -> Outcome<Option<u64>> {
        let priced = FlowDissection::priced(*self.traffic, self.pairs, budget, self.job.control)?;
        let (dissection, price) = priced.unzip();
        self.dissection = dissection;
        Ok(price)
    }

    fn run(&mut self) -> Outcome<Flows> {
        if self.dissection.is_none() {
            self.price(u64::MAX)?;
        }
        let dissection = self.dissection.take().expect("an unlimited budget gives one");
        self.job.record(Algorithm::Separators, 0);
        Ok(dissection.measure(self.job.control)?)
    }
}
