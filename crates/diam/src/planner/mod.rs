//! The one planner: from a query to the engine that should be cheapest, on every kind of network.
//!
//! [`support`] says what each engine can do. A kind of network supplies its searches and sweeps as a
//! [`Searchable`], whose work is counted on the real batches, and any other [`Engine`]s that it has.
//! Those are the *shortcuts*, which measure all sources at once. [`plan`] chooses, and runs.
//! Betweenness has engines of its own, and hands them to the same [`choose`].

mod choice;
mod engine;
mod searches;
mod separators;
pub(crate) mod support;

pub(crate) use choice::{Engines, choose, plan};
pub(crate) use engine::{Attempt, Budget, Engine, Means};
pub(crate) use searches::{BallSearch, Searchable, sample};
pub(crate) use separators::{Separable, SeparatorEngine};
