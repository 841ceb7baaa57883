//! Inputs of several files: a shapefile with its sidecars, or the parts of a Parquet table.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use diam_graph::Control;

use super::Watched;
use crate::error::Result;

/// A folder, or a zip archive.
#[doc(hidden)]
pub struct Bundle(pub(super) Store);

pub(super) enum Store {
    Folder(PathBuf),
    #[cfg(feature = "zip")]
    Zip(super::zip::Archive),
}

impl Bundle {
    pub fn folder(path: &Path) -> Self {
        Self(Store::Folder(if path == "" { ".".into() } else { path.to_owned() }))
    }

    /// The names of its files, in order. Those of a folder's own folders are left out.
    pub fn names(&self) -> Result<Vec<String>> {
        let mut names = Vec::new();
        match &self.0 {
            Store::Folder(path) => {
                for entry in path.read_dir()? {
                    let name = entry?.file_name().to_string_lossy().into_owned();
                    names
                        .extend((!is_clutter(&name) && path.join(&name).is_file()).then_some(name));
                }
            }
            #[cfg(feature = "zip")]
            Store::Zip(archive) => names.extend(archive.names().map(str::to_owned)),
        }
        names.sort();
        Ok(names)
    }

    /// The content of one of its files.
    pub fn open(&self, name: &str, control: &Control) -> Result<Box<dyn Read>> {
        match &self.0 {
            Store::Folder(path) => {
                let file = File::open(path.join(name))?;
                let size = file.metadata()?.len();
                Ok(Box::new(Watched::new(file, size, control)))
            }
            #[cfg(feature = "zip")]
            Store::Zip(archive) => archive.open(name),
        }
    }

    /// The path of a folder.
    #[cfg(feature = "parquet")]
    pub(crate) fn path(&self) -> Option<&Path> {
        match &self.0 {
            Store::Folder(path) => Some(path),
            #[cfg(feature = "zip")]
            Store::Zip(_) => None,
        }
    }
}

/// What Finder and Explorer add to a folder or an archive.
pub(super) fn is_clutter(name: &str) -> bool {
    let file = name.rsplit('/').next().unwrap_or(name);
    name.starts_with("__MACOSX/")
        || file.starts_with("._")
        || [".DS_Store", "Thumbs.db"].contains(&file)
}
