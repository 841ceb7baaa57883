//! A minimum vertex cut between two sets, by push-relabel.
//!
//! Each vertex has an entry and an exit. A set of disjoint paths is a matching of exits to
//! entries, in which an unused vertex is matched to itself. A source has no entry and a sink no
//! exit, so a path more is a matched pair more, and König's theorem gives the cut.

use std::collections::VecDeque;
use std::iter::once;

use diam_graph::{Control, Stop, UNREACHED, Vertex};

use super::adjacency::Adjacency;

/// Which side of the cut a vertex is tied to. The cut itself may take any vertex.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Terminal {
    Source,
    Neither,
    Sink,
}

const UNMATCHED: Vertex = Vertex::MAX;

/// A smallest set of vertices that meets every path from a source to a sink.
pub(super) fn minimum_cut(
    graph: &Adjacency,
    terminals: &[Terminal],
    control: &Control,
) -> Result<Vec<Vertex>, Stop> {
    let mut flow = Flow::new(graph, terminals);
    let mut active: VecDeque<Vertex> = flow.sources.iter().copied().collect();
    loop {
        control.check()?;
        flow.relabel();
        active.retain(|&exit| flow.best_entries(exit).0 != UNMATCHED);
        if active.is_empty() {
            return Ok(flow.cut());
        }
        // Labels go stale as pushes go on; renewing them costs about this many pushes.
        for _ in 0..=flow.queue.len() / 2 {
            let Some(exit) = active.pop_front() else { break };
            active.extend(flow.push(exit));
        }
    }
}

struct Flow<'a> {
    graph: &'a Adjacency,
    terminals: &'a [Terminal],
    /// The sources and sinks that have a neighbour of another kind, and the vertices between.
    sources: Vec<Vertex>,
    sinks: Vec<Vertex>,
    between: Vec<Vertex>,
    exit_matched_to: Vec<Vertex>,
    entry_matched_to: Vec<Vertex>,
    /// For each entry, a lower bound on the steps to an unmatched one.
    labels: Vec<u32>,
    queue: Vec<Vertex>,
}

impl<'a> Flow<'a> {
    fn new(graph: &'a Adjacency, terminals: &'a [Terminal]) -> Self {
        let (mut sources, mut sinks, mut between) = (Vec::new(), Vec::new(), Vec::new());
        let mut matched = vec![UNMATCHED; terminals.len()];
        for (v, &kind) in graph.vertices().zip(terminals) {
            if kind == Terminal::Neither {
                between.push(v);
                matched[v as usize] = v;
            } else if graph.neighbours(v).iter().any(|&w| terminals[w as usize] != kind) {
                if kind == Terminal::Source { &mut sources } else { &mut sinks }.push(v);
            }
        }
        Self {
            graph,
            terminals,
            sources,
            sinks,
            between,
            exit_matched_to: matched.clone(),
            entry_matched_to: matched,
            labels: vec![UNREACHED; terminals.len()],
            queue: Vec::new(),
        }
    }

    /// Makes every label exact, by a search back from the unmatched entries.
    fn relabel(&mut self) {
        self.between.iter().chain(&self.sinks).for_each(|&v| self.labels[v as usize] = UNREACHED);
        self.queue.clear();
        let unmatched = |&&sink: &&Vertex| self.exit_matched_to[sink as usize] == UNMATCHED;
        self.queue.extend(self.sinks.iter().filter(unmatched));
        self.queue.iter().for_each(|&sink| self.labels[sink as usize] = 0);
        let mut next = 0;
        while let Some(&entry) = self.queue.get(next) {
            next += 1;
            let label = self.labels[entry as usize] + 1;
            let mut visit = |exit: Vertex| {
                let other = self.entry_matched_to[exit as usize];
                if self.labels.get(other as usize) == Some(&UNREACHED) {
                    self.labels[other as usize] = label;
                    self.queue.push(other);
                }
            };
            visit(entry);
            self.graph.neighbours(entry).iter().for_each(|&exit| visit(exit));
        }
    }

    /// The entry of the lowest label that `exit` can be matched to, and the second lowest label.
    #[inline]
    fn best_entries(&self, exit: Vertex) -> (Vertex, u32) {
        let (mut best, mut lowest, mut second) = (UNMATCHED, UNREACHED, UNREACHED);
        for &entry in once(&exit).chain(self.graph.neighbours(exit)) {
            let label = self.labels[entry as usize];
            second = second.min(label.max(lowest));
            best = if label < lowest { entry } else { best };
            lowest = lowest.min(label);
        }
        (best, second)
    }

    /// Matches `exit` if it still can be, and returns the exit that this displaces.
    #[inline]
    fn push(&mut self, exit: Vertex) -> Option<Vertex> {
        let (entry, second_label) = self.best_entries(exit);
        *self.labels.get_mut(entry as usize)? = second_label.saturating_add(1);
        self.entry_matched_to[exit as usize] = entry;
        let displaced = std::mem::replace(&mut self.exit_matched_to[entry as usize], exit);
        *self.entry_matched_to.get_mut(displaced as usize)? = UNMATCHED;
        Some(displaced)
    }

    /// The vertices whose exit leads to an unmatched entry and whose entry does not.
    fn cut(&self) -> Vec<Vertex> {
        let leads_on =
            |entry: Vertex| self.labels.get(entry as usize).is_some_and(|&l| l != UNREACHED);
        let is_cut = |&&v: &&Vertex| {
            let is_sink = self.terminals[v as usize] == Terminal::Sink;
            !leads_on(v) && (is_sink || leads_on(self.entry_matched_to[v as usize]))
        };
        self.sources
            .iter()
            .chain(&self.between)
            .chain(&self.sinks)
            .filter(is_cut)
            .copied()
            .collect()
    }
}
