//! A small, balanced separator of a connected graph.
//!
//! As in inertial flow (Schild and Sommer), the vertices are lined up along an axis, and a minimum
//! cut parts the first from the last. There are no coordinates, so the place of a vertex on the
//! axis is the difference of its distances to two far vertices.

use diam_graph::{Control, Stop, UNREACHED, Vertex};

use super::adjacency::Adjacency;
use super::flow::{Terminal, minimum_cut};

/// A flow rarely cuts with fewer than one in this many of the vertices of a middle level.
const BEST_GAIN_OF_FLOW: usize = 8;

/// A hub has more than this many times the mean degree.
const HUB: usize = 4;

/// The share of the vertices at each end of the axis that the cut must part from the other end.
const TIED_PERCENT: usize = 30;

/// A balanced separator, or `None` if it has more than `widest` vertices. The graph must be
/// numbered in breadth-first order, so that its last vertex is a far one.
pub(super) fn separator(
    graph: &Adjacency,
    widest: usize,
    control: &Control,
) -> Result<Option<Vec<Vertex>>, Stop> {
    let mut axis = Axis::new(graph, usize::MAX);
    // A few hubs hide the shape of the rest, though a cut only has to take them too.
    let highest_degree = HUB * graph.arc_count() / graph.vertex_count();
    let hubs = graph.vertices().filter(|&v| graph.neighbours(v).len() > highest_degree).count();
    if (1..axis.middle_width().min(widest)).contains(&hubs) {
        let without_hubs = Axis::new(graph, highest_degree);
        if without_hubs.middle_width() + hubs < axis.middle_width() {
            axis = without_hubs;
        }
    }
    if axis.middle_width() / BEST_GAIN_OF_FLOW > widest {
        return Ok(None);
    }
    Ok(Some(minimum_cut(graph, &axis.terminals(), control)?).filter(|cut| cut.len() <= widest))
}

struct Axis {
    /// Each vertex's place, from zero up.
    places: Vec<u32>,
    /// How many vertices have each place.
    counts: Vec<usize>,
}

impl Axis {
    /// By paths that pass no vertex above this degree.
    fn new(graph: &Adjacency, highest_degree: usize) -> Self {
        let (mut places, end) = graph.search(graph.vertex_count() as Vertex - 1, highest_degree);
        let (from_end, length) = (graph.search(end, highest_degree).0, places[end as usize]);
        let mut counts = vec![0; 2 * length as usize + 1];
        for (place, back) in places.iter_mut().zip(from_end) {
            // What only hubs lead to goes in the middle.
            let is_known = *place != UNREACHED && back != UNREACHED;
            *place = if is_known {
                (*place + length).saturating_sub(back).min(2 * length)
            } else {
                length
            };
            counts[*place as usize] += 1;
        }
        Self { places, counts }
    }

    /// The fewest vertices at two places in a row, which are a separator, away from the tied ends. The
    /// median place alone says little: all that hangs from one spot of the axis has the same place.
    fn middle_width(&self) -> usize {
        let n = self.places.len();
        let (tied, mut before, mut least) = (n * TIED_PERCENT / 100, 0, n);
        for pair in self.counts.windows(2) {
            if before < n - tied && before + pair[0] > tied {
                least = least.min(pair[0] + pair[1]);
            }
            before += pair[0];
        }
        least
    }

    fn terminals(&self) -> Vec<Terminal> {
        let n = self.places.len();
        let tied = n * TIED_PERCENT / 100;
        let starts = self
            .counts
            .iter()
            .scan(0, |total, count| Some(std::mem::replace(total, *total + count)));
        let mut next_rank: Vec<usize> = starts.collect();
        let terminal = |&place: &u32| {
            let rank = next_rank[place as usize];
            next_rank[place as usize] += 1;
            match rank {
                _ if rank < tied => Terminal::Source,
                _ if rank >= n - tied => Terminal::Sink,
                _ => Terminal::Neither,
            }
        };
        self.places.iter().map(terminal).collect()
    }
}
