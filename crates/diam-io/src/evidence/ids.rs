//! Whether the ids of a file are the vertices that its author meant.

use std::hash::BuildHasher;

use diam_graph::Control;
use hashbrown::DefaultHashBuilder;
use unicode_normalization::UnicodeNormalization;

use crate::booked::Booked;
use crate::error::{Result, quote, quote_all};
use crate::ids::Ids;
use crate::{DoubtKind, Note, NoteKind, number};

/// How R, pandas, NumPy, SQL and people write a value that is not there.
const MISSING: &[&str] = &[
    "NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NaT", "NULL", "null", "None", "\\N", "-", "--", "?",
];

/// The same among numbers that are otherwise never negative.
const NEGATIVE_MARKS: &[&str] = &["-1", "-9", "-99", "-999", "-9999"];

/// Up to this many words among numbers are strays, such as a header or a total.
const STRAY_WORDS: usize = 4;

/// The doubts about ids that only occur, and are not declared. If the file puts `quoted` ids in
/// quotes, it would have left a missing `NA` bare.
pub(crate) fn doubts(ids: &Ids, quoted: bool, control: &Control) -> Result<Vec<Note>> {
    let odd = missing(ids, quoted).or_else(|| stray(ids));
    let similar = respelled_number(ids)
        .or_else(|| remarked(ids))
        .map_or_else(|| twins(ids, control), |it| Ok(Some(it)))?;
    Ok(odd.into_iter().chain(similar).collect())
}

fn doubt(kind: DoubtKind, text: String, mend: &'static str) -> Note {
    Note::new(NoteKind::SuspectIds, text).doubting(kind, mend)
}

fn missing(ids: &Ids, quoted: bool) -> Option<Note> {
    let mut marks: Vec<_> =
        MISSING.iter().filter(|&&mark| ids.contains(mark) && !(quoted && mark == "NA")).collect();
    if ids.text_count() == 1 {
        marks.extend(NEGATIVE_MARKS.iter().filter(|mark| ids.contains(mark)));
    }
    (!marks.is_empty()).then(|| {
        let text = format!("{} is read as a vertex, but may mark a missing id", quote_all(marks));
        doubt(DoubtKind::MissingIds, text, "if it does, remove its rows")
    })
}

fn stray(ids: &Ids) -> Option<Note> {
    let few = ids.text_count() <= STRAY_WORDS && 2 * ids.text_count() < ids.len();
    let word = ids.texts().take_while(|_| few).find(|text| !number::is_number(text))?;
    let text = format!("most ids are numbers, but {} is a vertex too", quote(word));
    Some(doubt(DoubtKind::Rows, text, "remove its row if it is no edge"))
}

/// `007` or `7.0` beside `7`.
fn respelled_number(ids: &Ids) -> Option<Note> {
    let has_numbers = ids.text_count() < ids.len();
    ids.texts().take_while(|_| has_numbers).find_map(|text| {
        let id = number::whole(text.trim_matches([';', ',', ':', '\'', '"']))?.to_string();
        (id != text && ids.contains(&id)).then(|| similar(text, &id, "are the same number"))
    })
}

/// `Oslo # the capital` beside `Oslo`.
fn remarked(ids: &Ids) -> Option<Note> {
    const MARK: &str = " # ";
    memchr::memmem::find(ids.text_bytes(), MARK.as_bytes())?;
    ids.texts().find_map(|text| {
        let id = text.split_once(MARK)?.0.trim_end();
        ids.contains(id).then(|| similar(text, id, "differ only by what may be a comment"))
    })
}

fn similar(one: &str, other: &str, likeness: &str) -> Note {
    let text = format!("{} and {} {likeness}, but are two vertices", quote(one), quote(other));
    doubt(DoubtKind::SimilarIds, text, "spell them alike if they are one")
}

/// Ids that differ only in letter case or Unicode form.
pub(crate) fn twins(ids: &Ids, control: &Control) -> Result<Option<Note>> {
    if !may_have_twins(ids) {
        return Ok(None);
    }
    let (hasher, mut folded) = (DefaultHashBuilder::default(), String::new());
    let mut hashes = Booked::new(control)?;
    for (index, text) in ids.texts().enumerate() {
        if index % (1 << 16) == 0 {
            control.check()?;
        }
        fold(text, &mut folded);
        hashes.push(hasher.hash_one(&folded) << 32 | index as u64)?;
    }
    hashes.sort_unstable();
    let mut other = String::new();
    // The earliest pair, so that the message does not depend on the hash.
    let mut earliest: Option<(u32, u32)> = None;
    for run in hashes.chunk_by(|a, b| a >> 32 == b >> 32).filter(|run| run.len() > 1) {
        let found = (1..run.len())
            .flat_map(|b| (0..b).map(move |a| (run[b] as u32, run[a] as u32)))
            .find(|&(b, a)| {
                fold(ids.text(a as usize), &mut folded);
                fold(ids.text(b as usize), &mut other);
                folded == other
            });
        earliest = earliest.into_iter().chain(found).min();
    }
    Ok(earliest.map(|(b, a)| {
        let [a, b] = [a, b].map(|index| ids.text(index as usize));
        let in_case = a.to_lowercase() == b.to_lowercase();
        similar(a, b, if in_case { "differ only in case" } else { "differ only in Unicode form" })
    }))
}

/// In ASCII, twins need one letter in both cases at one position, which few files have.
fn may_have_twins(ids: &Ids) -> bool {
    const POSITIONS: usize = 32;
    let bytes = ids.text_bytes();
    let any = |test: fn(&u8) -> bool| {
        bytes.chunks(4096).any(|part| part.iter().fold(false, |found, byte| found | test(byte)))
    };
    if !bytes.is_ascii() {
        return true;
    } else if !(any(u8::is_ascii_uppercase) && any(u8::is_ascii_lowercase)) {
        return false;
    }
    // At each position, a bit for each character from `@` on: capitals in the lower half.
    let mut letters = [0u64; POSITIONS];
    for text in ids.texts() {
        for (at, byte) in text.bytes().enumerate() {
            letters[at % POSITIONS] |= u64::from(byte.is_ascii_alphabetic()) << (byte % 64);
        }
    }
    letters.iter().any(|&seen| seen & (seen >> 32) != 0)
}

fn fold(text: &str, folded: &mut String) {
    folded.clear();
    if text.is_ascii() {
        folded.push_str(text);
        folded.make_ascii_lowercase();
    } else {
        // By way of capitals, so that `ß` meets `SS` and the two small sigmas meet.
        let invisible =
            |c: &char| matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}');
        let plain = text.nfkd().filter(|c| !invisible(c));
        folded.extend(plain.flat_map(char::to_uppercase).flat_map(char::to_lowercase));
    }
}
