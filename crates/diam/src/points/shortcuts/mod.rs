//! The engines `outlines` and `deltas`, which give the sizes of balls without visiting their points.
//!
//! The planner takes no engine whose price is above that of `deltas`, and `outlines` gives way to
//! `deltas` once it has cost as much. So squares and polygons have the paper's bound by default.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use ball_encoding::{DeltaBalls, ListedSets};
use diam_geo::{PointGraph, PointIndex, PointSearch};
use geo_nsds::{CellWeights, Cells, OutlineSearch, PolygonSets, side_count};

use super::measure::EdgeFree;
use crate::measure::{Accumulator, Batches, Searcher, by_balls, by_searches};
use crate::planner::{Attempt, Engine, Engines, Means, plan, support};
use crate::query::{Query, Totals};
use crate::{Algorithm, Job, Outcome, Stop, Vertex, cost};

/// The sides of a parallelogram, and the cells that one of its copies covers.
const SIDES: usize = 4;
const CELLS_TO_A_NEIGHBOURHOOD: f64 = 4.0;

/// The sources whose outlines are counted. They stand for all.
const COUNTED_SOURCES: usize = 64;

/// Making the cells, which may turn out to be in vain, may take one part in this many of the budget.
const TRIAL_SHARE: u64 = 4;

/// A connected set of points, without its edges.
#[derive(Clone, Copy)]
pub(super) struct Shapes<'a> {
    pub index: &'a PointIndex<'a>,
    pub graph: &'a PointGraph,
    /// Its vertices in the graph, unless it is all of that.
    pub members: Option<&'a [Vertex]>,
}

impl Shapes<'_> {
    /// Answers by searches, sweeps or a shortcut.
    pub fn attempt(self, query: Query, means: Means, job: &Job) -> Outcome<Attempt> {
        let shortcuts = |pairs| self.shortcuts(query, pairs, job);
        plan(&EdgeFree { index: self.index, job }, &shortcuts, query, means, job)
    }

    fn shortcuts<'a>(self, query: Query<'a>, pairs: u64, job: &'a Job) -> Engines<'a, u32>
    where
        Self: 'a,
    {
        let deltas = DeltaEngine { shapes: self, query, job };
        let outlines = OutlineEngine { deltas, pairs, allowance: u64::MAX, prepared: None };
        vec![Box::new(outlines), Box::new(deltas)]
    }

    /// The least that a shortcut must be allowed for it to be tried, if the shape has any.
    pub fn least_budget(self) -> Option<u64> {
        side_count(self.graph).map(|_| TRIAL_SHARE * self.price_of_ranking())
    }

    fn price_of_ranking(self) -> u64 {
        cost::RANKED_POINT * self.index.vertex_count() as u64
    }

    /// Makes something of these points alone.
    fn build<T>(
        self,
        job: &Job,
        build: impl FnOnce(&PointGraph) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let Some(members) = self.members else { return build(self.graph) };
        let share = self.graph.memory() / self.graph.vertex_count() * members.len();
        let _memory = job.control.reserve(share)?;
        build(&self.graph.induced(members))
    }
}

#[derive(Clone, Copy)]
struct DeltaEngine<'a> {
    shapes: Shapes<'a>,
    query: Query<'a>,
    job: &'a Job<'a>,
}

impl Engine<u32> for DeltaEngine<'_> {
    fn algorithm(&self) -> Algorithm {
        Algorithm::Deltas
    }

    /// Nothing short of running it shows what it costs, so its price is the paper's bound.
    fn price(&mut self, budget: u64) -> Outcome<Option<u64>> {
        let Self { shapes: Shapes { index, graph, .. }, query, job } = *self;
        let Some(sides) = side_count(graph) else { return Ok(None) };
        let (n, directions) = (index.vertex_count() as u64, (sides / 2 - 1) as u64);
        let a_radius =
            (cost::DELTA_RADIUS * directions.pow(2)).saturating_mul(n * n / n.isqrt().isqrt());
        if a_radius > budget {
            return Ok(None);
        }
        // The site farthest from any one is at least half a diameter from some other.
        let _memory = job.control.reserve(PointSearch::memory(index))?;
        let mut search = PointSearch::new(index);
        search.start(&[0]);
        search.finish(job.control)?;
        let farthest = search.levels().farthest().unwrap_or(0);
        search.start(&[farthest]);
        let radii = search.finish(job.control)?.min(query.limit()).max(1);
        Ok(Some(a_radius.saturating_mul(radii.into())).filter(|&price| price <= budget))
    }

    fn run(&mut self) -> Outcome<Totals> {
        let Self { shapes, query, job } = *self;
        let (index, seed, control) = (shapes.index, job.seed, job.control);
        if let Some(sets) = shapes.build(job, |graph| PolygonSets::new(graph, seed, control))? {
            return by_balls(DeltaBalls::new(sets, seed, control)?, query, job);
        }
        // The paper has no structure for round shapes, or for space.
        let listed = ListedSets::new(index.vertex_count(), seed, |v, visit| {
            index.for_each_neighbour(v, visit);
        });
        by_balls(DeltaBalls::new(listed, seed, control)?, query, job)
    }
}

struct OutlineEngine<'a> {
    /// It takes over once outlines have cost the `allowance`.
    deltas: DeltaEngine<'a>,
    allowance: u64,
    /// Those within the widest cutoff.
    pairs: u64,
    prepared: Option<Prepared>,
}

/// The cells, with a column of weights for each of the query's. If it has targets, one more column
/// counts those, and no other point weighs anything.
struct Prepared {
    cells: Cells,
    weights: Vec<CellWeights>,
}

impl OutlineEngine<'_> {
    fn prepare(&self) -> Result<Prepared, Stop> {
        let DeltaEngine { shapes, query, job } = self.deltas;
        let cells = shapes.build(job, |graph| Cells::new(graph, job.control))?;
        let cells = cells.expect("only parallelograms have a price");
        let n = shapes.index.vertex_count();
        let _memory = job.control.reserve(size_of::<bool>() * n)?;
        let mut is_target = vec![query.targets.is_none(); n];
        query.targets.into_iter().flatten().for_each(|&v| is_target[v as usize] = true);
        let column = |column| {
            let weight = |v| if is_target[v as usize] { query.weight(column, v) } else { 0.0 };
            CellWeights::new(&cells, weight, job.control)
        };
        let weights = (0..self.columns()).map(column).collect::<Result<_, _>>()?;
        Ok(Prepared { cells, weights })
    }

    fn columns(&self) -> usize {
        self.deltas.query.weights.len() + usize::from(self.deltas.query.targets.is_some())
    }

    /// What it costs to enter as many cells as the pairs would fill, if all were of one size.
    fn price_of_cells(&self) -> u64 {
        let DeltaEngine { shapes: Shapes { index, .. }, query, .. } = self.deltas;
        let n = index.vertex_count() as f64;
        let degree = 1.0 + 2.0 * index.estimated_edge_count() as f64 / n;
        let reached = self.pairs as f64 * n / query.targets.map_or(n, |it| it.len() as f64);
        (cost::OUTLINE_CELL as f64 * reached * CELLS_TO_A_NEIGHBOURHOOD / degree) as u64
    }
}

impl Engine<u32> for OutlineEngine<'_> {
    fn algorithm(&self) -> Algorithm {
        Algorithm::Outlines
    }

    fn price(&mut self, budget: u64) -> Outcome<Option<u64>> {
        let DeltaEngine { shapes, query, job } = self.deltas;
        let preparing = shapes.price_of_ranking() * (1 + self.columns() as u64);
        if side_count(shapes.graph) != Some(SIDES)
            || TRIAL_SHARE * preparing > budget
            || preparing.saturating_add(self.price_of_cells()) > budget
        {
            return Ok(None);
        }
        if support::refusal(Algorithm::Deltas, false, &query).is_none() {
            self.allowance = self.deltas.price(u64::MAX)?.unwrap_or(u64::MAX);
        }
        let (prepared, budget) = (self.prepare()?, budget.min(self.allowance));
        let _memory = job.control.reserve(OutlineSearch::memory(&prepared.cells))?;
        let mut search = OutlineSearch::new(&prepared.cells, &prepared.weights);
        // The batches follow each other through the plane, so the sample lies all over it.
        let order = EdgeFree { index: shapes.index, job }.arranged(query.sources)?;
        let (stands_for, mut price) = (order.len().div_ceil(COUNTED_SOURCES), 0u64);
        for sources in order.chunks(stands_for) {
            job.control.check()?;
            search.run(query.sources[sources[sources.len() / 2] as usize], query.limit());
            price = price.saturating_add(sources.len() as u64 * price_of(&mut search));
            if price > budget {
                return Ok(None);
            }
        }
        self.prepared = Some(prepared);
        Ok(Some(price))
    }

    fn run(&mut self) -> Outcome<Totals> {
        let DeltaEngine { shapes, query, job } = self.deltas;
        let prepared = self.prepared.take().map_or_else(|| self.prepare(), Ok)?;
        let order = EdgeFree { index: shapes.index, job }.arranged(query.sources)?;
        let memory = job.control.reserve(2 * size_of_val(&order[..]))?;
        let starts = Vec::from_iter(order.iter().map(|&place| query.sources[place as usize]));
        let (engine, rows) = (Algorithm::Outlines, Some(&order[..]));
        let batches = Batches { engine, rows, ..Batches::single(&starts, None) };
        let (spent, allowance) = (&AtomicU64::new(0), self.allowance);
        let Prepared { cells, weights } = &prepared;
        let new = || FromOutlines { search: OutlineSearch::new(cells, weights), spent, allowance };
        let found = by_searches(batches, query, job, OutlineSearch::memory(cells), new);
        if found.is_ok() || spent.load(Relaxed) <= allowance {
            return found;
        }
        drop((prepared, memory));
        self.deltas.run()
    }
}

/// The price of the runs since it was last asked for.
fn price_of(search: &mut OutlineSearch) -> u64 {
    let work = search.take_work();
    cost::OUTLINE_CELL * work.cells + cost::OUTLINE_QUERY * work.queries
}

/// One thread's searches. All of them stop once they have together `spent` the allowance.
struct FromOutlines<'a> {
    search: OutlineSearch<'a>,
    spent: &'a AtomicU64,
    allowance: u64,
}

impl Searcher<u32> for FromOutlines<'_> {
    fn search(&mut self, starts: &[Vertex], into: &mut Accumulator) -> Result<(), Stop> {
        let (search, query) = (&mut self.search, into.query);
        let columns = query.weights.len();
        for &start in starts {
            let mut levels = search.run(start, query.limit()).to_vec();
            let price = price_of(search);
            if self.spent.fetch_add(price, Relaxed) + price > self.allowance {
                return Err(Stop::Cancelled);
            }
            // A start is no target of its own.
            let weight = |column, hops| if hops == 0 { 0.0 } else { search.weight(column, hops) };
            if query.targets.is_some() {
                (0..)
                    .zip(&mut levels)
                    .for_each(|(hops, count)| *count = weight(columns, hops) as u64);
            }
            levels[0] = 0;
            levels.truncate(levels.iter().rposition(|&count| count > 0).map_or(1, |last| last + 1));
            let places = 0..levels.len() * columns;
            let weights = places.map(|at| weight(at % columns, (at / columns) as u32));
            into.add_levels(start, levels, weights);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
