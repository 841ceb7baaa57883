//! What was measured.

use std::fmt::Debug;
use std::marker::PhantomData;

use diam_graph::Vertex;

/// The type of a network's distances: `u32` for hops, `u64` for whole lengths, `f64` for others.
pub trait Distance: sealed::Sealed + sealed::Limit + Copy + Debug + PartialOrd {
    /// A type in which the sum of all distances cannot overflow.
    type Sum: sealed::Sealed + Copy + Debug + PartialOrd;
}

impl Distance for u32 {
    type Sum = u128;
}

impl Distance for u64 {
    type Sum = u128;
}

impl Distance for f64 {
    type Sum = Self;
}

pub(crate) mod sealed {
    use diam_graph::Cutoff;

    /// Cutoffs of any type. A request that held them by its own type would be `Send` only where
    /// that is `Sync`.
    #[derive(Clone, Copy, Debug)]
    pub enum CutoffList<'a> {
        Hops(&'a [Cutoff<u32>]),
        Whole(&'a [Cutoff<u64>]),
        Real(&'a [Cutoff<f64>]),
    }

    pub trait Limit: Sized {
        fn list(cutoffs: &[Cutoff<Self>]) -> CutoffList<'_>;
    }

    macro_rules! limit {
        ($($distance:ty => $variant:ident),*) => {$(
            impl Limit for $distance {
                fn list(cutoffs: &[Cutoff<Self>]) -> CutoffList<'_> {
                    CutoffList::$variant(cutoffs)
                }
            }
        )*};
    }

    limit!(u32 => Hops, u64 => Whole, f64 => Real);

    pub trait Sealed {
        const IS_REAL: bool = false;

        /// From the value of a whole number, or the bits of an `f64`.
        fn from_code(code: u128) -> Self;

        fn to_code(self) -> u128;
    }

    macro_rules! whole {
        ($($whole:ty),*) => {$(
            impl Sealed for $whole {
                fn from_code(code: u128) -> Self {
                    code as Self
                }

                fn to_code(self) -> u128 {
                    self.into()
                }
            }
        )*};
    }

    whole!(u32, u64, u128);

    impl Sealed for f64 {
        const IS_REAL: bool = true;

        fn from_code(code: u128) -> Self {
            Self::from_bits(code as u64)
        }

        fn to_code(self) -> u128 {
            self.abs().to_bits().into()
        }
    }
}

use sealed::Sealed;

/// A source's figures, each as the value of a whole number or the bits of an `f64`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CodedFigures {
    pub reached: u32,
    pub farthest: u64,
    pub total: u128,
    pub harmonic: f64,
}

/// A [`Measurement`] of any type.
#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    /// By vertex. Empty unless asked for.
    pub figures: Vec<CodedFigures>,
    pub pairs: Vec<u64>,
    pub pairs_in_bin: Vec<u64>,
    pub reachable_pairs: u64,
    pub total: u128,
    pub diameter: u64,
    pub tolerance: f64,
    pub searches: usize,
    pub searched_vertices: u64,
    pub levels: Vec<Level>,
    /// By vertex, and then as `total_sums`.
    pub sums: Vec<f64>,
    pub total_sums: Vec<f64>,
    pub weighted_pairs: Vec<Vec<f64>>,
    pub farthest_source: Option<Vertex>,
}

/// The answer to a [`crate::Request`]. Pairs are ordered, and of two different vertices.
///
/// Hops and whole lengths are exact. With other lengths the diameter has the bits that Dijkstra's
/// algorithm gives, and every other figure is within [`Self::tolerance`] of the true one.
#[derive(Clone, Debug)]
pub struct Measurement<D> {
    pub(crate) findings: Findings,
    pub(crate) distance: PhantomData<D>,
}

impl<D: Distance> Measurement<D> {
    /// The number of pairs that a path joins.
    pub fn reachable_pairs(&self) -> u64 {
        self.findings.reachable_pairs
    }

    /// The sum of their distances. For an undirected network, twice the Wiener index.
    pub fn total_distance(&self) -> D::Sum {
        Sealed::from_code(self.findings.total)
    }

    /// The largest of their distances.
    pub fn diameter(&self) -> D {
        D::from_code(self.findings.diameter.into())
    }

    /// The number of pairs at each distance from 0 to the diameter, if that was asked of hops.
    pub fn pairs_at_distance(&self) -> Option<&[u64]> {
        Some(&self.findings.pairs[..]).filter(|pairs| !pairs.is_empty())
    }

    /// The number of pairs in each bin up to the diameter's, if that was asked of lengths.
    pub fn pairs_in_bin(&self) -> Option<&[u64]> {
        Some(&self.findings.pairs_in_bin[..]).filter(|pairs| !pairs.is_empty())
    }

    /// The figures of `vertex`, if they were asked for. They are zero unless it is a source.
    pub fn figures(&self, vertex: Vertex) -> Option<Figures<D>> {
        let coded = *self.findings.figures.get(vertex as usize)?;
        Some(Figures { coded, distance: PhantomData })
    }

    /// A source that has the diameter, unless no pair is joined or pairs of hops were only counted.
    pub fn farthest_source(&self) -> Option<Vertex> {
        self.findings.farthest_source
    }

    /// Σ w(t) · f(d) over the other targets t of `vertex`, by summand and then by column, if figures
    /// for each vertex were asked for.
    pub fn sums(&self, vertex: Vertex) -> Option<&[f64]> {
        let (vertex, count) = (vertex as usize, self.findings.total_sums.len());
        self.findings.figures.get(vertex).map(|_| &self.findings.sums[vertex * count..][..count])
    }

    /// The sum over the sources s of w(s) times their [`Self::sums`], in the same order.
    pub fn total_sums(&self) -> &[f64] {
        &self.findings.total_sums
    }

    /// Σ w(s) · w(t) at each distance or in each bin, if those were asked for with this column.
    pub fn weighted_pairs(&self, column: usize) -> Option<&[f64]> {
        self.findings.weighted_pairs.get(column).map(Vec::as_slice)
    }

    /// By what share an eccentricity may differ from that of Dijkstra's algorithm. Zero if lengths
    /// add up without rounding.
    pub fn tolerance(&self) -> f64 {
        self.findings.tolerance
    }

    /// How many plain searches settled what rounding had left in doubt, at the diameter or the cutoff.
    pub fn searches(&self) -> usize {
        self.findings.searches
    }

    /// The vertices that were visited to settle it, by those searches and by ones along single paths.
    #[doc(hidden)]
    pub fn searched_vertices(&self) -> u64 {
        self.findings.searched_vertices
    }

    /// The regions that the network was cut into, from the whole down.
    pub fn levels(&self) -> &[Level] {
        &self.findings.levels
    }
}

/// The distances from one source to the other targets that it reaches.
#[derive(Clone, Copy, Debug)]
pub struct Figures<D> {
    coded: CodedFigures,
    distance: PhantomData<D>,
}

impl<D: Distance> Figures<D> {
    /// How many there are.
    pub fn reached(&self) -> u32 {
        self.coded.reached
    }

    /// The largest of them, or zero.
    pub fn eccentricity(&self) -> D {
        D::from_code(self.coded.farthest.into())
    }

    /// Their sum.
    pub fn total_distance(&self) -> D::Sum {
        Sealed::from_code(self.coded.total)
    }

    /// The sum of one over each that is not zero, if that was asked for, and otherwise zero.
    pub fn harmonic(&self) -> f64 {
        self.coded.harmonic
    }
}

/// The answer of [`crate::Dissection::eccentricities`].
#[derive(Clone, Debug)]
pub struct Eccentricities<D> {
    values: Vec<D>,
    tolerance: f64,
}

impl<D: Distance> Eccentricities<D> {
    pub(crate) fn new(findings: Findings) -> Self {
        let values = findings.figures.iter().map(|figures| D::from_code(figures.farthest.into()));
        Self { values: values.collect(), tolerance: findings.tolerance }
    }

    /// By vertex. Zero for one that reaches no other target.
    pub fn into_values(self) -> Vec<D> {
        self.values
    }

    /// As [`Measurement::tolerance`].
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }
}

/// Totals over the regions at one level of the recursion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Level {
    /// The number of regions.
    pub regions: usize,
    /// The vertices in them.
    pub vertices: usize,
    /// The separator vertices through which the rest of the network reaches them.
    pub interface: usize,
    /// The distinct patterns of distances to those, to which the sources outside were merged.
    pub patterns: u64,
    /// The sources that went down with their patterns, once for each cutoff, since a cutoff, a bin or
    /// a decay parts a region's targets for them.
    pub open_links: u64,
}
