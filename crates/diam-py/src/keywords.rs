//! Options, from the dicts that `python/diam` has checked. An absent key is `None`.

use crate::failure::Failure;
use crate::points::ShapeText;
use diam::{Number, UnknownAlgorithm};
use diam_front::{Error, Question, Reading, Request};
use pyo3::conversion::FromPyObjectOwned;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::str::FromStr;

#[derive(FromPyObject)]
pub struct Keywords<'py>(Bound<'py, PyDict>);

impl<'py> Keywords<'py> {
    pub fn request(&self) -> PyResult<Request> {
        let name: String = self.get("question")?.unwrap_or_default();
        let no_question = || PyValueError::new_err(format!("no question is called {name:?}"));
        let unknown = |error: UnknownAlgorithm| PyValueError::new_err(error.to_string());
        Ok(Request {
            question: Question::named(&name).ok_or_else(no_question)?,
            k: self.number("k")?,
            algorithm: self.parsed("algorithm", unknown)?.unwrap_or_default(),
            seed: self.get("seed")?.unwrap_or_default(),
            largest_component: self.get("largest_component")?.unwrap_or_default(),
            per_vertex: self.get("per_vertex")?.unwrap_or_default(),
            sources: self.get("sources")?,
            targets: self.get("targets")?,
            inward: self.get("inward")?.unwrap_or_default(),
            cutoff: self.number("cutoff")?,
            scaled: self.get("scaled")?.unwrap_or_default(),
            bin: self.get("bin")?,
            error: self.get("error")?,
        })
    }

    pub fn reading(&self, shape: Option<&ShapeText>) -> PyResult<Reading> {
        let unknown = |error: diam_io::Error| Failure::from(Error::from(error)).into();
        Ok(Reading {
            shape: shape.map(ShapeText::parse).transpose()?,
            weighted: self.get("weighted")?,
            strengths: self.get("strengths")?.unwrap_or_default(),
            positions: false,
            directed: self.get("directed")?,
            format: self.parsed("format", unknown)?,
            header: self.get("header")?,
            delimiter: self.get("delimiter")?,
            encoding: self.parsed("encoding", unknown)?,
            weight: self.get("weight")?,
            source: self.get("source")?,
            target: self.get("target")?,
            x: self.get("x")?,
            y: self.get("y")?,
            z: self.get("z")?,
            id: self.get("id")?,
        })
    }

    fn get<T: FromPyObjectOwned<'py>>(&self, key: &str) -> PyResult<Option<T>> {
        self.0.get_item(key)?.map_or(Ok(None), |value| value.extract().map_err(Into::into))
    }

    fn parsed<T: FromStr>(&self, key: &str, raise: fn(T::Err) -> PyErr) -> PyResult<Option<T>> {
        self.get::<String>(key)?.map(|text| text.parse().map_err(raise)).transpose()
    }

    fn number(&self, key: &str) -> PyResult<Option<Number>> {
        match self.get::<u64>(key) {
            Ok(whole) => Ok(whole.map(Number::from)),
            Err(_) => Ok(self.get(key)?.map(Number::Real)),
        }
    }
}
