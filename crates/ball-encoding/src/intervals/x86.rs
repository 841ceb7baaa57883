//! The sweeps in AVX-512, and prefetching.
//!
//! Both sweeps merge two lists of borders, 16 at a time, and keep some of the merged values.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use crate::avx512::Avx512;

/// Borders in a vector. The output needs this much room beyond the length of both inputs.
const LANES: usize = 16;

const ODD_LANES: u16 = 0xAAAA;

impl Avx512 {
    /// Writes the union's borders, and returns how many there are.
    #[inline]
    pub fn unite(self, a: &[u32], b: &[u32], out: &mut [u32]) -> usize {
        // SAFETY: `self` exists only where `detect` found the features.
        unsafe { unite(a, b, out) }
    }

    /// Writes the symmetric difference's borders, and returns how many there are.
    #[inline]
    pub fn differ(self, a: &[u32], b: &[u32], out: &mut [u32]) -> usize {
        // SAFETY: `self` exists only where `detect` found the features.
        unsafe { differ(a, b, out) }
    }
}

/// Starts to bring `value` into the cache.
#[inline]
pub(super) fn prefetch<T>(value: *const T) {
    // SAFETY: every x86-64 processor has SSE, and a prefetch faults on no address.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(value.cast()) }
}

/// Each border gets a low bit, set on ends, so that at one place starts come first. After an even
/// number of borders, none or both of the sets are open. So a start at an even index opens the
/// union, and an end at an odd index closes it.
#[target_feature(enable = "avx512f,popcnt")]
fn unite(a: &[u32], b: &[u32], out: &mut [u32]) -> usize {
    let one = _mm512_set1_epi32(1);
    let ends = _mm512_maskz_mov_epi32(ODD_LANES, one);
    let mut at = 0;
    // Rotating, unlike shifting, leaves the padding as it is.
    let tag = |borders| _mm512_or_si512(_mm512_rol_epi32::<1>(borders), ends);
    merge(a, b, tag, |merged, valid| {
        let keep = valid & !(_mm512_test_epi32_mask(merged, one) ^ ODD_LANES);
        at += store_kept(_mm512_srli_epi32::<1>(merged), keep, &mut out[at..]);
    });
    at
}

#[target_feature(enable = "avx512f,popcnt")]
fn differ(a: &[u32], b: &[u32], out: &mut [u32]) -> usize {
    let (mut at, mut earlier) = (0, _mm512_set1_epi32(-1));
    let keep_singles = |merged, valid| {
        let shifted = _mm512_alignr_epi32::<15>(merged, earlier);
        let repeats = _mm512_mask_cmpeq_epi32_mask(valid, merged, shifted);
        // A repeat in the first lane takes back the last value written.
        at -= usize::from(repeats & 1);
        at += store_kept(merged, valid & !(repeats | repeats >> 1), &mut out[at..]);
        earlier = merged;
    };
    merge(a, b, |borders| borders, keep_singles);
    at
}

/// Hands `emit` the tagged values of both lists in order, with a mask of the lanes in use.
/// Lists are padded with `u32::MAX`, which `tag` must leave unchanged.
#[inline]
#[target_feature(enable = "avx512f,popcnt")]
fn merge<'a>(
    mut a: &'a [u32],
    mut b: &'a [u32],
    tag: impl Fn(__m512i) -> __m512i,
    mut emit: impl FnMut(__m512i, u16),
) {
    let mut left = a.len() + b.len();
    let (mut high, mut next) = (tag(load(a)), tag(load(b)));
    (a, b) = (&a[a.len().min(LANES)..], &b[b.len().min(LANES)..]);
    loop {
        let reverse = _mm512_set_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
        let falling = _mm512_permutexvar_epi32(reverse, next);
        emit(sort_bitonic(_mm512_min_epu32(high, falling)), first_lanes(left));
        high = sort_bitonic(_mm512_max_epu32(high, falling));
        left = left.saturating_sub(LANES);
        if a.is_empty() && b.is_empty() {
            return emit(high, first_lanes(left));
        }
        let head = |list: &[u32]| list.first().copied().unwrap_or(u32::MAX);
        (a, b) = std::hint::select_unpredictable(head(a) <= head(b), (a, b), (b, a));
        next = tag(load(a));
        a = &a[a.len().min(LANES)..];
    }
}

/// Sorts lanes that rise and then fall, or the reverse.
#[inline]
#[target_feature(enable = "avx512f")]
fn sort_bitonic(v: __m512i) -> __m512i {
    let exchange =
        |v, other, upper| _mm512_mask_max_epu32(_mm512_min_epu32(v, other), upper, v, other);
    let v = exchange(v, _mm512_shuffle_i32x4::<0b0100_1110>(v, v), 0xFF00);
    let v = exchange(v, _mm512_shuffle_i32x4::<0b1011_0001>(v, v), 0xF0F0);
    let v = exchange(v, _mm512_shuffle_epi32::<0b0100_1110>(v), 0xCCCC);
    exchange(v, _mm512_shuffle_epi32::<0b1011_0001>(v), ODD_LANES)
}

#[inline]
fn first_lanes(count: usize) -> u16 {
    ((1u32 << count.min(LANES)) - 1) as u16
}

#[inline]
#[target_feature(enable = "avx512f")]
fn load(list: &[u32]) -> __m512i {
    let (padding, lanes) = (_mm512_set1_epi32(-1), first_lanes(list.len()));
    // SAFETY: only the lanes of the mask are read, and they lie within `list`.
    unsafe { _mm512_mask_loadu_epi32(padding, lanes, list.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx512f,popcnt")]
fn store_kept(values: __m512i, keep: u16, out: &mut [u32]) -> usize {
    let out = &mut out[..LANES];
    // SAFETY: `out` has just been cut to the length of one vector.
    unsafe {
        _mm512_storeu_epi32(out.as_mut_ptr().cast(), _mm512_maskz_compress_epi32(keep, values))
    };
    keep.count_ones() as usize
}
