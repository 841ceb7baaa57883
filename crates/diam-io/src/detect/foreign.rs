//! Formats that are not read. They are recognised so as to be named, and never taken for a table.

use super::{content, has_extension, lines};
use crate::error::Result;
use crate::text::is_any;
use crate::{Error, ErrorKind};

/// Binary files that people bring, with what to do about them.
const BINARY: &[(&[u8], &str, &str)] = &[
    (b"PK\x03\x04", "a zip archive inside another archive", "unpack it"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook", "save the sheet as CSV"),
    (b"7z\xbc\xaf", "a 7-Zip archive", "unpack it"),
    (b"Rar!\x1a", "a RAR archive", "unpack it"),
    (b"\x04\x22\x4d\x18", "compressed by lz4", "unpack it"),
    (b"\x1f\x8b", "compressed twice", "unpack it"),
    (b"\x93NUMPY", "a NumPy array", "write it with numpy.savetxt"),
    (b"PARE\x15", "an encrypted Parquet table", "decrypt it"),
    (b"ARROW1\0", "an Arrow or Feather table", "export it as Parquet or CSV"),
    (b"\x80\x04\x95", "a Python pickle", "export the graph as GraphML or an edge list"),
    (b"\x80\x05\x95", "a Python pickle", "export the graph as GraphML or an edge list"),
    (b"X\n\0\0\0", "an R object", "write it with write.csv"),
    (b"RDX3\nX\n", "an R workspace", "write the table with write.csv"),
    (b"RDX2\nX\n", "an R workspace", "write the table with write.csv"),
    (b"\xe2\x9b\xbe gt", "a graph-tool file", "export it as GraphML"),
    (b"glTF\x02\0", "a glTF scene", "export the mesh as OBJ, PLY or STL"),
    (b"LASF\0", "a LAS point cloud", "export it as XYZ or CSV"),
    (b"\x89PNG", "a picture", "give the data itself"),
    (b"\xff\xd8\xff", "a picture", "give the data itself"),
    (b"\x89HDF", "an HDF5 file", "export the edges as CSV"),
    (b"MATLAB 5.0", "a MATLAB file", "export the matrix as Matrix Market"),
    (b"SQLite format 3", "a SQLite database", "export the table as CSV"),
    (b"%PDF-", "a PDF document", "give the data itself"),
    (b"version https://git-lfs", "a Git LFS pointer, not the data", "run `git lfs pull`"),
];

pub(super) fn unsupported(what: &str, mend: &str) -> Error {
    Error::new(ErrorKind::Unsupported, format!("this file is {what}")).with_mend(mend)
}

/// Refuses the binary files that are known by their first bytes.
pub(super) fn refuse_binary(start: &[u8]) -> Result<()> {
    if start.get(257..262) == Some(b"ustar") && start[..257].contains(&0) {
        return Err(unsupported("a tar archive", "unpack it, and give the file with the graph"));
    }
    if start.starts_with(b"BZh") && start.get(4..10) == Some(b"1AY&SY") {
        return Err(unsupported("compressed twice", "unpack it"));
    }
    match BINARY.iter().find(|(magic, ..)| start.starts_with(magic)) {
        Some((_, what, mend)) => Err(unsupported(what, mend)),
        None => Ok(()),
    }
}

pub(super) fn refuse_other_languages(
    text: &str,
    first: &str,
    first_word: &str,
    file_name: &str,
) -> Result<()> {
    let name = if first.to_ascii_lowercase().starts_with("nodedef>") {
        "GDF"
    } else if is_any(first_word, &["dl"]) && content(text).take(2).any(|line| line.contains('=')) {
        "UCINET DL"
    } else if first == "LEDA.GRAPH" {
        "a LEDA graph"
    } else if is_lgl(text, has_extension(file_name, &["lgl"])) {
        "an LGL graph"
    } else if is_tgf(text) {
        "in the Trivial Graph Format"
    } else if first.starts_with("(tlp") {
        "a Tulip graph"
    } else if first.starts_with("33D32945") {
        "a SteinLib problem"
    } else if ["AdjacencyGraph", "WeightedAdjacencyGraph", "$MeshFormat", "@nodes"].contains(&first)
    {
        "in a format of its own"
    } else {
        return Ok(());
    };
    Err(unsupported(&format!("{name}, which is not read"), "export it as an edge list or GraphML"))
}

/// Nodes with their labels, a lone `#`, then edges among those nodes.
fn is_tgf(text: &str) -> bool {
    let Some((nodes, edges)) = text.split_once("\n#\n") else { return false };
    let ids: Vec<_> =
        content(nodes).filter_map(|line| line.split_ascii_whitespace().next()).collect();
    let labels = content(nodes).filter_map(|line| line.split_ascii_whitespace().nth(1));
    let mut ends =
        content(edges).take(50).flat_map(|line| line.split_ascii_whitespace().take(2)).peekable();
    ids.len() > 1
        && ends.peek().is_some()
        && ends.all(|end| ids.contains(&end))
        && !labels.take(50).any(|label| ids.contains(&label))
}

/// Each vertex as `# NAME`, with its neighbours and their weights on the lines below.
fn is_lgl(text: &str, named_lgl: bool) -> bool {
    let top = || lines(text).take(2000);
    let heads: Vec<_> = top().filter_map(|line| line.strip_prefix("# ")).collect();
    let neighbours = || content(text).take(2000).filter_map(|line| line.split(' ').next());
    text.starts_with("# ")
        && top().nth(1).is_some_and(|line| !line.starts_with('#'))
        && heads.iter().all(|head| !head.contains(' '))
        && heads.first().is_some_and(|first| neighbours().next() != Some(first))
        && (named_lgl || neighbours().any(|id| heads[1..].contains(&id)))
}
