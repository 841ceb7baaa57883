//! Other plausible readings of a file.

use crate::run;
use serde_json::json;

#[test]
fn a_doubt_is_a_warning_that_quiet_keeps_and_a_key_of_the_json() {
    let doubted = run("- -q --json", "from,to\nOslo,Bergen\nbergen,Alta\n");
    let doubts = &doubted.json()["doubts"];
    assert_eq!(doubted.stderr, format!("warning: {}\n", doubts[0].as_str().unwrap()));
    assert!(doubted.stderr.contains("`Bergen` and `bergen` differ only in case"));
    assert_eq!((doubted.status, doubts.as_array().unwrap().len()), (0, 1));
}

#[test]
fn a_clean_file_and_a_stop_have_the_key_too() {
    for arguments in ["metro.csv --json", "metro.csv --json --time-limit 0"] {
        assert_eq!(run(arguments, "").json()["doubts"], json!([]));
    }
}

#[test]
fn a_z_counts_when_it_is_asked_for_and_is_a_doubt_otherwise() {
    let tower = "x,y,z\n0,0,0\n0,0,1\n0,0,2\n";
    let flat = run("- --within 1 --json", tower).json();
    assert_eq!(flat["diameter"], 1);
    assert!(flat["doubts"][0].as_str().unwrap().ends_with("--z z"));
    let atoms = "3\nwater\nH 0 0 0\nO 0 0 1\nH 0 0 2\n";
    for (options, input) in
        [("--within 1 --z z", tower), ("--square 1 --z 3", tower), ("--within 1", atoms)]
    {
        let answer = run(&format!("- {options} --json"), input).json();
        assert_eq!((&answer["diameter"], &answer["doubts"]), (&json!(2), &json!([])));
    }
    for (options, input) in [("--polygon 0,0_1,0_0,1", atoms), ("--within 1km --z z", tower)] {
        let refused = run(&format!("- {options}"), input);
        assert!(refused.status == 2 && refused.stderr.contains("needs the plane"));
    }
}
