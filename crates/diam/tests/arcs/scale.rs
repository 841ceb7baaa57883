//! Shapes on which a search from every vertex would be quadratic take few.

use diam::{Digraph, Network, Options, Vertex, WeightedDigraph, WeightedGraph};
use diam_gen::{grid, star};

use crate::samples::Sample;

const N: Vertex = 70_000;

fn searches<N: Network>(network: &N) -> [u64; 3] {
    let options = Options::new();
    [
        diam::diameter(network, &options).unwrap().summary().searches(),
        diam::radius(network, &options).unwrap().summary().searches(),
        diam::eccentricities(network, &options).unwrap().summary().searches(),
    ]
}

#[test]
fn a_long_path_takes_few_searches() {
    let arcs: Vec<_> = (1..N).map(|v| [v - 1, v]).collect();
    let lengths: Vec<u64> = (1..N).map(|v| u64::from(v % 7)).collect();
    let hops = Digraph::from_arcs(N as usize, &arcs).unwrap();
    assert_eq!(diam::diameter(&hops, &Options::new()).unwrap().value(), N - 1);
    for counts in [
        searches(&hops),
        searches(&WeightedDigraph::from_arcs(N as usize, &arcs, &lengths).unwrap()),
        searches(&WeightedGraph::from_edges(N as usize, &arcs, &lengths).unwrap()),
    ] {
        assert!(counts.iter().all(|&count| count < 40), "{counts:?}");
    }
}

#[test]
fn a_star_takes_few_searches() {
    let Sample { n, arcs, .. } = Sample::oriented(&star(N as usize), 0.9, 1);
    for counts in [
        searches(&Digraph::from_arcs(n, &arcs).unwrap()),
        searches(&WeightedGraph::from_edges(n, &arcs, &vec![2.5; arcs.len()]).unwrap()),
    ] {
        assert!(counts.iter().all(|&count| count < 40), "{counts:?}");
    }
}

#[test]
fn streets_with_real_lengths_take_a_small_share_of_the_searches() {
    let mut sample = Sample::oriented(&grid(80, 80), 0.9, 1);
    let lengths = sample.real_lengths(2);
    let counts = searches(&WeightedDigraph::from_arcs(sample.n, &sample.arcs, &lengths).unwrap());
    assert!(counts[0] < 100 && counts[1] < 100 && counts[2] < 1600, "{counts:?}");
}

/// The worst case that the docs state: more than one search for each vertex, but only a few.
#[test]
fn a_diameter_can_take_more_searches_than_there_are_vertices() {
    for n in [3, 20, 300] {
        let arcs: Vec<_> = (0..n).map(|v| [v, (v + 1) % n]).collect();
        let ring = WeightedDigraph::from_arcs(arcs.len(), &arcs, &vec![0.1; arcs.len()]).unwrap();
        let [count, ..] = searches(&ring);
        assert!(u64::from(n) < count && count <= 4 * u64::from(n), "{count} for {n}");
    }
}
