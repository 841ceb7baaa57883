//! Every exact predicate. Nothing here rounds or overflows: a test runs in 128-bit integers where
//! checked arithmetic shows that they suffice, and in unbounded ones otherwise.

use std::cmp::Ordering;

use num_bigint::{BigInt, Sign};

use crate::decimal::{big_power_of_ten, shifted};
use crate::{Decimal, Polygon};

pub(crate) type Vector = [BigInt; 2];

pub(crate) fn difference([ax, ay]: &Vector, [bx, by]: &Vector) -> Vector {
    [ax - bx, ay - by]
}

pub(crate) fn cross([ax, ay]: &Vector, [bx, by]: &Vector) -> BigInt {
    ax * by - ay * bx
}

pub(crate) fn dot([ax, ay]: &Vector, [bx, by]: &Vector) -> BigInt {
    ax * bx + ay * by
}

/// `Greater` when `b` turns left from `a`, and `Equal` when they are parallel.
pub(crate) fn turn(a: &Vector, b: &Vector) -> Ordering {
    cross(a, b).sign().cmp(&Sign::NoSign)
}

/// Whether the vector's angle is in `[0°, 180°)`.
pub(crate) fn points_up([x, y]: &Vector) -> bool {
    (y.sign(), x.sign()) > (Sign::NoSign, Sign::NoSign)
}

/// Whether two closed segments share a point.
pub(crate) fn segments_meet(first: [&Vector; 2], second: [&Vector; 2]) -> bool {
    let reaches = |[a, b]: [&Vector; 2], [c, d]: [&Vector; 2]| {
        let side = |point| turn(&difference(b, a), &difference(point, a));
        (0..2).all(|axis| (&a[axis]).max(&b[axis]) >= (&c[axis]).min(&d[axis]))
            && (side(c) != side(d) || side(c).is_eq())
    };
    reaches(first, second) && reaches(second, first)
}

/// The offsets `d` with `|normal · d| ≤ reach`.
#[derive(Clone, Debug)]
pub(crate) struct Slab {
    pub normal: Vector,
    pub reach: BigInt,
    narrow: Option<[i128; 3]>,
}

impl Slab {
    fn new(normal: Vector, reach: BigInt) -> Self {
        let [a, b, c] = [&normal[0], &normal[1], &reach].map(|big| i128::try_from(big).ok());
        let narrow = a.zip(b).zip(c).map(|((a, b), c)| [a, b, c]);
        Self { normal, reach, narrow }
    }
}

/// A point's x and y, and its z if it lies in space.
pub(crate) type Point<'a> = (&'a [Decimal; 2], Option<&'a Decimal>);

/// The offsets at which two points are adjacent, in units of `10^unit`. In space a disk stands for
/// a ball and a square for a cube, and z has the reach of x.
#[derive(Clone, Debug)]
pub(crate) struct Region {
    pub unit: i32,
    /// The polygon as an intersection of slabs. For a disk, those of its bounding square.
    pub slabs: Vec<Slab>,
    /// The polygon's corners, counter-clockwise. A disk has none.
    pub corners: Vec<Vector>,
}

impl Region {
    pub fn square(side: &Decimal) -> Self {
        let unit = side.exponent();
        let side = side.to_big(unit);
        let slab = |normal: [i32; 2]| Slab::new(normal.map(BigInt::from), side.clone());
        let corners = [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(|at| at.map(|sign| &side * sign));
        Self { unit, slabs: vec![slab([1, 0]), slab([0, 1])], corners: corners.into() }
    }

    pub fn disk(range: &Decimal) -> Self {
        Self { corners: Vec::new(), ..Self::square(range) }
    }

    pub fn polygon(polygon: &Polygon) -> Self {
        let (corners, unit) = polygon.symmetrised();
        let slab = |side: &[Vector]| {
            let [x, y] = difference(&side[1], &side[0]);
            let normal = [y, -x];
            let reach = dot(&normal, &side[0]);
            Slab::new(normal, reach)
        };
        Self {
            unit,
            slabs: corners.windows(2).take(corners.len() / 2).map(slab).collect(),
            corners,
        }
    }

    pub fn is_disk(&self) -> bool {
        self.corners.is_empty()
    }

    /// Whether `p − q` lies in the region.
    pub fn joins(&self, p: Point, q: Point) -> bool {
        let coordinates = p.0.iter().chain(p.1).chain(q.0).chain(q.1);
        let unit = coordinates.map(Decimal::exponent).fold(self.unit, i32::min);
        self.joins_narrow(p, q, unit).unwrap_or_else(|| self.joins_wide(p, q, unit))
    }

    fn joins_narrow(&self, p: Point, q: Point, unit: i32) -> Option<bool> {
        let offset = |a: &Decimal, b: &Decimal| a.to_i128(unit)?.checked_sub(b.to_i128(unit)?);
        let (dx, dy) = (offset(&p.0[0], &q.0[0])?, offset(&p.0[1], &q.0[1])?);
        let dz = p.1.zip(q.1).map_or(Some(0), |(a, b)| offset(a, b))?;
        let first_reach = shifted(self.slabs[0].narrow?[2], self.unit - unit)?;
        if self.is_disk() {
            // A square is at most 2^254, so the sum of three fits 256 bits, as a high and a low half.
            let add_square = |(high, low): (u128, u128), value: i128| {
                let (low, carry) = value.unsigned_abs().carrying_mul(value.unsigned_abs(), low);
                (high + carry, low)
            };
            return Some(
                [dx, dy, dz].into_iter().fold((0, 0), add_square)
                    <= add_square((0, 0), first_reach),
            );
        }
        for slab in &self.slabs {
            let [a, b, reach] = slab.narrow?;
            let along = a.checked_mul(dx)?.checked_add(b.checked_mul(dy)?)?;
            if along.checked_abs()? > shifted(reach, self.unit - unit)? {
                return Some(false);
            }
        }
        Some(dz.checked_abs()? <= first_reach)
    }

    fn joins_wide(&self, p: Point, q: Point, unit: i32) -> bool {
        let offset = [0, 1].map(|axis| p.0[axis].to_big(unit) - q.0[axis].to_big(unit));
        let dz = p.1.zip(q.1).map_or(BigInt::ZERO, |(a, b)| a.to_big(unit) - b.to_big(unit));
        let scale = big_power_of_ten(self.unit - unit);
        let first_reach = &self.slabs[0].reach * &scale;
        if self.is_disk() {
            return dot(&offset, &offset) + dz.pow(2) <= first_reach.pow(2);
        }
        let is_within = |slab: &Slab| {
            dot(&slab.normal, &offset).magnitude() <= (&slab.reach * &scale).magnitude()
        };
        dz.magnitude() <= first_reach.magnitude() && self.slabs.iter().all(is_within)
    }
}
