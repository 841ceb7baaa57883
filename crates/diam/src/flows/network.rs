//! A listed network with whole lengths, and the way from some trips to their flows.

use diam_graph::flows::{Flows, Traffic};
use diam_graph::{Arcs, Lengths, Reservation};

use super::derived::{Names, add_derived};
use super::grain::Grain;
use super::{engines, trees};
use crate::listing::Listing;
use crate::{Algorithm, Error, Job, Number, Stop, Vertex};

/// The lists by vertex that trips take on their way: weights, those of trees, and flows.
const LISTS_BY_VERTEX: usize = 12;

/// The pairs whose flows are wanted.
pub(crate) struct Trips {
    /// Both are by vertex. A pair weighs the product of its source's weight and its target's.
    pub sources: Vec<f64>,
    pub targets: Vec<f64>,
    pub cutoff: Option<Number>,
    pub by_arc: bool,
}

pub(crate) struct PathNetwork {
    pub forward: Arcs,
    backward: Option<Arcs>,
    /// By arc, in grains; none for hops.
    lengths: Vec<u128>,
    grain: Grain,
    /// The edges or arcs of length zero.
    pub zeros: usize,
    _memory: Reservation,
}

impl PathNetwork {
    pub fn new(listing: Listing) -> Result<Self, Error> {
        let Listing { arcs: forward, is_directed, lengths, bound, mut memory } = listing;
        let count = if lengths.is_some() { forward.arc_count() } else { 0 };
        let held = (1 + usize::from(is_directed)) * forward.memory() + count * size_of::<u128>();
        memory.resize(held + count * size_of::<u64>())?;
        let length = |arc: usize| match &lengths {
            Some(Lengths::Whole(all)) => Number::from(all[arc]),
            Some(Lengths::Real(all)) => Number::from(all[arc]),
            _ => Number::Whole(1),
        };
        let zeros = (0..count).filter(|&arc| length(arc).to_f64() == 0.0).count();
        let zeros = if is_directed { zeros } else { zeros / 2 };
        let grain = Grain::new(lengths.as_ref(), bound, zeros.min(forward.vertex_count()))?;
        let lengths = (0..count).map(|arc| grain.of(length(arc))).collect();
        memory.resize(held)?;
        let backward = is_directed.then(|| forward.reversed());
        Ok(Self { forward, backward, lengths, grain, zeros, _memory: memory })
    }

    pub fn is_directed(&self) -> bool {
        self.backward.is_some()
    }

    /// A flow is infinite if the weights make it too large.
    pub fn flows(&self, trips: Trips, job: &Job) -> Result<Flows, Stop> {
        let Trips { mut sources, mut targets, cutoff, by_arc } = trips;
        let _lists = job.control.reserve(LISTS_BY_VERTEX * size_of_val(&sources[..]))?;
        let scales = [&mut sources, &mut targets].map(|weights| normalise(weights));
        let (longest, has_cutoff) = self.grain.within(cutoff);
        let (forward, backward, lengths) =
            (&self.forward, self.backward.as_ref(), &self.lengths[..]);
        let (sources, targets) = (&sources[..], &targets[..]);
        let traffic =
            Traffic { forward, backward, lengths, longest, has_cutoff, sources, targets, by_arc };
        let _flows = job.control.reserve(2 * traffic.flow_count() * size_of::<f64>())?;
        let mut flows = if backward.is_none() && !has_cutoff && job.algorithm != Algorithm::Bfs {
            folded(traffic, job)?
        } else {
            from_fewer(traffic, job)?
        };
        let [first, second] = scales;
        for flow in &mut flows {
            *flow = *flow / Traffic::HEAVIEST / Traffic::HEAVIEST * first * second;
        }
        Ok(flows)
    }
}

/// Makes the largest weight about [`Traffic::HEAVIEST`], and returns the power of two that it was about.
fn normalise(weights: &mut [f64]) -> f64 {
    let largest = weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let scale = f64::from_bits(largest.to_bits() & f64::INFINITY.to_bits());
    weights.iter_mut().for_each(|weight| *weight = *weight / scale * Traffic::HEAVIEST);
    scale
}

/// The engines see only what is left once the trees are folded into the vertices that they hang from.
fn folded(traffic: Traffic, job: &Job) -> Result<Flows, Stop> {
    let trees::FoldedTrees { mut flows, core, weights } = trees::fold(&traffic);
    let is_left = |side: usize| weights.iter().any(|it| it[side] > 0.0);
    let is_all_in_trees = !is_left(0) || !is_left(1);
    // An engine that is named must be left something to do.
    if core.len() == traffic.sources.len() || (is_all_in_trees && job.algorithm != Algorithm::Auto)
    {
        return from_fewer(traffic, job);
    } else if is_all_in_trees {
        job.record(Algorithm::Tree, 0);
        return Ok(flows);
    }
    let _memory = job.control.reserve(2 * traffic.forward.memory())?;
    let mut is_core = vec![false; traffic.sources.len()];
    core.iter().for_each(|&v| is_core[v as usize] = true);
    let forward = &traffic.forward.among(|v| is_core[v as usize]);
    let [sources, targets] = &[0, 1].map(|side| Vec::from_iter(weights.iter().map(|it| it[side])));
    let inner = Traffic { forward, sources, targets, ..traffic };
    let name = |v: Vertex| core[v as usize];
    add_derived(
        &traffic,
        inner,
        (&name, &|ends| ends.map(name)),
        &mut flows,
        job.control,
        &|it| from_fewer(it, job),
    )?;
    Ok(flows)
}

/// A path is the same from either end, so the work starts at the side that has fewer vertices.
fn from_fewer(traffic: Traffic, job: &Job) -> Result<Flows, Stop> {
    let turned = Traffic { sources: traffic.targets, targets: traffic.sources, ..traffic };
    match (turned.starts().len() < traffic.starts().len(), traffic.backward) {
        (false, _) => engines::flows(traffic, job),
        (true, None) => engines::flows(turned, job),
        (true, Some(forward)) => {
            let turned = Traffic { forward, backward: Some(traffic.forward), ..turned };
            let mut flows = vec![0.0; traffic.flow_count()];
            let names: Names = (&|v| v, &|[tail, head]| [head, tail]);
            add_derived(&traffic, turned, names, &mut flows, job.control, &|it| {
                engines::flows(it, job)
            })?;
            Ok(flows)
        }
    }
}
