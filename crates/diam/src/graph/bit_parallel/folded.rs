//! Sweeps of a graph without its leaves, which are half of many social graphs.
//!
//! A leaf sees all that its neighbour does, one hop later. So it need be neither a source nor a
//! vertex of the sweep: each vertex of the *core* carries the number of its leaves instead.

use diam_graph::SourceSet;

use super::measure::in_compact_batches;
use super::sweep::Sweeper;
use crate::graph::connected::Connected;
use crate::measure::{
    Accumulator, BATCH, Batches, HopSums, HopUnit, Searcher, Tally, Visitor, drive,
};
use crate::order::sort_by_number;
use crate::query::{Query, Totals, add_into};
use crate::{Graph, Stop, Vertex, Workers};

/// Folding pays once one vertex in this many is a leaf.
const LEAF_SHARE: usize = 5;

/// Sources are grouped by their number of leaves, up to this, so that most batches have only one.
const MOST_GROUPED: u32 = 3;

/// The share of the vertices that folding keeps, if it pays.
pub(in crate::graph) fn core_share(graph: &Graph) -> Option<f64> {
    let (n, leaves) =
        (graph.vertex_count(), graph.vertices().filter(|&v| graph.degree(v) == 1).count());
    (n > BATCH && LEAF_SHARE * leaves >= n).then(|| 1.0 - leaves as f64 / n as f64)
}

/// Measures every pair. It gives eccentricities only beside sums.
pub(in crate::graph) fn measure(input: Connected, query: Query) -> Result<Totals, Stop> {
    let Connected { graph, first, job } = input;
    let (n, is_leaf) = (graph.vertex_count(), |v: Vertex| graph.degree(v) == 1);
    let _memory =
        job.control.reserve(super::measure::copy_memory(graph) + Totals::memory(n, &query))?;
    let mut leaves = vec![0; n];
    graph
        .vertices()
        .filter(|&v| is_leaf(v))
        .for_each(|v| leaves[graph.neighbours(v)[0] as usize] += 1);
    let mut order = first.nearest_first();
    order.retain(|&v| !is_leaf(v));
    order = in_compact_batches(graph, &order, usize::MAX, job.control)?;
    sort_by_number(&mut order, &|v| MOST_GROUPED.min(leaves[v as usize]).into());
    for half in order.chunks_mut(BATCH / 2) {
        sort_by_number(half, &|v| graph.degree(v) as u64 - u64::from(leaves[v as usize]));
    }
    let core = graph.induced(&order).expect("the order has no vertex twice");
    let leaves = Vec::from_iter(order.iter().map(|&v| leaves[v as usize]));

    let (starts, rows) =
        (Vec::from_iter(core.vertices()), usize::from(query.sums_by_source()) * 2 * order.len());
    let (batches, bytes) =
        (Batches::swept(&starts, None), Sweeper::memory(&core) + HopSums::memory(rows, &query));
    let new = || Folded {
        sweeper: Sweeper::new(&core),
        counter: Counter::new(&leaves, HopSums::new(rows, &query)),
    };
    let mut workers = Workers::new(job.control, batches.count(), bytes, new)?;
    let searchers = workers.all.iter_mut().map(|it| it as _).collect();
    let of_core = Query::eccentricities(&starts);
    drive(searchers, batches, of_core, job, &mut Tally::new(starts.len(), &of_core))?;

    let mut own = Counter::new(&leaves, HopSums::new(rows, &query));
    own.add_own_leaves();
    for Folded { counter, .. } in workers.all.drain(..) {
        add_into(&mut own.pairs, &counter.pairs);
        own.sums.merge(counter.sums);
    }
    let mut totals = Totals::new(n, &query);
    totals.add_levels(&own.pairs, &[], &query);
    for (at, &v) in order.iter().enumerate().filter(|_| query.sums_by_source()) {
        own.sums.write(2 * at, &mut totals, v as usize);
        let leaves = graph.neighbours(v).iter().filter(|&&w| is_leaf(w));
        leaves.for_each(|&w| own.sums.write(2 * at + 1, &mut totals, w as usize));
    }
    Ok(totals)
}

struct Folded<'a> {
    sweeper: Sweeper<'a>,
    counter: Counter<'a>,
}

impl Searcher<u32> for Folded<'_> {
    fn search(&mut self, starts: &[Vertex], into: &mut Accumulator) -> Result<(), Stop> {
        self.counter.begin_batch(starts);
        let control = into.control;
        into.add_sweep(starts, |_| self.sweeper.sweep(starts, &mut self.counter, control))?;
        self.counter.flush();
        Ok(())
    }
}

/// Counts the pairs of the whole graph, from those of its core.
struct Counter<'a> {
    leaves: &'a [u32],
    /// Two rows for each vertex, if there are any: its own, and that of each of its leaves.
    sums: HopSums,
    pairs: Vec<u64>,
    /// The leaves that every source of the batch has, and the binary digits of how many more.
    least: u32,
    digits: Vec<SourceSet>,
    /// For the current level, and one and two hops beyond it.
    units: [HopUnit; 3],
    counts: [u64; 3],
}

impl<'a> Counter<'a> {
    fn new(leaves: &'a [u32], sums: HopSums) -> Self {
        let (pairs, digits, units) = Default::default();
        Self { leaves, sums, pairs, least: 0, digits, units, counts: [0; 3] }
    }

    fn begin_batch(&mut self, starts: &[Vertex]) {
        let leaves = Vec::from_iter(starts.iter().map(|&v| self.leaves[v as usize]));
        self.least = leaves.iter().copied().min().unwrap_or(0);
        let range = leaves.iter().map(|count| count - self.least).max().unwrap_or(0);
        let has_digit = |at: usize, digit: u32| (leaves[at] - self.least) >> digit & 1 == 1;
        let digit = |digit| SourceSet::of((0..starts.len()).filter(|&at| has_digit(at, digit)));
        self.digits = (0..u32::BITS - range.leading_zeros()).map(digit).collect();
    }

    fn flush(&mut self) {
        for (unit, count) in self.units.iter().zip(std::mem::take(&mut self.counts)) {
            self.pairs.resize(self.pairs.len().max(unit.hops as usize + 1), 0);
            self.pairs[unit.hops as usize] += count;
        }
    }

    /// The pairs that no sweep meets: of a vertex and its leaves, and of those among themselves.
    fn add_own_leaves(&mut self) {
        self.begin_level(1);
        let [one, two, _] = self.units;
        for (v, &leaves) in self.leaves.iter().enumerate().filter(|&(_, &leaves)| leaves > 0) {
            self.counts[0] += 2 * u64::from(leaves);
            self.counts[1] += u64::from(leaves) * u64::from(leaves - 1);
            for (row, unit, times) in
                [(2 * v, one, leaves), (2 * v + 1, one, 1), (2 * v + 1, two, leaves - 1)]
            {
                if times > 0 && self.sums.len() > 0 {
                    self.sums.add(row, unit, times);
                }
            }
        }
        self.flush();
    }
}

impl Visitor for Counter<'_> {
    const COUNTS_PAIRS: bool = false;

    fn begin_level(&mut self, level: u32) {
        self.flush();
        self.units = [0, 1, 2].map(|beyond| self.sums.unit(level + beyond));
    }

    #[inline(always)]
    fn reach(&mut self, v: Vertex, sources: SourceSet) {
        let (v, count) = (v as usize, sources.len());
        let mut their_leaves = self.least * count;
        for (position, &digit) in self.digits.iter().enumerate() {
            their_leaves += sources.and(digit).len() << position;
        }
        let own_leaves = u64::from(self.leaves[v]);
        self.counts[0] += u64::from(count);
        self.counts[1] += u64::from(their_leaves) + own_leaves * u64::from(count);
        self.counts[2] += own_leaves * u64::from(their_leaves);
        if self.sums.len() > 0 {
            for beyond in 0..=usize::from(own_leaves > 0) {
                self.sums.add(2 * v + beyond, self.units[beyond], count);
                if their_leaves > 0 {
                    self.sums.add(2 * v + beyond, self.units[beyond + 1], their_leaves);
                }
            }
        }
    }
}
