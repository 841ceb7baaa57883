//! Edge lists that the first two columns, or a naive split, would misread.

use diam_io::DoubtKind::*;
use diam_io::ErrorKind::{Ambiguous, Length, Malformed, Truncated, Unsupported};
use diam_io::{Input, Note};

use crate::{auto, directed, doubt_kinds, doubts, read, refuses, spell, weighted};

#[test]
fn a_relation_or_a_carrier_is_no_end() {
    doubts(
        &auto(),
        &[
            ("a,pp,b\nb,pd,c\n", "a-b b-c", &[]),
            ("a likes b\nb hates c\nc likes d\n", "a-b b-c c-d", &[Columns]),
            (
                "ZA,7,AAA,1,BBB,2\nZA,7,BBB,2,CCC,3\nZB,8,CCC,3,DDD,4\n",
                "AAA-BBB BBB-CCC CCC-DDD",
                &[Columns],
            ),
            ("U1,a,b\nU1,b,c\nU2,c,d\n", "a-b b-c c-d", &[Columns]),
            // With no shared ids, the evidence is too weak to overrule the custom.
            (
                "d1 targets g1\nd2 targets g2\nd3 targets g3\n",
                "d1-targets d2-targets d3-targets",
                &[Columns],
            ),
            ("ride,bike,start_dock,end_dock\nr1,old,a,b\nr2,new,b,c\n", "a-b b-c", &[]),
            ("SUID,interaction,name\n7,pp,a (pp) b\n9,pp,b (pp) c\n", "a-b b-c", &[]),
        ],
    );
}

#[test]
fn weights_in_front_and_two_kinds_of_name_are_doubts() {
    let kinds = |rows: String| crate::doubt_kinds(&crate::read(&auto(), rows).unwrap().doubts());
    let ring = |row: &dyn Fn(u32, u32) -> String| {
        (0..120).map(|at| row(at * 7 % 120, (at * 7 + 11) % 120)).collect::<String>()
    };
    assert_eq!(kinds(ring(&|u, v| format!("{} {u} {v}\n", 1 + u % 9))), [Columns]);
    assert_eq!(kinds(ring(&|u, v| format!("{u} {v} {}\n", 1 + u % 9))), []);
    let trips = |names: u32| {
        let rows = ring(&|u, v| format!("T{u},{u},P{},{v},P{}\n", u % names, v % names));
        format!("ride,start_no,start_dock,end_no,end_dock\n{rows}")
    };
    assert_eq!([kinds(trips(120)), kinds(trips(119))], [vec![], vec![Columns]]);
}

#[test]
fn what_stands_above_the_data_is_not_passed_over_in_silence() {
    use diam_io::DoubtKind::Header;
    use diam_io::ErrorKind::{Malformed, Unsupported};
    doubts(
        &auto(),
        &[
            ("who,whom\nno,no\n1,2\n2,3\n", "1-2 2-3", &[Header]),
            ("-,-\n1,2\n2,3\n", "1-2 2-3", &[Header]),
        ],
    );
    crate::refuses(
        &auto(),
        &[
            ("// saved\n{\"nodes\": [1, 2], \"links\": []}\n", Unsupported, 0, "JSON below"),
            ("```json\n[{\n  \"from\": 1, \"to\": 2}]\n```\n", Unsupported, 0, "JSON below"),
            ("a\tpp\tb\nb pp c\n", Malformed, 2, "other spaces"),
        ],
    );
}

#[test]
fn a_row_counter_is_no_end() {
    doubts(
        &auto(),
        &[
            ("LINK,A,B,cap\n0,1,2,6\n1,2,3,4\n2,3,1,5\n", "1-2 2-3 3-1", &[]),
            ("0,a,b\n1,b,c\n2,c,a\n", "a-b b-c c-a", &[Columns]),
            ("0 0 1 0.5\n1 0 4 0.5\n2 1 2 0.5\n3 2 4 0.5\n", "0-0 1-0 2-1 3-2", &[Columns]),
        ],
    );
    let rows: String =
        (0..40).map(|at| format!("{at} {} {} 0.5\n", at * 7 % 40, (at + 1) * 7 % 40)).collect();
    let file = read(&auto(), rows).unwrap();
    assert!(spell(&file).starts_with("0-7 7-14"));
    assert_eq!(file.doubts()[0].mend(), "for those, pass --source 1 --target 2");
}

#[test]
fn a_time_before_the_ends_is_no_end() {
    let rows: String = (0..200)
        .map(|at| format!("{} {} {}\n", 5000 + at / 3 * 20, at % 13, (at + 1 + at / 13 % 5) % 13))
        .collect();
    let file = read(&auto(), rows).unwrap();
    assert_eq!((file.vertex_count(), doubt_kinds(&file.doubts())), (13, vec![Columns]));
}

#[test]
fn clean_lists_raise_no_doubt() {
    doubts(
        &auto(),
        &[
            ("0 1 5\n1 2 3\n2 3 9\n3 4 1\n", "0-1 1-2 2-3 3-4", &[]),
            ("0 1 3\n0 2 5\n0 3 1\n0 4 2\n", "0-1 0-2 0-3 0-4", &[]),
            ("0,1\n1,2\n", "0-1 1-2", &[]),
            ("0,1,red\n1,2,blue\n", "0-1 1-2", &[]),
            ("a b\nb c\n", "a-b b-c", &[]),
            ("n1 n2\nn3 n4\n", "n1-n2 n3-n4", &[]),
            ("V1 V2\nV3 V4\n", "V1-V2 V3-V4", &[]),
            ("hub,a,red\nhub,b,red\nhub,c,blue\n", "hub-a hub-b hub-c", &[]),
            ("user,film,rating\n1,10,4\n1,11,1\n2,10,2\n", "1-10 1-11 2-10", &[]),
            ("# friends, as of May\na,b\nb,c\n", "a-b b-c", &[]),
        ],
    );
}

#[test]
fn names_behind_a_hash_or_made_up_by_a_program_are_a_header() {
    let biogrid =
        "#Row ID\tEntrez Interactor A\tEntrez Interactor B\tKind\n900\t11\t12\tx\n907\t12\t13\tx\n";
    doubts(
        &auto(),
        &[
            (biogrid, "11-12 12-13", &[]),
            ("#year,to,from\n1999,a,b\n", "b-a", &[]),
            ("V1\tV2\tcolour\na\tb\tred\nb\tc\tred\n", "a-b b-c", &[]),
            ("column_1,column_2\na,b\nc,d\n", "a-b c-d", &[]),
            ("0,1\na,b\nb,c\n", "a-b b-c", &[]),
            ("0,1,weight\n5,6,1\n6,7,2\n", "5-6 6-7", &[]),
            ("0,1\n5,6\n6,7\n", "0-1 5-6 6-7", &[Header]),
        ],
    );
    let ends =
        |source: &str, target: &str| auto().with_source_column(source).with_target_column(target);
    doubts(&ends("Entrez Interactor B", "Row ID"), &[(biogrid, "12-900 13-907", &[])]);
    doubts(&ends("2", "3").with_header(true), &[(biogrid, "11-12 12-13", &[])]);
    doubts(&auto().with_header(true), &[("# some friends\nwho whom\na b\n", "a-b", &[])]);
    let numbered = "0,1,2\na,x,b\n";
    doubts(&ends("1", "3"), &[(numbered, "a-b", &[])]);
    doubts(&ends("0", "2"), &[(numbered, "a-b", &[])]);
    doubts(&ends("1", "2").with_header(true), &[(numbered, "x-b", &[Columns])]);
}

#[test]
fn a_column_of_directions_is_obeyed() {
    doubts(
        &directed(),
        &[
            ("from,to,directed\n1,2,FALSE\n2,3,TRUE\n", "1-2 2-1 2-3", &[]),
            ("u,v,oneway\n1,2,0\n2,3,1\n", "1-2 2-1 2-3", &[]),
            ("from,to,bidirectional\na,b,yes\nb,c,no\n", "a-b b-a b-c", &[]),
            ("from,to,direction\na,b,<\n", "a-b", &[Directions]),
        ],
    );
    refuses(&directed(), &[("from,to,directed\n1,2,true\n2,3,maybe\n", Malformed, 3, "`maybe`")]);
    refuses(&weighted(), &[("from,to,directed\n1,2,1\n", Length, 1, "no edge lengths")]);
}

#[test]
fn a_missing_id_is_never_a_quiet_hub() {
    refuses(
        &auto(),
        &[
            ("\"from\",\"to\"\n\"a\",\"b\"\n\"b\",NA\n", Malformed, 3, "`to` is missing"),
            ("from,to,weight\na,,1\n", Malformed, 2, "`to` is missing"),
        ],
    );
    doubts(
        &auto(),
        &[
            ("\"from\",\"to\"\n\"NA\",\"ZA\"\n", "NA-ZA", &[]),
            ("from,to\na,NA\nb,NA\n", "a-NA b-NA", &[MissingIds]),
            ("from,to\na,<NA>\n", "a-<NA>", &[MissingIds]),
            ("from,to\n1,\\N\n", "1-\\N", &[MissingIds]),
            ("1 -1\n2 1\n", "1--1 2-1", &[MissingIds]),
            ("1 -1\n-2 1\n", "1--1 -2-1", &[]),
        ],
    );
}

#[test]
fn ids_that_differ_only_in_case_or_form_are_a_doubt() {
    doubts(
        &auto(),
        &[
            ("from,to\nTP53,x\nx,Tp53\n", "TP53-x x-Tp53", &[SimilarIds]),
            ("from,to\nJos\u{e9},x\nx,Jose\u{301}\n", "Jos\u{e9}-x x-Jose\u{301}", &[SimilarIds]),
            ("from,to\nStraße,STRASSE\n", "Straße-STRASSE", &[SimilarIds]),
            ("from,to\nJosé,Jose\nAb,aC\n", "José-Jose Ab-aC", &[]),
            ("7 8\n007 8\n", "7-8 007-8", &[SimilarIds]),
            ("graph { a -- A }", "a-A", &[SimilarIds]),
            (
                "<graphml><graph><edge source='a' target='A'/></graph></graphml>",
                "a-A",
                &[SimilarIds],
            ),
        ],
    );
}

#[test]
fn what_networkx_writes_is_split_by_its_brackets() {
    doubts(
        &weighted(),
        &[
            ("a b {'weight': 3, 'old': {'weight': 50}}\n", "a-b=3", &[]),
            ("a b {'note': \"it's, 'weight': 9}\", 'weight': Decimal('1.5')}\n", "a-b=1.5", &[]),
            ("a,b,{'k': [1, 2], 'weight': 3}\nb,c,{'weight': 4}\n", "a-b=3 b-c=4", &[]),
            ("(0, 0),(0, 1),{'weight': 2}\n", "(0, 0)-(0, 1)=2", &[]),
        ],
    );
    doubts(
        &auto(),
        &[("#\n# GMT Sun\n# \n(0, 0) (1, 0) (0, 1)\n(0, 1)\n", "(0, 0)-(1, 0) (0, 0)-(0, 1)", &[])],
    );
    refuses(&weighted(), &[("a b {'weight': Fraction(1, 2)}\n", Length, 1, "not a number")]);
    doubts(
        &weighted(),
        &[("a b 7 2\nb c 1 3\n", "a-b=7 b-c=1", &[Columns]), ("a b 7 1700000000\n", "a-b=7", &[])],
    );
    doubts(&auto(), &[("Port 0 Port 1\nPort 0 Port 2\n", "Port-0 Port-0", &[Columns])]);
    refuses(&auto(), &[("New York Los Angeles {}\n", Ambiguous, 1, "spaces")]);
}

#[test]
fn a_comment_mark_inside_a_row_loses_nothing_quietly() {
    doubts(
        &auto(),
        &[
            ("from,to\n12 #3,12 #4\n12 #4,b\n", "12 #3-12 #4 12 #4-b", &[]),
            ("from,to\nb,c\n% fat,b\n", "b-c", &[Rows]),
            ("from,to\na,b # a remark\nb,c\n", "a-b # a remark b-c", &[SimilarIds]),
            ("% fat,b\nb,c\nc,b\n", "b-c c-b", &[Rows]),
            ("from,to\na,b\n#b,c\n", "a-b #b-c", &[Rows]),
            ("a b\n#b c\nb c\n", "a-b b-c", &[Rows]),
        ],
    );
}

#[test]
fn valid_files_with_quirks_are_read() {
    doubts(
        &auto(),
        &[
            ("0,0 0,1\n0,1 1,1\n1,1 1,0\n", "0,0-0,1 0,1-1,1 1,1-1,0", &[]),
            ("p edge 3 4\ne 1 2\ne 2 3", "1-2 2-3", &[]),
            ("lod 1\nv 0 0 0\nv 1 0 0\nl 1 2\n", "1-2", &[]),
            ("3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n", "0-1 0-2 1-2", &[]),
            ("<graphml><graph><node id='a'><![CDATA[<html>]]></node></graph></graphml>", "a", &[]),
            (
                "graph [ node [ label \"C:\\\" id 1 ] node [ label \"\\\"a\\\" is 5 long\" id 2 ] ]",
                "1 2",
                &[],
            ),
        ],
    );
    doubts(
        &weighted(),
        &[
            (
                "a,b,1.5\nb,c,\"1,250.5\"\nc,a,\"2,000,000\"\n",
                "a-b=1.5 b-c=1250.5 c-a=2000000.0",
                &[],
            ),
            ("from;to;weight\na;b;1.250,5\n", "a-b=1250.5", &[]),
        ],
    );
    refuses(&auto(), &[("p edge 3 4\ne 1 2\ne 2 1", Truncated, 3, "2 of the 4")]);
}

#[test]
fn messages_name_the_right_cause() {
    let lgl = auto().graph(Input::reader("star.lgl", &b"# a\nb 1\nc 2\n"[..])).unwrap_err();
    assert!(lgl.kind() == Unsupported && lgl.cause().contains("LGL"));
    let binary = read(&auto(), b"\x07\x01\0\0\0\0\x09").unwrap_err();
    assert!(!binary.mend().unwrap().contains("UTF-16"));
}

#[test]
fn doubts_are_notes_too_and_routine_is_silent() {
    assert_eq!(read(&auto(), "id,source,target,colour\n1,a,b,red\n").unwrap().notes(), []);
    let read = read(&auto(), "from,to\na,A\nA,a\n").unwrap().into_graph().unwrap();
    assert_eq!(read.notes.iter().map(Note::is_doubt).collect::<Vec<_>>(), [true, false]);
    assert_eq!(
        read.doubts[0].to_string(),
        "`a` and `A` differ only in case, but are two vertices; spell them alike if they are one"
    );
}
