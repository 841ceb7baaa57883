//! The names that headers give to the two ends of an edge.

use super::{Row, plain_name};
use crate::number;

/// Names that no one gives to two vertices, the likeliest first.
const PAIRS: &[[&str; 2]] = &[
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["src", "trg"],
    ["src", "target"],
    ["source", "destination"],
    ["source", "dest"],
    ["origin", "destination"],
    ["origin", "dest"],
    ["sender", "receiver"],
    ["sender", "recipient"],
    ["follower", "followee"],
    ["follower", "followed"],
    ["citing", "cited"],
    ["parent", "child"],
    ["ego", "alter"],
    ["subject", "object"],
    ["quelle", "ziel"],
    ["von", "nach"],
    ["init", "term"],
];

/// Names that may be vertices, or columns of times, if they are not the first two.
const WEAK_PAIRS: &[[&str; 2]] = &[["start", "end"], ["tail", "head"], ["u", "v"], ["i", "j"]];

/// What may stand beside such a name, as in `FromNodeId` or `id_source`.
const NOUNS: &[&str] = &[
    "",
    "id",
    "node",
    "nodeid",
    "nodes",
    "vertex",
    "vertexid",
    "name",
    "label",
    "index",
    "idx",
    "user",
    "userid",
    "airport",
    "station",
    "stationid",
    "stop",
    "stopid",
    "city",
    "ip",
    "address",
];

/// Stems that are numbered or lettered, as in `id_1,id_2` or `nodeA,nodeB`.
const STEMS: &[&str] = &[
    "id",
    "node",
    "nodeid",
    "vertex",
    "user",
    "userid",
    "protein",
    "gene",
    "name",
    "person",
    "actor",
    "author",
    "character",
    "entity",
    "item",
    "interactor",
    "participant",
    "end",
];

#[derive(Clone, Copy, Debug)]
pub(crate) struct NamedEnds {
    pub columns: [usize; 2],
    /// Whether the names are a header's even if they appear again as ids.
    pub certain: bool,
}

pub(crate) fn find(row: &Row) -> Option<NamedEnds> {
    let names: Vec<_> = row.cells().take(256).map(plain_name).collect();
    let pair = |pair: &[&str; 2]| {
        NOUNS.iter().find_map(|noun| {
            let [source, target] = pair.map(|end| {
                let is_end = |name: &String| {
                    name.strip_prefix(end) == Some(noun) || name.strip_suffix(end) == Some(noun)
                };
                names.iter().position(is_end)
            });
            Some([source?, target?])
        })
    };
    let stemmed = |adjacent: bool| {
        names.iter().enumerate().find_map(|(at, name)| {
            [["1", "2"], ["a", "b"], ["0", "1"]].iter().find_map(|[first, second]| {
                let stem = name.strip_suffix(first).filter(|stem| STEMS.contains(stem))?;
                let is_other = |&other: &usize| {
                    names[other].strip_suffix(second) == Some(stem)
                        && (!adjacent || other == at + 1)
                };
                Some([at, (0..names.len()).find(is_other)?])
            })
        })
    };
    let certain = PAIRS.iter().find_map(pair).map(|columns| NamedEnds { columns, certain: true });
    certain.or_else(|| {
        let leading = |columns: &[usize; 2]| columns[0].min(columns[1]) < 2;
        let columns = stemmed(true)
            .or_else(|| WEAK_PAIRS.iter().filter_map(pair).find(leading))
            .or_else(|| stemmed(false))?;
        // An arc runs from tail to head in graph theory, and from head to tail in knowledge graphs.
        let in_doubt = names[columns[0]].contains("tail") && columns[0] > columns[1];
        Some(NamedEnds {
            columns: if in_doubt { [columns[1], columns[0]] } else { columns },
            certain: false,
        })
    })
}

/// Whether a column of this name numbers or dates the rows, and so is neither an end nor a length.
pub(crate) fn is_bookkeeping(name: &str) -> bool {
    const NAMES: &[&str] = &[
        "",
        "id",
        "index",
        "edge",
        "edgeid",
        "row",
        "rowid",
        "no",
        "unnamed0",
        "indexlevel0",
        "suid",
        "key",
        "timestamp",
        "ts",
        "unixts",
        "date",
        "datetime",
        "year",
    ];
    NAMES.contains(&&*plain_name(name))
}

/// Whether a column of this name describes an edge, and so is not one of its ends.
pub(crate) fn is_attribute(name: &str) -> bool {
    const NAMES: &[&str] = &[
        "weight",
        "length",
        "distance",
        "cost",
        "time",
        "type",
        "label",
        "relation",
        "predicate",
        "interaction",
        "count",
        "interactiontype",
        "directed",
    ];
    NAMES.contains(&&*plain_name(name)) || is_bookkeeping(name)
}

/// Whether a header is that of a table of nodes, such as Gephi exports beside the edges.
pub(crate) fn lists_nodes(header: &Row) -> bool {
    plain_name(header.cell(0)) == "id" && ["label", "name"].contains(&&*plain_name(header.cell(1)))
}

/// Whether a column of this name measures or marks an edge, unless it is one of the first two.
pub(crate) fn is_measure(name: &str) -> bool {
    const NAMES: &[&str] = &[
        "weights",
        "dist",
        "len",
        "value",
        "w",
        "km",
        "score",
        "rating",
        "sign",
        "capacity",
        "amount",
        "strength",
        "confidence",
        "duration",
        "minutes",
        "times",
        "color",
        "colour",
        "freq",
        "frequency",
    ];
    NAMES.contains(&&*plain_name(name))
}

/// Whether a counter of this name numbers the rows, and not vertices that each have a row.
pub(crate) fn may_number_rows(name: &str) -> bool {
    let name = plain_name(name);
    ["link", "edge", "arc", "row", "segment", "interaction", "record"]
        .iter()
        .any(|it| name.contains(it))
        || ["fid", "objectid", "gid", "nr", "num", "number", "seq"].contains(&&*name)
}

/// Whether two names are those of like things, as `Symbol Interactor A` and `Symbol Interactor B`,
/// or `start_dock` and `end_dock`.
pub(crate) fn are_paired(names: [&str; 2]) -> bool {
    let [first, second] = names.map(plain_name);
    let stem = [["1", "2"], ["a", "b"]].iter().find_map(|[one, other]| {
        first.strip_suffix(one).filter(|&stem| second.strip_suffix(other) == Some(stem))
    });
    are_opposite([&first, &second])
        || stem.is_some_and(|stem| {
            STEMS.iter().any(|known| stem.ends_with(known)) || names == ["A", "B"]
        })
}

/// Whether two plain names are alike but for a word such as `start` or `end` in front.
fn are_opposite([first, second]: [&str; 2]) -> bool {
    PAIRS.iter().chain(WEAK_PAIRS).filter(|[one, _]| one.len() > 2).any(|[one, other]| {
        first.strip_prefix(one).is_some_and(|rest| second.strip_prefix(other) == Some(rest))
    })
}

/// Whether two of the cells are named like `start_dock` and `end_dock`.
pub(crate) fn has_opposites(row: &Row) -> bool {
    let names: Vec<_> = row.cells().take(64).map(plain_name).collect();
    names.iter().any(|first| names.iter().any(|second| are_opposite([first, second])))
}

/// The cells that are named like `start_node_name` and `end_node_name`, wherever they stand.
pub(crate) fn opposite_nodes(row: &Row) -> Option<[usize; 2]> {
    let names: Vec<_> = row.cells().take(256).map(plain_name).collect();
    let mut of_nodes = names.iter().enumerate().filter(|(_, name)| name.contains("node"));
    of_nodes
        .find_map(|(at, first)| Some([at, names.iter().position(|it| are_opposite([first, it]))?]))
}

/// Whether a word is one that SIF files have between two ids.
pub(crate) fn is_relation(word: &str) -> bool {
    const WORDS: &[&str] = &[
        "pp",
        "pd",
        "pr",
        "rc",
        "cr",
        "gl",
        "pm",
        "mp",
        "ppi",
        "incomplexwith",
        "neighborof",
        "reactswith",
        "usedtoproduce",
    ];
    const STARTS: &[&str] = &[
        "interact",
        "activat",
        "inhibit",
        "controls",
        "binds",
        "binding",
        "catalysis",
        "regulates",
        "repress",
        "chemicalaffects",
        "consumptioncontrolled",
    ];
    let plain = plain_name(word);
    word.bytes().all(|byte| byte.is_ascii_alphabetic() || b" -_".contains(&byte))
        && (WORDS.contains(&&*plain) || STARTS.iter().any(|start| plain.starts_with(start)))
}

/// `V12` as `V` and 12.
pub(crate) fn numbered(name: &str) -> Option<(&str, u64)> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((stem, number::digits(&name[stem.len()..])?))
}

/// The stem of the names that programs give to unnamed columns: `V` of R's `V1 V2`, or nothing for
/// pandas' `0,1`. Columns that were added may have names of their own.
pub(crate) fn made_up_stem(row: &Row) -> Option<&str> {
    const STEMS: &[&str] = &["v", "x", "var", "c", "col", "column", "field", "f", "unnamed"];
    let is_made_up =
        |&(stem, _): &(&str, u64)| stem.is_empty() || STEMS.contains(&&*plain_name(stem));
    let mut names = row.cells().filter_map(numbered).filter(is_made_up);
    let (stem, first) = names.next()?;
    let counts_up =
        names.clone().zip(1..).all(|(name, at)| name == (stem, first.saturating_add(at)));
    let others_are_words =
        row.cells().all(|name| !number::is_number(name) || number::digits(name).is_some());
    (first <= u64::from(!stem.is_empty())
        && counts_up
        && others_are_words
        && names.next().is_some())
    .then_some(stem)
}
