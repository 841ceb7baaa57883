//! The `bounds` engine for networks of arcs.
//!
//! It belongs to the SumSweep family (Borassi, Crescenzi, Habib, Kosters, Marino, Takes). A large
//! strong component is a [`pivot`]: searches to and from its members settle the pairs that can pass
//! through it. Bounds then [`flow`] from the sinks up through all other components, and only a
//! vertex whose bound is too high is searched from.

mod bellman_ford;
mod flow;
mod pivot;
mod radius;
mod rivals;
mod sieve;

pub(super) use crate::aim::Aim;
pub(super) use flow::{settle, with_prober};
pub(super) use radius::radius;
