//! Telling networks apart.

use xxhash_rust::xxh3::Xxh3Default;

use crate::Vertex;

/// A 128-bit hash of a network, the same on every platform. It guards against mistakes, not forgery.
pub struct Digest {
    hasher: Xxh3Default,
    /// The version of the parts' format whose hash is wanted.
    pub version: u8,
}

impl Digest {
    pub fn new(version: u8) -> Self {
        Self { hasher: Xxh3Default::new(), version }
    }

    pub fn finish(mut self, vertex_count: usize) -> u128 {
        self.number(vertex_count as u64);
        self.hasher.digest128()
    }

    #[inline]
    pub fn pair(&mut self, u: Vertex, v: Vertex) {
        self.number(u64::from(u) << Vertex::BITS | u64::from(v));
    }

    #[inline]
    pub fn number(&mut self, number: u64) {
        self.hasher.update(&number.to_le_bytes());
    }

    pub fn text(&mut self, text: &str) {
        self.number(text.len() as u64);
        self.hasher.update(text.as_bytes());
    }
}
