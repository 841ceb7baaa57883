//! Tells formats apart by their content. A file's name only settles what the content leaves open.

mod foreign;
mod signature;
mod tables;

use crate::error::Result;
use crate::formats::mesh::{ply, stl};
use crate::formats::{metis, sif};
use crate::input::{Bytes, peek, peeked};
use crate::table::Preview;
use crate::text::{Text, is_any, trim};
use crate::{Error, Format, Input, Note, ReadOptions, Table};
use foreign::refuse_binary;
pub(crate) use signature::by_signature;
pub(crate) use tables::table_format;

/// An input that is unpacked, and known to be text or not.
pub(crate) struct Opened<'a> {
    pub content: Content<'a>,
    /// The input's name, or that of the file in its archive.
    pub file_name: String,
}

pub(crate) enum Content<'a> {
    Text(Box<Text<'a>>),
    /// PLY, STL or Parquet.
    Binary(Format, Bytes<'a>),
}

pub(crate) fn open<'a>(input: Input<'a>, options: &ReadOptions) -> Result<Opened<'a>> {
    let (file_name, bytes) = input.open(&options.control)?;
    let bytes = peek(bytes, |start| {
        // A line of plain text is enough, and all that a slow pipe may offer.
        let line = start.ends_with(b"\n") && start.is_ascii() && !start.contains(&0);
        start.len() >= 4096 || (line && !start.starts_with(b"ply") && !start.starts_with(b"solid"))
    })?;
    let start = peeked(&bytes);
    refuse_binary(start)?;
    let allows = |format| options.format.is_none_or(|it| it == format);
    let expects_stl = options.format == Some(Format::Stl) || has_extension(&file_name, &["stl"]);
    let content = if start.starts_with(b"PAR1\x15") {
        Content::Binary(Format::Parquet, bytes)
    } else if allows(Format::Ply) && ply::is_binary(start) {
        Content::Binary(Format::Ply, bytes)
    } else if allows(Format::Stl) && stl::is_binary(start, expects_stl) {
        Content::Binary(Format::Stl, bytes)
    } else if options.format == Some(Format::Parquet) {
        return Err(Error::malformed("this is not a Parquet file: it does not start with `PAR1`"));
    } else {
        Content::Text(Box::new(Text::new(bytes, options)?))
    };
    Ok(Opened { content, file_name })
}

/// What `read` makes of the table in a Parquet file, and the notes on loading that table.
#[cfg(feature = "parquet")]
pub(crate) fn with_parquet<T>(
    bytes: Bytes,
    options: &ReadOptions,
    read: fn(&Table, &ReadOptions) -> Result<T>,
) -> Result<(T, Vec<Note>)> {
    let loaded = crate::parquet::load(bytes, &options.control)?;
    let format = options.format.filter(|&format| format != Format::Parquet);
    Ok((read(&loaded.table, &ReadOptions { format, ..options.clone() })?, loaded.notes))
}

#[cfg(not(feature = "parquet"))]
pub(crate) fn with_parquet<T>(
    _: Bytes,
    _: &ReadOptions,
    _: fn(&Table, &ReadOptions) -> Result<T>,
) -> Result<(T, Vec<Note>)> {
    Err(Error::left_out("parquet"))
}

/// Whether `name` ends in one of `extensions`, before that of any compression.
pub(crate) fn has_extension(name: &str, extensions: &[&str]) -> bool {
    let file = name.rsplit(['/', '\\']).next().unwrap_or(name);
    file.split_once('.')
        .is_some_and(|(_, rest)| rest.rsplit('.').take(2).any(|it| is_any(it, extensions)))
}

fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.lines().map(trim).filter(|line| !line.is_empty())
}

fn content(text: &str) -> impl Iterator<Item = &str> + Clone {
    lines(text).filter(|line| !line.starts_with(['#', '%']))
}

/// The format of a graph file, and a note if another would have done.
pub(crate) fn graph_format(
    text: &mut Text,
    name: &str,
    options: &ReadOptions,
) -> Result<(Format, Option<Note>)> {
    if let Some(format) = by_signature(text, name)? {
        return Ok((format, None));
    }
    let sample = text.sample()?;
    if lines(sample.text).next().is_none() {
        return Err(Error::malformed("the file is empty"));
    } else if options.source_column.is_some() || options.target_column.is_some() {
        return Ok((Format::EdgeList, None));
    }
    if options.header.is_none() && options.delimiter.is_none() {
        match metis::likeness(sample, has_extension(name, &["graph", "metis", "chaco"])) {
            metis::Likeness::Yes => return Ok((Format::Metis, None)),
            metis::Likeness::AlsoEdgeList => return Ok(tables::assumed(Format::Metis, "METIS")),
            metis::Likeness::No => {}
        }
    }
    if sif::is_likely(sample, has_extension(name, &["sif"]), options)? {
        return Ok((Format::Sif, None));
    }
    table_format(&Preview::new(sample, options)?, name, options)
}
