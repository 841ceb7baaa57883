//! Each family has the properties that define it.

use diam_gen::*;
use diam_graph::{Graph, Search, StrongComponents, UNREACHED};

fn eccentricity_of_first(graph: &Graph) -> Option<u32> {
    let mut search = Search::new(graph);
    let farthest = search.run(0);
    (!search.distances().contains(&UNREACHED)).then_some(farthest)
}

#[test]
fn fixed_families_have_their_known_sizes() {
    for (graph, edges, eccentricity) in [
        (path(9), 8, 8),
        (cycle(9), 9, 4),
        (star(9), 8, 1),
        (complete(9), 36, 1),
        (grid(3, 5), 22, 6),
        (torus(4, 7), 56, 5),
        (hypercube(5), 80, 5),
    ] {
        assert_eq!(graph.edge_count(), edges);
        assert_eq!(eccentricity_of_first(&graph), Some(eccentricity));
    }
}

#[test]
fn random_families_are_connected_with_their_known_edge_counts() {
    for n in (4..40).chain([5000]) {
        let seed = n as u64;
        for (graph, edges) in [
            (apollonian(n, seed), 3 * n - 6),
            (sphere(n, seed), 3 * n - 6),
            (outerplanar(n, seed), 2 * n - 3),
            (random_tree(n, seed), n - 1),
            (scale_free(n, 3, seed), 3 * n - 6),
        ] {
            assert_eq!((graph.vertex_count(), graph.edge_count()), (n, edges));
            assert!(eccentricity_of_first(&graph).is_some());
        }
        assert!(eccentricity_of_first(&interval_graph(n, 6, seed)).is_some());
    }
}

#[test]
fn every_feasible_degree_and_edge_count_is_met_exactly() {
    for n in 0..16 {
        for degree in (0..n).filter(|degree| n * degree % 2 == 0) {
            for seed in 0..20 {
                let graph = random_regular(n, degree, seed);
                assert!(graph.vertices().all(|v| graph.degree(v) == degree));
            }
        }
        for m in 0..=n * n.saturating_sub(1) / 2 {
            assert_eq!(gnm(n, m, 1).edge_count(), m);
        }
    }
}

#[test]
fn tiny_sizes_work() {
    for n in 0..4 {
        let random = [apollonian, sphere, outerplanar, random_tree, road, delaunay]
            .map(|family| family(n, 1));
        let others = [scale_free, interval_graph, small_components].map(|family| family(n, 3, 1));
        let fixed = [path(n), cycle(n), star(n), grid(1, n), torus(n, 1)];
        assert!(random.iter().chain(&others).chain(&fixed).all(|g| g.vertex_count() == n));
    }
}

#[test]
fn shuffling_and_union_keep_the_edges() {
    let union = disjoint_union([&path(3), &cycle(4)]);
    assert_eq!(union.neighbours(3), [4, 6]);
    assert_ne!(shuffled(&union, 1), union);
    assert_eq!(shuffled(&union, 1).edge_count(), 6);
}

#[test]
fn points_lie_in_their_regions() {
    let from_centre = |[x, y]: [f64; 2]| (x - 0.5).hypot(y - 0.5);
    assert!(points::ring(500, 0.3, 1).into_iter().all(|p| (0.3..0.5).contains(&from_centre(p))));
    for set in [points::unit_box(99, 1), points::clusters(99, 4, 0.1, 1), points::lattice(99)] {
        assert_eq!(set.len(), 99);
        assert!(set.as_flattened().iter().all(|c| (0.0..1.0).contains(c)));
    }
}

#[test]
fn roads_are_connected_and_sparse() {
    let roads = road(5000, 1);
    assert!(eccentricity_of_first(&roads).is_some());
    assert!((6000..7500).contains(&roads.edge_count()), "{}", roads.edge_count());
}

#[test]
fn a_delaunay_mesh_lacks_only_the_edges_across_its_hull() {
    let mesh = delaunay(5000, 1);
    assert!(eccentricity_of_first(&mesh).is_some());
    let hull = 3 * 5000 - 3 - mesh.edge_count();
    assert!((10..40).contains(&hull), "{hull}");
}

#[test]
fn hubs_are_added_with_their_links() {
    let graph = with_hubs(&path(100), 3, 50, 1);
    assert_eq!((graph.vertex_count(), graph.edge_count()), (103, 99 + 150));
    assert!((100..103).all(|hub| graph.degree(hub) == 50));
    assert_eq!(with_hubs(&path(2), 1, 50, 1), complete(3));
}

#[test]
fn each_ring_is_a_strong_component_beside_the_core() {
    let graph = core_with_rings(1000, 40, 24, 1);
    let strong = StrongComponents::of(graph.forward());
    let parts = strong.components();
    let sizes = Vec::from_iter((0..parts.count()).map(|at| parts.members(at).len()));
    assert_eq!(sizes.iter().filter(|&&size| size == 24).count(), 40);
    assert!(sizes.iter().any(|size| (900..=1000).contains(size)));
}

#[test]
fn lengths_have_their_range_and_their_huge_ones() {
    let plain = lengths::decimal(500, 1);
    assert!(plain.iter().all(|length| (0.1..=100.0).contains(length)));
    let closed = lengths::with_huge(plain.clone(), 10, 1e9, 1);
    let changed = closed.into_iter().zip(plain).filter(|(new, old)| new != old);
    assert_eq!(Vec::from_iter(changed.map(|(new, _)| new)), [1e9; 10]);
}
