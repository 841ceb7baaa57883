//! Sorts the polygons of one call into stripes, and spares the trees those that others hide.

use std::ops::Range;

use diam_graph::Vertex;

use crate::ranks::{Key, Polygons, Reach, Side};

/// Polygons that enter one stripe from one side.
pub(crate) struct Job {
    pub stripe: u32,
    pub side: Side,
    /// A range of the plan's steps for parallelograms, and of its polygons for other shapes.
    items: Range<usize>,
}

/// A level stretch of the outline of some parallelograms, over the x-ranks `start..end`.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub start: u32,
    pub end: u32,
    pub level: u32,
}

/// How far into the stripe a line at `level` is: more is farther.
#[inline]
fn depth(side: Side, level: u32) -> u32 {
    if side == Side::Bottom { level } else { !level }
}

/// The marks of one call, sorted by stripe. It is kept to reuse its memory.
#[derive(Default)]
pub(crate) struct Plan {
    pub jobs: Vec<Job>,
    keys: Vec<Key>,
    steps: Vec<Step>,
    /// A place in the low half, under a key to sort by.
    polygons: Vec<u64>,
    visible: Vec<u32>,
    visible_steps: Vec<Step>,
}

impl Plan {
    /// Polygons are left out where the stripes that they can meet `are_full`.
    pub fn make(
        &mut self,
        all: &Polygons,
        centres: &[Vertex],
        are_full: &mut dyn FnMut(Range<usize>) -> bool,
    ) {
        let mut keys = std::mem::take(&mut self.keys);
        keys.clear();
        keys.extend(centres.iter().map(|&v| all.keys[v as usize]));
        keys.sort_unstable();
        self.jobs.clear();
        self.steps.clear();
        self.polygons.clear();
        let mut rest = &keys[..];
        while let Some(&first) = rest.first() {
            let band = all.band_ends.partition_point(|&end| end <= first.place());
            let count = rest.partition_point(|key| key.place() < all.band_ends[band]);
            let Reach { first, last, .. } = all.band_reaches[band];
            for (side, stripes) in
                [(Side::Top, first as usize..band), (Side::Bottom, band..last as usize + 1)]
            {
                if !stripes.is_empty() && !are_full(stripes.clone()) {
                    self.add_jobs(all, side, stripes, &rest[..count]);
                }
            }
            rest = &rest[count..];
        }
        self.jobs.sort_unstable_by_key(|job| (job.stripe, job.items.start));
        self.keys = keys;
    }

    pub fn steps(&self, job: &Job) -> &[Step] {
        &self.steps[job.items.clone()]
    }

    pub fn polygons(&self, job: &Job, all: &Polygons) -> impl Iterator<Item = u32> {
        let places = self.polygons[job.items.clone()].iter().map(|&keyed| keyed as u32);
        places.filter(|&place| {
            let reach = all.reaches[place as usize];
            (reach.first..=reach.last).contains(&job.stripe)
        })
    }

    /// Plans the polygons of `keys`, which share a band and are sorted by x, in the `stripes` that the
    /// band enters from one side.
    #[inline(always)]
    fn add_jobs(&mut self, all: &Polygons, side: Side, stripes: Range<usize>, keys: &[Key]) {
        let items = if all.directions == 1 {
            let first = self.steps.len();
            keep_visible(all, side, keys, &mut self.visible);
            // Fetching them all first lets the cache misses overlap.
            self.visible_steps.clear();
            self.visible_steps.extend(self.visible.iter().map(|&place| step_of(all, side, place)));
            add_outline(side, &self.visible_steps, &mut self.steps);
            first..self.steps.len()
        } else {
            self.visible.clear();
            self.visible.extend(keys.iter().map(|key| key.place()));
            // With the deepest marked first, most of the others stop near the root.
            let keyed = |&place: &u32| {
                let levels = all.chain(place, side, all.directions).levels;
                let sum: u64 = levels.iter().map(|&level| u64::from(!depth(side, level))).sum();
                (sum / levels.len() as u64) << 32 | u64::from(place)
            };
            let first = self.polygons.len();
            self.polygons.extend(self.visible.iter().map(keyed));
            self.polygons[first..].sort_unstable();
            first..self.polygons.len()
        };
        let job = |stripe: usize| Job { stripe: stripe as u32, side, items: items.clone() };
        self.jobs.extend(stripes.map(job));
    }
}

#[inline]
fn step_of(all: &Polygons, side: Side, place: u32) -> Step {
    let chain = all.chain(place, side, 1);
    Step { start: chain.cuts[0], end: chain.cuts[1], level: chain.levels[0] }
}

/// Drops most hidden parallelograms. Among some that all overlap, one shows only if it is deeper
/// than all on its left or all on its right.
#[inline(always)]
fn keep_visible(all: &Polygons, side: Side, mut keys: &[Key], visible: &mut Vec<u32>) {
    visible.clear();
    visible.resize(keys.len() + 1, 0);
    let (slots, mut count) = (&mut visible[..], 0);
    while let Some(first) = keys.first() {
        let end = all.column_ends[first.place() as usize];
        let column;
        (column, keys) = keys.split_at(keys.partition_point(|key| key.place() < end));
        // Each place is written and only records are counted, as no branch could predict them.
        let (mut deepest, mut peak) = (0, 0);
        for (index, key) in column.iter().enumerate() {
            let depth = depth(side, key.height());
            slots[count] = key.place();
            count += usize::from(depth >= deepest);
            peak = std::hint::select_unpredictable(depth >= deepest, index, peak);
            deepest = deepest.max(depth);
        }
        let (falling, mut deepest) = (count, 0);
        for key in column[peak + 1..].iter().rev() {
            let depth = depth(side, key.height());
            slots[count] = key.place();
            count += usize::from(depth >= deepest);
            deepest = deepest.max(depth);
        }
        slots[falling..count].reverse();
    }
    visible.truncate(count);
}

/// Appends the outline of the union of parallelograms, as disjoint steps from left to right.
#[inline(always)]
fn add_outline(side: Side, parallelograms: &[Step], steps: &mut Vec<Step>) {
    let first = steps.len();
    for mut step in parallelograms.iter().copied() {
        // It starts and ends no earlier than any before it, so it hides a tail of the outline.
        while let Some(last) = steps[first..].last_mut().filter(|last| last.end > step.start) {
            if depth(side, last.level) > depth(side, step.level) {
                step.start = last.end;
            } else if last.start < step.start {
                last.end = step.start;
            } else {
                steps.pop();
            }
        }
        if step.start < step.end {
            steps.push(step);
        }
    }
}
