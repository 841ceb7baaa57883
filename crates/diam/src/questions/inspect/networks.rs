//! The way from each kind of network to its searches and encodings.

use ball_encoding::{DeltaBalls, ListedSets};
use diam_geo::{PointGraph, PointIndex};
use diam_graph::{Components, Search};
use geo_nsds::PolygonSets;

use super::answer::Inspection;
use super::encodings::Profile;
use super::shattered;
use crate::cost::Size;
use crate::graph::{LANDMARK_BYTES, SEARCH_BYTES};
use crate::undirected::COMPONENT_BYTES;
use crate::{Algorithm, Error, Graph, Job, Options, Stop, Stopped, Vertex};

/// `auto` lists the edges of a point set, for the interval encoding, up to this many.
const LISTED_EDGES: u64 = 1 << 26;

/// `auto` lists edges only if it has this many bytes for each: twice what listing them takes.
const EDGE_ROOM: u64 = 32;

/// A network without weights or directions, whose balls the paper's encodings can hold.
/// Only this crate implements it.
pub trait HopNetwork: Inspect + Sync {}

/// The private half of [`HopNetwork`].
pub trait Inspect {
    fn inspect(&self, options: &Options) -> Result<Inspection, Error>;
}

/// A set of vertices that the network's balls shatter, and the size of their encoding by radius.
///
/// The search for the set has bounded effort: at most some thousand breadth-first searches, and
/// fewer on large networks. [`Algorithm::Intervals`] or [`Algorithm::Deltas`] measures that encoding
/// at every radius, in the time and space that it takes for [`crate::distances`].
/// [`Algorithm::Auto`] takes intervals, or deltas for points with too many edges to list, and leaves
/// off once it has spent a fixed amount of work, 4 GiB, or the memory that is allowed. It adds
/// the [`crate::Separators`] if they are small; [`Algorithm::Separators`] measures those alone.
///
/// ```
/// let path = diam::Graph::from_edges(4, &[[0, 1], [1, 2], [2, 3]])?;
/// let answer = diam::inspect(&path, &diam::Options::new())?;
/// assert_eq!(answer.shattered().len(), 2);
/// assert_eq!(answer.radii().last().map(|last| last.size_per_ball()), Some(1.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn inspect<N: HopNetwork>(network: &N, options: &Options) -> Result<Inspection, Error> {
    options.admit(&[])?;
    if matches!(options.algorithm, Algorithm::Bfs | Algorithm::Bounds | Algorithm::BitParallel) {
        let reason =
            "it has no encoding to measure; use `intervals`, `deltas`, `separators` or `auto`";
        return Err(Error::Unsupported { algorithm: options.algorithm, reason });
    }
    network.inspect(options)
}

impl HopNetwork for Graph {}

impl Inspect for Graph {
    fn inspect(&self, options: &Options) -> Result<Inspection, Error> {
        let job = Job::new(options);
        let _memory =
            job.control.reserve((COMPONENT_BYTES + LANDMARK_BYTES) * self.vertex_count())?;
        let components = Components::of(self);
        if let Some(largest) = part_to_keep(&components, options) {
            let _memory = job.control.reserve(self.memory())?;
            let part = components.subgraph(self, largest).inspect(options)?;
            return Ok(part.renumbered(components.members(largest)));
        }
        let distances = |source| {
            let _memory =
                job.control.reserve((SEARCH_BYTES + LANDMARK_BYTES) * self.vertex_count())?;
            let mut search = Search::new(self);
            search.run(source);
            Ok(search.distances().to_vec())
        };
        let profile = Profile::of_graph(self, &job);
        let search = || shattered::search(&components, Size::of(self), distances, &job);
        conclude(profile, search, &components, (self.vertex_count(), Some(self.edge_count())), &job)
    }
}

impl HopNetwork for PointGraph {}

impl Inspect for PointGraph {
    fn inspect(&self, options: &Options) -> Result<Inspection, Error> {
        let job = Job::new(options);
        let index = PointIndex::new(self, job.control)?;
        let components = index.components(job.control)?;
        if let Some(largest) = part_to_keep(&components, options) {
            drop(index);
            let members = components.members(largest);
            return Ok(self.induced(members).inspect(options)?.renumbered(members));
        }
        let n = self.vertex_count();
        let profile = profile_points(self, &index, &job)?;
        let distances = |source| index.distances_from(&[source], job.control);
        let search = || shattered::search(&components, Size::of_points(n), distances, &job);
        conclude(profile, search, &components, (n, None), &job)
    }
}

fn profile_points(points: &PointGraph, index: &PointIndex, job: &Job) -> Result<Profile, Stop> {
    let lists_edges = match job.algorithm {
        Algorithm::Auto => {
            let room = job.control.available_memory() as u64 / EDGE_ROOM;
            index.edge_count(job.control)? <= LISTED_EDGES.min(room)
        }
        named => named != Algorithm::Deltas,
    };
    if lists_edges {
        let graph = index.to_graph(job.control)?;
        let _memory = job.control.reserve(graph.memory())?;
        return Ok(Profile::of_graph(&graph, job));
    }
    Ok(match PolygonSets::new(points, job.seed, job.control)? {
        Some(sets) => Profile::measure(job, |control| DeltaBalls::new(sets, job.seed, control)),
        None => Profile::measure(job, |control| {
            let neighbours = |v, visit: &mut dyn FnMut(Vertex)| index.for_each_neighbour(v, visit);
            DeltaBalls::new(
                ListedSets::new(points.vertex_count(), job.seed, neighbours),
                job.seed,
                control,
            )
        }),
    })
}

/// The largest component, if it is wanted alone and is not everything.
fn part_to_keep(components: &Components, options: &Options) -> Option<usize> {
    components.largest().filter(|_| options.largest_component && components.count() > 1)
}

/// Adds the shattered set to the profile. A stop in either carries what the radii have proven.
fn conclude(
    profile: Profile,
    search: impl FnOnce() -> Result<(Vec<Vertex>, bool), Stop>,
    components: &Components,
    (vertices, edges): (usize, Option<usize>),
    job: &Job,
) -> Result<Inspection, Error> {
    let Profile { encoding, radii, outcome, separators } = profile;
    let summary = job.summary(vertices, edges, components.count());
    match outcome.and_then(|has_every_radius| Ok((has_every_radius, search()?))) {
        Ok((has_every_radius, (shattered, shattered_is_largest))) => Ok(Inspection {
            shattered,
            shattered_is_largest,
            encoding,
            radii,
            has_every_radius,
            separators,
            summary,
        }),
        Err(reason) => {
            let reached = radii.last().map_or(0, |last| last.radius);
            let longest =
                components.largest().map_or(0, |c| components.members(c).len() as u32 - 1);
            let bounds = [reached, if outcome == Ok(true) { reached } else { longest }];
            Err(Stopped::new(reason, Some(bounds.map(Into::into)), Some(summary)).into())
        }
    }
}

impl Inspection {
    /// The answer for a component, in the numbers of the whole network.
    fn renumbered(mut self, members: &[Vertex]) -> Self {
        self.shattered.iter_mut().for_each(|v| *v = members[*v as usize]);
        self
    }
}
