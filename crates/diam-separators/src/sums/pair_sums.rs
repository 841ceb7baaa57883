//! Sums over all sources. Each thread adds to its own, in forms that no order can change.

use diam_graph::{Control, OrderFreeSum, Stop};

use super::instance::Instance;
use super::kernels::weighted;
use super::link::SourceLink;
use crate::booking::Booking;
use crate::lanes::cell::Cell;

/// The pairs at each number of hops, or in each bin.
#[derive(Clone)]
pub(super) struct PairList {
    pub counts: Vec<u64>,
    /// By column.
    pub weights: Vec<Vec<OrderFreeSum>>,
}

pub(crate) struct PairSums {
    /// For bins, one for each cutoff. Hops have one for all.
    pub(super) lists: Vec<PairList>,
    /// By cutoff: Σ w(s) times the weighted sums of s, unless each source keeps its own.
    pub(super) totals: Vec<Vec<OrderFreeSum>>,
    _memory: Booking,
}

impl PairSums {
    pub fn new<C: Cell>(instance: &Instance<C>, control: &Control) -> Result<Self, Stop> {
        let (layout, cutoffs, bins) =
            (instance.layout, instance.limits.len(), instance.bin_count());
        let lists = if layout.has_histograms { 1 } else { cutoffs };
        let each = size_of::<u64>() + layout.weighed_columns * size_of::<OrderFreeSum>();
        let memory = Booking::new(lists * bins * each, control)?;
        let zeros = |count| vec![OrderFreeSum::default(); count];
        let list =
            PairList { counts: vec![0; bins], weights: vec![zeros(bins); layout.weighed_columns] };
        let (lists, totals) = (vec![list; lists], vec![zeros(layout.width()); cutoffs]);
        Ok(Self { lists, totals, _memory: memory })
    }

    /// Adds to a bin `count` targets of a link, which weigh `weights` together.
    #[inline(always)]
    pub(super) fn add_to_bin<C: Cell>(
        &mut self,
        instance: &Instance<C>,
        link: &SourceLink<C>,
        bin: usize,
        (count, weights): (u64, impl Iterator<Item = f64>),
    ) {
        let list = &mut self.lists[link.cutoff as usize];
        list.counts[bin] += count * u64::from(link.times);
        for ((sums, column), weight) in
            list.weights.iter_mut().zip(&instance.problem.columns).zip(weights)
        {
            add_term(
                &mut sums[bin],
                weighted(column[link.source as usize], weight) * f64::from(link.times),
            );
        }
    }

    /// Adds the weighted sums of a link, times the weights of its source.
    pub(super) fn add_to_totals<C: Cell>(
        &mut self,
        instance: &Instance<C>,
        link: &SourceLink<C>,
        sums: &[f64],
    ) {
        let totals = self.totals[link.cutoff as usize].iter_mut();
        for ((total, &sum), column) in totals.zip(sums).zip(instance.problem.columns.iter().cycle())
        {
            add_term(total, weighted(column[link.source as usize], sum) * f64::from(link.times));
        }
    }

    pub(super) fn merge(&mut self, other: &Self) {
        let merge = |all: &mut [Vec<OrderFreeSum>], more: &[Vec<OrderFreeSum>]| {
            all.iter_mut().flatten().zip(more.iter().flatten()).for_each(|(all, it)| all.merge(it));
        };
        merge(&mut self.totals, &other.totals);
        for (list, more) in self.lists.iter_mut().zip(&other.lists) {
            list.counts.iter_mut().zip(&more.counts).for_each(|(all, more)| *all += more);
            merge(&mut list.weights, &more.weights);
        }
    }
}

/// Interpolation can leave a term that underflows below zero, and one that overflows undefined.
#[inline(always)]
pub(super) fn add_term(sum: &mut OrderFreeSum, term: f64) {
    if term > 0.0 {
        sum.add(term);
    } else if term.is_nan() {
        sum.add(f64::INFINITY);
    }
}
