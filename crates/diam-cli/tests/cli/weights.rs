//! `access`, weights of vertices, lists of cutoffs, and local and nodal efficiency.

use crate::{Run, command, edge_list, run, transcript};
use insta::assert_snapshot;
use serde_json::{Value, json};

/// The path a-b-c-d, whose edges are 1, 2 and 1 km long, and the edge x-y apart.
const ROADS: &str = "source,target,km\na,b,1\nb,c,2\nc,d,1\nx,y,3\n";
const JOBS: &str = "town,jobs,shops\na,10,1\nc,4,0.5\nd,1,0\nx,7,2\n";

/// The same path in GML, with `jobs` as an attribute.
const GML: &str = "graph [ node [ id a jobs 10 ] node [ id b ] node [ id c jobs 4 ] \
                   edge [ source a target b ] edge [ source b target c ] ]";

const METRO: &str = "metro.csv --vertex-weights metro-jobs.csv";

fn with_table(table: &str, arguments: &str, network: &str) -> Run {
    let folder = tempfile::Builder::new().prefix("diam").tempdir().unwrap();
    std::fs::write(folder.path().join("jobs.csv"), table).unwrap();
    let mut command = command(&format!("{arguments} - --vertex-weights jobs.csv"));
    Run::of(command.current_dir(folder.path()), network)
}

fn on_roads(arguments: &str) -> Value {
    with_table(JOBS, &format!("{arguments} --json"), ROADS).json()
}

/// The values of these one-letter labels, which are all that it has.
#[track_caller]
fn assert_values<const N: usize>(column: &Value, labels: &str, expected: [f64; N]) {
    assert_eq!(column.as_object().map(|it| it.len()), Some(N), "{column}");
    for (label, expected) in labels.chars().zip(expected) {
        assert_near(&column[label.to_string()], expected);
    }
}

#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    let is_near = found.as_f64().is_some_and(|it| (it - expected).abs() <= 1e-12 * expected);
    assert!(is_near, "{found} is not {expected}");
}

#[test]
fn access_has_a_column_for_each_weight_and_cutoff() {
    let csv = with_table(JOBS, "access --weight km --cutoff 3,1.0", ROADS).stdout;
    let rows =
        "a,14,10,1.5,1\nb,15,10,1.5,1\nc,15,5,1.5,0.5\nd,5,5,0.5,0.5\nx,7,7,2,2\ny,7,0,2,0\n";
    assert_eq!(csv, format!("vertex,jobs_3,jobs_1.0,shops_3,shops_1.0\n{rows}"));
    let found = on_roads("access --vertex-weight shops");
    assert_values(&found["access"]["shops"], "abcdxy", [1.5, 1.5, 1.5, 1.5, 2.0, 2.0]);
    let found = run("access - --cutoff 1 --json", ROADS).json();
    assert_values(&found["access"]["vertices_1"], "abcdxy", [2.0, 3.0, 3.0, 2.0, 2.0, 2.0]);
    let found = run("access - --vertex-weight jobs --cutoff 1 --json", GML).json();
    assert_values(&found["access"]["jobs_1"], "abc", [10.0, 14.0, 4.0]);
    let points = "name,x,y,jobs\na,0,0,1\nb,1,0,2\nc,2,0,4\n";
    let found = run("access - --within 1 --id name --vertex-weight jobs --cutoff 1 --json", points);
    assert_values(&found.json()["access"]["jobs_1"], "abc", [3.0, 7.0, 6.0]);
}

#[test]
fn each_decay_has_its_formula() {
    type Formula = fn(f64) -> f64;
    let decays: [(&str, Formula); 6] = [
        ("step", |_| 1.0),
        ("linear", |d| 1.0 - d / 5.0),
        ("exponential:2", |d| (-d / 2.0).exp()),
        ("gaussian:2", |d| (-d * d / 8.0).exp()),
        ("logistic:3,2", |d| 1.0 / (1.0 + ((d - 3.0) / 2.0).exp())),
        ("power:2", |d| if d == 0.0 { 0.0 } else { 1.0 / (d * d) }),
    ];
    for (name, f) in decays {
        let found = on_roads(&format!("access --weight km --cutoff 5 --vertex a --decay {name}"));
        assert_values(&found["access"]["jobs_5"], "a", [10.0 * f(0.0) + 4.0 * f(3.0) + f(4.0)]);
    }
    let help = run("access --help", "").stdout;
    assert!(diam::Decay::FORMS.iter().all(|(form, _)| help.contains(form)));
}

#[test]
fn access_follows_the_options_that_choose_pairs() {
    let jobs = |options: &str| on_roads(&format!("access {options}"))["access"]["jobs"].clone();
    assert_values(&jobs("--directed"), "abcdxy", [15.0, 5.0, 5.0, 1.0, 7.0, 0.0]);
    assert_values(&jobs("--directed --inward"), "abcdxy", [10.0, 10.0, 14.0, 15.0, 7.0, 7.0]);
    assert_values(&jobs("--largest-component"), "abcd", [15.0; 4]);
    let csv = with_table(JOBS, "access --per-component --vertex b --vertex y", ROADS).stdout;
    assert_eq!(csv, "component,vertex,jobs,shops\n1,b,15,1.5\n2,y,7,2\n");
    let to_some = run(&format!("access {METRO} --vertex Quarry --to - -q"), "Airport\nFoundry\n");
    assert_eq!(to_some.stdout, "vertex,jobs,shops\nQuarry,6000,37\n");
}

#[test]
fn one_weight_stands_under_the_plain_keys() {
    let ask = |question| on_roads(&format!("{question} --weight km --vertex-weight jobs"));
    let found = ask("closeness --vertex a --vertex b");
    assert_values(&found["reached"], "ab", [5.0, 15.0]);
    assert_values(&found["total_distance"], "ab", [16.0, 21.0]);
    assert_values(&found["closeness"], "ab", [5.0 / 16.0, 15.0 / 21.0]);
    // The pairs that weigh anything: a-c 40 at 3 km, a-d 10 at 4 km, c-d 4 at 1 km, and 105 with x.
    let found = ask("distances --bin 2");
    assert_near(&found["wiener_index"], 164.0);
    assert_near(&found["mean_distance"], 164.0 / 54.0);
    assert_near(&found["unreachable_pairs"], 105.0);
    assert_eq!(
        (&found["pairs_in_bin"], &found["diameter"]),
        (&json!([4.0, 40.0, 10.0]), &json!(4))
    );
    let found = ask("efficiency --nodal");
    assert_near(&found["efficiency"], (40.0 / 3.0 + 10.0 / 4.0 + 4.0) / 159.0);
    assert_near(&found["nodal_efficiency"]["a"], (4.0 / 3.0 + 1.0 / 4.0) / 12.0);
}

#[test]
fn several_weights_and_cutoffs_give_what_each_does_alone() {
    let shared = run("radius metro.csv --json", "").json();
    for question in
        ["closeness", "distances --per-vertex --bin 2", "efficiency --per-vertex --nodal"]
    {
        let ask = |more: &str| run(&format!("{question} {METRO} {more} --json"), "").json();
        let (all, mut unseen) = (ask("--cutoff 4,2"), ask("--cutoff 4,2"));
        for (weight, cutoff) in [("jobs", 2), ("jobs", 4), ("shops", 2), ("shops", 4)] {
            let alone = ask(&format!("--vertex-weight {weight} --cutoff {cutoff}"));
            for (key, value) in alone.as_object().unwrap() {
                let name = match &**key {
                    "diameter" => format!("diameter_{cutoff}"),
                    _ if shared.get(key).is_some() => key.clone(),
                    _ => format!("{key}_{weight}_{cutoff}"),
                };
                assert!(shared.get(key).is_some() || all[&name] == *value, "{question}: {name}");
                unseen.as_object_mut().unwrap().remove(&name);
            }
        }
        assert_eq!(unseen, json!({}));
    }
    let found = run("closeness - --cutoff 1 --cutoff 2 --json", ROADS).json();
    assert_eq!((&found["reached_1"]["a"], &found["reached_2"]["a"]), (&json!(1), &json!(2)));
}

#[test]
fn local_and_nodal_efficiency() {
    // The hub h has the neighbours a, b and c, which lie on a path.
    let fan = "from,to,km\nh,a,1\nh,b,1\nh,c,1\na,b,2\nb,c,3\n";
    let ask = |options: &str| run(&format!("efficiency - --json {options}"), fan).json();
    let found = ask("--local");
    assert_values(&found["local_efficiencies"], "habc", [2.5 / 3.0, 1.0, 2.5 / 3.0, 1.0]);
    assert_near(&found["local_efficiency"], 11.0 / 12.0);
    assert_eq!(found.get("efficiency"), None);
    let found = ask("--local --nodal --weight km --cutoff 3,9");
    assert_near(&found["local_efficiencies_3"]["h"], (1.0 / 2.0 + 1.0 / 3.0) / 3.0);
    assert_near(&found["local_efficiencies_9"]["h"], (1.0 / 2.0 + 1.0 / 3.0 + 1.0 / 5.0) / 3.0);
    assert_values(&found["nodal_efficiency_9"], "habc", [1.0, 2.0 / 3.0, 2.0 / 3.0, 2.0 / 3.0]);
    assert_near(&found["efficiency_9"], 0.75);
    assert_values(&ask("--local --directed --vertex h")["local_efficiencies"], "h", [2.5 / 6.0]);
}

#[test]
fn names_of_columns_cannot_act_on_what_shows_them() {
    let table = "id,=A1,\"<b>\"\"\u{1b}[2J\"\na,1,2\n";
    let csv = with_table(table, "access --vertex a", ROADS);
    assert_eq!(csv.stdout, "vertex,'=A1,\"<b>\"\"\\u{1b}[2J\"\na,1,2\n");
    let json = with_table(table, "closeness --json", ROADS);
    assert_eq!(json.json()["reached_<b>\"\u{1b}[2J"]["b"], json!(2.0));
    assert!(!json.stdout.contains('<'));
    let texts = ["distances", "efficiency --per-component"].map(|it| with_table(table, it, ROADS));
    for run in texts.iter().chain([&csv, &json]) {
        assert!(run.status == 0 && !format!("{}{}", run.stdout, run.stderr).contains('\u{1b}'));
    }
}

#[test]
fn text() {
    assert_snapshot!(transcript(&[
        (&format!("access {METRO} --cutoff 1,3 --vertex Market --vertex Quarry"), ""),
        (&format!("access {METRO} --vertex-weight jobs --decay power:1 --vertex Quarry"), ""),
        (&format!("closeness {METRO} --vertex Market --vertex Quarry"), ""),
        (&format!("distances {METRO} --cutoff 2,4 -q"), ""),
        (&format!("distances {METRO} --vertex-weight shops -q"), ""),
        (&format!("efficiency {METRO} --cutoff 2,4 -q"), ""),
        ("efficiency - --cutoff 1,2 --per-component -q", ROADS),
        ("efficiency - --local --nodal", "a b\nb c\nc a\nc d\n"),
    ]));
}

#[test]
fn refusals() {
    let weighing = "access metro.csv --vertex-weights -";
    let transcript = transcript(&[
        ("absent.csv --vertex-weight jobs", ""),
        ("closeness absent.csv --decay linear --cutoff 2", ""),
        ("access absent.csv --decay linear", ""),
        ("access absent.csv --decay steep", ""),
        ("access absent.csv --decay gaussian:0", ""),
        ("access absent.csv --cutoff 1,", ""),
        ("access absent.csv --cutoff 1,000", ""),
        ("access absent.csv --cutoff 2,2.0", ""),
        ("access absent.csv --vertex-weight jobs --vertex-weight jobs", ""),
        ("access - --vertex-weights -", ""),
        ("distances absent.csv --cutoff 1,2 --error 0.01", ""),
        ("efficiency absent.csv --vertex-weights absent.csv --error 0.01", ""),
        ("efficiency absent.csv --local --error 0.01", ""),
        ("efficiency absent.csv --local --to absent.txt", ""),
        ("efficiency absent.csv --local --vertex-weight jobs", ""),
        ("draw absent.csv -o - --histogram --vertex-weight jobs", ""),
        ("draw absent.csv -o - --cutoff 1,2", ""),
        ("access metro.csv --vertex-weight jobs", ""),
        ("access - --vertex-weight shops", GML),
        (&format!("access {METRO} --vertex-weight people"), ""),
        (weighing, "Market,5\nMuseum,2\n"),
        (weighing, "stop,jobs\nMarket,5\nmuseum,2\n"),
        (weighing, "stop,jobs\nMarket,5\nMuseum,-2\n"),
        (weighing, "stop,jobs\nMarket,5\nMuseum,NaN\n"),
        (weighing, "stop,jobs\nMarket,5\nMuseum,\n"),
        (weighing, "stop,jobs\nMarket,5\nMuseum,1\nMarket,2\n"),
        (weighing, "stop,jobs,jobs\nMarket,5,1\n"),
        (weighing, "stop,vertex\nMarket,5\n"),
        ("efficiency metro.csv --per-vertex --vertex-weights -", "id,a,diameter_a\nMarket,5,1\n"),
    ]);
    assert_eq!(transcript.matches("\n[2]\n").count(), transcript.matches("$ ").count());
    assert_snapshot!(transcript);
}

#[test]
fn a_doubt_about_the_table_is_in_the_json() {
    let found = with_table("town,2020\na,1\n", "access --json", ROADS);
    assert!(found.json()["doubts"][0].as_str().unwrap().starts_with("jobs.csv: line 1"));
    assert!(found.stderr.contains("warning: jobs.csv"));
}

#[test]
fn a_limit_stops_it() {
    let edges = edge_list(&diam_gen::torus(300, 300));
    for (options, reason) in [
        ("access --algorithm bfs --cutoff 200,300 --time-limit 1", "time-limit"),
        ("access --cutoff 1,2,3,4,5,6,7,8,9,10,11,12 --memory-limit 8M", "memory-limit"),
    ] {
        let stopped = run(&format!("{options} - --json"), &edges);
        let found = stopped.json();
        assert_eq!(
            (stopped.status, &found["stopped"], found.get("access").is_some()),
            (3, &json!(reason), false)
        );
    }
}
