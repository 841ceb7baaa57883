//! The part of a cell that a ball holds: how it is drawn, counted, and searched for its outline.

use super::cells::Cell;
use super::span::{End, Span};

/// The points at some ranks of the first axis, but for a gap along the second. A *region* is a list
/// of slabs that do not overlap, from the lowest up.
#[derive(Clone, Copy)]
pub(super) struct Slab {
    pub places: Span,
    pub gap: Span,
}

impl Slab {
    #[inline(always)]
    pub fn solid(places: Span) -> Self {
        Self { places, gap: Span::EMPTY }
    }

    /// The rank along `axis` of its point within `area` that is nearest to `end`.
    #[inline(always)]
    fn extreme(
        self,
        cell: &Cell,
        mut area: [Span; 2],
        (axis, end): (usize, End),
        queries: &mut u64,
    ) -> Option<u32> {
        area[0] = area[0].and(self.places);
        let parts =
            [area[1].beyond(self.gap.start, End::Low), area[1].beyond(self.gap.end, End::High)];
        let mut found = None;
        for part in [parts[end as usize], parts[end.opposite() as usize]] {
            let mut area = [area[0], part];
            area[axis] = found.map_or(area[axis], |rank| area[axis].past(rank, end));
            found = cell.extreme(area, axis, end, queries).or(found);
        }
        found
    }
}

/// What one point covers of a cell at a corner of its own: all that lies short of both borders.
#[derive(Clone, Copy)]
pub(super) struct Quadrant {
    pub borders: [u32; 2],
    /// The ends that it reaches towards.
    pub towards: [End; 2],
}

/// Appends the region of a cell that is all of it outside the box `open`, and the `quadrants`.
#[inline(always)]
pub(super) fn draw(
    whole: Span,
    open: [Span; 2],
    quadrants: &mut [Quadrant],
    slabs: &mut Vec<Slab>,
) {
    if open[0].is_empty() || open[1].is_empty() {
        return slabs.push(Slab::solid(whole));
    }
    let first = slabs.len();
    quadrants.sort_unstable_by_key(|quadrant| quadrant.borders[0]);
    slabs.push(Slab::solid(whole.beyond(open[0].start, End::Low)));

    // A quadrant narrows the gaps on one side of its first border: one pass for each side.
    let narrowed = |gap: Span, quadrant: &Quadrant, towards: End| match quadrant.towards {
        [first, second] if first == towards => gap.beyond(quadrant.borders[1], second),
        _ => gap,
    };
    let (mut start, mut gap) = (open[0].start, open[1]);
    for quadrant in quadrants.iter() {
        let end = quadrant.borders[0].clamp(open[0].start, open[0].end);
        slabs.push(Slab { places: Span::new(start, end), gap });
        (start, gap) = (end, narrowed(gap, quadrant, End::Low));
    }
    slabs.push(Slab { places: Span::new(start, open[0].end), gap });
    gap = open[1];
    for (quadrant, slab) in quadrants.iter().zip(&mut slabs[first + 1..]).rev() {
        gap = narrowed(gap, quadrant, End::High);
        slab.gap = slab.gap.and(gap);
    }
    slabs.push(Slab::solid(whole.beyond(open[0].end, End::High)));

    let mut kept = first;
    for at in first..slabs.len() {
        let Slab { places, gap } = slabs[at];
        let gap = if gap.is_empty() { Span::EMPTY } else { gap };
        if places.is_empty() || gap == whole {
            continue;
        }
        match slabs[first..kept].last_mut() {
            Some(last) if last.gap == gap && last.places.end == places.start => {
                last.places.end = places.end;
            }
            _ => (slabs[kept], kept) = (Slab { places, gap }, kept + 1),
        }
    }
    slabs.truncate(kept);
}

/// The number of points in a region.
#[inline(always)]
pub(super) fn count(cell: &Cell, region: &[Slab], queries: &mut u64) -> u32 {
    let mut count = 0;
    for &Slab { places, gap } in region {
        count += places.len() - cell.count_below(places, gap.end, queries);
        count += cell.count_below(places, gap.start, queries);
    }
    count
}

/// The slabs of a region, from one `end` of the first axis to the other.
#[inline(always)]
fn from_end(region: &[Slab], end: End) -> impl Iterator<Item = Slab> {
    (0..region.len())
        .map(move |at| region[if end == End::High { region.len() - 1 - at } else { at }])
}

/// The rank along `axis` of the region's point that is nearest to `end`.
#[inline(always)]
pub(super) fn extreme(
    cell: &Cell,
    region: &[Slab],
    (axis, end): (usize, End),
    queries: &mut u64,
) -> Option<u32> {
    let (mut area, mut found) = ([cell.whole(); 2], None);
    for slab in from_end(region, end) {
        if let Some(rank) = slab.extreme(cell, area, (axis, end), queries) {
            (area[axis], found) = (area[axis].past(rank, end), Some(rank));
        }
    }
    found
}

/// Visits the region's points within `area` that no other passes towards both of two `ends`.
#[inline(always)]
pub(super) fn maxima(
    cell: &Cell,
    region: &[Slab],
    mut area: [Span; 2],
    ends: [End; 2],
    queries: &mut u64,
    mut visit: impl FnMut([u32; 2]),
) {
    for slab in from_end(region, ends[0]) {
        let mut rest = area;
        while let Some(second) = slab.extreme(cell, rest, (1, ends[1]), queries) {
            let first = cell.across[1][second as usize];
            visit([first, second]);
            rest[0] = rest[0].past(first, ends[0]);
            rest[1] = rest[1].past(second, ends[1].opposite());
            area[1] = area[1].past(second, ends[1]);
        }
    }
}
