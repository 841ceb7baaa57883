//! Finding flows on a network that is derived from another: a part of it, its reverse, or a renumbering.

use diam_graph::flows::{Flows, Traffic};

use crate::{Control, Stop, Vertex};

/// From a vertex and from an arc of a derived network to those of the whole.
pub(super) type Names<'a> = (&'a dyn Fn(Vertex) -> Vertex, &'a dyn Fn([Vertex; 2]) -> [Vertex; 2]);

/// Gives `derived` its lengths from the whole network, and adds the flows that `solve` finds for it.
pub(super) fn add_derived(
    whole: &Traffic,
    derived: Traffic,
    (vertex, arc): Names,
    flows: &mut Flows,
    control: &Control,
    solve: &dyn Fn(Traffic) -> Result<Flows, Stop>,
) -> Result<(), Stop> {
    let _memory = control.reserve(size_of_val(whole.lengths))?;
    let arcs = || derived.forward.ends().filter_map(|ends| whole.forward.index_of(arc(ends)));
    let lengths = &Vec::from_iter(arcs().map_while(|arc| whole.lengths.get(arc).copied()));
    let found = solve(Traffic { lengths, ..derived })?;
    let vertices = derived.forward.vertices().map(|v| vertex(v) as usize);
    let places = vertices.chain(arcs().map(|arc| whole.sources.len() + arc));
    found.into_iter().zip(places).for_each(|(flow, place)| flows[place] += flow);
    Ok(())
}
