//! Each format holds the layer's values, geometry and coordinate system. The Python package's tests
//! read the command's files with GeoPandas too.

use std::fs::{self, File};
use std::path::Path;

use diam_export::{Error, Format, Geometries, GeometryType, Layer, Values};
use diam_graph::Control;
use diam_io::Crs;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::RowAccessor;
use rusqlite::Connection;
use rusqlite::types::FromSql;
use serde_json::{Value, json};
use tempfile::{NamedTempFile, TempPath};

const FORMATS: [Format; 3] = [Format::GeoPackage, Format::GeoJson, Format::GeoParquet];

/// A name that would end a statement of SQL, and a script in HTML.
const AWKWARD: &str = "x\" TEXT); DROP TABLE 'gpkg_contents'; --</script>";

/// A line, and a feature without one.
fn streets() -> Layer {
    let mut lines = Geometries::new(GeometryType::LineString);
    lines.push([0.1 + 0.2, 2.0, -3.0, 4.0]);
    lines.push([1.0, 1.0, f64::NAN, 2.0]);
    Layer::new("streets", lines)
        .with_crs(Some(Crs::from_epsg(25832)))
        .with_column(AWKWARD, Values::Texts(vec![AWKWARD.into(), "007".into()]))
        .with_column("FID", Values::Integers(vec![i64::MAX, i64::MAX]))
        .with_column("geometry", Values::Reals(vec![1.0 / 3.0, 2.0]))
}

fn line_as_wkb() -> Vec<u8> {
    let coordinates = [0.1 + 0.2, 2.0, -3.0, 4.0].map(f64::to_le_bytes);
    [&[1, 2, 0, 0, 0, 2, 0, 0, 0], coordinates.as_flattened()].concat()
}

fn written(layer: &Layer, format: Format) -> TempPath {
    let path = NamedTempFile::new().unwrap().into_temp_path();
    fs::write(&path, "what was there before").unwrap();
    layer.write(format, &path, &Control::new()).unwrap();
    path
}

fn select<T: FromSql>(path: &Path, query: &str) -> Vec<T> {
    let database = Connection::open(path).unwrap();
    let mut query = database.prepare(query).unwrap();
    query.query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect()
}

fn geojson(layer: &Layer) -> Value {
    serde_json::from_slice(&fs::read(written(layer, Format::GeoJson)).unwrap()).unwrap()
}

/// The file's rows, and its metadata about geometry.
fn geoparquet(layer: &Layer) -> (Vec<parquet::record::Row>, Value) {
    let path = written(layer, Format::GeoParquet);
    let reader = SerializedFileReader::new(File::open(&path).unwrap()).unwrap();
    let geo = &reader.metadata().file_metadata().key_value_metadata().unwrap()[0];
    let geo = serde_json::from_str(geo.value.as_ref().unwrap()).unwrap();
    (reader.into_iter().map(Result::unwrap).collect(), geo)
}

#[test]
fn a_geopackage_keeps_names_as_text() {
    let path = &written(&streets(), Format::GeoPackage);
    let names = select::<String>(path, "SELECT name FROM pragma_table_info('streets')");
    assert_eq!(names, ["fid_1", "geom", AWKWARD, "FID", "geometry"]);
    let texts = format!("SELECT \"{}\" FROM streets", AWKWARD.replace('"', "\"\""));
    assert_eq!(select::<String>(path, &texts), [AWKWARD, "007"]);
    assert_eq!(select::<i64>(path, "SELECT FID FROM streets"), [i64::MAX; 2]);
    assert_eq!(select::<f64>(path, "SELECT geometry FROM streets"), [1.0 / 3.0, 2.0]);
    let blob = [b"GP\0\x01", &25832i32.to_le_bytes()[..], &line_as_wkb()].concat();
    assert_eq!(select::<Option<Vec<u8>>>(path, "SELECT geom FROM streets"), [Some(blob), None]);
    assert_eq!(select::<f64>(path, "SELECT min_x FROM gpkg_contents"), [-3.0]);
    assert_eq!(select::<i64>(path, "PRAGMA application_id"), [0x4750_4b47]);
    let definition =
        "SELECT definition FROM gpkg_spatial_ref_sys JOIN gpkg_contents USING (srs_id)";
    assert!(select::<String>(path, definition)[0].contains("UTM zone 32N"));
}

#[test]
fn geojson_has_every_digit_and_no_markup() {
    let text = fs::read_to_string(written(&streets(), Format::GeoJson)).unwrap();
    assert!(text.contains("[[0.30000000000000004,2.0],[-3.0,4.0]]") && !text.contains('<'));
    let all = geojson(&streets());
    assert_eq!(all["crs"]["properties"]["name"], "urn:ogc:def:crs:EPSG::25832");
    let properties = json!({AWKWARD: "007", "FID": i64::MAX, "geometry": 2.0});
    let second = json!({"type": "Feature", "properties": properties, "geometry": null});
    assert_eq!(all["features"][1], second);
    assert_eq!(geojson(&streets().with_crs(Some(Crs::from_epsg(4326)))).get("crs"), None);
    assert_eq!(geojson(&streets().with_crs(None)).get("crs"), Some(&Value::Null));
}

#[test]
fn geoparquet_describes_its_geometry() {
    let (rows, geo) = geoparquet(&streets());
    assert_eq!(rows[0].get_string(0).unwrap(), AWKWARD);
    assert_eq!((rows[0].get_long(1).unwrap(), rows[1].get_double(2).unwrap()), (i64::MAX, 2.0));
    assert_eq!(rows[0].get_bytes(3).unwrap().data(), line_as_wkb());
    assert!(rows[1].get_bytes(3).is_err());
    assert_eq!(geo["primary_column"], "geometry_1");
    let column = &geo["columns"]["geometry_1"];
    assert_eq!(column["crs"]["id"], json!({"authority": "EPSG", "code": 25832}));
    assert_eq!(column["crs"]["base_crs"]["coordinate_system"]["subtype"], "ellipsoidal");
    assert_eq!(column["geometry_types"], json!(["LineString"]));
    let (_, redefined) = geoparquet(&streets().with_crs(Some(Crs::from_epsg(3067))));
    assert_eq!(redefined["columns"]["geometry_1"]["crs"], "urn:ogc:def:crs:EPSG::3067");
}

#[test]
fn rows_stay_in_step_across_groups() {
    let mut points = Geometries::new(GeometryType::PointZ);
    (0..70_000).for_each(|at| points.push([0.0, 0.0, f64::from(at)]));
    let numbers = Values::Integers((0..70_000).collect());
    let (rows, geo) = geoparquet(&Layer::new("points", points).with_column("number", numbers));
    assert_eq!(geo["columns"]["geometry"]["geometry_types"], json!(["Point Z"]));
    assert_eq!(rows.len(), 70_000);
    for row in rows {
        let z = (row.get_long(0).unwrap() as f64).to_le_bytes();
        assert!(row.get_bytes(1).unwrap().data().ends_with(&z));
    }
}

#[test]
fn what_a_format_cannot_hold_is_refused() {
    let admit = |names: &[&str]| Format::GeoPackage.admit(names, None);
    assert!(matches!(admit(&["jobs", "Jobs"]), Err(Error::SameName(..))));
    assert!(Format::GeoJson.admit(&["jobs", "Jobs"], None).is_ok());
    assert!(matches!(admit(&["a\0b"]), Err(Error::BadName(_))));
    let many = Vec::from_iter((0..1999).map(|at| at.to_string()));
    let many = Vec::from_iter(many.iter().map(String::as_str));
    assert!(matches!(admit(&many), Err(Error::TooManyColumns(1998))));
    let odd = Crs::new().with_projjson(r#"{"type": "EngineeringCRS"}"#);
    assert!(matches!(Format::GeoPackage.admit(&[], Some(&odd)), Err(Error::UnstatableCrs)));
}

#[test]
fn every_format_stops_and_checks_its_columns() {
    let (path, cancelled) = (NamedTempFile::new().unwrap().into_temp_path(), Control::new());
    cancelled.cancel();
    let short = streets().with_column("short", Values::Reals(vec![1.0]));
    for format in FORMATS {
        assert!(matches!(streets().write(format, &path, &cancelled), Err(Error::Stopped(_))));
        assert!(matches!(short.write(format, &path, &Control::new()), Err(Error::WrongLength(_))));
    }
}
