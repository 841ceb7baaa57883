//! The definition of a coordinate system, in the form that a format wants.
//!
//! That of the input is kept if it has this form. Otherwise it comes from the EPSG register, by its
//! code. PROJJSON can also be converted to well-known text.

use diam_io::Crs;
use serde_json::Value;

pub(crate) fn wkt(crs: &Crs) -> Option<String> {
    let converted = || Some(epsg_utils::parse_projjson(crs.projjson()?).ok()?.to_string());
    crs.definition().map(str::to_owned).or_else(converted)
}

pub(crate) fn projjson(crs: &Crs) -> Option<Value> {
    let own = crs.projjson().and_then(|text| serde_json::from_str(text).ok());
    own.or_else(|| stable_projjson(crs.epsg()?))
}

/// The register's definition, unless it changed between the two editions that are built in. PROJ
/// compares definitions and not codes, so with another edition it would see another system.
fn stable_projjson(code: u32) -> Option<Value> {
    let mut system = registered(code.into())?;
    let older = Crs::from_epsg(code);
    if older.definition().is_some_and(|wkt| title(wkt) != system["name"].as_str()) {
        return None;
    }
    // PROJ wants the axes of a projection's base, which the register's text leaves out.
    if let Some(base) = system.get_mut("base_crs") {
        let mut whole = registered(base["id"]["code"].as_i64()?)?;
        base["coordinate_system"] = whole["coordinate_system"].take();
    }
    // The parts of a compound system would need the same.
    system.get("components").is_none().then_some(system)
}

fn registered(code: i64) -> Option<Value> {
    serde_json::from_str(epsg_utils::epsg_to_projjson(code.try_into().ok()?).ok()?).ok()
}

/// The name that well-known text gives its system.
pub(crate) fn title(wkt: &str) -> Option<&str> {
    wkt.split('"').nth(1)
}

/// The shortest text by which GDAL and PROJ know it.
pub(crate) fn name(crs: &Crs) -> Option<String> {
    let urn = crs.epsg().map(|code| format!("urn:ogc:def:crs:EPSG::{code}"));
    urn.or_else(|| crs.wkt().or(crs.projjson()).map(str::to_owned))
}
