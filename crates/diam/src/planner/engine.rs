//! What an engine offers to the planner, and what the planner may spend.

use crate::measure::Observer;
use crate::query::Totals;
use crate::{Algorithm, Distance, Job, Outcome};

/// One way to answer one query. Prices are counted work, in the units of [`crate::cost`].
pub(crate) trait Engine<D: Distance, A = Totals<D>> {
    /// The name under which it runs, and by which [`super::support`] knows it.
    fn algorithm(&self) -> Algorithm;

    /// What running will cost, unless that is above `budget` or the query does not suit it. It may
    /// do some of the work to find out, and keeps that.
    fn price(&mut self, budget: u64) -> Outcome<Option<u64>, D>;

    /// Answers the query, whether or not it has been priced.
    fn run(&mut self) -> Outcome<A, D>;
}

/// The counted work that may be begun.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    /// For the engines that do not search from each source.
    pub shortcuts: u64,
    pub searches: u64,
}

impl Budget {
    pub const UNLIMITED: Self = Self { shortcuts: u64::MAX, searches: u64::MAX };
    pub const NOTHING: Self = Self { shortcuts: 0, searches: 0 };
}

/// How a query may be answered.
#[derive(Clone, Copy)]
pub struct Means<'a> {
    pub algorithm: Algorithm,
    pub budget: Budget,
    /// The sources are a sample. Each is searched from, and this is told of it.
    pub observer: Option<Observer<'a>>,
}

impl Means<'_> {
    /// The job's algorithm, at any price.
    pub fn of(job: &Job) -> Self {
        Self { algorithm: job.algorithm, budget: Budget::UNLIMITED, observer: None }
    }

    /// Searches or sweeps alone, for a sample or a witness, whatever engine the job names.
    pub fn searching(job: &Job) -> Self {
        let algorithm = if job.algorithm.searches() { job.algorithm } else { Algorithm::Auto };
        Self { algorithm, budget: Budget { shortcuts: 0, ..Budget::UNLIMITED }, observer: None }
    }
}

/// What comes of a query within a budget.
pub enum Attempt<D: Distance = u32> {
    Answered(Totals<D>),
    /// No shortcut kept to the budget, and searches have this price.
    TooDear(u64),
}

impl<D: Distance> Attempt<D> {
    /// The answer, where the budget for searches had no limit.
    pub fn answered(self) -> Totals<D> {
        match self {
            Self::Answered(totals) => totals,
            Self::TooDear(_) => unreachable!("no price is above an unlimited budget"),
        }
    }
}
