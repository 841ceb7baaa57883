//! The regions for which patterns are merged: a coarser tree over the elimination tree.

use std::ops::Range;

use crate::dissect::tree::Position;

/// Some sibling subtrees, and those of their ancestors that its parent has given it.
///
/// Each of these members belongs in turn to one child, or stays with the region itself.
#[derive(Default)]
pub(crate) struct Region {
    /// The subtrees.
    pub positions: Range<Position>,
    /// The ancestors that have an arc down into the subtrees, in order. A source outside matters
    /// only through its distances to these.
    pub interface: Vec<Position>,
    /// Those, and the ancestors that an arc leads up to.
    pub boundary: Vec<Position>,
    /// The members that are in no child's subtrees, in order.
    pub loose: Vec<Member>,
    /// The targets that stay with it, in order.
    pub targets: Vec<Position>,
    /// Its targets and those of its descendants.
    pub target_count: usize,
    /// In order.
    pub children: Vec<Region>,
    /// One more than its greatest depth.
    pub height: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub position: Position,
    /// The index of its child, or [`STAYS`].
    pub owner: u32,
}

/// The owner of a member that stays with the region. It counts as coming after every child.
pub(crate) const STAYS: u32 = u32::MAX;

impl Region {
    /// The members that have certain owners, in order.
    pub fn members(&self, has_owner: &dyn Fn(u32) -> bool) -> Vec<Position> {
        let children = || {
            self.children
                .iter()
                .zip(0..)
                .filter(|&(_, index)| has_owner(index))
                .map(|(child, _)| child.positions.clone())
        };
        let mut members = Vec::with_capacity(
            self.loose.len() + children().map(|subtrees| subtrees.len()).sum::<usize>(),
        );
        let mut loose = self
            .loose
            .iter()
            .filter(|member| has_owner(member.owner))
            .map(|member| member.position)
            .peekable();
        for subtrees in children() {
            members.extend(std::iter::from_fn(|| {
                loose.next_if(|&position| position < subtrees.start)
            }));
            members.extend(subtrees);
        }
        members.extend(loose);
        members
    }

    /// The stretches of its positions before each child's subtrees, and that after the last.
    pub fn stretches(&self) -> Vec<Range<Position>> {
        let starts = [self.positions.start]
            .into_iter()
            .chain(self.children.iter().map(|it| it.positions.end));
        let ends = self.children.iter().map(|it| it.positions.start).chain([self.positions.end]);
        starts.zip(ends).map(|(start, end)| start..end).collect()
    }
}
