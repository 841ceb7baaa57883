//! From a file, a stream or a table to a [`Dataset`].

use crate::dataset::{Dataset, Note};
use crate::error::Error;
use crate::network::AnyNetwork;
use diam::{Control, Shape};
use diam_geo::ShapeKind;
use diam_gis::Mode;
use diam_io::{
    Condition, Encoding, Format, GeoTable, GraphFile, Graphs, Input, LabelledGraph, NoteKind,
    PointFile, ReadOptions, Table,
};

/// How to read, under the names of the options. `None` leaves a choice to the reader.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// With a shape, the input holds points.
    pub shape: Option<Shape>,
    /// Whether to take lengths. `None` takes none, with a note if the input has some.
    pub weighted: Option<bool>,
    /// Whether a weight `w` is a length of `1 / w`. This takes lengths.
    pub strengths: bool,
    /// Whether to keep the positions that a graph file gives its vertices.
    pub positions: bool,
    /// The attributes of vertices, or the columns of points, to keep as weights.
    pub vertex_weights: Vec<String>,
    /// Whether to follow arcs. `None` does not, with a note if the input has directions.
    pub directed: Option<bool>,
    /// The input's format.
    pub format: Option<Format>,
    /// Whether a table's first row is a header.
    pub header: Option<bool>,
    /// The character between a table's columns.
    pub delimiter: Option<char>,
    /// The text's encoding.
    pub encoding: Option<Encoding>,
    /// The column or attribute of the lengths.
    pub weight: Option<String>,
    /// The column where each edge starts.
    pub source: Option<String>,
    /// The column where each edge ends.
    pub target: Option<String>,
    /// The column of x or longitude.
    pub x: Option<String>,
    /// The column of y or latitude.
    pub y: Option<String>,
    /// The column of z, which puts the points in space.
    pub z: Option<String>,
    /// The column that names the points.
    pub id: Option<String>,
    /// Which of OpenStreetMap's ways make the network.
    pub mode: Option<Mode>,
    /// The layer of a GeoPackage, or the shapefile of an archive.
    pub layer: Option<String>,
    /// Joins lines where they touch or cross, and where they come this near to each other.
    pub join: Option<f64>,
    /// The values that the attributes of points must have.
    pub conditions: Vec<Condition>,
}

/// One network as the input lists it, not yet built.
pub struct Listing(Listed);

enum Listed {
    Edges(GraphFile),
    Points(PointFile, Shape),
}

impl Listing {
    /// The columns of a table that the labels come from, counted from 0, if any do.
    pub fn id_columns(&self) -> Option<Vec<usize>> {
        match &self.0 {
            Listed::Edges(file) => file.end_columns().map(Vec::from),
            Listed::Points(file, _) => file.id_column().map(|column| vec![column]),
        }
    }
}

/// The networks of one input, each read when it is asked for.
pub struct Listings<'a> {
    points: Option<Listing>,
    graphs: Option<Graphs<'a>>,
}

impl Listings<'_> {
    /// Whether the format is one for lists of graphs.
    pub fn may_hold_several(&self) -> bool {
        self.graphs.as_ref().is_some_and(Graphs::may_hold_several)
    }
}

impl Iterator for Listings<'_> {
    type Item = Result<Listing, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let Some(graphs) = &mut self.graphs else { return self.points.take().map(Ok) };
        Some(graphs.next()?.map(Listed::Edges).map(Listing).map_err(Error::from))
    }
}

impl Reading {
    /// The only network of `input`. A list of several is an error.
    pub fn one(&self, input: Input<'_>, control: &Control) -> Result<Dataset, Error> {
        self.build(self.only_listing(input, control)?, control)
    }

    /// Every network of `input`, for [`Self::build`].
    pub fn all<'a>(&self, input: Input<'a>, control: &Control) -> Result<Listings<'a>, Error> {
        Ok(match self.shape {
            Some(_) => Listings { points: Some(self.only_listing(input, control)?), graphs: None },
            None => Listings { points: None, graphs: Some(self.options(control).graphs(input)?) },
        })
    }

    /// The network of a table in memory, for [`Self::build`].
    pub fn table(&self, table: &Table<'_>, control: &Control) -> Result<Listing, Error> {
        let options = self.options(control);
        Ok(Listing(match &self.shape {
            Some(shape) => Listed::Points(options.points_from_table(table)?, shape.clone()),
            None => Listed::Edges(options.graph_from_table(table)?),
        }))
    }

    /// The network of features in memory, for [`Self::build`].
    pub fn features(&self, table: &GeoTable<'_>, control: &Control) -> Result<Listing, Error> {
        let options = self.options(control);
        Ok(Listing(match &self.shape {
            Some(shape) => Listed::Points(options.points_from_features(table)?, shape.clone()),
            None => Listed::Edges(options.graph_from_features(table)?),
        }))
    }

    /// Builds the network, within the memory limit.
    pub fn build(&self, listing: Listing, control: &Control) -> Result<Dataset, Error> {
        self.admit(&listing)?;
        match listing.0 {
            Listed::Edges(mut file) => {
                let (positions, unit) = (file.take_positions(), file.unit());
                let vertex_weights = file.take_vertex_weights().into();
                let (network, labels, notes) = if file.lengths().is_none() && !self.is_directed() {
                    let LabelledGraph { graph, labels, notes, .. } = file.into_graph()?;
                    (AnyNetwork::Graph(graph), labels, notes)
                } else {
                    let (n, edges, lengths) = (file.vertex_count(), file.edges(), file.lengths());
                    let network =
                        AnyNetwork::from_edges(n, edges, lengths, self.is_directed(), control)?;
                    let (labels, notes) =
                        file.into_labels_and_notes(network.edge_count().unwrap_or(0));
                    (network, labels, notes)
                };
                let [notes, doubts] = self.notes_and_doubts(&notes);
                Ok(Dataset {
                    labels,
                    notes,
                    doubts,
                    positions,
                    unit,
                    vertex_weights,
                    ..network.into()
                })
            }
            Listed::Points(mut file, shape) => {
                let (z, vertex_weights) = (file.take_z(), file.take_vertex_weights());
                let [mut notes, doubts] = self.notes_and_doubts(file.notes());
                notes.extend((file.named_like_degrees() && !self.is_on_globe()).then(flat_degrees));
                let points_crs = file.crs().cloned();
                let (points, labels, _) = file.into_parts();
                let _booked = control.reserve(labels.memory() + vertex_weights.memory())?;
                let network = AnyNetwork::from_points(points, z, shape, control)?;
                let vertex_weights = vertex_weights.into();
                Ok(Dataset { labels, notes, doubts, points_crs, vertex_weights, ..network.into() })
            }
        }
    }

    /// Whether distances are to follow arcs.
    pub fn is_directed(&self) -> bool {
        self.directed == Some(true)
    }

    /// Refuses the options that had no effect on this input.
    fn admit(&self, listing: &Listing) -> Result<(), Error> {
        let (format, edges) = match &listing.0 {
            Listed::Edges(file) => (file.format(), Some(file)),
            Listed::Points(file, _) => (file.format(), None),
        };
        let faults = [
            (
                self.mode.is_some() && (format != Format::Osm || edges.is_none()),
                "mode",
                "is for the streets of an OpenStreetMap extract",
            ),
            (
                self.layer.is_some() && !matches!(format, Format::GeoPackage | Format::Shapefile),
                "layer",
                "is for GeoPackages, and for archives and folders of shapefiles",
            ),
            (
                self.join.is_some() && !edges.is_some_and(GraphFile::is_drawn),
                "join",
                "is for the lines of a GIS layer",
            ),
            (
                !self.conditions.is_empty() && edges.is_some(),
                "where",
                "chooses among places or points, and none are given",
            ),
        ];
        let fault = faults.into_iter().find(|&(is_fault, ..)| is_fault);
        fault.map_or(Ok(()), |(_, name, reason)| Err(Error::Option { name, reason }))
    }

    fn is_on_globe(&self) -> bool {
        self.shape.as_ref().is_some_and(|shape| shape.kind() == ShapeKind::GreatCircle)
    }

    fn only_listing(&self, input: Input<'_>, control: &Control) -> Result<Listing, Error> {
        let options = self.options(control);
        Ok(Listing(match &self.shape {
            Some(shape) => Listed::Points(options.points(input)?, shape.clone()),
            None => Listed::Edges(options.graph(input)?),
        }))
    }

    fn options(&self, control: &Control) -> ReadOptions {
        let options = diam_gis::options(self.mode.unwrap_or_default())
            .with_control(control.clone())
            .with_space(true)
            .with_globe(self.is_on_globe())
            .with_directed(self.is_directed())
            .with_positions(self.positions)
            .with_strengths(self.strengths)
            .with_weighted(self.weighted == Some(true));
        let range = self.shape.iter().filter_map(Shape::metres);
        let options = range.fold(options, ReadOptions::with_range_in_metres);
        let options = self.format.into_iter().fold(options, ReadOptions::with_format);
        let options = self.header.into_iter().fold(options, ReadOptions::with_header);
        let options = self.delimiter.into_iter().fold(options, ReadOptions::with_delimiter);
        let options = self.encoding.into_iter().fold(options, ReadOptions::with_encoding);
        let options = self.weight.iter().fold(options, ReadOptions::with_weight);
        let options = self.vertex_weights.iter().fold(options, ReadOptions::with_vertex_weight);
        let options = self.source.iter().fold(options, ReadOptions::with_source_column);
        let options = self.target.iter().fold(options, ReadOptions::with_target_column);
        let options = self.x.iter().fold(options, ReadOptions::with_x_column);
        let options = self.y.iter().fold(options, ReadOptions::with_y_column);
        let options = self.z.iter().fold(options, ReadOptions::with_z_column);
        let options = self.layer.iter().fold(options, ReadOptions::with_layer);
        let options = self.join.into_iter().fold(options, ReadOptions::with_join);
        let options = self.conditions.iter().cloned().fold(options, ReadOptions::with_condition);
        self.id.iter().fold(options, ReadOptions::with_id_column)
    }

    /// Leaves out the notes about what the caller asked to have ignored.
    fn notes_and_doubts(&self, notes: &[diam_io::Note]) -> [Vec<Note>; 2] {
        let is_unexpected = |note: &&diam_io::Note| match note.kind() {
            NoteKind::WeightsIgnored => self.weighted.is_none(),
            NoteKind::DirectionsIgnored => self.directed.is_none(),
            _ => true,
        };
        let notes = notes.iter().filter(is_unexpected);
        [false, true].map(|doubts| {
            notes.clone().filter(|note| note.is_doubt() == doubts).map(Note::from).collect()
        })
    }
}

fn flat_degrees() -> Note {
    let text = "the coordinates look like longitude and latitude, so the size is in degrees, on a \
                flat map";
    let mend = "for a range on the globe, give a unit, as in --within 50km";
    Note { kind: None, text: text.into(), mend: Some(mend.into()) }
}
