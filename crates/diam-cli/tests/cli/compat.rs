//! Scripts written against the release keep working. `.ci/release/record.py` made the records.

use crate::run;
use serde_json::Value;
use std::mem::discriminant;

/// Keys whose values may change: witnesses, and measures of the work. Their types may not.
const FREE: &str = "endpoints path vertex shattered radii engines searches seconds peak_memory";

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
fn the_releases_calls_give_its_keys_and_values() {
    for line in include_str!("release/calls.jsonl").lines() {
        let call: Value = serde_json::from_str(line).unwrap();
        let [arguments, input] = ["args", "input"].map(|key| call[key].as_str().unwrap());
        let run = run(&format!("{arguments} --json"), input);
        let (new, old) = (run.json(), &call["json"]);
        assert_eq!(call["status"], run.status, "{arguments}");
        assert!(has_form_of(&new, old), "{arguments}\n  was {old}\n  is  {new}");
        for (key, value) in old.as_object().unwrap() {
            let is_free = FREE.split(' ').any(|free| free == key);
            assert!(is_free || new[key] == *value, "{arguments}: {key} was {value}, is {new}");
        }
    }
}

#[test]
fn the_releases_commands_offer_its_flags_and_values() {
    for line in include_str!("release/flags.txt").lines() {
        let (command, words) = line.split_once(": ").unwrap();
        let help = run(&format!("{command} --help"), "");
        assert_eq!(help.status, 0, "{command}");
        let offered: Vec<_> = help.stdout.split([' ', '\n', ',', ']']).collect();
        for word in words.split(' ') {
            assert!(offered.contains(&word), "`diam {command}` has lost {word}");
        }
    }
}
