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
