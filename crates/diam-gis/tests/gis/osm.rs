//! OpenStreetMap. `fixtures/streets/town.osm` has a map of the town.

use diam_gis::{Mode, options};
use diam_io::{Input, Unit};

use crate::{auto, fixture, read, refused, spell, spell_points};

const TOWNS: [&str; 2] = ["town.osm", "town.osm.pbf"];

/// The nodes of a residential street, and its further tags.
type Way<'a> = (&'a [i64], &'a str);

/// Node n lies n steps east. Those from 100 on lie outside the extract.
fn streets(ways: &[Way]) -> String {
    let mut nodes = Vec::from_iter(ways.iter().flat_map(|way| way.0));
    nodes.retain(|node| node.abs() < 100);
    let nodes = nodes.iter().map(|id| format!(r#"<node id="{id}" lon="{id}e-3" lat="0"/>"#));
    let ways = ways.iter().map(|(nodes, tags)| {
        let nodes: String = nodes.iter().map(|id| format!(r#"<nd ref="{id}"/>"#)).collect();
        let tags =
            tags.split(' ').chain(["highway=residential"]).filter_map(|it| it.split_once('='));
        let tags: String = tags.map(|(k, v)| format!(r#"<tag k="{k}" v="{v}"/>"#)).collect();
        format!(r#"<way id="1">{nodes}{tags}</way>"#)
    });
    format!("<osm>{}</osm>", String::from_iter(ways.chain(nodes)))
}

#[test]
fn each_mode_has_its_ways_and_directions() {
    for (mode, edges) in [
        (Mode::Drive, "1-3=222 3-1=222 3-4=111 3-6=111 6-7=222 7-6=222"),
        (Mode::Walk, "3-4=111 3-6=111 3-7=334 4-3=111 6-3=111 7-3=334"),
        (Mode::Bike, "1-3=222 3-1=222 3-4=111 3-6=111"),
        (Mode::All, "1-3=222 1-6=334 1-8=111 3-1=222 3-4=111 3-6=111 6-1=334 8-1=111"),
    ] {
        for town in TOWNS {
            let options = options(mode).with_weighted(true).with_directed(true);
            let file = options.graph(Input::path(fixture(town))).unwrap();
            assert_eq!((spell(&file), file.unit()), (edges.into(), Some(Unit::METRE)), "{mode}");
            let notes = Vec::from_iter(file.notes().iter().map(|it| it.to_string())).join("; ");
            assert!(notes.contains("cut 1 way"), "{notes}");
            assert_eq!(notes.contains("turn restrictions"), mode != Mode::Walk);
        }
    }
}

#[test]
fn times_follow_the_limit_or_the_class_or_the_mode() {
    let seconds = |mode, tags: &str| {
        let file = read(&options(mode).with_weight("time"), streets(&[(&[0, 90], tags)])).unwrap();
        assert_eq!(file.unit(), Some(Unit::SECOND));
        spell(&file)
    };
    // The way is 10,007.6 m long.
    for (mode, tags, km_per_hour) in [
        (Mode::Drive, "maxspeed=50", 50.0),
        (Mode::Drive, "maxspeed=20mph", 32.186_88),
        (Mode::Drive, "maxspeed=50|70", 60.0),
        (Mode::Drive, "maxspeed=0", 30.0),
        (Mode::Drive, "maxspeed=none highway=motorway_link", 100.0),
        (Mode::All, "highway=footway", 5.0),
        (Mode::Walk, "maxspeed=50", 5.0),
        (Mode::Bike, "maxspeed=50", 15.0),
        (Mode::Bike, "maxspeed=10", 10.0),
    ] {
        assert_eq!(seconds(mode, tags), format!("0-90={:.0}", 10_007.557 * 3.6 / km_per_hour));
    }
}

#[test]
fn vertices_are_junctions_dead_ends_and_changes_of_direction() {
    let cases: &[(&[Way], &str)] = &[
        (&[(&[1, 2, 3], ""), (&[2, 4], "")], "1-2 2-1 2-3 2-4 3-2 4-2"),
        (&[(&[1, 2], "oneway=yes"), (&[3, 2], "oneway=-1")], "1-3"),
        (&[(&[1, 2], "oneway=yes"), (&[3, 2], "oneway=yes")], "1-2 3-2"),
        (&[(&[1, 2], "oneway=yes"), (&[2, 3], "")], "1-2 2-3 3-2"),
        (&[(&[1, 2, 100, 3, 4, 101, 5], "")], "1-2 2-1 3-4 4-3"),
        (&[(&[1, 1, 2, 1], "oneway=yes")], "2-2"),
        (
            &[(&[1, 2, 3, 1], "junction=roundabout"), (&[2, 4], ""), (&[3, 5], "")],
            "2-3 2-4 3-2 3-5 4-2 5-3",
        ),
        (&[(&[1, 2, 3, 1], ""), (&[-4, -5], "")], "-4--5 -5--4"),
    ];
    for &(ways, edges) in cases {
        assert_eq!(
            spell(&read(&auto().with_directed(true), streets(ways)).unwrap()),
            edges,
            "{ways:?}"
        );
    }
}

#[test]
fn a_street_keeps_its_course_through_its_ways() {
    let text = streets(&[(&[3, 2, 1], ""), (&[3, 4, 5], "")]);
    let file = read(&auto().with_positions(true), text).unwrap();
    let positions = file.positions().unwrap();
    let lines = positions.lines().unwrap();
    assert_eq!(
        (lines.len(), lines.ends(0), positions.crs().unwrap().epsg()),
        (1, [0, 1], Some(4326))
    );
    assert_eq!(lines.points(0), [0.001, 0.002, 0.003, 0.004, 0.005].map(|x| [x, 0.0]));
}

#[test]
fn places_are_nodes_ways_and_multipolygons() {
    for town in TOWNS {
        let places = |conditions: &[&str]| {
            let conditions = conditions.iter().map(|it| it.parse().unwrap());
            let options =
                conditions.fold(auto().with_id_column("id"), |it, c| it.with_condition(c));
            options.points(Input::path(fixture(town))).map(|file| spell_points(&file))
        };
        assert_eq!(places(&["amenity=cafe"]).unwrap(), "20:0.0001,0 21:0.0029,0");
        assert_eq!(places(&["amenity=*", "capacity=12"]).unwrap(), "20:0.0001,0");
        assert_eq!(
            places(&["amenity=farm", "amenity=school"]).unwrap(),
            "22:0.02,0 way/8:0.0019,0.0002"
        );
        assert_eq!(places(&["leisure=park"]).unwrap(), "relation/1:0.0019,0.0002");
        refused(places(&["amenity=zoo"]), "no point matches `amenity=zoo`");
        refused(places(&[]), "which of the map's features");
    }
}

#[test]
fn what_gives_no_network_is_refused() {
    let street = streets(&[(&[1, 2], "")]);
    refused(
        read(&options(Mode::Drive), streets(&[(&[1, 2], "highway=steps")])),
        "no ways for the mode `drive`",
    );
    refused(read(&auto(), streets(&[(&[101, 102], "")])), "lacks the nodes");
    refused(read(&auto().with_weight("width"), &street), "no lengths named `width`");
    for (old, new, cause) in [
        (r#"lat="0""#, r#"lat="91""#, "off the globe"),
        (r#" lat="0""#, "", "a latitude is missing"),
        (r#"id="2""#, r#"id="1""#, "several versions"),
        ("</osm>", "<remark>runtime error: Query timed out</remark></osm>", "timed out"),
        ("</osm>", "", "truncated"),
    ] {
        refused(read(&auto(), street.replace(old, new)), cause);
    }
}
