//! The positions of `Point` and `MultiPoint` features.

use diam_graph::Vertex;

use super::{Collector, PointFile};
use crate::error::{Result, quote, quote_all};
use crate::features::{Feature, Features, Field, Handler, Sought};
use crate::note::Tally;
use crate::text::is_any;
use crate::{Condition, Crs, DoubtKind, Error, ErrorKind, Format, Note, NoteKind, ReadOptions};

struct Reader<'o> {
    points: Collector<'o>,
    unplaced: Tally,
    /// Features whose weights go to each of several points.
    copied: Tally,
    has_ids: bool,
    id_column: Option<usize>,
    /// In a format that lists its columns, those that hold numbers.
    numeric: Option<Vec<String>>,
}

pub(crate) fn read(format: Format, features: Features, options: &ReadOptions) -> Result<PointFile> {
    if format == Format::GeoJson {
        return gather(format, features, options);
    }
    let mut file = gather(format, features, options).map_err(Error::counting_rows)?;
    file.notes.iter_mut().for_each(Note::count_rows);
    Ok(file)
}

fn gather(format: Format, features: Features, options: &ReadOptions) -> Result<PointFile> {
    let mut reader = Reader {
        points: Collector::new(options)?,
        unplaced: Tally::default(),
        copied: Tally::default(),
        has_ids: false,
        id_column: None,
        // Tags are text, and only one that is named is a weight.
        numeric: (format == Format::Osm).then(Vec::new),
    };
    if format == Format::GeoJson {
        reader.points.set_crs(Crs::from_epsg(Crs::WGS84))?;
    }
    features(&mut reader)?;
    let Reader { mut points, unplaced, copied, has_ids, id_column, .. } = reader;
    if let Some(name) = options.id_column.as_ref().filter(|_| !has_ids && !points.points.is_empty())
    {
        let cause = format!("no feature has the property {}", quote(name));
        return Err(Error::new(ErrorKind::Option, cause));
    }
    points.notes.extend(unplaced.note(NoteKind::Skipped, "feature", "without a place skipped"));
    let (remark, mend) =
        ("of several points, which each get the whole weight", "split them, and share it out");
    points.notes.extend(copied.doubt(DoubtKind::Rows, "feature", remark, mend));
    points.remark_on_third_coordinate();
    Ok(PointFile { id_column, ..points.finish(format)? })
}

impl Reader<'_> {
    /// Whether the options name this property.
    fn is_named(&self, property: &str) -> bool {
        let options = self.points.options;
        let columns = [&options.id_column, &options.z_column].into_iter().flatten();
        let names = columns.chain(&options.vertex_weights).map(String::as_str);
        names.chain(options.conditions.iter().map(Condition::key)).any(|it| is_any(property, &[it]))
    }

    fn may_be_weight(&self, property: &str) -> bool {
        !self.points.weights.takes_all()
            || self.numeric.as_ref().is_none_or(|names| names.iter().any(|it| it == property))
    }
}

impl Handler for Reader<'_> {
    fn seeks(&self) -> Sought {
        Sought::Points
    }

    fn wants(&mut self, property: &str) -> Result<bool> {
        let is_weight =
            self.may_be_weight(property) && self.points.weights.slot(property)?.is_some();
        Ok(is_weight || self.is_named(property))
    }

    fn choose(&mut self, fields: &[Field]) -> Result<Vec<bool>> {
        let options = self.points.options;
        let find = |name: &str| fields.iter().position(|it| is_any(&it.name, &[name]));
        if let Some(absent) = options.conditions.iter().find(|it| find(it.key()).is_none()) {
            let error = Error::new(
                ErrorKind::Option,
                format!("there is no column {}", quote(absent.key())),
            );
            return Err(match fields {
                [] => error.with_mend("these points have no attributes, so leave out --where"),
                _ => error.with_mend(format!(
                    "name one of {}",
                    quote_all(fields.iter().map(|it| &it.name))
                )),
            });
        }
        self.id_column = options.id_column.as_deref().and_then(find);
        let numeric = fields.iter().filter(|it| it.is_numeric);
        self.numeric = Some(numeric.map(|it| it.name.clone()).collect());
        fields.iter().map(|it| self.wants(&it.name)).collect()
    }

    fn crs(&mut self, crs: Crs) -> Result<()> {
        self.points.set_crs(crs)
    }

    fn note(&mut self, note: Note) {
        self.points.notes.push(note);
    }

    fn feature(&mut self, feature: &Feature) -> Result<()> {
        let options = self.points.options;
        if !Condition::all_hold(&options.conditions, |key| feature.property(key)) {
            return Ok(());
        } else if let Some(other) = feature.geometries.iter().find(|it| !it.kind.ends_with("Point"))
        {
            let mend = match other.kind.ends_with("LineString") && !options.places {
                true => "for the network of the lines, leave out --within, --square and --polygon",
                false => {
                    "keep only the Point and MultiPoint features, or take the centres of the others"
                }
            };
            return Err(Error::unsupported(format!("a `{}` is not a point", other.kind))
                .at(other.line)
                .with_mend(mend));
        } else if feature.positions.is_empty() {
            self.unplaced.add(feature.line);
            return Ok(());
        }
        for position in feature.positions.iter() {
            let coordinates = feature.coordinates(position);
            let [x, y, third] = coordinates.each_ref().map(Option::as_deref);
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
                if self.may_be_weight(name) {
                    self.points.weights.offer(name, point, value, feature.line)?;
                }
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
