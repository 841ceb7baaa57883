//! Networks of arcs, as the questions see them.

use diam_graph::Arcs;

use super::bounds::{self, Aim};
use super::metric::Metric;
use super::prober::Prober;
use super::scope::ArcScope;
use crate::measure::{Request, Totals, Way};
use crate::{
    Algorithm, Digest, Digraph, Error, Goal, Job, Network, Outcome, Path, Scope, Sealed, Summary,
    Unfinished, Vertex, WeightedDigraph, WeightedGraph,
};

/// Not one generic implementation, which every program that uses it would compile again.
macro_rules! network {
    ($network:ty, $distance:ty, $forward:ident, $backward:expr) => {
        impl Network for $network {
            type Distance = $distance;
        }

        impl Sealed<$distance> for $network {
            fn scope<'a>(&'a self, job: &'a Job) -> Result<Box<dyn Scope<$distance> + 'a>, Error> {
                admit::<$distance>(job.algorithm)?;
                Ok(Box::new(ArcScope::<$distance>::new(self.$forward(), $backward(self), job)?))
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

fn admit<D: Metric>(algorithm: Algorithm) -> Result<(), Error> {
    let reason = match algorithm {
        Algorithm::Auto | Algorithm::Bfs | Algorithm::Bounds => return Ok(()),
        Algorithm::BitParallel if D::IN_HOPS => return Ok(()),
        _ if D::IN_HOPS => "it needs edges that go both ways, and these are directed; use `auto`",
        _ => "it counts hops, and these edges have lengths; use `auto`",
    };
    Err(Error::Unsupported { algorithm, reason })
}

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
    /// Does `work` with searches that count for `engine`. A stop carries what they had proven.
    fn with_prober<R, E: Into<Unfinished<D>>>(
        &self,
        engine: Algorithm,
        work: impl FnOnce(&mut Prober<D>) -> Result<R, E>,
    ) -> Outcome<R, D> {
        let mut prober = Prober::new(self, engine)?;
        work(&mut prober).map_err(|stop| bounds::proven(&prober, stop.into()))
    }

    /// A path in the network's numbers: from its lower end, if the two ways are the same.
    fn renumbered(&self, mut path: Vec<Vertex>) -> Vec<Vertex> {
        if !self.is_directed() && self.rounding.is_exact() && path.first() > path.last() {
            path.reverse();
        }
        path.into_iter().map(|v| self.name(v)).collect()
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

    fn is_directed(&self) -> bool {
        self.is_directed()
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

    fn farthest_path(&self, source: Vertex) -> Outcome<Vec<Vertex>, D> {
        let from_source = |it: &mut Prober<D>| it.farthest_path(self.local(source), Way::Forward);
        Ok(self.renumbered(self.with_prober(Algorithm::Bfs, from_source)?))
    }

    fn measure(&self, sources: &[Vertex], request: Request<D>) -> Outcome<Totals<D>, D> {
        self.with_prober(Algorithm::Bfs, |prober| {
            prober.enough_beyond = request.enough_beyond;
            prober.measure(&Vec::from_iter(sources.iter().map(|&v| self.local(v))), request)
        })
    }

    fn bound_diameter(&self, goal: Goal<D>) -> Outcome<Option<Path<D>>, D> {
        self.with_prober::<_, Unfinished<D>>(Algorithm::Bounds, |prober| {
            prober.enough_beyond = goal.enough_beyond();
            bounds::settle(prober, Aim::Diameter { floor: goal.floor })?;
            let longest = prober.longest;
            if longest.length <= goal.floor {
                return Ok(None);
            }
            let path = prober.farthest_path(longest.start, longest.way);
            let path = path.map_err(|stop| goal.found(stop.into(), longest.length))?;
            Ok(Some(Path { length: longest.length, vertices: self.renumbered(path) }))
        })
    }

    fn bound_radius(&self) -> Outcome<Option<(Vertex, D)>, D> {
        let (center, radius) = self.with_prober(Algorithm::Bounds, bounds::radius)?;
        Ok((self.vertex_count() > 0).then(|| (self.name(center), radius)))
    }

    fn bound_eccentricities(&self) -> Outcome<Vec<D>, D> {
        self.with_prober(Algorithm::Bounds, |prober| {
            bounds::settle(prober, Aim::Eccentricities).map(|()| std::mem::take(&mut prober.known))
        })
    }
}
