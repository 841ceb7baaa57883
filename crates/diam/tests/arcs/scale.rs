//! Shapes on which a search from every vertex would be quadratic take few.

use diam::{Digraph, Network, Options, Vertex, WeightedDigraph, WeightedGraph};
use diam_gen::{cycle, grid, random_regular, star, torus};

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

#[test]
fn ties_are_kept_beyond_sixteen_bits() {
    let edges = Vec::from_iter(torus(100, 100).edges());
    let searches = |length: &dyn Fn(&[Vertex; 2]) -> u64| {
        let graph =
            WeightedGraph::from_edges(10_000, &edges, &Vec::from_iter(edges.iter().map(length)))
                .unwrap();
        diam::diameter(&graph, &Options::new()).unwrap().summary().searches()
    };
    let by_axis = |base: u64| move |&[u, v]: &[Vertex; 2]| base + u64::from(u / 100 == v / 100);
    let counts = [
        searches(&|_| 159),
        searches(&|_| 160),
        searches(&|_| 7_000_000_001),
        searches(&by_axis(160)),
        searches(&by_axis(5_000_000)),
    ];
    assert!(counts.iter().all(|&count| count < 60), "{counts:?}");

    for n in [31_992, 31_994, 70_000] {
        let Sample { arcs, .. } = Sample::oriented(&cycle(n), 1.0, 1);
        let answer =
            diam::diameter(&Digraph::from_arcs(n, &arcs).unwrap(), &Options::new()).unwrap();
        assert!(
            answer.value() as usize == n / 2 && answer.summary().searches() < 300,
            "{:?}",
            answer.summary()
        );
    }
}

/// Each ring leads into the core, so that every search from one covers it.
#[test]
fn small_components_are_swept_together_and_get_no_searches_of_their_own() {
    let core = Sample::oriented(&random_regular(2000, 4, 1), 1.0, 1).arcs;
    for size in [15, 16, 40] {
        let ring = |first: Vertex| {
            (0..size)
                .map(move |at| [first + at, first + (at + 1) % size])
                .chain([[first, first % 2000]])
        };
        let arcs = Vec::from_iter(
            (0..100).flat_map(|at| ring(2000 + at * size)).chain(core.iter().copied()),
        );
        let graph = Digraph::from_arcs(2000 + 100 * size as usize, &arcs).unwrap();
        let (control, sweeps) =
            (diam::Control::new(), std::sync::Arc::new(std::sync::atomic::AtomicUsize::new(0)));
        let count = sweeps.clone();
        let control = control.with_progress(move |it| {
            count.fetch_add(
                usize::from(it.stage == "sweeping"),
                std::sync::atomic::Ordering::Relaxed,
            );
        });
        let found = diam::eccentricities(&graph, &Options::new().with_control(control)).unwrap();
        let plain =
            diam::eccentricities(&graph, &Options::new().with_algorithm(diam::Algorithm::Bfs))
                .unwrap();
        assert_eq!(found.values(), plain.values());
        let (sweeps, all) =
            (sweeps.load(std::sync::atomic::Ordering::Relaxed), graph.vertex_count() / 512);
        assert!(all - 5 <= sweeps && sweeps <= all + 4, "{sweeps} sweeps for rings of {size}");
    }
}

/// It would take 10⁹ steps of a search if each source followed its path alone.
#[test]
fn sources_follow_a_long_path_together_for_their_last_digits() {
    let (n, length) = (30_000, |v: Vertex| 0.1 + f64::from(v % 7) / 3.0);
    let edges = Vec::from_iter((1..n).map(|v| [v - 1, v]));
    let graph =
        WeightedGraph::from_edges(n as usize, &edges, &Vec::from_iter((1..n).map(length))).unwrap();
    let found = diam::eccentricities(&graph, &Options::new()).unwrap();
    for v in (0..n).step_by(997) {
        let [down, up]: [f64; 2] = [(1..=v).rev().map(length).sum(), (v + 1..n).map(length).sum()];
        assert_eq!(found.of(v), Some(down.max(up)));
    }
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
