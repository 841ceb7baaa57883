//! The `bit-parallel` engine: one sweep searches from 512 sources, a bit for each.
//!
//! A vertex is worked on once for each distinct distance that it has to the sources of a sweep. So
//! the gain over plain search is greatest when the diameter is small or the sources lie close
//! together, and nil on a path.

mod band;
pub(super) mod folded;
mod measure;
mod sweep;

pub(super) use measure::{clustered, in_compact_batches, measure, memory, relabelled};
pub(super) use sweep::Sweeper;
