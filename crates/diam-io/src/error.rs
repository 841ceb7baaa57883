//! Why a file could not be read.

use std::{fmt, io};

use diam_graph::Stop;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input could not be opened or read.
    Io(io::ErrorKind),
    /// The content breaks the rules of its format.
    Malformed,
    /// The file or archive ends too early.
    Truncated,
    /// The content can be read in several ways, and an option must choose.
    Ambiguous,
    /// The content is of a format, or uses a feature, that is not read.
    Unsupported,
    /// The file holds points, and a graph was asked for.
    PointsNotGraph,
    /// The file holds a graph, and points were asked for.
    GraphNotPoints,
    /// Lengths were asked for, and one is missing, negative or not a number.
    Length,
    /// The weight of a vertex is missing, negative, not a number, or given twice.
    VertexWeight,
    /// An option has a value that is unknown, or that does not fit the file.
    Option,
    /// One of the [`limits`](crate::limits) is passed.
    TooLarge,
    /// The [`Control`](diam_graph::Control) stopped the work.
    Stopped(Stop),
}

/// A failure to read. It displays as `file, line N: cause`; [`Error::mend`] says what to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    line: Option<u64>,
    /// Whether no one line is at fault.
    is_of_whole_file: bool,
    /// What `line` counts: lines of a file, or rows of a table.
    unit: &'static str,
    cause: String,
    mend: Option<String>,
}

impl Error {
    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The name of the input.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line at fault, or the row of a [`Table`](crate::Table), counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// What is wrong. Text quoted from the file is shortened, and has no control codes.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// What to do about it. Options are spelled as the `diam` command spells them.
    pub fn mend(&self) -> Option<&str> {
        self.0.mend.as_deref()
    }

    /// The limit or interruption that ended the reading, if the file is not at fault.
    pub fn stop(&self) -> Option<Stop> {
        match self.0.kind {
            ErrorKind::Stopped(stop) => Some(stop),
            _ => None,
        }
    }

    #[cold]
    #[doc(hidden)]
    pub fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            file: None,
            line: None,
            is_of_whole_file: false,
            unit: "line",
            cause: cause.into(),
            mend: None,
        }))
    }

    #[doc(hidden)]
    pub fn malformed(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Malformed, cause)
    }

    #[doc(hidden)]
    pub fn truncated(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Truncated, format!("the file is truncated: {cause}"))
            .with_mend("fetch or export the file again")
    }

    /// The file holds fewer `things` than its header declares.
    pub(crate) fn too_few(things: &str, declared: u64, found: u64) -> Self {
        Self::truncated(format_args!("it ends after {found} of the {declared} {things} declared"))
            .with_mend("fetch or export the file again; if it is whole, correct its header")
    }

    /// `found` stands where `wanted` should.
    #[doc(hidden)]
    pub fn expected(wanted: &str, found: Option<&str>) -> Self {
        Self::malformed(match found {
            Some(found) => format!("expected {wanted}, found {}", quote(found)),
            None => format!("{wanted} is missing"),
        })
    }

    /// Sets the line, unless a more exact one is known or no line is at fault.
    #[doc(hidden)]
    pub fn at(mut self, line: u64) -> Self {
        if line > 0
            && !self.0.is_of_whole_file
            && !matches!(
                self.0.kind,
                ErrorKind::Stopped(_) | ErrorKind::Io(_) | ErrorKind::PointsNotGraph
            )
        {
            self.0.line.get_or_insert(line);
        }
        self
    }

    /// Keeps [`Self::at`] from giving it a line.
    pub(crate) fn of_whole_file(mut self) -> Self {
        self.0.is_of_whole_file = true;
        self
    }

    #[doc(hidden)]
    pub fn with_mend(mut self, mend: impl Into<String>) -> Self {
        self.0.mend = Some(mend.into());
        self
    }

    /// Names the file at fault, which is one of several that make up the input.
    #[doc(hidden)]
    pub fn within(mut self, name: &str) -> Self {
        if self.stop().is_none() {
            self.0.cause = format!("in {}, {}", quote(name), self.0.cause);
        }
        self
    }

    pub(crate) fn counting_rows(mut self) -> Self {
        self.0.unit = "row";
        self
    }

    /// The file needs this feature of the crate, which is turned off.
    #[cfg(not(all(feature = "bzip2", feature = "parquet", feature = "zip")))]
    pub(crate) fn left_out(feature: &str) -> Self {
        Self::unsupported(format!("this is a {feature} file, which this build does not read"))
            .with_mend(format!("build diam-io with its feature `{feature}`"))
    }

    #[doc(hidden)]
    pub fn unsupported(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, cause)
    }

    #[doc(hidden)]
    pub fn in_file(mut self, name: &str) -> Self {
        self.0.file = Some(name.to_owned());
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unit = self.0.unit;
        match (self.file(), self.line()) {
            (Some(file), Some(line)) => write!(f, "{file}, {unit} {line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, Some(line)) => write!(f, "{unit} {line}: ")?,
            (None, None) => {}
        }
        f.write_str(self.cause())
    }
}

impl std::error::Error for Error {}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        Self::new(ErrorKind::Stopped(stop), stop.to_string())
    }
}

impl From<io::Error> for Error {
    /// Recovers an error of ours that travelled through a `Read`.
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error: io::Error| {
            Self::new(ErrorKind::Io(error.kind()), error.to_string())
        })
    }
}

/// Text from a file, made short and safe for a message.
#[doc(hidden)]
pub fn quote(text: &str) -> String {
    const SHOWN: usize = 60;
    let mut quoted = String::from("`");
    for c in text.chars().take(SHOWN) {
        match c {
            '\t' => quoted.push(' '),
            '"' | '\'' | '\\' => quoted.push(c),
            _ => quoted.extend(c.escape_debug()),
        }
    }
    quoted + if text.chars().nth(SHOWN).is_some() { "...`" } else { "`" }
}

/// The first few of `names`, quoted.
#[doc(hidden)]
pub fn quote_all(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut names = names.into_iter();
    let shown: Vec<_> = names.by_ref().take(12).map(|name| quote(name.as_ref())).collect();
    shown.join(", ") + if names.next().is_some() { ", ..." } else { "" }
}
