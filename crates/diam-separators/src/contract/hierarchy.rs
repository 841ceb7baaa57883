//! The finished hierarchy.

use std::ops::Range;

use diam_graph::{Control, Reservation, Stop};

use super::eliminate::{self, CellOf};
use super::prune::{self, TiedArcs};
use super::shortcuts::Shortcuts;
use crate::dissect::tree::{Position, Tree};
use crate::lanes::cell::Cell;
use crate::network::Sides;

pub(crate) struct Hierarchy<C> {
    /// Up, and then down unless the network is undirected and they are the same.
    ways: Vec<Shortcuts<C>>,
    _memory: Reservation,
}

impl<C: Cell> Hierarchy<C> {
    pub fn new(
        arcs: Sides,
        cell_of: CellOf<C>,
        tree: &Tree,
        ties: TiedArcs,
        control: &Control,
    ) -> Result<Self, Stop> {
        let pivots = eliminate::pivots(arcs, cell_of, tree, control)?;
        let ways = prune::shortcuts(&pivots, tree, ties, control)?;
        drop(pivots);
        let memory = control.reserve(ways.iter().map(Shortcuts::memory).sum())?;
        Ok(Self { ways, _memory: memory })
    }

    pub fn up(&self) -> &Shortcuts<C> {
        &self.ways[0]
    }

    pub fn down(&self) -> &Shortcuts<C> {
        &self.ways[self.ways.len() - 1]
    }
}

/// Where a hierarchy's arcs lead, whatever the type of their lengths.
pub(crate) trait Heads: Sync {
    /// For the arcs down to `positions`, and then for those up from them unless they are the same:
    /// whether one has its other end at each depth below `depths`.
    fn heads(&self, positions: Range<Position>, depths: u32) -> Vec<Vec<bool>>;
}

impl<C: Cell> Heads for Hierarchy<C> {
    fn heads(&self, positions: Range<Position>, depths: u32) -> Vec<Vec<bool>> {
        let heads = |way: &Shortcuts<C>| {
            let mut has_arc = vec![false; depths as usize + 1];
            way.of_all(positions.clone())
                .iter()
                .for_each(|arc| has_arc[arc.depth.min(depths) as usize] = true);
            has_arc
        };
        self.ways.iter().rev().map(heads).collect()
    }
}
