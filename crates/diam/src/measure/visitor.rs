//! What a sweep, a bit-parallel search from one batch, tells as it goes and when it ends.

use diam_graph::SourceSet;

use super::totals::HopSums;
use crate::Vertex;

/// What one sweep found.
pub(crate) struct Sweep {
    /// For each source.
    pub eccentricities: Vec<u32>,
    /// How many pairs of a source and another vertex lie at each distance.
    pub pairs: Vec<u64>,
    /// The cost, in the kernel's own units.
    pub work: u64,
}

/// Told of each vertex that some sources reach, level by level.
pub(crate) trait Visitor {
    /// Whether [`Sweep::pairs`] is wanted.
    const COUNTS_PAIRS: bool = true;

    fn begin_level(&mut self, _level: u32) {}

    /// `sources`, not empty, lie at the current level's distance from `v`.
    fn reach(&mut self, _v: Vertex, _sources: SourceSet) {}
}

/// The visitor that does nothing.
pub(crate) struct Unvisited<const COUNTS_PAIRS: bool>;

impl<const COUNTS_PAIRS: bool> Visitor for Unvisited<COUNTS_PAIRS> {
    const COUNTS_PAIRS: bool = COUNTS_PAIRS;
}

/// Adds up each vertex's distances where it is reached. That is the cheaper way, but it needs
/// symmetric distances, and every vertex to be a source in the end.
pub(crate) struct TargetSums<'a> {
    pub(super) sums: &'a mut [HopSums],
    pub(super) unit: HopSums,
}

impl TargetSums<'_> {
    /// This many sources lie at the current level's distance from `v`.
    #[inline(always)]
    pub fn add(&mut self, v: Vertex, sources: u32) {
        self.sums[v as usize].add(self.unit, sources);
    }
}

impl Visitor for TargetSums<'_> {
    fn begin_level(&mut self, level: u32) {
        self.unit = HopSums::unit(level);
    }

    #[inline(always)]
    fn reach(&mut self, v: Vertex, sources: SourceSet) {
        self.add(v, sources.len());
    }
}

/// Adds up each source's distances. The default has no sources, and does nothing.
///
/// The vertices that each source reaches in a level are counted in binary, one set for each digit,
/// so that all counts advance in a few vector instructions.
#[derive(Default)]
pub(crate) struct SourceSums {
    digits: Vec<SourceSet>,
    unit: HopSums,
    sums: Vec<HopSums>,
}

impl SourceSums {
    pub fn new(sources: usize) -> Self {
        Self { sums: vec![HopSums::default(); sources], ..Self::default() }
    }

    fn flush(&mut self) {
        for (position, digit) in self.digits.drain(..).enumerate() {
            digit.for_each(|source| self.sums[source].add(self.unit, 1 << position));
        }
    }

    pub(super) fn finish(mut self) -> Vec<HopSums> {
        self.flush();
        self.sums
    }
}

impl Visitor for SourceSums {
    fn begin_level(&mut self, level: u32) {
        if !self.sums.is_empty() {
            self.flush();
            self.unit = HopSums::unit(level);
        }
    }

    #[inline(always)]
    fn reach(&mut self, _: Vertex, mut carry: SourceSet) {
        if self.sums.is_empty() {
            return;
        }
        for digit in &mut self.digits {
            let sum = digit.without(carry).or(carry.without(*digit));
            carry = carry.without(sum);
            *digit = sum;
        }
        if !carry.is_empty() {
            self.digits.push(carry);
        }
    }
}
