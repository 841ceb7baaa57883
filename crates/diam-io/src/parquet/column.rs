//! The values of one column, as they are decoded.

use std::fmt::{self, Write};

use diam_graph::{Control, Reservation};
use num_bigint::BigInt;
use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl, get_column_reader};
use parquet::data_type::DataType;
use parquet::file::reader::RowGroupReader;
use parquet::schema::types::ColumnDescriptor;

use super::file::{damaged, explain};
use super::pages::CheckedPages;
use super::spelling;
use crate::Column;
use crate::booked::Booked;
use crate::error::Result;

/// So many values are decoded at once. A few bytes may stand for millions.
const BATCH: usize = 1 << 12;

const MILLIS_A_DAY: i64 = 86_400_000;

/// Spelling a decimal takes quadratic time. The widest that any writer has takes 32 bytes.
const MAX_DECIMAL_BYTES: usize = 256;

/// What a value stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    Plain,
    Unsigned,
    Decimal {
        scale: u16,
    },
    Float16,
    /// Days, or ticks of which a day has this many, since 1970.
    Time {
        per_day: i64,
    },
    Text,
    /// Bytes that are not spelled.
    Raw,
}

impl Meaning {
    /// From the logical type of a leaf of the schema, or from the older converted type.
    fn of(leaf: &ColumnDescriptor) -> Self {
        use ConvertedType as Old;
        let time = |per_milli: i64| Self::Time { per_day: per_milli * MILLIS_A_DAY };
        match (leaf.logical_type_ref(), leaf.converted_type()) {
            (Some(LogicalType::Decimal(_)), _) | (_, Old::DECIMAL) => {
                Self::Decimal { scale: leaf.type_scale().clamp(0, 1000) as u16 }
            }
            (Some(LogicalType::Date), _) | (_, Old::DATE) => Self::Time { per_day: 1 },
            (Some(LogicalType::Timestamp(it)), _) => match it.unit {
                TimeUnit::MILLIS => time(1),
                TimeUnit::MICROS => time(1000),
                TimeUnit::NANOS => time(1_000_000),
            },
            (_, Old::TIMESTAMP_MILLIS) => time(1),
            (_, Old::TIMESTAMP_MICROS) => time(1000),
            (Some(LogicalType::Integer(it)), _) if !it.is_signed => Self::Unsigned,
            (_, Old::UINT_8 | Old::UINT_16 | Old::UINT_32 | Old::UINT_64) => Self::Unsigned,
            (Some(LogicalType::Float16), _) => Self::Float16,
            (Some(LogicalType::String), _) | (_, Old::UTF8 | Old::ENUM | Old::JSON) => Self::Text,
            _ if leaf.physical_type() == Type::INT96 => time(1_000_000),
            _ => Self::Plain,
        }
    }
}

/// Numbers are kept as words, and all else as the text that a CSV file would have.
pub(super) struct Values {
    physical: Type,
    meaning: Meaning,
    /// For each value, the number, its bits, or where its text ends.
    words: Booked<i64>,
    text: Booked<u8>,
    /// Empty as long as no value is missing.
    missing: Booked<bool>,
    /// The first value of a column of bytes that are not declared to be text.
    first: Option<Vec<u8>>,
    spelled: String,
    control: Control,
}

impl Values {
    /// If they are `raw`, bytes stay as they are.
    pub fn of_leaf(leaf: &ColumnDescriptor, raw: bool, control: &Control) -> Result<Self> {
        let physical = leaf.physical_type();
        let is_raw = raw && physical == Type::BYTE_ARRAY;
        let meaning = if is_raw { Meaning::Raw } else { Meaning::of(leaf) };
        Ok(Self { physical, meaning, ..Self::of_texts(control)? })
    }

    pub fn of_texts(control: &Control) -> Result<Self> {
        Ok(Self {
            physical: Type::BYTE_ARRAY,
            meaning: Meaning::Text,
            words: Booked::new(control)?,
            text: Booked::new(control)?,
            missing: Booked::new(control)?,
            first: None,
            spelled: String::new(),
            control: control.clone(),
        })
    }

    pub fn len(&self) -> usize {
        self.words.len()
    }

    pub fn text_bytes(&self) -> usize {
        self.text.len()
    }

    pub fn first_bytes(&self) -> Option<&[u8]> {
        self.first.as_deref()
    }

    pub fn truncate(&mut self, rows: usize) {
        self.words.truncate(rows);
        self.missing.truncate(rows);
    }

    /// Adds the first `rows` of a row group, but none after the one whose text passes `bytes`.
    pub fn read(
        &mut self,
        group: &dyn RowGroupReader,
        leaf: usize,
        rows: usize,
        bytes: usize,
    ) -> Result<()> {
        use ColumnReader::*;
        let pages = group.get_column_page_reader(leaf).map_err(explain)?;
        let pages = Box::new(CheckedPages::new(pages, self.physical));
        let most = [rows, bytes];
        match get_column_reader(group.metadata().schema_descr().column(leaf), pages) {
            BoolColumnReader(it) => self.take(it, most, |all, &it| all.push_word(it.into())),
            Int32ColumnReader(it) if self.meaning == Meaning::Unsigned => {
                self.take(it, most, |all, &it| all.push_word((it as u32).into()))
            }
            Int32ColumnReader(it) => self.take(it, most, |all, &it| all.push_word(it.into())),
            Int64ColumnReader(it) => self.take(it, most, |all, &it| all.push_word(it)),
            Int96ColumnReader(it) => self.take(it, most, |all, it| all.push_word(it.to_nanos())),
            FloatColumnReader(it) => {
                self.take(it, most, |all, it| all.push_word(it.to_bits().into()))
            }
            DoubleColumnReader(it) => {
                self.take(it, most, |all, it| all.push_word(it.to_bits() as i64))
            }
            ByteArrayColumnReader(it) => self.take(it, most, |all, it| all.push_bytes(it.data())),
            FixedLenByteArrayColumnReader(it) => {
                self.take(it, most, |all, it| all.push_bytes(it.data()))
            }
        }
    }

    fn take<T: DataType>(
        &mut self,
        mut reader: ColumnReaderImpl<T>,
        [mut rows, bytes]: [usize; 2],
        push: impl Fn(&mut Self, &T::T) -> Result<()>,
    ) -> Result<()> {
        let (mut levels, mut values) = (Vec::new(), Vec::new());
        while rows > 0 {
            self.control.check()?;
            levels.clear();
            values.clear();
            let read = reader.read_records(rows.min(BATCH), Some(&mut levels), None, &mut values);
            let (count @ 1.., ..) = read.map_err(explain)? else {
                return Err(damaged("a column has fewer values than there are rows"));
            };
            rows = rows.saturating_sub(count);
            let mut values = values.iter();
            for row in 0..count {
                // A column that cannot have gaps has no levels.
                match levels.get(row) {
                    Some(0) => self.push_missing()?,
                    _ => push(self, values.next().ok_or_else(|| damaged("a value is missing"))?)?,
                }
                if self.text.len() > bytes {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// Adds one text this many times.
    pub fn repeat(&mut self, text: &str, rows: usize) -> Result<()> {
        (0..rows).try_for_each(|_| self.push_bytes(text.as_bytes()))
    }

    fn is_text(&self) -> bool {
        matches!(self.physical, Type::BYTE_ARRAY | Type::FIXED_LEN_BYTE_ARRAY)
            || matches!(self.meaning, Meaning::Decimal { .. } | Meaning::Time { .. })
    }

    fn push_missing(&mut self) -> Result<()> {
        self.missing.resize(self.words.len(), false)?;
        self.missing.push(true)?;
        Ok(self.words.push(self.text.len() as i64)?)
    }

    /// Adds a whole number, or the bits of a float.
    #[inline]
    fn push_word(&mut self, word: i64) -> Result<()> {
        match self.meaning {
            Meaning::Decimal { scale } => {
                self.push_spelled(|text| spelling::decimal(word.into(), scale, text))
            }
            Meaning::Time { per_day } => {
                self.push_spelled(|text| spelling::time(word, per_day, text))
            }
            _ => Ok(self.words.push(word)?),
        }
    }

    fn push_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        match (self.meaning, bytes) {
            (Meaning::Decimal { scale }, _) if bytes.len() <= MAX_DECIMAL_BYTES => {
                let value = BigInt::from_signed_bytes_be(bytes);
                self.push_spelled(|text| spelling::decimal(value, scale, text))
            }
            (Meaning::Float16, &[low, high]) => {
                let value = half::f16::from_le_bytes([low, high]).to_f32();
                self.push_spelled(|text| write!(text, "{value:?}"))
            }
            (Meaning::Raw, _) => self.push_text(bytes),
            (Meaning::Text, _) if str::from_utf8(bytes).is_ok() => self.push_text(bytes),
            (Meaning::Plain, _) if self.physical == Type::BYTE_ARRAY => {
                self.first.get_or_insert_with(|| bytes.to_vec());
                self.push_spelled(|text| spelling::binary(bytes, text))
            }
            // Such as UUIDs, which serve as ids.
            _ => self.push_spelled(|text| spelling::hexadecimal(bytes, text)),
        }
    }

    fn push_text(&mut self, bytes: &[u8]) -> Result<()> {
        self.text.extend(bytes)?;
        Ok(self.words.push(self.text.len() as i64)?)
    }

    fn push_spelled(&mut self, spell: impl FnOnce(&mut String) -> fmt::Result) -> Result<()> {
        let mut spelled = std::mem::take(&mut self.spelled);
        spelled.clear();
        spell(&mut spelled).ok();
        self.push_text(spelled.as_bytes())?;
        self.spelled = spelled;
        Ok(())
    }

    /// Raw values, one after another, and where each ends.
    pub fn into_bytes(self) -> Option<(Vec<u8>, Vec<usize>)> {
        let ends = self.words.into_vec().into_iter().map(|end| end as usize);
        (self.meaning == Meaning::Raw).then(|| (self.text.into_vec(), ends.collect()))
    }

    /// The column, with the booking of its memory.
    pub fn finish(mut self) -> Result<(Column<'static>, Reservation)> {
        let (is_text, has_gaps) = (self.is_text(), !self.missing.is_empty());
        if has_gaps {
            self.missing.resize(self.words.len(), false)?;
        }
        let (words, text, missing) =
            (self.words.into_vec(), self.text.into_vec(), self.missing.into_vec());
        let booked = self.control.reserve(size_of_val(&words[..]) + text.len() + missing.len())?;
        let each = words.into_iter();
        let column = match (self.physical, self.meaning) {
            _ if is_text => {
                let text = String::from_utf8(text).map_err(|_| damaged("a text is not UTF-8"))?;
                let offsets = std::iter::once(0).chain(each.map(|end| end as usize));
                Column::packed_texts(text, Vec::from_iter(offsets))
            }
            (Type::BOOLEAN, _) => Column::booleans(Vec::from_iter(each.map(|bit| bit != 0))),
            (Type::FLOAT, _) => {
                Column::floats32(Vec::from_iter(each.map(|bits| f32::from_bits(bits as u32))))
            }
            (Type::DOUBLE, _) => {
                Column::floats(Vec::from_iter(each.map(|bits| f64::from_bits(bits as u64))))
            }
            (Type::INT64, Meaning::Unsigned) => {
                Column::unsigned(Vec::from_iter(each.map(|word| word as u64)))
            }
            _ => Column::integers(Vec::from_iter(each)),
        };
        Ok((if has_gaps { column.with_missing(missing) } else { column }, booked))
    }
}
