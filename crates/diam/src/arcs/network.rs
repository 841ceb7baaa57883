//! Networks of arcs, as the questions see them.

use diam_graph::{Arcs, Components, StrongComponents};

use super::bounds::{self, Aim, with_prober};
use super::engines;
use super::metric::Metric;
use super::scope::{ArcScope, COMPONENT_BYTES};
use super::search::ArcSearch;
use crate::network::{EXTREME_COMPONENTS, from_lower_end};
use crate::order::largest_first;
use crate::planner::{Attempt, Means};
use crate::query::{Query, Way, weights_of};
use crate::{
    Algorithm, Control, Digest, Digraph, Error, Goal, Job, Network, Only, Outcome, Path, Scope,
    Sealed, Stop, Summary, Vertex, WeightedDigraph, WeightedGraph,
};

/// Not one generic implementation, which every program that uses it would compile again.
macro_rules! network {
    ($network:ty, $distance:ty, $forward:ident, $backward:expr) => {
        impl Network for $network {
            type Distance = $distance;
        }

        impl Sealed<$distance> for $network {
            fn scope_of<'a>(
                &'a self,
                only: Option<Only<'a>>,
                job: &'a Job,
            ) -> Result<Box<dyn Scope<$distance> + 'a>, Error> {
                let (forward, backward) = (self.$forward(), $backward(self));
                Ok(Box::new(ArcScope::<$distance>::new(forward, backward, only, job)?))
            }

            fn components(&self, control: &Control) -> Result<Components, Stop> {
                let _memory = control.reserve(2 * COMPONENT_BYTES * self.vertex_count())?;
                Ok(StrongComponents::of(self.$forward()).components().clone())
            }

            fn digest(&self, into: &mut Digest) -> usize {
                digest::<$distance>(self.$forward(), $backward(self), into)
            }
        }
    };
}

network!(Digraph, u32, forward, |it| Some(Digraph::backward(it)));
network!(WeightedGraph<u64>, u64, arcs, |_| None);
network!(WeightedGraph<f64>, f64, arcs, |_| None);
network!(WeightedDigraph<u64>, u64, forward, |it| Some(WeightedDigraph::backward(it)));
network!(WeightedDigraph<f64>, f64, forward, |it| Some(WeightedDigraph::backward(it)));

fn digest<D: Metric>(
    forward: &Arcs<D::Length>,
    backward: Option<&Arcs<D::Length>>,
    digest: &mut Digest,
) -> usize {
    digest.text(if backward.is_some() { "arcs" } else { "edges" });
    digest.text(D::NAME);
    for v in forward.vertices() {
        for (w, length) in forward.leaving(v) {
            digest.pair(v, w);
            digest.number(D::of(length).code() as u64);
        }
    }
    forward.vertex_count()
}

impl<D: Metric> ArcScope<'_, D> {
    /// A path in the network's numbers.
    fn renumbered(&self, path: Vec<Vertex>) -> Vec<Vertex> {
        path.into_iter().map(|v| self.name(v)).collect()
    }

    /// The same, from its lower end if the two ways are the same.
    fn either_way(&self, path: Vec<Vertex>) -> Vec<Vertex> {
        let is_symmetric = !self.is_directed() && self.rounding.is_exact();
        self.renumbered(if is_symmetric { from_lower_end(path) } else { path })
    }

    /// The vertex that is closest to its neighbours.
    fn hub(&self) -> Option<Vertex> {
        let arcs = self.arcs(Way::Forward);
        let lengths = |v| arcs.leaving(v).map(|(_, length)| D::of(length).approximate());
        let nearness =
            |&v: &Vertex| lengths(v).filter(|&it| it > 0.0).fold(0.0, |sum, it| sum + 1.0 / it);
        arcs.vertices().max_by_key(|v| f64::to_bits(nearness(v)))
    }
}

impl<D: Metric> Scope<D> for ArcScope<'_, D> {
    fn job(&self) -> &Job<'_> {
        self.job
    }

    fn summary(&self) -> Summary {
        let edges = self.arcs(Way::Forward).arc_count() / if self.is_directed() { 1 } else { 2 };
        self.job.summary(self.vertex_count(), Some(edges), self.components().count())
    }

    fn network_size(&self) -> usize {
        self.network_size
    }

    fn is_directed(&self) -> bool {
        self.is_directed()
    }

    fn rounds(&self) -> bool {
        !self.rounding.is_exact()
    }

    fn vertices(&self) -> Vec<Vertex> {
        self.arcs(Way::Forward).vertices().map(|v| self.name(v)).collect()
    }

    fn largest_component(&self) -> Vec<Vertex> {
        self.largest().iter().map(|&v| self.name(v)).collect()
    }

    fn unreachable_pair(&self) -> Option<[Vertex; 2]> {
        let mut lowest_members = self.strong.sinks_first().map(|c| self.components().members(c)[0]);
        Some([lowest_members.next()?, lowest_members.next()?].map(|v| self.name(v)))
    }

    fn path(&self, source: Vertex, target: Option<Vertex>) -> Outcome<Vec<Vertex>, D> {
        let engine = if self.job.algorithm == Algorithm::Separators {
            self.job.algorithm
        } else {
            Algorithm::Bfs
        };
        let (start, end) = (self.local(source), target.map(|v| self.local(v)));
        let path =
            with_prober(self, engine, |prober| Ok(prober.path(start, end, Way::Forward)?))?;
        Ok(if target.is_some() { self.renumbered(path) } else { self.either_way(path) })
    }

    fn extremes(&self) -> Outcome<Vec<Vertex>, D> {
        let all = self.components();
        let components = largest_first(0..all.count(), &|it| all.members(it).len());
        let firsts = components.into_iter().take(EXTREME_COMPONENTS).map(|it| all.members(it)[0]);
        let starts = Vec::from_iter(firsts.chain(self.hub()).map(|v| (v, Way::Backward)));
        let probes = with_prober(self, Algorithm::Bfs, |prober| {
            Ok(prober.probe(&starts, |_, far, search| Ok(search.lowest_at(far)))?)
        })?;
        Ok(self.renumbered(probes.iter().map(|probe| probe.found).chain(self.hub()).collect()))
    }

    fn attempt(&self, query: Query<D>, means: Means) -> Outcome<Attempt<D>, D> {
        let Some(names) = self.names() else { return engines::attempt(self, query, means) };
        let locals = |vertices: &[Vertex]| Vec::from_iter(vertices.iter().map(|&v| self.local(v)));
        let (sources, targets) = (&locals(query.sources), query.targets.map(locals));
        let weights = &weights_of(query.weights, names);
        engines::attempt(
            self,
            Query { sources, targets: targets.as_deref(), weights, ..query },
            means,
        )
    }

    fn bound_diameter(&self, goal: Goal<D>) -> Outcome<Option<Path<D>>, D> {
        with_prober(self, Algorithm::Bounds, |prober| {
            prober.enough_beyond = goal.enough_beyond();
            bounds::settle(prober, Aim::Diameter { floor: goal.floor })?;
            let longest = prober.longest;
            if longest.length <= goal.floor {
                return Ok(None);
            }
            let path = prober.path(longest.start, None, longest.way);
            let path = path.map_err(|stop| goal.found(stop.into(), longest.length))?;
            Ok(Some(Path { length: longest.length, vertices: self.either_way(path) }))
        })
    }

    fn bound_radius(&self) -> Outcome<Option<(Vertex, D)>, D> {
        let (center, radius) = with_prober(self, Algorithm::Bounds, bounds::radius)?;
        Ok((self.vertex_count() > 0).then(|| (self.name(center), radius)))
    }

    fn bound_eccentricities(&self) -> Outcome<Vec<D>, D> {
        with_prober(self, Algorithm::Bounds, |prober| {
            bounds::settle(prober, Aim::Eccentricities)?;
            Ok(std::mem::take(&mut prober.known))
        })
    }
}
