//! The vertices and edges of a map, in the colours of their values.

use diam_graph::Vertex;

use crate::colours::{BACKGROUND, FIRST_SHADE, Scale};
use crate::page::{Page, between, distance};
use crate::plot::{Brush, Detail, Plot};
use crate::projection::Projection;
use crate::subject::{Layout, Line, Subject};

/// Together the dots would cover a square of about this side: of points, and of a graph's vertices.
const ROOM_FOR_POINTS: f64 = 330.0;
const ROOM_FOR_VERTICES: f64 = 220.0;
const WIDEST_DOT: f64 = 8.0;

/// The narrowest dot is this many times as wide as the thinnest line.
const NARROWEST_DOT: f64 = 3.0;

/// A coloured line is about this share as wide as the lines are apart.
const LINE_COVER: f64 = 0.2;
const WIDEST_LINE: f64 = 3.0;
const WIDEST_BACKGROUND: f64 = 0.7;

/// How much wider than usual the edges of the lowest and of the highest value are.
const EDGE_WIDTHS: [f64; 2] = [0.55, 2.2];

/// Gathers the marks of one map.
pub(crate) struct Painter<'a> {
    layout: Layout<'a>,
    projection: &'a Projection,
    detail: Detail,
    plot: Plot,
}

impl<'a> Painter<'a> {
    pub fn new(layout: Layout<'a>, projection: &'a Projection, detail: Detail) -> Self {
        let plot = Plot::new(projection.frame, detail);
        Self { layout, projection, detail, plot }
    }

    /// Draws the subject, whose parts have these `values`, over the rest of the layout.
    pub fn draw(mut self, page: &mut Page, subject: Subject, values: &[f64], scale: Scale) {
        let shades = values.iter().map(|&value| scale.shade(value));
        // More straight edges than this would only hide each other.
        let edges = self.layout.edges();
        if 2 * edges.len() <= self.detail.most_points && self.layout.lines().is_empty() {
            edges.iter().for_each(|&ends| self.add_line(Line::straight(ends), [BACKGROUND; 2]));
        }
        match subject {
            Subject::Vertices(vertices) => self.add_vertices(vertices, shades),
            Subject::Edges(edges) => {
                self.layout.lines().iter().for_each(|&line| self.add_line(line, [BACKGROUND; 2]));
                edges.iter().zip(shades).for_each(|(&edge, shade)| self.add_line(edge, [shade; 2]));
            }
        }
        let shades = 0..FIRST_SHADE + scale.shade_count();
        let brushes = Vec::from_iter(shades.map(|shade| self.brush(subject, scale, shade)));
        self.plot.draw(page, &brushes);
    }

    /// A street between two of the vertices shows their values. Any other vertex is a dot.
    fn add_vertices(&mut self, vertices: &[Vertex], shades: impl Iterator<Item = u8>) {
        let mut shade_of = vec![BACKGROUND; self.layout.vertex_count()];
        vertices.iter().zip(shades).for_each(|(&v, shade)| shade_of[v as usize] = shade);
        let mut is_on_street = vec![false; shade_of.len()];
        for &line in self.layout.lines() {
            let shades = line.ends.map(|v| shade_of[v as usize]);
            if shades.contains(&BACKGROUND) {
                self.add_line(line, [BACKGROUND; 2]);
            } else {
                self.add_line(line, shades);
                line.ends.iter().for_each(|&v| is_on_street[v as usize] = true);
            }
        }
        for &v in vertices.iter().filter(|&&v| !is_on_street[v as usize]) {
            if let Some(point) = self.layout.position(v) {
                self.plot.dot(self.projection.place(point), shade_of[v as usize]);
            }
        }
    }

    /// Each half of the line gets the shade of its end.
    fn add_line(&mut self, line: Line, [first, second]: [u8; 2]) {
        let mut places = self.projection.polyline(self.layout.course(line));
        let lengths = places.array_windows().map(|&[from, to]| distance(from, to));
        let lengths = lengths.map(|length| if length.is_finite() { length } else { 0.0 });
        let mut left = lengths.clone().sum::<f64>() / 2.0;
        let middle = lengths.enumerate().find_map(|(segment, length)| {
            left -= length;
            (left < 0.0).then(|| (segment, 1.0 + left / length))
        });
        match middle.filter(|_| first != second) {
            Some((segment, share)) => {
                places.insert(segment + 1, between(places[segment], places[segment + 1], share));
                self.plot.line(&places[..=segment + 1], first);
                self.plot.line(&places[segment + 1..], second);
            }
            None => self.plot.line(&places, first.max(second)),
        }
    }

    fn brush(&self, subject: Subject, scale: Scale, shade: u8) -> Brush {
        let finest = self.detail.finest;
        let usual = (LINE_COVER * self.plot.spacing()).min(WIDEST_LINE);
        let [narrowest, widest] = EDGE_WIDTHS;
        let line_width = match subject {
            _ if shade == BACKGROUND => (usual * narrowest).min(WIDEST_BACKGROUND),
            Subject::Vertices(_) => usual,
            Subject::Edges(_) => {
                usual.max(2.0 * finest) * (narrowest + (widest - narrowest) * scale.depth(shade))
            }
        };
        let room = if self.layout.is_of_points() { ROOM_FOR_POINTS } else { ROOM_FOR_VERTICES };
        let dot_width = room / (subject.len() as f64).sqrt();
        Brush {
            colour: scale.colour(shade),
            line_width: line_width.max(finest),
            dot_width: dot_width.clamp(NARROWEST_DOT * finest, WIDEST_DOT),
        }
    }
}
