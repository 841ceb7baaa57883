//! The engines for betweenness, on any network whose arcs have been listed.
//!
//! `grain` makes the lengths whole and positive, so that all engines see the same ties. `trees` folds
//! away what hangs by one edge. `engines` offers the planner three ways to the flows of the rest:
//! `brandes`, `lanes`, and the separators of [`diam_separators`].

mod brandes;
mod derived;
mod engines;
mod grain;
mod lanes;
mod network;
mod searches;
mod trees;

pub(crate) use network::{PathNetwork, Trips};
