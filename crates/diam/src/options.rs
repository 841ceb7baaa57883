//! How a question is to be answered.

use std::sync::Arc;

use diam_graph::Bins;

use crate::{Algorithm, Control, Decay, Error, Number, Vertex};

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
    pub(crate) cutoffs: Vec<Number>,
    pub(crate) weights: Option<Arc<Weights>>,
    pub(crate) decay: Option<Decay>,
    pub(crate) scaled: bool,
    pub(crate) bin: Option<f64>,
    pub(crate) edges: bool,
    pub(crate) normalized: bool,
}

/// Columns of vertex weights. They are looked through once, however many components are asked.
#[derive(Debug)]
pub(crate) struct Weights {
    pub columns: Vec<Vec<f64>>,
    are_valid: bool,
}

/// The options that only some questions take.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extra {
    /// Sources, targets, and the direction between them.
    Subsets,
    Cutoff,
    Weights,
    Decay,
    Scaled,
    Bin,
    /// Edges and normalising.
    Betweenness,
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

    /// For [`crate::access`], [`crate::betweenness`], [`crate::closeness`], [`crate::efficiency`] and
    /// [`crate::distances`]: a pair that is farther apart counts as unreachable. A small cutoff costs
    /// about the sum of its balls.
    #[must_use]
    pub fn with_cutoff(self, cutoff: impl Into<Number>) -> Self {
        self.with_cutoffs([cutoff])
    }

    /// Different cutoffs in any order, for the functions of [`crate::each`].
    #[must_use]
    pub fn with_cutoffs(mut self, cutoffs: impl IntoIterator<Item = impl Into<Number>>) -> Self {
        self.cutoffs = cutoffs.into_iter().map(Into::into).collect();
        self
    }

    /// For the same questions: columns, each with a finite weight from zero up for every vertex of
    /// the network. Several columns are for the functions of [`crate::each`].
    ///
    /// In a vertex's own figures a target t counts w(t) times, and in those over all pairs a pair
    /// counts w(s) · w(t) times. Weights change no diameter.
    #[must_use]
    pub fn with_vertex_weights(mut self, columns: impl IntoIterator<Item = Vec<f64>>) -> Self {
        let mut columns = Vec::from_iter(columns);
        let are_valid = columns.iter().flatten().all(|&weight| weight >= 0.0 && weight.is_finite());
        // Minus zero would pass for a negative number.
        columns.iter_mut().flatten().for_each(|weight| *weight = weight.abs());
        self.weights = (!columns.is_empty()).then(|| Arc::new(Weights { columns, are_valid }));
        self
    }

    /// For [`crate::access`]: how the worth of a target falls with its distance.
    #[must_use]
    pub fn with_decay(mut self, decay: Decay) -> Self {
        self.decay = Some(decay);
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

    /// Makes [`crate::betweenness`] give that of each edge or arc too.
    #[must_use]
    pub fn with_edges(mut self, wanted: bool) -> Self {
        self.edges = wanted;
        self
    }

    /// Divides [`crate::betweenness`] by the number of pairs that could pass, as NetworkX does.
    #[must_use]
    pub fn with_normalized(mut self, normalized: bool) -> Self {
        self.normalized = normalized;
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

    pub(crate) fn weights(&self) -> &[Vec<f64>] {
        self.weights.as_ref().map_or(&[], |weights| &weights.columns)
    }

    /// Refuses wrong values, and the extras that a question does not take.
    pub(crate) fn admit(&self, takes: &[Extra]) -> Result<(), Error> {
        let lacks = |extra| !takes.contains(&extra);
        let subsets = "has no meaning for an inspection, which is of the whole network";
        let for_sums = "is only for access, betweenness, closeness, efficiency and distances";
        let cutoffs = Vec::from_iter(self.cutoffs.iter().map(|cutoff| cutoff.to_f64()));
        let is_repeated = |at: usize| cutoffs[..at].contains(&cutoffs[at]);
        let has_no_end = cutoffs.is_empty() || cutoffs.contains(&f64::INFINITY);
        let faults = [
            (self.sources.is_some() && lacks(Extra::Subsets), "sources", subsets),
            (self.targets.is_some() && lacks(Extra::Subsets), "targets", subsets),
            (self.inward && lacks(Extra::Subsets), "inward", subsets),
            (!cutoffs.is_empty() && lacks(Extra::Cutoff), "cutoff", for_sums),
            (
                cutoffs.iter().any(|&cutoff| cutoff < 0.0 || cutoff.is_nan()),
                "cutoff",
                "must be a distance, from zero up",
            ),
            ((0..cutoffs.len()).any(is_repeated), "cutoff", "has the same distance twice"),
            (self.weights.is_some() && lacks(Extra::Weights), "vertex_weights", for_sums),
            (
                self.weights.as_ref().is_some_and(|weights| !weights.are_valid),
                "vertex_weights",
                "must have finite weights, from zero up",
            ),
            (self.decay.is_some() && lacks(Extra::Decay), "decay", "is only for access"),
            (
                self.decay.is_some_and(Decay::needs_cutoff) && has_no_end,
                "decay",
                "falls to zero at the cutoff, so it needs a finite one",
            ),
            (
                self.scaled && lacks(Extra::Scaled),
                "scaled",
                "is only for closeness, and for distances with each vertex's figures",
            ),
            (self.edges && lacks(Extra::Betweenness), "edges", "is only for betweenness"),
            (self.normalized && lacks(Extra::Betweenness), "normalized", "is only for betweenness"),
            (self.bin.is_some() && lacks(Extra::Bin), "bin", "is only for distances"),
            (self.bin.is_some() && self.bins().is_none(), "bin", "must be a width above zero"),
        ];
        refuse(faults)
    }

    /// Refuses the lists that would give several answers.
    pub(crate) fn admit_one_answer(&self) -> Result<(), Error> {
        let reason =
            "has several values, and this function gives one answer; use that of `diam::each`";
        refuse([
            (self.cutoffs.len() > 1, "cutoff", reason),
            (self.weights().len() > 1, "vertex_weights", reason),
        ])
    }

    pub(crate) fn admit_estimate(&self) -> Result<(), Error> {
        let needs_all = "needs a search from every vertex, so it does not go with an estimate";
        refuse([
            (self.per_vertex, "per_vertex", needs_all),
            (self.weights.is_some(), "vertex_weights", "does not go with an estimate"),
            (self.cutoffs.len() > 1, "cutoff", "must be one distance, for an estimate"),
        ])
    }
}

/// The error for the first that is a fault, from its option and its reason.
fn refuse<const N: usize>(faults: [(bool, &'static str, &'static str); N]) -> Result<(), Error> {
    let fault = faults.into_iter().find(|&(is_fault, ..)| is_fault);
    fault.map_or(Ok(()), |(_, option, reason)| Err(Error::InvalidOption { option, reason }))
}
