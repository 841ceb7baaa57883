//! ExpandBalls: from the deltas of one radius to the balls of the next, stored or as deltas.
//!
//! Each vertex is in the balls of some runs of consecutive places. The places are halved again and
//! again, and a vertex's neighbours are added at the first range that one of its runs covers. Those
//! are the vertices of the paper's D₁ ∖ C, found without building C at each level.

use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use diam_graph::{Control, Stop, Vertex};
use rayon::prelude::*;

use super::encoding::{SEGMENT, SegmentWriter};
use super::sift::{Run, sift};
use super::workspace::Workspace;
use super::{DeltaEncoding, NeighbourSets};
use crate::budget::Budget;

/// A part starts with a new store and a whole ball, which costs Õ(n). It gets this many times n
/// members of deltas to pay for that.
const PART_WEIGHT: u64 = 8;

/// Parts are no lighter than this, so that a small graph stays on one thread.
const LEAST_PART_WEIGHT: u64 = 1 << 14;

/// Places within a part are 16-bit numbers, which keeps a run in one machine word.
const MOST_PLACES: usize = u16::MAX as usize;

/// So few places get their balls one by one. Each set in between would redraw its whole boundary.
const UNHALVED_PLACES: usize = 4;

/// Slot 0 holds the empty set and the next ones the path of the recursion. The balls follow.
const FIRST_BALL_SLOT: usize = 2 + u16::BITS as usize;

/// The result of [`expand_balls`]: one ball per vertex, as sets of a [`NeighbourSets`] structure.
pub struct StoredBalls<S: NeighbourSets> {
    parts: Vec<Workspace<S>>,
    /// The part and the slot of each vertex's ball.
    homes: Vec<[u32; 2]>,
}

impl<S: NeighbourSets> StoredBalls<S> {
    /// The ball round `v`. Panics if that is not a vertex.
    pub fn ball(&self, v: Vertex) -> (&S::Store, S::Set) {
        let [part, slot] = self.homes[v as usize];
        self.parts[part as usize].set(slot as usize)
    }

    /// The empty set.
    pub fn empty(&self) -> (&S::Store, S::Set) {
        self.parts[0].set(0)
    }
}

/// Grows every ball of `encoding` by one edge, and stores the results in `structure`.
///
/// With deltas of total size T, it adds the neighbours of O((n + T) log n) vertices, in parallel.
/// It keeps only the sets that the results need.
///
/// ```
/// use ball_encoding::{DeltaEncoding, GraphSets, NeighbourSets, expand_balls};
/// use diam_graph::{Control, Graph};
///
/// let graph = Graph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
/// let (sets, control) = (GraphSets::of_graph(&graph, 0), Control::new());
/// let balls = expand_balls(&sets, &DeltaEncoding::singletons(4, &control)?, &control)?;
/// let mut differences = Vec::new();
/// sets.list_differences(balls.ball(1), balls.ball(2), &mut differences);
/// assert_eq!(differences, [0, 3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Panics
///
/// If the encoding and the structure have different numbers of vertices.
pub fn expand_balls<S: NeighbourSets>(
    structure: &S,
    encoding: &DeltaEncoding,
    control: &Control,
) -> Result<StoredBalls<S>, Stop> {
    let n = encoding.order().len();
    assert_eq!(n, structure.vertex_count(), "the encoding is of another graph");
    let parts = split(encoding, 1, control)?;
    let mut homes = vec![[0; 2]; n];
    for (index, part) in (0..).zip(&parts) {
        for (slot, &v) in (FIRST_BALL_SLOT as u32..).zip(&encoding.order()[part.places.clone()]) {
            homes[v as usize] = [index, slot];
        }
    }
    let parts = map_parts(&parts, control, &|part| {
        let workspace = Workspace::new(structure, FIRST_BALL_SLOT, control)?;
        let mut workspace =
            expand_part(structure, encoding, part, workspace, control, &mut |workspace, ball| {
                workspace.slots.push(ball);
                Ok(ControlFlow::Continue(()))
            })?;
        let empty = workspace.slots[0];
        workspace.slots[..FIRST_BALL_SLOT].fill(empty);
        workspace.collect(structure)?;
        Ok(workspace)
    })?;
    Ok(StoredBalls { parts, homes })
}

/// Grows every ball of `encoding` by one edge, and lists the new deltas in the same order.
/// It gives up once they have more than `limit` members.
///
/// A ball is dropped as soon as the next one is compared with it, so the stores stay in the cache.
pub(super) fn expand_in_order<S: NeighbourSets>(
    structure: &S,
    encoding: &DeltaEncoding,
    limit: u64,
    control: &Control,
) -> Result<Option<DeltaEncoding>, Stop> {
    let budget = Budget::new(limit);
    let by_part = map_parts(&split(encoding, SEGMENT, control)?, control, &|part| {
        let (mut segments, mut writer) = (Vec::new(), SegmentWriter::default());
        if budget.is_overdrawn() {
            return Ok(segments);
        }
        let mut place = part.places.start;
        let workspace = Workspace::new(structure, FIRST_BALL_SLOT + 1, control)?.short_lived();
        expand_part(structure, encoding, part, workspace, control, &mut |workspace, ball| {
            let before = std::mem::replace(&mut workspace.slots[FIRST_BALL_SLOT], ball);
            // The first place of a later part is the last of the part before, which lists it.
            if place == 0 || place > part.places.start {
                let store = &workspace.store;
                let size = writer.push(|delta| {
                    structure.list_differences((store, before), (store, ball), delta)
                });
                budget.spend(size as u64);
                if (place + 1).is_multiple_of(SEGMENT) || place + 1 == part.places.end {
                    segments.push(writer.finish(control)?);
                }
            }
            place += 1;
            Ok(if budget.is_overdrawn() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            })
        })?;
        Ok(segments)
    })?;
    let segments = by_part.into_iter().flatten().collect();
    Ok((!budget.is_overdrawn())
        .then(|| DeltaEncoding::from_segments(encoding.order().to_vec(), segments)))
}

/// Consecutive places, which one thread expands into one store.
struct Part {
    places: Range<usize>,
    first_ball: Vec<bool>,
}

/// Runs `task` on every part, in parallel.
fn map_parts<T: Send>(
    parts: &[Part],
    control: &Control,
    task: &(dyn Fn(&Part) -> Result<T, Stop> + Sync),
) -> Result<Vec<T>, Stop> {
    let places: usize = parts.iter().map(|part| part.places.len()).sum();
    let done = AtomicU64::new(0);
    let run = |part: &Part| {
        let result = task(part)?;
        let count = part.places.len() as u64;
        control.report("expanding balls", done.fetch_add(count, Relaxed) + count, places as u64);
        Ok(result)
    };
    parts.par_iter().with_max_len(1).map(run).collect()
}

/// Cuts the places into at least one part, of about equal work. Each part but the last ends at a
/// multiple of `stride`, and shares its last place with the next.
fn split(encoding: &DeltaEncoding, stride: usize, control: &Control) -> Result<Vec<Part>, Stop> {
    let n = encoding.order().len();
    let part_weight = LEAST_PART_WEIGHT.max(PART_WEIGHT * n as u64);
    let mut parts = vec![Part { places: 0..0, first_ball: Vec::new() }];
    let mut weight = 0;
    encoding.for_each_ball(control, |place, holds, _| {
        weight += encoding.delta(place).len() as u64;
        let (last, end) = (parts.len() - 1, place + 1);
        parts[last].places.end = end;
        let is_full = weight >= part_weight || parts[last].places.len() + stride > MOST_PLACES;
        if place == 0 {
            parts[0].first_ball = holds.to_vec();
        } else if is_full && end.is_multiple_of(stride) && end < n {
            parts.push(Part { places: place..end, first_ball: holds.to_vec() });
            weight = 0;
        }
    })?;
    Ok(parts)
}

/// The longest runs of a part, sorted by the place of their vertex in `preferred`.
fn runs_of(encoding: &DeltaEncoding, part: &Part, preferred: Option<&[Vertex]>) -> Vec<Run> {
    let later_deltas = || part.places.clone().skip(1).map(|place| encoding.delta(place));
    // Each run has two ends. A vertex's ends are filled in by place, from `next_end[vertex]` on.
    let mut next_end: Vec<usize> = part.first_ball.iter().map(|&held| held.into()).collect();
    later_deltas().flatten().for_each(|&v| next_end[v as usize] += 1);
    let mut runs = Vec::with_capacity(next_end.iter().map(|ends| ends.div_ceil(2)).sum());
    for index in 0..next_end.len() {
        let vertex = preferred.map_or(index as Vertex, |order| order[index]);
        let first_end = 2 * runs.len() + usize::from(part.first_ball[vertex as usize]);
        let ends = std::mem::replace(&mut next_end[vertex as usize], first_end);
        let whole = Run { vertex, start: 0, end: part.places.len() as u16 };
        runs.resize(runs.len() + ends.div_ceil(2), whole);
    }
    for (place, delta) in (1..=u16::MAX).zip(later_deltas()) {
        for &v in delta {
            let end = next_end[v as usize];
            next_end[v as usize] += 1;
            let run = &mut runs[end / 2];
            *std::hint::select_unpredictable(end.is_multiple_of(2), &mut run.start, &mut run.end) =
                place;
        }
    }
    runs
}

/// Takes each ball of a part in turn, and may end the expansion early.
type VisitBall<'a, S> =
    dyn FnMut(&mut Workspace<S>, <S as NeighbourSets>::Set) -> Result<ControlFlow<()>, Stop> + 'a;

fn expand_part<S: NeighbourSets>(
    structure: &S,
    encoding: &DeltaEncoding,
    part: &Part,
    workspace: Workspace<S>,
    control: &Control,
    visit: &mut VisitBall<S>,
) -> Result<Workspace<S>, Stop> {
    let members: usize = part.places.clone().map(|place| encoding.delta(place).len()).sum();
    // There are about half as many runs as members, and the recursion holds up to four copies.
    let _reservation = control.reserve(2 * size_of::<Run>() * (members + part.first_ball.len()))?;
    let runs = runs_of(encoding, part, structure.preferred_order());
    let mut expansion =
        Expansion { structure, control, workspace, visit, runs, covering: Vec::new() };
    if !part.places.is_empty() {
        let _ = expansion.descend(0..part.places.len() as u16, 0..expansion.runs.len(), 1)?;
    }
    Ok(expansion.workspace)
}

struct Expansion<'a, S: NeighbourSets> {
    structure: &'a S,
    control: &'a Control,
    workspace: Workspace<S>,
    visit: &'a mut VisitBall<'a, S>,
    /// A stack, with the runs that each range on the recursion's path left to its halves.
    runs: Vec<Run>,
    covering: Vec<Vertex>,
}

impl<S: NeighbourSets> Expansion<'_, S> {
    /// Visits the balls of `places`. Their common part so far is in the slot before `slot`.
    fn descend(
        &mut self,
        places: Range<u16>,
        runs: Range<usize>,
        slot: usize,
    ) -> Result<ControlFlow<()>, Stop> {
        // Nothing can be added to a set that holds everything.
        let (store, common) = self.workspace.set(slot - 1);
        let runs = if self.structure.holds_all(store, common) { runs.end..runs.end } else { runs };
        let (covering, remaining) = self.sift(&places, runs);
        let Self { structure, control, workspace, .. } = self;
        workspace.slots[slot] = workspace.slots[slot - 1];
        workspace.add_neighbours(structure, slot, &self.covering[..covering], control)?;
        if places.len() == 1 {
            let ball = workspace.slots[slot];
            return (self.visit)(workspace, ball);
        }
        let width = match places.len() {
            length if length <= UNHALVED_PLACES => 1,
            length => length.div_ceil(2).next_multiple_of(UNHALVED_PLACES) as u16,
        };
        for start in places.clone().step_by(width.into()) {
            let part = start..places.end.min(start.saturating_add(width));
            if self.descend(part, remaining.clone(), slot + 1)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Counts the runs that cover `places` into `covering`, and stacks those that only meet it.
    fn sift(&mut self, places: &Range<u16>, runs: Range<usize>) -> (usize, Range<usize>) {
        if self.runs.len() < runs.end + runs.len() {
            self.runs.resize(runs.end + runs.len(), Run::default());
        }
        if self.covering.len() < runs.len() {
            self.covering.resize(runs.len(), 0);
        }
        let (given, stacked) = self.runs[runs.start..].split_at_mut(runs.len());
        let counts = sift(given, places, &mut self.covering, stacked);
        (counts.covering, runs.end..runs.end + counts.meeting)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{DeltaBalls, GraphSets};

    #[test]
    fn expanding_in_order_lists_the_stored_balls_or_gives_up_at_the_limit() {
        for n in [3 * SEGMENT - 1, 3 * SEGMENT, 3 * SEGMENT + 1] {
            let (graph, control) = (diam_gen::gnm(n, 2 * n, 1), Control::new());
            let sets = GraphSets::of_graph(&graph, 1);
            let mut balls = DeltaBalls::new(&sets, 1, &control).unwrap();
            (0..3).for_each(|_| assert_eq!(balls.step(), Ok(true)));
            assert!(split(balls.encoding(), SEGMENT, &control).unwrap().len() >= 3);
            let within = |limit| expand_in_order(&sets, balls.encoding(), limit, &control).unwrap();
            let listed = within(u64::MAX).unwrap();
            let stored = expand_balls(&sets, balls.encoding(), &control).unwrap();
            let mut before = stored.empty();
            for (place, &centre) in listed.order().iter().enumerate() {
                let mut delta = Vec::new();
                sets.list_differences(before, stored.ball(centre), &mut delta);
                assert_eq!(listed.delta(place), delta);
                before = stored.ball(centre);
            }
            assert!(within(listed.total_size()).is_some());
            assert!(within(listed.total_size() - 1).is_none() && within(0).is_none());
        }
    }
}
