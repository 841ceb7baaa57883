//! Lines as streets: their lengths, directions and junctions, in any coordinate system.

use diam_graph::Lengths;
use diam_io::DoubtKind::{Degrees, Directions, Junctions};
use diam_io::ErrorKind::{Length, Malformed};
use diam_io::{Column, Crs, GeoTable, GraphFile, Table, Unit};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use crate::{auto, directed, doubt_kinds, doubts, read, refuses, spell, weighted};

const UTM: &str = "EPSG:32633";

/// GeoJSON in this system. Each line has its properties, a bar, and its points as `x,y x,y`.
fn layer(crs: &str, lines: &[&str]) -> String {
    let features = lines.iter().map(|line| {
        let (properties, points) = line.split_once('|').unwrap_or(("", line));
        let points = points.replace(' ', "], [");
        format!(
            r#"{{"type": "Feature", "properties": {{{properties}}}, "geometry": {{"type": "LineString", "coordinates": [[{points}]]}}}}"#
        )
    });
    let crs = match crs {
        "" => String::new(),
        name => format!(r#""crs": {{"properties": {{"name": {name:?}}}}}, "#),
    };
    format!(
        r#"{{"type": "FeatureCollection", {crs}"features": [{}]}}"#,
        Vec::from_iter(features).join(", ")
    )
}

fn total(file: &GraphFile) -> f64 {
    let Some(Lengths::Real(lengths)) = file.lengths() else { panic!("{:?}", file.lengths()) };
    lengths.iter().sum()
}

#[test]
fn lengths_are_true_metres() {
    let degree = diam_geo::EARTH_RADIUS_METRES.to_radians();
    let esri = r#"PROJCS["x",GEOGCS["y",DATUM["z",SPHEROID["GRS_1980",6378137.0,298.2]],UNIT["Degree",0.0174532925199433]],PROJECTION["Albers"],UNIT["Foot",0.3048]],VERTCS["h",UNIT["Meter",1.0]]"#;
    for (crs, line, metres) in [
        ("", "10,59 10,60", degree),
        ("urn:ogc:def:crs:OGC:1.3:CRS84", "179.5,0 -179.5,0", degree),
        ("EPSG:4269", "0,0 1,0 1,1", 2.0 * degree),
        // At 60 degrees north, the map doubles every length.
        ("EPSG:3857", "0,8399737.89 1113.194908,8399737.89", degree / 200.0),
        ("EPSG:900913", "0,8399737.89 1113.194908,8399737.89", degree / 200.0),
        (UTM, "0,0 300,400", 500.0),
        ("EPSG:2263", "0,0 3937,0", 1200.0),
        (esri, "0,0 1000,0", 304.8),
    ] {
        let file = read(&weighted(), layer(crs, &[line])).unwrap();
        assert!((total(&file) / metres - 1.0).abs() < 1e-7, "{crs}: {}", total(&file));
        assert_eq!((file.unit(), file.doubts()), (Some(Unit::METRE), vec![]), "{crs}");
    }
}

#[test]
fn lengths_that_may_not_be_metres_are_doubted_or_refused() {
    let [unstated, unknown, world] =
        ["", "EPSG:1", "EPSG:3395"].map(|it| layer(it, &["0,0 300,400"]));
    doubts(
        &weighted(),
        &[&unstated, &unknown, &world].map(|it| (&**it, "0,0-300,400=500.0", &[Degrees][..])),
    );
    refuses(&weighted(), &[(&layer("EPSG:4326", &["0,0 300,400"]), Malformed, 0, "in degrees")]);
    let partly = layer(UTM, &["0,0 1,0", r#""length": 1|1,0 2,0"#]);
    refuses(&weighted(), &[(&partly, Length, 1, "no length")]);
    refuses(&auto().with_weight("time"), &[(&unstated, Length, 1, "named `time`")]);
}

#[test]
fn an_attribute_comes_before_the_geometry_and_has_the_unit_that_fits_it() {
    for (length, unit) in
        [("501", Some(Unit::METRE)), ("0.5", Some(Unit::Metres(1000.0))), ("7", None)]
    {
        let text = layer(UTM, &[&format!(r#""length": {length}|0,0 300,400"#)]);
        let file = read(&weighted(), &text).unwrap();
        assert_eq!((spell(&file), file.unit()), (format!("0,0-300,400={length}"), unit));
        assert_eq!(total(&read(&auto().with_weight("geometry"), &text).unwrap()), 500.0);
    }
}

#[test]
fn letters_of_direction_are_read_together() {
    let marked = |marks: [&str; 2], other: &str| {
        let [a, b] = marks.map(|it| format!(r#""oneway": "{it}"{other}"#));
        layer("", &[&format!("{a}|0,0 1,0"), &format!("{b}|1,0 2,0")])
    };
    doubts(
        &directed(),
        &[
            (&marked(["T", "B"], ""), "1,0-0,0 1,0-2,0 2,0-1,0", &[]),
            (&marked(["F", "T"], r#", "fclass": "primary""#), "0,0-1,0 2,0-1,0", &[]),
            (&marked(["F", "T"], ""), "0,0-1,0 1,0-0,0 1,0-2,0", &[Directions]),
            (&marked(["FT", "TF"], ""), "0,0-1,0 2,0-1,0", &[]),
            (&marked(["-1", "reversible"], ""), "1,0-0,0 1,0-2,0 2,0-1,0", &[Directions]),
        ],
    );
}

#[test]
fn lines_that_meet_without_a_junction_are_doubted_and_can_be_joined() {
    for (lines, tolerance, joined) in [
        (&["0,0 90,0", "30,-9 30,9"][..], 0.0, "0,0-30,0 30,0-90,0 30,-9-30,0 30,0-30,9"),
        (&["0,0 90,0", "30,0 30,9"], 0.0, "0,0-30,0 30,0-90,0 30,0-30,9"),
        (
            &["0,0 30,5 90,0", r#""layer": 1|30,-9 30,5 30,9"#],
            0.0,
            "0,0-30,5 30,5-90,0 30,-9-30,5 30,5-30,9",
        ),
        (&["0,0 80,0", "40,0.5 40,90"], 1.0, "0,0-40,0 40,0-80,0 40,0-40,90"),
        (&["0,0 80,0", "80.5,0 160,0", "80,0.5 80,90"], 1.0, "0,0-80,0 80,0-160,0 80,0-80,90"),
    ] {
        let text = layer(UTM, lines);
        assert_eq!(doubt_kinds(&read(&auto(), &text).unwrap().doubts()), [Junctions], "{lines:?}");
        doubts(&auto().with_join(tolerance), &[(&text, joined, &[])]);
    }
}

#[test]
fn bridges_short_lines_and_the_antimeridian_are_no_gaps() {
    for (crs, lines, edges) in [
        (UTM, &["0,0 90,0", r#""bridge": "T"|30,-9 30,9"#][..], "0,0-90,0 30,-9-30,9"),
        (UTM, &["0,0 90,0", "90,0 90.5,0", "90.5,0 180,0"], "0,0-90,0 90,0-90.5,0 90.5,0-180,0"),
        ("", &["170,5 180,5", "-180,5 -170,5"], "170,5-180,5 180,5--170,5"),
        ("", &["179,0 -179,0", "0,-1 0,1"], "179,0--179,0 0,-1-0,1"),
    ] {
        for options in [auto(), auto().with_join(1.0)] {
            doubts(&options, &[(&layer(crs, lines), edges, &[])]);
        }
    }
}

#[test]
fn the_pieces_of_a_line_share_its_length_and_keep_its_direction() {
    let text = layer(UTM, &[r#""cost": 8, "oneway": -1|0,0 80,0"#, r#""cost": 3|20,0 20,9"#]);
    let options = directed().with_weighted(true).with_positions(true).with_join(0.0);
    let file = read(&options, text).unwrap();
    assert_eq!(spell(&file), "20,0-0,0=2.0 80,0-20,0=6.0 20,0-20,9=3.0 20,9-20,0=3.0");
    let lines = file.positions().unwrap().lines().unwrap();
    assert_eq!((lines.points(1), lines.length(1)), (&[[80.0, 0.0], [20.0, 0.0]][..], Some(6.0)));
    assert_eq!([0, 2].map(|it| lines.is_one_way(it)), [true, false]);
}

#[test]
fn joining_random_lines_finds_every_crossing_and_keeps_their_length() {
    for seed in 0..20 {
        let mut rng = Rng::seed_from_u64(seed);
        let mut point = || [(); 2].map(|()| rng.random_range(0.0..1000.0f64));
        let lines = Vec::from_iter((0..12).map(|_| [point(), point()]));
        let side = |[a, b]: [[f64; 2]; 2], c: [f64; 2]| {
            (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0])
        };
        let parts = |p: [[f64; 2]; 2], q: [[f64; 2]; 2]| side(p, q[0]) != side(p, q[1]);
        let pairs = (0..12).flat_map(|i| (0..i).map(move |j| (i, j)));
        let crossings =
            pairs.filter(|&(i, j)| parts(lines[i], lines[j]) && parts(lines[j], lines[i])).count();
        // Each is drawn in both directions, as OSMnx does.
        let both = lines.iter().flat_map(|&[a, b]| [[a, b], [b, a]]);
        let texts =
            Vec::from_iter(both.map(|[a, b]| format!("{},{} {},{}", a[0], a[1], b[0], b[1])));
        let text = layer(UTM, &Vec::from_iter(texts.iter().map(String::as_str)));
        let [drawn, joined] =
            [weighted(), weighted().with_join(0.0)].map(|it| read(&it, &text).unwrap());
        assert_eq!(
            [joined.vertex_count(), joined.edges().len()],
            [24 + crossings, 24 + 4 * crossings]
        );
        assert!((total(&joined) / total(&drawn) - 1.0).abs() < 1e-12);
    }
}

#[test]
fn features_in_memory_go_by_their_named_ends_where_those_fit() {
    // Big-endian EWKB, with the code of a system in feet.
    let line = |from: f64, to: f64| {
        let words = [0x2000_0002u32, 2222, 2].into_iter().flat_map(u32::to_be_bytes);
        Vec::from_iter(
            [0].into_iter()
                .chain(words)
                .chain([from, 0.0, to, 0.0].into_iter().flat_map(f64::to_be_bytes)),
        )
    };
    let read = |targets: [i64; 2]| {
        let table = Table::new("streets")
            .with_column("from", Column::integers(vec![9, 8]))
            .with_column("to", Column::integers(targets.to_vec()));
        let features = GeoTable::new(table, [line(0.0, 1e4), line(3e4, 1e4)]);
        weighted().with_positions(true).graph_from_features(&features).unwrap()
    };
    let file = read([8, 7]);
    assert_eq!((spell(&file), file.end_columns()), ("9-8=3048.0 8-7=6096.0".into(), Some([0, 1])));
    let positions = file.positions().unwrap();
    assert_eq!(positions.as_slice(), [[3e4, 0.0], [1e4, 0.0], [0.0, 0.0]]);
    assert_eq!(positions.crs(), Some(&Crs::from_epsg(2222)));
    let file = read([1, 2]);
    assert_eq!((file.vertex_count(), doubt_kinds(&file.doubts())), (3, vec![Junctions]));
}

#[test]
fn points_have_the_system_that_their_file_states_and_their_values_allow() {
    for (text, code) in [
        ("lon,lat\n10,60\n", Some(4326)),
        ("x,y\n10,60\n", None),
        ("SRID=27700;POINT (10 60)\n", Some(27700)),
        (r#"{"type": "Point", "coordinates": [10, 60]}"#, Some(4326)),
        (r#"{"type": "Point", "coordinates": [10, 600]}"#, None),
    ] {
        let file = auto().points(diam_io::Input::reader("test", text.as_bytes())).unwrap();
        assert_eq!(file.crs().and_then(Crs::epsg), code, "{text}");
    }
}

#[test]
fn the_graphml_of_osmnx_has_units() {
    let graphml = |crs: &str| {
        format!(
            r#"<graphml><key id="c" for="graph" attr.name="crs"/><key id="l" for="edge" attr.name="length"/>
            <graph>{crs}<edge source="a" target="b"><data key="l">7</data></edge></graph></graphml>"#
        )
    };
    for (crs, unit) in [(r#"<data key="c">epsg:4326</data>"#, Some(Unit::METRE)), ("", None)] {
        assert_eq!(read(&weighted(), graphml(crs)).unwrap().unit(), unit);
    }
}
