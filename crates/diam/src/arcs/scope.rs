//! The arcs that a question is about, with their strong components.

use std::borrow::Cow;

use diam_graph::{Arcs, Components, Reservation, StrongComponents};
use diam_separators::Network;

use super::metric::{Metric, Rounding};
use crate::cost::Size;
use crate::query::Way;
use crate::{Job, Only, Stop, Vertex};

/// What strong components hold for each vertex, and twice that while they are being found: its
/// component, its place there, and its entries in the lists of members, starts and sinks.
pub(super) const COMPONENT_BYTES: usize = size_of::<[u32; 5]>();

/// A network, or one component alone. If the job is inward, its arcs are turned round.
pub(super) struct ArcScope<'a, D: Metric> {
    forward: Cow<'a, Arcs<D::Length>>,
    /// An undirected network has none of its own.
    backward: Option<Cow<'a, Arcs<D::Length>>>,
    /// The network's number for each vertex, if the two differ.
    names: Option<Vec<Vertex>>,
    pub network_size: usize,
    pub strong: StrongComponents,
    pub rounding: Rounding,
    pub job: &'a Job<'a>,
    _memory: Reservation,
}

impl<'a, D: Metric> ArcScope<'a, D> {
    pub fn new(
        forward: &'a Arcs<D::Length>,
        backward: Option<&'a Arcs<D::Length>>,
        only: Option<Only>,
        job: &'a Job<'a>,
    ) -> Result<Self, Stop> {
        job.control.check()?;
        let (forward, backward) = match backward {
            Some(backward) if job.inward => (backward, Some(forward)),
            _ => (forward, backward),
        };
        let network_size = forward.vertex_count();
        let held = if only.is_some() { 0 } else { COMPONENT_BYTES * network_size };
        let mut memory = job.control.reserve(2 * held)?;
        let strong = only.is_none().then(|| StrongComponents::of(forward));
        let largest = strong.as_ref().map(StrongComponents::components).and_then(|all| {
            let index = all.largest().filter(|_| job.largest_component && all.count() > 1)?;
            Some(Only { all, index })
        });
        let (mut forward, mut backward, mut names) =
            (Cow::Borrowed(forward), backward.map(Cow::Borrowed), None);
        if let Some(Only { all, index }) = only.or(largest) {
            let members = all.members(index);
            let arcs: usize = members.iter().map(|&v| forward.heads(v).len()).sum();
            let copy = size_of_val(members) + arcs * (size_of::<Vertex>() + size_of::<D::Length>());
            let copies = (1 + usize::from(backward.is_some())) * copy;
            memory.resize(held + 2 * COMPONENT_BYTES * members.len() + copies)?;
            let inside = |arcs: &Arcs<D::Length>| Cow::Owned(all.arcs_within(arcs, index));
            (forward, backward) =
                rayon::join(|| inside(&forward), || backward.as_deref().map(inside));
            names = Some(members.to_vec());
        } else {
            memory.resize(held)?;
        }
        let strong =
            strong.filter(|_| names.is_none()).unwrap_or_else(|| StrongComponents::of(&forward));
        let rounding = D::rounding(&forward);
        Ok(Self { forward, backward, names, network_size, strong, rounding, job, _memory: memory })
    }

    pub fn arcs(&self, way: Way) -> &Arcs<D::Length> {
        self.backward.as_deref().filter(|_| way == Way::Backward).unwrap_or(&self.forward)
    }

    pub fn is_directed(&self) -> bool {
        self.backward.is_some()
    }

    /// An undirected search goes both ways at once, and counts as forward.
    pub fn effective(&self, way: Way) -> Way {
        if self.is_directed() { way } else { Way::Forward }
    }

    pub fn vertex_count(&self) -> usize {
        self.forward.vertex_count()
    }

    pub fn size(&self) -> Size {
        let (vertices, arcs) = (self.vertex_count(), self.forward.arc_count());
        Size { vertices, arcs, has_lengths: !D::IN_HOPS }
    }

    /// The arcs, as separators take them.
    pub fn network(&self) -> Network<'_, D> {
        D::network(&self.forward, self.backward.as_deref())
    }

    pub fn components(&self) -> &Components {
        self.strong.components()
    }

    /// The members of the largest component.
    pub fn largest(&self) -> &[Vertex] {
        self.components().largest().map_or(&[], |largest| self.components().members(largest))
    }

    /// The network's number for each vertex, if the two differ.
    pub fn names(&self) -> Option<&[Vertex]> {
        self.names.as_deref()
    }

    /// The network's number for a vertex.
    pub fn name(&self, v: Vertex) -> Vertex {
        self.names.as_ref().map_or(v, |names| names[v as usize])
    }

    /// The vertex in scope that the network calls `name`.
    pub fn local(&self, name: Vertex) -> Vertex {
        self.names.as_ref().map_or(name, |names| names.partition_point(|&v| v < name) as Vertex)
    }
}
