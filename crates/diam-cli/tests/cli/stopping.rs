//! Limits, signals and closed pipes. A fault here shows as a test that never ends.

use crate::{Run, command, edge_list, run, transcript};
use insta::assert_snapshot;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};

fn signal(child: &Child, name: &str) {
    let kill = format!("kill -{name} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

/// Starts diam and gives it all of `input`.
fn start(arguments: &str, input: &str) -> Child {
    let mut child = command(arguments).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child
}

#[test]
fn limits_reached_while_reading() {
    assert_snapshot!(transcript(&[
        ("metro.csv --time-limit 0", ""),
        ("radius metro.csv --memory-limit 1", "")
    ]));
}

#[cfg(target_os = "linux")]
#[test]
fn a_limit_on_address_space_is_a_stop_with_its_cause() {
    let within_300_mib = |input: &str| {
        let mut shell = Command::new("sh");
        let script = "ulimit -v 307200 && exec \"$0\" - --threads 64 --json";
        shell.args(["-c", script, env!("CARGO_BIN_EXE_diam")]);
        shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        Run::of(&mut shell, input)
    };
    assert_eq!(within_300_mib("1 2\n2 3\n").json()["diameter"], 2);
    let run = within_300_mib("p edge 50000000 1\ne 1 2\n");
    assert_eq!((run.status, &run.json()["stopped"]), (3, &"memory-limit".into()));
    assert!(run.stderr.contains("ulimit -v"), "{}", run.stderr);
}

#[test]
fn a_time_limit_ends_a_read_that_blocks() {
    let mut child = command("- --time-limit 0.1 --json").spawn().unwrap();
    let _silent = child.stdin.take();
    let run = Run::wait_for(child);
    assert_eq!((run.status, &run.json()["stopped"]), (3, &"time-limit".into()));
}

#[test]
fn a_time_limit_leaves_true_bounds() {
    let edges = edge_list(&diam_gen::torus(300, 300));
    for question in ["diameter", "radius"] {
        let run = run(&format!("{question} - --algorithm bfs --time-limit 0.5 --json"), &edges);
        let bound = |key: &str| run.json()[key].as_u64();
        assert_eq!((run.status, &run.json()["exact"]), (3, &false.into()));
        assert!(
            bound("lower_bound").unwrap() <= 300 && bound("upper_bound").is_none_or(|b| b >= 300)
        );
    }
}

#[test]
fn signals_end_the_work_with_bounds() {
    // The note about the loop tells that the reading is over.
    let edges = edge_list(&diam_gen::torus(300, 300)) + "0 0\n";
    for (name, status) in [("INT", 130), ("TERM", 143)] {
        let mut child = start("- --algorithm bfs --json", &edges);
        child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        signal(&child, name);
        let run = Run::wait_for(child);
        assert_eq!(run.status, status);
        assert!(run.json()["upper_bound"].as_u64().unwrap() >= 300);
    }
}

#[test]
fn an_interrupt_ends_a_write_that_blocks() {
    let mut child = start("eccentricities -", &edge_list(&diam_gen::star(100_000)));
    let mut unread = child.stdout.take().unwrap();
    unread.read_exact(&mut [0]).unwrap();
    signal(&child, "INT");
    assert_eq!(Run::wait_for(child).status, 130);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = start("eccentricities - --quiet", &edge_list(&diam_gen::star(100_000)));
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let run = Run::wait_for(child);
    assert_eq!((&*first, run.status, &*run.stderr), ("vertex,eccentricity", 0, ""));
}
