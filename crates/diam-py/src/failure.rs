//! The libraries' errors, as the exceptions of `python/diam/_errors.py`.

use crate::value::Converter;
use diam::{GeoError, Stop};
use diam_front::Stopped;
use diam_io::ErrorKind;
use pyo3::import_exception;
use pyo3::prelude::*;
use std::io;

import_exception!(diam._errors, Error);
import_exception!(diam._errors, InputError);
import_exception!(diam._errors, LimitError);
import_exception!(diam._errors, UnsupportedError);

pub enum Failure {
    Stopped(Box<Stopped>),
    Other(PyErr),
}

impl Failure {
    pub fn input(cause: impl ToString) -> Self {
        Self::Other(InputError::new_err(cause.to_string()))
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        diam_front::Error::from(stop).into()
    }
}

impl From<diam_front::Error> for Failure {
    fn from(error: diam_front::Error) -> Self {
        use diam_front::Error::*;
        let message = error.to_string();
        Self::Other(match error {
            Stopped(stopped) => return Self::Stopped(stopped),
            Read(error) => match error.kind() {
                ErrorKind::Io(kind) => io::Error::new(kind, message).into(),
                _ => {
                    let [file, mend] = [error.file(), error.mend()].map(|it| it.map(String::from));
                    InputError::new_err((message, file, error.line(), mend))
                }
            },
            // The library's messages count points from 1, and Python counts rows from 0.
            Geometry(GeoError::Latitude { point, .. } | GeoError::Longitude { point, .. }) => {
                let cause = message.split_once(": ").map_or(&*message, |(_, cause)| cause);
                InputError::new_err(format!("row {point}: {cause}"))
            }
            Graph(_)
            | Geometry(_)
            | SameName(_)
            | Question(diam::Error::LengthsTooUnequal { .. }) => InputError::new_err(message),
            NeedsHops => {
                UnsupportedError::new_err(message + "; pass weighted=False and directed=False")
            }
            Option { name, reason } => UnsupportedError::new_err(format!("{name}= {reason}")),
            Unsupported(_) | Question(diam::Error::Unsupported { .. }) => {
                UnsupportedError::new_err(message)
            }
            Question(_) => Error::new_err(message),
        })
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Other(error) => error,
            Failure::Stopped(stopped) => Python::attach(|py| {
                let fields = Converter { py, labels: None }.dict(stopped.fields().iter());
                let raise = |fields| py.get_type::<LimitError>().call((), Some(&fields));
                fields.and_then(raise).map_or_else(|error| error, PyErr::from_value)
            }),
        }
    }
}
