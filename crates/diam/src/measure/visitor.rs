//! What a sweep, a bit-parallel search from one batch, tells as it goes and when it ends.

use diam_graph::{Reservation, SourceSet};

use super::batches::BATCH;
use super::histograms::{Histogram, Observer, count_at};
use super::hop_sums::{HopSums, HopUnit};
use super::route::Ends;
use crate::query::Query;
use crate::{Control, Distance, Stop, Vertex};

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

/// The visitor that a query needs, if it needs more than a [`Sweep`] holds.
pub(crate) enum Collector<'a> {
    Nothing,
    Ends(EndSums<'a>),
    WeightedEnds(WeightedEndSums<'a>),
    Starts(Box<StartSums<'a>>),
}

impl Collector<'_> {
    /// The same as [`Visitor::reach`] for each of `vertices`.
    #[inline(always)]
    pub fn reach_all(&mut self, vertices: &[Vertex], sources: SourceSet) {
        match self {
            Self::Starts(visitor) => visitor.reach_all(vertices, sources),
            _ => vertices.iter().for_each(|&v| self.reach(v, sources)),
        }
    }
}

/// For a kernel that is compiled once for all visitors.
impl Visitor for Collector<'_> {
    fn begin_level(&mut self, level: u32) {
        match self {
            Self::Nothing => {}
            Self::Ends(visitor) => visitor.begin_level(level),
            Self::WeightedEnds(visitor) => visitor.begin_level(level),
            Self::Starts(visitor) => visitor.begin_level(level),
        }
    }

    #[inline(always)]
    fn reach(&mut self, v: Vertex, sources: SourceSet) {
        match self {
            Self::Nothing => {}
            Self::Ends(visitor) => visitor.reach(v, sources),
            Self::WeightedEnds(visitor) => visitor.reach(v, sources),
            Self::Starts(visitor) => visitor.reach(v, sources),
        }
    }
}

/// Counts each end's distances where it is reached, which is the cheaper way.
pub(crate) struct EndSums<'a> {
    sums: &'a mut HopSums,
    unit: HopUnit,
    /// Without them every vertex is an end, and has the row of its number.
    ends: Option<&'a Ends>,
    /// Those of the levels before, and of this one. A call in `add` would cost the kernel its registers.
    pairs: Histogram,
    in_level: u64,
}

impl<'a> EndSums<'a> {
    pub(super) fn new<D: Distance>(
        sums: &'a mut HopSums,
        ends: Option<&'a Ends>,
        query: &Query<D>,
    ) -> Self {
        Self { sums, unit: HopUnit::default(), ends, pairs: Histogram::new(query), in_level: 0 }
    }

    /// This many starts, not zero, lie at the current level's distance from `v`, which stands for
    /// so many `twins`. Returns its row, if it is an end.
    #[inline(always)]
    pub fn add(&mut self, v: Vertex, twins: usize, starts: u32) -> Option<usize> {
        let row = self.ends.map_or(Some(v as usize), |ends| ends.place_of(v))?;
        self.sums.add(row, self.unit, starts);
        self.in_level += twins as u64 * u64::from(starts);
        Some(row)
    }

    fn flush(&mut self) {
        if self.in_level > 0 {
            self.pairs.count(self.unit.hops, std::mem::take(&mut self.in_level));
        }
    }

    pub(super) fn finish(mut self) -> Histogram {
        self.flush();
        self.pairs
    }
}

impl Visitor for EndSums<'_> {
    const COUNTS_PAIRS: bool = false;

    fn begin_level(&mut self, level: u32) {
        self.flush();
        self.unit = self.sums.begin_level(level);
    }

    #[inline(always)]
    fn reach(&mut self, v: Vertex, sources: SourceSet) {
        self.add(v, 1, sources.len());
    }
}

/// The same, with the query's float sums.
pub(crate) struct WeightedEndSums<'a> {
    counts: EndSums<'a>,
    starts: &'a [Vertex],
    weights: &'a [Vec<f64>],
}

impl<'a> WeightedEndSums<'a> {
    pub(super) fn new<D: Distance>(
        sums: &'a mut HopSums,
        ends: Option<&'a Ends>,
        starts: &'a [Vertex],
        query: &Query<'a, D>,
    ) -> Self {
        Self { counts: EndSums::new(sums, ends, query), starts, weights: query.weights }
    }

    pub(super) fn finish(self) -> Histogram {
        self.counts.finish()
    }
}

impl Visitor for WeightedEndSums<'_> {
    const COUNTS_PAIRS: bool = false;

    fn begin_level(&mut self, level: u32) {
        self.counts.begin_level(level);
    }

    #[inline(never)]
    fn reach(&mut self, v: Vertex, sources: SourceSet) {
        let Some(row) = self.counts.add(v, 1, sources.len()) else { return };
        let EndSums { sums, pairs, unit, .. } = &mut self.counts;
        if self.weights.is_empty() {
            sums.add_weight(row, 0, sources.len().into());
        }
        for (column, weights) in self.weights.iter().enumerate() {
            let mut weight = 0.0;
            sources.for_each(|place| weight += weights[self.starts[place] as usize]);
            sums.add_weight(row, column, weight);
            pairs.add_weight(unit.hops as usize, column, weights[v as usize] * weight);
        }
    }
}

/// Adds up each start's distances.
///
/// The ends that each start reaches in a level are counted in binary, one set for each digit, so
/// that all counts advance in a few vector instructions.
pub(crate) struct StartSums<'a> {
    digits: [SourceSet; u32::BITS as usize],
    digit_count: usize,
    /// For each column of weights: what those ends weigh, by start.
    in_level: Vec<[f64; BATCH]>,
    unit: HopUnit,
    sums: HopSums,
    starts: &'a [Vertex],
    ends: Option<&'a Ends>,
    weights: &'a [Vec<f64>],
    pairs: Histogram,
    /// For a sample: each start's own pairs, for as long as memory lasts.
    levels: Option<Result<Levels, Stop>>,
}

type Levels = (Vec<Vec<u64>>, Reservation);

impl<'a> StartSums<'a> {
    pub(super) fn new<D: Distance>(
        starts: &'a [Vertex],
        ends: Option<&'a Ends>,
        query: &Query<'a, D>,
        keeps_levels: Option<&Control>,
    ) -> Result<Self, Stop> {
        let memory = keeps_levels.map(|control| control.reserve(0)).transpose()?;
        Ok(Self {
            digits: Default::default(),
            digit_count: 0,
            in_level: vec![[0.0; BATCH]; query.weights.len()],
            unit: HopUnit::default(),
            sums: HopSums::new(starts.len(), query),
            starts,
            ends,
            weights: query.weights,
            pairs: Histogram::new(query),
            levels: memory.map(|memory| Ok((vec![vec![0]; starts.len()], memory))),
        })
    }

    fn flush(&mut self) {
        let hops = self.unit.hops;
        if let Some(Ok((levels, memory))) = &mut self.levels
            && let Err(stop) = memory.resize(2 * size_of::<u64>() * levels.len() * hops as usize)
        {
            self.levels = Some(Err(stop));
        }
        let (mut counts, mut any) = ([0u32; BATCH], SourceSet::default());
        let digits = &mut self.digits[..std::mem::take(&mut self.digit_count)];
        for (position, digit) in digits.iter_mut().map(std::mem::take).enumerate() {
            digit.for_each(|start| counts[start] |= 1 << position);
            any = any.or(digit);
        }
        for (column, (in_level, weights)) in self.in_level.iter().zip(self.weights).enumerate() {
            let mut of_pairs = 0.0;
            any.for_each(|start| {
                of_pairs += weights[self.starts[start] as usize] * in_level[start]
            });
            self.pairs.add_weight(hops as usize, column, of_pairs);
        }
        let (mut pairs, mut weights) = (0, Vec::new());
        any.for_each(|start| {
            weights.clear();
            weights.extend(self.in_level.iter_mut().map(|it| std::mem::take(&mut it[start])));
            self.sums.add_level(start, self.unit, counts[start], &weights);
            pairs += u64::from(counts[start]);
            if let Some(Ok((levels, _))) = &mut self.levels {
                count_at(&mut levels[start], hops, counts[start].into());
            }
        });
        if pairs > 0 {
            self.pairs.count(hops, pairs);
        }
    }

    /// Each start's sums, and the pairs of all.
    pub(super) fn finish(
        mut self,
        observer: Option<Observer>,
    ) -> Result<(HopSums, Histogram), Stop> {
        self.flush();
        if let Some(((levels, _), observe)) = self.levels.transpose()?.zip(observer) {
            levels.iter().for_each(|levels| observe(levels));
        }
        Ok((self.sums, self.pairs))
    }

    #[inline(always)]
    fn is_end(&self, v: Vertex) -> bool {
        self.ends.is_none_or(|ends| ends.place_of(v).is_some())
    }

    /// Adds 2 to the power of `position` to the count of each start in `carry`.
    #[inline(always)]
    fn count(&mut self, position: usize, mut carry: SourceSet) {
        self.digit_count = self.digit_count.max(position);
        for digit in &mut self.digits[position..self.digit_count] {
            let sum = digit.without(carry).or(carry.without(*digit));
            carry = carry.without(sum);
            *digit = sum;
        }
        if !carry.is_empty() {
            self.digits[self.digit_count] = carry;
            self.digit_count += 1;
        }
    }

    #[inline(always)]
    fn reach_all(&mut self, vertices: &[Vertex], sources: SourceSet) {
        let mut count = vertices.iter().filter(|&&v| self.is_end(v)).count();
        while count > 0 {
            self.count(count.trailing_zeros() as usize, sources);
            count &= count - 1;
        }
        for (column, weights) in self.weights.iter().enumerate() {
            let ends = vertices.iter().filter(|&&v| self.is_end(v));
            let weight = ends.fold(0.0, |sum, &v| sum + weights[v as usize]);
            if weight > 0.0 {
                sources.add_to(&mut self.in_level[column], weight);
            }
        }
    }
}

impl Visitor for StartSums<'_> {
    const COUNTS_PAIRS: bool = false;

    fn begin_level(&mut self, level: u32) {
        self.flush();
        self.unit = self.sums.begin_level(level);
    }

    #[inline(always)]
    fn reach(&mut self, v: Vertex, sources: SourceSet) {
        self.reach_all(&[v], sources);
    }
}
