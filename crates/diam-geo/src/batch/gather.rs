//! What the leaves of the frontier bring to each site of one leaf, where their boxes do not decide it.
//!
//! The frontier's sites lie about a whole range away, and so in much the same direction. Once the
//! leaf's sites are lined up from near to far, each frontier site therefore reaches the first few of
//! them, and hardly any others. It hands its sources to that whole prefix in one step.

use diam_graph::SourceSet;
use multiversion::multiversion;

use super::frontier::{Frontier, Leaf, Parts};
use crate::gauge::{Gauge, LANES, Limits, Position, at_most, lanes_in};
use crate::tree::Node;
use crate::{PointIndex, Site};

/// Scratch space.
#[derive(Clone, Debug, Default)]
pub(super) struct Gatherer {
    /// Boxes, with those of their sites that may reach a part of the target.
    leaves: Vec<(u32, Leaf)>,
    /// Those of the sites that carry something of use.
    offers: Vec<Offer>,
    /// The offers that have been measured.
    pub steps: u64,
}

/// A site of the frontier, where its set is stored, and the places in line that it reaches.
#[derive(Clone, Copy, Debug, Default)]
struct Offer {
    site: Site,
    set: u32,
    reached: u32,
}

/// A leaf, with the sources that have yet to reach each of its sites.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub leaf: &'a Node,
    pub lacks: &'a [SourceSet],
    /// Those of them that are not known to reach all its sites now.
    pub lacking: SourceSet,
}

/// Sets what each lane of the target is `offered`. The `candidates` are leaves.
#[multiversion(targets(
    "x86_64+avx512f+avx512vl+avx512bw+avx512dq+popcnt+bmi1",
    "x86_64+avx2+popcnt+bmi1"
))]
pub(super) fn gather(
    gatherer: &mut Gatherer,
    index: &PointIndex<'_>,
    candidates: (&Frontier, &[u32]),
    target: &Target<'_>,
    offered: &mut [SourceSet; LANES],
) {
    // Disks get loops of their own, with nothing left to decide in them.
    match index.gauge {
        Gauge::Disk => gather_by(gatherer, (index, &Gauge::Disk), candidates, target, offered),
        gauge => gather_by(gatherer, (index, gauge), candidates, target, offered),
    }
}

#[inline(always)]
fn gather_by(
    gatherer: &mut Gatherer,
    (index, gauge): (&PointIndex, &Gauge),
    candidates: (&Frontier, &[u32]),
    target: &Target,
    offered: &mut [SourceSet; LANES],
) {
    let lacking = gatherer.list_leaves((index, gauge), candidates, target);
    let (target, frontier) = (&Target { lacking, ..*target }, candidates.0);
    let (count, middle) = gatherer.list_offers(frontier, lacking);
    gatherer.steps += count as u64;
    let (offers, given) = (&mut gatherer.offers[..count], SourceSet::FULL.without(lacking));
    if offers.is_empty() {
        return offered.fill(given);
    }
    let (order, count) = line_up(index, target, middle);
    let count = measure(index, gauge, target.leaf, &order[..count], offers);

    // By place in line: for all the lanes before it, and for its own.
    let [mut for_prefix, mut for_one] = [[SourceSet::default(); LANES + 1]; 2];
    for &Offer { set, reached, .. } in &offers[..count] {
        let (carried, beyond) = (frontier.sets[set as usize], reached & reached.wrapping_add(1));
        let prefix = &mut for_prefix[reached.trailing_ones() as usize];
        *prefix = prefix.or(carried);
        // The last is taken without a branch, even if it is in the prefix.
        let last = reached.checked_ilog2().unwrap_or(0);
        for_one[last as usize] = for_one[last as usize].or(carried);
        for place in lanes_in(beyond & !(1 << last)) {
            for_one[place as usize] = for_one[place as usize].or(carried);
        }
    }
    let mut for_longer = given;
    for (place, &lane) in order.iter().enumerate().rev() {
        for_longer = for_longer.or(for_prefix[place + 1]);
        offered[usize::from(lane) % LANES] = for_longer.or(for_one[place]);
    }
}

impl Gatherer {
    /// Returns what the target is lacking, less the sources that reach all of it.
    #[inline(always)]
    fn list_leaves(
        &mut self,
        (index, gauge): (&PointIndex, &Gauge),
        (frontier, candidates): (&Frontier, &[u32]),
        &Target { leaf: target, mut lacking, .. }: &Target,
    ) -> SourceSet {
        self.leaves.clear();
        for &id in candidates {
            let from = &frontier.boxes[id as usize];
            let Parts::Leaf(leaf) = from.parts else { unreachable!("they were split to leaves") };
            if from.carried.and(lacking).is_empty() {
                continue;
            }
            let [near, far] = gauge.lanes_to_box(index.tree.lanes(leaf.start), &target.bounds);
            let all = at_most(&far, index.limits.inner) & leaf.mask;
            for lane in lanes_in(all) {
                lacking = lacking.without(frontier.sets[leaf.set_of(lane) as usize]);
            }
            let mask = at_most(&near, index.limits.outer) & leaf.mask & !all;
            if mask != 0 {
                self.leaves.push((id, Leaf { mask, ..leaf }));
            }
        }
        lacking
    }

    /// Returns their number, and a position in their midst.
    #[inline(always)]
    fn list_offers(&mut self, frontier: &Frontier, lacking: SourceSet) -> (usize, Position) {
        if self.offers.len() < LANES * self.leaves.len() {
            self.offers.resize(LANES * self.leaves.len(), Offer::default());
        }
        let (offers, mut count, mut sum) = (&mut self.offers[..], 0, [0.0; 3]);
        for &(id, leaf) in &self.leaves {
            let (from, before) = (&frontier.boxes[id as usize], count);
            if from.carried.and(lacking).is_empty() {
                continue;
            }
            for lane in lanes_in(leaf.mask) {
                let set = leaf.set_of(lane);
                offers[count] = Offer { site: leaf.start + lane, set, reached: 0 };
                count += usize::from(!frontier.sets[set as usize].and(lacking).is_empty());
            }
            let middle = from.bounds.middle();
            sum.iter_mut().zip(middle).for_each(|(sum, at)| *sum += (count - before) as f64 * at);
        }
        (count, sum.map(|sum| sum / count as f64))
    }
}

/// The lanes of the target that lack something, from the nearest to `from` on, and their number.
/// The order affects only the time.
#[inline(always)]
fn line_up(index: &PointIndex, target: &Target, from: Position) -> ([u8; LANES], usize) {
    const LANE_BITS: u32 = LANES as u32 - 1;
    const LEFT_OUT: u32 = 1 << 31;
    let readings = index.gauge.lanes_to_point(index.tree.lanes(target.leaf.start), from);
    let (mut keys, mut count) = ([0; LANES], 0);
    for (lane, (key, reading)) in (0..).zip(keys.iter_mut().zip(readings)) {
        *key = ((reading / index.limits.outer) as f32).to_bits() & !LANE_BITS | LEFT_OUT | lane;
    }
    for (key, lacks) in keys.iter_mut().zip(target.lacks) {
        let is_kept = !lacks.and(target.lacking).is_empty();
        *key ^= u32::from(is_kept) * LEFT_OUT;
        count += usize::from(is_kept);
    }
    let mut order = [0; LANES];
    for (lane, key) in (0..).zip(keys) {
        let rank: u32 = keys.iter().map(|&other| u32::from(other < key)).sum();
        order[rank as usize % LANES] = lane;
    }
    (order, count)
}

/// Finds which lanes of the `line` each offer reaches. Those that reach any move to the front, and are counted.
#[inline(always)]
fn measure(
    index: &PointIndex,
    gauge: &Gauge,
    leaf: &Node,
    line: &[u8],
    offers: &mut [Offer],
) -> usize {
    let mut lined = [[0.0; LANES]; 3];
    for (lined, axis) in lined.iter_mut().zip(index.tree.lanes(leaf.start)) {
        lined.iter_mut().zip(line).for_each(|(at, &lane)| *at = axis[usize::from(lane) % LANES]);
    }
    let (among, Limits { inner, outer }) = (((1u64 << line.len()) - 1) as u32, index.limits);
    let mut count = 0;
    for at in 0..offers.len() {
        let Offer { site, set, .. } = offers[at];
        let readings = gauge.lanes_to_point(lined.each_ref(), index.tree.position(site));
        let mut reached = at_most(&readings, inner) & among;
        for place in lanes_in(at_most(&readings, outer) & among & !reached) {
            let other = leaf.start + Site::from(line[place as usize]);
            reached |= u32::from(index.adjacent_sites(site, other)) << place;
        }
        offers[count] = Offer { site, set, reached };
        count += usize::from(reached != 0);
    }
    count
}
