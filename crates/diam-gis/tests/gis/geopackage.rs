//! GeoPackages. The Python package's tests read those that GDAL writes.

use std::fs;
use std::path::PathBuf;

use diam_io::Input;
use rusqlite::Connection;
use tempfile::TempDir;

use crate::{auto, read, refused, spell, spell_points};

/// A geometry of this type, with these counts and coordinates, as SQL.
fn geometry(kind: u32, counts: &[u32], coordinates: &[f64]) -> String {
    let words = [kind].into_iter().chain(counts.iter().copied()).flat_map(u32::to_le_bytes);
    let bytes = words.chain(coordinates.iter().flat_map(|it| it.to_le_bytes()));
    format!("x'475000010000000001{}'", String::from_iter(bytes.map(|it| format!("{it:02x}"))))
}

fn line(to: f64) -> String {
    geometry(2, &[2], &[0.0, 0.0, to, 0.0])
}

/// A file with these layers, each with its name, its type and its geometries.
fn package(layers: &[(&str, &str, &[String])]) -> (TempDir, PathBuf) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("a town?%20#.gpkg");
    let mut sql = "PRAGMA page_size = 512; PRAGMA application_id = 0x47504B47; PRAGMA journal_mode = WAL;
        CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
        INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'epsg', 32633, 'undefined');
        CREATE TABLE gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id);"
        .to_owned();
    for (name, kind, geometries) in layers {
        sql += &format!(
            "INSERT INTO gpkg_geometry_columns VALUES ('{name}', 'geom', '{kind}', 7);
            CREATE TABLE [{name}] (fid INTEGER PRIMARY KEY, geom, oneway BOOLEAN, size INT);"
        );
        sql.extend(
            geometries.iter().map(|it| format!("INSERT INTO [{name}] VALUES (NULL, {it}, 1, 5);")),
        );
    }
    Connection::open(&path).unwrap().execute_batch(&sql).unwrap();
    (folder, path)
}

pub fn sample() -> Vec<u8> {
    let (_folder, path) = package(&[("roads", "LINESTRING", &[line(30.0), line(-40.0)])]);
    fs::read(path).unwrap()
}

#[test]
fn the_only_layer_that_suits_is_taken_and_nothing_is_written() {
    let (folder, path) = package(&[
        ("areas", "POLYGON", &[geometry(3, &[0], &[])]),
        ("a `b\"; --", "GEOMETRY", &["NULL".into(), line(30.0)]),
        ("stops", "POINT", &[geometry(1, &[], &[1.5, 2.0])]),
    ]);
    let options = auto().with_weighted(true).with_directed(true);
    assert_eq!(spell(&options.graph(Input::path(&path)).unwrap()), "0,0-30,0=30");
    assert_eq!(spell(&read(&options, fs::read(&path).unwrap()).unwrap()), "0,0-30,0=30");
    let stops = auto().with_all_vertex_weights(true).points(Input::path(&path)).unwrap();
    assert_eq!(
        (spell_points(&stops), stops.crs().unwrap().epsg()),
        ("1:1.5,2".into(), Some(32633))
    );
    assert_eq!(Vec::from_iter(stops.vertex_weights().iter()), [("size", &[5.0][..])]);
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn layers_and_geometries_that_do_not_suit_are_refused() {
    let (_folder, path) = package(&[
        ("curves", "GEOMETRY", &[geometry(9, &[0], &[0.0; 2])]),
        ("empty", "LINESTRING", &[]),
        ("mixed", "GEOMETRY", &[line(1.0), geometry(3, &[0], &[])]),
        ("short", "LINESTRING", &[geometry(2, &[u32::MAX], &[0.0; 2])]),
    ]);
    refused(
        auto().graph(Input::path(&path)),
        "several layers hold lines: `empty`, `mixed`, `short`",
    );
    refused(auto().points(Input::path(&path)), "none of the layers holds points");
    for (layer, cause, row) in [
        ("curves", "`CompoundCurve`", Some(1)),
        ("empty", "no lines", None),
        ("MIXED", "`Polygon`", Some(2)),
        ("short", "damaged", Some(1)),
    ] {
        let outcome = auto().with_layer(layer).graph(Input::path(&path));
        assert_eq!(outcome.as_ref().unwrap_err().line(), row);
        refused(outcome, cause);
    }
}
