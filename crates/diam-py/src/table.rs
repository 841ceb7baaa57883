//! Data frames, as the columns that the readers take.

use crate::failure::Failure;
use crate::geometry::CrsForms;
use diam::Control;
use diam_graph::Reservation;
use diam_io::{Column, GeoTable, Table};
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

/// What messages call a data frame.
const NAME: &str = "the table";

/// `Column` of `python/diam/_frames.py`.
#[derive(FromPyObject)]
pub struct GivenColumn<'py> {
    name: String,
    values: Bound<'py, PyAny>,
    missing: Option<PyBuffer<u8>>,
    texts: Option<Vec<String>>,
}

impl GivenColumn<'_> {
    fn bytes(&self) -> PyResult<usize> {
        let texts = self.texts.iter().flatten().map(|text| text.len() + size_of::<usize>());
        let marks = self.missing.as_ref().map_or(0, |marks| marks.len_bytes());
        Ok(self.values.getattr("nbytes")?.extract::<usize>()? + marks + texts.sum::<usize>())
    }

    fn copy(&self) -> PyResult<Column<'static>> {
        let (py, values) = (self.values.py(), &self.values);
        let column = if let Some(texts) = &self.texts {
            let texts = Column::texts(texts.iter().map(Some));
            Column::categories(PyBuffer::get(values)?.to_vec(py)?, texts)
        } else if let Ok(buffer) = PyBuffer::get(values) {
            Column::integers(buffer.to_vec(py)?)
        } else if let Ok(buffer) = PyBuffer::get(values) {
            Column::unsigned(buffer.to_vec(py)?)
        } else if let Ok(buffer) = PyBuffer::get(values) {
            Column::floats32(buffer.to_vec(py)?)
        } else {
            Column::floats(PyBuffer::get(values)?.to_vec(py)?)
        };
        let Some(marks) = &self.missing else { return Ok(column) };
        let marks: Vec<_> = marks.to_vec(py)?.into_iter().map(|mark| mark != 0).collect();
        Ok(column.with_missing(marks))
    }
}

/// `Frame` of `python/diam/_frames.py`.
#[derive(FromPyObject)]
pub struct GivenFrame<'py> {
    columns: Vec<GivenColumn<'py>>,
    /// The well-known binary of each row, and the coordinate system.
    geometry: Option<(Vec<PyBackedBytes>, Option<CrsForms>)>,
}

pub enum Frame {
    Plain(Table<'static>),
    Features(GeoTable<'static>),
}

/// A copy, since work that is slow to stop outlives the call, with the booking of its memory.
pub fn copy(given: GivenFrame, control: &Control) -> PyResult<(Frame, Reservation)> {
    let GivenFrame { columns, geometry } = given;
    let shapes = geometry.iter().flat_map(|(all, _)| all).map(|it| it.len() + size_of::<usize>());
    let bytes = columns.iter().map(GivenColumn::bytes).sum::<PyResult<usize>>()?;
    let booked = control.reserve(bytes + shapes.sum::<usize>()).map_err(Failure::from)?;
    let mut table = Table::new(NAME);
    for column in columns {
        table = table.with_column(&column.name, column.copy()?);
    }
    let frame = match geometry {
        Some((all, crs)) => {
            Frame::Features(GeoTable::new(table, all).with_crs(crs.map(Into::into)))
        }
        None => Frame::Plain(table),
    };
    Ok((frame, booked))
}
