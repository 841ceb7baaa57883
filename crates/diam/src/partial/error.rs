//! Why parts do not add up.

use std::ops::Range;

/// Why a part could not be computed, read or merged.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PartError {
    /// The range runs backwards, or past the last vertex.
    #[error("{sources:?} is not a range within the network's {vertex_count} vertices")]
    #[non_exhaustive]
    OutOfRange {
        /// The range that was asked for.
        sources: Range<usize>,
        /// How many vertices there are.
        vertex_count: usize,
    },
    /// No part covers these vertices.
    #[error("no part covers the vertices {0:?}")]
    Gap(Range<usize>),
    /// More than one part covers these vertices.
    #[error("more than one part covers the vertices {0:?}")]
    Overlap(Range<usize>),
    /// A part was computed on another network, or on this one with other vertex numbers.
    #[error("a part was computed on another network")]
    OtherNetwork,
    /// A part of one question was given for another.
    #[error("a part answers another question")]
    OtherQuestion,
    /// A part was computed with another value of the option that is named.
    #[error("a part was computed with another value of the option `{0}`")]
    OtherOptions(&'static str),
    /// The bytes are in this version of the format, which this release does not read.
    #[error("a part is in version {0} of the format; use the same release of diam everywhere")]
    Version(u8),
    /// The bytes are not a part, or have been cut short or changed.
    #[error("the bytes are not a part, or are damaged")]
    Damaged,
}
