//! A store that is booked against the memory limit, and frees its dead sets as it grows.

use diam_graph::{Control, Reservation, Stop, Vertex};

use super::NeighbourSets;

/// The most vertices that are added between two looks at the control.
const BATCH: usize = 1024;

/// A store is not searched for dead sets until it has grown by this many bytes.
const LEAST_GROWTH: usize = if cfg!(test) { 1 << 10 } else { 16 << 20 };

/// The same for a store whose sets die young. It is small, to keep the store in the cache.
const LEAST_SHORT_LIVED_GROWTH: usize = LEAST_GROWTH / 8;

/// A node of a store is about this many times as large as its mark in a collection.
const STORE_TO_MARKS: usize = 6;

pub(super) struct Workspace<S: NeighbourSets> {
    pub store: S::Store,
    /// The sets that survive a collection. Slot 0 is the empty set.
    pub slots: Vec<S::Set>,
    least_growth: usize,
    collect_at: usize,
    booked: usize,
    reservation: Reservation,
}

impl<S: NeighbourSets> Workspace<S> {
    /// A workspace with `slots` empty sets.
    pub fn new(structure: &S, slots: usize, control: &Control) -> Result<Self, Stop> {
        let (store, empty) = structure.new_store();
        let booked = structure.memory(&store);
        let reservation = control.reserve(booked)?;
        let collect_at = 2 * booked + LEAST_GROWTH;
        Ok(Self {
            store,
            slots: vec![empty; slots],
            least_growth: LEAST_GROWTH,
            collect_at,
            booked,
            reservation,
        })
    }

    /// Tunes a new workspace for sets that die young.
    pub fn short_lived(mut self) -> Self {
        self.collect_at -= self.least_growth - LEAST_SHORT_LIVED_GROWTH;
        self.least_growth = LEAST_SHORT_LIVED_GROWTH;
        self
    }

    pub fn set(&self, slot: usize) -> (&S::Store, S::Set) {
        (&self.store, self.slots[slot])
    }

    /// Adds `vertices` and their neighbours to the set in `slot`.
    pub fn add_neighbours(
        &mut self,
        structure: &S,
        slot: usize,
        vertices: &[Vertex],
        control: &Control,
    ) -> Result<(), Stop> {
        for batch in vertices.chunks(BATCH) {
            control.check()?;
            self.slots[slot] = structure.add_neighbours(&mut self.store, self.slots[slot], batch);
            let memory = structure.memory(&self.store);
            if memory >= self.collect_at || (memory > self.booked && self.book(memory).is_err()) {
                self.collect(structure)?;
            }
        }
        Ok(())
    }

    /// Frees all sets that are in no slot.
    pub fn collect(&mut self, structure: &S) -> Result<(), Stop> {
        structure.retain(&mut self.store, &mut self.slots);
        let memory = structure.memory(&self.store);
        self.collect_at = 2 * memory + self.least_growth;
        self.book(memory)
    }

    /// Books ahead, so that the next sets are paid for before they are made, and so are the
    /// marks of a collection.
    fn book(&mut self, memory: usize) -> Result<(), Stop> {
        let ahead = memory + memory / 8;
        self.reservation.resize(ahead + ahead / STORE_TO_MARKS)?;
        self.booked = ahead;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::GraphSets;

    #[test]
    fn dead_sets_are_freed_and_live_ones_kept() {
        let graph = diam_gen::path(3000);
        let structure = GraphSets::of_graph(&graph, 0);
        let control = Control::new();
        let mut workspace = Workspace::new(&structure, 3, &control).unwrap();
        let at_first = structure.memory(&workspace.store);
        workspace.add_neighbours(&structure, 1, &[7], &control).unwrap();
        for v in graph.vertices() {
            workspace.add_neighbours(&structure, 2, &[v], &control).unwrap();
            assert!(structure.memory(&workspace.store) < 6 * at_first);
        }
        let mut members = Vec::new();
        structure.list_differences(workspace.set(0), workspace.set(1), &mut members);
        assert_eq!(members, [6, 7, 8]);
    }
}
