//! Runs the real binary, as a user would.

mod answers;
mod arcs;
mod betweenness;
mod compat;
mod doubts;
mod errors;
mod figures;
mod files;
mod layers;
mod manual;
mod pairs;
#[cfg(unix)]
mod stopping;
mod streets;
mod weights;

use serde_json::Value;
use std::io::Write;
use std::process::{Child, Command, Stdio};

/// The binary with these arguments, split at spaces, run in the repository's `fixtures` folder.
/// A `_` stands for a space inside an argument.
fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_diam"));
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures"));
    command.args(arguments.split_whitespace().map(|word| word.replace('_', " ")));
    command.env_remove("CLICOLOR_FORCE").env("COLUMNS", "100");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Run {
    fn of(command: &mut Command, input: &str) -> Self {
        let mut child = command.spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input.as_bytes()));
            Self::wait_for(child)
        })
    }

    fn wait_for(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        Self { status: output.status.code().expect("it exits by itself"), stdout, stderr }
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("{}{}", self.stdout, self.stderr))
    }
}

fn run(arguments: &str, input: &str) -> Run {
    Run::of(&mut command(arguments), input)
}

/// Each call with its input, its output and its exit status. Standard error is marked with `!`.
fn transcript(calls: &[(&str, &str)]) -> String {
    let call = |&(arguments, input): &(&str, &str)| {
        let Run { status, stdout, stderr } = run(arguments, input);
        let piped = if input.is_empty() { String::new() } else { format!("{input:?} | ") };
        let stderr: String = stderr.lines().map(|line| format!("! {line}\n")).collect();
        format!("$ {piped}diam {arguments}\n{stderr}{stdout}[{status}]\n")
    };
    calls.iter().map(call).collect::<Vec<_>>().join("\n")
}

fn edge_list(graph: &diam::Graph) -> String {
    graph.edges().map(|[u, v]| format!("{u} {v}\n")).collect()
}
