//! Parts that users may have stored still merge, and a part is tied to its exact shape.

use crate::stored_cases::{ENDS, N, REAL, WHOLE, networks, points, polygon, selections};
use diam::partial::{self, Part, PartError};
use diam::{
    Algorithm, Digraph, Error, Graph, Network, Options, Shape, WeightedDigraph, WeightedGraph,
};
use std::fs;

/// One part a line: the version of its format, the network, the question, and the bytes in hex.
/// Those of version 1 were written by the first release.
const STORED: &str = include_str!("stored_parts/a80eb9a.txt");

/// The relative error that the order of a sum may cause.
const ROUNDING: f64 = 1e-14;

fn decode(hex: &str) -> Part {
    let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
    let bytes: Vec<u8> = (0..hex.len()).step_by(2).map(byte).collect();
    let part = Part::from_bytes(&bytes).unwrap();
    assert_eq!(part.to_bytes(), bytes, "a part that is passed on keeps its version");
    part
}

fn stored(version: u8, name: &str, question: &str) -> Vec<Part> {
    let start = format!("{version} {name} {question} ");
    STORED.lines().filter_map(|line| line.strip_prefix(&start)).map(decode).collect()
}

fn check<N: Network>(name: &str, network: &N, versions: &[u8]) {
    let options = Options::new().with_per_vertex(true);
    let sums = diam::distances(network, &options).unwrap();
    let all = diam::eccentricities(network, &options).unwrap();
    for &version in versions {
        let mut parts = stored(version, name, "distances");
        for _stored_then_mixed in 0..2 {
            let merged = partial::merge_distances(network, &parts, &options).unwrap();
            assert_eq!(merged.per_vertex(), sums.per_vertex(), "{name}");
            assert_eq!(merged.pairs_at_distance(), sums.pairs_at_distance(), "{name}");
            assert_eq!(merged.wiener_index(), sums.wiener_index(), "{name}");
            parts[0] = partial::distances(network, parts[0].sources(), &options).unwrap();
        }
        let parts = stored(version, name, "eccentricities");
        let merged = partial::merge_eccentricities(network, &parts, &options).unwrap();
        assert_eq!(merged.values(), all.values(), "{name}");
    }
}

#[test]
fn stored_parts_of_every_kind_of_network_merge() {
    check("graph", &Graph::from_edges(N, &ENDS).unwrap(), &[1]);
    check("digraph", &Digraph::from_arcs(N, &ENDS).unwrap(), &[1]);
    check("whole", &WeightedGraph::from_edges(N, &ENDS, &WHOLE).unwrap(), &[1]);
    check("real", &WeightedGraph::from_edges(N, &ENDS, &REAL).unwrap(), &[1]);
    check("whole-arcs", &WeightedDigraph::from_arcs(N, &ENDS, &WHOLE).unwrap(), &[1]);
    check("real-arcs", &WeightedDigraph::from_arcs(N, &ENDS, &REAL).unwrap(), &[1]);
    check("square", &points(Shape::square(1.into()).unwrap()), &[1, 2]);
    check("disk", &points(Shape::within("1.0").unwrap()), &[1, 2]);
    check("globe", &points(Shape::within("120km").unwrap()), &[1, 2]);
    check("triangle", &polygon("0,0 1,0 0,1"), &[1, 2]);
}

#[test]
fn stored_parts_of_chosen_pairs_merge() {
    let network = &WeightedDigraph::from_arcs(N, &ENDS, &REAL).unwrap();
    let some = Options::new().with_cutoff(3u32).with_inward(true).with_targets([0, 1, 2, 4, 6]);
    let parts = |question| stored(4, "real-arcs", question);
    let merged = partial::merge_closeness(network, &parts("closeness"), &some).unwrap();
    assert_eq!(merged.reached(), [2, 2, 2, 3, 3, 0, 0]);
    let each = some.clone().with_per_vertex(true);
    let merged = partial::merge_efficiency(network, &parts("efficiency"), &each).unwrap();
    assert_eq!(merged.harmonic().unwrap()[3], (3, 1.0 / 0.2 + 1.0 / (0.1 + 0.2)));
    let merged =
        partial::merge_distances(network, &parts("distances"), &some.with_bin(0.5)).unwrap();
    assert_eq!(merged.pairs_in_bin().unwrap(), [6, 3, 0, 0, 0, 3]);
}

/// `cargo xtask record` made a file for each release after the first.
#[test]
fn the_parts_of_each_later_release_merge_into_todays_answers() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/arcs/stored_parts");
    let files = fs::read_dir(folder).unwrap().map(|file| fs::read_to_string(file.unwrap().path()));
    let records: String = files.map(Result::unwrap).filter(|text| text != STORED).collect();
    assert!(!records.is_empty());
    let (networks, selections) = (networks(), selections());
    for line in records.lines() {
        let words = Vec::from_iter(line.split(' '));
        let [name, question, selection, first, second] = words[..] else { panic!("{line}") };
        let case = words[..3].join(" ");
        let (_, network) = networks.iter().find(|it| it.0 == name).expect(&case);
        let (_, options) = selections.iter().find(|it| it.0 == selection).expect(&case);
        let whole = network.answer(question, None, options).expect(&case).numbers;
        let mut parts = [first, second].map(decode);
        for _stored_then_mixed in 0..2 {
            let merged = network.answer(question, Some(&parts), options).expect(&case);
            let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= ROUNDING * b;
            let agrees = merged.numbers.len() == whole.len()
                && merged.numbers.iter().zip(&whole).all(is_near);
            assert!(agrees, "{case}: the parts give {merged:?}, and not {whole:?}");
            if selection == "separators" {
                assert_eq!(merged.engines, [Algorithm::Separators], "{case}");
            }
            parts[0] = network.part(question, parts[0].sources(), options).expect(&case);
        }
    }
}

#[test]
fn parts_of_another_shape_are_refused() {
    let within = |range| points(Shape::within(range).unwrap());
    let networks = [
        polygon("0,0 1,0 0,1"),
        polygon("0,0 2,0 0,2"),
        polygon("0,0 1,0 1,1"),
        points(Shape::square(1.into()).unwrap()),
        within("1"),
        within("2"),
        within("1km"),
        within("1mi"),
    ];
    let options = Options::new();
    for (made_on, network) in networks.iter().enumerate() {
        let bytes = partial::distances(network, 0..N, &options).unwrap().to_bytes();
        let parts = [Part::from_bytes(&bytes).unwrap()];
        for (merged_on, other) in networks.iter().enumerate() {
            let refusal = (made_on != merged_on).then_some(Error::Part(PartError::OtherNetwork));
            assert_eq!(partial::merge_distances(other, &parts, &options).err(), refusal);
        }
    }
}
