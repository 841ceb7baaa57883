//! Settling the pairs that can pass through one strong component, the *pivot*.
//!
//! Its *sources* reach the component and its *targets* are reached from it, so every member is a
//! *landmark* once it has been searched from both ways: d(s, t) ≤ d(s, landmark) + d(landmark, t).
//! A source is *closed* by a search from it, or by such bounds on its distance to every open target;
//! a target likewise. The work ends when either side has nothing open.
//!
//! For the diameter, the bounds must not exceed the longest distance found. For eccentricities,
//! they must not exceed the source's distance to some target already searched from, and only a
//! search closes a target.

mod choice;
mod side;
mod state;

use super::bellman_ford;
use super::rivals::{budget_for_separators, settle_by_separators};
use crate::aim::Aim;
use crate::arcs::metric::Metric;
use crate::arcs::prober::ArcProber;
use crate::sieves::LANDMARKS_PER_BLOCK;
use crate::{Stop, Vertex};
use state::{Pivot, Settled};

/// Settles the pairs from `members`, a strong component, to all that it reaches. If it is the
/// largest, those from all that reach it are settled too. `None` if separators have reached the aim
/// in the whole network.
pub(super) fn settle<'a, D: Metric>(
    prober: &mut ArcProber<'a, D>,
    aim: Aim<D>,
    members: &'a [Vertex],
    is_largest: bool,
) -> Result<Option<Settled<D>>, Stop> {
    let (scope, mut pivot) = (prober.scope, Pivot::new(prober, aim, members, is_largest)?);
    let total = pivot.open_count();
    let mut may_relax = !D::IN_HOPS
        && is_largest
        && aim != Aim::Eccentricities
        && bellman_ford::memory(scope) <= pivot.prober.spare_memory;
    loop {
        pivot.sieve()?;
        let open = pivot.open_count();
        if is_largest {
            pivot.prober.bound_in_largest =
                pivot.prober.bound_in_largest.lesser(pivot.upper_bound());
            scope.job.control.report("bounding", (total - open) as u64, total as u64);
        }
        if open == 0 || pivot.prober.has_enough() {
            break;
        }
        pivot.stall.note_open(open);
        let (stall, relaxing) = (&pivot.stall, bellman_ford::price(scope, open));
        // Fewer than a batch do not repay coarsening every arc.
        let relaxes = may_relax && open >= LANDMARKS_PER_BLOCK && stall.justifies_trial(relaxing);
        let gives_up = stall.justifies_measuring(open) && !pivot.loses_nothing_by_choosing();
        let measuring = stall.price_of_measuring(open);
        let next_rival = if relaxes { Some(relaxing) } else { gives_up.then_some(measuring) };
        // A diameter that bounds settle at all takes far fewer searches than separators cost.
        if is_largest
            && (aim == Aim::Eccentricities || next_rival.is_some())
            && let Some(budget) =
                budget_for_separators(pivot.prober, &mut pivot.stall, open, next_rival)
            && settle_by_separators(pivot.prober, aim, budget)?
        {
            return Ok(None);
        } else if relaxes {
            may_relax = false;
            if pivot.bellman_ford()? {
                break;
            }
            continue;
        } else if gives_up {
            pivot.search_all_open()?;
            break;
        }
        let (landmarks, outliers) = pivot.choose();
        pivot.round(&landmarks, &outliers)?;
    }
    pivot.finish().map(Some)
}
