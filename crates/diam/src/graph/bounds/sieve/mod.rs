//! Bounds on pairs, from all landmarks at once.
//!
//! One landmark closes a vertex only if it serves for all of that vertex's targets. The sieve lets
//! each pair use its own best landmark: (u, v) is closed when some s has d(u, s) + d(s, v) within
//! the threshold. A few dozen landmarks then settle meshes, and two settle a torus or a hypercube.
//!
//! Targets stand in a [`table`], in which similar ones are neighbours and whole runs can be closed
//! at once. Each open vertex *watches* the first target that is still open for it. Pairs never
//! re-open, so the watch only moves forward, and all its moves together cost one pass at most.

mod order;
mod scan;
mod table;

use rayon::prelude::*;

use crate::cost::SIEVE_TEST;
use crate::graph::cost;
use crate::graph::landmark::Landmark;
use crate::sieves::LANDMARKS_PER_BLOCK;
use crate::{Control, Stop, Vertex};
use scan::Watch;
use table::{Cell, FAN_OUT, Table};

pub(super) use scan::Threshold;

/// The bytes that each block of landmarks takes, for this many targets and their runs.
pub(super) fn block_memory(targets: usize, landmark: &Landmark) -> usize {
    let cell = if fits_narrow_cells(landmark) { size_of::<u16>() } else { size_of::<u32>() };
    targets * LANDMARKS_PER_BLOCK * cell * FAN_OUT / (FAN_OUT - 1)
}

/// No distance is above twice an eccentricity, and two of them must add up within a cell.
fn fits_narrow_cells(landmark: &Landmark) -> bool {
    landmark.eccentricity() <= u32::from(u16::MAX) / (2 * 2)
}

/// Watches that are moved together, sharing the work of ruling out distant targets.
const WATCHES_PER_TASK: usize = 512;

/// The tests that each watch may always make in one sifting.
const FEWEST_TESTS: u64 = 16;

const ABSENT: u32 = u32::MAX;

/// A sieve in the narrowest cells that hold its distances.
pub(super) enum GraphSieve {
    Narrow(Sifter<u16>),
    Wide(Sifter<u32>),
}

macro_rules! either {
    ($sieve:expr, $sifter:ident => $call:expr) => {
        match $sieve {
            GraphSieve::Narrow($sifter) => $call,
            GraphSieve::Wide($sifter) => $call,
        }
    };
}

impl GraphSieve {
    /// A sieve with room for `capacity` landmarks. Every open vertex must be among the `targets`.
    pub fn new(
        targets: Vec<Vertex>,
        landmarks: &[&Landmark],
        vertex_count: usize,
        capacity: usize,
    ) -> Self {
        let targets = order::similar_together(targets, landmarks);
        if landmarks.iter().any(|landmark| fits_narrow_cells(landmark)) {
            Self::Narrow(Sifter::new(targets, landmarks, vertex_count, capacity))
        } else {
            Self::Wide(Sifter::new(targets, landmarks, vertex_count, capacity))
        }
    }

    /// Adds as many of the landmarks as there is room for.
    pub fn add(&mut self, landmarks: &[Landmark]) {
        let landmarks: Vec<&Landmark> = landmarks.iter().collect();
        either!(self, sifter => sifter.table.add(&landmarks, &sifter.targets));
    }

    pub fn is_full(&self) -> bool {
        either!(self, sifter => sifter.table.is_full())
    }

    /// Takes vertices off the targets.
    pub fn remove(&mut self, vertices: &[Vertex]) {
        either!(self, sifter => vertices.iter().for_each(|&v| sifter.remove(v)));
    }

    /// Drops from `open` the vertices that have no open target left, as far as work of about the
    /// cost `budget` can show, and returns its cost. `open` must be a subset of what it was before.
    pub fn sift(
        &mut self,
        open: &mut Vec<Vertex>,
        threshold: Threshold,
        budget: u64,
        control: &Control,
    ) -> Result<u64, Stop> {
        either!(self, sifter => sifter.sift(open, threshold, budget, control))
    }

    /// The targets that may lie beyond the threshold of a vertex that the last sifting left open, as
    /// far as work of about the cost `budget` can show. Thresholds never fall.
    pub fn open_targets(
        &mut self,
        thresholds: &[u32],
        budget: u64,
        control: &Control,
    ) -> Result<Vec<Vertex>, Stop> {
        either!(self, sifter => sifter.open_targets(thresholds, budget, control))
    }
}

pub(super) struct Sifter<C> {
    targets: Vec<Vertex>,
    /// Each vertex's place among the targets.
    place: Vec<u32>,
    table: Table<C>,
    /// In the order of their owners' places.
    watches: Vec<Watch>,
    /// The places of the open targets, once they have been sought.
    open_targets: Option<Vec<u32>>,
}

impl<C: Cell> Sifter<C> {
    fn new(targets: Vec<Vertex>, landmarks: &[&Landmark], n: usize, capacity: usize) -> Self {
        let mut place = vec![ABSENT; n];
        (0..).zip(&targets).for_each(|(at, &v)| place[v as usize] = at);
        let mut table = Table::new(targets.len(), capacity);
        table.add(landmarks, &targets);
        let watches = (0..targets.len() as u32).map(|owner| Watch { owner, target: 0 }).collect();
        Self { targets, place, table, watches, open_targets: None }
    }

    fn remove(&mut self, v: Vertex) {
        if self.place[v as usize] != ABSENT {
            self.table.remove(self.place[v as usize] as usize);
        }
    }

    fn sift(
        &mut self,
        open: &mut Vec<Vertex>,
        threshold: Threshold,
        budget: u64,
        control: &Control,
    ) -> Result<u64, Stop> {
        if open.len() < self.watches.len() {
            let mut is_open = vec![false; self.targets.len()];
            open.iter().for_each(|&v| is_open[self.place[v as usize] as usize] = true);
            self.keep_watches(threshold, |watch| is_open[watch.owner as usize]);
        }
        if matches!(threshold, Threshold::Common(_)) && 2 * open.len() < self.targets.len() {
            self.compact();
        }
        self.table.refresh();
        let tables = [&self.table; 2];
        let tests = advance(tables, &self.targets, threshold, &mut self.watches, budget, control)?;
        let looks = (self.watches.len() * self.table.block_count()) as u64;
        let end = self.targets.len() as u32;
        self.keep_watches(threshold, |watch| watch.target < end);
        if self.watches.len() < open.len() {
            open.clear();
            open.extend(self.watches.iter().map(|watch| self.targets[watch.owner as usize]));
        }
        Ok(cost::SIEVE_WATCH * looks + SIEVE_TEST * tests)
    }

    /// Sifts with the roles swapped: each target watches a table of the open vertices. Those are moved
    /// away from the landmarks until their thresholds are equal.
    fn open_targets(
        &mut self,
        thresholds: &[u32],
        budget: u64,
        control: &Control,
    ) -> Result<Vec<Vertex>, Stop> {
        let is_left = |&place: &u32| !self.table.is_removed(place as usize);
        let threshold = |place: u32| thresholds[self.targets[place as usize] as usize];
        let open = self.watches.iter().map(|watch| watch.owner).filter(is_left);
        let Some(common) = open.clone().map(threshold).max() else { return Ok(Vec::new()) };
        let _memory = control.reserve(self.table.memory_for(self.watches.len()))?;
        let sources =
            self.table.moved_away(&Vec::from_iter(open.map(|it| (it, common - threshold(it)))));
        let places =
            self.open_targets.take().unwrap_or_else(|| (0..self.targets.len() as u32).collect());
        let mut watches = Vec::from_iter(
            places.into_iter().filter(is_left).map(|owner| Watch { owner, target: 0 }),
        );
        let tables = [&self.table, &sources];
        advance(tables, &self.targets, Threshold::Common(common), &mut watches, budget, control)?;
        let still_open = watches.iter().filter(|watch| (watch.target as usize) < sources.len());
        let places = self.open_targets.insert(still_open.map(|watch| watch.owner).collect());
        Ok(places.iter().map(|&place| self.targets[place as usize]).collect())
    }

    fn keep_watches(&mut self, threshold: Threshold, keep: impl Fn(&Watch) -> bool) {
        self.watches.retain(|watch| {
            let kept = keep(watch);
            if !kept && matches!(threshold, Threshold::Common(_)) {
                self.table.remove(watch.owner as usize);
            }
            kept
        });
    }

    /// Forgets the targets that have no watch of their own.
    fn compact(&mut self) {
        let kept: Vec<u32> = self.watches.iter().map(|watch| watch.owner).collect();
        self.table.keep(&kept);
        self.targets.iter().for_each(|&v| self.place[v as usize] = ABSENT);
        self.targets = kept.iter().map(|&at| self.targets[at as usize]).collect();
        for (owner, watch) in (0..).zip(&mut self.watches) {
            self.place[self.targets[owner as usize] as usize] = owner;
            *watch = Watch { owner, target: kept.partition_point(|&at| at < watch.target) as u32 };
        }
    }
}

/// [`scan::advance`] on all threads, for about the cost `budget`.
fn advance<C: Cell>(
    tables: [&Table<C>; 2],
    targets: &[Vertex],
    threshold: Threshold,
    watches: &mut [Watch],
    budget: u64,
    control: &Control,
) -> Result<u64, Stop> {
    let most_tests = FEWEST_TESTS.max(budget / SIEVE_TEST / watches.len().max(1) as u64);
    let tasks = watches.par_chunks_mut(WATCHES_PER_TASK).map(|watches| {
        control.check().map(|()| scan::advance(tables, targets, threshold, watches, most_tests))
    });
    tasks.sum()
}
