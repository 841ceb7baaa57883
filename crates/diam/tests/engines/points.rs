//! Every engine on points, against plain search of the graph that testing all pairs gives.

use diam::{Algorithm, Control, Graph, Options, PointGraph, Stop};
use diam_gen::points::{clusters, diamond, disc, lattice, ring, unit_box};
use diam_geo::{Points, Shape};

use crate::limits::{cancelling_at, is_true_stop};
use crate::reference::Expected;

const FAST: &[Algorithm] = &[Algorithm::Auto, Algorithm::Bounds, Algorithm::BitParallel];

/// The points, in the unit square, under each kind of shape of about this size.
fn under_shapes(points: &[[f64; 2]], size: f64) -> [PointGraph; 4] {
    let planar =
        |shape| PointGraph::new(Points::from_f64(points.to_vec()).unwrap(), shape).unwrap();
    // From the date line's one side to its other, and up to the pole.
    let degrees = points.iter().map(|[x, y]| [120.0 + 120.0 * x, 90.0 - 60.0 * y]);
    let on_globe = Shape::within(&format!("{}km", 6000.0 * size)).unwrap();
    [
        planar(Shape::square(size.try_into().unwrap()).unwrap()),
        planar(Shape::disk(size.try_into().unwrap()).unwrap()),
        planar(Shape::polygon(format!("0,0 {size},0 {},{size}", size / 4.0).parse().unwrap())),
        PointGraph::new(Points::from_f64(degrees).unwrap(), on_globe).unwrap(),
    ]
}

fn families(n: usize, seed: u64) -> [Vec<[f64; 2]>; 6] {
    let on_grid = |point: [f64; 2]| point.map(|at| (at * 20.0).round() / 20.0);
    [
        unit_box(n, seed),
        disc(n, seed),
        ring(n, 0.35, seed),
        clusters(n, 25, 0.03, seed),
        lattice(n),
        ring(n, 0.2, seed).into_iter().map(on_grid).collect(),
    ]
}

fn all_pairs(points: &PointGraph) -> Graph {
    let n = points.vertex_count();
    let pairs = (0..n as u32).flat_map(|u| (0..u).map(move |v| [u, v]));
    Graph::from_edges(n, &pairs.filter(|&[u, v]| points.adjacent(u, v)).collect::<Vec<_>>())
        .unwrap()
}

fn check(points: &PointGraph, algorithms: &[Algorithm], largest_only: bool) {
    let graph = all_pairs(points);
    let expected = Expected::listed(points, &graph, largest_only);
    algorithms.iter().for_each(|&algorithm| expected.check(algorithm, Options::new()));
}

#[test]
fn empty_tiny_and_equal_points() {
    let (a, b, c) = ([0.0, 0.0], [0.25, 0.0], [0.5, 0.0]);
    let sets: [&[[f64; 2]]; 7] = [
        &[],
        &[a],
        &[a, a],
        &[a; 70],
        &[a, c],
        &[c, a, a],
        &[b, a, c, b, a, [1.0, 1.0], [1.0, 1.0]],
    ];
    for points in sets.iter().flat_map(|points| under_shapes(points, 0.25)) {
        check(&points, Algorithm::ALL, false);
        check(&points, Algorithm::ALL, true);
    }
}

#[test]
fn small_random_sets() {
    for (seed, (n, size)) in (0..).zip([(9, 0.3), (40, 0.2), (70, 0.1), (70, 0.9)]) {
        for points in families(n, seed).iter().flat_map(|points| under_shapes(points, size)) {
            check(&points, Algorithm::ALL, seed % 2 == 1);
        }
    }
}

/// Dense enough for cluster searches, and for the hand-over to bit-parallel ones.
#[test]
fn cluster_bounds_on_larger_sets() {
    for (seed, (n, size)) in (0..).zip([(300, 0.5), (400, 0.25), (600, 0.15), (1100, 0.05)]) {
        for (at, points) in families(n, seed).iter().enumerate() {
            check(&under_shapes(points, size)[(at + seed as usize) % 4], FAST, false);
        }
    }
}

/// The points, some lifted to one of `floors` heights, under a cube and under a ball.
fn in_space(points: &[[f64; 2]], floors: usize, size: f64) -> [PointGraph; 2] {
    let height = |at: usize| ((at * 37 % floors) as f64 / floors as f64).try_into().unwrap();
    [Shape::square, Shape::disk].map(|shape| {
        let (plan, z) = (Points::from_f64(points.to_vec()).unwrap(), (0..points.len()).map(height));
        PointGraph::in_space(plan, z.collect(), shape(size.try_into().unwrap()).unwrap()).unwrap()
    })
}

#[test]
fn points_in_space() {
    let towers = [0, 1, 2, 9].map(|count| in_space(&vec![[0.5; 2]; count], 4, 0.25));
    towers.as_flattened().iter().for_each(|points| check(points, Algorithm::ALL, false));
    for (seed, (n, floors, size)) in (0..).zip([(40, 4, 0.25), (70, 100, 0.3), (700, 100, 0.3)]) {
        for (at, points) in families(n, seed).iter().enumerate() {
            let algorithms = if n < 100 { Algorithm::ALL } else { FAST };
            check(&in_space(points, floors, size)[at % 2], algorithms, seed % 2 == 1);
        }
    }
}

/// Some of these ranges put the longest distance at the very edge of a whole number of hops.
#[test]
fn waypoints_across_a_change_of_diameter() {
    for step in 0..16 {
        let points = ring(1500, [0.0, 0.3][step % 2], step as u64);
        let points = &under_shapes(&points, 0.13 + 0.002 * step as f64)[step / 2 % 4];
        let [bounded, swept] = [Algorithm::Bounds, Algorithm::BitParallel]
            .map(|it| diam::diameter(points, &Options::new().with_algorithm(it)).unwrap().value());
        assert_eq!(bounded, swept, "step {step}");
    }
}

#[test]
fn auto_sweeps_the_small_groups_that_clusters_leave() {
    let points = &under_shapes(&ring(4000, 0.3, 1), 0.07)[1];
    let [auto, swept] = [Algorithm::Auto, Algorithm::BitParallel]
        .map(|it| diam::eccentricities(points, &Options::new().with_algorithm(it)).unwrap());
    assert_eq!(auto.summary().engines(), [Algorithm::Bounds, Algorithm::BitParallel]);
    assert_eq!(auto.values(), swept.values());
}

/// On a sphere all eccentricities are alike, and bounds close next to nothing.
#[test]
fn auto_soon_leaves_bounds_that_are_of_no_use() {
    let golden_angle = 180.0 * (3.0 - 5f64.sqrt());
    let spiral = (0..4000).map(|at| {
        let height = f64::from(2 * at + 1) / 4000.0 - 1.0;
        [f64::from(at) * golden_angle % 360.0 - 180.0, height.asin().to_degrees()]
    });
    let globe = diam::PointGraph::new(
        diam::Points::from_f64(spiral).unwrap(),
        diam::Shape::within("2100km").unwrap(),
    )
    .unwrap();
    let (control, rounds) = (diam::Control::new(), std::sync::Arc::new(std::sync::Mutex::new(0)));
    let count = rounds.clone();
    let control = control
        .with_progress(move |it| *count.lock().unwrap() += usize::from(it.stage == "bounding"));
    let found = diam::eccentricities(&globe, &Options::new().with_control(control)).unwrap();
    let swept =
        diam::eccentricities(&globe, &Options::new().with_algorithm(Algorithm::BitParallel))
            .unwrap();
    assert_eq!(found.values(), swept.values());
    assert!(*rounds.lock().unwrap() < 30, "{rounds:?}");
}

#[test]
fn dense_points_take_few_searches() {
    let options = Options::new().with_algorithm(Algorithm::Bounds);
    for points in &under_shapes(&disc(20_000, 1), 0.07)[..2] {
        assert!(diam::diameter(points, &options).unwrap().summary().searches() < 100);
        assert!(diam::radius(points, &options).unwrap().summary().searches() < 100);
        assert!(diam::eccentricities(points, &options).unwrap().summary().searches() < 1500);
    }
}

#[test]
fn threads_change_no_witness() {
    let points = &under_shapes(&ring(9000, 0.3, 2), 0.09)[1];
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let options = Options::new();
        pool.install(|| {
            (diam::diameter(points, &options).unwrap(), diam::radius(points, &options).unwrap())
        })
    });
    assert_eq!(one, three);
}

#[test]
fn a_cancelled_run_proves_true_bounds() {
    let sets = [(ring(600, 0.3, 3), 0.2), (clusters(200, 12, 0.05, 3), 0.12)];
    let graphs = sets.map(|(points, size)| under_shapes(&points, size)[0].clone());
    for points in &graphs {
        let graph = all_pairs(points);
        let expected = Expected::listed(points, &graph, false);
        for &algorithm in Algorithm::ALL {
            let mut stops = 0;
            for nth in [0, 1, 2, 3, 5] {
                let options =
                    || Options::new().with_algorithm(algorithm).with_control(cancelling_at(nth));
                let diameter = diam::diameter(points, &options()).map(|answer| answer.value());
                let radius = diam::radius(points, &options()).map(|answer| answer.value());
                let all = diam::eccentricities(points, &options()).map(|answer| answer.diameter());
                stops += u32::from(is_true_stop(diameter, expected.diameter, Stop::Cancelled));
                stops += u32::from(is_true_stop(radius, expected.radius, Stop::Cancelled));
                stops += u32::from(is_true_stop(all, expected.diameter, Stop::Cancelled));
            }
            assert!(stops > 0, "{algorithm} never stopped");
        }
    }
}

#[test]
fn auto_plans_within_a_memory_limit_that_no_list_of_edges_fits() {
    let within =
        |bytes: usize| Options::new().with_control(Control::new().with_memory_limit(bytes * 500));
    for size in [0.08, 0.3] {
        let points = &under_shapes(&unit_box(500, 4), size)[0];
        let graph = all_pairs(points);
        let expected = Expected::listed(points, &graph, false);
        [200, 300, 600]
            .into_iter()
            .for_each(|bytes| expected.check(Algorithm::Auto, within(bytes)));
        let listed = diam::diameter(points, &within(130).with_algorithm(Algorithm::Intervals));
        assert!(is_true_stop(listed.map(|a| a.value()), expected.diameter, Stop::MemoryLimit));
    }
}

/// Each thread books a search, so a plan that is made after them would depend on their number.
#[test]
fn threads_change_no_witness_under_a_memory_limit() {
    let n = 6000;
    let points = &under_shapes(&ring(n, 0.3, 2), 0.07)[1];
    let pools = [1, 6].map(|it| rayon::ThreadPoolBuilder::new().num_threads(it).build().unwrap());
    for bytes_a_point in (110..500).step_by(15) {
        let [one, six] = pools.each_ref().map(|pool| {
            let control = Control::new().with_memory_limit(bytes_a_point * n);
            let options = Options::new().with_control(control);
            pool.install(|| {
                let (diameter, radius) =
                    (diam::diameter(points, &options), diam::radius(points, &options));
                (diameter.unwrap(), radius.unwrap())
            })
        });
        assert_eq!(one, six, "{bytes_a_point} bytes a point");
    }
}

fn squares(points: Vec<[f64; 2]>, side: &str) -> PointGraph {
    let shape = Shape::square(side.parse().unwrap()).unwrap();
    PointGraph::new(Points::from_f64(points).unwrap(), shape).unwrap()
}

#[test]
fn auto_takes_outlines_for_the_sums_of_many_points_in_large_squares() {
    // A second component makes the large one a part.
    let points = squares([vec![[9.0, 9.0]; 2], unit_box(80_000, 1)].concat(), "0.4");
    let by = |algorithm| diam::distances(&points, &Options::new().with_algorithm(algorithm));
    let [auto, swept] = [Algorithm::Auto, Algorithm::BitParallel].map(|it| by(it).unwrap());
    assert!(auto.summary().engines().contains(&Algorithm::Outlines), "{:?}", auto.summary());
    assert_eq!(auto.pairs_at_distance(), swept.pairs_at_distance());
    assert!(matches!(by(Algorithm::Outlines), Err(diam::Error::Unsupported { .. })));
}

#[test]
fn the_planner_takes_over_where_every_route_only_just_fits() {
    let (points, options) = (squares(diamond(40_000), "0.2"), Options::new());
    let diameter = diam::diameter(&points, &options).unwrap();
    let radius = diam::radius(&points, &options).unwrap();
    let all = diam::eccentricities(&points, &options).unwrap();
    assert_eq!((diameter.value(), diameter.path().len(), radius.value()), (5, 6, 5));
    assert_eq!(all.values(), vec![5; 40_000]);
    // One search from each point, after a few hundred by bounds, which alone take over 20,000.
    assert!((40_000..40_600).contains(&diameter.summary().searches()), "{:?}", diameter.summary());
}

#[test]
fn outlines_take_over_the_eccentricities_of_a_dense_ring() {
    let (points, options) = (squares(ring(200_000, 0.3, 1), "0.2"), Options::new());
    let all = diam::eccentricities(&points, &options).unwrap();
    assert!(all.summary().engines().contains(&Algorithm::Outlines), "{:?}", all.summary());
    let some = (0..200_000).step_by(199);
    let plain = options.with_algorithm(Algorithm::Bfs).with_sources(some.clone());
    let expected = diam::eccentricities(&points, &plain).unwrap();
    assert!(some.map(|v| all.values()[v as usize]).eq(expected.values().iter().copied()));
}
