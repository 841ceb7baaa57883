//! Thrift's compact protocol, in which Parquet describes its contents.

use super::damaged;
use crate::error::Result;

/// Parquet's own structures are about seven deep.
const MAX_DEPTH: usize = 32;

const TRUE: u8 = 1;
const FALSE: u8 = 2;
const BYTE: u8 = 3;
const I16: u8 = 4;
const I64: u8 = 6;
const DOUBLE: u8 = 7;
const BINARY: u8 = 8;
const LIST: u8 = 9;
const SET: u8 = 10;
const MAP: u8 = 11;
const STRUCT: u8 = 12;
const UUID: u8 = 13;

/// Bytes that are consumed from the front.
#[derive(Clone, Copy)]
pub(super) struct Reader<'b>(pub &'b [u8]);

impl<'b> Reader<'b> {
    pub fn take(&mut self, count: usize) -> Result<&'b [u8]> {
        self.0.split_off(..count).ok_or_else(|| damaged("a part ends early"))
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = [0; N];
        bytes.copy_from_slice(self.take(N)?);
        Ok(bytes)
    }

    /// A number in groups of seven bits, the lowest first.
    pub fn varint(&mut self) -> Result<u64> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let [byte] = self.array()?;
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(damaged("a number is too long"))
    }

    pub fn size(&mut self) -> Result<usize> {
        usize::try_from(self.varint()?).map_err(|_| damaged("a size is too large"))
    }

    /// A signed number, with its sign in the lowest bit.
    pub fn zigzag(&mut self) -> Result<i64> {
        self.varint().map(|value| (value >> 1) as i64 ^ -((value & 1) as i64))
    }

    /// Consumes a structure.
    pub fn structure(&mut self) -> Result<Value<'b>> {
        self.value(STRUCT, 0)
    }

    /// Consumes a value, which checks all of it.
    fn value(&mut self, kind: u8, depth: usize) -> Result<Value<'b>> {
        let start = self.0;
        match kind {
            _ if depth > MAX_DEPTH => return Err(damaged("its description is nested too deeply")),
            TRUE | FALSE => {}
            BYTE => drop(self.take(1)?),
            I16..=I64 => drop(self.varint()?),
            DOUBLE => drop(self.take(8)?),
            UUID => drop(self.take(16)?),
            BINARY => drop(self.size().and_then(|size| self.take(size))?),
            LIST | SET => {
                let (count, kind) = self.list_header()?;
                (0..count).try_for_each(|_| self.value(kind, depth + 1).map(drop))?;
            }
            MAP => {
                let count = self.size()?;
                let [kinds] = if count > 0 { self.array()? } else { [0] };
                for kind in (0..count).flat_map(|_| [kinds >> 4, kinds & 15]) {
                    self.value(item_kind(kind), depth + 1)?;
                }
            }
            STRUCT => {
                let mut id = 0;
                while let Some(kind) = self.field_header(&mut id)? {
                    self.value(kind, depth + 1)?;
                }
            }
            _ => return Err(damaged("its description has a value of no known type")),
        }
        Ok(Value { kind, bytes: Reader(&start[..start.len() - self.0.len()]) })
    }

    fn list_header(&mut self) -> Result<(usize, u8)> {
        let [header] = self.array()?;
        Ok((
            if header >> 4 == 15 { self.size()? } else { usize::from(header >> 4) },
            item_kind(header & 15),
        ))
    }

    /// The kind of the next field, whose number is left in `id`. Nothing at the end of the structure.
    fn field_header(&mut self, id: &mut i64) -> Result<Option<u8>> {
        let [header] = self.array()?;
        if header == 0 {
            return Ok(None);
        }
        *id = if header >> 4 == 0 { self.zigzag()? } else { id.wrapping_add((header >> 4).into()) };
        Ok(Some(header & 15))
    }
}

/// A truth value takes no byte in a structure, and one in a list.
fn item_kind(kind: u8) -> u8 {
    if kind == TRUE || kind == FALSE { BYTE } else { kind }
}

/// A value that is decoded when it is asked for, so that no count in it causes an allocation.
#[derive(Clone, Copy)]
pub(super) struct Value<'b> {
    kind: u8,
    bytes: Reader<'b>,
}

impl<'b> Value<'b> {
    /// The field of a structure with this number.
    pub fn field(mut self, wanted: i64) -> Option<Self> {
        let mut id = 0;
        while self.kind == STRUCT {
            let kind = self.bytes.field_header(&mut id).ok()??;
            let value = self.bytes.value(kind, 0).ok()?;
            if id == wanted {
                return Some(value);
            }
        }
        None
    }

    pub fn number(self, field: i64) -> Option<i64> {
        self.field(field).filter(|it| (I16..=I64).contains(&it.kind))?.bytes.zigzag().ok()
    }

    /// A number that must be there, and not be negative.
    pub fn count(self, field: i64) -> Result<usize> {
        self.number(field)
            .and_then(|it| usize::try_from(it).ok())
            .ok_or_else(|| damaged("a count is missing or negative"))
    }

    pub fn is_false(self, field: i64) -> bool {
        self.field(field).is_some_and(|it| it.kind == FALSE)
    }

    pub fn text(self, field: i64) -> Option<&'b str> {
        let mut bytes = self.field(field).filter(|it| it.kind == BINARY)?.bytes;
        bytes.size().ok()?;
        str::from_utf8(bytes.0).ok()
    }

    /// The items of a field that is a list.
    pub fn items(self, field: i64) -> impl Iterator<Item = Self> {
        let list = self.field(field).filter(|it| it.kind == LIST);
        let mut bytes = list.map_or(Reader(&[]), |it| it.bytes);
        let (count, kind) = bytes.list_header().unwrap_or((0, 0));
        (0..count).map_while(move |_| bytes.value(kind, 0).ok())
    }
}
