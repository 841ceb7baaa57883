//! GraphClosing the last open vertices of a small world by meeting in the middle.
//!
//! Two vertices are within `length` of each other exactly if their balls of half that radius meet
//! or, for an odd length, are joined by an edge. In a small world such balls hold a small share of
//! the graph, so all of them together cost less than a few whole searches.

use bitvec::prelude::*;

use crate::graph::cost;
use crate::order::sort_by_number;
use crate::{Control, Graph, Stop, Vertex};

/// The most open vertices whose pairs are listed.
pub(super) const MOST_OPEN: usize = 4096;

/// What a meeting may take for each vertex of the graph, and the share of that for one copy of the sets.
pub(super) const MEETING_BYTES: usize = 32;
const SET_BYTES: usize = 8;

const WORD: usize = u64::BITS as usize;

/// Drops from `open` the vertices that are within `length` of all the others, as far as work of the
/// cost `budget` shows. Returns whether it finished, so that those left lie farther from another.
pub(super) fn close_pairs(
    graph: &Graph,
    open: &mut Vec<Vertex>,
    length: u32,
    budget: u64,
    control: &Control,
) -> Result<bool, Stop> {
    let Some(mut balls) = BallUnion::new(graph, open, budget) else { return Ok(false) };
    for _ in 0..length / 2 {
        control.check()?;
        if balls.grow().is_none() {
            return Ok(false);
        }
    }
    let mut pairs = OpenPairs::new(open.len());
    let is_finished = balls.meet(&mut pairs, length % 2 == 1, control)?;
    let mut places = 0..;
    open.retain(|_| places.next().is_some_and(|place| !pairs.settle(place)));
    Ok(is_finished)
}

/// The union of the balls. Each member has the set of the centres whose balls hold it.
struct BallUnion<'g> {
    graph: &'g Graph,
    members: Vec<Vertex>,
    is_member: BitVec,
    /// By vertex: its place among the members, if it is one.
    places: Vec<u32>,
    /// The words of one set, and all sets end to end.
    words: usize,
    sets: Vec<u64>,
    budget: u64,
}

impl<'g> BallUnion<'g> {
    fn new(graph: &'g Graph, centres: &[Vertex], budget: u64) -> Option<Self> {
        let (n, words) = (graph.vertex_count(), centres.len().div_ceil(WORD));
        let (members, sets) = Default::default();
        let (is_member, places) = (bitvec![0; n], vec![0; n]);
        let mut balls = Self { graph, members, is_member, places, words, sets, budget };
        for (centre, &v) in centres.iter().enumerate() {
            balls.set_mut(v)?[centre / WORD] = 1 << (centre % WORD);
        }
        Some(balls)
    }

    fn set(&self, place: u32) -> &[u64] {
        &self.sets[place as usize * self.words..][..self.words]
    }

    /// The set of `v`, which becomes a member unless the memory is used up.
    #[inline]
    fn set_mut(&mut self, v: Vertex) -> Option<&mut [u64]> {
        if !self.is_member.replace(v as usize, true) {
            self.places[v as usize] = self.members.len() as u32;
            self.members.push(v);
            self.sets.resize(self.sets.len() + self.words, 0);
            (size_of_val(&self.sets[..]) <= SET_BYTES * self.places.len()).then_some(())?;
        }
        Some(&mut self.sets[self.places[v as usize] as usize * self.words..][..self.words])
    }

    /// Pays for `count` operations on sets, if it can.
    fn spend(&mut self, count: usize) -> Option<()> {
        let cost = count as u64 * (cost::MEETING_SET + self.words as u64);
        self.budget.checked_sub(cost).map(|left| self.budget = left)
    }

    fn grow(&mut self) -> Option<()> {
        let graph = self.graph;
        self.spend(self.members.iter().map(|&v| graph.degree(v)).sum())?;
        let before = self.sets.clone();
        for (place, set) in before.chunks(self.words).enumerate() {
            for &w in graph.neighbours(self.members[place]) {
                unite(self.set_mut(w)?, set);
            }
        }
        Some(())
    }

    /// Closes the pairs whose balls meet, and those joined by an edge if `is_odd`. Returns whether
    /// the budget sufficed.
    fn meet(
        &mut self,
        pairs: &mut OpenPairs,
        is_odd: bool,
        control: &Control,
    ) -> Result<bool, Stop> {
        // The members that most balls share close most pairs, and the others are then passed over.
        let mut order = Vec::from_iter(0..self.members.len() as u32);
        sort_by_number(&mut order, &|place| u64::from(!size(self.set(place))));
        let mut reached = vec![0; self.words];
        for by_edges in [false, true].into_iter().take(1 + usize::from(is_odd)) {
            for &place in &order {
                if !pairs.has_open(self.set(place)) {
                    continue;
                }
                reached.copy_from_slice(self.set(place));
                let mut work = size(&reached) as usize;
                if by_edges {
                    control.check()?;
                    let neighbours = self.graph.neighbours(self.members[place as usize]);
                    for &w in neighbours.iter().filter(|&&w| self.is_member[w as usize]) {
                        unite(&mut reached, self.set(self.places[w as usize]));
                        work += 1;
                    }
                    work += neighbours.len().div_ceil(cost::MEETING_TESTS_TO_A_SET);
                }
                pairs.close(self.set(place), &reached);
                if self.spend(work).is_none() {
                    return Ok(false);
                }
            }
            (0..pairs.count).for_each(|centre| _ = pairs.settle(centre));
        }
        Ok(true)
    }
}

/// The pairs of centres that are still open.
struct OpenPairs {
    count: usize,
    /// The centres that may have an open pair.
    open: Vec<u64>,
    /// For each centre, those known to be near enough, end to end.
    near: Vec<u64>,
}

impl OpenPairs {
    fn new(count: usize) -> Self {
        let mut open = vec![u64::MAX; count / WORD];
        open.extend((!count.is_multiple_of(WORD)).then(|| (1 << (count % WORD)) - 1));
        Self { count, near: vec![0; count * open.len()], open }
    }

    fn has_open(&self, centres: &[u64]) -> bool {
        self.open.iter().zip(centres).any(|(open, centres)| open & centres != 0)
    }

    /// Notes that each of `centres` is near enough to each of `others`.
    fn close(&mut self, centres: &[u64], others: &[u64]) {
        for (word, &centres) in centres.iter().enumerate() {
            let mut left = centres & self.open[word];
            while left != 0 {
                let centre = word * WORD + left.trailing_zeros() as usize;
                unite(&mut self.near[centre * others.len()..], others);
                self.settle(centre);
                left &= left - 1;
            }
        }
    }

    /// Closes `centre` if it is near all that are open, and says whether it is closed.
    fn settle(&mut self, centre: usize) -> bool {
        let (near, bit) = (&self.near[centre * self.open.len()..], 1 << (centre % WORD));
        if self.open.iter().zip(near).all(|(open, near)| open & !near == 0) {
            self.open[centre / WORD] &= !bit;
        }
        self.open[centre / WORD] & bit == 0
    }
}

#[inline]
fn unite(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
}

fn size(set: &[u64]) -> u32 {
    set.iter().map(|word| word.count_ones()).sum()
}

#[cfg(test)]
mod tests {
    use diam_graph::Search;

    use super::*;

    #[test]
    fn exactly_the_vertices_with_a_farther_partner_stay_open() {
        let control = Control::new();
        for (seed, count) in (0..).zip([1, 2, 17, 63, 64, 65, 130]) {
            let core = diam_gen::scale_free(400, 1 + seed as usize % 2, seed);
            // Lone vertices make room for the sets.
            let graph = Graph::from_edges(2000, &Vec::from_iter(core.edges())).unwrap();
            let (all, mut search) = (Vec::from_iter(400 - count..400), Search::new(&graph));
            let farthest = Vec::from_iter(all.iter().map(|&v| {
                search.run_plain(v);
                all.iter().map(|&w| search.distances()[w as usize]).max().unwrap()
            }));
            for (length, budget) in (0..14).flat_map(|it| [(it, u64::MAX), (it, 20_000)]) {
                let mut open = all.clone();
                let is_finished = close_pairs(&graph, &mut open, length, budget, &control).unwrap();
                let far = all.iter().zip(&farthest).filter(|&(_, &d)| d > length).map(|it| *it.0);
                assert!(far.clone().all(|v| open.contains(&v)));
                assert!(is_finished || budget < u64::MAX);
                assert!(!is_finished || far.eq(open), "{count} within {length}");
            }
        }
    }
}
