//! `--from`, `--vertex` and `--to`: from labels to the vertices of a network.

use crate::flags::PairFlags;
use diam::Control;
use diam_front::{Error, Request};
use diam_io::{Input, Labels, ReadOptions, VertexList};
use std::path::{Path, PathBuf};

/// A file beside the network's, where `-` is standard input.
pub fn input(path: &Path) -> Input<'static> {
    if path == "-" { Input::stdin() } else { Input::path(path) }
}

pub struct Subsets {
    sources: Option<VertexList>,
    targets: Option<VertexList>,
}

impl Subsets {
    pub fn read(flags: &PairFlags, control: &Control) -> Result<Self, Error> {
        let options = ReadOptions::new().with_control(control.clone());
        let read = |path: &PathBuf| VertexList::read(input(path), &options);
        let listed = flags.from.as_ref().map(read).transpose()?;
        let sources = listed.or_else(|| (!flags.vertex.is_empty()).then(VertexList::default));
        Ok(Self {
            sources: sources.map(|list| list.with_labels(flags.vertex.iter().cloned())),
            targets: flags.to.as_ref().map(read).transpose()?,
        })
    }

    /// The request, for the network that has these labels.
    pub fn apply(&self, request: &Request, labels: &Labels) -> Result<Request, Error> {
        let among =
            |list: &Option<VertexList>| list.as_ref().map(|it| it.among(labels)).transpose();
        Ok(Request {
            sources: among(&self.sources)?,
            targets: among(&self.targets)?,
            ..request.clone()
        })
    }
}
