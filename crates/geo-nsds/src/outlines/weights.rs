//! Weights of points, added up over regions without any rounding.
//!
//! A region's weight is a difference of prefix sums. In floats, one heavy point outside the region
//! would wipe out the light ones inside. So the sums are whole numbers, in one *band* for each range
//! of exponents that 128 bits can hold.

use diam_graph::{BandedFloat, Control, Reservation, Stop, Vertex};
use rayon::prelude::*;

use super::cells::{Cell, Cells};
use super::region::Slab;
use super::span::Span;
use super::wavelet::Wavelet;

/// A weight for each point of some [`Cells`].
///
/// It takes about 8 log₂ n bytes for each point, and as much again for each further factor of 2⁴³
/// between the weights.
#[derive(Debug)]
pub struct CellWeights {
    pub(super) bands: Vec<Band>,
    _memory: Reservation,
}

#[derive(Debug)]
pub(super) struct Band {
    pub unit: f64,
    pub cells: Vec<PrefixSums>,
}

/// The sums of one cell, in units.
#[derive(Debug)]
pub(super) struct PrefixSums {
    along_first: Vec<u128>,
    /// For each level of the wavelet matrix, along its zeros.
    levels: Vec<Vec<u128>>,
}

impl CellWeights {
    /// `weight` gives that of a vertex, which must be finite and not negative.
    pub fn new(
        cells: &Cells,
        weight: impl Fn(Vertex) -> f64 + Sync,
        control: &Control,
    ) -> Result<Self, Stop> {
        let positive = || (0..cells.homes.len() as Vertex).map(&weight).filter(|&it| it > 0.0);
        let least = positive().fold(f64::MAX, f64::min);
        let banded = |weight: f64| BandedFloat::above(least, weight);
        let mut units = Vec::from_iter(positive().map(|it| banded(it).unit().to_bits()));
        units.par_sort_unstable();
        units.dedup();
        let bytes: usize = cells.all.iter().map(PrefixSums::memory).sum();
        let _memory = control.reserve(units.len() * bytes)?;
        let band = |unit: f64| {
            let digits = |v: Vertex| {
                let banded = Some(weight(v)).filter(|&it| it > 0.0).map(banded);
                banded.filter(|it| it.unit() == unit).map_or(0, BandedFloat::digits)
            };
            let sums = |cell| control.check().map(|()| PrefixSums::new(cell, digits));
            Ok(Band { unit, cells: cells.all.par_iter().map(sums).collect::<Result<_, Stop>>()? })
        };
        let bands = units.into_iter().map(f64::from_bits).map(band).collect::<Result<_, Stop>>()?;
        Ok(Self { bands, _memory })
    }
}

impl PrefixSums {
    fn new(cell: &Cell, digits: impl Fn(Vertex) -> u128) -> Self {
        let prefixes = |points: &[(u32, u128)]| {
            let mut sums = vec![0; points.len() + 1];
            points.iter().enumerate().for_each(|(at, point)| sums[at + 1] = sums[at] + point.1);
            sums
        };
        let weights = cell.vertices.iter().map(|&v| digits(v));
        let mut points = Vec::from_iter(cell.across[0].iter().copied().zip(weights));
        let along_first = prefixes(&points);
        let mut levels = vec![Vec::new(); Wavelet::level_count(points.len())];
        for (level, sums) in levels.iter_mut().enumerate().rev() {
            let zeros = Wavelet::descend(&mut points, |(rank, _)| rank >> level & 1 == 1);
            *sums = prefixes(&points[..zeros]);
        }
        Self { along_first, levels }
    }

    fn memory(cell: &Cell) -> usize {
        // The top level may be nearly all zeros, and the others are about half.
        let (len, levels) = (cell.vertices.len(), Wavelet::level_count(cell.vertices.len()));
        size_of::<u128>() * (len * (levels + 5) / 2) + size_of::<Self>() * (levels + 1)
    }

    pub fn total(&self) -> u128 {
        self.along_first[self.along_first.len() - 1]
    }

    /// The weight of a region of the cell.
    #[inline(always)]
    pub fn of(&self, cell: &Cell, region: &[Slab], queries: &mut u64) -> u128 {
        let mut sum = 0;
        for &Slab { places, gap } in region {
            sum += between(&self.along_first, places) - self.below(cell, places, gap.end, queries);
            sum += self.below(cell, places, gap.start, queries);
        }
        sum
    }

    #[inline(always)]
    fn below(&self, cell: &Cell, places: Span, bound: u32, queries: &mut u64) -> u128 {
        let mut sum = 0;
        if bound == cell.whole().end {
            sum = between(&self.along_first, places);
        } else if bound > 0 {
            *queries += 1;
            cell.wavelet().below(places, bound, |level, zeros| {
                if !zeros.is_empty() {
                    sum += between(&self.levels[level], zeros);
                }
            });
        }
        sum
    }
}

#[inline(always)]
fn between(prefixes: &[u128], places: Span) -> u128 {
    prefixes[places.end as usize] - prefixes[places.start as usize]
}
