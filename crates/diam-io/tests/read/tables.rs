//! Tables in memory. That they follow the rules of CSV is also tested in `exporters`.

use diam_graph::{Control, Stop};
use diam_io::{Column, DoubtKind, ErrorKind, Format, Table};

use crate::{auto, doubt_kinds, points, spell, weighted};

fn table<const N: usize>(columns: [(&str, Column<'static>); N]) -> Table<'static> {
    columns
        .into_iter()
        .fold(Table::new("frame"), |table, (name, column)| table.with_column(name, column))
}

fn numbers(values: &[i64]) -> Column<'static> {
    Column::integers(values.to_vec())
}

#[test]
fn names_choose_the_columns() {
    let towns = || Column::texts([Some("Oslo"), Some("Bodø, \"N\"\n#2")]);
    let edges = table([
        ("id", numbers(&[1, 2])),
        ("target", Column::categories(vec![1, 0], towns())),
        ("source", Column::floats(vec![7.0, 8.0])),
        ("length", Column::floats32(vec![0.1, 2.0])),
    ]);
    assert_eq!(
        spell(&weighted().graph_from_table(&edges).unwrap()),
        "7-Bodø, \"N\"\n#2=0.1 8-Oslo=2.0"
    );
    let places = table([
        ("lat", Column::floats(vec![59.9, 1e-7])),
        ("lon", numbers(&[10, 5])),
        ("z", numbers(&[0, 1])),
    ]);
    let file = auto().points_from_table(&places).unwrap();
    assert_eq!(
        (points::spell(&file), doubt_kinds(&file.doubts())),
        ("1:10,59.9 2:5,0.0000001".into(), vec![DoubtKind::UnusedZ])
    );
    assert_eq!(auto().with_z_column("z").points_from_table(&places).unwrap().z().unwrap().len(), 2);
    assert_eq!(auto().graph_from_table(&places).unwrap_err().kind(), ErrorKind::PointsNotGraph);
}

#[test]
fn a_row_that_equals_the_names_is_data_if_it_can_be() {
    let unnamed = table([("0", numbers(&[5, 0])), ("1", numbers(&[6, 1]))]);
    assert_eq!(points::spell(&auto().points_from_table(&unnamed).unwrap()), "1:5,6 2:0,1");
    let lengths = unnamed.with_column("2", numbers(&[9, 2]));
    assert_eq!(spell(&weighted().graph_from_table(&lengths).unwrap()), "5-6=9 0-1=2");

    let words = |ids: [&str; 2]| Column::texts(ids.map(Some));
    let lettered = table([("a", words(["b", "a"])), ("b", words(["c", "b"]))]);
    assert_eq!(spell(&auto().graph_from_table(&lettered).unwrap()), "b-c a-b");
    let joined = table([("from", words(["b", "from"])), ("to", words(["c", "to"]))]);
    assert_eq!(spell(&auto().graph_from_table(&joined).unwrap()), "b-c");
}

#[test]
fn a_missing_id_is_an_error_with_its_row() {
    for gap in [
        numbers(&[2, 3, 0]).with_missing(vec![false, false, true]),
        Column::floats(vec![2.0, 3.0, f64::NAN]),
        Column::texts([Some("2"), Some("3"), None]),
        Column::categories(vec![0, 0, -1], numbers(&[2])),
    ] {
        let error = auto()
            .graph_from_table(&table([("from", numbers(&[1, 2, 3])), ("to", gap)]))
            .unwrap_err();
        assert_eq!(
            error.to_string(),
            "frame, row 3: an edge needs two ends, but the id in `to` is missing"
        );
    }
}

#[test]
fn a_square_table_is_a_matrix_and_names_may_be_an_edge() {
    let square =
        table([("a", numbers(&[0, 1, 0])), ("b", numbers(&[1, 0, 1])), ("c", numbers(&[0, 1, 0]))]);
    let file = auto().graph_from_table(&square).unwrap();
    assert_eq!((file.format(), spell(&file)), (Format::AdjacencyMatrix, "a-b b-c".into()));
    let headless = table([("5", numbers(&[6])), ("6", numbers(&[7]))]);
    assert_eq!(
        doubt_kinds(&auto().graph_from_table(&headless).unwrap().doubts()),
        [DoubtKind::Header]
    );
    assert_eq!(spell(&auto().with_header(false).graph_from_table(&headless).unwrap()), "5-6 6-7");
}

#[test]
fn columns_that_do_not_fit_are_errors() {
    for unsound in [
        numbers(&[1]),
        numbers(&[1, 2]).with_missing(vec![true]),
        Column::packed_texts("é", vec![0, 1, 2]),
        Column::categories(vec![0, 1], numbers(&[1])),
    ] {
        let error =
            auto().graph_from_table(&table([("a", numbers(&[1, 2])), ("b", unsound)])).unwrap_err();
        assert!(error.cause().starts_with("the column `b` has"), "{error}");
    }
    assert!(
        auto().graph_from_table(&table([])).is_err()
            && auto().points_from_table(&table([])).is_err()
    );
}

#[test]
fn a_long_table_is_read_whole_and_within_the_limits() {
    let ids: Vec<_> = (0..50_000).map(|id| if id == 30_000 { -7 } else { id }).collect();
    let path = table([("u", numbers(&ids[..49_999])), ("v", numbers(&ids[1..]))]);
    let file = auto().graph_from_table(&path).unwrap();
    let labels: Vec<i64> = file.labels().iter().map(|id| id.to_string().parse().unwrap()).collect();
    assert!(labels.is_sorted() && labels.len() == ids.len());
    let ends = file.edges().iter().map(|edge| edge.map(|v| labels[v as usize]));
    assert!(ends.eq(ids.windows(2).map(|pair| [pair[0], pair[1]])));
    let frugal = auto().with_control(Control::new().with_memory_limit(100_000));
    assert_eq!(frugal.graph_from_table(&path).unwrap_err().stop(), Some(Stop::MemoryLimit));
}
