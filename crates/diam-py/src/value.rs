//! Fields as Python objects.

use diam::{Number, Vertex};
use diam_front::Value;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyString};

type Object<'py> = PyResult<Bound<'py, PyAny>>;

pub struct Converter<'py> {
    pub py: Python<'py>,
    /// The label of each vertex. Without them, vertices stay numbers.
    pub labels: Option<Bound<'py, PyAny>>,
}

impl<'py> Converter<'py> {
    pub fn dict<'a>(
        &self,
        fields: impl Iterator<Item = (&'a str, &'a Value)>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let dict = PyDict::new(self.py);
        for (name, value) in fields {
            dict.set_item(name, self.value(value)?)?;
        }
        Ok(dict)
    }

    pub fn value(&self, value: &Value) -> Object<'py> {
        let py = self.py;
        match value {
            Value::Null => Ok(py.None().into_bound(py)),
            Value::Bool(truth) => truth.into_bound_py_any(py),
            Value::Number(number) => self.number(*number),
            Value::Text(text) => text.into_bound_py_any(py),
            Value::Vertex(vertex) => self.label(*vertex),
            Value::Pair([u, v]) => (self.label(*u)?, self.label(*v)?).into_bound_py_any(py),
            Value::Vertices(vertices) => self.list(vertices.iter().map(|&v| self.label(v))),
            Value::PerVertex(column) => {
                let dict = PyDict::new(py);
                for (vertex, number) in column.rows() {
                    dict.set_item(self.label(vertex)?, self.number(number)?)?;
                }
                Ok(dict.into_any())
            }
            Value::PerEdge(column) => {
                let keys =
                    ["source", "target", column.measure()].map(|it| PyString::intern(py, it));
                self.list(column.rows().map(|([u, v], number)| {
                    let (dict, values) =
                        (PyDict::new(py), [self.label(u)?, self.label(v)?, self.number(number)?]);
                    keys.iter()
                        .zip(values)
                        .try_for_each(|(key, value)| dict.set_item(key, value))?;
                    Ok(dict.into_any())
                }))
            }
            Value::Histogram(counts) => counts.into_bound_py_any(py),
            Value::List(items) => self.list(items.iter().map(|item| self.value(item))),
            Value::Record(fields) => Ok(self.dict(fields.iter())?.into_any()),
        }
    }

    fn list(&self, items: impl Iterator<Item = Object<'py>>) -> Object<'py> {
        Ok(PyList::new(self.py, items.collect::<PyResult<Vec<_>>>()?)?.into_any())
    }

    fn label(&self, vertex: Vertex) -> Object<'py> {
        match &self.labels {
            Some(labels) => labels.get_item(vertex),
            None => vertex.into_bound_py_any(self.py),
        }
    }

    fn number(&self, number: Number) -> Object<'py> {
        match number {
            Number::Whole(whole) => match u64::try_from(whole) {
                // The stable ABI builds a wider integer from three others.
                Ok(narrow) => narrow.into_bound_py_any(self.py),
                Err(_) => whole.into_bound_py_any(self.py),
            },
            Number::Real(real) => real.into_bound_py_any(self.py),
        }
    }
}
