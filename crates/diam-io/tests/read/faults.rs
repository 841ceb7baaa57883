//! Malformed, truncated and foreign files.

use diam_io::ErrorKind::{Io, Malformed, Truncated, Unsupported};
use diam_io::Input;

use crate::{auto, read, refuses};

#[test]
fn a_malformed_file_is_refused_with_its_line_and_cause() {
    refuses(
        &auto(),
        &[
            ("", Malformed, 0, "empty"),
            ("# nothing\n", Malformed, 1, "no edges"),
            ("source,target\n", Malformed, 1, "no edges"),
            ("1 2\n3\n4 5\n", Malformed, 2, "two ends"),
            ("1\n2 3\n4 5\n", Malformed, 1, "two ends"),
            ("1,2\r\n\r\n,3\r\n", Malformed, 3, "two ends"),
            ("a\tb\n5\n1\t2\n2\t3\n", Malformed, 2, "two ends"),
            ("sep=\t\n5\n", Malformed, 2, "two ends"),
            ("a,b\nc\nd,e\n", Malformed, 2, "two ends"),
            ("a,b\nc,\"d\ne,f\n", Malformed, 2, "quote"),
            ("p edge 2 1\ne 1 3\n", Malformed, 2, "vertex 3 is out of range"),
            ("p edge 2 1\ne 1 x\n", Malformed, 2, "`x`"),
            ("p edge two 1\ne 1 2\n", Malformed, 1, "`two`"),
            ("p tw 2 1\n0 1\n", Malformed, 2, "vertex 0"),
            ("My graph\np edge 2 1\ne 1 2\n", Malformed, 1, "problem line"),
            (
                "Mine\n%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n",
                Malformed,
                1,
                "rows",
            ),
            ("e 1 2\ne 2 3\n", Malformed, 1, "problem line"),
            ("3 2\n2\n1 x\n2\n", Malformed, 3, "`x`"),
            ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2\n", Malformed, 3, "value"),
            ("%%MatrixMarket matrix coordinate real symmetric\n2 3 0\n", Malformed, 2, "symmetric"),
            ("*Vertices 2\n*Edges\n1 3\n", Malformed, 3, "vertex 3"),
            ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", Malformed, 3, "two nodes"),
            ("graph [\nedge [ source 1 target 2 ]\nnode [ id 1 ] ]", Malformed, 2, "`2`"),
            ("graph [ ]\n]", Malformed, 2, "closes nothing"),
            ("<graphml>\n<graph>\n<edge source='a'/></graph></graphml>", Malformed, 3, "target"),
            ("<graphml>\n<graph>\n</graphml>", Malformed, 3, "well formed"),
            ("OFF\n1 1 0\n0 0 0\n3 0 1 2\n", Malformed, 4, "vertex 1"),
            ("v 0 0 0\nf 1 2 3\nv 1 1 1\n", Malformed, 2, "vertex 3"),
            ("DQcc\n", Malformed, 1, "characters"),
        ],
    );
}

#[test]
fn a_truncated_file_is_an_error() {
    refuses(
        &auto(),
        &[
            ("p edge 9 5\ne 1 2\n", Truncated, 2, "1 of the 5"),
            ("p sp 3 2\na 1 2 5\na 2 3", Truncated, 3, "breaks off"),
            ("p tw 9 2\n1 2\n", Truncated, 2, "1 of the 2"),
            ("# Nodes: 9 Edges: 5\n1 2\n2 3", Truncated, 3, "2 of the 5"),
            ("% sym unweighted\n% 5 9 9\n1 2\n", Truncated, 3, "1 of the 5"),
            ("3 3\n2 3\n1 3\n1", Truncated, 4, "last line"),
            ("*Vertices 3\n1 \"a\"\n", Truncated, 2, "1 of the 3"),
            ("*Vertices 2\n*Matrix\n0 1\n", Truncated, 3, "2 of the 4"),
            ("graph [ node [ id 1 ]\n", Truncated, 1, "not closed"),
            ("<graphml>\n<graph><node id='a'/>", Truncated, 2, "missing"),
            ("<graphml>\n<graph><node id='a", Truncated, 2, "not closed"),
            ("DQ\n", Truncated, 1, "characters"),
        ],
    );
}

#[test]
fn other_formats_are_named_and_not_misread() {
    refuses(
        &auto(),
        &[
            ("[[1, 2], [2, 3]]", Unsupported, 0, "JSON"),
            ("[(1, 2), (2, 3)]", Unsupported, 0, "list"),
            ("<!DOCTYPE html>\n<html>404</html>", Unsupported, 0, "web page"),
            ("{\"version\": 2}", Unsupported, 0, "JSON"),
            ("<svg></svg>", Unsupported, 1, "`svg`"),
            ("nodedef>name VARCHAR\na\n", Unsupported, 0, "GDF"),
            ("1 a\n2 b\n#\n1 2\n", Unsupported, 0, "Trivial Graph Format"),
            ("# a\nb 2\nc 3\n# b\nc 1\n", Unsupported, 0, "LGL"),
            ("ARROW1\0\0", Unsupported, 0, "Arrow"),
            ("version https://git-lfs.github.com/spec/v1\noid sha256:0\n", Unsupported, 0, "LFS"),
            ("1 2\n2 3\n\0\0\0\0", Unsupported, 3, "zero byte"),
            ("p cnf 2 1\n1 2 0\n", Unsupported, 1, "not a graph"),
            ("% sym dynamic\n1 2 +1\n1 2 -1\n", Unsupported, 3, "removes"),
            ("<graphml><graph><hyperedge/></graph></graphml>", Unsupported, 1, "hyperedge"),
        ],
    );
}

#[test]
fn messages_carry_no_control_codes() {
    for text in ["p edge 2 1\ne 1 \x1b[31m\u{202e}\n", "<graphml></\x1b[31m\u{202e}>"] {
        let message = read(&auto(), text).unwrap_err().to_string();
        assert!(message.is_ascii() && !message.contains(char::is_control), "{message:?}");
    }
}

#[test]
fn a_missing_file_and_a_folder_are_errors_that_name_them() {
    let missing = auto().graph(Input::path("no/such/file")).unwrap_err();
    assert_eq!(
        (missing.kind(), missing.file()),
        (Io(std::io::ErrorKind::NotFound), Some("no/such/file"))
    );
    let folder = auto().graph(Input::path(".")).unwrap_err();
    assert_eq!(folder.kind(), Io(std::io::ErrorKind::IsADirectory));
}
