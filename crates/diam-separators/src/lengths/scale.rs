//! The choice of a pass's cells, and of the length that one unit in them stands for.

use diam_graph::{Arcs, Control, Stop, Vertex, lowest_bit};

use crate::lanes::cell::Cell;
use crate::network::{AnyLength, Sides};

/// The share by which rounding may change a length, and again that by which the shortest lengths,
/// which it changes by more, may together change a distance. Twice this is well within 10⁻¹².
const ROUNDING_SHARE: f64 = 3e-13;

/// The share by which a length may miss a fraction that it was meant to be.
const FEW_ROUNDINGS: f64 = 8.0 * f64::EPSILON;

/// Wider cells cost less than settling more pairs than this for each vertex.
const MOST_NEAR_PAIRS: usize = 64;

/// Arcs count as short up to at most this many times the length that rounding leaves unharmed.
const MOST_SHORT: u32 = 256;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum CellType {
    U16,
    I32,
    I64,
    U128,
    /// For lengths too unequal for any grain. No patterns are merged.
    F64,
}

impl CellType {
    /// The narrowest that holds whole numbers beyond `bound`.
    pub fn holding(bound: f64) -> Self {
        let narrow = [
            (Self::U16, u16::LONGEST.to_f64()),
            (Self::I32, i32::LONGEST.to_f64()),
            (Self::I64, i64::LONGEST.to_f64()),
        ];
        narrow.into_iter().find(|&(_, longest)| bound < longest).map_or(Self::U128, |it| it.0)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CellScale {
    pub cells: CellType,
    /// The grain; one for whole lengths.
    pub unit: f64,
    /// No longer distance matters. A cell that cannot hold one is infinite.
    pub bound: f64,
    /// The share by which a distance may differ from that of Dijkstra's algorithm.
    pub tolerance: f64,
    /// In units. A shorter distance may differ by more.
    pub near: f64,
}

impl CellScale {
    /// For distances up to `bound`.
    pub fn new(arcs: Sides, bound: f64, control: &Control) -> Result<Self, Stop> {
        let exact = |unit: f64| {
            let cells = CellType::holding(bound / unit);
            Self { cells, unit, bound, tolerance: 0.0, near: 0.0 }
        };
        let Some(real) = arcs.forward.real() else { return Ok(exact(1.0)) };
        let all = || real.vertices().flat_map(|v| real.leaving(v)).map(|(_, length)| length);
        let lengths = || all().filter(|&length| length > 0.0 && length <= bound);
        let common_grain = lengths().map(lowest_bit).reduce(f64::min);
        let common_grain = common_grain.unwrap_or_else(|| power_of_two_above(bound));
        if bound / common_grain < 2f64.powi(f64::MANTISSA_DIGITS as i32) {
            return Ok(exact(common_grain));
        }

        let n = real.vertex_count();
        // Dijkstra's algorithm and a sweep each round fewer than 2n times on the way to a distance.
        let tolerance = 2.0 * ROUNDING_SHARE + 4.0 * n as f64 * f64::EPSILON;
        if let Some(unit) = common_denominator(lengths(), bound).map(f64::recip) {
            return Ok(Self { tolerance, ..exact(unit) });
        }
        // The widest cells are their own sums, of up to 2n distances.
        let widest = u128::LONGEST.to_f64() / n as f64;
        let _memory = control.reserve(n * size_of::<Cluster>())?;
        for (cells, longest) in [(CellType::I64, i64::LONGEST.to_f64()), (CellType::U128, widest)] {
            let unit = power_of_two_above(bound / longest * (1.0 + tolerance));
            if let Some(near) = near_limit(real, unit, arcs.backward.is_some()) {
                return Ok(Self { cells, unit, bound, tolerance, near });
            }
        }
        Ok(Self { cells: CellType::F64, unit: 1.0, bound, tolerance, near: 0.0 })
    }

    #[inline]
    pub fn cell_of<C: Cell>(&self, length: AnyLength) -> C {
        match length {
            AnyLength::Whole(whole) => C::from_code(whole.into()),
            AnyLength::Real(real) if real > self.bound => C::INFINITE,
            AnyLength::Real(real) if C::MERGES => C::from_f64((real / self.unit).round()),
            AnyLength::Real(real) => C::from_f64(real),
        }
    }
}

/// A number whose product with each length is whole but for rounding, such as 100 for lengths with
/// two decimals, unless distances up to `bound` would then need the widest cells.
fn common_denominator(lengths: impl Iterator<Item = f64>, bound: f64) -> Option<f64> {
    let is_whole = |number: f64| (number - number.round()).abs() <= FEW_ROUNDINGS * number;
    let most = (i64::LONGEST.to_f64() / bound / 2.0).min(FEW_ROUNDINGS.recip());
    let mut common = 1.0;
    for length in lengths {
        // The denominators of a continued fraction are those that come closest for their size.
        let (scaled, mut before, mut denominator) = (length * common, 0.0, 1.0);
        let mut rest = scaled;
        while !is_whole(scaled * denominator) && common * denominator <= most {
            rest = rest.fract().recip();
            (before, denominator) = (denominator, rest.floor() * denominator + before);
        }
        common = Some(common * denominator).filter(|&it| it <= most)?;
    }
    Some(common)
}

/// Vertices that short arcs join, as a set of a union-find structure.
#[derive(Clone, Copy)]
struct Cluster {
    parent: Vertex,
    size: u32,
    /// By how many grains the rounding of its arcs exceeds their [`ROUNDING_SHARE`].
    excess: f64,
}

/// The distance in grains from which on rounding stays within twice its share, unless too many pairs
/// are nearer.
///
/// A run of arcs shorter than that lies within one cluster. If the share of a longer arc covers its
/// own rounding and the excess of two clusters, it pays for the runs before and after it.
fn near_limit(arcs: &Arcs<f64>, grain: f64, is_directed: bool) -> Option<f64> {
    // A quotient that underflows would hide its own rounding.
    let in_grains =
        |length: f64| if length > 0.0 { (length / grain).max(f64::MIN_POSITIVE) } else { 0.0 };
    let excess = |grains: f64| ((grains.round() - grains).abs() - ROUNDING_SHARE * grains).max(0.0);
    let all = || {
        let leaving = |v| arcs.leaving(v).map(move |(w, length)| ([v, w], in_grains(length)));
        arcs.vertices().flat_map(leaving).filter(|([v, w], _)| is_directed || v < w)
    };
    if all().all(|(_, grains)| grains * ROUNDING_SHARE > 0.5 || excess(grains) == 0.0) {
        return Some(0.0);
    }
    let alone = |parent| Cluster { parent, size: 1, excess: 0.0 };
    let mut clusters = Vec::from_iter(arcs.vertices().map(alone));
    let (mut joined_below, mut near_pairs, mut most_excess) = (0.0, 0, 0f64);
    for limit in (0..=MOST_SHORT.ilog2()).map(|step| f64::from(1 << step) / ROUNDING_SHARE) {
        for (ends, grains) in all().filter(|(_, grains)| (joined_below..limit).contains(grains)) {
            let [kept, joined] = ends.map(|v| root(&mut clusters, v));
            if kept != joined {
                let Cluster { size, excess, .. } = clusters[joined];
                near_pairs += 2 * size as usize * clusters[kept].size as usize;
                clusters[joined].parent = kept as Vertex;
                clusters[kept].size += size;
                clusters[kept].excess += excess;
            }
            clusters[kept].excess += excess(grains);
            most_excess = most_excess.max(clusters[kept].excess);
        }
        if near_pairs > MOST_NEAR_PAIRS * clusters.len() {
            break;
        } else if 0.5 + 2.0 * most_excess <= ROUNDING_SHARE * limit {
            return Some(limit);
        }
        joined_below = limit;
    }
    None
}

fn root(clusters: &mut [Cluster], v: Vertex) -> usize {
    let mut v = v as usize;
    while clusters[v].parent as usize != v {
        clusters[v].parent = clusters[clusters[v].parent as usize].parent;
        v = clusters[v].parent as usize;
    }
    v
}

fn power_of_two_above(number: f64) -> f64 {
    let exponent_bits = f64::INFINITY.to_bits();
    match number.is_normal() {
        true => 2.0 * f64::from_bits(number.to_bits() & exponent_bits),
        false => f64::from_bits((number.to_bits() + 1).next_power_of_two()),
    }
}
