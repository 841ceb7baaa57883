//! Connected components, by union-find over pairs of tree nodes.

use diam_graph::{Components, Control, Stop};
use multiversion::multiversion;
use rayon::prelude::*;

use crate::gauge::{at_most, lanes_in};
use crate::tree::{Node, PARALLEL_SITES};
use crate::{PointIndex, Site};

impl PointIndex<'_> {
    /// The connected components, found in parallel and without listing edges: two boxes that are
    /// each known to be connected need only one edge between them. The time is close to linear.
    pub fn components(&self, control: &Control) -> Result<Components, Stop> {
        let whole = || Components::from_labels(vec![0; self.vertex_count()]);
        Ok(self.components_if_apart(control)?.unwrap_or_else(whole))
    }

    /// The same, or `None` if there is exactly one, which saves listing it.
    #[doc(hidden)]
    pub fn components_if_apart(&self, control: &Control) -> Result<Option<Components>, Stop> {
        // Two numbers a point to join them with, and four in the result.
        let _memory = control.reserve(size_of::<[u32; 2 + 4]>() * self.vertex_count())?;
        let mut parents: Vec<Site> =
            (0..self.site_count() as Site).into_par_iter().with_min_len(PARALLEL_SITES).collect();
        let mut connected = vec![false; self.tree.nodes.len()];
        let mut forest = Forest {
            index: self,
            control,
            parents: &mut parents,
            connected: &mut connected,
            first_site: 0,
            first_node: 0,
            steps: 0,
        };
        if self.site_count() > 0 {
            forest.link_within(0)?;
            if forest.is_connected(0) {
                return Ok(None);
            }
        }
        // A parent never comes after its child, so one pass leads every site to its root.
        (0..parents.len()).for_each(|site| parents[site] = parents[parents[site] as usize]);
        if parents.iter().max() == Some(&0) {
            return Ok(None);
        }
        let mut labels = vec![0; self.vertex_count()];
        for (site, root) in (0..).zip(parents) {
            self.vertices_at(site).iter().for_each(|&v| labels[v as usize] = root);
        }
        Ok(Some(Components::from_labels(labels)))
    }
}

/// The union-find forest of one subtree.
struct Forest<'a> {
    index: &'a PointIndex<'a>,
    control: &'a Control,
    parents: &'a mut [Site],
    /// For each node, whether its sites are known to share a root. If so, all nodes below it are
    /// marked too.
    connected: &'a mut [bool],
    first_site: Site,
    first_node: u32,
    steps: u32,
}

impl Forest<'_> {
    fn root(&mut self, mut site: Site) -> Site {
        loop {
            let at = (site - self.first_site) as usize;
            let parent = self.parents[at];
            if parent == site {
                return site;
            }
            site = self.parents[(parent - self.first_site) as usize];
            self.parents[at] = site;
        }
    }

    fn unite(&mut self, a: Site, b: Site) {
        let (a, b) = (self.root(a), self.root(b));
        self.parents[(a.max(b) - self.first_site) as usize] = a.min(b);
    }

    fn is_connected(&self, id: u32) -> bool {
        self.connected[(id - self.first_node) as usize]
    }

    /// Unites all the sites of a node.
    fn fuse(&mut self, id: u32) {
        if std::mem::replace(&mut self.connected[(id - self.first_node) as usize], true) {
            return;
        }
        let node = self.index.tree.node(id);
        if node.is_leaf() {
            node.sites().for_each(|site| self.unite(node.start, site));
        } else {
            node.children(id).into_iter().for_each(|child| self.fuse(child));
            self.unite(node.start, node.end - 1);
        }
    }

    fn link_within(&mut self, id: u32) -> Result<(), Stop> {
        let PointIndex { tree, gauge, limits, .. } = self.index;
        let node = tree.node(id);
        if gauge.between(&node.bounds, &node.bounds)[1] <= limits.inner {
            self.fuse(id);
            return Ok(());
        }
        let connected = if node.is_leaf() {
            link_in_leaf(self, node)
        } else {
            let [left, right] = node.children(id);
            if node.sites().len() > PARALLEL_SITES {
                let [mut low, mut high] = self.split_at(right);
                let outcomes = rayon::join(|| low.link_within(left), || high.link_within(right));
                outcomes.0.and(outcomes.1)?;
            } else {
                self.link_within(left)?;
                self.link_within(right)?;
            }
            self.link_between(left, right)?;
            self.is_connected(left)
                && self.is_connected(right)
                && self.root(node.start) == self.root(node.end - 1)
        };
        self.connected[(id - self.first_node) as usize] = connected;
        Ok(())
    }

    /// The forests before node `id`, and from it on.
    fn split_at(&mut self, id: u32) -> [Forest<'_>; 2] {
        let Self { index, control, first_site, first_node, .. } = *self;
        let site = index.tree.node(id).start;
        let parents = self.parents.split_at_mut((site - first_site) as usize);
        let connected = self.connected.split_at_mut((id - first_node) as usize);
        [(parents.0, connected.0, first_site, first_node), (parents.1, connected.1, site, id)].map(
            |(parents, connected, first_site, first_node)| Forest {
                index,
                control,
                parents,
                connected,
                first_site,
                first_node,
                steps: 0,
            },
        )
    }

    fn link_between(&mut self, a: u32, b: u32) -> Result<(), Stop> {
        if self.steps.is_multiple_of(1 << 10) {
            self.control.check()?;
        }
        self.steps = self.steps.wrapping_add(1);
        let PointIndex { tree, gauge, limits, .. } = self.index;
        let (first, second) = (tree.node(a), tree.node(b));
        let [near, far] = gauge.between(&first.bounds, &second.bounds);
        let both_connected = self.is_connected(a) && self.is_connected(b);
        if near > limits.outer
            || (both_connected && self.root(first.start) == self.root(second.start))
        {
            return Ok(());
        }
        if far <= limits.inner {
            self.fuse(a);
            self.fuse(b);
            self.unite(first.start, second.start);
        } else if first.is_leaf() && second.is_leaf() {
            link_leaves(self, first, second, both_connected);
        } else if second.is_leaf() || (!first.is_leaf() && first.width > second.width) {
            first.children(a).into_iter().try_for_each(|child| self.link_between(child, b))?;
        } else {
            second.children(b).into_iter().try_for_each(|child| self.link_between(a, child))?;
        }
        Ok(())
    }
}

/// Unites the components within a leaf, and returns whether there is only one.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512bw+avx512dq", "x86_64+avx2"))]
fn link_in_leaf(forest: &mut Forest, leaf: &Node) -> bool {
    let (mut left, mut components) = (leaf.full_mask(), 0);
    while left != 0 {
        let root = leaf.start + left.trailing_zeros();
        let mut queued = left & left.wrapping_neg();
        left &= !queued;
        components += 1;
        while queued != 0 {
            let site = leaf.start + queued.trailing_zeros();
            forest.parents[(site - forest.first_site) as usize] = root;
            let found =
                if left == 0 { 0 } else { forest.index.adjacent_lanes(site, leaf.start, left) };
            queued = queued & (queued - 1) | found;
            left &= !found;
        }
    }
    components == 1
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512bw+avx512dq", "x86_64+avx2"))]
fn link_leaves(forest: &mut Forest, first: &Node, second: &Node, one_edge_will_do: bool) {
    let index = forest.index;
    let [near, _] = index.gauge.lanes_to_box(index.tree.lanes(first.start), &second.bounds);
    for lane in lanes_in(at_most(&near, index.limits.outer) & first.full_mask()) {
        let site = first.start + lane;
        for other in lanes_in(index.adjacent_lanes(site, second.start, second.full_mask())) {
            forest.unite(site, second.start + other);
            if one_edge_will_do {
                return;
            }
        }
    }
}
