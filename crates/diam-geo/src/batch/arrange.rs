//! Cutting sources into compact batches. The band of a sweep is as wide as its batch.

use super::BatchSearch;
use crate::gauge::Bounds;
use crate::tree::{Item, PARALLEL_SITES};
use crate::{PointIndex, Site};

impl BatchSearch<'_> {
    /// What [`Self::arrange`] takes for each source, in bytes.
    #[doc(hidden)]
    pub const ARRANGING_BYTES: usize = size_of::<Item>() + size_of::<u32>();

    /// The places of `sources`, in an order in which each [`Self::WIDTH`] of them fill a small box, and
    /// never decrease.
    #[doc(hidden)]
    pub fn arrange(index: &PointIndex, sources: &[Site]) -> Vec<u32> {
        let item = |(&site, place)| (index.tree.position(site), place);
        let mut items: Vec<Item> = sources.iter().zip(0..).map(item).collect();
        halve(&mut items, sources);
        items.iter().map(|&(_, place)| place).collect()
    }
}

/// Cuts across the longest side, between two whole batches.
fn halve(items: &mut [Item], sources: &[Site]) {
    let batches = items.len().div_ceil(BatchSearch::WIDTH);
    if batches <= 1 {
        return items.sort_unstable_by_key(|&(_, place)| (sources[place as usize], place));
    }
    let (axis, _) = Bounds::around(items.iter().map(|item| item.0)).longest_side();
    let cut = batches / 2 * BatchSearch::WIDTH;
    items.select_nth_unstable_by(cut, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    let (low, high) = items.split_at_mut(cut);
    if cut > PARALLEL_SITES {
        rayon::join(|| halve(low, sources), || halve(high, sources));
    } else {
        [low, high].into_iter().for_each(|half| halve(half, sources));
    }
}
