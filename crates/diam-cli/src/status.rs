//! How the command ends.

use diam_front::{Answer, Error, Reason, Value};

/// The exit status.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Answered = 0,
    DoesNotHold = 1,
    Failed = 2,
    LimitReached = 3,
    Interrupted = 130,
    Terminated = 143,
}

impl Status {
    pub fn of(answer: &Answer) -> Self {
        match (answer.stopped, &answer.own["holds"]) {
            (Some(reason), _) => reason.into(),
            (None, Value::Bool(false)) => Self::DoesNotHold,
            (None, _) => Self::Answered,
        }
    }
}

impl From<Reason> for Status {
    fn from(reason: Reason) -> Self {
        match reason {
            Reason::TimeLimit | Reason::MemoryLimit => Self::LimitReached,
            Reason::Interrupted => Self::Interrupted,
            Reason::Terminated => Self::Terminated,
        }
    }
}

/// Bad usage or input: what is wrong, and what to do about it.
#[derive(Debug)]
pub struct Failure {
    pub cause: String,
    pub mend: Option<String>,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Read(error) => {
                Self { cause: error.to_string(), mend: error.mend().map(Into::into) }
            }
            Error::Option { name: "sources", reason } => {
                Self::new(format!("--from or --vertex {reason}"))
            }
            Error::Option { name: "targets", reason } => Self::new(format!("--to {reason}")),
            Error::Option { name, reason } => {
                Self::new(format!("--{} {reason}", name.replace('_', "-")))
            }
            error @ Error::SameName(_) => Self::new(error)
                .with_mend("ask for each weight and cutoff once, or rename the column of weights"),
            other => Self::new(other),
        }
    }
}

impl Failure {
    pub fn new(cause: impl ToString) -> Self {
        Self { cause: cause.to_string(), mend: None }
    }

    pub fn with_mend(self, mend: impl Into<String>) -> Self {
        Self { mend: Some(mend.into()), ..self }
    }
}
