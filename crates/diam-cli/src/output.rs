//! Where results go: a stream, or a file that is replaced in one step.

use crate::status::Failure;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

const BUFFER_BYTES: usize = 64 << 10;

pub type Writer = BufWriter<Box<dyn Write + Send>>;

#[derive(Clone)]
pub enum Destination {
    Stdout,
    /// A device or a named pipe, which must be written to and not replaced.
    Stream(PathBuf),
    /// A regular file, or none yet. Links have been followed.
    File(PathBuf),
}

impl Destination {
    /// Fails now, and not after the work, if a file cannot be written there.
    pub fn resolve(path: Option<&Path>) -> Result<Self, Failure> {
        let is_stdout = |path: &Path| path == "-" || path == "/dev/stdout";
        let Some(path) = path.filter(|path| !is_stdout(path)) else { return Ok(Self::Stdout) };
        let given = Self::Stream(path.to_owned());
        let is_descriptor = ["/dev/fd", "/dev/stderr", "/proc"].iter().any(|p| path.starts_with(p));
        let file = match path.metadata() {
            Ok(metadata) if metadata.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
            Ok(metadata) if !metadata.is_file() || is_descriptor => return Ok(given),
            // Replacing a file would get round its being read-only.
            Ok(_) => File::options().append(true).open(path).and_then(|_| path.canonicalize()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(past_links(path)),
            Err(error) => Err(error),
        };
        let probed = file.and_then(|file| draft_beside(&file).map(|_| file));
        let mend = "give -o the name of a file that you may write, in a folder that exists";
        probed.map(Self::File).map_err(|error| given.failure(&error).with_mend(mend))
    }

    pub fn is_stdout(&self) -> bool {
        matches!(self, Self::Stdout)
    }

    pub fn replaces(&self, file: &Path) -> bool {
        matches!(self, Self::File(path) if file.canonicalize().is_ok_and(|file| file == *path))
    }

    pub fn open(&self) -> io::Result<Sink> {
        let (stream, replacement): (Box<dyn Write + Send>, _) = match self {
            Self::Stdout => (Box::new(io::stdout()), None),
            Self::Stream(path) => (Box::new(File::options().append(true).open(path)?), None),
            Self::File(path) => {
                let draft = draft_beside(path)?;
                (Box::new(draft.as_file().try_clone()?), Some((path.clone(), draft)))
            }
        };
        Ok(Sink { writer: BufWriter::with_capacity(BUFFER_BYTES, stream), replacement })
    }

    pub fn write(&self, bytes: &[u8]) -> io::Result<()> {
        let mut sink = self.open()?;
        sink.writer.write_all(bytes)?;
        sink.finish()
    }

    pub fn write_all(&self, bytes: &[u8]) -> Result<(), Failure> {
        self.write(bytes).or_else(|error| self.excuse_closed_pipe(&error))
    }

    /// A new file, for a writer that needs one by name.
    pub fn draft(&self) -> io::Result<NamedTempFile> {
        if let Self::File(path) = self { draft_beside(path) } else { NamedTempFile::new() }
    }

    /// Makes a complete [`Self::draft`] the output.
    pub fn accept(&self, mut draft: NamedTempFile) -> io::Result<()> {
        if let Self::File(path) = self {
            return replace(path, draft);
        }
        let mut sink = self.open()?;
        io::copy(&mut draft, &mut sink.writer)?;
        sink.finish()
    }

    /// A reader that has seen enough is no failure.
    pub fn excuse_closed_pipe(&self, error: &io::Error) -> Result<(), Failure> {
        if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(self.failure(error)) }
    }

    pub fn failure(&self, error: impl Display) -> Failure {
        Failure::new(match self {
            Self::Stdout => format!("cannot write to standard output: {error}"),
            Self::Stream(path) | Self::File(path) => {
                format!("cannot write {}: {error}", path.display())
            }
        })
    }
}

/// An open destination. Dropped unfinished, it leaves a file as it was.
pub struct Sink {
    pub writer: Writer,
    /// The file that is to be replaced, and its draft.
    replacement: Option<(PathBuf, NamedTempFile)>,
}

impl Sink {
    /// Passes on what was written, if somebody may be waiting for it.
    pub fn deliver(&mut self) -> io::Result<()> {
        if self.replacement.is_none() { self.writer.flush() } else { Ok(()) }
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.writer.flush()?;
        self.replacement.map_or(Ok(()), |(path, draft)| replace(&path, draft))
    }
}

fn replace(path: &Path, draft: NamedTempFile) -> io::Result<()> {
    if let Ok(old) = path.metadata() {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file().sync_data()?;
    Ok(draft.into_temp_path().persist(path)?)
}

/// Where a link that leads to no file would have it be.
fn past_links(path: &Path) -> PathBuf {
    match fs::read_link(path) {
        Ok(target) => past_links(&path.with_file_name(target)),
        Err(_) => path.to_owned(),
    }
}

/// A new hidden file in the folder of `path`, from where it can be renamed atomically.
fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    let create = |draft: &Path| File::create_new(draft);
    tempfile::Builder::new().prefix(".diam-").make_in(path.with_file_name(""), create)
}
