//! Gathers points and their ids, for every format.

use diam_geo::Decimal;
use diam_graph::{MAX_VERTICES, Reservation};

use super::PointFile;
use super::runs::PointRows;
use crate::booked::Booked;
use crate::crs::Surface;
use crate::error::{Result, quote};
use crate::evidence::degrees::Reference;
use crate::ids::Ids;
use crate::note::Tally;
use crate::number::{self, DecimalMarks};
use crate::text::plain::Shape;
use crate::text::{Text, take_plain};
use crate::weights::Attributes;
use crate::{
    Condition, Crs, DoubtKind, Error, ErrorKind, Format, Labels, Note, NoteKind, ReadOptions,
    limits,
};

/// The most digits that a [`Decimal`] holds without allocating, and what it takes beyond them.
const INLINE_DIGITS: usize = 19;
const LONG_DECIMAL_BYTES: usize = 96;

pub(super) struct Collector<'o> {
    pub options: &'o ReadOptions,
    /// If the points lie in space.
    z: Option<Booked<Decimal>>,
    /// If they do not: the first z that was passed over, and whether another differs from it.
    unused_z: (Option<f64>, bool),
    pub reference: Reference,
    pub crs: Option<Crs>,
    pub points: Booked<[Decimal; 2]>,
    long_bytes: usize,
    booked: Reservation,
    /// On the globe, the range of each coordinate.
    ranges: Option<[[Decimal; 2]; 2]>,
    ids: Ids,
    renamed: Tally,
    pub weights: Attributes<'o>,
    pub marks: DecimalMarks,
    pub notes: Vec<Note>,
}

impl<'o> Collector<'o> {
    pub fn new(options: &'o ReadOptions) -> Result<Self> {
        let mut points = Self {
            options,
            z: None,
            unused_z: (None, false),
            reference: Reference::Unstated,
            crs: None,
            points: Booked::new(&options.control)?,
            long_bytes: 0,
            booked: options.control.reserve(0)?,
            ranges: options
                .globe
                .then(|| [360i64, 90].map(|limit| [-limit, limit].map(Decimal::from))),
            ids: Ids::new(&options.control)?,
            renamed: Tally::default(),
            weights: Attributes::new(options),
            marks: DecimalMarks::default(),
            notes: Vec::new(),
        };
        if options.z_column.is_some() {
            points.enter_space()?;
        }
        Ok(points)
    }

    /// Makes z a coordinate. It must come before the first point.
    pub fn enter_space(&mut self) -> Result<()> {
        if self.options.globe {
            return Err(Error::new(
                ErrorKind::Option,
                "points with three coordinates lie in space, not on the globe",
            )
            .with_mend("give the range in the unit of the coordinates, with no m, km or mi"));
        } else if !self.options.space {
            return Err(Error::unsupported(
                "these points have three coordinates, and only the plane is read",
            )
            .with_mend("to use two of them, pass --x and --y"));
        }
        self.z = Some(Booked::new(&self.options.control)?);
        Ok(())
    }

    pub fn set_reference(&mut self, reference: Reference) -> Result<()> {
        self.reference = reference;
        if self.options.globe { self.reference.check() } else { Ok(()) }
    }

    pub fn set_crs(&mut self, crs: Crs) -> Result<()> {
        self.crs = Some(crs).filter(|it| *it != Crs::new());
        self.set_reference(self.crs.as_ref().map_or(Reference::Unstated, Reference::of))
    }

    /// Adds a point. In the plane, its `z` is only watched.
    #[inline]
    pub fn push(&mut self, [x, y, z]: [Option<&str>; 3], line: u64) -> Result<()> {
        if self.points.len() == MAX_VERTICES {
            return Err(limits::exceeded("points", MAX_VERTICES));
        }
        let mut coordinate =
            |axis, text| self.coordinate(axis, text, line).map_err(|error| error.at(line));
        let point = [coordinate(0, x)?, coordinate(1, y)?];
        match z {
            _ if self.z.is_some() => {
                let z = self.coordinate(2, z, line).map_err(|error| error.at(line))?;
                self.z.iter_mut().try_for_each(|all| all.push(z.clone()))?;
            }
            Some(z) if !self.unused_z.1 && !self.options.places => {
                if let Some(z) = number::value(z) {
                    self.unused_z.1 = *self.unused_z.0.get_or_insert(z) != z;
                }
            }
            _ => {}
        }
        Ok(self.points.push(point)?)
    }

    /// Adds rows until one is not plain, and counts them.
    pub fn add_plain_rows(
        &mut self,
        text: &mut Text,
        shape: Shape,
        [x, y]: [usize; 2],
        z: Option<usize>,
    ) -> Result<u64> {
        let is_watched = self.z.is_none() && z.is_some() && !self.unused_z.1;
        let z = z.filter(|_| self.z.is_some());
        let is_apart = x != y && z != Some(x) && z != Some(y);
        if is_watched || !is_apart || x.max(y).max(z.unwrap_or(0)) >= shape.width {
            return Ok(0);
        }
        let (takes_points, ranges) = (self.marks.has_seen_point(), self.ranges.clone());
        let mut rows = PointRows { shape, columns: [Some(x), Some(y), z], takes_points, ranges };
        take_plain(text, &mut rows, &mut |batch| {
            if self.points.len() + batch.points.len() > MAX_VERTICES {
                return Err(limits::exceeded("points", MAX_VERTICES));
            }
            self.z.iter_mut().try_for_each(|all| all.append(&mut batch.z))?;
            Ok(self.points.append(&mut batch.points)?)
        })
    }

    /// A doubt if the z that was passed over, which the file has as `what`, could part any points.
    pub fn doubt_unused_z(&mut self, what: &str, option: &str) {
        let mend = match self.options.globe {
            true => format!("for points in space, pass --z {option} and a range with no unit"),
            false => format!("for points in space, pass --z {option}"),
        };
        let note = Note::new(NoteKind::Skipped, format!("{what} is ignored"));
        self.notes.extend(self.unused_z.1.then(|| note.doubting(DoubtKind::UnusedZ, mend)));
    }

    /// For GeoJSON and WKT. On the globe their third coordinate is a height, which no range there counts.
    pub fn remark_on_third_coordinate(&mut self) {
        if !self.options.globe {
            self.doubt_unused_z("the third coordinate", "z");
        } else if self.unused_z.1 {
            self.notes.push(Note::new(NoteKind::Skipped, "heights are ignored"));
        }
    }

    #[inline]
    fn coordinate(&mut self, axis: usize, text: Option<&str>, line: u64) -> Result<Decimal> {
        let name = [["x", "y", "z"], ["longitude", "latitude", "z"]]
            [usize::from(self.options.globe)][axis];
        let fault = |cause| Error::malformed(cause).with_mend("correct or remove this point");
        let text = text.ok_or_else(|| fault(format!("the {name} coordinate is missing")))?;
        self.marks.saw_standard(text, line);
        let value = Decimal::from_ascii(text.as_bytes())
            .or_else(|_| Decimal::from_ascii(self.marks.standardise(text, line).as_bytes()))
            .map_err(|error| fault(format!("the {name} coordinate is {}: {error}", quote(text))))?;
        if let Some(ranges) = &self.ranges
            && !(ranges[axis][0] <= value && value <= ranges[axis][1])
        {
            let cause = format!("the {name} {} is beyond ±{}", quote(text), ranges[axis][1]);
            return Err(Error::malformed(cause).with_mend(
                "if the columns are swapped, pass --x and --y; if they are not degrees, give the range without a unit",
            ));
        }
        // A sign, a point and an exponent such as `e-01` take six characters at most.
        if text.len() > INLINE_DIGITS + 6 {
            self.long_bytes += LONG_DECIMAL_BYTES + text.len() / 2;
            self.booked.resize(self.long_bytes)?;
        }
        Ok(value)
    }

    /// Gives this id to the points that have none yet.
    pub fn label(&mut self, id: Option<&str>, line: u64) -> Result<()> {
        while self.ids.len() < self.points.len() {
            if !self.ids.add_distinct(id)? {
                self.renamed.add(line);
            }
        }
        Ok(())
    }

    pub fn finish(mut self, format: Format) -> Result<PointFile> {
        let conditions = &self.options.conditions;
        if !conditions.is_empty() && matches!(format, Format::Tsplib | Format::Xyz) {
            let cause = format!("the points of this {format} file have no attributes");
            return Err(Error::new(ErrorKind::Option, cause).with_mend("leave out --where"));
        } else if self.points.is_empty() && !conditions.is_empty() {
            return Err(Condition::none_match(conditions));
        } else if self.points.is_empty() && self.options.format.is_none() {
            return Err(Error::malformed("the file holds no points"));
        }
        self.notes.extend(self.marks.finish()?);
        let unsure = self.options.globe
            && !self.notes.iter().any(|note| note.doubt == Some(DoubtKind::Degrees));
        self.notes.extend(
            unsure.then(|| self.reference.doubt(&self.points, self.options.range)).flatten(),
        );
        let remark = "with an empty or repeated id; `#` and the point's number are added to it";
        self.notes.extend(self.renamed.note(NoteKind::SuspectIds, "point", remark));
        let labels = match self.options.id_column {
            Some(_) => self.ids.into_labels(),
            None => Labels::consecutive(1, self.points.len()),
        };
        let vertex_weights = self.weights.finish(self.points.len(), format, &mut self.notes)?;
        let of_vertices = labels.memory() + vertex_weights.memory();
        let points = self.points.into_vec();
        let z = self.z.map(Booked::into_vec);
        let z_bytes = z.as_deref().map_or(0, size_of_val);
        self.booked.resize(self.long_bytes + size_of_val(&points[..]) + z_bytes + of_vertices)?;
        let in_degrees = self.reference == Reference::Degrees || self.options.globe;
        // GeoJSON and names such as `lon` say degrees of much that is not.
        let fits = |it: &[Decimal; 2]| Surface::fits_degrees(it.each_ref().map(Decimal::to_f64));
        let is_true = !in_degrees || self.options.globe || points.iter().all(fits);
        let crs = self.crs.or(in_degrees.then(|| Crs::from_epsg(Crs::WGS84))).filter(|_| is_true);
        Ok(PointFile {
            format,
            crs,
            points: points.into(),
            labels,
            id_column: None,
            vertex_weights,
            notes: self.notes,
            z,
            named_like_degrees: self.reference == Reference::Degrees,
            _booked: self.booked,
        })
    }
}
