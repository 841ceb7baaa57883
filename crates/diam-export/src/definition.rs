//! The definition of a coordinate system, in the form that a format wants.
//!
//! That of the input is kept if it has this form. Otherwise it comes from the EPSG register, by its
//! code, or is converted from the other form.

use diam_io::Crs;
use serde_json::Value;

pub(crate) fn wkt(crs: &Crs) -> Option<String> {
    let registered = || epsg_utils::epsg_to_wkt2(code(crs)?).ok();
    let converted = || Some(epsg_utils::parse_projjson(crs.projjson()?).ok()?.to_string());
    crs.wkt().or_else(registered).map(str::to_owned).or_else(converted)
}

pub(crate) fn projjson(crs: &Crs) -> Option<Value> {
    let registered = || epsg_utils::epsg_to_projjson(code(crs)?).ok();
    let converted = || Some(epsg_utils::parse_wkt2(crs.wkt()?).ok()?.to_projjson());
    let text = crs.projjson().or_else(registered);
    text.and_then(|text| serde_json::from_str(text).ok()).or_else(converted)
}

/// The shortest text by which GDAL and PROJ know it.
pub(crate) fn name(crs: &Crs) -> Option<String> {
    let urn = crs.epsg().map(|code| format!("urn:ogc:def:crs:EPSG::{code}"));
    urn.or_else(|| crs.wkt().or(crs.projjson()).map(str::to_owned))
}

pub(crate) fn code(crs: &Crs) -> Option<i32> {
    crs.epsg()?.try_into().ok()
}
