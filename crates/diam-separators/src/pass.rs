//! One pass over a dissected network, from a problem to its findings.

use diam_graph::{Control, Stop};

use crate::contract::{Hierarchy, TiedArcs};
use crate::lanes::cell::Cell;
use crate::lengths::{CellScale, CellType, Settler, last_digits};
use crate::measurement::Findings;
use crate::merge;
use crate::problem::Problem;
use crate::sums::{self, Instance, Limit};

/// The findings for each cutoff, in the narrowest cells that serve.
pub(crate) fn measure(problem: &Problem, control: &Control) -> Result<Vec<Findings>, Stop> {
    let scale = CellScale::new(problem.arcs, problem.longest_needed(), control)?;
    let measure = match scale.cells {
        CellType::U16 => measure_in::<u16>,
        CellType::I32 => measure_in::<i32>,
        CellType::I64 => measure_in::<i64>,
        CellType::U128 => measure_in::<u128>,
        CellType::F64 => measure_in::<f64>,
    };
    measure(problem, &scale, control)
}

fn measure_in<C: Cell>(
    problem: &Problem,
    scale: &CellScale,
    control: &Control,
) -> Result<Vec<Findings>, Stop> {
    let CellScale { unit, tolerance, near, .. } = *scale;
    let limits = problem.cutoffs.iter().map(|&it| Limit::new(it, problem.bound, unit, tolerance));
    let instance = Instance::new(problem, limits.collect(), unit, C::from_f64(near));
    let cell_of = |_, length| scale.cell_of(length);
    let hierarchy =
        Hierarchy::new(problem.arcs, &cell_of, problem.tree, TiedArcs::Dropped, control)?;
    let (accumulator, levels) = merge::add_up(&instance, &hierarchy, control)?;

    let ties = accumulator.ties.take_sorted();
    let needs_last_digits = !problem.wants.rough_diameter;
    let may_be_in_doubt = needs_last_digits || near > 0.0 || !ties.is_empty();
    let settler = match may_be_in_doubt {
        true => Settler::new(problem, scale, &hierarchy, control)?,
        false => None,
    };
    if let Some(settler) = &settler {
        settler.settle(&instance, ties, &|pair| accumulator.add_settled(pair))?;
    }

    let mut all = sums::findings(&accumulator)?;
    for (cutoff, findings) in all.iter_mut().enumerate() {
        if let Some(settler) = settler.as_ref().filter(|_| needs_last_digits)
            && let Some(farthest) = last_digits(settler, &hierarchy, &accumulator, cutoff)?
        {
            findings.diameter = farthest.distance.to_bits();
            findings.farthest_source = Some(problem.tree.vertex_at[farthest.source as usize]);
        }
    }
    let searches = settler.map(|it| (it.searches.into_inner(), it.visited.into_inner()));
    for findings in &mut all {
        (findings.searches, findings.searched_vertices) = searches.unwrap_or_default();
        (findings.tolerance, findings.levels) = (tolerance, levels.clone());
    }
    Ok(all)
}
