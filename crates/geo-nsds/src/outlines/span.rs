//! Ranges of ranks, and their two ends.

use std::ops::Range;

/// An end of an axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Low,
    High,
}

impl End {
    pub const BOTH: [Self; 2] = [Self::Low, Self::High];

    #[inline(always)]
    pub fn opposite(self) -> Self {
        Self::BOTH[1 - self as usize]
    }
}

/// The ranks from `start` up to `end`. It is empty unless `end` is the greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub const EMPTY: Self = Self::new(0, 0);

    #[inline(always)]
    pub const fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.start >= self.end
    }

    #[inline(always)]
    pub fn len(self) -> u32 {
        self.end.saturating_sub(self.start)
    }

    #[inline(always)]
    pub fn contains(self, rank: u32) -> bool {
        rank.wrapping_sub(self.start) < self.len()
    }

    /// The rank that lies so many `steps` in from one `end`.
    #[inline(always)]
    pub fn nth_from(self, end: End, steps: u32) -> u32 {
        if end == End::High { self.end - 1 - steps } else { self.start + steps }
    }

    #[inline(always)]
    pub fn places(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        Self::new(self.start.max(other.start), self.end.min(other.end))
    }

    /// The part that lies from a `border` between two ranks towards `end`.
    #[inline(always)]
    pub fn beyond(self, border: u32, end: End) -> Self {
        match end {
            End::Low => Self::new(self.start, self.end.min(border)),
            End::High => Self::new(self.start.max(border), self.end),
        }
    }

    /// The part that lies nearer to `end` than `rank` does.
    #[inline(always)]
    pub fn past(self, rank: u32, end: End) -> Self {
        self.beyond(rank + end as u32, end)
    }
}
