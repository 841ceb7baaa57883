//! Sorting by a key. The standard sorts are compiled anew for each key, at half a second each.

/// Sorts by increasing key, and leaves equals in their order.
pub(crate) fn sort_by_number(items: &mut [u32], key: &dyn Fn(u32) -> u64) {
    let packed = |(place, &item): (u128, &u32)| {
        u128::from(key(item)) << u64::BITS | place << u32::BITS | u128::from(item)
    };
    let mut all = Vec::from_iter((0..).zip(&*items).map(packed));
    all.sort_unstable();
    items.iter_mut().zip(all).for_each(|(item, packed)| *item = packed as u32);
}

/// The components from the largest down; of equals, the first first.
pub(crate) fn largest_first(
    components: impl Iterator<Item = usize>,
    size: &dyn Fn(usize) -> usize,
) -> Vec<usize> {
    let mut all = Vec::from_iter(components.map(|it| it as u32));
    sort_by_number(&mut all, &|it| !(size(it as usize) as u64));
    all.into_iter().map(|it| it as usize).collect()
}
