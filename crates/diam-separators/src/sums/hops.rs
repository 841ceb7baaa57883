//! A source's sums from the histogram of its pattern, where distances are hops.

use diam_graph::{Control, Reservation, Stop};

use super::instance::Instance;
use super::kernels::{PlainSums, dot};
use super::link::Link;
use super::reciprocals::Reciprocals;
use super::summaries::Summaries;
use crate::lanes::cell::Cell;

/// The summands at each number of hops.
pub(super) struct HopTables {
    /// Empty unless harmonic sums are wanted.
    reciprocals: Reciprocals,
    /// By cutoff and then summand, as far as the cutoff.
    pub values: Vec<Vec<Vec<f64>>>,
    _memory: Reservation,
}

impl HopTables {
    pub fn new<C: Cell>(instance: &Instance<C>, control: &Control) -> Result<Self, Stop> {
        let hops = if instance.layout.has_histograms { instance.bin_count() } else { 0 };
        let harmonic = if instance.problem.wants.harmonic { hops } else { 0 };
        let tables = instance.limits.len() * instance.layout.summands.len();
        let memory =
            control.reserve(harmonic * size_of::<u128>() + tables * hops * size_of::<f64>())?;
        let values = instance.limits.iter().map(|limit| {
            let tables = instance.layout.summands.iter().map(|summand| {
                let within = (0..hops).take_while(|&hops| hops <= limit.within.index());
                let mut values = Vec::from_iter(within.map(|hops| hops as f64));
                summand.apply(&mut values, limit.radius);
                values
            });
            tables.collect()
        });
        Ok(Self {
            reciprocals: Reciprocals::below(harmonic),
            values: values.collect(),
            _memory: memory,
        })
    }

    /// The plain sums of a link within `limit`, and its harmonic sum in fixed point.
    pub fn plain_sums<C: Cell>(
        &self,
        link: &Link<C>,
        limit: C,
        patterns: &Summaries<C>,
    ) -> (PlainSums<C>, u128) {
        let (offset, mut sums) = (link.offset.index(), PlainSums::empty());
        let mut counts = patterns.counts.row(link.pattern as usize);
        let within = (limit.index() + 1).saturating_sub(offset);
        if within < counts.len() {
            counts = &counts[..within];
            for (distance, &reached) in (offset as u128..).zip(counts) {
                sums.add(&PlainSums { reached, ..PlainSums::empty() }, C::from_code(distance));
            }
        } else if let Some(all) = patterns.sums.plain.get(link.pattern as usize) {
            sums.add(all, link.offset);
        }
        (sums, self.reciprocals.sum(counts, offset))
    }

    /// Appends the weighted sums of a link within the cutoff of this index.
    pub fn push_sums<C: Cell>(
        &self,
        link: &Link<C>,
        cutoff: usize,
        patterns: &Summaries<C>,
        sums: &mut Vec<f64>,
    ) {
        let pattern = link.pattern as usize;
        for values in &self.values[cutoff] {
            let values = values.get(link.offset.index()..).unwrap_or_default();
            sums.extend(patterns.weights.iter().map(|column| dot(column.row(pattern), values)));
            if patterns.weights.is_empty() {
                sums.push(dot(patterns.counts.row(pattern), values));
            }
        }
    }
}
