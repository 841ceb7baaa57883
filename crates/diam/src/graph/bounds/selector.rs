//! Choosing the next landmarks.

use std::collections::VecDeque;

use bitvec::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::eccentricities::EccentricityBounds;
use crate::graph::landmark::Landmark;
use crate::{Graph, Vertex};

/// Why a vertex is searched.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// It is open. Its farthest target, and the way there, suggest the next landmarks.
    Probe,
    /// It may be a center, which bounds most vertices at once.
    Center,
    /// It lies at the far end of a probe's longest path, or half way along.
    FollowUp,
}

pub(super) struct Selector {
    planned: VecDeque<(Vertex, Role)>,
    is_searched: BitVec,
    /// A center is sought until a candidate turns out as central as its lower bound promised.
    pub seeks_center: bool,
    /// A center settles only the eccentricities whose longest paths run through it, so the most
    /// central vertex that it leaves open is tried too.
    pub seeks_other_center: bool,
    /// Probes are taken at random, and so in proportion to the size of each open region, rather than
    /// from the most remote vertices.
    pub probes_at_random: bool,
    rng: Xoshiro256PlusPlus,
}

impl Selector {
    pub fn new(first: &Landmark, seeks_other_center: bool, seed: u64) -> Self {
        let mut is_searched = bitvec![0; first.distances.len()];
        is_searched.set(first.source as usize, true);
        Self {
            planned: VecDeque::new(),
            is_searched,
            seeks_center: true,
            seeks_other_center,
            probes_at_random: false,
            rng: Xoshiro256PlusPlus::seed_from_u64(seed),
        }
    }

    pub fn is_searched(&self, v: Vertex) -> bool {
        self.is_searched[v as usize]
    }

    /// Marks `v` as searched, and says whether that is news.
    pub fn claim(&mut self, v: Vertex) -> bool {
        !self.is_searched.replace(v as usize, true)
    }

    /// Forgets what it has planned, since any open vertex will do better.
    pub fn turn_to_open(&mut self) {
        self.planned.clear();
        self.seeks_center = false;
    }

    /// From one to `size` vertices not searched before. `open` holds such vertices only.
    pub fn choose(
        &mut self,
        size: usize,
        open: &[Vertex],
        bounds: &EccentricityBounds,
    ) -> Vec<(Vertex, Role)> {
        let mut round = Vec::new();
        while round.len() < size
            && let Some((v, role)) = self.planned.pop_front()
        {
            round.extend(self.claim(v).then_some((v, role)));
        }
        if round.len() < size && self.seeks_center {
            let center = bounds.most_central();
            self.seeks_center = self.claim(center);
            round.extend(self.seeks_center.then_some((center, Role::Center)));
        }
        if round.len() < size && !self.seeks_center && std::mem::take(&mut self.seeks_other_center)
        {
            let other = bounds.least_remote(open, 1)[0];
            round.extend(self.claim(other).then_some((other, Role::FollowUp)));
        }
        let room = size - round.len();
        let probes = if self.probes_at_random || room == 0 {
            (0..room).map(|_| open[self.rng.random_range(0..open.len())]).collect()
        } else {
            bounds.most_remote(open, room)
        };
        round.extend(probes.into_iter().filter(|&v| self.claim(v)).map(|v| (v, Role::Probe)));
        round
    }

    /// Plans the middle of the way from a probe to `far`, which closes the pairs round both ends,
    /// and `far` itself if that is wanted.
    pub fn follow_up(&mut self, graph: &Graph, probe: &Landmark, far: Vertex, with_far: bool) {
        let middle = probe.on_the_way_to(graph, far, probe.to(far) / 2);
        self.planned.extend(with_far.then_some((far, Role::FollowUp)));
        self.planned.push_back((middle, Role::FollowUp));
    }
}
