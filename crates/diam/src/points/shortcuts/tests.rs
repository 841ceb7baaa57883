//! `outlines` cannot be named, and `auto` takes it only for many points. So it is run from here.

use diam_gen::points::{lattice, ring, strip, unit_box};
use diam_geo::{Points, Shape};
use diam_graph::{Cutoff, Summand};

use super::*;
use crate::query::Rows;
use crate::{Decay, Options};

/// Runs outlines with this allowance, checks them against searches, and returns the engines that ran.
fn check(points: Vec<[f64; 2]>, query: Query, allowance: u64) -> Vec<Algorithm> {
    let square = Shape::square("0.2".parse().unwrap()).unwrap();
    let graph = &PointGraph::new(Points::from_f64(points).unwrap(), square).unwrap();
    let options = Options::new();
    let job = &Job::new(&options);
    let index = &PointIndex::new(graph, job.control).unwrap();
    let shapes = Shapes { index, graph, members: None };
    let deltas = DeltaEngine { shapes, query, job };
    let found = OutlineEngine { deltas, allowance, pairs: 0, prepared: None }.run().unwrap();
    let engines = job.summary(0, None, 0).engines;

    let means = Means { algorithm: Algorithm::Bfs, ..Means::of(job) };
    let expected = shapes.attempt(query, means, job).unwrap().answered();
    assert_eq!(found.eccentricities, expected.eccentricities);
    assert_eq!(found.within.len(), expected.within.len());
    for (found, expected) in found.within.iter().zip(&expected.within) {
        assert_eq!((&found.counts, &found.pairs), (&expected.counts, &expected.pairs));
        let floats =
            |it: &crate::query::Within| [it.sums.clone(), it.weighted_pairs.concat()].concat();
        assert_eq!(floats(found).len(), floats(expected).len());
        for (found, expected) in floats(found).into_iter().zip(floats(expected)) {
            assert!((found - expected).abs() <= 1e-12 * expected, "{found} {expected}");
        }
    }
    engines
}

const N: usize = 400;

fn sets() -> [Vec<[f64; 2]>; 4] {
    let twins = ring(N, 0.3, 1).into_iter().map(|point| point.map(|at| (at * 20.0).round() / 20.0));
    [unit_box(N, 1), lattice(N), strip(N, 0.1, 1), twins.collect()]
}

#[test]
fn every_kind_of_query_matches_plain_search() {
    let every = |step| Vec::from_iter((0..N as Vertex).step_by(step));
    let (all, some, few) = (every(1), every(3), every(101));
    let weights = [7, 1000].map(|end| Vec::from_iter((0..N).map(|v| (v * v % end) as f64 / 10.0)));
    let cutoffs = [0, 1, 3].map(|hops| Cutoff::new(hops, f64::from(hops)));
    let summands =
        [Summand::Decay(Decay::RECIPROCAL), Summand::Decay("exponential:2".parse().unwrap())];
    for (sources, targets) in [(&all, None), (&few, None), (&some, Some(&few)), (&few, Some(&some))]
    {
        let plain = Query { targets: targets.map(|it| &it[..]), ..Query::eccentricities(sources) };
        let sums =
            Query { rows: Rows::Sums, histogram: true, summands: Query::<u32>::HARMONIC, ..plain };
        let weighted = Query { weights: &weights, summands: &summands, ..sums };
        let totals = Query { rows: Rows::Nothing, histogram: true, ..plain };
        for query in [plain, sums, weighted, totals, Query { cutoffs: &cutoffs, ..weighted }] {
            sets().into_iter().for_each(|points| {
                assert_eq!(check(points, query, u64::MAX), [Algorithm::Outlines]);
            });
        }
    }
}

#[test]
fn deltas_take_over_once_outlines_have_cost_their_allowance() {
    let all = Vec::from_iter(0..N as Vertex);
    let query = Query { rows: Rows::Sums, histogram: true, ..Query::eccentricities(&all) };
    for points in sets() {
        let some_sources = 100 * cost::OUTLINE_CELL;
        assert_eq!(check(points.clone(), query, 0), [Algorithm::Deltas]);
        assert_eq!(check(points, query, some_sources), [Algorithm::Deltas, Algorithm::Outlines]);
    }
}
