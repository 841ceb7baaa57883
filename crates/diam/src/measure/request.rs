//! What is to be measured.

use diam_graph::Bins;

use crate::{Algorithm, Distance, Job, Vertex};

/// Which way a search follows the arcs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Forward,
    Backward,
}

impl Way {
    pub const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    pub fn opposite(self) -> Self {
        Self::BOTH[1 - self as usize]
    }
}

/// What is added up. Each takes in those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Summing {
    Nothing,
    /// The distances of all sources together.
    Overall,
    BySource,
    WithReciprocals,
}

/// What work may be begun, in the units of [`crate::graph`]'s costs: about a nanosecond of a thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    /// For the engines that do not search from each source.
    pub shortcuts: u64,
    /// Searches that would cost more are declined, and their price is returned instead.
    pub searches: u64,
}

impl Budget {
    pub const UNLIMITED: Self = Self { shortcuts: u64::MAX, searches: u64::MAX };
    pub const NOTHING: Self = Self { shortcuts: 0, searches: 0 };
}

/// Told of one source's pairs at each distance, or in each bin.
pub type Observer<'a> = &'a (dyn Fn(&[u64]) + Sync);

/// What to find, beyond each source's eccentricity. The default asks for nothing more.
///
/// Where it asks for more, only the largest of the eccentricities need be right.
#[derive(Clone, Copy)]
pub struct Request<'a, D = u32> {
    /// Count the pairs at each number of hops, or in each bin.
    pub pairs: bool,
    /// Only for lengths, whose pairs cannot be counted without.
    pub bins: Option<Bins>,
    pub sums: Summing,
    /// Whether the largest eccentricity is needed to its last digit.
    pub diameter: bool,
    /// Only pairs to these vertices count. They increase.
    pub targets: Option<&'a [Vertex]>,
    /// Only pairs within this distance count.
    pub cutoff: D,
    /// An undirected network is the same both ways.
    pub way: Way,
    /// The work may end once it has shown an eccentricity above this. Some sources then go
    /// unmeasured, or get only lower bounds.
    pub enough_beyond: D,
    pub budget: Budget,
    /// The sources are a sample, and each is searched from.
    pub sample: Option<Observer<'a>>,
    /// It is for the witness of an answer, and takes one search whatever the engine.
    pub is_witness: bool,
}

impl<D: Distance> Default for Request<'_, D> {
    fn default() -> Self {
        Self {
            pairs: false,
            bins: None,
            sums: Summing::Nothing,
            diameter: true,
            targets: None,
            cutoff: D::INFINITE,
            way: Way::Forward,
            enough_beyond: D::INFINITE,
            budget: Budget::UNLIMITED,
            sample: None,
            is_witness: false,
        }
    }
}

impl<D: Distance> Request<'_, D> {
    pub fn has_sums(&self) -> bool {
        self.sums > Summing::Nothing
    }

    pub fn has_reciprocals(&self) -> bool {
        self.sums == Summing::WithReciprocals
    }

    pub fn has_cutoff(&self) -> bool {
        self.cutoff < D::INFINITE
    }

    pub fn needs_every_pair(&self) -> bool {
        self.pairs || self.has_sums()
    }

    /// Whether the eccentricities that it finds are those of the network.
    pub fn counts_all_reached(&self) -> bool {
        self.targets.is_none() && !self.has_cutoff()
    }

    /// The job's algorithm, unless this takes searches and that makes none.
    pub fn algorithm(&self, job: &Job) -> Algorithm {
        let takes_searches = self.sample.is_some() || self.is_witness;
        if takes_searches && !job.algorithm.searches() { Algorithm::Auto } else { job.algorithm }
    }

    /// What a shortcut may cost, given the price of searching.
    pub fn shortcut_budget(&self, job: &Job, price: u64) -> u64 {
        let is_allowed =
            job.algorithm == Algorithm::Auto && self.sample.is_none() && !self.is_witness;
        if is_allowed { price.min(self.budget.shortcuts) } else { 0 }
    }
}
