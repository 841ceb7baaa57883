//! What the engine will cost, in units of about a nanosecond of one thread.
//!
//! The weights are rough, and steer only whether to go on: never an answer.

use crate::network::Sides;
use crate::tree::Tree;

/// What every vertex and every arc costs, however good the separators.
const VERTEX: f64 = 1200.0;
const ARC: f64 = 200.0;

/// Measuring one vertex: for each unit of the tree's width, and of its square.
const WIDTH: f64 = 15.0;
const WIDTH_SQUARED: f64 = 0.005;

/// Above this mean degree, a vertex keeps more arcs for every sweep to follow.
const SPARSE_DEGREE: f64 = 10.0;

/// Relaxing one cell while eliminating.
const CELL: f64 = 0.08;

/// What wider cells cost, and directions, as multiples of hops in an undirected network.
const WITH_LENGTHS: f64 = 2.5;
const WITH_DIRECTIONS: f64 = 2.0;

/// Before the tree is known: its width over its widest separator, and the cells relaxed over the
/// cube of that. Both are the least that is usual.
const WIDTH_PER_SEPARATOR: f64 = 1.5;
const CELLS_PER_CUBE: f64 = 1.0;

/// A search for separators may fail, so is made only if the best would be this far within the budget.
const LEAST_GAIN: u64 = 2;

pub(crate) fn estimate(arcs: Sides, width: f64, cells: f64) -> u64 {
    let (vertices, arc_count) = (arcs.vertex_count() as f64, arcs.forward.arc_count() as f64);
    let lengths = if arcs.in_hops() { 1.0 } else { WITH_LENGTHS };
    let directions = if arcs.backward.is_some() { WITH_DIRECTIONS } else { 1.0 };
    let swept = vertices.max(arc_count / SPARSE_DEGREE);
    let vectors = swept * width * (WIDTH + WIDTH_SQUARED * width) + CELL * cells;
    (VERTEX * vertices + ARC * arc_count + lengths * directions * vectors) as u64
}

/// The widest separator that leaves hope of keeping to `budget`, unless there is none at all.
pub(crate) fn widest_separator(arcs: Sides, budget: u64) -> Option<usize> {
    let fits = |&size: &usize| {
        estimate(arcs, WIDTH_PER_SEPARATOR * size as f64, CELLS_PER_CUBE * (size as f64).powi(3))
            <= budget
    };
    let is_worth_a_try = LEAST_GAIN.saturating_mul(estimate(arcs, 0.0, 0.0)) <= budget;
    (0..=arcs.vertex_count()).take_while(|size| is_worth_a_try && fits(size)).last()
}

pub(crate) fn of_tree(arcs: Sides, tree: &Tree) -> u64 {
    let cells =
        tree.nodes.iter().map(|node| f64::from(node.own) * (node.bag_size() as f64).powi(2) / 2.0);
    estimate(arcs, tree.width() as f64, cells.sum())
}
