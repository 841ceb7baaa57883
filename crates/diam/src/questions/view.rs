//! From the totals of one query to an answer for each column of weights and each cutoff.

use diam_graph::Cutoff;

use crate::pairs::Pairs;
use crate::query::{Query, Totals, Within};
use crate::{Distance, Error, Options};

/// An answer for each column of [`Options::with_vertex_weights`] and each of
/// [`Options::with_cutoffs`], in the order in which they were given. No columns count as one, and
/// so do no cutoffs.
#[derive(Clone, Debug, PartialEq)]
pub struct Each<A> {
    answers: Vec<A>,
    cutoffs: usize,
}

impl<A> Each<A> {
    /// `answers` are by column, and then by cutoff.
    pub(crate) fn new(answers: Vec<A>, cutoffs: usize) -> Self {
        Self { answers, cutoffs }
    }

    /// The answer for a column and a cutoff, by their places from zero.
    pub fn get(&self, weight: usize, cutoff: usize) -> Option<&A> {
        self.answers.chunks(self.cutoffs).nth(weight)?.get(cutoff)
    }

    /// The number of columns of weights.
    pub fn weights(&self) -> usize {
        self.answers.len() / self.cutoffs
    }

    /// The number of cutoffs.
    pub fn cutoffs(&self) -> usize {
        self.cutoffs
    }

    /// All answers: those of the first column for each cutoff, then those of the next.
    pub fn into_answers(self) -> Vec<A> {
        self.answers
    }

    /// The only one, if the options passed [`Options::admit_one_answer`].
    pub(crate) fn only(mut self) -> A {
        self.answers.swap_remove(0)
    }
}

/// What one answer is read from.
#[derive(Clone, Copy)]
pub(crate) struct View<'a, D: Distance> {
    pub pairs: &'a Pairs<'a, D>,
    pub query: &'a Query<'a, D>,
    pub within: &'a Within<D>,
    pub cutoff: Cutoff<D>,
    pub column: usize,
    pub options: &'a Options,
}

impl<D: Distance> View<'_, D> {
    pub fn has_weights(&self) -> bool {
        !self.query.weights.is_empty()
    }

    /// Each source's sum of the summand at this place in the query.
    pub fn sums(&self, summand: usize) -> Result<Vec<f64>, Error> {
        self.within
            .sums_of(summand, self.column, self.query)
            .into_iter()
            .map(|it| self.finite(it))
            .collect()
    }

    /// Those of all sources together, each times its own weight.
    pub fn total(&self, summand: usize) -> Result<f64, Error> {
        self.finite(self.within.total_of(summand, self.column, self.query))
    }

    /// Refuses a sum that weights or a decay have made overflow.
    pub fn finite(&self, sum: f64) -> Result<f64, Error> {
        let option = match self.options.decay {
            _ if sum.is_finite() => return Ok(sum),
            _ if self.has_weights() => "vertex_weights",
            Some(_) => "decay",
            None => return Ok(sum),
        };
        Err(overflow(option))
    }
}

/// The error for a sum that an option has made too large.
pub(crate) fn overflow(option: &'static str) -> Error {
    let reason = "makes a sum too large for a floating-point number; use other units";
    Error::InvalidOption { option, reason }
}

/// Makes one answer from its view.
pub(crate) type ReadAnswer<D, A> = fn(View<D>) -> Result<A, Error>;

pub(crate) fn read_each<D: Distance, A>(
    pairs: &Pairs<D>,
    query: &Query<D>,
    totals: &Totals<D>,
    options: &Options,
    read: ReadAnswer<D, A>,
) -> Result<Each<A>, Error> {
    let mut answers = Vec::new();
    for column in 0..query.columns() {
        for &place in &pairs.places_of_cutoffs {
            let (within, cutoff) = (&totals.within[place], query.cutoffs[place]);
            answers.push(read(View { pairs, query, within, cutoff, column, options })?);
        }
    }
    Ok(Each::new(answers, query.cutoffs.len()))
}
