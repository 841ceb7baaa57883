//! `-o X.gpkg`, `.geojson` and `.parquet`: the rows of an answer, each with its geometry.

use crate::status::Failure;
use diam::{Control, Number, Vertex};
use diam_export::{Format, Geometries, GeometryType, Layer, Values};
use diam_front::{Answer, Dataset, Error, Fields, Geometry, ImageFormat, Question, Request};
use diam_graph::Reservation;
use std::path::Path;

/// The extensions of formats that a GIS has and diam does not write. CSV under such a name would
/// open nowhere.
const UNWRITTEN: [&str; 4] = ["shp", "fgb", "kml", "kmz"];

/// The most that a layer holds for a value, and for a label beside its text. Lists grow by doubling.
const BYTES_PER_VALUE: usize = 2 * size_of::<f64>();
const BYTES_PER_LABEL: usize = 2 * size_of::<String>() + 32;

/// The format of the layer that the name of `output` asks for, if it suits the command.
pub fn format_of(output: &Path, request: &Request, draw: bool) -> Result<Option<Format>, Failure> {
    let refuse = |cause: &str, mend: &str| {
        Err(Failure::new(format!("{}: {cause}", output.display())).with_mend(mend))
    };
    let extension = output.extension().unwrap_or_default();
    let is_unwritten = UNWRITTEN.iter().any(|it| extension.eq_ignore_ascii_case(it));
    match Format::of_path(output) {
        format if draw && (format.is_some() || is_unwritten) => {
            refuse("a figure is SVG or PNG", "end the name in .svg or .png")
        }
        None if is_unwritten => {
            refuse("diam does not write this format", "end the name in .gpkg, .geojson or .parquet")
        }
        None if !draw && ImageFormat::of_path(output).is_some() => refuse(
            "only `draw` makes figures",
            "write `diam draw --colour NAME` with the same options, such as `--colour closeness`",
        ),
        Some(_) if request.blank_answer().ok().is_none_or(|it| headings(&it.own).is_empty()) => {
            refuse(
                "this answer has no row for each vertex or edge, so it has no geometry",
                "ask for eccentricities, closeness, access or betweenness, or add --per-vertex",
            )
        }
        format => Ok(format),
    }
}

/// The headings of the columns that a layer gets: those for edges, if there are any.
fn headings(fields: &Fields) -> Vec<String> {
    let of_edges = Vec::from_iter(fields.edge_columns().map(|it| it.heading().to_owned()));
    let of_vertices = fields.columns().map(|it| it.heading().to_owned());
    if of_edges.is_empty() { of_vertices.collect() } else { of_edges }
}

/// A layer that is to be made of the answers to one request.
pub struct Plan<'a> {
    dataset: &'a Dataset,
    geometry: Geometry<'a>,
    question: Question,
    per_component: bool,
    is_of_edges: bool,
    headings: Vec<String>,
}

impl<'a> Plan<'a> {
    /// Fails now, and not after the work, if the answers could not be written in this format.
    pub fn new(
        format: Format,
        dataset: &'a Dataset,
        request: &Request,
        per_component: bool,
    ) -> Result<Self, Failure> {
        let geometry = dataset.geometry().ok_or_else(|| {
            Failure::new("the input gives its vertices no positions, so the result has no geometry")
                .with_mend("give -o a name that ends in .csv")
        })?;
        let fields = request.blank_answer()?.own;
        let (is_of_edges, headings) = (fields.edge_columns().next().is_some(), headings(&fields));
        let question = request.question;
        let plan = Self { dataset, geometry, question, per_component, is_of_edges, headings };
        let own = plan.headings.iter().map(String::as_str);
        let leading = per_component.then_some("component").into_iter();
        let names = Vec::from_iter(leading.chain(plan.label_names().iter().copied()).chain(own));
        format.admit(&names, geometry.crs().as_ref()).map_err(|error| {
            Failure::new(format!("the result does not fit this format: {error}"))
                .with_mend("give -o a name that ends in .geojson, .parquet or .csv")
        })?;
        Ok(plan)
    }

    fn label_names(&self) -> &'static [&'static str] {
        if self.is_of_edges { &["source", "target"] } else { &["vertex"] }
    }

    /// The vertices of each row, with its value in column number `column`. A vertex comes twice.
    fn rows<'b>(
        &self,
        answer: &'b Answer,
        column: usize,
    ) -> impl Iterator<Item = ([Vertex; 2], Number)> + use<'b> {
        let of_edges = answer.own.edge_columns().nth(column).into_iter().flat_map(|it| it.rows());
        let of_vertices = answer.own.columns().nth(column).filter(|_| !self.is_of_edges);
        let of_vertices = of_vertices.into_iter().flat_map(|it| it.rows());
        of_edges.chain(of_vertices.map(|(v, it)| ([v; 2], it)))
    }

    /// The layer, with the columns of the CSV, and the booking of its memory.
    pub fn layer(
        &self,
        answers: &[Answer],
        control: &Control,
    ) -> Result<(Layer, Reservation), Error> {
        let rows = |column| answers.iter().flat_map(move |answer| self.rows(answer, column));
        let booked = control.reserve(self.bytes(rows(0).count()))?;
        let geometries = self.geometries(rows(0).map(|(ends, _)| ends), control)?;
        let mut layer = Layer::new(self.question.name(), geometries).with_crs(self.geometry.crs());
        if self.per_component {
            let numbers = answers.iter().flat_map(|answer| {
                let number = answer.own["component"].number();
                self.rows(answer, 0).filter_map(move |_| number)
            });
            layer = layer.with_column("component", values(numbers));
        }
        for (end, &name) in self.label_names().iter().enumerate() {
            control.check()?;
            let labels = rows(0).map(|(ends, _)| self.dataset.labels.get(ends[end]).to_string());
            layer = layer.with_column(name, Values::Texts(labels.collect()));
        }
        for (column, heading) in self.headings.iter().enumerate() {
            control.check()?;
            layer = layer.with_column(heading, values(rows(column).map(|(_, value)| value)));
        }
        Ok((layer, booked))
    }

    fn geometries(
        &self,
        rows: impl Iterator<Item = [Vertex; 2]>,
        control: &Control,
    ) -> Result<Geometries, Error> {
        if self.is_of_edges {
            let courses = self.geometry.courses(control)?;
            let mut lines = Geometries::new(GeometryType::LineString);
            rows.for_each(|ends| lines.push(courses.of(ends).into_flattened()));
            return Ok(lines);
        }
        let in_space = self.geometry.is_in_space();
        let mut points =
            Geometries::new(if in_space { GeometryType::PointZ } else { GeometryType::Point });
        rows.for_each(|[v, _]| points.push(self.geometry.coordinates(v)));
        Ok(points)
    }

    /// About the most that a layer of this many rows takes, with the dataset that it is made from.
    fn bytes(&self, rows: usize) -> usize {
        const COORDINATES_AND_OFFSET: usize = 5;
        let Dataset { network, labels, positions, .. } = self.dataset;
        let streets = positions.as_ref().filter(|_| self.is_of_edges).and_then(|it| it.lines());
        let label = BYTES_PER_LABEL + labels.memory() / labels.len().max(1);
        let values = self.headings.len() + usize::from(self.per_component) + COORDINATES_AND_OFFSET;
        let row = values * BYTES_PER_VALUE + self.label_names().len() * label;
        rows * row + streets.map_or(0, |it| 2 * it.memory()) + network.memory() + labels.memory()
    }
}

/// Integers if all are whole and fit in 64 bits, and otherwise reals.
fn values(numbers: impl Iterator<Item = Number>) -> Values {
    let mut numbers = numbers.peekable();
    let whole = |number: &Number| match *number {
        Number::Whole(whole) => i64::try_from(whole).ok(),
        Number::Real(_) => None,
    };
    let leading = std::iter::from_fn(|| whole(&numbers.next_if(|it| whole(it).is_some())?));
    let integers = Vec::from_iter(leading);
    if numbers.peek().is_none() {
        return Values::Integers(integers);
    }
    let reals = integers.into_iter().map(|it| it as f64).chain(numbers.map(|it| it.to_f64()));
    Values::Reals(reals.collect())
}
