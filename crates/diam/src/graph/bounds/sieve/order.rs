//! Lining up vertices so that neighbours in the line have similar distances to the landmarks.

use super::table::FAN_OUT;
use crate::Vertex;
use crate::graph::landmark::Landmark;
use crate::workers::SMALLEST_PARALLEL;

/// The leaves of a k-d tree over the distances, cut where the table's runs end.
pub(super) fn similar_together(vertices: Vec<Vertex>, landmarks: &[&Landmark]) -> Vec<Vertex> {
    let mut keyed: Vec<u64> = vertices.into_iter().map(u64::from).collect();
    split(&mut keyed, landmarks);
    keyed.into_iter().map(|key| key as Vertex).collect()
}

/// The low half of a key is its vertex; the high half is scratch.
fn split(keyed: &mut [u64], landmarks: &[&Landmark]) {
    if keyed.len() <= 2 * FAN_OUT {
        return;
    }
    // A few vertices show which landmark spreads the group most.
    let samples = keyed.len().ilog2() as usize - 1;
    let spread = |landmark: &Landmark| {
        let sample = (0..samples).map(|at| keyed[at * (keyed.len() - 1) / (samples - 1)]);
        let distances = sample.map(|key| landmark.to(key as Vertex));
        let (least, most) = distances.fold((u32::MAX, 0), |(a, b), d| (a.min(d), b.max(d)));
        most - least
    };
    let Some(widest) = landmarks.iter().max_by_key(|landmark| spread(landmark)) else { return };
    for key in keyed.iter_mut() {
        *key = u64::from(widest.to(*key as Vertex)) << Vertex::BITS | u64::from(*key as Vertex);
    }
    let middle = keyed.len().next_power_of_two() / 2;
    keyed.select_nth_unstable(middle);
    let (left, right) = keyed.split_at_mut(middle);
    if left.len() < SMALLEST_PARALLEL {
        split(left, landmarks);
        split(right, landmarks);
    } else {
        rayon::join(|| split(left, landmarks), || split(right, landmarks));
    }
}
