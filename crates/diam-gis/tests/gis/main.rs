//! Tests of the readers, through the public API.

mod damage;
mod geopackage;
mod osm;
mod shapefile;

use std::path::{Path, PathBuf};

use diam_gis::Mode;
use diam_graph::Lengths;
use diam_io::{Error, GraphFile, Input, PointFile, ReadOptions};

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/streets").join(name)
}

fn auto() -> ReadOptions {
    diam_gis::options(Mode::default())
}

fn read(options: &ReadOptions, bytes: impl AsRef<[u8]>) -> Result<GraphFile, Error> {
    options.graph(Input::reader("test", bytes.as_ref()))
}

/// `a-b=3 b-c=1`: the edges in order of their spelling, with their lengths rounded.
fn spell(file: &GraphFile) -> String {
    let length = |at: usize| match file.lengths() {
        Some(Lengths::Real(lengths)) => format!("={:.0}", lengths[at]),
        Some(Lengths::Whole(lengths)) => format!("={}", lengths[at]),
        _ => String::new(),
    };
    let label = |v| file.labels().get(v);
    let edges = file.edges().iter().enumerate();
    let mut edges = Vec::from_iter(
        edges.map(|(at, &[u, v])| format!("{}-{}{}", label(u), label(v), length(at))),
    );
    edges.sort();
    edges.join(" ")
}

fn spell_points(file: &PointFile) -> String {
    let points = file.points().as_slice().iter().zip(file.labels().iter());
    Vec::from_iter(points.map(|([x, y], id)| format!("{id}:{},{}", x.to_f64(), y.to_f64())))
        .join(" ")
}

#[track_caller]
fn refused<T>(outcome: Result<T, Error>, cause: &str) {
    let error = outcome.err().expect("it is read");
    assert!(error.cause().contains(cause), "{error}");
}
