//! Tells formats apart by their content. A file's name only settles what the content leaves open.

mod foreign;
mod signature;
mod tables;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::error::Result;
use crate::formats::mesh::{ply, stl};
use crate::formats::{metis, sif};
use crate::gis::{Container, Xml};
use crate::input::{Bytes, Unpacked, peek, peeked};
use crate::table::Preview;
use crate::text::{Text, is_any, trim};
use crate::{Error, Format, Input, Note, ReadOptions};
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
    /// PLY or STL.
    Binary(Format, Bytes<'a>),
    /// Parquet, or a format of `diam-gis`.
    Container(Format, Container<'a>),
}

impl Content<'_> {
    /// The content, once its text is known to have this format.
    pub fn of_format(self, format: Option<Format>) -> Self {
        match (self, format) {
            (Self::Text(text), Some(Format::Osm)) => {
                Self::Container(Format::Osm, Container::Xml(Xml(text)))
            }
            (content, _) => content,
        }
    }
}

/// The format of a file that is known by its first bytes, and is not read as a stream of text.
fn container_format(start: &[u8], file_name: &str) -> Option<Format> {
    const APPLICATION: std::ops::Range<usize> = 68..70;
    if start.starts_with(b"PAR1\x15") {
        Some(Format::Parquet)
    } else if start.starts_with(b"\0\0") && start.get(4..15) == Some(b"\n\x09OSMHeader") {
        Some(Format::Osm)
    } else if start.starts_with(b"\0\0\x27\x0a") {
        Some(Format::Shapefile)
    } else if start.starts_with(b"SQLite format 3") {
        (start.get(APPLICATION) == Some(b"GP") || has_extension(file_name, &["gpkg"]))
            .then_some(Format::GeoPackage)
    } else {
        None
    }
}

/// Whether this is the name of a shapefile's main file.
pub(crate) fn is_shapes(name: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, extension)| is_any(extension, &["shp"]))
}

/// Whether a file holds these first bytes as they are, and so is not compressed.
fn starts_with(path: &Path, start: &[u8]) -> bool {
    let mut own = [0; 4];
    File::open(path).and_then(|mut it| it.read_exact(&mut own)).is_ok() && start.starts_with(&own)
}

pub(crate) fn is_not(format: Format) -> Error {
    Error::malformed(match format {
        Format::Parquet => "this is not a Parquet file: it does not start with `PAR1`".to_owned(),
        _ => format!("this file does not have the format {format}"),
    })
}

pub(crate) fn open<'a>(input: Input<'a>, options: &ReadOptions) -> Result<Opened<'a>> {
    let (file_name, bytes, path) = match input.open(&options.control)? {
        Unpacked::File { name, bytes, path } => (name, bytes, path),
        Unpacked::Several(bundle) => {
            let has_shapes = bundle.names()?.iter().any(|name| is_shapes(name));
            let format = if has_shapes { Format::Shapefile } else { Format::Parquet };
            let content = Content::Container(format, Container::Bundle(bundle));
            return Ok(Opened { content, file_name: String::new() });
        }
    };
    let bytes = peek(bytes, |start| {
        // A line of plain text is enough, and all that a slow pipe may offer.
        let line = start.ends_with(b"\n") && start.is_ascii() && !start.contains(&0);
        start.len() >= 4096 || (line && !start.starts_with(b"ply") && !start.starts_with(b"solid"))
    })?;
    let start = peeked(&bytes);
    if let Some(format) = container_format(start, &file_name) {
        // A Parquet table may be named by what its columns hold.
        if let Some(asked) = options.format.filter(|&it| it != format && format != Format::Parquet)
        {
            return Err(is_not(asked).with_mend("leave out --format"));
        }
        let path = path.filter(|path| starts_with(path, start));
        let content = Content::Container(format, Container::Bytes(Box::new(bytes), path));
        return Ok(Opened { content, file_name });
    }
    refuse_binary(start)?;
    let allows = |format| options.format.is_none_or(|it| it == format);
    let expects_stl = options.format == Some(Format::Stl) || has_extension(&file_name, &["stl"]);
    let content = if allows(Format::Ply) && ply::is_binary(start) {
        Content::Binary(Format::Ply, bytes)
    } else if allows(Format::Stl) && stl::is_binary(start, expects_stl) {
        Content::Binary(Format::Stl, bytes)
    } else if let Some(format @ (Format::Parquet | Format::GeoPackage | Format::Shapefile)) =
        options.format
    {
        return Err(is_not(format));
    } else {
        Content::Text(Box::new(Text::new(bytes, options)?))
    };
    Ok(Opened { content, file_name })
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
