//! Scripts written against any release keep working. `cargo xtask record` made the records.

use crate::run;
use serde_json::Value;
use std::fs;
use std::mem::discriminant;

/// Keys whose values may change: witnesses, samples, wording, and measures of the work. Their types
/// may not.
const FREE: &str = "endpoints path vertex shattered radii engines searches seconds peak_memory \
                    separators estimate doubts";

/// Keys whose values are sums of reciprocals over all pairs, and the relative error they may have.
const ROUNDED: [&str; 2] = ["efficiency", "harmonic_diameter"];
const ROUNDING: f64 = 1e-12;

/// The record of this name, of one release after another.
fn records(name: &str) -> String {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/release");
    let releases = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let read = |release: std::path::PathBuf| fs::read_to_string(release.join(name)).unwrap();
    releases.filter(|path| path.is_dir()).map(read).collect()
}

fn is_kept(key: &str, new: &Value, old: &Value) -> bool {
    match (new.as_f64(), old.as_f64()) {
        (Some(new), Some(old)) if ROUNDED.contains(&key) => (new - old).abs() <= ROUNDING * old,
        _ => FREE.split(' ').any(|free| free == key) || new == old,
    }
}

/// Whether `new` has the type of `old`, and each of its keys.
fn has_form_of(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| has_form_of(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            new.iter().zip(old).all(|(new, old)| has_form_of(new, old))
        }
        _ => discriminant(new) == discriminant(old) && new.is_u64() == old.is_u64(),
    }
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "the calls use /dev/null and --peak-memory")]
fn each_releases_calls_give_its_keys_and_values() {
    for line in records("calls.jsonl").lines() {
        let call: Value = serde_json::from_str(line).unwrap();
        let [arguments, input] = ["args", "input"].map(|key| call[key].as_str().unwrap());
        let run = run(&format!("{arguments} --json"), input);
        // A call that prints several objects has a record for each, with the number of its line.
        let new = match call["line"].as_u64() {
            Some(at) => run.stdout.lines().nth(at as usize).expect(arguments).parse().unwrap(),
            None => run.json(),
        };
        let old = &call["json"];
        assert_eq!(call["status"], run.status, "{arguments}");
        assert!(has_form_of(&new, old), "{arguments}\n  was {old}\n  is  {new}");
        for (key, value) in old.as_object().unwrap() {
            assert!(is_kept(key, &new[key], value), "{arguments}: {key} was {value}, is {new}");
        }
    }
}

#[test]
fn each_releases_commands_offer_its_flags_and_values() {
    for line in records("flags.txt").lines() {
        let (command, words) = line.split_once(": ").unwrap();
        let help = run(&format!("{command} --help"), "");
        assert_eq!(help.status, 0, "{command}");
        let offered: Vec<_> = help.stdout.split([' ', '\n', ',', ']']).collect();
        for word in words.split(' ') {
            assert!(offered.contains(&word), "`diam {command}` has lost {word}");
        }
    }
}
