//! The engine against plain search, on seeded inputs.

mod agreement;
mod limits;
mod reference;
mod sums;
mod work;
