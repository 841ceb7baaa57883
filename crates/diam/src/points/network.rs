//! A point set, as the questions see it.

use diam_geo::{PointGraph, PointIndex};
use diam_graph::{Components, Reservation};

use super::component::PointComponent;
use crate::undirected::{COMPONENT_BYTES, Component, ComponentScope, Partition};
use crate::{Digest, Error, Job, Network, Scope, Sealed, Stop};

impl Network for PointGraph {
    type Distance = u32;
}

impl Sealed<u32> for PointGraph {
    fn digest(&self, digest: &mut Digest) -> usize {
        // Version 1 hashed the caption, which does not tell polygons of as many sides apart.
        let shape = self.shape();
        digest.text(&if digest.version == 1 { shape.to_string() } else { shape.definition() });
        self.points().as_slice().iter().for_each(|[x, y]| digest.text(&format!("{x} {y}")));
        self.z().into_iter().flatten().for_each(|z| digest.text(&z.to_string()));
        self.vertex_count()
    }

    fn digest_version(&self) -> u8 {
        2
    }

    fn scope<'a>(&'a self, job: &'a Job) -> Result<Box<dyn Scope<u32> + 'a>, Error> {
        job.control.report("indexing points", 0, 0);
        let index = PointIndex::new(self, job.control)?;
        let components = index.components(job.control)?;
        let cut = match components.count() {
            1 => Cut::Connected(Box::new(index)),
            _ => Cut::Apart {
                components,
                _memory: job.control.reserve(COMPONENT_BYTES * self.vertex_count())?,
            },
        };
        Ok(Box::new(ComponentScope::new(Box::new(PointPartition { graph: self, cut }), job)))
    }
}

struct PointPartition<'g> {
    graph: &'g PointGraph,
    cut: Cut<'g>,
}

enum Cut<'g> {
    Connected(Box<PointIndex<'g>>),
    Apart { components: Components, _memory: Reservation },
}

impl Partition for PointPartition<'_> {
    fn vertex_count(&self) -> usize {
        self.graph.vertex_count()
    }

    fn components(&self) -> Option<&Components> {
        match &self.cut {
            Cut::Connected(_) => None,
            Cut::Apart { components, .. } => Some(components),
        }
    }

    fn edge_count(&self, _: Option<usize>) -> Option<usize> {
        None
    }

    fn component(&self, index: usize, job: &Job) -> Result<Box<dyn Component + '_>, Stop> {
        Ok(Box::new(match &self.cut {
            Cut::Connected(whole) => PointComponent::whole(self.graph, whole),
            Cut::Apart { components, .. } => {
                PointComponent::part(self.graph, components.members(index), job)?
            }
        }))
    }
}
