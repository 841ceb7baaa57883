//! Plain searches, for what depends on the order in which lengths were added.

use std::sync::Mutex;

use diam_graph::{Arcs, Control, Dijkstra, Stop, Vertex};

use crate::cell::Cell;
use crate::measurement::Coded;
use crate::task::Task;
use crate::threads::{lock, share_out};

/// What a search takes for each vertex, with its queue and the distances that it hands on.
const SEARCH_BYTES: usize = size_of::<[(f64, Vertex); 3]>();

pub(crate) struct CloseCalls<'a> {
    pub task: &'a Task<'a>,
    pub arcs: &'a Arcs<f64>,
    /// The share by which a distance may differ from that of Dijkstra's algorithm.
    pub tolerance: f64,
    pub control: &'a Control,
}

/// Told a source, and the other targets that it reaches with their distances.
type Visit<'a> = &'a (dyn Fn(Vertex, &[(Vertex, f64)]) + Sync);

impl CloseCalls<'_> {
    fn cutoff(&self) -> f64 {
        self.task.cutoff.map_or(f64::INFINITY, f64::from_bits)
    }

    /// The sources whose farthest target may be `distance` away, or more.
    fn reaching(&self, distance: f64, figures: &[Coded]) -> Vec<Vertex> {
        let floor = distance * (1.0 - 2.0 * self.tolerance);
        let may = |it: &Coded| it.reached > 0 && f64::from_bits(it.farthest) >= floor;
        self.arcs.vertices().filter(|&v| may(&figures[v as usize])).collect()
    }

    /// Measures again each source with a target close to the cutoff, and returns their number.
    /// All such targets have been counted so far.
    pub fn at_cutoff(
        &self,
        figures: &mut [Coded],
        pairs_in_bin: &mut Vec<u64>,
    ) -> Result<usize, Stop> {
        if self.task.cutoff.is_none() || self.tolerance == 0.0 {
            return Ok(0);
        }
        let (cutoff, sources) = (self.cutoff(), self.reaching(self.cutoff(), figures));
        let shared = Mutex::new((figures, &mut *pairs_in_bin));
        self.search_from(&sources, cutoff, &|source, found| {
            let distances = || found.iter().map(|&(_, distance)| distance);
            let reciprocals =
                distances().filter(|&it| self.task.harmonic && it > 0.0).map(f64::recip);
            let settled = Coded {
                reached: found.len() as u32,
                farthest: distances().fold(0.0, f64::max).to_bits(),
                total: f64::code(distances().fold(0.0, |sum, it| sum + it)),
                harmonic: reciprocals.fold(0.0, |sum, it| sum + it),
            };
            let (figures, pairs_in_bin) = &mut *lock(&shared);
            let counted = std::mem::replace(&mut figures[source as usize], settled).reached;
            // Those that turned out to lie beyond the cutoff are the farthest of all.
            let mut excess = u64::from(counted.saturating_sub(settled.reached));
            for count in pairs_in_bin.iter_mut().rev() {
                let taken = excess.min(*count);
                (*count, excess) = (*count - taken, excess - taken);
                if excess == 0 {
                    break;
                }
            }
        })?;
        pairs_in_bin.truncate(pairs_in_bin.iter().rposition(|&count| count > 0).unwrap_or(0) + 1);
        Ok(sources.len())
    }

    /// The diameter as Dijkstra's algorithm adds it up, and the searches that this took: one from
    /// each vertex that nearly has it.
    pub fn at_diameter(&self, figures: &[Coded]) -> Result<(f64, usize), Stop> {
        let rough = f64::from_bits(figures.iter().map(|it| it.farthest).max().unwrap_or(0));
        let floor = rough * (1.0 - 2.0 * self.tolerance);
        if self.cutoff() * (1.0 - 2.0 * self.tolerance) <= floor {
            // The sources that come this close to the cutoff have been searched from.
            return Ok((rough, 0));
        }
        let shared = Mutex::new((0.0, Vec::new()));
        let note = &|_, found: &[(Vertex, f64)]| {
            let far = Vec::from_iter(found.iter().filter(|&&(_, distance)| distance >= floor));
            let (longest, is_far_end) = &mut *lock(&shared);
            is_far_end.resize(figures.len(), false);
            for &(v, distance) in far {
                (*longest, is_far_end[v as usize]) = (distance.max(*longest), true);
            }
        };
        let sources = self.reaching(rough, figures);
        self.search_from(&sources, self.cutoff(), note)?;
        // Of a pair that was measured one way, the other way may round up.
        let is_far_end = lock(&shared).1.clone();
        let far_ends = (0..).zip(is_far_end).filter(|&(v, is_far_end)| {
            self.task.is_halved && is_far_end && sources.binary_search(&v).is_err()
        });
        let far_ends = Vec::from_iter(far_ends.map(|(v, _)| v));
        self.search_from(&far_ends, self.cutoff(), note)?;
        Ok((lock(&shared).0, sources.len() + far_ends.len()))
    }

    fn search_from(&self, sources: &[Vertex], cutoff: f64, visit: Visit) -> Result<(), Stop> {
        let Self { task, arcs, control, .. } = *self;
        let is_target = |v: Vertex| task.is_target[task.tree.position_of[v as usize] as usize];
        let bytes = SEARCH_BYTES * arcs.vertex_count();
        let affordable = control.available_memory() / bytes.max(1);
        let threads = rayon::current_num_threads().min(affordable).max(1);
        share_out(threads.min(sources.len()), threads, &|thread| {
            let (_memory, mut search) = (control.reserve(bytes)?, Dijkstra::new(arcs));
            search.set_cutoff(cutoff);
            for &source in sources.iter().skip(thread).step_by(threads) {
                control.check()?;
                search.run_plain(source);
                let targets = search.reached().iter().filter(|&&v| v != source && is_target(v));
                visit(
                    source,
                    &Vec::from_iter(targets.map(|&v| (v, search.distances()[v as usize]))),
                );
            }
            Ok(())
        })
    }
}
