//! Shapefiles, alone, in folders and in archives.

use std::fs;

use diam_io::{DoubtKind, Input};
use tempfile::TempDir;

use crate::{auto, fixture, read, refused, spell, spell_points};

const ARCS: &str = "Ода-Юг=2400 Ода-Яр=1200 Эхо-Юг=1200 Яр-Ода=1200";

/// A copy of the shapefile `lanes`.
pub fn copy() -> TempDir {
    let folder = TempDir::new().unwrap();
    for name in ["shp", "shx", "dbf", "prj", "cpg"].map(|it| format!("lanes.{it}")) {
        fs::copy(fixture(&name), folder.path().join(name)).unwrap();
    }
    folder
}

#[test]
fn feet_become_metres_and_names_keep_their_letters() {
    let (folder, options) = (copy(), auto().with_weighted(true).with_directed(true));
    for path in
        [fixture("lanes.shp"), fixture("lanes.shx"), fixture("lanes.zip"), folder.path().into()]
    {
        let file = options.graph(Input::path(path)).unwrap();
        assert_eq!((spell(&file), file.doubts()), (ARCS.into(), vec![]));
    }
    fs::rename(folder.path().join("lanes.dbf"), folder.path().join("LANES.DBF")).unwrap();
    assert_eq!(spell(&options.graph(Input::path(folder.path().join("lanes.shp"))).unwrap()), ARCS);
}

#[test]
fn an_archive_has_a_layer_for_each_shapefile() {
    let archive = || Input::path(fixture("lanes.zip"));
    let schools = auto().with_vertex_weight("pupils").points(archive()).unwrap();
    assert_eq!(spell_points(&schools), "1:10,0 2:7874,20");
    assert_eq!(schools.vertex_weights().iter().next(), Some(("pupils", &[200.0, 35.0][..])));
    refused(auto().with_layer("schools").graph(archive()), "holds points");
    refused(auto().with_layer("roads").graph(archive()), "no layer `roads`");
}

#[test]
fn each_missing_sidecar_has_its_consequence() {
    let without = |extension: &str| {
        let folder = copy();
        fs::remove_file(folder.path().join(format!("lanes.{extension}"))).unwrap();
        auto()
            .with_weighted(true)
            .with_directed(true)
            .graph(Input::path(folder.path().join("lanes.shp")))
    };
    assert_eq!(spell(&without("shx").unwrap()), ARCS);
    refused(without("dbf"), "lacks its file `lanes.dbf`");
    let in_feet = without("prj").unwrap();
    assert!(spell(&in_feet).contains("=3937") && in_feet.unit().is_none());
    assert_eq!(in_feet.doubts()[0].kind(), DoubtKind::Degrees);
    refused(read(&auto(), fs::read(fixture("lanes.shp")).unwrap()), "without the files beside it");
}

#[test]
fn a_deleted_row_takes_its_shape_along() {
    let (folder, mut table) = (copy(), fs::read(fixture("lanes.dbf")).unwrap());
    let first_row = usize::from(u16::from_le_bytes([table[8], table[9]]));
    table[first_row] = b'*';
    fs::write(folder.path().join("lanes.dbf"), table).unwrap();
    assert_eq!(spell(&auto().graph(Input::path(folder.path())).unwrap()), "Ода-Юг Юг-Эхо");
}
