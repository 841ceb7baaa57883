//! Measuring vertices: what is asked ([`Request`]), what comes back ([`Totals`]), and the one way
//! between them that every kind of network shares.
//!
//! A network supplies a [`Searcher`]. [`drive`] hands it batches of sources on all threads, and an
//! [`Accumulator`] adds up what it finds.

mod accumulator;
mod balls;
mod batches;
mod driver;
mod request;
mod totals;
mod visitor;

pub(crate) use accumulator::{Accumulator, reached_in_order};
pub(crate) use balls::{GrowingBalls, Growth, by_balls};
pub(crate) use batches::{BATCH, Batches, COMPACTING_BYTES, compact_batches};
pub(crate) use driver::{Searcher, by_searches, drive};
pub(crate) use request::{Request, Way};
pub(crate) use totals::{Sums, Totals};
pub(crate) use visitor::{SourceSums, Sweep, Unvisited, Visitor};
