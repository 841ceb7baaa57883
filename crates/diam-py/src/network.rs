//! The class through which Python builds a network and asks about it.

use crate::failure::Failure;
use crate::file::{Notes, spell};
use crate::geometry::{NetworkGeometry, RowGeometry, with_geometry};
use crate::job::Job;
use crate::keywords::{Distance, Keywords};
use crate::points::{Coordinates, ShapeText};
use crate::transfer::State;
use crate::value::Converter;
use diam::{Control, Vertex};
use diam_front::{Answer, AnyNetwork, Dataset, Error};
use diam_graph::Lengths;
use diam_io::Unit;
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::sync::Arc;
use std::time::Instant;

type UnitForms = (Option<f64>, Option<f64>);

#[pyclass(frozen, module = "diam._native")]
pub struct Network {
    /// Shared, because work that is slow to stop outlives the call.
    pub dataset: Arc<Dataset>,
    /// The shape of points as it was given, for pickle.
    shape: Option<ShapeText>,
    built: Instant,
}

#[pymethods]
impl Network {
    /// `ends` holds `uint32`, two for each edge; `lengths` holds `uint64` or `float64`.
    #[staticmethod]
    fn from_edges(
        py: Python<'_>,
        job: &Job,
        n: usize,
        ends: PyBuffer<Vertex>,
        lengths: Option<&Bound<'_, PyAny>>,
        directed: bool,
        geometry: Option<NetworkGeometry>,
    ) -> PyResult<Self> {
        let length_bytes = lengths.map_or(Ok(0), |all| all.getattr("nbytes")?.extract())?;
        let _booked =
            job.control.reserve(ends.len_bytes() + length_bytes).map_err(Failure::from)?;
        let ends = ends.to_vec(py)?;
        let copy = |lengths| match PyBuffer::get(lengths) {
            Ok(whole) => whole.to_vec(py).map(Lengths::Whole),
            Err(_) => PyBuffer::get(lengths)?.to_vec(py).map(Lengths::Real),
        };
        let lengths = lengths.map(copy).transpose()?;
        Self::build(py, job, None, geometry, move |control| {
            Ok(AnyNetwork::from_edges(n, ends.as_chunks().0, lengths.as_ref(), directed, control)?)
        })
    }

    /// `coordinates` holds `axes` numbers for each point.
    #[staticmethod]
    fn from_points(
        job: &Job,
        coordinates: &Bound<'_, PyAny>,
        axes: usize,
        shape: ShapeText,
    ) -> PyResult<Self> {
        let bytes = coordinates.getattr("nbytes").map_or(Ok(0), |bytes| bytes.extract())?;
        let _booked = job.control.reserve(bytes).map_err(Failure::from)?;
        let (py, coordinates) = (coordinates.py(), Coordinates::copy(coordinates)?);
        Self::build(py, job, Some(shape.clone()), None, move |control| {
            coordinates.build(axes, &shape, control)
        })
    }

    #[getter]
    fn vertices(&self) -> usize {
        self.dataset.network.vertex_count()
    }

    #[getter]
    fn edges(&self) -> Option<usize> {
        self.dataset.network.edge_count()
    }

    #[getter]
    fn directed(&self) -> bool {
        self.dataset.network.is_directed()
    }

    #[getter]
    fn weighted(&self) -> bool {
        self.dataset.network.is_weighted()
    }

    /// The metres and the seconds that a length of 1 stands for. At most one is known.
    fn unit(&self) -> Option<UnitForms> {
        let unit = self.dataset.unit?;
        Some((unit.in_terms_of(Unit::METRE), unit.in_terms_of(Unit::SECOND)))
    }

    /// The request's cutoffs in the unit of the lengths, and the doubts about them.
    fn convert(&self, request: Keywords<'_>) -> PyResult<(Vec<(String, Distance)>, Notes)> {
        let (cutoffs, doubt) = self.dataset.convert(&request.cutoffs()?).map_err(Failure::from)?;
        let cutoffs = cutoffs.into_iter().map(|it| (it.name, it.value.into()));
        Ok((cutoffs.collect(), spell(doubt.as_slice())))
    }

    fn ask<'py>(
        &self,
        job: &Job,
        request: Keywords<'_>,
        labels: Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let request = request.request()?;
        self.answer(job, labels, move |it, control| it.ask(&request, control))
    }

    /// The answer for each component.
    fn ask_each<'py>(
        &self,
        job: &Job,
        request: Keywords<'_>,
        labels: Bound<'py, PyAny>,
    ) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let request = request.request()?;
        self.answers(job, labels, move |it, control| it.ask_all(&request, control))
    }

    /// The SVG, the PNG, and the notes on what they assume or leave out.
    fn draw(
        &self,
        py: Python<'_>,
        job: &Job,
        request: Keywords<'_>,
        labels: Py<PyAny>,
    ) -> PyResult<(Vec<Vec<u8>>, Notes)> {
        let (figure, request) = (request.figure()?, request.request()?);
        let label = move |vertex: Vertex| {
            let text = |py: Python<'_>| Some(labels.bind(py).get_item(vertex).ok()?.to_string());
            Python::try_attach(text).flatten().unwrap_or_default()
        };
        let drawing =
            self.run(py, job, move |it, control| figure.draw(it, &request, &label, control))?;
        let assumed = drawing.answer.note.map(|text| (text, None));
        Ok((drawing.images, spell(drawing.note.as_slice()).into_iter().chain(assumed).collect()))
    }

    /// What [`restore`] takes beside the state. Tasks for other processes go without it.
    fn geometry(&self) -> Option<NetworkGeometry> {
        NetworkGeometry::of(&self.dataset)
    }

    /// The share of an answer that starts at the vertices from `first` up to `end`.
    fn part(
        &self,
        py: Python<'_>,
        job: &Job,
        request: Keywords<'_>,
        first: usize,
        end: usize,
    ) -> PyResult<Vec<u8>> {
        let request = request.request()?;
        self.run(py, job, move |dataset, control| dataset.part(&request, first..end, control))
    }

    fn merge<'py>(
        &self,
        job: &Job,
        request: Keywords<'_>,
        labels: Bound<'py, PyAny>,
        parts: Vec<Vec<u8>>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let request = request.request()?;
        self.answer(job, labels, move |it, control| it.merge(&request, &parts, control))
    }

    fn is_connected(&self, py: Python<'_>, job: &Job) -> PyResult<bool> {
        self.run(py, job, Dataset::is_connected)
    }

    fn local_efficiencies(
        &self,
        py: Python<'_>,
        job: &Job,
        looped: Vec<Vertex>,
    ) -> PyResult<Vec<f64>> {
        self.run(py, job, move |it, control| it.network.local_efficiencies(&looped, control))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (State,))> {
        let restore = py.import("diam._native")?.getattr("restore")?;
        Ok((restore, (py.detach(|| State::of(&self.dataset.network, self.shape.as_ref())),)))
    }
}

/// Stored pickles call this function by its name and module.
#[pyfunction]
#[pyo3(signature = (state, geometry=None, unit=None))]
pub fn restore(
    py: Python<'_>,
    state: State,
    geometry: Option<NetworkGeometry>,
    unit: Option<UnitForms>,
) -> PyResult<Network> {
    let (job, shape) = (Job::new(Some(1), None, None), state.shape());
    let network = job.run(py, |control| state.build(control))?;
    let unit =
        unit.and_then(|(metres, seconds)| metres.map(Unit::Metres).or(seconds.map(Unit::Seconds)));
    Ok(Network::new(Dataset { unit, ..NetworkGeometry::dataset(geometry, network) }, shape))
}

impl Network {
    pub fn new(dataset: Dataset, shape: Option<ShapeText>) -> Self {
        Self { dataset: Arc::new(dataset), shape, built: Instant::now() }
    }

    fn build(
        py: Python<'_>,
        job: &Job,
        shape: Option<ShapeText>,
        geometry: Option<NetworkGeometry>,
        build: impl FnOnce(&Control) -> Result<AnyNetwork, Failure> + Send + 'static,
    ) -> PyResult<Self> {
        Ok(Self::new(NetworkGeometry::dataset(geometry, job.run(py, build)?), shape))
    }

    fn answer<'py>(
        &self,
        job: &Job,
        labels: Bound<'py, PyAny>,
        ask: impl FnOnce(&Dataset, &Control) -> Result<Answer, Error> + Send + 'static,
    ) -> PyResult<Bound<'py, PyDict>> {
        Ok(self.answers(job, labels, |it, control| Ok(vec![ask(it, control)?]))?.remove(0))
    }

    fn answers<'py>(
        &self,
        job: &Job,
        labels: Bound<'py, PyAny>,
        ask: impl FnOnce(&Dataset, &Control) -> Result<Vec<Answer>, Error> + Send + 'static,
    ) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let work = |it: &Dataset, control: &Control| with_geometry(it, ask(it, control)?, control);
        let answers = self.run(labels.py(), job, work)?;
        answers.into_iter().map(|(answer, rows)| fields(answer, rows, labels.clone())).collect()
    }

    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: &Job,
        work: impl FnOnce(&Dataset, &Control) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let dataset = self.dataset.clone();
        let control =
            job.control_over(dataset.network.memory() + dataset.labels.memory(), self.built);
        job.run(py, move |_| Ok(work(&dataset, &control)?))
    }
}

fn fields(
    answer: Answer,
    geometry: Option<RowGeometry>,
    labels: Bound<'_, PyAny>,
) -> PyResult<Bound<'_, PyDict>> {
    let converter = Converter { py: labels.py(), labels: Some(labels) };
    let fields = converter.dict(answer.own.iter().chain(answer.shared().iter()))?;
    fields.set_item("_geometry", geometry)?;
    answer.note.iter().try_for_each(|note| fields.set_item("note", note))?;
    Ok(fields)
}
