//! Plain cells, read from bytes: numbers and words with nothing to unquote or trim.
//!
//! Each function gives `None` for anything else, and also a little short of the end of the bytes.

use std::ops::Range;

use diam_geo::Decimal;

use crate::table::BLANKS;

/// One in each byte, and the top bit of each.
const ONES: u64 = u64::from_ne_bytes([1; 8]);
const TOPS: u64 = 0x80 * ONES;
const ZEROS: u64 = u64::from_ne_bytes([b'0'; 8]);
const POWERS: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

/// Rows of exactly `width` cells.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub delimiter: u8,
    pub width: usize,
}

impl Shape {
    /// `None` if the delimiter could be part of a plain cell.
    pub fn new(delimiter: u8, width: usize) -> Option<Self> {
        (delimiter == BLANKS || b"\t,;|".contains(&delimiter)).then_some(Self { delimiter, width })
    }

    /// The first two cells of a row of numbers, and the start of the next line.
    #[inline(always)]
    pub fn two_ids(self, bytes: &[u8], at: usize) -> Option<([u64; 2], usize)> {
        let (source, at) = id(bytes, at)?;
        let (target, at) = id(bytes, self.separator(bytes, at)?)?;
        Some(([source, target], self.rest_of_row(bytes, at, 2)?))
    }

    /// Passes over the numbers after the first `cells`, and gives the start of the next line.
    #[inline(always)]
    pub fn rest_of_row(self, bytes: &[u8], mut at: usize, cells: usize) -> Option<usize> {
        for _ in cells..self.width {
            at = number(bytes, self.separator(bytes, at)?)?;
        }
        while *bytes.get(at)? == b' ' {
            at += 1;
        }
        (bytes[at] == b'\n').then_some(at + 1)
    }

    /// The start of the cell after one that ends at `at`.
    #[inline(always)]
    pub fn separator(self, bytes: &[u8], mut at: usize) -> Option<usize> {
        let is_blank_tab = |byte: u8| self.delimiter == BLANKS && byte == b'\t';
        let &[first, next] = bytes.get(at..)?.first_chunk()?;
        if first != self.delimiter && !is_blank_tab(first) {
            return None;
        }
        at += 1;
        while next <= b' ' && (*bytes.get(at)? == b' ' || is_blank_tab(bytes[at])) {
            at += 1;
        }
        Some(at)
    }
}

/// The end of a cell that has only the characters of numbers.
#[inline(always)]
pub(crate) fn number(bytes: &[u8], start: usize) -> Option<usize> {
    let numeric = |byte: &u8| matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'+' | b'e' | b'E');
    let length = bytes.get(start..)?.iter().position(|byte| !numeric(byte))?;
    (length > 0).then_some(start + length)
}

/// A letter or digit of ASCII, and any more of those and of `_-.:/@`.
#[inline(always)]
pub(crate) fn word(bytes: &[u8], start: usize) -> Option<Range<usize>> {
    let mut at = start;
    loop {
        let eight = u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?);
        let from = |least: u8| (eight | TOPS) - u64::from(least) * ONES;
        let within = |least: u8, most: u8| from(least) ^ from(most + 1);
        let inner =
            within(b'-', b':') | within(b'@', b'Z') | within(b'_', b'_') | within(b'a', b'z');
        let length = ((!inner | eight) & TOPS).trailing_zeros() as usize / 8;
        at += length;
        if length < 8 {
            return bytes[start].is_ascii_alphanumeric().then_some(start..at);
        }
    }
}

/// A decimal that needs no allocation, and where it ends.
#[inline(always)]
pub(crate) fn decimal(bytes: &[u8], start: usize) -> Option<(Decimal, usize)> {
    let is_negative = *bytes.get(start)? == b'-';
    let first = start + usize::from(is_negative);
    let (mut value, mut at) = digits(0, bytes, first).filter(|&(_, end)| end > first)?;
    let mut exponent = 0;
    if bytes[at] == b'.' {
        let point = at;
        (value, at) = digits(value, bytes, point + 1)?;
        exponent -= (at - point - 1) as i64;
    }
    if matches!(bytes[at], b'e' | b'E') {
        let sign = *bytes.get(at + 1)?;
        let (first, power) = (at + 1 + usize::from(matches!(sign, b'+' | b'-')), exponent);
        let written;
        (written, at) = digits(0, bytes, first).filter(|&(_, end)| end > first)?;
        let written = i64::from(u16::try_from(written).ok()?);
        exponent = if sign == b'-' { power - written } else { power + written };
    }
    Some((Decimal::short(is_negative, value, exponent)?, at))
}

/// A number below 2⁶³ with no leading zero, and where it ends.
#[inline(always)]
fn id(bytes: &[u8], start: usize) -> Option<(u64, usize)> {
    let (mut value, length) = eight_digits(bytes, start)?;
    let mut at = start + length;
    if length == 8 {
        (value, at) = digits(value, bytes, at).filter(|&(id, _)| id < 1 << 63)?;
    }
    (length > 0 && (bytes[start] != b'0') | (length == 1)).then_some((value, at))
}

/// `value` followed by the digits from `at` on, if that fits, and where they end.
#[inline(always)]
fn digits(mut value: u64, bytes: &[u8], mut at: usize) -> Option<(u64, usize)> {
    loop {
        let (more, length) = eight_digits(bytes, at)?;
        value = value.checked_mul(POWERS[length])?.checked_add(more)?;
        at += length;
        if length < 8 {
            return Some((value, at));
        }
    }
}

/// The value and the number of up to eight digits, found without a branch for each.
#[inline(always)]
fn eight_digits(bytes: &[u8], at: usize) -> Option<(u64, usize)> {
    let word = u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?) ^ ZEROS;
    // The top bit of each byte above 9. A carry can spoil only the bytes after the first such.
    let others = (word.wrapping_add(0x76 * ONES) | word) & TOPS;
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

    #[test]
    fn a_word_ends_at_the_first_byte_that_needs_care() {
        for (byte, length) in (0..=u8::MAX).flat_map(|byte| (1..20).map(move |at| (byte, at))) {
            let line = [&b"a".repeat(length)[..], &[byte], b"z         "].concat();
            let is_inner = byte.is_ascii_alphanumeric() || b"_-.:/@".contains(&byte);
            assert_eq!(super::word(&line, 0), Some(0..length + 2 * usize::from(is_inner)));
            assert_eq!(super::word(&line, length).is_some(), byte.is_ascii_alphanumeric());
        }
    }

    #[test]
    fn decimals_agree_with_the_general_parser() {
        let wholes = ["0", "-0", "7", "-120", "007", "1234567890123456789", "18446744073709551615"];
        let fractions = ["", ".", ".0", ".50", ".000000000000000000000012", ".1234567890123456789"];
        let exponents =
            ["", "e0", "E+2", "e-05", "e380", "e401", "e-390", "e-420", "e", "e-", "e99999"];
        let mut taken = 0;
        for whole in wholes {
            for (fraction, exponent) in fractions.iter().flat_map(|it| exponents.map(|e| (it, e))) {
                let text = format!("{whole}{fraction}{exponent}");
                if let Some((value, end)) = super::decimal(format!("{text},12345678").as_bytes(), 0)
                {
                    assert_eq!((Ok(value), end), (text.parse(), text.len()), "{text}");
                    taken += 1;
                }
            }
        }
        assert!(taken > 100, "{taken}");
    }
}
