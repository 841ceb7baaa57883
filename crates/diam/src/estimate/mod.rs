//! Estimates from a random sample of sources, for when the exact sums take too long.

mod answer;
mod moments;
mod sample;
mod strategy;

pub use answer::{Estimate, Estimated, Interval};
pub(crate) use strategy::{exact_or_estimate, exact_unless_stopped};
