//! A wavelet matrix (Claude, Navarro and Ordóñez, 2015) of a permutation: range counting and range
//! maxima in one step for each bit of a value.

use super::span::{End, Span};

/// Some bits of a level, and the number of ones before them.
#[derive(Clone, Copy, Default)]
struct Word {
    bits: u32,
    ones_before: u32,
}

/// Level `i` holds bit `i` of each value. From the highest level down, the values whose bit is zero
/// move to the front, in order.
pub(super) struct Wavelet {
    words: Vec<Word>,
    words_in_level: usize,
    /// By level.
    zeros: Vec<u32>,
}

impl Wavelet {
    pub fn new(permutation: &[u32]) -> Self {
        let (len, levels) = (permutation.len(), Self::level_count(permutation.len()));
        let words_in_level = len / u32::BITS as usize + 1;
        let mut words = vec![Word::default(); levels * words_in_level];
        let (mut zeros, mut values) = (vec![0; levels], permutation.to_vec());
        for (level, words) in words.chunks_mut(words_in_level).enumerate().rev() {
            let (mut chunks, mut ones) = (values.chunks(u32::BITS as usize), 0);
            for word in words {
                let chunk = chunks.next().unwrap_or_default().iter().rev();
                let bits = chunk.fold(0, |bits, value| bits << 1 | value >> level & 1);
                *word = Word { bits, ones_before: ones };
                ones += bits.count_ones();
            }
            zeros[level] = len as u32 - ones;
            Self::descend(&mut values, |value| value >> level & 1 == 1);
        }
        Self { words, words_in_level, zeros }
    }

    /// The levels for a permutation of `len` values.
    pub fn level_count(len: usize) -> usize {
        len.next_power_of_two().ilog2() as usize
    }

    /// Puts what belongs to the values of a level in the order of the next. Returns the zeros.
    pub fn descend<T: Copy>(items: &mut Vec<T>, is_one: impl Fn(T) -> bool) -> usize {
        let ones = Vec::from_iter(items.iter().copied().filter(|&item| is_one(item)));
        items.retain(|&item| !is_one(item));
        let zeros = items.len();
        items.extend(ones);
        zeros
    }

    /// Where the values at `places` of a level are in the next: those with a zero, and with a one.
    #[inline(always)]
    fn split(&self, level: usize, places: Span) -> [Span; 2] {
        let [before, through] = [places.start, places.end].map(|place| {
            let word = self.words[level * self.words_in_level + (place / u32::BITS) as usize];
            word.ones_before + (word.bits & ((1 << (place % u32::BITS)) - 1)).count_ones()
        });
        let zeros = self.zeros[level];
        [
            Span::new(places.start - before, places.end - through),
            Span::new(zeros + before, zeros + through),
        ]
    }

    /// Visits the values at `places` that are below `bound`, which is one of the permutation's. Each
    /// level gives some of them, perhaps none, by their places among its zeros.
    #[inline(always)]
    pub fn below(&self, mut places: Span, bound: u32, mut visit: impl FnMut(usize, Span)) {
        for level in (0..self.zeros.len()).rev() {
            let ([zeros, ones], is_one) = (self.split(level, places), bound >> level & 1 == 1);
            let end = std::hint::select_unpredictable(is_one, zeros.end, zeros.start);
            visit(level, Span::new(zeros.start, end));
            places = std::hint::select_unpredictable(is_one, ones, zeros);
            if places.is_empty() {
                break;
            }
        }
    }

    /// The value at `places` that is nearest to `end`, but no nearer than `bound`.
    #[inline(always)]
    pub fn extreme(&self, mut places: Span, bound: u32, end: End) -> Option<u32> {
        let (best, other) = (end as usize, end.opposite() as usize);
        // The last chance to leave the bound's path for values that are allowed.
        let (mut level, mut turn) = (self.zeros.len(), (0, Span::EMPTY));
        while !places.is_empty() {
            let Some(next) = level.checked_sub(1) else { return Some(bound) };
            level = next;
            let (halves, bit) = (self.split(level, places), (bound >> level & 1) as usize);
            let may_turn = (bit == best) & !halves[other].is_empty();
            turn = std::hint::select_unpredictable(may_turn, (level, halves[other]), turn);
            places = halves[bit];
        }
        let (level, mut places) = Some(turn).filter(|(_, places)| !places.is_empty())?;
        let mut value = bound >> level ^ 1;
        for level in (0..level).rev() {
            let halves = self.split(level, places);
            let bit = best ^ usize::from(halves[best].is_empty());
            (value, places) = (value << 1 | bit as u32, halves[bit]);
        }
        Some(value)
    }
}
