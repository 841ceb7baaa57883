//! From exact points to machine numbers, with a proven bound on what that loses.
//!
//! In the plane, an affine map takes the shape into `[-1, 1]²` and makes it fat, however thin it
//! was. Where coordinates are so large that an `f64` would blur the shape, the empty gaps on each
//! axis are closed up, which changes no adjacency.

use diam_graph::Vertex;
use num_bigint::BigInt;
use rayon::prelude::*;

use crate::decimal::{big_power_of_ten, power_of_ten};
use crate::exact::{Point, Region, Slab, cross, dot};
use crate::gauge::{Gauge, Limits, Position};
use crate::{Decimal, EARTH_RADIUS_METRES, GeoError};

/// Bounds the error of a coordinate, relative to the size of the terms that were added to get it.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// Up to this many ranges from the origin, a rounded coordinate is sharp enough.
const MODERATE: f64 = (1u64 << 26) as f64;

/// What a gap wider than this, in ranges, is closed up to.
const GAP: f64 = 2.0;

/// Added to the chord of the range on the unit sphere: well above the error of a chord.
const CHORD_SLACK: f64 = 1e-14;

/// Fewer points than this are not worth handing to another thread.
const GRAIN: usize = 1 << 13;

#[derive(Clone, Debug)]
pub(crate) struct Embedding {
    positions: Positions,
    pub gauge: Gauge,
    pub limits: Limits,
}

#[derive(Clone, Debug)]
enum Positions {
    /// A few multiplications are cheaper than the memory. The third scale is for points in space.
    Scaled([Scale; 3]),
    Listed(Vec<Position>),
}

impl Embedding {
    #[inline]
    pub fn position(&self, v: Vertex, (point, z): Point) -> Position {
        match &self.positions {
            Positions::Scaled([first, second, third]) => [
                first.estimate(point).0,
                second.estimate(point).0,
                z.map_or(0.0, |z| third.estimate(z).0),
            ],
            Positions::Listed(all) => all[v as usize],
        }
    }

    pub fn induced(&self, vertices: &[Vertex]) -> Self {
        let positions = match &self.positions {
            Positions::Listed(all) => {
                Positions::Listed(vertices.iter().map(|&v| all[v as usize]).collect())
            }
            scaled => scaled.clone(),
        };
        Self { positions, gauge: self.gauge.clone(), limits: self.limits }
    }

    pub fn memory(&self) -> usize {
        match &self.positions {
            Positions::Scaled(_) => 0,
            Positions::Listed(all) => size_of_val(&all[..]),
        }
    }

    pub fn of_region(points: &[[Decimal; 2]], z: Option<&[Decimal]>, region: &Region) -> Self {
        let (frame, normals) = fat_frame(&region.slabs);
        let slabs = [frame[0], frame[1], &region.slabs[0]];
        let scales = slabs.map(|slab| Scale::new(slab, region.unit));
        let extremes = |(size, unit): (f64, i32), (other_size, other_unit)| {
            (size.max(other_size), unit.min(other_unit))
        };
        let of_point = |point @ [x, y]: &[Decimal; 2]| {
            (
                scales[0].estimate(point).1.max(scales[1].estimate(point).1),
                x.exponent().min(y.exponent()),
            )
        };
        let planar = points.par_iter().with_min_len(GRAIN).map(of_point);
        let heights = z.into_iter().flatten().map(|z| (scales[2].estimate(z).1, z.exponent()));
        let (largest, unit) =
            heights.fold(planar.reduce(|| (1.0, region.unit), extremes), extremes);
        let (mut positions, mut error) = (Positions::Scaled(scales), ROUNDING * largest);
        if largest > MODERATE {
            let mut all = vec![[0.0; 3]; points.len()];
            let axis = |index: usize| Axis::new(index, slabs[index], region.unit, unit);
            error =
                ROUNDING.max(axis(0).place(points, &mut all)).max(axis(1).place(points, &mut all));
            error = error.max(z.map_or(0.0, |z| axis(2).place(z, &mut all)));
            positions = Positions::Listed(all);
        }
        // An offset is off by twice the error on each axis, and near its limit a gauge changes by
        // less than three times as much, or four in space. The rest covers the gauge's own roundings.
        let margin = error * if z.is_some() { 10.0 } else { 8.0 };
        // A true reading is a fraction whose denominator is a reach, or its square for a disk.
        // Where that is small, as on a lattice, no reading lies just above one.
        let widest = region.slabs.iter().map(|slab| to_f64(&slab.reach)).fold(1.0, f64::max);
        let reach = widest * power_of_ten(region.unit - unit);
        let (gauge, denominator) = match (region.is_disk(), z) {
            (true, None) => (Gauge::Disk, reach * reach),
            (true, Some(_)) => (Gauge::Ball, reach * reach),
            (false, None) => (Gauge::Polygon(normals), reach),
            (false, Some(_)) => (Gauge::Cube, reach),
        };
        let coarse = 4.0 * margin * denominator < 1.0;
        let inner = if coarse { 1.0 + margin } else { 1.0 - margin };
        Self { positions, gauge, limits: Limits { inner, outer: 1.0 + margin } }
    }

    /// Places the points on the unit sphere, where a range is a chord.
    pub fn of_globe(points: &[[Decimal; 2]], metres: f64) -> Result<Self, GeoError> {
        let beyond = |value: &Decimal, limit: i64| {
            value.times(1.0, 0).abs() > limit as f64 - 1.0
                && !(Decimal::from(-limit)..=Decimal::from(limit)).contains(value)
        };
        for (point, [longitude, latitude]) in points.iter().enumerate() {
            if beyond(longitude, 360) {
                return Err(GeoError::Longitude { point, value: longitude.clone() });
            } else if beyond(latitude, 90) {
                return Err(GeoError::Latitude { point, value: latitude.clone() });
            }
        }
        let place = |point: &[Decimal; 2]| {
            let [(sin_lon, cos_lon), (sin_lat, cos_lat)] =
                point.each_ref().map(|degrees| degrees.times(1.0, 0).to_radians().sin_cos());
            [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat]
        };
        let angle = (metres / EARTH_RADIUS_METRES).min(std::f64::consts::PI);
        let limit = (2.0 * (angle / 2.0).sin() + CHORD_SLACK).powi(2);
        Ok(Self {
            positions: Positions::Listed(
                points.par_iter().with_min_len(GRAIN).map(place).collect(),
            ),
            gauge: Gauge::Ball,
            limits: Limits { inner: limit, outer: limit },
        })
    }
}

/// Picks two slabs as axes so that, in their terms, the normals of the others (also returned)
/// have no coefficient above one.
fn fat_frame(slabs: &[Slab]) -> ([&Slab; 2], Vec<[f64; 2]>) {
    let coefficient = |slab: &Slab, axis: &Slab, other: &Slab| {
        let numerator = cross(&slab.normal, &other.normal) * &axis.reach;
        (numerator, cross(&axis.normal, &other.normal) * &slab.reach)
    };
    let mut frame = [0, slabs.len() / 2];
    // Each swap enlarges the determinant of the frame, so this ends.
    let mut swapped = true;
    while std::mem::take(&mut swapped) {
        for (at, axis) in (0..slabs.len()).flat_map(|at| [(at, 0), (at, 1)]) {
            let (above, below) =
                coefficient(&slabs[at], &slabs[frame[axis]], &slabs[frame[1 - axis]]);
            if above.magnitude() > below.magnitude() {
                frame[axis] = at;
                swapped = true;
            }
        }
    }
    let [u, v] = frame.map(|at| &slabs[at]);
    let in_frame = |at: usize| {
        [coefficient(&slabs[at], u, v), coefficient(&slabs[at], v, u)]
            .map(|(above, below)| ratio(&above, &below))
    };
    ([u, v], (0..slabs.len()).filter(|at| !frame.contains(at)).map(in_frame).collect())
}

fn to_f64(value: &BigInt) -> f64 {
    i128::try_from(value).map_or(f64::INFINITY, |narrow| narrow as f64)
}

/// `above / below` to within a rounding and 2^-80. It must be below 2^46 in size.
fn ratio(above: &BigInt, below: &BigInt) -> f64 {
    to_f64(&((above << 80) / below)) / (1u128 << 80) as f64
}

/// What an [`Axis`] places.
trait Planar: PartialEq + Sync {
    fn pair(&self) -> [&Decimal; 2];
}

impl Planar for [Decimal; 2] {
    fn pair(&self) -> [&Decimal; 2] {
        self.each_ref()
    }
}

/// A z is placed as an x would be, across the slab that takes no notice of y.
impl Planar for Decimal {
    fn pair(&self) -> [&Decimal; 2] {
        [self; 2]
    }
}

/// The position across a slab, in units of its reach: the factors of x and y, each as a number near
/// one and a power of ten.
#[derive(Clone, Copy, Debug)]
struct Scale([(f64, i32); 2]);

impl Scale {
    fn new(slab: &Slab, slab_unit: i32) -> Self {
        Self(slab.normal.each_ref().map(|normal| {
            let bits = normal.bits() as f64 - slab.reach.bits() as f64;
            let shift = (bits * std::f64::consts::LOG10_2) as i32;
            let above = normal * big_power_of_ten((-shift).max(0));
            (ratio(&above, &(&slab.reach * big_power_of_ten(shift.max(0)))), shift - slab_unit)
        }))
    }

    /// The rounded coordinate, and the size of the terms that made it. Huge coordinates are
    /// clamped, which can only make gaps look narrower.
    #[inline(always)]
    fn estimate(&self, point: &impl Planar) -> (f64, f64) {
        const HUGE: f64 = 1e290;
        let term = |at: usize| match self.0[at] {
            (0.0, _) => 0.0,
            (factor, shift) => point.pair()[at].times(factor, shift),
        };
        let (x, y) = (term(0), term(1));
        if x.abs().min(y.abs()) > HUGE {
            return (0.0, f64::INFINITY);
        }
        ((x + y).clamp(-HUGE, HUGE), (x.abs() + y.abs()).min(4.0 * HUGE))
    }
}

/// One coordinate of an embedding whose positions are listed.
struct Axis<'a> {
    index: usize,
    slab: &'a Slab,
    scale: Scale,
    /// A power of ten that divides every coordinate, and the slab's reach in that unit.
    unit: i32,
    reach: BigInt,
}

impl<'a> Axis<'a> {
    fn new(index: usize, slab: &'a Slab, slab_unit: i32, unit: i32) -> Self {
        let reach = &slab.reach * big_power_of_ten(slab_unit - unit);
        Self { index, slab, scale: Scale::new(slab, slab_unit), unit, reach }
    }

    /// Fills in this coordinate of every position, and returns a bound on its error.
    fn place(&self, points: &[impl Planar], positions: &mut [Position]) -> f64 {
        let sizes = positions.par_iter_mut().zip(points).with_min_len(GRAIN).map(|(to, point)| {
            let (value, size) = self.scale.estimate(point);
            to[self.index] = value;
            size
        });
        let largest = sizes.reduce(|| 0.0, f64::max);
        if largest <= MODERATE { ROUNDING * largest } else { self.close_gaps(points, positions) }
    }

    fn close_gaps(&self, points: &[impl Planar], positions: &mut [Position]) -> f64 {
        // The least that each coordinate can be, its size, and its point.
        let mut order: Vec<(f64, f64, usize)> = (points.par_iter().enumerate().with_min_len(GRAIN))
            .map(|(at, point)| {
                let (value, size) = self.scale.estimate(point);
                (value - ROUNDING * size, size, at)
            })
            .collect();
        order.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.2.cmp(&b.2)));
        let (mut rest, mut end, mut largest_kept) = (&order[..], 0.0, 0.0f64);
        while let Some(&(first, ..)) = rest.first() {
            let (mut length, mut most, mut largest) = (0, first, 0.0f64);
            while let Some(&(least, size, _)) = rest.get(length).filter(|next| next.0 <= most + GAP)
            {
                let blur = 2.0 * ROUNDING * size;
                most = if blur.is_finite() { most.max(least + blur) } else { f64::MAX };
                largest = largest.max(size);
                length += 1;
            }
            let run = rest[..length].iter().map(|&(.., at)| at);
            let start = end + GAP;
            if rest[..length].iter().all(|next| points[next.2] == points[rest[0].2]) {
                run.for_each(|at| positions[at][self.index] = start);
                end = start;
            } else if largest <= MODERATE {
                run.for_each(|at| positions[at][self.index] += start - first);
                end = start + (most - first);
                largest_kept = largest_kept.max(largest);
            } else {
                end = self.place_exactly(run.collect(), start, points, positions);
            }
            rest = &rest[length..];
        }
        ROUNDING * (largest_kept + end)
    }

    /// Lays out `run` from `start` on, by exact differences, and returns where it ends.
    fn place_exactly(
        &self,
        run: Vec<usize>,
        mut start: f64,
        points: &[impl Planar],
        positions: &mut [Position],
    ) -> f64 {
        let exact = |at: usize| {
            (dot(&self.slab.normal, &points[at].pair().map(|c| c.to_big(self.unit))), at)
        };
        let mut order: Vec<_> = run.into_par_iter().with_min_len(GRAIN).map(exact).collect();
        order.par_sort_unstable();
        for group in order.chunk_by(|a, b| &b.0 - &a.0 <= self.reach) {
            let offset = |(value, _): &(BigInt, usize)| ratio(&(value - &group[0].0), &self.reach);
            let offsets: Vec<f64> = group.par_iter().with_min_len(GRAIN).map(offset).collect();
            for (&(_, at), offset) in group.iter().zip(&offsets) {
                positions[at][self.index] = start + offset;
            }
            start += offsets[group.len() - 1] + GAP;
        }
        start - GAP
    }
}
