//! `betweenness`, of vertices and of edges.

use crate::{run, transcript};
use insta::assert_snapshot;
use serde_json::json;

/// The way from a to c by b ties with the direct one, and d hangs from c.
const STREETS: &str = "source,target,km\na,b,0.1\nb,c,0.2\na,c,0.3\nc,d,1\n";

#[test]
fn tables_and_summaries() {
    assert_snapshot!(transcript(&[
        ("betweenness - --weight km", STREETS),
        ("betweenness - --weight km --edges", STREETS),
        ("betweenness - --weight km --edges --directed --normalized -q", STREETS),
        ("betweenness - --weight km --cutoff 0.3,2", STREETS),
        ("betweenness - --weight km --cutoff 0.3,2 --edges -q", STREETS),
        ("betweenness - --weight km --vertex a -q", STREETS),
        ("betweenness - --weighted", "1 2 0\n2 3 5\n1 3 5\n"),
        ("betweenness - --edges --per-component", "1 2\n2 3\n7 8\n"),
        ("betweenness -", "1 2\n2 3\n7 8\n"),
        ("betweenness - --algorithm bounds", "1 2\n"),
        ("betweenness - --decay step", "1 2\n"),
        ("betweenness - --weighted", "1 2 1e-30\n2 3 1e30\n"),
    ]));
}

#[test]
fn json_has_both_vertices_and_edges() {
    let found = run("betweenness - --weight km --edges --json", STREETS).json();
    assert_eq!(found["betweenness"], json!({"a": 0.0, "b": 1.0, "c": 2.0, "d": 0.0}));
    assert_eq!(
        found["edge_betweenness"][0],
        json!({"source": "a", "target": "b", "betweenness": 2.0})
    );
    assert_eq!(found["edge_betweenness"].as_array().map(Vec::len), Some(4));

    let found = run("betweenness - --weight km --edges --cutoff 0.3,2 --json", STREETS).json();
    assert_eq!(found["betweenness_0.3"]["b"], 0.5);
    assert_eq!(found["edge_betweenness_2"][3]["betweenness"], 3.0);
    assert!(run("betweenness - --json", STREETS).json().get("edge_betweenness").is_none());
}

#[test]
fn points_whose_edges_do_not_fit_stop_with_the_cause() {
    let points: String = (0..4000).map(|at| format!("{},{}\n", at % 64, at / 64)).collect();
    let stopped = run("betweenness - --within 40 --memory-limit 40M", &format!("x,y\n{points}"));
    assert_eq!(stopped.status, 3);
    assert!(stopped.stderr.contains("betweenness needs a list of the edges"), "{}", stopped.stderr);
}
