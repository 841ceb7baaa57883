//! Parsers for the values of flags.

use clap::builder::{PossibleValue, TypedValueParser};
use diam_front::NamedCutoff;
use diam_geo::{GeoError, Shape};
use diam_io::Format;
use std::ffi::OsStr;
use std::str::FromStr;
use std::time::Duration;

pub fn square(text: &str) -> Result<Shape, GeoError> {
    Shape::square(text.parse()?)
}

pub fn polygon(text: &str) -> Result<Shape, GeoError> {
    Ok(Shape::polygon(text.parse()?))
}

fn non_negative(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|value| (0.0..f64::INFINITY).contains(value))
}

/// A number and the value of the unit that follows it.
fn quantity(text: &str, unit: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    let number = text.trim_end_matches(char::is_alphabetic);
    Some(non_negative(number)? * unit(&text[number.len()..].to_ascii_lowercase())?)
}

/// The cutoffs of one flag.
#[derive(Clone)]
pub struct Cutoffs(pub Vec<NamedCutoff>);

pub fn cutoffs(text: &str) -> Result<Cutoffs, &'static str> {
    let names = text.split(',').map(str::trim);
    let is_group = |name: &str| {
        let digits = name.trim_end_matches(char::is_alphabetic).trim();
        digits.len() == 3 && digits.starts_with('0') && !digits.contains('.')
    };
    if names.clone().skip(1).any(is_group) {
        return Err("commas separate cutoffs, so write a number without them, such as 1000");
    }
    names.map(str::parse).collect::<Result<_, _>>().map(Cutoffs)
}

pub fn share(text: &str) -> Result<f64, &'static str> {
    let share =
        text.strip_suffix('%').map_or(non_negative(text), |it| Some(non_negative(it)? / 100.0));
    share.ok_or("expected a share, such as 0.01 or 1%")
}

pub fn duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = quantity(text, |unit| match unit {
        "ms" => Some(0.001),
        "" | "s" => Some(1.0),
        "m" | "min" => Some(60.0),
        "h" => Some(3600.0),
        _ => None,
    });
    let seconds =
        seconds.ok_or("expected 0 or more seconds, such as 30 or 0.5, or a time like 10m")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// `K` and `KiB` are 1,024 bytes and `KB` is 1,000, as in GNU's tools.
pub fn bytes(text: &str) -> Result<usize, &'static str> {
    let bytes = quantity(text, |unit| {
        if matches!(unit, "" | "b") {
            return Some(1.0);
        }
        let (prefix, rest) = unit.split_at_checked(1)?;
        let power = 1 + "kmgt".find(prefix)? as i32;
        match rest {
            "" | "i" | "ib" => Some(1024f64.powi(power)),
            "b" => Some(1000f64.powi(power)),
            _ => None,
        }
    });
    bytes.map(|bytes| bytes as usize).ok_or("expected a size, such as 500M or 4G")
}

pub fn delimiter(text: &str) -> Result<char, &'static str> {
    match (text, text.as_bytes()) {
        ("tab" | "\\t", _) => Ok('\t'),
        ("space", _) => Ok(' '),
        (_, &[byte]) => Ok(char::from(byte)),
        _ => Err("expected one ASCII character, `tab` or `space`"),
    }
}

/// Takes every spelling of a format, and offers the main ones to help and completion.
#[derive(Clone)]
pub struct FormatParser;

impl TypedValueParser for FormatParser {
    type Value = Format;

    fn parse_ref(
        &self,
        command: &clap::Command,
        flag: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<Format, clap::Error> {
        Format::from_str.parse_ref(command, flag, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Format::ALL.iter().map(|format| format.name().into())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_and_times_take_units() {
        for (text, value) in [("9", 9), ("2k", 2048), ("1.5 MiB", 3 << 19), ("2GB", 2_000_000_000)]
        {
            assert_eq!(bytes(text), Ok(value));
        }
        for (text, millis) in [("0.25", 250), ("1e1", 10_000), ("2m", 120_000), ("500ms", 500)] {
            assert_eq!(duration(text), Ok(Duration::from_millis(millis)));
        }
        assert_eq!(duration("1e300"), Ok(Duration::MAX));
        for text in ["", "-1", "nan", "inf", "G", "5x", "5é", "5kbb"] {
            assert!(bytes(text).is_err() && duration(text).is_err() && cutoffs(text).is_err());
        }
    }
}
