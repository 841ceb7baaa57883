//! The positions of GeoJSON's `Point` and `MultiPoint` geometries.

use diam_graph::Vertex;

use super::{Collector, PointFile};
use crate::error::{Result, quote};
use crate::evidence::degrees::Reference;
use crate::geojson::{self, Feature, Handler};
use crate::note::Tally;
use crate::text::{Text, is_any};
use crate::{DoubtKind, Error, ErrorKind, Format, NoteKind};

struct Reader<'o> {
    points: Collector<'o>,
    unplaced: Tally,
    /// Features whose weights go to each of several points.
    copied: Tally,
    has_ids: bool,
}

pub(super) fn read(text: &mut Text, mut points: Collector) -> Result<PointFile> {
    points.reference = Reference::Degrees;
    let mut reader =
        Reader { points, unplaced: Tally::default(), copied: Tally::default(), has_ids: false };
    geojson::read(text, &mut reader)?;
    let Reader { mut points, unplaced, copied, has_ids } = reader;
    if let Some(name) = points.options.id_column.as_ref().filter(|_| !has_ids) {
        return Err(Error::new(
            ErrorKind::Option,
            format!("no feature has the property {}", quote(name)),
        ));
    }
    points.notes.extend(unplaced.note(NoteKind::Skipped, "feature", "without a place skipped"));
    let (remark, mend) =
        ("of several points, which each get the whole weight", "split them, and share it out");
    points.notes.extend(copied.doubt(DoubtKind::Rows, "feature", remark, mend));
    points.remark_on_third_coordinate();
    points.finish(Format::GeoJson)
}

impl Handler for Reader<'_> {
    fn wants(&mut self, property: &str) -> Result<bool> {
        let options = self.points.options;
        Ok(self.points.weights.slot(property)?.is_some()
            || [&options.id_column, &options.z_column]
                .into_iter()
                .flatten()
                .any(|name| is_any(property, &[name])))
    }

    fn reference(&mut self, reference: Reference) -> Result<()> {
        self.points.set_reference(reference)
    }

    fn feature(&mut self, feature: &Feature) -> Result<()> {
        let options = self.points.options;
        if let Some(other) = feature.geometries.iter().find(|it| !it.kind.ends_with("Point")) {
            let mend = match other.kind.ends_with("LineString") {
                true => "for the network of the lines, leave out --within, --square and --polygon",
                false => "keep only the Point and MultiPoint features",
            };
            return Err(Error::unsupported(format!("a `{}` is not a point", other.kind))
                .at(other.line)
                .with_mend(mend));
        } else if feature.positions.is_empty() {
            self.unplaced.add(feature.line);
            return Ok(());
        }
        for position in feature.positions.iter() {
            let [x, y, third] = feature.coordinates(position);
            let z = match &options.z_column {
                Some(name) if super::names_third_coordinate(name) => {
                    third.or(feature.property(name))
                }
                Some(name) => feature.property(name),
                None => third,
            };
            self.points.push([x, y, z], position.line)?;
            let point = self.points.points.len() as Vertex - 1;
            for (name, value) in &feature.properties {
                self.points.weights.offer(name, point, value, feature.line)?;
            }
        }
        if feature.positions.len() > 1 && self.points.weights.are_wanted() {
            self.copied.add(feature.line);
        }
        let Some(name) = &options.id_column else { return Ok(()) };
        let id = feature.property(name).or(feature.id.as_deref().filter(|_| is_any(name, &["id"])));
        self.has_ids |= id.is_some();
        self.points.label(id, feature.line)
    }
}
