//! Stated limits, and the control.

use std::io::{self, Read};
use std::time::Duration;

use diam_graph::{Control, Stop};
use diam_io::ErrorKind::{TooLarge, Truncated};
use diam_io::{Input, limits};

use crate::writers::compress;
use crate::{auto, named, read, refuses};

/// Gives one text again and again.
struct Endless(io::Cursor<Vec<u8>>);

impl Endless {
    fn new(text: impl AsRef<[u8]>) -> Self {
        Self(io::Cursor::new(text.as_ref().repeat(10_000)))
    }
}

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.set_position(self.0.position() % self.0.get_ref().len() as u64);
        self.0.read(buffer)
    }
}

#[test]
fn a_header_that_claims_too_much_allocates_nothing() {
    let frugal = auto().with_control(Control::new().with_memory_limit(10_000));
    refuses(
        &frugal,
        &[
            ("p tw 100000000000000 1\n1 2\n", TooLarge, 1, "limit"),
            ("p edge 999999999999999999999999 1\ne 1 2\n", TooLarge, 1, "too large"),
            ("p tw 2000000000 1\n1 2\n", TooLarge, 1, "without an edge"),
            ("p tw 5 100000000000000\n1 2\n", Truncated, 2, "ends after 1"),
            ("100000000000000 1\n2\n1\n", TooLarge, 1, "limit"),
            (
                "%%MatrixMarket matrix coordinate pattern general\n100000000000000 5 1\n",
                TooLarge,
                2,
                "limit",
            ),
            (
                "%%MatrixMarket matrix array real general\n2000000000 2000000000\n1\n",
                Truncated,
                3,
                "ends after 1",
            ),
            ("*Vertices 100000000000000\n", TooLarge, 1, "limit"),
            ("*Vertices 2000000000\n*Edges\n", TooLarge, 2, "without an edge"),
            ("OFF\n2000000000 2000000000 0\n", Truncated, 2, "ends after 0"),
            (
                "ply\nformat binary_big_endian 1.0\nelement vertex 2000000000\nproperty int x\nend_header\n",
                Truncated,
                0,
                "ends after 0",
            ),
            (":~~~~~~~~\n", TooLarge, 1, "limit"),
        ],
    );
}

#[test]
fn nesting_is_limited() {
    let deep = |open: &str| open.repeat(limits::MAX_DEPTH + 1);
    let (gml, xml) = (format!("graph [ {}", deep("a [ ")), format!("<graphml>{}", deep("<a>")));
    refuses(&auto(), &[(&gml, TooLarge, 1, "nesting"), (&xml, TooLarge, 1, "nesting")]);
    let dot = format!("graph {}", deep("{"));
    let (gexf, json) =
        (format!("<gexf>{}", deep("<a>")), format!("{{\"nodes\": [{}", deep("{\"id\": [")));
    refuses(&auto(), &[&dot, &gexf, &json].map(|text| (text.as_str(), TooLarge, 1, "nesting")));
    for member in ["geometry", "other"] {
        let json = deep(&format!("{{\"{member}\":"));
        let error = named("geojson").points(Input::reader("deep", json.as_bytes())).unwrap_err();
        assert_eq!(error.kind(), TooLarge);
    }
}

#[test]
fn lines_and_columns_are_limited() {
    let error = named("pace").graph(Input::reader("line", Endless::new("1234567890"))).unwrap_err();
    assert_eq!((error.kind(), error.line()), (TooLarge, Some(1)));
    let wide = format!("1,2\n{}\n", "1,".repeat(limits::MAX_COLUMNS + 1));
    assert_eq!(read(&auto(), wide).unwrap_err().kind(), TooLarge);
}

#[test]
fn endless_input_stops_at_the_memory_limit() {
    let options = auto().with_control(Control::new().with_memory_limit(1 << 20));
    for (start, body) in [
        ("", "1 2\n"),
        ("", "x"),
        ("a,b\na,\"", "x\n"),
        ("p tw 2 1\n", "1 2\n"),
        ("graph [ node [ id 1 ] ", "edge [ source 1 target 1 ]"),
        ("<graphml><!--", "long "),
        ("v 0 0 0\n", "f 1 2 3\n"),
        ("", "a pp b c\nd\n"),
        ("graph { ", "a -- "),
        ("graph { a -- { ", "b "),
        ("<gexf><graph><edges>", "<edge source='a' target='b'/>"),
        ("{\"links\": [", "{\"source\": 1, \"target\": 2},"),
        ("{\"coordinates\": [", "[1, 2],"),
        ("<NUMBER OF NODES> 2\n", "1 2 ;\n"),
        (
            "solid\n",
            "facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 0 1 0\nvertex 1 0 0\nendloop\n",
        ),
        ("PAR1\x15", "x"),
        ("PK\x03\x04", "x"),
    ] {
        let input = Input::reader("endless", start.as_bytes().chain(Endless::new(body)));
        assert_eq!(
            options.graph(input).unwrap_err().stop(),
            Some(Stop::MemoryLimit),
            "{start}{body}"
        );
    }
    let error = options.points(Input::reader("endless", Endless::new("1.5 2\n"))).unwrap_err();
    assert_eq!(error.stop(), Some(Stop::MemoryLimit));
}

#[test]
fn endless_input_that_yields_nothing_stops_at_the_time_limit() {
    let empty_members = (1..=3).map(|codec| compress(b"", codec));
    for body in empty_members.chain([b"# comment\n".to_vec(), b"\n".to_vec()]) {
        let options =
            auto().with_control(Control::new().with_time_limit(Duration::from_millis(20)));
        let error = options.graph(Input::reader("bomb", Endless::new(body))).unwrap_err();
        assert_eq!(error.stop(), Some(Stop::TimeLimit));
    }
}

#[test]
fn progress_is_reported_and_cancelling_stops() {
    let control = Control::new();
    let handle = control.clone();
    let control = control.with_progress(move |progress| {
        if progress.done > 1 << 20 {
            handle.cancel();
        }
    });
    let error = auto().with_control(control).graph(Input::reader("endless", Endless::new("1 2\n")));
    assert_eq!(error.unwrap_err().stop(), Some(Stop::Cancelled));
}

#[test]
fn a_graph_books_its_memory_while_it_lives() {
    let control = Control::new().with_memory_limit(1 << 20);
    let file = read(&auto().with_control(control.clone()), "1 2\n".repeat(1000)).unwrap();
    assert_eq!(control.available_memory(), (1 << 20) - 8 * 1000 - 8 * 2);
    drop(file);
    assert_eq!(control.available_memory(), 1 << 20);
}
