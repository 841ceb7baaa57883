//! The values and lazy updates of a single stripe's tree.

use std::marker::PhantomData;
use std::sync::Arc;

use pst::{Fingerprint, Span, Updates, Values};

use crate::ranks::Side;
use crate::tables::{Extent, Line, Node, Tables};

/// For each direction, the extents of the bottom and the top boundary.
pub(crate) trait Extents: Clone + AsRef<[[Extent; 2]]> + AsMut<[[Extent; 2]]> {
    fn from_fn(directions: usize, each: impl FnMut(usize) -> [Extent; 2]) -> Self;

    /// The number of directions, as a constant where the type fixes it.
    fn directions(directions: usize) -> usize;

    fn heap_memory(directions: usize) -> usize;
}

impl<const N: usize> Extents for [[Extent; 2]; N] {
    #[inline]
    fn from_fn(_: usize, each: impl FnMut(usize) -> [Extent; 2]) -> Self {
        std::array::from_fn(each)
    }

    #[inline]
    fn directions(_: usize) -> usize {
        N
    }

    fn heap_memory(_: usize) -> usize {
        0
    }
}

impl Extents for Box<[[Extent; 2]]> {
    #[inline]
    fn from_fn(directions: usize, each: impl FnMut(usize) -> [Extent; 2]) -> Self {
        (0..directions).map(each).collect()
    }

    #[inline]
    fn directions(directions: usize) -> usize {
        directions
    }

    fn heap_memory(directions: usize) -> usize {
        // The allocator's header is about as large as one entry.
        (directions + 1) * size_of::<[Extent; 2]>()
    }
}

/// The marked points of a node: those under its bottom boundary or over its top boundary.
/// Arrays of two are indexed by [`Side`].
#[derive(Clone)]
pub(crate) struct Marks<E> {
    pub marked: Fingerprint,
    /// The points that each boundary marks.
    pub by_side: [Fingerprint; 2],
    /// In a leaf, the same as bits.
    pub masks: [u64; 2],
    pub extents: E,
}

/// The lazy update: one boundary or both become straight. It is given only to a node in which the
/// boundaries then mark no point twice, or mark every point.
#[derive(Clone, Copy)]
pub(crate) struct Straighten {
    levels: [u32; 2],
    directions: [u16; 2],
    pub marks_all: bool,
}

const UNTOUCHED: u16 = u16::MAX;
const _: () = assert!(diam_geo::Polygon::MAX_CORNERS < UNTOUCHED as usize);

impl Straighten {
    #[inline]
    pub fn new(side: Side, line: Line, marks_all: bool) -> Self {
        let mut directions = [UNTOUCHED; 2];
        directions[side as usize] = line.direction as u16;
        Self { levels: [line.level; 2], directions, marks_all }
    }

    #[inline]
    pub fn line(&self, side: Side) -> Option<Line> {
        let (direction, level) = (self.directions[side as usize], self.levels[side as usize]);
        (direction != UNTOUCHED).then_some(Line { direction: direction.into(), level })
    }
}

pub(crate) const SIDES: [Side; 2] = [Side::Bottom, Side::Top];

pub(crate) struct Boundaries<E> {
    pub tables: Arc<Tables>,
    extents: PhantomData<E>,
}

impl<E: Extents> Boundaries<E> {
    pub fn new(tables: Arc<Tables>) -> Self {
        Self { tables, extents: PhantomData }
    }
}

impl<E: Extents> Marks<E> {
    /// A leaf with nothing marked.
    pub fn blank(tables: &Tables, leaf: Span) -> Self {
        let node = tables.node(leaf);
        let extents = |direction| {
            [0, Tables::full_mask(node)].map(|under| tables.leaf_extent(node, direction, under))
        };
        Self {
            marked: Fingerprint::EMPTY,
            by_side: [Fingerprint::EMPTY; 2],
            masks: [0; 2],
            extents: E::from_fn(tables.directions, extents),
        }
    }

    /// All of [`Self::set_mask`] but the extents.
    #[inline]
    fn set_points(&mut self, key: Fingerprint, side: Side, mask: u64) {
        self.masks[side as usize] = mask;
        self.by_side[side as usize] = key.times(mask);
        self.marked = match self.masks {
            [bottom, top] if bottom & top == 0 => self.by_side[0] + self.by_side[1],
            [bottom, top] => key.times(bottom | top),
        };
    }

    /// Makes one boundary of a leaf mark exactly `mask`.
    #[inline]
    pub fn set_mask(&mut self, tables: &Tables, leaf: Span, side: Side, mask: u64) {
        let node = tables.node(leaf);
        self.set_points(tables.key(leaf), side, mask);
        let under = marked_mask(node, side, mask);
        for (direction, extents) in self.extents.as_mut().iter_mut().enumerate() {
            extents[side as usize] = tables.leaf_extent(node, direction, under);
        }
    }
}

/// Turns the points under a boundary into those that it marks, and back.
#[inline]
pub(crate) fn marked_mask(leaf: &Node, side: Side, under: u64) -> u64 {
    match side {
        Side::Bottom => under,
        Side::Top => under ^ Tables::full_mask(leaf),
    }
}

#[inline]
pub(crate) fn marked_fingerprint(inner: &Node, side: Side, under: Fingerprint) -> Fingerprint {
    match side {
        Side::Bottom => under,
        Side::Top => inner.all - under,
    }
}

impl<E: Extents> Values for Boundaries<E> {
    type Value = Marks<E>;

    #[inline]
    fn combine(&self, left: &Marks<E>, right: &Marks<E>) -> Marks<E> {
        let (left_extents, right_extents) = (left.extents.as_ref(), right.extents.as_ref());
        let join = |direction: usize| {
            let ([a, b], [c, d]) = (left_extents[direction], right_extents[direction]);
            [a.join(c), b.join(d)]
        };
        Marks {
            marked: left.marked + right.marked,
            by_side: [left.by_side[0] + right.by_side[0], left.by_side[1] + right.by_side[1]],
            masks: [0; 2],
            extents: E::from_fn(left_extents.len(), join),
        }
    }
}

impl<E: Extents> Updates for Boundaries<E> {
    type Update = Straighten;

    fn apply(&self, update: &Straighten, marks: &mut Marks<E>, span: Span) {
        let tables = &*self.tables;
        let node = tables.node(span);
        for side in SIDES {
            let Some(line) = update.line(side) else { continue };
            let count = tables.count_under(node, line);
            if span.is_leaf() {
                let mask = marked_mask(node, side, tables.lowest_mask(node, line.direction, count));
                if E::directions(tables.directions) > 1 {
                    marks.set_mask(tables, span, side, mask);
                    continue;
                }
                marks.set_points(tables.key(span), side, mask);
            } else {
                let under = tables.prefix(node, line.direction, count);
                marks.by_side[side as usize] = marked_fingerprint(node, side, under);
            }
            tables.set_line_extents(node, (line.direction, count), side, marks.extents.as_mut());
        }
        if !span.is_leaf() {
            let [bottom, top] = marks.by_side;
            marks.marked = if update.marks_all { node.all } else { bottom + top };
        }
    }

    #[inline]
    fn compose(&self, earlier: &Straighten, later: &Straighten) -> Straighten {
        let mut both = *later;
        for side in 0..2 {
            if later.directions[side] == UNTOUCHED {
                both.directions[side] = earlier.directions[side];
                both.levels[side] = earlier.levels[side];
            }
        }
        both
    }
}
