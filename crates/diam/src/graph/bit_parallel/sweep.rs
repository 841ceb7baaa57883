//! The kernel: a search from up to [`BATCH`] sources at once, level by level.

use diam_graph::{AHEAD, SourceCount, SourceSet, prefetch};
use multiversion::multiversion;

use super::band::Band;
use crate::measure::{BATCH, Sweep, Visitor};
use crate::workers::CHECK_INTERVAL;
use crate::{Control, Graph, Stop, Vertex};

/// Pushing along an arc costs about this many times as much as pulling along one.
const PUSH_COST: usize = 3;

/// More sets than this do not fit the second-level cache.
const CACHED_SETS: usize = 1 << 14;

/// Scratch space for sweeps of one graph.
pub(crate) struct Sweeper<'g> {
    graph: &'g Graph,
    /// The sources that have reached each vertex. Places without a source count as having done so.
    seen: Vec<SourceSet>,
    /// Where the next level is built. Between levels it holds subsets of `seen`, and differs from
    /// it only inside the band.
    next: Vec<SourceSet>,
    /// The vertices that the last level changed.
    frontier: Vec<Vertex>,
    touched: Vec<Vertex>,
    is_touched: Vec<bool>,
    band: Band,
    /// The last level.
    pub cutoff: u32,
}

/// The running totals of one level.
struct Level<'a, V> {
    graph: &'a Graph,
    visitor: &'a mut V,
    unused: SourceSet,
    frontier: &'a mut [Vertex],
    entered: &'a mut [Vertex],
    counts: Counts,
}

#[derive(Clone, Copy, Default)]
struct Counts {
    advanced: SourceSet,
    pairs: SourceCount,
    frontier_len: usize,
    frontier_arcs: usize,
    /// Vertices that their first source has reached, and that the band has yet to take in.
    entered_len: usize,
    /// Since the sweep began: the arcs of the vertices that some source has reached, and all have.
    entered_arcs: usize,
    finished_arcs: usize,
}

impl<'g> Sweeper<'g> {
    pub fn memory(graph: &Graph) -> usize {
        // Two sets, three lists, a flag, and a bit of the band.
        graph.vertex_count()
            * (size_of::<[SourceSet; 2]>() + size_of::<[Vertex; 3]>() + size_of::<[bool; 2]>())
    }

    pub fn new(graph: &'g Graph) -> Self {
        let n = graph.vertex_count();
        // Each list has a spare slot, so that a push can be undone without a branch.
        Self {
            graph,
            seen: Vec::new(),
            next: Vec::new(),
            frontier: vec![0; n + 1],
            touched: vec![0; n + 1],
            is_touched: vec![false; n],
            band: Band::new(n),
            cutoff: u32::MAX,
        }
    }

    /// Searches from `sources`, which are distinct and at most [`BATCH`]. Its work is in arcs
    /// pulled along.
    pub fn sweep(
        &mut self,
        sources: &[Vertex],
        visitor: &mut impl Visitor,
        control: &Control,
    ) -> Result<Sweep, Stop> {
        debug_assert!(sources.len() <= BATCH);
        control.check()?;
        vectorised(self, sources, visitor, control)
    }

    #[inline(always)]
    fn start(&mut self, sources: &[Vertex], unused: SourceSet) -> Counts {
        for sets in [&mut self.seen, &mut self.next] {
            sets.fill(unused);
            sets.resize(self.graph.vertex_count(), unused);
        }
        for (place, &source) in sources.iter().enumerate() {
            self.seen[source as usize].insert(place);
        }
        self.band.clear();
        self.frontier[..sources.len()].copy_from_slice(sources);
        self.band.entered[..sources.len()].copy_from_slice(sources);
        let arcs = sources.iter().map(|&v| self.graph.degree(v)).sum();
        Counts {
            advanced: SourceSet::FULL.without(unused),
            frontier_len: sources.len(),
            frontier_arcs: arcs,
            entered_len: sources.len(),
            entered_arcs: arcs,
            ..Counts::default()
        }
    }

    #[inline(always)]
    fn levels<V: Visitor>(
        &mut self,
        sources: &[Vertex],
        visitor: &mut V,
        control: &Control,
    ) -> Result<Sweep, Stop> {
        let mut sweep = Sweep { eccentricities: vec![0; sources.len()], pairs: vec![0], work: 0 };
        let unused = SourceSet::starting_at(sources.len());
        let mut last = self.start(sources, unused);
        let mut next_check = CHECK_INTERVAL as u64;
        for distance in 1.. {
            if distance > self.cutoff {
                last.advanced.for_each(|place| sweep.eccentricities[place] = self.cutoff);
                break;
            }
            visitor.begin_level(distance);
            let push_cost = PUSH_COST * last.frontier_arcs;
            let pull_cost = self.band.cost(self.graph, last.entered_arcs, last.finished_arcs);
            let counts = if push_cost < pull_cost {
                self.push(last, unused, visitor)
            } else {
                self.pull(last, unused, visitor)
            };
            let ended = last.advanced.without(counts.advanced);
            ended.for_each(|place| sweep.eccentricities[place] = distance - 1);
            if counts.frontier_len == 0 {
                break;
            }
            if V::COUNTS_PAIRS {
                sweep.pairs.push(counts.pairs.total());
            }
            last = counts;
            sweep.work += push_cost.min(pull_cost) as u64;
            if sweep.work >= next_check {
                next_check = sweep.work + CHECK_INTERVAL as u64;
                control.check()?;
            }
        }
        Ok(sweep)
    }

    /// A level in which the frontier hands its sources to its neighbours.
    #[inline(always)]
    fn push<V: Visitor>(&mut self, last: Counts, unused: SourceSet, visitor: &mut V) -> Counts {
        let (graph, n) = (self.graph, self.graph.vertex_count());
        let (seen, next) = (&mut self.seen[..n], &mut self.next[..n]);
        let (touched, is_touched) = (&mut self.touched[..], &mut self.is_touched[..n]);
        let mut touched_len = 0;
        for &u in &self.frontier[..last.frontier_len] {
            let sources = seen[u as usize];
            for &v in graph.neighbours(u) {
                next[v as usize] = next[v as usize].or(sources);
                touched[touched_len] = v;
                touched_len += usize::from(!std::mem::replace(&mut is_touched[v as usize], true));
            }
        }
        let (frontier, entered) = (&mut self.frontier[..], &mut self.band.entered[..]);
        let mut level = Level { graph, visitor, unused, frontier, entered, counts: last.carried() };
        for &v in &touched[..touched_len] {
            is_touched[v as usize] = false;
            let before = seen[v as usize];
            let after = before.or(next[v as usize]);
            seen[v as usize] = after;
            level.note(v, before, after);
        }
        level.counts
    }

    /// A level in which each vertex of the band collects its neighbours' sources. It goes through
    /// memory in order, and writes each vertex once.
    #[inline(always)]
    fn pull<V: Visitor>(&mut self, last: Counts, unused: SourceSet, visitor: &mut V) -> Counts {
        let (graph, n) = (self.graph, self.graph.vertex_count());
        self.band.take_in(graph, last.entered_len, last.entered_arcs);
        // In the band of a mesh, neighbours lie close in memory already.
        let looks_ahead = n > CACHED_SETS && self.band.is_everywhere;
        let (seen, next) = (&self.seen[..n], &mut self.next[..n]);
        let (frontier, entered) = (&mut self.frontier[..], &mut self.band.entered[..]);
        let counts = Counts { entered_len: 0, ..last.carried() };
        let mut level = Level { graph, visitor, unused, frontier, entered, counts };
        for (first, members) in (0..).step_by(u64::BITS as usize).zip(&mut self.band.members) {
            let mut rest = *members;
            while rest != 0 {
                let (v, member) = (first + rest.trailing_zeros(), rest & rest.wrapping_neg());
                rest ^= member;
                let before = seen[v as usize];
                if before.is_full() {
                    next[v as usize] = before;
                    *members ^= member;
                    continue;
                }
                let mut after = before;
                let (neighbours, onwards) = (graph.neighbours(v), graph.neighbours_onwards(v));
                match onwards.get(AHEAD..AHEAD + neighbours.len()).filter(|_| looks_ahead) {
                    Some(later) => {
                        for (&u, &later) in neighbours.iter().zip(later) {
                            prefetch(seen, later as usize);
                            after = after.or(seen[u as usize]);
                        }
                    }
                    None => {
                        for &u in neighbours {
                            after = after.or(seen[u as usize]);
                        }
                    }
                }
                next[v as usize] = after;
                level.note(v, before, after);
            }
        }
        std::mem::swap(&mut self.seen, &mut self.next);
        level.counts
    }
}

impl Counts {
    /// What the next level starts from.
    #[inline(always)]
    fn carried(self) -> Self {
        let Self { entered_len, entered_arcs, finished_arcs, .. } = self;
        Self { entered_len, entered_arcs, finished_arcs, ..Self::default() }
    }
}

impl<V: Visitor> Level<'_, V> {
    #[inline(always)]
    fn note(&mut self, v: Vertex, before: SourceSet, after: SourceSet) {
        let fresh = after.without(before);
        if fresh.is_empty() {
            return;
        }
        let counts = &mut self.counts;
        counts.advanced = counts.advanced.or(fresh);
        if V::COUNTS_PAIRS {
            counts.pairs.add(fresh);
        }
        self.visitor.reach(v, fresh);
        let degree = self.graph.degree(v);
        self.frontier[counts.frontier_len] = v;
        counts.frontier_len += 1;
        counts.frontier_arcs += degree;
        let enters = usize::from(before.without(self.unused).is_empty());
        self.entered[counts.entered_len] = v;
        counts.entered_len += enters;
        counts.entered_arcs += degree * enters;
        counts.finished_arcs += degree * usize::from(after.is_full());
    }
}

/// Compiled once for each instruction set, and chosen at run time.
#[multiversion(targets(
    "x86_64+avx512f+avx512bw+avx512vl+avx512vpopcntdq+popcnt+bmi1",
    "x86_64+avx2+popcnt+bmi1",
    "x86_64+popcnt"
))]
fn vectorised<V: Visitor>(
    sweeper: &mut Sweeper<'_>,
    sources: &[Vertex],
    visitor: &mut V,
    control: &Control,
) -> Result<Sweep, Stop> {
    sweeper.levels(sources, visitor, control)
}
