//! The sites that a sweep has just reached, as a tree of boxes that know which sources they carry.

use diam_graph::SourceSet;

use crate::Site;
use crate::gauge::Bounds;
use crate::tree::Tree;

/// The width of a box that is a leaf, and so is never split.
pub(super) const UNSPLIT: f32 = -1.0;

/// Some sites, and all the sources that have just reached them.
#[derive(Clone, Copy, Debug)]
pub(super) struct FrontierBox {
    pub carried: SourceSet,
    pub bounds: Bounds,
    /// The longest side of the bounds, or [`UNSPLIT`].
    pub width: f32,
    pub parts: Parts,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Parts {
    Halves([u32; 2]),
    /// An inner node of the tree of sites, all of which carry the same. It is halved when needed.
    Whole(u32),
    Leaf(Leaf),
}

/// The sites of a leaf that are in the mask.
#[derive(Clone, Copy, Debug)]
pub(super) struct Leaf {
    pub start: Site,
    pub mask: u32,
    /// Where its sets are stored: one for each lane, or one for all.
    pub stored: u32,
    pub is_uniform: bool,
}

impl Leaf {
    /// Where the set of a lane is stored.
    #[inline(always)]
    pub fn set_of(self, lane: u32) -> u32 {
        self.stored + if self.is_uniform { 0 } else { lane }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Frontier {
    pub boxes: Vec<FrontierBox>,
    /// For the lanes of the leaves, the sources that have just reached them.
    pub sets: Vec<SourceSet>,
}

impl Frontier {
    #[inline(always)]
    pub fn push(&mut self, new: FrontierBox) -> u32 {
        self.boxes.push(new);
        self.boxes.len() as u32 - 1
    }

    /// Adds the box of node `id`, every site of which carries the same.
    #[inline(always)]
    pub fn push_whole(&mut self, id: u32, carried: SourceSet, tree: &Tree) -> u32 {
        let node = tree.node(id);
        let (mut width, mut parts) = (node.width, Parts::Whole(id));
        if node.is_leaf() {
            let (mask, stored) = (node.full_mask(), self.sets.len() as u32);
            self.sets.push(carried);
            (width, parts) =
                (UNSPLIT, Parts::Leaf(Leaf { start: node.start, mask, stored, is_uniform: true }));
        }
        self.push(FrontierBox { carried, bounds: node.bounds, width, parts })
    }

    #[inline(always)]
    pub fn join(&mut self, left: Option<u32>, right: Option<u32>) -> Option<u32> {
        let Some(halves) = left.zip(right).map(<[u32; 2]>::from) else { return left.or(right) };
        let (a, b) = (&self.boxes[halves[0] as usize], &self.boxes[halves[1] as usize]);
        let corners = [a.bounds.low, a.bounds.high, b.bounds.low, b.bounds.high];
        let bounds = Bounds::around(corners.into_iter());
        let (carried, width) = (a.carried.or(b.carried), bounds.longest_side().1 as f32);
        Some(self.push(FrontierBox { carried, bounds, width, parts: Parts::Halves(halves) }))
    }

    /// The halves of a box that is not a leaf.
    #[inline(always)]
    pub fn halves(&mut self, id: u32, tree: &Tree) -> [u32; 2] {
        match self.boxes[id as usize].parts {
            Parts::Halves(halves) => halves,
            Parts::Whole(node) => {
                let (carried, [left, right]) =
                    (self.boxes[id as usize].carried, tree.node(node).children(node));
                let halves =
                    [self.push_whole(left, carried, tree), self.push_whole(right, carried, tree)];
                self.boxes[id as usize].parts = Parts::Halves(halves);
                halves
            }
            Parts::Leaf(_) => unreachable!("no target is narrower than a leaf's width"),
        }
    }
}
