//! An answer as text, CSV or JSON.

mod cases;
mod csv;
mod json;
mod report;
mod tables;
mod text;

pub use report::{Place, Report};
