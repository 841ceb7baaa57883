//! From bytes in any encoding to UTF-8.

use std::fmt;
use std::str::FromStr;

use encoding_rs::{Decoder, DecoderResult, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Result, quote};
use crate::{Error, ErrorKind};

/// The upper halves of the DOS code pages, which web browsers, and so `encoding_rs`, lack.
const CP437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";
const CP850: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
    └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{ad}±‗¾¶§÷¸°¨·¹³²■\u{a0}";

/// A text encoding. It parses from the names that browsers know (`utf-16le`, `latin1`,
/// `windows-1251`, `shift_jis`, `gbk`, `macintosh`), and from `cp437`, `cp850` and `utf-32le`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(Scheme);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scheme {
    Web(&'static encoding_rs::Encoding),
    Dos { name: &'static str, upper_half: &'static str },
    Utf32 { big_endian: bool },
}

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let web = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        let plain = name.to_ascii_lowercase().replace(['-', '_', ' '], "");
        let known = match &*plain {
            "cp437" | "ibm437" => {
                return Ok(Self(Scheme::Dos { name: "cp437", upper_half: CP437 }));
            }
            "cp850" | "ibm850" => {
                return Ok(Self(Scheme::Dos { name: "cp850", upper_half: CP850 }));
            }
            "utf32" | "utf32le" => return Ok(Self(Scheme::Utf32 { big_endian: false })),
            "utf32be" => return Ok(Self(Scheme::Utf32 { big_endian: true })),
            "utf8sig" => "utf-8",
            "utf16" | "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            "macroman" => "macintosh",
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            other => other,
        };
        let found = web(name).or_else(|| web(known)).or_else(|| web(&name.replace('_', "-")));
        found.map(|encoding| Self(Scheme::Web(encoding))).ok_or_else(|| {
            let examples = "such as utf-8, utf-16le, windows-1252 or shift_jis";
            Error::new(ErrorKind::Option, format!("{} is not an encoding {examples}", quote(name)))
        })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self.0 {
            Scheme::Web(encoding) => encoding.name(),
            Scheme::Dos { name, .. } => name,
            Scheme::Utf32 { big_endian: false } => "UTF-32LE",
            Scheme::Utf32 { big_endian: true } => "UTF-32BE",
        })
    }
}

impl Encoding {
    /// The encoding that the start of a file marks, or else `chosen`, or else the one that it
    /// declares or that its zero bytes betray.
    pub(super) fn of(start: &[u8], chosen: Option<Self>) -> Result<Option<Self>> {
        Ok(Some(Self(match (start, chosen) {
            ([0xff, 0xfe, 0, 0, ..], _) | ([1..=255, 0, 0, 0, 1..=255, 0, 0, 0, ..], None) => {
                Scheme::Utf32 { big_endian: false }
            }
            ([0, 0, 0xfe, 0xff, ..], _) | ([0, 0, 0, 1..=255, 0, 0, 0, 1..=255, ..], None) => {
                Scheme::Utf32 { big_endian: true }
            }
            ([0xff, 0xfe, ..], _) => Scheme::Web(UTF_16LE),
            ([0xfe, 0xff, ..], _) => Scheme::Web(UTF_16BE),
            ([0xef, 0xbb, 0xbf, ..], _) => return Ok(None),
            (_, Some(chosen)) => chosen.0,
            _ => {
                return unmarked_utf16(start)
                    .map_or_else(|| declared_in_xml(start), |it| Ok(Some(it)));
            }
        })))
    }
}

/// Separators and line ends are ASCII in any language, so their zero bytes fall on one side.
fn unmarked_utf16(start: &[u8]) -> Option<Encoding> {
    let units = start.as_chunks::<2>().0;
    let ascii = |low: usize| {
        units.iter().filter(|unit| unit[1 - low] == 0 && matches!(unit[low], 9..=126)).count()
    };
    let (little, big) = (ascii(0), ascii(1));
    let plausible = 8 * little.max(big) > units.len() && !units.contains(&[0, 0]);
    (plausible && little.max(big) > 1 + 4 * little.min(big))
        .then_some(Encoding(Scheme::Web(if little > big { UTF_16LE } else { UTF_16BE })))
}

fn declared_in_xml(start: &[u8]) -> Result<Option<Encoding>> {
    let start = String::from_utf8_lossy(start);
    let name = start.strip_prefix("<?xml").and_then(|rest| {
        rest.split_once("?>")?.0.split_once("encoding")?.1.split(['"', '\'']).nth(1)
    });
    // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    let name = name.filter(|name| !name.to_ascii_lowercase().starts_with("utf"));
    name.map(|name| name.parse().map_err(|error: Error| error.at(1))).transpose()
}

pub(super) struct Decoding {
    encoding: Option<Encoding>,
    decoder: Option<Decoder>,
    /// Whether, with no encoding known, bytes were met that are not UTF-8.
    pub fell_back: bool,
}

impl Decoding {
    pub fn new(encoding: Option<Encoding>) -> Self {
        let decoder = match encoding {
            Some(Encoding(Scheme::Web(web))) => Some(web.new_decoder_without_bom_handling()),
            _ => None,
        };
        Self { encoding, decoder, fell_back: false }
    }

    /// Appends the text of `bytes`, and returns how many it used: all but an unfinished character.
    /// On an error, the text before the fault has been appended.
    pub fn decode(&mut self, bytes: &[u8], last: bool, text: &mut String) -> Result<usize> {
        let Some(encoding) = self.encoding else { return Ok(self.guess(bytes, last, text)) };
        let used = match (encoding.0, &mut self.decoder) {
            (Scheme::Dos { upper_half, .. }, _) => {
                let table: Vec<char> = ('\0'..='\x7f').chain(upper_half.chars()).collect();
                text.extend(bytes.iter().map(|&byte| table[usize::from(byte)]));
                Some(bytes.len())
            }
            (Scheme::Utf32 { big_endian }, _) => {
                let value = if big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
                let (units, rest) = bytes.as_chunks();
                units
                    .iter()
                    .try_for_each(|&unit| char::from_u32(value(unit)).map(|c| text.push(c)))
                    .filter(|()| !last || rest.is_empty())
                    .map(|()| 4 * units.len())
            }
            (Scheme::Web(_), decoder) => decoder.as_mut().and_then(|decoder| {
                text.reserve(decoder.max_utf8_buffer_length_without_replacement(bytes.len())?);
                let (result, used) =
                    decoder.decode_to_string_without_replacement(bytes, text, last);
                (result == DecoderResult::InputEmpty).then_some(used)
            }),
        };
        used.ok_or_else(|| match last {
            true => Error::truncated(format_args!("it ends inside a {encoding} character")),
            false => Error::malformed(format!("the text is not valid {encoding}"))
                .with_mend("name the right encoding with --encoding"),
        })
    }

    /// UTF-8 where the bytes are that, and Windows-1252 where not. Either way, equal ids stay equal.
    fn guess(&mut self, bytes: &[u8], last: bool, text: &mut String) -> usize {
        if let Some(valid) = UTF_8.decode_without_bom_handling_and_without_replacement(bytes) {
            text.push_str(&valid);
            return bytes.len();
        }
        let mut used = 0;
        for chunk in bytes.utf8_chunks() {
            text.push_str(chunk.valid());
            used += chunk.valid().len();
            let invalid = chunk.invalid();
            if invalid.is_empty() || (!last && used + invalid.len() == bytes.len()) {
                break;
            }
            self.fell_back = true;
            text.push_str(&WINDOWS_1252.decode_without_bom_handling(invalid).0);
            used += invalid.len();
        }
        used
    }
}

/// The text of a short run of bytes. What is not valid in `encoding` is read as if there were none.
pub(crate) fn decode_lossily(bytes: &[u8], encoding: Option<Encoding>) -> String {
    let mut text = String::new();
    if Decoding::new(encoding).decode(bytes, true, &mut text).is_err() {
        text.clear();
        Decoding::new(None).guess(bytes, true, &mut text);
    }
    text
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_dos_tables_are_whole() {
        assert_eq!([super::CP437, super::CP850].map(|half| half.chars().count()), [128; 2]);
    }
}
