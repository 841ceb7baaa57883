//! Why a layer was not written.

use diam_graph::Stop;

/// Why a layer was not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A limit or a signal ended the work.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The file cannot be written.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The format cannot tell the names of these two columns apart.
    #[error("the columns `{0}` and `{1}` would have the same name")]
    SameName(String, String),
    /// The format cannot hold this name.
    #[error("`{0}` cannot be the name of a column")]
    BadName(String),
    /// The format holds no more than this many columns.
    #[error("the format holds at most {0} columns")]
    TooManyColumns(usize),
    /// The column of this name has not one value for each geometry.
    #[error("the column `{0}` has not one value for each geometry")]
    WrongLength(String),
    /// The coordinate system is given in no form that the format has, or that converts to one.
    #[error("the format cannot state this coordinate system")]
    UnstatableCrs,
}

impl Error {
    /// The failure of a format's library, which can only be one of writing.
    pub(crate) fn of_library(error: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self::Io(std::io::Error::other(error))
    }
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        Self::of_library(error)
    }
}

impl From<parquet::errors::ParquetError> for Error {
    fn from(error: parquet::errors::ParquetError) -> Self {
        Self::of_library(error)
    }
}

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        Self::Io(error.into())
    }
}
