//! The pairs whose side of a cutoff rounding leaves in doubt, as they are found.

use std::sync::Mutex;

use diam_graph::{Control, Stop};

use crate::booking::Booking;
use crate::dissect::tree::Position;
use crate::problem::Problem;
use crate::threads::lock;

/// A start with more ties has a plain search, which is then cheaper than one along their paths.
const MOST_TIES: u8 = 32;

/// A tie is kept by its *start*, the end from which its path is added up.
#[derive(Default)]
pub(crate) struct Ties {
    list: Mutex<TieList>,
    from_targets: bool,
    is_mirrored: bool,
}

#[derive(Default)]
pub(crate) struct TieList {
    /// The start, and the other end.
    pairs: Vec<[Position; 2]>,
    /// By start. Above [`MOST_TIES`], not all are listed.
    counts: Vec<u8>,
    pairs_memory: Booking,
    _memory: Booking,
}

impl Ties {
    pub fn new(problem: &Problem, control: &Control) -> Result<Self, Stop> {
        let n = if problem.arcs.forward.real().is_some() { problem.is_source.len() } else { 0 };
        let _memory = Booking::new(n, control)?;
        let list = Mutex::new(TieList { counts: vec![0; n], _memory, ..TieList::default() });
        Ok(Self {
            list,
            from_targets: problem.wants.from_targets,
            is_mirrored: problem.mirrors_ties,
        })
    }

    pub fn add(
        &self,
        source: Position,
        targets: impl Iterator<Item = Position>,
        control: &Control,
    ) {
        let list = &mut *lock(&self.list);
        for target in targets {
            if self.is_mirrored || !self.from_targets {
                list.add(source, target, control);
            }
            if self.is_mirrored || self.from_targets {
                list.add(target, source, control);
            }
        }
    }

    pub fn take_sorted(&self) -> TieList {
        let mut list = std::mem::take(&mut *lock(&self.list));
        list.pairs.sort_unstable();
        list.pairs.dedup();
        list
    }
}

impl TieList {
    pub fn is_empty(&self) -> bool {
        self.counts.iter().all(|&count| count == 0)
    }

    fn add(&mut self, start: Position, end: Position, control: &Control) {
        let count = &mut self.counts[start as usize];
        if *count < MOST_TIES && self.pairs_memory.grow(&mut self.pairs, 1, control).is_ok() {
            self.pairs.push([start, end]);
            *count += 1;
        } else {
            *count = MOST_TIES + 1;
        }
    }

    /// Removes the ties at each end that has more than `most`, and returns their starts with that end.
    pub fn take_shared_ends(&mut self, most: usize) -> Vec<(Vec<Position>, Position)> {
        self.pairs.sort_unstable_by_key(|&[start, end]| (end, start));
        let runs = self.pairs.chunk_by(|a, b| a[1] == b[1]).filter(|run| run.len() > most);
        let shared: Vec<(Vec<_>, _)> =
            runs.map(|run| (run.iter().map(|pair| pair[0]).collect(), run[0][1])).collect();
        self.pairs.retain(|pair| shared.binary_search_by_key(&pair[1], |it| it.1).is_err());
        self.pairs.sort_unstable();
        shared
    }

    /// The other ends of the ties of `start`, unless they were too many to list.
    pub fn ends_of(&self, start: Position) -> Option<impl ExactSizeIterator<Item = Position>> {
        let count = self.counts[start as usize];
        let pairs = if count > 0 { &self.pairs[..] } else { &[] };
        let pairs = &pairs[pairs.partition_point(|pair| pair[0] < start)..];
        let listed = pairs.iter().take_while(|pair| pair[0] == start).count();
        (count <= MOST_TIES).then(|| pairs[..listed].iter().map(|pair| pair[1]))
    }
}
