//! Streets, places and units. `fixtures/streets/town.osm` has a map of the town.

use crate::{run, transcript};
use serde_json::json;

const WALK: &str = "access streets/town.osm.pbf --mode walk --weighted";

#[test]
fn places_count_at_their_nearest_vertex_within_a_cutoff_of_any_unit() {
    let cafes = "--places streets/town.osm --where amenity=cafe";
    let found = run(&format!("{WALK} {cafes} --cutoff 100m,0.25km --json"), "").json();
    let expected = json!({
        "places_100": {"3": 0.0, "4": 1.0, "6": 0.0, "7": 1.0},
        "places_0.25": {"3": 1.0, "4": 1.0, "6": 1.0, "7": 1.0},
    });
    assert_eq!(
        found["access"].to_string().replace(".0", ""),
        expected.to_string().replace(".0", "")
    );
}

#[test]
fn what_is_said_of_places_and_units() {
    let table = "name,lon,lat,seats,depth\nA,0.003,0,10,-1\nB,0.0031,0,,2\nC,0.02,0,4,3\n";
    let mercator = r#"{"type": "Feature", "crs": {"properties": {"name": "EPSG:3857"}}, "geometry": {"type": "Point", "coordinates": [222, 100]}}"#;
    insta::assert_snapshot!(transcript(&[
        (&format!("{WALK} --places - --cutoff 0"), table),
        (&format!("{WALK} --places - --cutoff 0 --places-within 1km --vertex-weight seats"), table),
        (&format!("{WALK} --places - --cutoff 0 --where name=A --where name=B -q"), table),
        (&format!("{WALK} --places - --cutoff 0"), mercator),
        ("access streets/town.osm --mode walk --weight time --cutoff 1.5min", ""),
        ("access streets/lanes.zip --weighted --places streets/lanes.zip --cutoff 1mi", ""),
        ("access streets/lanes.parquet --places streets/lanes.zip --layer schools --cutoff 1", ""),
    ]));
}

#[test]
fn what_does_not_fit_is_refused_under_a_memory_cap() {
    let calls = [
        format!("{WALK} --places streets/lanes.zip"),
        format!("{WALK} --places streets/town.osm"),
        format!("{WALK} --places streets/town.osm --where amenity=zoo"),
        format!("{WALK} --places streets/town.osm --where amenity=farm --places-within 5m"),
        format!("{WALK} --places streets/lanes.shp"),
        format!("{WALK} --places streets/lanes.zip --where kind=school"),
        format!("{WALK} --where amenity=cafe"),
        format!("{WALK} --cutoff 5min"),
        format!("{WALK} --cutoff 5yd"),
        format!("{WALK} --layer roads"),
        format!("{WALK} --join 1m"),
        "access streets/town.osm --cutoff 800m".into(),
        "access streets/lanes.shp --mode walk".into(),
        "access formats/single/damaged-lengths.parquet".into(),
        "access formats/ferries/clean.csv --weighted --cutoff 1km".into(),
        "access formats/ferries/clean.csv --places streets/lanes.zip".into(),
    ];
    let calls = calls.map(|it| it + " --memory-limit 20M");
    insta::assert_snapshot!(transcript(&calls.each_ref().map(|it| (it.as_str(), ""))));
}
