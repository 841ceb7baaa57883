//! Closeness, efficiency, and the options that choose pairs or sample them.

use crate::{edge_list, run, transcript};
use insta::assert_snapshot;
use serde_json::{Value, json};

/// A path with a triangle at its end, and an edge apart.
const TOWNS: &str = "source,target,km\na,b,1\nb,c,2\nc,d,0.5\nd,b,4\nx,y,3\n";

fn with_list(content: &[u8], arguments: &str, input: &str) -> crate::Run {
    let folder = tempfile::Builder::new().prefix("diam").tempdir().unwrap();
    let list = folder.path().join("some.txt");
    std::fs::write(&list, content).unwrap();
    crate::Run::of(crate::command(arguments).arg(list), input)
}

#[test]
fn text() {
    assert_snapshot!(transcript(&[
        ("closeness -", TOWNS),
        ("closeness - --weight km --cutoff 2.5 --scaled -q", TOWNS),
        ("closeness - --directed --inward --vertex c --vertex y -q", TOWNS),
        ("closeness - --per-component -q", TOWNS),
        ("efficiency - -q", TOWNS),
        ("efficiency - --weight km --per-vertex -q", TOWNS),
        ("distances - --weight km --bin 1.5", TOWNS),
        ("distances - --per-component -q", TOWNS),
        ("distances - --error 0.01 --largest-component -q", TOWNS),
        ("- --per-component -q", TOWNS),
        ("- --vertex d -q", TOWNS),
        ("check -k 1 - --per-component -q", TOWNS),
    ]));
}

#[test]
fn refusals() {
    assert_snapshot!(transcript(&[
        ("absent.csv --cutoff 2", ""),
        ("efficiency absent.csv --scaled", ""),
        ("closeness absent.csv --error 0.01", ""),
        ("closeness absent.csv --bin 2", ""),
        ("distances absent.csv --bin 0", ""),
        ("distances absent.csv --error 2", ""),
        ("distances absent.csv --error 1% --per-vertex", ""),
        ("inspect absent.csv --vertex a", ""),
        ("inspect absent.csv --per-component", ""),
        ("draw absent.csv -o - --per-component", ""),
        ("closeness - --vertex z -q", TOWNS),
        ("closeness - --vertex x --largest-component -q", TOWNS),
        ("distances - --weight km --bin 1e-9", TOWNS),
    ]));
}

#[test]
fn lists_of_labels_are_read_as_people_save_them() {
    let utf16 = Vec::from_iter("\u{feff}a\r\nd\r\n".encode_utf16().flat_map(u16::to_le_bytes));
    for content in [&b"a\nd"[..], b"\xef\xbb\xbf d \r\n\r\n\"a\"\r\nd\r\n", &utf16] {
        let found = with_list(content, "closeness - --json --to", TOWNS).json();
        assert_eq!(
            found["total_distance"],
            json!({"a": 2, "b": 2, "c": 3, "d": 2, "x": 0, "y": 0})
        );
        let found = with_list(content, "eccentricities - --json --from", TOWNS).json();
        assert_eq!(found["eccentricities"], json!({"a": 2, "d": 2}));
    }
    let unknown = with_list(b"a\n\nA\n", "closeness - --from", TOWNS);
    assert!(
        unknown.status == 2 && unknown.stderr.contains("some.txt, line 3: no vertex is called `A`"),
        "{}",
        unknown.stderr
    );
    assert_eq!(with_list(b"\n", "closeness - --from", TOWNS).status, 2);
}

#[test]
fn each_component_gets_a_line_of_json() {
    let lines = run("efficiency - --per-component --json", TOWNS).stdout;
    let answers = lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let found = Vec::from_iter(
        answers.map(|it| json!([it["component"], it["member"], it["vertices"], it["efficiency"]])),
    );
    assert_eq!(found, [json!([1, "a", 4, 10.0 / 12.0]), json!([2, "x", 2, 1.0])]);
}

fn assert_holds(interval: &Value, truth: f64) {
    let [low, high] = ["low", "high"].map(|end| interval[end].as_f64().unwrap());
    assert!(low < truth && truth < high, "{interval} {truth}");
}

#[test]
fn an_estimate_never_stands_under_the_key_of_an_exact_value() {
    let edges = edge_list(&diam_gen::scale_free(20_000, 3, 1));
    for (question, key) in [("distances", "mean_distance"), ("efficiency", "efficiency")] {
        let exact = run(&format!("{question} - --json"), &edges).json();
        let sampled = run(&format!("{question} - --error 0.03 --json"), &edges);
        let found = sampled.json();
        assert_eq!((sampled.status, &found["exact"], found.get(key)), (0, &json!(false), None));
        assert_eq!((&found["estimate"]["confidence"], exact.get("estimate")), (&json!(0.95), None));
        assert_holds(&found["estimate"][key], exact[key].as_f64().unwrap());
        assert!(run(&format!("{question} - --error 0.03"), &edges).stdout.contains("about "));
    }
    let cheap = run("distances - --error 0.01 --json", TOWNS).json();
    let mean = &cheap["mean_distance"];
    assert_eq!(
        cheap["estimate"]["mean_distance"],
        json!({"value": mean, "low": mean, "high": mean})
    );
    assert_eq!(cheap["exact"], json!(true));
}

#[test]
fn a_stop_prints_its_estimate_beside_the_bounds() {
    let edges = edge_list(&diam_gen::torus(300, 300));
    let stopped = run("distances - --algorithm bfs --time-limit 3 --json", &edges);
    let found = stopped.json();
    assert_eq!(
        (stopped.status, &found["exact"], found.get("mean_distance")),
        (3, &json!(false), None)
    );
    assert!(found["upper_bound"].as_u64().unwrap() >= 300);
    // On a busy machine the limit may come before the first sample ends.
    if let Some(estimate) = found.get("estimate") {
        assert!((estimate["mean_distance"]["value"].as_f64().unwrap() - 150.0).abs() < 0.01);
    }
}
