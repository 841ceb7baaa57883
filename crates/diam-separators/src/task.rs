//! One pass over a dissected network, in the narrowest cells that serve.

use diam_graph::{Bins, Control, Stop};

use crate::cell::Cell;
use crate::evaluate::Evaluation;
use crate::hierarchy::Hierarchy;
use crate::ledger::Ledger;
use crate::measurement::{Coded, Level};
use crate::network::{Length, Sides};
use crate::region::{Member, Planner, Prices, Region};
use crate::summary::Detail;
use crate::tree::{Position, Tree};

/// Distances here are in the units of [`Task::code_of`].
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub arcs: Sides<'a>,
    pub tree: &'a Tree,
    /// An arc's length, for [`Cell::from_code`].
    pub code_of: &'a (dyn Fn(Length) -> u128 + Sync),
    /// No finite distance is larger.
    pub ceiling: f64,
    /// By position.
    pub is_source: &'a [bool],
    /// By position.
    pub is_target: &'a [bool],
    pub target_count: usize,
    /// Most pairs are measured one way and count twice. Only totals over all sources are then right.
    pub is_halved: bool,
    /// The pairs at each number of hops are all that is wanted, so no source gets figures.
    pub only_pairs: bool,
    /// Pairs may be left out that are nearer than a source's farthest.
    pub only_farthest: bool,
    pub detail: Detail,
    pub harmonic: bool,
    pub cutoff: Option<u64>,
    /// Only for lengths.
    pub bins: Option<Bins>,
}

/// The [`Prices`] of one row, as measured.
const SWEEPING_A_VECTOR: usize = 50;
const COUNTING: usize = 15;
const LINKING: usize = 1000;
const LINKING_A_COLUMN: usize = 20;

/// What a pass finds beyond each source's figures.
#[derive(Default)]
pub(crate) struct Outcome {
    pub pairs: Vec<u64>,
    pub levels: Vec<Level>,
}

/// How much the patterns may take. Less changes no answer, but fewer rows are merged.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    /// For one region's patterns and their summaries. With more, it is visited in several batches.
    pub bytes: usize,
    /// How many children of a root are at work at once.
    pub top_regions: usize,
    pub threads: usize,
}

impl Allowance {
    /// Without a memory limit: this much for each vertex, and for a small network as for this many.
    const BYTES_PER_VERTEX: usize = 192;
    const FEWEST_VERTICES: usize = 1 << 19;
    const MOST_TOP_REGIONS: usize = 4;

    /// A region's descendants hold up to about this many times its own patterns.
    const PEAK: usize = 4;

    /// With less, patterns are no longer what fills the memory.
    const FEWEST_BYTES: usize = 1 << 12;

    fn new(vertices: usize, control: &Control) -> Self {
        let affordable = control.available_memory() / Self::PEAK;
        let bytes =
            (vertices.max(Self::FEWEST_VERTICES) * Self::BYTES_PER_VERTEX).min(affordable / 2);
        let top_regions = (affordable / bytes.max(1)).min(Self::MOST_TOP_REGIONS);
        Self { bytes, top_regions, threads: rayon::current_num_threads() }
    }

    /// What to try after running out of memory.
    fn reduced(self) -> Option<Self> {
        let is_spent = self.threads == 1 && self.bytes < Self::FEWEST_BYTES;
        (!is_spent).then_some(Self { bytes: self.bytes / Self::PEAK, top_regions: 1, threads: 1 })
    }
}

impl Task<'_> {
    /// For whole units. Writes the sources' figures, by vertex.
    pub fn run_whole(&self, figures: &mut [Coded], control: &Control) -> Result<Outcome, Stop> {
        if self.ceiling < u16::INFINITE.to_f64() {
            self.run::<u16>(figures, control)
        } else if self.ceiling < i32::INFINITE.to_f64() {
            self.run::<i32>(figures, control)
        } else if self.ceiling < i64::INFINITE.to_f64() {
            self.run::<i64>(figures, control)
        } else {
            self.run::<u128>(figures, control)
        }
    }

    pub fn run<C: Cell>(&self, figures: &mut [Coded], control: &Control) -> Result<Outcome, Stop> {
        let (tree, is_target) = (self.tree, self.is_target);
        let cell_of = |length| C::from_code((self.code_of)(length));
        let hierarchy = &Hierarchy::new(self.arcs, &cell_of, tree, control)?;
        let _memory = control.reserve(is_target.len() * 2 * size_of::<(Member, Position)>())?;
        let roots = Planner { tree, hierarchy, is_target, prices: self.prices::<C>() }.roots();
        let mut allowance = None;
        loop {
            let ledger = Ledger::new(self, control)?;
            let tried = allowance.unwrap_or_else(|| Allowance::new(is_target.len(), control));
            let (floors, levels, finished_targets) = Default::default();
            let mut evaluation = Evaluation {
                task: self,
                hierarchy,
                ledger,
                allowance: tried,
                floors,
                levels,
                finished_targets,
                control,
            };
            match (evaluation.run(&roots), tried.reduced()) {
                (Err(Stop::MemoryLimit), Some(less)) => allowance = Some(less),
                (Err(stop), _) => return Err(stop),
                (Ok(()), _) => {
                    let levels = evaluation.levels.into_inner().unwrap_or_default();
                    return Ok(Outcome { pairs: evaluation.ledger.close(figures), levels });
                }
            }
        }
    }

    /// Distances beyond it are left out of summaries. A histogram is cut off only at the end, when
    /// its offset is known.
    pub fn limit<C: Cell>(&self) -> C {
        let cutoff = self.cutoff.filter(|_| self.detail != Detail::Histogram);
        cutoff.map_or(C::LONGEST, |cutoff| C::from_code(cutoff.into()).lesser(C::LONGEST))
    }

    /// Whether a source's figures follow from those of its pattern.
    pub fn may_merge(&self) -> bool {
        self.detail == Detail::Histogram
            || (self.detail == Detail::Nothing && self.cutoff.is_none() && self.bins.is_none())
    }

    fn prices<C: Cell>(&self) -> Prices {
        let is_merged = C::MERGES && self.may_merge();
        let counting = if self.detail == Detail::Histogram { COUNTING } else { 0 };
        Prices {
            target: SWEEPING_A_VECTOR / C::LANES + counting,
            link: is_merged.then_some(LINKING),
            column: LINKING_A_COLUMN,
        }
    }

    /// A guess at the bytes of one summary of `region`, from how wide it would be in a flat network.
    pub fn summary_bytes(&self, region: &Region) -> usize {
        let share = region.positions.len() as f64 / self.is_target.len() as f64;
        let counts =
            if self.detail == Detail::Histogram { self.ceiling * share.sqrt() } else { 0.0 };
        size_of::<Coded>() + counts as usize * size_of::<u32>()
    }
}
