//! GeoPackages: SQLite databases with a table for each layer.

use std::fmt::Write;
use std::path::Path;

use diam_graph::{Control, Reservation, Stop};
use diam_io::gis::{Container, Feature, Field, Handler, Settings, Sought, read_whole, wkb_kind};
use diam_io::{Crs, Error};
use rusqlite::types::ValueRef;
use rusqlite::{Connection, ErrorCode, MAIN_DB, OpenFlags};

use crate::Result;
use crate::layers::{self, Layer};

/// The control is checked after this many of SQLite's steps.
const CHECK_EVERY: i32 = 1 << 14;

/// The bytes of SQLite's header that say whether a log of changes may lie beside the file.
const JOURNAL_MODE: std::ops::Range<usize> = 18..20;

/// The `srs_id`s for an unknown system: the standard's two, and GDAL's.
const UNDEFINED: [i64; 3] = [-1, 0, 99_999];

struct Package<'c> {
    database: Connection,
    control: &'c Control,
    _booked: Reservation,
}

/// A row of `gpkg_geometry_columns`.
struct Table {
    name: String,
    geometry: String,
    kind: String,
    srs_id: i64,
}

pub(crate) fn read(file: Container, settings: &Settings, handler: &mut dyn Handler) -> Result<()> {
    let package = Package::open(file, settings.control)?;
    let query = "SELECT table_name, column_name, geometry_type_name, srs_id \
                 FROM gpkg_geometry_columns ORDER BY table_name";
    let mut tables = Vec::new();
    if package.has_column("gpkg_geometry_columns", "table_name")? {
        package.for_each(query, |row| {
            let [name, geometry, kind] = [0, 1, 2].map(|at| spell(row.get_ref_unwrap(at)));
            tables.push(Table { name, geometry, kind, srs_id: row.get(3).unwrap_or(-1) });
            Ok(())
        })?;
    }
    let layer =
        |table: &Table| Ok(Layer { name: table.name.clone(), holds: package.holds(table)? });
    let layers: Vec<_> = tables.iter().map(layer).collect::<Result<_>>()?;
    let table = &tables[layers::choose(&layers, settings.layer, handler.seeks())?];
    package.crs(table.srs_id)?.into_iter().try_for_each(|crs| handler.crs(crs))?;
    package.read_features(table, handler)
}

impl<'c> Package<'c> {
    fn open(file: Container, control: &'c Control) -> Result<Self> {
        let explain = |error| explain(error, control);
        let mut _booked = control.reserve(0)?;
        let mut database = match file {
            Container::Bytes(_, Some(path)) => open_file(&path).map_err(explain)?,
            Container::Bytes(bytes, None) => {
                let mut bytes = read_whole(bytes, control)?;
                bytes.get_mut(JOURNAL_MODE).into_iter().for_each(|mode| mode.fill(1));
                _booked.resize(bytes.len())?;
                let mut database = Connection::open_in_memory().map_err(explain)?;
                database
                    .deserialize_read_exact(MAIN_DB, &bytes[..], bytes.len(), true)
                    .map_err(explain)?;
                database
            }
            _ => return Err(Error::malformed("this is not a GeoPackage")),
        };
        let watched = control.clone();
        database
            .progress_handler(CHECK_EVERY, Some(move || watched.check().is_err()))
            .map_err(explain)?;
        database
            .execute_batch("PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON")
            .map_err(explain)?;
        Ok(Self { database, control, _booked })
    }

    fn for_each(
        &self,
        query: &str,
        mut take: impl FnMut(&rusqlite::Row) -> Result<()>,
    ) -> Result<()> {
        let explain = |error| explain(error, self.control);
        let mut statement = self.database.prepare(query).map_err(explain)?;
        let mut rows = statement.query([]).map_err(explain)?;
        while let Some(row) = rows.next().map_err(explain)? {
            take(row)?;
        }
        Ok(())
    }

    fn fields(&self, table: &str) -> Result<Vec<(Field, bool)>> {
        let mut fields = Vec::new();
        self.for_each(&format!("PRAGMA table_info({})", identifier(table)), |row| {
            let [name, kind, key] = [1, 2, 5].map(|at| spell(row.get_ref_unwrap(at)));
            let kind = kind.to_ascii_uppercase();
            let holds = |words: &[&str]| words.iter().any(|word| kind.contains(word));
            let is_numeric = key == "0" && holds(&["INT", "REAL", "FLOA", "DOUB", "NUMERIC"]);
            fields.push((Field { name, is_numeric }, holds(&["BOOL"])));
            Ok(())
        })?;
        Ok(fields)
    }

    fn has_column(&self, table: &str, column: &str) -> Result<bool> {
        Ok(self.fields(table)?.iter().any(|(it, _)| it.name.eq_ignore_ascii_case(column)))
    }

    /// A layer that may have any type of geometry is judged by its first.
    fn holds(&self, table: &Table) -> Result<Option<Sought>> {
        let mut holds = Sought::of_kind(&table.kind);
        if table.kind.eq_ignore_ascii_case("GEOMETRY") {
            let [name, geometry] = [&table.name, &table.geometry].map(|it| identifier(it));
            let query = format!("SELECT {geometry} FROM {name} WHERE {geometry} NOTNULL LIMIT 1");
            self.for_each(&query, |row| {
                holds = wkb(row.get_ref_unwrap(0)).and_then(wkb_kind).and_then(Sought::of_kind);
                Ok(())
            })?;
        }
        Ok(holds)
    }

    fn crs(&self, srs_id: i64) -> Result<Option<Crs>> {
        const SYSTEMS: &str = "gpkg_spatial_ref_sys";
        // An extension has the text of the systems that the older syntax cannot spell.
        let newer =
            if self.has_column(SYSTEMS, "definition_12_063")? { "definition_12_063" } else { "''" };
        let query = format!(
            "SELECT organization, organization_coordsys_id, definition, {newer} FROM {SYSTEMS} \
             WHERE srs_id = {srs_id}"
        );
        let mut crs = None;
        self.for_each(&query, |row| {
            let [register, code, older, newer] =
                [0, 1, 2, 3].map(|at| spell(row.get_ref_unwrap(at)));
            let code = code.parse().ok().filter(|_| register.eq_ignore_ascii_case("EPSG"));
            crs = [older, newer].iter().find(|it| it.contains('[')).and_then(|it| Crs::parse(it));
            if let Some(code) = code {
                crs = Some(crs.take().unwrap_or_default().with_epsg(code));
            }
            Ok(())
        })?;
        Ok(crs.filter(|_| !UNDEFINED.contains(&srs_id)))
    }

    fn read_features(&self, table: &Table, handler: &mut dyn Handler) -> Result<()> {
        let mut columns = self.fields(&table.name)?;
        columns.retain(|(it, _)| !it.name.eq_ignore_ascii_case(&table.geometry));
        let mut wanted =
            handler.choose(&Vec::from_iter(columns.iter().map(|it| it.0.clone())))?.into_iter();
        columns.retain(|_| wanted.next() == Some(true));
        let names = [&table.geometry].into_iter().chain(columns.iter().map(|it| &it.0.name));
        let names = Vec::from_iter(names.map(|it| identifier(it))).join(", ");
        let (mut feature, mut number) = (Feature::new(self.control)?, 0);
        self.for_each(&format!("SELECT {names} FROM {}", identifier(&table.name)), |row| {
            number += 1;
            feature.start(number);
            for ((field, is_boolean), at) in columns.iter().zip(1..) {
                let value = match row.get_ref_unwrap(at) {
                    ValueRef::Null => continue,
                    ValueRef::Integer(value) if *is_boolean => (value != 0).to_string(),
                    value => spell(value),
                };
                feature.properties.push((field.name.clone(), value));
            }
            let bytes = wkb(row.get_ref_unwrap(0));
            let bytes =
                bytes.ok_or_else(|| crate::damaged("GeoPackage", "a geometry has no header"));
            let added = bytes.and_then(|bytes| feature.add_wkb(bytes));
            added.and_then(|_| handler.feature(&feature)).map_err(|error| error.at(number))
        })
    }
}

/// Nothing is written beside the file, unless another program has changes there that must be seen.
fn open_file(path: &Path) -> rusqlite::Result<Connection> {
    let has_log = ["-wal", "-journal"].into_iter().any(|suffix| {
        let mut log = path.as_os_str().to_owned();
        log.push(suffix);
        Path::new(&log).metadata().is_ok_and(|it| it.len() > 0)
    });
    let mut uri = String::from("file:");
    for byte in path.as_os_str().as_encoded_bytes() {
        write!(uri, "%{byte:02x}").ok();
    }
    uri += if has_log { "" } else { "?immutable=1" };
    Connection::open_with_flags(uri, OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI)
}

fn explain(error: rusqlite::Error, control: &Control) -> Error {
    match (control.check(), error.sqlite_error_code()) {
        (Err(stop), _) => stop.into(),
        (_, Some(ErrorCode::OutOfMemory)) => Stop::MemoryLimit.into(),
        (_, Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked)) => {
            Error::unsupported("another program is writing to this GeoPackage")
                .with_mend("save the layer there, or close that program")
        }
        (_, Some(ErrorCode::DatabaseCorrupt)) => {
            crate::damaged("GeoPackage", "it may be truncated")
        }
        _ => crate::damaged("GeoPackage", error),
    }
}

/// A name from the file, as SQL. Unlike double quotes, backticks never turn into a string.
fn identifier(name: &str) -> String {
    format!("`{}`", name.replace('`', "``"))
}

fn spell(value: ValueRef) -> String {
    match value {
        ValueRef::Null => String::new(),
        ValueRef::Integer(value) => value.to_string(),
        ValueRef::Real(value) => format!("{value:?}"),
        ValueRef::Text(text) => String::from_utf8_lossy(text).trim().to_owned(),
        ValueRef::Blob(bytes) => {
            bytes.iter().fold("0x".to_owned(), |it, byte| format!("{it}{byte:02x}"))
        }
    }
}

/// The well-known binary that follows a geometry's header and its box. A null has no bytes.
fn wkb(value: ValueRef<'_>) -> Option<&[u8]> {
    /// The numbers in the box, for each code that bits 1 to 3 of the flags may hold.
    const BOX_NUMBERS: [usize; 5] = [0, 4, 6, 6, 8];
    const HEADER_BYTES: usize = 8;
    match value {
        ValueRef::Null => Some(&[]),
        ValueRef::Blob(bytes @ [b'G', b'P', _, flags, ..]) => {
            let numbers = BOX_NUMBERS.get(usize::from(flags >> 1 & 7))?;
            bytes.get(HEADER_BYTES + numbers * size_of::<f64>()..).filter(|it| !it.is_empty())
        }
        _ => None,
    }
}
