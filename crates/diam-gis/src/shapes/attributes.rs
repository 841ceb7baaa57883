//! The rows of a `.dbf` file.

use std::io::Cursor;

use dbase::encoding::EncodingRs;
use dbase::encoding_rs::WINDOWS_1252;
use dbase::{FieldIndex, FieldType, FieldValue};
use diam_io::gis::{self, Feature, Field, quote};
use diam_io::{Encoding, Error};

use crate::Result;

/// The header and the description of each field take this many bytes.
const ENTRY_BYTES: usize = 32;
/// Where a description has the type, and where the header has the code of the language.
const TYPE: usize = 11;
const LANGUAGE: usize = 29;

/// The code pages of the languages that are not read rightly as Windows-1252.
const LANGUAGES: [(&[u8], &str); 12] = [
    (&[0x01], "cp437"),
    (&[0x02], "cp850"),
    (&[0x13, 0x7b], "cp932"),
    (&[0x26, 0x65], "cp866"),
    (&[0x4d, 0x7a], "cp936"),
    (&[0x4e, 0x79], "cp949"),
    (&[0x4f, 0x78], "cp950"),
    (&[0x50, 0x7c], "windows-874"),
    (&[0xc8], "cp1250"),
    (&[0xc9], "cp1251"),
    (&[0xca], "cp1254"),
    (&[0xcb], "cp1253"),
];

pub(super) struct Attributes<'b> {
    table: dbase::File<Cursor<&'b [u8]>>,
    fields: Vec<Field>,
    types: Vec<FieldType>,
    encoding: Option<Encoding>,
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    crate::damaged(".dbf file", cause)
}

/// Windows-1252 has a character for each byte, so the text can be decoded again as it should be.
fn open(bytes: &[u8]) -> Result<dbase::File<Cursor<&[u8]>>> {
    dbase::File::open_with_encoding(Cursor::new(bytes), EncodingRs::from(WINDOWS_1252))
        .map_err(damaged)
}

fn recode(text: &str, encoding: Option<Encoding>) -> String {
    gis::decode(&WINDOWS_1252.encode(text).0, encoding).into_owned()
}

/// A `.cpg` file has a name, or a number such as `1251`, `ANSI 1251` or `88591`.
fn named_in_cpg(text: &str) -> Result<Encoding> {
    let name = text.trim_start_matches('\u{feff}').trim();
    let name = name.trim_start_matches("ANSI ").trim_start_matches("OEM ");
    let spelled = match name.strip_prefix("8859") {
        Some(part) => format!("iso-8859-{}", part.trim_start_matches(['-', '_'])),
        None if name == "65001" => "utf-8".to_owned(),
        None if name == "874" => "windows-874".to_owned(),
        None => format!("cp{name}"),
    };
    name.parse().or_else(|_| spelled.parse()).map_err(|_| {
        Error::unsupported(format!("the .cpg file names the unknown encoding {}", quote(name)))
            .with_mend("name the right one with --encoding")
    })
}

impl<'b> Attributes<'b> {
    pub fn new(bytes: &'b mut [u8], asked: Option<Encoding>, cpg: Option<&str>) -> Result<Self> {
        let table = open(bytes)?;
        let row_bytes = 1 + table.fields().iter().map(|it| usize::from(it.length())).sum::<usize>();
        if row_bytes > u16::MAX.into() {
            return Err(damaged("its rows are too long"));
        } else if table.num_records() > bytes.len() / row_bytes {
            return Err(Error::truncated("its .dbf file ends too early"));
        }
        let language = LANGUAGES.iter().find(|(codes, _)| codes.contains(&bytes[LANGUAGE]));
        let encoding = match (asked, cpg.filter(|it| !it.trim().is_empty())) {
            (Some(asked), _) => Some(asked),
            (None, Some(cpg)) => Some(named_in_cpg(cpg)?),
            (None, None) => language.and_then(|(_, name)| name.parse().ok()),
        };
        let types = Vec::from_iter(table.fields().iter().map(|it| it.field_type()));
        let field = |it: &dbase::FieldInfo| {
            use FieldType::{Double, Float, Integer, Numeric};
            let is_numeric = matches!(it.field_type(), Numeric | Float | Integer | Double);
            Field { name: recode(it.name(), encoding), is_numeric }
        };
        let fields = table.fields().iter().map(field).collect();
        // The crate would round numbers, some to 32 bits. As characters they keep their digits.
        for (entry, kind) in bytes.chunks_exact_mut(ENTRY_BYTES).skip(1).zip(&types) {
            use FieldType::{Date, Float, Memo, Numeric};
            if matches!(kind, Numeric | Float | Date | Memo) {
                entry[TYPE] = b'C';
            }
        }
        Ok(Self { table: open(bytes)?, fields, types, encoding })
    }

    pub fn len(&self) -> usize {
        self.table.num_records()
    }

    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// Gives a feature the wanted values of its row, and returns false if it has been deleted.
    pub fn fill(&mut self, row: usize, wanted: &[bool], feature: &mut Feature) -> Result<bool> {
        let mut record = self.table.record(row).ok_or_else(|| damaged("a row is missing"))?;
        if record.is_deleted().map_err(|_| Error::truncated("its .dbf file ends too early"))? {
            return Ok(false);
        }
        for (at, field) in self.fields.iter().enumerate().filter(|&(at, _)| wanted[at]) {
            if matches!(self.types[at], FieldType::Memo | FieldType::DateTime) {
                continue;
            }
            let value = match record.read_field(FieldIndex(at)).map_err(damaged)? {
                // Stars stand for a missing number.
                FieldValue::Character(Some(text)) if field.is_numeric && text.starts_with('*') => {
                    continue;
                }
                FieldValue::Character(Some(text)) if text.is_ascii() => text,
                FieldValue::Character(Some(text)) => recode(&text, self.encoding),
                FieldValue::Logical(Some(value)) => value.to_string(),
                FieldValue::Integer(value) => value.to_string(),
                FieldValue::Double(value) => format!("{value:?}"),
                _ => continue,
            };
            feature.properties.push((field.name.clone(), value));
        }
        Ok(true)
    }
}
