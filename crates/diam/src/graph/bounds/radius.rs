//! A connected graph's part in the search for a center.

use std::sync::OnceLock;

use super::eccentricities::EccentricityBounds;
use super::memory::MemoryPlan;
use super::prober::GraphProber;
use crate::center::{LowerBounds, RoundOutcome, RoundSize, Searched, find_center};
use crate::graph::connected::Connected;
use crate::graph::landmark::Landmark;
use crate::{Graph, Outcome, Stop, Vertex};

/// A central vertex, and the radius.
pub(in crate::graph) fn radius(input: Connected) -> Outcome<(Vertex, u32)> {
    let Connected { graph, first, job } = input;
    let (plan, copy) = (MemoryPlan::new(input)?, OnceLock::new());
    let mut bounds = GraphBounds {
        graph,
        prober: GraphProber::new(input, &copy, &plan, false),
        bounds: EccentricityBounds::new(first),
    };
    find_center(&mut bounds, graph.vertices().collect(), Some(searched(first)), job.control)
}

struct GraphBounds<'a> {
    graph: &'a Graph,
    prober: GraphProber<'a>,
    bounds: EccentricityBounds,
}

fn searched(landmark: &Landmark) -> Searched<u32> {
    let Landmark { source, farthest, .. } = *landmark;
    Searched { source, eccentricity: landmark.eccentricity(), farthest }
}

impl LowerBounds<u32> for GraphBounds<'_> {
    fn lower(&self) -> &[u32] {
        &self.bounds.lower
    }

    fn round(&self, waiting: usize) -> RoundSize {
        let size = self.prober.schedule.round();
        let antipodes = waiting.min(size / 2);
        RoundSize { antipodes, candidates: size - antipodes }
    }

    fn candidates(&self, open: &[Vertex], count: usize) -> Vec<Vertex> {
        self.bounds.least_remote(open, count)
    }

    fn search(&mut self, sources: &[Vertex], _: usize, _: &[Vertex]) -> RoundOutcome {
        let landmarks = self.prober.search(sources)?;
        self.bounds.absorb(&landmarks);
        Ok(landmarks.iter().map(searched).collect())
    }

    fn sweep(&mut self, open: &[Vertex]) -> Result<Vec<(Vertex, u32)>, Stop> {
        self.prober.schedule.stall.note_open(open.len());
        if let Some(all) = self.prober.try_separators(open.len())? {
            self.bounds.lower = all;
            return Ok(open.iter().map(|&v| (v, self.bounds.lower[v as usize])).collect());
        } else if !self.prober.schedule.prefers_sweeps(open.len()) {
            return Ok(Vec::new());
        }
        let pool = self.bounds.least_remote(open, self.prober.schedule.sweep_pool(open.len()));
        let lower = &mut self.bounds.lower;
        let (measured, _) = self.prober.sweep(&pool, open.len(), lower)?;
        measured.iter().for_each(|&(v, found)| self.bounds.settle(self.graph, v, found));
        Ok(measured)
    }
}
