//! Vertices coloured by eccentricity or closeness, with a path across them.

use diam_geo::PointGraph;
use diam_graph::Vertex;

use crate::axis::{tick_below, ticks};
use crate::colours::{GREY, Scale};
use crate::projection::Projection;
use crate::svg::{ACCENT, Frame, INK, LEFT, Page, counted, plain};
use crate::{Layout, Shading};

/// More points than this are merged into cells of this many pixels.
const MOST_DOTS: usize = 30_000;
const CELL: f64 = 1.5;

/// A graph with more edges than this is drawn as its vertices alone.
const MOST_EDGES: usize = 60_000;
const EDGE_COLOUR: &str = "#c8c8c8";

/// A path of more hops than this is drawn through evenly chosen vertices.
const MOST_HOPS: usize = 1000;

/// The most characters of a label that are shown.
const LABEL_LENGTH: usize = 32;

/// A map of points or of a graph, coloured by a [`Shading`], with a diametral path and a legend.
///
/// Beyond 30,000 points, those in one cell of a fine grid are drawn as one, in the colour of the
/// highest value, and beyond 60,000 edges none is drawn. So the SVG stays below 3 MB, and is usually
/// a small part of that.
///
/// ```
/// use diam_draw::PointMap;
/// use diam_geo::{PointGraph, Points, Shape};
///
/// let points = Points::from_f64([[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]])?;
/// let graph = PointGraph::new(points, Shape::square(1.into())?)?;
/// let map = PointMap::new(&graph, &[0, 1, 2], &[2, 1, 2]).with_path(&[0, 1, 2]);
/// assert!(map.with_end_labels(["west", "east"]).to_svg().contains("diameter 2"));
/// # Ok::<(), diam_geo::GeoError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct PointMap<'a> {
    layout: Layout<'a>,
    vertices: &'a [Vertex],
    shading: Shading<'a>,
    path: &'a [Vertex],
    end_labels: Option<[&'a str; 2]>,
    title: &'a str,
    components: usize,
}

impl<'a> PointMap<'a> {
    /// A map of `vertices`, each with the eccentricity at the same place in `eccentricities`.
    ///
    /// # Panics
    /// If the two differ in length, or, when drawn, if a vertex is not in `graph`.
    pub fn new(graph: &'a PointGraph, vertices: &'a [Vertex], eccentricities: &'a [u32]) -> Self {
        Self::of(Layout::of_points(graph), vertices, Shading::Hops(eccentricities))
    }

    /// A map of `vertices` in any layout, each with the value at the same place in `shading`.
    ///
    /// # Panics
    /// As [`Self::new`] does.
    pub fn of(layout: Layout<'a>, vertices: &'a [Vertex], shading: Shading<'a>) -> Self {
        assert_eq!(vertices.len(), shading.len(), "one value for each vertex");
        let title =
            if let Shading::Closeness(_) = shading { "Closeness" } else { "Eccentricities" };
        Self { layout, vertices, shading, path: &[], end_labels: None, title, components: 1 }
    }

    /// Draws this diametral path.
    pub fn with_path(self, path: &'a [Vertex]) -> Self {
        Self { path, ..self }
    }

    /// Names the first and the last vertex of the path.
    pub fn with_end_labels(self, labels: [&'a str; 2]) -> Self {
        Self { end_labels: Some(labels), ..self }
    }

    /// Sets the heading.
    pub fn with_title(self, title: &'a str) -> Self {
        Self { title, ..self }
    }

    /// Says in the caption that there are this many components, if there are several.
    pub fn with_components(self, components: usize) -> Self {
        Self { components, ..self }
    }

    /// The figure, as an SVG document.
    pub fn to_svg(&self) -> String {
        let values = self.shading.values();
        let scale = Scale::of(
            &values,
            self.shading,
            self.components > 1 || self.is_of_hops_between_points(),
        );
        let placed = |(&v, &value)| Some((self.layout.position(v)?, scale.shade(value)));
        let (points, shades): (Vec<_>, Vec<_>) =
            self.vertices.iter().zip(&values).filter_map(placed).unzip();
        let projection = Projection::new(&points, self.layout.is_on_globe());
        let bottom = projection.frame.bottom();
        let mut page = Page::new(bottom + 96.0, self.title, &self.caption(scale, points.len()));
        let dots = points.iter().map(|&point| projection.place(point)).zip(shades.iter().copied());
        if points.len() <= MOST_DOTS {
            self.draw_edges(&mut page, &projection);
            let room = if self.layout.is_of_points() { 330.0 } else { 220.0 };
            draw_dots(&mut page, dots, scale, room);
        } else {
            draw_cells(&mut page, dots, scale, projection.frame);
        }
        projection.draw_axes(&mut page);
        self.draw_path(&mut page, &projection);
        self.draw_legend(&mut page, scale, shades.contains(&GREY), bottom + 44.0);
        page.finish()
    }

    /// Then an eccentricity below half the largest can only lie in another component.
    fn is_of_hops_between_points(&self) -> bool {
        self.layout.is_of_points() && matches!(self.shading, Shading::Hops(_))
    }

    fn caption(&self, scale: Scale, placed: usize) -> String {
        let start = self.layout.describe(self.vertices.len(), self.vertices.len() - placed);
        let several = self.components > 1;
        let largest = match self.shading {
            Shading::Closeness(_) => "highest closeness",
            _ if several => "largest finite distance",
            _ => "diameter",
        };
        let components = several.then(|| counted(self.components as u128, "component") + ", ");
        format!(
            "{start}: {}{largest} {}",
            components.unwrap_or_default(),
            self.shading.spell(scale.high)
        )
    }

    fn draw_edges(&self, page: &mut Page, projection: &Projection) {
        let edges = self.layout.edges();
        if !(1..=MOST_EDGES).contains(&edges.len()) {
            return;
        }
        let mut shown = self.vertices.to_vec();
        shown.sort_unstable();
        let position = |v| shown.binary_search(&v).ok().and_then(|_| self.layout.position(v));
        let line = |&[u, v]: &[Vertex; 2]| {
            let [[x, y], [to_x, to_y]] = projection.segment(position(u)?, position(v)?)?;
            Some(format!("M{x:.1} {y:.1}L{to_x:.1} {to_y:.1}"))
        };
        page.stroke(&edges.iter().filter_map(line).collect::<String>(), EDGE_COLOUR, 0.7);
    }

    fn draw_path(&self, page: &mut Page, projection: &Projection) {
        let path: Vec<_> = self.path.iter().filter_map(|&v| self.layout.position(v)).collect();
        let [first, .., last] = path[..] else { return };
        let stride = (path.len() - 1).div_ceil(MOST_HOPS);
        let stops: Vec<_> =
            path[..path.len() - 1].iter().copied().step_by(stride).chain([last]).collect();
        let route = stops.windows(2).flat_map(|hop| projection.route(hop[0], hop[1]));
        let (mut line, mut command) = (String::new(), 'M');
        for place in [Some(projection.place(stops[0]))].into_iter().chain(route) {
            line.extend(place.map(|[x, y]| format!("{command}{x:.1} {y:.1}")));
            command = if place.is_some() { 'L' } else { 'M' };
        }
        let Frame { left, top, width, height } = projection.frame;
        page.add(format_args!(
            r#"<clipPath id="frame"><rect x="{left}" y="{top}" width="{width}" height="{height}"/></clipPath><g clip-path="url(#frame)">"#
        ));
        let places: Vec<_> = stops.iter().map(|&stop| projection.place(stop)).collect();
        let length: f64 =
            places.windows(2).map(|hop| (hop[1][0] - hop[0][0]).hypot(hop[1][1] - hop[0][1])).sum();
        let room_for_stops = length > 9.0 * places.len() as f64;
        draw_line(page, &line, if room_for_stops { &places } else { &[] });
        page.add(format_args!("</g>"));
        let ends = [first, last].map(|end| projection.place(end));
        // Each label goes on the side that the path does not leave by.
        let inward = places.len().div_ceil(8);
        let onward = [places[inward], places[places.len() - 1 - inward]];
        for (at, vertex) in [self.path[0], self.path[self.path.len() - 1]].into_iter().enumerate() {
            if self.layout.position(vertex).is_none() {
                continue;
            }
            draw_end(page, ends[at]);
            if let Some(labels) = self.end_labels {
                draw_label(
                    page,
                    projection.frame,
                    ends[at],
                    ends[at][1] < onward[at][1],
                    labels[at],
                );
            }
        }
    }

    fn draw_legend(&self, page: &mut Page, scale: Scale, has_grey: bool, top: f64) {
        if self.vertices.is_empty() {
            return;
        }
        let shades = f64::from(scale.shade_count());
        let bar =
            Frame { left: LEFT, top: top + 8.0, width: (36.0 * shades).min(300.0), height: 12.0 };
        page.text([LEFT, top], "start", INK, self.shading.name());
        let width = bar.width / f64::from(scale.shade_count());
        for shade in 1..=scale.shade_count() {
            let (left, colour) = (LEFT + width * f64::from(shade - 1), scale.colour(shade));
            page.rectangle(Frame { left, width, ..bar }, &colour, &colour);
        }
        let most = if scale.step > 0.0 && scale.high < 100.0 { 11.0 } else { 6.0 };
        for (value, label) in ticks(scale.low, scale.high, most, scale.step) {
            tick_below(page, &bar, LEFT + scale.share(value) * bar.width, &label);
        }
        let (left, mut y) = (LEFT + 360.0, top + 14.0);
        if self.path.len() > 1 {
            draw_line(page, &format!("M{left} {y}h30"), &[]);
            [left, left + 30.0].into_iter().for_each(|x| draw_end(page, [x, y]));
            let hops = counted(self.path.len() as u128 - 1, "hop");
            page.text([left + 44.0, y + 4.0], "start", INK, &format!("A diametral path, {hops}"));
            y += 19.0;
        }
        if has_grey {
            page.stroke(&dot([left + 15.0, y]), &scale.colour(GREY), 7.0);
            let reason =
                if self.is_of_hops_between_points() { ", in other components" } else { "" };
            let text = format!("Below {}{reason}", self.shading.spell(scale.low));
            page.text([left + 44.0, y + 4.0], "start", INK, &text);
        }
    }
}

/// A stroke so short that its round ends make a dot. Some viewers skip one of no length.
fn dot([x, y]: [f64; 2]) -> String {
    format!("M{x:.1} {y:.1}h.01")
}

/// Together the dots would cover a square of about `room` pixels a side.
fn draw_dots(
    page: &mut Page,
    dots: impl ExactSizeIterator<Item = ([f64; 2], u8)>,
    scale: Scale,
    room: f64,
) {
    let width = (room / (dots.len() as f64).sqrt()).clamp(1.8, 8.0);
    draw_by_shade(page, dots.map(|(place, shade)| (dot(place), shade)), scale, width);
}

/// Draws each run of equal cells in a row as one stroke.
fn draw_cells(
    page: &mut Page,
    dots: impl Iterator<Item = ([f64; 2], u8)>,
    scale: Scale,
    frame: Frame,
) {
    let [columns, rows] = [frame.width, frame.height].map(|length| (length / CELL) as usize + 1);
    let mut cells = vec![None; columns * rows];
    for ([x, y], shade) in dots {
        let column = (((x - frame.left) / CELL) as usize).min(columns - 1);
        let row = (((y - frame.top) / CELL) as usize).min(rows - 1);
        cells[row * columns + column] = cells[row * columns + column].max(Some(shade));
    }
    let strokes = cells.chunks(columns).enumerate().flat_map(|(row, cells)| {
        let mut end = 0;
        cells.chunk_by(|a, b| a == b).filter_map(move |run| {
            end += run.len();
            let length =
                if run.len() == 1 { ".01".to_owned() } else { (run.len() - 1).to_string() };
            Some((format!("M{} {row}h{length}", end - run.len()), run[0]?))
        })
    });
    let [x, y] = [frame.left, frame.top].map(|edge| edge + CELL / 2.0);
    page.add(format_args!(r#"<g transform="translate({x} {y}) scale({CELL})">"#));
    draw_by_shade(page, strokes, scale, 1.5);
    page.add(format_args!("</g>"));
}

fn draw_by_shade(
    page: &mut Page,
    strokes: impl Iterator<Item = (String, u8)>,
    scale: Scale,
    width: f64,
) {
    let mut paths = vec![String::new(); usize::from(scale.shade_count()) + 1];
    strokes.for_each(|(stroke, shade)| paths[usize::from(shade)].push_str(&stroke));
    for (shade, path) in (0..).zip(&paths).filter(|(_, path)| !path.is_empty()) {
        page.stroke(path, &scale.colour(shade), width);
    }
}

/// Draws the line on a white casing, which sets it off from any colour.
fn draw_line(page: &mut Page, line: &str, stops: &[[f64; 2]]) {
    let stops: String = stops.iter().copied().map(dot).collect();
    for (colour, casing) in [("white", 1.8), (ACCENT, 0.0)] {
        page.stroke(line, colour, 1.7 + casing);
        if !stops.is_empty() {
            page.stroke(&stops, colour, 4.6 + casing);
        }
    }
}

fn draw_end(page: &mut Page, place: [f64; 2]) {
    for (colour, width) in [("white", 12.0), (ACCENT, 10.0), ("white", 5.0)] {
        page.stroke(&dot(place), colour, width);
    }
}

/// Writes a label beside an end, on the side where it fits, with a white halo.
fn draw_label(page: &mut Page, frame: Frame, [x, y]: [f64; 2], above: bool, label: &str) {
    let room = 8.0 * label.chars().take(LABEL_LENGTH).count() as f64 + 12.0;
    let outward_left = x < frame.left + frame.width / 2.0;
    let left = if outward_left { x - room > frame.left } else { x + room > frame.right() };
    let (x, anchor) = if left { (x - 9.0, "end") } else { (x + 9.0, "start") };
    let y = (if above { y - 6.0 } else { y + 15.0 }).clamp(frame.top + 13.0, frame.bottom() - 5.0);
    let label = plain(label, LABEL_LENGTH);
    for halo in [r#" stroke="white" stroke-width="3.5" stroke-linejoin="round""#, ""] {
        page.add(format_args!(
            r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" font-weight="bold"{halo}>{label}</text>"#
        ));
    }
}
