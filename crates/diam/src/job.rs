//! One question in progress: its settings, and a record of what ran.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use crate::{Algorithm, Control, Options, Summary};

/// What every engine is handed.
pub struct Job<'a> {
    pub algorithm: Algorithm,
    pub seed: u64,
    pub largest_component: bool,
    pub inward: bool,
    pub control: &'a Control,
    engines: AtomicU32,
    searches: AtomicU64,
}

impl<'a> Job<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self {
            algorithm: options.algorithm,
            seed: options.seed,
            largest_component: options.largest_component,
            inward: options.inward,
            control: &options.control,
            engines: AtomicU32::new(0),
            searches: AtomicU64::new(0),
        }
    }

    /// Whether the questions that bounds can answer go to them.
    pub fn uses_bounds(&self) -> bool {
        matches!(self.algorithm, Algorithm::Auto | Algorithm::Bounds)
    }

    /// Notes that `engine` did work, and made this many searches in it.
    pub fn record(&self, engine: Algorithm, searches: usize) {
        self.engines.fetch_or(1 << engine as u32, Relaxed);
        self.searches.fetch_add(searches as u64, Relaxed);
    }

    /// The record so far: a bit for each engine, and the searches.
    pub fn work(&self) -> (u32, u64) {
        (self.engines.load(Relaxed), self.searches.load(Relaxed))
    }

    /// Starts the record from such work, done earlier or elsewhere.
    pub fn resume(&self, engines: u32, searches: u64) {
        self.engines.store(engines, Relaxed);
        self.searches.store(searches, Relaxed);
    }

    /// Does work that no answer rests on, and leaves it out of the record.
    pub fn unrecorded<R>(&self, work: impl FnOnce() -> R) -> R {
        let (engines, searches) = self.work();
        let result = work();
        self.resume(engines, searches);
        result
    }

    pub fn summary(&self, vertices: usize, edges: Option<usize>, components: usize) -> Summary {
        let ran = |&engine: &Algorithm| self.engines.load(Relaxed) >> engine as u32 & 1 == 1;
        Summary {
            vertices,
            edges,
            components,
            algorithm: self.algorithm,
            engines: Algorithm::ALL.iter().copied().chain(Algorithm::UNNAMED).filter(ran).collect(),
            searches: self.searches.load(Relaxed),
        }
    }
}
