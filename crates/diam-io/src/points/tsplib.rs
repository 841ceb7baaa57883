//! TSPLIB: lines of `KEY : VALUE`, then sections, of which one has `ID X Y` on each line.

use super::{Collector, PointFile};
use crate::error::Result;
use crate::evidence::degrees::Reference;
use crate::text::{Text, words};
use crate::{Error, ErrorKind, Format, Note, NoteKind, number};

pub(super) fn read(text: &mut Text, mut points: Collector) -> Result<PointFile> {
    let options = points.options;
    let (mut declared, mut metric, mut in_coordinates) = (None, String::new(), false);
    let (mut ended, mut in_space) = (false, false);
    while let Some((line, at)) = text.next_content(b"#")? {
        if line.starts_with(char::is_alphabetic) {
            let (key, value) = line.split_once([':', ' ', '\t']).unwrap_or((line, ""));
            let value = value.trim_start_matches([':', ' ', '\t']);
            let key = key.to_ascii_uppercase();
            if in_coordinates && key != "EOF" && !key.ends_with("_SECTION") && !line.contains(':') {
                return Err(Error::expected("a node's number and coordinates", Some(line)));
            }
            in_coordinates = false;
            match &*key {
                "DIMENSION" => {
                    declared = Some(number::count(words(value).next(), "the number of nodes")?)
                }
                "EDGE_WEIGHT_TYPE" => metric = value.to_ascii_uppercase(),
                "NODE_COORD_SECTION" => in_coordinates = true,
                "DISPLAY_DATA_SECTION" if points.points.is_empty() => {
                    let text =
                        "the points are those meant for drawing; the file's distances are ignored";
                    points.notes.push(Note::new(NoteKind::Irregular, text));
                    in_coordinates = true;
                }
                "EOF" => {
                    ended = true;
                    break;
                }
                _ => {}
            }
        } else if in_coordinates {
            let mut fields = words(line);
            let (id, x, y) = (fields.next(), fields.next(), fields.next());
            number::count(id, "a node's number")?;
            let z = fields.next();
            if z.is_some() && points.points.is_empty() {
                points.enter_space()?;
                in_space = true;
            } else if z.is_some() && !in_space {
                return Err(Error::malformed(
                    "this point has three coordinates, and the first has two",
                ));
            }
            match &*metric {
                "GEO" if options.globe => {
                    let [longitude, latitude] = [y, x].map(|angle| angle.map(from_minutes));
                    points.push([longitude.as_deref(), latitude.as_deref(), z], at)?;
                }
                "GEOM" if options.globe => points.push([y, x, z], at)?,
                _ => points.push([x, y, z], at)?,
            }
            if options.id_column.is_some() {
                points.label(id, at)?;
            }
        }
    }
    let found = points.points.len() as u64;
    if found == 0 && metric == "EXPLICIT" {
        return Err(Error::new(
            ErrorKind::Unsupported,
            "this TSPLIB file has a table of distances, and no coordinates",
        ));
    }
    match declared {
        Some(declared) if found < declared => return Err(Error::too_few("nodes", declared, found)),
        Some(declared) => points.notes.extend(Note::mismatch("nodes", declared, found)),
        None if !ended => points.notes.push(Note::new(
            NoteKind::Irregular,
            "with no DIMENSION and no EOF, the file may be truncated",
        )),
        None => {}
    }
    if metric == "GEO" {
        let text = match options.globe {
            true => {
                "TSPLIB's GEO coordinates, latitude then longitude as DDD.MM, are converted to degrees"
            }
            false => {
                "TSPLIB's GEO coordinates are degrees and minutes, but are used as plain numbers"
            }
        };
        points.notes.push(Note::new(NoteKind::Irregular, text));
    }
    points.reference = match &*metric {
        "" => Reference::Unstated,
        "GEO" | "GEOM" => Reference::Degrees,
        _ => Reference::Unknown(metric),
    };
    points.finish(Format::Tsplib)
}

/// `16.47` is 16 degrees and 47 minutes. What is no number is left for the error that it will get.
fn from_minutes(angle: &str) -> String {
    let degrees = |value: f64| format!("{:.12}", value.trunc() + value.fract() * 100.0 / 60.0);
    number::value(angle).map_or_else(|| angle.to_owned(), degrees)
}
