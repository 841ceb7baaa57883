//! Formats that say what they are.

use super::foreign::{refuse_other_languages, unsupported};
use super::{content, has_extension, lines};
use crate::error::Result;
use crate::formats::{dot, konect, matrix_market, nauty};
use crate::points::xyz;
use crate::table::MAX_TITLE_ROWS;
use crate::text::{Sample, Text, is_any, words};
use crate::{Format, number, xml};

/// Beyond this, a pipe is not slow, and detection waits for its whole sample.
const EARLY_BYTES: usize = 16 << 10;

/// The format of a file that says what it is. Tables and METIS do not.
pub(crate) fn by_signature(text: &mut Text, name: &str) -> Result<Option<Format>> {
    loop {
        // A generator may take long over its second graph, so one line of nauty's must do.
        let sample = text.sample_until(|start| {
            let whole_lines = start.rsplit_once('\n').map_or("", |(lines, _)| lines);
            start.len() < EARLY_BYTES
                && nauty_format(whole_lines).is_some_and(|(_, certain)| certain)
        })?;
        let format = signature(sample, name)?;
        if format.is_some() || sample.complete || content(sample.text).next().is_some() {
            return Ok(format);
        }
        // Nothing but comments so far.
        let next = sample.first_line + sample.text.lines().count() as u64;
        text.skip_to_line(next)?;
    }
}

fn signature(sample: Sample, name: &str) -> Result<Option<Format>> {
    let mut comments = lines(sample.text).take_while(|line| line.starts_with(['#', '%']));
    if comments.clone().chain(lines(sample.text).take(MAX_TITLE_ROWS)).any(matrix_market::is_banner)
    {
        return Ok(Some(Format::MatrixMarket));
    }
    if comments.find(|line| line.starts_with('%')).and_then(konect::kind).is_some() {
        return Ok(Some(Format::Konect));
    }
    let Some(first) = content(sample.text).next() else { return Ok(None) };
    let first_word = first.split([' ', '\t', '#']).next().unwrap_or(first);
    if is_tntp(sample.text) {
        return Ok(Some(Format::Tntp));
    } else if dot::is_likely(sample.text) {
        return Ok(Some(Format::Dot));
    } else if let Some(format) = markup(sample.text, first)? {
        return Ok(Some(format));
    }
    let mut top = content(sample.text).take(16);
    let pajek = |line: &str| {
        let name = line.strip_prefix('*').and_then(|rest| words(rest).next());
        name.is_some_and(|name| is_any(name, &["vertices", "network", "edges", "arcs"]))
    };
    Ok(if is_any(first, &["ply"]) {
        Some(Format::Ply)
    } else if is_off(first_word, first)
        || is_off_without_keyword(sample, has_extension(name, &["off"]))
    {
        Some(Format::Off)
    } else if is_stl(sample.text, first_word) {
        Some(Format::Stl)
    } else if xyz::is_likely(sample.text, has_extension(name, &["xyz", "extxyz"])) {
        Some(Format::Xyz)
    } else if top.any(pajek) {
        Some(Format::Pajek)
    } else if is_dimacs(sample.text) {
        Some(Format::Dimacs)
    } else if is_gml(sample.text) {
        Some(Format::Gml)
    } else if is_tsplib(sample.text) {
        Some(Format::Tsplib)
    } else if is_obj(sample.text) {
        Some(Format::Obj)
    } else if let Some((format, _)) = nauty_format(sample.text) {
        Some(format)
    } else {
        return refuse_other_languages(sample.text, first, first_word, name).map(|()| None);
    })
}

fn markup(text: &str, first: &str) -> Result<Option<Format>> {
    let opens = |marks: &[&str]| {
        marks.iter().any(|mark| first.get(..mark.len()).is_some_and(|start| is_any(start, &[mark])))
    };
    let tagged = first.starts_with('<') && (text.contains("</") || text.contains("/>"));
    if tagged || opens(&["<?xml", "<!", "<graphml", "<gexf"]) {
        return match xml::root_name(text).unwrap_or("") {
            root if is_any(root, &["html", "head", "body"]) => {
                Err(unsupported("a web page, not data", "download the raw file"))
            }
            root if is_any(root, &["gexf"]) => Ok(Some(Format::Gexf)),
            "osm" => Ok(Some(Format::Osm)),
            _ => Ok(Some(Format::GraphMl)),
        };
    }
    // nauty's lines may start with a bracket too, but have no quotes or digits.
    let rest = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\x1e');
    let inner = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '[' || c == '{');
    let opening = &rest[..rest.len() - inner.len()];
    let object = opening.contains('{') && inner.starts_with('"');
    if let Some(format) = object.then(|| json_format(text)).flatten() {
        return Ok(Some(format));
    }
    let is_remark = |line: &&str| ["#", "//", "```"].iter().any(|mark| line.starts_with(mark));
    let mut below =
        lines(text).skip_while(is_remark).flat_map(str::chars).filter(|c| !c.is_whitespace());
    if !object && below.by_ref().find(|&c| c != '[') == Some('{') && below.next() == Some('"') {
        return Err(unsupported("JSON below a comment or a code fence", "remove those lines"));
    }
    let list = opening.starts_with('[')
        && (first == "[" || first.ends_with([']', ',']) || inner.starts_with('('));
    if !(object || (list && text.contains(','))) {
        return Ok(None);
    }
    Err(unsupported(
        "JSON or a program's list, but neither GeoJSON nor nodes and links",
        "export it as CSV or GraphML",
    ))
}

/// Either kind of file may have the other's keys further in, among its attributes.
fn json_format(text: &str) -> Option<Format> {
    let first_of =
        |keys: &[&str]| keys.iter().filter_map(|key| text.find(&format!("\"{key}\""))).min();
    let has_both = |keys: [&str; 2]| keys.iter().all(|key| first_of(&[key]).is_some());
    let lists = first_of(&["nodes", "links", "edges", "elements", "vertices", "multigraph"]);
    let geometric = first_of(&["coordinates", "Feature"])
        .is_some_and(|at| lists.is_none_or(|lists| at < lists));
    if geometric || first_of(&["FeatureCollection"]).is_some() {
        return Some(Format::GeoJson);
    }
    let elements = [["source", "target"], ["from", "to"], ["data", "id"]].into_iter().any(has_both);
    (lists.is_some() || elements).then_some(Format::NodeLink)
}

fn is_off(first_word: &str, first: &str) -> bool {
    let keyword = first_word.trim_end_matches(|c: char| c.is_ascii_digit()).to_ascii_uppercase();
    let prefix = keyword.strip_suffix("OFF").filter(|it| it.chars().all(|c| "STCN4".contains(c)));
    let rest: Vec<_> = words(first).skip(1).take(4).collect();
    prefix.is_some()
        && (rest.is_empty()
            || rest == ["BINARY"]
            || (rest.len() > 1 && rest.iter().all(|it| number::digits(it).is_some())))
}

/// The counts, as many rows of three coordinates, and then faces that start with their sizes.
fn is_off_without_keyword(sample: Sample, named_off: bool) -> bool {
    let mut rows = content(sample.text);
    let counts = rows
        .next()
        .and_then(|line| words(line).take(4).map(number::digits).collect::<Option<Vec<_>>>());
    let Some(&[vertices @ (3..), faces @ (1..), _]) = counts.as_deref() else { return false };
    let is_vertex =
        |line: &str| words(line).take(4).count() == 3 && words(line).all(number::is_number);
    let is_face = |line: &str| {
        let mut numbers = words(line).map(number::digits);
        let size = numbers.next().flatten().filter(|&size| size > 2).unwrap_or(u64::MAX);
        numbers.take(size as usize).flatten().filter(|&corner| corner < vertices).count() as u64
            == size
    };
    if !rows.by_ref().take(vertices as usize).all(is_vertex) {
        return false;
    }
    match rows.clone().count() as u64 {
        0 => named_off && !sample.complete,
        found => rows.all(is_face) && (found == faces || named_off || !sample.complete),
    }
}

fn is_stl(text: &str, first_word: &str) -> bool {
    let opens = |line: &str| {
        words(line).next().is_some_and(|it| is_any(it, &["endsolid"]))
            || line.get(..12).is_some_and(|it| is_any(it, &["facet normal"]))
    };
    is_any(first_word, &["solid"])
        && (content(text).take(4).any(opens) || text.contains("outer loop"))
}

fn is_tntp(text: &str) -> bool {
    let is_key = |line: &str| {
        ["<NUMBER OF ", "<END OF META"]
            .iter()
            .any(|key| line.get(..key.len()).is_some_and(|it| is_any(it, &[key])))
    };
    content(text).take(MAX_TITLE_ROWS).any(is_key)
}

fn is_dimacs(text: &str) -> bool {
    let starts =
        |line: &str, letters: &[&str]| words(line).next().is_some_and(|it| is_any(it, letters));
    let numbers = |line: &str, skip: usize| {
        words(line).skip(skip).take(2).filter_map(number::digits).count() == 2
    };
    let known = |line: &str| {
        let kind = words(line).nth(1).unwrap_or("");
        starts(line, &["p"])
            && is_any(kind, &["edge", "edges", "col", "sp", "tw", "aux"])
            && words(line).count() > 3
    };
    let mut rest = content(text).skip_while(|line| line.starts_with(['c', 'C']));
    // Also below a stray title, which is then an error of DIMACS.
    if rest.clone().take(MAX_TITLE_ROWS).any(known) {
        return true;
    }
    match rest.next() {
        Some(line) if starts(line, &["p"]) => {
            numbers(line, 2)
                || (numbers(line, 1) && rest.next().is_some_and(|line| numbers(line, 1)))
        }
        // Edges without their `p` line are an error of DIMACS, and no star round a vertex `e`.
        Some(line) if starts(line, &["e", "a"]) && numbers(line, 1) => {
            rest.all(|line| starts(line, &["e", "a", "c", "p"]))
        }
        Some(_) => false,
        None => {
            content(text).filter(|line| starts(line, &["c"])).count() > 100
                && content(text).any(|line| words(line).count() > 4)
        }
    }
}

fn is_gml(text: &str) -> bool {
    let mut lines = content(text).take(64).peekable();
    while let Some(line) = lines.next() {
        let lower = line[..line.floor_char_boundary(1000)].to_ascii_lowercase();
        for (at, _) in lower
            .match_indices("graph")
            .filter(|&(at, _)| at == 0 || lower[..at].ends_with([' ', '"']))
        {
            let after = lower[at + "graph".len()..].trim_start();
            if after.starts_with('[')
                || (after.is_empty() && lines.peek().is_some_and(|it| it.starts_with('[')))
            {
                return !lower[..at].contains('{')
                    && !text.trim_start().starts_with("digraph")
                    && !content(text).next().is_some_and(|it| it.ends_with('{'));
            }
        }
    }
    false
}

fn is_tsplib(text: &str) -> bool {
    let keys = ["name", "type", "comment", "dimension", "edge_weight_type", "node_coord_section"];
    let key = |line: &str, keys: &[&str]| {
        line.split([':', ' ', '\t']).next().is_some_and(|it| is_any(it, keys))
    };
    let mut top = content(text).take(64);
    top.clone().next().is_some_and(|line| key(line, &keys))
        && top.any(|line| key(line, &keys[4..]) || (key(line, &keys[3..4]) && line.contains(':')))
}

fn is_obj(text: &str) -> bool {
    let statements = [
        "v",
        "vt",
        "vn",
        "vp",
        "f",
        "l",
        "p",
        "o",
        "g",
        "s",
        "mtllib",
        "usemtl",
        "mg",
        "lod",
        "bevel",
        "c_interp",
        "d_interp",
        "maplib",
        "usemap",
        "shadow_obj",
        "trace_obj",
        "ctech",
        "stech",
        "cstype",
        "deg",
    ];
    let is =
        |line: &str, keywords: &[&str]| words(line).next().is_some_and(|it| is_any(it, keywords));
    let has_numbers = |line: &str, count| {
        words(line).skip(1).take(count).filter(|it| number::is_number(it)).count() == count
    };
    let has = |keywords: &[&str], count| {
        content(text).any(|line| is(line, keywords) && has_numbers(line, count))
    };
    content(text).take(4).all(|line| is(line, &statements))
        && (has(&["v", "vn"], 3) || has(&["vt"], 2) || (has(&["v"], 2) && has(&["f"], 3)))
}

/// nauty's format, if the lines are single words in its alphabet; and whether all are sound.
fn nauty_format(text: &str) -> Option<(Format, bool)> {
    let reports = |line: &&str| line.starts_with('>') && !line.starts_with(">>");
    let mut lines = content(text).filter(|line| !reports(line)).take(8);
    let (format, sound) = nauty::recognise(lines.next()?)?;
    let rest: Vec<_> = lines.map(nauty::recognise).collect();
    let certain = sound && rest.iter().all(|line| line.is_some_and(|(_, sound)| sound));
    // One word above a table is its title. Above other words, it is a damaged graph.
    let tabular = content(text)
        .filter(|line| !reports(line))
        .take(8)
        .filter(|line| line.contains([' ', '\t', ',', ';']))
        .count();
    (certain
        || (2 * tabular < rest.len().max(1) && 2 * rest.iter().flatten().count() >= rest.len())
        || (sound && format != Format::Graph6))
        .then_some((format, certain))
}
