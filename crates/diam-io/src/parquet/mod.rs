//! Parquet, read into a [`Table`]. Only flat columns are decoded.
//!
//! The `parquet` crate takes about a minute to compile, even without
//! Arrow. The numbers of fields and types here are those of the format's `parquet.thrift`.

mod column;
mod encodings;
mod pages;
mod thrift;

use std::io::Read;

use diam_graph::{Control, MAX_EDGES, Reservation};

use crate::error::{Result, quote_all};
use crate::input::read_whole;
use crate::limits::{self, MAX_COLUMNS};
use crate::{Column, DoubtKind, Error, Note, NoteKind, Table};
use column::{Meaning, Physical, Values};
use thrift::{Reader, Value};

const OPTIONAL: i64 = 1;
const REPEATED: i64 = 2;

/// The columns of a file, whose memory is booked while this lives.
pub(crate) struct Loaded {
    pub table: Table<'static>,
    pub notes: Vec<Note>,
    _booked: Vec<Reservation>,
}

struct Field<'b> {
    name: &'b str,
    /// The position of its chunk in each row group, and its values. Nothing for a list or a structure.
    leaf: Option<(usize, Values)>,
}

fn damaged(cause: &str) -> Error {
    Error::malformed(format!("the Parquet data is damaged: {cause}"))
        .with_mend("fetch or export the file again")
}

fn footer(file: &[u8]) -> Result<Value<'_>> {
    let Some((body, &[a, b, c, d, b'P', b'A', b'R', b'1'])) = file.split_last_chunk() else {
        return Err(Error::truncated("the Parquet footer is missing"));
    };
    let start = body.len().checked_sub(u32::from_le_bytes([a, b, c, d]) as usize);
    Reader(&body[start.ok_or_else(|| damaged("its footer is longer than the file"))?..]).structure()
}

/// The schema is a tree, listed depth first, and each leaf has a chunk in each row group.
fn fields<'b>(footer: Value<'b>, control: &Control) -> Result<Vec<Field<'b>>> {
    let (mut fields, mut leaves, mut below) = (Vec::new(), 0, 0usize);
    for element in footer.items(2).skip(1) {
        let children = element.count(5).unwrap_or(0);
        if fields.len() == MAX_COLUMNS {
            return Err(limits::exceeded("columns", MAX_COLUMNS));
        } else if below == 0 {
            let flat = children == 0 && element.number(3) != Some(REPEATED);
            let optional = element.number(3) == Some(OPTIONAL);
            let values = flat.then(|| {
                Values::new(Physical::of(element)?, Meaning::of(element), optional, control)
            });
            fields.push(Field {
                name: element.text(4).unwrap_or(""),
                leaf: values.transpose()?.map(|values| (leaves, values)),
            });
        }
        below = below.saturating_sub(1).saturating_add(children);
        leaves += usize::from(children == 0);
    }
    Ok(fields)
}

pub(crate) fn load(reader: impl Read, control: &Control) -> Result<Loaded> {
    let file = read_whole(reader, control)?;
    let footer = footer(file.as_ref())?;
    let (mut fields, declared) = (fields(footer, control)?, footer.count(3)?);
    if declared > MAX_EDGES {
        return Err(limits::exceeded("rows", MAX_EDGES));
    } else if fields.iter().all(|field| field.leaf.is_none()) {
        return Err(Error::unsupported("this Parquet file has no column of plain values")
            .with_mend("flatten its lists and structures"));
    }
    let mut left = Some(declared);
    for group in footer.items(4) {
        let (rows, mut chunks) = (group.count(3)?, group.items(1).enumerate());
        left = left.and_then(|left| left.checked_sub(rows));
        for (leaf, values) in fields
            .iter_mut()
            .filter_map(|field| field.leaf.as_mut())
            .filter(|_| left.is_some() && rows > 0)
        {
            let chunk = chunks.find(|(at, _)| at == leaf).map(|(_, chunk)| chunk);
            let metadata =
                chunk.filter(|chunk| chunk.field(1).is_none()).and_then(|chunk| chunk.field(3));
            let metadata = metadata.ok_or_else(|| {
                Error::unsupported(
                    "a column of this Parquet file is encrypted, or lies in another file",
                )
            })?;
            pages::read_chunk(file.as_ref(), metadata, rows, values, control)?;
        }
    }
    if left != Some(0) {
        return Err(damaged("its row groups do not add up to its rows"));
    }

    let nested: Vec<_> =
        fields.iter().filter(|field| field.leaf.is_none()).map(|field| field.name).collect();
    let note = (!nested.is_empty()).then(|| {
        let note = Note::new(
            NoteKind::Skipped,
            format!("columns of lists or structures are not read: {}", quote_all(nested)),
        );
        match fields.iter().take(2).any(|field| field.leaf.is_none()) {
            true => note.doubting(
                DoubtKind::Columns,
                "flatten them if they hold the ends or the coordinates",
            ),
            false => note,
        }
    });
    let (mut table, mut booked) = (Table::new(""), Vec::new());
    for Field { name, leaf } in fields {
        // A column that is not read keeps its place, so that the others keep their numbers.
        let (column, reservation) = match leaf {
            Some((_, values)) => values.finish()?,
            None => (Column::absent(declared), control.reserve(0)?),
        };
        table = table.with_column(name, column);
        booked.push(reservation);
    }
    Ok(Loaded { table, notes: note.into_iter().collect(), _booked: booked })
}
