//! Parquet and GeoParquet, as a [`Table`] or as features. Only flat columns are decoded: the top of
//! each, which decides how the table is read, and then the rest of those that are used.

mod column;
mod file;
mod geo;
mod pages;
mod route;
mod spelling;

use std::cell::OnceCell;

use diam_graph::{Control, MAX_EDGES, Reservation};
use parquet::file::reader::FileReader;
use parquet::schema::types::ColumnDescPtr;

use crate::error::{Result, quote_all};
use crate::features::{Handler, wkb};
use crate::gis::Container;
use crate::limits::{self, MAX_COLUMNS};
use crate::table::{Deferred, PREVIEW_BYTES, PREVIEW_ROWS};
use crate::{Column, Crs, DoubtKind, Error, ErrorKind, GeoTable, Note, NoteKind, Table};
use column::Values;
use file::{Part, damaged};
pub(crate) use route::{graph, points, weights};

pub(crate) struct Parquet {
    parts: Vec<Part>,
    fields: Vec<Field>,
    rows: usize,
    head: Loaded,
    body: OnceCell<Loaded>,
    geometry: Option<Geometry>,
    control: Control,
}

/// Columns, whose memory is booked while they live.
struct Loaded {
    table: Table<'static>,
    _booked: Vec<Reservation>,
}

#[derive(PartialEq)]
struct Field {
    name: String,
    origin: Origin,
}

#[derive(PartialEq)]
enum Origin {
    /// The leaf of the schema that has this number.
    Leaf(usize, ColumnDescPtr),
    /// The name of the folder at this level.
    Folder(usize),
    /// A list or a structure, which is not read.
    Nested,
}

/// The main column of geometries.
pub(crate) struct Geometry {
    pub column: usize,
    /// The type of the first.
    pub kind: Option<&'static str>,
    pub crs: Option<Crs>,
}

fn fields(reader: &dyn FileReader, part: &Part) -> Result<Vec<Field>> {
    let schema = reader.metadata().file_metadata().schema_descr();
    if schema.num_columns() > MAX_COLUMNS {
        return Err(limits::exceeded("columns", MAX_COLUMNS));
    }
    let field = |name: &str, origin| Field { name: name.to_owned(), origin };
    let tops = schema.root_schema().get_fields().iter();
    let mut fields = Vec::from_iter(tops.map(|it| field(it.name(), Origin::Nested)));
    for (leaf, column) in schema.columns().iter().enumerate() {
        if column.path().parts().len() == 1 && column.max_rep_level() == 0 {
            fields[schema.get_column_root_idx(leaf)].origin = Origin::Leaf(leaf, column.clone());
        }
    }
    for (level, (key, _)) in part.keys.iter().enumerate() {
        if fields.iter().all(|it| it.name != *key) {
            fields.push(field(key, Origin::Folder(level)));
        }
    }
    Ok(fields)
}

fn row_count(reader: &dyn FileReader) -> Result<usize> {
    let mut groups = reader.metadata().row_groups().iter();
    let sum = groups.try_fold(0usize, |sum, it| sum.checked_add(it.num_rows().try_into().ok()?));
    sum.filter(|&sum| sum.try_into() == Ok(reader.metadata().file_metadata().num_rows()))
        .ok_or_else(|| damaged("its row groups do not add up to its rows"))
}

impl Parquet {
    pub fn open(container: Container, control: &Control) -> Result<Self> {
        let parts = file::parts(container, control)?;
        let (fields, declared) = parts[0].with_reader(|reader| {
            Ok((fields(reader, &parts[0])?, geo::declared(reader.metadata().file_metadata())?))
        })?;
        if fields.iter().all(|field| field.origin == Origin::Nested) {
            return Err(Error::unsupported("this Parquet file has no column of plain values")
                .with_mend("flatten its lists and structures"));
        }
        let mut rows = 0usize;
        for part in &parts {
            control.check()?;
            rows = rows.saturating_add(part.with_reader(|reader| {
                let crs = geo::declared(reader.metadata().file_metadata())?;
                if self::fields(reader, part)? != fields || crs != declared {
                    let cause = "its columns differ from those of the first part";
                    return Err(Error::new(ErrorKind::Ambiguous, cause)
                        .with_mend("give a folder that holds only the parts of one table"));
                }
                row_count(reader)
            })?);
        }
        if rows > MAX_EDGES {
            return Err(limits::exceeded("rows", MAX_EDGES));
        }
        let head = Loaded { table: Table::new(""), _booked: Vec::new() };
        let (body, control) = (OnceCell::new(), control.clone());
        let mut file = Self { parts, fields, rows, head, body, geometry: None, control };
        file.read_head(declared)?;
        Ok(file)
    }

    /// Reads as many rows as a preview takes, and finds the geometries.
    fn read_head(&mut self, declared: Option<(String, Option<Crs>)>) -> Result<()> {
        let rows = PREVIEW_ROWS.min(PREVIEW_BYTES / self.fields.len() + 2);
        let mut columns = self.decode(|_| true, None, rows, PREVIEW_BYTES)?;
        let rows = columns.iter().flatten().map(Values::len).min().unwrap_or(0);
        columns.iter_mut().flatten().for_each(|values| values.truncate(rows));
        let first = |at: usize| columns[at].as_ref()?.first_bytes();
        let column = match &declared {
            Some((name, _)) => self.fields.iter().position(|it| it.name == *name),
            None => (0..columns.len()).find(|&at| first(at).is_some_and(wkb::is_geometry)),
        };
        self.geometry = column.filter(|&at| columns[at].is_some()).map(|column| Geometry {
            column,
            kind: first(column).and_then(wkb::header).map(|(kind, _)| kind),
            crs: declared.and_then(|(_, crs)| crs),
        });
        self.head = self.table(columns, rows)?;
        Ok(())
    }

    /// The values of the `wanted` columns: up to `rows` of each, and none after the one that passes
    /// `bytes`. Those of the `raw` column keep their bytes.
    fn decode(
        &self,
        wanted: impl Fn(usize) -> bool,
        raw: Option<usize>,
        rows: usize,
        bytes: usize,
    ) -> Result<Vec<Option<Values>>> {
        let start = |(at, field): (usize, &Field)| match &field.origin {
            Origin::Leaf(_, leaf) if wanted(at) => {
                Values::of_leaf(leaf, raw == Some(at), &self.control).map(Some)
            }
            Origin::Folder(_) if wanted(at) => Values::of_texts(&self.control).map(Some),
            _ => Ok(None),
        };
        let mut columns: Vec<_> =
            self.fields.iter().enumerate().map(start).collect::<Result<_>>()?;
        let is_full = |values: &Values| values.len() >= rows || values.text_bytes() > bytes;
        for part in &self.parts {
            if columns.iter().flatten().all(is_full) {
                break;
            }
            part.with_reader(|reader| {
                for at in 0..reader.num_row_groups() {
                    let group = reader.get_row_group(at).map_err(file::explain)?;
                    let count = group.metadata().num_rows() as usize;
                    for (field, values) in self.fields.iter().zip(&mut columns) {
                        let Some(values) = values.as_mut().filter(|it| !is_full(it)) else {
                            continue;
                        };
                        let count = count.min(rows - values.len());
                        match &field.origin {
                            Origin::Leaf(leaf, _) => values.read(&*group, *leaf, count, bytes)?,
                            Origin::Folder(level) => values.repeat(&part.keys[*level].1, count)?,
                            Origin::Nested => {}
                        }
                    }
                    let done = columns.iter().flatten().map(Values::len).max().unwrap_or(0);
                    self.control.report("reading", done as u64, self.rows as u64);
                }
                Ok(())
            })?;
        }
        Ok(columns)
    }

    /// A column that is not read keeps its place, so that the others keep their numbers.
    fn table(&self, columns: Vec<Option<Values>>, rows: usize) -> Result<Loaded> {
        let (mut table, mut booked) = (Table::new(""), Vec::new());
        for (field, values) in self.fields.iter().zip(columns) {
            let (column, reservation) = match values {
                Some(values) => values.finish()?,
                None => (Column::absent(rows), self.control.reserve(0)?),
            };
            table = table.with_column(&field.name, column);
            booked.push(reservation);
        }
        Ok(Loaded { table, _booked: booked })
    }

    fn load_columns(&self, wanted: impl Fn(usize) -> bool) -> Result<Loaded> {
        self.table(self.decode(wanted, None, self.rows, usize::MAX)?, self.rows)
    }

    pub fn geometry(&self) -> Option<&Geometry> {
        self.geometry.as_ref()
    }

    /// Hands over its rows as features, with the geometries of this column.
    pub fn read_features(&self, geometry: &Geometry, handler: &mut dyn Handler) -> Result<()> {
        let mut wanted = handler.choose(&self.head.table.fields())?;
        wanted[geometry.column] = false;
        let is_read = |at: usize| wanted[at] || at == geometry.column;
        let mut columns = self.decode(is_read, Some(geometry.column), self.rows, usize::MAX)?;
        let packed = columns[geometry.column].take().and_then(Values::into_bytes);
        let (bytes, ends) = packed.ok_or_else(|| damaged("its geometries are not bytes"))?;
        let _geometries = self.control.reserve(bytes.len() + size_of_val(&ends[..]))?;
        let Loaded { table, _booked } = self.table(columns, self.rows)?;
        let features = GeoTable { table, bytes, ends, crs: geometry.crs.clone() };
        features.read_chosen(&wanted, handler, &self.control)
    }

    /// What there is to say of the columns that are not read, where the rows are taken for a table.
    pub fn note(&self) -> Option<Note> {
        let is_nested = |field: &&Field| field.origin == Origin::Nested;
        let mut nested = self.fields.iter().filter(is_nested).map(|it| &it.name).peekable();
        nested.peek()?;
        let text = format!("columns of lists or structures are not read: {}", quote_all(nested));
        let note = Note::new(NoteKind::Skipped, text);
        let mend = "flatten them if they hold the ends or the coordinates";
        Some(match self.fields.iter().take(2).any(|it| is_nested(&it)) {
            true => note.doubting(DoubtKind::Columns, mend),
            false => note,
        })
    }
}

impl Deferred for Parquet {
    fn head(&self) -> (&Table<'_>, bool) {
        (&self.head.table, self.head.table.len() == self.rows)
    }

    fn load(&self, wanted: &[usize]) -> Result<&Table<'_>> {
        if let (head, true) = self.head() {
            return Ok(head);
        }
        let mut loaded = self.load_columns(|at| wanted.is_empty() || wanted.contains(&at))?;
        if wanted.first().is_some_and(|&first| loaded.table.needs_all_cells(first)) {
            drop(loaded);
            loaded = self.load_columns(|_| true)?;
        }
        Ok(&self.body.get_or_init(|| loaded).table)
    }
}
