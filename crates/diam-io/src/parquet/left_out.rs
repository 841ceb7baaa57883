//! Stands in for the module `parquet` where that feature is off.

use crate::error::Result;
use crate::gis::Container;
use crate::{Error, ReadOptions};

pub(crate) fn refuse<T>(_: Container, _: &ReadOptions) -> Result<T> {
    Err(Error::left_out("parquet"))
}

pub(crate) use {refuse as graph, refuse as points, refuse as weights};
