//! Line sweeps over sets of places.
//!
//! A set is written as its *borders*: the increasing places at which membership changes. So
//! `[2, 5, 7, 8]` is the intervals 2..5 and 7..8. Equal sets have equal borders. Borders are below
//! 2³¹, as vertices are.

#[cfg(target_arch = "x86_64")]
use crate::avx512::Avx512;

/// A sweep may write this far beyond the length of its inputs.
const SLACK: usize = 16;

/// The set's intervals, each as its first place and the place after its last.
#[inline]
pub(super) fn intervals(borders: &[u32]) -> &[[u32; 2]] {
    borders.as_chunks().0
}

pub(super) fn contains(borders: &[u32], place: u32) -> bool {
    borders.partition_point(|&border| border <= place) % 2 == 1
}

/// Adds an interval that starts no earlier than the set's last one.
#[inline]
pub(super) fn append(borders: &mut Vec<u32>, [start, end]: [u32; 2]) {
    match borders.last_mut() {
        Some(reach) if start <= *reach => *reach = end.max(*reach),
        _ => borders.extend([start, end]),
    }
}

/// A reusable buffer for a sweep's result, which is written without branching on its length.
pub(super) struct Sweep {
    buffer: Vec<u32>,
    length: usize,
    #[cfg(target_arch = "x86_64")]
    vectors: Option<Avx512>,
}

impl Default for Sweep {
    fn default() -> Self {
        Self {
            buffer: Vec::new(),
            length: 0,
            #[cfg(target_arch = "x86_64")]
            vectors: Avx512::detect(),
        }
    }
}

impl Sweep {
    #[inline]
    pub fn borders(&self) -> &[u32] {
        &self.buffer[..self.length]
    }

    /// Becomes the union of two sets.
    #[inline]
    pub fn unite(&mut self, a: &[u32], b: &[u32]) {
        self.make_room(a.len() + b.len());
        #[cfg(target_arch = "x86_64")]
        if let Some(vectors) = self.vectors {
            self.length = vectors.unite(a, b, &mut self.buffer);
            return;
        }
        self.length = unite(intervals(a), intervals(b), &mut self.buffer);
    }

    /// Becomes the symmetric difference, whose borders are those of just one of the two sets.
    #[inline]
    pub fn differ(&mut self, a: &[u32], b: &[u32]) {
        self.make_room(a.len() + b.len());
        #[cfg(target_arch = "x86_64")]
        if let Some(vectors) = self.vectors {
            self.length = vectors.differ(a, b, &mut self.buffer);
            return;
        }
        self.length = differ(a, b, &mut self.buffer);
    }

    #[inline]
    fn make_room(&mut self, length: usize) {
        if self.buffer.len() < length + SLACK {
            self.buffer.resize(length + 4 * SLACK, 0);
        }
    }
}

fn unite(a: &[[u32; 2]], b: &[[u32; 2]], out: &mut [u32]) -> usize {
    let Some(&[first, _]) = a.first().into_iter().chain(b.first()).min() else { return 0 };
    let (mut at, mut reach) = (1, first);
    out[0] = first;
    let mut add = |[start, end]: [u32; 2]| {
        out[at..at + 2].copy_from_slice(&[reach, start]);
        at += 2 * usize::from(start > reach);
        reach = reach.max(end);
    };
    let (mut i, mut j) = (0, 0);
    while i < a.len() && j < b.len() {
        let from_a = a[i][0] <= b[j][0];
        add(std::hint::select_unpredictable(from_a, a[i], b[j]));
        i += usize::from(from_a);
        j += usize::from(!from_a);
    }
    if i < a.len() { &a[i..] } else { &b[j..] }.iter().copied().for_each(add);
    out[at] = reach;
    at + 1
}

fn differ(a: &[u32], b: &[u32], out: &mut [u32]) -> usize {
    let (mut i, mut j, mut at) = (0, 0, 0);
    while i < a.len() && j < b.len() {
        let (x, y) = (a[i], b[j]);
        out[at] = x.min(y);
        at += usize::from(x != y);
        i += usize::from(x <= y);
        j += usize::from(y <= x);
    }
    let rest = if i < a.len() { &a[i..] } else { &b[j..] };
    out[at..at + rest.len()].copy_from_slice(rest);
    at + rest.len()
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    fn borders_of(places: impl Iterator<Item = u32>) -> Vec<u32> {
        let mut borders = Vec::new();
        places.for_each(|place| append(&mut borders, [place, place + 1]));
        borders
    }

    #[test]
    fn vector_and_portable_sweeps_agree_with_membership() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let (mut sweep, mut out) = (Sweep::default(), [0; 400]);
        for round in 0..5000 {
            let end = if round % 2 == 0 { 200 } else { i32::MAX as u32 };
            let places = end - rng.random_range(0..200)..end;
            let [a, b] = [rng.random(), rng.random()]
                .map(|share| borders_of(places.clone().filter(|_| rng.random_bool(share))));
            let union = borders_of(places.clone().filter(|&x| contains(&a, x) || contains(&b, x)));
            let difference = borders_of(places.filter(|&x| contains(&a, x) != contains(&b, x)));
            sweep.unite(&a, &b);
            let length = unite(intervals(&a), intervals(&b), &mut out);
            assert_eq!([sweep.borders(), &out[..length]], [union.as_slice(); 2]);
            sweep.differ(&a, &b);
            let length = differ(&a, &b, &mut out);
            assert_eq!([sweep.borders(), &out[..length]], [difference.as_slice(); 2]);
        }
    }
}
