//! Why there is no answer.

use crate::fields::Fields;
use diam::{Estimate, GeoError, GraphError, Number, Stop, Summary};

/// Why there is no answer. A stop is always [`Error::Stopped`], whichever library met it.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A limit or a signal ended the work.
    #[error("stopped: {}", .0.reason.name())]
    Stopped(Box<Stopped>),
    /// The input cannot be read.
    #[error(transparent)]
    Read(diam_io::Error),
    /// The edges make no graph.
    #[error(transparent)]
    Graph(#[from] GraphError),
    /// The points or the shape are at fault.
    #[error(transparent)]
    Geometry(#[from] GeoError),
    /// The library refuses the algorithm, or the parts.
    #[error(transparent)]
    Question(diam::Error),
    /// The question is about hops along edges that go both ways, and the network is not.
    #[error("inspect is for networks without lengths or directions")]
    NeedsHops,
    /// An option has a wrong value, or no meaning for the question. Each front spells its name.
    #[error("{name} {reason}")]
    Option {
        /// That of its field in [`crate::Request`].
        name: &'static str,
        /// The rest of the sentence.
        reason: &'static str,
    },
    /// The names of weights and cutoffs would give two results this one name.
    #[error("two results would both be called `{0}`")]
    SameName(String),
    /// The request has no meaning for this network.
    #[error("{0}")]
    Unsupported(&'static str),
}

impl Error {
    /// An option does not fit the input. `mend` names options by their flags.
    pub(crate) fn misfit(cause: impl Into<String>, mend: &str) -> Self {
        Self::Read(diam_io::Error::new(diam_io::ErrorKind::Option, cause).with_mend(mend))
    }

    pub(crate) fn in_file(self, name: &str) -> Self {
        if let Self::Read(error) = self { Self::Read(error.in_file(name)) } else { self }
    }
}

/// Why the work was stopped before it had its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The time was up.
    TimeLimit,
    /// The work needed more memory than it may have.
    MemoryLimit,
    /// It was cancelled, as by Ctrl-C.
    Interrupted,
    /// The process was told to end. Only a front can know this.
    Terminated,
}

impl Reason {
    /// The value of the field `stopped`.
    pub fn name(self) -> &'static str {
        match self {
            Self::TimeLimit => "time-limit",
            Self::MemoryLimit => "memory-limit",
            Self::Interrupted => "interrupted",
            Self::Terminated => "terminated",
        }
    }
}

/// What is proven when the work is stopped.
#[derive(Debug)]
pub struct Stopped {
    /// What stopped it.
    pub reason: Reason,
    /// A lower bound on [`crate::Question::bounded_quantity`].
    pub lower: Number,
    /// An upper bound, if the work got as far as having one.
    pub upper: Option<Number>,
    /// See [`diam::Stopped::cause`].
    pub cause: Option<String>,
    pub(crate) summary: Option<Summary>,
    estimate: Option<Estimate>,
}

impl Stopped {
    /// The reason the bounds and any estimate, by name.
    pub fn fields(&self) -> Fields {
        Fields::default()
            .with("stopped", self.reason.name())
            .with("lower_bound", self.lower)
            .with("upper_bound", self.upper)
            .with_some("estimate", self.estimate.as_ref().map(Fields::from))
    }
}

impl From<Stop> for Stopped {
    fn from(stop: Stop) -> Self {
        let reason = match stop {
            Stop::TimeLimit => Reason::TimeLimit,
            Stop::MemoryLimit => Reason::MemoryLimit,
            _ => Reason::Interrupted,
        };
        Self {
            reason,
            lower: Number::Whole(0),
            upper: None,
            cause: None,
            summary: None,
            estimate: None,
        }
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        Self::Stopped(Box::new(stop.into()))
    }
}

impl From<diam_io::Error> for Error {
    fn from(error: diam_io::Error) -> Self {
        error.stop().map_or(Self::Read(error), Self::from)
    }
}

impl From<diam::Error> for Error {
    fn from(error: diam::Error) -> Self {
        let proven = match error {
            diam::Error::Stopped(proven) => proven,
            diam::Error::InvalidOption { option, reason, .. } => {
                return Self::Option { name: option, reason };
            }
            other => return Self::Question(other),
        };
        let (summary, estimate) = (proven.summary().cloned(), proven.estimate().cloned());
        let cause = proven.cause().map(Into::into);
        let mut stopped = Stopped { cause, summary, estimate, ..proven.reason().into() };
        if let Some([lower, upper]) = proven.bounds() {
            (stopped.lower, stopped.upper) = (lower, Some(upper));
        }
        Self::Stopped(Box::new(stopped))
    }
}
