//! Cutting sources into batches, and choosing those that lie close together.

use diam_graph::SourceSet;

use super::histograms::Observer;
use super::route::Ends;
use crate::query::Query;
use crate::{Algorithm, Control, Distance, Stop, Vertex};

/// The sources of one sweep.
pub(crate) const BATCH: usize = SourceSet::CAPACITY;

/// What [`compact_batches`] takes for each vertex of the network: a mark, and a place in the queue.
pub(crate) const COMPACTING_BYTES: usize = size_of::<Mark>() + size_of::<Vertex>();

/// Distinct starts, in the order in which they are searched from.
#[derive(Clone, Copy)]
pub(crate) struct Batches<'a> {
    pub starts: &'a [Vertex],
    /// Only these count where they are reached.
    pub ends: Option<&'a Ends>,
    /// The row that each fills, if that is not its place among them.
    pub rows: Option<&'a [u32]>,
    /// The starts in a batch.
    pub width: usize,
    /// The engine that the searches count for.
    pub engine: Algorithm,
    /// Distances are symmetric and all vertices are starts and ends, so sums may be collected where a
    /// vertex is reached.
    pub by_symmetry: bool,
    /// The work ends after a round that cost more than single searches would have.
    pub must_pay: bool,
    /// The starts are a sample, and this is told of each.
    pub observer: Option<Observer<'a>>,
}

impl<'a> Batches<'a> {
    /// For one search from each start.
    pub fn single(starts: &'a [Vertex], ends: Option<&'a Ends>) -> Self {
        let engine = Algorithm::Bfs;
        let (rows, by_symmetry, must_pay, observer) = Default::default();
        Self { starts, ends, rows, width: 1, engine, by_symmetry, must_pay, observer }
    }

    /// For sweeps.
    pub fn swept(starts: &'a [Vertex], ends: Option<&'a Ends>) -> Self {
        Self { width: BATCH, engine: Algorithm::BitParallel, ..Self::single(starts, ends) }
    }

    pub fn count(&self) -> usize {
        self.starts.len().div_ceil(self.width)
    }

    pub(super) fn row(&self, place: usize) -> usize {
        self.rows.map_or(place, |rows| rows[place] as usize)
    }

    /// The ends, if it is they that have rows.
    pub(super) fn reversed_ends(&self) -> Option<&'a Ends> {
        self.ends.filter(|ends| ends.have_rows)
    }

    /// At how many ends sums are collected.
    pub fn rows_at_ends<D: Distance>(&self, query: &Query<D>) -> usize {
        let by_symmetry =
            if self.by_symmetry && query.sums_by_source() { self.starts.len() } else { 0 };
        self.reversed_ends().map_or(by_symmetry, |ends| ends.count)
    }
}

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Mark {
    /// The vertex's place among the sources, until it is taken.
    place: u32,
    /// The last batch whose search came by.
    batch: u32,
}

/// The places of `count` of the distinct `sources`, ordered so that each batch is compact: the
/// first source not yet taken, and those nearest to it.
///
/// `neighbours` gives those at the ends of a vertex's arcs, either way. A batch costs one search at
/// worst, and most cost far less.
pub(crate) fn compact_batches<'g, const WAYS: usize>(
    vertex_count: usize,
    neighbours: impl Fn(Vertex) -> [&'g [Vertex]; WAYS],
    sources: &[Vertex],
    count: usize,
    control: &Control,
) -> Result<Vec<u32>, Stop> {
    compact_batches_of(BATCH, vertex_count, neighbours, sources, count, control)
}

/// [`compact_batches`] of another `size`.
pub(crate) fn compact_batches_of<'g, const WAYS: usize>(
    size: usize,
    vertex_count: usize,
    neighbours: impl Fn(Vertex) -> [&'g [Vertex]; WAYS],
    sources: &[Vertex],
    count: usize,
    control: &Control,
) -> Result<Vec<u32>, Stop> {
    let count = count.min(sources.len());
    if sources.len() <= size {
        return Ok((0..count as u32).collect());
    }
    let _memory = control.reserve(COMPACTING_BYTES * vertex_count)?;
    let mut marks = vec![Mark { place: NONE, batch: NONE }; vertex_count];
    (0..).zip(sources).for_each(|(place, &v)| marks[v as usize].place = place);
    let (mut order, mut queue) = (Vec::with_capacity(count), Vec::new());
    for &seed in sources {
        if order.len() == count || marks[seed as usize].place == NONE {
            continue;
        }
        control.check()?;
        let batch = order.len() / size;
        let (end, mut head) = (count.min((batch + 1) * size), 0);
        let mut found = [&[][..]; WAYS];
        found[0] = std::slice::from_ref(&sources[marks[seed as usize].place as usize]);
        queue.clear();
        loop {
            for list in found {
                for &w in list {
                    let mark = &mut marks[w as usize];
                    if std::mem::replace(&mut mark.batch, batch as u32) != batch as u32 {
                        queue.push(w);
                        if mark.place != NONE && order.len() < end {
                            order.push(std::mem::replace(&mut mark.place, NONE));
                        }
                    }
                }
            }
            let Some(&v) = queue.get(head).filter(|_| order.len() < end) else { break };
            (found, head) = (neighbours(v), head + 1);
        }
    }
    Ok(order)
}

/// So many compact batches of `sources` at most, of one size, from all over the list, one after the other.
pub(crate) fn some_compact_batches<'g, const WAYS: usize>(
    vertex_count: usize,
    neighbours: impl Fn(Vertex) -> [&'g [Vertex]; WAYS],
    sources: &[Vertex],
    [batches, size]: [usize; 2],
    control: &Control,
) -> Result<Vec<Vertex>, Stop> {
    let _memory = control.reserve(size_of_val(sources))?;
    let mut seeds = sources.to_vec();
    (0..batches.min(seeds.len())).for_each(|at| seeds.swap(at, at * sources.len() / batches));
    let places =
        compact_batches_of(size, vertex_count, neighbours, &seeds, batches * size, control)?;
    Ok(places.into_iter().map(|place| seeds[place as usize]).collect())
}
