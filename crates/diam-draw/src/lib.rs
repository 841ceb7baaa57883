//! Figures as standalone SVG: a [`PointMap`] of eccentricities or closeness, and a [`Histogram`] of distances.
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
mod map;
mod projection;
mod subject;
mod svg;

pub use histogram::Histogram;
pub use map::PointMap;
pub use subject::{Layout, Shading};
