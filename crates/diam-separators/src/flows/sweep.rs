//! One pass over the hierarchy: distances and counts on the way down, and flows on the way back.
//!
//! Vertices are *entered* in preorder and *left* in postorder, so one row for each depth is enough.
//! A search that starts among them first climbs through its ancestors, in rows of their own.

use std::ops::Range;

use diam_graph::flows::{PathCount, Share};
use diam_graph::{Control, Stop};

use super::counted::{CountedHierarchy, CountedStep, Slope};
use super::tile::{LANES, Tile};
use crate::booking::Booking;
use crate::dissect::tree::{NONE, Position};
use crate::lanes::cell::Cell;

/// A vertex that some search climbs to.
#[derive(Clone)]
struct Climbed {
    position: Position,
    /// Its steps from lower such vertices.
    steps: Range<usize>,
    /// The search that starts there, or [`NONE`].
    lane: u32,
}

/// A vertex that has been entered.
#[derive(Clone)]
struct Entered {
    climbed: Climbed,
    depth: usize,
}

/// Adds what ends at a position to its row.
pub(super) trait Ending<C, N>: FnMut(Position, &mut [Tile<C, N>]) {}

impl<C, N, F: FnMut(Position, &mut [Tile<C, N>])> Ending<C, N> for F {}

pub(super) struct FlowSweep<'a, C, N> {
    hierarchy: &'a CountedHierarchy<'a, C, N>,
    /// That of the steps to each vertex from its ancestors. `Up` makes the lanes targets.
    slope: Slope,
    /// The tiles in a row.
    width: usize,
    /// A row for each depth below this, and then one for each of `climbed`.
    height: usize,
    tiles: Vec<Tile<C, N>>,
    memory: Booking,
    /// By falling position. The sweep has gone past all but the first `ahead`.
    climbed: Vec<Climbed>,
    ahead: usize,
    climbing_steps: Vec<CountedStep<C, N>>,
    /// While a climb is planned: the steps to each ancestor so far, by its depth.
    arriving: Vec<Vec<CountedStep<C, N>>>,
    /// Those that are still to be left, from the highest down.
    entered: Vec<Entered>,
}

impl<'a, C: Cell, N: PathCount> FlowSweep<'a, C, N> {
    pub fn new(
        hierarchy: &'a CountedHierarchy<'a, C, N>,
        slope: Slope,
        lanes: usize,
        height: usize,
    ) -> Self {
        let (tiles, memory, climbed, ahead, climbing_steps, arriving, entered) = Default::default();
        let width = lanes.div_ceil(LANES);
        Self {
            hierarchy,
            slope,
            width,
            height,
            tiles,
            memory,
            climbed,
            ahead,
            climbing_steps,
            arriving,
            entered,
        }
    }

    #[inline(always)]
    pub fn row(&mut self, row: usize) -> &mut [Tile<C, N>] {
        &mut self.tiles[row * self.width..][..self.width]
    }

    /// Starts each lane's search at its position, or nowhere for [`NONE`], and climbs through the
    /// ancestors from the position `top` on. The starts must increase.
    #[inline(always)]
    pub fn climb(
        &mut self,
        starts: &[Position],
        top: Position,
        control: &Control,
    ) -> Result<(), Stop> {
        self.plan_climb(starts, top, control)?;
        for index in 0..self.climbed.len() {
            self.fill(self.height + index, &[], &self.climbed[index].clone());
        }
        Ok(())
    }

    fn plan_climb(
        &mut self,
        starts: &[Position],
        top: Position,
        control: &Control,
    ) -> Result<(), Stop> {
        let hierarchy = self.hierarchy;
        self.climbed.clear();
        self.climbing_steps.clear();
        self.arriving.resize_with(self.height, Vec::new);
        let starts = starts.iter().enumerate().filter(|(_, start)| **start != NONE);
        let mut starts = starts.rev().peekable();
        while let Some((lane, &start)) = starts.next() {
            // The ancestors before the next start are its own too.
            let first = starts.peek().map_or(top, |(_, next)| **next + 1);
            for position in hierarchy.tree.path_up(start).take_while(|&it| it >= first) {
                let arriving = &mut self.arriving[hierarchy.tree.depth[position as usize] as usize];
                if position != start && arriving.is_empty() {
                    continue;
                }
                let row = (self.height + self.climbed.len()) as u32;
                let steps = self.climbing_steps.len()..self.climbing_steps.len() + arriving.len();
                self.climbing_steps.append(arriving);
                let lane = if position == start { lane as u32 } else { NONE };
                self.climbed.push(Climbed { position, steps, lane });
                let onward = hierarchy.indices(position, self.slope.opposite());
                for step in onward.rev().take_while(|&it| hierarchy.ancestors[it] >= top) {
                    let step = hierarchy.steps[step];
                    self.arriving[step.row as usize].push(CountedStep { row, ..step });
                }
            }
        }
        self.rewind();
        let count = ((self.height + self.climbed.len()) * self.width).max(self.tiles.len());
        let more = count - self.tiles.len();
        self.memory.grow(&mut self.tiles, more, control)?;
        self.tiles.resize(count, Tile::UNREACHED);
        Ok(())
    }

    /// Lets the sweep begin again at an earlier position.
    pub fn rewind(&mut self) {
        self.ahead = self.climbed.len();
    }

    /// Fills in the row of `position`, and returns its depth. Its ancestors must have theirs.
    #[inline(always)]
    pub fn enter(&mut self, position: Position) -> usize {
        self.entering(position).depth
    }

    #[inline(always)]
    fn entering(&mut self, position: Position) -> Entered {
        let mut climbed = Climbed { position, steps: 0..0, lane: NONE };
        while let Some(next) =
            self.climbed[..self.ahead].last().filter(|it| it.position <= position)
        {
            if next.position == position {
                climbed = next.clone();
            }
            self.ahead -= 1;
        }
        let hierarchy = self.hierarchy;
        let depth = hierarchy.tree.depth[position as usize] as usize;
        self.fill(depth, &hierarchy.steps[hierarchy.indices(position, self.slope)], &climbed);
        Entered { climbed, depth }
    }

    #[inline(always)]
    fn fill(&mut self, row: usize, steps: &[CountedStep<C, N>], climbed: &Climbed) {
        let (width, climbing) = (self.width, &self.climbing_steps[climbed.steps.clone()]);
        for at in 0..width {
            let (tiles, own) = (&mut self.tiles[at..], row * width);
            let rest = match steps.split_first() {
                Some((step, rest)) => {
                    let [tile, before] = both(tiles, [own, step.row as usize * width]);
                    tile.reach(step, before);
                    rest
                }
                None => {
                    tiles[own] = Tile::UNREACHED;
                    steps
                }
            };
            for steps in [rest, climbing] {
                for step in steps {
                    let [tile, before] = both(tiles, [own, step.row as usize * width]);
                    tile.relax(step, before);
                }
            }
        }
        if climbed.lane != NONE {
            self.row(row)[climbed.lane as usize / LANES].start(climbed.lane as usize % LANES);
        }
    }

    /// Enters `positions`, and leaves each vertex once its subtree is done. `None` leaves them all.
    #[inline(always)]
    pub fn pass(
        &mut self,
        positions: Option<Range<Position>>,
        share: &mut Share,
        ends: &mut impl Ending<C, N>,
    ) {
        let hierarchy = self.hierarchy;
        for position in positions.clone().unwrap_or(0..1) {
            let depth = positions.as_ref().map_or(0, |_| hierarchy.tree.depth[position as usize]);
            while let Some(Entered { climbed, depth }) =
                self.entered.pop_if(|it| it.depth >= depth as usize)
            {
                self.arrive(depth, climbed.position, share, ends);
                let steps = &hierarchy.steps[hierarchy.indices(climbed.position, self.slope)];
                self.carry_back(depth, steps, &climbed, share);
            }
            if positions.is_some() {
                let entered = self.entering(position);
                self.entered.push(entered);
            }
        }
    }

    /// Counts the flow that passes through the vertex of a row, and then adds that which ends there.
    #[inline(always)]
    pub fn arrive(
        &mut self,
        row: usize,
        position: Position,
        share: &mut Share,
        ends: &mut impl Ending<C, N>,
    ) {
        let slot = self.hierarchy.slot(position) - share.start;
        let row = self.row(row);
        for tile in &*row {
            share.flows[slot] += tile.passing();
        }
        ends(position, row);
    }

    #[inline(always)]
    fn carry_back(
        &mut self,
        row: usize,
        steps: &[CountedStep<C, N>],
        climbed: &Climbed,
        share: &mut Share,
    ) {
        let width = self.width;
        for at in 0..width {
            let tiles = &mut self.tiles[at..];
            for steps in [steps, &self.climbing_steps[climbed.steps.clone()]] {
                for step in steps {
                    let [tile, before] = both(tiles, [row * width, step.row as usize * width]);
                    share.flows[step.slot as usize - share.start] += tile.carry_back(step, before);
                }
            }
        }
    }

    /// Carries the flows back down to where the searches started, once all vertices have been left.
    #[inline(always)]
    pub fn climb_back(&mut self, share: &mut Share) {
        for index in (0..self.climbed.len()).rev() {
            let (row, climbed) = (self.height + index, self.climbed[index].clone());
            self.arrive(row, climbed.position, share, &mut |_, _: &mut [_]| {});
            self.carry_back(row, &[], &climbed, share);
            self.row(row).iter_mut().for_each(|tile| tile.onward = [N::ZERO; LANES]);
        }
    }
}

#[inline(always)]
fn both<T>(tiles: &mut [T], places: [usize; 2]) -> [&mut T; 2] {
    tiles.get_disjoint_mut(places).expect("a step joins two rows")
}
