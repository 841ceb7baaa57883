//! Lengths and directions.

use crate::{run, transcript};
use insta::assert_snapshot;
use serde_json::json;

/// A ring of one-way streets, with a dead end.
const STREETS: &str = "source,target,length,minutes\na,b,4,0.5\nb,c,1,2.25\nc,a,2,1\nc,d,0,0.125\n";

#[test]
fn text() {
    assert_snapshot!(transcript(&[
        ("- --weighted", "source,target,weight\na,b,4\nb,c,1\nb,a,3\n"),
        ("- --directed --weight minutes", STREETS),
        ("- --directed --weight length --largest-component", STREETS),
        ("- --strengths", "source,target,weight\na,b,4\nb,c,0.5\nc,a,0\n"),
        ("check -k 9 - --directed -q", STREETS),
        ("check -k 3.5 - --weight length", STREETS),
        ("check -k 1.625 - --weight minutes", STREETS),
        ("radius - --directed --weight length", STREETS),
        ("eccentricities - --directed -q", STREETS),
        ("distances - --directed -q", STREETS),
        ("distances - --weight minutes --per-vertex", STREETS),
    ]));
}

#[test]
fn refusals() {
    assert_snapshot!(transcript(&[
        ("- --weighted", "1 2 3\n2 3 -1\n"),
        ("- --weighted", "1 2 3\n2 3 nan\n"),
        ("- --weighted", "1 2 3\n2 3\n"),
        ("- --weighted", "1 2 18446744073709551614\n2 3 1\n"),
        ("- --weight cost", STREETS),
        ("- --weight length --algorithm bit-parallel", STREETS),
        ("- --directed --algorithm intervals -q", STREETS),
        ("inspect - --directed", ""),
        ("draw - --weighted -o -", STREETS),
        ("- --strengths", "1 2 3\n2 3 -1\n"),
        ("lake.csv --within 25 --weighted", ""),
    ]));
}

#[test]
fn whole_lengths_stay_exact_beyond_the_digits_of_a_float() {
    let input = "1 2 9007199254740992\n2 3 1\n";
    assert_eq!(run("- --weighted --json", input).json()["diameter"], json!((1u64 << 53) + 1));
    let status = |k: u64| run(&format!("check -k {k} - --weighted"), input).status;
    assert_eq!([1 << 53, (1 << 53) + 1].map(status), [1, 0]);
}

#[test]
fn directed_pairs_are_ordered_and_lengths_have_no_histogram() {
    let hops = run("distances - --directed --json", STREETS).json();
    assert_eq!(hops["pairs_at_distance"], json!([0, 4, 4, 1]));
    assert_eq!((&hops["unreachable_pairs"], &hops["components"]), (&json!(3), &json!(2)));
    let lengths = run("distances - --weight length --json", STREETS).json();
    assert_eq!(
        (&lengths["pairs_at_distance"], &lengths["wiener_index"]),
        (&json!(null), &json!(9))
    );
}
