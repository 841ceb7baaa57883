//! Hints for arrays that are read at random. None changes a result.

use std::mem::MaybeUninit;

/// How many steps ahead a tight loop should ask.
pub const AHEAD: usize = 32;

/// Starts to bring `items[index]` into the cache. Unlike a load it holds nothing up, and any index
/// will do.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    let _address = items.as_ptr().wrapping_add(index);
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    #[allow(unsafe_code)]
    // SAFETY: the target has SSE, and a prefetch neither reads nor faults, whatever the address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(_address.cast());
    }
}

/// Asks Linux to back memory that is not yet touched with huge pages. In a table of a hundred
/// megabytes, finding the page otherwise takes longer than reading the item.
pub fn prefer_huge_pages<T>(_untouched: &mut [MaybeUninit<T>]) {
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let (bytes, start) = (size_of_val(_untouched), _untouched.as_mut_ptr().cast::<u8>());
        let skipped = start.align_offset(HUGE_PAGE);
        let whole = bytes.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if whole > HUGE_PAGE {
            #[allow(unsafe_code)]
            // SAFETY: the range lies within the slice, and this advice changes no contents.
            unsafe {
                libc::madvise(start.add(skipped).cast(), whole, libc::MADV_HUGEPAGE)
            };
        }
    }
}
