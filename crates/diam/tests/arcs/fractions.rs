//! Betweenness by its definition: all distances, all counts of paths, and shares as exact fractions.

use std::collections::BTreeMap;

use diam::Vertex;

/// A length, and then the number of arcs of length zero.
type Length = [u128; 2];

const FAR: Length = [u128::MAX / 4; 2];

fn plus(a: Length, b: Length) -> Length {
    [a[0] + b[0], a[1] + b[1]].min(FAR)
}

pub struct AllPaths {
    n: usize,
    /// The shortest of each set of parallel arcs. An edge is there both ways.
    pub arcs: BTreeMap<[usize; 2], Length>,
    distances: Vec<Vec<Length>>,
    counts: Vec<Vec<u128>>,
}

impl AllPaths {
    pub fn new(n: usize, given: &[[Vertex; 2]], lengths: &[u64], is_directed: bool) -> Self {
        let mut arcs = BTreeMap::new();
        for (&[u, v], &length) in given.iter().zip(lengths).filter(|([u, v], _)| u != v) {
            for ends in [[u, v], [v, u]].into_iter().take(2 - usize::from(is_directed)) {
                let known = arcs.entry(ends.map(|it| it as usize)).or_insert(FAR);
                *known = [length.into(), u128::from(length == 0)].min(*known);
            }
        }
        let mut distances = vec![vec![FAR; n]; n];
        (0..n).for_each(|v| distances[v][v] = [0; 2]);
        arcs.iter().for_each(|(&[u, v], &length)| distances[u][v] = length);
        for (via, u, v) in (0..n * n * n).map(|at| (at / n / n, at / n % n, at % n)) {
            distances[u][v] = plus(distances[u][via], distances[via][v]).min(distances[u][v]);
        }
        let count_from = |(source, row): (usize, &Vec<Length>)| {
            let mut tight = Vec::from_iter(
                arcs.iter()
                    .filter(|&(&[u, v], &length)| row[v] < FAR && plus(row[u], length) == row[v]),
            );
            tight.sort_by_key(|&(&[u, _], _)| row[u]);
            let mut counts = vec![0; n];
            counts[source] = 1;
            tight.into_iter().for_each(|(&[u, v], _)| counts[v] += counts[u]);
            counts
        };
        let counts = distances.iter().enumerate().map(count_from).collect();
        Self { n, arcs, distances, counts }
    }

    /// Over the ordered pairs within `cutoff`: the share of their paths that run along the arc from `u`
    /// to `v`, or that pass through the vertex if the two are one.
    pub fn flow(
        &self,
        [u, v]: [usize; 2],
        cutoff: u128,
        weight: &dyn Fn(usize, usize) -> u128,
    ) -> f64 {
        let Self { distances, counts, .. } = self;
        let middle = if u == v { [0; 2] } else { self.arcs[&[u, v]] };
        let mut numerators = BTreeMap::<u128, u128>::new();
        for (s, t) in (0..self.n * self.n).map(|at| (at / self.n, at % self.n)) {
            let is_end = u == v && (s == u || t == u);
            let length = plus(plus(distances[s][u], middle), distances[v][t]);
            if !is_end && length == distances[s][t] && length < FAR && length[0] <= cutoff {
                *numerators.entry(counts[s][t]).or_default() +=
                    weight(s, t) * counts[s][u] * counts[v][t];
            }
        }
        numerators.into_iter().fold(0.0, |sum, (below, above)| sum + above as f64 / below as f64)
    }
}
