//! Distances between many vertices, one to a lane, and each vertex of a range.
//!
//! A sweep goes through positions in order, and a vertex's row follows from those of its ancestors
//! (PHAST, by Delling, Goldberg, Nowatzyk and Werneck). So only one row for each depth is kept.

use std::ops::Range;

use diam_graph::{Control, Stop};
use multiversion::multiversion;

use super::region::Region;
use crate::contract::{Hierarchy, SMALLEST_WATCHED_BAG, Shortcut, Shortcuts};
use crate::dissect::tree::{NONE, Position, Tree};
use crate::lanes::cell::{Cell, Vector, relax};
use crate::lanes::matrix::Matrix;
use crate::lanes::tile::{BLOCK, TILE};

/// Whether distances run from the lanes to the vertices swept, or the other way.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Lanes {
    AreSources,
    AreTargets,
}

/// A region, with all that it takes to find distances in it without the rest of the network.
#[derive(Clone, Copy)]
pub(crate) struct Subnetwork<'a, C: Cell> {
    pub tree: &'a Tree,
    pub hierarchy: &'a Hierarchy<C>,
    pub region: &'a Region,
    /// The distances within the region's boundary, from row to column. They stand for all above.
    pub closure: &'a Matrix<C>,
}

pub(crate) struct RowSweep<'a, C: Cell> {
    network: Subnetwork<'a, C>,
    arcs: &'a Shortcuts<C>,
    /// By depth: the rows of the last vertex swept and its ancestors.
    pub path: Matrix<C>,
    /// The boundary, and then the lanes within the region and their ancestors there, in order.
    seeded: Vec<Position>,
    /// For each of those, the lengths of the paths that only climb from the lanes.
    seeds: Matrix<C>,
    next_seed: usize,
}

/// The vertices whose rows are still wanted, in order, and the rows so far.
pub(crate) struct Wanted<'a, C: Cell> {
    pub positions: &'a [Position],
    pub rows: Vec<Vector<C>>,
}

impl<'a, C: Cell> RowSweep<'a, C> {
    /// From lanes outside the region. The caller fills in the rows of its interface.
    pub fn unseeded(
        network: Subnetwork<'a, C>,
        columns: usize,
        control: &Control,
    ) -> Result<Self, Stop> {
        let path = Matrix::new(network.region.height, columns, control)?;
        let seeds = Matrix::new(0, 0, control)?;
        Ok(Self {
            network,
            arcs: network.hierarchy.down(),
            path,
            seeded: Vec::new(),
            seeds,
            next_seed: 0,
        })
    }

    /// For `lanes` within the region or its boundary, in order. The boundary's rows are filled in.
    pub fn seeded(
        network: Subnetwork<'a, C>,
        role: Lanes,
        lanes: &[Position],
        columns: usize,
        control: &Control,
    ) -> Result<Self, Stop> {
        let Subnetwork { tree, hierarchy, region, .. } = network;
        let depth = |position: Position| tree.depth[position as usize] as usize;
        let mut seeded = region.boundary.clone();
        let mut slot_at_depth = vec![NONE; region.height];
        seeded.iter().zip(0..).for_each(|(&above, slot)| slot_at_depth[depth(above)] = slot);
        let (mut parents, mut lane_slots) =
            (vec![NONE; seeded.len()], Vec::with_capacity(lanes.len()));
        for &lane in lanes {
            let first = seeded.len();
            for position in tree.path_up(lane).take_while(|&p| p >= region.positions.start) {
                if seeded[..first].get(slot_at_depth[depth(position)] as usize) == Some(&position) {
                    break;
                }
                seeded.push(position);
            }
            seeded[first..].reverse();
            for (&position, slot) in seeded[first..].iter().zip(first as u32..) {
                let has_parent = region.positions.contains(&tree.parent[position as usize]);
                parents.push(if has_parent { slot_at_depth[depth(position) - 1] } else { NONE });
                slot_at_depth[depth(position)] = slot;
            }
            lane_slots.push(slot_at_depth[depth(lane)] as usize);
        }
        slot_at_depth[depth(region.positions.start)..].fill(NONE);

        let mut seeds = Matrix::new(seeded.len(), columns, control)?;
        let mut is_reached = vec![false; seeded.len()];
        for (lane, slot) in lane_slots.into_iter().enumerate() {
            (*seeds.at(slot, lane), is_reached[slot]) = (C::ZERO, true);
        }
        let (up, down) = (hierarchy.up(), hierarchy.down());
        let (climbing, arcs) = if role == Lanes::AreSources { (up, down) } else { (down, up) };
        let path = Matrix::new(region.height, columns, control)?;
        let mut sweep =
            Self { network, arcs, path, seeded, seeds, next_seed: region.boundary.len() };
        climb(&mut sweep, climbing, &parents, &mut slot_at_depth, &mut is_reached);
        cross_boundary(&mut sweep, role, &is_reached, control)?;
        Ok(sweep)
    }

    /// Starts on `positions`, in order, with the rows of those that are above the region.
    pub fn want<'w>(&self, positions: &'w [Position], mut rows: Vec<Vector<C>>) -> Wanted<'w, C> {
        let Subnetwork { tree, region, .. } = self.network;
        let (above, positions) = positions
            .split_at(positions.iter().take_while(|&&p| p < region.positions.start).count());
        rows.clear();
        for &position in above {
            rows.extend_from_slice(self.path.row(tree.depth[position as usize] as usize));
        }
        Wanted { positions, rows }
    }

    /// Sweeps `positions`. Their ancestors must have been swept, and only whole subtrees skipped
    /// that hold no lane.
    pub fn advance(&mut self, mut positions: Range<Position>, wanted: &mut Wanted<C>) {
        while !positions.is_empty() {
            let seeded = self.seeded.get(self.next_seed).copied().unwrap_or(NONE);
            let run = positions.start..seeded.clamp(positions.start + 1, positions.end);
            positions.start = run.end;
            let is_wanted = wanted.positions.get(run.len() - 1) == Some(&(run.end - 1));
            let plainly = match (C::MERGES && is_wanted && seeded >= run.end, self.path.width) {
                (true, 1) => advance_plainly::<C, 1>,
                (true, 2) => advance_plainly::<C, 2>,
                (true, 3) => advance_plainly::<C, 3>,
                (true, 4) => advance_plainly::<C, 4>,
                (true, TILE) => advance_plainly::<C, TILE>,
                _ => {
                    advance(self, run, wanted);
                    continue;
                }
            };
            wanted.positions = &wanted.positions[run.len()..];
            plainly(self, run, &mut wanted.rows);
        }
    }
}

impl<C: Cell> Subnetwork<'_, C> {
    /// Visits the row of each of `wanted`, which are in order, for distances from or to `lanes`.
    pub fn for_each_row(
        self,
        role: Lanes,
        lanes: &[Position],
        wanted: &[Position],
        control: &Control,
        mut visit: impl FnMut(Position, &[Vector<C>]),
    ) -> Result<(), Stop> {
        let mut sweep = RowSweep::seeded(self, role, lanes, lanes.len(), control)?;
        let (mut positions, mut wanted) = (wanted.iter(), sweep.want(wanted, Vec::new()));
        let Range { start, end } = self.region.positions;
        for start in (start..end).step_by(BLOCK) {
            control.check()?;
            sweep.advance(start..end.min(start + BLOCK as Position), &mut wanted);
            let rows = wanted.rows.chunks(sweep.path.width).zip(&mut positions);
            rows.for_each(|(row, &position)| visit(position, row));
            wanted.rows.clear();
        }
        Ok(())
    }

    /// The closure of a child.
    pub fn closure_of(self, child: &Region, control: &Control) -> Result<Matrix<C>, Stop> {
        let size = child.boundary.len();
        let mut closure = Matrix::new(size, size, control)?;
        let mut sweep = RowSweep::seeded(self, Lanes::AreTargets, &child.boundary, size, control)?;
        let mut wanted = sweep.want(&child.boundary, std::mem::take(&mut closure.vectors));
        let ancestors = self.tree.path_up(child.positions.start).skip(1);
        let within = Vec::from_iter(ancestors.take_while(|p| self.region.positions.contains(p)));
        within.into_iter().rev().for_each(|p| sweep.advance(p..p + 1, &mut wanted));
        closure.vectors = wanted.rows;
        Ok(closure)
    }
}

/// Carries the seeds up their arcs. Each has the slot of its parent in the region in `parents`.
#[multiversion(targets("x86_64+avx2"))]
fn climb<C: Cell>(
    sweep: &mut RowSweep<C>,
    arcs: &Shortcuts<C>,
    parents: &[u32],
    slot_at_depth: &mut [u32],
    is_reached: &mut [bool],
) {
    let width = sweep.seeds.width;
    for (slot, &position) in sweep.seeded.iter().enumerate().skip(sweep.next_seed).rev() {
        if !is_reached[slot] {
            continue;
        }
        let (mut above, mut depth) =
            (parents[slot], sweep.network.tree.depth[position as usize] as usize);
        while above != NONE && slot_at_depth[depth - 1] != above {
            depth -= 1;
            slot_at_depth[depth] = above;
            above = parents[above as usize];
        }
        let (earlier, row) = sweep.seeds.split_at(slot);
        for arc in arcs.of(position) {
            let head = slot_at_depth[arc.depth as usize] as usize;
            is_reached[head] = true;
            relax(&mut earlier[head * width..][..width], row, arc.length);
        }
    }
}

/// Turns the boundary's seeds into its true rows.
#[multiversion(targets("x86_64+avx2"))]
fn cross_boundary<C: Cell>(
    sweep: &mut RowSweep<C>,
    role: Lanes,
    is_reached: &[bool],
    control: &Control,
) -> Result<(), Stop> {
    let Subnetwork { tree, region, closure, .. } = sweep.network;
    for (far, &position) in region.boundary.iter().enumerate() {
        if region.boundary.len() >= SMALLEST_WATCHED_BAG {
            control.check()?;
        }
        let row = sweep.path.row_mut(tree.depth[position as usize] as usize);
        for near in (0..region.boundary.len()).filter(|&near| is_reached[near]) {
            let (from, to) = if role == Lanes::AreSources { (near, far) } else { (far, near) };
            relax(row, sweep.seeds.row(near), closure.get(from, to));
        }
    }
    Ok(())
}

/// Sweeps vertices that have no seed and are all wanted, if rows have `WIDTH` vectors.
#[multiversion(targets("x86_64+avx2"))]
fn advance_plainly<C: Cell, const WIDTH: usize>(
    sweep: &mut RowSweep<C>,
    positions: Range<Position>,
    rows: &mut Vec<Vector<C>>,
) {
    let path = sweep.path.vectors.as_chunks_mut::<WIDTH>().0;
    let depths = &sweep.network.tree.depth[positions.start as usize..positions.end as usize];
    // Most vertices have no more arcs. Following some twice is cheaper than a mispredicted loop.
    let usual = if WIDTH < TILE { 3 } else { 2 };
    let mut made = std::mem::take(rows);
    for (&depth, arcs) in depths.iter().zip(sweep.arcs.of_each(positions)) {
        let mut least = [Vector::infinite(); WIDTH];
        if let Some(last) = arcs.len().checked_sub(1) {
            for index in 0..usual {
                let arc = arcs[index.min(last)];
                relax(&mut least, &path[arc.depth as usize], arc.length);
            }
            for arc in &arcs[usual.min(arcs.len())..] {
                relax(&mut least, &path[arc.depth as usize], arc.length);
            }
        }
        path[depth as usize] = least;
        // Copied from the path, `least` never needs an address and stays in registers.
        made.extend_from_slice(&path[depth as usize]);
    }
    *rows = made;
}

#[multiversion(targets("x86_64+avx2"))]
fn advance<C: Cell>(sweep: &mut RowSweep<C>, positions: Range<Position>, wanted: &mut Wanted<C>) {
    let (width, path) = (sweep.path.width, &mut sweep.path.vectors[..]);
    let depths = &sweep.network.tree.depth[positions.start as usize..positions.end as usize];
    let mut next_seeded = sweep.seeded.get(sweep.next_seed).copied();
    for ((position, &depth), arcs) in
        positions.clone().zip(depths).zip(sweep.arcs.of_each(positions))
    {
        let mut step =
            RowStep { arcs, width, start: depth as usize * width, seed: None, copy: None };
        if next_seeded == Some(position) {
            step.seed = Some(sweep.seeds.row(sweep.next_seed));
            sweep.next_seed += 1;
            next_seeded = sweep.seeded.get(sweep.next_seed).copied();
        }
        if wanted.positions.first() == Some(&position) {
            wanted.positions = &wanted.positions[1..];
            step.copy = Some(&mut wanted.rows);
        }
        let mut at = 0;
        while at + REGISTERS <= width {
            at += step.fill::<REGISTERS>(path, at);
        }
        if at < width {
            if at + REGISTERS / 2 <= width {
                at += step.fill::<{ REGISTERS / 2 }>(path, at);
            }
            if at + REGISTERS / 4 <= width {
                at += step.fill::<{ REGISTERS / 4 }>(path, at);
            }
            if at < width {
                step.fill::<{ REGISTERS / 8 }>(path, at);
            }
        }
    }
}

/// The vectors of a row that are held in registers while a vertex's arcs are followed.
const REGISTERS: usize = 8;

/// The making of one vertex's row.
struct RowStep<'a, C: Cell> {
    arcs: &'a [Shortcut<C>],
    width: usize,
    /// Where the row starts in the path.
    start: usize,
    seed: Option<&'a [Vector<C>]>,
    copy: Option<&'a mut Vec<Vector<C>>>,
}

impl<C: Cell> RowStep<'_, C> {
    /// Makes `N` vectors of the row from `at`, and returns `N`.
    #[inline(always)]
    fn fill<const N: usize>(&mut self, path: &mut [Vector<C>], at: usize) -> usize {
        let mut least = [Vector::infinite(); N];
        for arc in self.arcs {
            let first = arc.depth as usize * self.width + at;
            relax(&mut least, &path[first..first + N], arc.length);
        }
        if let Some(seed) = self.seed {
            relax(&mut least, &seed[at..at + N], C::ZERO);
        }
        path[self.start + at..self.start + at + N].copy_from_slice(&least);
        if let Some(copy) = &mut self.copy {
            copy.extend_from_slice(&path[self.start + at..self.start + at + N]);
        }
        N
    }
}
