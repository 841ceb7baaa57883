//! From lengths to cells, and back.
//!
//! Patterns merge only where differences are exact. So lengths that are not whole are rounded to
//! multiples of a power of two, the *grain*, and added as integers. What that rounding leaves in
//! doubt is *settled* afterwards, by adding up the pair's path as Dijkstra's algorithm would.

mod bound;
mod diameter;
mod lazy;
mod scale;
mod settle;

pub(crate) use bound::{BYTES_PER_VERTEX, distance_bound};
pub(crate) use diameter::last_digits;
pub(crate) use scale::{CellType, Scale};
pub(crate) use settle::Settler;
