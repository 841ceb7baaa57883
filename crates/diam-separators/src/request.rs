//! What is to be measured.

use diam_graph::{Bins, Cutoff, Summand, Vertex};

use crate::measurement::Distance;

/// What [`crate::Dissection::measure`] is to find. By default: the totals over all pairs.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a, D> {
    pub(crate) wants: Wants<'a>,
    pub(crate) cutoffs: &'a [Cutoff<D>],
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Wants<'a> {
    pub per_vertex: bool,
    pub only_farthest: bool,
    pub harmonic: bool,
    pub distribution: bool,
    pub bins: Option<Bins>,
    pub rough_diameter: bool,
    pub sources: Option<&'a [Vertex]>,
    pub targets: Option<&'a [Vertex]>,
    /// A whole number, or the bits of an `f64`.
    pub cutoff: Option<u64>,
    pub summands: &'a [Summand],
    pub weights: &'a [Vec<f64>],
    pub from_targets: bool,
}

impl<D> Default for Request<'_, D> {
    fn default() -> Self {
        Self { wants: Wants::default(), cutoffs: &[] }
    }
}

impl<'a, D> Request<'a, D> {
    /// The totals over all pairs, and nothing else.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives each source's figures too. On an undirected network that takes up to twice as long.
    #[must_use]
    pub fn with_per_vertex(mut self, wanted: bool) -> Self {
        self.wants.per_vertex = wanted;
        self
    }

    /// Gives each source's figures with their harmonic sum. With lengths that takes a vector
    /// operation for every few pairs, since patterns cannot be merged.
    #[must_use]
    pub fn with_harmonic(mut self, wanted: bool) -> Self {
        self.wants.harmonic = wanted;
        self
    }

    /// Counts the pairs at each distance, if distances are hops.
    #[must_use]
    pub fn with_distribution(mut self, wanted: bool) -> Self {
        self.wants.distribution = wanted;
        self
    }

    /// Counts the pairs in each bin, if distances are lengths. That takes an operation for each pair.
    #[must_use]
    pub fn with_bins(mut self, bins: Bins) -> Self {
        self.wants.bins = Some(bins);
        self
    }

    /// Leaves the diameter within the tolerance, which saves a search for each vertex that nearly has it.
    #[must_use]
    pub fn with_rough_diameter(mut self, enough: bool) -> Self {
        self.wants.rough_diameter = enough;
        self
    }

    /// Counts only pairs from these vertices. Numbers that are no vertex count for nothing.
    #[must_use]
    pub fn with_sources(mut self, sources: &'a [Vertex]) -> Self {
        self.wants.sources = Some(sources);
        self
    }

    /// Counts only pairs to these vertices. Numbers that are no vertex count for nothing.
    #[must_use]
    pub fn with_targets(mut self, targets: &'a [Vertex]) -> Self {
        self.wants.targets = Some(targets);
        self
    }

    /// Measures within each of these cutoffs, which never decrease. One whose limit is the largest
    /// value of its type leaves nothing out.
    #[must_use]
    pub fn with_cutoffs(mut self, cutoffs: &'a [Cutoff<D>]) -> Self {
        (self.cutoffs, self.wants.cutoff) = (cutoffs, None);
        self
    }

    /// Adds up w(t) · f(d) for each summand f and each column w of `weights`. A column has a finite
    /// weight from zero up for each vertex. No columns stand for one column of ones.
    #[must_use]
    pub fn with_sums(mut self, summands: &'a [Summand], weights: &'a [Vec<f64>]) -> Self {
        (self.wants.summands, self.wants.weights) = (summands, weights);
        self
    }

    /// Adds up `f64` lengths from a path's target instead of its source. That decides only a tie
    /// with a cutoff, and the last digits of the diameter.
    #[must_use]
    pub fn with_lengths_from_targets(mut self, wanted: bool) -> Self {
        self.wants.from_targets = wanted;
        self
    }
}

impl<D: Distance> Request<'_, D> {
    /// Counts a pair that is farther apart as unreachable. With lengths, patterns are then not merged.
    #[must_use]
    pub fn with_cutoff(mut self, cutoff: D) -> Self {
        (self.cutoffs, self.wants.cutoff) = (&[], Some(cutoff.to_code() as u64));
        self
    }
}
