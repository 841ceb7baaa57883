//! What every fuzz target checks: reading ends without a panic, in memory that follows the size of
//! the input, and gives a result that is consistent or an error that is fit to print.

use diam_graph::{Control, Lengths};
pub use diam_io::Format;
use diam_io::{Error, GraphFile, Input, Note, ReadOptions};

/// Defines the target for these formats.
#[macro_export]
macro_rules! target {
    ($($format:ident),+) => {
        libfuzzer_sys::fuzz_target!(|data: &[u8]| {
            $($crate::check($crate::Format::$format, data);)+
        });
    };
}

/// Reads `data` as `format`. Its length picks the options, so any file serves as a seed; for a
/// quarter of the lengths the format is left to detection.
pub fn check(format: Format, data: &[u8]) {
    let bit = |at: usize| data.len() >> at & 1 == 1;
    let mut options = ReadOptions::new()
        .with_control(Control::new().with_memory_limit(16 << 20))
        .with_weighted(bit(2))
        .with_strengths(bit(2) && bit(4))
        .with_positions(true)
        .with_globe(bit(2))
        .with_space(bit(1))
        .with_directed(bit(3));
    if bit(0) || bit(1) {
        options = options.with_format(format);
    }
    if bit(3) && bit(4) {
        options = options.with_id_column("name").with_header(bit(5));
    }
    let input = || Input::reader("fuzz", data);
    // GeoJSON and Parquet hold either.
    let either = matches!(format, Format::GeoJson | Format::Parquet);
    if either || format.holds_points() {
        check_outcome(options.points(input()).map(|file| {
            assert_eq!(file.labels().len(), file.points().len());
            assert!(file.z().is_none_or(|z| z.len() == file.points().len()));
            check_notes(file.notes());
        }));
    }
    if either || !format.holds_points() {
        let graphs = options.graphs(input());
        check_outcome(graphs.and_then(|mut graphs| graphs.try_for_each(|file| check_graph(file?))));
    }
}

fn check_outcome(outcome: Result<(), Error>) {
    if let Err(error) = outcome {
        assert_printable(&format!("{error} {}", error.mend().unwrap_or("")));
    }
}

fn check_graph(file: GraphFile) -> Result<(), Error> {
    let count = file.vertex_count();
    assert!(file.edges().as_flattened().iter().all(|&v| (v as usize) < count));
    assert!(file.positions().is_none_or(|it| it.as_slice().len() == count));
    match file.lengths() {
        Some(Lengths::Whole(lengths)) => assert_eq!(lengths.len(), file.edges().len()),
        Some(Lengths::Real(lengths)) => {
            assert_eq!(lengths.len(), file.edges().len());
            assert!(lengths.iter().all(|length| length.is_finite() && length.is_sign_positive()));
        }
        _ => {}
    }
    if count > 10_000 {
        return Ok(());
    }
    let labels: std::collections::HashSet<_> = file.labels().iter().collect();
    assert_eq!(labels.len(), count);
    file.into_graph().map(|read| check_notes(&read.notes))
}

fn check_notes(notes: &[Note]) {
    for note in notes {
        assert_printable(&format!("{note} {}", note.mend().unwrap_or("")));
    }
}

fn assert_printable(message: &str) {
    assert!(message.len() < 20_000 && !message.contains(char::is_control), "{message:?}");
}
