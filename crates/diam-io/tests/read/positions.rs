//! Where graph files put their vertices.

use crate::{auto, read};

/// The positions, with `°` after degrees.
fn positions(text: &str) -> Option<String> {
    assert!(read(&auto(), text).unwrap().positions().is_none());
    let file = read(&auto().with_positions(true), text).unwrap();
    let found = file.positions()?;
    let each: Vec<_> = found.as_slice().iter().map(|[x, y]| format!("{x},{y}")).collect();
    Some(each.join(" ") + if found.are_degrees() { "°" } else { "" })
}

fn graphml(keys: &[&str], graph: &str, nodes: [&str; 2]) -> String {
    let key = |name| format!(r#"<key id="k{name}" attr.name="{name}"/>"#);
    let (keys, [a, b]) = (keys.iter().map(key).collect::<String>(), nodes);
    format!(
        r#"<graphml>{keys}<graph>{graph}<edge source="b" target="a"/>
        <node id="a">{a}</node><node id="b">{b}</node></graph></graphml>"#
    )
}

#[test]
fn each_format_places_its_vertices_in_their_order() {
    let data = |[x, y]: [&str; 2], at: u8| {
        format!(r#"<data key="k{y}">{}</data><data key="k{x}"> {at} </data>"#, at + 1)
    };
    let [plane, globe] = [["x", "y"], ["lon", "lat"]].map(|names| [1, 3].map(|at| data(names, at)));
    let [plane, globe] = [&plane, &globe].map(|nodes| nodes.each_ref().map(String::as_str));
    let drawn = [
        r#"<data key="d"><y:ShapeNode><y:Geometry x="1" y="2"/></y:ShapeNode></data>"#,
        r#"<data key="d"><y:ShapeNode><y:Geometry x="3" y="4"/></y:ShapeNode></data>"#,
    ];
    let line = r#""geometry": {"type": "LineString", "coordinates": [[1, 2], [9, 9], [3, 4]]}"#;
    for (text, degrees) in [
        (graphml(&["x", "y"], "", plane), false),
        (graphml(&["x", "y", "crs"], r#"<data key="kcrs">epsg:4326</data>"#, plane), true),
        (graphml(&["x", "y", "crs"], r#"<data key="kcrs">EPSG:32633</data>"#, plane), false),
        (graphml(&["lon", "lat"], "", globe), true),
        (graphml(&[], "", drawn), false),
        (
            "graph [ node [ graphics [ x 1 y 2 id 9 ] id 7 ] node [ id 5 other [ x 0 ] x 3 y 4 ] ]"
                .into(),
            false,
        ),
        (
            "graph [ node [ id 0 Longitude 1 Latitude 2 ] node [ id 1 Latitude 4 Longitude 3 ] ]"
                .into(),
            true,
        ),
        ("*Vertices 2\n2 b 3 4\n1 \"a 7\" 1 2 0.5 ic Red\n*Edges\n1 2\n".into(), false),
        (
            r#"<gexf><graph><nodes><node id="a"><viz:position x="1" y="2" z="0"/></node>
            <node id="b"><viz:position x="3" y="4"/></node></nodes></graph></gexf>"#
                .into(),
            false,
        ),
        (format!(r#"{{"type": "Feature", {line}}}"#), true),
    ] {
        let expected = if degrees { "1,2 3,4°" } else { "1,2 3,4" };
        assert_eq!(positions(&text).as_deref(), Some(expected), "{text}");
    }
}

#[test]
fn positions_need_most_vertices_and_some_extent() {
    let pajek = |vertices: &str| positions(&format!("*Vertices 3\n{vertices}*Edges\n1 2\n"));
    assert_eq!(pajek("1 a 1 2\n2 b x y\n3 c 3 4\n").unwrap(), "1,2 NaN,NaN 3,4");
    assert_eq!(pajek("1 a 1 2\n2 b\n3 c inf 4\n"), None);
    assert_eq!(pajek("1 a 0 0\n2 b 0 0\n3 c 0 0\n"), None);
}
