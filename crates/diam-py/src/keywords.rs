//! Options, from the dicts that `python/diam` has checked. An absent key is `None`.

use crate::failure::Failure;
use crate::points::ShapeText;
use diam::{DecayError, Number, UnknownAlgorithm};
use diam_front::{
    Colour, Error, Figure, ImageFormat, NamedCutoff, Places, Question, Reading, Request,
    parse_length,
};
use diam_io::{Condition, VertexWeights};
use pyo3::buffer::PyBuffer;
use pyo3::conversion::FromPyObjectOwned;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::str::FromStr;

#[derive(FromPyObject)]
pub struct Keywords<'py>(Bound<'py, PyDict>);

/// An `int` stays exact.
#[derive(FromPyObject, IntoPyObject)]
pub enum Distance {
    Whole(u64),
    Real(f64),
}

impl From<Number> for Distance {
    fn from(number: Number) -> Self {
        match number {
            Number::Whole(whole) => Self::Whole(whole.try_into().unwrap_or(u64::MAX)),
            Number::Real(real) => Self::Real(real),
        }
    }
}

impl Distance {
    fn number(self) -> Number {
        match self {
            Self::Whole(whole) => whole.into(),
            Self::Real(real) => real.into(),
        }
    }
}

impl<'py> Keywords<'py> {
    pub fn request(&self) -> PyResult<Request> {
        let name: String = self.get("question")?.unwrap_or_default();
        let no_question = || PyValueError::new_err(format!("no question is called {name:?}"));
        let unknown = |error: UnknownAlgorithm| PyValueError::new_err(error.to_string());
        Ok(Request {
            question: Question::named(&name).ok_or_else(no_question)?,
            k: self.get("k")?.map(Distance::number),
            algorithm: self.parsed("algorithm", unknown)?.unwrap_or_default(),
            seed: self.get("seed")?.unwrap_or_default(),
            largest_component: self.get("largest_component")?.unwrap_or_default(),
            per_vertex: self.get("per_vertex")?.unwrap_or_default(),
            sources: self.get("sources")?,
            targets: self.get("targets")?,
            inward: self.get("inward")?.unwrap_or_default(),
            cutoff: None,
            cutoffs: self.cutoffs()?,
            vertex_weights: self.vertex_weights()?.into(),
            decay: self
                .parsed("decay", |error: DecayError| PyValueError::new_err(error.to_string()))?,
            local: self.get("local")?.unwrap_or_default(),
            nodal: self.get("nodal")?.unwrap_or_default(),
            edges: self.get("edges")?.unwrap_or_default(),
            normalized: self.get("normalized")?.unwrap_or_default(),
            scaled: self.get("scaled")?.unwrap_or_default(),
            bin: self.get("bin")?,
            error: self.get("error")?,
        })
    }

    pub fn reading(&self, shape: Option<&ShapeText>) -> PyResult<Reading> {
        Ok(Reading {
            shape: shape.map(ShapeText::parse).transpose()?,
            weighted: self.get("weighted")?,
            strengths: self.get("strengths")?.unwrap_or_default(),
            positions: self.get("positions")?.unwrap_or_default(),
            vertex_weights: self.get("vertex_weight")?.unwrap_or_default(),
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
            mode: self.parsed("mode", unknown)?,
            layer: self.get("layer")?,
            join: self.length("join")?,
            conditions: self.conditions()?,
        })
    }

    pub fn places(&self) -> PyResult<Places> {
        Ok(Places {
            conditions: self.conditions()?,
            layer: self.get("places_layer")?,
            within: self.length("places_within")?,
            columns: self.get("vertex_weight")?.unwrap_or_default(),
        })
    }

    /// The figure, in both formats.
    pub fn figure(&self) -> PyResult<Figure> {
        let colour = |name: String| {
            Colour::named(&name).ok_or_else(|| {
                let names = Vec::from_iter(Colour::ALL.iter().map(|it| it.name())).join(", ");
                PyValueError::new_err(format!("no colour is called {name:?}; there are {names}"))
            })
        };
        Ok(Figure {
            colour: self.get("colour")?.map(colour).transpose()?,
            histogram: self.get("histogram")?.unwrap_or_default(),
            title: self.get("title")?.unwrap_or_default(),
            formats: vec![ImageFormat::Svg, ImageFormat::Png],
        })
    }

    fn get<T: FromPyObjectOwned<'py>>(&self, key: &str) -> PyResult<Option<T>> {
        self.0.get_item(key)?.map_or(Ok(None), |value| value.extract().map_err(Into::into))
    }

    fn parsed<T: FromStr>(&self, key: &str, raise: fn(T::Err) -> PyErr) -> PyResult<Option<T>> {
        self.get::<String>(key)?.map(|text| text.parse().map_err(raise)).transpose()
    }

    fn length(&self, key: &str) -> PyResult<Option<f64>> {
        let parse = |text: String| parse_length(&text).map_err(|it| invalid(key, &text, it));
        self.get(key)?.map(parse).transpose()
    }

    fn conditions(&self) -> PyResult<Vec<Condition>> {
        let given: Vec<String> = self.get("where")?.unwrap_or_default();
        given.iter().map(|text| text.parse().map_err(unknown)).collect()
    }

    /// One without a distance is a text, which may have a unit.
    pub fn cutoffs(&self) -> PyResult<Vec<NamedCutoff>> {
        let given: Vec<(String, Option<Distance>)> = self.get("cutoffs")?.unwrap_or_default();
        let cutoff = |(name, distance): (String, Option<Distance>)| match distance {
            Some(it) => Ok(NamedCutoff { name, value: it.number(), unit: None }),
            None => name.parse().map_err(|fault| invalid("cutoff", &name, fault)),
        };
        given.into_iter().map(cutoff).collect()
    }

    fn vertex_weights(&self) -> PyResult<VertexWeights> {
        let given: Vec<(String, PyBuffer<f64>)> = self.get("vertex_weights")?.unwrap_or_default();
        given.into_iter().map(|(name, weights)| Ok((name, weights.to_vec(self.0.py())?))).collect()
    }
}

fn unknown(error: diam_io::Error) -> PyErr {
    Failure::from(Error::from(error)).into()
}

fn invalid(key: &str, text: &str, fault: &str) -> PyErr {
    PyValueError::new_err(format!("{key} is {text:?}: {fault}"))
}
