//! Shortens an order of balls, as one would a travelling salesman's tour.
//!
//! The paper's order joins any two balls that a split separates. Joining near ones, cheapest first,
//! saves a constant factor of all later work. The sample estimates all differences at once, so a
//! tour that is cheaper on it keeps the bound: docs/paper.md has the argument.

use diam_graph::{Control, Stop, Vertex};
use rayon::prelude::*;
use vcdim_core::Traces;

/// Each round proposes links from this many orders, each from another start in the sample.
const ORDERS: usize = 4;

/// A ball is proposed to this many of its successors in each order. With two or more, every round
/// links something, since only one of them can be the other end of its own path.
const WINDOW: usize = 3;

const NO_LINK: u32 = u32::MAX;

/// For each vertex, the elements of a sample that its ball holds.
pub(super) struct Sketches {
    rows: Vec<u64>,
    words: usize,
}

impl Sketches {
    pub fn from_columns(columns: &[Vec<u64>], n: usize) -> Self {
        let mut rows = Vec::with_capacity(n * columns.len());
        (0..n).for_each(|v| rows.extend(columns.iter().map(|column| column[v])));
        Self { rows, words: columns.len() }
    }

    fn row(&self, v: Vertex) -> &[u64] {
        &self.rows[v as usize * self.words..][..self.words]
    }

    fn difference(&self, u: Vertex, v: Vertex) -> u32 {
        self.row(u).iter().zip(self.row(v)).map(|(a, b)| (a ^ b).count_ones()).sum()
    }

    /// The number of sample elements in the deltas of `order`.
    pub fn cost(&self, order: &[Vertex]) -> u64 {
        order.windows(2).map(|pair| u64::from(self.difference(pair[0], pair[1]))).sum()
    }

    /// The paper's order of `centres`, with the sample rotated to start at `first_word`.
    pub fn refine(&self, centres: &[Vertex], first_word: usize) -> Vec<Vertex> {
        let mut traces = Traces::new(centres.len(), 64 * self.words);
        let width = traces.words_per_set();
        for (trace, &centre) in traces.rows_mut().chunks_exact_mut(width).zip(centres) {
            let (last, first) = self.row(centre).split_at(first_word);
            trace[..first.len()].copy_from_slice(first);
            trace[first.len()..self.words].copy_from_slice(last);
        }
        traces.order().into_iter().map(|index| centres[index as usize]).collect()
    }
}

/// The cheaper of `order` and a greedy tour, as far as the sketches can tell.
pub(super) fn shorten(
    sketches: &Sketches,
    order: &[Vertex],
    control: &Control,
) -> Result<Vec<Vertex>, Stop> {
    let per_order = 24 * WINDOW + 8 * sketches.words + 48;
    let _reservation = control.reserve(order.len() * (ORDERS * per_order + 32))?;
    // A run of balls that look alike travels as one, under its first centre.
    let runs: Vec<_> = order.chunk_by(|&u, &v| sketches.row(u) == sketches.row(v)).collect();
    let mut run_of = vec![0; order.len()];
    (0..).zip(&runs).for_each(|(index, run)| run_of[run[0] as usize] = index);

    let mut paths = Paths::new(order.len());
    let mut ends: Vec<_> = runs.iter().map(|run| run[0]).collect();
    let mut path_count = runs.len();
    while path_count > 1 {
        for (_, u, v) in propose_links(sketches, &ends, control)? {
            path_count -= usize::from(paths.link(u, v));
        }
        ends.retain(|&v| paths.is_end(v));
    }
    let tour = paths.walk(ends[0]).flat_map(|first| runs[run_of[first as usize] as usize]);
    let tour: Vec<_> = tour.copied().collect();
    Ok(if sketches.cost(&tour) < sketches.cost(order) { tour } else { order.to_vec() })
}

/// Pairs of `centres` whose balls are likely to be near, from the cheapest.
fn propose_links(
    sketches: &Sketches,
    centres: &[Vertex],
    control: &Control,
) -> Result<Vec<(u32, Vertex, Vertex)>, Stop> {
    let by_order = (0..ORDERS).into_par_iter().map(|part| {
        let order = sketches.refine(centres, part * sketches.words / ORDERS);
        let mut links = Vec::with_capacity(WINDOW * order.len());
        for (place, &u) in order.iter().enumerate() {
            if place % 4096 == 0 {
                control.check()?;
            }
            let successors = order[place + 1..].iter().take(WINDOW);
            links.extend(successors.map(|&v| (sketches.difference(u, v), u, v)));
        }
        Ok(links)
    });
    let mut links = by_order.collect::<Result<Vec<_>, Stop>>()?.concat();
    links.par_sort_by_key(|&(difference, ..)| difference);
    Ok(links)
}

/// Disjoint paths that cover the vertices.
struct Paths {
    links: Vec<[Vertex; 2]>,
    /// For an end of a path, its other end.
    far_end: Vec<Vertex>,
}

impl Paths {
    fn new(n: usize) -> Self {
        Self { links: vec![[NO_LINK; 2]; n], far_end: (0..n as Vertex).collect() }
    }

    fn is_end(&self, v: Vertex) -> bool {
        self.links[v as usize][1] == NO_LINK
    }

    /// Joins `u` and `v` if they are ends of different paths.
    fn link(&mut self, u: Vertex, v: Vertex) -> bool {
        if !self.is_end(u) || !self.is_end(v) || self.far_end[u as usize] == v {
            return false;
        }
        let (far_u, far_v) = (self.far_end[u as usize], self.far_end[v as usize]);
        (self.far_end[far_u as usize], self.far_end[far_v as usize]) = (far_v, far_u);
        for (from, to) in [(u, v), (v, u)] {
            let links = &mut self.links[from as usize];
            links[usize::from(links[0] != NO_LINK)] = to;
        }
        true
    }

    fn walk(&self, end: Vertex) -> impl Iterator<Item = Vertex> {
        let step = |&(before, at): &(Vertex, Vertex)| {
            let [first, second] = self.links[at as usize];
            let next = if first == before { second } else { first };
            (next != NO_LINK).then_some((at, next))
        };
        std::iter::successors(Some((NO_LINK, end)), step).map(|(_, at)| at)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shuffled_chain_of_sets_is_put_in_line() {
        // Vertex v holds the first v / 2 elements, so the best order costs 1 for each new set.
        let n = 512;
        let column = |elements: &[u32]| {
            let holds = |v: u32, bit: usize| u64::from(elements[bit] < v / 2) << bit;
            (0..n as u32).map(|v| (0..64).map(|bit| holds(v, bit)).sum()).collect()
        };
        let columns: Vec<_> = vcdim_core::sample(256, 256, 2).chunks(64).map(column).collect();
        let sketches = Sketches::from_columns(&columns, n);
        let shuffled = vcdim_core::sample(n, n, 1);
        let mut tour = shorten(&sketches, &shuffled, &Control::new()).unwrap();
        assert_eq!(sketches.cost(&tour), 255);
        tour.sort_unstable();
        assert!((0..n as Vertex).eq(tour));
    }
}
