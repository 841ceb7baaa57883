//! Lines that meet without a junction: the doubt about them, and joining them.

use diam_graph::Vertex;
use rayon::prelude::*;

use super::contacts::{self, Index, Neighbourhoods};
use super::drawing::{CHECK_EVERY, Cut, Drawing, Ends, Point};
use crate::booked::Booked;
use crate::crs::Surface;
use crate::error::Result;
use crate::{DoubtKind, Note, NoteKind};

/// A gap of this many metres or less was likely meant to be closed, unless the lines are tiny.
const NEAR_METRES: f64 = 1.0;

/// The share of the mean line's length that such a gap has at most: where the unit is known, and
/// where it is not.
const NEAR_SHARES: [f64; 2] = [0.05, 0.001];

/// A gap of this share of the mean line's length is an error of rounding.
const ROUNDING: f64 = 1e-8;

/// A doubt looks at so many runs of segments round each place, so that it takes linear time even
/// where all lines overlap.
const EFFORT: usize = 64;

fn mean_length(drawing: &Drawing) -> f64 {
    (0..drawing.len()).map(|line| drawing.length(line)).sum::<f64>() / drawing.len().max(1) as f64
}

/// Hands `take` what `find` gives for each number below `count`, in order, until it says to stop.
fn search<T: Send>(
    drawing: &Drawing,
    count: usize,
    find: &(dyn Fn(usize) -> Vec<T> + Sync),
    mut take: impl FnMut(usize, T) -> Result<bool>,
) -> Result<()> {
    for start in (0..count).step_by(CHECK_EVERY) {
        let find = |at| drawing.control.check().map(|()| find(at));
        let range = start..count.min(start + CHECK_EVERY);
        let found: Vec<_> = range.clone().into_par_iter().map(find).collect();
        for (at, items) in range.zip(found) {
            for item in items? {
                if !take(at, item)? {
                    return Ok(());
                }
            }
        }
    }
    Ok(())
}

/// A doubt that names the first place of each kind at which lines may be meant to meet.
pub(super) fn doubt(drawing: &Drawing, ends: &Ends) -> Result<Option<Note>> {
    let is_known = drawing.surface != Surface::Unknown;
    let share = NEAR_SHARES[usize::from(!is_known)] * mean_length(drawing);
    let reach = if is_known { share.min(NEAR_METRES) } else { share };
    let shared = contacts::shared_positions(drawing, ends)?.first().map(|cut| cut.point);
    let (index, nearby) =
        (Index::new(drawing, EFFORT)?, Neighbourhoods::new(drawing, ends, reach)?);
    let (mut crossing, mut near) = (None, None);
    search(drawing, drawing.len(), &|line| index.crossings(line), |_, cut| {
        crossing = Some(cut.point);
        Ok(false)
    })?;
    search(drawing, ends.positions.len(), &|v| index.approaches(v, &nearby, reach), |v, it| {
        // An end that lies on a line counts above.
        near = Some(ends.positions[v]).filter(|&end| end != it.cut.point);
        Ok(near.is_none())
    })?;
    let kinds = [("share a position", shared), ("cross", crossing), ("nearly meet", near)];
    let spell = |(what, point): (&str, Option<Point>)| {
        point.map(|[x, y]| format!("{what} (first at {x},{y})"))
    };
    let found = Vec::from_iter(kinds.into_iter().filter_map(spell));
    let tolerance = match near {
        None => "0".to_owned(),
        Some(_) if reach == NEAR_METRES => format!("{NEAR_METRES}"),
        Some(_) => format!("{:e}", 10f64.powi(reach.log10().ceil() as i32)),
    };
    let text =
        format!("lines are joined only at equal ends, but some {}", found.join(", and some "));
    let mend = format!("if those are junctions, pass --join {tolerance}");
    let doubt = Note::new(NoteKind::Irregular, text).doubting(DoubtKind::Junctions, mend);
    Ok((!found.is_empty()).then_some(doubt))
}

/// The drawing in which lines end wherever they touch or cross, and in which each end has moved onto
/// the lines within `tolerance` of it.
pub(super) fn join(drawing: Drawing, tolerance: f64) -> Result<Drawing> {
    let mut cuts = contacts::shared_positions(&drawing, &drawing.ends()?)?;
    let index = Index::new(&drawing, usize::MAX)?;
    search(&drawing, drawing.len(), &|line| index.crossings(line), |_, cut| {
        Ok(cuts.push(cut).map(|()| true)?)
    })?;
    drop(index);
    let reach = tolerance.max(ROUNDING * mean_length(&drawing));
    let pieces = drawing.cut(&mut cuts)?;
    drop((drawing, cuts));
    close_gaps(pieces, reach)
}

fn close_gaps(mut drawing: Drawing, reach: f64) -> Result<Drawing> {
    let (mut ends, control) = (drawing.ends()?, &drawing.control);
    let (mut pairs, mut landings) = (Booked::new(control)?, Booked::new(control)?);
    let index = Index::new(&drawing, usize::MAX)?;
    let nearby = Neighbourhoods::new(&drawing, &ends, reach)?;
    search(&drawing, ends.positions.len(), &|v| index.approaches(v, &nearby, reach), |v, it| {
        match it.end {
            Some(end) => pairs.push([v as Vertex, end])?,
            None => landings.push((v, it.cut))?,
        }
        Ok(true)
    })?;
    drop((index, nearby));
    let groups = contacts::groups(&drawing, ends.positions.len(), pairs.iter().copied())?;
    // Ends that meet lie where the first of them does, or else on the line that they land on.
    for &(vertex, cut) in landings.iter().rev() {
        ends.positions[groups[vertex] as usize] = cut.point;
    }
    let position = |vertex: usize| ends.positions[groups[vertex] as usize];
    let mut cuts = Booked::new(control)?;
    landings.iter().try_for_each(|&(v, cut)| cuts.push(Cut { point: position(v), ..cut }))?;
    for (line, pair) in ends.of_line.iter().enumerate() {
        let course = drawing.line(line);
        let [mut first, mut last] = [course[0], course[course.len() - 1]];
        for (point, end) in [&mut first, &mut last].into_iter().zip(pair) {
            // An end that stays keeps its side of the antimeridian.
            if drawing.canonical(*point) != position(*end as usize) {
                *point = position(*end as usize);
            }
        }
        drawing.move_ends(line, [first, last]);
    }
    drawing.cut(&mut cuts)
}
