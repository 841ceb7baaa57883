//! What is to be measured.

use diam_graph::{Bins, Cutoff, Summand};

use crate::{Decay, Distance, Vertex};

/// Which way a search follows the arcs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Forward,
    Backward,
}

impl Way {
    pub const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    pub fn opposite(self) -> Self {
        Self::BOTH[1 - self as usize]
    }
}

/// One side of the pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Sources,
    Targets,
}

/// What is wanted of each source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rows {
    /// Its eccentricity, and no sum at all.
    Eccentricities,
    /// Its counts and sums.
    Sums,
    /// Nothing: only those of all sources together.
    Nothing,
}

/// Some pairs of a source and a different target, and what to find of them.
///
/// For each source s, cutoff, summand f and column of weights w, there is one *sum*: that of
/// w(t) · f(d(s, t)) over the targets t within the cutoff. The plain [`super::Count`] of those
/// targets comes with every sum.
#[derive(Clone, Copy)]
pub struct Query<'a, D = u32> {
    /// Both increase. No list of targets stands for every vertex.
    pub sources: &'a [Vertex],
    pub targets: Option<&'a [Vertex]>,
    /// An undirected network is the same both ways.
    pub way: Way,
    /// If lengths round: the end from which a path is added up, for a comparison or an extreme.
    pub added_from: Option<Side>,
    /// One at least, from the narrowest up.
    pub cutoffs: &'a [Cutoff<D>],
    /// Columns, each by vertex. With none, there is one in which every vertex weighs 1.
    pub weights: &'a [Vec<f64>],
    pub summands: &'a [Summand],
    pub rows: Rows,
    /// Count the pairs at each number of hops, or in each bin.
    pub histogram: bool,
    /// Lengths have no histogram without them. That of hops is put in bins afterwards.
    pub bins: Option<Bins>,
    /// Whether the largest distance is needed to its last digit.
    pub diameter: bool,
    /// The work may end once it has shown a distance above this. Some sources then go unmeasured,
    /// or get only lower bounds.
    pub enough_beyond: D,
}

impl<'a, D: Distance> Query<'a, D> {
    pub const HARMONIC: &'a [Summand] = &[Summand::Decay(Decay::RECIPROCAL)];

    /// Asks for each source's largest distance to any vertex.
    pub fn eccentricities(sources: &'a [Vertex]) -> Self {
        Self {
            sources,
            targets: None,
            way: Way::Forward,
            added_from: None,
            cutoffs: D::NO_CUTOFF,
            weights: &[],
            summands: &[],
            rows: Rows::Eccentricities,
            histogram: false,
            bins: None,
            diameter: true,
            enough_beyond: D::INFINITE,
        }
    }

    /// The largest distance that counts.
    pub fn limit(&self) -> D {
        self.cutoffs[self.cutoffs.len() - 1].limit()
    }

    /// Whether the eccentricities that it finds are those of the network.
    pub fn counts_all_reached(&self) -> bool {
        self.targets.is_none() && self.limit() == D::INFINITE
    }

    pub fn needs_every_pair(&self) -> bool {
        self.rows != Rows::Eccentricities
    }

    /// Whether searches must add up each source's distances. In hops, the plain counts of all
    /// sources together follow from the histogram.
    pub fn sums_by_source(&self) -> bool {
        match self.rows {
            Rows::Eccentricities => false,
            Rows::Sums => true,
            Rows::Nothing => !D::IN_HOPS || !self.summands.is_empty(),
        }
    }

    pub fn columns(&self) -> usize {
        self.weights.len().max(1)
    }

    /// The number of sums of one source within one cutoff. They go by summand, and then by column.
    pub fn width(&self) -> usize {
        self.summands.len() * self.columns()
    }

    /// Whether its one sum is that of 1/d.
    pub fn is_harmonic(&self) -> bool {
        self.weights.is_empty() && self.summands == Self::HARMONIC
    }

    /// Whether it has sums that are kept in floating point. That of 1/d in hops is not: it is kept
    /// in fixed point beside the counts, so that every engine gives the same digits.
    pub fn has_float_sums(&self) -> bool {
        !(self.summands.is_empty() || (D::IN_HOPS && self.is_harmonic()))
    }

    /// The weight of `v` in a column.
    #[inline]
    pub fn weight(&self, column: usize, v: Vertex) -> f64 {
        self.weights.get(column).map_or(1.0, |weights| weights[v as usize])
    }
}

/// The columns of weights, for a network whose vertex `i` is `names[i]`.
pub(crate) fn weights_of(columns: &[Vec<f64>], names: &[Vertex]) -> Vec<Vec<f64>> {
    columns.iter().map(|all| names.iter().map(|&v| all[v as usize]).collect()).collect()
}
