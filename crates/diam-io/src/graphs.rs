//! The graphs of one input.

use std::fmt;
use std::iter::FusedIterator;

use crate::detect::{self, Content, Opened};
use crate::error::Result;
use crate::formats::mesh::{ply, stl};
use crate::gis::{self, Container, Handler};
use crate::table::Source;
use crate::{Error, Format, GraphFile, Input, Note, ReadOptions, formats};

/// The graphs of an input, from [`ReadOptions::graphs`]. It ends after its first error.
pub struct Graphs<'a> {
    name: String,
    options: ReadOptions,
    format: Format,
    detection_note: Option<Note>,
    unread: Option<Content<'a>>,
}

impl<'a> Graphs<'a> {
    pub(crate) fn new(input: Input<'a>, options: &ReadOptions) -> Result<Self> {
        let name = input.name().to_owned();
        let start = || -> Result<_> {
            let Opened { mut content, file_name } = detect::open(input, options)?;
            let detected = match (&mut content, options.format) {
                (Content::Text(_), Some(format)) => (format, None),
                (Content::Text(text), None) => detect::graph_format(text, &file_name, options)?,
                (Content::Binary(format, _) | Content::Container(format, _), _) => (*format, None),
            };
            Ok((Some(content.of_format(Some(detected.0))), detected))
        };
        let (unread, (format, detection_note)) = start().map_err(|error| error.in_file(&name))?;
        Ok(Self { name, options: options.clone(), format, detection_note, unread })
    }

    /// Whether the format is one that holds any number of graphs.
    pub fn may_hold_several(&self) -> bool {
        matches!(self.format, Format::Graph6 | Format::Sparse6 | Format::Digraph6)
    }

    fn read(&mut self) -> Result<Option<GraphFile>> {
        let options = &self.options;
        let mut text = match self.unread.take() {
            Some(Content::Text(text)) => text,
            Some(Content::Binary(Format::Ply, bytes)) => {
                return ply::read_binary(bytes, options).map(Some);
            }
            Some(Content::Binary(_, bytes)) => return stl::read_binary(bytes, options).map(Some),
            Some(Content::Container(format, file)) => {
                return of_container(format, file, options).map(Some);
            }
            None => return Ok(None),
        };
        let graph = formats::read(self.format, &mut text, options);
        let Some(mut graph) = graph.map_err(|error| text.locate(error))? else { return Ok(None) };
        graph.notes.splice(..0, self.detection_note.take().into_iter().chain(text.encoding_note()));
        if self.may_hold_several() {
            self.unread = Some(Content::Text(text));
        }
        Ok(Some(graph))
    }
}

fn of_container(format: Format, file: Container, options: &ReadOptions) -> Result<GraphFile> {
    if format == Format::Parquet {
        return crate::parquet::graph(file, options);
    }
    let reader = gis::reader(format, options)?;
    if format == Format::Osm {
        return reader.streets(file, options);
    }
    let features = |handler: &mut dyn Handler| reader.features(format, file, options, handler);
    crate::streets::read(format, Box::new(features), options)
}

/// The graph of a table of columns, by the rules for a table of text.
pub(crate) fn of_table(mut source: Source, options: &ReadOptions) -> Result<GraphFile> {
    let table = source.columns();
    let is_numeric = |&column: &usize| table.is_some_and(|it| it.is_numeric(column));
    let read = || {
        let (format, note) = match options.format {
            Some(format) => (format, None),
            None => detect::table_format(&source.preview(options)?, "", options)?,
        };
        let mut graph = formats::read_table(format, source, options)?;
        graph.notes.splice(..0, note);
        graph.notes.iter_mut().for_each(Note::count_rows);
        if graph.end_columns.is_some_and(|ends| ends.iter().all(is_numeric)) {
            graph.sort_by_id()?;
        }
        Ok(graph)
    };
    read().map_err(Error::counting_rows)
}

impl Iterator for Graphs<'_> {
    type Item = Result<GraphFile>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(match self.read().transpose()? {
            Ok(graph) => Ok(GraphFile { name: self.name.clone(), ..graph }),
            Err(error) => Err(error.in_file(&self.name)),
        })
    }
}

impl FusedIterator for Graphs<'_> {}

impl fmt::Debug for Graphs<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Graphs")
            .field("name", &self.name)
            .field("format", &self.format)
            .finish_non_exhaustive()
    }
}
