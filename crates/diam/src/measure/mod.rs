//! Measuring vertices: what is asked ([`Request`]), what comes back ([`Totals`]), and the one way
//! between them that every kind of network shares.
//!
//! A network supplies a [`Searcher`]. [`drive`] hands it batches of starts on all threads, and an
//! [`Accumulator`] adds up what it finds. Balls and separators are *shortcuts*: they measure all
//! sources at once.

mod accumulator;
mod balls;
mod batches;
mod driver;
mod request;
mod route;
mod running;
mod separators;
mod totals;
mod visitor;

pub(crate) use accumulator::{Accumulator, reached_in_order};
pub(crate) use balls::{GrowingBalls, Growth, by_balls};
pub(crate) use batches::{BATCH, Batches, COMPACTING_BYTES, compact_batches};
pub(crate) use driver::{Searcher, Tally, by_searches, drive};
pub(crate) use request::{Budget, Request, Summing, Way};
pub(crate) use route::Route;
pub(crate) use running::{HopSums, HopUnit};
pub(crate) use separators::{Separable, by_separators, dissect};
pub(crate) use totals::{EFFECTIVE_TENTHS, Sums, Totals, binned, effective_diameter};
pub(crate) use visitor::{EndSums, StartSums, Sweep, Unvisited, Visitor};
