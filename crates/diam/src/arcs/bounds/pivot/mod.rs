//! Settling the pairs that can pass through one strong component, the *pivot*.
//!
//! Its *sources* reach the component and its *targets* are reached from it, so every member is a
//! *landmark* once it has been searched from both ways: d(s, t) ≤ d(s, landmark) + d(landmark, t).
//! A source is *closed* by a search from it, or by such bounds on its distance to every open target;
//! a target likewise. The work ends when either end has nothing open.
//!
//! For the diameter, the bounds must not exceed the longest distance found. For eccentricities,
//! they must not exceed the source's distance to some target already searched from, and only a
//! search closes a target.

mod choice;
mod end;
mod state;

use super::aim::Aim;
use super::bellman_ford;
use super::dissections::{Dissections, Progress};
use super::patience::Patience;
use crate::arcs::metric::Metric;
use crate::arcs::prober::Prober;
use crate::{Stop, Vertex};
use state::{Pivot, Settled};

/// Fewer open vertices do not repay coarsening every arc for Bellman-Ford.
const FEWEST_RELAXED: usize = 32;

/// Settles the pairs from `members`, a strong component, to all that it reaches. If it is the
/// largest, those from all that reach it are settled too, or else every eccentricity is known.
pub(super) fn settle<'a, D: Metric>(
    prober: &mut Prober<'a, D>,
    aim: Aim<D>,
    members: &'a [Vertex],
    is_largest: bool,
) -> Result<Settled<D>, Stop> {
    let (mut pivot, depth) = Pivot::new(prober, aim, members, is_largest)?;
    let total = pivot.open_count();
    let mut patience = Patience::new(pivot.prober, total, depth);
    let may_relax = !D::IN_HOPS
        && is_largest
        && aim != Aim::Eccentricities
        && bellman_ford::memory(pivot.prober.scope) <= pivot.prober.spare_memory;
    let mut relaxing = may_relax.then(|| Patience::before_bellman_ford(total));
    let may_dissect = is_largest && aim == Aim::Eccentricities;
    let mut dissections = Dissections::new();
    loop {
        pivot.sieve()?;
        let open = pivot.open_count();
        if is_largest {
            pivot.prober.ceiling_in_largest =
                pivot.prober.ceiling_in_largest.lesser(pivot.ceiling());
            pivot.prober.scope.job.control.report("bounding", (total - open) as u64, total as u64);
        }
        if open == 0 || pivot.prober.has_enough() {
            break;
        }
        if relaxing
            .take_if(|wait| wait.is_lost(pivot.searches, open) && open >= FEWEST_RELAXED)
            .is_some()
            && pivot.bellman_ford()?
        {
            break;
        }
        let is_lost = patience.is_lost(pivot.searches, open) && !pivot.loses_nothing_by_choosing();
        let progress = Progress { searches: pivot.searches, open, patience: &patience, is_lost };
        if may_dissect && dissections.settle_all(pivot.prober, progress)? {
            return Ok(Settled { sources: Vec::new(), targets: Vec::new(), reaches: Vec::new() });
        }
        if is_lost {
            pivot.search_all_open()?;
            break;
        }
        let (landmarks, outliers) = pivot.choose();
        pivot.round(&landmarks, &outliers)?;
    }
    pivot.finish()
}
