//! Folding the trees that hang from an undirected network into the vertices that they hang from.
//!
//! Every path between a subtree and the rest runs along its one edge, so the flows in trees are products
//! of weights. Nothing is subtracted, so a flow that should be zero is.

use diam_graph::StrongComponents;
use diam_graph::flows::{Flows, Traffic};

use crate::Vertex;

/// The weight of some vertices as sources, and as targets.
type Weights = [f64; 2];

fn sum(a: Weights, b: Weights) -> Weights {
    [a[0] + b[0], a[1] + b[1]]
}

pub(super) struct FoldedTrees {
    /// The flows within the trees, and through the vertices that they hang from on the way to them.
    pub flows: Flows,
    /// The vertices that still have edges, in order, and each one's weights with those of its trees.
    pub core: Vec<Vertex>,
    pub weights: Vec<Weights>,
}

pub(super) fn fold(traffic: &Traffic) -> FoldedTrees {
    let (arcs, n) = (traffic.forward, traffic.sources.len());
    let own = |v: usize| [traffic.sources[v], traffic.targets[v]];
    let mut degrees = Vec::from_iter(arcs.vertices().map(|v| arcs.heads(v).len() as u32));
    // Each leaf with its neighbour, its arc there, and what had been folded into that before.
    let (mut folds, mut below) = (Vec::new(), vec![[0.0; 2]; n]);
    for mut leaf in 0..n {
        while degrees[leaf] == 1 {
            let mut row = arcs.heads(leaf as Vertex).iter().zip(arcs.row(leaf as Vertex));
            let (&stem, arc) = row.find(|&(&w, _)| degrees[w as usize] > 0).expect("one is left");
            let stem = stem as usize;
            folds.push(([leaf, stem, arc], below[stem]));
            below[stem] = sum(below[stem], sum(own(leaf), below[leaf]));
            (degrees[leaf], degrees[stem]) = (0, degrees[stem] - 1);
            leaf = stem;
        }
    }
    let subtree = |v: usize| sum(own(v), below[v]);

    // What lies outside each subtree, within its component.
    let mut outside = vec![[0.0; 2]; n];
    let strong = (!folds.is_empty()).then(|| StrongComponents::of(arcs));
    for components in strong.iter().map(StrongComponents::components) {
        for component in 0..components.count() {
            let members = components.members(component).iter().map(|&v| v as usize);
            let core = members.filter(|&v| degrees[v] > 0);
            let mut pass = |so_far: Weights, v: usize| {
                outside[v] = sum(outside[v], so_far);
                sum(so_far, subtree(v))
            };
            core.clone().fold([0.0; 2], &mut pass);
            core.rev().fold([0.0; 2], &mut pass);
        }
    }

    let (mut flows, mut later) = (vec![0.0; traffic.flow_count()], vec![[0.0; 2]; n]);
    for ([leaf, stem, arc], earlier) in folds.into_iter().rev() {
        let (inside, beyond) = (subtree(leaf), sum(outside[stem], sum(earlier, later[stem])));
        flows[stem] += inside[0] * beyond[1] + outside[stem][0] * inside[1];
        (outside[leaf], later[stem]) = (sum(beyond, own(stem)), sum(later[stem], inside));
        if traffic.by_arc {
            flows[n + arc] = inside[0] * outside[leaf][1] + outside[leaf][0] * inside[1];
        }
    }
    let core = Vec::from_iter(arcs.vertices().filter(|&v| degrees[v as usize] > 0));
    FoldedTrees { flows, weights: core.iter().map(|&v| subtree(v as usize)).collect(), core }
}
