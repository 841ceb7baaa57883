//! The distinct ways in which sources see a region, each with the weight of its sources.

use std::array::from_fn;
use std::ops::Range;

use diam_graph::flows::PathCount;
use diam_graph::{Control, Stop};
use hashbrown::HashTable;

use super::counted::{CountedHierarchy, Slope};
use super::tile::CHUNK;
use crate::booking::Booking;
use crate::dissect::tree::{NONE, Position};
use crate::lanes::cell::{Cell, keep_scalar};
use crate::merge::Region;

/// An odd number with no pattern in its bits: 2⁶⁴ over the golden ratio.
const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;

/// Some columns of a row: the distances to vertices of the interface, and the counts of paths.
#[derive(Clone, Copy)]
pub(super) struct Columns<C, N> {
    pub distances: [C; CHUNK],
    pub counts: [N; CHUNK],
}

impl<C: Cell, N: PathCount> Columns<C, N> {
    pub const UNREACHED: Self = Self { distances: [C::INFINITE; CHUNK], counts: [N::ZERO; CHUNK] };
}

/// The sources of one row.
#[derive(Clone, Copy)]
pub(super) struct Origin<C> {
    pub weight: f64,
    /// The largest distance along the row that counts.
    pub limit: C,
    /// The one source, if that lies within the region, and otherwise [`NONE`].
    pub member: Position,
}

/// From a row to its pattern.
#[derive(Clone, Copy)]
pub(super) struct ScaledLink<N> {
    /// [`NONE`] if the row reaches nothing in the region.
    pattern: u32,
    /// The row's weight, over the factor by which its counts exceed the pattern's.
    scale: N,
}

impl<N: PathCount> ScaledLink<N> {
    pub const NOWHERE: Self = Self { pattern: NONE, scale: N::ZERO };
}

/// Once the region has been visited, each count has become the flow that enters the region along one
/// of those paths, for a source of weight one.
pub(super) struct CountedPatterns<C, N> {
    positions: Range<Position>,
    columns: usize,
    /// The chunks in a row.
    pub width: usize,
    pub chunks: Vec<Columns<C, N>>,
    pub origins: Vec<Origin<C>>,
    /// Each pattern with its hash. A hash only finds a row: equality is of every entry.
    index: HashTable<[u32; 2]>,
    /// How far beyond the interface a vertex can lie, if a row reaches all of that and if it does not.
    descents: Option<[C; 2]>,
    memory: [Booking; 2],
}

impl<C: Cell, N: PathCount> CountedPatterns<C, N> {
    pub fn new(region: &Region, hierarchy: &CountedHierarchy<C, N>, has_cutoff: bool) -> Self {
        let (columns, (chunks, origins, index, memory)) =
            (region.interface.len(), Default::default());
        Self {
            positions: region.positions.clone(),
            columns,
            width: columns.div_ceil(CHUNK),
            descents: has_cutoff.then(|| descents(region, hierarchy)),
            chunks,
            origins,
            index,
            memory,
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.chunks[..]) + size_of_val(&self.origins[..])
    }

    /// Makes room for so many more rows.
    pub fn grow(&mut self, rows: usize, control: &Control) -> Result<(), Stop> {
        self.memory[0].grow(&mut self.chunks, rows * self.width, control)?;
        self.memory[1].grow(&mut self.origins, rows, control)
    }

    /// Forgets the rows, and keeps their memory.
    pub fn clear(&mut self) {
        self.chunks.clear();
        self.origins.clear();
        self.index.clear();
    }

    /// Adds the weight of a row to its pattern, which it makes of the row. A member of the region also
    /// has paths that never leave it, and so merges with no other.
    #[inline(always)]
    pub fn link(&mut self, row: &mut [Columns<C, N>], origin: Origin<C>) -> ScaledLink<N> {
        let Origin { weight, limit, member } = origin;
        if self.positions.contains(&member) {
            return ScaledLink { pattern: self.push(row, origin), scale: N::of(weight) };
        }
        let (mut least, mut most) = ([C::INFINITE; CHUNK], [N::ZERO; CHUNK]);
        for Columns { distances, counts } in &mut *row {
            keep_scalar();
            for at in 0..CHUNK {
                counts[at] = counts[at].only_if(distances[at] < C::INFINITE);
                (least[at], most[at]) =
                    (least[at].lesser(distances[at]), most[at].greater(counts[at]));
            }
        }
        let least = least.into_iter().fold(C::INFINITE, C::lesser);
        if least > limit {
            return ScaledLink::NOWHERE;
        }
        // One is left, so that only a source's own vertex is ever at distance zero.
        let offset = least.greater(C::ONE) - C::ONE;
        let inverse = N::ONE / most.into_iter().fold(N::ZERO, N::greater);
        let mut hashes = [0u64; CHUNK];
        for Columns { distances, counts } in &mut *row {
            keep_scalar();
            for at in 0..CHUNK {
                let shift = if distances[at] < C::INFINITE { offset } else { C::ZERO };
                (distances[at], counts[at]) = (distances[at] - shift, counts[at] * inverse);
                let word =
                    distances[at].index() as u64 ^ counts[at].key()[0].rotate_left(u32::BITS);
                hashes[at] = (hashes[at].rotate_left(u32::BITS) ^ word).wrapping_mul(MIXER);
            }
        }
        let limit = self.limit_of(row, limit, offset);
        let hash = (0..CHUNK).map(|at| hashes[at].rotate_left((at * CHUNK + at) as u32));
        let hash = hash.fold(limit.index() as u64, u64::wrapping_add);
        let hash = ((hash ^ hash >> u32::BITS).wrapping_mul(MIXER) >> u32::BITS) as u32;
        let scale = N::of(weight) * inverse;
        for &[pattern, known] in self.index.iter_hash(spread(hash)) {
            let stored = &self.chunks[pattern as usize * self.width..];
            let origin = &mut self.origins[pattern as usize];
            if known == hash && origin.limit == limit && are_equal(row, stored) {
                origin.weight += weight;
                return ScaledLink { pattern, scale };
            }
        }
        let pattern = self.push(row, Origin { weight, limit, member: NONE });
        self.index.insert_unique(spread(hash), [pattern, hash], |&[_, hash]| spread(hash));
        ScaledLink { pattern, scale }
    }

    /// What is left of `limit` for a pattern. It is no limit if the whole region lies within it.
    #[inline(always)]
    fn limit_of(&self, pattern: &[Columns<C, N>], limit: C, offset: C) -> C {
        let Some([from_all, from_some]) = self.descents.filter(|_| limit < C::LONGEST) else {
            return C::LONGEST;
        };
        let (mut farthest, mut reached) = ([C::ZERO; CHUNK], 0);
        for Columns { distances, .. } in pattern {
            keep_scalar();
            for (farthest, &it) in farthest.iter_mut().zip(distances) {
                *farthest = farthest.greater(if it < C::INFINITE { it } else { C::ZERO });
            }
            reached += distances.iter().filter(|&&it| it < C::INFINITE).count();
        }
        let descent = if reached == self.columns { from_all } else { from_some };
        let span = farthest.into_iter().fold(C::ZERO, C::greater).plus(descent);
        if span <= limit - offset { C::LONGEST } else { limit - offset }
    }

    #[inline(always)]
    fn push(&mut self, row: &[Columns<C, N>], origin: Origin<C>) -> u32 {
        self.chunks.extend_from_slice(row);
        self.origins.push(origin);
        self.origins.len() as u32 - 1
    }

    /// After the visit: the flow that enters along one path of a linked row, for each chunk of columns.
    #[inline(always)]
    pub fn entering(
        &self,
        ScaledLink { pattern, scale }: ScaledLink<N>,
    ) -> impl Iterator<Item = [N; CHUNK]> {
        let row = match pattern {
            NONE => &[],
            _ => &self.chunks[pattern as usize * self.width..][..self.width],
        };
        row.iter().map(move |&Columns { mut counts, .. }| {
            counts.iter_mut().for_each(|flow| *flow = *flow * scale);
            counts
        })
    }
}

/// The table reads both ends of a hash.
#[inline(always)]
fn spread(hash: u32) -> u64 {
    u64::from(hash) << u32::BITS | u64::from(hash)
}

/// Whether `stored` begins with `row`.
#[inline(always)]
fn are_equal<C: Cell, N: PathCount>(row: &[Columns<C, N>], stored: &[Columns<C, N>]) -> bool {
    let mut differences = [0; CHUNK];
    for (a, b) in row.iter().zip(stored) {
        keep_scalar();
        for (at, difference) in differences.iter_mut().enumerate() {
            let ([a_low, a_high], [b_low, b_high]) = (a.counts[at].key(), b.counts[at].key());
            let in_distance = u64::from(a.distances[at] != b.distances[at]);
            *difference |= in_distance | (a_low ^ b_low) | (a_high ^ b_high);
        }
    }
    differences == [0; CHUNK]
}

/// Over the region's vertices: the greatest length of the shortest way down from the interface, and
/// that of the longest.
fn descents<C: Cell, N: PathCount>(region: &Region, hierarchy: &CountedHierarchy<C, N>) -> [C; 2] {
    let (mut by_depth, mut greatest) = (vec![Some([C::ZERO; 2]); region.height], [C::ZERO; 2]);
    for position in region.positions.clone() {
        let steps = hierarchy.steps[hierarchy.indices(position, Slope::Down)].iter();
        let ways = steps.filter_map(|step| {
            Some(by_depth[step.row as usize]?.map(|it| it.plus(step.length).lesser(C::INFINITE)))
        });
        let own = ways.reduce(|a, b| [a[0].lesser(b[0]), a[1].greater(b[1])]);
        by_depth[hierarchy.tree.depth[position as usize] as usize] = own;
        greatest = own.map_or(greatest, |own| from_fn(|at| greatest[at].greater(own[at])));
    }
    greatest
}
