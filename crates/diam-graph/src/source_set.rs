//! The set that every bit-parallel search carries.

use std::array::from_fn;

const WORD: usize = u64::BITS as usize;
const WORDS: usize = 8;

/// A set of the sources of one batch, by their places in it, as wide as a cache line.
///
/// Every operation is a plain loop over the words, inlined so that it is compiled for the vector
/// instructions of its caller.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(64))]
pub struct SourceSet([u64; WORDS]);

impl SourceSet {
    /// The most sources in a batch. It is the same on every processor, so that witnesses are too.
    pub const CAPACITY: usize = WORD * WORDS;

    /// Every place.
    pub const FULL: Self = Self([u64::MAX; WORDS]);

    /// The places from `first` on.
    #[inline]
    pub fn starting_at(first: usize) -> Self {
        Self(from_fn(|word| {
            u64::MAX.checked_shl(first.saturating_sub(WORD * word) as u32).unwrap_or(0)
        }))
    }

    /// The set of these places.
    pub fn of(places: impl IntoIterator<Item = usize>) -> Self {
        let mut set = Self::default();
        places.into_iter().for_each(|place| set.insert(place));
        set
    }

    /// Adds a place.
    #[inline]
    pub fn insert(&mut self, place: usize) {
        self.0[place / WORD] |= 1 << (place % WORD);
    }

    /// Visits the places in increasing order.
    #[inline(always)]
    pub fn for_each(self, mut visit: impl FnMut(usize)) {
        for (index, mut word) in self.0.into_iter().enumerate() {
            while word != 0 {
                visit(WORD * index + word.trailing_zeros() as usize);
                word &= word - 1;
            }
        }
    }

    /// Adds `term` to the sum of each place.
    #[inline(always)]
    pub fn add_to(self, sums: &mut [f64; Self::CAPACITY], term: f64) {
        // A place by itself costs about as much as a vector of them.
        if (self.len() as usize) < Self::CAPACITY / WORDS {
            return self.for_each(|place| sums[place] += term);
        }
        for (word, sums) in self.0.into_iter().zip(sums.as_chunks_mut::<WORD>().0) {
            for (place, sum) in sums.iter_mut().enumerate() {
                *sum += if word & (1 << place) != 0 { term } else { 0.0 };
            }
        }
    }

    #[inline(always)]
    fn zip(mut self, other: Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        for word in 0..WORDS {
            self.0[word] = combine(self.0[word], other.0[word]);
        }
        self
    }

    /// The places in either set.
    #[inline(always)]
    pub fn or(self, other: Self) -> Self {
        self.zip(other, |a, b| a | b)
    }

    /// The places in both sets.
    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    /// The places that are not in `other`.
    #[inline(always)]
    pub fn without(self, other: Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }

    /// Whether it has no place.
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    /// Whether it has every place.
    #[inline(always)]
    pub fn is_full(self) -> bool {
        self.0.iter().fold(u64::MAX, |all, word| all & word) == u64::MAX
    }

    /// The number of places.
    #[inline(always)]
    pub fn len(self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }
}

/// A running total of the sizes of sets, kept word by word so that adding stays in one register.
#[derive(Clone, Copy, Debug, Default)]
pub struct SourceCount(SourceSet);

impl SourceCount {
    /// Adds the size of `set`.
    #[inline(always)]
    pub fn add(&mut self, set: SourceSet) {
        self.0 = self.0.zip(set, |total, word| total + u64::from(word.count_ones()));
    }

    /// The total so far.
    #[inline(always)]
    pub fn total(self) -> u64 {
        self.0.0.iter().sum()
    }
}
