//! The engines for a [`crate::Graph`], whose edges are listed.

mod bit_parallel;
mod bounds;
mod component;
mod connected;
mod cost;
mod encodings;
mod engines;
mod landmark;
mod network;
mod plain;
mod tree;

pub(crate) use component::GraphComponent;
pub(crate) use landmark::{LANDMARK_BYTES, SEARCH_BYTES};
