//! What is added up, and how a pattern's sums become those of the sources that have it.
//!
//! A *link* joins a source to a pattern and an offset. It is *served* if its sums follow from the
//! pattern's *summary*. If a cutoff or the edge of a bin falls among its distances, or a decay bends
//! too much there, it stays *open*: it goes down with the pattern, and what no region below can
//! serve is added up target by target.

mod accumulator;
mod answers;
mod findings;
mod histograms;
mod hops;
mod instance;
mod kernels;
mod link;
mod pair_sums;
mod reciprocals;
mod repeats;
mod routing;
mod rows;
mod scan;
mod summaries;
mod terms;
mod ties;

pub(crate) use accumulator::{Accumulator, Farthest, GROUP, SettledPair};
pub(crate) use answers::{Answers, Linked};
pub(crate) use findings::findings;
pub(crate) use instance::{Instance, Limit};
pub(crate) use link::{Link, SourceLink};
pub(crate) use routing::{Demand, Router, Routes, SourceRoutes};
pub(crate) use scan::Scan;
pub(crate) use ties::{TieList, Ties};
