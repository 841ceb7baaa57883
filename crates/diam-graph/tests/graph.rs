//! Graphs, components and searches against an adjacency matrix.

use diam_graph::{Components, Graph, GraphError, Search, UNREACHED};
use rand::{RngExt, SeedableRng, seq::SliceRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

fn random_edges(seed: u64) -> (usize, Vec<[u32; 2]>) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let n = rng.random_range(1..50);
    let m = rng.random_range(0..4 * n);
    (n as usize, (0..m).map(|_| [rng.random_range(0..n), rng.random_range(0..n)]).collect())
}

fn floyd_warshall(n: usize, edges: &[[u32; 2]]) -> Vec<Vec<u32>> {
    let mut d = vec![vec![UNREACHED; n]; n];
    for &[u, v] in edges {
        d[u as usize][v as usize] = 1;
        d[v as usize][u as usize] = 1;
    }
    (0..n).for_each(|v| d[v][v] = 0);
    for k in 0..n {
        for i in 0..n {
            for j in 0..n {
                d[i][j] = d[i][j].min(d[i][k].saturating_add(d[k][j]));
            }
        }
    }
    d
}

#[test]
fn searches_and_components_agree_with_floyd_warshall() {
    for seed in 0..200 {
        let (n, edges) = random_edges(seed);
        let expected = floyd_warshall(n, &edges);
        let graph = Graph::from_edges(n, &edges).unwrap();
        let components = Components::of(&graph);
        let mut search = Search::new(&graph);
        for u in graph.vertices() {
            let row = &expected[u as usize];
            let adjacent: Vec<u32> = graph.vertices().filter(|&v| row[v as usize] == 1).collect();
            assert_eq!(graph.neighbours(u), adjacent);
            let farthest = *row.iter().filter(|&&d| d != UNREACHED).max().unwrap();
            assert_eq!((search.run_plain(u), search.distances()), (farthest, &row[..]));
            assert_eq!((search.run(u), search.distances()), (farthest, &row[..]));
            assert_eq!(search.clone().into_components(), components);
            for v in graph.vertices() {
                let together = components.component_of(u) == components.component_of(v);
                assert_eq!(together, row[v as usize] != UNREACHED);
                let hops = search.path_to(v).map(|path| path.len() as u32 - 1);
                assert_eq!(hops.unwrap_or(UNREACHED), row[v as usize]);
            }
        }
    }
}

#[test]
fn subgraphs_keep_exactly_the_edges_inside() {
    for seed in 0..100 {
        let (n, edges) = random_edges(seed);
        let graph = Graph::from_edges(n, &edges).unwrap();
        let mut kept: Vec<u32> = graph.vertices().collect();
        kept.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
        kept.truncate(n - seed as usize % n);
        let place = |v| kept.iter().position(|&w| w == v).map(|at| at as u32);
        let inside: Vec<_> =
            graph.edges().filter_map(|[u, v]| Some([place(u)?, place(v)?])).collect();
        assert_eq!(graph.induced(&kept), Graph::from_edges(kept.len(), &inside));
        let components = Components::of(&graph);
        for c in 0..components.count() {
            assert_eq!(Ok(components.subgraph(&graph, c)), graph.induced(components.members(c)));
        }
    }
}

#[test]
fn the_first_of_equal_components_is_the_largest() {
    let components = Components::of(&Graph::from_edges(5, &[[3, 4], [1, 2]]).unwrap());
    assert_eq!(components.members(components.largest().unwrap()), [1, 2]);
    assert_eq!(Components::of(&Graph::default()).largest(), None);
}

#[test]
fn bad_vertices_are_errors() {
    assert!(matches!(Graph::from_edges(2, &[[0, 2]]), Err(GraphError::NoSuchVertex { .. })));
    assert!(matches!(Graph::from_edges(usize::MAX, &[]), Err(GraphError::TooManyVertices(_))));
    let graph = Graph::from_edges(2, &[[0, 1]]).unwrap();
    assert_eq!(graph.induced(&[1, 1]), Err(GraphError::RepeatedVertex(1)));
}

#[test]
fn levels_shared_among_threads_come_out_the_same() {
    let (n, mut rng) = (600_000, Xoshiro256PlusPlus::seed_from_u64(1));
    let mut end = || rng.random_range(0..n);
    let edges: Vec<[u32; 2]> = (0..n + n / 4).map(|_| [end(), end()]).collect();
    let graph = Graph::from_edges(n as usize, &edges).unwrap();
    let source = graph.vertices().max_by_key(|&v| graph.degree(v)).unwrap();
    let [alone, shared] = [1, 3].map(|threads| {
        let mut search = Search::new(&graph);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| search.run(source));
        search
    });
    let mut plain = Search::new(&graph);
    plain.run_plain(source);
    assert!(shared.distances() == plain.distances() && shared.reached() == alone.reached());
}

/// Edges whose first ends are mostly low, so that a few rows are long.
fn skewed_edges(n: u32, m: usize) -> Vec<[u32; 2]> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(n.into());
    let mut end = |power| (f64::from(n) * rng.random::<f64>().powi(power)) as u32;
    (0..m).map(|_| [end(6), end(1)]).collect()
}

#[test]
fn rows_are_sorted_and_distinct_at_every_size() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let sizes =
        [(1, 600), (2, 600), (40, 300), (2048, 5000), (2049, 200_000), (5_000_000, 250_000)];
    for (n, m) in sizes {
        let mut edges = skewed_edges(n, m);
        let mut expected = Vec::from_iter(edges.iter().flat_map(|&[u, v]| [[u, v], [v, u]]));
        expected.retain(|[u, v]| u != v);
        expected.sort_unstable();
        expected.dedup();
        let graph = pool.install(|| Graph::from_edges(n as usize, &edges)).unwrap();
        let row = |u| graph.neighbours(u).iter().map(move |&v| [u, v]);
        assert!(graph.vertices().flat_map(row).eq(expected), "{n} vertices");
        assert!(Graph::from_owned_edges(n as usize, edges.clone()) == Ok(graph));
        edges.extend([[0, n + 1], [n, 0]]);
        let refused = pool.install(|| Graph::from_owned_edges(n as usize, edges));
        assert!(matches!(refused, Err(GraphError::NoSuchVertex { vertex, .. }) if vertex == n + 1));
    }
}

#[test]
fn a_list_that_is_freed_in_stages_loses_no_edge() {
    let n = 4_500_000;
    let graph = Graph::from_owned_edges(n as usize, (1..n).map(|v| [v, v - 1]).collect()).unwrap();
    assert!(graph.edges().eq((1..n).map(|v| [v - 1, v])));
}

#[test]
fn levels_round_hubs_agree_with_plain_search() {
    let graph = Graph::from_edges(140_001, &skewed_edges(140_001, 300_000)).unwrap();
    let (mut search, mut plain) = (Search::new(&graph), Search::new(&graph));
    for source in [0, 1, 500, 70_000, 139_999, 140_000] {
        assert_eq!(search.run(source), plain.run_plain(source));
        assert!(search.distances() == plain.distances());
        assert!(search.reached().is_sorted_by_key(|&v| plain.distances()[v as usize]));
        assert_eq!(search.reached().len(), plain.reached().len());
    }
}
