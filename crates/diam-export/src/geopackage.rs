//! GeoPackage. Values reach SQLite only as parameters, and names only through [`identifier`].

use std::path::{self, Path};

use diam_graph::Control;
use diam_io::Crs;
use rusqlite::{Connection, params};

use crate::layer::FEATURES_PER_CHECK;
use crate::{Error, GeometryType, Layer, Values, definition};

/// SQLite's limit, less the columns of the id and of the geometry.
const MOST_COLUMNS: usize = 2000 - 2;

/// How GDAL writes an unknown coordinate system. It would take the standard's id, -1, for metres.
const UNDEFINED_SRS: i32 = 99_999;
const UNDEFINED_WKT: &str = r#"LOCAL_CS["Undefined SRS",LOCAL_DATUM["unknown",32767],UNIT["unknown",0],AXIS["Easting",EAST],AXIS["Northing",NORTH]]"#;

/// The id of a coordinate system that has no EPSG code.
const CUSTOM_SRS: i32 = 100_000;

/// What starts a geometry: the magic, version 1, and the flags for little-endian with no envelope.
const GEOMETRY_HEADER: [u8; 4] = [b'G', b'P', 0, 1];

pub(crate) fn admit(names: &[&str], crs: Option<&Crs>) -> Result<(), Error> {
    if let Some(name) = names.iter().find(|name| name.contains('\0')) {
        return Err(Error::BadName(name.to_string()));
    } else if names.len() > MOST_COLUMNS {
        return Err(Error::TooManyColumns(MOST_COLUMNS));
    }
    match crs {
        Some(crs) if crs.projjson().is_some() && crs.epsg().is_none() => {
            definition::wkt(crs).map(drop).ok_or(Error::UnstatableCrs)
        }
        _ => Ok(()),
    }
}

/// `path` is an empty file.
pub(crate) fn write(layer: &Layer, path: &Path, control: &Control) -> Result<(), Error> {
    // SQLite would take a relative path that starts with `file:` for a URI.
    let database = Connection::open(path::absolute(path)?)?;
    // An incomplete file is thrown away, so nothing is ever rolled back.
    database.execute_batch("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN")?;
    database.execute_batch(include_str!("geopackage.sql"))?;
    let srs = register(&database, layer.crs.as_ref())?;
    create_table(&database, layer, srs)?;
    insert_features(&database, layer, srs, control)?;
    database.execute_batch("COMMIT")?;
    Ok(database.close().map_err(|(_, error)| error)?)
}

/// Adds the coordinate system, and gives its id.
fn register(database: &Connection, crs: Option<&Crs>) -> Result<i32, Error> {
    let wkt = crs.and_then(definition::wkt);
    let code = crs.and_then(Crs::epsg).and_then(|code| code.try_into().ok());
    let (organization, id, wkt) = match (code, wkt.as_deref()) {
        (Some(code), wkt) => ("EPSG", code, wkt.unwrap_or("undefined")),
        (None, Some(wkt)) => ("NONE", CUSTOM_SRS, wkt),
        (None, None) => ("GDAL", UNDEFINED_SRS, UNDEFINED_WKT),
    };
    let name = definition::title(wkt).unwrap_or("unnamed");
    database.execute(
        "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?1, ?2, ?3, ?2, ?4, NULL)",
        params![name, id, organization, wkt],
    )?;
    Ok(id)
}

fn create_table(database: &Connection, layer: &Layer, srs: i32) -> Result<(), Error> {
    let (kind, geometry) = (layer.geometries.kind, layer.free_name("geom"));
    let type_name = kind.name().to_uppercase();
    let columns = layer.columns.iter().map(|(name, values)| {
        let type_name = match values {
            Values::Integers(_) => "INTEGER",
            Values::Reals(_) => "REAL",
            Values::Texts(_) => "TEXT",
        };
        format!(", {} {type_name}", identifier(name))
    });
    let table = format!(
        "CREATE TABLE {} ({} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, {} {type_name}{})",
        identifier(&layer.name),
        identifier(&layer.free_name("fid")),
        identifier(&geometry),
        String::from_iter(columns),
    );
    database.execute(&table, [])?;
    let [min_x, min_y, max_x, max_y] =
        layer.geometries.bounds().map_or([None; 4], |it| it.map(Some));
    database.execute(
        "INSERT INTO gpkg_contents (table_name, data_type, identifier, min_x, min_y, max_x, max_y, \
         srs_id) VALUES (?1, 'features', ?1, ?2, ?3, ?4, ?5, ?6)",
        params![layer.name, min_x, min_y, max_x, max_y, srs],
    )?;
    database.execute(
        "INSERT INTO gpkg_geometry_columns VALUES (?1, ?2, ?3, ?4, ?5, 0)",
        params![layer.name, geometry, type_name, srs, kind == GeometryType::PointZ],
    )?;
    Ok(())
}

fn insert_features(
    database: &Connection,
    layer: &Layer,
    srs: i32,
    control: &Control,
) -> Result<(), Error> {
    let (table, values) = (identifier(&layer.name), ", ?".repeat(layer.columns.len()));
    let mut insert = database.prepare(&format!("INSERT INTO {table} VALUES (NULL, ?{values})"))?;
    let mut blob = Vec::new();
    for feature in 0..layer.len() {
        if feature.is_multiple_of(FEATURES_PER_CHECK) {
            control.check()?;
        }
        let geometry = layer.geometries.get(feature).map(|coordinates| {
            blob.clear();
            blob.extend(GEOMETRY_HEADER.into_iter().chain(srs.to_le_bytes()));
            layer.geometries.kind.write_wkb(coordinates, &mut blob);
            &blob
        });
        insert.raw_bind_parameter(1, geometry)?;
        for (parameter, (_, values)) in (2usize..).zip(&layer.columns) {
            match values {
                Values::Integers(all) => insert.raw_bind_parameter(parameter, all[feature]),
                Values::Reals(all) => insert.raw_bind_parameter(parameter, all[feature]),
                Values::Texts(all) => insert.raw_bind_parameter(parameter, &all[feature]),
            }?;
        }
        insert.raw_execute()?;
    }
    Ok(())
}

/// A name as SQL that can mean nothing else.
fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}
