//! What a part holds.

use std::ops::Range;

use crate::measure::{Request, Summing};
use crate::pairs::Pairs;
use crate::questions::{closeness, distances, eccentricities, efficiency};
use crate::{Digest, Distance, Error, Number, Options, Scope, Sealed};

/// The version of the format that has every [`Question`], and a [`Task::selection`].
pub(super) const WITH_SELECTION: u8 = 4;

/// What the searches from one range of vertices found. Its size is linear in the range and, for
/// distances in hops, in the diameter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    /// The version of the format whose digest `network` is.
    pub(super) version: u8,
    pub(super) network: u128,
    pub(super) task: Task,
    pub(super) sources: Range<usize>,
    /// A bit for each of [`crate::Algorithm::ALL`] that ran.
    pub(super) engines: u32,
    pub(super) searches: u64,
    /// The fields of the totals, as codes.
    pub(super) eccentricities: Vec<u64>,
    pub(super) pairs: Vec<u64>,
    pub(super) sums: Vec<StoredSums>,
}

/// The question, and the options that change its numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Task {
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
}

impl Question {
    pub const ALL: [Self; 4] =
        [Self::Eccentricities, Self::Distances, Self::Closeness, Self::Efficiency];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct StoredSums {
    pub(super) reached: u32,
    pub(super) distances: u128,
    pub(super) reciprocals: u64,
}

impl Task {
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
    pub fn version(self) -> u8 {
        if self.selection != 0 || self.question > Question::Distances { WITH_SELECTION } else { 1 }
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
        };
        Pairs::new(scope, options, takes)
    }

    /// A part keeps its sums by source.
    pub fn request<'a, D: Distance>(
        self,
        pairs: &'a Pairs<D>,
        options: &Options,
    ) -> Request<'a, D> {
        let request = match self.question {
            Question::Eccentricities => pairs.request(),
            Question::Distances => distances::request(pairs, options),
            Question::Closeness => closeness::request(pairs),
            Question::Efficiency => efficiency::request(pairs, options),
        };
        let sums = if request.sums == Summing::Overall { Summing::BySource } else { request.sums };
        Request { sums, ..request }
    }
}

fn selection(options: &Options) -> u128 {
    let Options { sources, targets, inward, cutoff, bin, .. } = options;
    if sources.is_none() && targets.is_none() && !inward && cutoff.is_none() && bin.is_none() {
        return 0;
    }
    let mut digest = Digest::new(WITH_SELECTION);
    for list in [sources, targets] {
        digest.number(list.as_ref().map_or(u64::MAX, |list| list.len() as u64));
        list.iter().flat_map(|list| list.iter()).for_each(|&v| digest.number(v.into()));
    }
    // A whole number and the same as an `f64` are written alike.
    for number in [*cutoff, bin.map(Number::Real)] {
        digest.text(&number.map_or(String::new(), |it| it.to_string()));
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
