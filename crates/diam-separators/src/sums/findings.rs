//! From the accumulator to the figures of a measurement.

use diam_graph::{OrderFreeSum, Stop, Vertex};

use super::accumulator::{Accumulator, GROUP};
use super::instance::Instance;
use super::kernels::{dot, weighted};
use super::pair_sums::{PairList, PairSums, add_term};
use super::reciprocals::Reciprocals;
use crate::dissect::tree::Position;
use crate::lanes::cell::Cell;
use crate::measurement::{CodedFigures, Findings};
use crate::threads::lock;

/// One for each cutoff.
pub(crate) fn findings<C: Cell>(accumulator: &Accumulator<C>) -> Result<Vec<Findings>, Stop> {
    let (instance, control) = (accumulator.instance, accumulator.control);
    let mut all = accumulator.pairs.take_all();
    let mut pairs = all.pop().map_or_else(|| PairSums::new(instance, control), Ok)?;
    all.into_iter().for_each(|more| pairs.merge(&more));
    let rows = if instance.problem.wants.per_vertex { instance.problem.is_source.len() } else { 0 };
    let each = size_of::<CodedFigures>() + asked_sums(instance).count() * size_of::<f64>();
    let _memory = control.reserve(instance.limits.len() * rows * each)?;
    let of_cutoff = |cutoff: usize| {
        let mut findings =
            Findings { figures: vec![CodedFigures::default(); rows], ..Findings::default() };
        let mut totals = pairs.totals[cutoff].clone();
        add_sources(&mut findings, &mut totals, accumulator, cutoff);
        findings.total_sums = asked_sums(instance).map(|at| totals[at].value()).collect();
        match instance.layout.has_histograms {
            true => add_hops(&mut findings, &pairs.lists[0], accumulator, cutoff),
            false if instance.layout.bins.is_some() => {
                (findings.pairs_in_bin, findings.weighted_pairs) =
                    trimmed(&pairs.lists[cutoff], usize::MAX);
            }
            false => {}
        }
        findings
    };
    Ok((0..instance.limits.len()).map(of_cutoff).collect())
}

/// Where the sums that were asked for are among all.
fn asked_sums<C>(instance: &Instance<C>) -> impl Iterator<Item = usize> + use<C> {
    let (wants, columns) = (instance.problem.wants, instance.layout.columns);
    let asked = wants.weights.len().max(1);
    (0..wants.summands.len()).flat_map(move |summand| (summand * columns..).take(asked))
}

fn add_sources<C: Cell>(
    findings: &mut Findings,
    totals: &mut [OrderFreeSum],
    accumulator: &Accumulator<C>,
    cutoff: usize,
) {
    let (instance, problem) = (accumulator.instance, accumulator.instance.problem);
    let (asked, is_real) =
        (Vec::from_iter(asked_sums(instance)), problem.arcs.forward.real().is_some());
    let harmonic_at = instance.layout.harmonic_at().filter(|_| problem.wants.harmonic);
    let (mut real_total, width) = (OrderFreeSum::default(), instance.layout.width());
    findings.sums = vec![0.0; findings.figures.len() * asked.len()];
    for (group, first) in accumulator.groups.iter().zip((0..).step_by(GROUP as usize)) {
        let group = lock(group);
        let sources = (first..problem.is_source.len() as Position).take(GROUP as usize);
        for source in sources.filter(|&source| problem.is_source[source as usize]) {
            let (slot, vertex) =
                (accumulator.slot(source, cutoff), problem.tree.vertex_at[source as usize]);
            let (plain, sums) =
                (group.plain[slot], group.weighted.get(slot * width..).unwrap_or_default());
            let mut coded = CodedFigures {
                reached: plain.reached,
                farthest: C::code(plain.farthest.times(1)) as u64,
                total: C::code(plain.sum),
                harmonic: match group.harmonic.get(slot) {
                    Some(&fixed) => Reciprocals::to_f64(fixed),
                    None => harmonic_at.map_or(0.0, |at| sums[at].value()),
                },
            };
            if is_real {
                let settled = group.settled.get(slot).copied().unwrap_or_default();
                let total = C::sum_to_f64(plain.sum) * instance.unit + settled.sum.value();
                coded.reached += settled.reached;
                coded.farthest = instance.length(plain.farthest).max(settled.farthest).to_bits();
                coded.total = total.to_bits().into();
                real_total.add(total);
            }
            add_source(findings, vertex, coded);
            for (index, &at) in asked.iter().enumerate().take_while(|_| !sums.is_empty()) {
                let (sum, column) =
                    (sums[at].value(), &problem.columns[at % instance.layout.columns]);
                findings.sums[vertex as usize * asked.len() + index] = sum;
                add_term(&mut totals[at], weighted(column[source as usize], sum));
            }
        }
    }
    if is_real {
        findings.total = real_total.value().to_bits().into();
    }
}

fn add_source(findings: &mut Findings, vertex: Vertex, coded: CodedFigures) {
    findings.reachable_pairs += u64::from(coded.reached);
    findings.total += coded.total;
    if coded.reached > 0
        && (findings.farthest_source.is_none() || coded.farthest > findings.diameter)
    {
        (findings.diameter, findings.farthest_source) = (coded.farthest, Some(vertex));
    }
    if let Some(figures) = findings.figures.get_mut(vertex as usize) {
        *figures = coded;
    }
}

fn add_hops<C: Cell>(
    findings: &mut Findings,
    list: &PairList,
    accumulator: &Accumulator<C>,
    cutoff: usize,
) {
    let instance = accumulator.instance;
    let (counts, weights) = trimmed(list, instance.limits[cutoff].within.index());
    if instance.problem.needs_only_pairs() {
        findings.total =
            counts.iter().zip(0..).map(|(&pairs, hops)| u128::from(pairs) * hops).sum();
        (findings.diameter, findings.reachable_pairs) =
            (counts.len() as u64 - 1, counts.iter().sum());
        let unweighted = [Vec::from_iter(counts.iter().map(|&count| count as f64))];
        let columns = if weights.is_empty() { &unweighted[..] } else { &weights };
        let tables = accumulator.hops.values[cutoff].iter();
        findings.total_sums =
            tables.flat_map(|values| columns.iter().map(|it| dot(it, values))).collect();
    }
    if instance.problem.wants.distribution {
        (findings.pairs, findings.weighted_pairs) = (counts, weights);
    }
}

/// The counts and each column's weights, up to the last place within `last` that has a pair.
fn trimmed(list: &PairList, last: usize) -> (Vec<u64>, Vec<Vec<f64>>) {
    let counts = &list.counts[..=last.min(list.counts.len() - 1)];
    let length = counts.iter().rposition(|&count| count > 0).unwrap_or(0) + 1;
    let values =
        |sums: &Vec<OrderFreeSum>| sums[..length].iter().map(OrderFreeSum::value).collect();
    (counts[..length].to_vec(), list.weights.iter().map(values).collect())
}
