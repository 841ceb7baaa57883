//! A network of GeoJSON lines. Each line is an edge between its two ends, which are known by their
//! position or by the properties that the user names.

use std::fmt::Write;
use std::hash::BuildHasher;

use diam_graph::Vertex;
use hashbrown::DefaultHashBuilder;

use crate::booked::Booked;
use crate::edges::{Direction, DirectionWords, Edges};
use crate::error::{Result, quote};
use crate::evidence::degrees::Reference;
use crate::geojson::{self, Feature, Handler, Position};
use crate::ids::Ids;
use crate::note::{Tally, counted};
use crate::table::{Row, names};
use crate::text::{Text, is_any};
use crate::{
    DoubtKind, Error, ErrorKind, Format, GraphFile, Note, NoteKind, ReadOptions, evidence, number,
};

/// Ends this close, in the file's own unit, were likely meant to meet. In degrees it is a centimetre.
const NEAR: f64 = 1e-7;

struct Reader<'o> {
    options: &'o ReadOptions,
    /// The properties that hold the ends.
    named: Option<[&'o str; 2]>,
    ids: Ids,
    edges: Edges<'o>,
    directions: Booked<Direction>,
    meetings: Meetings,
    /// The names of the first feature's properties.
    keys: Vec<String>,
    /// The properties among them that are named like ends, and their values.
    stated: Option<[String; 2]>,
    stated_ids: Ids,
    features: u64,
    points: Tally,
    unplaced: Tally,
}

/// Evidence that lines meet elsewhere than at equal ends.
struct Meetings {
    hasher: DefaultHashBuilder,
    /// A hash of each position, with the ends of its line if it lies between them, or else `None`.
    positions: Booked<(u64, Option<[Vertex; 2]>)>,
    /// For each vertex, a hash of its rounded position, and its height.
    rounded: Booked<u64>,
    heights: Booked<Option<f64>>,
    levels: Tally,
    /// For each id among the properties, the vertices that it may be; and whether one has none left.
    places: Booked<[Option<Vertex>; 2]>,
    contradicted: bool,
}

pub(super) fn read(text: &mut Text, options: &ReadOptions) -> Result<GraphFile> {
    let named = match (&options.source_column, &options.target_column) {
        (Some(source), Some(target)) => Some([source.as_str(), target.as_str()]),
        (None, None) => None,
        _ => {
            return Err(Error::new(ErrorKind::Option, "only one end of the lines is named")
                .with_mend("pass both --source and --target"));
        }
    };
    let control = &options.control;
    let mut reader = Reader {
        options,
        named,
        ids: Ids::new(control)?,
        edges: Edges::new(options)?,
        directions: Booked::new(control)?,
        meetings: Meetings {
            hasher: DefaultHashBuilder::default(),
            positions: Booked::new(control)?,
            rounded: Booked::new(control)?,
            heights: Booked::new(control)?,
            levels: Tally::default(),
            places: Booked::new(control)?,
            contradicted: false,
        },
        keys: Vec::new(),
        stated: None,
        stated_ids: Ids::new(control)?,
        features: 0,
        points: Tally::default(),
        unplaced: Tally::default(),
    };
    reader.edges.places.plane_is_globe = true;
    geojson::read(text, &mut reader)?;
    let Reader { mut edges, ids, mut meetings, points, unplaced, stated, directions, .. } = reader;
    if edges.ends().is_empty() {
        return Err(match points.count() {
            0 => Error::malformed("the file holds no lines"),
            _ => super::points_not_graph(Format::GeoJson),
        });
    }
    // Where some streets are marked as one-way, the unmarked ones go both ways.
    let marked = directions.contains(&Direction::Forward);
    edges.settle_directions(
        &directions,
        if marked { Direction::Both } else { Direction::Unstated },
    )?;
    edges.notes.extend(points.note(NoteKind::Skipped, "point", "skipped, as only lines are edges"));
    edges.notes.extend(unplaced.note(NoteKind::Skipped, "feature", "without a place skipped"));
    edges.notes.extend(match named {
        Some(_) => evidence::ids::doubts(&ids, false, control)?,
        None => meetings.doubts(stated),
    });
    edges.finish(Format::GeoJson, ids.into_labels())
}

impl Handler for Reader<'_> {
    fn wants(&mut self, property: &str) -> Result<bool> {
        let first = self.features == 0 && self.keys.len() < 256;
        if first {
            self.keys.push(property.to_owned());
        }
        let is_end = self.named.is_some_and(|names| is_any(property, &names))
            || self.stated.iter().flatten().any(|it| it == property);
        Ok(self.edges.is_length(property)?
            || first
            || is_end
            || DirectionWords::named(property).is_some())
    }

    fn reference(&mut self, reference: Reference) -> Result<()> {
        self.edges.places.plane_is_globe = reference == Reference::Degrees;
        Ok(())
    }

    fn feature(&mut self, feature: &Feature) -> Result<()> {
        if let Some(area) = feature.geometries.iter().find(|it| it.kind.ends_with("Polygon")) {
            return Err(Error::unsupported(format!(
                "a `{}` is neither a line nor a point",
                area.kind
            ))
            .at(area.line)
            .with_mend("keep only the lines, for a network, or only the points"));
        }
        let lines = feature.geometries.iter().filter(|it| it.kind.ends_with("LineString"));
        let mut parts = lines.flat_map(|it| {
            feature.positions[it.positions.clone()].chunk_by(|_, next| !next.starts_part)
        });
        let count = parts.clone().count();
        if count == 0 && !(self.named.is_some() && feature.geometries.is_empty()) {
            if feature.positions.is_empty() { &mut self.unplaced } else { &mut self.points }
                .add(feature.line);
            self.keys.clear();
            return Ok(());
        }
        if self.features == 0 {
            let ends = names::find(&Row::of_values(self.keys.iter().map(String::as_str))?);
            self.stated = ends.map(|ends| ends.columns.map(|at| self.keys[at].clone()));
        }
        self.features += 1;
        let (length, direction) = self.attributes(feature)?;
        if let Some(names) = self.named {
            let [source, target] = names.map(|name| {
                let id = feature.property(name).ok_or_else(|| {
                    Error::malformed(format!("this line has no property {}", quote(name)))
                })?;
                // Tables with gaps turn whole numbers into floats.
                self.ids.vertex(
                    id.strip_suffix(".0").filter(|it| number::plain(it).is_some()).unwrap_or(id),
                )
            });
            let ends = [source?, target?];
            for (vertex, position) in
                ends.into_iter().zip([feature.positions.first(), feature.positions.last()])
            {
                position.into_iter().try_for_each(|it| self.locate(vertex, feature, it))?;
            }
            return self.add(ends, direction, length, feature.line);
        }
        if count > 1 && self.options.weighted {
            let error = Error::new(
                ErrorKind::Length,
                "this feature has several lines, and one length for them all",
            );
            return Err(error.with_mend("split it, or name its ends with --source and --target"));
        }
        parts.try_for_each(|part| {
            let ends = self.place(feature, part, count == 1)?;
            self.add(ends, direction, length, feature.line)
        })
    }
}

impl Reader<'_> {
    /// The length, and the direction. `None` is an arc against the order of the line.
    fn attributes<'f>(
        &mut self,
        feature: &'f Feature,
    ) -> Result<(Option<&'f str>, Option<Direction>)> {
        let (mut length, mut direction) = (None, Some(Direction::Unstated));
        for (key, value) in &feature.properties {
            if self.edges.is_length(key)? {
                length = Some(value.as_str());
            } else if let Some(words) = DirectionWords::named(key) {
                direction = match words.read(value) {
                    None if words == DirectionWords::OneWay && value == "-1" => None,
                    None => direction,
                    stated => stated,
                };
            }
        }
        Ok((length, direction))
    }

    fn add(
        &mut self,
        [u, v]: [Vertex; 2],
        direction: Option<Direction>,
        length: Option<&str>,
        line: u64,
    ) -> Result<()> {
        let ends = if direction.is_some() { [u, v] } else { [v, u] };
        self.directions.push(direction.unwrap_or(Direction::Forward))?;
        self.edges.push(ends, Direction::Unstated, length, line)
    }

    fn locate(&mut self, vertex: Vertex, feature: &Feature, position: &Position) -> Result<()> {
        let [x, y, _] = feature.coordinates(position);
        self.edges.places.set_both(vertex, [x, y])
    }

    /// The vertices at the ends of a line, which may be its feature's `only` one.
    fn place(&mut self, feature: &Feature, part: &[Position], only: bool) -> Result<[Vertex; 2]> {
        let [first, between @ .., last] = part else {
            return Err(Error::malformed("a line needs two positions"));
        };
        let (mut ends, mut label) = ([0; 2], String::new());
        for (end, position) in [first, last].into_iter().enumerate() {
            let ([x, y], height) = values(feature, position)?;
            label.clear();
            write!(label, "{x},{y}").ok();
            ends[end] = self.ids.vertex(&label)?;
            self.locate(ends[end], feature, position)?;
            self.meetings.add_end(ends[end], [x, y], height, position.line)?;
        }
        for position in between {
            let hash = self.meetings.hash(values(feature, position)?.0);
            self.meetings
                .positions
                .push((hash, Some([ends[0].min(ends[1]), ends[0].max(ends[1])])))?;
        }
        // A line may be drawn against the order of its named ends.
        if let Some(names) = self.stated.as_ref().filter(|_| only)
            && let [Some(source), Some(target)] =
                names.each_ref().map(|name| feature.property(name))
        {
            let stated = [self.stated_ids.vertex(source)?, self.stated_ids.vertex(target)?];
            self.meetings.compare(ends, stated)?;
        }
        Ok(ends)
    }
}

/// The position, with no negative zero, and its height.
fn values(feature: &Feature, position: &Position) -> Result<([f64; 2], Option<f64>)> {
    let [x, y, z] = feature.coordinates(position);
    let value = |text: Option<&str>| {
        let value =
            text.and_then(|text| text.parse::<f64>().ok()).filter(|value| value.is_finite());
        value
            .map(|value| value + 0.0)
            .ok_or_else(|| Error::expected("a coordinate", text).at(position.line))
    };
    Ok(([value(x)?, value(y)?], value(z).ok()))
}

impl Meetings {
    fn hash(&self, position: [f64; 2]) -> u64 {
        self.hasher.hash_one(position.map(f64::to_bits))
    }

    fn add_end(
        &mut self,
        vertex: Vertex,
        position: [f64; 2],
        height: Option<f64>,
        line: u64,
    ) -> Result<()> {
        if let Some(&known) = self.heights.get(vertex as usize) {
            if known.zip(height).is_some_and(|(known, height)| known != height) {
                self.levels.add(line);
            }
            return Ok(());
        }
        self.heights.push(height)?;
        self.rounded.push(self.hash(position.map(|value| (value / NEAR).round() + 0.0)))?;
        Ok(self.positions.push((self.hash(position), None))?)
    }

    /// Each stated id must lie at an end of every line that has it.
    fn compare(&mut self, ends: [Vertex; 2], stated: [Vertex; 2]) -> Result<()> {
        for id in stated {
            match self.places.get_mut(id as usize) {
                None => self.places.push(ends.map(Some))?,
                Some(places) => {
                    *places = places.map(|place| place.filter(|place| ends.contains(place)));
                    self.contradicted |= *places == [None; 2];
                }
            }
        }
        Ok(())
    }

    fn doubts(&mut self, stated: Option<[String; 2]>) -> Vec<Note> {
        let doubt = |text: String, mend: String| {
            Note::new(NoteKind::Irregular, text).doubting(DoubtKind::Junctions, mend)
        };
        if let Some([source, target]) = stated.filter(|_| !self.places.is_empty()) {
            let differ = self.contradicted || self.places.len() != self.heights.len();
            let [source, target] = [source, target].map(|name| quote(&name));
            let text = format!(
                "lines are joined at equal ends, but the properties {source} and {target} join them otherwise"
            );
            let mend = format!(
                "to go by those, pass --source {} --target {}",
                source.trim_matches('`'),
                target.trim_matches('`')
            );
            return differ.then(|| doubt(text, mend)).into_iter().collect();
        }
        self.positions.sort_unstable();
        self.rounded.sort_unstable();
        let places = self.positions.chunk_by(|a, b| a.0 == b.0);
        let crossings = places.filter(|run| run[0].1 != run[run.len() - 1].1).count() as u64;
        let near = self.rounded.windows(2).filter(|pair| pair[0] == pair[1]).count() as u64;
        let doubts = [
            (crossings > 0).then(|| {
                let text = format!(
                    "lines are joined only at their ends, but share {} along the way",
                    counted(crossings, "position")
                );
                doubt(text, "if those are junctions, split the lines there".to_owned())
            }),
            (near > 0).then(|| {
                doubt(
                    format!(
                        "{} all but equal to another, and not joined to it",
                        counted(near, "end")
                    ),
                    "round the coordinates".to_owned(),
                )
            }),
            self.levels.doubt(
                DoubtKind::Junctions,
                "end",
                "joined to one at another height",
                "name the ends with --source and --target",
            ),
        ];
        doubts.into_iter().flatten().collect()
    }
}
