//! The last digits of the diameter: the pairs that tie with it are settled like those at a cutoff.

use std::sync::Mutex;

use diam_graph::Stop;

use super::settle::Settler;
use crate::contract::Hierarchy;
use crate::dissect::tree::Position;
use crate::lanes::cell::Cell;
use crate::merge;
use crate::sums::{Accumulator, Farthest, Instance, Limit};
use crate::threads::lock;

/// From more sources, another pass finds the ties sooner than a search from each.
const MOST_SEARCHES: usize = 8;

/// More starts that tie at one end are compared all at once, instead of path by path.
const MOST_STARTS: usize = 256;

/// The farthest pair within the cutoff of this index, as Dijkstra's algorithm adds it up.
pub(crate) fn last_digits<C: Cell>(
    settler: &Settler<C>,
    hierarchy: &Hierarchy<C>,
    accumulator: &Accumulator<C>,
    cutoff: usize,
) -> Result<Option<Farthest>, Stop> {
    let (rough, settled) = (accumulator.rough_eccentricities(cutoff), accumulator.settled(cutoff));
    let diameter = rough.iter().flatten().copied().reduce(C::greater);
    let may_be_farther = |&diameter: &C| {
        settled.is_none_or(|settled| settled.distance < settler.lengths_around(diameter)[1])
    };
    // Where no distance is near, zero is exact.
    let Some(tied) = diameter.filter(|it| *it > C::ZERO && may_be_farther(it)) else {
        return Ok(settled);
    };
    let unit = accumulator.instance.unit;
    let within = C::from_f64(settler.lengths_around(tied)[0].max(0.0) / unit);

    let is_close = Vec::from_iter(rough.iter().map(|it| it.is_some_and(|it| it >= within)));
    let sources = (0..).zip(&is_close).filter(|(_, is_close)| **is_close);
    let sources: Vec<Position> = sources.map(|(source, _)| source).collect();
    let problem = settler.problem.only_counting_from(is_close);
    let limit = Limit { within, tied, radius: f64::INFINITY };
    let instance = Instance::new(&problem, vec![limit], unit, C::ZERO);
    let mut ties = match sources.len() <= MOST_SEARCHES {
        true => settler.find_ties(&instance, &sources)?,
        false => merge::add_up(&instance, hierarchy, settler.control)?.0.ties.take_sorted(),
    };

    let mut farthest = settled;
    for shared in ties.take_shared_ends(MOST_STARTS) {
        settler.raise_to_farthest(&mut farthest, shared, settler.lengths_around(tied)[1])?;
    }
    let farthest = Mutex::new(farthest);
    settler.settle(&instance, ties, &|pair| {
        if pair.rough <= tied && pair.rough >= accumulator.instance.near {
            Farthest::raise(&mut lock(&farthest), pair.distance, pair.source);
        }
        Ok(())
    })?;
    Ok(*lock(&farthest))
}
