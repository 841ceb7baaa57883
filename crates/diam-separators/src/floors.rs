//! For eccentricities alone: leaving out the regions that cannot hold a source's farthest target.
//!
//! A *floor* is the distance from a source to some target, and nearly always to its farthest. If
//! the way through one vertex of an interface is shorter than that to every target behind it, the
//! source has no business there.

use diam_graph::{Control, Stop};

use crate::cell::{Cell, Vector, keep_scalar};
use crate::region::Region;
use crate::summary::BLOCK;
use crate::sweep::{Site, Sweep, Way};
use crate::task::Task;
use crate::tree::Position;

/// The vertices of a root whose farthest targets give the floors.
const LANDMARKS: usize = 32;

/// Raises the floors of a root's vertices, which are by position from its start.
pub(crate) fn find_floors<C: Cell>(
    task: &Task,
    root: Site<C>,
    floors: &mut [C],
    control: &Control,
) -> Result<(), Stop> {
    let positions = root.region.positions.clone();
    let landmarks = Vec::from_iter(positions.clone().step_by(positions.len().div_ceil(LANDMARKS)));
    let mut farthest = vec![None; landmarks.len()];
    for_each_distance(root, Way::FromLanes, &landmarks, control, |position, lane, distance| {
        if task.is_target[position as usize]
            && farthest[lane].is_none_or(|(_, most)| distance > most)
        {
            farthest[lane] = Some((position, distance));
        }
    })?;
    let mut targets = Vec::from_iter(farthest.into_iter().flatten().map(|(target, _)| target));
    targets.sort_unstable();
    targets.dedup();
    for_each_distance(root, Way::ToLanes, &targets, control, |position, _, distance| {
        let floor = &mut floors[(position - positions.start) as usize];
        *floor = floor.greater(distance);
    })
}

/// Visits each finite distance between a vertex of a root and a lane.
fn for_each_distance<C: Cell>(
    root: Site<C>,
    way: Way,
    lanes: &[Position],
    control: &Control,
    mut visit: impl FnMut(Position, usize, C),
) -> Result<(), Stop> {
    let Region { positions, .. } = root.region;
    let (mut sweep, mut rows) =
        (Sweep::seeded(root, way, lanes, lanes.len(), control)?, Vec::new());
    for start in positions.clone().step_by(BLOCK) {
        control.check()?;
        let block = start..positions.end.min(start + BLOCK as Position);
        let listed = Vec::from_iter(block.clone());
        let mut wanted = sweep.want(&listed, rows);
        sweep.advance(block.clone(), &mut wanted);
        for (position, row) in block.zip(wanted.rows.chunks(sweep.path.width)) {
            let cells = row.iter().flat_map(Vector::lanes).enumerate();
            cells
                .filter(|&(_, &cell)| cell < C::INFINITE)
                .for_each(|(lane, &cell)| visit(position, lane, cell));
        }
        rows = wanted.rows;
    }
    Ok(())
}

/// Makes each row infinite whose source has a floor above some entry plus that column's `reach`:
/// the distance from there to the region's farthest target.
pub(crate) fn leave_out<C: Cell>(
    rows: &mut [Vector<C>],
    sources: &[Position],
    reach: &[Vector<C>],
    floors: &[C],
) {
    for (row, &source) in rows.chunks_exact_mut(reach.len()).zip(sources) {
        let mut least = Vector::infinite();
        for (near, &beyond) in row.iter().zip(reach) {
            keep_scalar();
            least = least.zip(near.zip(beyond, C::plus), C::lesser);
        }
        if least.lanes().iter().any(|&bound| bound < floors[source as usize]) {
            row.fill(Vector::infinite());
        }
    }
}
