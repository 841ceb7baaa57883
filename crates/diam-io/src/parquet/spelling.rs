//! The values of Parquet that are kept as the text that a CSV file would have.

use std::fmt::{self, Write};

use num_bigint::{BigInt, Sign};

use crate::features::wkb;

pub(super) fn decimal(value: BigInt, scale: u16, text: &mut String) -> fmt::Result {
    let (scale, sign) = (usize::from(scale), if value.sign() == Sign::Minus { "-" } else { "" });
    write!(text, "{sign}{:0>1$}", value.magnitude().to_string(), scale + 1)?;
    if scale > 0 {
        text.insert(text.len() - scale, '.');
    }
    Ok(())
}

/// Bytes that are not declared to be text. Old writers store text that way, so it is kept where
/// that loses nothing. Other bytes are spelled in hexadecimal, and no two are spelled alike.
pub(super) fn binary(bytes: &[u8], text: &mut String) -> fmt::Result {
    let is_plain =
        |it: &&str| it.trim() == *it && !it.starts_with("0x") && !it.contains(char::is_control);
    match (str::from_utf8(bytes).ok().filter(is_plain), wkb::spell_point(bytes)) {
        (Some(plain), _) => text.write_str(plain),
        (_, Some(point)) => text.write_str(&point),
        _ => hexadecimal(bytes, text),
    }
}

pub(super) fn hexadecimal(bytes: &[u8], text: &mut String) -> fmt::Result {
    text.push_str("0x");
    bytes.iter().try_for_each(|byte| write!(text, "{byte:02x}"))
}

/// As ISO 8601, so that no time passes for a number. The calendar is counted in eras of 400 years,
/// whose years start in March.
pub(super) fn time(ticks: i64, per_day: i64, text: &mut String) -> fmt::Result {
    let days = i128::from(ticks.div_euclid(per_day)) + 719_468;
    let (era, day) = (days.div_euclid(146_097), days.rem_euclid(146_097));
    let year = (day - day / 1460 + day / 36_524 - day / 146_096) / 365;
    let day = day - (365 * year + year / 4 - year / 100);
    let month = (5 * day + 2) / 153;
    let day = day - (153 * month + 2) / 5 + 1;
    write!(text, "{:04}-{:02}-{day:02}", 400 * era + year + month / 10, (month + 2) % 12 + 1)?;
    let Some(per_second) = Some(per_day / 86_400).filter(|&it| it > 0) else { return Ok(()) };
    let (second, fraction) = (ticks.rem_euclid(per_day) / per_second, ticks.rem_euclid(per_second));
    write!(text, "T{:02}:{:02}:{:02}", second / 3600, second / 60 % 60, second % 60)?;
    if fraction > 0 {
        write!(text, ".{fraction:00$}", per_second.ilog10() as usize)
    } else {
        Ok(())
    }
}
