//! Neighbours and edges, for when they are few enough to count or list.

use std::ops::Range;

use diam_graph::{Control, Graph, MAX_EDGES, Stop, Vertex};
use multiversion::multiversion;
use rayon::prelude::*;

use crate::gauge::{Bounds, at_most, lanes_in};
use crate::tree::{Node, Piece};
use crate::{PointIndex, Site};

/// How many degrees an estimate of the number of edges is made from.
const SAMPLES: usize = 128;

/// How many tree nodes make one task.
const NODES_PER_TASK: usize = 64;

/// Whose edges are meant.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ends {
    Vertices,
    Sites,
}

impl PointIndex<'_> {
    /// Calls `visit` on each neighbour of `v`, which is not its own, in no particular order.
    pub fn for_each_neighbour(&self, v: Vertex, mut visit: impl FnMut(Vertex)) {
        self.for_each_run_near(self.site_of(v), |run| {
            self.vertices_in(run).iter().filter(|&&w| w != v).for_each(|&w| visit(w));
        });
    }

    /// Calls `visit` on the sites adjacent to `site`, itself included, as increasing runs of
    /// consecutive numbers. The time follows the boundary of the shape, not its area.
    pub(crate) fn for_each_run_near(&self, site: Site, mut visit: impl FnMut(Range<Site>)) {
        let here = Bounds::at(self.tree.position(site));
        self.for_each_node_near(0, &here, 0, &mut |id, node, covered| {
            let mask = if covered { node.full_mask() } else { adjacent_in(self, site, node) };
            self.tree.runs(Piece { node: id, mask }).for_each(&mut visit);
        });
    }

    /// Visits the nodes under `id` that all of `bounds` covers (with `true`), and the other leaves
    /// that it may reach. It skips nodes that end before site `from`.
    fn for_each_node_near(
        &self,
        id: u32,
        bounds: &Bounds,
        from: Site,
        visit: &mut impl FnMut(u32, &Node, bool),
    ) {
        let node = self.tree.node(id);
        let [near, far] = self.gauge.between(&node.bounds, bounds);
        if near > self.limits.outer || node.end <= from {
        } else if far <= self.limits.inner || node.is_leaf() {
            visit(id, node, far <= self.limits.inner);
        } else {
            for child in node.children(id) {
                self.for_each_node_near(child, bounds, from, visit);
            }
        }
    }

    /// The number of edges, estimated from the degrees of a few evenly spread vertices.
    pub fn estimated_edge_count(&self) -> u64 {
        let vertices = self.vertices_in(0..self.site_count() as Site);
        self.estimate(Ends::Vertices, vertices.len(), |at| self.site_of(vertices[at]))
    }

    /// Like [`Self::estimated_edge_count`], for the edges between sites.
    #[doc(hidden)]
    pub fn estimated_site_edge_count(&self) -> u64 {
        self.estimate(Ends::Sites, self.site_count(), |at| at as Site)
    }

    fn estimate(&self, ends: Ends, count: usize, site: impl Fn(usize) -> Site) -> u64 {
        let samples = count.min(SAMPLES);
        let mut degrees = 0;
        for at in (0..samples).map(|sample| (2 * sample + 1) * count / (2 * samples)) {
            self.for_each_run_near(site(at), |run| degrees += self.size(ends, run));
            degrees -= 1;
        }
        (u128::from(degrees) * count as u128 / (2 * samples.max(1)) as u128) as u64
    }

    #[inline]
    fn size(&self, ends: Ends, run: Range<Site>) -> u64 {
        (if ends == Ends::Sites { run.len() } else { self.vertices_in(run).len() }) as u64
    }

    /// The exact number of edges, counted box by box, in parallel.
    pub fn edge_count(&self, control: &Control) -> Result<u64, Stop> {
        Ok(self.count_by_task(Ends::Vertices, control)?.iter().sum())
    }

    /// Lists the edges. It takes 16 bytes an edge at its peak, and stops with
    /// [`Stop::MemoryLimit`] if that is too much, or if they are more than a [`Graph`] can hold.
    pub fn to_graph(&self, control: &Control) -> Result<Graph, Stop> {
        self.list(Ends::Vertices, control)
    }

    /// Like [`Self::to_graph`], for the graph whose vertices are the sites.
    #[doc(hidden)]
    pub fn to_site_graph(&self, control: &Control) -> Result<Graph, Stop> {
        self.list(Ends::Sites, control)
    }

    fn count_by_task(&self, ends: Ends, control: &Control) -> Result<Vec<u64>, Stop> {
        let count = |nodes: &[Node]| {
            let mut count = 0;
            self.for_each_later_run(nodes, control, |site, run| {
                count += self.size(ends, site..site + 1) * self.size(ends, run);
            })?;
            let sizes = leaf_sites(nodes).map(|site| self.size(ends, site..site + 1));
            Ok(count + sizes.map(|size| size * (size - 1) / 2).sum::<u64>())
        };
        self.tree.nodes.par_chunks(NODES_PER_TASK).map(count).collect()
    }

    fn list(&self, ends: Ends, control: &Control) -> Result<Graph, Stop> {
        let counts = self.count_by_task(ends, control)?;
        let total = usize::try_from(counts.iter().sum::<u64>()).ok();
        let total = total.filter(|&total| total <= MAX_EDGES).ok_or(Stop::MemoryLimit)?;
        let n = self.size(ends, 0..self.site_count() as Site) as usize;
        // Each edge is listed once here, and both ways in the graph.
        let edge_bytes = total.saturating_mul(2 * size_of::<[Vertex; 2]>());
        let _memory = control.reserve(edge_bytes.saturating_add(size_of::<u32>() * n))?;
        let mut edges = vec![[0; 2]; total];
        let mut rest = &mut edges[..];
        let shares: Vec<_> =
            counts.iter().filter_map(|&count| rest.split_off_mut(..count as usize)).collect();
        self.tree.nodes.par_chunks(NODES_PER_TASK).zip(shares).try_for_each(|(nodes, share)| {
            let mut slots = share.iter_mut();
            let mut put = |edge| slots.next().into_iter().for_each(|slot| *slot = edge);
            if ends == Ends::Sites {
                return self.for_each_later_run(nodes, control, |site, run| {
                    run.for_each(|other| put([site, other]));
                });
            }
            for twins in leaf_sites(nodes).map(|site| self.vertices_at(site)) {
                for (at, &u) in twins.iter().enumerate() {
                    twins[..at].iter().for_each(|&v| put([u, v]));
                }
            }
            self.for_each_later_run(nodes, control, |site, run| {
                for &u in self.vertices_at(site) {
                    self.vertices_in(run.clone()).iter().for_each(|&v| put([u, v]));
                }
            })
        })?;
        Graph::from_edges(n, &edges).map_err(|_| Stop::MemoryLimit)
    }

    /// For each site in the leaves among `nodes`, visits the adjacent sites with higher numbers.
    fn for_each_later_run(
        &self,
        nodes: &[Node],
        control: &Control,
        mut visit: impl FnMut(Site, Range<Site>),
    ) -> Result<(), Stop> {
        control.check()?;
        for leaf in nodes.iter().filter(|node| node.is_leaf()) {
            self.for_each_node_near(0, &leaf.bounds, leaf.start, &mut |id, node, covered| {
                let mut masks = [node.full_mask(); 32];
                let lanes = match covered {
                    true => leaf.full_mask(),
                    false => adjacent_between(self, leaf, node, &mut masks),
                };
                for lane in lanes_in(lanes) {
                    let site = leaf.start + lane;
                    for run in self.tree.runs(Piece { node: id, mask: masks[lane as usize] }) {
                        if run.end > site + 1 {
                            visit(site, run.start.max(site + 1)..run.end);
                        }
                    }
                }
            });
        }
        Ok(())
    }
}

fn leaf_sites(nodes: &[Node]) -> impl Iterator<Item = Site> {
    nodes.iter().filter(|node| node.is_leaf()).flat_map(Node::sites)
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512bw+avx512dq", "x86_64+avx2"))]
fn adjacent_in(index: &PointIndex, site: Site, leaf: &Node) -> u32 {
    index.adjacent_lanes(site, leaf.start, leaf.full_mask())
}

/// Returns the lanes of leaf `first` that may reach leaf `second`, and sets their masks to the
/// lanes that they do reach.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512bw+avx512dq", "x86_64+avx2"))]
fn adjacent_between(index: &PointIndex, first: &Node, second: &Node, masks: &mut [u32; 32]) -> u32 {
    let [near, _] = index.gauge.lanes_to_box(index.tree.lanes(first.start), &second.bounds);
    let lanes = at_most(&near, index.limits.outer) & first.full_mask();
    for lane in lanes_in(lanes) {
        masks[lane as usize] =
            index.adjacent_lanes(first.start + lane, second.start, second.full_mask());
    }
    lanes
}
