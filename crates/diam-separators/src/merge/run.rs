//! Running the recursion over all regions, within the memory limit.

use diam_graph::{Control, Stop};

use super::division::{Division, Prices};
use super::farthest::raise_lower_bounds;
use super::memory::MemoryPlan;
use super::recursion::Recursion;
use super::region::Member;
use super::sweep::Subnetwork;
use crate::contract::Hierarchy;
use crate::dissect::tree::Position;
use crate::lanes::cell::Cell;
use crate::lanes::matrix::Matrix;
use crate::measurement::Level;
use crate::sums::{Accumulator, Instance};
use crate::threads::share_out;

/// Enters every pair that is in no doubt, and notes the ties.
pub(crate) fn add_up<'a, C: Cell>(
    instance: &'a Instance<'a, C>,
    hierarchy: &Hierarchy<C>,
    control: &'a Control,
) -> Result<(Accumulator<'a, C>, Vec<Level>), Stop> {
    let (tree, is_target) = (instance.problem.tree, &instance.problem.is_target[..]);
    let bounded =
        if C::MERGES && instance.problem.wants.only_farthest { is_target.len() } else { 0 };
    let regions = is_target.len() * 2 * size_of::<(Member, Position)>();
    let _memory = control.reserve(regions + bounded * size_of::<(C, Position)>())?;
    let roots = Division { tree, hierarchy, is_target, prices: Prices::of(instance) }.roots();
    let closure = &Matrix::new(0, 0, control)?;
    let roots =
        Vec::from_iter(roots.iter().map(|region| Subnetwork { tree, hierarchy, region, closure }));
    let mut lower_bounds = vec![C::ZERO; bounded];
    for &root in roots.iter().filter(|root| bounded > 0 && !root.region.children.is_empty()) {
        raise_lower_bounds(root, is_target, &mut lower_bounds, control)?;
    }

    let mut reduced = None;
    loop {
        let accumulator = Accumulator::new(instance, control)?;
        let memory = reduced.unwrap_or_else(|| MemoryPlan::new(is_target.len(), control));
        let recursion = Recursion {
            instance,
            accumulator: &accumulator,
            memory,
            lower_bounds: &lower_bounds,
            levels: Default::default(),
            target_count: roots.iter().map(|root| root.region.target_count as u64).sum(),
            finished_targets: Default::default(),
            control,
        };
        let outcome =
            share_out(roots.len(), memory.threads, &|root| recursion.measure_root(roots[root]));
        let levels = recursion.levels.into_inner().unwrap_or_default();
        match (outcome, memory.reduced()) {
            (Err(Stop::MemoryLimit), Some(less)) => reduced = Some(less),
            (outcome, _) => return outcome.map(|()| (accumulator, levels)),
        }
    }
}
