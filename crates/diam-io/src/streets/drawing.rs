//! Lines as they are drawn, before they are edges.

use diam_graph::{Control, MAX_VERTICES, Vertex};
use hashbrown::HashMap;

use crate::booked::Booked;
use crate::crs::Surface;
use crate::error::Result;
use crate::labels::span;
use crate::limits;

/// The control is checked after this many lines.
pub(super) const CHECK_EVERY: usize = 1 << 12;

pub(super) type Point = [f64; 2];

/// Lines of two points or more, in the order of their features.
pub(super) struct Drawing {
    points: Booked<Point>,
    /// Where the points of each line end.
    bounds: Booked<usize>,
    pub owners: Booked<Owner>,
    pub surface: Surface,
    pub control: Control,
}

/// The feature that a line is a part of.
#[derive(Clone, Copy)]
pub(super) struct Owner {
    pub feature: usize,
    /// Lines on different levels pass over each other.
    pub level: i8,
}

/// The distinct positions at which lines end, numbered as they are first met.
pub(super) struct Ends {
    pub of_line: Booked<[Vertex; 2]>,
    pub positions: Booked<Point>,
}

/// A place at which a line is to be split.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub line: usize,
    /// The number of the segment, plus the share of it that comes before the cut.
    pub along: f64,
    pub point: Point,
}

impl Drawing {
    pub fn new(surface: Surface, control: &Control) -> Result<Self> {
        Ok(Self {
            points: Booked::new(control)?,
            bounds: Booked::new(control)?,
            owners: Booked::new(control)?,
            surface,
            control: control.clone(),
        })
    }

    pub fn len(&self) -> usize {
        self.bounds.len()
    }

    pub fn line(&self, line: usize) -> &[Point] {
        &self.points[span(&self.bounds, line)]
    }

    pub fn length(&self, line: usize) -> f64 {
        self.surface.length(self.line(line).iter().copied())
    }

    pub fn all_points(&self) -> &[Point] {
        &self.points
    }

    /// Adds a point to the line that is being drawn.
    pub fn push(&mut self, point: Point) -> Result<()> {
        Ok(self.points.push(point)?)
    }

    pub fn end_line(&mut self, owner: Owner) -> Result<()> {
        self.bounds.push(self.points.len())?;
        Ok(self.owners.push(owner)?)
    }

    /// The one spelling of a position. The antimeridian has two.
    pub fn canonical(&self, [x, y]: Point) -> Point {
        [if self.surface == Surface::Degrees && x == -180.0 { 180.0 } else { x }, y]
    }

    pub fn ends(&self) -> Result<Ends> {
        let control = &self.control;
        let (mut of_line, mut positions) = (Booked::new(control)?, Booked::new(control)?);
        let (mut numbers, mut booked) = (HashMap::new(), control.reserve(0)?);
        for line in 0..self.len() {
            if line.is_multiple_of(CHECK_EVERY) {
                control.check()?;
                booked.resize(2 * numbers.allocation_size())?;
            }
            let (points, mut ends) = (self.line(line), [0; 2]);
            for (end, point) in ends.iter_mut().zip([points[0], points[points.len() - 1]]) {
                let (point, next) = (self.canonical(point), positions.len() as Vertex);
                *end = *numbers.entry(point.map(f64::to_bits)).or_insert(next);
                if *end == next {
                    positions.push(point)?;
                }
            }
            if positions.len() > MAX_VERTICES {
                return Err(limits::exceeded("vertices", MAX_VERTICES));
            }
            of_line.push(ends)?;
        }
        Ok(Ends { of_line, positions })
    }

    /// Puts the ends of a line at these points.
    pub fn move_ends(&mut self, line: usize, [first, last]: [Point; 2]) {
        let span = span(&self.bounds, line);
        (self.points[span.start], self.points[span.end - 1]) = (first, last);
    }

    /// The drawing in which lines end at the cuts, and others go on from there.
    pub fn cut(&self, cuts: &mut [Cut]) -> Result<Self> {
        cuts.sort_unstable_by(|a, b| a.line.cmp(&b.line).then(a.along.total_cmp(&b.along)));
        let (mut pieces, mut cuts) =
            (Self::new(self.surface, &self.control)?, cuts.iter().peekable());
        // The points of one line, each once, and whether it is cut there.
        let mut course: Vec<(Point, bool)> = Vec::new();
        for (line, &owner) in self.owners.iter().enumerate() {
            if line.is_multiple_of(CHECK_EVERY) {
                self.control.check()?;
            }
            course.clear();
            for (at, &point) in self.line(line).iter().enumerate() {
                while let Some(cut) = cuts.next_if(|it| it.line == line && it.along <= at as f64) {
                    course.push((cut.point, true));
                }
                course.push((point, false));
            }
            course.dedup_by(|next, kept| {
                kept.1 |= next.1 && next.0 == kept.0;
                next.0 == kept.0
            });
            course.resize(course.len().max(2), course[0]);
            for (at, &(point, is_cut)) in course.iter().enumerate() {
                if is_cut && at > 0 && at + 1 < course.len() {
                    pieces.push(point)?;
                    pieces.end_line(owner)?;
                }
                pieces.push(point)?;
            }
            pieces.end_line(owner)?;
        }
        Ok(pieces)
    }
}
