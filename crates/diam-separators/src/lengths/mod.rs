//! From lengths to cells, and back.
//!
//! Patterns merge only where differences are exact. So lengths that are not whole are rounded to
//! multiples of a *grain*, and added as integers. The grain is a fraction of which all lengths are
//! multiples, or else a small power of two. What rounding leaves in doubt is *settled* afterwards,
//! by adding up the pair's path as Dijkstra's algorithm would.

mod bound;
mod diameter;
mod lazy;
mod paths;
mod scale;
mod settle;
mod shared_end;

pub(crate) use bound::{BYTES_PER_VERTEX, distance_bound};
pub(crate) use diameter::last_digits;
pub(crate) use scale::{CellScale, CellType};
pub(crate) use settle::Settler;
