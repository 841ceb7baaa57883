//! Bounds on every eccentricity, from one landmark at a time (Takes and Kosters).

use multiversion::multiversion;
use rayon::prelude::*;

use crate::center::least;
use crate::graph::landmark::Landmark;
use crate::workers::THREAD_SHARE;
use crate::{Graph, Vertex};

pub(super) struct EccentricityBounds {
    /// Also at least the distance to every vertex that has been searched or swept from.
    pub lower: Vec<u32>,
    pub upper: Vec<u32>,
    /// The sum of the distances to the landmarks, which tells outlying vertices from central ones.
    pub remoteness: Vec<u32>,
}

impl EccentricityBounds {
    pub const VERTEX_BYTES: usize = size_of::<[u32; 3]>();

    pub fn new(first: &Landmark) -> Self {
        let (distances, eccentricity) = (&first.distances, first.eccentricity());
        Self {
            lower: distances.iter().map(|&d| d.max(eccentricity - d)).collect(),
            upper: distances.iter().map(|&d| d + eccentricity).collect(),
            remoteness: distances.clone(),
        }
    }

    pub fn absorb(&mut self, landmarks: &[Landmark]) {
        let bounds =
            self.lower.par_chunks_mut(THREAD_SHARE).zip(self.upper.par_chunks_mut(THREAD_SHARE));
        let shares = bounds.zip(self.remoteness.par_chunks_mut(THREAD_SHARE)).enumerate();
        shares.for_each(|(share, ((lower, upper), remoteness))| {
            for landmark in landmarks {
                let distances = &landmark.distances[share * THREAD_SHARE..];
                tighten([lower, upper, remoteness], distances, landmark.eccentricity());
            }
        });
    }

    /// Notes an eccentricity that a sweep found. Those of its neighbours differ by one at most.
    pub fn settle(&mut self, graph: &Graph, v: Vertex, eccentricity: u32) {
        self.lower[v as usize] = eccentricity;
        self.upper[v as usize] = eccentricity;
        for &w in graph.neighbours(v) {
            self.lower[w as usize] = self.lower[w as usize].max(eccentricity - 1);
            self.upper[w as usize] = self.upper[w as usize].min(eccentricity + 1);
        }
    }

    /// The vertex with the lowest lower bound; of equals, the least remote.
    pub fn most_central(&self) -> Vertex {
        first_least(&self.lower, &self.remoteness) as Vertex
    }

    /// The first `count` of `vertices` in that same order.
    pub fn least_remote(&self, vertices: &[Vertex], count: usize) -> Vec<Vertex> {
        least(vertices, count, |v| packed(self.lower[v as usize], self.remoteness[v as usize]))
    }

    /// The `count` of `vertices` with the highest upper bounds; of equals, the most remote first.
    pub fn most_remote(&self, vertices: &[Vertex], count: usize) -> Vec<Vertex> {
        least(vertices, count, |v| packed(!self.upper[v as usize], !self.remoteness[v as usize]))
    }
}

/// Two keys as one, which is compared faster.
fn packed(major: u32, minor: u32) -> u64 {
    u64::from(major) << u32::BITS | u64::from(minor)
}

#[multiversion(targets("x86_64+avx2"))]
fn tighten([lower, upper, remoteness]: [&mut [u32]; 3], distances: &[u32], eccentricity: u32) {
    let bounds = lower.iter_mut().zip(upper);
    for (((lower, upper), remoteness), &d) in bounds.zip(remoteness).zip(distances) {
        *lower = d.max(eccentricity - d).max(*lower);
        *upper = (d + eccentricity).min(*upper);
        *remoteness = remoteness.saturating_add(d);
    }
}

/// Three passes that vectorise beat one that does not.
#[multiversion(targets("x86_64+avx2"))]
fn first_least(major: &[u32], minor: &[u32]) -> usize {
    let least = major.iter().fold(u32::MAX, |least, &key| least.min(key));
    let keys = || major.iter().zip(minor);
    let tie = keys().fold(u32::MAX, |tie, (&a, &b)| tie.min(if a == least { b } else { u32::MAX }));
    keys().position(|(&a, &b)| (a == least) & (b == tie)).unwrap_or(0)
}
