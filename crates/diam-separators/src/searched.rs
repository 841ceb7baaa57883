//! Weighted sums, and paths that are added up from their targets, by one plain search each.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use diam_graph::{Control, Stop, Vertex};

use crate::measurement::{Coded, Findings};
use crate::network::{Length, Side, Sides};
use crate::request::Wants;

/// The distances from `start`, as whole numbers or the bits of `f64`.
fn search(arcs: Side, start: Vertex, cutoff: u64) -> Vec<(Vertex, u64)> {
    let (mut is_done, mut found) = (vec![false; arcs.vertex_count()], Vec::new());
    let mut heap = BinaryHeap::from([Reverse((0u64, start))]);
    while let Some(Reverse((here, v))) = heap.pop().filter(|it| it.0.0 <= cutoff) {
        if !std::mem::replace(&mut is_done[v as usize], true) {
            found.push((v, here));
            arcs.for_each_leaving(v, |w, length| match length {
                Length::Whole(it) => heap.push(Reverse((here.saturating_add(it), w))),
                Length::Real(it) => heap.push(Reverse(((f64::from_bits(here) + it).to_bits(), w))),
            });
        }
    }
    found
}

/// Replaces all figures of `findings`.
pub(crate) fn fill_in(
    arcs: Sides,
    wants: &Wants,
    radius: f64,
    findings: &mut Findings,
    control: &Control,
) -> Result<(), Stop> {
    let (n, is_real) = (arcs.vertex_count(), matches!(arcs.forward, Side::Real(_)));
    let marks = |list: Option<&[Vertex]>| {
        let mut marks = vec![list.is_none(); n + 1];
        list.into_iter().flatten().for_each(|&v| marks[n.min(v as usize)] = true);
        marks
    };
    let (is_source, is_target) = (marks(wants.sources), marks(wants.targets));
    let (side, is_start) = match wants.from_targets {
        true => (arcs.backward.unwrap_or(arcs.forward), &is_target),
        false => (arcs.forward, &is_source),
    };
    let columns = wants.weights.len().max(1);
    let count = wants.summands.len() * columns;
    let weight = |column: usize, v: usize| wants.weights.get(column).map_or(1.0, |it| it[v]);
    let plus = |total: u128, more: u128| match is_real {
        true => (f64::from_bits(total as u64) + f64::from_bits(more as u64)).to_bits().into(),
        false => total + more,
    };
    let (mut figures, mut sums) = (vec![Coded::default(); n], vec![0.0; n * count]);
    let (mut pairs, mut weighted) = (vec![0], vec![vec![0.0]; wants.weights.len()]);
    for start in (0..n as Vertex).filter(|&v| is_start[v as usize]) {
        control.check()?;
        for (end, code) in search(side, start, wants.cutoff.unwrap_or(u64::MAX)) {
            let ends = if wants.from_targets { [end, start] } else { [start, end] };
            let [s, t] = ends.map(|v| v as usize);
            if s == t || !is_source[s] || !is_target[t] {
                continue;
            }
            let distance = if is_real { f64::from_bits(code) } else { code as f64 };
            let own = &mut figures[s];
            own.reached += 1;
            (own.farthest, own.total) = (own.farthest.max(code), plus(own.total, code.into()));
            own.harmonic += if wants.harmonic && code > 0 { distance.recip() } else { 0.0 };
            for (at, sum) in sums[s * count..][..count].iter_mut().enumerate() {
                *sum += weight(at % columns, t) * wants.summands[at / columns].at(distance, radius);
            }
            let bin = match wants.bins {
                _ if arcs.in_hops() => code as usize,
                Some(bins) if is_real => bins.of_real(distance),
                Some(bins) => bins.of_whole(code),
                None => 0,
            };
            pairs.resize(pairs.len().max(bin + 1), 0);
            pairs[bin] += 1;
            for (column, list) in weighted.iter_mut().enumerate() {
                list.resize(pairs.len(), 0.0);
                list[bin] += weight(column, s) * weight(column, t);
            }
        }
    }
    let total = |at| (0..n).map(|s| weight(at % columns, s) * sums[s * count + at]).sum();
    findings.total_sums = (0..count).map(total).collect();
    findings.reachable_pairs = pairs.iter().sum();
    findings.total = figures.iter().fold(0, |total, it| plus(total, it.total));
    let farthest = (0..).zip(&figures).filter(|(_, it)| it.reached > 0);
    let farthest = farthest.max_by_key(|(_, it)| it.farthest);
    findings.diameter = farthest.map_or(0, |(_, it)| it.farthest);
    findings.farthest_source = farthest.map(|(v, _)| v);
    for list in [&mut findings.pairs, &mut findings.pairs_in_bin] {
        if !list.is_empty() {
            list.clone_from(&pairs);
            findings.weighted_pairs.clone_from(&weighted);
        }
    }
    if !findings.figures.is_empty() {
        (findings.figures, findings.sums) = (figures, sums);
    }
    Ok(())
}
