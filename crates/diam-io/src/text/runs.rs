//! Long runs of plain lines, parsed by all threads while the next are read.

use std::ops::Range;

use memchr::{memchr, memrchr};

use super::stream::{Lines, Text};
use crate::error::Result;

/// What one thread parses at a time.
const PIECE_BYTES: usize = 64 << 10;

/// A round gives each thread this many pieces at most, and is not begun for fewer in all.
const PIECES_FOR_A_THREAD: usize = 32;
const FEWEST_PIECES: usize = 4;
const MOST_PIECES: usize = 256;

/// A round is this many times shorter than the run before it. So little is parsed in vain beyond a
/// line that is not plain, and little is left to parse when a slow input ends.
const RUN_TO_ROUND: usize = 32;

/// More than any plain line needs.
const LOOKAHEAD_BYTES: usize = 1 << 10;

/// Reads the lines that need no care, and leaves the first other one to its format's reader.
pub(crate) trait PlainLines: Sync {
    type Parsed: Default + Send;

    /// Replaces `parsed` by the leading plain lines of `text` that start before `end`.
    fn parse(&self, text: &str, end: usize, parsed: &mut Self::Parsed) -> Lines;

    /// Does what depends on the lines before. It is given the same text.
    fn settle(&mut self, _text: &str, _parsed: &mut Self::Parsed) -> Result<()> {
        Ok(())
    }
}

#[derive(Default)]
struct Piece<P> {
    span: Range<usize>,
    lines: Lines,
    parsed: P,
}

/// Consumes plain lines, hands what they hold to `keep` in order, and counts them.
pub(crate) fn take_plain<R: PlainLines>(
    text: &mut Text,
    reader: &mut R,
    keep: &mut dyn FnMut(&mut R::Parsed) -> Result<()>,
) -> Result<u64> {
    let (mut run, mut parsed) = (Lines::default(), R::Parsed::default());
    loop {
        while text.rest().len() < LOOKAHEAD_BYTES && text.read_more()? {}
        let lines = reader.parse(text.rest(), PIECE_BYTES, &mut parsed);
        if lines.count == 0 {
            return Ok(run.count);
        }
        reader.settle(text.rest(), &mut parsed)?;
        keep(&mut parsed)?;
        text.skip_lines(lines.bytes, lines.count);
        run = Lines { bytes: run.bytes + lines.bytes, count: run.count + lines.count };
        if run.bytes >= FEWEST_PIECES * PIECE_BYTES && rayon::current_num_threads() > 1 {
            run = Lines { bytes: 0, count: run.count + take_in_rounds(text, reader, keep)? };
        }
    }
}

fn take_in_rounds<R: PlainLines>(
    text: &mut Text,
    reader: &mut R,
    keep: &mut dyn FnMut(&mut R::Parsed) -> Result<()>,
) -> Result<u64> {
    let most = MOST_PIECES.min(PIECES_FOR_A_THREAD * rayon::current_num_threads());
    let (mut pieces, mut settled) = (Vec::<Piece<R::Parsed>>::new(), Vec::<Piece<_>>::new());
    let (mut bytes, mut count, mut spare) = (0, 0, String::new());
    let mut booked = text.control().reserve(0)?;
    while text.rest().len() < FEWEST_PIECES * PIECE_BYTES && text.read_more()? {}
    loop {
        let spans = cut(text.rest().as_bytes());
        let Some(end) = spans.last().map(|span| span.end) else { break };
        pieces.resize_with(spans.len(), Piece::default);
        pieces.iter_mut().zip(spans).for_each(|(piece, span)| piece.span = span);
        let mut wanted = (bytes / RUN_TO_ROUND / PIECE_BYTES).clamp(FEWEST_PIECES, most);
        // Under a tight limit, rounds stay small.
        if booked.resize(ROUND_COPIES * wanted * PIECE_BYTES).is_err() {
            wanted = FEWEST_PIECES;
        }
        let taken =
            text.read_beside(end, wanted * PIECE_BYTES, &mut spare, &mut |rest, read| {
                rayon::in_place_scope(|scope| {
                    for Piece { span, lines, parsed } in &mut pieces {
                        let reader = &*reader;
                        scope.spawn(move |_| {
                            *lines = reader.parse(&rest[span.start..], span.len(), parsed)
                        });
                    }
                    settled.iter_mut().try_for_each(|piece| keep(&mut piece.parsed))?;
                    read()
                })?;
                let short = pieces.iter().position(|piece| piece.lines.bytes < piece.span.len());
                pieces.truncate(short.map_or(usize::MAX, |short| short + 1));
                let mut taken = Lines::default();
                for Piece { span, lines, parsed } in &mut pieces {
                    reader.settle(&rest[span.start..], parsed)?;
                    taken = Lines {
                        bytes: taken.bytes + lines.bytes,
                        count: taken.count + lines.count,
                    };
                }
                Ok(taken)
            })?;
        std::mem::swap(&mut pieces, &mut settled);
        (bytes, count) = (bytes + taken.bytes, count + taken.count);
        if taken.bytes < end {
            break;
        }
    }
    settled.iter_mut().try_for_each(|piece| keep(&mut piece.parsed))?;
    Ok(count)
}

/// Two rounds of text, and what is parsed from them, take about this many times one round's text.
const ROUND_COPIES: usize = 6;

/// Pieces of whole lines, which leave the last one its lookahead.
fn cut(bytes: &[u8]) -> Vec<Range<usize>> {
    let usable = &bytes[..bytes.len().saturating_sub(LOOKAHEAD_BYTES)];
    let end = memrchr(b'\n', usable).map_or(0, |at| at + 1);
    let piece = |start: usize| {
        let least = (start < end).then(|| (start + PIECE_BYTES).min(end - 1))?;
        Some(start..least + memchr(b'\n', &bytes[least..])? + 1)
    };
    std::iter::successors(piece(0), |before| piece(before.end)).collect()
}
