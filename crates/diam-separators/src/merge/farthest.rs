//! For eccentricities alone: leaving out the regions that cannot hold a source's farthest target.
//!
//! A source's *lower bound* is its distance to some target, and nearly always to its farthest. If
//! every target of a region is nearer than that, the source need not be linked to the region.

use diam_graph::{Control, Stop};
use multiversion::multiversion;

use super::reach::Reach;
use super::sweep::{Lanes, Subnetwork};
use crate::dissect::tree::Position;
use crate::lanes::cell::{Cell, Vector};

/// The vertices of a root whose farthest targets give the lower bounds.
const LANDMARKS: usize = 32;

/// Raises the lower bounds of a root's vertices, which are by position.
pub(super) fn raise_lower_bounds<C: Cell>(
    root: Subnetwork<C>,
    is_target: &[bool],
    lower_bounds: &mut [C],
    control: &Control,
) -> Result<(), Stop> {
    let all = Vec::from_iter(root.region.positions.clone());
    let landmarks = Vec::from_iter(all.iter().copied().step_by(all.len().div_ceil(LANDMARKS)));
    let mut farthest = vec![None; landmarks.len()];
    root.for_each_row(Lanes::AreSources, &landmarks, &all, control, |position, row| {
        for (lane, distance) in finite(row).filter(|_| is_target[position as usize]) {
            if farthest[lane].is_none_or(|(_, most)| distance > most) {
                farthest[lane] = Some((position, distance));
            }
        }
    })?;
    let mut targets = Vec::from_iter(farthest.into_iter().flatten().map(|(target, _)| target));
    targets.sort_unstable();
    targets.dedup();
    root.for_each_row(Lanes::AreTargets, &targets, &all, control, |position, row| {
        let bound = &mut lower_bounds[position as usize];
        finite(row).for_each(|(_, distance)| *bound = bound.greater(distance));
    })
}

/// The lanes that have a finite distance, with it.
fn finite<C: Cell>(row: &[Vector<C>]) -> impl Iterator<Item = (usize, C)> {
    row.iter().flat_map(Vector::lanes).copied().enumerate().filter(|&(_, it)| it < C::INFINITE)
}

/// Makes the row of each source infinite whose lower bound lies beyond the region's reach.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn leave_out<C: Cell>(
    rows: &mut [Vector<C>],
    sources: &[Position],
    reach: &Reach<C>,
    lower_bounds: &[C],
) {
    for (row, &source) in rows.chunks_exact_mut(rows.len() / sources.len()).zip(sources) {
        if reach.by_one_vertex(row) < lower_bounds[source as usize] {
            row.fill(Vector::infinite());
        }
    }
}
