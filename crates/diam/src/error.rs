//! Why a question went unanswered.

use crate::partial::PartError;
use crate::{Algorithm, Estimate, Number, Stop, Summary, Vertex};

/// Why a question went unanswered.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The [`crate::Control`] ended the work.
    #[error("{}", .0.reason)]
    Stopped(Box<Stopped>),
    /// The chosen algorithm cannot answer this question on this network.
    #[error("the algorithm `{algorithm}` cannot answer this: {reason}")]
    #[non_exhaustive]
    Unsupported {
        /// The algorithm that was chosen.
        algorithm: Algorithm,
        /// Why it cannot, and what can.
        reason: &'static str,
    },
    /// An option has a wrong value, or no meaning for this question.
    #[error("the option `{option}` {reason}")]
    #[non_exhaustive]
    InvalidOption {
        /// Its name, as in [`crate::Options`] without `with_`.
        option: &'static str,
        /// The rest of the sentence.
        reason: &'static str,
    },
    /// A source or a target is no vertex.
    #[error(
        "the option `{option}` has the vertex {vertex}, but the network has only {vertex_count}"
    )]
    #[non_exhaustive]
    NoSuchVertex {
        /// `sources` or `targets`.
        option: &'static str,
        /// The number that was given.
        vertex: Vertex,
        /// How many vertices there are.
        vertex_count: usize,
    },
    /// Betweenness adds lengths exactly, and these are too unequal for that.
    #[error(
        "betweenness adds lengths exactly, to 37 digits, and cannot hold both the length {shortest:e} \
         and distances up to {longest:e}; write 0 for a length that is next to nothing, and leave out \
         an edge that is closed"
    )]
    #[non_exhaustive]
    LengthsTooUnequal {
        /// The shortest length above zero.
        shortest: f64,
        /// A bound on the distances.
        longest: f64,
    },
    /// A part could not be computed, or parts do not add up to one answer.
    #[error(transparent)]
    Part(#[from] PartError),
}

/// What was known when the work was stopped.
#[derive(Clone, Debug, PartialEq)]
pub struct Stopped {
    pub(crate) reason: Stop,
    pub(crate) bounds: Option<[Number; 2]>,
    pub(crate) summary: Option<Summary>,
    pub(crate) estimate: Option<Estimate>,
    pub(crate) cause: Option<String>,
}

impl Stopped {
    pub(crate) fn new(reason: Stop, bounds: Option<[Number; 2]>, summary: Option<Summary>) -> Self {
        Self { reason, bounds, summary, estimate: None, cause: None }
    }

    /// What stopped it.
    pub fn reason(&self) -> Stop {
        self.reason
    }

    /// What did not fit in memory, where the question itself would not make one expect it.
    pub fn cause(&self) -> Option<&str> {
        self.cause.as_deref()
    }

    /// A proven lower and upper bound: on the radius for [`crate::radius`], and on the diameter for
    /// every other question. `None` if the work stopped before it had any.
    pub fn bounds(&self) -> Option<[Number; 2]> {
        self.bounds
    }

    /// For [`crate::distances`] and [`crate::efficiency`]: what a random sample of sources says, if
    /// the work was long enough to begin with one and got past it.
    pub fn estimate(&self) -> Option<&Estimate> {
        self.estimate.as_ref()
    }

    /// The network's counts, if the work got as far as finding its components.
    pub fn summary(&self) -> Option<&Summary> {
        self.summary.as_ref()
    }
}

impl From<Stopped> for Error {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(Box::new(stopped))
    }
}

impl From<Stop> for Error {
    fn from(reason: Stop) -> Self {
        Stopped::new(reason, None, None).into()
    }
}
