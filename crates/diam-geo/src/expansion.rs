//! One step of the edge-free search: from a set of sites to the unreached ones next to it.
//!
//! The tree of targets is descended with a shrinking list of the source boxes that may reach the
//! current node. A node that one site of a source covers is taken whole, and one that none can reach is
//! skipped, so only nodes on the boundary of the new ball, or of the old, are opened.

use std::hint::select_unpredictable;

use diam_graph::AHEAD;
use multiversion::multiversion;

use crate::gauge::{Bounds, Gauge, Limits, Position, at_most, lanes_in};
use crate::tree::{Node, Piece, Tree};
use crate::{PointIndex, Site};

/// The state of an inner node of which some sites are reached and some are not.
const PARTLY_OPEN: u32 = 1;

/// The width of a source that cannot be split, or need not be.
const UNSPLIT: f32 = -1.0;

const SQUARE: &Gauge = &Gauge::Polygon(Vec::new());

/// After a search that opened this share of the nodes, copying all is faster than finding those.
const COPIED_SHARE: u64 = 64;

/// A piece of the frontier, with a box round just its own sites.
#[derive(Clone, Copy, Debug)]
struct Source {
    bounds: Bounds,
    /// Where one of its sites lies. That reaches a whole box far more often than all its sites do.
    sample: Position,
    piece: Piece,
    /// The node's width if it can be split, and otherwise [`UNSPLIT`].
    width: f32,
    /// A leaf's first site. For an inner node, where its halves are among the pieces, or zero.
    link: u32,
}

impl Source {
    #[inline(always)]
    fn whole(id: u32, tree: &Tree) -> Self {
        let node = tree.node(id);
        let sample = tree.position(node.start.midpoint(node.end - 1));
        let piece = Piece { node: id, mask: node.full_mask() };
        let (width, link) = if node.is_leaf() { (UNSPLIT, node.start) } else { (node.width, 0) };
        Self { bounds: node.bounds, sample, piece, width, link }
    }
}

/// The two halves of piece `id`, an inner node. They are made the first time that they are needed.
#[inline(always)]
fn halves(pieces: &mut Vec<Source>, id: u32, index: &PointIndex) -> [u32; 2] {
    let Source { piece: Piece { node, .. }, mut link, .. } = pieces[id as usize];
    if link == 0 {
        link = pieces.len() as u32;
        pieces[id as usize].link = link;
        for child in index.tree.node(node).children(node) {
            pieces.push(Source::whole(child, &index.tree));
        }
    }
    [link, link + 1]
}

/// Which targets a step takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    /// Those adjacent to some source.
    Adjacent,
    /// Those that some source is not adjacent to.
    Apart,
}

#[derive(Clone, Debug)]
pub(crate) struct Expansion<'i> {
    index: &'i PointIndex<'i>,
    /// The unreached sites of each node: a mask for a leaf; none, all or [`PARTLY_OPEN`] for an
    /// inner node. Entries below a node with none are stale.
    open: Vec<u32>,
    all_open: Vec<u32>,
    /// The frontier's pieces, and the parts that they have been split into.
    pieces: Vec<Source>,
    /// Lists of those for the nodes on the way down, end to end.
    sources: Vec<u32>,
    /// Source leaves, as start and mask, with the lanes of a target leaf that they may reach.
    doubts: Vec<(Site, u32, u32)>,
    /// The frontier: the pieces that were taken last.
    pub taken: Vec<Piece>,
    /// Nodes opened since the last reset.
    pub visits: u64,
}

impl<'i> Expansion<'i> {
    pub fn new(index: &'i PointIndex<'i>) -> Self {
        let all_open: Vec<u32> = index.tree.nodes.iter().map(Node::full_mask).collect();
        let (pieces, sources, doubts, taken) = Default::default();
        Self { index, open: all_open.clone(), all_open, pieces, sources, doubts, taken, visits: 0 }
    }

    pub fn reset(&mut self) {
        self.reopen();
        self.taken.clear();
        self.visits = 0;
    }

    /// Makes every site unreached, and keeps the frontier.
    pub fn reopen(&mut self) {
        if self.visits * COPIED_SHARE >= self.open.len() as u64 {
            self.open.copy_from_slice(&self.all_open);
        } else {
            self.reopen_subtree(0);
        }
    }

    /// Nothing is taken under a node that is all open, so the time follows the last search's.
    fn reopen_subtree(&mut self, id: u32) {
        let (node, all) = (self.index.tree.node(id), self.all_open[id as usize]);
        if std::mem::replace(&mut self.open[id as usize], all) != all && !node.is_leaf() {
            node.children(id).into_iter().for_each(|child| self.reopen_subtree(child));
        }
    }

    /// Takes `sites`, which are increasing and unreached, and all under node `id`.
    pub fn take_sites(&mut self, id: u32, sites: &[Site]) {
        if sites.is_empty() {
            return;
        }
        let tree = &self.index.tree;
        let node = tree.node(id);
        if sites.len() == node.sites().len() {
            self.take_node(id);
        } else if node.is_leaf() {
            self.take_lanes(id, sites.iter().fold(0, |mask, site| mask | 1 << (site - node.start)));
        } else {
            let [left, right] = node.children(id);
            let cut = sites.partition_point(|&site| site < tree.node(left).end);
            self.take_sites(left, &sites[..cut]);
            self.take_sites(right, &sites[cut..]);
            self.open[id as usize] = PARTLY_OPEN;
        }
    }

    /// Swaps reached and unreached. The newly reached become the frontier.
    pub fn invert(&mut self) {
        self.taken.clear();
        if !self.open.is_empty() {
            self.invert_subtree(0, self.open.len() as u32);
        }
    }

    fn invert_subtree(&mut self, id: u32, end: u32) {
        let (node, open) = (self.index.tree.node(id), self.open[id as usize]);
        if open == 0 {
            let subtree = id as usize..end as usize;
            self.open[subtree.clone()].copy_from_slice(&self.all_open[subtree]);
        } else if node.is_leaf() || open != PARTLY_OPEN {
            self.taken.push(Piece { node: id, mask: open });
            self.open[id as usize] = node.full_mask() & !open;
        } else {
            let [left, right] = node.children(id);
            self.invert_subtree(left, right);
            self.invert_subtree(right, end);
        }
    }

    /// Takes the unreached sites that are `wanted` by the frontier, which they replace.
    pub fn step(&mut self, wanted: Wanted) {
        if self.open.first().is_none_or(|&open| open == 0) {
            self.taken.clear();
            return;
        }
        let tree = &self.index.tree;
        self.sources.clear();
        self.sources.extend(0..self.taken.len() as u32);
        self.pieces.clear();
        self.pieces.extend(self.taken.iter().enumerate().map(|(at, &piece)| {
            if let Some(later) = self.taken.get(at + AHEAD / 2) {
                tree.prefetch_node(later.node);
                tree.prefetch_sites(self.taken[at + AHEAD / 4].node);
            }
            let node = tree.node(piece.node);
            let mut source = Source { piece, ..Source::whole(piece.node, tree) };
            if piece.mask != node.full_mask() {
                source.bounds = Bounds::of_lanes(tree.lanes(node.start), piece.mask);
                source.sample = tree.position(node.start + piece.mask.trailing_zeros());
            }
            source
        }));
        self.taken.clear();
        self.visit(0, 0, wanted);
    }

    /// Visits an open node with the sources from `first` on.
    fn visit(&mut self, id: u32, first: usize, wanted: Wanted) {
        self.visits += 1;
        let node = self.index.tree.node(id);
        let own = self.sources.len();
        match node.is_leaf() {
            true => self.index.tree.prefetch_sites(id),
            false => node.children(id).into_iter().for_each(|it| self.index.tree.prefetch_node(it)),
        }
        // What is left of a leaf lies away from the frontier, so a box round just that meets less.
        let (open, mut target) = (self.open[id as usize], *node);
        if node.is_leaf() && open != node.full_mask() {
            target.bounds = Bounds::of_lanes(self.index.tree.lanes(node.start), open);
        }
        if narrow(self, &target, first, wanted) {
            self.take_node(id);
        } else if self.sources.len() > own && node.is_leaf() {
            let reached = reached_lanes(self, node.start, open, own, wanted);
            self.take_lanes(id, reached);
        } else if self.sources.len() > own {
            let (children, before) = (node.children(id), self.taken.len());
            for child in children {
                if self.open[child as usize] != 0 {
                    self.visit(child, own, wanted);
                }
            }
            if self.taken.len() > before {
                let any_open = children.iter().any(|&child| self.open[child as usize] != 0);
                self.open[id as usize] = if any_open { PARTLY_OPEN } else { 0 };
            }
        }
        self.sources.truncate(own);
    }

    /// Appends the sources from `first` on that may reach `target`, split until none is wider than
    /// it. Returns true, and stops, if one of them reaches all of it.
    #[inline(always)]
    fn narrow(&mut self, gauge: &Gauge, target: &Node, first: usize, wanted: Wanted) -> bool {
        let Self { index, pieces, sources, .. } = self;
        let (Limits { inner, outer }, Node { bounds, width, .. }) = (index.limits, *target);
        let own = sources.len();
        sources.extend_from_within(first..);
        let (mut next, mut kept) = (own, own);
        while next < sources.len() {
            // Sources that are too wide wait at the end of the list, as their two halves.
            let (end, list, known) = (sources.len(), &mut sources[..], &pieces[..]);
            let mut split = None;
            while next < end {
                let id = list[next];
                let source = &known[id as usize];
                next += 1;
                let [near, far] = gauge.between(&source.bounds, &bounds);
                let [nearest, farthest] = gauge.between(&Bounds::at(source.sample), &bounds);
                let (all, some) = match wanted {
                    Wanted::Adjacent => (farthest <= inner, near <= outer),
                    Wanted::Apart => (nearest > outer, far > inner),
                };
                if all {
                    return true;
                } else if select_unpredictable(some, source.width, UNSPLIT) > width {
                    split = Some(id);
                    break;
                }
                list[kept] = id;
                kept += usize::from(some);
            }
            if let Some(id) = split {
                sources.extend(halves(pieces, id, index));
            }
        }
        sources.truncate(kept);
        false
    }

    fn take_lanes(&mut self, leaf: u32, mask: u32) {
        if mask != 0 {
            self.taken.push(Piece { node: leaf, mask });
            self.open[leaf as usize] &= !mask;
        }
    }

    fn take_node(&mut self, id: u32) {
        let (node, open) = (self.index.tree.node(id), self.open[id as usize]);
        if open == PARTLY_OPEN && !node.is_leaf() {
            node.children(id).into_iter().for_each(|child| self.take_node(child));
            self.open[id as usize] = 0;
        } else {
            self.take_lanes(id, open);
        }
    }
}

/// [`Expansion::narrow`], compiled for the processor at hand.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512bw+avx512dq", "x86_64+avx2"))]
fn narrow(expansion: &mut Expansion, target: &Node, first: usize, wanted: Wanted) -> bool {
    // Each arm gets a loop of its own, with nothing left to decide in it.
    match (expansion.index.gauge, wanted) {
        (Gauge::Disk, Wanted::Adjacent) => expansion.narrow(&Gauge::Disk, target, first, wanted),
        (Gauge::Ball, Wanted::Adjacent) => expansion.narrow(&Gauge::Ball, target, first, wanted),
        (Gauge::Cube, Wanted::Adjacent) => expansion.narrow(&Gauge::Cube, target, first, wanted),
        (Gauge::Polygon(normals), Wanted::Adjacent) if normals.is_empty() => {
            expansion.narrow(SQUARE, target, first, wanted)
        }
        (gauge @ Gauge::Polygon(_), Wanted::Adjacent) => {
            expansion.narrow(gauge, target, first, wanted)
        }
        (gauge, Wanted::Apart) => expansion.narrow(gauge, target, first, wanted),
    }
}

/// Of the `open` lanes of the leaf at `start`, those that the sources from `first` on reach.
/// It uses those sources up.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512bw+avx512dq", "x86_64+avx2"))]
fn reached_lanes(
    expansion: &mut Expansion,
    start: Site,
    open: u32,
    first: usize,
    wanted: Wanted,
) -> u32 {
    let Expansion { index, pieces, sources, doubts, .. } = expansion;
    let lanes = index.tree.lanes(start);
    let mut left = open;
    doubts.clear();
    while sources.len() > first && left != 0 {
        let Some(id) = sources.pop() else { break };
        let source = &pieces[id as usize];
        let [near, far] = index.gauge.lanes_to_box(lanes, &source.bounds);
        let (sampled, Limits { inner, outer }) =
            (index.gauge.lanes_to_point(lanes, source.sample), index.limits);
        let (all, some) = match wanted {
            Wanted::Adjacent => (at_most(&sampled, inner), at_most(&near, outer)),
            Wanted::Apart => (!at_most(&sampled, outer), !at_most(&far, inner)),
        };
        left &= !all;
        if some & left == 0 {
            continue;
        }
        if source.width == UNSPLIT {
            doubts.push((source.link, source.piece.mask, some));
        } else {
            sources.extend(halves(pieces, id, index));
        }
    }
    for &(source_start, mask, some) in doubts.iter() {
        let none = if wanted == Wanted::Adjacent { 0 } else { mask };
        for lane in lanes_in(some & left) {
            let reached = index.adjacent_lanes(start + lane, source_start, mask) != none;
            left &= !(u32::from(reached) << lane);
        }
    }
    open & !left
}
