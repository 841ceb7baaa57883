//! Vertices or edges coloured by a value, with a path across them.

use diam_geo::PointGraph;
use diam_graph::Vertex;

use crate::colours::{GREY, Scale};
use crate::legend::draw_colour_bar;
use crate::network::Painter;
use crate::numbers::{counted, grouped};
use crate::page::{Anchor, INK, LEFT, Page, Strokes};
use crate::path::{draw_path, draw_sample};
use crate::plot::Detail;
use crate::png;
use crate::projection::Projection;
use crate::subject::{Layout, Line, Shading, Subject};
use crate::svg::Svg;

/// A map of points or of a graph, coloured by a [`Shading`], with a legend and perhaps a path.
///
/// Beyond 30,000 dots, or 160,000 bends and ends of lines, all that lies in one cell of a fine grid
/// is drawn as one, in the colour of the highest value. So the SVG stays below 3 MB, and is usually
/// a small part of that. [The PNG](Self::to_png) shows several times as much.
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
    subject: Subject<'a>,
    shading: Shading<'a>,
    path: &'a [Vertex],
    course: &'a [[f64; 2]],
    end_labels: [&'a str; 2],
    title: &'a str,
    legend: &'a str,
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
        Self::of_subject(layout, Subject::Vertices(vertices), shading)
    }

    /// A map of `edges`, each with the value at the same place in `shading`. An edge of a higher
    /// value is wider, and lies on top.
    ///
    /// # Panics
    /// As [`Self::new`] does.
    pub fn of_edges(layout: Layout<'a>, edges: &'a [Line<'a>], shading: Shading<'a>) -> Self {
        Self::of_subject(layout, Subject::Edges(edges), shading)
    }

    fn of_subject(layout: Layout<'a>, subject: Subject<'a>, shading: Shading<'a>) -> Self {
        assert_eq!(subject.len(), shading.len(), "one value for each vertex or edge");
        let title = match shading {
            Shading::Hops(_) | Shading::Lengths(_) => "Eccentricities",
            _ => shading.name(),
        };
        Self {
            layout,
            subject,
            shading,
            path: &[],
            course: &[],
            end_labels: [""; 2],
            title,
            legend: shading.name(),
            components: 1,
        }
    }

    /// Draws this diametral path.
    pub fn with_path(self, path: &'a [Vertex]) -> Self {
        Self { path, ..self }
    }

    /// Leads the path through these points, and not straight from each vertex to the next.
    pub fn with_path_course(self, course: &'a [[f64; 2]]) -> Self {
        Self { course, ..self }
    }

    /// Names the first and the last vertex of the path. An empty label is left out.
    pub fn with_end_labels(self, labels: [&'a str; 2]) -> Self {
        Self { end_labels: labels, ..self }
    }

    /// Sets the heading.
    pub fn with_title(self, title: &'a str) -> Self {
        Self { title, ..self }
    }

    /// Sets what the legend calls the values.
    pub fn with_legend(self, legend: &'a str) -> Self {
        Self { legend, ..self }
    }

    /// Says in the caption that there are this many components, if there are several.
    pub fn with_components(self, components: usize) -> Self {
        Self { components, ..self }
    }

    /// The figure, as an SVG document.
    pub fn to_svg(&self) -> String {
        Svg(&self.page(Detail::SVG)).to_string()
    }

    /// The figure, as a PNG file that is 2,280 pixels wide.
    pub fn to_png(&self) -> Vec<u8> {
        png::render(&self.page(Detail::PNG))
    }

    fn page(&self, detail: Detail) -> Page {
        let values = self.shading.values();
        let has_strays = self.components > 1 && !matches!(self.shading, Shading::Values(_));
        let are_hops = matches!(self.shading, Shading::Hops(_));
        let scale = Scale::of(&values, are_hops, has_strays || self.is_of_hops_between_points());
        let projection = self.projection();
        let bottom = projection.frame.bottom();
        let mut page = Page::new(bottom + 104.0, self.title, &self.caption(scale));
        Painter::new(self.layout, &projection, detail).draw(
            &mut page,
            self.subject,
            &values,
            scale,
        );
        projection.draw_axes(&mut page);
        self.draw_path(&mut page, &projection);
        if !values.is_empty() {
            let has_grey = values.iter().any(|&value| value < scale.low);
            self.draw_legend(&mut page, scale, has_grey, bottom + 44.0);
        }
        page
    }

    /// Fits the subject and the path to the page, or the whole layout if they are one point.
    fn projection(&self) -> Projection {
        let layout = self.layout;
        let (vertices, edges) = match self.subject {
            Subject::Vertices(vertices) => (vertices, &[][..]),
            Subject::Edges(edges) => (&[][..], edges),
        };
        let mut is_shown = vec![false; layout.vertex_count()];
        vertices.iter().for_each(|&v| is_shown[v as usize] = true);
        let streets = layout.lines().iter();
        let streets = streets.filter(|line| line.ends.iter().all(|&v| is_shown[v as usize]));
        let points = (vertices.iter().chain(self.path).filter_map(|&v| layout.position(v)))
            .chain(streets.chain(edges).flat_map(|&line| layout.course(line)));
        let first = points.clone().next();
        if points.clone().any(|point| Some(point) != first) {
            return Projection::new(points, layout.is_on_globe());
        }
        let all = (0..layout.vertex_count() as Vertex).filter_map(|v| layout.position(v));
        Projection::new(all, layout.is_on_globe())
    }

    /// Then an eccentricity below half the largest can only lie in another component.
    fn is_of_hops_between_points(&self) -> bool {
        self.layout.is_of_points() && matches!(self.shading, Shading::Hops(_))
    }

    fn caption(&self, scale: Scale) -> String {
        let layout = self.layout;
        let (start, hidden) = match self.subject {
            Subject::Vertices(all) => {
                let hidden = all.iter().filter(|&&v| layout.position(v).is_none());
                (layout.describe(all.len()), hidden.count())
            }
            Subject::Edges(all) => {
                let hidden = all.iter().filter(|&&edge| layout.course(edge).nth(1).is_none());
                (counted(all.len() as u128, "edge"), hidden.count())
            }
        };
        let hidden =
            (hidden > 0).then(|| format!(" ({} without a position)", grouped(hidden as u128)));
        let several = self.components > 1;
        let largest = match self.shading {
            Shading::Closeness(_) => "highest closeness",
            Shading::Values(_) => "highest value",
            _ if several => "largest finite distance",
            _ => "diameter",
        };
        let components = several.then(|| counted(self.components as u128, "component") + ", ");
        let [hidden, components] = [hidden, components].map(Option::unwrap_or_default);
        format!("{start}{hidden}: {components}{largest} {}", self.shading.spell(scale.highest))
    }

    fn draw_path(&self, page: &mut Page, projection: &Projection) {
        let [first, .., last] = *self.path else { return };
        let stops = Vec::from_iter(self.path.iter().filter_map(|&v| self.layout.position(v)));
        let end =
            |v, label: &'a str| (self.layout.position(v), Some(label).filter(|it| !it.is_empty()));
        let ends = [end(first, self.end_labels[0]), end(last, self.end_labels[1])];
        let course = if self.course.is_empty() { &stops } else { self.course };
        draw_path(page, projection, course, self.course.is_empty(), ends);
    }

    fn draw_legend(&self, page: &mut Page, scale: Scale, has_grey: bool, top: f64) {
        draw_colour_bar(page, scale, self.legend, top);
        let (left, mut y) = (LEFT + 390.0, top - 4.0);
        let mut add_row = |page: &mut Page, text: String| {
            page.text([left + 44.0, y + 4.0], Anchor::Start, INK, &text);
            y += 19.0;
            y - 19.0
        };
        if self.path.len() > 1 {
            let hops = counted(self.path.len() as u128 - 1, "hop");
            let y = add_row(page, format!("A diametral path, {hops}"));
            draw_sample(page, [left, y], [left + 30.0, y]);
        }
        let reason = if self.is_of_hops_between_points() { ", in other components" } else { "" };
        let beyond = [
            (has_grey, "Below", scale.low, reason, GREY),
            (scale.highest > scale.high, "Above", scale.high, "", scale.shade(scale.high)),
        ];
        for (_, side, end, reason, shade) in beyond.into_iter().filter(|row| row.0) {
            let y = add_row(page, format!("{side} {}{reason}", self.shading.spell(end)));
            page.stroke(Strokes::dots([[left + 15.0, y]]), scale.colour(shade), 7.0);
        }
    }
}
