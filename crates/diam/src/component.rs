//! Each component of a network, as a network of its own.

use std::sync::Arc;

use diam_graph::{Components, Reservation};

use crate::listing::{HasArcs, Listing};
use crate::neighbourhoods::{HasNeighbourhoods, Neighbourhoods};
use crate::order::largest_first;
use crate::undirected::COMPONENT_BYTES;
use crate::{
    Control, Digest, Distance, Error, Job, Network, Only, Options, Scope, Sealed, Stop, Vertex,
};

/// The components, strong ones if the network is directed: the largest first, and of equals the one
/// with the lowest vertex. With [`Options::with_sources`], only those that hold a source.
///
/// Each is a [`Network`] that keeps its vertices' numbers, and costs time for its own size alone.
///
/// ```
/// let graph = diam::Graph::from_edges(5, &[[0, 1], [2, 3], [3, 4]])?;
/// let options = diam::Options::new();
/// let components = diam::components(&graph, &options)?;
/// assert_eq!(components[0].vertices(), [2, 3, 4]);
/// assert_eq!(diam::diameter(&components[1], &options)?.value(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn components<'n, N: Network>(
    network: &'n N,
    options: &Options,
) -> Result<Vec<Component<'n, N::Distance>>, Error> {
    list(network, options)
}

fn list<'n, D: Distance>(
    network: &'n (dyn Sealed<D> + Sync),
    options: &Options,
) -> Result<Vec<Component<'n, D>>, Error> {
    let all = network.components(&options.control)?;
    let wanted = network.only().map_or(0..all.count(), |only| only.index..only.index + 1);
    let mut indices = largest_first(wanted, &|it| all.members(it).len());
    indices.truncate(if options.largest_component { 1 } else { usize::MAX });
    let vertex_count: usize = (0..all.count()).map(|index| all.members(index).len()).sum();
    if let Some(sources) = &options.sources {
        if let Some(&vertex) = sources.last().filter(|&&last| last as usize >= vertex_count) {
            return Err(Error::NoSuchVertex { option: "sources", vertex, vertex_count });
        }
        indices
            .retain(|&index| all.members(index).iter().any(|v| sources.binary_search(v).is_ok()));
    }
    let bytes = COMPONENT_BYTES * vertex_count + size_of::<Component<D>>() * indices.len();
    let shared = Arc::new((all, options.control.reserve(bytes)?));
    Ok(indices
        .into_iter()
        .map(|index| Component { network, shared: shared.clone(), index })
        .collect())
}

/// One of the [`components`] of a network.
#[derive(Clone)]
pub struct Component<'n, D: Distance = u32> {
    network: &'n (dyn Sealed<D> + Sync),
    shared: Arc<(Components, Reservation)>,
    index: usize,
}

impl<D: Distance> Component<'_, D> {
    /// Its vertices, in increasing order.
    pub fn vertices(&self) -> &[Vertex] {
        self.shared.0.members(self.index)
    }
}

impl<D: Distance> std::fmt::Debug for Component<'_, D> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Component").field(&self.vertices()).finish()
    }
}

impl<D: Distance> Network for Component<'_, D> {
    type Distance = D;
}

impl<D: Distance> HasNeighbourhoods for Component<'_, D> {
    fn neighbourhoods<'a>(
        &'a self,
        within: &'a [Vertex],
        control: &Control,
    ) -> Result<Box<dyn Neighbourhoods + 'a>, Stop> {
        self.network.neighbourhoods(within, control)
    }
}

impl<D: Distance> HasArcs for Component<'_, D> {
    fn arcs_among(&self, within: &[Vertex], control: &Control) -> Result<Listing, Error> {
        self.network.arcs_among(within, control)
    }
}

impl<D: Distance> Sealed<D> for Component<'_, D> {
    fn scope_of<'a>(
        &'a self,
        only: Option<Only<'a>>,
        job: &'a Job<'a>,
    ) -> Result<Box<dyn Scope<D> + 'a>, Error> {
        self.network.scope_of(only, job)
    }

    fn components(&self, _: &Control) -> Result<Components, Stop> {
        Ok(self.shared.0.clone())
    }

    fn only(&self) -> Option<Only<'_>> {
        Some(Only { all: &self.shared.0, index: self.index })
    }

    fn digest(&self, digest: &mut Digest) -> usize {
        digest.text("component");
        digest.number(self.index as u64);
        self.network.digest(digest)
    }

    fn digest_version(&self) -> u8 {
        self.network.digest_version()
    }
}
