//! The last guard against running out of memory, for whatever no booking covers.
//!
//! Rust aborts the process when an allocation fails. Here the failure is counted instead, and the
//! worker that met it waits for memory, while the front that watches the count stops the work.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicPtr, AtomicUsize, Ordering::SeqCst};
use std::time::Duration;
use std::{ptr, thread};

/// Addresses that are held untouched, and given up so that a stop can still be reported.
const RESERVE: Layout = Layout::new::<[u8; 8 << 20]>();
static HELD: AtomicPtr<u8> = AtomicPtr::new(ptr::null_mut());

static FAILURES: AtomicUsize = AtomicUsize::new(0);
static WAITING: AtomicUsize = AtomicUsize::new(0);

const RETRY_AFTER: Duration = Duration::from_millis(100);

/// The system's allocator, but a thread of a pool waits for memory where it would abort. A front
/// that makes this its `#[global_allocator]` must keep a [`MemoryWatch`](crate::MemoryWatch).
pub struct PatientAllocator;

/// How many allocations have failed so far.
pub(crate) fn failures() -> usize {
    FAILURES.load(SeqCst)
}

/// How many threads wait for memory now.
pub(crate) fn waiting() -> usize {
    WAITING.load(SeqCst)
}

/// Sets the reserve aside, unless it is there.
#[allow(unsafe_code)]
pub(crate) fn hold_reserve() {
    if HELD.load(SeqCst).is_null() {
        // SAFETY: the layout is not empty.
        replace_reserve(unsafe { System.alloc(RESERVE) });
    }
}

#[allow(unsafe_code)]
fn replace_reserve(new: *mut u8) {
    let old = HELD.swap(new, SeqCst);
    if !old.is_null() {
        // SAFETY: `hold_reserve` allocated it with this layout, and the swap gave it to us alone.
        unsafe { System.dealloc(old, RESERVE) }
    }
}

#[inline]
fn patiently(allocate: impl Fn() -> *mut u8) -> *mut u8 {
    let block = allocate();
    if block.is_null() { retry(&allocate) } else { block }
}

/// Other threads must go on, to report the stop, so the reserve is theirs. This allocates nothing.
#[cold]
fn retry(allocate: &dyn Fn() -> *mut u8) -> *mut u8 {
    FAILURES.fetch_add(1, SeqCst);
    if rayon::current_thread_index().is_none() {
        replace_reserve(ptr::null_mut());
        return allocate();
    }
    WAITING.fetch_add(1, SeqCst);
    loop {
        thread::sleep(RETRY_AFTER);
        let block = allocate();
        if !block.is_null() {
            WAITING.fetch_sub(1, SeqCst);
            return block;
        }
    }
}

#[allow(unsafe_code)]
// SAFETY: every call goes to `System` with the caller's arguments, and its result is returned as it
// is. A call that fails changes nothing, so it may be repeated. Nothing here unwinds.
unsafe impl GlobalAlloc for PatientAllocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as for the whole implementation.
        patiently(|| unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as for the whole implementation.
        patiently(|| unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as for the whole implementation.
        patiently(|| unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as for the whole implementation.
        unsafe { System.dealloc(block, layout) }
    }
}
