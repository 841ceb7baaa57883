//! The distances that Dijkstra's algorithm gives, for the pairs that grains leave in doubt.
//!
//! Such a distance is the least floating-point sum along any path from the pair's *start*, which is
//! its source or else its target. Only a path that is shortest in grains, but for rounding, can give
//! it. So the search keeps to the few vertices that such paths visit.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use diam_graph::{Arcs, Control, Dijkstra, Stop, Vertex};

use super::lazy::{LazyDistances, Oriented};
use super::scale::Scale;
use crate::contract::Hierarchy;
use crate::dissect::tree::Position;
use crate::lanes::cell::Cell;
use crate::network::{AnyLength, Sides};
use crate::problem::Problem;
use crate::sums::{Goal, SettledPair, TieList, Ties};
use crate::threads::share_out;

/// What both kinds of search take for each vertex, with their queues and what they find.
const SEARCH_BYTES: usize = size_of::<[(f64, Vertex); 4]>();

/// A thread takes this many starts at a time.
const RUN: usize = 256;

pub(crate) struct Settler<'a, C> {
    pub problem: &'a Problem<'a>,
    scale: &'a Scale,
    /// The arcs that lead away from a start, and those that lead back.
    outward: &'a Arcs<f64>,
    inward: &'a Arcs<f64>,
    hierarchy: Oriented<'a, C>,
    pub control: &'a Control,
    /// The plain searches so far.
    pub searches: AtomicUsize,
    /// The vertices that searches of either kind have visited.
    pub visited: AtomicU64,
}

type Report<'a, C> = &'a (dyn Fn(SettledPair<C>) -> Result<(), Stop> + Sync);

impl<'a, C: Cell> Settler<'a, C> {
    /// `None` if lengths add up without rounding.
    pub fn new(
        problem: &'a Problem<'a>,
        scale: &'a Scale,
        hierarchy: &'a Hierarchy<C>,
        control: &'a Control,
    ) -> Result<Option<Self>, Stop> {
        let Sides { forward, backward } = problem.arcs;
        let sides = forward.real().zip(backward.unwrap_or(forward).real());
        let Some((forward, backward)) = sides.filter(|_| scale.tolerance > 0.0) else {
            return Ok(None);
        };
        let from_targets = problem.wants.from_targets;
        let (outward, inward) =
            if from_targets { (backward, forward) } else { (forward, backward) };
        let hierarchy = Oriented::new(problem.tree, hierarchy, from_targets, control)?;
        let (searches, visited) = Default::default();
        Ok(Some(Self { problem, scale, outward, inward, hierarchy, control, searches, visited }))
    }

    /// Reports once each pair that `goal` leaves in doubt, and perhaps some others. Those that are
    /// not near must be among `ties`.
    pub fn settle(&self, goal: &Goal<C>, ties: TieList, report: Report<C>) -> Result<(), Stop> {
        let problem = self.problem;
        let is_start =
            if problem.wants.from_targets { &problem.is_target } else { &problem.is_source };
        let has_work = |&start: &Position| {
            is_start[start as usize]
                && (ties.ends_of(start).is_none_or(|ends| ends.len() > 0)
                    || self.has_near_end(goal, start))
        };
        let starts = Vec::from_iter((0..is_start.len() as Position).filter(has_work));
        let bytes = (SEARCH_BYTES + LazyDistances::<C>::BYTES_PER_VERTEX) * is_start.len();
        let affordable = self.control.available_memory() / bytes.max(1);
        let threads = rayon::current_num_threads().min(affordable).max(1);
        share_out(threads.min(starts.len().div_ceil(RUN)), threads, &|thread| {
            let (_memory, mut search) = (self.control.reserve(bytes)?, PathSearch::new(self));
            for &start in starts.chunks(RUN).skip(thread).step_by(threads).flatten() {
                self.control.check()?;
                for (end, distance) in search.run(goal, start, ties.ends_of(start)) {
                    let [source, target] =
                        if problem.wants.from_targets { [end, start] } else { [start, end] };
                    if problem.has_pair(source, target) {
                        report(SettledPair {
                            source,
                            target,
                            rough: search.rough.to(end),
                            distance,
                        })?;
                    }
                }
            }
            Ok(())
        })
    }

    /// The ties of a few sources, by a plain search from each.
    pub fn find_ties(&self, goal: &Goal<C>, sources: &[Position]) -> Result<TieList, Stop> {
        let (tree, from_targets) = (self.problem.tree, self.problem.wants.from_targets);
        let ties = Ties::new(self.problem, self.control)?;
        let _memory = self.control.reserve(SEARCH_BYTES * tree.depth.len())?;
        let mut search = Dijkstra::new(if from_targets { self.inward } else { self.outward });
        let windows = self.tie_windows(goal);
        for &source in sources {
            self.control.check()?;
            let found = self.search_plainly(&mut search, source, &windows).into_iter();
            let targets = found.map(|it| it.0).filter(|&it| self.problem.has_pair(source, it));
            ties.add(source, targets, self.control);
        }
        Ok(ties.take_sorted())
    }

    /// For each limit, the least and the greatest distance that a tie with it can have.
    fn tie_windows(&self, goal: &Goal<C>) -> Vec<[f64; 2]> {
        let limits = goal.limits.iter().filter(|limit| limit.within < limit.tied);
        limits
            .map(|it| [self.lengths_around(it.within)[0], self.lengths_around(it.tied)[1]])
            .collect()
    }

    /// The vertices whose distances lie in one of `windows`.
    fn search_plainly(
        &self,
        search: &mut Dijkstra<f64>,
        start: Position,
        windows: &[[f64; 2]],
    ) -> Vec<(Position, f64)> {
        let tree = self.problem.tree;
        search.set_cutoff(windows.iter().fold(0.0, |widest, window| window[1].max(widest)));
        search.run(tree.vertex_at[start as usize]);
        self.searches.fetch_add(1, Relaxed);
        self.visited.fetch_add(search.reached().len() as u64, Relaxed);
        let all = search.reached().iter().map(|&v| (v as usize, search.distances()[v as usize]));
        let found = all.filter(|(_, it)| windows.iter().any(|[low, high]| low <= it && it <= high));
        found.map(|(v, distance)| (tree.position_of[v], distance)).collect()
    }

    fn has_near_end(&self, goal: &Goal<C>, start: Position) -> bool {
        let mut arcs = self.outward.leaving(self.problem.tree.vertex_at[start as usize]);
        goal.near > C::ZERO && arcs.any(|(_, length)| self.grains(length) < goal.near)
    }

    fn grains(&self, length: f64) -> C {
        self.scale.cell_of(AnyLength::Real(length))
    }

    /// By how much a path of about this many grains may differ from its floating-point sum, and from
    /// any other path that has the same sum.
    fn slack(&self, grains: C) -> f64 {
        2.0 * self.scale.tolerance * grains.to_f64().max(self.scale.near)
    }

    /// The lengths that a distance of this many grains lies between.
    pub fn lengths_around(&self, grains: C) -> [f64; 2] {
        [-1.0, 1.0].map(|sign| (grains.to_f64() + sign * self.slack(grains)) * self.scale.unit)
    }
}

/// One thread's searches.
struct PathSearch<'a, C> {
    settler: &'a Settler<'a, C>,
    rough: LazyDistances<'a, C>,
    plain: Option<Dijkstra<'a, f64>>,
    /// By vertex: the least sum so far if it is among `on_paths`, and otherwise negative.
    sums: Vec<f64>,
    on_paths: Vec<Vertex>,
    heap: BinaryHeap<Reverse<(u64, Vertex)>>,
}

const OFF_PATHS: f64 = -1.0;

impl<'a, C: Cell> PathSearch<'a, C> {
    fn new(settler: &'a Settler<'a, C>) -> Self {
        Self {
            settler,
            rough: LazyDistances::new(&settler.hierarchy),
            plain: None,
            sums: vec![OFF_PATHS; settler.outward.vertex_count()],
            on_paths: Vec::new(),
            heap: BinaryHeap::new(),
        }
    }

    /// The ends that may be in doubt, with their distances. `tied` is `None` if they were too many
    /// to list.
    fn run(
        &mut self,
        goal: &Goal<C>,
        start: Position,
        tied: Option<impl Iterator<Item = Position>>,
    ) -> Vec<(Position, f64)> {
        let settler = self.settler;
        self.rough.start_at(start);
        let near = [0.0, settler.lengths_around(goal.near)[1]];
        let Some(tied) = tied else {
            return self.search_plainly(start, &[settler.tie_windows(goal), vec![near]].concat());
        };
        let tied = Vec::from_iter(tied.filter(|&end| self.rough.to(end) >= goal.near));
        let mut found = self.search_along_paths(start, &tied);
        if settler.has_near_end(goal, start) {
            let ends = self.search_plainly(start, &[near]).into_iter();
            found.extend(ends.filter(|&(end, _)| self.rough.to(end) < goal.near));
        }
        found
    }

    fn search_plainly(&mut self, start: Position, windows: &[[f64; 2]]) -> Vec<(Position, f64)> {
        let search = self.plain.get_or_insert_with(|| Dijkstra::new(self.settler.outward));
        self.settler.search_plainly(search, start, windows)
    }

    fn search_along_paths(&mut self, start: Position, ends: &[Position]) -> Vec<(Position, f64)> {
        let Settler { problem, outward, visited, .. } = self.settler;
        let vertex = |position: Position| problem.tree.vertex_at[position as usize];
        self.mark_paths(ends);
        if !ends.is_empty() {
            self.sums[vertex(start) as usize] = 0.0;
            self.heap.push(Reverse((0, vertex(start))));
        }
        while let Some(Reverse((bits, v))) = self.heap.pop() {
            let here = self.sums[v as usize];
            for (w, length) in outward.leaving(v).take_while(|_| here.to_bits() == bits) {
                if here + length < self.sums[w as usize] {
                    self.sums[w as usize] = here + length;
                    self.heap.push(Reverse(((here + length).to_bits(), w)));
                }
            }
        }
        let found = ends.iter().map(|&end| (end, self.sums[vertex(end) as usize])).collect();
        visited.fetch_add(self.on_paths.len() as u64, Relaxed);
        self.on_paths.drain(..).for_each(|v| self.sums[v as usize] = OFF_PATHS);
        found
    }

    /// Goes back from `ends` along the arcs that are tight, but for rounding.
    fn mark_paths(&mut self, ends: &[Position]) {
        let (settler, tree) = (self.settler, self.settler.problem.tree);
        let farthest = ends.iter().fold(C::ZERO, |most, &end| most.greater(self.rough.to(end)));
        let slack = C::from_f64(settler.slack(farthest));
        self.on_paths.extend(ends.iter().map(|&end| tree.vertex_at[end as usize]));
        self.on_paths.iter().for_each(|&v| self.sums[v as usize] = f64::INFINITY);
        let mut next = 0;
        while let Some(&v) = self.on_paths.get(next) {
            next += 1;
            let longest =
                self.rough.to(tree.position_of[v as usize]).plus(slack).lesser(C::LONGEST);
            for (u, length) in settler.inward.leaving(v) {
                let mut before = || self.rough.to(tree.position_of[u as usize]);
                if self.sums[u as usize] == OFF_PATHS
                    && before().plus(settler.grains(length)) <= longest
                {
                    self.sums[u as usize] = f64::INFINITY;
                    self.on_paths.push(u);
                }
            }
        }
    }
}
