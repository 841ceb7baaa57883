//! Writes a ring of streets: `cargo run --example write_ring -- ring.gpkg`.

use std::f64::consts::TAU;
use std::path::PathBuf;

use diam_export::{Format, Geometries, GeometryType, Layer, Values};
use diam_graph::Control;
use diam_io::Crs;

const STREETS: i64 = 12;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = PathBuf::from(std::env::args_os().nth(1).ok_or("give the name of a file")?);
    let format = Format::of_path(&path).ok_or("end the name in .gpkg, .geojson or .parquet")?;
    let junction = |number: i64| {
        let (sin, cos) = (TAU * number as f64 / STREETS as f64).sin_cos();
        [385_000.0 + 900.0 * cos, 6_672_000.0 + 900.0 * sin]
    };
    let mut streets = Geometries::new(GeometryType::LineString);
    (0..STREETS).for_each(|at| streets.push([junction(at), junction(at + 1)].concat()));
    let layer = Layer::new("ring", streets)
        .with_crs(Some(Crs::from_epsg(3067)))
        .with_column("number", Values::Integers((1..=STREETS).collect()));
    Ok(layer.write(format, &path, &Control::new())?)
}
