//! The `separators` engine on arcs, and the last digits of its eccentricities.

use diam_separators::Dissection;

use super::last_digits::FarthestTwo;
use super::metric::{Metric, Rounding};
use super::prober::Prober;
use super::scope::ArcScope;
use super::search::ArcSearch;
use crate::measure::{Request, Totals, Way, by_separators};
use crate::{Algorithm, Stop, Vertex};

/// How many sources are asked for their farthest targets in one round.
const ROUND: usize = 4;

/// Whether the engine can give what is asked. It cannot where last digits depend on the targets.
pub(super) fn suits<D: Metric>(scope: &ArcScope<D>, request: Request<D>) -> bool {
    scope.rounding.is_exact() || request.needs_every_pair() || request.targets.is_none()
}

/// The dissection of the scope, if `separators` is named or should cost no more than `budget`.
pub(super) fn dissect<'s, D: Metric>(
    scope: &'s ArcScope<D>,
    sources: usize,
    request: Request<D>,
    budget: u64,
) -> Result<Option<Dissection<'s, D>>, Stop> {
    let backward = scope.is_directed().then(|| scope.arcs(Way::Backward));
    let network = D::network(scope.arcs(Way::Forward), backward);
    crate::measure::dissect(network, (sources, scope.vertex_count()), request, budget, scope.job)
}

/// Measures `sources`, which increase.
pub(super) fn measure<D: Metric>(
    prober: &mut Prober<D>,
    dissection: &Dissection<D>,
    sources: &[Vertex],
    request: Request<D>,
) -> Result<Totals<D>, Stop> {
    let scope = prober.scope;
    if scope.rounding.is_exact() || request.needs_every_pair() {
        return by_separators(dissection, sources, request, scope.job);
    }
    scope.job.record(Algorithm::Separators, 0);
    rounded_eccentricities(prober, dissection, sources).map(Totals::of_eccentricities)
}

/// Eccentricities as a search from each source would add them up.
///
/// A few targets are the farthest of most sources. Searches from those find which, and a second pass
/// shows that no other comes close. [`FarthestTwo`] then follows each source's path.
fn rounded_eccentricities<D: Metric>(
    prober: &mut Prober<D>,
    dissection: &Dissection<D>,
    sources: &[Vertex],
) -> Result<Vec<D>, Stop> {
    let (scope, control) = (prober.scope, prober.scope.job.control);
    let each = size_of::<[D; 3 + ROUND]>() + size_of::<[Vertex; 4]>() + size_of::<[usize; 2]>();
    let _memory = control.reserve(each * scope.vertex_count())?;
    let of_sources = |all: &[D]| Vec::from_iter(sources.iter().map(|&v| all[v as usize]));
    let rough = dissection.eccentricities(None, control)?;
    let doubt = Rounding::Within(2.0 * rough.tolerance());
    let rough = of_sources(&rough.into_values());
    let mut farthest_two = FarthestTwo::new(sources.len());
    let (mut reaches, mut far_ends) = (vec![D::default(); sources.len()], Vec::new());
    let mut open = Vec::from_iter((0..sources.len()).filter(|&at| rough[at] > D::default()));
    while !open.is_empty() {
        let spread = open.iter().step_by(open.len().div_ceil(ROUND));
        let starts = Vec::from_iter(spread.map(|&at| (sources[at], Way::Forward)));
        let probes = prober.probe(&starts, |_, far, search| Ok(search.lowest_at(far)))?;
        let mut ends = Vec::from_iter(probes.iter().map(|probe| probe.found));
        ends.sort_unstable();
        ends.dedup();
        let starts = Vec::from_iter(ends.into_iter().map(|end| (end, Way::Backward)));
        for probe in prober.probe(&starts, |_, _, search| Ok(of_sources(search.distances())))? {
            farthest_two.note(probe.start, &probe.found, &reaches);
            let finite = reaches.iter_mut().zip(probe.found).filter(|&(_, it)| it < D::INFINITE);
            finite.for_each(|(reach, distance)| *reach = reach.greater(distance));
            far_ends.push(probe.start);
        }
        let before = open.len();
        open.retain(|&at| doubt.above(reaches[at]) < rough[at]);
        // The rest are cheaper to search from.
        if before - open.len() <= 2 * ROUND {
            break;
        }
    }
    far_ends.sort_unstable();
    let others = scope.arcs(Way::Forward).vertices().filter(|v| far_ends.binary_search(v).is_err());
    let next = dissection.eccentricities(Some(&Vec::from_iter(others)), control)?.into_values();
    farthest_two.note_others(sources.iter().map(|&v| doubt.above(next[v as usize])));
    farthest_two.add_up_forward(prober, sources, &mut reaches)?;
    let known = sources.iter().map(|&v| prober.known[v as usize]);
    Ok(known
        .zip(reaches)
        .map(|(known, reach)| if known < D::INFINITE { known } else { reach })
        .collect())
}
