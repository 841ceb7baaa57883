//! Point files.

mod collector;
mod columns;
mod features;
mod runs;
mod table;
mod tsplib;
pub(crate) mod xyz;

use diam_geo::{Decimal, Points};
use diam_graph::Reservation;

use crate::detect::{self, Content, Opened};
use crate::error::Result;
use crate::features::{Handler, geojson};
use crate::gis;
use crate::table::Source;
use crate::text::is_any;
use crate::{
    Crs, Doubt, Error, ErrorKind, Format, Input, Labels, Note, ReadOptions, VertexWeights,
};
use collector::Collector;
pub(crate) use features::read as of_features;

/// The points of a file, in its order. While it lives, its memory is booked with the
/// [`Control`](diam_graph::Control) that it was read under.
#[derive(Debug)]
pub struct PointFile {
    pub(crate) format: Format,
    crs: Option<Crs>,
    points: Points,
    z: Option<Vec<Decimal>>,
    labels: Labels,
    id_column: Option<usize>,
    vertex_weights: VertexWeights,
    pub(crate) notes: Vec<Note>,
    named_like_degrees: bool,
    _booked: Reservation,
}

impl PointFile {
    /// The format that was read.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The points: `[x, y]`, or `[longitude, latitude]`.
    pub fn points(&self) -> &Points {
        &self.points
    }

    /// Their coordinate system, if the file states one, or calls them longitude and latitude.
    pub fn crs(&self) -> Option<&Crs> {
        self.crs.as_ref()
    }

    /// The third coordinate of each point, if they lie in space. They do only after
    /// [`ReadOptions::with_z_column`] or [`ReadOptions::with_space`].
    pub fn z(&self) -> Option<&[Decimal]> {
        self.z.as_deref()
    }

    /// Moves [`Self::z`] out, as [`Self::into_parts`] does the rest.
    pub fn take_z(&mut self) -> Option<Vec<Decimal>> {
        self.z.take()
    }

    /// Each point's number from 1, or its id if a column was named. No two are equal.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// In a table, the column that the labels come from, counted from 0.
    pub fn id_column(&self) -> Option<usize> {
        self.id_column
    }

    /// The columns or properties that were [asked for](ReadOptions::with_vertex_weight).
    pub fn vertex_weights(&self) -> &VertexWeights {
        &self.vertex_weights
    }

    /// Moves [`Self::vertex_weights`] out.
    pub fn take_vertex_weights(&mut self) -> VertexWeights {
        std::mem::take(&mut self.vertex_weights)
    }

    /// What the reader ignored or assumed.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The other readings of the file that were plausible and could change an answer.
    pub fn doubts(&self) -> Vec<Doubt> {
        Doubt::among(&self.notes)
    }

    /// Whether the file calls its coordinates longitude and latitude, by its column names or by
    /// its format. A range without a unit is then in degrees, which is seldom meant.
    pub fn named_like_degrees(&self) -> bool {
        self.named_like_degrees
    }

    /// The points, their labels and the notes.
    pub fn into_parts(self) -> (Points, Labels, Vec<Note>) {
        (self.points, self.labels, self.notes)
    }
}

pub(crate) fn read(input: Input, options: &ReadOptions) -> Result<PointFile> {
    let Opened { mut content, file_name } = detect::open(input, options)?;
    let format = match (&mut content, options.format) {
        (Content::Text(text), None) => detect::by_signature(text, &file_name)?,
        (_, format) => format,
    };
    let mut text = match content.of_format(format) {
        Content::Text(text) => text,
        Content::Container(Format::Parquet, file) => return crate::parquet::points(file, options),
        Content::Container(format, file) => {
            let reader = gis::reader(format, options)?;
            let features =
                |handler: &mut dyn Handler| reader.features(format, file, options, handler);
            return of_features(format, Box::new(features), options);
        }
        Content::Binary(format, _) => return Err(graph_not_points(&format!("a {format} file"))),
    };
    let is_xyz = format == Some(Format::Xyz) || detect::has_extension(&file_name, &["xyz"]);
    let planar =
        options.x_column.is_some() && options.y_column.is_some() && options.z_column.is_none();
    let by_column = options.x_column.is_some() || options.y_column.is_some();
    let points = Collector::new(options)?;
    let file = match format {
        Some(Format::Xyz) if !by_column && xyz::is_likely(text.sample()?.text, true) => {
            xyz::read(&mut text, points)
        }
        None | Some(Format::Xyz) => table::read(Source::Text(&mut text), points, is_xyz && !planar),
        // `csv` is a name of the edge list, and people will give it for points too.
        Some(Format::PointTable | Format::EdgeList) => {
            table::read(Source::Text(&mut text), points, false)
        }
        Some(Format::Tsplib) => tsplib::read(&mut text, points),
        Some(Format::GeoJson) => {
            let features = |handler: &mut dyn Handler| geojson::read(&mut text, handler);
            of_features(Format::GeoJson, Box::new(features), options)
        }
        Some(other) => return Err(graph_not_points(&format!("a {other} file"))),
    };
    let mut file = file.map_err(|error| text.locate(error))?;
    text.drain()?;
    file.notes.splice(..0, text.encoding_note());
    Ok(file)
}

/// The points of a table of columns, by the rules for a table of text.
pub(crate) fn of_table(source: Source, options: &ReadOptions) -> Result<PointFile> {
    let in_space = match options.format {
        None | Some(Format::PointTable | Format::EdgeList) => false,
        Some(Format::Xyz) => true,
        Some(other) => {
            return Err(Error::new(
                ErrorKind::Option,
                format!("a table cannot be read as {other}"),
            ));
        }
    };
    let file = table::read(source, Collector::new(options)?, in_space);
    let mut file = file.map_err(Error::counting_rows)?;
    file.notes.iter_mut().for_each(Note::count_rows);
    Ok(file)
}

/// Whether `--z` asks for the third number of a position, which has no name of its own.
fn names_third_coordinate(name: &str) -> bool {
    is_any(name, &["z", "3"])
}

fn graph_not_points(what: &str) -> Error {
    Error::new(
        ErrorKind::GraphNotPoints,
        format!("this is {what}, which holds a graph and not points"),
    )
    .with_mend("leave out --within, --square and --polygon; or pass --format points")
}
