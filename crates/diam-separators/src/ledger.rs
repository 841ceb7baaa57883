//! Each source's figures, as the regions deliver them in any order.

use std::sync::{Mutex, PoisonError};

use diam_graph::{Control, Reservation, Stop};

use crate::cell::Cell;
use crate::histograms::sum_of_linked;
use crate::measurement::Coded;
use crate::patterns::Link;
use crate::reciprocals::Reciprocals;
use crate::repeats::Repeats;
use crate::summary::{Detail, Summaries, Totals};
use crate::task::Task;
use crate::threads::lock;
use crate::tree::Position;

/// How many sources are entered between two looks for a stop.
const BATCH: usize = 1 << 14;

pub(crate) struct Ledger<'a, C: Cell> {
    task: &'a Task<'a>,
    /// Empty unless harmonic sums of hops are wanted.
    hop_reciprocals: Reciprocals,
    entries: Mutex<Entries<C>>,
    _memory: Reservation,
}

/// By position, but for `pairs`.
struct Entries<C: Cell> {
    totals: Vec<Totals<C>>,
    /// In fixed point for hops, and otherwise the bits of an `f64`. Empty unless wanted.
    harmonic: Vec<u128>,
    pairs: Vec<u64>,
}

impl<C: Cell> Entries<C> {
    fn add_pairs(&mut self, counts: impl ExactSizeIterator<Item = u64>) {
        self.pairs.resize(self.pairs.len().max(counts.len()), 0);
        self.pairs.iter_mut().zip(counts).for_each(|(all, more)| *all += more);
    }
}

impl<'a, C: Cell> Ledger<'a, C> {
    pub fn new(task: &'a Task<'a>, control: &Control) -> Result<Self, Stop> {
        let n = if task.only_pairs { 0 } else { task.tree.vertex_at.len() };
        let harmonic = if task.harmonic { n } else { 0 };
        let hops = if task.detail == Detail::Histogram {
            harmonic.min(task.ceiling as usize + 1)
        } else {
            0
        };
        let memory =
            control.reserve(n * size_of::<Totals<C>>() + (harmonic + hops) * size_of::<u128>())?;
        let (totals, harmonic) = (vec![Totals::empty(); n], vec![0; harmonic]);
        Ok(Self {
            task,
            hop_reciprocals: Reciprocals::below(hops),
            entries: Mutex::new(Entries { totals, harmonic, pairs: Vec::new() }),
            _memory: memory,
        })
    }

    /// Adds to each source, `times` over, the summary of the pattern that it links to.
    pub fn enter(
        &self,
        sources: &[Position],
        links: &[Link<C>],
        patterns: &Summaries<C>,
        times: u64,
        control: &Control,
    ) -> Result<(), Stop> {
        if self.task.bins.is_some() {
            lock(&self.entries).add_pairs(patterns.pairs_in_bin.iter().copied());
        }
        if self.task.detail == Detail::Histogram {
            return self.enter_counted(sources, links, patterns, times, control);
        }
        for (sources, links) in sources.chunks(BATCH).zip(links.chunks(BATCH)) {
            control.check()?;
            let entries = &mut *lock(&self.entries);
            for (&source, link) in sources.iter().zip(links) {
                let (source, pattern) = (source as usize, link.pattern as usize);
                let Some(totals) = patterns.totals.get(pattern) else { continue };
                (0..times).for_each(|_| entries.totals[source].add(totals, link.offset));
                // Such a source is entered once, so the order cannot change a digit.
                if let Some(sum) = patterns.reciprocals.get(pattern) {
                    entries.harmonic[source] = sum.to_bits().into();
                }
            }
        }
        Ok(())
    }

    /// The same for summaries with histograms, each of which is read once for all equal links.
    fn enter_counted(
        &self,
        sources: &[Position],
        links: &[Link<C>],
        patterns: &Summaries<C>,
        times: u64,
        control: &Control,
    ) -> Result<(), Stop> {
        let most_reached = patterns.totals.iter().map(|totals| totals.reached).max().unwrap_or(0);
        // A batch's counts must fit in 32 bits.
        let batch = BATCH.min((u32::MAX / most_reached.max(1)) as usize);
        for (sources, links) in sources.chunks(batch).zip(links.chunks(batch)) {
            control.check()?;
            let Repeats { distinct, counts, places } = Repeats::among(links);
            let pairs = sum_of_linked(&distinct, &counts, &patterns.histograms);
            let wanted = distinct.iter().take_while(|_| !self.task.only_pairs);
            let recounted = Vec::from_iter(wanted.map(|link| self.recount(link, patterns)));

            let entries = &mut *lock(&self.entries);
            entries.add_pairs(pairs.iter().map(|&count| u64::from(count) * times));
            for (&source, &place) in sources.iter().zip(&places) {
                let Some((totals, harmonic)) = recounted.get(place as usize) else { break };
                entries.totals[source as usize].add(totals, distinct[place as usize].offset);
                if let Some(sum) = entries.harmonic.get_mut(source as usize) {
                    *sum += harmonic;
                }
            }
        }
        Ok(())
    }

    /// From a pattern's counts: its totals within the cutoff, and the harmonic sum at this offset.
    fn recount(&self, link: &Link<C>, patterns: &Summaries<C>) -> (Totals<C>, u128) {
        let Some(&(mut totals)) = patterns.totals.get(link.pattern as usize) else {
            return (Totals::empty(), 0);
        };
        let (offset, mut counts) =
            (link.offset.index(), patterns.histograms.row(link.pattern as usize));
        let within = self
            .task
            .cutoff
            .map_or(usize::MAX, |cutoff| (cutoff as usize + 1).saturating_sub(offset));
        if within < counts.len() {
            (totals, counts) = (Totals::empty(), &counts[..within]);
            for (distance, &reached) in (0..).zip(counts) {
                totals.add(&Totals { reached, ..Totals::empty() }, C::from_code(distance));
            }
        }
        (totals, self.hop_reciprocals.sum(counts, offset))
    }

    /// Writes each source's figures, by vertex, and returns the ordered pairs at each distance or in
    /// each bin.
    pub fn close(self, figures: &mut [Coded]) -> Vec<u64> {
        let Entries { totals, harmonic, mut pairs } =
            self.entries.into_inner().unwrap_or_else(PoisonError::into_inner);
        let task = self.task;
        for source in (0..totals.len()).filter(|&position| task.is_source[position]) {
            let Totals { reached, farthest, sum } = totals[source];
            let harmonic = harmonic.get(source).copied().unwrap_or(0);
            figures[task.tree.vertex_at[source] as usize] = Coded {
                reached: reached - u32::from(task.is_target[source]),
                farthest: C::code(farthest.times(1)) as u64,
                total: C::code(sum),
                harmonic: match task.detail {
                    Detail::Histogram => Reciprocals::to_f64(harmonic),
                    _ => f64::from_bits(harmonic as u64),
                },
            };
        }
        if task.detail == Detail::Histogram {
            pairs.truncate(task.cutoff.map_or(usize::MAX, |cutoff| cutoff as usize + 1));
        }
        pairs.resize(pairs.iter().rposition(|&count| count > 0).unwrap_or(0) + 1, 0);
        // A source that is a target has met itself.
        let selves = task.is_source.iter().zip(task.is_target).filter(|&(&a, &b)| a && b).count();
        pairs[0] = if task.bins.is_some() { pairs[0] - selves as u64 } else { 0 };
        pairs
    }
}
