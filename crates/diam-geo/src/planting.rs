//! Builds the tree, and merges equal points into sites.
//!
//! Cutting a large set again and again would stream it through memory at every level. So the top of
//! the tree is cut on a sample, the points are dealt straight into its leaves, the *plots*, and each
//! of those is grown within the cache.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use diam_graph::{Control, Stop, Vertex};
use rayon::prelude::*;

use crate::Site;
use crate::exact::Point;
use crate::gauge::{Bounds, LANES, Position};
use crate::tree::{Item, Node, PARALLEL_SITES, Tree, grow, partition};

/// About the most points in a plot, and how many of those are in the sample.
const PLOT_POINTS: usize = 1 << 14;
const PLOT_SAMPLE: usize = 64;

/// Lopsided cuts end at this depth, and leave a large plot.
const DEEPEST_PLOT: u32 = 24;

/// Points that go down the top side by side, so that no step waits for the last.
const ABREAST: usize = 64;

/// The points to be indexed.
pub(crate) struct Seeds<'a> {
    pub count: usize,
    pub dimensions: usize,
    /// Fills a slice with the positions of the points from one on.
    pub positions: &'a (dyn Fn(usize, &mut [Position]) + Sync),
    pub point: &'a (dyn Fn(Vertex) -> Point<'a> + Sync),
}

pub(crate) struct Planted {
    pub tree: Tree,
    /// In the order of their sites.
    pub vertices: Vec<Vertex>,
    /// In order, each site once for every vertex beyond its first.
    pub twin_sites: Vec<Site>,
}

/// A node of the top, in preorder. A plot leads to itself.
#[derive(Clone, Copy)]
struct Cut {
    axis: usize,
    pivot: f64,
    children: [u32; 2],
}

/// A subtree, whose sites are counted from its own first.
struct Plot {
    nodes: Vec<Node>,
    twin_sites: Vec<Site>,
}

/// The coordinates and vertices of all points. Threads write to places that no slices could part.
struct Rows {
    axes: Vec<Vec<AtomicU64>>,
    vertices: Vec<AtomicU32>,
}

impl Seeds<'_> {
    pub fn plant(&self, control: &Control) -> Result<Planted, Stop> {
        let top = self.top();
        let (rows, plots) = self.deal(&top, control)?;
        let grow = |places: &Range<usize>| self.grow_plot(&rows, places.clone(), control);
        let grown: Vec<Plot> = match &plots[..] {
            [only] => vec![grow(only)?],
            _ => plots.par_iter().map(grow).collect::<Result<_, Stop>>()?,
        };
        let numbers =
            |axis: Vec<AtomicU64>| axis.into_iter().map(|it| f64::from_bits(it.into_inner()));
        let mut axes =
            Vec::from_iter(rows.axes.into_iter().map(|axis| numbers(axis).collect::<Vec<_>>()));
        let (mut sites, mut twin_sites, mut subtrees) = (0, Vec::new(), Vec::new());
        for (plot, places) in grown.into_iter().zip(plots) {
            let kept = places.start..places.end - plot.twin_sites.len();
            if sites < kept.start {
                axes.iter_mut().for_each(|axis| axis.copy_within(kept.clone(), sites));
            }
            twin_sites.extend(plot.twin_sites.iter().map(|site| sites as Site + site));
            subtrees.push((sites as Site, plot.nodes));
            sites += kept.len();
        }
        let count = subtrees.iter().map(|(_, nodes)| nodes.len() + 1).sum();
        let mut nodes = Vec::with_capacity(count);
        graft(&top, 0, &mut subtrees, &mut nodes);
        let vertices = rows.vertices.into_iter().map(AtomicU32::into_inner).collect();
        Ok(Planted { tree: Tree::new(nodes, axes, sites), vertices, twin_sites })
    }

    fn top(&self) -> Vec<Cut> {
        let step = PLOT_POINTS / PLOT_SAMPLE;
        // An odd offset within each step keeps a lattice from showing only one of its lines.
        let picks = (0..self.count / step).map(|at| at * step + at.wrapping_mul(0x9E37) % step);
        let mut sample = Vec::from_iter(picks.map(|v| {
            let mut position = [Position::default()];
            (self.positions)(v, &mut position);
            (position[0], 0)
        }));
        let mut top = Vec::new();
        cut_sample(&mut sample, 0, &mut top);
        top
    }

    /// The rows, and for each node of the top the places of its points. Only plots have any.
    fn deal(&self, top: &[Cut], control: &Control) -> Result<(Rows, Vec<Range<usize>>), Stop> {
        let share = self.count.div_ceil(rayon::current_num_threads()).max(PARALLEL_SITES);
        let mut homes = vec![0u32; self.count];
        let count_share = |(at, homes): (usize, &mut [u32])| {
            let mut counts = vec![0; top.len()];
            self.in_batches(
                at * share..at * share + homes.len(),
                control,
                &mut |first, positions| {
                    let homes = &mut homes[first - at * share..][..positions.len()];
                    descend(top, positions, homes);
                    homes.iter().for_each(|&home| counts[home as usize] += 1);
                },
            )
            .map(|()| counts)
        };
        let mut cursors: Vec<Vec<usize>> = homes
            .par_chunks_mut(share)
            .enumerate()
            .map(count_share)
            .collect::<Result<_, Stop>>()?;
        let mut total = 0;
        let plots = Vec::from_iter((0..top.len()).map(|node| {
            let start = total;
            cursors.iter_mut().for_each(|it| total += std::mem::replace(&mut it[node], total));
            start..total
        }));
        let axis = |_| vec![0; self.count + LANES].into_iter().map(AtomicU64::new).collect();
        let vertices = vec![0; self.count].into_iter().map(AtomicU32::new).collect();
        let rows = Rows { axes: (0..self.dimensions).map(axis).collect(), vertices };
        cursors.par_iter_mut().enumerate().try_for_each(|(at, cursors)| {
            let points = at * share..self.count.min((at + 1) * share);
            self.in_batches(points, control, &mut |first, positions| {
                for ((&position, &home), v) in
                    positions.iter().zip(&homes[first..]).zip(first as Vertex..)
                {
                    rows.set_position(cursors[home as usize], position);
                    rows.vertices[cursors[home as usize]].store(v, Relaxed);
                    cursors[home as usize] += 1;
                }
            })
        })?;
        Ok((rows, plots))
    }

    fn in_batches(
        &self,
        points: Range<usize>,
        control: &Control,
        visit: &mut dyn FnMut(usize, &[Position]),
    ) -> Result<(), Stop> {
        let mut positions = [Position::default(); ABREAST];
        for (batch, first) in points.clone().step_by(ABREAST).enumerate() {
            if batch % (PLOT_POINTS / ABREAST) == 0 {
                control.check()?;
            }
            let positions = &mut positions[..ABREAST.min(points.end - first)];
            (self.positions)(first, positions);
            visit(first, positions);
        }
        Ok(())
    }

    /// Puts the plot's sites first among its places, and its vertices in their order.
    fn grow_plot(
        &self,
        rows: &Rows,
        places: Range<usize>,
        control: &Control,
    ) -> Result<Plot, Stop> {
        let item = |place| (rows.position(place), rows.vertices[place].load(Relaxed));
        let mut items = Vec::from_iter(places.clone().map(item));
        let mut nodes = grow(&mut items, control)?;
        let twins = self.merge(&mut items, control)?;
        if !twins.is_empty() {
            nodes = grow(&mut items, control)?;
        }
        let (mut vertices, mut twin_sites) = (Vec::with_capacity(places.len()), Vec::new());
        for (&(position, v), site) in items.iter().zip(0..) {
            rows.set_position(places.start + site as usize, position);
            vertices.push(v);
            let later = &twins[twins.partition_point(|&[first, _]| first < v)..];
            for &[_, twin] in later.iter().take_while(|&&[first, _]| first == v) {
                vertices.push(twin);
                twin_sites.push(site);
            }
        }
        rows.vertices[places].iter().zip(vertices).for_each(|(to, v)| to.store(v, Relaxed));
        Ok(Plot { nodes, twin_sites })
    }

    /// Keeps the first vertex of each point, and returns it with each of the others, sorted.
    fn merge(&self, items: &mut Vec<Item>, control: &Control) -> Result<Vec<[Vertex; 2]>, Stop> {
        // Equal points have equal positions, which the tree has brought together.
        let (point, mut twins) = (self.point, Vec::new());
        for run in items.chunk_by_mut(|a, b| a.0 == b.0).filter(|run| run.len() > 1) {
            if run.iter().any(|item| point(item.1) != point(run[0].1)) {
                control.check()?;
                run.par_sort_unstable_by_key(|item| (point(item.1), item.1));
            } else {
                run.sort_unstable_by_key(|item| item.1);
            }
        }
        items.dedup_by(|next, kept| {
            let is_twin = next.0 == kept.0 && point(next.1) == point(kept.1);
            twins.extend(is_twin.then_some([kept.1, next.1]));
            is_twin
        });
        twins.sort_unstable();
        Ok(twins)
    }
}

impl Rows {
    #[inline]
    fn position(&self, place: usize) -> Position {
        let load = |axis: &Vec<AtomicU64>| f64::from_bits(axis[place].load(Relaxed));
        std::array::from_fn(|axis| self.axes.get(axis).map_or(0.0, load))
    }

    #[inline]
    fn set_position(&self, place: usize, position: Position) {
        self.axes
            .iter()
            .zip(position)
            .for_each(|(axis, at)| axis[place].store(at.to_bits(), Relaxed));
    }
}

/// Both sides of every cut hold a point of the sample, so no plot is empty.
fn cut_sample(sample: &mut [Item], depth: u32, top: &mut Vec<Cut>) {
    let id = top.len();
    top.push(Cut { axis: 0, pivot: 0.0, children: [id as u32; 2] });
    let bounds = Bounds::around(sample.iter().map(|item| item.0));
    let (axis, width) = bounds.longest_side();
    if sample.len() > PLOT_SAMPLE && width > 0.0 && depth < DEEPEST_PLOT {
        let pivot = bounds.middle()[axis].max(bounds.low[axis].next_up());
        let lower = partition(sample, |item| item.0[axis] < pivot);
        cut_sample(&mut sample[..lower], depth + 1, top);
        top[id] = Cut { axis, pivot, children: [id as u32 + 1, top.len() as u32] };
        cut_sample(&mut sample[lower..], depth + 1, top);
    }
}

/// Leads each position from the root, where `homes` are, to its plot.
fn descend(top: &[Cut], positions: &[Position], homes: &mut [u32]) {
    let mut has_moved = true;
    while std::mem::take(&mut has_moved) {
        for (home, position) in homes.iter_mut().zip(positions) {
            let cut = &top[*home as usize];
            let next = cut.children[usize::from(position[cut.axis] >= cut.pivot)];
            has_moved |= std::mem::replace(home, next) != next;
        }
    }
}

/// Appends the nodes of the top from `id` down, with each plot's subtree and its first site.
fn graft(top: &[Cut], id: usize, subtrees: &mut [(Site, Vec<Node>)], nodes: &mut Vec<Node>) {
    let [left, right] = top[id].children.map(|child| child as usize);
    if left == id {
        let (first, subtree) = std::mem::take(&mut subtrees[id]);
        return nodes.extend(subtree.into_iter().map(|node| node.moved_to(first)));
    }
    let own = nodes.len();
    nodes.push(Node::new(Bounds::at(Position::default()), 0..0));
    graft(top, left, subtrees, nodes);
    let skip = nodes.len() - own;
    graft(top, right, subtrees, nodes);
    nodes[own] = Node::above(&nodes[own + 1], &nodes[own + skip], skip as u32);
}
