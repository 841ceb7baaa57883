//! The one thing that the implicit algorithm knows of a graph.

use diam_graph::Vertex;

/// An undirected graph, seen as a family of vertex sets: the paper's Neighbour Set Data Structure.
///
/// The structure itself never changes. Sets live in a [`Store`](Self::Store), of which each thread
/// fills its own, and a [`Set`](Self::Set) is a handle into one store.
///
/// A structure is *efficient* if a new store takes Õ(n) time, adding one vertex's neighbours Õ(1),
/// and listing a difference D takes Õ(|D| + 1). Any other is slower, but gives the same answers.
/// `examples/interval_graphs.rs` implements the trait for a graph class.
pub trait NeighbourSets: Sync {
    /// The memory behind a family of sets.
    type Store: Send + Sync;

    /// A handle on one set of a store.
    type Set: Copy + Send + Sync;

    /// The number of vertices.
    fn vertex_count(&self) -> usize;

    /// A new store, and the empty set in it.
    fn new_store(&self) -> (Self::Store, Self::Set);

    /// A new set that holds `set`, the `vertices`, and all their neighbours. `set` stays as it is.
    fn add_neighbours(
        &self,
        store: &mut Self::Store,
        set: Self::Set,
        vertices: &[Vertex],
    ) -> Self::Set;

    /// Appends to `differences` each vertex that is in exactly one of two sets, once, in any order.
    /// The sets may be in different stores.
    fn list_differences(
        &self,
        a: (&Self::Store, Self::Set),
        b: (&Self::Store, Self::Set),
        differences: &mut Vec<Vertex>,
    );

    /// Frees what the sets in `live` do not need, and may rewrite their handles.
    /// No other handle into the store is used again.
    fn retain(&self, store: &mut Self::Store, live: &mut [Self::Set]);

    /// The bytes that `store` fills, in constant time.
    fn memory(&self, store: &Self::Store) -> usize;

    /// All vertices, in the order in which [`add_neighbours`](Self::add_neighbours) takes them
    /// fastest. It is a hint: any order must work.
    fn preferred_order(&self) -> Option<&[Vertex]> {
        None
    }

    /// Whether `set` is known to hold every vertex, in Õ(1) time. It is a hint: `false` is always right.
    fn holds_all(&self, _store: &Self::Store, _set: Self::Set) -> bool {
        false
    }
}

impl<S: NeighbourSets> NeighbourSets for &S {
    type Store = S::Store;
    type Set = S::Set;

    fn vertex_count(&self) -> usize {
        S::vertex_count(self)
    }

    fn new_store(&self) -> (S::Store, S::Set) {
        S::new_store(self)
    }

    fn add_neighbours(&self, store: &mut S::Store, set: S::Set, vertices: &[Vertex]) -> S::Set {
        S::add_neighbours(self, store, set, vertices)
    }

    fn list_differences(
        &self,
        a: (&S::Store, S::Set),
        b: (&S::Store, S::Set),
        differences: &mut Vec<Vertex>,
    ) {
        S::list_differences(self, a, b, differences);
    }

    fn retain(&self, store: &mut S::Store, live: &mut [S::Set]) {
        S::retain(self, store, live);
    }

    fn memory(&self, store: &S::Store) -> usize {
        S::memory(self, store)
    }

    fn preferred_order(&self) -> Option<&[Vertex]> {
        S::preferred_order(self)
    }

    fn holds_all(&self, store: &S::Store, set: S::Set) -> bool {
        S::holds_all(self, store, set)
    }
}
