//! Moving watches on to the next open target.

use multiversion::multiversion;

use super::table::{Cell, Cells, FAN_OUT_BITS, Table};
use crate::Vertex;

/// A list of runs is split further only while it is no longer than this.
const SHORT_LIST: usize = 12;

/// The watches in the smallest group that narrows a list of its own.
const SMALL_GROUP: usize = 16;

/// The distance that a vertex's targets must be shown not to exceed.
#[derive(Clone, Copy)]
pub(in crate::graph::bounds) enum Threshold<'a> {
    /// One for all. A closed vertex is then no longer a target.
    Common(u32),
    Each(&'a [u32]),
}

impl Threshold<'_> {
    #[inline(always)]
    pub fn of(self, v: Vertex) -> u32 {
        match self {
            Self::Common(threshold) => threshold,
            Self::Each(thresholds) => thresholds[v as usize],
        }
    }
}

/// Every target before `target` is closed for `owner`. Both are places in a table.
#[derive(Clone, Copy)]
pub(super) struct Watch {
    pub owner: u32,
    pub target: u32,
}

/// The targets that one row of the table covers.
#[derive(Clone, Copy)]
struct Run {
    start: usize,
    level: u32,
}

impl Run {
    #[inline(always)]
    fn end(self) -> usize {
        self.start + (1 << (FAN_OUT_BITS * self.level))
    }
}

/// Moves each watch to its next open target, or past the last, or as far as `most_tests` tests go.
/// Returns the number of tests made. The watches' owners and `targets` are those of `owners`.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl+bmi1", "x86_64+avx2+bmi1"))]
pub(super) fn advance<C: Cell>(
    [owners, table]: [&Table<C>; 2],
    targets: &[Vertex],
    threshold: Threshold<'_>,
    watches: &mut [Watch],
    most_tests: u64,
) -> u64 {
    let blocks = table.block_count();
    let own_place = |watch: &Watch| std::ptr::eq(owners, table).then_some(watch.owner as usize);
    let mut bar = vec![Cells::filled(C::MAX); blocks];
    // Tests that settled watches do not need go to those that move.
    let all_tests = most_tests * watches.len() as u64;
    let (mut movers, mut bars) = (Vec::new(), Vec::new());
    for watch in watches {
        let (owner, target) = (watch.owner as usize, watch.target as usize);
        owners.bar(owner, threshold.of(targets[owner]), &mut bar);
        if target < table.len()
            && (Some(target) == own_place(watch) || !table.may_exceed(0, target, &bar))
        {
            movers.push(watch);
            bars.extend_from_slice(&bar);
        }
    }
    if movers.is_empty() {
        return 0;
    }
    let (most_tests, mut tests) = (all_tests / movers.len() as u64, 0);
    let (mut wide, mut close, mut spare) = (Vec::new(), Vec::new(), Vec::new());
    lowest(&bars, &mut bar);
    narrow(table, &[Run { start: 0, level: table.top_level() }], &bar, &mut wide, &mut spare);
    for (group, bars) in movers.chunks_mut(SMALL_GROUP).zip(bars.chunks(SMALL_GROUP * blocks)) {
        lowest(bars, &mut bar);
        narrow(table, &wide, &bar, &mut close, &mut spare);
        for (watch, bar) in group.iter_mut().zip(bars.chunks(blocks)) {
            let mut left = most_tests + close.len() as u64;
            tests += left;
            watch.target =
                next_open(table, &close, watch.target, own_place(watch), bar, &mut left) as u32;
            tests -= left;
        }
    }
    tests
}

/// A bar that a target exceeds if it exceeds any of `bars`.
#[inline(always)]
fn lowest<C: Cell>(bars: &[Cells<C>], lowest: &mut [Cells<C>]) {
    let blocks = lowest.len();
    for (block, lowest) in lowest.iter_mut().enumerate() {
        let mut least = Cells::filled(C::MAX);
        for bar in bars.chunks_exact(blocks) {
            least = least.zip(&bar[block], C::min);
        }
        *lowest = least;
    }
}

/// Fills `kept` with runs that hold every target of `runs` that exceeds the bar.
#[inline(always)]
fn narrow<C: Cell>(
    table: &Table<C>,
    runs: &[Run],
    bar: &[Cells<C>],
    kept: &mut Vec<Run>,
    spare: &mut Vec<Run>,
) {
    kept.clear();
    for &run in runs {
        if table.may_exceed(run.level, run.start, bar) {
            kept.push(run);
        }
    }
    while kept.len() <= SHORT_LIST && kept.first().is_some_and(|run| run.level > 0) {
        std::mem::swap(kept, spare);
        kept.clear();
        for run in spare.iter() {
            let mut part = Run { start: run.start, level: run.level - 1 };
            while part.start < run.end().min(table.len()) {
                if table.may_exceed(part.level, part.start, bar) {
                    kept.push(part);
                }
                part.start = part.end();
            }
        }
    }
}

/// The first place from the watch on that is not shown to be closed. Outside `runs` all are.
#[inline(always)]
fn next_open<C: Cell>(
    table: &Table<C>,
    runs: &[Run],
    watched: u32,
    own_place: Option<usize>,
    bar: &[Cells<C>],
    tests_left: &mut u64,
) -> usize {
    for run in runs {
        let end = run.end().min(table.len());
        let largest_run_at = |place: usize| run.level.min(place.trailing_zeros() / FAN_OUT_BITS);
        let mut place = run.start.max(watched as usize);
        let mut level = largest_run_at(place);
        while place < end {
            if *tests_left == 0 {
                return place;
            }
            *tests_left -= 1;
            if table.may_exceed(level, place, bar) {
                if level > 0 {
                    level -= 1;
                    continue;
                } else if Some(place) != own_place {
                    return place;
                }
            }
            place += 1 << (FAN_OUT_BITS * level);
            level = largest_run_at(place);
        }
    }
    table.len()
}
