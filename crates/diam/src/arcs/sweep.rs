//! Bit-parallel search along arcs.
//!
//! Unlike the sweep of a connected graph, it cannot count on reaching everything: its time follows
//! what it reaches, and no vertex is known to be finished.

use diam_graph::{Arcs, SourceSet};
use multiversion::multiversion;

use crate::cost::SWEEP_STEP;
use crate::measure::{Accumulator, Collector, Searcher, Sweep, Visitor};
use crate::query::Way;
use crate::workers::CHECK_INTERVAL;
use crate::{Control, Distance, Stop, Vertex};

/// A level is pulled once the frontier's arcs are this share of all.
const PULL_SHARE: usize = 3;

/// Scratch space for sweeps.
pub(super) struct ArcSweeper<'g> {
    /// Forward and backward.
    arcs: [&'g Arcs; 2],
    /// The sources that have reached each vertex.
    seen: Vec<SourceSet>,
    /// What the current level offers to each vertex. Between levels, a subset of `seen`.
    offered: Vec<SourceSet>,
    frontier: Vec<Vertex>,
    /// The vertices with an offer, and a spare slot.
    touched: Vec<Vertex>,
    is_touched: Vec<bool>,
    /// The vertices to clear before the next sweep.
    dirty: Vec<Vertex>,
    /// The last level.
    cutoff: u32,
}

impl<'g> ArcSweeper<'g> {
    pub const VERTEX_BYTES: usize =
        size_of::<[SourceSet; 2]>() + size_of::<[Vertex; 3]>() + size_of::<bool>();

    pub fn new(arcs: [&'g Arcs; 2]) -> Self {
        let n = arcs[0].vertex_count();
        Self {
            arcs,
            seen: vec![SourceSet::default(); n],
            offered: vec![SourceSet::default(); n],
            frontier: Vec::new(),
            touched: vec![0; n + 1],
            is_touched: vec![false; n],
            dirty: Vec::new(),
            cutoff: u32::MAX,
        }
    }

    /// Searches from `sources`, one batch. Its work is how often it visited a vertex.
    fn sweep(
        &mut self,
        sources: &[Vertex],
        way: Way,
        visitor: &mut Collector,
        control: &Control,
    ) -> Result<Sweep, Stop> {
        let arcs = [way, way.opposite()].map(|way| self.arcs[way as usize]);
        for v in self.dirty.drain(..) {
            (self.seen[v as usize], self.offered[v as usize]) = Default::default();
        }
        let mut all = SourceSet::default();
        for (place, &source) in sources.iter().enumerate() {
            self.seen[source as usize].insert(place);
            all.insert(place);
        }
        self.dirty.extend(sources);
        self.frontier.clone_from(&self.dirty);
        vectorised(self, arcs, all, visitor, control)
    }

    #[inline(always)]
    fn levels(
        &mut self,
        [along, against]: [&Arcs; 2],
        all: SourceSet,
        visitor: &mut Collector,
        control: &Control,
    ) -> Result<Sweep, Stop> {
        let eccentricities = vec![0; all.len() as usize];
        let mut sweep = Sweep { eccentricities, pairs: vec![0], work: 0 };
        let (mut advancing, mut unchecked) = (all, 0);
        for distance in 1.. {
            if distance > self.cutoff {
                advancing.for_each(|place| sweep.eccentricities[place] = self.cutoff);
                break;
            }
            visitor.begin_level(distance);
            let arcs: usize = self.frontier.iter().map(|&v| along.heads(v).len()).sum();
            let pulls = PULL_SHARE * arcs > along.arc_count() + along.vertex_count();
            let touched = if pulls { self.pull(against, all) } else { self.push(along) };
            self.frontier.clear();
            let (mut advanced, mut pairs) = (SourceSet::default(), 0);
            for &v in &self.touched[..touched] {
                self.is_touched[v as usize] = false;
                let before = self.seen[v as usize];
                let fresh = self.offered[v as usize].without(before);
                if fresh.is_empty() {
                    continue;
                }
                if before.is_empty() {
                    self.dirty.push(v);
                }
                self.seen[v as usize] = before.or(fresh);
                self.frontier.push(v);
                advanced = advanced.or(fresh);
                pairs += u64::from(fresh.len());
                visitor.reach(v, fresh);
            }
            advancing
                .without(advanced)
                .for_each(|place| sweep.eccentricities[place] = distance - 1);
            if self.frontier.is_empty() {
                break;
            }
            advancing = advanced;
            sweep.pairs.push(pairs);
            sweep.work += self.frontier.len() as u64;
            unchecked += arcs;
            if unchecked >= CHECK_INTERVAL {
                unchecked = 0;
                control.check()?;
            }
        }
        Ok(sweep)
    }

    /// The frontier offers its sources along its arcs. Returns how many vertices have an offer.
    #[inline(always)]
    fn push(&mut self, along: &Arcs) -> usize {
        let mut count = 0;
        for &u in &self.frontier {
            let sources = self.seen[u as usize];
            for &v in along.heads(u) {
                self.offered[v as usize] = self.offered[v as usize].or(sources);
                self.touched[count] = v;
                count += usize::from(!std::mem::replace(&mut self.is_touched[v as usize], true));
            }
        }
        count
    }

    /// Every vertex that lacks a source collects those of the vertices that lead to it.
    #[inline(always)]
    fn pull(&mut self, against: &Arcs, all: SourceSet) -> usize {
        let mut count = 0;
        for v in against.vertices() {
            let before = self.seen[v as usize];
            if all.without(before).is_empty() {
                continue;
            }
            let mut offer = before;
            for &u in against.heads(v) {
                offer = offer.or(self.seen[u as usize]);
            }
            self.offered[v as usize] = offer;
            self.touched[count] = v;
            count += usize::from(!offer.without(before).is_empty());
        }
        count
    }
}

impl<D: Distance> Searcher<D> for ArcSweeper<'_> {
    fn search(&mut self, sources: &[Vertex], into: &mut Accumulator<D>) -> Result<(), Stop> {
        let (way, control) = (into.query.way, into.control);
        self.cutoff = into.query.limit().code() as u32;
        let sweep =
            into.add_sweep(sources, |visitor| self.sweep(sources, way, visitor, control))?;
        into.saved += sweep.pairs.iter().sum::<u64>() as i64 - (SWEEP_STEP * sweep.work) as i64;
        Ok(())
    }
}

/// Compiled once for each instruction set, and chosen at run time.
#[multiversion(targets(
    "x86_64+avx512f+avx512bw+avx512vl+avx512vpopcntdq+popcnt+bmi1",
    "x86_64+avx2+popcnt+bmi1",
    "x86_64+popcnt"
))]
fn vectorised(
    sweeper: &mut ArcSweeper<'_>,
    arcs: [&Arcs; 2],
    all: SourceSet,
    visitor: &mut Collector<'_>,
    control: &Control,
) -> Result<Sweep, Stop> {
    sweeper.levels(arcs, all, visitor, control)
}
