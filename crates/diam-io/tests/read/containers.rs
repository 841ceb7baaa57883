//! Archives and Parquet. The files that they hold are compared with their twins in `fixtures`.

use std::path::Path;

use diam_io::ErrorKind::{Malformed, Truncated, Unsupported};

use crate::writers::compress;
use crate::{auto, read, spell, weighted};

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/formats").join(name))
        .unwrap()
}

#[test]
fn zeros_may_follow_a_gzip_member_and_nothing_else_may() {
    let member = compress(b"1 2\n", 1);
    let padded = [&member[..], &[0; 700], &member, &[0; 3]].concat();
    assert_eq!(spell(&read(&auto(), padded).unwrap()), "1-2 1-2");
    assert_eq!(
        read(&auto(), [&member[..], b"some other bytes"].concat()).unwrap_err().kind(),
        Malformed
    );
}

#[test]
fn a_zip_archive_must_hold_one_file_whose_name_then_counts() {
    assert_eq!(spell(&read(&auto(), fixture("single/relations.zip")).unwrap()), "a-b a-c");
    let error = read(&auto(), fixture("single/two-files.zip")).unwrap_err();
    assert!(error.kind() == Unsupported && error.cause().contains("`nodes.csv`, `edges.csv`"));
}

#[test]
fn parquet_values_are_spelled_as_in_a_csv_file() {
    let bytes = fixture("single/types.parquet");
    for (source, target, edges) in [
        ("int8", "uint64", "-3-18446744073709551615 4-0"),
        ("decimal", "float32", "-0.05-0.1 12.50-2.5"),
        ("date", "timestamp", "1969-12-31-2024-02-29T01:02:03.500 2000-03-01-1970-01-01T00:00:00"),
        ("flag", "uint32", "True-4294967295 False-1"),
    ] {
        let options = auto().with_source_column(source).with_target_column(target);
        assert_eq!(spell(&read(&options, &bytes).unwrap()), edges);
    }
    let gaps =
        read(&auto().with_source_column("int8").with_target_column("gaps"), &bytes).unwrap_err();
    assert_eq!(
        gaps.to_string(),
        "test, row 1: an edge needs two ends, but the id in `gaps` is missing"
    );
}

#[test]
fn no_cut_passes_and_no_damage_panics() {
    let names = [
        "compressed.csv.bz2",
        "one-file.zip",
        "snappy.parquet",
        "deltas-zstd.parquet",
        "plain-lz4.parquet",
    ];
    for name in names {
        let bytes = fixture(&format!("ferries/{name}"));
        let whole = spell(&read(&weighted(), &bytes).unwrap());
        for at in 6..bytes.len() {
            assert_eq!(read(&auto(), &bytes[..at]).unwrap_err().kind(), Truncated, "{name} {at}");
            let mut damaged = bytes.clone();
            damaged[at] ^= [0x01, 0x10, 0x80, 0xff][at % 4];
            // Parquet's checksums are optional.
            if let Ok(file) = read(&weighted(), damaged) {
                assert!(name.ends_with("parquet") || spell(&file) == whole, "{name} {at}");
            }
        }
    }
}

#[test]
fn damage_that_the_decoder_does_not_expect_is_an_error_too() {
    let error = read(&auto(), fixture("single/damaged-lengths.parquet")).unwrap_err();
    assert_eq!(error.to_string(), "test: the Parquet data is damaged: it cannot be decoded");
}
