use diam_geo::{EARTH_RADIUS_METRES, GeoError, PointGraph, Points, Shape};
use rand::{RngExt, SeedableRng};

use crate::cases::{Case, Rng, graph};

#[test]
fn adjacency_is_exact_at_every_scale() {
    let kinds = [Case::new, Case::in_space];
    for (seed, case) in (0..900).flat_map(|seed| kinds.map(|kind| (seed, kind(seed, 24)))) {
        let n = case.graph.vertex_count() as u32;
        for (u, v) in (0..n).flat_map(|u| (0..=u).map(move |v| (u, v))) {
            assert_eq!(case.graph.adjacent(u, v), case.adjacent(u, v), "seed {seed}: {u}, {v}");
        }
    }
}

#[test]
fn the_integer_model_is_the_same_graph() {
    for seed in (0..150).filter(|seed| seed % 3 != 1) {
        let case = Case::new(seed, 12);
        let model = case.graph.integer_model().unwrap();
        let sides = || model.polygon.iter().zip(model.polygon.iter().cycle().skip(1));
        for (u, p) in (0..).zip(&model.points) {
            for (v, q) in (0..).zip(&model.points) {
                let inside = sides().all(|(a, b)| {
                    (&b[0] - &a[0]) * (&p[1] - &q[1] - &a[1])
                        >= (&b[1] - &a[1]) * (&p[0] - &q[0] - &a[0])
                });
                assert_eq!(inside, case.adjacent(u, v), "seed {seed}: {u}, {v}");
            }
        }
    }
}

#[test]
fn digits_count_as_typed() {
    let points = [["0.1", "0"], ["0.4", "0"], ["4.000000000000000222e-01", "0"]];
    let squares = graph(&points, Shape::square("0.3".parse().unwrap()).unwrap());
    assert!(squares.adjacent(0, 1) && !squares.adjacent(0, 2));
    let points = [["0", "0"], ["0.3", "0.4"], ["-1e-400", "0"], ["1e400", "-1e400"]];
    let disks = graph(&points, Shape::within("0.5").unwrap());
    assert!(disks.adjacent(0, 1) && !disks.adjacent(2, 1) && !disks.adjacent(0, 3));
}

#[test]
fn a_ball_touches_exactly_and_other_shapes_need_the_plane() {
    let points = Points::from_f64([[0.0, 0.0], [0.1, 0.2], [0.1, 0.2]]).unwrap();
    let z: Vec<_> = ["0", "0.2", "0.2000000000000000000001"].map(|it| it.parse().unwrap()).into();
    let join = |z: &[_], shape| PointGraph::in_space(points.clone(), z.to_vec(), shape);
    for shape in [Shape::within("0.3"), Shape::square("0.2".parse().unwrap())] {
        let graph = join(&z, shape.unwrap()).unwrap();
        assert!(graph.adjacent(0, 1) && !graph.adjacent(0, 2) && graph.integer_model().is_none());
        assert!(!graph.induced(&[2, 0]).adjacent(0, 1));
    }
    for shape in [Shape::within("1km").unwrap(), Shape::polygon("0,0 1,0 0,1".parse().unwrap())] {
        assert_eq!(join(&z, shape).unwrap_err(), GeoError::NeedsPlane);
    }
    assert!(matches!(join(&z[1..], Shape::within("1").unwrap()), Err(GeoError::Heights { .. })));
}

#[test]
fn the_globe_has_no_seam() {
    let points = [["180", "10"], ["-180", "10"], ["-179.9", "10"], ["12", "90"], ["-77", "90"]];
    let tiny = graph(&points, Shape::within("1e-9m").unwrap());
    assert!(tiny.adjacent(0, 1) && tiny.adjacent(3, 4) && !tiny.adjacent(0, 2));
    assert!(graph(&points, Shape::within("11km").unwrap()).adjacent(0, 2));
    assert!(!graph(&points, Shape::within("6.8 mi").unwrap()).adjacent(0, 2));
    assert!(graph(&[["0", "0"], ["180", "0"]], Shape::within("1e9km").unwrap()).adjacent(0, 1));
}

#[test]
fn the_globe_keeps_its_tolerance() {
    let mut rng = Rng::seed_from_u64(1);
    for _ in 0..2000 {
        // Along a meridian, or over the pole, the distance is known without trigonometry.
        let longitude = f64::from(rng.random_range(-360..180));
        let [a, b] = [0, 1].map(|_| f64::from(rng.random_range(0..9000)) / 100.0);
        let over = rng.random_bool(0.5);
        let degrees = if over { 180.0 - a - b } else { (a - b).abs() };
        let metres = degrees.to_radians() * EARTH_RADIUS_METRES;
        let other = if over { longitude + 180.0 } else { longitude };
        let points = Points::from_f64([[longitude, a], [other, b]]).unwrap();
        let tolerance = if metres <= 19e6 { 2e-6 } else { 2.0 };
        for (range, adjacent) in [(metres, true), (metres - tolerance, false)] {
            let Ok(shape) = Shape::great_circle(range.try_into().unwrap()) else { continue };
            assert_eq!(PointGraph::new(points.clone(), shape).unwrap().adjacent(0, 1), adjacent);
        }
    }
}
