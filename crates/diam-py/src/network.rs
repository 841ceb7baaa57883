//! The class through which Python builds a network and asks about it.

use crate::failure::Failure;
use crate::job::Job;
use crate::keywords::Keywords;
use crate::points::{Coordinates, ShapeText};
use crate::transfer::State;
use crate::value::Converter;
use diam::{Control, Vertex};
use diam_front::{Answer, AnyNetwork, Dataset, Error};
use diam_graph::Lengths;
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::sync::Arc;
use std::time::Instant;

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
        Self::build(py, job, None, move |control| {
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
        Self::build(py, job, Some(shape.clone()), move |control| {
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

    fn ask<'py>(
        &self,
        job: &Job,
        request: Keywords<'_>,
        labels: Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let request = request.request()?;
        fields(self.run(labels.py(), job, move |it, control| it.ask(&request, control))?, labels)
    }

    /// The answer for each component.
    fn ask_each<'py>(
        &self,
        job: &Job,
        request: Keywords<'_>,
        labels: Bound<'py, PyAny>,
    ) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let request = request.request()?;
        let answers =
            self.run(labels.py(), job, move |it, control| it.ask_all(&request, control))?;
        answers.into_iter().map(|answer| fields(answer, labels.clone())).collect()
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
        let (py, request) = (labels.py(), request.request()?);
        fields(self.run(py, job, move |it, control| it.merge(&request, &parts, control))?, labels)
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
pub fn restore(py: Python<'_>, state: State) -> PyResult<Network> {
    Network::build(py, &Job::new(Some(1), None, None), state.shape(), |control| {
        state.build(control)
    })
}

impl Network {
    pub fn new(dataset: Dataset, shape: Option<ShapeText>) -> Self {
        Self { dataset: Arc::new(dataset), shape, built: Instant::now() }
    }

    fn build(
        py: Python<'_>,
        job: &Job,
        shape: Option<ShapeText>,
        build: impl FnOnce(&Control) -> Result<AnyNetwork, Failure> + Send + 'static,
    ) -> PyResult<Self> {
        Ok(Self::new(job.run(py, build)?.into(), shape))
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

fn fields(answer: Answer, labels: Bound<'_, PyAny>) -> PyResult<Bound<'_, PyDict>> {
    let converter = Converter { py: labels.py(), labels: Some(labels) };
    converter.dict(answer.own.iter().chain(answer.shared().iter()))
}
