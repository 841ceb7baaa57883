//! Which side of the pairs is searched from.

use diam_graph::Reservation;

use super::histograms::Observer;
use crate::query::{Query, Side, Way};
use crate::{Control, Distance, Stop, Vertex};

/// Searches run from the sources to the targets, or from the targets if those are fewer. Where
/// lengths round, the query says from which side.
#[derive(Clone, Copy)]
pub(crate) struct Route<'a> {
    pub starts: &'a [Vertex],
    /// `None` stands for every vertex.
    pub ends: Option<&'a [Vertex]>,
    pub is_reversed: bool,
    pub way: Way,
    /// The starts are a sample of the sources, and this is told of each.
    pub observer: Option<Observer<'a>>,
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
    pub fn new<D: Distance>(query: &Query<'a, D>, observer: Option<Observer<'a>>) -> Self {
        let Query { sources, targets, way, added_from, .. } = *query;
        let side = observer.map(|_| Side::Sources).or(added_from);
        let is_reversed = |targets: &&[Vertex]| {
            side.map_or(targets.len() < sources.len(), |side| side == Side::Targets)
        };
        match targets.filter(is_reversed) {
            Some(starts) => Self {
                starts,
                ends: Some(sources),
                is_reversed: true,
                way: way.opposite(),
                observer,
            },
            None => Self { starts: sources, ends: targets, is_reversed: false, way, observer },
        }
    }

    /// Whether, in an undirected network of this size, a sweep may add up the query's sums where it
    /// reaches a vertex. That is the cheaper way, but it counts and does not weigh.
    pub fn is_symmetric(&self, vertex_count: usize, query: &Query) -> bool {
        let is_whole = self.starts.len() == vertex_count && self.ends.is_none();
        is_whole && self.observer.is_none() && !query.has_float_sums()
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
}

impl Ends {
    const NONE: u32 = u32::MAX;

    /// The place of `v` among the ends.
    #[inline(always)]
    pub fn place_of(&self, v: Vertex) -> Option<usize> {
        Some(self.places[v as usize]).filter(|&place| place != Self::NONE).map(|it| it as usize)
    }
}
