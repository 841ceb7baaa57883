//! Tables that could be read in more than one way.

use diam_io::ErrorKind::{Ambiguous, Malformed, PointsNotGraph, Truncated};
use diam_io::Format;
use diam_io::NoteKind::*;

use crate::{auto, named, read, reads, refuses, weighted};

#[test]
fn a_first_row_is_a_header_or_an_edge() {
    reads(
        &auto(),
        &[
            ("id_1,id_2\n1,2\n", "1-2", &[]),
            ("from to\na b\n", "a-b", &[]),
            ("left right\n1 2\n2 3\n", "1-2 2-3", &[HeaderAssumed]),
            ("Target,Source\na,b\n", "b-a", &[]),
            ("Id,Label,Source,Target,Start,End\n0,x,a,b,1,2\n", "a-b", &[]),
            ("who,whom,times\nann,bob,3\nbob,cy,1\n", "ann-bob bob-cy", &[HeaderAssumed]),
            ("node1,node2\nann,bob\n", "ann-bob", &[]),
            ("node1,node2\nnode2,node3\n", "node1-node2 node2-node3", &[]),
            ("u v\nv w\nw u\n", "u-v v-w w-u", &[]),
            ("x y\ny z\n", "x-y y-z", &[]),
            ("ann,bob\ncy,dan\n", "ann-bob cy-dan", &[DataAssumed]),
            ("a b\n1 2\n2 a\n", "a-b 1-2 2-a", &[]),
            ("hub 1\nhub 2\n1 2\n", "hub-1 hub-2 1-2", &[]),
            ("4 3\n3 2\n2 1\n1 0\n", "4-3 3-2 2-1 1-0", &[DataAssumed]),
            ("3 2\n1 2 7\n2 3 9\n", "1-2 2-3", &[HeaderAssumed]),
            ("3 3 2\n1 2\n2 3\n", "1-2 2-3", &[HeaderAssumed]),
            ("3\n1 2\n2 3\n", "1-2 2-3", &[HeaderAssumed]),
            (",0,1\n0,5,6\n1,6,7\n", "5-6 6-7", &[]),
            ("\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", "a-b b-c", &[]),
            ("\"\",\"V1\",\"V2\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n", "a-b b-c", &[]),
            ("date,user,friend\n2020-01-01,a,b\n", "a-b", &[HeaderAssumed]),
            ("id,who,whom\n1,a,b\n", "a-b", &[HeaderAssumed]),
            ("id,boss,age\n1,2,30\n2,3,40\n", "1-2 2-3", &[HeaderAssumed]),
            ("head,relation,tail\na,likes,b\n", "a-b", &[]),
            ("from,to\n1,2\nfrom,to\n2,3\n", "1-2 2-3", &[Skipped]),
        ],
    );
    reads(
        &auto().with_header(true),
        &[("ann,bob\ncy,dan\n", "cy-dan", &[]), ("3 2\n1 2\n2 3\n", "1-2 2-3", &[])],
    );
    reads(&auto().with_header(false), &[("from to\n1 2\n", "from-to 1-2", &[])]);
    reads(
        &auto().with_source_column("c").with_target_column("1"),
        &[("a,b,c\nx,y,z\n", "z-x", &[])],
    );
}

#[test]
fn titles_are_skipped_with_a_note() {
    reads(
        &auto(),
        &[
            ("Friends\n\nsource,target\na,b\n", "a-b", &[Skipped]),
            ("Friends of mine,,\n,,\nsource,target,weight\na,b,1\n", "a-b", &[Skipped]),
            ("Roads, as of May\nfrom;to\na;b\nb;c\n", "a-b b-c", &[Skipped]),
            ("Friendship network\nfrom to\na b\n", "a-b", &[Skipped]),
            ("Edges of my graph\n1 2\n2 3\n", "1-2 2-3", &[Skipped]),
            ("Edge\n1 2\n", "1-2", &[Skipped]),
            ("Exported on 5 May\nann bob\nbob cy\ncy ann\n", "ann-bob bob-cy cy-ann", &[Skipped]),
        ],
    );
}

#[test]
fn delimiters_are_told_from_marks_inside_cells() {
    reads(
        &auto(),
        &[
            (
                "New York,Los Angeles\nLos Angeles,San Jose\n",
                "New York-Los Angeles Los Angeles-San Jose",
                &[],
            ),
            ("Doe, J\tRoe, R\nRoe, R\tPoe, E\n", "Doe, J-Roe, R Roe, R-Poe, E", &[]),
            ("\"Doe, J\" \"Roe, R\"\n", "Doe, J-Roe, R", &[]),
            ("'New York' 'Los Angeles'\n", "New York-Los Angeles", &[]),
            ("1, 2\n2, 3\n", "1-2 2-3", &[]),
            ("1 ,2\n2 , 3\n", "1-2 2-3", &[]),
            ("1|2\n", "1-2", &[]),
            ("1,,2\n1001,,20000\n", "1-2 1001-20000", &[]),
            ("```\n1 2\n```\n", "1-2", &[]),
            ("sep=:\na:b\n", "a-b", &[]),
            ("1 2\n2\t3\n3  4 \n", "1-2 2-3 3-4", &[]),
            ("a\tb\nb c\nc\td\n", "a-b b-c c-d", &[]),
            ("1\t\t2\n10\t3\n", "1-2 10-3", &[]),
            ("1 2\t1 77\n2 3\t1 78\n", "1-2 2-3", &[]),
            ("1,2,\n2,3,\n", "1-2 2-3", &[]),
            ("1,2;\n2,3;\n", "1-2 2-3", &[]),
            ("1 2;\n2 3;\n", "1-2 2-3", &[]),
            ("a -> b\nb -> c\n", "a-b b-c", &[]),
            ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0, 0)-(0, 1) (0, 1)-(1, 1)", &[]),
            ("555 1234,555 9876\n", "555 1234-555 9876", &[]),
            ("\"a \"\"b\"\"\",\"Ike\" E\n", "a \"b\"-\"Ike\" E", &[]),
            ("from,to,remark\na,b,\"two,\nlines\"\nb,c,\n", "a-b b-c", &[]),
        ],
    );
    reads(
        &weighted(),
        &[
            ("1;2;0,5\n2;3;1,250\n", "1-2=0.5 2-3=1.25", &[DecimalCommas]),
            ("1 2 0,5\n2 3 2\n", "1-2=0.5 2-3=2.0", &[DecimalCommas]),
            ("a b 0,5\nb c 2,5\n", "a-b=0.5 b-c=2.5", &[DecimalCommas]),
            ("a,b,\"0,5\"\n", "a-b=0.5", &[DecimalCommas]),
            ("a b {'colour': 'red', 'weight': np.float64(2.5)}\n", "a-b=2.5", &[]),
        ],
    );
    refuses(
        &weighted(),
        &[
            ("a\tb\t1,250\n", Ambiguous, 1, "decimals or thousands"),
            ("a;b;1.250\nb;c;2,5\n", Ambiguous, 2, "has a point"),
            ("from,to,weight\na,b,1\nb,c,2,5\n", Ambiguous, 3, "4 cells"),
        ],
    );
    refuses(
        &auto(),
        &[
            ("Boston Chicago\nNew York Boston\n", Ambiguous, 2, "neighbours"),
            ("Boston Chicago\nNew York Dallas\n", Ambiguous, 2, "3 cells"),
            ("New York Boston\nNew Haven Boston\nBoston Chicago\n", Ambiguous, 3, "2 cells"),
            ("Id,Label\nn1,Oslo\n", Ambiguous, 1, "table of nodes"),
            ("Id,Type,Source,Weight\n0,Directed,a,1\n", Ambiguous, 1, "cannot be told"),
            ("1,2\n#N/A,3\n", Malformed, 2, "spreadsheet"),
            ("from,to\nOslo,Bergen\nWashington, DC,Oslo\n", Ambiguous, 3, "3 cells"),
            ("a,b\n\"b,c\nc,d\nd\",e\n", Malformed, 2, "runs over"),
        ],
    );
}

#[test]
fn a_hash_is_a_comment_or_a_part_of_a_label() {
    reads(
        &auto(),
        &[
            ("C#,F#\nF#,Apt #5\n", "C#-F# F#-Apt #5", &[]),
            ("C# F# # languages\n", "C#-F#", &[]),
            ("#rust #go\n# a comment\n#go zig\n", "#rust-#go #go-zig", &[Irregular]),
            ("from,to\n#1 fan,bob\nbob,cy\n", "#1 fan-bob bob-cy", &[Irregular]),
            ("a b\n#b c\nc d\n", "a-b c-d", &[Irregular]),
            ("#from,to\n1,2\n#2,3\n3,4 # last\n", "1-2 3-4", &[]),
            ("% a\n// b\n1 2 % c\n", "1-2", &[]),
        ],
    );
}

#[test]
fn a_hash_label_far_down_a_csv_file_is_still_a_label() {
    let file = read(&auto(), "a,b\n".repeat(5000) + "#1 fan,b\n").unwrap();
    assert_eq!(file.labels().get(2).to_string(), "#1 fan");
}

#[test]
fn ids_are_labels() {
    reads(
        &auto(),
        &[
            (
                "18446744073709551616 9223372036854775807\n-1 0\n",
                "18446744073709551616-9223372036854775807 -1-0",
                &[],
            ),
            ("7 8\n007 8\n", "7-8 007-8", &[SuspectIds]),
            ("1 2\n2 3\n3 NA\n", "1-2 2-3 3-NA", &[SuspectIds]),
            ("1.000e+00 2.000e+00\n2.000e+00 1.000e+01\n", "1-2 2-10", &[]),
            ("1,2.0\n2,3.0\n", "1-2 2-3", &[]),
            ("a A\n", "a-A", &[]),
        ],
    );
    reads(&named("edgelist"), &[("1.10 1.1\n", "1.10-1.1", &[])]);
}

#[test]
fn metis_is_told_from_an_edge_list() {
    for (text, format) in [
        ("4 4\n2 4\n1 3\n2 4\n1 3\n", Format::Metis),
        ("4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", Format::Metis),
        ("4 6 0\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", Format::Metis),
        ("3 0\n\n\n\n", Format::Metis),
        ("2 1\n2\n1\n", Format::Metis),
        ("3 0\n", Format::EdgeList),
        ("1 0\n", Format::EdgeList),
        ("0 0\n", Format::EdgeList),
        ("0 0\n0 1\n", Format::EdgeList),
        ("3 3\n1 2\n2 3\n3 1\n", Format::EdgeList),
        ("2 1\n1 2\n", Format::EdgeList),
        ("3 2 1\n1 2 1\n3 1 1\n", Format::EdgeList),
        ("9 8\n7 6\n5 4\n", Format::EdgeList),
    ] {
        assert_eq!(read(&auto(), text).map(|file| file.format()), Ok(format), "{text:?}");
    }
    refuses(
        &auto(),
        &[
            ("6 6\n2 6\n1 3\n2 4\n3 5\n", Truncated, 5, "4 of the 6"),
            ("5 4\n2\n1 3\n2 4\n", Truncated, 4, "3 of the 5"),
            ("5 4\n2\n1 3\n2 4\n3 9\n4\n", Malformed, 5, "vertex 9"),
        ],
    );
}

#[test]
fn files_longer_than_the_sample_are_told_apart_too() {
    let n = 60_000;
    let rows = |row: &dyn Fn(u32) -> String| (1..=n).map(row).collect::<String>();
    let far = |v: u32, step: u32| (v - 1 + n / 2 + step) % n + 1;
    let cycle = rows(&|v| format!("{} {}\n", (v + n - 2) % n + 1, v % n + 1));
    let distant = rows(&|v| format!("{} {}\n", far(v, 1), far(v, n - 1)));
    let star = rows(&|v| format!("{} ", v + 1)) + "\n" + &"1\n".repeat(n as usize);
    for (text, format) in [
        (format!("{n} {n}\n{cycle}"), Format::Metis),
        (format!("{n} {n}\n{distant}"), Format::Metis),
        (format!("{} {n}\n{star}", n + 1), Format::Metis),
        (rows(&|v| format!("{} {}\n", n + 1 - v, n - v)), Format::EdgeList),
        (rows(&|v| format!("{} {}\n", n + 1, v)), Format::EdgeList),
        (rows(&|v| format!("# comment {v}\n")) + "p tw 60001 60000\n" + &cycle, Format::Pace),
        (
            rows(&|v| format!("c this is comment {v}\n")) + "p tw 60001 60000\n" + &cycle,
            Format::Pace,
        ),
    ] {
        let file = read(&auto(), &text).unwrap();
        assert_eq!((file.format(), file.edges().len()), (format, n as usize), "{}", &text[..30]);
    }
    // A loop on the highest vertex looks like the header of a 2-regular METIS graph.
    let descending = format!("{n} {n}\n") + &rows(&|v| format!("{} {}\n", n + 1 - v, n - v));
    assert!(read(&auto(), descending).ok().is_none_or(|file| file.format() == Format::EdgeList));
}

#[test]
fn adjacency_tables_are_never_taken_for_edges() {
    reads(
        &auto(),
        &[
            ("0 1 0\n1 0 1\n0 1 0\n", "1-2 2-3", &[FormatAssumed]),
            ("0.0,1.0,0.0\n0.0,0.0,1.0\n0.0,0.0,0.0\n", "1-2 2-3", &[DirectionsIgnored]),
            (",a,b,c\na,0,1,0\nb,1,0,0\nc,0,0,0\n", "a-b c", &[FormatAssumed]),
            (",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "0-1 1-2", &[FormatAssumed]),
            (";a;b\na;;2\nb;2;\n", "a-b", &[WeightsIgnored]),
            ("a b c\na 0 1 1\nb 1 0 0\nc 1 0 0\n", "a-b a-c", &[]),
            ("a,b,c\n0,1,1\n1,0,0\n1,0,0\n", "a-b a-c", &[]),
            ("1: 2 3\n2: 1\n3: 1\n4:\n", "1-2 1-3 4", &[]),
            ("a: b, c\nb: c\n", "a-b a-c b-c", &[]),
            ("#script\n# GMT Mon May  5\n# \n0 1 2\n1 2\n2\n", "0-1 0-2 1-2", &[]),
            ("1 2 5\n2 3 1\n3 1 2\n", "1-2 2-3 3-1", &[WeightsIgnored]),
            ("1 2 0\n2 3 0\n3 4 0\n4 5 0\n", "1-2 2-3 3-4 4-5", &[WeightsIgnored]),
            ("1 2\n2 3 0.5\n1 3\n", "1-2 2-3 1-3", &[Irregular]),
        ],
    );
    refuses(
        &auto(),
        &[
            ("0 1 2 3\n1 2\n2 3\n", Ambiguous, 2, "neighbours"),
            ("0 1 2\n1 3\n2 3\n", Ambiguous, 2, "neighbours"),
            ("a b c d\nb a c d\nc a b d\nd a b c\n", Ambiguous, 1, "neighbours"),
            ("1 2 3 0\n2 1 0 0\n3 1 0 0\n", Ambiguous, 1, "neighbours"),
            ("1 2 3 0\n2 1 0\n3 1 0\n", Ambiguous, 2, "neighbours"),
            ("0 1 0 1 1\n1 0 0 0 1\n", Ambiguous, 1, "matrix"),
        ],
    );
    reads(&named("adjlist"), &[("0 1 2 3\n1 2\n4\n", "0-1 0-2 0-3 1-2 4", &[])]);
    refuses(&named("adjlist"), &[("1 2 3 0\n2 1 0\n3 1 0\n", Ambiguous, 1, "ends in 0")]);
}

#[test]
fn points_read_as_a_graph_get_a_hint() {
    let texts = [
        "0.5 0.25\n0.75 1\n",
        "0,5;0,25\n0,75;1\n",
        "0,5 0,25\n0,75 1,5\n",
        "x,y\n1,2\n3,4\n",
        "# x y\n1 2\n3 4\n",
        "1 0.5 0.25\n2 0.1 0.7\n",
        "name,Latitude,Longitude\nOslo,59.9,10.7\n",
        "NAME: a\nDIMENSION: 1\nNODE_COORD_SECTION\n1 2 3\n",
        "{\"type\": \"Point\", \"coordinates\": [1, 2]}",
    ];
    refuses(&auto(), &texts.map(|text| (text, PointsNotGraph, 0, "points")));
    assert!(read(&auto(), texts[0]).unwrap_err().mend().unwrap().contains("--within"));
}
