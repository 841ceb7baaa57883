//! Where bytes come from.

mod bundle;
mod decompress;
mod pump;
#[cfg(feature = "zip")]
mod zip;

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use diam_graph::Control;

use crate::Error;
use crate::booked::Booked;
use crate::error::Result;
pub use bundle::Bundle;
use decompress::Decompressed;
use pump::Pump;

const ZIP: [&[u8]; 2] = [b"PK\x03\x04", b"PK\x05\x06"];

/// Something to read, with the name that messages give it.
pub struct Input<'a> {
    name: String,
    origin: Origin<'a>,
}

enum Origin<'a> {
    Path(PathBuf),
    Stdin,
    Reader(Box<dyn Read + 'a>),
}

/// What an input holds.
pub(crate) enum Unpacked<'a> {
    File {
        /// That of the input, or of the one file in its archive.
        name: String,
        bytes: Box<dyn Read + 'a>,
        /// That of a regular file, which may be compressed.
        path: Option<PathBuf>,
    },
    /// A folder, or a zip archive of shapefiles.
    Several(Bundle),
}

impl<'a> Input<'a> {
    /// A file, a named pipe, or a folder of shapefiles or of the parts of a Parquet table.
    pub fn path(path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        Self { name: path.display().to_string(), origin: Origin::Path(path.to_owned()) }
    }

    /// Standard input. The control can stop the reading even while nothing arrives.
    pub fn stdin() -> Self {
        Self { name: "standard input".to_owned(), origin: Origin::Stdin }
    }

    /// Any reader; it needs no buffer. The control is checked between its reads.
    pub fn reader(name: impl Into<String>, reader: impl Read + 'a) -> Self {
        Self { name: name.into(), origin: Origin::Reader(Box::new(reader)) }
    }

    /// The name that messages give this input.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn open(self, control: &Control) -> Result<Unpacked<'a>> {
        let (name, path) = match &self.origin {
            Origin::Path(path) if path.is_dir() => {
                return Ok(Unpacked::Several(Bundle::folder(path)));
            }
            Origin::Path(path) if path.is_file() => (self.name.clone(), Some(path.clone())),
            _ => (self.name.clone(), None),
        };
        let bytes =
            peek(self.decompress(control)?, |start| start.len() >= 4 || start.contains(&b'\n'))?;
        if !ZIP.iter().any(|mark| peeked(&bytes).starts_with(mark)) {
            return Ok(Unpacked::File { name, bytes: Box::new(bytes), path });
        }
        #[cfg(feature = "zip")]
        return zip::open(bytes, control);
        #[cfg(not(feature = "zip"))]
        Err(Error::left_out("zip"))
    }

    fn decompress(self, control: &Control) -> Result<Box<dyn Read + 'a>> {
        let bytes: Box<dyn Read> = match self.origin {
            Origin::Reader(reader) => reader,
            Origin::Stdin => Box::new(Pump::start(|| Ok(io::stdin()), control)?),
            Origin::Path(path) => {
                let metadata = path.metadata()?;
                if metadata.is_file() {
                    return open_file(File::open(path)?, metadata.len(), control);
                }
                // Even opening a named pipe blocks until it has a writer.
                Box::new(Pump::start(|| File::open(path), control)?)
            }
        };
        Ok(Box::new(Decompressed::new(Watched::new(bytes, 0, control), control)?))
    }
}

fn open_file(file: File, size: u64, control: &Control) -> Result<Box<dyn Read>> {
    let bytes = Decompressed::new(Watched::new(file, size, control), control)?;
    Ok(if bytes.is_compressed() && size > 1 << 16 && rayon::current_num_threads() > 1 {
        Box::new(Pump::start(|| Ok(bytes), control)?)
    } else {
        Box::new(bytes)
    })
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}

/// Checks the control and reports progress at each read. Its errors are ours, wrapped, which tells
/// them from those of a decompressor above it.
struct Watched<R> {
    reader: R,
    done: u64,
    total: u64,
    control: Control,
}

impl<R> Watched<R> {
    fn new(reader: R, total: u64, control: &Control) -> Self {
        Self { reader, done: 0, total, control: control.clone() }
    }
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            self.control.check().map_err(wrap)?;
            match self.reader.read(buffer) {
                Ok(count) => {
                    self.done += count as u64;
                    self.control.report("reading", self.done, self.total);
                    return Ok(count);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(wrap(error)),
            }
        }
    }
}

/// All the bytes of a file that cannot be streamed.
#[doc(hidden)]
pub fn read_whole(mut reader: impl Read, control: &Control) -> Result<Booked<u8>> {
    let (mut bytes, mut chunk) = (Booked::new(control)?, vec![0; 64 << 10]);
    loop {
        control.check()?;
        match reader.read(&mut chunk)? {
            0 => return Ok(bytes),
            count => bytes.extend(&chunk[..count])?,
        }
    }
}

/// Carries an error of ours through a `Read`.
pub(crate) fn wrap(error: impl Into<Error>) -> io::Error {
    io::Error::other(error.into())
}

/// A reader whose first bytes have been looked at.
pub(crate) type Peeked<R> = io::Chain<io::Cursor<Vec<u8>>, R>;

/// The decompressed content of an input.
pub(crate) type Bytes<'a> = Peeked<Box<dyn Read + 'a>>;

/// Reads ahead until `enough` accepts the bytes so far, or they end.
pub(crate) fn peek<R: Read>(mut reader: R, enough: impl Fn(&[u8]) -> bool) -> Result<Peeked<R>> {
    let (mut start, mut chunk) = (Vec::new(), [0; 4096]);
    while !enough(&start) {
        match reader.read(&mut chunk)? {
            0 => break,
            count => start.extend_from_slice(&chunk[..count]),
        }
    }
    Ok(io::Cursor::new(start).chain(reader))
}

/// The bytes that [`peek`] read ahead.
pub(crate) fn peeked<R>(reader: &Peeked<R>) -> &[u8] {
    reader.get_ref().0.get_ref()
}
