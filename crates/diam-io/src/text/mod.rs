//! The one text layer. Every reader sees UTF-8 with `\n` line ends and no byte-order marks.

mod decode;
mod feed;
pub(crate) mod plain;
mod runs;
mod stream;
mod words;

pub use decode::Encoding;
pub(crate) use decode::decode_lossily;
pub(crate) use runs::{PlainLines, take_plain};
pub(crate) use stream::{Lines, Sample, Text};
pub(crate) use words::{count_lines, is_any, trim, words};
