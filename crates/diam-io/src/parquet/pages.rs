//! Decodes the pages of one column.

use std::io::Read;

use diam_graph::Control;

use super::column::{Physical, Values};
use super::thrift::{Reader, Value};
use super::{damaged, encodings};
use crate::Error;
use crate::booked::Booked;
use crate::error::Result;
use crate::limits::{self, MAX_PAGE_BYTES};

const DATA_PAGE: i64 = 0;
const DICTIONARY_PAGE: i64 = 2;
const DATA_PAGE_V2: i64 = 3;

const PLAIN: usize = 0;
const PLAIN_DICTIONARY: usize = 2;
const RLE: usize = 3;
const DELTA_BINARY_PACKED: usize = 5;
const DELTA_LENGTH_BYTE_ARRAY: usize = 6;
const DELTA_BYTE_ARRAY: usize = 7;
const RLE_DICTIONARY: usize = 8;
const BYTE_STREAM_SPLIT: usize = 9;

const UNCOMPRESSED: usize = 0;
const SNAPPY: usize = 1;
const GZIP: usize = 2;
const ZSTD: usize = 6;
const LZ4_RAW: usize = 7;

/// Neither Snappy nor LZ4 packs tighter than this.
const MAX_BLOCK_RATIO: usize = 256;

/// Adds the `rows` of the column chunk that `metadata` describes to `values`.
pub(super) fn read_chunk(
    file: &[u8],
    metadata: Value,
    rows: usize,
    values: &mut Values,
    control: &Control,
) -> Result<()> {
    let (codec, first_data) = (metadata.count(4)?, metadata.count(9)?);
    let first =
        metadata.count(11).ok().filter(|&dictionary| dictionary > 0 && dictionary < first_data);
    let mut pages = Reader(file.get(first.unwrap_or(first_data)..).unwrap_or_default());
    let mut dictionary = Values::new(values.physical, values.meaning, false, control)?;
    let (mut buffer, mut present) = (Booked::new(control)?, Booked::new(control)?);
    let mut left = rows;
    while left > 0 {
        control.check()?;
        let header = pages.structure()?;
        let (size, mut page) = (header.count(2)?, Reader(pages.take(header.count(3)?)?));
        if header.number(4).is_some_and(|stated| stated as u32 != checksum(page.0)) {
            return Err(damaged("the checksum of a page does not match"));
        }
        let part = |field| header.field(field).ok_or_else(|| damaged("a page has no description"));
        let (count, encoding, levels, body) = match header.number(1) {
            Some(DICTIONARY_PAGE) => {
                let body = unpack(codec, page.0, size, &mut buffer)?;
                decode(PLAIN, Reader(body), part(7)?.count(1)?, &mut dictionary, None, control)?;
                continue;
            }
            Some(DATA_PAGE) => {
                let (part, mut body) =
                    (part(5)?, Reader(unpack(codec, page.0, size, &mut buffer)?));
                if values.optional && part.count(3)? != RLE {
                    return Err(unknown("an encoding"));
                }
                let length = if values.optional { u32::from_le_bytes(body.array()?) } else { 0 };
                (part.count(1)?, part.count(2)?, body.take(length as usize)?, body)
            }
            Some(DATA_PAGE_V2) => {
                let part = part(8)?;
                let (repetitions, levels) =
                    (page.take(part.count(6)?)?, page.take(part.count(5)?)?);
                let codec =
                    if part.is_false(7) || page.0.is_empty() { UNCOMPRESSED } else { codec };
                let size = size.saturating_sub(repetitions.len() + levels.len());
                (
                    part.count(1)?,
                    part.count(4)?,
                    levels,
                    Reader(unpack(codec, page.0, size, &mut buffer)?),
                )
            }
            _ => continue,
        };
        left = left
            .checked_sub(count)
            .ok_or_else(|| damaged("a column has more values than there are rows"))?;
        present.truncate(0);
        if values.optional {
            encodings::runs(Reader(levels), 1, count, &mut |level| Ok(present.push(level == 1)?))?;
        }
        let given = if values.optional { present.iter().filter(|&&it| it).count() } else { count };
        if given > 0 {
            decode(encoding, body, given, values, Some(&dictionary), control)?;
        }
        values.spread(&present, given)?;
    }
    Ok(())
}

fn checksum(bytes: &[u8]) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    crc.sum()
}

fn unknown(what: &str) -> Error {
    Error::unsupported(format!("this Parquet file uses {what} that is not read"))
        .with_mend("write it again with the default settings, or export it as CSV")
}

/// The `size` bytes that `page` holds.
fn unpack<'b>(
    codec: usize,
    page: &'b [u8],
    size: usize,
    buffer: &'b mut Booked<u8>,
) -> Result<&'b [u8]> {
    if size > MAX_PAGE_BYTES {
        return Err(limits::exceeded("bytes in a Parquet page", MAX_PAGE_BYTES));
    }
    buffer.truncate(0);
    let mut stream = |mut reader: Box<dyn Read + '_>| {
        let mut chunk = [0; 1 << 14];
        while buffer.len() <= size {
            match reader.read(&mut chunk) {
                Ok(0) => return Ok(Some(buffer.len())),
                Ok(count) => buffer.extend(&chunk[..count])?,
                Err(_) => break,
            }
        }
        Ok::<_, Error>(None)
    };
    let unpacked = match codec {
        UNCOMPRESSED => return Ok(page),
        GZIP => stream(Box::new(flate2::bufread::MultiGzDecoder::new(page)))?,
        ZSTD => stream(Box::new(zstd::Decoder::with_buffer(page)?))?,
        SNAPPY | LZ4_RAW if size / MAX_BLOCK_RATIO > page.len() => None,
        SNAPPY | LZ4_RAW => {
            buffer.resize(size, 0)?;
            match codec {
                SNAPPY => snap::raw::Decoder::new().decompress(page, buffer).ok(),
                _ => lz4_flex::block::decompress_into(page, buffer).ok(),
            }
        }
        _ => return Err(unknown("a compression, such as Brotli,")),
    };
    if unpacked == Some(size) { Ok(buffer) } else { Err(damaged("a page cannot be unpacked")) }
}

/// Adds `count` values.
fn decode(
    encoding: usize,
    mut body: Reader,
    count: usize,
    values: &mut Values,
    dictionary: Option<&Values>,
    control: &Control,
) -> Result<()> {
    match (encoding, values.physical, dictionary) {
        (PLAIN_DICTIONARY | RLE_DICTIONARY, _, Some(dictionary)) => {
            let [width] = body.array()?;
            encodings::runs(body, width.into(), count, &mut |code| {
                values.push_from(dictionary, code as usize)
            })
        }
        (PLAIN, Physical::Boolean, _) => {
            encodings::packed(body.0, 1, count, &mut |bit| values.push_word(bit as i64))
        }
        (RLE, Physical::Boolean, _) => {
            body.take(size_of::<u32>())?;
            encodings::runs(body, 1, count, &mut |bit| values.push_word(bit as i64))
        }
        (PLAIN, physical, _) => (0..count).try_for_each(|_| {
            let size = physical
                .size()
                .map_or_else(|| body.array().map(|it| u32::from_le_bytes(it) as usize), Ok)?;
            values.push_bytes(body.take(size)?)
        }),
        (DELTA_BINARY_PACKED, Physical::Int32 | Physical::Int64, _) => {
            encodings::deltas(&mut body, count, &mut |value| values.push_word(value))
        }
        (DELTA_LENGTH_BYTE_ARRAY | DELTA_BYTE_ARRAY, Physical::Bytes | Physical::Fixed(_), _) => {
            // The second kind gives first how much of each text is that of the text before.
            let (mut kept, mut added, mut text) =
                (Booked::new(control)?, Booked::new(control)?, Booked::new(control)?);
            if encoding == DELTA_BYTE_ARRAY {
                encodings::lengths(&mut body, count, &mut kept)?;
            }
            encodings::lengths(&mut body, count, &mut added)?;
            added.iter().enumerate().try_for_each(|(at, &added)| {
                text.truncate(kept.get(at).map_or(0, |&kept| kept as usize));
                text.extend(body.take(added as usize)?)?;
                values.push_bytes(&text)
            })
        }
        (BYTE_STREAM_SPLIT, physical, _) => {
            let size = physical.size().ok_or_else(|| unknown("an encoding"))?;
            let (streams, mut value) = (body.take(count.saturating_mul(size))?, Vec::new());
            (0..count).try_for_each(|at| {
                value.clear();
                value.extend(streams[at..].iter().step_by(count));
                values.push_bytes(&value)
            })
        }
        _ => Err(unknown("an encoding")),
    }
}
