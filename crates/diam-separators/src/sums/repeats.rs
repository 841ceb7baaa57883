//! Finds the links that are equal to a recent one, as those of nearby sources often are.

use std::hint::select_unpredictable;

use super::link::Link;
use crate::lanes::cell::Cell;

/// How many links are remembered.
const RECENT: usize = 2048;

/// Odd and large, so that the offsets of different patterns seldom meet.
const SPREAD: usize = 397;

pub(crate) struct Repeats<C> {
    /// A link is here again only if it had been forgotten.
    pub distinct: Vec<Link<C>>,
    /// How many links each of those stands for.
    pub counts: Vec<u32>,
    /// For each link, where it is among those.
    pub places: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Slot {
    key: u64,
    place: u32,
}

impl<C: Cell> Repeats<C> {
    /// The offsets must be hops.
    pub fn among(links: &[Link<C>]) -> Self {
        let slots = RECENT.min(links.len().next_power_of_two());
        let mut recent = vec![Slot { key: u64::MAX, place: 0 }; slots];
        let (mut distinct, mut counts) = (links.to_vec(), vec![0; links.len()]);
        let (mut places, mut found) = (vec![0; links.len()], 0);
        for (&link, place) in links.iter().zip(&mut places) {
            let (pattern, offset) = (link.pattern as usize, link.offset.index());
            let key = (offset as u64) << u32::BITS | pattern as u64;
            let slot = &mut recent[pattern.wrapping_mul(SPREAD).wrapping_add(offset) & (slots - 1)];
            let is_new = slot.key != key;
            *place = select_unpredictable(is_new, found, slot.place);
            *slot = Slot { key, place: *place };
            distinct[found as usize] = link;
            found += u32::from(is_new);
        }
        places.iter().for_each(|&place| counts[place as usize] += 1);
        distinct.truncate(found as usize);
        counts.truncate(found as usize);
        Self { distinct, counts, places }
    }
}
