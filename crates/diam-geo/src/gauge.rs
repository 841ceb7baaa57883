//! Shapes in machine numbers. A gauge measures an offset, so that the adjacent ones are those
//! that measure at most some limit.
//!
//! A box is measured by the same operations as a point, on the ends of its ranges. Rounding is
//! monotone, so the readings for a box enclose those for its points with no further margin.

/// A position in machine numbers. In the plane the third coordinate is zero.
pub(crate) type Position = [f64; 3];

/// How many positions are measured at once: one for each bit of a mask.
pub(crate) const LANES: usize = 32;

/// That many positions, by axis.
pub(crate) type Lanes<'a> = [&'a [f64; LANES]; 3];

/// An axis-parallel box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub low: Position,
    pub high: Position,
}

impl Bounds {
    const EMPTY: Self = Self { low: [f64::INFINITY; 3], high: [f64::NEG_INFINITY; 3] };

    #[inline(always)]
    pub fn at(position: Position) -> Self {
        Self { low: position, high: position }
    }

    #[inline(always)]
    pub fn around(positions: impl Iterator<Item = Position>) -> Self {
        let mut bounds = Self::EMPTY;
        for position in positions {
            for (axis, &at) in position.iter().enumerate() {
                bounds.low[axis] = min(bounds.low[axis], at);
                bounds.high[axis] = max(bounds.high[axis], at);
            }
        }
        bounds
    }

    /// The box round the lanes in `mask`.
    #[inline(always)]
    pub fn of_lanes([x, y, z]: Lanes, mask: u32) -> Self {
        let lanes = lanes_in(mask).map(|lane| lane as usize % LANES);
        Self::around(lanes.map(|lane| [x[lane], y[lane], z[lane]]))
    }

    /// The axis of the longest side, and that side's length.
    #[inline]
    pub fn longest_side(&self) -> (usize, f64) {
        let side = |axis: usize| (axis, self.high[axis] - self.low[axis]);
        let longer = |a: (usize, f64), b: (usize, f64)| if b.1 > a.1 { b } else { a };
        longer(longer(side(0), side(1)), side(2))
    }

    pub fn middle(&self) -> Position {
        [0, 1, 2].map(|axis| (self.low[axis] + self.high[axis]) / 2.0)
    }

    /// The offsets from `other`'s points to this box's.
    #[inline(always)]
    pub fn minus(&self, other: &Self) -> [Interval; 3] {
        let interval =
            |at: usize| Interval(self.low[at] - other.high[at], self.high[at] - other.low[at]);
        [interval(0), interval(1), interval(2)]
    }
}

/// The numbers from the first to the second.
#[derive(Clone, Copy)]
pub(crate) struct Interval(f64, f64);

impl Interval {
    /// The least and the largest absolute value.
    #[inline(always)]
    fn sizes(self) -> [f64; 2] {
        [max(max(self.0, -self.1), 0.0), max(self.1, -self.0)]
    }

    #[inline(always)]
    fn times(self, factor: f64) -> Self {
        let (a, b) = (factor * self.0, factor * self.1);
        Self(min(a, b), max(a, b))
    }
}

// No position is NaN, and these compile to one instruction where `f64::max` takes three.
#[inline(always)]
fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[derive(Clone, Debug)]
pub(crate) enum Gauge {
    /// The larger coordinate, or the largest product with one of these further normals.
    Polygon(Vec<[f64; 2]>),
    /// The squared length in the plane.
    Disk,
    /// The squared length in space.
    Ball,
    /// The largest coordinate in space.
    Cube,
}

#[inline(always)]
fn square_sizes([x, y, _]: [Interval; 3]) -> [f64; 2] {
    let (x, y) = (x.sizes(), y.sizes());
    [max(x[0], y[0]), max(x[1], y[1])]
}

#[inline(always)]
fn cube_sizes(offsets: [Interval; 3]) -> [f64; 2] {
    let (flat, z) = (square_sizes(offsets), offsets[2].sizes());
    [max(flat[0], z[0]), max(flat[1], z[1])]
}

#[inline(always)]
fn slab_sizes([a, b]: [f64; 2], [x, y, _]: [Interval; 3]) -> [f64; 2] {
    let (x, y) = (x.times(a), y.times(b));
    Interval(x.0 + y.0, x.1 + y.1).sizes()
}

#[inline(always)]
fn disk_sizes([x, y, _]: [Interval; 3]) -> [f64; 2] {
    let (x, y) = (x.sizes(), y.sizes());
    [x[0] * x[0] + y[0] * y[0], x[1] * x[1] + y[1] * y[1]]
}

/// The least and the largest squared length.
#[inline(always)]
pub(crate) fn ball_sizes(offsets: [Interval; 3]) -> [f64; 2] {
    let (flat, z) = (disk_sizes(offsets), offsets[2].sizes());
    [flat[0] + z[0] * z[0], flat[1] + z[1] * z[1]]
}

impl Gauge {
    /// A lower and an upper bound on the readings between two boxes. For points both are exact.
    #[inline(always)]
    pub fn between(&self, a: &Bounds, b: &Bounds) -> [f64; 2] {
        let offsets = a.minus(b);
        match self {
            Self::Polygon(normals) => {
                normals.iter().fold(square_sizes(offsets), |[near, far], &normal| {
                    let slab = slab_sizes(normal, offsets);
                    [max(near, slab[0]), max(far, slab[1])]
                })
            }
            Self::Disk => disk_sizes(offsets),
            Self::Ball => ball_sizes(offsets),
            Self::Cube => cube_sizes(offsets),
        }
    }

    /// [`Self::between`] for each lane and one box.
    #[inline(always)]
    pub fn lanes_to_box(&self, [x, y, z]: Lanes, bounds: &Bounds) -> [[f64; LANES]; 2] {
        let (mut near, mut far) = ([0.0; LANES], [0.0; LANES]);
        macro_rules! each_lane {
            (|$lane:ident, $offsets:ident| $sizes:expr) => {
                for $lane in 0..LANES {
                    let $offsets = Bounds::at([x[$lane], y[$lane], z[$lane]]).minus(bounds);
                    [near[$lane], far[$lane]] = $sizes;
                }
            };
        }
        match self {
            Self::Polygon(normals) => {
                each_lane!(|lane, offsets| square_sizes(offsets));
                for &normal in normals {
                    each_lane!(|lane, offsets| {
                        let slab = slab_sizes(normal, offsets);
                        [max(near[lane], slab[0]), max(far[lane], slab[1])]
                    });
                }
            }
            Self::Disk => each_lane!(|lane, offsets| disk_sizes(offsets)),
            Self::Ball => each_lane!(|lane, offsets| ball_sizes(offsets)),
            Self::Cube => each_lane!(|lane, offsets| cube_sizes(offsets)),
        }
        [near, far]
    }

    /// The reading between each lane and one position.
    #[inline(always)]
    pub fn lanes_to_point(&self, [x, y, z]: Lanes, at: Position) -> [f64; LANES] {
        let mut readings = [0.0; LANES];
        macro_rules! each_lane {
            (|$lane:ident, $dx:ident, $dy:ident| $reading:expr) => {
                for $lane in 0..LANES {
                    let ($dx, $dy) = (x[$lane] - at[0], y[$lane] - at[1]);
                    readings[$lane] = $reading;
                }
            };
        }
        match self {
            Self::Polygon(normals) => {
                each_lane!(|lane, dx, dy| max(dx.abs(), dy.abs()));
                for &[a, b] in normals {
                    each_lane!(|lane, dx, dy| max(readings[lane], (a * dx + b * dy).abs()));
                }
            }
            Self::Disk => each_lane!(|lane, dx, dy| dx * dx + dy * dy),
            Self::Ball => each_lane!(|lane, dx, dy| {
                dx * dx + dy * dy + (z[lane] - at[2]) * (z[lane] - at[2])
            }),
            Self::Cube => {
                each_lane!(|lane, dx, dy| max(max(dx.abs(), dy.abs()), (z[lane] - at[2]).abs()))
            }
        }
        readings
    }
}

/// The lanes whose reading is at most `limit`.
#[inline(always)]
pub(crate) fn at_most(readings: &[f64; LANES], limit: f64) -> u32 {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx512f") {
        #[allow(unsafe_code)]
        // SAFETY: the processor has AVX-512, which is all that the function asks.
        return unsafe { at_most_in_masks(readings, limit) };
    }
    at_most_anywhere(readings, limit)
}

/// The optimiser does not see that these comparisons give the bits as they are wanted.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
#[inline]
fn at_most_in_masks(readings: &[f64; LANES], limit: f64) -> u32 {
    use std::arch::x86_64::{_mm512_cmple_pd_mask, _mm512_set1_pd, _mm512_setr_pd};
    let mut bytes = [0; LANES / 8];
    for (byte, &[a, b, c, d, e, f, g, h]) in bytes.iter_mut().zip(readings.as_chunks().0) {
        *byte = _mm512_cmple_pd_mask(_mm512_setr_pd(a, b, c, d, e, f, g, h), _mm512_set1_pd(limit));
    }
    u32::from_le_bytes(bytes)
}

#[inline(always)]
fn at_most_anywhere(readings: &[f64; LANES], limit: f64) -> u32 {
    // Bit 0 is left out: the optimiser would treat it apart, and misalign all the other lanes.
    let mut mask = 0u64;
    for (lane, &reading) in readings.iter().enumerate() {
        mask |= if reading <= limit { 2 << lane } else { 0 };
    }
    (std::hint::black_box(mask) >> 1) as u32
}

/// The lanes in a mask, lowest first.
#[inline(always)]
pub(crate) fn lanes_in(mut mask: u32) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros());
        mask &= mask.wrapping_sub(1);
        lane
    })
}

/// What a gauge's reading proves. Between the two limits only the exact test can tell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// A pair that measures at most this is adjacent.
    pub inner: f64,
    /// A pair that measures more than this is not.
    pub outer: f64,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_comparisons_give_each_lane_its_bit() {
        let readings = std::array::from_fn(|lane| (lane * 11 % LANES) as f64);
        for limit in (-1..=LANES as i32).map(f64::from) {
            let expected = (0..LANES).map(|lane| u32::from(readings[lane] <= limit) << lane).sum();
            assert_eq!(
                [at_most(&readings, limit), at_most_anywhere(&readings, limit)],
                [expected; 2]
            );
        }
    }
}
