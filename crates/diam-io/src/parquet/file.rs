//! The files of a Parquet table: one, or the parts in a folder.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use bytes::Bytes;
use diam_graph::Control;
use parquet::errors::ParquetError;
use parquet::file::reader::{ChunkReader, FileReader, SerializedFileReader};

use crate::error::{Result, quote};
use crate::gis::Container;
use crate::input::read_whole;
use crate::panics::guarded;
use crate::{Error, ErrorKind};

/// The most levels of folders that are searched for parts.
const MAX_LEVELS: usize = 8;

/// What Hive calls the folder of the rows that have no value in its column.
const NO_VALUE: &str = "__HIVE_DEFAULT_PARTITION__";

pub(super) struct Part {
    place: Place,
    /// Its path within a folder.
    name: Option<String>,
    /// The columns and values that folders such as `year=2020` give to all its rows.
    pub keys: Vec<(String, String)>,
}

enum Place {
    /// It is opened anew for each use, as there may be more parts than files can be open.
    Disk(PathBuf),
    Memory(Bytes),
}

pub(super) fn damaged(cause: &str) -> Error {
    let cause: String = cause.chars().take(200).flat_map(char::escape_debug).collect();
    Error::malformed(format!("the Parquet data is damaged: {cause}"))
        .with_mend("fetch or export the file again")
}

pub(super) fn explain(error: ParquetError) -> Error {
    match error {
        ParquetError::NYI(what) => Error::unsupported(format!(
            "this Parquet file uses something that is not read: {}",
            quote(&what)
        )),
        ParquetError::General(cause) | ParquetError::EOF(cause) => damaged(&cause),
        other => damaged(&other.to_string()),
    }
}

/// There is at least one.
pub(super) fn parts(container: Container, control: &Control) -> Result<Vec<Part>> {
    let place = match container {
        Container::Bytes(_, Some(path)) => Place::Disk(path),
        Container::Bytes(bytes, None) => {
            Place::Memory(Bytes::from_owner(read_whole(bytes, control)?))
        }
        Container::Bundle(ref bundle) if let Some(folder) = bundle.path() => {
            let mut parts = Vec::new();
            gather(folder, &mut Vec::new(), &mut parts)?;
            let kind = ErrorKind::Io(std::io::ErrorKind::IsADirectory);
            let none = || Error::new(kind, "this is a folder, not a file");
            return Some(parts).filter(|it| !it.is_empty()).ok_or_else(none);
        }
        _ => return Err(Error::malformed("this is not a Parquet file")),
    };
    Ok(vec![Part { place, name: None, keys: Vec::new() }])
}

/// Writers start the names of their own records with `_` or `.`. Only the folders of partitions
/// are entered, so that a folder of unrelated things is not taken for a table.
fn gather(folder: &Path, trail: &mut Vec<String>, parts: &mut Vec<Part>) -> Result<()> {
    let mut names = Vec::new();
    for entry in folder.read_dir()? {
        names.push(entry?.file_name().to_string_lossy().into_owned());
    }
    // So that `part.2` comes before `part.10`.
    names.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    let mut others = Vec::new();
    for name in names.into_iter().filter(|name| !name.starts_with(['_', '.'])) {
        let path = folder.join(&name);
        if path.is_dir() && name.contains('=') && trail.len() < MAX_LEVELS {
            trail.push(name);
            gather(&path, trail, parts)?;
            trail.pop();
        } else if path.is_file() && is_part(&path)? {
            let keys = trail.iter().filter_map(|it| it.split_once('='));
            let keys = keys.map(|(key, value)| (unescape(key), unescape(value))).collect();
            let name = Some([&trail[..], &[name]].concat().join("/"));
            parts.push(Part { place: Place::Disk(path), name, keys });
        } else {
            others.push(name);
        }
    }
    match others.first().filter(|_| !parts.is_empty()) {
        Some(other) => Err(Error::new(
            ErrorKind::Ambiguous,
            format!("this folder holds Parquet files, but also {}", quote(other)),
        )
        .with_mend("give one file, or a folder that holds only the parts of one table")),
        None => Ok(()),
    }
}

fn is_part(path: &Path) -> Result<bool> {
    let mut start = Vec::new();
    File::open(path)?.take(4).read_to_end(&mut start)?;
    Ok(start == b"PAR1" || path.extension().is_some_and(|it| it == "parquet"))
}

/// The text that a folder's name spells with escapes such as `%20`.
fn unescape(name: &str) -> String {
    let mut pieces = if name == NO_VALUE { "" } else { name }.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.get(..2).and_then(|it| u8::from_str_radix(it, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&piece.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(piece.as_bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

impl Part {
    /// Does some work on its reader. An error names the part, if it is one of a folder.
    pub fn with_reader<T>(&self, work: impl FnOnce(&dyn FileReader) -> Result<T>) -> Result<T> {
        let read = || match &self.place {
            Place::Disk(path) => work(&*open(File::open(path)?)?),
            Place::Memory(bytes) => work(&*open(bytes.clone())?),
        };
        let damage = damaged("it cannot be decoded");
        let outcome = match &self.place {
            Place::Disk(path) => guarded(damage.in_file(&path.display().to_string()), read),
            Place::Memory(_) => guarded(damage, read),
        };
        outcome.map_err(|error| match &self.name {
            Some(name) => error.within(name),
            None => error,
        })
    }
}

fn open(file: impl ChunkReader + 'static) -> Result<Box<dyn FileReader>> {
    const FOOTER: u64 = 8;
    let size = file.len();
    let end = size.checked_sub(FOOTER).and_then(|at| file.get_bytes(at, FOOTER as usize).ok());
    match end.as_ref().and_then(|end| end.last_chunk()) {
        Some(b"PAR1") => {}
        _ => return Err(Error::truncated("the Parquet footer is missing")),
    }
    let reader = SerializedFileReader::new(file).map_err(explain)?;
    // The crate trusts these numbers.
    for chunk in reader.metadata().row_groups().iter().flat_map(|group| group.columns()) {
        let start = chunk.dictionary_page_offset().unwrap_or(chunk.data_page_offset());
        let [start, length] = [start, chunk.compressed_size()].map(|it| u64::try_from(it).ok());
        if chunk.file_path().is_some_and(|path| !path.is_empty()) {
            return Err(Error::unsupported("a column of this Parquet file lies in another file")
                .with_mend("give the folder that holds the parts"));
        } else if start.zip(length).is_none_or(|(start, length)| start + length > size) {
            return Err(damaged("a column lies outside the file"));
        }
    }
    Ok(Box::new(reader))
}
