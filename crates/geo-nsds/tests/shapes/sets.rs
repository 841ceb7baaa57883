//! The structure against plain bit sets, and its node visits against the paper's bounds.

use ball_encoding::{DeltaBalls, NeighbourSets, simulate_search};
use bitvec::prelude::*;
use diam_geo::{PointGraph, Points, Shape};
use diam_graph::{Control, Stop, UNREACHED, Vertex};
use geo_nsds::PolygonSets;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use crate::{CLOUDS, all_distances, cloud};

const SQUARE: &str = "0,0 2,0 2,2 0,2";
const TRIANGLE: &str = "0,0 3,0 1,2";
const DODECAGON: &str = "0,0 1,0 3,1 4,3 4,4 3,6 1,7 0,7 -2,6 -3,4 -3,3 -2,1";

/// All are a few units wide, with whole corners, so that they often touch on a grid.
const SHAPES: [&str; 9] = [
    SQUARE,
    TRIANGLE,
    DODECAGON,
    "1,0 2,1 1,2 0,1",
    "0,0 3,1 4,3 1,2",
    "0,0 7,6 6,5.01",
    "0,0 9,0 9,0.001 0,0.001",
    "0,0 0,2 1,3 3,1 2,0",
    "0,0 4,-1 5,0 5.5,2 4,3.25 1,3 -1,1",
];

fn graph_of(points: Points, shape: &str) -> (PointGraph, PolygonSets) {
    let graph = PointGraph::new(points, Shape::polygon(shape.parse().unwrap())).unwrap();
    let sets = PolygonSets::new(&graph, 9, &Control::new()).unwrap().unwrap();
    (graph, sets)
}

/// Random marks and listings that branch from old sets, in two stores.
fn check_history(graph: &PointGraph, sets: &PolygonSets, rng: &mut Rng) {
    let n = graph.vertex_count();
    let mut stores = [(); 2].map(|()| {
        let (store, empty) = sets.new_store();
        (store, vec![empty], vec![bitvec![0; n]])
    });
    for round in 0..60 {
        let (store, handles, models) = &mut stores[usize::from(rng.random_ratio(1, 4))];
        let newest = handles.len() - 1;
        let parent = if rng.random() { newest } else { rng.random_range(0..=newest) };
        let count = if rng.random_ratio(1, 5) { rng.random_range(0..12) } else { 1 };
        let centres: Vec<_> = (0..count).map(|_| rng.random_range(0..n as Vertex)).collect();
        handles.push(sets.add_neighbours(store, handles[parent], &centres));
        let covered = |v| centres.iter().any(|&centre| graph.adjacent(centre, v as Vertex));
        models.push((0..n).map(|v| models[parent][v] || covered(v)).collect());
        if round % 16 == 15 {
            let dropped = rng.random_range(0..handles.len());
            handles.remove(dropped);
            models.remove(dropped);
            sets.retain(store, handles);
        }

        for (store, handles, models) in &stores {
            let (other_store, other_handles, other_models) = &stores[rng.random_range(0..2)];
            let (a, b) = (handles.len() - 1, rng.random_range(0..other_handles.len()));
            let mut found = Vec::new();
            sets.list_differences((store, handles[a]), (other_store, other_handles[b]), &mut found);
            found.sort_unstable();
            let expected = (0..n).filter(|&v| models[a][v] != other_models[b][v]);
            assert_eq!(found, expected.map(|v| v as Vertex).collect::<Vec<_>>());
        }
    }
}

#[test]
fn branching_histories_match_bit_sets() {
    let mut rng = Rng::seed_from_u64(1);
    for shape in SHAPES {
        for kind in 0..CLOUDS {
            let largest = if kind < 6 { 2500 } else { 400 };
            for n in [1, rng.random_range(2..20), rng.random_range(63..260), largest] {
                let (graph, sets) = graph_of(cloud(kind, n, &mut rng), shape);
                check_history(&graph, &sets, &mut rng);
            }
        }
    }
}

#[test]
fn large_batches_in_long_stripes_match_bit_sets() {
    let mut rng = Rng::seed_from_u64(4);
    for shape in [SQUARE, "1,0 2,1 1,2 0,1", TRIANGLE] {
        for digits in [0, 1, 3] {
            let mut coordinate = |width: f64| format!("{:.digits$}", width * rng.random::<f64>());
            let points = (0..2000).map(|_| [40.0, 9.0].map(|at| coordinate(at).parse().unwrap()));
            let (graph, sets) = graph_of(points.collect(), shape);
            let (mut store, empty) = sets.new_store();
            for _ in 0..6 {
                // Centres from a thin row leave a long outline with many steps.
                let row = rng.random_range(0.0..9.0);
                let near = |&v: &Vertex| {
                    let y = graph.points().as_slice()[v as usize][1].to_f64();
                    (y - row).abs() < 0.6 && rng.random_ratio(1, 4)
                };
                let centres: Vec<_> = (0..2000).filter(near).collect();
                let set = sets.add_neighbours(&mut store, empty, &centres);
                let mut found = Vec::new();
                sets.list_differences((&store, empty), (&store, set), &mut found);
                found.sort_unstable();
                let covered = |&v: &Vertex| centres.iter().any(|&centre| graph.adjacent(centre, v));
                assert_eq!(found, (0..2000).filter(covered).collect::<Vec<_>>());
            }
        }
    }
}

#[test]
fn distances_match_plain_search() {
    let (mut rng, control) = (Rng::seed_from_u64(2), Control::new());
    for (seed, shape) in (0..3 * CLOUDS).zip(SHAPES.iter().cycle()) {
        let n = [seed as usize % 3, 40, 500][(seed / CLOUDS) as usize];
        let (points, sets) = graph_of(cloud(seed, n, &mut rng), shape);
        let table = all_distances(&points);

        let mut balls = DeltaBalls::new(&sets, seed, &control).unwrap();
        while balls.step().unwrap() {
            let within = |row: &Vec<u32>| row.iter().filter(|&&d| d <= balls.radius()).count();
            assert!(table.iter().map(within).eq(balls.ball_sizes().iter().map(|&s| s as usize)));
        }
        let widest = table.iter().flatten().filter(|&&d| d != UNREACHED).max();
        assert_eq!(balls.radius(), widest.copied().unwrap_or(0));
        for v in (0..n as Vertex).take(3) {
            assert_eq!(simulate_search(&sets, v, &control).unwrap(), table[v as usize]);
        }
    }
}

/// The most visits of one mark, and of one listing per point listed plus one.
fn worst_visits(points: Vec<[f64; 2]>, shape: &str) -> (u64, f64) {
    let n = points.len() as Vertex;
    let (_, sets) = graph_of(Points::from_f64(points).unwrap(), shape);
    let mut rng = Rng::seed_from_u64(3);
    let (mut store, empty) = sets.new_store();
    let (mut worst_mark, mut worst_listing) = (0, 0.0f64);
    for _ in 0..8 {
        let centres: Vec<_> = (0..24).map(|_| rng.random_range(0..n)).collect();
        let mut marked = |centres: &mut dyn Iterator<Item = &Vertex>| {
            let mut history = vec![empty];
            for &centre in centres.flat_map(|centre| [centre; 2]) {
                let before = store.mark_visits();
                history.push(sets.add_neighbours(
                    &mut store,
                    history[history.len() - 1],
                    &[centre],
                ));
                worst_mark = worst_mark.max(store.mark_visits() - before);
            }
            history
        };
        // The two histories end in equal sets that share no node.
        let (forward, backward) = (marked(&mut centres.iter()), marked(&mut centres.iter().rev()));
        let pairs = forward.iter().zip(&forward[1..]).chain(forward.iter().zip(&backward).skip(40));
        for (&a, &b) in pairs {
            let mut found = Vec::new();
            let visits = sets.list_differences_counted((&store, a), (&store, b), &mut found);
            worst_listing = worst_listing.max(visits as f64 / (found.len() + 1) as f64);
        }
    }
    (worst_mark, worst_listing)
}

#[test]
fn visits_grow_logarithmically_from_a_thousand_to_a_hundred_thousand_points() {
    type Layout = fn([f64; 2]) -> [f64; 2];
    let layouts: [(&str, Layout); 4] = [
        ("uniform", |point| point),
        ("repeated", |point| point.map(f64::floor)),
        ("rows", |[x, y]| [x, y.floor()]),
        ("many stripes", |[x, y]| [x, (1e5 * y).floor()]),
    ];
    // But for the last layout, a polygon covers about a fifth of the points. Among 100,000 a scan
    // would visit some 600 nodes.
    for (shape, width, per_level) in
        [(SQUARE, 9.0, 9.0), (TRIANGLE, 9.0, 12.0), (DODECAGON, 27.0, 21.0)]
    {
        for (name, layout) in layouts {
            for n in [1000, 10_000, 100_000] {
                let points = diam_gen::points::unit_box(n, 4).into_iter();
                let points = points.map(|point| layout(point.map(|at| at * width))).collect();
                let (mark, listing) = worst_visits(points, shape);
                let log = (n as f64).log2();
                let case = format!("{shape}, {name}, {n} points: {mark} and {listing:.1} visits");
                assert!(mark as f64 <= per_level * log && listing <= 2.0 * log, "{case}");
            }
        }
    }
}

#[test]
fn a_batch_visits_fewer_nodes_than_its_polygons_one_by_one() {
    let mut rng = Rng::seed_from_u64(5);
    for (shape, width, per_level) in
        [(SQUARE, 9.0, 9.0), (TRIANGLE, 9.0, 12.0), (DODECAGON, 27.0, 21.0)]
    {
        for n in [1000, 30_000] {
            let points = diam_gen::points::unit_box(n, 4).into_iter();
            let points = Points::from_f64(points.map(|point| point.map(|at| at * width))).unwrap();
            let (_, sets) = graph_of(points, shape);
            let mut visits = |size: usize| {
                let centres: Vec<_> = (0..size).map(|_| rng.random_range(0..n as Vertex)).collect();
                let (mut store, empty) = sets.new_store();
                sets.add_neighbours(&mut store, empty, &centres);
                let batched = store.mark_visits();
                centres.iter().fold(empty, |set, &v| sets.add_neighbours(&mut store, set, &[v]));
                let case = format!("{shape}, {size} of {n} points: {batched} visits");
                assert!(batched as f64 <= per_level * size as f64 * (n as f64).log2(), "{case}");
                assert!(batched <= store.mark_visits() - batched, "{case}");
                batched
            };
            let [_, some, many] = [4, 64, 1024].map(&mut visits);
            // Only the outline of parallelograms is marked, and most of a large batch is hidden.
            assert!(shape != SQUARE || many <= 3 * some, "{some} and {many} visits");
        }
    }
}

#[test]
fn an_order_is_kept_only_while_its_deltas_stay_small() {
    let n = 4500;
    let points =
        diam_gen::points::unit_box(n, 6).into_iter().map(|point| point.map(|at| at * 20.0));
    let (_, sets) = graph_of(Points::from_f64(points).unwrap(), "0,0 1.5,0 1.5,1.5 0,1.5");
    let control = Control::new();
    let centres = (0..n as Vertex).step_by(409);
    let rows: Vec<_> = centres.map(|v| (v, simulate_search(&sets, v, &control).unwrap())).collect();
    let mut balls = DeltaBalls::new(&sets, 6, &control).unwrap();
    let (mut order, mut fresh_size, mut fresh_orders) = (Vec::new(), 0, 0);
    while balls.step().unwrap() {
        if order != balls.encoding().order() {
            (order, fresh_size) = (balls.encoding().order().to_vec(), balls.total_delta_size());
            fresh_orders += 1;
        }
        assert!(balls.total_delta_size() <= 2 * fresh_size);
        let compare = |place: usize, holds: &[bool], _| {
            if let Some((_, row)) = rows.iter().find(|(v, _)| *v == order[place]) {
                assert!(row.iter().map(|&d| d <= balls.radius()).eq(holds.iter().copied()));
            }
        };
        balls.encoding().for_each_ball(&control, compare).unwrap();
    }
    assert!((2..balls.radius() / 2).contains(&fresh_orders), "{fresh_orders} orders");
}

#[test]
fn total_delta_size_grows_slower_than_the_papers_bound() {
    let total = |n| {
        let points = Points::from_f64(diam_gen::points::unit_box(n, 5)).unwrap();
        let (_, sets) = graph_of(points, "0,0 0.3,0 0.3,0.3 0,0.3");
        let mut balls = DeltaBalls::new(sets, 5, &Control::new()).unwrap();
        let mut total = 0;
        while balls.step().unwrap() {
            total += balls.total_delta_size();
        }
        assert_eq!(balls.radius(), 4);
        total as f64
    };
    assert!((total(4000) / total(500)).log(8.0) <= 1.75);
}

#[test]
fn other_shapes_and_limits_are_refused() {
    let points = || Points::from_f64(diam_gen::points::unit_box(1000, 1)).unwrap();
    let disks = PointGraph::new(points(), Shape::disk(1.into()).unwrap()).unwrap();
    assert!(PolygonSets::new(&disks, 0, &Control::new()).unwrap().is_none());

    let squares = PointGraph::new(points(), Shape::square(1.into()).unwrap()).unwrap();
    let control = Control::new().with_memory_limit(10_000);
    assert_eq!(PolygonSets::new(&squares, 0, &control).err(), Some(Stop::MemoryLimit));
    let control = Control::new();
    control.cancel();
    assert_eq!(PolygonSets::new(&squares, 0, &control).err(), Some(Stop::Cancelled));
}
