//! How a question is to be answered.

use std::sync::Arc;

use diam_graph::Bins;

use crate::{Algorithm, Control, Error, Number, Vertex};

/// The settings of a question. One that has no meaning for it, such as a cutoff for the diameter, is
/// refused with [`Error::InvalidOption`].
///
/// ```
/// use diam::{Algorithm, Control, Options};
///
/// let options = Options::new()
///     .with_algorithm(Algorithm::Intervals)
///     .with_largest_component(true)
///     .with_control(Control::new().with_memory_limit(1 << 30));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) algorithm: Algorithm,
    pub(crate) seed: u64,
    pub(crate) largest_component: bool,
    pub(crate) per_vertex: bool,
    pub(crate) control: Control,
    /// Each increases.
    pub(crate) sources: Option<Arc<[Vertex]>>,
    pub(crate) targets: Option<Arc<[Vertex]>>,
    pub(crate) inward: bool,
    pub(crate) cutoff: Option<Number>,
    pub(crate) scaled: bool,
    pub(crate) bin: Option<f64>,
}

/// The options that only some questions take.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extra {
    /// Sources, targets, and the direction between them.
    Subsets,
    Cutoff,
    Scaled,
    Bin,
}

fn increasing(vertices: impl IntoIterator<Item = Vertex>) -> Arc<[Vertex]> {
    let mut vertices = Vec::from_iter(vertices);
    vertices.sort_unstable();
    vertices.dedup();
    vertices.into()
}

impl Options {
    /// [`Algorithm::Auto`] on the whole network, with seed 0 and no limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the engine.
    #[must_use]
    pub fn with_algorithm(mut self, algorithm: Algorithm) -> Self {
        self.algorithm = algorithm;
        self
    }

    /// Seeds the random choices. It may change a witness and the time, never a number.
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Answers for the largest component alone; of equals, the one with the lowest vertex.
    /// Vertices keep their numbers.
    #[must_use]
    pub fn with_largest_component(mut self, alone: bool) -> Self {
        self.largest_component = alone;
        self
    }

    /// Makes [`crate::distances`] give each vertex's [`crate::Centrality`] too, and
    /// [`crate::efficiency`] each vertex's harmonic sum.
    #[must_use]
    pub fn with_per_vertex(mut self, wanted: bool) -> Self {
        self.per_vertex = wanted;
        self
    }

    /// Counts only the pairs from these vertices, and gives results for them alone. With sources or
    /// targets, pairs are ordered in every network. Searches run from the smaller side.
    #[must_use]
    pub fn with_sources(mut self, sources: impl IntoIterator<Item = Vertex>) -> Self {
        self.sources = Some(increasing(sources));
        self
    }

    /// Counts only the pairs to these vertices. Paths may still pass through any.
    #[must_use]
    pub fn with_targets(mut self, targets: impl IntoIterator<Item = Vertex>) -> Self {
        self.targets = Some(increasing(targets));
        self
    }

    /// In a directed network, measures towards each source, as if every arc were turned round.
    /// Paths and endpoints still follow the arcs.
    #[must_use]
    pub fn with_inward(mut self, inward: bool) -> Self {
        self.inward = inward;
        self
    }

    /// For [`crate::closeness`], [`crate::efficiency`] and [`crate::distances`]: a pair that is
    /// farther apart counts as unreachable. A small cutoff costs about the sum of its balls.
    #[must_use]
    pub fn with_cutoff(mut self, cutoff: impl Into<Number>) -> Self {
        self.cutoff = Some(cutoff.into());
        self
    }

    /// Multiplies each closeness by the share of the other targets that its vertex reaches
    /// (Wasserman and Faust), as NetworkX does.
    #[must_use]
    pub fn with_scaled(mut self, scaled: bool) -> Self {
        self.scaled = scaled;
        self
    }

    /// Makes [`crate::distances`] count the pairs in bins of this width.
    #[must_use]
    pub fn with_bin(mut self, width: f64) -> Self {
        self.bin = Some(width);
        self
    }

    /// Sets limits, cancellation and progress. The memory limit covers the engines' working space;
    /// to count the network too, reserve its size first.
    #[must_use]
    pub fn with_control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    pub(crate) fn bins(&self) -> Option<Bins> {
        self.bin.and_then(Bins::new)
    }

    /// Refuses wrong values, and the extras that a question does not take.
    pub(crate) fn admit(&self, takes: &[Extra]) -> Result<(), Error> {
        let lacks = |extra| !takes.contains(&extra);
        let subsets = "has no meaning for an inspection, which is of the whole network";
        let is_wrong = |cutoff: Number| cutoff.to_f64() < 0.0 || cutoff.to_f64().is_nan();
        let faults = [
            (self.sources.is_some() && lacks(Extra::Subsets), "sources", subsets),
            (self.targets.is_some() && lacks(Extra::Subsets), "targets", subsets),
            (self.inward && lacks(Extra::Subsets), "inward", subsets),
            (
                self.cutoff.is_some() && lacks(Extra::Cutoff),
                "cutoff",
                "is only for closeness, efficiency and distances",
            ),
            (self.cutoff.is_some_and(is_wrong), "cutoff", "must be a distance, from zero up"),
            (
                self.scaled && lacks(Extra::Scaled),
                "scaled",
                "is only for closeness, and for distances with each vertex's figures",
            ),
            (self.bin.is_some() && lacks(Extra::Bin), "bin", "is only for distances"),
            (self.bin.is_some() && self.bins().is_none(), "bin", "must be a width above zero"),
        ];
        let fault = faults.into_iter().find(|&(is_fault, ..)| is_fault);
        fault.map_or(Ok(()), |(_, option, reason)| Err(Error::InvalidOption { option, reason }))
    }

    pub(crate) fn admit_estimate(&self) -> Result<(), Error> {
        let reason = "needs a search from every vertex, so it does not go with an estimate";
        if self.per_vertex {
            Err(Error::InvalidOption { option: "per_vertex", reason })
        } else {
            Ok(())
        }
    }
}
