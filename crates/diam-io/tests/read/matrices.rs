//! What the entries of a matrix mean.

use diam_io::DoubtKind::{Entries, Format};

use crate::{auto, doubts, named, weighted};

const SPARSE: &str = "%%MatrixMarket matrix coordinate real";

#[test]
fn inf_nan_and_na_are_no_edge() {
    doubts(
        &weighted(),
        &[
            ("0 2 inf\n2 0 3\ninf 3 0\n", "1-2=2 2-3=3", &[]),
            ("NaN,2,0\n2,NaN,3\n0,3,NaN\n", "1-2=2 2-3=3", &[]),
            (",2,\n2,,3\n,3,\n", "1-2=2 2-3=3", &[]),
            (
                "\"\",\"a\",\"b\",\"c\"\n\"a\",NA,1,NA\n\"b\",1,NA,1\n\"c\",NA,1,NA\n",
                "a-b=1 b-c=1",
                &[],
            ),
            ("0 0 Inf\n0 0 3\nInf 3 0\n", "2-3=3 1", &[Entries]),
            ("%%MatrixMarket matrix array real general\n2 2\n0\ninf\n1\nnan\n", "1-2=1", &[]),
            (&format!("{SPARSE} general\n3 3 2\n1 2 inf\n2 3 4\n"), "2-3=4 1", &[]),
        ],
    );
    doubts(&auto(), &[("0 2 -1\n2 0 3\n-1 3 0\n", "1-2 1-3 2-3", &[Entries])]);
}

#[test]
fn a_huge_value_in_many_places_may_be_no_edge() {
    doubts(
        &auto(),
        &[
            ("0 2 999\n2 0 3\n999 3 0\n", "1-2 1-3 2-3", &[Entries]),
            ("0 2 9\n2 0 3\n9 3 0\n", "1-2 1-3 2-3", &[]),
        ],
    );
}

#[test]
fn a_matrix_may_hold_truth_values_or_follow_its_size() {
    doubts(
        &auto(),
        &[
            ("FALSE,TRUE,FALSE\nTRUE,FALSE,TRUE\nFALSE,TRUE,FALSE\n", "1-2 2-3", &[]),
            (",a,b,\na,0,1,\nb,1,0,\n", "a-b", &[]),
            (",a,b\na,False,True\nb,True,False\n", "a-b", &[]),
            ("3\n0 1 0\n1 0 1\n0 1 0\n", "1-2 2-3", &[]),
        ],
    );
}

#[test]
fn names_that_r_makes_up_or_rewrites_do_not_hide_a_matrix() {
    doubts(
        &auto(),
        &[
            ("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,0\n\"2\",1,0,1\n\"3\",0,1,0\n", "1-2 2-3", &[]),
            ("\"V1\" \"V2\" \"V3\"\n\"1\" 0 1 0\n\"2\" 1 0 1\n\"3\" 0 1 0\n", "1-2 2-3", &[]),
            (",X7,New.York,c\n7,0,1,0\nNew York,1,0,1\nc,0,1,0\n", "7-New York New York-c", &[]),
        ],
    );
}

#[test]
fn a_symmetric_square_is_a_matrix_whatever_its_diagonal() {
    doubts(
        &auto(),
        &[
            ("7,3,0,0\n3,9,5,0\n0,5,4,2\n0,0,2,8\n", "1-1 1-2 2-2 2-3 3-3 3-4 4-4", &[]),
            ("7,3,0\n3,9,5\n0,5,4\n", "7-3 3-9 0-5", &[Format]),
        ],
    );
    doubts(&named("edgelist"), &[("7,3,0\n3,9,5\n0,5,4\n", "7-3 3-9 0-5", &[])]);
}

#[test]
fn repeated_sparse_entries_add_up() {
    let general = format!("{SPARSE} general\n3 3 4\n1 2 1\n2 3 4\n1 2 2\n2 1 9\n");
    doubts(&weighted(), &[(&general, "1-2=3 2-3=4 2-1=9", &[Entries])]);
    doubts(&auto(), &[(&general, "1-2 2-3 1-2 2-1", &[])]);
    let symmetric = format!("{SPARSE} symmetric\n2 2 2\n2 1 0.5\n2 1 2\n");
    doubts(&weighted().with_directed(true), &[(&symmetric, "2-1=2.5 1-2=2.5", &[Entries])]);
}
