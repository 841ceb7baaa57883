//! Distances with units, such as `800m` and `15min`.

use crate::dataset::{Dataset, Note};
use crate::error::Error;
use crate::request::NamedCutoff;
use diam::Number;
use diam_io::{NoteKind, Unit};
use std::str::FromStr;

const NOT_A_DISTANCE: &str = "expected a distance of 0 or more";
const UNKNOWN_UNIT: &str = "expected a number, perhaps with the unit m, km, ft, mi, s, min or h";

/// A distance from zero up, without a unit. A whole one stays exact.
pub fn parse_distance(text: &str) -> Result<Number, &'static str> {
    let real = || text.trim().parse().ok().filter(|it| (0.0..f64::INFINITY).contains(it));
    text.parse().ok().map(Number::Whole).or_else(|| real().map(Number::Real)).ok_or(NOT_A_DISTANCE)
}

/// A length such as `0.5`, `2m` or `6ft`, in metres if it has a unit.
pub fn parse_length(text: &str) -> Result<f64, &'static str> {
    match text.parse()? {
        NamedCutoff { value, unit: None | Some(Unit::METRE), .. } => Ok(value.to_f64()),
        _ => Err("expected a length, such as 2 or 2m"),
    }
}

/// The product, without the error of rounding that would make 1.1 km a little more than 1100 m.
fn scaled(value: Number, factor: f64) -> Number {
    let product = value.to_f64() * factor;
    let rounded = format!("{product:.14e}").parse().unwrap_or(product);
    if factor == 1.0 { value } else { parse_distance(&rounded.to_string()).unwrap_or(value) }
}

impl FromStr for NamedCutoff {
    type Err = &'static str;

    /// The value is in metres or in seconds, if there is a unit.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = text.trim().trim_end_matches(char::is_alphabetic);
        let (name, symbol) = (number.trim().to_owned(), &text.trim()[number.len()..]);
        let value = parse_distance(&name)?;
        if symbol.is_empty() {
            return Ok(Self { name, value, unit: None });
        }
        let named = Unit::NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(symbol));
        let in_base = |base| Some((base, named?.1.in_terms_of(base)?));
        let (base, factor) = in_base(Unit::METRE).or(in_base(Unit::SECOND)).ok_or(UNKNOWN_UNIT)?;
        Ok(Self { name, value: scaled(value, factor), unit: Some(base) })
    }
}

impl Dataset {
    /// The cutoffs in the unit of the network's lengths, and a doubt if they count hops where the
    /// input has lengths. A question takes only cutoffs that have come this way, or have no unit.
    pub fn convert(
        &self,
        cutoffs: &[NamedCutoff],
    ) -> Result<(Vec<NamedCutoff>, Option<Note>), Error> {
        let convert = |cutoff: &NamedCutoff| {
            let Some(unit) = cutoff.unit else { return Ok(cutoff.clone()) };
            let factor = self.unit.and_then(|own| unit.in_terms_of(own));
            let value = scaled(cutoff.value, factor.ok_or_else(|| self.mismatch(unit))?);
            Ok::<_, Error>(NamedCutoff { name: cutoff.name.clone(), value, unit: None })
        };
        let has_lengths = self.notes.iter().any(|it| it.kind == Some(NoteKind::WeightsIgnored));
        let doubt = (has_lengths && !cutoffs.is_empty()).then(|| Note {
            kind: None,
            text: "the cutoff counts hops, though the input has lengths".to_owned(),
            mend: Some("pass --weighted to measure it in those".to_owned()),
        });
        Ok((cutoffs.iter().map(convert).collect::<Result<_, _>>()?, doubt))
    }

    fn mismatch(&self, asked: Unit) -> Error {
        let is_time = asked == Unit::SECOND;
        let (state, mend) = match (self.unit, is_time) {
            (None, false) if !self.network.is_weighted() => {
                ("distances count hops", "pass --weighted, or give a number of hops")
            }
            (None, true) if !self.network.is_weighted() => {
                ("distances count hops", "pass --weight time, or give a number of hops")
            }
            (None, _) => (
                "the unit of the lengths is not known",
                "give a bare number in that unit; or, for lines, pass --weight geometry",
            ),
            (Some(_), true) => {
                ("the lengths are not times", "pass --weight time, or give a length")
            }
            (Some(_), false) => ("the lengths are times", "give a time, such as 15min"),
        };
        Error::misfit(format!("the cutoff has a unit, but {state}"), mend)
    }
}
