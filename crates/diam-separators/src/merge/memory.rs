//! How much the patterns may take. Less changes no answer, but fewer rows are merged.

use diam_graph::{Control, NodeWeights};

use super::region::Region;
use crate::lanes::cell::Cell;
use crate::measurement::CodedFigures;
use crate::sums::{Instance, SourceLink};

/// Without a memory limit: this much for each vertex, and for a small network as for this many.
const BYTES_PER_VERTEX: usize = 192;
const FEWEST_VERTICES: usize = 1 << 19;
const MOST_TOP_REGIONS: usize = 4;

/// A region's descendants hold up to about this many times its own patterns.
const PEAK: usize = 4;

/// With less, patterns are no longer what fills the memory.
const FEWEST_BYTES: usize = 1 << 12;

#[derive(Clone, Copy)]
pub(super) struct MemoryPlan {
    /// For one region's patterns and their sums. With more, it is visited in several batches.
    bytes: usize,
    /// How many children of a root are at work at once.
    pub top_regions: usize,
    pub threads: usize,
}

/// When a batch of sources is full.
#[derive(Clone, Copy)]
pub(super) struct BatchSize {
    bytes: usize,
    per_pattern: usize,
    per_source: usize,
}

impl BatchSize {
    pub fn is_full(self, patterns: usize, sources: usize) -> bool {
        patterns * self.per_pattern + sources * self.per_source > self.bytes
    }
}

impl MemoryPlan {
    pub fn new(vertices: usize, control: &Control) -> Self {
        let affordable = control.available_memory() / PEAK;
        let bytes = (vertices.max(FEWEST_VERTICES) * BYTES_PER_VERTEX).min(affordable / 2);
        let top_regions = (affordable / bytes.max(1)).min(MOST_TOP_REGIONS);
        Self { bytes, top_regions, threads: rayon::current_num_threads() }
    }

    /// What to try after running out of memory.
    pub fn reduced(self) -> Option<Self> {
        let is_spent = self.threads == 1 && self.bytes < FEWEST_BYTES;
        (!is_spent).then_some(Self { bytes: self.bytes / PEAK, top_regions: 1, threads: 1 })
    }

    /// For patterns of so many `columns`, whose summaries are of `region`.
    pub fn batch_size<C: Cell>(
        self,
        instance: &Instance<C>,
        region: &Region,
        columns: usize,
    ) -> BatchSize {
        let (layout, problem) = (instance.layout, instance.problem);
        let sums = size_of::<CodedFigures>() + layout.width() * size_of::<f64>();
        let nodes =
            if instance.interpolates { layout.columns * size_of::<NodeWeights>() } else { 0 };
        // A guess, from how wide the region would be in a flat network.
        let share = region.positions.len() as f64 / problem.is_target.len() as f64;
        let hops = if layout.has_histograms { (problem.bound * share.sqrt()) as usize } else { 0 };
        let per_hop = size_of::<u32>() + problem.histogram_columns().len() * size_of::<f64>();
        let row = columns.next_multiple_of(C::LANES) * size_of::<C>();
        let open = if instance.needs_spans { size_of::<SourceLink<C>>() + sums } else { 0 };
        let per_pattern = row + sums + nodes + hops * per_hop;
        BatchSize { bytes: self.bytes, per_pattern, per_source: open * instance.limits.len() }
    }
}
