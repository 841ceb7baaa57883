//! A request, resolved for one dissection: which pairs count, and what is added up over them.

use diam_graph::{Bins, Control, Cutoff, Decay, Reservation, Stop, Summand, Vertex};

use crate::dissect::tree::{Position, Tree};
use crate::network::{AnyLength, Sides};
use crate::request::Wants;

pub(crate) const STEP: Summand = Summand::Decay(Decay::STEP);
const RECIPROCAL: Summand = Summand::Decay(Decay::RECIPROCAL);

/// Lists are by position.
pub(crate) struct Problem<'a> {
    pub arcs: Sides<'a>,
    pub tree: &'a Tree,
    /// No finite distance is larger.
    pub bound: f64,
    pub wants: Wants<'a>,
    /// At least one.
    pub cutoffs: Vec<Cutoff<AnyLength>>,
    pub is_source: Vec<bool>,
    pub is_target: Vec<bool>,
    pub layout: Layout,
    /// The columns that were given, and then one of ones if that is needed.
    pub columns: Vec<Vec<f64>>,
    /// Most pairs are measured one way and count twice. Only totals over all sources are then right.
    pub is_halved: bool,
    /// A pair that ties stands for its reverse too.
    pub mirrors_ties: bool,
    _memory: Option<Reservation>,
}

/// What is kept of a pattern's distances, beyond their number, sum and maximum.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    /// Distances are hops, and a pattern's targets are counted by them. Every sum follows from that.
    pub has_histograms: bool,
    /// Those that were asked for, and then any that these or other figures need.
    pub summands: Vec<Summand>,
    /// Each summand is added up for this many columns.
    pub columns: usize,
    /// Pairs are weighed, at each distance or in each bin, for this many columns.
    pub weighed_columns: usize,
    pub bins: Option<Bins>,
}

impl Layout {
    pub fn new(wants: &Wants, in_hops: bool, has_cutoff: bool) -> Self {
        let mut summands = wants.summands.to_vec();
        let has_histograms =
            in_hops && (wants.distribution || wants.harmonic || has_cutoff || !summands.is_empty());
        let (bins, given) = (wants.bins.filter(|_| !in_hops), wants.weights.len());
        let lists_pairs = bins.is_some() || (in_hops && wants.distribution);
        // Without figures for each source, the sums over hops follow from the pairs at each distance.
        let weighs_pairs = lists_pairs || (in_hops && !wants.per_vertex && !summands.is_empty());
        let weighed_columns = if weighs_pairs { given } else { 0 };

        let needs_reciprocal = wants.harmonic && !in_hops;
        let needs_step = !in_hops && (weighed_columns > 0 || summands.contains(&Summand::Distance));
        for (summand, is_needed) in [(RECIPROCAL, needs_reciprocal), (STEP, needs_step)] {
            summands.extend((is_needed && !summands.contains(&summand)).then_some(summand));
        }
        let columns = match summands.is_empty() {
            true => weighed_columns,
            false => given + usize::from(given == 0 || needs_reciprocal),
        };
        Self { has_histograms, summands, columns, weighed_columns, bins }
    }

    /// The sums of one source or pattern. They are by summand, and then by column.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.summands.len() * self.columns
    }

    /// Where the sums of the weights alone start, if there are any.
    pub fn weights_at(&self) -> Option<usize> {
        self.summands.iter().position(|&it| it == STEP).map(|at| at * self.columns)
    }

    /// Where the harmonic sum of lengths is, if that was asked for.
    pub fn harmonic_at(&self) -> Option<usize> {
        self.summands.iter().position(|&it| it == RECIPROCAL).map(|at| (at + 1) * self.columns - 1)
    }
}

impl<'a> Problem<'a> {
    pub fn new(
        (arcs, tree, bound): (Sides<'a>, &'a Tree, f64),
        wants: Wants<'a>,
        cutoffs: Vec<Cutoff<AnyLength>>,
        control: &Control,
    ) -> Result<Self, Stop> {
        let has_cutoff = cutoffs.iter().any(|cutoff| cutoff.limit().to_f64() < bound);
        let layout = Layout::new(&wants, arcs.in_hops(), has_cutoff);
        let each = 3 * size_of::<bool>() + layout.columns * size_of::<f64>();
        let memory = control.reserve(each * tree.depth.len())?;
        let weight = |column: usize, v: Vertex| {
            wants.weights.get(column).map_or(1.0, |it| it.get(v as usize).copied().unwrap_or(0.0))
        };
        let column = |column| tree.vertex_at.iter().map(|&v| weight(column, v)).collect();
        let (is_source, is_target) = (marks(tree, wants.sources), marks(tree, wants.targets));
        let is_halved = !wants.per_vertex && arcs.backward.is_none() && is_source == is_target;
        Ok(Self {
            arcs,
            tree,
            bound,
            wants,
            cutoffs,
            is_source,
            is_target,
            columns: (0..layout.columns).map(column).collect(),
            layout,
            is_halved,
            mirrors_ties: is_halved,
            _memory: Some(memory),
        })
    }

    /// The same targets, from some of the sources, with no weights and no sums.
    pub fn only_counting_from(&self, is_source: Vec<bool>) -> Self {
        Self {
            wants: Wants { from_targets: self.wants.from_targets, ..Wants::default() },
            cutoffs: Vec::new(),
            is_source,
            is_target: self.is_target.clone(),
            layout: Layout::default(),
            columns: Vec::new(),
            is_halved: false,
            _memory: None,
            ..*self
        }
    }

    pub fn has_pair(&self, source: Position, target: Position) -> bool {
        source != target && self.is_source[source as usize] && self.is_target[target as usize]
    }

    /// The largest distance that cells must hold. A histogram is cut off only once its offset is known.
    pub fn longest_needed(&self) -> f64 {
        if self.layout.has_histograms {
            self.bound
        } else {
            longest_needed(self.bound, &self.cutoffs)
        }
    }

    /// The columns that get histograms of their own. For one of ones, the counts serve.
    pub fn histogram_columns(&self) -> &[Vec<f64>] {
        if self.layout.has_histograms && !self.wants.weights.is_empty() {
            &self.columns
        } else {
            &[]
        }
    }

    /// Whether the pairs at each number of hops give all that is wanted.
    pub fn needs_only_pairs(&self) -> bool {
        self.layout.has_histograms && !self.wants.per_vertex
    }
}

/// No longer distance matters under these cutoffs, if none is above `bound`.
pub(crate) fn longest_needed(bound: f64, cutoffs: &[Cutoff<AnyLength>]) -> f64 {
    bound.min(TIE_MARGIN * cutoffs.iter().map(|it| it.limit().to_f64()).fold(0.0, f64::max))
}

/// Leaves room above a cutoff for the distances that tie with it, in a network of any size.
const TIE_MARGIN: f64 = 1.0 + 1e-4;

/// By position: whether the vertex is one of `vertices`, or true for all if there is no list.
fn marks(tree: &Tree, vertices: Option<&[Vertex]>) -> Vec<bool> {
    let mut marks = vec![vertices.is_none(); tree.position_of.len()];
    let positions =
        vertices.into_iter().flatten().filter_map(|&v| tree.position_of.get(v as usize));
    positions.for_each(|&position| marks[position as usize] = true);
    marks
}
