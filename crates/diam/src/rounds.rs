//! How many searches run side by side. It never depends on the threads, so that no witness does.

/// The most searches in a round.
pub(crate) const LARGEST_ROUND: usize = 16;

/// A round grows by two searches for each this many made.
const SEARCHES_TO_GROW: usize = 16;

/// The size of the round that follows this many `searches`. Those of one round cannot learn from
/// each other, and early ones have the most to learn.
pub(crate) fn round_size(searches: usize) -> usize {
    (searches / SEARCHES_TO_GROW * 2).clamp(2, LARGEST_ROUND)
}
