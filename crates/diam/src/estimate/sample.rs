//! A random sample of sources, which grows by rounds.

use std::sync::Mutex;

use diam_graph::Bins;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::answer::{Estimate, Interval};
use super::moments::{Histograms, SampleSize, Spread};
use crate::measure::BATCH;
use crate::pairs::Pairs;
use crate::planner::{Attempt, Budget, Means};
use crate::query::{Query, Rows, Totals, Within, binned, effective_diameter};
use crate::workers::lock;
use crate::{Distance, Outcome, Vertex};

/// The fewest sources that give an interval.
pub(super) const FEWEST: usize = 32;

/// The first round is a whole sweep if that costs at most this many times the fewest sources.
const WORTH_A_SWEEP: u64 = 3;

/// One source's sums over the other targets that it reaches.
#[derive(Clone, Copy)]
struct SourceSums {
    reached: f64,
    distances: f64,
    reciprocals: f64,
}

impl SourceSums {
    fn all<D: Distance>(found: Attempt<D>) -> Vec<Self> {
        let Within { counts, sums, .. } = found.answered().within.swap_remove(0);
        let rows = counts.into_iter().zip(sums).map(|(count, reciprocals)| Self {
            reached: count.reached.into(),
            distances: count.distances.into().to_f64(),
            reciprocals,
        });
        rows.collect()
    }
}

pub(super) struct Sample<'a, D: Distance> {
    pairs: &'a Pairs<'a, D>,
    bins: Option<Bins>,
    /// All sources, in the order in which they are drawn.
    order: Vec<Vertex>,
    /// The size of the first round, of which every round is a multiple, and its price.
    pub unit: usize,
    pub unit_price: u64,
    rows: Vec<SourceSums>,
    /// The rows of [`crate::Scope::extremes`], which are no part of the sample.
    extremes: Vec<SourceSums>,
    /// By hops, and by bin.
    histograms: [Histograms; 2],
}

impl<'a, D: Distance> Sample<'a, D> {
    /// An empty sample, unless the sources are too few to take one.
    pub fn new(pairs: &'a Pairs<D>, bins: Option<Bins>) -> Outcome<Option<Self>, D> {
        let mut order = pairs.sources().to_vec();
        if order.len() <= 2 * FEWEST {
            return Ok(None);
        }
        order.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(pairs.scope.job().seed));
        let (rows, extremes, histograms) = Default::default();
        let mut sample =
            Self { pairs, bins, order, unit: FEWEST, unit_price: 0, rows, extremes, histograms };
        sample.unit_price = sample.price(FEWEST)?;
        if sample.order.len() > 2 * BATCH && D::IN_HOPS {
            let sweep = sample.price(BATCH)?;
            if sweep <= WORTH_A_SWEEP * sample.unit_price {
                (sample.unit, sample.unit_price) = (BATCH, sweep);
            }
        }
        Ok(Some(sample))
    }

    fn price(&self, count: usize) -> Outcome<u64, D> {
        Ok(match self.attempt(&self.order[..count], 0, &|_| {})? {
            Attempt::TooDear(price) => price,
            Attempt::Answered(_) => 1,
        })
    }

    /// Searches from `sources`, if that costs at most `searches`.
    fn attempt(
        &self,
        sources: &[Vertex],
        searches: u64,
        observer: &(dyn Fn(&[u64]) + Sync),
    ) -> Outcome<Attempt<D>, D> {
        let mut sources = sources.to_vec();
        sources.sort_unstable();
        sources.dedup();
        let query = Query {
            sources: &sources,
            histogram: D::IN_HOPS || self.bins.is_some(),
            bins: self.bins,
            summands: Query::<D>::HARMONIC,
            ..self.pairs.sums(Rows::Sums)
        };
        let budget = Budget { searches, ..Budget::NOTHING };
        let means =
            Means { budget, observer: Some(observer), ..Means::searching(self.pairs.scope.job()) };
        self.pairs.scope.attempt(query, means)
    }

    pub fn size(&self) -> SampleSize {
        SampleSize { drawn: self.rows.len(), population: self.order.len() }
    }

    /// What this many more sources cost.
    pub fn price_of(&self, more: usize) -> u64 {
        self.unit_price.saturating_mul(more.div_ceil(self.unit) as u64)
    }

    /// Draws at least this many more, or all that are left.
    ///
    /// A round that is stopped is dropped whole: its batches go by where they lie, not by chance.
    pub fn draw(&mut self, more: usize) -> Outcome<(), D> {
        let histograms = Mutex::new(self.histograms.clone());
        let note = |pairs: &[u64], is_drawn| {
            let by_bin = self.bins.filter(|_| D::IN_HOPS).map(|bins| binned(pairs, bins));
            let all = &mut *lock(&histograms);
            all[usize::from(!D::IN_HOPS)].add(pairs, is_drawn);
            by_bin.inspect(|by_bin| all[1].add(by_bin, is_drawn));
        };
        let mut extremes = self.extremes.clone();
        if self.rows.is_empty() {
            let vertices = self.pairs.scope.extremes()?;
            extremes = SourceSums::all(self.attempt(&vertices, u64::MAX, &|it| note(it, false))?);
        }
        let left = &self.order[self.rows.len()..];
        let round = &left[..more.next_multiple_of(self.unit).min(left.len())];
        let rows = SourceSums::all(self.attempt(round, u64::MAX, &|it| note(it, true))?);
        self.rows.extend(rows);
        (self.extremes, self.histograms) = (extremes, std::mem::take(&mut *lock(&histograms)));
        Ok(())
    }

    /// `None` before the first round.
    pub fn estimate(&self) -> Option<Estimate> {
        let size = Some(self.size()).filter(|size| size.drawn > 0)?;
        let mean_of = |figure: &dyn Fn(&SourceSums) -> f64| {
            Spread::of(self.rows.iter().map(figure), self.extremes.iter().map(figure))
                .interval(size)
        };
        let (distances, reached) = (|it: &SourceSums| it.distances, |it: &SourceSums| it.reached);
        // A ratio of two means errs as the mean of what it leaves unexplained.
        let reach = mean_of(&reached).value;
        let ratio = mean_of(&distances).value / reach;
        let mean_distance = (reach > 0.0).then(|| {
            let unexplained = mean_of(&|row| distances(row) - ratio * reached(row));
            Interval {
                value: ratio,
                ..unexplained.map(|it| (ratio + (it - unexplained.value) / reach).max(0.0))
            }
        });
        let total = |mean: Interval, count: u64| {
            mean.map(|it| it.max(0.0) * size.population as f64 / count.max(1) as f64)
        };
        let counts = |histograms: &Histograms| {
            histograms.means(size).map(|it| total(it, self.pairs.orders())).collect()
        };
        let [by_hops, by_bin] = &self.histograms;
        Some(Estimate {
            sources: size.drawn,
            mean_distance,
            wiener_index: total(mean_of(&distances), self.pairs.orders()),
            efficiency: Some(total(mean_of(&|row| row.reciprocals), self.pairs.count())),
            effective_diameter: by_hops.effective_diameter(size),
            pairs_at_distance: D::IN_HOPS.then(|| counts(by_hops)),
            pairs_in_bin: self.bins.map(|_| counts(by_bin)),
        })
    }
}

impl Estimate {
    /// The exact figures of all sources, as an estimate.
    pub(super) fn exact<D: Distance>(
        pairs: &Pairs<D>,
        totals: &Totals<D>,
        query: &Query<D>,
    ) -> Self {
        let (within, orders) = (&totals.within[0], pairs.orders());
        let (reachable, sum) = within.total_count();
        let sum = sum.into().to_f64();
        let counts = |all: Vec<u64>| {
            all.into_iter().map(|it| Interval::exact((it / orders) as f64)).collect()
        };
        let efficiency = || within.total_reciprocals(0, query) / pairs.count().max(1) as f64;
        let by_hops = D::IN_HOPS.then(|| within.histogram());
        let effective = |all: &[u64]| effective_diameter(all.iter().map(|&count| count as f64));
        Self {
            sources: query.sources.len(),
            mean_distance: (reachable > 0).then(|| Interval::exact(sum / reachable as f64)),
            wiener_index: Interval::exact(sum / orders as f64),
            efficiency: (D::IN_HOPS || query.is_harmonic()).then(|| Interval::exact(efficiency())),
            effective_diameter: by_hops.as_deref().and_then(effective).map(Interval::exact),
            pairs_at_distance: by_hops.map(counts),
            pairs_in_bin: query
                .bins
                .map(|bins| counts(Within::<D>::in_bins(within.histogram(), bins))),
        }
    }
}
