//! From the roots down: the true distances within each bag, and the few arcs that give them.

use diam_graph::{Control, Stop};
use multiversion::multiversion;

use super::bags::{SMALLEST_SHARED_SUBTREE, SMALLEST_WATCHED_BAG, Scratch, places_in_bag};
use super::eliminate::Pivots;
use super::shortcuts::{Shortcut, Shortcuts};
use crate::dissect::tree::{Node, Tree};
use crate::lanes::cell::{Cell, Vector, relax};
use crate::lanes::matrix::Matrix;
use crate::threads::{ALL, map_shared};

/// What becomes of a shortest arc if others give a path as short.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TiedArcs {
    /// Distances do not need it.
    Dropped,
    /// Counts of paths do.
    Kept,
}

/// The arcs up, and then down if the network is directed.
pub(super) fn shortcuts<C: Cell>(
    pivots: &Pivots<C>,
    tree: &Tree,
    ties: TiedArcs,
    control: &Control,
) -> Result<Vec<Shortcuts<C>>, Stop> {
    let pruning = Pruning { pivots, tree, ties, control };
    let mut output = pruning.output();
    let above = Bag { node: &Node::default(), distances: &[] };
    pruning.siblings(tree.roots_of(0..tree.nodes.len()), above, &mut output)?;
    Ok(output.ways)
}

struct Pruning<'a, C> {
    pivots: &'a Pivots<C>,
    tree: &'a Tree,
    ties: TiedArcs,
    control: &'a Control,
}

#[derive(Clone, Copy)]
struct Bag<'a, C: Cell> {
    node: &'a Node,
    /// From row to column, and then from column to row if the network is directed.
    distances: &'a [Matrix<C>],
}

/// The arcs found so far, and space to work in.
struct Output<C: Cell> {
    ways: Vec<Shortcuts<C>>,
    scratch: Scratch<C>,
}

impl<C: Cell> Pruning<'_, C> {
    fn output(&self) -> Output<C> {
        let ways = (0..self.pivots.ways).map(|_| Shortcuts::new()).collect();
        Output { ways, scratch: Scratch::new() }
    }

    fn siblings(
        &self,
        siblings: impl Iterator<Item = usize> + Clone,
        above: Bag<C>,
        output: &mut Output<C>,
    ) -> Result<(), Stop> {
        let is_large =
            |&index: &usize| self.tree.nodes[index].subtree.len() > SMALLEST_SHARED_SUBTREE;
        let mut large: Vec<usize> = siblings.clone().take_while(is_large).collect();
        if large.len() > 1 {
            self.control.check()?;
            let run = |index| {
                let mut output = self.output();
                self.subtree(index, above, &mut output).map(|()| output.ways)
            };
            for ways in map_shared(large.clone(), ALL, &run)? {
                output.ways.iter_mut().zip(ways).for_each(|(all, later)| all.append(later));
            }
        } else {
            large.clear();
        }
        siblings.skip(large.len()).try_for_each(|index| self.subtree(index, above, output))
    }

    /// A peeled vertex has so few arcs that pruning them costs more than it saves.
    fn keep_all(&self, index: usize, ways: &mut [Shortcuts<C>]) {
        let (boundary, mut pivots) =
            (self.tree.boundary(&self.tree.nodes[index]), self.pivots.of(index));
        for way in ways {
            let lengths = pivots.split_off(..boundary.len()).unwrap_or_default();
            let arcs =
                boundary.iter().zip(lengths).map(|(&depth, &length)| Shortcut { depth, length });
            way.arcs.extend(arcs.filter(|arc| arc.length < C::INFINITE));
            way.offsets.push(way.arcs.len());
        }
    }

    fn subtree(&self, index: usize, above: Bag<C>, output: &mut Output<C>) -> Result<(), Stop> {
        let (tree, node) = (self.tree, &self.tree.nodes[index]);
        if node.is_peeled {
            (index..node.next as usize).for_each(|index| self.keep_all(index, &mut output.ways));
            return Ok(());
        }
        let (boundary, size) = (tree.boundary(node), node.bag_size());
        places_in_bag(tree, above.node, node, &mut output.scratch.places);
        let mut distances = Vec::with_capacity(self.pivots.ways);
        for way in 0..self.pivots.ways {
            let mut matrix = output.scratch.matrix(node, self.control)?;
            for (from, &row) in output.scratch.places.iter().enumerate() {
                for (to, &column) in output.scratch.places.iter().enumerate() {
                    *matrix.at(from, to) = above.distances[way].get(row, column);
                }
            }
            distances.push(matrix);
        }

        let (mut pivots, first_depth) =
            (self.pivots.of(index), tree.depth[node.subtree.start as usize]);
        for own in boundary.len()..size {
            if size >= SMALLEST_WATCHED_BAG {
                self.control.check()?;
            }
            for (matrix, way) in distances.iter_mut().zip(&mut output.ways) {
                let (lengths, first) =
                    (pivots.split_off(..own).unwrap_or_default(), way.arcs.len());
                keep_needed(matrix, lengths, &mut output.scratch.places, &mut way.arcs);
                if self.ties == TiedArcs::Kept {
                    let all = (0..).zip(lengths).map(|(depth, &length)| Shortcut { depth, length });
                    let is_shortest = |arc: &Shortcut<C>| {
                        arc.length < C::INFINITE
                            && arc.length == matrix.get(own, arc.depth as usize)
                    };
                    way.arcs.truncate(first);
                    way.arcs.extend(all.filter(is_shortest));
                }
                for arc in &mut way.arcs[first..] {
                    let among_own = || first_depth + arc.depth - boundary.len() as u32;
                    arc.depth = boundary.get(arc.depth as usize).copied().unwrap_or_else(among_own);
                }
                way.offsets.push(way.arcs.len());
            }
            if node.subtree.len() == 1 {
                continue;
            }
            for (way, opposite) in (0..distances.len()).zip((0..distances.len()).rev()) {
                for other in 0..own {
                    *distances[opposite].at(other, own) = distances[way].get(own, other);
                }
                *distances[way].at(own, own) = C::ZERO;
            }
        }
        self.siblings(tree.children(index), Bag { node, distances: &distances }, output)?;
        distances.into_iter().for_each(|matrix| output.scratch.give_back(matrix));
        Ok(())
    }
}

/// Fills in the row after those that `lengths` leads to, and adds the arcs that this took, each with
/// its place in the bag for a depth.
///
/// Shortest first, an arc is needed only if those before it give no path as short to its head.
#[multiversion(targets("x86_64+avx2"))]
fn keep_needed<C: Cell>(
    distances: &mut Matrix<C>,
    lengths: &[C],
    open: &mut Vec<usize>,
    needed: &mut Vec<Shortcut<C>>,
) {
    let width = distances.width;
    let (earlier, row) = distances.split_at(lengths.len());
    let row = &mut row[..Vector::<C>::count_for(lengths.len())];
    open.clear();
    open.extend(0..lengths.len());
    loop {
        let (mut kept, mut head, mut length) = (0, 0, C::INFINITE);
        for at in 0..open.len() {
            let place = open[at];
            let is_open = lengths[place] < row[place / C::LANES].lanes()[place % C::LANES];
            open[kept] = place;
            kept += usize::from(is_open);
            if is_open & (lengths[place] < length) {
                (head, length) = (place, lengths[place]);
            }
        }
        if kept == 0 {
            return;
        }
        open.truncate(kept);
        relax(row, &earlier[head * width..], length);
        needed.push(Shortcut { depth: head as u32, length });
    }
}
