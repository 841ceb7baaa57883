//! Seeded point sets on small grids, where ties are dense, with an independent test of adjacency.

use diam_geo::{Decimal, PointGraph, Polygon, Shape};
use num_bigint::BigInt;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub type Rng = Xoshiro256PlusPlus;
type Pair = [BigInt; 2];

const POLYGONS: [&[[i64; 2]]; 5] = [
    &[[0, 0], [3, 0], [1, 2]],
    &[[0, 0], [1, 2], [4, 3], [3, 1]],
    &[[0, 0], [9, 8], [10, 9]],
    &[[0, 0], [2, -1], [4, 1], [3, 3], [0, 2]],
    &[[1, 0], [2, 0], [3, 1], [3, 2], [2, 3], [1, 3], [0, 2], [0, 1]],
];

enum Figure {
    Square(BigInt),
    Disk(BigInt),
    Polygon(Vec<Pair>),
}

pub struct Case {
    pub graph: PointGraph,
    points: Vec<Pair>,
    /// All zero in the plane.
    z: Vec<BigInt>,
    figure: Figure,
}

impl Case {
    /// Up to `most` points. The grid may be jittered in its last digit, moved or stretched beyond
    /// what an `f64` resolves, and scaled by a power of ten.
    pub fn new(seed: u64, most: usize) -> Self {
        Self::with_figure(seed, most, seed % 3, false)
    }

    /// Like [`Self::new`], with cubes and balls in space.
    pub fn in_space(seed: u64, most: usize) -> Self {
        Self::with_figure(seed, most, seed % 2, true)
    }

    fn with_figure(seed: u64, most: usize, figure: u64, in_space: bool) -> Self {
        let rng = &mut Rng::seed_from_u64(seed);
        let ten_to = |powers: &[u32], rng: &mut Rng| {
            BigInt::from(10).pow(powers[rng.random_range(0..powers.len())])
        };
        let step = ten_to(&[0, 0, 0, 1, 7, 18, 45], rng);
        let far = &step * ten_to(&[0, 0, 7, 12, 30, 310], rng);
        let exponent = [0, -1, -20, -350][rng.random_range(0..4)];
        let decimal = |value: &BigInt| format!("{value}e{exponent}").parse::<Decimal>().unwrap();
        let (side, jitter) = (rng.random_range(1..=3 + most as i64 / 8), rng.random_range(0..2));
        let outliers = [0.0, 0.0, 0.05, 1.0][rng.random_range(0..4)];
        let points: Vec<Pair> = (0..rng.random_range(0..=most))
            .map(|_| {
                let moved = rng.random_bool(outliers);
                [0, 1].map(|_| {
                    &step * rng.random_range(-side..=side)
                        + rng.random_range(-jitter..=jitter)
                        + &far * if moved { rng.random_range(0..2) } else { 0 }
                })
            })
            .collect();
        let size = &step * [1, 2, 5, 5, 13, 25][rng.random_range(0..6)];
        let (shape, figure) = match figure {
            0 => (Shape::square(decimal(&size)).unwrap(), Figure::Square(size)),
            1 => (Shape::disk(decimal(&size)).unwrap(), Figure::Disk(size)),
            _ => {
                let scale = &step * rng.random_range(1..4);
                let corners = POLYGONS[rng.random_range(0..POLYGONS.len())].iter();
                let corners: Vec<Pair> = corners.map(|at| at.map(|c| &scale * c)).collect();
                let polygon = Polygon::new(corners.iter().map(|at| at.each_ref().map(decimal)));
                (Shape::polygon(polygon.unwrap()), Figure::Polygon(corners))
            }
        };
        let typed = points.iter().map(|point| point.each_ref().map(decimal)).collect();
        // The heights are of a kind with the other coordinates, and two in three are zero.
        let height = |_| match rng.random_range(0..3 * points.len()) {
            at if in_space && at < points.len() => points[at][at % 2].clone(),
            _ => BigInt::ZERO,
        };
        let z: Vec<_> = (0..points.len()).map(height).collect();
        let graph = match in_space {
            true => PointGraph::in_space(typed, z.iter().map(decimal).collect(), shape),
            false => PointGraph::new(typed, shape),
        };
        Self { graph: graph.unwrap(), points, z, figure }
    }

    pub fn adjacent(&self, u: u32, v: u32) -> bool {
        let [dx, dy] = [0, 1].map(|at| &self.points[u as usize][at] - &self.points[v as usize][at]);
        let dz = &self.z[u as usize] - &self.z[v as usize];
        match &self.figure {
            Figure::Square(side) => {
                [dx, dy, dz].iter().all(|it| it.magnitude() <= side.magnitude())
            }
            Figure::Disk(range) => &dx * &dx + &dy * &dy + &dz * &dz <= range * range,
            // Two convex polygons meet unless the direction of some side separates them.
            Figure::Polygon(corners) => {
                corners.iter().zip(corners.iter().cycle().skip(1)).all(|(a, b)| {
                    let across = |x: &BigInt, y: &BigInt| (&b[0] - &a[0]) * y - (&b[1] - &a[1]) * x;
                    let spread = || corners.iter().map(|[x, y]| across(x, y));
                    let width = spread().max().unwrap() - spread().min().unwrap();
                    across(&dx, &dy).magnitude() <= width.magnitude()
                })
            }
        }
    }
}

pub fn graph(points: &[[&str; 2]], shape: Shape) -> PointGraph {
    let points = points.iter().map(|point| point.map(|text| text.parse().unwrap())).collect();
    PointGraph::new(points, shape).unwrap()
}
