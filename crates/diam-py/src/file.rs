//! Networks from files.

use crate::job::Job;
use crate::keywords::Keywords;
use crate::network::Network;
use crate::points::ShapeText;
use diam::Vertex;
use diam_front::{Dataset, Note};
use diam_io::Input;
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

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (Vec<String>,)) {
        (py.get_type::<PyList>(), (self.0.labels.iter().map(|label| label.to_string()).collect(),))
    }
}

/// The text and the mend of each note.
type Notes = Vec<(String, Option<String>)>;

fn spell(notes: &[Note]) -> Notes {
    notes.iter().map(|note| (note.text.clone(), note.mend.clone())).collect()
}

/// The network in a file, its labels, the reader's notes, and its doubts.
#[pyfunction]
pub fn read(
    py: Python<'_>,
    job: &Job,
    path: PathBuf,
    reading: Keywords<'_>,
    shape: Option<ShapeText>,
) -> PyResult<(Network, Labels, Notes, Notes)> {
    let reading = reading.reading(shape.as_ref())?;
    let dataset =
        Arc::new(job.run(py, move |control| Ok(reading.one(Input::path(path), control)?))?);
    let (notes, doubts) = (spell(&dataset.notes), spell(&dataset.doubts));
    Ok((Network { dataset: dataset.clone(), shape }, Labels(dataset), notes, doubts))
}
