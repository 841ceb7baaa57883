//! `-o` with the name of a GIS file. The Python package's tests read such files with GeoPandas.

use crate::{Run, command, transcript};
use serde_json::{Value, json};
use std::fs;

/// Two components, and a vertex whose position is not given.
const PLACED: &str = r#"<graphml>
    <key id="x" for="node" attr.name="x"/><key id="y" for="node" attr.name="y"/>
    <graph edgedefault="undirected">
    <node id="a"><data key="x">0</data><data key="y">0</data></node>
    <node id="007"><data key="x">1</data><data key="y">0.1</data></node>
    <node id="c"><data key="x">2</data><data key="y">0</data></node>
    <node id="d"><data key="x">5</data><data key="y">5</data></node><node id="e"/>
    <edge source="a" target="007"/><edge source="007" target="c"/><edge source="d" target="e"/>
    </graph></graphml>"#;

/// The run, and the file that it leaves in a folder that held only `old`.
fn write(name: &str, arguments: &str, input: &str) -> (Run, Vec<u8>) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join(name);
    fs::write(&file, "old").unwrap();
    let run = Run::of(command(arguments).arg("-o").arg(&file), input);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    (run, fs::read(file).unwrap())
}

/// The properties and the coordinates of each feature.
fn features(arguments: &str, input: &str) -> Vec<(Value, Value)> {
    let (run, file) = write("out.geojson", arguments, input);
    assert_eq!((run.status, &*run.stdout), (0, ""), "{}", run.stderr);
    let all: Value = serde_json::from_slice(&file).unwrap();
    let pair = |it: &Value| (it["properties"].clone(), it["geometry"]["coordinates"].clone());
    all["features"].as_array().unwrap().iter().map(pair).collect()
}

#[test]
fn vertices_are_points_with_the_columns_of_the_csv() {
    let rows = features("closeness - --vertex 007 --vertex e", PLACED);
    let values = |vertex, reached| json!({"vertex": vertex, "closeness": 1.0, "reached": reached, "total_distance": reached});
    assert_eq!(rows, [(values("007", 2), json!([1.0, 0.1])), (values("e", 1), Value::Null)]);
}

#[test]
fn edges_without_streets_are_straight_lines() {
    let rows = features("betweenness - --edges", PLACED);
    let values =
        |source, target, it| json!({"source": source, "target": target, "betweenness": it});
    assert_eq!(rows[0], (values("a", "007", 2.0), json!([[0.0, 0.0], [1.0, 0.1]])));
    assert_eq!(rows[2], (values("d", "e", 1.0), Value::Null));
}

#[test]
fn components_share_a_layer() {
    let rows = features("eccentricities - --per-component", PLACED);
    let numbers = Vec::from_iter(rows.iter().map(|(row, _)| row["component"].clone()));
    assert_eq!(numbers, [1, 1, 1, 2, 2]);
    assert_eq!(
        rows[3],
        (json!({"component": 2, "vertex": "d", "eccentricity": 1}), json!([5.0, 5.0]))
    );
}

#[test]
fn points_in_space_keep_their_height() {
    let rows = features("access - --within 2 --z z", "x,y,z\n0,0,0.5\n1,1,1.5\n");
    assert_eq!(rows[1], (json!({"vertex": "2", "vertices": 2.0}), json!([1.0, 1.0, 1.5])));
}

#[test]
fn the_name_chooses_the_format_and_json_goes_to_standard_output() {
    for (name, start) in [("a.GPKG", "SQLite format 3"), ("a.parquet", "PAR1"), ("a.geojson", "{")]
    {
        let (run, file) = write(name, "eccentricities - --json", PLACED);
        assert!(file.starts_with(start.as_bytes()), "{name}");
        assert_eq!(run.json()["diameter"], 2);
    }
}

#[test]
fn a_refusal_or_a_stop_leaves_the_old_file() {
    for (arguments, input, status, cause) in [
        ("closeness metro.csv", "", 2, "no positions"),
        ("closeness - --time-limit 0", PLACED, 3, "is left as it was"),
        ("access - --within 1 --vertex-weight Vertex", "x,y,Vertex\n0,0,1\n", 2, "same name"),
    ] {
        let (run, file) = write("out.gpkg", arguments, input);
        assert_eq!((run.status, &*file), (status, &b"old"[..]), "{}", run.stderr);
        assert!(run.stderr.contains(cause), "{}", run.stderr);
    }
}

#[test]
fn refusals() {
    insta::assert_snapshot!(transcript(&[
        ("absent.csv -o out.gpkg", ""),
        ("distances absent.csv -o out.geojson", ""),
        ("closeness absent.csv -o out.shp", ""),
        ("closeness absent.csv -o out.png", ""),
        ("draw absent.csv -o out.parquet", ""),
        ("closeness metro.csv -o out.gpkg", ""),
    ]));
}
