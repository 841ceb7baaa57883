//! What the sieves of graphs, arcs and points have in common: their blocks, and their memory.

/// The landmarks whose distances one vector comparison takes: a cache line of 16-bit numbers.
pub(crate) const LANDMARKS_PER_BLOCK: usize = 32;

/// More blocks than this make each comparison dearer than the pairs that they close are worth.
const MOST_BLOCKS: usize = 8;

/// A sieve grows beyond what it needs to be of any use only while it stays below this.
pub(crate) const MOST_SIEVE_BYTES: usize = 256 << 20;

/// The most blocks that a sieve takes, however much memory is free, if each has this many bytes.
pub(crate) fn most_blocks(block_bytes: usize) -> usize {
    (MOST_SIEVE_BYTES / block_bytes).clamp(1, MOST_BLOCKS)
}
