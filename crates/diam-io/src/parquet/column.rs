//! The types of Parquet's columns, and their values as they are gathered.

use std::fmt::Write;

use diam_graph::{Control, Reservation};

use super::damaged;
use super::thrift::Value;
use crate::Column;
use crate::booked::Booked;
use crate::error::Result;

/// The control is checked after this many values, as a few bytes may stand for millions.
const CHECK_EVERY: usize = 1 << 16;

/// How a value is stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Physical {
    Boolean,
    Int32,
    Int64,
    Float,
    Double,
    Bytes,
    Fixed(usize),
}

impl Physical {
    /// The type of a leaf of the schema.
    pub fn of(element: Value) -> Result<Self> {
        Ok(match element.count(1)? {
            0 => Self::Boolean,
            1 => Self::Int32,
            2 => Self::Int64,
            3 => Self::Fixed(12),
            4 => Self::Float,
            5 => Self::Double,
            6 => Self::Bytes,
            7 if element.count(2)? > 0 => Self::Fixed(element.count(2)?),
            _ => return Err(damaged("a column has no known type")),
        })
    }

    /// The bytes of each value, if all have the same number.
    pub fn size(self) -> Option<usize> {
        match self {
            Self::Boolean | Self::Bytes => None,
            Self::Int32 | Self::Float => Some(4),
            Self::Int64 | Self::Double => Some(8),
            Self::Fixed(size) => Some(size),
        }
    }
}

/// What a value stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Meaning {
    Plain,
    Unsigned,
    Decimal {
        scale: u8,
    },
    Float16,
    /// Days, or ticks of which a day has this many, since 1970.
    Time {
        per_day: i64,
    },
}

impl Meaning {
    /// From the logical type of a leaf of the schema, or from the older converted type.
    pub fn of(element: Value) -> Self {
        const MILLIS: i64 = 86_400_000;
        let logical = |field| element.field(10).and_then(|it| it.field(field));
        let unit = logical(8).and_then(|timestamp| timestamp.field(2));
        let has_unit = |field| unit.is_some_and(|unit| unit.field(field).is_some());
        let scale = logical(5).and_then(|decimal| decimal.number(1)).or(element.number(7));
        match element.number(6) {
            converted if converted == Some(5) || logical(5).is_some() => {
                Self::Decimal { scale: scale.unwrap_or(0) as u8 }
            }
            converted if converted == Some(6) || logical(6).is_some() => Self::Time { per_day: 1 },
            converted if converted == Some(9) || has_unit(1) => Self::Time { per_day: MILLIS },
            converted if converted == Some(10) || has_unit(2) => {
                Self::Time { per_day: 1000 * MILLIS }
            }
            _ if has_unit(3) => Self::Time { per_day: 1_000_000 * MILLIS },
            Some(11..=14) => Self::Unsigned,
            _ if logical(10).is_some_and(|integer| integer.is_false(2)) => Self::Unsigned,
            _ if logical(15).is_some() => Self::Float16,
            _ => Self::Plain,
        }
    }
}

/// Numbers are kept as words, and all else as the text that a CSV file would have.
pub(super) struct Values {
    pub physical: Physical,
    pub meaning: Meaning,
    pub optional: bool,
    /// For each value, the number, its bits, or where its text ends.
    words: Booked<i64>,
    text: Booked<u8>,
    missing: Booked<bool>,
    spelled: String,
    control: Control,
}

impl Values {
    pub fn new(
        physical: Physical,
        meaning: Meaning,
        optional: bool,
        control: &Control,
    ) -> Result<Self> {
        let (words, text, missing) =
            (Booked::new(control)?, Booked::new(control)?, Booked::new(control)?);
        Ok(Self {
            physical,
            meaning,
            optional,
            words,
            text,
            missing,
            spelled: String::new(),
            control: control.clone(),
        })
    }

    fn is_text(&self) -> bool {
        match self.physical {
            Physical::Bytes | Physical::Fixed(_) => true,
            Physical::Int32 | Physical::Int64 => {
                matches!(self.meaning, Meaning::Decimal { .. } | Meaning::Time { .. })
            }
            _ => false,
        }
    }

    #[inline]
    fn push(&mut self, word: i64) -> Result<()> {
        if self.words.len().is_multiple_of(CHECK_EVERY) {
            self.control.check()?;
        }
        Ok(self.words.push(word)?)
    }

    fn push_spelled(&mut self, spell: impl FnOnce(&mut String) -> std::fmt::Result) -> Result<()> {
        self.spelled.clear();
        spell(&mut self.spelled).ok();
        self.text.extend(self.spelled.as_bytes())?;
        self.push(self.text.len() as i64)
    }

    /// Adds a whole number, or the bits of a float.
    #[inline]
    pub fn push_word(&mut self, word: i64) -> Result<()> {
        let word = match (self.physical, self.meaning) {
            (Physical::Int32, Meaning::Unsigned) => (word as u32).into(),
            (Physical::Int32, _) => (word as i32).into(),
            _ => word,
        };
        match self.meaning {
            Meaning::Decimal { scale } if self.is_text() => {
                self.push_spelled(|text| spell_decimal(word.into(), scale, text))
            }
            Meaning::Time { per_day } if self.is_text() => {
                self.push_spelled(|text| spell_time(word, per_day, text))
            }
            _ => self.push(word),
        }
    }

    pub fn push_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        match (self.physical, self.meaning, bytes) {
            (Physical::Bytes | Physical::Fixed(_), Meaning::Decimal { scale }, [first, ..])
                if bytes.len() <= 16 =>
            {
                let sign = i128::from(*first as i8 >> 7);
                let value = bytes.iter().fold(sign, |value, &byte| value << 8 | i128::from(byte));
                self.push_spelled(|text| spell_decimal(value, scale, text))
            }
            (Physical::Fixed(_), Meaning::Float16, &[low, high]) => self
                .push_spelled(|text| write!(text, "{:?}", half(u16::from_le_bytes([low, high])))),
            (Physical::Bytes, ..) if let Some([x, y, z @ ..]) = wkb_point(bytes).as_deref() => self
                .push_spelled(|text| match z {
                    [z] => write!(text, "POINT Z ({x:?} {y:?} {z:?})"),
                    _ => write!(text, "POINT ({x:?} {y:?})"),
                }),
            (Physical::Bytes, Meaning::Plain, _) if str::from_utf8(bytes).is_ok() => {
                self.text.extend(bytes)?;
                self.push(self.text.len() as i64)
            }
            // Such as UUIDs, which serve as ids.
            (Physical::Bytes | Physical::Fixed(_), ..) => self.push_spelled(|text| {
                text.push_str("0x");
                bytes.iter().try_for_each(|byte| write!(text, "{byte:02x}"))
            }),
            _ => self.push_word(bytes.iter().rfold(0, |word, &byte| word << 8 | i64::from(byte))),
        }
    }

    /// Adds a copy of a value of the dictionary.
    #[inline]
    pub fn push_from(&mut self, dictionary: &Self, code: usize) -> Result<()> {
        let &word =
            dictionary.words.get(code).ok_or_else(|| damaged("a code is not in its dictionary"))?;
        if !self.is_text() {
            return self.push(word);
        }
        let start = code.checked_sub(1).map_or(0, |before| dictionary.words[before]);
        self.text.extend(&dictionary.text[start as usize..word as usize])?;
        self.push(self.text.len() as i64)
    }

    /// Moves the last `given` values to the rows that are `present`, if the column may have gaps.
    pub fn spread(&mut self, present: &[bool], given: usize) -> Result<()> {
        if !self.optional {
            return Ok(());
        }
        present.iter().try_for_each(|&present| self.missing.push(!present))?;
        let (start, mut from) = (self.words.len() - given, self.words.len());
        self.words.resize(start + present.len(), 0)?;
        // A gap repeats the word before it, which makes its text empty.
        for (row, &present) in present.iter().enumerate().rev() {
            self.words[start + row] = from.checked_sub(1).map_or(0, |last| self.words[last]);
            from -= usize::from(present);
        }
        Ok(())
    }

    /// The column, with the booking of its memory.
    pub fn finish(self) -> Result<(Column<'static>, Reservation)> {
        let is_text = self.is_text();
        let (words, text, missing) =
            (self.words.into_vec(), self.text.into_vec(), self.missing.into_vec());
        let booked = self.control.reserve(size_of_val(&words[..]) + text.len() + missing.len())?;
        let each = words.into_iter();
        let column = match (self.physical, self.meaning) {
            _ if is_text => {
                let text = String::from_utf8(text).map_err(|_| damaged("a text is not UTF-8"))?;
                Column::packed_texts(
                    text,
                    std::iter::once(0).chain(each.map(|end| end as usize)).collect::<Vec<_>>(),
                )
            }
            (Physical::Boolean, _) => {
                Column::booleans(each.map(|bit| bit != 0).collect::<Vec<_>>())
            }
            (Physical::Float, _) => {
                Column::floats32(each.map(|bits| f32::from_bits(bits as u32)).collect::<Vec<_>>())
            }
            (Physical::Double, _) => {
                Column::floats(each.map(|bits| f64::from_bits(bits as u64)).collect::<Vec<_>>())
            }
            (Physical::Int64, Meaning::Unsigned) => {
                Column::unsigned(each.map(|word| word as u64).collect::<Vec<_>>())
            }
            _ => Column::integers(each.collect::<Vec<_>>()),
        };
        Ok((if self.optional { column.with_missing(missing) } else { column }, booked))
    }
}

fn spell_decimal(value: i128, scale: u8, text: &mut String) -> std::fmt::Result {
    let scale = usize::from(scale);
    write!(text, "{}{:02$}", if value < 0 { "-" } else { "" }, value.unsigned_abs(), scale + 1)?;
    if scale > 0 {
        text.insert(text.len() - scale, '.');
    }
    Ok(())
}

/// As ISO 8601, so that no time passes for a number. The calendar is counted in eras of 400 years,
/// whose years start in March.
fn spell_time(ticks: i64, per_day: i64, text: &mut String) -> std::fmt::Result {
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

fn half(bits: u16) -> f32 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f32::from(bits & 1023) / 1024.0);
    let size = match exponent {
        0 => fraction * 2f32.powi(-14),
        31 if fraction == 0.0 => f32::INFINITY,
        31 => f32::NAN,
        _ => (1.0 + fraction) * 2f32.powi(exponent - 15),
    };
    if bits >> 15 == 1 { -size } else { size }
}

/// The coordinates of a point in little-endian well-known binary, as GeoParquet has them.
fn wkb_point(bytes: &[u8]) -> Option<Vec<f64>> {
    let (&[1, a, b, c, d], rest) = bytes.split_first_chunk()? else { return None };
    let fits = matches!((u32::from_le_bytes([a, b, c, d]), rest.len()), (1, 16) | (1001, 24));
    fits.then(|| rest.as_chunks().0.iter().map(|&bytes| f64::from_le_bytes(bytes)).collect())
}
