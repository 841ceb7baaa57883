//! What a region gives back, and how each link finds its sums in that.

use diam_graph::{Control, Stop};

use super::instance::{Instance, LinkRoute};
use super::kernels::PlainSums;
use super::link::SourceLink;
use super::pair_sums::PairSums;
use super::routing::{Demand, Routes};
use super::summaries::{SumTable, Summaries};
use crate::dissect::tree::NONE;
use crate::lanes::cell::Cell;

/// The answers to a [`Demand`], for all targets of a region.
pub(crate) struct Answers<C: Cell> {
    pub(super) summaries: Summaries<C>,
    /// For each open link, with its offset included.
    pub(super) open: SumTable<C>,
}

/// A child's answers, and the routes to them from its parent's patterns and open links.
pub(crate) struct Linked<C: Cell> {
    pub routes: Routes<C>,
    pub answers: Answers<C>,
}

impl<C: Cell> Answers<C> {
    /// For no targets yet.
    pub(super) fn new(
        demand: &Demand<C>,
        instance: &Instance<C>,
        control: &Control,
    ) -> Result<Self, Stop> {
        let summaries = Summaries::new(demand.summarised, instance, control)?;
        Ok(Self {
            summaries,
            open: SumTable::new(demand.open.len(), instance.layout.width(), control)?,
        })
    }

    /// Adds the targets of a child to the open links.
    pub(super) fn add_to_open(
        &mut self,
        instance: &Instance<C>,
        demand: &Demand<C>,
        child: &Linked<C>,
        pairs: &mut PairSums,
    ) {
        let mut reader = AnswerReader::new(instance, &child.routes, &child.answers, pairs);
        for (index, link) in demand.open.iter().enumerate() {
            let (plain, sums) = self.open.row_mut(index);
            reader.add_next(&link.through(&child.routes.links), plain, sums);
        }
    }
}

/// Goes through links in the order in which they were routed.
pub(super) struct AnswerReader<'a, C: Cell> {
    instance: &'a Instance<'a, C>,
    routes: std::slice::Iter<'a, LinkRoute>,
    next_open: usize,
    answers: &'a Answers<C>,
    pub pairs: &'a mut PairSums,
}

impl<'a, C: Cell> AnswerReader<'a, C> {
    pub fn new(
        instance: &'a Instance<'a, C>,
        routes: &'a Routes<C>,
        answers: &'a Answers<C>,
        pairs: &'a mut PairSums,
    ) -> Self {
        Self {
            instance,
            routes: routes.routes.iter(),
            next_open: routes.first_open,
            answers,
            pairs,
        }
    }

    /// Adds the sums of the next link, and returns whether it has any.
    #[inline(always)]
    pub fn add_next(
        &mut self,
        link: &SourceLink<C>,
        plain: &mut PlainSums<C>,
        sums: &mut [f64],
    ) -> bool {
        let (instance, Answers { summaries, open }) = (self.instance, self.answers);
        match self.routes.next().unwrap_or(&LinkRoute::Served) {
            LinkRoute::Served if link.pattern != NONE => {
                let served = &summaries.sums.plain[link.pattern as usize];
                plain.add(served, link.offset);
                if !sums.is_empty() && served.reached > 0 {
                    summaries.serve(instance, link, sums);
                }
                if let Some(bins) = instance.layout.bins.filter(|_| served.reached > 0) {
                    let weights =
                        summaries.sums.row(link.pattern as usize)[instance.weights_at..].iter();
                    let targets = (served.reached.into(), weights.copied());
                    self.pairs.add_to_bin(instance, link, instance.bin(bins, link.offset), targets);
                }
            }
            LinkRoute::Open => {
                plain.add(&open.plain[self.next_open], C::ZERO);
                sums.iter_mut().zip(open.row(self.next_open)).for_each(|(sum, more)| *sum += more);
                self.next_open += 1;
            }
            LinkRoute::Served | LinkRoute::Dropped => return false,
        }
        true
    }
}
