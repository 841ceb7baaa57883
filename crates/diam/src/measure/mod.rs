//! From searches to [`crate::query::Totals`], in the one way that every kind of network shares.
//!
//! A network supplies a [`Searcher`]. [`drive`] hands it batches of starts on all threads, and an
//! [`Accumulator`] adds up what it finds. The encodings of balls add up their sizes in the same
//! [`HopSums`].

mod accumulator;
mod balls;
mod batches;
mod driver;
mod histograms;
mod hop_sums;
mod length_sums;
mod route;
mod visitor;

pub(crate) use accumulator::Accumulator;
pub(crate) use balls::{GrowingBalls, Growth, by_balls};
pub(crate) use batches::{
    BATCH, Batches, COMPACTING_BYTES, compact_batches, compact_batches_of, some_compact_batches,
};
pub(crate) use driver::{Searcher, Tally, by_searches, drive};
pub(crate) use histograms::Observer;
pub(crate) use hop_sums::{HopSums, HopUnit};
pub(crate) use length_sums::reached_in_order;
pub(crate) use route::Route;
pub(crate) use visitor::{Collector, Sweep, Unvisited, Visitor};
