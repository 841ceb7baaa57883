//! The result of a search.

use std::ops::Range;

use crate::gauge::{Bounds, Gauge, ball_sizes, lanes_in};
use crate::tree::Piece;
use crate::{PointIndex, Site};

/// The sites that a [`PointSearch`](crate::PointSearch) reached, by distance. It holds boxes of
/// sites, so its size follows the boundaries of the balls, and a clone is cheap.
#[derive(Clone, Debug)]
pub struct Levels<'i> {
    pub(crate) index: &'i PointIndex<'i>,
    pieces: Vec<Piece>,
    /// Where the pieces of each distance begin.
    starts: Vec<u32>,
    origin: Option<Site>,
}

impl<'i> Levels<'i> {
    pub(crate) fn new(index: &'i PointIndex<'i>) -> Self {
        Self { index, pieces: Vec::new(), starts: Vec::new(), origin: None }
    }

    pub(crate) fn restart(&mut self, origin: Option<Site>) {
        self.pieces.clear();
        self.starts.clear();
        self.origin = origin;
    }

    pub(crate) fn push(&mut self, level: &[Piece]) {
        self.starts.push(self.pieces.len() as u32);
        self.pieces.extend_from_slice(level);
    }

    fn pieces(&self, distance: u32) -> &[Piece] {
        let start = |at: usize| self.starts.get(at).map_or(self.pieces.len(), |&at| at as usize);
        &self.pieces[start(distance as usize)..start((distance as usize).saturating_add(1))]
    }

    /// The largest distance reached.
    pub fn depth(&self) -> u32 {
        self.starts.len().saturating_sub(1) as u32
    }

    /// The sites at `distance`, as increasing runs of consecutive numbers.
    pub fn runs(&self, distance: u32) -> impl Iterator<Item = Range<Site>> + '_ {
        self.pieces(distance).iter().flat_map(|&piece| self.index.tree.runs(piece))
    }

    /// Those of [`Self::runs`] that meet `sites`, and perhaps a few beside them, in logarithmic time.
    #[doc(hidden)]
    pub fn runs_near(
        &self,
        distance: u32,
        sites: Range<Site>,
    ) -> impl Iterator<Item = Range<Site>> + '_ {
        let (tree, pieces) = (&self.index.tree, self.pieces(distance));
        let first = pieces.partition_point(|piece| tree.node(piece.node).end <= sites.start);
        let near =
            pieces[first..].iter().take_while(move |piece| tree.node(piece.node).start < sites.end);
        near.flat_map(|&piece| tree.runs(piece))
    }

    /// The number of vertices whose sites are at `distance`.
    pub fn vertex_count(&self, distance: u32) -> usize {
        if self.index.site_count() < self.index.vertex_count() {
            return self.runs(distance).map(|run| self.index.vertices_in(run).len()).sum();
        }
        let size = |piece: &Piece| match piece.mask {
            u32::MAX => self.index.tree.node(piece.node).sites().len(),
            mask => mask.count_ones() as usize,
        };
        self.pieces(distance).iter().map(size).sum()
    }

    /// Of the sites at the largest distance, the one that lies farthest from the first source.
    pub fn farthest(&self) -> Option<Site> {
        let tree = &self.index.tree;
        let origin = Bounds::at(tree.position(self.origin?));
        let away = |bounds: &Bounds| ball_sizes(bounds.minus(&origin))[1];
        let (mut best, mut record) = (None, -1.0);
        for &piece in self.pieces(self.depth()) {
            if away(&tree.node(piece.node).bounds) > record {
                for site in tree.runs(piece).flatten() {
                    let distance = away(&Bounds::at(tree.position(site)));
                    if distance > record {
                        (best, record) = (Some(site), distance);
                    }
                }
            }
        }
        best
    }

    /// How far each of `sites` lies from the nearest site at `distance`, as a share of the shape's
    /// reach. It is approximate, and infinite beyond that reach.
    #[doc(hidden)]
    pub fn gaps(&self, distance: u32, sites: &[Site]) -> Vec<f64> {
        let PointIndex { tree, gauge, limits, .. } = self.index;
        let least =
            |piece: &Piece, to: &Bounds| gauge.between(&tree.node(piece.node).bounds, to)[0];
        let all = Bounds::around(sites.iter().map(|&site| tree.position(site)));
        let mut pieces = self.pieces(distance).to_vec();
        pieces.retain(|piece| least(piece, &all) <= limits.outer);
        pieces.sort_by_cached_key(|piece| least(piece, &Bounds::at(all.middle())).to_bits());
        let gap = |&site: &Site| {
            let (here, mut best) = (Bounds::at(tree.position(site)), limits.outer.next_up());
            for &piece in &pieces {
                self.shorten(piece, &here, &mut best);
            }
            let share = if best > limits.outer { f64::INFINITY } else { best / limits.outer };
            if matches!(gauge, Gauge::Polygon(_) | Gauge::Cube) { share } else { share.sqrt() }
        };
        sites.iter().map(gap).collect()
    }

    /// Lowers `best` to the least reading between `here` and a site of the piece.
    #[inline]
    fn shorten(&self, piece: Piece, here: &Bounds, best: &mut f64) {
        let PointIndex { tree, gauge, .. } = self.index;
        let node = tree.node(piece.node);
        if gauge.between(&node.bounds, here)[0] >= *best {
        } else if node.is_leaf() {
            let readings = gauge.lanes_to_point(tree.lanes(node.start), here.low);
            *best = lanes_in(piece.mask).map(|lane| readings[lane as usize]).fold(*best, f64::min);
        } else {
            let mut children = node.children(piece.node);
            children.sort_by_key(|&id| gauge.between(&tree.node(id).bounds, here)[0].to_bits());
            for id in children {
                self.shorten(Piece { node: id, mask: tree.node(id).full_mask() }, here, best);
            }
        }
    }

    /// A shortest path from a source to `target`, if it was reached.
    pub fn path_to(&self, target: Site) -> Option<Vec<Site>> {
        let PointIndex { tree, gauge, limits, .. } = self.index;
        let length =
            (0..=self.depth()).rfind(|&at| self.runs(at).any(|run| run.contains(&target)))?;
        let mut path = vec![target];
        for distance in (0..length).rev() {
            let last = path[path.len() - 1];
            let here = Bounds::at(tree.position(last));
            let in_reach = |piece: &&Piece| {
                gauge.between(&tree.node(piece.node).bounds, &here)[0] <= limits.outer
            };
            let pieces = self.pieces(distance).iter().filter(in_reach);
            let mut sites = pieces.flat_map(|&piece| tree.runs(piece)).flatten();
            path.push(sites.find(|&site| self.index.adjacent_sites(site, last))?);
        }
        path.reverse();
        Some(path)
    }
}
