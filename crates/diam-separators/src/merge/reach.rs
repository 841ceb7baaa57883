//! Bounds on how far a row is from a region's targets, known before the region is visited.

use diam_graph::{Control, Stop};
use multiversion::multiversion;

use super::sweep::{Lanes, Subnetwork};
use crate::booking::Booking;
use crate::lanes::cell::{Cell, Vector, keep_scalar};
use crate::lanes::matrix::Matrix;

/// It is about the targets that some path from the region's interface leads to.
pub(super) struct Reach<C: Cell> {
    /// For each vertex of the interface, its distance to the farthest of them.
    farthest: Vec<Vector<C>>,
    /// The longest path that leads down from the interface to one of them.
    longest_descent: C,
}

impl<C: Cell> Reach<C> {
    /// For rows whose columns are the targets themselves.
    pub fn of_columns() -> Self {
        Self { farthest: Vec::new(), longest_descent: C::ZERO }
    }

    pub fn of(network: Subnetwork<C>, is_target: &[bool], control: &Control) -> Result<Self, Stop> {
        let Subnetwork { tree, hierarchy, region, .. } = network;
        let mut targets = region.members(&|_| true);
        let _memory = Booking::new(size_of_val(&targets[..]), control)?;
        // A distance that is too long for a cell looks like no path, so paths are followed apart.
        let (mut descents, mut longest_descent) = (vec![Some(C::ZERO); region.height], C::ZERO);
        targets.retain(|&position| {
            if position >= region.positions.start {
                let arcs = hierarchy.down().of(position).iter();
                let paths =
                    arcs.filter_map(|arc| Some(descents[arc.depth as usize]?.plus(arc.length)));
                let longest = paths.reduce(C::greater).map(|it| it.lesser(C::INFINITE));
                descents[tree.depth[position as usize] as usize] = longest;
                let Some(longest) = longest.filter(|_| is_target[position as usize]) else {
                    return false;
                };
                longest_descent = longest_descent.greater(longest);
            }
            is_target[position as usize]
        });
        let mut farthest =
            vec![Vector::splat(C::ZERO); Vector::<C>::count_for(region.interface.len())];
        network.for_each_row(
            Lanes::AreSources,
            &region.interface,
            &targets,
            control,
            |_, row| {
                for (farthest, &more) in farthest.iter_mut().zip(row) {
                    keep_scalar();
                    *farthest = farthest.zip(more, C::greater);
                }
            },
        )?;
        Ok(Self { farthest, longest_descent })
    }

    /// No target is farther from `row`, by way of one vertex of the interface. It is no less than
    /// infinite if none of those reaches all.
    #[inline(always)]
    pub fn by_one_vertex(&self, row: &[Vector<C>]) -> C {
        let mut least = Vector::infinite();
        for (near, &beyond) in row.iter().zip(&self.farthest) {
            keep_scalar();
            least = least.zip(near.zip(beyond, C::plus), C::lesser);
        }
        least.lanes().iter().fold(C::INFINITE, |least, &lane| least.lesser(lane))
    }

    /// For each pattern, a bound on its finite distances to the targets.
    pub fn spans(&self, patterns: &Matrix<C>) -> Vec<C> {
        spans(self, patterns)
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn spans<C: Cell>(reach: &Reach<C>, patterns: &Matrix<C>) -> Vec<C> {
    let mut spans = Vec::with_capacity(patterns.rows());
    for row in patterns.vectors.chunks_exact(patterns.width) {
        let mut span = reach.by_one_vertex(row);
        if span == C::INFINITE {
            let mut most = Vector::splat(C::ZERO);
            for &cells in row {
                keep_scalar();
                most = most.zip(cells, |most, it| {
                    most.greater(if it < C::INFINITE { it } else { C::ZERO })
                });
            }
            let most = most.lanes().iter().fold(C::ZERO, |most, &lane| most.greater(lane));
            span = most.plus(reach.longest_descent).lesser(C::INFINITE);
        }
        spans.push(span);
    }
    spans
}
