//! The distances that Dijkstra's algorithm gives, for the pairs that grains leave in doubt.
//!
//! Such a distance is the least floating-point sum along any path from the pair's *start*, which is
//! its source or else its target. A few ties are settled along their paths, and many
//! by one plain search.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use diam_graph::{Arcs, Control, Dijkstra, Stop, Vertex};

use super::lazy::{LazyDistances, Oriented};
use super::paths::{ArcsBack, PathSearch};
use super::scale::CellScale;
use super::shared_end::within_bound;
use crate::contract::Hierarchy;
use crate::dissect::tree::Position;
use crate::lanes::cell::Cell;
use crate::network::{AnyLength, Sides};
use crate::problem::Problem;
use crate::sums::{Farthest, Instance, SettledPair, TieList, Ties};
use crate::threads::share_out;

/// What both kinds of search take for each vertex, with their queues and what they find.
const SEARCH_BYTES: usize = size_of::<[(f64, Vertex); 4]>();

pub(crate) struct Settler<'a, C> {
    pub problem: &'a Problem<'a>,
    scale: &'a CellScale,
    /// The arcs that lead away from a start, and those that lead back.
    outward: &'a Arcs<f64>,
    inward: &'a Arcs<f64>,
    hierarchy: Oriented<'a, C>,
    arcs_back: ArcsBack<C>,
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
        scale: &'a CellScale,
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
        let arcs_back = ArcsBack::new(inward, problem.tree, scale, control)?;
        let (searches, visited) = Default::default();
        Ok(Some(Self {
            problem,
            scale,
            outward,
            inward,
            hierarchy,
            arcs_back,
            control,
            searches,
            visited,
        }))
    }

    /// Reports once each pair that `instance` leaves in doubt, and perhaps some others. Those that are
    /// not near must be among `ties`.
    pub fn settle(
        &self,
        instance: &Instance<C>,
        ties: TieList,
        report: Report<C>,
    ) -> Result<(), Stop> {
        let problem = self.problem;
        let is_start =
            if problem.wants.from_targets { &problem.is_target } else { &problem.is_source };
        let has_work = |&start: &Position| {
            is_start[start as usize]
                && (ties.ends_of(start).is_none_or(|ends| ends.len() > 0)
                    || self.has_near_end(instance, start))
        };
        let starts = Vec::from_iter((0..is_start.len() as Position).filter(has_work));
        let bytes = (SEARCH_BYTES + LazyDistances::<C>::BYTES_PER_VERTEX) * is_start.len();
        let affordable = self.control.available_memory() / bytes.max(1);
        let threads = rayon::current_num_threads().min(affordable).max(1);
        let batches = Vec::from_iter(starts.chunks(LazyDistances::<C>::STARTS));
        share_out(threads.min(batches.len()), threads, &|thread| {
            let mut memory = self.control.reserve(bytes)?;
            let along_paths = PathSearch::new(LazyDistances::new(&self.hierarchy), &self.arcs_back);
            let mut searches = ThreadSearches { settler: self, along_paths, plain: None };
            for starts in batches.iter().skip(thread).step_by(threads) {
                searches.along_paths.rough.start_at(starts);
                for (lane, &start) in starts.iter().enumerate() {
                    self.control.check()?;
                    searches.along_paths.rough.lane = lane;
                    let found = searches.run(instance, start, ties.ends_of(start));
                    searches.report(start, found, report)?;
                }
                memory.resize(bytes + searches.along_paths.rough.memory())?;
            }
            Ok(())
        })
    }

    /// The ties of a few sources, by a plain search from each.
    pub fn find_ties(&self, instance: &Instance<C>, sources: &[Position]) -> Result<TieList, Stop> {
        let (tree, from_targets) = (self.problem.tree, self.problem.wants.from_targets);
        let ties = Ties::new(self.problem, self.control)?;
        let _memory = self.control.reserve(SEARCH_BYTES * tree.depth.len())?;
        let mut search = Dijkstra::new(if from_targets { self.inward } else { self.outward });
        let windows = self.tie_windows(instance);
        for &source in sources {
            self.control.check()?;
            let found = self.search_plainly(&mut search, source, &windows).into_iter();
            let targets = found.map(|it| it.0).filter(|&it| self.problem.has_pair(source, it));
            ties.add(source, targets, self.control);
        }
        Ok(ties.take_sorted())
    }

    /// Raises `farthest` to the largest distance from one of `starts` to `end`, which is at most
    /// `longest`. Each round takes one start, and drops all that are no farther.
    pub fn raise_to_farthest(
        &self,
        farthest: &mut Option<Farthest>,
        (mut starts, end): (Vec<Position>, Position),
        longest: f64,
    ) -> Result<(), Stop> {
        let (problem, vertex_at) = (self.problem, &self.problem.tree.vertex_at);
        let _memory = self.control.reserve(SEARCH_BYTES * vertex_at.len())?;
        let mut search = Dijkstra::new(self.outward);
        while let Some(&start) = starts.get(starts.len() / 2) {
            self.control.check()?;
            self.search_plainly(&mut search, start, &[[longest; 2]]);
            let distance = search.distances()[vertex_at[end as usize] as usize];
            Farthest::raise(
                farthest,
                distance,
                if problem.wants.from_targets { end } else { start },
            );
            let bound = farthest.map_or(distance, |it| it.distance);
            let within = within_bound(self.inward, vertex_at[end as usize], bound);
            self.visited.fetch_add(within.len() as u64, Relaxed);
            starts.retain(|&other| other != start && !within.contains(&vertex_at[other as usize]));
        }
        Ok(())
    }

    /// For each limit, the least and the greatest distance that a tie with it can have.
    fn tie_windows(&self, instance: &Instance<C>) -> Vec<[f64; 2]> {
        let limits = instance.limits.iter().filter(|limit| limit.within < limit.tied);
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

    fn has_near_end(&self, instance: &Instance<C>, start: Position) -> bool {
        let mut arcs = self.outward.leaving(self.problem.tree.vertex_at[start as usize]);
        instance.near > C::ZERO
            && arcs
                .any(|(_, length)| self.scale.cell_of::<C>(AnyLength::Real(length)) < instance.near)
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
struct ThreadSearches<'a, C: Cell> {
    settler: &'a Settler<'a, C>,
    along_paths: PathSearch<'a, C>,
    plain: Option<Dijkstra<'a, f64>>,
}

impl<C: Cell> ThreadSearches<'_, C> {
    /// Reports the ends that make a pair with `start`.
    fn report(
        &mut self,
        start: Position,
        found: Vec<(Position, f64)>,
        report: Report<C>,
    ) -> Result<(), Stop> {
        let problem = self.settler.problem;
        for (end, distance) in found {
            let [source, target] =
                if problem.wants.from_targets { [end, start] } else { [start, end] };
            if problem.has_pair(source, target) {
                report(SettledPair {
                    source,
                    target,
                    rough: self.along_paths.rough.to(end),
                    distance,
                })?;
            }
        }
        Ok(())
    }

    /// The ends that may be in doubt, with their distances. `tied` is `None` if they were too many
    /// to list.
    fn run(
        &mut self,
        instance: &Instance<C>,
        start: Position,
        tied: Option<impl Iterator<Item = Position>>,
    ) -> Vec<(Position, f64)> {
        let Self { settler, along_paths, plain } = self;
        let mut search_plainly = |windows: &[[f64; 2]]| {
            settler.search_plainly(
                plain.get_or_insert_with(|| Dijkstra::new(settler.outward)),
                start,
                windows,
            )
        };
        let near = [0.0, settler.lengths_around(instance.near)[1]];
        let Some(tied) = tied else {
            return search_plainly(&[settler.tie_windows(instance), vec![near]].concat());
        };
        let tied = Vec::from_iter(tied.filter(|&end| along_paths.rough.to(end) >= instance.near));
        let farthest =
            tied.iter().fold(C::ZERO, |most, &end| most.greater(along_paths.rough.to(end)));
        let mut found = along_paths.run(start, &tied, C::from_f64(settler.slack(farthest)));
        settler.visited.fetch_add(along_paths.visited() as u64, Relaxed);
        if settler.has_near_end(instance, start) {
            let ends = search_plainly(&[near]).into_iter();
            found.extend(ends.filter(|&(end, _)| along_paths.rough.to(end) < instance.near));
        }
        found
    }
}
