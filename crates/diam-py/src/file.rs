//! Networks from files and data frames.

use crate::job::Job;
use crate::keywords::Keywords;
use crate::network::Network;
use crate::points::ShapeText;
use crate::table::{self, Frame, GivenFrame};
use diam::Vertex;
use diam_front::{Dataset, Error, Note, PlaceSource};
use diam_io::{Input, NoteKind, ReadOptions, VertexWeights, WeightTable};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyType};
use std::path::PathBuf;
use std::sync::Arc;

/// The ids of a file's vertices, each made a string when it is asked for.
#[pyclass(frozen, sequence, module = "diam._native")]
pub struct Labels(Arc<Dataset>);

#[pymethods]
impl Labels {
    fn __len__(&self) -> usize {
        self.0.labels.len()
    }

    fn __getitem__(&self, vertex: Vertex) -> PyResult<String> {
        let label = ((vertex as usize) < self.__len__()).then(|| self.0.labels.get(vertex));
        Ok(label.ok_or_else(|| PyIndexError::new_err("no such vertex"))?.to_string())
    }

    fn texts(&self) -> Vec<String> {
        self.0.labels.iter().map(|label| label.to_string()).collect()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (Vec<String>,)) {
        (py.get_type::<PyList>(), (self.texts(),))
    }
}

/// The text and the mend of each note.
pub type Notes = Vec<(String, Option<String>)>;

/// Weights that are given for only some vertices are no cause for a warning, from any input.
pub fn spell(notes: &[Note]) -> Notes {
    notes
        .iter()
        .filter(|note| note.kind != Some(NoteKind::Unweighted))
        .map(|note| (note.text.clone(), note.mend.clone()))
        .collect()
}

/// Each column's name, and the bytes of its `float64` array.
type Weights = Vec<(String, Vec<u8>)>;

fn packed(weights: &VertexWeights) -> Weights {
    let bytes = |column: &[f64]| column.iter().flat_map(|it| it.to_ne_bytes()).collect();
    weights.iter().map(|(name, column)| (name.to_owned(), bytes(column))).collect()
}

/// A network, its labels, the weights that were asked for, the reader's notes, and its doubts.
type Read = (Network, Labels, Weights, Notes, Notes);

fn hand_over(mut dataset: Dataset, shape: Option<ShapeText>) -> Read {
    let weights = packed(&dataset.vertex_weights);
    dataset.vertex_weights = Arc::default();
    let (notes, doubts) = (spell(&dataset.notes), spell(&dataset.doubts));
    let network = Network::new(dataset, shape);
    let labels = Labels(network.dataset.clone());
    (network, labels, weights, notes, doubts)
}

#[pyfunction]
pub fn read(
    py: Python<'_>,
    job: &Job,
    path: PathBuf,
    reading: Keywords<'_>,
    shape: Option<ShapeText>,
) -> PyResult<Read> {
    let reading = reading.reading(shape.as_ref())?;
    let dataset = job.run(py, move |control| Ok(reading.one(Input::path(path), control)?))?;
    Ok(hand_over(dataset, shape))
}

/// Like [`read`], and with the columns that the labels come from.
#[pyfunction]
pub fn read_table(
    py: Python<'_>,
    job: &Job,
    frame: GivenFrame<'_>,
    reading: Keywords<'_>,
    shape: Option<ShapeText>,
) -> PyResult<(Read, Option<Vec<usize>>)> {
    let (reading, copy) = (reading.reading(shape.as_ref())?, table::copy(frame, &job.control)?);
    let (mut dataset, id_columns) = job.run(py, move |control| {
        let listing = match &copy.0 {
            Frame::Plain(table) => reading.table(table, control),
            Frame::Features(features) => reading.features(features, control),
        }?;
        drop(copy);
        let id_columns = listing.id_columns();
        Ok((reading.build(listing, control)?, id_columns))
    })?;
    // No other input in memory warns of these.
    dataset.notes.retain(|it| !matches!(it.kind, Some(NoteKind::Loops | NoteKind::RepeatedEdges)));
    Ok((hand_over(dataset, shape), id_columns))
}

/// The columns of a file of weights, or those that have these `names`, for vertices with these
/// `labels`. Then the reader's notes, and its doubts.
#[pyfunction]
pub fn read_weights(
    py: Python<'_>,
    job: &Job,
    path: PathBuf,
    names: Vec<String>,
    labels: Vec<String>,
) -> PyResult<(Weights, Notes, Notes)> {
    job.run(py, move |control| {
        let options = ReadOptions::new().with_control(control.clone());
        let options = names.into_iter().fold(options, ReadOptions::with_vertex_weight);
        let labels = diam_io::Labels::from_texts(labels.iter().map(String::as_str));
        let read = WeightTable::read(Input::path(path), &options).and_then(|it| it.among(&labels));
        let (weights, notes) = read.map_err(Error::from)?;
        let [notes, doubts] = [false, true].map(|doubts| {
            let chosen = notes.iter().filter(|note| note.is_doubt() == doubts);
            spell(&Vec::from_iter(chosen.map(Note::from)))
        });
        Ok((packed(&weights), notes, doubts))
    })
}

/// What Python has as places.
#[derive(FromPyObject)]
pub enum GivenPlaces<'py> {
    Path(PathBuf),
    Frame(GivenFrame<'py>),
}

/// The weights that places give the vertices of a network, then the notes, and the doubts.
#[pyfunction]
pub fn count_places(
    py: Python<'_>,
    job: &Job,
    network: &Network,
    given: GivenPlaces<'_>,
    places: Keywords<'_>,
) -> PyResult<(Weights, Notes, Notes)> {
    let (places, dataset) = (places.places()?, network.dataset.clone());
    let counted = match given {
        GivenPlaces::Path(path) => job.run(py, move |control| {
            Ok(places.count(PlaceSource::Input(Input::path(path)), &dataset, control)?)
        }),
        GivenPlaces::Frame(frame) => {
            let copy = table::copy(frame, &job.control)?;
            job.run(py, move |control| {
                let (frame, _booked) = copy;
                let source = match &frame {
                    Frame::Plain(table) => PlaceSource::Table(table),
                    Frame::Features(features) => PlaceSource::Features(features),
                };
                Ok(places.count(source, &dataset, control)?)
            })
        }
    }?;
    Ok((packed(&counted.weights), spell(&counted.notes), spell(&counted.doubts)))
}
