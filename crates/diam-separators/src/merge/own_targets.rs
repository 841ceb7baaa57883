//! Sweeping tiles of rows through a region: to its own targets, and to its children's interfaces.

use std::ops::Range;

use diam_graph::{Control, Stop};

use super::patterns::Patterns;
use super::region::Region;
use super::sources::common;
use super::sweep::{Lanes, RowSweep, Subnetwork, Wanted};
use crate::dissect::tree::Position;
use crate::lanes::cell::{Cell, Vector};
use crate::lanes::matrix::Matrix;
use crate::lanes::tile::{BLOCK, TILE, rows_in_tile, rows_to_tiles, tiles_to_rows};
use crate::sums::{Routes, Scan};

/// A sweep looks for a stop once in this many blocks.
const BLOCKS_UNWATCHED: usize = 16;

/// The patterns in which a child sees those of its parent, and the link of each of those.
pub(super) struct Projection<C: Cell> {
    pub patterns: Patterns<C>,
    pub routes: Routes<C>,
}

impl<C: Cell> Projection<C> {
    /// On so many columns, of no patterns yet. Rows beyond `widest` will have none.
    pub fn new(columns: usize, widest: C, control: &Control) -> Result<Self, Stop> {
        Ok(Self { patterns: Patterns::new(columns, widest, control)?, routes: Routes::new() })
    }
}

/// Gives `scan` the distances from `patterns` to the region's own targets, and adds to the
/// projection on each child.
pub(super) fn sweep_patterns<C: Cell>(
    network: Subnetwork<C>,
    patterns: &Matrix<C>,
    scan: &mut Scan<C>,
    projections: &mut [Projection<C>],
    control: &Control,
) -> Result<(), Stop> {
    let (region, lanes) = (network.region, rows_in_tile::<C>());
    let depths = |region: &Region| {
        Vec::from_iter(region.interface.iter().map(|&it| network.tree.depth[it as usize]))
    };
    let (own_depths, child_depths) =
        (depths(region), Vec::from_iter(region.children.iter().map(depths)));
    let mut sweep = TileSweep {
        sweep: RowSweep::unseeded(network, lanes, control)?,
        selves: Vec::new(),
        control,
    };
    let (stretches, mut tiles, mut rows) = (region.stretches(), Vec::new(), Vec::new());
    projections.iter_mut().try_for_each(|it| it.routes.grow(patterns.rows(), control))?;
    for batch in patterns.vectors.chunks(lanes * patterns.width) {
        control.check()?;
        rows_to_tiles(batch, patterns.width, &own_depths, &mut sweep.sweep.path.vectors);
        let mut wanted = sweep.sweep.want(&region.targets, tiles);
        for (index, stretch) in stretches.iter().enumerate() {
            sweep.advance(stretch.clone(), &mut wanted, scan)?;
            if region.children.get(index).is_some_and(|child| child.target_count > 0) {
                let Projection { patterns: projected, routes } = &mut projections[index];
                let width = projected.width();
                rows.resize(rows.len().max(lanes * width), Vector::infinite());
                tiles_to_rows(&sweep.sweep.path.vectors, &child_depths[index], width, &mut rows);
                let rows = &mut rows[..batch.len() / patterns.width * width];
                projected.link(rows, &mut routes.links, control)?;
            }
        }
        sweep.finish(&mut wanted, scan)?;
        tiles = wanted.rows;
    }
    Ok(())
}

/// Gives `scan` the distances within a region that has no children, from a tile of its members.
pub(super) fn sweep_members<C: Cell>(
    network: Subnetwork<C>,
    sources: &[Position],
    scan: &mut Scan<C>,
    control: &Control,
) -> Result<(), Stop> {
    let region = network.region;
    let sweep =
        RowSweep::seeded(network, Lanes::AreSources, sources, rows_in_tile::<C>(), control)?;
    let mut wanted = sweep.want(&region.targets, Vec::new());
    let mut sweep =
        TileSweep { sweep, selves: common(sources, &region.targets).collect(), control };
    sweep.advance(region.positions.clone(), &mut wanted, scan)?;
    sweep.finish(&mut wanted, scan)
}

/// Gives `scan` patterns whose columns are its targets.
pub(super) fn scan_columns<C: Cell>(
    patterns: &Matrix<C>,
    columns: usize,
    scan: &mut Scan<C>,
    control: &Control,
) -> Result<(), Stop> {
    let (places, mut tiles) =
        (Vec::from_iter(0..columns as u32), vec![Vector::infinite(); columns * TILE]);
    for batch in patterns.vectors.chunks(rows_in_tile::<C>() * patterns.width) {
        control.check()?;
        rows_to_tiles(batch, patterns.width, &places, &mut tiles);
        scan.add(&tiles)?;
        scan.finish_tile()?;
    }
    Ok(())
}

/// A sweep that hands its targets' tiles to a scan, in blocks.
struct TileSweep<'a, C: Cell> {
    sweep: RowSweep<'a, C>,
    /// The lanes that are targets themselves, and which.
    selves: Vec<(usize, usize)>,
    control: &'a Control,
}

impl<C: Cell> TileSweep<'_, C> {
    fn advance(
        &mut self,
        mut positions: Range<Position>,
        wanted: &mut Wanted<C>,
        scan: &mut Scan<C>,
    ) -> Result<(), Stop> {
        for block in 1.. {
            if wanted.rows.len() >= BLOCK * TILE {
                self.hand_over(wanted, scan)?;
            }
            if positions.is_empty() {
                break;
            }
            if block % BLOCKS_UNWATCHED == 0 {
                self.control.check()?;
            }
            let end =
                positions.end.min(positions.start + (BLOCK - wanted.rows.len() / TILE) as u32);
            self.sweep.advance(std::mem::replace(&mut positions.start, end)..end, wanted);
        }
        Ok(())
    }

    fn hand_over(&self, wanted: &mut Wanted<C>, scan: &mut Scan<C>) -> Result<(), Stop> {
        let (first, tiles) = (scan.given(), wanted.rows.as_chunks_mut::<TILE>().0);
        let later = &self.selves[self.selves.partition_point(|&(_, target)| target < first)..];
        for &(lane, target) in later {
            let Some(tile) = tiles.get_mut(target - first) else { break };
            tile[lane / C::LANES].lanes_mut()[lane % C::LANES] = C::INFINITE;
        }
        scan.add(&wanted.rows).map(|()| wanted.rows.clear())
    }

    fn finish(&self, wanted: &mut Wanted<C>, scan: &mut Scan<C>) -> Result<(), Stop> {
        self.hand_over(wanted, scan).and_then(|()| scan.finish_tile())
    }
}
