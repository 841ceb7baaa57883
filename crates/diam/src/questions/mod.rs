//! A file for each question: its function, its answer, and the way from one to the other.
//!
//! They know a network only as the [`crate::pairs::Pairs`] of a [`crate::Scope`]. One that adds
//! distances up makes a [`crate::query::Query`], hands it to [`crate::solve::measure`], and reads an
//! answer off each [`view::View`] of the totals.

pub(crate) mod access;
pub(crate) mod betweenness;
pub(crate) mod check;
pub(crate) mod closeness;
pub(crate) mod diameter;
pub(crate) mod distances;
pub(crate) mod eccentricities;
pub(crate) mod efficiency;
pub(crate) mod inspect;
pub(crate) mod local_efficiency;
pub(crate) mod radius;
pub(crate) mod view;
