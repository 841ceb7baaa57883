//! Which side of the pairs is searched from.

use diam_graph::Reservation;

use super::request::Request;
use crate::{Control, Distance, Stop, Vertex};

/// How far searches get is judged from this many, or from one in [`TRIAL_SHARE`] if that is fewer.
const TRIALS: usize = 16;
const TRIAL_SHARE: usize = 8;

/// Searches run from the sources to the targets, or from the targets if those are fewer.
#[derive(Clone, Copy)]
pub(crate) struct Route<'a> {
    pub starts: &'a [Vertex],
    /// `None` stands for every vertex.
    pub ends: Option<&'a [Vertex]>,
    pub is_reversed: bool,
}

/// The ends of a route, by the numbers of the graph that is searched.
pub(crate) struct Ends {
    places: Vec<u32>,
    pub count: usize,
    /// They are the sources, and so it is they that have rows.
    pub have_rows: bool,
    _memory: Reservation,
}

impl<'a> Route<'a> {
    pub fn new<D: Distance>(sources: &'a [Vertex], request: Request<'a, D>) -> Self {
        match request.targets {
            Some(targets) if targets.len() < sources.len() && request.sample.is_none() => {
                Self { starts: targets, ends: Some(sources), is_reversed: true }
            }
            ends => Self { starts: sources, ends, is_reversed: false },
        }
    }

    /// `order` lists the vertices by the numbers of the graph that is searched, if those differ.
    pub fn marked_ends(
        &self,
        vertex_count: usize,
        order: Option<&[Vertex]>,
        control: &Control,
    ) -> Result<Option<Ends>, Stop> {
        let Some(ends) = self.ends else { return Ok(None) };
        let memory = control.reserve(size_of::<[u32; 2]>() * vertex_count)?;
        let mut places = vec![Ends::NONE; vertex_count];
        (0..).zip(ends).for_each(|(place, &v)| places[v as usize] = place);
        if let Some(order) = order {
            places = order.iter().map(|&v| places[v as usize]).collect();
        }
        Ok(Some(Ends { places, count: ends.len(), have_rows: self.is_reversed, _memory: memory }))
    }

    /// What share of the network a search reaches, by a few that `reach` makes and counts.
    pub fn share_reached(
        &self,
        vertex_count: usize,
        mut reach: impl FnMut(Vertex) -> usize,
    ) -> f64 {
        let (starts, trials) = (self.starts, TRIALS.min(self.starts.len() / TRIAL_SHARE));
        let spread = (0..trials).map(|at| starts[(2 * at + 1) * starts.len() / (2 * trials)]);
        let reached: usize = spread.map(&mut reach).sum();
        if trials == 0 { 1.0 } else { reached as f64 / (trials * vertex_count) as f64 }
    }
}

impl Ends {
    const NONE: u32 = u32::MAX;

    /// The place of `v` among the ends.
    #[inline(always)]
    pub fn place_of(&self, v: Vertex) -> Option<usize> {
        Some(self.places[v as usize]).filter(|&place| place != Self::NONE).map(|it| it as usize)
    }
}
