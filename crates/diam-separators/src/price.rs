//! What the engine will cost, in units of about a nanosecond of one thread.
//!
//! The figures are measured on roads and meshes. They steer only whether to go on: never an answer.

use diam_graph::{Cutoff, Shift, Summand};

use crate::dissect::tree::Tree;
use crate::lengths::CellType;
use crate::measurement::Distance;
use crate::network::{AnyLength, Sides};
use crate::problem::{Layout, STEP};
use crate::request::{Request, Wants};

/// What every vertex and every arc costs, however good the separators.
const VERTEX: f64 = 1200.0;
const ARC: f64 = 200.0;

/// The share of that which is left once the network is dissected.
const AFTER_DISSECTING: f64 = 0.4;

/// Measuring one vertex: for each unit of the tree's width, and of its square.
const WIDTH: f64 = 15.0;
const WIDTH_SQUARED: f64 = 0.005;

/// Above this mean degree, a vertex keeps more arcs for every sweep to follow.
const SPARSE_DEGREE: f64 = 10.0;

/// Relaxing one cell while eliminating.
const CELL: f64 = 0.08;

/// As multiples of the plain sums: one more sum, an exponential, the nodes of one column, and the
/// links that a cutoff leaves open.
const SUM: f64 = 0.4;
const EXPONENTIAL: f64 = 1.0;
const NODES: f64 = 2.0;
const OPEN_LINKS: f64 = 2.0;

/// As a multiple of the pairs at each number of hops: the figures of each source.
const READING: f64 = 2.0;

/// A pair that is added up alone: in a vector, for a decay, and into a bin of its own.
const PAIR_IN_VECTOR: f64 = 0.15;
const PAIR_WITH_DECAY: f64 = 3.5;
const PAIR_IN_BIN: f64 = 2.0;

/// About so many vertices are in a region that has no children.
const LEAF: f64 = 300.0;

/// A summand is tried at this many distances, to see where it is interpolated.
const TRIALS: u32 = 64;

/// Before the tree is known: its width over its widest separator, and the cells relaxed over the
/// cube of that. Both are the least that is usual.
const WIDTH_PER_SEPARATOR: f64 = 1.5;
const CELLS_PER_CUBE: f64 = 1.0;

/// A search for separators may fail, so is made only if the best would be this far within the budget.
const LEAST_GAIN: u64 = 2;

pub(crate) fn least(arcs: Sides) -> u64 {
    (VERTEX * arcs.vertex_count() as f64 + ARC * arcs.forward.arc_count() as f64) as u64
}

/// A request, and the number of pairs within its widest cutoff.
pub(crate) struct Workload<'a> {
    pub arcs: Sides<'a>,
    pub wants: Wants<'a>,
    pub cutoffs: Vec<Cutoff<AnyLength>>,
    pub pairs: f64,
    /// Merging costs this many times what it does for sums.
    pub multiple: f64,
}

impl<'a> Workload<'a> {
    pub fn new<D: Distance>(arcs: Sides<'a>, request: &Request<'a, D>, pairs: u64) -> Self {
        let pairs = (pairs as f64).min((arcs.vertex_count() as f64).powi(2));
        Self { arcs, wants: request.wants(), cutoffs: request.cutoffs(), pairs, multiple: 1.0 }
    }

    /// The widest separator that leaves hope of keeping to `budget`, unless there is none at all.
    pub fn widest_separator(&self, budget: u64) -> Option<usize> {
        let least = least(self.arcs);
        let cells = if self.arcs.in_hops() { CellType::U16 } else { CellType::I32 };
        let effort = self.effort(f64::INFINITY);
        let fits = |&size: &usize| {
            let (width, relaxed) =
                (WIDTH_PER_SEPARATOR * size as f64, CELLS_PER_CUBE * (size as f64).powi(3));
            least as f64 + self.vectors(cells, effort, width, relaxed) <= budget as f64
        };
        let is_worth_a_try = LEAST_GAIN.saturating_mul(least) <= budget;
        (0..=self.arcs.vertex_count()).take_while(|size| is_worth_a_try && fits(size)).last()
    }

    /// What is left once the network is dissected, if no distance is above `bound`.
    pub fn price(&self, tree: &Tree, bound: f64, cells: CellType) -> u64 {
        let relaxed =
            tree.nodes.iter().map(|it| f64::from(it.own) * (it.bag_size() as f64).powi(2) / 2.0);
        let vectors = self.vectors(cells, self.effort(bound), tree.width() as f64, relaxed.sum());
        let alone = self.pairs * self.price_of_a_pair(bound, cells) * self.directions() / 2.0;
        (AFTER_DISSECTING * least(self.arcs) as f64 + vectors + alone) as u64
    }

    /// Contracting and merging.
    fn vectors(&self, cells: CellType, effort: f64, width: f64, relaxed: f64) -> f64 {
        let (vertices, arcs) =
            (self.arcs.vertex_count() as f64, self.arcs.forward.arc_count() as f64);
        // As multiples of hops. Lengths merge less, even in the same cells.
        let lengths = match cells {
            _ if self.arcs.in_hops() => 1.0,
            CellType::U16 | CellType::I32 => 3.5,
            CellType::I64 | CellType::F64 => 7.0,
            CellType::U128 => 36.0,
        };
        let merging = vertices.max(arcs / SPARSE_DEGREE) * width * (WIDTH + WIDTH_SQUARED * width);
        let ways = if self.arcs.backward.is_some() { 2.0 } else { 1.0 };
        lengths * (self.multiple * self.directions() * effort * merging + ways * CELL * relaxed)
    }

    /// One if pairs are measured one way only, and otherwise two.
    fn directions(&self) -> f64 {
        let Wants { per_vertex, sources, targets, .. } = self.wants;
        let [sources, targets] =
            [sources, targets].map(|it| it.filter(|it| it.len() < self.arcs.vertex_count()));
        if !per_vertex && self.arcs.backward.is_none() && sources == targets { 1.0 } else { 2.0 }
    }

    fn widest_cutoff(&self) -> f64 {
        self.cutoffs.iter().map(|it| it.limit().to_f64()).fold(0.0, f64::max)
    }

    /// The work of merging, as a multiple of that for the plain sums of all pairs.
    fn effort(&self, bound: f64) -> f64 {
        let widest = self.widest_cutoff().min(bound);
        let layout = Layout::new(&self.wants, self.arcs.in_hops(), widest < bound);
        let columns = layout.columns as f64;
        let of_summand = |summand: &Summand| match summand.shift() {
            Shift::Interpolated => NODES * columns + EXPONENTIAL,
            Shift::Multiplicative if *summand != STEP => SUM * columns + EXPONENTIAL,
            _ => SUM * columns,
        };
        let sums = 1.0 + layout.summands.iter().map(of_summand).sum::<f64>();
        // Patterns and open links grow as the rims of the balls do.
        let rim = (self.pairs.sqrt() / self.arcs.vertex_count().max(1) as f64).min(1.0);
        let merged = (OPEN_LINKS * rim).min(1.0);
        if layout.has_histograms {
            let reading = if self.wants.per_vertex { READING } else { 1.0 };
            return merged * reading * (1.0 + self.wants.weights.len() as f64);
        }
        let limits = self.cutoffs.iter().map(|it| it.limit().to_f64()).filter(|&it| it < bound);
        let rims = limits.map(|limit| if limit < widest { rim * limit / widest } else { rim });
        sums * (merged + OPEN_LINKS * rims.sum::<f64>() / 2.0)
    }

    /// What a pair costs on average where not even a leaf can serve its link.
    fn price_of_a_pair(&self, bound: f64, cells: CellType) -> f64 {
        if self.arcs.in_hops() {
            return 0.0;
        }
        // The bound is about twice the diameter. The network is taken to be flat.
        let longest = self.widest_cutoff().min(bound / 2.0);
        let leaf_span = bound / 2.0 * (LEAF / self.arcs.vertex_count() as f64).sqrt();
        let radius = self.cutoffs.last().map_or(f64::INFINITY, |it| it.radius());
        let is_rough = |&trial: &u32| {
            let distance = longest * (f64::from(trial) / f64::from(TRIALS)).sqrt();
            self.wants.summands.iter().any(|it| it.smooth_span(distance, radius) < leaf_span)
        };
        let rough = (1..=TRIALS).filter(is_rough).count() as f64 / f64::from(TRIALS);
        let binned = self.wants.bins.map_or(0.0, |bins| {
            let weighed = 1.0 + NODES * self.wants.weights.len() as f64;
            weighed * (PAIR_IN_VECTOR * leaf_span / bins.width()).min(PAIR_IN_BIN)
        });
        let unmerged = if cells == CellType::F64 { PAIR_IN_BIN } else { 0.0 };
        rough * PAIR_WITH_DECAY + binned + unmerged
    }
}
