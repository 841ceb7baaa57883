//! Every kind of network, from its input to its fields.

use diam::{Control, Number, Shape};
use diam_front::{AnyNetwork, Dataset, Error, Question, Reading, Reason, Request, Value};
use diam_graph::Lengths;
use diam_io::Input;

fn read(text: &str, reading: &Reading, control: &Control) -> Result<Dataset, Error> {
    reading.one(Input::reader("input", text.as_bytes()), control)
}

fn request(question: Question) -> Request {
    Request { question, k: Some(Number::Whole(1)), per_vertex: true, ..Request::default() }
}

/// A triangle of each kind, with the eccentricities of its corners.
fn triangles() -> Vec<(Dataset, [f64; 3])> {
    let (whole, real) = ("a b 1\nb c 2\nc a 4\n", "a b 0.5\nb c 2\nc a 4\n");
    let edges = |weighted, directed| Reading {
        weighted: Some(weighted),
        directed: Some(directed),
        ..Reading::default()
    };
    let points = Reading { shape: Some(Shape::within("4").unwrap()), ..Reading::default() };
    let cases = [
        (whole, edges(false, false), [1.0, 1.0, 1.0]),
        (whole, edges(false, true), [2.0, 2.0, 2.0]),
        (whole, edges(true, false), [3.0, 2.0, 3.0]),
        (whole, edges(true, true), [3.0, 6.0, 5.0]),
        (real, edges(true, false), [2.5, 2.0, 2.5]),
        (real, edges(true, true), [2.5, 6.0, 4.5]),
        ("x,y\n0,0\n3,0\n0,4\n", points, [1.0, 2.0, 2.0]),
    ];
    cases.map(|(text, how, values)| (read(text, &how, &Control::new()).unwrap(), values)).into()
}

#[test]
fn every_kind_answers_whole_and_in_parts() {
    let (control, request) = (Control::new(), request(Question::Eccentricities));
    for (dataset, expected) in triangles() {
        let parts = [0..1, 1..3].map(|sources| dataset.part(&request, sources, &control).unwrap());
        for answer in [dataset.ask(&request, &control), dataset.merge(&request, &parts, &control)] {
            let own = answer.unwrap().own;
            let rows = own.columns().flat_map(|column| column.rows());
            assert_eq!(rows.map(|(_, value)| value.to_f64()).collect::<Vec<_>>(), expected);
        }
        assert!(dataset.is_connected(&control).unwrap());
    }
}

#[test]
fn no_answer_has_a_name_twice() {
    for (dataset, _) in triangles() {
        for &(_, question) in Question::NAMED {
            let Ok(answer) = dataset.ask(&request(question), &Control::new()) else {
                assert_eq!(question, Question::Inspect);
                assert!(dataset.network.is_directed() || dataset.network.is_weighted());
                continue;
            };
            let shared = answer.shared();
            let mut names: Vec<_> = answer.own.iter().chain(shared.iter()).map(|f| f.0).collect();
            names.sort_unstable();
            assert!(names.windows(2).all(|pair| pair[0] != pair[1]), "{names:?}");
        }
    }
}

#[test]
fn building_books_at_least_what_it_builds() {
    let n = 1000;
    let edges: Vec<_> = (1..n as u32).map(|v| [v - 1, v]).collect();
    let lengths = [Lengths::Whole(vec![2; n - 1]), Lengths::Real(vec![0.5; n - 1])];
    for lengths in lengths.iter().map(Some).chain([None]) {
        for directed in [false, true] {
            let build = |control| AnyNetwork::from_edges(n, &edges, lengths, directed, &control);
            let bytes = build(Control::new()).unwrap().memory();
            let refused = build(Control::new().with_memory_limit(bytes * 99 / 100));
            assert!(matches!(refused, Err(Error::Stopped(s)) if s.reason == Reason::MemoryLimit));
            assert!(build(Control::new().with_memory_limit(2 * bytes)).is_ok());
        }
    }
}

#[test]
fn a_whole_k_is_never_rounded_up_to_a_real_length() {
    let length = 1u128 << 60;
    let (lengths, control) = (Lengths::Real(vec![length as f64]), Control::new());
    let edge = AnyNetwork::from_edges(2, &[[0, 1]], Some(&lengths), false, &control).unwrap();
    let edge = Dataset::from(edge);
    for (k, holds) in [(length - 1, false), (length, true)] {
        let request = Request { k: Some(Number::Whole(k)), ..request(Question::Check) };
        assert_eq!(edge.ask(&request, &control).unwrap().own["holds"].is_true(), holds);
    }
}

#[test]
fn an_engine_that_cannot_be_named_is_listed_too() {
    let edges = Vec::from_iter((1..5000).map(|v| [v - 1, v]));
    let path = AnyNetwork::from_edges(5000, &edges, None, false, &Control::new()).unwrap();
    let request = Request { question: Question::Distances, ..Request::default() };
    let shared = Dataset::from(path).ask(&request, &Control::new()).unwrap().shared();
    assert!(matches!(shared["engines"].items(), [Value::Text(name)] if name == "tree"));
}
