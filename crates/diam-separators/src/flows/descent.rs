//! Taking patterns down through a region and its children, and their flows back up.

use std::array::from_fn;
use std::ops::Range;

use diam_graph::flows::{PathCount, Share};
use diam_graph::{Control, Stop};
use multiversion::multiversion;

use super::counted::{CountedHierarchy, Slope};
use super::patterns::{Columns, CountedPatterns, Origin, ScaledLink};
use super::sweep::FlowSweep;
use super::tile::{CHUNK, LANES, Tile};
use crate::booking::Booking;
use crate::dissect::tree::{NONE, Position};
use crate::lanes::cell::Cell;
use crate::merge::Region;

/// What all tasks share. Lists are by position.
pub(super) struct Setting<'a, C, N> {
    pub hierarchy: &'a CountedHierarchy<'a, C, N>,
    pub sources: &'a [f64],
    pub targets: &'a [f64],
    pub cutoff: Option<C>,
    /// Of two parts, only the pairs from the later to the earlier are followed, and count twice.
    pub is_halved: bool,
    pub control: &'a Control,
}

impl<C: Cell, N: PathCount> Setting<'_, C, N> {
    pub fn patterns(&self, region: &Region) -> CountedPatterns<C, N> {
        CountedPatterns::new(region, self.hierarchy, self.cutoff.is_some())
    }

    /// The sweep's row for each vertex of the interface. Only with subtrees below do they lie on one
    /// path.
    pub fn rows_of(&self, region: &Region, vertices: &[Position]) -> Vec<usize> {
        match region.positions.is_empty() {
            true => (0..vertices.len()).collect(),
            false => {
                vertices.iter().map(|&it| self.hierarchy.tree.depth[it as usize] as usize).collect()
            }
        }
    }
}

/// The work of one task below its source sweep.
pub(super) struct Descent<'a, C, N> {
    setting: &'a Setting<'a, C, N>,
    sweep: FlowSweep<'a, C, N>,
    pub share: Share,
}

/// A region, with what each tile of its patterns needs.
struct RegionPass<'r, C, N> {
    region: &'r Region,
    interface_rows: Vec<usize>,
    /// The positions before each child, and those after the last.
    stretches: Vec<Range<Position>>,
    children: Vec<ChildPatterns<C, N>>,
    /// No region above it sweeps its interface.
    is_top: bool,
}

/// A parent's patterns as a child sees them.
struct ChildPatterns<C, N> {
    interface_rows: Vec<usize>,
    patterns: CountedPatterns<C, N>,
    /// One for each of the parent's, or none if the child has no targets.
    links: Vec<ScaledLink<N>>,
    has_targets: bool,
    _memory: Booking,
}

impl<'a, C: Cell, N: PathCount> Descent<'a, C, N> {
    /// For regions whose rows are all below `height`.
    pub fn new(setting: &'a Setting<'a, C, N>, height: usize, share: Share) -> Self {
        Self {
            setting,
            sweep: FlowSweep::new(setting.hierarchy, Slope::Down, LANES, height),
            share,
        }
    }

    /// Enters the flows from `patterns` to the region's targets, as far as they run within it, and
    /// answers each pattern with those that enter it.
    pub fn visit(
        &mut self,
        region: &Region,
        patterns: &mut CountedPatterns<C, N>,
        is_top: bool,
    ) -> Result<(), Stop> {
        let (setting, count) = (self.setting, patterns.origins.len());
        let projection = |child: &Region| {
            let links = if child.target_count > 0 { count } else { 0 };
            Ok(ChildPatterns {
                interface_rows: setting.rows_of(child, &child.interface),
                patterns: setting.patterns(child),
                _memory: Booking::new(links * size_of::<ScaledLink<N>>(), setting.control)?,
                links: Vec::with_capacity(links),
                has_targets: links > 0,
            })
        };
        let mut visit = RegionPass {
            region,
            interface_rows: setting.rows_of(region, &region.interface),
            stretches: region.stretches(),
            children: region.children.iter().map(projection).collect::<Result<_, Stop>>()?,
            is_top,
        };
        if !visit.children.is_empty() {
            project(self, &mut visit, patterns)?;
        }
        for (child, ChildPatterns { patterns, .. }) in
            region.children.iter().zip(&mut visit.children)
        {
            if !patterns.origins.is_empty() {
                self.visit(child, patterns, false)?;
            }
        }
        carry_flows(self, &visit, patterns)
    }

    /// Makes the patterns from `first` on the lanes of the sweep, and returns their origins.
    #[inline(always)]
    fn load<'p>(
        &mut self,
        visit: &RegionPass<C, N>,
        patterns: &'p CountedPatterns<C, N>,
        first: usize,
    ) -> Result<&'p [Origin<C>], Stop> {
        self.setting.control.check()?;
        let origins = &patterns.origins[first..patterns.origins.len().min(first + LANES)];
        let members: [Position; LANES] =
            from_fn(|lane| origins.get(lane).map_or(NONE, |it| it.member));
        self.sweep.climb(&members, visit.region.positions.start, self.setting.control)?;
        let chunks = &patterns.chunks[first * patterns.width..][..origins.len() * patterns.width];
        for (column, &row) in visit.interface_rows.iter().enumerate() {
            let tile = &mut self.sweep.row(row)[0];
            *tile = Tile::UNREACHED;
            for (lane, row) in chunks.chunks_exact(patterns.width).enumerate().take(LANES) {
                let Columns { distances, counts } = &row[column / CHUNK];
                (tile.distances[lane], tile.counts[lane]) =
                    (distances[column % CHUNK], counts[column % CHUNK]);
            }
        }
        Ok(origins)
    }
}

/// Links each pattern to one of each child.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
fn project<C: Cell, N: PathCount>(
    descent: &mut Descent<C, N>,
    visit: &mut RegionPass<C, N>,
    patterns: &CountedPatterns<C, N>,
) -> Result<(), Stop> {
    let mut rows = Vec::new();
    for first in (0..patterns.origins.len()).step_by(LANES) {
        let origins = descent.load(visit, patterns, first)?;
        for (stretch, child) in visit.stretches.iter().zip(&mut visit.children) {
            for position in stretch.clone() {
                descent.sweep.enter(position);
            }
            if !child.has_targets {
                continue;
            }
            let width = child.patterns.width;
            rows.resize(rows.len().max(LANES * width), Columns::UNREACHED);
            rows[..LANES * width]
                .iter_mut()
                .skip(width.saturating_sub(1))
                .step_by(width.max(1))
                .for_each(|last| *last = Columns::UNREACHED);
            for (column, &row) in child.interface_rows.iter().enumerate() {
                let tile = &descent.sweep.row(row)[0];
                for (lane, row) in rows.chunks_exact_mut(width).enumerate().take(LANES) {
                    let Columns { distances, counts } = &mut row[column / CHUNK];
                    (distances[column % CHUNK], counts[column % CHUNK]) =
                        (tile.distances[lane], tile.counts[lane]);
                }
            }
            child.patterns.grow(origins.len(), descent.setting.control)?;
            for (lane, &origin) in origins.iter().enumerate() {
                child.links.push(child.patterns.link(&mut rows[lane * width..][..width], origin));
            }
        }
    }
    Ok(())
}

/// Sweeps the patterns again, with the children's answers, and carries the flows back to the interface.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
fn carry_flows<C: Cell, N: PathCount>(
    descent: &mut Descent<C, N>,
    visit: &RegionPass<C, N>,
    patterns: &mut CountedPatterns<C, N>,
) -> Result<(), Stop> {
    let (targets, width) = (descent.setting.targets, patterns.width);
    let (region, mut entering) = (visit.region, Vec::new());
    let is_own = |&position: &Position| {
        region.loose.binary_search_by_key(&position, |it| it.position).is_ok()
    };
    let own_columns = Vec::from_iter(region.interface.iter().map(is_own));
    for first in (0..patterns.origins.len()).step_by(LANES) {
        let origins = descent.load(visit, patterns, first)?;
        let (Descent { sweep, share, .. }, lanes) = (&mut *descent, origins.len());
        let weights: [f64; LANES] = from_fn(|lane| origins.get(lane).map_or(0.0, |it| it.weight));
        let limits = from_fn(|lane| origins.get(lane).map_or(C::ZERO, |it| it.limit));
        let ends = &mut |position: Position, row: &mut [Tile<C, N>]| {
            if targets[position as usize] > 0.0 {
                row[0].end(targets[position as usize], &weights, &limits);
            }
        };
        for index in 0..=visit.stretches.len() {
            sweep.pass(visit.stretches.get(index).cloned(), share, ends);
            let Some(child) = visit.children.get(index).filter(|it| it.has_targets) else {
                continue;
            };
            entering.clear();
            entering.resize(child.patterns.width, [[N::ZERO; CHUNK]; LANES]);
            for (lane, &link) in child.links[first..][..lanes].iter().enumerate() {
                entering
                    .iter_mut()
                    .zip(child.patterns.entering(link))
                    .for_each(|(all, flows)| all[lane] = flows);
            }
            for (column, &row) in child.interface_rows.iter().enumerate() {
                let (onward, flows) = (&mut sweep.row(row)[0].onward, &entering[column / CHUNK]);
                for (onward, flows) in onward.iter_mut().zip(flows) {
                    *onward = *onward + flows[column % CHUNK];
                }
            }
        }
        sweep.climb_back(share);
        let chunks = &mut patterns.chunks[first * width..][..lanes * width];
        for (column, &row) in visit.interface_rows.iter().enumerate() {
            if visit.is_top {
                let ends = &mut |position, row: &mut [_]| {
                    if own_columns[column] {
                        ends(position, row);
                    }
                };
                sweep.arrive(row, region.interface[column], share, ends);
            }
            let mut each = sweep.row(row)[0].onward;
            for (flow, &weight) in each.iter_mut().zip(&weights) {
                *flow = *flow / N::of(weight);
            }
            for (row, flow) in chunks.chunks_exact_mut(width).zip(each) {
                row[column / CHUNK].counts[column % CHUNK] = flow;
            }
        }
    }
    Ok(())
}
