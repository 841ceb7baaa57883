//! Eccentricities by separators, to the last digit, where lengths round.

use diam_separators::Dissection;

use super::last_digits::FarthestTwo;
use super::metric::{Metric, Rounding};
use super::prober::Prober;
use super::search::ArcSearch;
use crate::measure::Way;
use crate::{Stop, Vertex};

/// How many sources are asked for their farthest targets in one round.
const ROUND: usize = 4;

/// Eccentricities as a search from each source would add them up.
///
/// A few targets are the farthest of most sources. Searches from those find which, and a second pass
/// shows that no other comes close. [`FarthestTwo`] then follows each source's path.
pub(super) fn rounded_eccentricities<D: Metric>(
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
