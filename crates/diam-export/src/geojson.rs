//! GeoJSON, with a feature on each line.

use std::io::{BufWriter, Write};

use diam_graph::Control;
use diam_io::Crs;
use serde_json::{Value, json, to_writer};

use crate::layer::FEATURES_PER_CHECK;
use crate::{Error, GeometryType, Layer, Values, definition};

pub(crate) fn write(layer: &Layer, out: impl Write, control: &Control) -> Result<(), Error> {
    let out = &mut BufWriter::new(out);
    write!(out, r#"{{"type":"FeatureCollection","name":{}"#, quoted(&layer.name))?;
    // RFC 7946 has only WGS 84. The earlier specification names another system, or has null.
    if layer.crs.as_ref().and_then(Crs::epsg) != Some(Crs::WGS84) {
        let name = layer.crs.as_ref().and_then(definition::name);
        let crs = name.map(|name| json!({"type": "name", "properties": {"name": name}}));
        write!(out, r#","crs":{}"#, Value::from(crs))?;
    }
    write!(out, r#","features":["#)?;
    let keys = Vec::from_iter(layer.names().map(quoted));
    for feature in 0..layer.len() {
        if feature.is_multiple_of(FEATURES_PER_CHECK) {
            control.check()?;
        }
        writeln!(out, "{}", comma(feature))?;
        write!(out, r#"{{"type":"Feature","properties":{{"#)?;
        for (at, (key, (_, values))) in keys.iter().zip(&layer.columns).enumerate() {
            write!(out, "{}{key}:", comma(at))?;
            match values {
                Values::Integers(all) => to_writer(&mut *out, &all[feature])?,
                Values::Reals(all) => to_writer(&mut *out, &all[feature])?,
                Values::Texts(all) => out.write_all(quoted(&all[feature]).as_bytes())?,
            }
        }
        write!(out, r#"}},"geometry":"#)?;
        write_geometry(out, layer.geometries.kind, layer.geometries.get(feature))?;
        write!(out, "}}")?;
    }
    writeln!(out, "\n]}}")?;
    Ok(out.flush()?)
}

fn write_geometry(
    out: &mut impl Write,
    kind: GeometryType,
    coordinates: Option<&[f64]>,
) -> Result<(), Error> {
    let Some(coordinates) = coordinates else { return Ok(write!(out, "null")?) };
    write!(out, r#"{{"type":"{}","coordinates":"#, kind.name())?;
    match kind {
        GeometryType::LineString => to_writer(&mut *out, coordinates.as_chunks::<2>().0)?,
        _ => to_writer(&mut *out, coordinates)?,
    }
    Ok(write!(out, "}}")?)
}

/// A JSON string that is safe inside HTML too, where web maps often put it.
fn quoted(text: &str) -> String {
    Value::from(text).to_string().replace('<', r"\u003c").replace('>', r"\u003e")
}

/// What goes before item number `at` of a list.
fn comma(at: usize) -> &'static str {
    if at == 0 { "" } else { "," }
}
