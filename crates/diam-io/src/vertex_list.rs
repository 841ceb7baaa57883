//! A list of some vertices of a network, one label a line.

use std::fmt::Write;

use diam_graph::Vertex;
use hashbrown::HashMap;

use crate::detect::{self, Content};
use crate::error::Error;
use crate::{Input, Labels, ReadOptions};

/// Labels that stand for vertices, each with where it was given.
///
/// ```
/// use diam_io::{Input, Labels, ReadOptions, VertexList};
///
/// let list = VertexList::read(Input::reader("depots.txt", &b"3\r\n\r\n1\r\n"[..]), &ReadOptions::new())?;
/// assert_eq!(list.among(&Labels::consecutive(1, 5))?, [0, 2]);
/// # Ok::<(), diam_io::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct VertexList {
    file: String,
    /// A label that is not from the file has no line.
    entries: Vec<(String, Option<u64>)>,
}

impl VertexList {
    /// Reads one label a line, in any encoding and compression. Blank lines and the blanks round a
    /// label are passed over. There are no comments, since a label may begin with any character.
    pub fn read(input: Input<'_>, options: &ReadOptions) -> Result<Self, Error> {
        let file = input.name().to_owned();
        let entries = || {
            let Content::Text(mut text) = detect::open(input, options)?.content else {
                return Err(Error::malformed("this is not text").with_mend(ONE_A_LINE));
            };
            let mut entries = Vec::new();
            while let Some((label, line)) = text.next_content(&[])? {
                entries.push((label.to_owned(), Some(line)));
            }
            let nothing = || Error::malformed("it lists no vertex").with_mend(ONE_A_LINE);
            Some(entries).filter(|it| !it.is_empty()).ok_or_else(nothing)
        };
        Ok(Self { entries: entries().map_err(|error| error.in_file(&file))?, file })
    }

    /// Adds labels that are given one by one.
    #[must_use]
    pub fn with_labels(mut self, labels: impl IntoIterator<Item = String>) -> Self {
        self.entries.extend(labels.into_iter().map(|label| (label, None)));
        self
    }

    /// The vertices that have these labels, in increasing order. A label in double quotes, as in a
    /// CSV file, may stand for the same without them. One that no vertex has is an error.
    pub fn among(&self, labels: &Labels) -> Result<Vec<Vertex>, Error> {
        let unquoted = Vec::from_iter(self.entries.iter().map(|(label, _)| {
            Some(label.strip_prefix('"')?.strip_suffix('"')?.replace("\"\"", "\""))
        }));
        let spellings =
            self.entries.iter().map(|(label, _)| label).chain(unquoted.iter().flatten());
        let mut found: HashMap<&str, Vec<Vertex>> =
            spellings.map(|it| (&**it, Vec::new())).collect();
        let mut text = String::new();
        for (vertex, label) in (0..).zip(labels.iter()) {
            text.clear();
            let _ = write!(text, "{label}");
            found.get_mut(&*text).into_iter().for_each(|vertices| vertices.push(vertex));
        }
        let mut vertices = Vec::new();
        for ((label, line), unquoted) in self.entries.iter().zip(&unquoted) {
            let mut meanings = [label].into_iter().chain(unquoted).map(|it| &found[&**it]);
            vertices.extend(
                meanings
                    .find(|it| !it.is_empty())
                    .ok_or_else(|| self.unknown(label, *line, labels))?,
            );
        }
        vertices.sort_unstable();
        vertices.dedup();
        Ok(vertices)
    }

    fn unknown(&self, label: &str, line: Option<u64>, labels: &Labels) -> Error {
        let error = labels.unknown(label);
        let Some(line) = line else { return error };
        let mend = format!("{}; {ONE_A_LINE}", error.mend().unwrap_or_default());
        error.with_mend(mend).at(line).in_file(&self.file)
    }
}

const ONE_A_LINE: &str = "write one label a line, with no header";
