//! Breadth-first search that lists no edges.

use diam_graph::{Control, Stop, UNREACHED, Vertex};

use crate::expansion::{Expansion, Wanted};
use crate::{Levels, PointIndex, Site};

/// A reusable breadth-first search over the sites of a [`PointIndex`].
///
/// It takes whole boxes of points at a time, and looks at single points only along the boundary of
/// each ball. On `n` evenly spread points, `k` hops across, it opens O(k √n) nodes of the tree, and
/// never much more than one for each point. [`PointSearch::memory`] bounds its space.
///
/// ```
/// use diam_geo::{PointGraph, PointIndex, PointSearch, Points, Shape};
/// use diam_graph::Control;
///
/// let row = Points::from_f64((0..1000).map(|x| [f64::from(x), 0.0]))?;
/// let graph = PointGraph::new(row, Shape::within("100")?)?;
/// let control = Control::new();
/// let index = PointIndex::new(&graph, &control)?;
/// let mut search = PointSearch::new(&index);
/// search.start(&[index.site_of(0)]);
/// assert_eq!(search.finish(&control)?, 10);
/// assert_eq!(search.levels().vertex_count(10), 99);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct PointSearch<'i> {
    expansion: Expansion<'i>,
    levels: Levels<'i>,
}

impl<'i> PointSearch<'i> {
    /// Prepares to search `index`.
    pub fn new(index: &'i PointIndex<'i>) -> Self {
        Self { expansion: Expansion::new(index), levels: Levels::new(index) }
    }

    /// The bytes that a search of `index` should be allowed.
    pub fn memory(index: &PointIndex) -> usize {
        // A mask or two for each node, and the pieces of the levels and of the frontier.
        size_of::<[u32; 4]>() * (index.site_count() + index.tree.nodes.len())
    }

    /// Starts a new search, with `sources` at distance zero.
    pub fn start(&mut self, sources: &[Site]) {
        self.seed(sources);
        self.levels.restart(sources.first().copied());
        self.levels.push(&self.expansion.taken);
    }

    /// Starts a new search from the sites that are adjacent to every site of `cluster`, a site
    /// counting as adjacent to itself. Returns whether there are any.
    ///
    /// A site that this search finds at distance `d` is within `d + 1` of the whole cluster.
    #[doc(hidden)]
    pub fn start_at_common_neighbours(&mut self, cluster: &[Site]) -> bool {
        self.seed(cluster);
        self.expansion.reopen();
        self.expansion.step(Wanted::Apart);
        self.expansion.invert();
        self.levels.restart(cluster.first().copied());
        self.levels.push(&self.expansion.taken);
        !self.expansion.taken.is_empty()
    }

    fn seed(&mut self, sites: &[Site]) {
        let count = self.levels.index.site_count();
        assert!(sites.iter().all(|&site| (site as usize) < count), "no such site among {count}");
        self.expansion.reset();
        if sites.is_sorted_by(|a, b| a < b) {
            self.expansion.take_sites(0, sites);
        } else {
            let mut sites = sites.to_vec();
            sites.sort_unstable();
            sites.dedup();
            self.expansion.take_sites(0, &sites);
        }
    }

    /// Reaches the sites one hop farther, and returns whether there were any.
    pub fn advance(&mut self) -> bool {
        self.expansion.step(Wanted::Adjacent);
        let found = !self.expansion.taken.is_empty();
        if found {
            self.levels.push(&self.expansion.taken);
        }
        found
    }

    /// Advances until nothing is left to reach, and returns the largest distance.
    pub fn finish(&mut self, control: &Control) -> Result<u32, Stop> {
        while self.advance() {
            control.check()?;
        }
        Ok(self.levels.depth())
    }

    /// What has been reached so far.
    pub fn levels(&self) -> &Levels<'i> {
        &self.levels
    }

    /// The nodes of the tree that this search has opened: a measure of its work.
    #[doc(hidden)]
    pub fn nodes_opened(&self) -> u64 {
        self.expansion.visits
    }
}

impl PointIndex<'_> {
    /// Each vertex's distance from the nearest of `sources`, or [`UNREACHED`], by one
    /// [`PointSearch`].
    pub fn distances_from(&self, sources: &[Vertex], control: &Control) -> Result<Vec<u32>, Stop> {
        let _memory =
            control.reserve(PointSearch::memory(self) + size_of::<u32>() * self.vertex_count())?;
        let mut search = PointSearch::new(self);
        search.start(&sources.iter().map(|&v| self.site_of(v)).collect::<Vec<_>>());
        let mut distances = vec![UNREACHED; self.vertex_count()];
        for distance in 0..=search.finish(control)? {
            let vertices = search.levels().runs(distance).flat_map(|run| self.vertices_in(run));
            // The other points at a source's site are one hop from it.
            vertices.for_each(|&v| distances[v as usize] = distance.max(1));
        }
        sources.iter().for_each(|&v| distances[v as usize] = 0);
        Ok(distances)
    }
}
