//! Finds where lines touch, cross or nearly meet, other than at equal ends.

use diam_graph::{Reservation, Vertex};
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::drawing::{Cut, Drawing, Ends, Point};
use crate::booked::Booked;
use crate::crs::Surface;
use crate::error::Result;

/// The tree holds runs of this many segments, which keeps it small.
const RUN: usize = 8;

/// The box of a run, with its line and its first segment.
type Run = GeomWithData<Rectangle<Point>, [usize; 2]>;

/// The segments of a drawing, by where they lie.
pub(super) struct Index<'d> {
    drawing: &'d Drawing,
    tree: RTree<Run>,
    /// The most runs that one search looks at.
    effort: usize,
    _booked: Reservation,
}

/// Where a line passes closest to a vertex.
pub(super) struct Approach {
    pub cut: Cut,
    /// The end of that line that is within reach too, if one is.
    pub end: Option<Vertex>,
}

/// The positions along lines at which other lines pass or end. A street that is drawn once in each
/// direction does not meet itself.
pub(super) fn shared_positions(drawing: &Drawing, ends: &Ends) -> Result<Booked<Cut>> {
    let mut all = Booked::new(&drawing.control)?;
    for line in 0..drawing.len() {
        for (at, &point) in drawing.line(line).iter().enumerate() {
            all.push((drawing.canonical(point).map(f64::to_bits), line as u32, at as u32))?;
        }
    }
    all.par_sort_unstable();
    drawing.control.check()?;
    let mut cuts = Booked::new(&drawing.control)?;
    for same in all.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() > 1) {
        // The ends of the line that passes here, or `None` if it ends here.
        let passage = |&(bits, line, _): &([u64; 2], u32, u32)| {
            let [u, v] = ends.of_line[line as usize];
            let is_here = |end: Vertex| ends.positions[end as usize].map(f64::to_bits) == bits;
            (!is_here(u) && !is_here(v)).then_some([u.min(v), u.max(v)])
        };
        if same.iter().any(|it| passage(it) != passage(&same[0])) {
            for &(_, line, at) in same.iter().filter(|it| passage(it).is_some()) {
                let point = drawing.line(line as usize)[at as usize];
                cuts.push(Cut { line: line as usize, along: at.into(), point })?;
            }
        }
    }
    Ok(cuts)
}

impl<'d> Index<'d> {
    pub fn new(drawing: &'d Drawing, effort: usize) -> Result<Self> {
        let mut runs = Booked::new(&drawing.control)?;
        for line in 0..drawing.len() {
            for first in (0..drawing.line(line).len() - 1).step_by(RUN) {
                runs.push(Run::new(run_box(drawing, line, first).into(), [line, first]))?;
            }
        }
        let _booked = drawing.control.reserve(3 * size_of_val(&runs[..]))?;
        Ok(Self { drawing, tree: RTree::bulk_load(runs.into_vec()), effort, _booked })
    }

    /// The line and the number of each segment that may meet this box.
    fn segments_near(&self, area: AABB<Point>) -> impl Iterator<Item = [usize; 2]> {
        let runs = self.tree.locate_in_envelope_intersecting(area).take(self.effort);
        runs.flat_map(|&Run { data: [line, first], .. }| {
            segments(self.drawing, line, first).map(move |at| [line, at])
        })
    }

    /// Where other lines on its level cross or touch this one, apart from positions that both have.
    pub fn crossings(&self, line: usize) -> Vec<Cut> {
        let (drawing, mut cuts) = (self.drawing, Vec::new());
        for first in (0..drawing.line(line).len() - 1).step_by(RUN) {
            for [other, there] in self.segments_near(run_box(drawing, line, first)) {
                if other == line || drawing.owners[other].level != drawing.owners[line].level {
                    continue;
                }
                for at in segments(drawing, line, first) {
                    let own = segment(drawing, line, at);
                    if let Some(point) = crossing(own, segment(drawing, other, there)) {
                        let along = at as f64 + share(own, point, [1.0; 2]);
                        cuts.push(Cut { line, along, point });
                    }
                }
            }
        }
        cuts
    }

    /// The lines that come within `reach` of a vertex, and that it is not yet joined to nearby.
    pub fn approaches(&self, vertex: usize, nearby: &Neighbourhoods, reach: f64) -> Vec<Approach> {
        let (drawing, ends) = (self.drawing, nearby.ends);
        let center = ends.positions[vertex];
        let scale = drawing.surface.scale(center);
        let gap =
            |it: Point| ((it[0] - center[0]) * scale[0]).hypot((it[1] - center[1]) * scale[1]);
        let corner = |sign: f64| [0, 1].map(|axis| center[axis] + sign * reach / scale[axis].abs());
        let is_known = |end: &Vertex| nearby.groups[*end as usize] == nearby.groups[vertex];
        let mut found = Vec::new();
        for [line, at] in self.segments_near(AABB::from_corners(corner(-1.0), corner(1.0))) {
            let [a, b] = segment(drawing, line, at);
            let share = share([a, b], center, scale);
            let point = if share == 1.0 { b } else { [0, 1].map(|i| a[i] + share * (b[i] - a[i])) };
            if gap(point) <= reach && !ends.of_line[line].iter().any(is_known) {
                found.push(Cut { line, along: at as f64 + share, point });
            }
        }
        found.sort_by(|a, b| a.line.cmp(&b.line).then(gap(a.point).total_cmp(&gap(b.point))));
        found.dedup_by_key(|cut| cut.line);
        let gap_to = |end: &Vertex| gap(ends.positions[*end as usize]);
        let approach = |cut: Cut| {
            let own_ends = ends.of_line[cut.line].into_iter();
            let end = own_ends.min_by(|a, b| gap_to(a).total_cmp(&gap_to(b)));
            let end = end.filter(|end| gap_to(end) <= reach);
            let is_level = drawing.owners[cut.line].level == nearby.levels[vertex];
            (end.is_some() || is_level).then_some(Approach { cut, end })
        };
        found.into_iter().filter_map(approach).collect()
    }
}

/// The vertices that short lines join. They are close to each other with no gap between them.
pub(super) struct Neighbourhoods<'e> {
    ends: &'e Ends,
    groups: Booked<Vertex>,
    /// That of the line nearest to the ground that ends at each vertex.
    levels: Booked<i8>,
}

impl<'e> Neighbourhoods<'e> {
    pub fn new(drawing: &Drawing, ends: &'e Ends, reach: f64) -> Result<Self> {
        let (count, mut levels) = (ends.positions.len(), Booked::new(&drawing.control)?);
        levels.resize(count, i8::MAX)?;
        for (pair, owner) in ends.of_line.iter().zip(drawing.owners.iter()) {
            for end in pair.map(|end| end as usize) {
                levels[end] =
                    std::cmp::min_by_key(levels[end], owner.level, |it| it.unsigned_abs());
            }
        }
        let is_short = |&line: &usize| {
            let [first, last] = ends.of_line[line].map(|end| ends.positions[end as usize]);
            drawing.surface.distance(first, last) <= 2.0 * reach
                && drawing.length(line) <= 2.0 * reach
        };
        let short = (0..drawing.len()).filter(is_short).map(|line| ends.of_line[line]);
        Ok(Self { ends, groups: groups(drawing, count, short)?, levels })
    }
}

/// For each of `count` vertices, the first of those that the pairs connect it with.
pub(super) fn groups(
    drawing: &Drawing,
    count: usize,
    pairs: impl Iterator<Item = [Vertex; 2]>,
) -> Result<Booked<Vertex>> {
    let mut parents = Booked::new(&drawing.control)?;
    (0..count as Vertex).try_for_each(|vertex| parents.push(vertex))?;
    for pair in pairs {
        let [a, b] = pair.map(|mut vertex| {
            while parents[vertex as usize] != vertex {
                parents[vertex as usize] = parents[parents[vertex as usize] as usize];
                vertex = parents[vertex as usize];
            }
            vertex
        });
        parents[a.max(b) as usize] = a.min(b);
    }
    // A parent comes before its children.
    for vertex in 0..count {
        parents[vertex] = parents[parents[vertex] as usize];
    }
    Ok(parents)
}

fn segment(drawing: &Drawing, line: usize, at: usize) -> [Point; 2] {
    [drawing.line(line)[at], drawing.line(line)[at + 1]]
}

/// Those of a run. One that crosses the antimeridian would seem to span the map, and is left out.
fn segments(drawing: &Drawing, line: usize, first: usize) -> impl Iterator<Item = usize> {
    (first..(first + RUN).min(drawing.line(line).len() - 1)).filter(move |&at| {
        let [a, b] = segment(drawing, line, at);
        drawing.surface != Surface::Degrees || (a[0] - b[0]).abs() <= 180.0
    })
}

fn run_box(drawing: &Drawing, line: usize, first: usize) -> AABB<Point> {
    AABB::from_points(drawing.line(line)[first..].iter().take(RUN + 1))
}

/// How much of a segment comes before its point nearest to `point`.
fn share([a, b]: [Point; 2], point: Point, scale: [f64; 2]) -> f64 {
    let along = |it: Point| (0..2).map(|i| (it[i] - a[i]) * (b[i] - a[i]) * scale[i].powi(2)).sum();
    let [part, whole]: [f64; 2] = [along(point), along(b)];
    if whole > 0.0 { (part / whole).clamp(0.0, 1.0) } else { 0.0 }
}

/// The one point that two segments share, unless it is an end of both. It has the same bits in
/// whatever order and direction they are given.
fn crossing(first: [Point; 2], second: [Point; 2]) -> Option<Point> {
    let ordered = |[a, b]: [Point; 2]| if a <= b { [a, b] } else { [b, a] };
    let (first, second) = (ordered(first), ordered(second));
    let ([a, b], [c, d]) = if first <= second { (first, second) } else { (second, first) };
    if b[0] < c[0] || [a, b].contains(&c) || [a, b].contains(&d) {
        return None;
    }
    let side = |p: Point, q: Point, r: Point| {
        (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])
    };
    let sides = [side(c, d, a), side(c, d, b), side(a, b, c), side(a, b, d)];
    let straddles = |s: f64, t: f64| s != t && s.min(t) <= 0.0 && s.max(t) >= 0.0;
    if !straddles(sides[0], sides[1]) || !straddles(sides[2], sides[3]) {
        return None;
    }
    let touching = sides.iter().position(|&side| side == 0.0).map(|at| [a, b, c, d][at]);
    let share = sides[0] / (sides[0] - sides[1]);
    // A segment along an axis keeps its coordinate exactly.
    let coordinate =
        |i: usize| if c[i] == d[i] { c[i] } else { a[i] + share * (b[i] - a[i]) + 0.0 };
    Some(touching.unwrap_or([0, 1].map(coordinate)))
}
