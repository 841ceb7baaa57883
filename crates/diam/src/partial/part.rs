//! What a part holds.

use std::ops::Range;

use crate::pairs::Pairs;
use crate::query::{Query, Rows};
use crate::questions::{access, betweenness, closeness, distances, eccentricities, efficiency};
use crate::{Digest, Distance, Error, Number, Options, Scope, Sealed};

/// The version of the format that has closeness, efficiency and an [`Assignment::selection`].
pub(super) const WITH_SELECTION: u8 = 4;

/// The one that has access, betweenness, weights and several cutoffs.
pub(super) const WITH_WEIGHTS: u8 = 8;

/// What the searches from one range of vertices found. Its size is linear in the range and, for
/// distances in hops, in the diameter. For betweenness it is linear in the network.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    /// The version of the format whose digest `network` is.
    pub(super) version: u8,
    pub(super) network: u128,
    pub(super) assignment: Assignment,
    pub(super) sources: Range<usize>,
    /// A bit for each of [`crate::Algorithm::ALL`] that ran.
    pub(super) engines: u32,
    pub(super) searches: u64,
    /// One for each cutoff, from the narrowest up. Betweenness has one for each answer, whose sums are
    /// its flows.
    pub(super) blocks: Vec<StoredTotals>,
}

/// What was found within one cutoff, with each number as its code.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct StoredTotals {
    /// One for each source. Beside sums, only the largest need be right.
    pub eccentricities: Vec<u64>,
    pub pairs: Vec<u64>,
    pub counts: Vec<StoredCount>,
    /// Both are empty before [`WITH_WEIGHTS`]. The sums are by source, but for a harmonic one alone.
    pub sums: Vec<u64>,
    pub weighted_pairs: Vec<Vec<u64>>,
}

/// The question, and the options that change its numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Assignment {
    pub(super) question: Question,
    pub(super) largest_component: bool,
    pub(super) per_vertex: bool,
    /// A hash of the options that choose or count pairs; zero if there are none.
    pub(super) selection: u128,
}

/// Their numbers are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub(super) enum Question {
    Eccentricities,
    Distances,
    Closeness,
    Efficiency,
    Access,
    Betweenness,
}

impl Question {
    pub const ALL: [Self; 6] = [
        Self::Eccentricities,
        Self::Distances,
        Self::Closeness,
        Self::Efficiency,
        Self::Access,
        Self::Betweenness,
    ];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct StoredCount {
    pub(super) reached: u32,
    pub(super) distances: u128,
    /// The query's one sum, if it is harmonic.
    pub(super) reciprocals: u64,
}

impl Assignment {
    pub fn new(question: Question, options: &Options) -> Self {
        let per_vertex =
            options.per_vertex && matches!(question, Question::Distances | Question::Efficiency);
        Self {
            question,
            largest_component: options.largest_component,
            per_vertex,
            selection: selection(options),
        }
    }

    /// The oldest version of the format that holds it.
    pub fn version(self, options: &Options) -> u8 {
        match self.question {
            Question::Access | Question::Betweenness => WITH_WEIGHTS,
            _ if options.weights.is_some() || options.cutoffs.len() > 1 => WITH_WEIGHTS,
            question if self.selection != 0 || question > Question::Distances => WITH_SELECTION,
            _ => 1,
        }
    }

    pub fn pairs<'a, D: Distance>(
        self,
        scope: &'a dyn Scope<D>,
        options: &Options,
    ) -> Result<Pairs<'a, D>, Error> {
        let takes = match self.question {
            Question::Eccentricities => eccentricities::EXTRAS,
            Question::Distances => distances::extras(options),
            Question::Closeness => closeness::EXTRAS,
            Question::Efficiency => efficiency::EXTRAS,
            Question::Access => access::EXTRAS,
            Question::Betweenness => betweenness::EXTRAS,
        };
        Pairs::new(scope, options, takes)
    }

    /// A part keeps its sums by source.
    pub fn query<'a, D: Distance>(self, pairs: &'a Pairs<D>, options: &Options) -> Query<'a, D> {
        let query = match self.question {
            Question::Eccentricities => pairs.eccentricities(),
            Question::Distances => distances::query(pairs, options),
            Question::Closeness => closeness::query(pairs),
            Question::Efficiency => efficiency::query(pairs, options),
            Question::Access => access::query(pairs),
            Question::Betweenness => unreachable!("its parts hold flows, and answer no query"),
        };
        Query { rows: if query.sums_by_source() { Rows::Sums } else { query.rows }, ..query }
    }
}

/// What came later is hashed only where it is used, so that stored parts keep their hashes.
fn selection(options: &Options) -> u128 {
    let Options { sources, targets, inward, cutoffs, bin, weights, decay, edges, .. } = options;
    let decay = decay.filter(|&decay| decay != Default::default());
    let has_lists =
        sources.is_some() || targets.is_some() || !cutoffs.is_empty() || weights.is_some();
    if !has_lists && !inward && bin.is_none() && decay.is_none() && !edges {
        return 0;
    }
    let mut digest = Digest::new(WITH_SELECTION);
    for list in [sources, targets] {
        digest.number(list.as_ref().map_or(u64::MAX, |list| list.len() as u64));
        list.iter().flat_map(|list| list.iter()).for_each(|&v| digest.number(v.into()));
    }
    // A whole number and the same as an `f64` are written alike.
    for numbers in [&cutoffs[..], bin.map(Number::Real).as_slice()] {
        digest.text(&Vec::from_iter(numbers.iter().map(Number::to_string)).join(","));
    }
    decay.inspect(|decay| digest.text(&decay.to_string()));
    if *edges {
        digest.text("edges");
    }
    for column in options.weights() {
        digest.text("weights");
        column.iter().for_each(|weight| digest.number(weight.to_bits()));
    }
    digest.finish(usize::from(*inward))
}

impl Part {
    /// The vertices that it was asked to search from.
    pub fn sources(&self) -> Range<usize> {
        self.sources.clone()
    }
}

/// The network's hash in this version of the format, and its number of vertices.
pub(super) fn fingerprint<D: Distance>(network: &dyn Sealed<D>, version: u8) -> (u128, usize) {
    let mut digest = Digest::new(version);
    let vertex_count = network.digest(&mut digest);
    (digest.finish(vertex_count), vertex_count)
}
