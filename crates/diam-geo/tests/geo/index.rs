//! Everything edge-free, against the graph that testing all pairs gives.

use std::collections::HashMap;

use diam_geo::{BatchSearch, PointGraph, PointIndex, PointSearch, Points, Shape};
use diam_graph::{Components, Control, Graph, Search, Stop, UNREACHED};
use rand::{RngExt, SeedableRng};

use crate::cases::{Case, Rng};

fn all_pairs(graph: &PointGraph) -> Graph {
    let n = graph.vertex_count();
    let pairs = (0..n as u32).flat_map(|u| (0..u).map(move |v| [u, v]));
    Graph::from_edges(n, &pairs.filter(|&[u, v]| graph.adjacent(u, v)).collect::<Vec<_>>()).unwrap()
}

fn distances(graph: &Graph, sources: &[u32]) -> Vec<u32> {
    let mut search = Search::new(graph);
    sources.iter().fold(vec![UNREACHED; graph.vertex_count()], |nearest, &source| {
        search.run_plain(source);
        nearest.iter().zip(search.distances()).map(|(a, b)| *a.min(b)).collect()
    })
}

fn check_batch(index: &PointIndex, sites: &Graph, stride: usize) {
    let sources: Vec<u32> = sites.vertices().step_by(stride).take(BatchSearch::WIDTH).collect();
    let mut expected = vec![Vec::new(); sites.vertex_count()];
    let mut plain = Search::new(sites);
    let mut measure = |&source: &u32| {
        let eccentricity = plain.run_plain(source);
        for &site in plain.reached() {
            let level = &mut expected[plain.distances()[site as usize] as usize];
            level.resize(sites.vertex_count(), 0);
            level[site as usize] += index.vertices_at(source).len() as u32;
        }
        eccentricity
    };
    let eccentricities: Vec<u32> = sources.iter().map(&mut measure).collect();
    let found = BatchSearch::new(index).run(&sources, &Control::new(), |distance, reached| {
        let level = (0..).zip(std::mem::take(&mut expected[distance as usize]));
        assert!(level.filter(|&(_, count)| count > 0).eq(reached.iter().copied()));
    });
    assert!(expected.iter().all(Vec::is_empty));
    assert_eq!(found, Ok(eccentricities));
}

fn check(graph: &PointGraph, seed: u64) {
    let (control, rng) = (&Control::new(), &mut Rng::seed_from_u64(seed));
    let (index, listed) = (PointIndex::new(graph, control).unwrap(), all_pairs(graph));
    assert_eq!(index.to_graph(control).unwrap(), listed, "seed {seed}");
    assert_eq!(index.edge_count(control), Ok(listed.edge_count() as u64), "seed {seed}");
    assert_eq!(index.components(control).unwrap(), Components::of(&listed), "seed {seed}");
    if listed.vertex_count() <= 128 {
        assert_eq!(index.estimated_edge_count(), listed.edge_count() as u64, "seed {seed}");
    }
    let sites = 0..index.site_count() as u32;
    let firsts: Vec<u32> = sites.map(|site| index.vertices_at(site)[0]).collect();
    let site_graph = listed.induced(&firsts).unwrap();
    assert_eq!(index.to_site_graph(control).unwrap(), site_graph, "seed {seed}");
    check_batch(&index, &site_graph, 1 + seed as usize % 7 * firsts.len() / 100);
    let mut search = PointSearch::new(&index);
    for size in [1, 1, 3, 40].into_iter().filter(|_| !firsts.is_empty()) {
        let sources: Vec<u32> = (0..size).map(|_| rng.random_range(listed.vertices())).collect();
        let found = index.distances_from(&sources, control).unwrap();
        assert_eq!(found, distances(&listed, &sources), "seed {seed}");

        let mut neighbours = Vec::new();
        index.for_each_neighbour(sources[0], |v| neighbours.push(v));
        neighbours.sort_unstable();
        assert_eq!(neighbours, listed.neighbours(sources[0]), "seed {seed}");

        let cluster: Vec<u32> =
            (index.site_of(sources[0])..firsts.len() as u32).take(size).collect();
        let joined = |a: u32, b: u32| graph.adjacent(firsts[a as usize], firsts[b as usize]);
        let common: Vec<u32> =
            site_graph.vertices().filter(|&a| cluster.iter().all(|&b| joined(a, b))).collect();
        assert_eq!(search.start_at_common_neighbours(&cluster), !common.is_empty(), "seed {seed}");
        let (depth, expected) = (search.finish(control).unwrap(), distances(&site_graph, &common));
        let levels = search.levels();
        for distance in 0..=depth + 1 {
            let there = site_graph.vertices().filter(|&site| expected[site as usize] == distance);
            let vertices: usize = there.clone().map(|site| index.vertices_at(site).len()).sum();
            assert!(levels.runs(distance).flatten().eq(there), "seed {seed}");
            assert_eq!(levels.vertex_count(distance), vertices, "seed {seed}");
        }
        if let Some(path) = levels.farthest().and_then(|site| levels.path_to(site)) {
            assert_eq!((path.len() as u32, expected[path[0] as usize]), (depth + 1, 0));
            assert!(path.windows(2).all(|hop| joined(hop[0], hop[1])), "seed {seed}");
        }
    }
}

#[test]
fn grids_with_ties() {
    for seed in 0..120 {
        check(&Case::new(seed, [3, 60, 250, 500][seed as usize % 4]).graph, seed);
        check(&Case::in_space(seed, [3, 60, 250][seed as usize % 3]).graph, seed);
    }
}

#[test]
fn clusters_of_very_different_widths() {
    for seed in 0..18 {
        let rng = &mut Rng::seed_from_u64(seed);
        let mut points = Vec::new();
        for _ in 0..12 {
            let centre = [0, 1].map(|_| f64::from(rng.random_range(0..8)) / 2.0);
            let width = [0.0, 1e-17, 1e-3, 0.1, 2.0][rng.random_range(0..5)];
            for _ in 0..rng.random_range(0..130) {
                points.push(centre.map(|at| at + width * rng.random_range(-1.0..1.0)));
            }
        }
        let shape = match seed % 3 {
            0 => Shape::square(1.into()).unwrap(),
            1 => Shape::disk(1.into()).unwrap(),
            _ => Shape::polygon("0,0 1,0 0.5,1".parse().unwrap()),
        };
        check(&PointGraph::new(Points::from_f64(points).unwrap(), shape).unwrap(), seed);
    }
}

#[test]
fn the_globe_with_its_poles_and_date_line() {
    for seed in 0..12 {
        let rng = &mut Rng::seed_from_u64(seed);
        let mut degrees = |limit: i32| f64::from(5 * rng.random_range(-limit / 5..=limit / 5));
        let points = Points::from_f64((0..600).map(|_| [degrees(180), degrees(90)])).unwrap();
        let range =
            ["1m", "556km", "1500km", "4000km", "10007.557221km", "30000km"][seed as usize % 6];
        check(&PointGraph::new(points, Shape::within(range).unwrap()).unwrap(), seed);
    }
}

fn uniform(n: usize, shape: Shape) -> PointGraph {
    let mut rng = Rng::seed_from_u64(1);
    PointGraph::new(Points::from_f64((0..n).map(|_| rng.random())).unwrap(), shape).unwrap()
}

#[test]
fn components_of_a_tree_built_in_parallel() {
    let (graph, control) = (uniform(30_000, Shape::within("0.007").unwrap()), &Control::new());
    let index = PointIndex::new(&graph, control).unwrap();
    let listed = index.to_graph(control).unwrap();
    assert_eq!(index.components(control).unwrap(), Components::of(&listed));
}

#[test]
fn a_tree_grown_in_plots_keeps_every_point_and_merges_the_equal() {
    let (rng, control) = (&mut Rng::seed_from_u64(2), &Control::new());
    // A third lie in one place, a few far off, and the rest on a lattice where many meet.
    let mut place = |v: usize| match v % 3 {
        0 => [7.0, 7.0],
        _ => [(); 2].map(|()| f64::from(rng.random_range(0..400) << (v % 1000 / 998 * 12))),
    };
    let places = Vec::from_iter((0..70_000).map(&mut place));
    let points = Points::from_f64(places.iter().copied()).unwrap();
    let graph = PointGraph::new(points, Shape::square(1.into()).unwrap()).unwrap();
    let mut at: HashMap<[i64; 2], Vec<u32>> = HashMap::new();
    (0..)
        .zip(&places)
        .for_each(|(v, place)| at.entry(place.map(|it| it as i64)).or_default().push(v));
    let index = PointIndex::new(&graph, control).unwrap();
    assert_eq!(index.site_count(), at.len());
    let listed = index.to_site_graph(control).unwrap();
    for (&[x, y], vertices) in &at {
        let site = index.site_of(vertices[0]);
        assert!(index.vertices_at(site) == vertices);
        let around = (0..9).filter_map(|step| at.get(&[x + step / 3 - 1, y + step % 3 - 1]));
        let mut expected =
            Vec::from_iter(around.map(|it| index.site_of(it[0])).filter(|&it| it != site));
        expected.sort_unstable();
        assert_eq!(listed.neighbours(site), expected);
    }
}

#[test]
fn work_follows_the_boundary() {
    for shape in [Shape::within("0.2"), Shape::square("0.2".parse().unwrap())] {
        let [small, large] = [10_000, 160_000].map(|n| {
            let graph = uniform(n, shape.clone().unwrap());
            let index = PointIndex::new(&graph, &Control::new()).unwrap();
            let mut search = PointSearch::new(&index);
            search.start(&[index.site_of(0)]);
            search.finish(&Control::new()).unwrap();
            search.nodes_opened()
        });
        assert!(large < 6 * small, "16 times the points opened {large} nodes against {small}");
    }
}

#[test]
fn gaps_are_shares_of_the_reach() {
    let row = Points::from_f64((0..400).map(|x| [f64::from(x), 0.0])).unwrap();
    for shape in [Shape::disk(100.into()), Shape::square(100.into())] {
        let graph = PointGraph::new(row.clone(), shape.unwrap()).unwrap();
        let index = PointIndex::new(&graph, &Control::new()).unwrap();
        let mut search = PointSearch::new(&index);
        search.start(&[index.site_of(0)]);
        search.advance();
        let gaps = search.levels().gaps(1, &[50, 125, 200, 201].map(|v| index.site_of(v)));
        let percent: Vec<f64> = gaps.iter().map(|gap| (100.0 * gap).round()).collect();
        assert_eq!(percent, [0.0, 25.0, 100.0, f64::INFINITY]);
    }
}

#[test]
fn limits_stop_the_work() {
    let graph = uniform(2000, Shape::within("0.5").unwrap());
    let control = Control::new().with_memory_limit(1 << 20);
    let index = PointIndex::new(&graph, &control).unwrap();
    assert_eq!(index.to_graph(&control).err(), Some(Stop::MemoryLimit));
    control.cancel();
    assert_eq!(index.components(&control).err(), Some(Stop::Cancelled));
    assert_eq!(index.distances_from(&[0], &control).err(), Some(Stop::Cancelled));
}
