//! Each source's sums, as the regions deliver them in any order.

use std::ops::Range;
use std::sync::Mutex;

use diam_graph::{Control, OrderFreeSum, Reservation, Stop};

use super::answers::{AnswerReader, Answers, Linked};
use super::histograms::sum_of_linked;
use super::hops::HopTables;
use super::instance::Instance;
use super::kernels::{PlainSums, weighted};
use super::link::SourceLink;
use super::pair_sums::{PairSums, add_term};
use super::repeats::Repeats;
use super::routing::{Demand, SourceRoutes};
use super::summaries::Summaries;
use super::ties::Ties;
use crate::booking::Booking;
use crate::dissect::tree::Position;
use crate::lanes::cell::Cell;
use crate::threads::{Pool, lock};

/// Positions are taken in groups of this many. A group has one lock, and no batch of sources parts
/// one, so that the order of additions within it is fixed.
pub(crate) const GROUP: Position = 512;

/// Equal links are looked for among this many at a time.
const RUN: usize = 1 << 14;

pub(crate) struct Accumulator<'a, C: Cell> {
    pub instance: &'a Instance<'a, C>,
    pub control: &'a Control,
    pub ties: Ties,
    pub(super) hops: HopTables,
    /// Empty if no source needs sums of its own.
    pub(super) groups: Vec<Mutex<Group<C>>>,
    pub(super) pairs: Pool<PairSums>,
    _memory: Reservation,
}

/// Each list is by source, and then by cutoff. Those that are not needed are empty.
pub(super) struct Group<C: Cell> {
    pub plain: Vec<PlainSums<C>>,
    pub weighted: Vec<OrderFreeSum>,
    /// Of hops, in fixed point.
    pub harmonic: Vec<u128>,
    pub settled: Vec<SettledSums>,
    settled_memory: Booking,
}

/// The plain sums of the pairs that were settled.
#[derive(Clone, Copy, Default)]
pub(super) struct SettledSums {
    pub reached: u32,
    pub farthest: f64,
    pub sum: OrderFreeSum,
}

/// A pair, with its distance in cells and as Dijkstra's algorithm adds it up.
#[derive(Clone, Copy)]
pub(crate) struct SettledPair<C> {
    pub source: Position,
    pub target: Position,
    pub rough: C,
    pub distance: f64,
}

/// The largest of some distances, and the first source that has it.
#[derive(Clone, Copy)]
pub(crate) struct Farthest {
    pub distance: f64,
    pub source: Position,
}

impl Farthest {
    pub fn raise(known: &mut Option<Self>, distance: f64, source: Position) {
        if known.is_none_or(|it| (distance, it.source) > (it.distance, source)) {
            *known = Some(Self { distance, source });
        }
    }
}

impl<'a, C: Cell> Accumulator<'a, C> {
    pub fn new(instance: &'a Instance<'a, C>, control: &'a Control) -> Result<Self, Stop> {
        let problem = instance.problem;
        let n = if problem.needs_only_pairs() { 0 } else { problem.is_source.len() };
        let width = if problem.wants.per_vertex { instance.layout.width() } else { 0 };
        let harmonic = usize::from(problem.wants.harmonic && instance.layout.has_histograms);
        let each = size_of::<PlainSums<C>>()
            + width * size_of::<OrderFreeSum>()
            + harmonic * size_of::<u128>();
        let memory = control.reserve(n * instance.limits.len() * each)?;
        let group = |start: usize| {
            let slots = (n - start).min(GROUP as usize) * instance.limits.len();
            Mutex::new(Group {
                plain: vec![PlainSums::empty(); slots],
                weighted: vec![OrderFreeSum::default(); slots * width],
                harmonic: vec![0; slots * harmonic],
                settled: Vec::new(),
                settled_memory: Booking::default(),
            })
        };
        Ok(Self {
            instance,
            control,
            ties: Ties::new(problem, control)?,
            hops: HopTables::new(instance, control)?,
            groups: (0..n).step_by(GROUP as usize).map(group).collect(),
            pairs: Pool::new(),
            _memory: memory,
        })
    }

    pub(super) fn with_pairs(&self, work: impl FnOnce(&mut PairSums)) -> Result<(), Stop> {
        self.pairs.with(|| PairSums::new(self.instance, self.control), work)
    }

    /// Where a source's sums for a cutoff are in its group.
    #[inline(always)]
    pub(super) fn slot(&self, source: Position, cutoff: usize) -> usize {
        (source % GROUP) as usize * self.instance.limits.len() + cutoff
    }

    /// Completes a region's answers with those of its children.
    pub fn add_children(
        &self,
        answers: &mut Answers<C>,
        demand: &Demand<C>,
        children: &[Linked<C>],
    ) -> Result<(), Stop> {
        for child in children.iter().filter(|_| !demand.open.is_empty()) {
            self.with_pairs(|pairs| answers.add_to_open(self.instance, demand, child, pairs))?;
        }
        let linked = children.iter().map(|it| (&it.routes.links[..], &it.answers.summaries));
        answers.summaries.add_children(self.instance, &Vec::from_iter(linked), self.control)
    }

    /// Adds to each source what its link finds among `answers`.
    pub fn enter(&self, sources: &SourceRoutes<C>, answers: &Answers<C>) -> Result<(), Stop> {
        self.control.check()?;
        if self.instance.layout.has_histograms {
            return self.enter_hops(sources, &answers.summaries);
        }
        let (instance, times) = (self.instance, sources.times);
        if instance.serves_all() && instance.layout.width() == 0 && instance.limits.len() == 1 {
            self.enter_plain(sources, &answers.summaries);
            return Ok(());
        }
        let mut sums = vec![0.0; instance.layout.width()];
        self.with_pairs(|pairs| {
            let mut reader = AnswerReader::new(instance, &sources.routes, answers, pairs);
            for (group, indices) in groups(sources.positions) {
                let group = &mut *lock(&self.groups[group]);
                for index in indices {
                    for cutoff in 0..instance.limits.len() {
                        let (link, mut plain) = (sources.link(index, cutoff), PlainSums::empty());
                        if reader.add_next(&link, &mut plain, &mut sums) {
                            let slot = self.slot(link.source, cutoff);
                            (0..times).for_each(|_| group.plain[slot].add(&plain, C::ZERO));
                            self.add_weighted(group, &link, &mut sums, reader.pairs);
                        }
                    }
                }
            }
        })
    }

    /// Moves `sums` to the source of a link, or to the totals, and leaves zeros.
    #[inline(always)]
    fn add_weighted(
        &self,
        group: &mut Group<C>,
        link: &SourceLink<C>,
        sums: &mut [f64],
        pairs: &mut PairSums,
    ) {
        if !group.weighted.is_empty() {
            let own =
                &mut group.weighted[self.slot(link.source, link.cutoff as usize) * sums.len()..];
            own.iter_mut().zip(sums).for_each(|(own, sum)| add_term(own, std::mem::take(sum)));
        } else if !sums.is_empty() {
            pairs.add_to_totals(self.instance, link, sums);
            sums.fill(0.0);
        }
    }

    /// The same where plain sums are all there is, for one cutoff that leaves nothing out.
    fn enter_plain(&self, sources: &SourceRoutes<C>, patterns: &Summaries<C>) {
        for (group, indices) in groups(sources.positions) {
            let plain = &mut lock(&self.groups[group]).plain;
            let links = &sources.routes.links[indices.clone()];
            for (&source, link) in sources.positions[indices].iter().zip(links) {
                let Some(more) = patterns.sums.plain.get(link.pattern as usize) else { continue };
                (0..sources.times)
                    .for_each(|_| plain[(source % GROUP) as usize].add(more, link.offset));
            }
        }
    }

    /// The same from histograms, each of which is read once for all equal links.
    fn enter_hops(&self, sources: &SourceRoutes<C>, patterns: &Summaries<C>) -> Result<(), Stop> {
        let most_reached = patterns.sums.plain.iter().map(|it| it.reached).max().unwrap_or(0);
        // The counts of a run must fit in 32 bits.
        let run = RUN.min((u32::MAX / most_reached.max(1)) as usize);
        for (positions, links) in
            sources.positions.chunks(run).zip(sources.routes.links.chunks(run))
        {
            self.control.check()?;
            let repeats = Repeats::among(links);
            let counts = sum_of_linked(&repeats.distinct, &repeats.counts, &patterns.counts);
            self.with_pairs(|pairs| {
                let all = pairs.lists[0].counts.iter_mut().zip(counts);
                all.for_each(|(all, count)| *all += u64::from(count) * u64::from(sources.times));
            })?;
            for cutoff in (0..self.instance.limits.len()).filter(|_| !self.groups.is_empty()) {
                self.enter_repeats(positions, &repeats, cutoff, patterns);
            }
        }
        self.with_pairs(|pairs| self.weigh_hops(sources, patterns, pairs))
    }

    fn enter_repeats(
        &self,
        sources: &[Position],
        repeats: &Repeats<C>,
        cutoff: usize,
        patterns: &Summaries<C>,
    ) {
        let (limit, width) = (self.instance.limits[cutoff].within, self.instance.layout.width());
        let plain = Vec::from_iter(
            repeats.distinct.iter().map(|it| self.hops.plain_sums(it, limit, patterns)),
        );
        let mut sums = Vec::new();
        for link in repeats.distinct.iter().take_while(|_| width > 0) {
            self.hops.push_sums(link, cutoff, patterns, &mut sums);
        }
        for (group, indices) in groups(sources) {
            let group = &mut *lock(&self.groups[group]);
            for (&source, &place) in sources[indices.clone()].iter().zip(&repeats.places[indices]) {
                let (slot, place) = (self.slot(source, cutoff), place as usize);
                group.plain[slot].add(&plain[place].0, C::ZERO);
                if let Some(harmonic) = group.harmonic.get_mut(slot) {
                    *harmonic += plain[place].1;
                }
                for at in 0..width {
                    add_term(&mut group.weighted[slot * width + at], sums[place * width + at]);
                }
            }
        }
    }

    /// Adds w(s) · w(t) to the pairs at each number of hops.
    fn weigh_hops(&self, sources: &SourceRoutes<C>, patterns: &Summaries<C>, pairs: &mut PairSums) {
        let columns = self.instance.problem.columns.iter().zip(&patterns.weights);
        for (all, (column, histograms)) in pairs.lists[0].weights.iter_mut().zip(columns) {
            for (_, indices) in groups(sources.positions) {
                let weight =
                    |&source: &Position| column[source as usize] * f64::from(sources.times);
                let weights = Vec::from_iter(sources.positions[indices.clone()].iter().map(weight));
                let sums = sum_of_linked(&sources.routes.links[indices], &weights, histograms);
                all.iter_mut().zip(sums).for_each(|(all, sum)| add_term(all, sum));
            }
        }
    }

    /// Counts a pair under each cutoff that left it in doubt, if it is within that.
    pub fn add_settled(&self, pair: SettledPair<C>) -> Result<(), Stop> {
        let (instance, SettledPair { source, target, rough, distance }) = (self.instance, pair);
        let weights = || instance.problem.columns.iter().map(|column| column[target as usize]);
        for (cutoff, (limit, given)) in
            instance.limits.iter().zip(&instance.problem.cutoffs).enumerate()
        {
            if !instance.is_in_doubt(limit, rough) || distance > given.limit().to_f64() {
                continue;
            }
            let link =
                SourceLink { pattern: 0, offset: rough, source, cutoff: cutoff as u32, times: 1 };
            let values = instance.layout.summands.iter().map(|it| it.at(distance, limit.radius));
            let mut sums =
                Vec::from_iter(values.flat_map(|it| weights().map(move |w| weighted(w, it))));
            let group = &mut *lock(&self.groups[(source / GROUP) as usize]);
            let missing = group.plain.len() - group.settled.len();
            group.settled_memory.grow(&mut group.settled, missing, self.control)?;
            group.settled.resize(group.plain.len(), SettledSums::default());
            let settled = &mut group.settled[self.slot(source, cutoff)];
            (settled.reached, settled.farthest) =
                (settled.reached + 1, settled.farthest.max(distance));
            settled.sum.add(distance);
            if instance.layout.bins.is_some() || !sums.is_empty() {
                self.with_pairs(|pairs| {
                    if let Some(bins) = instance.layout.bins {
                        pairs.add_to_bin(instance, &link, bins.of_real(distance), (1, weights()));
                    }
                    self.add_weighted(group, &link, &mut sums, pairs);
                })?;
            }
        }
        Ok(())
    }

    /// By position: the largest distance that counted without being settled, if any.
    pub fn rough_eccentricities(&self, cutoff: usize) -> Vec<Option<C>> {
        let mut all = Vec::new();
        for group in &self.groups {
            let group = lock(group);
            let plain = group.plain[cutoff..].iter().step_by(self.instance.limits.len());
            all.extend(plain.map(|it| (it.reached > 0).then_some(it.farthest)));
        }
        all
    }

    /// The farthest of the pairs that were settled.
    pub fn settled(&self, cutoff: usize) -> Option<Farthest> {
        let mut farthest = None;
        for (group, first) in self.groups.iter().zip((0..).step_by(GROUP as usize)) {
            let group = lock(group);
            let settled = group.settled.iter().skip(cutoff).step_by(self.instance.limits.len());
            for (sums, source) in settled.zip(first..).filter(|(sums, _)| sums.reached > 0) {
                Farthest::raise(&mut farthest, sums.farthest, source);
            }
        }
        farthest
    }
}

/// Each group that has some of `sources`, which are in order, and where those are among them.
fn groups(sources: &[Position]) -> impl Iterator<Item = (usize, Range<usize>)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let (start, group) = (end, sources.get(end)? / GROUP);
        let next = &sources[start..sources.len().min(start + GROUP as usize)];
        end += next.partition_point(|source| source / GROUP == group);
        Some((group as usize, start..end))
    })
}
