//! Weights that are strengths.

use diam_io::{ErrorKind, ReadOptions};

use crate::{auto, doubts, refuses};

fn strengths() -> ReadOptions {
    auto().with_strengths(true)
}

#[test]
fn a_strength_is_inverted_and_zero_is_no_edge() {
    doubts(
        &strengths().with_weighted(false),
        &[
            ("a b 4\nb c 0\n", "a-b=0.25 c", &[]),
            ("a b 0.0e5\nb c 0.5\n", "b-c=2.0 a", &[]),
            ("from,to,length,strength\na,b,3,8\n", "a-b=0.125", &[]),
            (
                ",a,b,c\na,1,0.5,0\nb,0.5,1,2\nc,0,2,1\n",
                "a-a=1.0 a-b=2.0 b-b=1.0 b-c=0.5 c-c=1.0",
                &[],
            ),
            (
                "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 2\n3 2 0\n",
                "2-1=0.5 3",
                &[],
            ),
        ],
    );
    let repeated = "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n1 2 3\n";
    doubts(&strengths(), &[(repeated, "1-2=0.25", &[diam_io::DoubtKind::Entries])]);
}

#[test]
fn a_strength_that_has_no_length_is_refused_with_its_line() {
    refuses(
        &strengths(),
        &[
            ("a b 4\nb c -1\n", ErrorKind::Length, 2, "strength `-1` is negative"),
            ("a b 4\nb c 1e-320\n", ErrorKind::Length, 2, "too small"),
            ("a b 4\nb c 1e-999\n", ErrorKind::Length, 2, "too small"),
            ("a b 4\nb c\nc d 1\n", ErrorKind::Length, 2, "no strength"),
        ],
    );
}
