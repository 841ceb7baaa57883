//! Counting the sorted ranks below a level, which most of a mark's time goes into.
//!
//! Each step of a binary search waits for the last. A node's ranks are mostly spread evenly, so a
//! guess and one comparison of the ranks round it are faster. A binary search is left for a bad guess.

/// The ranks round a guess that are compared at once.
const WINDOW: usize = 32;

/// In a longer row a guess is often off by more than that, and is corrected once.
const LONGEST_GUESSED: usize = 8 * WINDOW;

/// The straight line through the ends of a row.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spread {
    lowest: u32,
    places_per_rank: f32,
}

impl Spread {
    pub fn of(ranks: &[u32]) -> Self {
        let (lowest, highest) = (ranks[0], ranks[ranks.len() - 1]);
        Self { lowest, places_per_rank: ranks.len() as f32 / (highest - lowest + 1) as f32 }
    }

    /// A place in the row at which the ranks may pass `level`.
    #[inline(always)]
    pub fn guess(self, ranks: &[u32], level: u32) -> usize {
        let step = |place: usize, rank: u32| {
            let places = (i64::from(level) - i64::from(rank)) as f32 * self.places_per_rank;
            (place as i64 + places as i64).clamp(0, ranks.len() as i64 - 1) as usize
        };
        let first = step(0, self.lowest);
        if ranks.len() > LONGEST_GUESSED { step(first, ranks[first]) } else { first }
    }
}

#[inline(always)]
pub(super) fn count_below(ranks: &[u32], level: u32, guess: usize) -> usize {
    let start = guess.saturating_sub(WINDOW / 2).min(ranks.len().saturating_sub(WINDOW));
    if let Some(window) = ranks[start..].first_chunk::<WINDOW>() {
        let below = count_all_below(window, level);
        if (below > 0 || start == 0) && (below < WINDOW || start + WINDOW == ranks.len()) {
            return start + below;
        }
    }
    ranks.partition_point(|&rank| rank < level)
}

/// Ranks are below 2³¹, and every vector unit compares signed numbers.
#[inline(always)]
pub(super) fn count_all_below(ranks: &[u32], level: u32) -> usize {
    ranks.iter().map(|&rank| u32::from((rank as i32) < level as i32)).sum::<u32>() as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_right_however_the_ranks_are_spread() {
        let spreads: [fn(u32) -> u32; 3] =
            [|at| 5 + 3 * at, |at| at * at / 16 + at, |at| at + at / 300 * 9000];
        for (rank, length) in
            spreads.into_iter().flat_map(|it| [1, 31, 32, 33, 64, 600].map(|n| (it, n)))
        {
            let ranks = Vec::from_iter((0..length).map(rank));
            for level in 0..rank(length) + 2 {
                let count = count_below(&ranks, level, Spread::of(&ranks).guess(&ranks, level));
                assert_eq!(count, ranks.iter().filter(|&&rank| rank < level).count());
            }
        }
    }
}
