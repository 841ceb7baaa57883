//! Figures as standalone SVG or as PNG: a [`PointMap`] of a value for each vertex or edge, and a
//! [`Histogram`] of distances.
//!
//! A figure's size is bounded however large its data. Titles and labels are written as text, and
//! never as markup.
//!
//! ```
//! let svg = diam_draw::Histogram::new(&[0, 3, 2, 1]).with_title("A path <4>").to_svg();
//! assert!(svg.contains("A path &lt;4&gt;"));
//! ```

mod axis;
mod colours;
mod histogram;
mod legend;
mod map;
mod network;
mod numbers;
mod page;
mod path;
mod plot;
mod png;
mod projection;
mod subject;
mod svg;

pub use histogram::Histogram;
pub use map::PointMap;
pub use subject::{Layout, Line, Shading};
