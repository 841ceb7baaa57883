//! Decides which columns of a table are the coordinates.

use super::{Collector, graph_not_points, names_third_coordinate};
use crate::error::{Result, quote, quote_all};
use crate::evidence::degrees::Reference;
use crate::table::{Axis, Row, axis, find_column, names};
use crate::{DoubtKind, Error, ErrorKind, Note, NoteKind, number, wkt};

const CHOOSE: &str = "pass --x and --y to name the coordinates";

/// Where a row has its x and y.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Columns([usize; 2]),
    /// One cell, such as `POINT (1 2)`.
    Wkt(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Coordinates {
    pub place: Place,
    /// The column of z, whether it is used or only watched.
    pub z: Option<usize>,
}

/// The top of a table of points.
pub(super) struct Top<'r> {
    pub header: Option<&'r Row>,
    pub body: &'r [Row],
    pub width: usize,
}

impl Top<'_> {
    /// Finds the coordinates, and tells `points` what their names say. The table may be `xyz` by its
    /// format, so that a third column is z unasked.
    pub fn coordinates(&self, points: &mut Collector, xyz: bool) -> Result<Coordinates> {
        let options = points.options;
        let find = |name: &Option<String>| {
            name.as_ref().map(|name| find_column(name, self.header, self.width)).transpose()
        };
        let mut columns = [find(&options.x_column)?, find(&options.y_column)?];
        let asked = columns;
        let is_wkt = |&column: &usize| {
            2 * self.body.iter().filter(|row| wkt::starts_point(row.cell(column))).count()
                > self.body.len()
        };
        let chosen_wkt = columns.into_iter().flatten().find(is_wkt);
        for (axis, column) in columns.iter_mut().enumerate().filter(|_| chosen_wkt.is_none()) {
            if let (None, Some(header)) = (&column, self.header) {
                *column = named_column(header, axis, options.globe)?;
            }
        }
        let geometries: Vec<_> = (0..self.width)
            .filter(|_| columns.contains(&None) && asked == [None; 2])
            .filter(is_wkt)
            .take(2)
            .collect();
        if let Some(column) = chosen_wkt.or(geometries.first().copied()) {
            if let [_, other] = geometries[..] {
                let cause =
                    format!("both {} and {} hold points", self.name(column), self.name(other));
                return Err(Error::new(ErrorKind::Ambiguous, cause).with_mend("name one with --x"));
            }
            let own = options.z_column.as_ref().is_some_and(|name| {
                names_third_coordinate(name)
                    && self.header.is_none_or(|header| find_column(name, Some(header), 0).is_err())
            });
            let z = if own { None } else { find(&options.z_column)?.or(self.named_z(&[])) };
            return Ok(Coordinates { place: Place::Wkt(column), z });
        }

        let mut z = find(&options.z_column)?;
        let plane = match columns {
            [Some(x), Some(y)] => {
                let bare = |column| {
                    Axis::named(self.header.map_or("", |it| it.cell(column)))
                        .is_some_and(|it| it.bare)
                };
                let plain = asked != [None; 2] || (bare(x) && bare(y));
                points.notes.extend((!plain).then(|| self.choice([x, y], options.globe)));
                [x, y]
            }
            _ => self.unnamed(columns, z, xyz, points)?,
        };
        if plane[0] == plane[1] || z.is_some_and(|z| plane.contains(&z)) {
            let cause = format!(
                "{} cannot be two coordinates",
                self.name(z.filter(|z| plane.contains(z)).unwrap_or(plane[0]))
            );
            return Err(Error::new(ErrorKind::Option, cause).with_mend(CHOOSE));
        }
        z = z.or(self.named_z(&plane));
        if xyz && options.z_column.is_none() {
            z = z.or_else(|| {
                (plane[0].max(plane[1]) + 1..self.width).find(|&column| self.is_numeric(column))
            });
            z.map(|_| points.enter_space()).transpose()?;
        }
        points.set_reference(self.reference(plane))?;
        if z.is_none() && !options.globe && points.reference != Reference::Degrees {
            let is_height = |&column: &usize| {
                !plane.contains(&column)
                    && self.header.is_some_and(|it| axis::is_height(it.cell(column)))
            };
            z = (0..self.width).find(is_height);
        }
        Ok(Coordinates { place: Place::Columns(plane), z })
    }

    pub fn name(&self, column: usize) -> String {
        self.header
            .and_then(|header| header.get(column))
            .map_or_else(|| format!("column {}", column + 1), quote)
    }

    fn is_numeric(&self, column: usize) -> bool {
        2 * self.body.iter().filter(|row| row.is_number(column)).count() >= self.body.len()
    }

    fn choice(&self, [x, y]: [usize; 2], globe: bool) -> Note {
        let [first, second] = if globe { ["longitude", "latitude"] } else { ["x", "y"] };
        let text =
            format!("{} is taken for {first}, and {} for {second}", self.name(x), self.name(y));
        Note::new(NoteKind::FormatAssumed, text).with_mend("pass --x and --y to choose otherwise")
    }

    /// The column named like z, a bare name before one such as `pos_z`.
    fn named_z(&self, taken: &[usize]) -> Option<usize> {
        let axes = self.header?.cells().enumerate().filter(|(column, _)| !taken.contains(column));
        let fits = axes.filter_map(|(column, name)| {
            Some((!Axis::named(name).filter(|it| it.index == 2)?.bare, column))
        });
        fits.min().map(|(_, column)| column)
    }

    fn reference(&self, plane: [usize; 2]) -> Reference {
        let names = plane.map(|column| self.header.map_or("", |header| header.cell(column)));
        match names.into_iter().find(|name| axis::is_projected(name)) {
            Some(name) => Reference::Projected(name.to_owned()),
            None if names.iter().all(|name| Axis::named(name).is_some_and(|it| it.degrees)) => {
                Reference::Degrees
            }
            None => Reference::Unstated,
        }
    }

    /// The only numeric columns, for the coordinates that have no name.
    fn unnamed(
        &self,
        columns: [Option<usize>; 2],
        z: Option<usize>,
        xyz: bool,
        points: &mut Collector,
    ) -> Result<[usize; 2]> {
        let (options, header, width) = (points.options, self.header, self.width);
        if options.format.is_none() && header.and_then(names::find).is_some_and(|ends| ends.certain)
        {
            return Err(graph_not_points("an edge list"));
        }
        let id = options.id_column.as_ref().and_then(|name| find_column(name, header, width).ok());
        let weights =
            options.vertex_weights.iter().filter_map(|it| find_column(it, header, width).ok());
        let weights = Vec::from_iter(weights);
        let is_free = |&column: &usize| {
            let index = header.is_some_and(|header| {
                header.get(column).is_none() || header.cell(column).starts_with("__index")
            });
            !columns.contains(&Some(column))
                && Some(column) != z
                && (width <= 2
                    || (self.is_numeric(column)
                        && Some(column) != id
                        && !weights.contains(&column)
                        && !index))
        };
        let free: Vec<_> =
            (0..width.max(2)).filter(is_free).take(if xyz { 2 } else { 3 }).collect();
        let found = match (columns, &free[..]) {
            ([None, None], &[x, y]) | ([Some(x), None], &[y]) | ([None, Some(y)], &[x]) => [x, y],
            _ => {
                let mend = match header {
                    Some(header) => format!("{CHOOSE}, among {}", quote_all(header.cells())),
                    None if width == 3 => format!(
                        "{CHOOSE}, by their numbers from 1; for points in space, pass --z 3"
                    ),
                    None => format!("{CHOOSE}, by their numbers from 1"),
                };
                let cause =
                    format!("which of the {width} columns are the coordinates cannot be told");
                return Err(Error::new(ErrorKind::Ambiguous, cause)
                    .at(header.unwrap_or(&self.body[0]).line)
                    .with_mend(mend));
            }
        };
        let beyond_poles =
            |row: &Row| number::value(row.cell(found[0])).is_some_and(|value| value.abs() > 90.0);
        let counts = |column: usize| {
            self.body.len() > 2
                && self.body.windows(2).all(|pair| {
                    let [above, below] = [0, 1].map(|row| number::digits(pair[row].cell(column)));
                    below.is_some() && above.and_then(|it| it.checked_add(1)) == below
                })
        };
        let note = self.choice(found, options.globe);
        if options.globe && columns == [None; 2] && !self.body.iter().any(beyond_poles) {
            let mend = format!(
                "if latitude comes first, pass --x {} --y {}; if they are lengths, give the range with no unit",
                found[1] + 1,
                found[0] + 1
            );
            points.notes.push(note.doubting(DoubtKind::Degrees, mend));
        } else if xyz && found[0] == 0 && width > 3 && self.is_numeric(3) && counts(0) {
            points.notes.push(note.doubting(
                DoubtKind::Columns,
                "if the first column numbers the points, pass --x 2 --y 3 --z 4",
            ));
        } else if options.globe || (width > 2 && !xyz && z.is_none()) {
            points.notes.push(note);
        }
        Ok(found)
    }
}

/// The column whose name best fits an axis: degrees on the globe and x or y off it, and a bare
/// name before one such as `pickup_lat`.
fn named_column(header: &Row, axis: usize, globe: bool) -> Result<Option<usize>> {
    let fit = |name| {
        Axis::named(name).filter(|it| it.index == axis).map(|it| (it.bare, it.degrees == globe))
    };
    let Some(best) = header.cells().filter_map(fit).max() else { return Ok(None) };
    let fitting: Vec<_> =
        (0..header.len()).filter(|&column| fit(header.cell(column)) == Some(best)).collect();
    if let [column] = fitting[..] {
        return Ok(Some(column));
    }
    let names = quote_all(fitting.iter().map(|&column| header.cell(column)));
    let cause = format!("several columns are named like the same coordinate: {names}");
    Err(Error::new(ErrorKind::Ambiguous, cause).at(header.line).with_mend(CHOOSE))
}
