//! The map of one result.

use super::{Colour, Drawing, Figure, ImageFormat};
use crate::answer::Answer;
use crate::dataset::{Dataset, Note};
use crate::error::Error;
use crate::geometry::{Geometry, Source};
use crate::request::{Question, Request};
use diam::{Control, Vertex};
use diam_draw::{Layout, Line, PointMap, Shading};
use diam_io::{Lines, Unit};

/// The most that drawing holds for a vertex or an edge: its ends, its course, and copies of its value.
const BYTES_PER_PART: usize = 80;

/// The most that the pixels of a PNG take, with the marks that they are drawn from.
const PNG_BYTES: usize = 64 << 20;

impl Figure {
    pub(super) fn draw_map(
        &self,
        geometry: Geometry,
        colour: Colour,
        options: &Request,
        label: &dyn Fn(Vertex) -> String,
        control: &Control,
    ) -> Result<Drawing, Error> {
        let dataset @ Dataset { network, .. } = geometry.dataset;
        let mut request = colour.request(options);
        let diameter = diameter_beside(dataset, colour, &request, control)?;
        let is_disconnected = diameter.as_ref().is_some_and(|it| it.counts.components > Some(1));
        // Unscaled, the vertices of the smallest components would be the most central.
        request.scaled |= colour == Colour::CLOSENESS && is_disconnected;
        let answer = dataset.ask(&request, control)?;

        let streets = geometry.lines();
        let edge_rows = answer.own.edge_columns().next().map_or(0, |it| it.rows().count());
        let parts = streets.map_or(network.edge_count().unwrap_or(0), Lines::len).max(edge_rows);
        let pixels = if self.formats.contains(&ImageFormat::Png) { PNG_BYTES } else { 0 };
        let _booked =
            control.reserve((network.vertex_count() + parts) * BYTES_PER_PART + pixels)?;
        let edges = if streets.is_some() { Vec::new() } else { network.edges() };
        let streets = Vec::from_iter(streets.into_iter().flat_map(|all| {
            (0..all.len()).map(|street| Line::new(all.ends(street), all.points(street)))
        }));
        let layout = match geometry.source {
            Source::Points(points) => Layout::of_points(points),
            Source::Graph(all) if all.are_degrees() => Layout::on_globe(all.as_slice(), &edges),
            Source::Graph(all) => Layout::in_plane(all.as_slice(), &edges),
        };
        let (layout, courses) = (layout.with_lines(&streets), geometry.courses(control)?);

        let (lines, vertices, values, hops): (Vec<_>, Vec<_>, Vec<_>, Vec<_>);
        let map = if let Some(column) = answer.own.edge_columns().next() {
            let line = |ends| Line::new(ends, courses.street(ends).map_or(&[], |it| it.1));
            (lines, values) = column.rows().map(|(ends, it)| (line(ends), it.to_f64())).unzip();
            PointMap::of_edges(layout, &lines, Shading::Values(&values))
        } else {
            let named = answer.own.columns().find(|it| it.heading() == colour.name());
            let rows = named.or(answer.own.columns().next()).into_iter().flat_map(|it| it.rows());
            (vertices, values) = rows.map(|(v, it)| (v, it.to_f64())).unzip();
            let shading = match colour {
                Colour::ECCENTRICITY if network.is_weighted() => Shading::Lengths(&values),
                Colour::ECCENTRICITY => {
                    hops = values.iter().map(|&value| value as u32).collect();
                    Shading::Hops(&hops)
                }
                Colour::CLOSENESS => Shading::Closeness(&values),
                _ => Shading::Values(&values),
            };
            PointMap::of(layout, &vertices, shading)
        };

        let explained = diameter.as_ref().filter(|_| colour == Colour::ECCENTRICITY);
        let path = explained.map_or(&[][..], |it| it.own["path"].vertices());
        let hops = path.array_windows().filter(|_| !streets.is_empty());
        let course = Vec::from_iter(hops.flat_map(|&hop| courses.of(hop)));
        let [from, to] = [path.first(), path.last()]
            .map(|end| end.copied().map(label).filter(|it| !is_position(it)).unwrap_or_default());
        let legend = legend(dataset, colour, &request);
        let map = (map.with_path(path).with_path_course(&course).with_end_labels([&from, &to]))
            .with_components(answer.counts.components.unwrap_or_default())
            .with_legend(&legend);
        let map = if self.title.is_empty() { map } else { map.with_title(&self.title) };
        let images = self.images(|| map.to_svg(), || map.to_png());
        let has_diameter = answer.own["diameter"].number().is_some();
        let answer = diameter.filter(|_| !has_diameter).unwrap_or(answer);
        Ok(Drawing { images, answer, note: weights_left_out(options) })
    }
}

/// A map of eccentricities shows a diametral path. One of closeness reports the whole network's
/// diameter, and needs its number of components.
fn diameter_beside(
    dataset: &Dataset,
    colour: Colour,
    request: &Request,
    control: &Control,
) -> Result<Option<Answer>, Error> {
    let &Request { seed, largest_component, .. } = request;
    let request = match colour {
        Colour::ECCENTRICITY => Request { question: Question::Diameter, ..request.clone() },
        Colour::CLOSENESS => Request { seed, largest_component, ..Request::default() },
        _ => return Ok(None),
    };
    dataset.ask(&request, control).map(Some)
}

/// Whether a label only spells out coordinates, which the map shows better.
fn is_position(label: &str) -> bool {
    let words = label.split([' ', ',', '(', ')']).filter(|word| !word.is_empty());
    words.clone().count() > 1 && words.clone().all(|word| word.parse::<f64>().is_ok())
}

/// What the colours mean, such as "Access to jobs within 800 m".
fn legend(dataset: &Dataset, colour: Colour, request: &Request) -> String {
    let named = Unit::NAMED.iter().find(|&&(_, unit)| Some(unit) == dataset.unit);
    let unit = if dataset.network.is_weighted() { named.map(|it| it.0) } else { Some("hops") };
    let mut legend = colour.legend.to_owned();
    match request.vertex_weights.iter().next() {
        Some((name, _)) if colour == Colour::ACCESS => legend += &format!(" to {name}"),
        None if colour == Colour::ACCESS => legend += " to vertices",
        Some((name, _)) => legend += &format!(" by {name}"),
        None => {}
    }
    if let Some(cutoff) = request.all_cutoffs().next() {
        let unit = unit.map(|it| if it == "hops" && cutoff.name == "1" { "hop" } else { it });
        legend += format!(" within {} {}", cutoff.value, unit.unwrap_or_default()).trim_end();
    }
    let remarks = [
        unit.filter(|_| colour == Colour::ECCENTRICITY).map(str::to_owned),
        request.scaled.then(|| "scaled".to_owned()),
        request.normalized.then(|| "normalized".to_owned()),
        request.decay.map(|decay| decay.to_string()),
    ];
    match Vec::from_iter(remarks.into_iter().flatten()).join(", ") {
        none if none.is_empty() => legend,
        remarks => format!("{legend} ({remarks})"),
    }
}

fn weights_left_out(request: &Request) -> Option<Note> {
    let mut names = request.vertex_weights.iter().map(|(name, _)| name);
    let (first, second) = (names.next()?, names.next()?);
    Some(Note {
        kind: None,
        text: format!("a map has one weight, and this has `{first}`"),
        mend: Some(format!("choose another with --vertex-weight, such as `{second}`")),
    })
}
