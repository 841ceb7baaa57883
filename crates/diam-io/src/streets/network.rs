//! Makes the edges of the lines that were gathered.

use std::fmt::Write;
use std::ops::Range;

use diam_graph::Vertex;

use super::drawing::{Drawing, Ends};
use super::gather::Gathered;
use super::named::Comparison;
use super::{Length, Streets, join};
use crate::booked::Booked;
use crate::crs::Surface;
use crate::edges::Edges;
use crate::error::{Result, quote};
use crate::ids::Ids;
use crate::note::{Tally, counted};
use crate::{
    Crs, DoubtKind, Error, ErrorKind, Format, GraphFile, Labels, Note, NoteKind, Unit, evidence,
};

/// Lengths in an attribute have a unit if their sum is within this share of the geometry's in it.
const UNIT_TOLERANCE: f64 = 0.02;

pub(super) fn build(mut gathered: Gathered) -> Result<GraphFile> {
    let (options, format) = (gathered.options, gathered.format);
    let is_measured = options.weighted && !gathered.has_written_lengths();
    if gathered.drawing.len() == 0 && gathered.ids.len() == 0 {
        return Err(match gathered.points.count() {
            0 => Error::malformed("the file holds no lines"),
            _ => crate::formats::points_not_graph(format),
        });
    } else if options.strengths && gathered.geometry_is_asked() {
        return Err(Error::new(ErrorKind::Option, "the geometry gives lengths, not strengths")
            .with_mend("leave out --strengths"));
    } else if is_measured
        && (options.strengths || options.weight.is_some())
        && !gathered.geometry_is_asked()
    {
        return Err(gathered.edges.no_lengths());
    }
    settle_surface(&mut gathered, is_measured)?;
    let mut ends = gathered.drawing.ends()?;
    let comparison = Comparison::new(&gathered, &ends)?;
    let by_names = comparison.goes_by_names(&gathered);
    let mut notes = match options.join {
        _ if by_names => {
            Vec::from_iter(evidence::ids::doubts(&gathered.ids, false, &options.control)?)
        }
        Some(tolerance) => vec![join_lines(&mut gathered, &mut ends, tolerance)?],
        None => doubts_about_junctions(&gathered, &ends, &comparison)?,
    };
    notes.extend(gathered.markings.doubts().filter(|_| options.directed));

    let edges = std::mem::replace(&mut gathered.edges, Edges::new(options)?);
    let ids = std::mem::replace(&mut gathered.ids, Ids::new(&options.control)?);
    let mut labels =
        if by_names { ids.into_labels() } else { labels_of_positions(&gathered, &ends)? };
    // As in any table, ids that are numbers come in their order.
    let order = (by_names && format != Format::GeoJson).then(|| labels.sort()).flatten();
    let mut builder = Builder {
        gathered: &gathered,
        ends: &ends,
        names: by_names.then_some(&comparison),
        order,
        streets: Streets::of(edges)?,
        is_measured,
        sums: [0.0; 2],
        unplaced: gathered.unplaced,
    };
    builder.add_all()?;
    let unit = builder.unit();
    let Builder { mut streets, unplaced, .. } = builder;
    notes.extend(gathered.points.note(
        NoteKind::Skipped,
        "point",
        "skipped, as only lines are edges",
    ));
    notes.extend(unplaced.note(NoteKind::Skipped, "feature", "without a place skipped"));
    notes.into_iter().for_each(|note| streets.note(note));
    if is_measured {
        streets.edges.forget_length_name();
    }
    let column = |name: &String| gathered.keys.iter().position(|it| it.eq_ignore_ascii_case(name));
    let names = gathered.end_names.as_ref().filter(|_| by_names && format != Format::GeoJson);
    let end_columns = names.and_then(|[source, target]| Some([column(source)?, column(target)?]));
    let file = streets.finish(format, labels, gathered.crs, unit)?;
    Ok(GraphFile { end_columns, is_drawn: true, ..file })
}

fn join_lines(gathered: &mut Gathered, ends: &mut Ends, tolerance: f64) -> Result<Note> {
    let empty = Drawing::new(Surface::Unknown, &gathered.options.control)?;
    let drawn = std::mem::replace(&mut gathered.drawing, empty);
    let before = counted(drawn.len() as u64, "line");
    gathered.drawing = join::join(drawn, tolerance)?;
    *ends = gathered.drawing.ends()?;
    let (after, vertices) = (ends.of_line.len(), ends.positions.len());
    let text = format!("joining turned {before} into {after}, between {vertices} vertices");
    Ok(Note::new(NoteKind::Irregular, text))
}

/// Those of a network that goes by equal ends. Named ends are better evidence than the geometry.
fn doubts_about_junctions(
    gathered: &Gathered,
    ends: &Ends,
    names: &Comparison,
) -> Result<Vec<Note>> {
    let doubts = match names.doubt(gathered) {
        None if !names.confirms_geometry() => {
            [join::doubt(&gathered.drawing, ends)?, doubt_about_heights(gathered, ends)?]
        }
        doubt => [doubt, None],
    };
    Ok(doubts.into_iter().flatten().collect())
}

/// Decides how the coordinates are measured, and says so if lengths come from them.
fn settle_surface(gathered: &mut Gathered, is_measured: bool) -> Result<()> {
    let stray = gathered.drawing.all_points().iter().find(|&&it| !Surface::fits_degrees(it));
    if gathered.format == Format::GeoJson && stray.is_none() {
        gathered.crs.get_or_insert(Crs::from_epsg(Crs::WGS84));
    }
    gathered.crs.take_if(|crs| *crs == Crs::new());
    let mut surface = gathered.crs.as_ref().map_or(Surface::Unknown, Crs::surface);
    if let (Surface::Degrees, Some([x, y])) = (surface, stray) {
        if is_measured {
            let cause =
                format!("the file says that it is in degrees, but has the point {x:?},{y:?}");
            return Err(Error::malformed(cause)
                .with_mend("give it its true coordinate system, with longitude first")
                .of_whole_file());
        }
        (surface, gathered.crs) = (Surface::Unknown, None);
    }
    gathered.drawing.surface = surface;
    let note = |text: String| Note::new(NoteKind::WeightsChosen, text);
    let own_unit = "lengths are measured in the unit of the coordinates";
    let state = match gathered.format {
        Format::Shapefile => "for metres, put its .prj file beside it",
        _ => "for metres, give the file its coordinate system",
    };
    let note = match &gathered.crs {
        _ if !is_measured => return Ok(()),
        None => note(format!("{own_unit}, as the file states no coordinate system"))
            .doubting(DoubtKind::Degrees, state),
        Some(crs) if surface == Surface::Unknown => {
            note(format!("{own_unit}, as the system {} is not known", quote(&crs.name())))
                .doubting(DoubtKind::Degrees, "for metres, convert the file to EPSG:4326")
        }
        Some(crs) if crs.distorts() => note(format!(
            "lengths are measured on the map {}, which distorts them",
            quote(&crs.name())
        ))
        .doubting(DoubtKind::Degrees, "convert the file to EPSG:4326, or to a local system"),
        Some(_) if gathered.geometry_is_asked() => return Ok(()),
        Some(_) => note("lengths are measured along the lines, in metres".to_owned()),
    };
    gathered.edges.notes.push(note);
    Ok(())
}

fn labels_of_positions(gathered: &Gathered, ends: &Ends) -> Result<Labels> {
    let (mut ids, mut label) = (Ids::new(&gathered.options.control)?, String::new());
    for [x, y] in ends.positions.iter() {
        label.clear();
        write!(label, "{x},{y}").ok();
        ids.vertex(&label)?;
    }
    Ok(ids.into_labels())
}

fn doubt_about_heights(gathered: &Gathered, ends: &Ends) -> Result<Option<Note>> {
    let (mut known, mut levels) = (Booked::new(&gathered.options.control)?, Tally::default());
    known.resize(if gathered.heights.is_empty() { 0 } else { ends.positions.len() }, f64::NAN)?;
    for (line, heights) in gathered.heights.iter().enumerate() {
        for (end, &height) in ends.of_line[line].into_iter().zip(heights) {
            match known[end as usize] {
                first if first.is_nan() => known[end as usize] = height,
                first if first != height && !height.is_nan() => {
                    levels.add(gathered.streets[gathered.drawing.owners[line].feature].line);
                }
                _ => {}
            }
        }
    }
    let mend = "name the ends with --source and --target";
    Ok(levels.doubt(DoubtKind::Junctions, "end", "joined to one at another height", mend))
}

struct Builder<'b, 'o> {
    gathered: &'b Gathered<'o>,
    ends: &'b Ends,
    /// If the network goes by the named ends.
    names: Option<&'b Comparison>,
    /// The number of each id, if they are sorted.
    order: Option<Vec<Vertex>>,
    streets: Streets<'o>,
    is_measured: bool,
    /// Those of the written lengths and of the measured ones, over the streets that have both.
    sums: [f64; 2],
    unplaced: Tally,
}

impl Builder<'_, '_> {
    fn add_all(&mut self) -> Result<()> {
        let (owners, mut start) = (&self.gathered.drawing.owners, 0);
        for (at, street) in self.gathered.streets.iter().enumerate() {
            let count = owners[start..].iter().take_while(|it| it.feature == at).count();
            self.add(at, start..start + count).map_err(|error| error.at(street.line))?;
            start += count;
        }
        Ok(())
    }

    /// Adds a feature as one edge between its named ends, or as an edge for each of its lines.
    /// Those share a written length in proportion to their own.
    fn add(&mut self, at: usize, lines: Range<usize>) -> Result<()> {
        let Gathered { drawing, options, .. } = self.gathered;
        let (street, written) = (self.gathered.streets[at], self.gathered.written_length(at));
        let measure = |line: usize| if options.weighted { drawing.length(line) } else { 0.0 };
        let total: f64 = lines.clone().map(measure).sum();
        let value =
            written.map(|it| self.streets.edges.parse_length(it, street.line)).transpose()?;
        if let Some(value) = value.filter(|_| !lines.is_empty()) {
            self.sums = [self.sums[0] + value, self.sums[1] + total];
        }
        let whole =
            if self.is_measured { Length::Measured(total) } else { Length::Written(written) };
        if let Some((names, named)) = self.names.zip(street.named) {
            if lines.is_empty() && self.is_measured {
                return Err(Error::new(ErrorKind::Length, "this edge has no line to measure")
                    .with_mend("give it a geometry, or pass --weight NAME"));
            }
            let drawn = |line: usize, end: usize| self.ends.of_line[line][end];
            let is_reversed = !lines.is_empty()
                && names.is_reversed(named, [drawn(lines.start, 0), drawn(lines.end - 1, 1)]);
            let ends = named.map(|id| self.order.as_ref().map_or(id, |order| order[id as usize]));
            return self.push(at, ends, whole, lines, is_reversed);
        } else if lines.is_empty() {
            self.unplaced.add(street.line);
        }
        for line in lines.clone() {
            let share =
                || if total > 0.0 { measure(line) / total } else { 1.0 / lines.len() as f64 };
            let length = match value {
                _ if lines.len() == 1 => whole,
                _ if self.is_measured => Length::Measured(measure(line)),
                Some(0.0) | None => whole,
                Some(strength) if options.strengths => Length::Measured(strength / share()),
                Some(length) => Length::Measured(length * share()),
            };
            self.push(at, self.ends.of_line[line], length, line..line + 1, false)?;
        }
        Ok(())
    }

    /// `is_reversed` says that the lines are drawn from the second end to the first.
    fn push(
        &mut self,
        at: usize,
        [u, v]: [Vertex; 2],
        length: Length,
        lines: Range<usize>,
        is_reversed: bool,
    ) -> Result<()> {
        let Gathered { drawing, streets, markings, .. } = self.gathered;
        let (direction, is_against) = markings.settle(streets[at].marking);
        let (ends, line) = (if is_against { [v, u] } else { [u, v] }, streets[at].line);
        let points = lines.flat_map(|line| drawing.line(line)).copied();
        match is_against == is_reversed {
            true => self.streets.push(ends, direction, length, points, line),
            false => self.streets.push(ends, direction, length, points.rev(), line),
        }
    }

    fn unit(&self) -> Option<Unit> {
        let ([written, measured], surface) = (self.sums, self.gathered.drawing.surface);
        if self.is_measured || surface == Surface::Unknown {
            return (surface != Surface::Unknown).then_some(Unit::METRE);
        }
        let fits = |unit: &Unit| {
            let metres = unit.in_terms_of(Unit::METRE).map(|size| size * written);
            metres.is_some_and(|metres| (metres - measured).abs() < UNIT_TOLERANCE * measured)
        };
        Unit::NAMED.iter().map(|&(_, unit)| unit).find(fits)
    }
}
