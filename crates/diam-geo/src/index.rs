//! The spatial index on which everything edge-free runs.

use std::ops::Range;
use std::sync::OnceLock;

use diam_graph::{Control, Reservation, Stop, Vertex};

use crate::gauge::{Bounds, Gauge, Limits, Position, at_most, ball_sizes, lanes_in};
use crate::planting::{Planted, Seeds};
use crate::tree::Tree;
use crate::{PointGraph, Site};

/// The most bytes a point takes while the index is built.
const BUILDING_BYTES: usize = 80;

/// The points of a [`PointGraph`], with equal ones merged into [sites](Site), in a k-d tree.
///
/// Building takes O(n log n) time, in parallel, and the index about 32 bytes a point. Like a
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
    /// The whole graph's number for each vertex, if this is a subgraph.
    originals: Option<Vec<Vertex>>,
    /// Made on first use: many questions need none.
    site_of: OnceLock<Vec<Site>>,
    /// The vertices in the order of their sites, and where each site's begin unless each has one.
    vertices: Vec<Vertex>,
    starts: Option<Vec<u32>>,
    _memory: Reservation,
}

impl<'g> PointIndex<'g> {
    /// Indexes every point.
    pub fn new(graph: &'g PointGraph, control: &Control) -> Result<Self, Stop> {
        Self::build(graph, None, control)
    }

    /// Indexes the subgraph on `vertices`, in which `vertices[i]` becomes vertex `i`.
    pub fn induced(
        graph: &'g PointGraph,
        vertices: &[Vertex],
        control: &Control,
    ) -> Result<Self, Stop> {
        Self::build(graph, Some(vertices), control)
    }

    fn build(
        graph: &'g PointGraph,
        originals: Option<&[Vertex]>,
        control: &Control,
    ) -> Result<Self, Stop> {
        let count = originals.map_or(graph.vertex_count(), <[_]>::len);
        let mut memory = control.reserve(BUILDING_BYTES * count)?;
        let original = |v: Vertex| originals.map_or(v, |all| all[v as usize]);
        let positions = |first: usize, positions: &mut [Position]| {
            let vertices = (first as Vertex..).map(original);
            positions.iter_mut().zip(vertices).for_each(|(to, v)| *to = graph.position(v));
        };
        let (dimensions, point) = (graph.dimensions(), |v| graph.point(original(v)));
        let Planted { tree, vertices, twin_sites } =
            Seeds { count, dimensions, positions: &positions, point: &point }.plant(control)?;
        let starts = (!twin_sites.is_empty()).then(|| starts(count, &twin_sites));
        let lists = 2 + usize::from(originals.is_some()) + usize::from(starts.is_some());
        memory.resize(tree.memory() + lists * size_of::<u32>() * count)?;
        Ok(Self {
            graph,
            gauge: &graph.embedding.gauge,
            limits: graph.embedding.limits,
            tree,
            originals: originals.map(Vec::from),
            site_of: OnceLock::new(),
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
        self.starts.as_ref().map_or(self.vertices.len(), |starts| starts.len() - 1)
    }

    /// The site where `v` lies.
    pub fn site_of(&self, v: Vertex) -> Site {
        let list = || {
            let mut site_of = vec![0; self.vertices.len()];
            for site in 0..self.site_count() as Site {
                self.vertices_at(site).iter().for_each(|&v| site_of[v as usize] = site);
            }
            site_of
        };
        self.site_of.get_or_init(list)[v as usize]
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

    /// The vertices at consecutive sites.
    #[doc(hidden)]
    #[inline]
    pub fn vertices_in(&self, sites: Range<Site>) -> &[Vertex] {
        let start =
            |site: Site| self.starts.as_ref().map_or(site, |all| all[site as usize]) as usize;
        &self.vertices[start(sites.start)..start(sites.end)]
    }

    /// A vertex of the whole graph that lies at a site.
    fn representative(&self, site: Site) -> Vertex {
        let v = self.vertices_at(site)[0];
        self.originals.as_ref().map_or(v, |all| all[v as usize])
    }

    pub(crate) fn adjacent_sites(&self, a: Site, b: Site) -> bool {
        self.adjacent_lanes(a, b, 1) != 0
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
        let vertex = |site: Site| self.representative(site);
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

/// Where the vertices of each site begin, and where those of the last end.
fn starts(vertex_count: usize, mut twin_sites: &[Site]) -> Vec<u32> {
    let (sites, mut start) = (0..=(vertex_count - twin_sites.len()) as Site, 0);
    let next_start = |site: Site| {
        let twins = twin_sites.iter().take_while(|&&it| it == site).count();
        twin_sites = &twin_sites[twins..];
        start += 1 + twins as u32;
        start - 1 - twins as u32
    };
    sites.map(next_start).collect()
}
