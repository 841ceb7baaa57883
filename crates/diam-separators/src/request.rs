//! What is to be measured.

use diam_graph::{Bins, Cutoff, Summand, Vertex};

use crate::measurement::Distance;
use crate::measurement::sealed::CutoffList;
use crate::network::AnyLength;

/// What [`crate::Dissection::measure`] is to find. By default: the totals over all pairs.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a, D> {
    wants: Wants<'a>,
    cutoffs: Cutoffs<'a, D>,
}

#[derive(Clone, Copy, Debug)]
enum Cutoffs<'a, D> {
    One(D),
    List(CutoffList<'a>),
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
    pub summands: &'a [Summand],
    pub weights: &'a [Vec<f64>],
    pub from_targets: bool,
}

impl<D> Default for Request<'_, D> {
    fn default() -> Self {
        Self { wants: Wants::default(), cutoffs: Cutoffs::List(CutoffList::Hops(&[])) }
    }
}

impl<'a, D> Request<'a, D> {
    /// The totals over all pairs, and nothing else.
    pub fn new() -> Self {
        Self::default()
    }

    /// Only eccentricities, and those within the tolerance.
    pub(crate) fn only_farthest(targets: Option<&'a [Vertex]>) -> Self {
        let mut request = Self::new().with_per_vertex(true).with_rough_diameter(true);
        (request.wants.only_farthest, request.wants.targets) = (true, targets);
        request
    }

    /// Gives each source's figures too. On an undirected network that takes up to twice as long.
    #[must_use]
    pub fn with_per_vertex(mut self, wanted: bool) -> Self {
        self.wants.per_vertex = wanted;
        self
    }

    /// Gives each source's figures with their harmonic sum.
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

    /// Counts the pairs in each bin, if distances are lengths. Patterns merge only where a region lies
    /// within one bin.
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

impl<'a, D: Distance> Request<'a, D> {
    /// Counts a pair that is farther apart as unreachable.
    #[must_use]
    pub fn with_cutoff(mut self, cutoff: D) -> Self {
        self.cutoffs = Cutoffs::One(cutoff);
        self
    }

    /// Measures within each of these cutoffs, which never decrease. One whose limit is the largest
    /// value of its type leaves nothing out.
    #[must_use]
    pub fn with_cutoffs(mut self, cutoffs: &'a [Cutoff<D>]) -> Self {
        self.cutoffs = Cutoffs::List(D::list(cutoffs));
        self
    }

    /// A harmonic sum belongs to the figures of a source.
    pub(crate) fn wants(&self) -> Wants<'a> {
        Wants { per_vertex: self.wants.per_vertex || self.wants.harmonic, ..self.wants }
    }

    /// At least one.
    pub(crate) fn cutoffs(&self) -> Vec<Cutoff<AnyLength>> {
        let all = match self.cutoffs {
            Cutoffs::One(limit) => vec![Cutoff::new(length(limit), length(limit).to_f64())],
            Cutoffs::List(CutoffList::Hops(list)) => in_lengths(list),
            Cutoffs::List(CutoffList::Whole(list)) => in_lengths(list),
            Cutoffs::List(CutoffList::Real(list)) => in_lengths(list),
        };
        let none = Cutoff::new(AnyLength::Real(f64::INFINITY), f64::INFINITY);
        if all.is_empty() { vec![none] } else { all }
    }
}

fn length<D: Distance>(limit: D) -> AnyLength {
    match limit.to_code() as u64 {
        // No distance is beyond a cutoff that is not a number.
        bits if D::IS_REAL => AnyLength::Real(f64::from_bits(bits).min(f64::INFINITY)),
        whole => AnyLength::Whole(whole),
    }
}

fn in_lengths<D: Distance>(cutoffs: &[Cutoff<D>]) -> Vec<Cutoff<AnyLength>> {
    cutoffs.iter().map(|it| Cutoff::new(length(it.limit()), it.radius())).collect()
}
