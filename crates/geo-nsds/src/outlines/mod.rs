//! Balls of parallelogram graphs, carried as their outlines.
//!
//! The plane is cut into [`Cells`] whose points are all adjacent, and adjacent only to points of the
//! eight cells around. A ball therefore holds a part of a cell at one radius, and all of it at the
//! next. That part is a [`region`]: a half-plane from each cell beside it, and a staircase from each
//! cell at a corner. Only the extreme and the maximal points of those cells draw it, and they are the
//! ball's *outline*. A [`wavelet`] matrix finds them, and counts the points of a region, in
//! logarithmic time each.

mod cells;
mod region;
mod search;
mod span;
mod wavelet;
mod weights;

pub use cells::Cells;
pub use search::{OutlineSearch, OutlineWork};
pub use weights::CellWeights;
