//! A connected graph's part in the search for a center.

use std::sync::OnceLock;

use super::budget::Budget;
use super::estimates::Estimates;
use super::prober::Prober;
use super::schedule::Schedule;
use crate::center::{LowerBounds, Round, Searched, Searches, find_center};
use crate::graph::connected::Connected;
use crate::graph::landmark::Landmark;
use crate::{Graph, Outcome, Stop, Vertex};

/// A central vertex, and the radius.
pub(in crate::graph) fn radius(input: Connected) -> Outcome<(Vertex, u32)> {
    let Connected { graph, first, job } = input;
    let (budget, copy) = (Budget::new(input)?, OnceLock::new());
    let mut bounds = GraphBounds {
        graph,
        prober: Prober::new(input, &copy, &budget),
        schedule: Schedule::new(graph, first, &budget),
        estimates: Estimates::new(first),
    };
    find_center(&mut bounds, graph.vertices().collect(), Some(searched(first)), job.control)
}

struct GraphBounds<'a> {
    graph: &'a Graph,
    prober: Prober<'a>,
    schedule: Schedule<'a>,
    estimates: Estimates,
}

fn searched(landmark: &Landmark) -> Searched<u32> {
    let Landmark { source, farthest, .. } = *landmark;
    Searched { source, eccentricity: landmark.eccentricity(), farthest }
}

impl LowerBounds<u32> for GraphBounds<'_> {
    fn lower(&self) -> &[u32] {
        &self.estimates.lower
    }

    fn round(&self, waiting: usize) -> Round {
        let size = self.schedule.round(self.prober.searches());
        let antipodes = waiting.min(size / 2);
        Round { antipodes, candidates: size - antipodes }
    }

    fn candidates(&self, open: &[Vertex], count: usize) -> Vec<Vertex> {
        self.estimates.least_remote(open, count)
    }

    fn search(&mut self, sources: &[Vertex], _: usize, _: &[Vertex]) -> Searches {
        let landmarks = self.prober.search(sources)?;
        self.estimates.absorb(&landmarks);
        self.schedule.searched(sources.len());
        Ok(landmarks.iter().map(searched).collect())
    }

    fn sweep(&mut self, open: &[Vertex]) -> Result<Vec<(Vertex, u32)>, Stop> {
        let prefers_sweeps = self.schedule.prefers_sweeps(self.prober.searches(), open.len());
        if let Some(budget) = self.schedule.budget_for_separators(open.len())
            && let Some(all) = self.prober.all_by_separators(budget)?
        {
            self.estimates.lower = all;
            return Ok(open.iter().map(|&v| (v, self.estimates.lower[v as usize])).collect());
        } else if !prefers_sweeps {
            return Ok(Vec::new());
        }
        let pool = self.estimates.least_remote(open, self.schedule.sweep_pool(open.len()));
        let lower = &mut self.estimates.lower;
        let (measured, _) = self.prober.sweep(&pool, open.len(), &mut self.schedule, lower)?;
        measured.iter().for_each(|&(v, found)| self.estimates.settle(self.graph, v, found));
        Ok(measured)
    }
}
