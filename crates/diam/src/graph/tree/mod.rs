//! The distance distribution of a tree, in O(n log² n) time.
//!
//! Every path either passes through a centroid or lies in one of the pieces that removing it leaves.
//! Those through it are counted by squaring the polynomial whose coefficients are the sizes of its
//! levels, less the squares for each piece alone. No search-based engine can do a long path in less
//! than quadratic time.

mod squares;

use diam_graph::Search;

use super::bit_parallel::relabelled;
use super::connected::Connected;
use crate::planner::Engine;
use crate::query::{Query, Totals};
use crate::workers::CHECK_INTERVAL;
use crate::{Algorithm, Graph, Job, Outcome, Stop, Vertex};
use squares::SumOfSquares;

/// A step of a walk, four lists of vertices or distances, and the coefficients of the polynomials
/// and their transforms, some of them twice as long as the tree.
const VERTEX_BYTES: usize = size_of::<Step>() + size_of::<[u32; 4]>() + size_of::<[u64; 12]>();

/// What counting the distances costs, for each vertex.
const VERTEX_PRICE: u64 = 1000;

/// Gives every eccentricity of a tree, and its pairs at each distance.
pub(super) struct TreeEngine<'a> {
    pub input: Connected<'a>,
    pub query: Query<'a>,
}

impl Engine<u32> for TreeEngine<'_> {
    fn algorithm(&self) -> Algorithm {
        Algorithm::Tree
    }

    fn price(&mut self, budget: u64) -> Outcome<Option<u64>> {
        let (n, edges) = (self.input.graph.vertex_count(), self.input.graph.edge_count());
        let suits = edges + 1 == n && self.query.sources.len() == n;
        Ok(Some(VERTEX_PRICE * n as u64).filter(|&price| suits && price <= budget))
    }

    fn run(&mut self) -> Outcome<Totals> {
        let Self { input: Connected { graph, first, job }, query } = *self;
        let _memory = job.control.reserve(graph.memory() + VERTEX_BYTES * graph.vertex_count())?;
        job.record(Algorithm::Tree, 0);
        // Each vertex is farthest from one of the two ends of a longest path.
        let mut search = Search::new(graph);
        search.run(first.farthest);
        let (order, mut eccentricities) = (search.reached().to_vec(), search.distances().to_vec());
        search.run(order[order.len() - 1]);
        let both = eccentricities.iter_mut().zip(search.distances());
        both.for_each(|(e, &d)| *e = d.max(*e).min(query.limit()));

        let mut totals = Totals { eccentricities, ..Totals::new(0, &query) };
        if query.histogram {
            let mut pairs = count_pairs(&relabelled(graph, &order), job)?;
            pairs[0] = 0;
            totals.add_levels(&pairs, &[], &query);
        }
        Ok(totals)
    }
}

fn count_pairs(tree: &Graph, job: &Job) -> Result<Vec<u64>, Stop> {
    let n = tree.vertex_count();
    let mut walker = Walker { tree, is_removed: vec![false; n], steps: Vec::new() };
    let (mut total, mut levels, mut all_levels) = (SumOfSquares::default(), Vec::new(), Vec::new());
    let mut centroids = vec![walker.walk(0, &mut levels)];
    let (mut done, mut walked) = (0, CHECK_INTERVAL);
    while let Some(centroid) = centroids.pop() {
        walker.is_removed[centroid as usize] = true;
        all_levels.clear();
        all_levels.push(1);
        for &root in tree.neighbours(centroid) {
            if walker.is_removed[root as usize] {
                continue;
            }
            if walked >= CHECK_INTERVAL {
                job.control.check()?;
                job.control.report("splitting the tree", done, n as u64);
                walked = 0;
            }
            centroids.push(walker.walk(root, &mut levels));
            walked += walker.steps.len();
            total.subtract(&levels);
            all_levels.resize(all_levels.len().max(levels.len()), 0);
            all_levels.iter_mut().zip(&levels).for_each(|(all, count)| *all += count);
        }
        total.add(&all_levels);
        done += 1;
    }
    Ok(total.into_coefficients())
}

struct Walker<'g> {
    tree: &'g Graph,
    is_removed: Vec<bool>,
    steps: Vec<Step>,
}

#[derive(Clone, Copy)]
struct Step {
    vertex: Vertex,
    /// An index into the steps.
    parent: u32,
    depth: u32,
    descendants: u32,
}

impl Walker<'_> {
    /// Returns a centroid of the piece that holds `root`, and counts its vertices by their distance
    /// from just above `root`.
    fn walk(&mut self, root: Vertex, levels: &mut Vec<u64>) -> Vertex {
        let steps = &mut self.steps;
        steps.clear();
        steps.push(Step { vertex: root, parent: 0, depth: 1, descendants: 1 });
        let mut at = 0;
        while let Some(&Step { vertex, parent, depth, .. }) = steps.get(at) {
            let above = steps[parent as usize].vertex;
            for &w in self.tree.neighbours(vertex) {
                if w != above && !self.is_removed[w as usize] {
                    steps.push(Step {
                        vertex: w,
                        parent: at as u32,
                        depth: depth + 1,
                        descendants: 1,
                    });
                }
            }
            at += 1;
        }
        levels.clear();
        levels.resize(steps[at - 1].depth as usize + 1, 0);
        steps.iter().for_each(|step| levels[step.depth as usize] += 1);
        // The deepest vertex with more than half of the piece below it.
        for at in (1..steps.len()).rev() {
            let step = steps[at];
            if 2 * step.descendants as usize > steps.len() {
                return step.vertex;
            }
            steps[step.parent as usize].descendants += step.descendants;
        }
        root
    }
}
