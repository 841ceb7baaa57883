//! Sorts runs into those that cover a range of places, those that only meet it, and the rest.

use std::ops::Range;

use diam_graph::Vertex;

#[cfg(target_arch = "x86_64")]
use crate::avx512::Avx512;

/// The places `start..end` of a part, all of whose balls hold `vertex`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(8))]
pub(super) struct Run {
    pub vertex: Vertex,
    pub start: u16,
    pub end: u16,
}

/// How many runs went to each output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Counts {
    pub covering: usize,
    pub meeting: usize,
}

/// Writes the vertices of the runs that cover `places`, and the other runs that meet it, in order.
/// Each output must be as long as `runs`.
pub(super) fn sift(
    runs: &[Run],
    places: &Range<u16>,
    covering: &mut [Vertex],
    meeting: &mut [Run],
) -> Counts {
    #[cfg(target_arch = "x86_64")]
    if let Some(vectors) = Avx512::detect() {
        let (whole, rest) = runs.as_chunks();
        let counts = vectors.sift(whole, places, covering, meeting);
        return sift_on(counts, rest, places, covering, meeting);
    }
    sift_on(Counts::default(), runs, places, covering, meeting)
}

fn sift_on(
    mut counts: Counts,
    runs: &[Run],
    &Range { start, end }: &Range<u16>,
    covering: &mut [Vertex],
    meeting: &mut [Run],
) -> Counts {
    // Both outputs are always written, since a branch here could not be predicted.
    for &run in runs {
        let covers = (run.start <= start) & (end <= run.end);
        let meets = (run.start < end) & (start < run.end);
        covering[counts.covering] = run.vertex;
        counts.covering += usize::from(covers);
        meeting[counts.meeting] = run;
        counts.meeting += usize::from(meets & !covers);
    }
    counts
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::offset_of;

    use super::{Avx512, Counts, Range, Run, Vertex};

    /// Runs in a vector.
    const LANES: usize = size_of::<__m512i>() / size_of::<Run>();

    const START_SHIFT: u32 = u8::BITS * offset_of!(Run, start) as u32;
    const END_SHIFT: u32 = u8::BITS * offset_of!(Run, end) as u32;

    impl Avx512 {
        pub(super) fn sift(
            self,
            runs: &[[Run; LANES]],
            places: &Range<u16>,
            covering: &mut [Vertex],
            meeting: &mut [Run],
        ) -> Counts {
            // SAFETY: `self` exists only where `detect` found the features.
            unsafe { sift(runs, places, covering, meeting) }
        }
    }

    #[target_feature(enable = "avx512f,popcnt")]
    fn sift(
        runs: &[[Run; LANES]],
        places: &Range<u16>,
        covering: &mut [Vertex],
        meeting: &mut [Run],
    ) -> Counts {
        let start = _mm512_set1_epi64(places.start.into());
        let end = _mm512_set1_epi64(places.end.into());
        let place_bits = _mm512_set1_epi64(u16::MAX.into());
        let mut counts = Counts::default();
        for chunk in runs {
            // SAFETY: the chunk is one vector long, and a run has no padding.
            let runs = unsafe { _mm512_loadu_si512(chunk.as_ptr().cast()) };
            let starts = _mm512_and_si512(_mm512_srli_epi64::<START_SHIFT>(runs), place_bits);
            let ends = _mm512_srli_epi64::<END_SHIFT>(runs);
            let covers =
                _mm512_cmple_epi64_mask(starts, start) & _mm512_cmple_epi64_mask(end, ends);
            let meets = _mm512_cmplt_epi64_mask(starts, end)
                & _mm512_cmplt_epi64_mask(start, ends)
                & !covers;
            let vertices = _mm512_cvtepi64_epi32(_mm512_maskz_compress_epi64(covers, runs));
            let kept = _mm512_maskz_compress_epi64(meets, runs);
            let covering = &mut covering[counts.covering..][..LANES];
            let meeting = &mut meeting[counts.meeting..][..LANES];
            // SAFETY: each slice is as long as its vector, and any bits make a vertex or a run.
            unsafe {
                _mm256_storeu_si256(covering.as_mut_ptr().cast(), vertices);
                _mm512_storeu_si512(meeting.as_mut_ptr().cast(), kept);
            }
            counts.covering += covers.count_ones() as usize;
            counts.meeting += meets.count_ones() as usize;
        }
        counts
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    #[test]
    fn vector_and_portable_sifts_agree() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for length in 0..200 {
            let lowest = [0, u16::MAX / 2 - 4, u16::MAX - 8][length % 3];
            let mut range = || {
                let start = rng.random_range(lowest..lowest + 8);
                start..rng.random_range(start + 1..=lowest + 8)
            };
            let places = range();
            let run = |index| {
                let Range { start, end } = range();
                Run { vertex: !(index as Vertex), start, end }
            };
            let runs: Vec<_> = (0..length).map(run).collect();
            let (mut covering, mut meeting) = (vec![0; length], runs.clone());
            let counts = sift(&runs, &places, &mut covering, &mut meeting);
            let (mut plain_covering, mut plain_meeting) = (vec![0; length], runs.clone());
            let none = Counts::default();
            assert_eq!(
                counts,
                sift_on(none, &runs, &places, &mut plain_covering, &mut plain_meeting)
            );
            assert_eq!(covering[..counts.covering], plain_covering[..counts.covering]);
            assert_eq!(meeting[..counts.meeting], plain_meeting[..counts.meeting]);
        }
    }
}
