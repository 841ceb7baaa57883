//! Bounds on pairs of sites, through waypoints.
//!
//! A pair `(u, v)` is closed once some searched site `w` has `d(u, w) + d(w, v)` within the
//! diameter so far. The long shortest paths of a point set run in bundles, so a site midway along
//! one closes its whole bundle, which is far wider than a cluster whose bound is as tight.
//!
//! Sites are kept in blocks of consecutive numbers, which lie close together. Each block watches
//! the first block with which it has an open pair. Pairs never re-open, so the watch only moves on.

use diam_geo::{Levels, PointIndex, PointSearch, Site};
use diam_graph::Reservation;
use multiversion::multiversion;
use rayon::prelude::*;

use crate::sieves::{LANDMARKS_PER_BLOCK, MOST_SIEVE_BYTES};
use crate::{Control, Stop};

/// The sites in a block, and the waypoints in a row.
const LANES: usize = LANDMARKS_PER_BLOCK;

/// A run of level k holds this many runs of level k − 1; one of level 0 is a block.
const FAN_OUT: usize = 4;

/// Beyond these, clusters take over. A small set may take as many bytes as any sieve.
pub(super) const MOST_WAYPOINTS: usize = 1024;
const MOST_BYTES_A_SITE: usize = 96;

/// The tests that a block may always make in one sifting, and the cost of one site by site.
const FEWEST_TESTS: usize = 512;
const CLOSE_LOOK: usize = 8;

/// Beyond those, one sifting may make this many tests for each site.
const TESTS_A_SITE: usize = 4;

/// What a waypoint takes in each block: a byte for each site, and a cell in the block's rows, in
/// the table's, and in those of the runs above, rounded up.
const WAYPOINT_BYTES: usize = LANES + size_of::<[u16; 2]>() + 1;

/// The blocks that one thread takes at a time.
const BLOCKS_PER_TASK: usize = 256;

/// A round takes two more pairs each time that the root of their number grows by this.
const PAIR_ROOT_STEP: usize = 16;

/// How many of the sites midway between a pair are weighed as its waypoint.
const CANDIDATES: usize = 256;

/// The largest distances from some sites to each of 32 waypoints. `u16::MAX` stands for any larger
/// one, and for a waypoint still to come.
type Farthest = [u16; LANES];

#[derive(Default)]
struct SiteBlock {
    start: Site,
    /// The sites that are open.
    mask: u32,
    rows: Vec<Farthest>,
    /// For each waypoint, how much nearer to it than the farthest each site is, at least.
    nearer: Vec<[u8; LANES]>,
    watch: BlockWatch,
}

#[derive(Clone, Copy, Default)]
struct BlockWatch {
    /// Every pair with a site before this one is closed.
    from: Site,
    /// An open pair, unless the block ran out of tests before it found one.
    pair: Option<[Site; 2]>,
}

pub(super) struct Waypoints {
    /// The blocks that have an open site, from the first waypoint on.
    blocks: Vec<SiteBlock>,
    count: usize,
    /// The bytes that the waypoints may take.
    room: usize,
    _memory: Reservation,
}

impl Waypoints {
    /// Books all that it may come to need, up to half of the memory that one search leaves.
    /// `None` if there is none to spare.
    pub fn new(index: &PointIndex, control: &Control) -> Option<Self> {
        let site_count = index.site_count();
        let block_count = site_count.div_ceil(LANES);
        let fixed = block_count * size_of::<SiteBlock>();
        let spare = control.available_memory().checked_sub(fixed + PointSearch::memory(index))?;
        let most = MOST_SIEVE_BYTES.max(MOST_BYTES_A_SITE * site_count);
        let room = most.min(block_count * MOST_WAYPOINTS * WAYPOINT_BYTES).min(spare / 2);
        let memory = control.reserve(fixed + room).ok()?;
        Some(Self { blocks: Vec::new(), count: 0, room, _memory: memory })
    }

    /// Takes whole `searches` as waypoints, and lowers `upper` to `floor` for the sites that then
    /// have no open pair. Returns false, having done nothing, if it has no room for them.
    pub fn sift(
        &mut self,
        searches: &[Levels],
        upper: &mut [u32],
        floor: u32,
        control: &Control,
    ) -> Result<bool, Stop> {
        let open_mask = |start: Site| {
            let bounds = upper[start as usize..].iter().take(LANES).enumerate();
            bounds.fold(0, |mask, (lane, &it)| mask | u32::from(it > floor) << lane)
        };
        if self.count == 0 {
            let starts = (0..upper.len() as Site).step_by(LANES);
            let blocks = starts.map(|start| SiteBlock {
                start,
                mask: open_mask(start),
                ..SiteBlock::default()
            });
            self.blocks = blocks.filter(|block| block.mask != 0).collect();
        }
        self.blocks.retain_mut(|block| {
            block.mask &= open_mask(block.start);
            block.mask != 0
        });
        let count = self.count + searches.len();
        let bytes = self.blocks.len() * count.next_multiple_of(LANES) * WAYPOINT_BYTES;
        if count > MOST_WAYPOINTS || bytes > self.room || floor >= u32::from(u16::MAX) {
            return Ok(false);
        }
        self.add(searches);
        let table = RunMaxima::new(&self.blocks, floor as u16);
        let most_tests = FEWEST_TESTS.max(TESTS_A_SITE * upper.len() / self.blocks.len().max(1));
        let advance = |blocks: &[SiteBlock]| {
            control.check()?;
            Ok(blocks.iter().map(|block| next_watch(&table, block, most_tests)).collect::<Vec<_>>())
        };
        let watches: Result<Vec<_>, Stop> =
            self.blocks.par_chunks(BLOCKS_PER_TASK).map(advance).collect();
        for (block, watch) in self.blocks.iter_mut().zip(watches?.into_iter().flatten()) {
            block.watch = watch.unwrap_or_default();
            if watch.is_none() {
                let bounds = upper[block.start as usize..].iter_mut().take(LANES);
                bounds.for_each(|upper| *upper = floor.min(*upper));
            }
        }
        Ok(true)
    }

    fn add(&mut self, searches: &[Levels]) {
        let first = self.count;
        self.blocks.par_chunks_mut(BLOCKS_PER_TASK).for_each(|blocks| {
            let mut cells = vec![[0; LANES]; blocks.len()];
            blocks.iter_mut().for_each(|block| block.make_room(first + searches.len()));
            for (levels, waypoint) in searches.iter().zip(first..) {
                fill_distances(levels, blocks, &mut cells);
                add_waypoint(blocks, &cells, waypoint);
            }
        });
        self.count += searches.len();
    }

    /// Up to `most` open pairs, from blocks that are spread evenly, and differently each time.
    pub fn open_pairs(&self, most: usize) -> impl Iterator<Item = [Site; 2]> + use<> {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        let pairs: Vec<_> = self.blocks.iter().filter_map(|block| block.watch.pair).collect();
        let count = self.count;
        let place = move |at: usize| (GOLDEN * (count + at) as f64).fract();
        // Pairs of one bundle would repeat each other's work, so the fewer are left the fewer go.
        let apart = 2 + pairs.len().isqrt() / PAIR_ROOT_STEP * 2;
        (0..most.min(apart).min(pairs.len()))
            .map(move |at| pairs[(place(at) * pairs.len() as f64) as usize])
    }
}

impl SiteBlock {
    /// Grows by half at least, and never beyond a whole row, which is what is booked.
    fn make_room(&mut self, waypoints: usize) {
        let rows = waypoints.div_ceil(LANES);
        self.rows.reserve_exact(rows - self.rows.len());
        self.rows.resize(rows, [u16::MAX; LANES]);
        if waypoints > self.nearer.capacity() {
            self.nearer
                .reserve_exact((waypoints + waypoints / 2).min(rows * LANES) - self.nearer.len());
        }
    }
}

/// Writes the distance of each site of `blocks`.
fn fill_distances(levels: &Levels, blocks: &[SiteBlock], cells: &mut [[u16; LANES]]) {
    let end_of = |block: &SiteBlock| block.start + LANES as Site;
    let sites = blocks[0].start..end_of(&blocks[blocks.len() - 1]);
    for distance in 0..=levels.depth() {
        let (cell, mut at) = (u16::try_from(distance).unwrap_or(u16::MAX), 0);
        for run in levels.runs_near(distance, sites.clone()) {
            if blocks.get(at).is_some_and(|block| end_of(block) <= run.start) {
                at += blocks[at..].partition_point(|block| end_of(block) <= run.start);
            }
            let met = blocks[at..].iter().take_while(|block| block.start < run.end);
            for (block, cells) in met.zip(&mut cells[at..]) {
                let lanes =
                    run.start.saturating_sub(block.start)..run.end.min(end_of(block)) - block.start;
                cells[lanes.start as usize..lanes.end as usize].fill(cell);
            }
        }
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn add_waypoint(blocks: &mut [SiteBlock], distances: &[[u16; LANES]], waypoint: usize) {
    for (block, cells) in blocks.iter_mut().zip(distances) {
        let open = |at: usize| if block.mask >> at & 1 == 1 { cells[at] } else { 0 };
        let farthest = (0..LANES).map(open).fold(0, u16::max);
        block.rows.as_flattened_mut()[waypoint] = farthest;
        block
            .nearer
            .push(cells.map(|cell| farthest.saturating_sub(cell).min(u8::MAX.into()) as u8));
    }
}

/// The blocks, and their rows' maxima over runs of blocks.
struct RunMaxima<'a> {
    blocks: &'a [SiteBlock],
    /// For each level, the rows of its runs, end to end.
    levels: Vec<Vec<Farthest>>,
    width: usize,
    floor: u16,
}

impl<'a> RunMaxima<'a> {
    fn new(blocks: &'a [SiteBlock], floor: u16) -> Self {
        let width = blocks.first().map_or(1, |block| block.rows.len().max(1));
        let mut rows = Vec::with_capacity(blocks.len() * width);
        blocks.iter().for_each(|block| rows.extend_from_slice(&block.rows));
        let mut levels = vec![rows];
        while let Some(below) = levels.last().filter(|rows| rows.len() > width) {
            let mut maxima = vec![[0; LANES]; (below.len() / width).div_ceil(FAN_OUT) * width];
            for (at, rows) in below.chunks(width).enumerate() {
                let most = maxima[at / FAN_OUT * width..].as_flattened_mut().iter_mut();
                most.zip(rows.as_flattened()).for_each(|(most, &cell)| *most = cell.max(*most));
            }
            levels.push(maxima);
        }
        Self { blocks, levels, width, floor }
    }

    /// Whether one waypoint closes all pairs of `block` with the run that starts at block `at`.
    #[inline(always)]
    fn closes(&self, block: &SiteBlock, level: usize, at: usize) -> bool {
        let run = &self.levels[level][(at >> (level as u32 * FAN_OUT.ilog2())) * self.width..];
        block.rows.iter().zip(run).any(|(own, other)| {
            let sums = own.iter().zip(other).map(|(own, other)| own.saturating_add(*other));
            sums.fold(u16::MAX, u16::min) <= self.floor
        })
    }

    /// A pair of sites of two blocks that no waypoint closes.
    #[inline(always)]
    fn open_pair(&self, a: &SiteBlock, b: &SiteBlock) -> Option<[Site; 2]> {
        // For each site of `a`, a flag on each site of `b` with which it is still open.
        let flags = |mask: u32| std::array::from_fn(|lane| (mask >> lane & 1) as u8);
        let mut open: [[u8; LANES]; LANES] = [flags(b.mask); LANES];
        let farthest = a.rows.as_flattened().iter().zip(b.rows.as_flattened());
        let mut left = a.mask;
        for ((far_a, far_b), (near_a, near_b)) in farthest.zip(a.nearer.iter().zip(&b.nearer)) {
            let sum = far_a.saturating_add(*far_b);
            let Ok(excess) = u8::try_from(sum.saturating_sub(self.floor)) else { continue };
            let most = |nearer: &[u8; LANES]| nearer.iter().copied().fold(0, u8::max);
            if sum == u16::MAX || most(near_a).saturating_add(most(near_b)) < excess {
                continue;
            }
            for (lane, open) in open.iter_mut().enumerate() {
                let needed = excess.saturating_sub(near_a[lane]);
                open.iter_mut()
                    .zip(near_b)
                    .for_each(|(open, &near)| *open &= u8::from(near < needed));
                left &= !(u32::from(*open == [0; LANES]) << lane);
            }
            if left == 0 {
                return None;
            }
        }
        let lane = left.trailing_zeros();
        let other = open[lane as usize].iter().position(|&open| open == 1)?;
        Some([a.start + lane, b.start + other as Site])
    }
}

/// Where the block's watch moves to within `most_tests` tests, or `None` if it has no open pair.
#[multiversion(targets("x86_64+avx2"))]
fn next_watch(table: &RunMaxima, block: &SiteBlock, mut most_tests: usize) -> Option<BlockWatch> {
    let mut at = table.blocks.partition_point(|other| other.start < block.watch.from);
    let largest_run_at =
        |at: usize| ((at.trailing_zeros() / FAN_OUT.ilog2()) as usize).min(table.levels.len() - 1);
    let mut level = largest_run_at(at);
    loop {
        let other = table.blocks.get(at)?;
        if most_tests == 0 {
            return Some(BlockWatch { from: other.start, pair: None });
        }
        most_tests -= 1;
        if !table.closes(block, level, at) {
            if level > 0 {
                level -= 1;
                continue;
            } else if let pair @ Some(_) = table.open_pair(block, other) {
                return Some(BlockWatch { from: other.start, pair });
            }
            most_tests = most_tests.saturating_sub(CLOSE_LOOK);
        }
        at += FAN_OUT.pow(level as u32);
        level = largest_run_at(at);
    }
}

/// A site that is within half of `length` of both of `pair`, with as much room to spare as can be
/// found: that one lies on the best route, and serves the most other pairs. If there is none, the
/// two are more than `length` apart, and the first is returned: a search from it will show that.
pub(super) fn midway(
    search: &mut PointSearch,
    pair: [Site; 2],
    length: u32,
    control: &Control,
) -> Result<Site, Stop> {
    let mut ball = |centre: Site, radius: u32| {
        search.start(&[centre]);
        while search.levels().depth() < radius && search.advance() {
            control.check()?;
        }
        Ok(search.levels().clone())
    };
    let balls = [ball(pair[0], length / 2)?, ball(pair[1], length.div_ceil(2))?];
    // A shortest path leaves the first ball through its last level, unless it ends inside.
    let rim: Vec<_> = balls[0].runs(balls[0].depth()).collect();
    let mut both = Vec::new();
    for distance in (0..=balls[1].depth()).rev() {
        let mut rim = &rim[..];
        for run in balls[1].runs(distance) {
            while rim.first().is_some_and(|first| first.end <= run.start) {
                rim = &rim[1..];
            }
            let overlaps = rim.iter().take_while(|other| other.start < run.end);
            both.extend(
                overlaps.flat_map(|other| other.start.max(run.start)..other.end.min(run.end)),
            );
        }
    }
    let both: Vec<Site> =
        both.iter().copied().step_by(both.len().div_ceil(CANDIDATES).max(1)).collect();
    let [first, second] = balls.map(|ball| ball.gaps(ball.depth().saturating_sub(1), &both));
    let tightness = |&at: &usize| first[at].max(second[at]).to_bits();
    Ok((0..both.len()).min_by_key(tightness).map_or(pair[0], |at| both[at]))
}
