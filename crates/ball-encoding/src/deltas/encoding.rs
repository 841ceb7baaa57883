//! Balls in a row, each kept as its difference from the one before.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use diam_graph::{Control, Reservation, Stop, Vertex};
use rayon::prelude::*;

/// The number of consecutive deltas that are listed by one thread and share an allocation.
pub(super) const SEGMENT: usize = 256;

type ListDelta<'a> = dyn Fn(&[Vertex], usize, &mut Vec<Vertex>) + Sync + 'a;

#[derive(Debug)]
pub(super) struct Segment {
    /// Delta `i` is `members[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    members: Vec<Vertex>,
    _reservation: Reservation,
}

/// Collects deltas into segments, and keeps its room from one segment to the next.
#[derive(Default)]
pub(super) struct SegmentWriter {
    ends: Vec<usize>,
    members: Vec<Vertex>,
}

impl SegmentWriter {
    /// Has `list` append the members of the next delta, and returns their number.
    pub fn push(&mut self, list: impl FnOnce(&mut Vec<Vertex>)) -> usize {
        let start = self.members.len();
        list(&mut self.members);
        self.ends.push(self.members.len());
        self.members.len() - start
    }

    /// The deltas since the last segment.
    pub fn finish(&mut self, control: &Control) -> Result<Segment, Stop> {
        let per_place = size_of::<usize>() + size_of::<Vertex>();
        let bytes = size_of_val(&self.members[..]) + per_place * (self.ends.len() + 1);
        let _reservation = control.reserve(bytes)?;
        let bounds = std::iter::once(0).chain(self.ends.drain(..)).collect();
        let members = self.members.clone();
        self.members.clear();
        Ok(Segment { bounds, members, _reservation })
    }
}

/// One ball per vertex, in an order of the vertices. Delta `i` is the symmetric difference of the
/// balls at places `i − 1` and `i`, and delta 0 is the first ball itself.
///
/// It takes 4 bytes per member of a delta, and 12 per vertex.
#[derive(Debug)]
pub struct DeltaEncoding {
    order: Vec<Vertex>,
    segments: Vec<Segment>,
}

impl DeltaEncoding {
    /// The balls of radius 0.
    pub fn singletons(vertex_count: usize, control: &Control) -> Result<Self, Stop> {
        Self::singletons_in((0..vertex_count as Vertex).collect(), control)
    }

    pub(super) fn singletons_in(order: Vec<Vertex>, control: &Control) -> Result<Self, Stop> {
        Self::from_deltas(order, control, &|order, place, delta| {
            delta.extend(&order[place.saturating_sub(1)..=place]);
        })
    }

    /// Every segment but the last must hold [`SEGMENT`] deltas.
    pub(super) fn from_segments(order: Vec<Vertex>, segments: Vec<Segment>) -> Self {
        Self { order, segments }
    }

    /// Calls `list(order, place, members)`, in parallel, to append each delta.
    pub(super) fn from_deltas(
        order: Vec<Vertex>,
        control: &Control,
        list: &ListDelta,
    ) -> Result<Self, Stop> {
        let done = AtomicU64::new(0);
        let list_segment = |writer: &mut SegmentWriter, index: usize| {
            let places = index * SEGMENT..order.len().min((index + 1) * SEGMENT);
            let count = places.len() as u64;
            for place in places {
                control.check()?;
                writer.push(|members| list(&order, place, members));
            }
            let done = done.fetch_add(count, Relaxed) + count;
            control.report("listing differences", done, order.len() as u64);
            writer.finish(control)
        };
        let indices = (0..order.len().div_ceil(SEGMENT)).into_par_iter();
        let segments =
            indices.map_init(SegmentWriter::default, list_segment).collect::<Result<_, Stop>>()?;
        Ok(Self { order, segments })
    }

    /// The centres of the balls, by place.
    pub fn order(&self) -> &[Vertex] {
        &self.order
    }

    /// The delta at `place`, in no particular order. Panics if there is no such place.
    pub fn delta(&self, place: usize) -> &[Vertex] {
        let Segment { bounds, members, .. } = &self.segments[place / SEGMENT];
        &members[bounds[place % SEGMENT]..bounds[place % SEGMENT + 1]]
    }

    /// The sum of the sizes of all deltas.
    pub fn total_size(&self) -> u64 {
        self.segments.iter().map(|segment| segment.members.len() as u64).sum()
    }

    /// Calls `visit(place, holds, size)` on each ball in turn, where `holds[v]` says whether the
    /// ball holds `v`. The whole sweep takes time linear in the encoding.
    ///
    /// ```
    /// use ball_encoding::DeltaEncoding;
    /// use diam_graph::Control;
    ///
    /// let control = Control::new();
    /// let encoding = DeltaEncoding::singletons(3, &control)?;
    /// encoding.for_each_ball(&control, |place, holds, size| {
    ///     assert!(holds[encoding.order()[place] as usize] && size == 1);
    /// })?;
    /// # Ok::<(), diam_graph::Stop>(())
    /// ```
    pub fn for_each_ball(
        &self,
        control: &Control,
        mut visit: impl FnMut(usize, &[bool], u32),
    ) -> Result<(), Stop> {
        let mut holds = vec![false; self.order.len()];
        let mut size = 0;
        for place in 0..self.order.len() {
            if place % SEGMENT == 0 {
                control.check()?;
            }
            let delta = self.delta(place);
            let mut left = 0;
            for &v in delta {
                let held = &mut holds[v as usize];
                left += u32::from(*held);
                *held = !*held;
            }
            size = size - left + (delta.len() as u32 - left);
            visit(place, &holds, size);
        }
        Ok(())
    }
}
