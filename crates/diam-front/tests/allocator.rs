//! An allocation that fails. This is a binary of its own, since the allocator is the process's.

use diam_front::{Limits, MemoryWatch, PatientAllocator};
use std::hint::black_box;

#[global_allocator]
static ALLOCATOR: PatientAllocator = PatientAllocator;

#[test]
fn a_failure_is_seen_by_the_watch_and_aborts_nothing() {
    const TOO_MUCH: usize = isize::MAX as usize / 2;
    let limits = Limits { threads: Some(1), ..Limits::default() };
    let mut grown = vec![7u8; 3];
    grown.resize(1 << 20, 0);
    assert!(grown[..4] == [7, 7, 7, 0] && vec![0u64; 1 << 16].iter().all(|&it| it == 0));

    let watch = MemoryWatch::start(&limits);
    assert!(!watch.is_exhausted());
    assert!(black_box(&mut grown).try_reserve(TOO_MUCH).is_err());
    assert!(watch.is_exhausted() && !watch.has_waiting_thread());

    let watch = MemoryWatch::start(&limits);
    assert!(!watch.is_exhausted());
    limits.pool().unwrap().spawn(|| drop(black_box(Vec::<u8>::with_capacity(TOO_MUCH))));
    while !watch.has_waiting_thread() {
        std::thread::yield_now();
    }
    assert!(watch.is_exhausted() && watch.cause().unwrap().contains("refused"));
}
