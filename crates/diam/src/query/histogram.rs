//! The pairs at each number of hops or in each bin, as counts or as weights.

use std::ops::AddAssign;

use diam_graph::Bins;

/// The effective diameter holds this many tenths of the pairs.
pub(crate) const EFFECTIVE_TENTHS: u64 = 9;

/// Adds one histogram to another, which grows to hold it.
pub(crate) fn add_into<T: Copy + Default + AddAssign>(all: &mut Vec<T>, more: &[T]) {
    all.resize(all.len().max(more.len()), T::default());
    all.iter_mut().zip(more).for_each(|(total, &count)| *total += count);
}

/// The counts up to `limit` hops, as far as the last that is not zero.
pub(crate) fn up_to(pairs: &[u64], limit: u32) -> &[u64] {
    let within = &pairs[..pairs.len().min((limit as usize).saturating_add(1))];
    &within[..within.iter().rposition(|&count| count > 0).map_or(0, |last| last + 1)]
}

/// From the pairs at each number of hops to those in each bin.
pub(crate) fn binned<T: Copy + Default + AddAssign>(pairs: &[T], bins: Bins) -> Vec<T> {
    let mut counts = vec![T::default(); bins.of_whole(pairs.len().saturating_sub(1) as u64) + 1];
    (0..).zip(pairs).for_each(|(hops, &count)| counts[bins.of_whole(hops)] += count);
    counts
}

/// The number of hops that holds [`EFFECTIVE_TENTHS`] of the pairs, interpolated linearly.
pub(crate) fn effective_diameter(pairs: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    let wanted_tenths = EFFECTIVE_TENTHS as f64 * pairs.clone().sum::<f64>();
    let mut nearer_tenths = 0.0;
    for (distance, tenths) in pairs.map(|count| 10.0 * count).enumerate() {
        if tenths > 0.0 && nearer_tenths + tenths >= wanted_tenths {
            return Some(distance as f64 - 1.0 + (wanted_tenths - nearer_tenths) / tenths);
        }
        nearer_tenths += tenths;
    }
    None
}
