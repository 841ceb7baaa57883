//! Points in well-known text: `POINT (1 2)`, `POINT Z (1 2 3)`, `SRID=4326;POINT(1 2)`.

use crate::Error;
use crate::error::{Result, quote};
use crate::text::is_any;

pub(crate) struct Point<'t> {
    /// The EPSG code of its reference system.
    pub srid: Option<&'t str>,
    pub coordinates: [Option<&'t str>; 3],
}

/// The code after `SRID=`, the keyword with its `Z` or `M` in capitals, and the rest.
fn split(cell: &str) -> Option<(Option<&str>, String, &str)> {
    let prefixed = cell.strip_prefix("SRID=").and_then(|rest| rest.split_once(';'));
    let (srid, text) = prefixed.map_or((None, cell), |(srid, text)| (Some(srid), text));
    let end = text.bytes().take(32).position(|byte| byte == b'(')?;
    Some((srid, text[..end].to_ascii_uppercase().replace(' ', ""), &text[end..]))
}

fn starts(cell: &str, shape: &str) -> bool {
    split(cell).is_some_and(|(_, keyword, _)| {
        let dimensions = keyword.trim_start_matches("MULTI").strip_prefix(shape);
        dimensions.is_some_and(|it| is_any(it, &["", "Z", "M", "ZM"]))
    })
}

pub(crate) fn starts_point(cell: &str) -> bool {
    starts(cell, "POINT")
}

pub(crate) fn starts_line(cell: &str) -> bool {
    starts(cell, "LINESTRING")
}

pub(crate) fn point(cell: &str) -> Result<Point<'_>> {
    let fault = || {
        Error::malformed(format!("{} is not one point, such as `POINT (1 2)`", quote(cell)))
            .with_mend("correct or remove this row")
    };
    let (srid, keyword, rest) = split(cell).filter(|_| starts_point(cell)).ok_or_else(fault)?;
    let mut numbers = rest.trim_matches(['(', ')', ' ']).split_ascii_whitespace();
    let [x, y, third, _] = [(); 4].map(|()| numbers.next());
    if !rest.ends_with(')') || rest.contains(',') || numbers.next().is_some() {
        return Err(fault());
    }
    // The third number of `POINT M` is a measure along a route.
    Ok(Point { srid, coordinates: [x, y, third.filter(|_| !keyword.ends_with("TM"))] })
}
