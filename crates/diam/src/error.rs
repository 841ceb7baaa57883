//! Why a question went unanswered.

use crate::partial::PartError;
use crate::{Algorithm, Number, Stop, Summary};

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
}

impl Stopped {
    /// What stopped it.
    pub fn reason(&self) -> Stop {
        self.reason
    }

    /// A proven lower and upper bound: on the radius for [`crate::radius`], and on the diameter for
    /// every other question. `None` if the work stopped before it had any.
    pub fn bounds(&self) -> Option<[Number; 2]> {
        self.bounds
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
        Stopped { reason, bounds: None, summary: None }.into()
    }
}
