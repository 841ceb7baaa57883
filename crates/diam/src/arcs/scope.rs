//! The arcs that a question is about, with their strong components.

use std::borrow::Cow;

use diam_graph::{Arcs, Components, Reservation, StrongComponents};

use super::metric::{Metric, Rounding};
use crate::measure::Way;
use crate::{Job, Stop, Vertex};

/// What strong components hold for each vertex, and twice that while they are being found: its
/// component, its place there, and its entries in the lists of members, starts and sinks.
const COMPONENT_BYTES: usize = size_of::<[u32; 5]>();

/// A network, or its largest component alone if the options say so.
pub(super) struct ArcScope<'a, D: Metric> {
    forward: Cow<'a, Arcs<D::Length>>,
    /// An undirected network has none of its own.
    backward: Option<Cow<'a, Arcs<D::Length>>>,
    /// The network's number for each vertex, if the two differ.
    names: Option<Vec<Vertex>>,
    pub strong: StrongComponents,
    pub rounding: Rounding,
    pub job: &'a Job<'a>,
    _memory: Reservation,
}

impl<'a, D: Metric> ArcScope<'a, D> {
    pub fn new(
        forward: &'a Arcs<D::Length>,
        backward: Option<&'a Arcs<D::Length>>,
        job: &'a Job<'a>,
    ) -> Result<Self, Stop> {
        job.control.check()?;
        let held = COMPONENT_BYTES * forward.vertex_count();
        let mut memory = job.control.reserve(2 * held)?;
        let (mut strong, mut names) = (StrongComponents::of(forward), None);
        let (mut forward, mut backward) = (Cow::Borrowed(forward), backward.map(Cow::Borrowed));
        let all = strong.components();
        if let Some(largest) = all.largest().filter(|_| job.largest_component && all.count() > 1) {
            let members = all.members(largest);
            let copies = (1 + usize::from(backward.is_some())) * forward.memory();
            memory.resize(held + 2 * COMPONENT_BYTES * members.len() + copies)?;
            let inside =
                |arcs: &Arcs<D::Length>| Cow::Owned(arcs.among(|v| all.component_of(v) == largest));
            (forward, backward) =
                rayon::join(|| inside(&forward), || backward.as_deref().map(inside));
            names = Some(members.to_vec());
            strong = StrongComponents::of(&forward);
        } else {
            memory.resize(held)?;
        }
        let rounding = D::rounding(&forward);
        Ok(Self { forward, backward, names, strong, rounding, job, _memory: memory })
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

    pub fn components(&self) -> &Components {
        self.strong.components()
    }

    /// The members of the largest component.
    pub fn largest(&self) -> &[Vertex] {
        self.components().largest().map_or(&[], |largest| self.components().members(largest))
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
