//! Choosing the regions: a child is made where linking a row to it is cheaper than sweeping it.

use std::ops::Range;

use diam_graph::Summand;
use rayon::prelude::*;

use super::region::{Member, Region, STAYS};
use crate::contract::Heads;
use crate::dissect::tree::{Node, Position, Tree};
use crate::lanes::cell::Cell;
use crate::problem::STEP;
use crate::sums::Instance;

/// What decides whether a region pays, in tenths of a processor cycle for one row.
#[derive(Clone, Copy)]
pub(crate) struct Prices {
    /// Sweeping one vertex and adding up its distance.
    pub target: usize,
    /// Linking the row to a pattern; `None` if patterns are not to be merged.
    pub link: Option<usize>,
    /// What each vertex of the interface adds to that.
    pub column: usize,
}

/// The parts of those prices, as measured.
const SWEEPING_A_VECTOR: usize = 50;
const SCANNING: usize = 5;
const COUNTING: usize = 15;
const LINKING: usize = 1000;
const LINKING_A_COLUMN: usize = 20;

impl Prices {
    pub fn of<C: Cell>(instance: &Instance<C>) -> Self {
        let layout = instance.layout;
        let has_decay = layout.summands.iter().any(|&it| it != Summand::Distance && it != STEP);
        let adding = match layout.has_histograms {
            true => COUNTING,
            // Most bins are narrower than any leaf, and then only long rows make links pay.
            false if layout.bins.is_some() => 0,
            false if has_decay => COUNTING,
            false if instance.needs_spans || layout.width() > 0 => SCANNING,
            false => 0,
        };
        Self {
            target: SWEEPING_A_VECTOR / C::LANES + adding,
            link: C::MERGES.then_some(LINKING),
            column: LINKING_A_COLUMN,
        }
    }
}

/// Components are taken together up to this many vertices, so that their sources fill the lanes.
const SMALLEST_ROOT: usize = 128;

/// A region's children have at most one in this many of its vertices.
const FAN_OUT: usize = 5;

/// Few patterns merge at a wide interface, so a root skips to smaller children the wider its bags
/// are. This is the square of its fan-out, for each vertex of its largest bag.
const ROOT_FAN_OUT_SQUARED: usize = 2;

/// Children need be no smaller than what is swept for the price of this many links.
const LEAF_IN_LINKS: usize = 4;

/// Siblings are taken together while they are this many times smaller than a child may be.
const SIZE_SPREAD: usize = 4;

pub(crate) struct Division<'a> {
    pub tree: &'a Tree,
    pub hierarchy: &'a dyn Heads,
    /// By position.
    pub is_target: &'a [bool],
    pub prices: Prices,
}

impl Division<'_> {
    /// Regions with no path between them, which hold every vertex.
    pub fn roots(&self) -> Vec<Region> {
        let groups = self.groups(self.tree.roots_of(0..self.tree.nodes.len()), SMALLEST_ROOT);
        let plan = |nodes: Range<usize>| self.divided(self.undivided(nodes.clone()), nodes, true);
        groups.into_par_iter().map(plan).collect()
    }

    /// Runs of siblings that have `size` vertices at least, but for the last.
    fn groups(&self, siblings: impl Iterator<Item = usize>, size: usize) -> Vec<Range<usize>> {
        let mut groups: Vec<Range<usize>> = Vec::new();
        for index in siblings {
            let next = self.tree.nodes[index].next as usize;
            match groups.last_mut() {
                Some(last) if self.positions(last).len() < size => last.end = next,
                _ => groups.push(index..next),
            }
        }
        groups
    }

    fn positions(&self, nodes: &Range<usize>) -> Range<Position> {
        self.tree.nodes[nodes.start].subtree.start..self.tree.nodes[nodes.end - 1].subtree.end
    }

    /// The region of these nodes, with no targets or children yet.
    fn undivided(&self, nodes: Range<usize>) -> Region {
        let (tree, positions) = (self.tree, self.positions(&nodes));
        let depths = &tree.depth[positions.start as usize..positions.end as usize];
        let has_arc = self.hierarchy.heads(positions.clone(), depths[0]);
        let heads = |ways: &[Vec<bool>]| {
            let is_head =
                |&a: &Position| ways.iter().any(|way| way[tree.depth[a as usize] as usize]);
            let mut heads = Vec::from_iter(tree.path_up(positions.start).skip(1).filter(is_head));
            heads.reverse();
            heads
        };
        let (interface, boundary) = (heads(&has_arc[..1]), heads(&has_arc));
        let height = depths.iter().max().map_or(0, |&depth| depth as usize + 1);
        Region { positions, interface, boundary, height, ..Region::default() }
    }

    /// Gives `region` its children, and shares out its members.
    fn divided(&self, mut region: Region, nodes: Range<usize>, is_root: bool) -> Region {
        let mut children = Vec::new();
        if let Some(link) = self.prices.link {
            let bags =
                self.tree.nodes[nodes.clone()].iter().take_while(|_| is_root).map(Node::bag_size);
            let fan_out = (ROOT_FAN_OUT_SQUARED * bags.max().unwrap_or(0)).isqrt().max(FAN_OUT);
            let largest =
                (region.positions.len() / fan_out).max(LEAF_IN_LINKS * link / self.prices.target);
            if region.positions.len() > 2 * largest {
                self.find_children(nodes, largest, link, &mut children);
            }
        }
        let child_nodes: Vec<_>;
        (region.children, child_nodes) = children.into_iter().unzip();
        let within = region.stretches().into_iter().flatten();
        region.loose.extend(within.map(|position| Member { position, owner: STAYS }));

        // A member in a child's interface costs that child next to nothing, and it has fewer rows.
        for (child, index) in region.children.iter_mut().zip(0..) {
            for ancestor in &child.interface {
                let found = region.loose.binary_search_by_key(ancestor, |member| member.position);
                if let Some(member) =
                    found.ok().map(|at| &mut region.loose[at]).filter(|m| m.owner == STAYS)
                {
                    child.loose.push(*member);
                    member.owner = index;
                }
            }
        }
        let staying = region
            .loose
            .iter()
            .filter(|member| member.owner == STAYS)
            .map(|member| member.position);
        region.targets = staying.filter(|&position| self.is_target[position as usize]).collect();
        let divide = |(child, nodes): (&mut Region, _)| {
            *child = self.divided(std::mem::take(child), nodes, false)
        };
        region.children.par_iter_mut().zip(child_nodes).for_each(divide);
        region.target_count = region.targets.len()
            + region.children.iter().map(|child| child.target_count).sum::<usize>();
        region
    }

    /// Appends the regions of about `largest` vertices at most among `nodes` that pay.
    fn find_children(
        &self,
        nodes: Range<usize>,
        largest: usize,
        link: usize,
        children: &mut Vec<(Region, Range<usize>)>,
    ) {
        let mut siblings = self.tree.roots_of(nodes).peekable();
        while let Some(large) = siblings.next_if(|&s| self.tree.nodes[s].subtree.len() > largest) {
            self.find_children(
                large + 1..self.tree.nodes[large].next as usize,
                largest,
                link,
                children,
            );
        }
        for group in self.groups(siblings, largest / SIZE_SPREAD) {
            let saving = self.positions(&group).len() * self.prices.target;
            if saving >= link {
                let child = self.undivided(group.clone());
                if saving >= link + child.interface.len() * self.prices.column {
                    children.push((child, group));
                }
            }
        }
    }
}
