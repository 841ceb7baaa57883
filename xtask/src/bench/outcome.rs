//! What came of timing one contender on one case.

use super::span::Span;
use anyhow::Result;
use serde::Deserialize;
use std::fmt;

#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Sample {
    /// Computing time, without reading.
    pub seconds: f64,
    /// Zero if it did only a share of the work.
    pub answer: f64,
    /// The share of the vertices that a peer searched from, if not all.
    pub share: Option<f64>,
    /// The relative error of the answer, if a peer computes in single precision.
    pub tolerance: Option<f64>,
    /// Reading time in seconds.
    pub read: Option<f64>,
    /// Peak resident bytes.
    pub memory: Option<f64>,
}

#[derive(Clone, Debug)]
pub enum Outcome {
    Finished(Sample),
    /// It was stopped after computing for this many seconds.
    CutOff(f64),
    /// It would take this many seconds, at the rate of a partial run.
    Extrapolated(f64),
    /// It does not answer this question.
    Declined,
    /// It is not installed.
    Missing,
    Failed(String),
}

impl Outcome {
    /// Runs a contender once, three times or five times, the more the quicker it is, and keeps
    /// the run of median time.
    pub fn median_of(mut run: impl FnMut() -> Result<Self>) -> Result<Self> {
        let first = match run()? {
            Self::Finished(sample) => sample,
            other => return Ok(other),
        };
        let runs = match first.seconds {
            ..0.1 => 5,
            ..1.0 => 3,
            _ => 1,
        };
        let mut samples = vec![first];
        for _ in 1..runs {
            match run()? {
                Self::Finished(sample) => samples.push(sample),
                Self::CutOff(_) => break,
                other => return Ok(other),
            }
        }
        samples.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Ok(Self::Finished(samples[(samples.len() - 1) / 2]))
    }

    /// The faster of two runs, with the faster reading of the two.
    pub fn better(self, other: Self) -> Self {
        let read = [&self, &other].iter().filter_map(|it| it.read_time().value()).reduce(f64::min);
        match if other.time().high < self.time().high { other } else { self } {
            Self::Finished(sample) => Self::Finished(Sample { read, ..sample }),
            unfinished => unfinished,
        }
    }

    /// Whether it ran until it finished or was cut off.
    pub fn raced(&self) -> bool {
        matches!(self, Self::Finished(_) | Self::CutOff(_) | Self::Extrapolated(_))
    }

    pub fn time(&self) -> Span {
        match self {
            Self::CutOff(seconds) => Span::above(*seconds),
            Self::Extrapolated(seconds) => Span::exactly(*seconds),
            _ => self.part(|sample| Some(sample.seconds)),
        }
    }

    /// Reading and computing together.
    pub fn total_time(&self) -> Span {
        self.time().map(|seconds| seconds + self.read_time().low)
    }

    pub fn read_time(&self) -> Span {
        self.part(|sample| sample.read)
    }

    pub fn megabytes(&self) -> Span {
        self.part(|sample| Some(sample.memory? / 1e6))
    }

    pub fn answer(&self) -> Span {
        self.part(|sample| Some(sample.answer))
    }

    fn part(&self, select: impl Fn(&Sample) -> Option<f64>) -> Span {
        match self {
            Self::Finished(sample) => select(sample).map_or(Span::UNKNOWN, Span::exactly),
            _ => Span::UNKNOWN,
        }
    }
}

/// The time in seconds, or why there is none.
impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finished(_) | Self::CutOff(_) => f.write_str(&self.time().show("")),
            Self::Extrapolated(_) => write!(f, "≈ {}", self.time().show("")),
            Self::Declined => f.write_str("n/a"),
            Self::Missing => f.write_str("not installed"),
            Self::Failed(_) => f.write_str("**failed**"),
        }
    }
}
