//! A hierarchy whose shortcuts know how many shortest paths they stand for.
//!
//! Such a path is an arc of the network, or else has one highest inner vertex, where it parts into two
//! shortcuts: a *triangle*. So counts add up from the leaves, and flows are shared out from the roots.

use std::ops::Range;

use diam_graph::flows::{Flows, PathCount, Traffic};
use diam_graph::{Control, Reservation, Stop};

use crate::contract::Hierarchy;
use crate::dissect::tree::{NONE, Position, Tree};
use crate::lanes::cell::Cell;

/// A stop is looked for once in this many positions, and at every one that has so many shortcuts.
const UNWATCHED_POSITIONS: Position = 1 << 12;
const UNWATCHED_SHORTCUTS: usize = 64;

/// A shortcut, as a sweep follows it to a vertex.
#[derive(Clone, Copy)]
pub(super) struct CountedStep<C, N> {
    /// The sweep's row for its other end. In the hierarchy that is an ancestor, and this its depth.
    pub row: u32,
    /// Where its flow is kept.
    pub slot: u32,
    pub length: C,
    pub count: N,
}

/// Whether a shortcut leads up to an ancestor, or down from one.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Slope {
    Up,
    Down,
}

impl Slope {
    pub fn opposite(self) -> Self {
        if self == Self::Up { Self::Down } else { Self::Up }
    }
}

/// Flows are kept in *slots*: by position, that of the vertex and then those of its shortcuts.
pub(super) struct CountedHierarchy<'a, C, N> {
    pub tree: &'a Tree,
    /// An undirected network has only the first, which stands for both.
    slopes: &'static [Slope],
    /// By position, and then by slope. Each list is in the order of depth.
    starts: Vec<u32>,
    pub steps: Vec<CountedStep<C, N>>,
    /// By step: the ancestor.
    pub ancestors: Vec<Position>,
    /// By step: the network's arc that is one of its paths, or [`NONE`].
    arcs: Vec<u32>,
    _memory: Reservation,
}

impl<'a, C: Cell, N: PathCount> CountedHierarchy<'a, C, N> {
    /// `hierarchy` must have kept the shortcuts that tie.
    pub fn new(
        hierarchy: &Hierarchy<C>,
        tree: &'a Tree,
        traffic: &Traffic,
        control: &Control,
    ) -> Result<Self, Stop> {
        let slopes = &[Slope::Up, Slope::Down][..1 + usize::from(traffic.backward.is_some())];
        let of_slope = |slope| if slope == Slope::Up { hierarchy.up() } else { hierarchy.down() };
        let n = tree.depth.len();
        let count: usize = slopes.iter().map(|&it| of_slope(it).of_all(0..n as u32).len()).sum();
        u32::try_from(count + n).map_err(|_| Stop::MemoryLimit)?;
        let bytes =
            count * size_of::<(CountedStep<C, N>, Position, u32)>() + n * size_of::<[u32; 3]>();
        let mut this = Self {
            tree,
            slopes,
            _memory: control.reserve(bytes)?,
            starts: vec![0],
            steps: Vec::with_capacity(count),
            ancestors: Vec::with_capacity(count),
            arcs: Vec::with_capacity(count),
        };
        let mut path = Vec::new();
        for (position, &depth) in (0..).zip(&tree.depth) {
            path.truncate(depth as usize);
            path.push(position);
            for &slope in slopes {
                for shortcut in of_slope(slope).of(position) {
                    let (length, ancestor) = (shortcut.length, path[shortcut.depth as usize]);
                    let [low, high] = [position, ancestor].map(|it| tree.vertex_at[it as usize]);
                    let ends = if slope == Slope::Up { [low, high] } else { [high, low] };
                    let arc = traffic.forward.index_of(ends);
                    let arc = arc.filter(|&arc| C::from_code(traffic.length(arc)) == length);
                    let (slot, count) =
                        (this.steps.len() as u32 + position + 1, N::ONE.only_if(arc.is_some()));
                    this.steps.push(CountedStep { row: shortcut.depth, slot, length, count });
                    this.ancestors.push(ancestor);
                    this.arcs.push(arc.map_or(NONE, |arc| arc as u32));
                }
                this.starts.push(this.steps.len() as u32);
            }
        }
        let mut triangles = Vec::new();
        for position in (0..n as Position).rev() {
            this.find_triangles(position, &mut triangles, control)?;
            for &[first, second, whole] in &triangles {
                let paths = this.steps[first].count * this.steps[second].count;
                this.steps[whole].count = this.steps[whole].count + paths;
            }
        }
        Ok(this)
    }

    /// Where the steps of one slope at `position` are.
    #[inline(always)]
    pub fn indices(&self, position: Position, slope: Slope) -> Range<usize> {
        let lists = self.slopes.len();
        let list = position as usize * lists + (slope as usize).min(lists - 1);
        self.starts[list] as usize..self.starts[list + 1] as usize
    }

    /// The slot of the vertex at `position`, or the end of all slots.
    #[inline(always)]
    pub fn slot(&self, position: Position) -> usize {
        self.starts[position as usize * self.slopes.len()] as usize + position as usize
    }

    /// Lists each two steps at `position` that make up a shortest path of a third.
    fn find_triangles(
        &self,
        position: Position,
        found: &mut Vec<[usize; 3]>,
        control: &Control,
    ) -> Result<(), Stop> {
        let size = self.slot(position + 1) - self.slot(position);
        if position.is_multiple_of(UNWATCHED_POSITIONS) || size > UNWATCHED_SHORTCUTS {
            control.check()?;
        }
        found.clear();
        let depth = |step: usize| self.steps[step].row;
        // Contraction may shorten a shortcut by way of a higher vertex. It then stands for no path.
        let has_paths = |&step: &usize| self.steps[step].count.get() > 0.0;
        for &slope in self.slopes {
            // The third belongs to the lower of the two ancestors, which is that of the first.
            for first in self.indices(position, slope).filter(has_paths) {
                let mut wholes = self.indices(self.ancestors[first], slope.opposite()).peekable();
                let seconds = self.indices(position, slope.opposite()).filter(has_paths);
                for second in seconds.take_while(|&it| depth(it) < depth(first)) {
                    while wholes.next_if(|&it| depth(it) < depth(second)).is_some() {}
                    let length = self.steps[first].length.plus(self.steps[second].length);
                    let is_whole =
                        |&it: &usize| depth(it) == depth(second) && self.steps[it].length == length;
                    found.extend(wholes.next_if(is_whole).map(|whole| [first, second, whole]));
                }
            }
        }
        Ok(())
    }

    /// From the flows by slot to those of the network.
    pub fn unpack(
        &self,
        mut by_slot: Vec<f64>,
        traffic: &Traffic,
        control: &Control,
    ) -> Result<Flows, Stop> {
        let (n, mut triangles) = (self.tree.depth.len(), Vec::new());
        let mut flows = vec![0.0; traffic.flow_count()];
        let share = |by_slot: &[f64], step: CountedStep<C, N>, paths: N| {
            by_slot[step.slot as usize] * (paths / step.count).get()
        };
        for (position, &vertex) in (0..).zip(&self.tree.vertex_at) {
            self.find_triangles(position, &mut triangles, control)?;
            flows[vertex as usize] = by_slot[self.slot(position)];
            for triangle in &triangles {
                let [first, second, whole] = triangle.map(|step| self.steps[step]);
                let flow = share(&by_slot, whole, first.count * second.count);
                by_slot[first.slot as usize] += flow;
                by_slot[second.slot as usize] += flow;
                flows[vertex as usize] += flow;
            }
        }
        let arcs = self.steps.iter().zip(&self.arcs).filter(|it| traffic.by_arc && *it.1 != NONE);
        arcs.for_each(|(&step, &arc)| flows[n + arc as usize] = share(&by_slot, step, N::ONE));
        Ok(flows)
    }
}
