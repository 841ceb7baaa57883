//! Point files.

use diam_io::ErrorKind::{Ambiguous, GraphNotPoints, Malformed, Truncated, Unsupported};
use diam_io::{Error, ErrorKind, Input, NoteKind, PointFile, ReadOptions};

use crate::{Refusal, all_hold, auto, kinds, unless_refused};

pub fn read(options: &ReadOptions, text: &str) -> Result<PointFile, Error> {
    options.points(Input::reader("test", text.as_bytes()))
}

/// `1:0.5,2 2:1,3`: each point's label and coordinates.
pub fn spell(file: &PointFile) -> String {
    let points = file.labels().iter().zip(file.points().as_slice());
    let z = |at: usize| file.z().map(|z| format!(",{}", z[at])).unwrap_or_default();
    points
        .enumerate()
        .map(|(at, (label, [x, y]))| format!("{label}:{x},{y}{}", z(at)))
        .collect::<Vec<_>>()
        .join(" ")
}

#[track_caller]
pub fn reads(options: &ReadOptions, cases: &[(&str, &str)]) {
    all_hold(cases.iter().map(|&(text, expected)| {
        let outcome =
            read(options, text).map_or_else(|error| error.to_string(), |file| spell(&file));
        (outcome != expected).then(|| format!("{text:?}: {outcome}"))
    }));
}

#[track_caller]
pub fn refuses(options: &ReadOptions, cases: &[Refusal]) {
    all_hold(
        cases
            .iter()
            .map(|&case| unless_refused(read(options, case.0).map(|file| spell(&file)), case)),
    );
}

#[test]
fn coordinates_are_found_by_name_or_as_the_only_two_columns() {
    reads(
        &auto(),
        &[
            ("1 2\n3 4\n", "1:1,2 2:3,4"),
            ("1,2", "1:1,2"),
            ("1,5 2,5\n3,5 4\n", "1:1.5,2.5 2:3.5,4"),
            ("1,5;2\n3;4,5\n", "1:1.5,2 2:3,4.5"),
            ("Y,id,X\n1,7,2\n", "1:2,1"),
            ("# lat lon\n1 2\n", "1:2,1"),
            ("Latitude (°N),decimalLongitude,year\n1,2,1999\n", "1:2,1"),
            ("east,north\n1,2\n", "1:1,2"),
            ("a 1 2\nb 3 4\n", "1:1,2 2:3,4"),
            ("New York,1,2\nOslo,3,4\n", "1:1,2 2:3,4"),
            (",0,1\n0,0.5,1.5\n1,2.5,3.5\n", "1:0.5,1.5 2:2.5,3.5"),
            ("2\n1 2\n3 4\n", "1:1,2 2:3,4"),
            ("Survey of 2024\n\nx,y\n1,2\n", "1:1,2"),
            ("x,y,name\n1,2,Washington, DC\n", "1:1,2"),
            ("x y\n\u{2212}1 1.5D+01\n", "1:-1,15"),
            ("1.000000000000000001e-01 +2.\n", "1:0.1000000000000000001,2"),
            ("x,y,lat,lon\n1,2,3,4\n", "1:1,2"),
            (
                "NAME : t\nDIMENSION: 2\nNODE_COORD_SECTION\n7 1 2\n8 3e0 4\nDEMAND_SECTION\n7 0\nEOF\n",
                "1:1,2 2:3,4",
            ),
            ("{\"coordinates\":[[1,2],[3,4.10,9]],\"type\":\"MultiPoint\"}", "1:1,2 2:3,4.1"),
        ],
    );
    reads(&auto().with_x_column("3").with_y_column("2"), &[("1 2 3\n", "1:3,2")]);
    reads(&auto().with_x_column("b").with_y_column("a"), &[("a b c\n1 2 3\n", "1:2,1")]);
    reads(
        &auto().with_globe(true),
        &[
            ("x,y,lat,lon\n1,2,3,4\n", "1:4,3"),
            (
                "NAME: t\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 -10.30 20.00\nEOF\n",
                "1:20,-10.5",
            ),
        ],
    );
}

#[test]
fn ids_come_from_a_column_or_property_and_stay_distinct() {
    let feature = |rest: &str| {
        format!(
            "{{\"type\":\"Feature\",\"geometry\":{{\"type\":\"Point\",\"coordinates\":[1,2]}},{rest}}}\n"
        )
    };
    let features = feature("\"properties\":{\"ID\":\"\\u00e9\\ud83d\\ude00\"}")
        + &feature("\"id\":7")
        + &feature("\"properties\":null");
    reads(
        &auto().with_id_column("id"),
        &[
            ("id,x,y\n007,1,2\n007,3,4\n,5,6\n", "007:1,2 007#2:3,4 #3:5,6"),
            ("id,a,b\n5,1,2\n", "5:1,2"),
            (&features, "é😀:1,2 7:1,2 #3:1,2"),
        ],
    );
    refuses(
        &auto().with_id_column("name"),
        &[
            ("x,y\n1,2\n", ErrorKind::Option, 1, "no column"),
            (&features, ErrorKind::Option, 3, "no feature"),
        ],
    );
}

#[test]
fn degrees_are_recognised_and_an_assumed_order_is_noted() {
    assert!(read(&auto(), "lat,lng\n1,2\n").unwrap().named_like_degrees());
    assert!(!read(&auto(), "x,y\n1,2\n").unwrap().named_like_degrees());
    let file = read(&auto().with_globe(true), "1,2\n").unwrap();
    assert_eq!(kinds(file.notes()), [NoteKind::FormatAssumed]);
}

#[test]
fn a_bad_point_is_an_error_with_its_line() {
    refuses(
        &auto(),
        &[
            ("x,y\n1,2\nNaN,3\n", Malformed, 3, "NaN"),
            ("nan nan\n1 2\n", Malformed, 1, "NaN"),
            ("x,y\n1,inf\n", Malformed, 2, "infinity"),
            ("x,y\n1,2\n3,\n", Malformed, 3, "missing"),
            ("1,\n3,4\n", Malformed, 1, "missing"),
            ("1 2\n3\n4 5\n", Malformed, 2, "missing"),
            ("7\n1 2\n", Malformed, 1, "missing"),
            ("0.7\n1 2\n", Malformed, 1, "missing"),
            ("x,y\n#DIV/0!,2\n", Malformed, 2, "#DIV/0!"),
            ("x\n14.4\n2\n", Malformed, 2, "missing"),
            ("name,x,y\na,1,2\nb,3,4\nTotal,4,6\n", Malformed, 4, "total"),
            ("abc,2\n3,4\n", Malformed, 1, "`abc`"),
            ("x,y\n1,5,2,5\n", Malformed, 2, "4 cells"),
            ("name,height,x,y\nRome, 2,10,1,2\n", Malformed, 2, "5 cells"),
            ("1 2 3\n4 5 6\n", Ambiguous, 1, "cannot be told"),
            ("lat1,lon1,lat2,lon2\n1,2,3,4\n", Ambiguous, 1, "several"),
            ("x,y\n", Malformed, 0, "no points"),
            ("source,target\n1,2\n", GraphNotPoints, 0, "edge list"),
            ("p tw 2 1\n1 2\n", GraphNotPoints, 0, "graph"),
            ("DIMENSION: 3\nNODE_COORD_SECTION\n1 1 2\n", Truncated, 3, "1 of the 3"),
            ("DIMENSION: 1\nNODE_COORD_SECTION\n1 1 2 3\n", Unsupported, 3, "three"),
            (
                "{\"type\":\"LineString\",\"coordinates\":[[1,2],[3,4]]}",
                Unsupported,
                1,
                "LineString",
            ),
            (
                "{\"type\":\"FeatureCollection\",\"features\":[\n{\"type\":\"Feature\",\"geometry\":null}]}",
                Malformed,
                2,
                "no points",
            ),
            ("{\"type\":\"Point\",\n\"coordinates\":[1]}", Malformed, 2, "missing"),
            ("{\"type\":\"Point\",\"coordinates\":[1,2]", Truncated, 1, "not closed"),
        ],
    );
    refuses(
        &auto().with_globe(true),
        &[("lat,lon\n90,0\n90.000000000000000001,0\n", Malformed, 3, "beyond ±90")],
    );
}
