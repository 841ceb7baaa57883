//! The third step: regions, their patterns, and the recursion that merges those.

mod division;
mod farthest;
mod memory;
mod own_targets;
mod patterns;
mod reach;
mod recursion;
mod region;
mod run;
mod sources;
mod sweep;

pub(crate) use division::{Division, Prices};
pub(crate) use region::{Member, Region, STAYS};
pub(crate) use run::add_up;
