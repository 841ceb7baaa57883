//! Zip archives that hold one file, or shapefiles. Their directory is at the end, so the archive is
//! held in memory.

use std::io::{self, Cursor, Read};
use std::rc::Rc;

use diam_graph::Control;
use flate2::CrcReader;
use flate2::bufread::DeflateDecoder;
use rawzip::{CompressionMethod, ZipArchive};

use super::bundle::{Bundle, Store, is_clutter};
use super::decompress::explain;
use super::{Unpacked, read_whole, wrap};
use crate::Error;
use crate::booked::Booked;
use crate::detect::is_shapes;
use crate::error::{Result, quote_all};

/// The most files of an archive that are looked at.
const MAX_FILES: usize = 1 << 12;

pub(super) struct Archive {
    bytes: Shared,
    entries: Vec<Entry>,
}

#[derive(Clone)]
struct Shared(Rc<Booked<u8>>);

impl AsRef<[u8]> for Shared {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

struct Entry {
    name: String,
    /// None if it is encrypted.
    method: Option<CompressionMethod>,
    /// Where its packed bytes start and end.
    range: (u64, u64),
    size: u64,
    checksum: u32,
}

/// The content of one file, which is checked against the directory when it ends.
struct Member {
    content: CrcReader<Box<dyn Read>>,
    size: u64,
    checksum: u32,
}

impl Read for Member {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.content.read(buffer).map_err(|error| wrap(explain("zip", error)))?;
        let crc = self.content.crc();
        if count == 0
            && !buffer.is_empty()
            && (crc.sum(), crc.amount()) != (self.checksum, self.size as u32)
        {
            return Err(wrap(explain("zip", io::Error::other("its checksum does not match"))));
        }
        Ok(count)
    }
}

pub(super) fn open(reader: impl Read, control: &Control) -> Result<Unpacked<'static>> {
    let archive = Archive::new(read_whole(reader, control)?)?;
    match &archive.entries[..] {
        _ if archive.names().any(is_shapes) => Ok(Unpacked::Several(Bundle(Store::Zip(archive)))),
        [] => Err(Error::malformed("this zip archive holds no file")),
        [Entry { name, .. }] => {
            Ok(Unpacked::File { name: name.clone(), bytes: archive.open(name)?, path: None })
        }
        _ => {
            let cause =
                format!("this zip archive holds several files: {}", quote_all(archive.names()));
            Err(Error::unsupported(cause).with_mend("unpack it, and give the file with the graph"))
        }
    }
}

impl Archive {
    fn new(bytes: Booked<u8>) -> Result<Self> {
        let damaged = |error: rawzip::Error| {
            explain("zip", io::Error::other(error.to_string().escape_debug().to_string()))
        };
        let archive = ZipArchive::from_slice(&bytes[..])
            .map_err(|_| Error::truncated("its zip directory is missing"))?;
        let (mut directory, mut entries) = (archive.entries(), Vec::new());
        while entries.len() < MAX_FILES
            && let Some(entry) = directory.next_entry().map_err(damaged)?
        {
            let name = String::from_utf8_lossy(entry.file_path().as_ref()).into_owned();
            if name == "[Content_Types].xml" || name == "mimetype" || name.starts_with("xl/") {
                return Err(Error::unsupported("this file is a spreadsheet or a document")
                    .with_mend("save the sheet as CSV"));
            } else if !entry.is_dir() && !is_clutter(&name) {
                entries.push(Entry {
                    name,
                    method: (!entry.flags().is_encrypted()).then(|| entry.compression_method()),
                    range: archive
                        .get_entry(entry.wayfinder())
                        .map_err(damaged)?
                        .compressed_data_range(),
                    size: entry.uncompressed_size_hint(),
                    checksum: entry.crc32(),
                });
            }
        }
        Ok(Self { bytes: Shared(Rc::new(bytes)), entries })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| &*entry.name)
    }

    pub fn open(&self, name: &str) -> Result<Box<dyn Read>> {
        let entry = self.entries.iter().find(|entry| entry.name == name);
        let &Entry { method, range: (start, end), size, checksum, .. } =
            entry.ok_or_else(|| io::Error::from(io::ErrorKind::NotFound))?;
        let mut packed = Cursor::new(self.bytes.clone());
        packed.set_position(start);
        let packed = packed.take(end - start);
        let content: Box<dyn Read> = if method == Some(CompressionMethod::STORE) {
            Box::new(packed)
        } else if method == Some(CompressionMethod::DEFLATE) {
            Box::new(DeflateDecoder::new(packed))
        } else {
            let cause = "this zip archive is encrypted, or packed by a method other than deflate";
            return Err(Error::unsupported(cause).with_mend("unpack it"));
        };
        Ok(Box::new(Member { content: CrcReader::new(content), size, checksum }))
    }
}
