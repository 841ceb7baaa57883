//! Tests of the readers, through the public API.

mod ambiguity;
mod containers;
mod coordinates;
mod doubts;
mod exporters;
mod faults;
mod fixtures;
mod formats;
mod languages;
mod limits;
mod matrices;
mod points;
mod positions;
mod round_trip;
mod runs;
mod streets;
mod strengths;
mod tables;
mod weights;
mod writers;

use diam_graph::Lengths;
use diam_io::{Doubt, DoubtKind, Error, ErrorKind, GraphFile, Input, Note, NoteKind, ReadOptions};

fn auto() -> ReadOptions {
    ReadOptions::new()
}

fn weighted() -> ReadOptions {
    auto().with_weighted(true)
}

fn directed() -> ReadOptions {
    auto().with_directed(true)
}

fn named(format: &str) -> ReadOptions {
    auto().with_format(format.parse().unwrap())
}

fn read(options: &ReadOptions, bytes: impl AsRef<[u8]>) -> Result<GraphFile, Error> {
    options.graph(Input::reader("test", bytes.as_ref()))
}

fn lengths(file: &GraphFile) -> Vec<String> {
    match file.lengths() {
        None => vec![String::new(); file.edges().len()],
        Some(Lengths::Whole(lengths)) => lengths.iter().map(|it| format!("={it}")).collect(),
        Some(Lengths::Real(lengths)) => lengths.iter().map(|it| format!("={it:?}")).collect(),
        Some(other) => panic!("{other:?}"),
    }
}

/// `a-b=3 b-c=1 d`: the edges with their lengths, then the vertices that have none.
fn spell(file: &GraphFile) -> String {
    let label = |v| file.labels().get(v);
    let edges = file.edges().iter().zip(lengths(file));
    let edges = edges.map(|(&[u, v], length)| format!("{}-{}{length}", label(u), label(v)));
    let alone =
        (0..file.vertex_count() as u32).filter(|v| !file.edges().as_flattened().contains(v));
    edges.chain(alone.map(|v| label(v).to_string())).collect::<Vec<_>>().join(" ")
}

fn kinds(notes: &[Note]) -> Vec<NoteKind> {
    notes.iter().map(Note::kind).collect()
}

/// Fails with every case whose outcome is not the one expected.
#[track_caller]
fn all_hold(outcomes: impl IntoIterator<Item = Option<String>>) {
    let failures: Vec<_> = outcomes.into_iter().flatten().collect();
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

/// Each text reads as the edges spelled, with at least the notes given.
#[track_caller]
fn reads(options: &ReadOptions, cases: &[(&str, &str, &[NoteKind])]) {
    all_hold(cases.iter().map(|&(text, expected, notes)| match read(options, text) {
        Ok(file)
            if spell(&file) == expected
                && notes.iter().all(|it| kinds(file.notes()).contains(it)) =>
        {
            None
        }
        Ok(file) => {
            Some(format!("{text:?}: {} {} {:?}", file.format(), spell(&file), kinds(file.notes())))
        }
        Err(error) => Some(format!("{text:?}: {error}")),
    }));
}

fn doubt_kinds(doubts: &[Doubt]) -> Vec<DoubtKind> {
    doubts.iter().map(Doubt::kind).collect()
}

/// Each text reads as the edges spelled, with exactly the doubts given.
#[track_caller]
fn doubts(options: &ReadOptions, cases: &[(&str, &str, &[DoubtKind])]) {
    all_hold(cases.iter().map(|&(text, expected, doubts)| match read(options, text) {
        Ok(file) if spell(&file) == expected && doubt_kinds(&file.doubts()) == doubts => None,
        Ok(file) => {
            Some(format!("{text:?}: {} {} {:?}", file.format(), spell(&file), file.doubts()))
        }
        Err(error) => Some(format!("{text:?}: {error}")),
    }));
}

/// A text, and the kind, the line and a part of the cause of its error.
type Refusal<'a> = (&'a str, ErrorKind, u64, &'a str);

fn unless_refused(
    outcome: Result<String, Error>,
    (text, kind, line, cause): Refusal,
) -> Option<String> {
    match outcome {
        Err(error)
            if (error.kind(), error.line().unwrap_or(0), error.file())
                == (kind, line, Some("test"))
                && error.cause().contains(cause) =>
        {
            None
        }
        Err(error) => Some(format!("{text:?}: {:?} {error}", error.kind())),
        Ok(read) => Some(format!("{text:?} is read as {read}")),
    }
}

#[track_caller]
fn refuses(options: &ReadOptions, cases: &[Refusal]) {
    all_hold(
        cases
            .iter()
            .map(|&case| unless_refused(read(options, case.0).map(|file| spell(&file)), case)),
    );
}
