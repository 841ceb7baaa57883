//! From what searches and sweeps find to what was asked.

use super::batches::Batches;
use super::histograms::{Histogram, Observer, Slots};
use super::hop_sums::{HopSums, HopUnit};
use super::length_sums::{LengthSums, reached_in_order, write_start};
use super::route::Ends;
use super::visitor::{Collector, EndSums, StartSums, Sweep, WeightedEndSums};
use crate::query::{Query, Totals};
use crate::{Control, Distance, Stop, Vertex};

/// What is added up over all batches. It does not depend on their order.
#[derive(Default)]
pub(super) struct Running<D> {
    /// The sums that are collected where a vertex is reached. One of them at most has rows.
    pub hops: HopSums,
    pub lengths: LengthSums<D>,
    /// One in hops, from which those of all cutoffs follow, and otherwise one for each cutoff.
    pub histograms: Vec<Histogram>,
}

impl<D: Distance> Running<D> {
    pub fn new(ends: usize, query: &Query<D>) -> Self {
        let histograms =
            if D::IN_HOPS { 1 } else { usize::from(query.histogram) * query.cutoffs.len() };
        Self {
            hops: HopSums::new(usize::from(D::IN_HOPS) * ends, query),
            lengths: LengthSums::new(usize::from(!D::IN_HOPS) * ends, query),
            histograms: (0..histograms).map(|_| Histogram::new(query)).collect(),
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.hops.merge(other.hops);
        self.lengths.merge(other.lengths);
        if self.histograms.is_empty() {
            return self.histograms = other.histograms;
        }
        self.histograms.iter_mut().zip(&other.histograms).for_each(|(all, more)| all.merge(more));
    }
}

/// One thread's totals. Each `add_` method fills a row for each start, unless it is the ends that
/// have rows.
pub(crate) struct Accumulator<'a, D: Distance = u32> {
    pub query: Query<'a, D>,
    pub control: &'a Control,
    /// The visits to vertices that sweeps have saved over single searches, less what they cost
    /// beyond them. Only batches that must pay need to count it.
    pub saved: i64,
    ends: Option<&'a Ends>,
    observer: Option<Observer<'a>>,
    /// The rows since the driver last took them, and their number.
    pub(super) found: Totals<D>,
    pub(super) filled: usize,
    pub(super) longest: D,
    pub(super) running: Running<D>,
    /// For the search at hand: its one row, its histogram, and the ends that it reached.
    at_start: HopSums,
    slots: Slots,
    reached_ends: Vec<Vertex>,
}

impl<'a, D: Distance> Accumulator<'a, D> {
    /// With room for this many rows between two takings.
    pub(super) fn new(
        batches: Batches<'a>,
        rows: usize,
        query: Query<'a, D>,
        control: &'a Control,
    ) -> Self {
        let is_summed = D::IN_HOPS && batches.width == 1 && query.sums_by_source();
        Self {
            query,
            control,
            saved: 0,
            ends: batches.ends,
            observer: batches.observer,
            found: Totals::new(rows, &query),
            filled: 0,
            longest: D::default(),
            running: Running::new(batches.rows_at_ends(&query), &query),
            at_start: HopSums::new(usize::from(is_summed), &query),
            slots: Slots::default(),
            reached_ends: Vec::new(),
        }
    }

    /// With sums at this many ends.
    pub fn memory(ends: usize, query: &Query<D>) -> usize {
        if D::IN_HOPS { HopSums::memory(ends, query) } else { LengthSums::memory(ends, query) }
    }

    /// Whether it must know which vertices a search in hops reached, and not just how many.
    pub fn needs_vertices(&self) -> bool {
        self.ends.is_some() || !self.query.weights.is_empty()
    }

    /// One search, which `reached` these vertices, its start first. The others' `distances` are
    /// infinite.
    pub fn add_search(&mut self, eccentricity: D, reached: &[Vertex], distances: &[D]) {
        let (query, start) = (self.query, reached[0]);
        if self.ends.is_none() && !query.needs_every_pair() {
            return self.push(eccentricity);
        }
        let mut ends = std::mem::take(&mut self.reached_ends);
        let is_end = |&v: &Vertex| self.ends.is_none_or(|ends| ends.place_of(v).is_some());
        let rows_at_ends = self.ends.filter(|ends| ends.have_rows);
        ends.clear();
        if !D::IN_HOPS && (D::ROUNDS || query.has_float_sums()) && query.needs_every_pair() {
            ends = reached_in_order(reached, distances);
            ends.retain(|v| *v != start && is_end(v));
        } else if self.ends.is_some() {
            ends.extend(reached[1..].iter().copied().filter(is_end));
        } else {
            ends.extend_from_slice(&reached[1..]);
        }
        let farthest = match self.ends {
            Some(_) => ends.iter().map(|&v| distances[v as usize]).fold(D::default(), D::greater),
            None => eccentricity,
        };
        if D::IN_HOPS && query.needs_every_pair() {
            self.slots.fill(&ends, distances, D::INFINITE, &query);
            self.add_slots(start, 0);
        }
        for at in (0..self.running.histograms.len()).filter(|_| !D::IN_HOPS) {
            self.slots.fill(&ends, distances, query.cutoffs[at].limit(), &query);
            self.add_slots(start, at);
        }
        if let Some(places) = rows_at_ends {
            self.add_at_ends(start, places, &ends, distances);
            self.longest = self.longest.greater(farthest);
        } else {
            if D::IN_HOPS {
                self.write_levels();
            } else {
                write_start(&mut ends, distances, &query, (&mut self.found, self.filled));
            }
            self.push(farthest);
        }
        self.reached_ends = ends;
    }

    /// One search, which found this many ends at each number of hops. Their `weights` go by hops, and
    /// then by column. It serves unless it is the ends that have rows.
    pub fn add_levels(
        &mut self,
        start: Vertex,
        levels: Vec<u64>,
        weights: impl IntoIterator<Item = f64>,
    ) {
        let eccentricity = D::from_code(levels.len() as u128 - 1);
        self.slots.counts = levels;
        self.slots.weights.splice(.., weights);
        self.add_slots(start, 0);
        self.write_levels();
        self.push(eccentricity);
    }

    fn add_slots(&mut self, start: Vertex, histogram: usize) {
        if self.query.histogram {
            self.running.histograms[histogram].add_start(start, &self.slots, &self.query);
            self.observer.inspect(|observe| observe(&self.slots.counts));
        }
    }

    /// Writes the sums of the search at hand to the next row, from its levels.
    fn write_levels(&mut self) {
        if self.at_start.len() == 0 {
            return;
        }
        let (sums, columns) = (&mut self.at_start, self.query.weights.len());
        for (hops, &count) in self.slots.counts.iter().enumerate().filter(|&(_, &it)| it > 0) {
            let unit = sums.begin_level(hops as u32);
            sums.add_level(0, unit, count as u32, &self.slots.weights[hops * columns..][..columns]);
        }
        sums.write(0, &mut self.found, self.filled);
        sums.clear();
    }

    fn add_at_ends(&mut self, start: Vertex, places: &Ends, ends: &[Vertex], distances: &[D]) {
        let (query, Running { hops, lengths, .. }) = (&self.query, &mut self.running);
        let weights = Vec::from_iter(query.weights.iter().map(|all| all[start as usize]));
        let mut unit = None;
        for (place, &v) in ends.iter().filter_map(|v| Some((places.place_of(*v)?, v))) {
            let distance = distances[v as usize];
            if D::IN_HOPS {
                let level = distance.code() as u32;
                unit.take_if(|unit: &mut HopUnit| unit.hops != level);
                let unit = *unit.get_or_insert_with(|| hops.begin_level(level));
                hops.add_level(place, unit, 1, &weights);
            } else {
                lengths.add(place, start, distance, query);
            }
        }
    }

    fn push(&mut self, eccentricity: D) {
        self.longest = self.longest.greater(eccentricity);
        self.found.eccentricities[self.filled] = eccentricity;
        self.filled += 1;
    }

    /// One sweep from `starts`, which `kernel` makes with the visitor that the query needs.
    pub fn add_sweep(
        &mut self,
        starts: &[Vertex],
        kernel: impl FnOnce(&mut Collector) -> Result<Sweep, Stop>,
    ) -> Result<Sweep, Stop> {
        let (query, Running { hops, histograms, .. }) = (&self.query, &mut self.running);
        let (ends, keeps_levels) = (self.ends, self.observer.map(|_| self.control));
        let mut collector = if hops.has_floats() {
            Collector::WeightedEnds(WeightedEndSums::new(hops, ends, starts, query))
        } else if hops.len() > 0 {
            Collector::Ends(EndSums::new(hops, ends, query))
        } else if query.sums_by_source() || ends.is_some() || keeps_levels.is_some() {
            Collector::Starts(Box::new(StartSums::new(starts, ends, query, keeps_levels)?))
        } else {
            Collector::Nothing
        };
        let sweep = kernel(&mut collector)?;
        let mut eccentricities = if ends.is_some() { &[] } else { &sweep.eccentricities[..] };
        let found = match collector {
            Collector::Nothing => Histogram::of(sweep.pairs.clone()),
            Collector::Ends(visitor) => visitor.finish(),
            Collector::WeightedEnds(visitor) => visitor.finish(),
            Collector::Starts(visitor) => {
                let (sums, found) = visitor.finish(self.observer)?;
                (0..sums.len()).for_each(|it| sums.write(it, &mut self.found, self.filled + it));
                (self.filled, eccentricities) = (self.filled + sums.len(), &[]);
                found
            }
        };
        histograms[0].merge(&found);
        let longest = found.pairs.len().saturating_sub(1);
        self.longest = self.longest.greater(D::from_code(longest as u128));
        eccentricities.iter().for_each(|&hops| self.push(D::from_code(hops.into())));
        Ok(sweep)
    }
}
