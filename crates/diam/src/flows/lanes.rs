//! Brandes' algorithm in hops, from many sources in one pass.
//!
//! A *visit* is a vertex with the sources from which it lies at one distance. Sources that are near
//! each other share most visits, and each visit has one row of counts, with a lane for each source. A
//! row is the sum of some rows of the level before, and on the way back of the level after.

use std::array::from_fn;
use std::ops::Range;

use diam_graph::flows::{Aligned, PathCount, Traffic};
use diam_graph::{Arcs, Reservation};
use multiversion::multiversion;

use super::searches::FlowSearch;
use crate::cost::DENSE_SHARE;
use crate::{Control, Stop, Vertex};

/// A set of the sources of one pass.
type Sources = u32;

/// The sources of one pass.
pub(super) const LANES: usize = Sources::BITS as usize;

/// The visits between two looks for a stop.
const UNWATCHED_VISITS: usize = 1 << 14;

/// Zero in the lanes of the sources that are not the visit's.
type Row<N> = Aligned<[N; LANES]>;

#[derive(Clone, Copy)]
pub(super) struct LaneVisit {
    pub vertex: Vertex,
    sources: Sources,
}

/// A vertex's visit in one level. It has no sources if there is none.
#[derive(Clone, Copy, Default)]
struct VisitMark {
    sources: Sources,
    visit: u32,
}

/// The visits of one pass, level by level.
pub(super) struct Levels<'a> {
    traffic: &'a Traffic<'a>,
    control: &'a Control,
    pub visits: Vec<LaneVisit>,
    levels: Vec<Range<usize>>,
    /// By vertex: the sources that have reached it, and those that reach it in the next level.
    reached: Vec<[Sources; 2]>,
    memory: Reservation,
}

impl<'a> Levels<'a> {
    pub fn new(traffic: &'a Traffic<'a>, control: &'a Control) -> Result<Self, Stop> {
        let n = traffic.forward.vertex_count();
        let memory = control.reserve(n * size_of::<[Sources; 2]>())?;
        Ok(Self {
            traffic,
            control,
            visits: Vec::new(),
            levels: Vec::new(),
            reached: vec![[0; 2]; n],
            memory,
        })
    }

    pub fn search(&mut self, starts: &[Vertex]) -> Result<(), Stop> {
        let Self { traffic, visits, reached, .. } = self;
        visits.drain(..).for_each(|visit| reached[visit.vertex as usize] = [0; 2]);
        visits.extend(
            starts.iter().zip(0..).map(|(&vertex, lane)| LaneVisit { vertex, sources: 1 << lane }),
        );
        visits.iter().for_each(|visit| reached[visit.vertex as usize][0] = visit.sources);
        self.levels.clear();
        let mut level = 0..visits.len();
        while !level.is_empty() {
            self.levels.push(level.clone());
            if self.levels.len() as u128 > traffic.longest {
                break;
            }
            // After a wide level the next is found in the order of the vertices, as their arcs are stored.
            let degrees =
                visits[level.clone()].iter().map(|it| traffic.forward.heads(it.vertex).len());
            let is_wide = degrees.sum::<usize>() * DENSE_SHARE >= reached.len();
            let most = level.end + reached.len();
            if most > visits.capacity() {
                self.memory
                    .resize(size_of_val(&reached[..]) + 2 * most * size_of::<LaneVisit>())?;
                visits.reserve_exact(2 * most - level.end);
            }
            for at in level.clone() {
                if at.is_multiple_of(UNWATCHED_VISITS) {
                    self.control.check()?;
                }
                let (sources, heads) =
                    (visits[at].sources, traffic.forward.heads(visits[at].vertex));
                let reached = &mut reached[..];
                for &vertex in heads {
                    let [before, next] = &mut reached[vertex as usize];
                    let new = sources & !*before;
                    if !is_wide && (*next == 0) & (new != 0) {
                        visits.push(LaneVisit { vertex, sources });
                    }
                    *next |= new;
                }
            }
            if is_wide {
                let coming = (0..).zip(&*reached).filter(|(_, [_, next])| *next != 0);
                visits.extend(coming.map(|(vertex, _)| LaneVisit { vertex, sources: 0 }));
            }
            let end = visits.len();
            for visit in &mut visits[level.end..end] {
                let [before, next] = &mut reached[visit.vertex as usize];
                visit.sources = std::mem::take(next);
                *before |= visit.sources;
            }
            level = level.end..end;
        }
        Ok(())
    }
}

pub(super) struct LaneSearch<'a, N> {
    levels: Levels<'a>,
    /// By visit: the shortest paths. On the way back, the flow that arrives along each of them.
    rows: Vec<Row<N>>,
    /// By vertex, for the level next to that at work.
    marks: Vec<VisitMark>,
    /// The visits next to one that share a source with it, each with its place among the arcs.
    neighbours: Vec<[u32; 2]>,
    memory: Reservation,
}

impl<'a, N: PathCount> LaneSearch<'a, N> {
    /// What a visit takes, and the rest for each vertex.
    pub const VISIT_BYTES: usize = size_of::<Row<N>>() + 2 * size_of::<LaneVisit>();
    const VERTEX_BYTES: usize = size_of::<(VisitMark, [u32; 2])>();

    pub fn new(traffic: &'a Traffic<'a>, control: &'a Control) -> Result<Self, Stop> {
        let n = traffic.forward.vertex_count();
        Ok(Self {
            levels: Levels::new(traffic, control)?,
            memory: control.reserve(n * Self::VERTEX_BYTES)?,
            rows: Vec::new(),
            marks: vec![VisitMark::default(); n],
            neighbours: vec![[0; 2]; n],
        })
    }

    fn mark(&mut self, level: Range<usize>, is_set: bool) {
        for (visit, at) in self.levels.visits[level.clone()].iter().zip(level) {
            let sources = if is_set { visit.sources } else { 0 };
            self.marks[visit.vertex as usize] = VisitMark { sources, visit: at as u32 };
        }
    }

    /// Lists the marked visits at the ends of a visit's arcs, and returns their number and their sum.
    #[inline(always)]
    fn gather(&mut self, arcs: &Arcs, at: usize) -> Result<(usize, [N; LANES]), Stop> {
        if at.is_multiple_of(UNWATCHED_VISITS) {
            self.levels.control.check()?;
        }
        let (LaneVisit { vertex, sources }, mut count) = (self.levels.visits[at], 0);
        let (marks, neighbours) = (&self.marks[..], &mut self.neighbours[..]);
        // Which share a source cannot be predicted, so each is written down and then counted.
        for (&w, place) in arcs.heads(vertex).iter().zip(0..) {
            let mark = marks[w as usize];
            neighbours[count] = [mark.visit, place];
            count += usize::from(mark.sources & sources != 0);
        }
        let mut sum = [N::ZERO; LANES];
        for &[visit, _] in &self.neighbours[..count] {
            let Aligned(row) = &self.rows[visit as usize];
            for lane in 0..LANES {
                sum[lane] = sum[lane] + row[lane];
            }
        }
        Ok((count, sum))
    }

    #[inline(always)]
    fn store(&mut self, at: usize, row: [N; LANES]) {
        let sources = self.levels.visits[at].sources;
        for (lane, stored) in self.rows[at].0.iter_mut().enumerate() {
            *stored = row[lane].only_if(sources & 1 << lane != 0);
        }
    }
}

impl<N: PathCount> FlowSearch for LaneSearch<'_, N> {
    fn follow(&mut self, starts: &[Vertex], flows: &mut [f64]) -> Result<(), Stop> {
        self.levels.search(starts)?;
        let visits = self.levels.visits.len();
        if visits > self.rows.len() {
            u32::try_from(visits).map_err(|_| Stop::MemoryLimit)?;
            self.memory
                .resize(self.marks.len() * Self::VERTEX_BYTES + visits * size_of::<Row<N>>())?;
            self.rows = Vec::new();
            self.rows = vec![Aligned([N::ZERO; LANES]); visits];
        }
        both_ways(self, starts, flows)
    }
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
fn both_ways<N: PathCount>(
    search: &mut LaneSearch<N>,
    starts: &[Vertex],
    flows: &mut [f64],
) -> Result<(), Stop> {
    let Traffic { forward, backward, sources, targets, .. } = *search.levels.traffic;
    let levels = search.levels.levels.clone();
    for at in 0..starts.len() {
        search.store(at, [N::ONE; LANES]);
    }
    for pair in levels.windows(2) {
        search.mark(pair[0].clone(), true);
        for at in pair[1].clone() {
            let (_, paths) = search.gather(backward.unwrap_or(forward), at)?;
            search.store(at, paths);
        }
        search.mark(pair[0].clone(), false);
    }

    let weights: [f64; LANES] =
        from_fn(|lane| starts.get(lane).map_or(0.0, |&v| sources[v as usize]));
    let (of_vertices, of_arcs) = flows.split_at_mut(sources.len());
    let mut after = 0..0;
    for level in levels.into_iter().rev() {
        search.mark(after.clone(), true);
        for at in level.clone() {
            let (v, Aligned(paths)) = (search.levels.visits[at].vertex, search.rows[at]);
            let (count, mut onward) = search.gather(forward, at)?;
            if let Some(of_arcs) = of_arcs.get_mut(forward.row(v)) {
                for &[visit, place] in &search.neighbours[..count] {
                    of_arcs[place as usize] += N::flow(&paths, &search.rows[visit as usize].0);
                }
            }
            of_vertices[v as usize] += N::flow(&paths, &onward).only_if(level.start > 0);
            for lane in 0..LANES {
                onward[lane] =
                    onward[lane] + N::of(weights[lane] * targets[v as usize]) / paths[lane];
            }
            search.store(at, onward);
        }
        search.mark(std::mem::replace(&mut after, level), false);
    }
    Ok(())
}
