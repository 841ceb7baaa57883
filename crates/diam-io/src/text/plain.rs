//! The byte-level paths for rows of plain numbers or plain words, which is what large lists are.

use crate::table::BLANKS;

/// The most rows parsed before their ids are looked up. With no parsing between them, the cache
/// misses of the look-ups overlap.
const BATCH: usize = 1 << 16;

const ZEROS: u64 = u64::from_ne_bytes([b'0'; 8]);
const POWERS: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

/// Parses leading rows of exactly `width` cells whose first two are plain numbers, and returns
/// their length in bytes. It stops before any other line, and a little short of the end.
pub(super) fn parse_rows(
    bytes: &[u8],
    delimiter: u8,
    width: usize,
    ids: &mut Vec<[u64; 2]>,
) -> usize {
    let mut at = 0;
    ids.clear();
    while ids.len() < BATCH {
        let Some((pair, next)) = row(bytes, at, delimiter, width) else { break };
        ids.push(pair);
        at = next;
    }
    at
}

#[inline(always)]
fn row(bytes: &[u8], at: usize, delimiter: u8, width: usize) -> Option<([u64; 2], usize)> {
    let (source, at) = id(bytes, at)?;
    let (target, at) = id(bytes, separator(bytes, at, delimiter)?)?;
    Some(([source, target], rest_of_row(bytes, at, delimiter, width)?))
}

/// Like [`parse_rows`], for ids that are words with nothing to unquote or trim. It also stops
/// before a row that starts with `header`.
pub(super) fn split_rows<'t>(
    text: &'t str,
    delimiter: u8,
    width: usize,
    header: Option<&str>,
) -> (Vec<&'t str>, usize) {
    let bytes = text.as_bytes();
    let word = |start: usize| {
        let inner = |byte: u8| {
            byte != delimiter && (byte.is_ascii_alphanumeric() || b"_-.:/@".contains(&byte))
        };
        let length = bytes[start..].iter().position(|&byte| !inner(byte))?;
        (length > 0 && bytes[start].is_ascii_alphanumeric())
            .then(|| (&text[start..start + length], start + length))
    };
    let row = |at| {
        let (source, at) = word(at).filter(|&(source, _)| Some(source) != header)?;
        let (target, at) = word(separator(bytes, at, delimiter)?)?;
        Some(([source, target], rest_of_row(bytes, at, delimiter, width)?))
    };
    let (mut ids, mut at) = (Vec::new(), 0);
    while ids.len() < BATCH
        && let Some((pair, next)) = row(at)
    {
        ids.extend(pair);
        at = next;
    }
    (ids, at)
}

/// Passes over the numbers after the ids, and gives the start of the next line.
#[inline(always)]
fn rest_of_row(bytes: &[u8], mut at: usize, delimiter: u8, width: usize) -> Option<usize> {
    for _ in 2..width {
        let start = separator(bytes, at, delimiter)?;
        let numeric = |byte: &u8| matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'+' | b'e' | b'E');
        at = start
            + bytes.get(start..)?.iter().position(|byte| !numeric(byte)).filter(|&n| n > 0)?;
    }
    while *bytes.get(at)? == b' ' {
        at += 1;
    }
    (bytes[at] == b'\n').then_some(at + 1)
}

#[inline(always)]
fn separator(bytes: &[u8], mut at: usize, delimiter: u8) -> Option<usize> {
    let is_gap = |byte: u8| byte == b' ' || (delimiter == BLANKS && byte == b'\t');
    let first = *bytes.get(at)?;
    if first != delimiter && !(delimiter == BLANKS && first == b'\t') {
        return None;
    }
    at += 1;
    while is_gap(*bytes.get(at)?) {
        at += 1;
    }
    Some(at)
}

/// A number below 2⁶³ with no leading zero, and where it ends.
#[inline(always)]
fn id(bytes: &[u8], start: usize) -> Option<(u64, usize)> {
    let (mut value, mut length) = eight_digits(bytes, start)?;
    let mut at = start + length;
    while length == 8 {
        let more;
        (more, length) = eight_digits(bytes, at)?;
        value = value.checked_mul(POWERS[length])?.checked_add(more).filter(|&id| id < 1 << 63)?;
        at += length;
    }
    (at == start + 1 || (at > start && bytes[start] != b'0')).then_some((value, at))
}

/// The value and the number of up to eight digits, found without a branch for each.
#[inline(always)]
fn eight_digits(bytes: &[u8], at: usize) -> Option<(u64, usize)> {
    let word = u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?) ^ ZEROS;
    // The top bit of each byte above 9. A carry can spoil only the bytes after the first such.
    let others = (word.wrapping_add(0x7676_7676_7676_7676) | word) & 0x8080_8080_8080_8080;
    let length = others.trailing_zeros() / 8;
    let digits = word.unbounded_shl(64 - 8 * length);
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    Some((fours.wrapping_mul(10_000 << 32 | 1) >> 32, length as usize))
}

#[cfg(test)]
mod tests {
    #[test]
    fn ids_agree_with_the_plain_parser() {
        let digits = "922337203685477580712345678";
        let prefixes = (0..=digits.len()).map(|length| &digits[..length]);
        for text in
            prefixes.chain(["0", "00", "07", "9223372036854775808", "100000000", "000000001"])
        {
            for end in [" ", "\n", "/", ":", "é"] {
                let line = format!("{text}{end}123456789");
                let expected = crate::number::plain(text).map(|id| (id, text.len()));
                assert_eq!(super::id(line.as_bytes(), 0), expected, "{line}");
            }
        }
    }
}
