//! A point set, as the questions see it.

use std::borrow::Cow;

use diam_geo::{PointGraph, PointIndex};
use diam_graph::{Components, Reservation};

use super::component::PointComponent;
use crate::undirected::{COMPONENT_BYTES, ComponentEngines, ComponentScope, Partition};
use crate::{Control, Digest, Error, Job, Network, Only, Scope, Sealed, Stop};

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

    fn scope_of<'a>(
        &'a self,
        only: Option<Only<'a>>,
        job: &'a Job,
    ) -> Result<Box<dyn Scope<u32> + 'a>, Error> {
        let cut = match only {
            Some(only) => Cut::Apart { components: Cow::Borrowed(only.all), _memory: None },
            None => Cut::new(self, job.control)?,
        };
        Ok(Box::new(ComponentScope::new(Box::new(PointPartition { graph: self, cut }), only, job)))
    }

    fn components(&self, control: &Control) -> Result<Components, Stop> {
        PointIndex::new(self, control)?.components(control)
    }
}

struct PointPartition<'g> {
    graph: &'g PointGraph,
    cut: Cut<'g>,
}

enum Cut<'g> {
    Connected(Box<PointIndex<'g>>),
    Apart { components: Cow<'g, Components>, _memory: Option<Reservation> },
}

impl<'g> Cut<'g> {
    fn new(graph: &'g PointGraph, control: &Control) -> Result<Self, Stop> {
        control.report("indexing points", 0, 0);
        let index = PointIndex::new(graph, control)?;
        Ok(match index.components_if_apart(control)? {
            None => Self::Connected(Box::new(index)),
            Some(components) => Self::Apart {
                components: Cow::Owned(components),
                _memory: Some(control.reserve(COMPONENT_BYTES * graph.vertex_count())?),
            },
        })
    }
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

    fn component(&self, index: usize, job: &Job) -> Result<Box<dyn ComponentEngines + '_>, Stop> {
        Ok(Box::new(match &self.cut {
            Cut::Connected(whole) => PointComponent::whole(self.graph, whole),
            Cut::Apart { components, .. } => {
                PointComponent::part(self.graph, components.members(index), job)?
            }
        }))
    }
}
