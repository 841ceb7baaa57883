//! What a sweep, a bit-parallel search from one batch, tells as it goes and when it ends.

use diam_graph::{Reservation, SourceSet};

use super::request::Observer;
use super::route::Ends;
use super::running::{HopSums, HopUnit};
use crate::{Control, Stop, Vertex};

/// What one sweep found.
pub(crate) struct Sweep {
    /// For each source.
    pub eccentricities: Vec<u32>,
    /// How many pairs of a source and another vertex lie at each distance.
    pub pairs: Vec<u64>,
    /// The cost, in the kernel's own units.
    pub work: u64,
}

/// Told of each vertex that some sources reach, level by level.
pub(crate) trait Visitor {
    /// Whether [`Sweep::pairs`] is wanted.
    const COUNTS_PAIRS: bool = true;

    fn begin_level(&mut self, _level: u32) {}

    /// `sources`, not empty, lie at the current level's distance from `v`.
    fn reach(&mut self, _v: Vertex, _sources: SourceSet) {}
}

/// The visitor that does nothing.
pub(crate) struct Unvisited;

impl Visitor for Unvisited {}

/// Adds up each end's distances where it is reached, which is the cheaper way.
pub(crate) struct EndSums<'a> {
    sums: &'a mut HopSums,
    unit: HopUnit,
    /// Without them every vertex is an end, and has the row of its number.
    ends: Option<&'a Ends>,
    /// Those of the levels before, and of this one. A call in `add` would cost the kernel its registers.
    pairs: Vec<u64>,
    in_level: u64,
}

impl<'a> EndSums<'a> {
    pub(super) fn new(sums: &'a mut HopSums, ends: Option<&'a Ends>) -> Self {
        Self { sums, unit: HopUnit::default(), ends, pairs: Vec::new(), in_level: 0 }
    }

    /// This many starts, not zero, lie at the current level's distance from `v`.
    #[inline(always)]
    pub fn add(&mut self, v: Vertex, starts: u32) {
        if let Some(row) = self.ends.map_or(Some(v as usize), |ends| ends.place_of(v)) {
            self.sums.add(row, self.unit, starts);
            self.in_level += u64::from(starts);
        }
    }

    fn flush(&mut self) {
        if self.in_level > 0 {
            count_at(&mut self.pairs, self.unit.hops, std::mem::take(&mut self.in_level));
        }
    }

    /// Leaves in a sweep only what concerns the ends.
    pub fn narrow(mut self, sweep: Sweep) -> Sweep {
        self.flush();
        let longest = self.pairs.len().saturating_sub(1) as u32;
        let eccentricities = if self.ends.is_some() { vec![longest] } else { sweep.eccentricities };
        Sweep { eccentricities, pairs: self.pairs, ..sweep }
    }
}

fn count_at(pairs: &mut Vec<u64>, hops: u32, more: u64) {
    if pairs.len() <= hops as usize {
        pairs.resize(hops as usize + 1, 0);
    }
    pairs[hops as usize] += more;
}

impl Visitor for EndSums<'_> {
    const COUNTS_PAIRS: bool = false;

    fn begin_level(&mut self, level: u32) {
        self.flush();
        self.unit = self.sums.unit(level);
    }

    #[inline(always)]
    fn reach(&mut self, v: Vertex, sources: SourceSet) {
        self.add(v, sources.len());
    }
}

/// Adds up each start's distances.
///
/// The ends that each start reaches in a level are counted in binary, one set for each digit, so
/// that all counts advance in a few vector instructions.
pub(crate) struct StartSums<'a> {
    digits: [SourceSet; u32::BITS as usize],
    digit_count: usize,
    unit: HopUnit,
    sums: HopSums,
    ends: Option<&'a Ends>,
    pairs: Vec<u64>,
    /// For a sample: each start's own pairs, for as long as memory lasts.
    levels: Option<Result<Levels, Stop>>,
}

type Levels = (Vec<Vec<u64>>, Reservation);

impl<'a> StartSums<'a> {
    pub(super) fn new(
        sums: HopSums,
        ends: Option<&'a Ends>,
        keeps_levels: Option<&Control>,
    ) -> Self {
        let levels =
            keeps_levels.map(|control| Ok((vec![vec![0]; sums.len()], control.reserve(0)?)));
        Self {
            digits: Default::default(),
            digit_count: 0,
            unit: HopUnit::default(),
            sums,
            ends,
            pairs: Vec::new(),
            levels,
        }
    }

    fn flush(&mut self) {
        let hops = self.unit.hops;
        if let Some(Ok((levels, memory))) = &mut self.levels
            && let Err(stop) = memory.resize(2 * size_of::<u64>() * levels.len() * hops as usize)
        {
            self.levels = Some(Err(stop));
        }
        let digits =
            self.digits[..std::mem::take(&mut self.digit_count)].iter_mut().map(std::mem::take);
        for (position, digit) in digits.enumerate().filter(|(_, it)| !it.is_empty()) {
            count_at(&mut self.pairs, hops, u64::from(digit.len()) << position);
            digit.for_each(|start| self.sums.add(start, self.unit, 1 << position));
            if let Some(Ok((levels, _))) = &mut self.levels {
                digit.for_each(|start| count_at(&mut levels[start], hops, 1 << position));
            }
        }
    }

    /// Each start's sums, and the pairs of all.
    pub(super) fn finish(
        mut self,
        observer: Option<Observer>,
    ) -> Result<(HopSums, Vec<u64>), Stop> {
        self.flush();
        if let Some(((levels, _), observe)) = self.levels.transpose()?.zip(observer) {
            levels.iter().for_each(|levels| observe(levels));
        }
        Ok((self.sums, self.pairs))
    }
}

impl Visitor for StartSums<'_> {
    const COUNTS_PAIRS: bool = false;

    fn begin_level(&mut self, level: u32) {
        self.flush();
        self.unit = self.sums.unit(level);
    }

    #[inline(always)]
    fn reach(&mut self, v: Vertex, mut carry: SourceSet) {
        if self.ends.is_some_and(|ends| ends.place_of(v).is_none()) {
            return;
        }
        for digit in &mut self.digits[..self.digit_count] {
            let sum = digit.without(carry).or(carry.without(*digit));
            carry = carry.without(sum);
            *digit = sum;
        }
        if !carry.is_empty() {
            self.digits[self.digit_count] = carry;
            self.digit_count += 1;
        }
    }
}
