//! SIF, GEXF, JSON, DOT, TNTP, GeoJSON lines and STL.

use diam_io::DoubtKind::*;
use diam_io::ErrorKind::{Length, Malformed, Truncated, Unsupported};
use diam_io::Input;

use crate::{auto, directed, doubts, read, refuses, spell, weighted};

#[test]
fn sif() {
    doubts(
        &auto(),
        &[
            ("a pp b c\nc pd d\ne\n", "a-b a-c c-d e", &[]),
            ("my gene\tinteracts with\tb\n", "my gene-b", &[]),
        ],
    );
    for (text, edges) in [
        ("a x b c\nb x c d\n", "a-b a-c b-c b-d"),
        ("0\t1\t2\na\tx\tb\n", "a-b"),
        ("1 1 2\n2 -1 3\n", "1-2 2-3"),
        ("a b\nb c\n", "a-b b-c"),
        ("a pp b 0.9\nb pp c 0.5\n", "a-b b-c"),
    ] {
        let file = auto().graph(Input::reader("net.sif", text.as_bytes())).unwrap();
        assert_eq!(spell(&file), edges, "{text}");
    }
}

#[test]
fn gexf() {
    let gexf = |head: &str, edges: &str| {
        format!(
            "<gexf><graph {head}<nodes><node id='a'/><node id='b'/></nodes><edges>{edges}</edges></graph></gexf>"
        )
    };
    let (ab, ba) = ("<edge source='a' target='b'", "<edge source='b' target='a'");
    doubts(
        &directed(),
        &[
            (&gexf(">", &format!("{ab}/>")), "a-b b-a", &[]),
            (
                &gexf("defaultedgetype='directed'>", &format!("{ab}/>{ba} type='mutual'/>")),
                "a-b b-a a-b",
                &[],
            ),
            (&gexf(">", &format!("{ab} start='1' type='directed'/>")), "a-b", &[Extent]),
        ],
    );
    let lengths = "><attributes class='edge'><attribute id='0' title='length'><default>7</default></attribute></attributes>";
    let valued = format!("{ab}><attvalues><attvalue for='0' value='3'/></attvalues></edge>{ba}/>");
    doubts(
        &weighted(),
        &[
            (&gexf(">", &format!("{ab}/>{ba} weight='2'/>")), "a-b=1 b-a=2", &[]),
            (&gexf(lengths, &valued), "a-b=3 b-a=7", &[]),
        ],
    );
    refuses(&weighted(), &[(&gexf(">", &format!("{ab}/>")), Length, 1, "no edge lengths")]);
}

#[test]
fn json() {
    doubts(
        &auto(),
        &[
            (
                r#"{"links": [{"source": 0, "target": 1}], "nodes": [{"name": "a"}, {"name": "b"}, {}]}"#,
                "a-b 2",
                &[],
            ),
            (
                r#"{"nodes": [{"id": 1}, {"id": 0}], "links": [{"source": 0, "target": 1}]}"#,
                "0-1",
                &[],
            ),
            (
                r#"{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0}]}"#,
                "b-a",
                &[],
            ),
            (
                r#"{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 0, "target": 1}]}"#,
                "1-2",
                &[SimilarIds],
            ),
            (
                r#"{"nodes": [{"id": [0, "x"]}], "edges": [{"source": [0, "x"], "target": [0, "x"]}]}"#,
                "(0, 'x')-(0, 'x')",
                &[],
            ),
            (
                r#"{"nodes": [{"id": "a", "coordinates": [1, 2]}], "edges": [{"from": "a", "to": "b"}]}"#,
                "a-b",
                &[SimilarIds],
            ),
            (
                r#"{"graph": {"nodes": {"a": {}, "b": {}}, "edges": [{"source": "a", "target": "b"}]}}"#,
                "a-b",
                &[],
            ),
            (
                r#"{"nodes": [{"id": "a"}, {"id": "b"}], "adjacency": [[{"id": "b"}], [{"id": "a"}]]}"#,
                "a-b",
                &[],
            ),
            (
                r#"[{"data": {"id": "a"}}, {"data": {"id": "e", "source": "a", "target": "a"}}]"#,
                "a-a",
                &[],
            ),
            (r#"[{"source": "a", "target": "b"}]"#, "a-b", &[]),
        ],
    );
    let link = r#""links": [{"source": "a", "target": "b", "value": 1, "weight": 2.5}]"#;
    doubts(
        &weighted().with_directed(true),
        &[
            (&format!(r#"{{{link}, "directed": false}}"#), "a-b=2.5 b-a=2.5", &[]),
            (
                &format!(
                    r#"{{"directed": true, "multigraph": false, "graph": {{"directed": false, "nodes": [7]}}, {link}}}"#
                ),
                "a-b=2.5",
                &[],
            ),
        ],
    );
    refuses(
        &auto(),
        &[(r#"{"links": [{"source": 1, "target": null}]}"#, Malformed, 1, "a target")],
    );
}

#[test]
fn dot() {
    doubts(
        &auto(),
        &[
            (
                "/* a */ strict Graph \"g h\" {\n# 1\n rankdir=LR; node [shape=box] a--b--c // d\n e }",
                "a-b b-c e",
                &[],
            ),
            ("digraph { a:p:n -> {b; c} subgraph s { d -> e } -> f }", "a-b a-c d-e d-f e-f", &[]),
            (
                "graph { \"a\" + \"\\\"b\" -- -1.5 [label=<<b>]</b>>]; x, y -- z }",
                "a\"b--1.5 x-z y-z",
                &[],
            ),
            ("graph { a -- b [style=invis] }", "a-b", &[Rows]),
            ("graph b {}\nb c {}\n", "graph-b b-c", &[]),
        ],
    );
    doubts(
        &weighted(),
        &[(
            "graph { edge [weight=2] a -- b { edge [weight=3] b -- c } c -- d; d -- e [weight=1e-05] }",
            "a-b=2.0 b-c=3.0 c-d=2.0 d-e=1e-5",
            &[],
        )],
    );
    doubts(
        &directed(),
        &[
            ("graph { a -- b }", "a-b b-a", &[]),
            ("digraph { a -> b [dir=both] }", "a-b", &[Directions]),
        ],
    );
    refuses(
        &auto(),
        &[
            ("graph {\n a -> b }", Malformed, 2, "`--`"),
            ("graph { a -- b", Truncated, 1, "not closed"),
            ("graph { subgraph s { a } b -- subgraph s { c } }", Unsupported, 1, "earlier"),
        ],
    );
}

#[test]
fn tntp() {
    let head = "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 1\n<END OF METADATA>\n";
    let net = format!(
        "{head}~\tInit node\tTerm node\tCapacity\tLength (ft)\tFree Flow Time\t;\n\t2\t1\t900\t5\t7\t;\n"
    );
    doubts(
        &weighted().with_directed(true),
        &[(&net, "2-1=5 3", &[]), (&format!("{head}10 20 1 4;\n"), "10-20=4", &[])],
    );
    doubts(&auto().with_weight("free_flow_time"), &[(&net, "2-1=7 3", &[])]);
    refuses(&auto(), &[("<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 9\n", Unsupported, 2, "trips")]);
}

#[test]
fn geojson_lines() {
    let line = |properties: &str, positions: &str| {
        let kind = if positions.starts_with("[[") { "MultiLineString" } else { "LineString" };
        format!(
            r#"{{"type": "Feature", "properties": {{{properties}}}, "geometry": {{"type": "{kind}", "coordinates": [{positions}]}}}}"#
        )
    };
    let street = line(r#""u": 7, "v": 8, "length": 4, "oneway": true"#, "[0, 0], [1, 0], [2.0, 0]");
    let next = |ends: &str| {
        street.clone() + &line(&format!(r#"{ends}, "length": 5"#), "[2, -0.0], [3, 0]")
    };
    let bare = line("", "[0, 0], [1, 0], [2, 0]");
    doubts(
        &auto(),
        &[
            (&next(r#""u": 9, "v": 8"#), "0,0-2,0 2,0-3,0", &[]),
            (&next(r#""u": 5, "v": 6"#), "0,0-2,0 2,0-3,0", &[Junctions]),
            (&line("", "[[0, 0], [1, 0]], [[1, 0], [1, 1]]"), "0,0-1,0 1,0-1,1", &[]),
            (&(bare.clone() + &line("", "[2, 0], [1, 0], [0, 0]")), "0,0-2,0 2,0-0,0", &[]),
            (&(bare.clone() + &line("", "[1, 0], [1, 1]")), "0,0-2,0 1,0-1,1", &[Junctions]),
            (
                &(bare + &line("", "[2.000000001, 0], [3, 0]")),
                "0,0-2,0 2.000000001,0-3,0",
                &[Junctions],
            ),
        ],
    );
    let by_name = weighted().with_directed(true).with_source_column("u").with_target_column("v");
    doubts(&by_name, &[(&next(r#""u": 8.0, "v": 9"#), "7-8=4 8-9=5 9-8=5", &[])]);
    refuses(
        &auto(),
        &[(r#"{"type": "Polygon", "coordinates": [[[0, 0]]]}"#, Unsupported, 1, "Polygon")],
    );
}

#[test]
fn stl() {
    let triangles = [[0., 0., 0., 1., 0., 0., 1., 1., 0.], [-0f32, 0., 0., 1., 1., 0., 0., 1., 0.]];
    let (mut text, mut binary) =
        ("solid vertex\n".to_owned(), format!("{:80}\x02\0\0\0", "solid s").into_bytes());
    for corners in triangles {
        let vertices: String = corners
            .chunks(3)
            .map(|it| format!("vertex {:e} {} {}\n", it[0], it[1], it[2]))
            .collect();
        text += &format!("facet normal 0 0 1\nouter loop\n{vertices}endloop\nendfacet\n");
        binary.extend(
            [0., 0., 1f32].iter().chain(&corners).flat_map(|it| it.to_le_bytes()).chain([0, 0]),
        );
    }
    for bytes in [(text.clone() + "endsolid\n").as_bytes(), &binary] {
        assert_eq!(spell(&read(&auto(), bytes).unwrap()), "1-2 1-3 1-4 2-3 3-4");
    }
    for cut in [text.as_bytes(), &binary[..binary.len() - 1]] {
        assert_eq!(read(&auto(), cut).unwrap_err().kind(), Truncated);
    }
}
