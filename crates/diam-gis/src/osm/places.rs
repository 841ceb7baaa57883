//! The elements that have the wanted tags, as points.

use diam_io::gis::{Booked, Container, Feature, Handler, Settings, counted};
use diam_io::{Crs, Error, ErrorKind, Note, NoteKind};

use super::extract::{ABSENT, Extent, STEPS_A_DEGREE, Selection};
use crate::Result;

/// A node is its own point. A way or a multipolygon lies at the mean of the nodes of its outline.
pub(crate) fn places(
    file: Container,
    settings: &Settings,
    handler: &mut dyn Handler,
) -> Result<()> {
    if settings.conditions.is_empty() {
        return Err(Error::new(
            ErrorKind::Option,
            "nothing says which of the map's features are wanted",
        )
        .with_mend("choose them by a tag, as in --where amenity=school"));
    }
    let mut extract = super::read(file, Selection::Places(settings.conditions), settings.control)?;
    let way_nodes = extract.take_way_nodes()?;
    let mut ways = Booked::new(settings.control)?;
    extract.ways.iter().enumerate().try_for_each(|(at, way)| ways.push((way.id, at)))?;
    ways.sort_unstable();
    let outline = |ids: &[i64]| {
        let found = ids.iter().filter_map(|id| ways.binary_search_by_key(id, |it| it.0).ok());
        let nodes = found.flat_map(|at| &way_nodes[extract.span(ways[at].1)]);
        Vec::from_iter(nodes.filter(|&&node| node != ABSENT).map(|&node| node as usize))
    };
    handler.crs(Crs::from_epsg(Crs::WGS84))?;
    let (mut feature, mut outside) = (Feature::new(settings.control)?, 0);
    let mut seen = std::collections::HashSet::new();
    for place in &extract.places {
        settings.control.check()?;
        let (kind, mut nodes) = match &place.extent {
            Extent::Node => ("", Vec::from_iter(extract.find_node(place.id))),
            Extent::Way => ("way/", outline(&[place.id])),
            Extent::Area(ways) => ("relation/", outline(ways)),
        };
        // Extracts that were joined repeat the elements that they share.
        if !seen.insert((kind, place.id)) {
            continue;
        }
        nodes.sort_unstable();
        nodes.dedup();
        let Some([x, y]) = mean(nodes.iter().map(|&node| extract.nodes[node].degrees())) else {
            outside += 1;
            continue;
        };
        feature.start(0);
        feature.id = Some(format!("{kind}{}", place.id));
        for (key, value) in &place.tags {
            if handler.wants(key)? {
                feature.properties.push((key.clone(), value.clone()));
            }
        }
        feature.add_part("Point", [[x, y, f64::NAN]])?;
        handler.feature(&feature)?;
    }
    if outside > 0 {
        let text = format!("skipped {} whose nodes the file lacks", counted(outside, "place"));
        handler.note(Note::new(NoteKind::Skipped, text));
    }
    Ok(())
}

/// With the map's own precision. The points may lie on both sides of the antimeridian.
fn mean(points: impl ExactSizeIterator<Item = [f64; 2]> + Clone) -> Option<[f64; 2]> {
    let (first, count) = (points.clone().next()?, points.len() as f64);
    let wrap = |degrees: f64| degrees - 360.0 * (degrees / 360.0).round_ties_even();
    Some([0, 1].map(|axis| {
        let offset: f64 = points.clone().map(|point| wrap(point[axis] - first[axis])).sum();
        (wrap(first[axis] + offset / count) * STEPS_A_DEGREE).round() / STEPS_A_DEGREE
    }))
}
