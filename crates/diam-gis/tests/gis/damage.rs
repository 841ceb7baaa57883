//! Every cut and every changed byte gives an error or a network, within a small memory limit.

use std::fs;

use diam_graph::Control;
use diam_io::{Error, GraphFile, Input, ReadOptions};

use crate::{auto, fixture, geopackage, read, shapefile, spell};

fn capped() -> ReadOptions {
    let control = Control::new().with_memory_limit(4 << 20);
    auto().with_weighted(true).with_positions(true).with_control(control)
}

/// Hands `read` each cut of the bytes, and the bytes with each one changed. A cut must be refused,
/// unless it loses nothing. So must a change if the format has checksums.
fn damage(bytes: &[u8], has_checksums: bool, read: impl Fn(&[u8]) -> Result<GraphFile, Error>) {
    const MAGIC_BYTES: usize = 16;
    let whole = spell(&read(bytes).unwrap());
    for at in MAGIC_BYTES..bytes.len() {
        let mut changed = bytes.to_vec();
        changed[at] ^= [0x01, 0x10, 0x7f, 0xff][at % 4];
        for (bytes, is_checked) in [(&bytes[..at], true), (&changed[..], has_checksums)] {
            match read(bytes) {
                Ok(file) => assert!(!is_checked || spell(&file) == whole, "{at}: {}", spell(&file)),
                Err(error) => {
                    let is_clear =
                        error.stop().is_none() && !error.to_string().contains(char::is_control);
                    assert!(is_clear, "{at}: {error:?}");
                }
            }
        }
    }
}

#[test]
fn openstreetmap() {
    damage(&fs::read(fixture("town.osm.pbf")).unwrap(), true, |bytes| read(&capped(), bytes));
    let text = fs::read_to_string(fixture("town.osm")).unwrap();
    damage(&text.as_bytes()[text.find("<osm").unwrap()..], false, |bytes| {
        read(&capped().with_format("osm".parse().unwrap()), bytes)
    });
}

#[test]
fn geopackage() {
    let folder = tempfile::TempDir::new().unwrap();
    let path = folder.path().join("roads.gpkg");
    damage(&geopackage::sample(), false, |bytes| {
        fs::write(&path, bytes).unwrap();
        capped().graph(Input::path(&path))
    });
}

#[test]
fn shapefile() {
    for name in ["lanes.shp", "lanes.shx", "lanes.dbf", "lanes.prj"] {
        let folder = shapefile::copy();
        damage(&fs::read(fixture(name)).unwrap(), false, |bytes| {
            fs::write(folder.path().join(name), bytes).unwrap();
            capped().graph(Input::path(folder.path().join("lanes.shp")))
        });
    }
    damage(&fs::read(fixture("lanes.zip")).unwrap(), false, |bytes| read(&capped(), bytes));
}

#[test]
fn geoparquet() {
    damage(&fs::read(fixture("lanes.parquet")).unwrap(), false, |bytes| read(&capped(), bytes));
}
