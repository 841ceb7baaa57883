//! The spatial index on which everything edge-free runs.

use std::ops::Range;

use diam_graph::{Control, Reservation, Stop, Vertex};
use rayon::prelude::*;

use crate::gauge::{Bounds, Gauge, Limits, at_most, ball_sizes, lanes_in};
use crate::tree::{Item, PARALLEL_SITES, Tree};
use crate::{PointGraph, Site};

/// The most bytes a point takes while the index is built.
const BUILDING_BYTES: usize = 80;

/// The points of a [`PointGraph`], with equal ones merged into [sites](Site), in a k-d tree.
///
/// Building takes O(n log n) time, in parallel, and the index about 46 bytes a point. Like a
/// slice, it panics when a method is given a vertex or site that it does not have.
///
/// ```
/// use diam_geo::{PointGraph, PointIndex, Points, Shape};
/// use diam_graph::Control;
///
/// let points = Points::from_f64([[0.0, 0.0], [1.0, 1.0], [1.0, 1.0], [5.0, 5.0]])?;
/// let graph = PointGraph::new(points, Shape::square(1.into())?)?;
/// let control = Control::new();
/// let index = PointIndex::new(&graph, &control)?;
/// assert_eq!(index.site_count(), 3);
/// assert_eq!(index.edge_count(&control)?, 3);
/// assert_eq!(index.components(&control)?.count(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct PointIndex<'g> {
    graph: &'g PointGraph,
    pub(crate) gauge: &'g Gauge,
    pub(crate) limits: Limits,
    pub(crate) tree: Tree,
    /// For each site, a vertex of the whole graph that lies there.
    representatives: Vec<Vertex>,
    site_of: Vec<Site>,
    /// The vertices in the order of their sites, and where each site's begin.
    vertices: Vec<Vertex>,
    starts: Vec<u32>,
    _memory: Reservation,
}

impl<'g> PointIndex<'g> {
    /// Indexes every point.
    pub fn new(graph: &'g PointGraph, control: &Control) -> Result<Self, Stop> {
        Self::build(graph, graph.vertex_count(), |v| v as Vertex, control)
    }

    /// Indexes the subgraph on `vertices`, in which `vertices[i]` becomes vertex `i`.
    pub fn induced(
        graph: &'g PointGraph,
        vertices: &[Vertex],
        control: &Control,
    ) -> Result<Self, Stop> {
        Self::build(graph, vertices.len(), |v| vertices[v], control)
    }

    fn build(
        graph: &'g PointGraph,
        count: usize,
        original: impl Fn(usize) -> Vertex + Sync,
        control: &Control,
    ) -> Result<Self, Stop> {
        let mut memory = control.reserve(BUILDING_BYTES * count)?;
        let embedding = &graph.embedding;
        let point = |v: Vertex| graph.point(original(v as usize));
        let item = |v: usize| (embedding.positions[original(v) as usize], v as Vertex);
        let mut items: Vec<Item> =
            (0..count).into_par_iter().with_min_len(PARALLEL_SITES).map(item).collect();
        let mut tree = Tree::new(&mut items, control)?;
        // Equal points have equal positions, which the tree has brought together.
        let mut twins: Vec<[Vertex; 2]> = Vec::new();
        for run in items.chunk_by_mut(|a, b| a.0 == b.0).filter(|run| run.len() > 1) {
            if run.iter().any(|item| point(item.1) != point(run[0].1)) {
                control.check()?;
                run.par_sort_unstable_by_key(|item| (point(item.1), item.1));
            }
        }
        items.dedup_by(|next, kept| {
            let equal = next.0 == kept.0 && point(next.1) == point(kept.1);
            twins.extend(equal.then_some([next.1, kept.1]));
            equal
        });
        if !twins.is_empty() {
            drop(tree);
            tree = Tree::new(&mut items, control)?;
        }
        let mut vertices: Vec<Vertex> = items.iter().map(|item| item.1).collect();
        drop(items);
        let representatives: Vec<_> = vertices.iter().map(|&v| original(v as usize)).collect();
        let mut site_of = vec![0; count];
        (0..).zip(&vertices).for_each(|(site, &v)| site_of[v as usize] = site);
        let mut starts: Vec<u32> = (0..=vertices.len() as u32).collect();
        if !twins.is_empty() {
            twins.iter().for_each(|&[twin, kept]| site_of[twin as usize] = site_of[kept as usize]);
            (starts, vertices) = group(&site_of, vertices.len());
        }
        memory.resize(tree.memory() + size_of::<[u32; 2]>() * (count + representatives.len()))?;
        let (gauge, limits) = (&embedding.gauge, embedding.limits);
        Ok(Self {
            graph,
            gauge,
            limits,
            tree,
            representatives,
            site_of,
            vertices,
            starts,
            _memory: memory,
        })
    }

    /// The number of points.
    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    /// The number of distinct points.
    pub fn site_count(&self) -> usize {
        self.representatives.len()
    }

    /// The site where `v` lies.
    pub fn site_of(&self, v: Vertex) -> Site {
        self.site_of[v as usize]
    }

    /// The vertices at a site, in increasing order. There is at least one.
    pub fn vertices_at(&self, site: Site) -> &[Vertex] {
        self.vertices_in(site..site + 1)
    }

    /// A site where points lie thickest: in the leaf of the tree that has most for its width.
    #[doc(hidden)]
    pub fn densest_site(&self) -> Site {
        let spacing = |leaf: &&crate::tree::Node| {
            let points = self.vertices_in(leaf.sites()).len() as f64;
            // A lone point has no width, and is no crowd.
            if points > 2.0 { leaf.bounds.longest_side().1 / points.sqrt() } else { f64::INFINITY }
        };
        let leaves = self.tree.nodes.iter().filter(|node| node.is_leaf());
        leaves.min_by(|a, b| spacing(a).total_cmp(&spacing(b))).map_or(0, |leaf| leaf.start)
    }

    #[inline]
    pub(crate) fn vertices_in(&self, sites: Range<Site>) -> &[Vertex] {
        let start = |site: Site| self.starts[site as usize] as usize;
        &self.vertices[start(sites.start)..start(sites.end)]
    }

    pub(crate) fn adjacent_sites(&self, a: Site, b: Site) -> bool {
        self.graph.adjacent(self.representatives[a as usize], self.representatives[b as usize])
    }

    /// Of the sites from `start` on that are in `among`, those adjacent to `site`.
    #[inline(always)]
    pub(crate) fn adjacent_lanes(&self, site: Site, start: Site, among: u32) -> u32 {
        let readings = self.gauge.lanes_to_point(self.tree.lanes(start), self.tree.position(site));
        let possible = at_most(&readings, self.limits.outer) & among;
        if possible == 0 {
            return 0;
        }
        match possible & !at_most(&readings, self.limits.inner) {
            0 => possible,
            close => possible & !self.refute(site, start, close),
        }
    }

    /// Of these close calls, those that the exact test finds apart.
    #[cold]
    fn refute(&self, site: Site, start: Site, close: u32) -> u32 {
        let vertex = |site: Site| self.representatives[site as usize];
        let apart = |lane: &u32| !self.graph.settle(vertex(site), vertex(start + lane));
        lanes_in(close).filter(apart).fold(0, |mask, lane| mask | 1 << lane)
    }

    fn bounds(&self, sites: &[Site]) -> Bounds {
        Bounds::around(sites.iter().map(|&site| self.tree.position(site)))
    }

    /// Whether `sites` lie so close together that they are all adjacent. A quick test: it may miss
    /// a clique, but never claims one falsely.
    #[doc(hidden)]
    pub fn is_tight(&self, sites: &[Site]) -> bool {
        let bounds = self.bounds(sites);
        sites.len() < 2 || self.gauge.between(&bounds, &bounds)[1] <= self.limits.inner
    }

    /// The one of `sites` that is nearest to the middle of their bounding box.
    #[doc(hidden)]
    pub fn middle_of(&self, sites: &[Site]) -> Option<Site> {
        let middle = Bounds::at(self.bounds(sites).middle());
        let away = |site| ball_sizes(Bounds::at(self.tree.position(site)).minus(&middle))[0];
        sites.iter().copied().min_by_key(|&site| away(site).to_bits())
    }

    /// Cuts `sites` across the middle of their bounding box, keeping their order. Given two sites
    /// or more, neither half is empty.
    #[doc(hidden)]
    pub fn bisect(&self, sites: &[Site]) -> [Vec<Site>; 2] {
        let bounds = self.bounds(sites);
        let (axis, _) = bounds.longest_side();
        let middle = bounds.middle()[axis];
        let (low, mut high): (Vec<_>, Vec<_>) =
            sites.iter().partition(|&&site| self.tree.position(site)[axis] < middle);
        if low.is_empty() { [high.split_off(high.len() / 2), high] } else { [low, high] }
    }
}

/// Sorts the vertices by site, and returns where each site's begin, and the sorted vertices.
fn group(site_of: &[Site], site_count: usize) -> (Vec<u32>, Vec<Vertex>) {
    let mut starts = vec![0; site_count + 1];
    site_of.iter().for_each(|&site| starts[site as usize] += 1);
    (0..site_count).for_each(|site| starts[site + 1] += starts[site]);
    let mut vertices = vec![0; site_of.len()];
    for (v, &site) in site_of.iter().enumerate().rev() {
        starts[site as usize] -= 1;
        vertices[starts[site as usize] as usize] = v as Vertex;
    }
    (starts, vertices)
}
