//! The public face: the structure, its stores and its sets.

use std::fmt;
use std::sync::Arc;

use ball_encoding::NeighbourSets;
use diam_geo::PointGraph;
use diam_graph::{Control, Reservation, Stop, Vertex};
use pst::Version;

use crate::axis::booked_model;
use crate::normal_form::NormalForm;
use crate::ranks::{Polygons, rank};
use crate::stripes::Stripes;
use crate::tables::{Extent, Tables};

/// The efficient [`NeighbourSets`] structure of a square or polygon intersection graph.
///
/// For n points and a polygon that has s sides once it is made symmetric:
///
/// | Operation | Nodes visited | Time a node |
/// |---|---|---|
/// | `add_neighbours`, the paper's Mark, per vertex | O(s² log n) | O(s log n + s²) |
/// | `list_differences`, with result D | O((\|D\| + 1) log n) | O(log n) |
///
/// It takes O(s · n log n) space. An answer is wrong only if two [`pst::Fingerprint`]s collide,
/// with a chance below 2⁻¹²⁷ a visited node.
///
/// ```
/// use ball_encoding::NeighbourSets;
/// use diam_geo::{PointGraph, Points, Shape};
/// use diam_graph::Control;
/// use geo_nsds::PolygonSets;
///
/// let points = Points::from_f64([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]])?;
/// let graph = PointGraph::new(points, Shape::polygon("0,0 1,0 0,1".parse()?))?;
/// let sets = PolygonSets::new(&graph, 0, &Control::new())?.expect("the shape is a polygon");
/// let (mut store, empty) = sets.new_store();
/// let a = sets.add_neighbours(&mut store, empty, &[0]);
/// let b = sets.add_neighbours(&mut store, a, &[1]);
/// let mut differences = Vec::new();
/// sets.list_differences((&store, a), (&store, b), &mut differences);
/// assert_eq!(differences, [2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct PolygonSets {
    tables: Arc<Tables>,
    polygons: Polygons,
    _reservation: Reservation,
}

/// A family of sets of one [`PolygonSets`]. Using it with another is the caller's bug.
pub struct SetStore(Family);

/// A handle on one set of a [`SetStore`].
#[derive(Clone, Copy, Debug)]
pub struct MarkedSet(Version);

/// Nodes hold their extents inline for the common shapes, and on the heap for the rest.
enum Family {
    Parallelogram(Stripes<[[Extent; 2]; 1]>),
    Hexagon(Stripes<[[Extent; 2]; 2]>),
    General(Stripes<Box<[[Extent; 2]]>>),
}

macro_rules! with_stripes {
    ($family:expr, $stripes:ident => $body:expr) => {
        match $family {
            Family::Parallelogram($stripes) => $body,
            Family::Hexagon($stripes) => $body,
            Family::General($stripes) => $body,
        }
    };
}

impl PolygonSets {
    /// The structure for `graph`, or `None` if its shape is not a square or a polygon.
    /// `seed` draws the hash keys. It takes O(s² · n log n) time.
    pub fn new(graph: &PointGraph, seed: u64, control: &Control) -> Result<Option<Self>, Stop> {
        let n = graph.vertex_count();
        let Some((model, integers)) = booked_model(graph, control)? else { return Ok(None) };
        let form = NormalForm::of(&model.polygon);
        let _reservation = control.reserve(Polygons::memory(n, form.directions.len()))?;
        let (points, polygons) = rank(&model, &form, control)?;
        drop((model, integers));
        let tables = Arc::new(Tables::new(points, seed, control)?);
        Ok(Some(Self { tables, polygons, _reservation }))
    }

    /// As [`NeighbourSets::list_differences`], and returns the number of pairs of nodes visited.
    pub fn list_differences_counted(
        &self,
        (store, a): (&SetStore, MarkedSet),
        (other, b): (&SetStore, MarkedSet),
        differences: &mut Vec<Vertex>,
    ) -> u64 {
        use Family::{General, Hexagon, Parallelogram};
        match (&store.0, &other.0) {
            (Parallelogram(x), Parallelogram(y)) => x.list_differences(a.0, y, b.0, differences),
            (Hexagon(x), Hexagon(y)) => x.list_differences(a.0, y, b.0, differences),
            (General(x), General(y)) => x.list_differences(a.0, y, b.0, differences),
            _ => panic!("the stores belong to different structures"),
        }
    }
}

impl SetStore {
    /// The number of nodes that all calls of `add_neighbours` on this store have visited.
    pub fn mark_visits(&self) -> u64 {
        with_stripes!(&self.0, stripes => stripes.mark_visits)
    }
}

impl NeighbourSets for PolygonSets {
    type Store = SetStore;
    type Set = MarkedSet;

    fn vertex_count(&self) -> usize {
        self.polygons.centres.len()
    }

    fn new_store(&self) -> (SetStore, MarkedSet) {
        fn wrap<S>((stripes, empty): (S, Version), kind: fn(S) -> Family) -> (SetStore, MarkedSet) {
            (SetStore(kind(stripes)), MarkedSet(empty))
        }
        match self.polygons.directions {
            1 => wrap(Stripes::new(&self.tables), Family::Parallelogram),
            2 => wrap(Stripes::new(&self.tables), Family::Hexagon),
            _ => wrap(Stripes::new(&self.tables), Family::General),
        }
    }

    fn add_neighbours(&self, store: &mut SetStore, set: MarkedSet, added: &[Vertex]) -> MarkedSet {
        MarkedSet(with_stripes!(&mut store.0, it => it.mark(&self.polygons, set.0, added)))
    }

    fn list_differences(
        &self,
        a: (&SetStore, MarkedSet),
        b: (&SetStore, MarkedSet),
        differences: &mut Vec<Vertex>,
    ) {
        self.list_differences_counted(a, b, differences);
    }

    fn retain(&self, store: &mut SetStore, live: &mut [MarkedSet]) {
        with_stripes!(&mut store.0, it => it.retain(live.iter_mut().map(|set| &mut set.0)));
    }

    fn memory(&self, store: &SetStore) -> usize {
        with_stripes!(&store.0, stripes => stripes.memory())
    }

    fn preferred_order(&self) -> Option<&[Vertex]> {
        Some(&self.polygons.centres)
    }

    fn holds_all(&self, store: &SetStore, set: MarkedSet) -> bool {
        with_stripes!(&store.0, stripes => stripes.holds_all(set.0))
    }
}

impl fmt::Debug for PolygonSets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PolygonSets")
            .field("points", &self.vertex_count())
            .field("stripes", &self.tables.stripes.len())
            .field("directions", &self.tables.directions)
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for SetStore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SetStore").field("mark_visits", &self.mark_visits()).finish_non_exhaustive()
    }
}
