//! GeoParquet: which column holds the geometries, and in which coordinate system.

use parquet::basic::LogicalType;
use parquet::file::metadata::FileMetaData;
use serde_json::Value;

use super::file::damaged;
use crate::error::{Result, quote};
use crate::{Crs, Error};

/// The name of the main column of geometries, if the file declares one, and their system.
pub(super) fn declared(file: &FileMetaData) -> Result<Option<(String, Option<Crs>)>> {
    let value_of = |key: &str| {
        let pairs = file.key_value_metadata()?;
        pairs.iter().find(|pair| pair.key == key)?.value.as_deref()
    };
    // Both conventions say that geometries are in degrees unless they state otherwise.
    let degrees = || Some(Crs::from_epsg(Crs::WGS84));
    if let Some(text) = value_of("geo") {
        let geo: Value = serde_json::from_str(text).unwrap_or_default();
        let name = geo["primary_column"].as_str();
        let name = name.ok_or_else(|| damaged("its GeoParquet metadata names no column"))?;
        let column = &geo["columns"][name];
        if let Some(other) = column["encoding"].as_str().filter(|it| *it != "WKB") {
            let cause = format!("the geometries have GeoArrow's encoding {}", quote(other));
            return Err(Error::unsupported(cause).with_mend("write them as WKB"));
        }
        let crs = match column.get("crs") {
            None => degrees(),
            Some(Value::Null) => None,
            Some(Value::String(text)) => Crs::parse(text),
            Some(projjson) => Crs::parse(&projjson.to_string()),
        };
        return Ok(Some((name.to_owned(), crs)));
    }
    Ok(file.schema_descr().columns().iter().find_map(|column| {
        let stated = match column.logical_type_ref()? {
            LogicalType::Geometry(it) => it.crs.as_deref(),
            LogicalType::Geography(it) => it.crs.as_deref(),
            _ => return None,
        };
        let resolved =
            |text| str::strip_prefix(text, "projjson:").and_then(value_of).unwrap_or(text);
        Some((column.name().to_owned(), stated.map_or_else(degrees, |it| Crs::parse(resolved(it)))))
    }))
}
