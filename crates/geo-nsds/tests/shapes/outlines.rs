//! Outlines against plain search, and their sizes.

use diam_gen::points::{clusters, diamond, lattice, ring, strip, unit_box};
use diam_geo::{PointGraph, Points, Shape};
use diam_graph::{Control, Stop, UNREACHED, Vertex};
use geo_nsds::{CellWeights, Cells, OutlineSearch, OutlineWork, side_count};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use crate::{CLOUDS, all_distances, cloud};

const PARALLELOGRAMS: [&str; 4] =
    ["0,0 2,0 2,2 0,2", "1,0 2,1 1,2 0,1", "0,0 3,1 4,3 1,2", "0,0 9,0 9,0.001 0,0.001"];

fn squares(points: Vec<[f64; 2]>, side: &str) -> PointGraph {
    let shape = Shape::square(side.parse().unwrap()).unwrap();
    PointGraph::new(Points::from_f64(points).unwrap(), shape).unwrap()
}

fn cells_of(graph: &PointGraph) -> Cells {
    Cells::new(graph, &Control::new()).unwrap().unwrap()
}

/// Every source, with whole weights and with weights from all over the range of floats.
fn check(graph: &PointGraph, rng: &mut Rng) {
    let (cells, n) = (cells_of(graph), graph.vertex_count());
    let whole = Vec::from_iter((0..n).map(|_| f64::from(rng.random_range(0..4))));
    let scales = [0.0, 5e-324, 1e-20, 1.0, 1e13, 1e300];
    let wild = Vec::from_iter(
        (0..n).map(|_| scales[rng.random_range(0..scales.len())] * rng.random_range(1.0..9.0)),
    );
    let weights = [&whole, &wild]
        .map(|all| CellWeights::new(&cells, |v| all[v as usize], &Control::new()).unwrap());
    let mut search = OutlineSearch::new(&cells, &weights);
    for (source, row) in (0..).zip(all_distances(graph)) {
        let cutoff = if rng.random_ratio(1, 4) { rng.random_range(0..4) } else { UNREACHED - 1 };
        let mut levels =
            vec![(0, 0.0, 0.0); 1 + *row.iter().filter(|&&d| d <= cutoff).max().unwrap() as usize];
        for (v, &distance) in row.iter().enumerate().filter(|&(_, &d)| d <= cutoff) {
            let level = &mut levels[distance as usize];
            *level = (level.0 + 1, level.1 + whole[v], level.2 + wild[v]);
        }
        let counts = Vec::from_iter(levels.iter().map(|level| level.0));
        assert_eq!(search.run(source, cutoff), counts, "from {source} of {n}");
        for (distance, (_, whole, wild)) in (0..).zip(levels) {
            assert_eq!(search.weight(0, distance), whole);
            assert!((search.weight(1, distance) - wild).abs() <= 1e-12 * wild);
        }
    }
}

#[test]
fn clouds_with_ties_and_equal_points_match_plain_search() {
    let mut rng = Rng::seed_from_u64(3);
    for (shape, kind) in
        PARALLELOGRAMS.iter().flat_map(|it| (0..CLOUDS).map(move |kind| (it, kind)))
    {
        for n in [0, 1, 2, rng.random_range(3..70), if kind < 6 { 600 } else { 200 }] {
            let shape = Shape::polygon(shape.parse().unwrap());
            check(&PointGraph::new(cloud(kind, n, &mut rng), shape).unwrap(), &mut rng);
        }
    }
}

/// Uniform points, less those in walls that leave gaps at alternate ends, and in a hole.
fn maze(n: usize, seed: u64) -> Vec<[f64; 2]> {
    let is_free = |&[x, y]: &[f64; 2]| {
        let (wall, is_across) = ((x / 0.36) as u32, x % 0.36 > 0.2);
        let is_wall = is_across && if wall % 2 == 0 { y < 0.8 } else { y > 0.2 };
        !is_wall && (x - 0.85).hypot(y - 0.5) > 0.1
    };
    unit_box(n, seed).into_iter().filter(is_free).collect()
}

#[test]
fn rings_mazes_strips_and_clusters_match_plain_search() {
    let mut rng = Rng::seed_from_u64(4);
    for (seed, (n, side)) in (0..).zip([(1200, "0.4"), (1200, "0.15"), (700, "0.05")]) {
        for points in [
            unit_box(n, seed),
            lattice(900),
            ring(n, 0.35, seed),
            maze(n, seed),
            strip(n, 0.2, seed),
            strip(n, 0.002, seed),
            diamond(800),
            clusters(n, 12, 0.04, seed),
        ] {
            check(&squares(points, side), &mut rng);
        }
    }
}

/// That of twenty sources.
fn work(graph: &PointGraph) -> OutlineWork {
    let (cells, n) = (cells_of(graph), graph.vertex_count());
    let mut search = OutlineSearch::new(&cells, &[]);
    for source in (0..n as Vertex).step_by(n / 20) {
        assert_eq!(search.run(source, u32::MAX).iter().sum::<u64>(), n as u64);
    }
    search.take_work()
}

#[test]
fn outlines_of_uniform_points_hardly_grow_with_their_number() {
    let [few, many] = [2_000, 128_000].map(|n| work(&squares(unit_box(n, 1), "0.2")));
    assert!(many.outline <= 20 * 120 && many.outline <= 2 * few.outline, "{few:?} {many:?}");
    assert!(many.queries <= 5 * many.outline, "{many:?}");
}

#[test]
fn outlines_along_slanted_lines_hold_a_share_of_all_points() {
    let n = 4000;
    let line = |at: usize| {
        let (along, across) = ((at / 4) as f64 / 5000.0, (at % 4) as f64 * 0.25);
        [across + along, across - along]
    };
    assert!(work(&squares((0..n).map(line).collect(), "0.3")).outline >= 20 * n as u64 / 20);
}

#[test]
fn other_shapes_and_limits_are_refused() {
    let points = || Points::from_f64(unit_box(5000, 1)).unwrap();
    let triangle = Shape::polygon("0,0 1,0 0,1".parse().unwrap());
    for (shape, sides) in [(triangle, Some(6)), (Shape::within("1").unwrap(), None)] {
        let graph = PointGraph::new(points(), shape).unwrap();
        assert!(Cells::new(&graph, &Control::new()).unwrap().is_none());
        assert_eq!(side_count(&graph), sides);
    }
    let (graph, cramped) =
        (squares(unit_box(5000, 1), "0.2"), Control::new().with_memory_limit(9999));
    assert_eq!(Cells::new(&graph, &cramped).unwrap_err(), Stop::MemoryLimit);
    assert_eq!(
        CellWeights::new(&cells_of(&graph), |_| 1.0, &cramped).unwrap_err(),
        Stop::MemoryLimit
    );
}
