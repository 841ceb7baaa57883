//! Zip archives that hold one file. Their directory is at the end, so the archive is held in memory.

use std::io::{self, Cursor, Read, Take};

use diam_graph::Control;
use flate2::CrcReader;
use flate2::bufread::DeflateDecoder;
use rawzip::{CompressionMethod, ZipArchive};

use super::decompress::explain;
use super::{Whole, read_whole, wrap};
use crate::Error;
use crate::error::{Result, quote_all};

/// The most names that a message lists.
const LISTED: usize = 13;

/// The content of the one file, which is checked against the directory when it ends.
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

/// What Finder and Explorer add to an archive.
fn is_clutter(name: &str) -> bool {
    let file = name.rsplit('/').next().unwrap_or(name);
    name.starts_with("__MACOSX/")
        || file.starts_with("._")
        || [".DS_Store", "Thumbs.db"].contains(&file)
}

/// The name and the content of the one file.
pub(super) fn open(reader: impl Read, control: &Control) -> Result<(String, Box<dyn Read>)> {
    let bytes = read_whole(reader, control)?;
    let damaged = |error: rawzip::Error| {
        explain("zip", io::Error::other(error.to_string().escape_debug().to_string()))
    };
    let archive = ZipArchive::from_slice(bytes.as_ref())
        .map_err(|_| Error::truncated("its zip directory is missing"))?;
    let (mut entries, mut names, mut only) = (archive.entries(), Vec::new(), None);
    while names.len() < LISTED
        && let Some(entry) = entries.next_entry().map_err(damaged)?
    {
        let name = String::from_utf8_lossy(entry.file_path().as_ref()).into_owned();
        if name == "[Content_Types].xml" || name == "mimetype" || name.starts_with("xl/") {
            return Err(Error::unsupported("this file is a spreadsheet or a document")
                .with_mend("save the sheet as CSV"));
        } else if !entry.is_dir() && !is_clutter(&name) {
            names.push(name);
            only = Some(entry);
        }
    }
    let (Some(entry), [name]) = (only, &names[..]) else {
        return Err(match names.is_empty() {
            true => Error::malformed("this zip archive holds no file"),
            false => Error::unsupported(format!(
                "this zip archive holds several files: {}",
                quote_all(&names)
            ))
            .with_mend("unpack it, and give the file with the graph"),
        });
    };
    let (method, size, checksum) =
        (entry.compression_method(), entry.uncompressed_size_hint(), entry.crc32());
    if entry.flags().is_encrypted()
        || ![CompressionMethod::STORE, CompressionMethod::DEFLATE].contains(&method)
    {
        return Err(Error::unsupported(
            "this zip archive is encrypted, or packed by a method other than deflate",
        )
        .with_mend("unpack it"));
    }
    let (start, end) =
        archive.get_entry(entry.wayfinder()).map_err(damaged)?.compressed_data_range();
    let mut packed = Cursor::new(bytes);
    packed.set_position(start);
    let packed: Take<Cursor<Whole>> = packed.take(end - start);
    let content: Box<dyn Read> = match method == CompressionMethod::STORE {
        true => Box::new(packed),
        false => Box::new(DeflateDecoder::new(packed)),
    };
    Ok((name.clone(), Box::new(Member { content: CrcReader::new(content), size, checksum })))
}
