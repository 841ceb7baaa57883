//! Points in space, projected points, and points in WKT.

use diam_io::DoubtKind::{self, Degrees, Junctions, UnusedZ};
use diam_io::ErrorKind::{self, Malformed, PointsNotGraph, Truncated, Unsupported};
use diam_io::{Input, ReadOptions};

use crate::points::{read, reads, refuses, spell};
use crate::{all_hold, auto, doubt_kinds};

const ATOMS: &str = "2\nwater, in part\nO 0 0 0.1\nH 0 0.7 -0.4\n";

fn globe() -> ReadOptions {
    auto().with_globe(true)
}

#[track_caller]
fn doubts(options: &ReadOptions, cases: &[(&str, &[DoubtKind])]) {
    all_hold(cases.iter().map(|&(text, expected)| {
        let found = read(options, text).map(|file| file.doubts());
        (found.as_deref().map(doubt_kinds) != Ok(expected.to_vec()))
            .then(|| format!("{text:?}: {found:?}"))
    }));
}

fn with_crs(name: &str) -> String {
    let crs = format!(r#""crs": {{"type": "name", "properties": {{"name": "{name}"}}}}"#);
    format!(r#"{{"type": "MultiPoint", "coordinates": [[0, 0], [40, 0]], {crs}}}"#)
}

#[test]
fn z_is_read_on_request() {
    reads(
        &auto().with_z_column("z"),
        &[
            ("Z,x,y\n3,1,2\n", "1:1,2,3"),
            ("a,b,z\n1,2,3\n", "1:1,2,3"),
            ("name,wkt\na,POINT Z (1 2 3)\n", "1:1,2,3"),
            (r#"{"type": "Point", "coordinates": [1, 2, 3]}"#, "1:1,2,3"),
            (ATOMS, "1:0,0,0.1 2:0,0.7,-0.4"),
        ],
    );
    reads(&auto().with_z_column("3"), &[("1 2 3\n", "1:1,2,3")]);
    refuses(
        &auto().with_z_column("z"),
        &[("x,y,z\n1,2,3\n1,2,\n", Malformed, 3, "z coordinate is missing")],
    );
    refuses(&globe().with_z_column("z"), &[("x,y,z\n1,2,3\n", ErrorKind::Option, 0, "in space")]);
}

#[test]
fn xyz_is_in_space_for_a_caller_who_can_take_it() {
    let space = auto().with_space(true);
    reads(
        &space,
        &[
            (ATOMS, "1:0,0,0.1 2:0,0.7,-0.4"),
            ("1\nProperties=species:S:1:mass:R:1:pos:R:3\nC 12 1 2 3\n", "1:1,2,3"),
            ("DIMENSION: 1\nNODE_COORD_SECTION\n1 1 2 3\n", "1:1,2,3"),
            ("x,y,z\n1,2,3\n", "1:1,2"),
        ],
    );
    let cloud = |options: &ReadOptions| {
        options.points(Input::reader("scan.xyz", &b"1.5 2 3 255 0 0\n"[..]))
    };
    assert_eq!(spell(&cloud(&space).unwrap()), "1:1.5,2,3");
    assert_eq!(cloud(&auto()).unwrap_err().kind(), Unsupported);
    assert_eq!(spell(&cloud(&auto().with_x_column("1").with_y_column("3")).unwrap()), "1:1.5,3");
    refuses(&auto(), &[(ATOMS, Unsupported, 2, "three coordinates")]);
    refuses(&space, &[("3\n\nC 0 0 0\nC 0 0 1\n", Truncated, 4, "2 of the 3")]);
    doubts(&space, &[("1\nLattice=\"9 0 0 0 9 0 0 0 9\"\nC 0 0 0\n", &[Junctions]), (ATOMS, &[])]);
    crate::refuses(&auto(), &[(ATOMS, PointsNotGraph, 0, "points")]);
}

#[test]
fn an_unused_z_is_a_doubt_if_it_varies() {
    doubts(
        &auto(),
        &[
            ("x,y,z\n0,0,0\n0,0,1\n", &[UnusedZ]),
            ("pos_x,pos_y,pos_z\n0,0,0\n0,0,1\n", &[UnusedZ]),
            ("POINT Z (0 0 0)\nPOINT Z (0 0 1)\n", &[UnusedZ]),
            (r#"{"type": "MultiPoint", "coordinates": [[0, 0, 0], [0, 0, 1]]}"#, &[UnusedZ]),
            ("x,y,Depth (m)\n0,0,0\n0,0,1\n", &[UnusedZ]),
            ("lat,lon,elevation\n0,0,0\n0,0,1\n", &[]),
            ("x,y,z\n0,0,5\n0,1,5.0\n", &[]),
            ("x,y,z_score\n0,0,1\n0,1,2\n", &[]),
            ("POINT M (0 0 0)\nPOINT M (0 0 1)\n", &[]),
        ],
    );
    doubts(&globe(), &[("lat,lon,elevation\n0,0,0\n0,0,1\n", &[])]);
}

#[test]
fn lengths_are_not_taken_for_degrees() {
    let projected = with_crs("urn:ogc:def:crs:EPSG::27700");
    refuses(
        &globe(),
        &[
            ("easting,northing\n0,0\n", ErrorKind::Option, 0, "projected"),
            ("x (m),y (m)\n0,0\n", ErrorKind::Option, 0, "projected"),
            ("id,geom\n1,SRID=32633;POINT(1 2)\n", ErrorKind::Option, 2, "projected"),
            (&projected, ErrorKind::Option, 1, "projected"),
            (&with_crs("EPSG:5514"), ErrorKind::Option, 1, "projected"),
        ],
    );
    doubts(
        &globe(),
        &[
            ("x,y\n0,0\n5,0\n", &[Degrees]),
            ("x,y\n0.1234,0.5678\n7.1234,9.8765\n", &[Degrees]),
            ("59.9139,10.7522\n", &[Degrees]),
            (&with_crs("LOCAL:7"), &[Degrees]),
            ("X,Y\n10.7522,59.9139\n5.3221,60.3913\n", &[]),
            ("lon,lat\n0,0\n5,0\n", &[]),
            (&with_crs("urn:ogc:def:crs:OGC:1.3:CRS84"), &[]),
        ],
    );
    let room = "x,y\n20.123,30.456\n21.023,30.456\n";
    doubts(&globe().with_range_in_metres(1.0), &[(room, &[Degrees])]);
    doubts(&globe().with_range_in_metres(50_000.0), &[(room, &[])]);
    assert!(!read(&auto(), &projected).unwrap().named_like_degrees());
}

#[test]
fn wkt_and_features_without_a_place_are_read() {
    reads(
        &auto(),
        &[
            ("id,size,geometry\n1,7,POINT (0.5 -2)\n", "1:0.5,-2"),
            ("WKT\nPOINT (1 2)\nPoint(3 4)\n", "1:1,2 2:3,4"),
            ("a;MULTIPOINT ((1 2))\n", "1:1,2"),
            ("SRID=4326;POINT(1 2)\n", "1:1,2"),
            (
                r#"[{"type": "Feature", "geometry": null}, {"geometry": {"type": "Point", "coordinates": [1, 2]}}]"#,
                "1:1,2",
            ),
        ],
    );
    refuses(
        &auto(),
        &[("n,g\na,POINT (1 2)\nb,POINT (1 2)\nc,POINT EMPTY\n", Malformed, 4, "not one point")],
    );
    crate::refuses(&auto(), &[("name,geometry\na,POINT (1 2)\n", PointsNotGraph, 0, "points")]);
}
