//! From a list of edges to sorted rows, without a cache miss for each arc.
//!
//! Arcs are first dealt into *buckets* of consecutive rows, as keys that hold the row within the
//! bucket above the head. Each bucket then fits the cache, and sorting its keys sorts all its rows.

use std::borrow::Cow;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;

use crate::{AHEAD, Vertex, prefetch};

/// Below this many arcs, handing rows to other threads costs more than it saves.
const PARALLEL_ARCS: usize = 1 << 16;

/// An owned list is given back this many edges at a time, as the graph takes its place.
const STAGE_EDGES: usize = 1 << 22;

/// The most arcs in an average bucket.
const BUCKET_ARCS: u64 = 1 << 14;

/// Buckets of these sizes are sorted by digits. A larger one is not worth the second copy.
const SORTED_BY_DIGITS: std::ops::Range<usize> = 1 << 9..1 << 20;
const DIGIT_BITS: u32 = 11;
const DIGITS: usize = u32::BITS.div_ceil(DIGIT_BITS) as usize;

/// The larger end of the first edge that names a vertex beyond the last.
pub(crate) struct Stray(pub Vertex);

#[derive(Clone, Copy)]
struct Keys {
    head_bits: u32,
    row_bits: u32,
}

impl Keys {
    fn new(vertex_count: usize, arcs: usize) -> Self {
        let head_bits = vertex_count.next_power_of_two().ilog2();
        let rows = BUCKET_ARCS * vertex_count as u64 / arcs.max(1) as u64;
        Self { head_bits, row_bits: rows.max(1).ilog2().min(u32::BITS - head_bits).min(head_bits) }
    }

    #[inline]
    fn bucket(self, tail: Vertex) -> usize {
        (tail >> self.row_bits) as usize
    }

    #[inline]
    fn key(self, tail: Vertex, head: Vertex) -> u32 {
        (tail & ((1 << self.row_bits) - 1)) << self.head_bits | head
    }
}

/// The offsets and heads of the graph with these edges, without loops or repeats.
pub(crate) fn of_edges(
    vertex_count: usize,
    edges: Cow<[[Vertex; 2]]>,
) -> Result<(Vec<u32>, Vec<Vertex>), Stray> {
    let keys = Keys::new(vertex_count, 2 * edges.len());
    let (starts, mut heads) = deal(keys, vertex_count, edges)?;
    let offsets = shared_zeros(vertex_count + 1);
    for_each_row(0, &starts, &mut heads, &|bucket, arcs| {
        sort(arcs, keys.head_bits + keys.row_bits);
        let ends = &offsets[1 + (bucket << keys.row_bits)..];
        let (mut kept, mut previous) = (0, arcs.first().map_or(0, |key| !key));
        let Keys { head_bits, .. } = keys;
        for at in 0..arcs.len() {
            let key = arcs[at];
            arcs[kept] = key & ((1 << head_bits) - 1);
            kept += usize::from(std::mem::replace(&mut previous, key) != key);
            ends[(key >> head_bits) as usize].store(kept as u32, Relaxed);
        }
    });

    // Rows end within their buckets so far, and empty ones at zero.
    let (mut offsets, mut kept) = (unshared(offsets), 0);
    for (ends, &start) in offsets[1..].chunks_mut(1 << keys.row_bits).zip(&starts) {
        let mut length = 0;
        for end in ends {
            length = length.max(*end);
            *end = kept + length;
        }
        heads.copy_within(start as usize..(start + length) as usize, kept as usize);
        kept += length;
    }
    heads.truncate(kept as usize);
    heads.shrink_to_fit();
    Ok((offsets, heads))
}

/// Where each bucket starts, and the keys of all arcs, bucket by bucket.
fn deal(
    keys: Keys,
    vertex_count: usize,
    mut edges: Cow<[[Vertex; 2]]>,
) -> Result<(Vec<u32>, Vec<u32>), Stray> {
    let buckets = vertex_count.div_ceil(1 << keys.row_bits);
    // Each share of the edges needs a cursor in each bucket.
    let useful = edges.len() / PARALLEL_ARCS.max(buckets);
    let shares = if useful > 1 { useful.min(rayon::current_num_threads()) } else { 1 };
    let mut cursors = vec![vec![0u32; buckets]; shares];
    let is_stray = |&v: &Vertex| v as usize >= vertex_count;
    for stage in edges.chunks(STAGE_EDGES) {
        let is_sound = all_shares(stage, &mut cursors, &|edges, counts| {
            edges.iter().all(|&[u, v]| {
                let is_sound = !is_stray(&u.max(v));
                if is_sound && u != v {
                    counts[keys.bucket(u)] += 1;
                    counts[keys.bucket(v)] += 1;
                }
                is_sound
            })
        });
        if !is_sound {
            return Err(Stray(stage.iter().map(|&[u, v]| u.max(v)).find(is_stray).unwrap_or(0)));
        }
    }
    let (mut starts, mut total) = (vec![0], 0);
    starts.extend((0..buckets).map(|bucket| {
        cursors.iter_mut().for_each(|it| total += std::mem::replace(&mut it[bucket], total));
        total
    }));
    let (dealt, mut end) = (shared_zeros(total as usize), edges.len());
    for start in (0..end).step_by(STAGE_EDGES).rev() {
        all_shares(
            &edges[start..std::mem::replace(&mut end, start)],
            &mut cursors,
            &|edges, cursors| {
                place(keys, edges, cursors, &dealt);
                true
            },
        );
        if let Cow::Owned(edges) = &mut edges {
            edges.truncate(start);
            edges.shrink_to_fit();
        }
    }
    Ok((starts, unshared(dealt)))
}

fn place(keys: Keys, edges: &[[Vertex; 2]], cursors: &mut [u32], dealt: &[AtomicU32]) {
    for (at, &[u, v]) in edges.iter().enumerate().filter(|(_, [u, v])| u != v) {
        for &later in edges.get(at + AHEAD).into_iter().flatten() {
            prefetch(dealt, cursors[keys.bucket(later)] as usize);
        }
        for (tail, head) in [(u, v), (v, u)] {
            let cursor = &mut cursors[keys.bucket(tail)];
            dealt[*cursor as usize].store(keys.key(tail, head), Relaxed);
            *cursor += 1;
        }
    }
}

type ShareTask<'a> = dyn Fn(&[[Vertex; 2]], &mut [u32]) -> bool + Sync + 'a;

/// Whether `task` holds for each share of some edges, with the cursors of that share.
fn all_shares(edges: &[[Vertex; 2]], cursors: &mut [Vec<u32>], task: &ShareTask) -> bool {
    let share = edges.len().div_ceil(cursors.len());
    match cursors {
        [only] => task(edges, only),
        _ => edges.par_chunks(share).zip(cursors).all(|(edges, cursors)| task(edges, cursors)),
    }
}

/// Threads write to places of their own that no slices could part. Both conversions are in place.
fn shared_zeros(count: usize) -> Vec<AtomicU32> {
    vec![0; count].into_iter().map(AtomicU32::new).collect()
}

fn unshared(numbers: Vec<AtomicU32>) -> Vec<u32> {
    numbers.into_iter().map(AtomicU32::into_inner).collect()
}

/// Sorts keys of so many `bits`, from the lowest digit up.
fn sort(keys: &mut [u32], bits: u32) {
    if !SORTED_BY_DIGITS.contains(&keys.len()) {
        return keys.sort_unstable();
    }
    let digit = |key: u32, place: usize| (key >> (place as u32 * DIGIT_BITS)) % (1 << DIGIT_BITS);
    let mut starts = [[0u32; 1 << DIGIT_BITS]; DIGITS];
    for &key in &*keys {
        (0..DIGITS).for_each(|place| starts[place][digit(key, place) as usize] += 1);
    }
    let (mut spare, places) = (vec![0; keys.len()], bits.div_ceil(DIGIT_BITS) as usize);
    let (mut from, mut to) = (&mut *keys, &mut spare[..]);
    for (place, starts) in starts.iter_mut().enumerate().take(places) {
        starts.iter_mut().fold(0, |total, start| total + std::mem::replace(start, total));
        for &key in &*from {
            let start = &mut starts[digit(key, place) as usize];
            to[*start as usize] = key;
            *start += 1;
        }
        std::mem::swap(&mut from, &mut to);
    }
    if places % 2 == 1 {
        to.copy_from_slice(from);
    }
}

/// Calls `visit` on the rows that `offsets` delimits, numbered from `first`, in parallel.
pub(crate) fn for_each_row(
    first: usize,
    offsets: &[u32],
    targets: &mut [Vertex],
    visit: &(impl Fn(usize, &mut [Vertex]) + Sync),
) {
    let local = |offset: u32| (offset - offsets[0]) as usize;
    if targets.len() < PARALLEL_ARCS || offsets.len() <= 2 {
        for (row, ends) in offsets.windows(2).enumerate() {
            visit(first + row, &mut targets[local(ends[0])..local(ends[1])]);
        }
    } else {
        let middle = offsets.len() / 2;
        let (left, right) = targets.split_at_mut(local(offsets[middle]));
        rayon::join(
            || for_each_row(first, &offsets[..=middle], left, visit),
            || for_each_row(first + middle, &offsets[middle..], right, visit),
        );
    }
}
