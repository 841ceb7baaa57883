//! The `bounds` engine, and `auto` for every question that bounds can answer.
//!
//! A search from a *landmark* s bounds every distance: d(u, v) ≤ d(u, s) + d(s, v). A vertex is
//! *open* while the landmarks leave room for it to change the answer, and the engine searches until
//! none is. Where many vertices tie and searches close few, `auto` hands the open ones to
//! bit-parallel sweeps, whose results tighten the bounds in turn.

mod closing;
mod eccentricities;
mod leaves;
mod meeting;
mod memory;
mod prober;
mod radius;
mod schedule;
mod selector;
mod sieve;
mod targets;

pub(super) use closing::{diameter, eccentricities};
pub(super) use radius::radius;
