//! How to read.

use std::sync::Arc;

use diam_graph::Control;

use crate::features::{Field, Handler};
use crate::table::Source;
use crate::{
    Condition, Encoding, Error, ErrorKind, Format, GeoTable, GraphFile, Graphs, Input, PointFile,
    Table,
};

/// How to read a file. By default everything is detected, and edges have no lengths or directions.
///
/// A column is named by its header, in any letter case, or by its number from 1.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    pub(crate) format: Option<Format>,
    pub(crate) header: Option<bool>,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) delimiter: Option<char>,
    pub(crate) weighted: bool,
    pub(crate) weight: Option<String>,
    pub(crate) strengths: bool,
    pub(crate) directed: bool,
    pub(crate) positions: bool,
    pub(crate) vertex_weights: Vec<String>,
    pub(crate) source_column: Option<String>,
    pub(crate) target_column: Option<String>,
    pub(crate) x_column: Option<String>,
    pub(crate) y_column: Option<String>,
    pub(crate) z_column: Option<String>,
    pub(crate) space: bool,
    pub(crate) id_column: Option<String>,
    pub(crate) globe: bool,
    pub(crate) range: Option<f64>,
    pub(crate) layer: Option<String>,
    pub(crate) join: Option<f64>,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) places: bool,
    pub(crate) all_vertex_weights: bool,
    pub(crate) gis: Option<Arc<dyn crate::gis::Reader>>,
    pub(crate) control: Control,
}

impl ReadOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads this format, whatever the content looks like.
    pub fn with_format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Says whether the first row of a table is a header.
    pub fn with_header(self, header: bool) -> Self {
        Self { header: Some(header), ..self }
    }

    /// Decodes the text this way, unless it starts with a byte-order mark.
    pub fn with_encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// Splits the rows of a table at this ASCII character. A space stands for any run of blanks.
    pub fn with_delimiter(self, delimiter: char) -> Self {
        Self { delimiter: Some(delimiter), ..self }
    }

    /// Asks for a length on every edge. One that is missing, negative or NaN is an error.
    pub fn with_weighted(self, weighted: bool) -> Self {
        Self { weighted: weighted || self.strengths, ..self }
    }

    /// Asks for lengths, from this column or attribute.
    pub fn with_weight(self, name: impl Into<String>) -> Self {
        Self { weighted: true, weight: Some(name.into()), ..self }
    }

    /// Takes each weight `w` for a strength: a length of `1 / w`, and no edge if it is zero. This asks
    /// for lengths, and they come back as floats.
    pub fn with_strengths(self, strengths: bool) -> Self {
        Self { strengths, weighted: self.weighted || strengths, ..self }
    }

    /// Asks for [`GraphFile::positions`].
    pub fn with_positions(self, positions: bool) -> Self {
        Self { positions, ..self }
    }

    /// Asks for this attribute of the vertices, or column of points, as one more column of
    /// [`GraphFile::vertex_weights`] or [`PointFile::vertex_weights`]. A vertex without it weighs 0.
    /// In a [`WeightTable`](crate::WeightTable), it chooses a column.
    pub fn with_vertex_weight(mut self, name: impl Into<String>) -> Self {
        self.vertex_weights.push(name.into());
        self
    }

    /// Asks for arcs. An edge that the file declares undirected gives an arc each way; the rows of
    /// a plain edge list are taken as written.
    pub fn with_directed(self, directed: bool) -> Self {
        Self { directed, ..self }
    }

    /// Takes the start of each edge from this column, or this property in JSON.
    pub fn with_source_column(self, column: impl Into<String>) -> Self {
        Self { source_column: Some(column.into()), ..self }
    }

    /// Takes the end of each edge from this column, or this property in JSON.
    pub fn with_target_column(self, column: impl Into<String>) -> Self {
        Self { target_column: Some(column.into()), ..self }
    }

    /// Takes x, or longitude, from this column of a point table.
    pub fn with_x_column(self, column: impl Into<String>) -> Self {
        Self { x_column: Some(column.into()), ..self }
    }

    /// Takes y, or latitude, from this column of a point table.
    pub fn with_y_column(self, column: impl Into<String>) -> Self {
        Self { y_column: Some(column.into()), ..self }
    }

    /// Takes z from this column or GeoJSON property, which puts the points in space. In GeoJSON, WKT,
    /// TSPLIB and XYZ, `z` is the third coordinate. It comes back as [`PointFile::z`].
    pub fn with_z_column(self, column: impl Into<String>) -> Self {
        Self { z_column: Some(column.into()), space: true, ..self }
    }

    /// Says that the caller looks at [`PointFile::z`]. Only then are files read whose points lie in
    /// space by their format: XYZ, and TSPLIB with three coordinates. Otherwise they are refused.
    pub fn with_space(self, space: bool) -> Self {
        Self { space, ..self }
    }

    /// Labels points by this column or GeoJSON property, and not by their number from 1.
    pub fn with_id_column(self, column: impl Into<String>) -> Self {
        Self { id_column: Some(column.into()), ..self }
    }

    /// Says that points are degrees on the globe, so that a latitude beyond 90 is an error,
    /// and so is a file that says it is projected.
    pub fn with_globe(self, globe: bool) -> Self {
        Self { globe, ..self }
    }

    /// Tells the range that will join points on the globe. If they lie far too thinly for it, and
    /// nothing says that they are degrees, that is a doubt.
    pub fn with_range_in_metres(self, range: f64) -> Self {
        Self { range: Some(range), ..self }
    }

    /// Reads this layer of a GeoPackage, or this shapefile of an archive or a folder.
    pub fn with_layer(self, name: impl Into<String>) -> Self {
        Self { layer: Some(name.into()), ..self }
    }

    /// Joins lines wherever they touch or cross, and where an end comes within `tolerance` of
    /// another line. That is in metres if the coordinate system is known, and else in its unit.
    pub fn with_join(self, tolerance: f64) -> Self {
        Self { join: Some(tolerance), ..self }
    }

    /// Reads only the points that meet this condition. Of several with one key, any will do.
    pub fn with_condition(mut self, condition: Condition) -> Self {
        self.conditions.push(condition);
        self
    }

    /// Says that the points are places to put on a network. Their heights then do not matter, and a
    /// weight that is missing counts 0.
    pub fn with_places(self, places: bool) -> Self {
        Self { places, ..self }
    }

    /// Asks for each column of points that holds only weights, as [`Self::with_vertex_weight`] does.
    pub fn with_all_vertex_weights(self, all: bool) -> Self {
        Self { all_vertex_weights: all, ..self }
    }

    #[doc(hidden)]
    pub fn with_gis(self, reader: Arc<dyn crate::gis::Reader>) -> Self {
        Self { gis: Some(reader), ..self }
    }

    /// The same options, with names for the columns that they give by number.
    pub(crate) fn naming_columns(&self, fields: &[Field]) -> Self {
        let mut named = self.clone();
        let Self {
            weight, source_column, target_column, z_column, id_column, vertex_weights, ..
        } = &mut named;
        let chosen = [weight, source_column, target_column, z_column, id_column];
        for name in chosen.into_iter().flatten().chain(vertex_weights) {
            let field = name.parse().ok().and_then(|it: usize| fields.get(it.checked_sub(1)?));
            if let Some(field) = field.filter(|_| fields.iter().all(|it| it.name != *name)) {
                name.clone_from(&field.name);
            }
        }
        named
    }

    /// Reads under this control's limits, and reports to it the bytes read.
    pub fn with_control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// The graphs of `input`, each read when it is asked for. Only nauty's formats hold several.
    ///
    /// Time and memory are linear in the size of a graph; the text is never held whole.
    pub fn graphs<'a>(&self, input: Input<'a>) -> Result<Graphs<'a>, Error> {
        Graphs::new(input, self)
    }

    /// The graph of `input`, which must hold exactly one.
    pub fn graph(&self, input: Input<'_>) -> Result<GraphFile, Error> {
        let name = input.name().to_owned();
        let mut graphs = self.graphs(input)?;
        let error = match (graphs.next().transpose()?, graphs.next().transpose()?) {
            (Some(graph), None) => return Ok(graph),
            (None, _) => Error::malformed("the file holds no graph"),
            (Some(_), Some(_)) => {
                Error::new(ErrorKind::Ambiguous, "the file holds more than one graph")
            }
        };
        Err(error.in_file(&name))
    }

    /// The points of `input`, with their digits as typed, in linear time and 32 bytes a point.
    ///
    /// ```
    /// use diam_io::{Input, ReadOptions};
    ///
    /// let csv = "name;lat;lon\nOslo;59,91;10,75\nBergen;60,39;5,32\n";
    /// let options = ReadOptions::new().with_id_column("name");
    /// let file = options.points(Input::reader("towns.csv", csv.as_bytes()))?;
    /// assert_eq!(file.points().as_slice()[1][0].to_string(), "5.32");
    /// assert_eq!(file.labels().get(1).to_string(), "Bergen");
    /// # Ok::<(), diam_io::Error>(())
    /// ```
    pub fn points(&self, input: Input<'_>) -> Result<PointFile, Error> {
        let name = input.name().to_owned();
        crate::points::read(input, self).map_err(|error| error.in_file(&name))
    }

    /// The graph of a table in memory: its edges, or its adjacency matrix. The rules and options are
    /// those for a CSV file whose header is the names of the columns. But if the two ends are
    /// columns of whole numbers, the vertices are numbered in increasing order of id.
    pub fn graph_from_table(&self, table: &Table<'_>) -> Result<GraphFile, Error> {
        let graph = crate::graphs::of_table(Source::Columns(table), self)
            .map_err(|error| error.in_file(table.name()))?;
        Ok(GraphFile { name: table.name().to_owned(), ..graph })
    }

    /// The points of a table in memory, by the rules and options for a CSV file.
    pub fn points_from_table(&self, table: &Table<'_>) -> Result<PointFile, Error> {
        crate::points::of_table(Source::Columns(table), self)
            .map_err(|error| error.in_file(table.name()))
    }

    /// The network of the lines among features in memory, by the rules for a GeoPackage.
    pub fn graph_from_features(&self, table: &GeoTable<'_>) -> Result<GraphFile, Error> {
        let features = Box::new(|handler: &mut dyn Handler| table.read(handler, &self.control));
        let options = self.naming_columns(&table.table.fields());
        let graph = crate::streets::read(Format::EdgeList, features, &options);
        Ok(GraphFile {
            name: table.name().to_owned(),
            ..graph.map_err(|it| it.in_file(table.name()))?
        })
    }

    /// The points among features in memory, by the rules for a GeoPackage.
    pub fn points_from_features(&self, table: &GeoTable<'_>) -> Result<PointFile, Error> {
        let features = Box::new(|handler: &mut dyn Handler| table.read(handler, &self.control));
        let options = self.naming_columns(&table.table.fields());
        crate::points::of_features(Format::PointTable, features, &options)
            .map_err(|error| error.in_file(table.name()))
    }
}
