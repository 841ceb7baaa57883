//! Which searches to make next. It rests on counts and the seed, never on the threads.

use std::cmp::Reverse;

use rand::RngExt;

use super::state::Pivot;
use crate::Vertex;
use crate::aim::Aim;
use crate::arcs::metric::Metric;
use crate::query::Way;
use crate::rounds::round_size;

/// The first rounds look for the longest path, without which little can be closed.
const OPENING_ROUNDS: usize = 2;

/// How often to draw for an open source that can be a landmark.
const DRAWS: usize = 8;

impl<D: Metric> Pivot<'_, '_, D> {
    /// Landmarks to close many pairs at once, and outliers, which no landmark closes.
    pub(super) fn choose(&mut self) -> (Vec<Vertex>, Vec<(Vertex, Way)>) {
        // A landmark is searched both ways, and each side has its outliers.
        let width = (round_size(self.searches) / (2 * Way::BOTH.len())).max(1);
        let mut landmarks = Vec::new();
        for _ in 0..if self.rounds < OPENING_ROUNDS { 0 } else { width } {
            let central = self.landmark_count.is_power_of_two() && landmarks.is_empty();
            let chosen = if central { self.most_central() } else { self.random_open() };
            if let Some(member) = chosen.or_else(|| self.most_central()) {
                self.is_landmark[member] = true;
                landmarks.push(self.members[member]);
            }
        }
        let ways = match self.aim {
            Aim::Diameter { .. } => &Way::BOTH[..self.sides.len()],
            Aim::Eccentricities => &[Way::Backward][..],
        };
        let mut outliers = Vec::new();
        for &way in ways {
            let found = self.outliers(way, width).into_iter();
            outliers.extend(found.filter(|v| !landmarks.contains(v)).map(|v| (v, way)));
        }
        (landmarks, outliers)
    }

    /// Up to `count` open vertices of one side: those just found farthest from the other side, then
    /// the sieve's suspects, then those with the highest bounds.
    fn outliers(&mut self, way: Way, count: usize) -> Vec<Vertex> {
        let at = self.side_index(way);
        let side = &mut self.sides[at];
        let mut places = Vec::new();
        while places.len() < count
            && let Some(place) = self.antipodes[at].pop().or_else(|| side.suspects.pop())
        {
            if side.is_open(place) && !places.contains(&place) {
                places.push(place);
            }
        }
        self.antipodes[at].clear();
        while places.len() < count
            && let Some(place) = (side.open.iter().copied().filter(|place| !places.contains(place)))
                .max_by_key(|&place| {
                    let (upper, lower) = (side.upper[place as usize], side.lower[place as usize]);
                    (upper.code() as u64, lower.code() as u64, Reverse(place))
                })
        {
            places.push(place);
        }
        places.into_iter().map(|place| side.vertices[place as usize]).collect()
    }

    /// The member, not yet a landmark, whose distances both ways have been the shortest.
    fn most_central(&self) -> Option<usize> {
        let [sources, targets] = Way::BOTH.map(|way| self.side(way));
        let fresh = self.member_places.iter().enumerate().filter(|&(at, _)| !self.is_landmark[at]);
        let round_trip = |&(_, &[source, target]): &(usize, &[u32; 2])| {
            sources.lower[source as usize].plus(targets.lower[target as usize]).code() as u64
        };
        fresh.min_by_key(round_trip).map(|(at, _)| at)
    }

    /// An open source among the members: landmarks go where they are still needed.
    fn random_open(&mut self) -> Option<usize> {
        let sources = &self.sides[0];
        (0..DRAWS).find_map(|_| {
            let place = sources.open[self.rng.random_range(0..sources.open.len() as u32) as usize];
            let member = self.members.binary_search(&sources.vertices[place as usize]).ok()?;
            (!self.is_landmark[member]).then_some(member)
        })
    }
}
