//! The ways in which a page packs its values. Each decoder hands them on one at a time, and stops
//! after `count`.

use super::damaged;
use super::thrift::Reader;
use crate::booked::Booked;
use crate::error::Result;

/// Numbers of `width` bits, packed from the lowest bit up.
pub(super) fn packed(
    bytes: &[u8],
    width: usize,
    count: usize,
    each: &mut dyn FnMut(u64) -> Result<()>,
) -> Result<()> {
    if width > 64 || count.checked_mul(width).is_none_or(|bits| bits.div_ceil(8) > bytes.len()) {
        return Err(damaged("packed values end early"));
    }
    let (mut bytes, mut buffer, mut held) = (bytes.iter(), 0u128, 0);
    for _ in 0..count {
        while held < width {
            buffer |= u128::from(bytes.next().copied().unwrap_or(0)) << held;
            held += 8;
        }
        each((buffer & ((1 << width) - 1)) as u64)?;
        (buffer, held) = (buffer >> width, held - width);
    }
    Ok(())
}

/// Runs of one number, mixed with packed groups of eight.
pub(super) fn runs(
    mut bytes: Reader,
    width: usize,
    mut count: usize,
    each: &mut dyn FnMut(u64) -> Result<()>,
) -> Result<()> {
    if width > 32 {
        return Err(damaged("its codes are too wide"));
    }
    while count > 0 {
        let header = bytes.size()?;
        let length =
            if header & 1 == 1 { (header >> 1).saturating_mul(8) } else { header >> 1 }.min(count);
        if header & 1 == 1 {
            // The last group need not be filled up.
            let size = (header >> 1).saturating_mul(width).min(bytes.0.len());
            packed(bytes.take(size)?, width, length, each)?;
        } else {
            let value = bytes
                .take(width.div_ceil(8))?
                .iter()
                .rfold(0, |value, &byte| value << 8 | u64::from(byte));
            (0..length).try_for_each(|_| each(value))?;
        }
        count -= length;
    }
    Ok(())
}

/// Numbers as packed differences, in blocks that each have their least difference taken out.
pub(super) fn deltas(
    bytes: &mut Reader,
    count: usize,
    each: &mut dyn FnMut(i64) -> Result<()>,
) -> Result<()> {
    let (block, parts, total, mut value) =
        (bytes.size()?, bytes.size()?, bytes.size()?, bytes.zigzag()?);
    let per_part = block.checked_div(parts).filter(|&it| it > 0 && it % 8 == 0 && total == count);
    let per_part = per_part.ok_or_else(|| damaged("a page of differences has a wrong header"))?;
    let Some(mut left) = count.checked_sub(1) else { return Ok(()) };
    each(value)?;
    while left > 0 {
        let least = bytes.zigzag()?;
        for &width in bytes.take(parts)? {
            let length = per_part.min(left);
            if length > 0 {
                let size = (per_part / 8).saturating_mul(width.into()).min(bytes.0.len());
                packed(bytes.take(size)?, width.into(), length, &mut |delta| {
                    value = value.wrapping_add(least).wrapping_add(delta as i64);
                    each(value)
                })?;
                left -= length;
            }
        }
    }
    Ok(())
}

/// [`deltas`] that are the lengths of texts.
pub(super) fn lengths(bytes: &mut Reader, count: usize, into: &mut Booked<u32>) -> Result<()> {
    deltas(bytes, count, &mut |length| Ok(into.push(length as u32)?))
}
