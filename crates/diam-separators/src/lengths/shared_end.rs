//! The farthest of many starts from one end, in a few searches.
//!
//! Behind a huge length, rounding leaves every vertex in doubt. But a rounded sum never falls when
//! its first term grows. So one search back from the end finds, for each vertex, the largest sum with
//! which a path may arrive there and still end within a bound.

use std::collections::BinaryHeap;

use diam_graph::{Arcs, Vertex};
use hashbrown::HashSet;

/// The vertices whose least floating-point sum along a path to `end` is at most `bound`.
pub(super) fn within_bound(inward: &Arcs<f64>, end: Vertex, bound: f64) -> HashSet<Vertex> {
    let (mut within, mut heap) = (HashSet::new(), BinaryHeap::from([(bound.to_bits(), end)]));
    while let Some((bits, v)) = heap.pop() {
        if within.insert(v) {
            let allowed = f64::from_bits(bits);
            let arcs =
                inward.leaving(v).filter(|&(u, length)| length <= allowed && !within.contains(&u));
            heap.extend(arcs.map(|(u, length)| (largest_before(length, allowed).to_bits(), u)));
        }
    }
    within
}

/// The largest number whose rounded sum with `length` is at most `allowed`, which is no less.
fn largest_before(length: f64, allowed: f64) -> f64 {
    // This is off by an ulp or two at most.
    let mut before = (allowed - length) + (allowed.next_up() - allowed) / 2.0;
    while before + length > allowed {
        before = before.next_down();
    }
    while before.next_up() + length <= allowed {
        before = before.next_up();
    }
    before
}
