//! Shapes and coordinates, as exact decimals.

use crate::failure::Failure;
use diam::Control;
use diam_front::{AnyNetwork, Error};
use diam_geo::{Decimal, DecimalError, GeoError, Points, Shape};
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;

/// How many points are converted between two looks at the clock.
const ROWS_PER_CHECK: usize = 1 << 14;

/// The name of a shape's option, and its value as the command line takes it.
#[derive(Clone, FromPyObject, IntoPyObject)]
pub struct ShapeText(String, String);

impl ShapeText {
    pub fn parse(&self) -> Result<Shape, Failure> {
        let parse = || -> Result<Shape, GeoError> {
            match self.0.as_str() {
                "square" => Shape::square(self.1.parse()?),
                "polygon" => Ok(Shape::polygon(self.1.parse()?)),
                _ => Shape::within(&self.1),
            }
        };
        Ok(parse().map_err(Error::from)?)
    }
}

/// The numbers of a point in the plane, and in space.
pub const PLANE: usize = 2;
pub const SPACE: usize = 3;

/// The x, the y and any z of each point in turn.
pub enum Coordinates {
    Double(Vec<f64>),
    Single(Vec<f32>),
    Whole(Vec<i64>),
    Text(Vec<String>),
}

impl Coordinates {
    pub fn copy(values: &Bound<'_, PyAny>) -> PyResult<Self> {
        let py = values.py();
        if let Ok(buffer) = PyBuffer::get(values) {
            buffer.to_vec(py).map(Self::Double)
        } else if let Ok(buffer) = PyBuffer::get(values) {
            buffer.to_vec(py).map(Self::Single)
        } else if let Ok(buffer) = PyBuffer::get(values) {
            buffer.to_vec(py).map(Self::Whole)
        } else {
            values.extract().map(Self::Text)
        }
    }

    /// A float stands for the shortest decimal that reads back as it, in its own precision.
    pub fn build(
        self,
        axes: usize,
        shape: &ShapeText,
        control: &Control,
    ) -> Result<AnyNetwork, Failure> {
        let (points, z) = match self {
            Self::Double(values) => group(&values, axes, control, |&value| value.try_into()),
            Self::Single(values) => {
                group(&values, axes, control, |value| format!("{value:e}").parse())
            }
            Self::Whole(values) => group(&values, axes, control, |&value| Ok(value.into())),
            Self::Text(values) => group(&values, axes, control, |value| value.parse()),
        }?;
        Ok(AnyNetwork::from_points(points, z, shape.parse()?, control)?)
    }
}

fn group<T>(
    values: &[T],
    axes: usize,
    control: &Control,
    convert: impl Fn(&T) -> Result<Decimal, DecimalError>,
) -> Result<(Points, Option<Vec<Decimal>>), Failure> {
    let _booked = control.reserve(values.len() * size_of::<Decimal>())?;
    let rows = values.chunks_exact(if axes == SPACE { SPACE } else { PLANE });
    let mut points = Vec::with_capacity(rows.len());
    let mut z = (axes == SPACE).then(|| Vec::with_capacity(rows.len()));
    for (row, values) in rows.enumerate() {
        if row % ROWS_PER_CHECK == 0 {
            control.check()?;
        }
        let decimal = |axis: usize| {
            convert(&values[axis]).map_err(|cause| Failure::input(format!("row {row}: {cause}")))
        };
        points.push([decimal(0)?, decimal(1)?]);
        if let Some(z) = &mut z {
            z.push(decimal(2)?);
        }
    }
    Ok((points.into(), z))
}
