//! Chemistry's XYZ: the number of atoms, a line of comment, then `ELEMENT X Y Z` for each.

use super::{Collector, PointFile};
use crate::error::Result;
use crate::text::{Text, is_any, trim, words};
use crate::{DoubtKind, Error, Format, Note, NoteKind, number};

fn is_atom(line: &str) -> bool {
    words(line).skip(1).take(3).filter(|word| number::is_number(word)).count() == 3
}

/// Whether the text has the form. Only a file's name vouches for elements that are numbers.
pub(crate) fn is_likely(text: &str, named_xyz: bool) -> bool {
    let mut lines = text.lines().map(trim).skip_while(|line| line.is_empty());
    let (Some(count), Some(comment)) = (lines.next().and_then(number::digits), lines.next()) else {
        return false;
    };
    let is_symbol = |line: &str| line.starts_with(|c: char| c.is_ascii_alphabetic());
    let mut atoms = lines.take(count.min(50) as usize).peekable();
    atoms.peek().is_some()
        && (is_symbol(comment) || !is_atom(comment))
        && atoms
            .filter(|line| !line.is_empty())
            .all(|line| is_atom(line) && (named_xyz || is_symbol(line)))
        && text.lines().skip(2).any(is_atom)
}

/// The column of x, from extended XYZ's `Properties=species:S:1:pos:R:3`.
fn first_coordinate(comment: &str) -> Option<usize> {
    let properties =
        comment.split_ascii_whitespace().find_map(|word| word.strip_prefix("Properties="))?;
    let fields: Vec<_> = properties.trim_matches('"').split(':').take(300).collect();
    let fields = fields.as_chunks::<3>().0;
    let position = fields.iter().position(|[name, ..]| is_any(name, &["pos", "positions"]))?;
    fields[..position].iter().map(|[.., width]| width.parse::<u16>().ok().map(usize::from)).sum()
}

pub(super) fn read(text: &mut Text, mut points: Collector) -> Result<PointFile> {
    let first = text.next_content(b"")?.map(|(line, _)| line);
    let count = number::count(first, "the number of atoms")?;
    let (comment, _) = text.next_line()?.ok_or_else(|| Error::too_few("atoms", count, 0))?;
    let skipped = first_coordinate(comment).unwrap_or(1);
    if comment.contains("Lattice=") && !comment.contains("pbc=\"F F F\"") {
        let note = Note::new(
            NoteKind::Skipped,
            "the file has a periodic cell, but no atoms are joined across its faces",
        );
        points
            .notes
            .push(note.doubting(DoubtKind::Junctions, "repeat the cell as far as is needed"));
    }
    points.enter_space()?;
    for found in 0..count {
        let (line, at) =
            text.next_content(b"")?.ok_or_else(|| Error::too_few("atoms", count, found))?;
        let mut fields = words(line).skip(skipped);
        points.push([(); 3].map(|()| fields.next()), at)?;
        if points.options.id_column.is_some() {
            points.label(words(line).next(), at)?;
        }
    }
    match text.next_content(b"#")? {
        Some((line, _)) if is_atom(line) => {
            return Err(Error::malformed(format!(
                "there are more atoms than the {count} declared"
            ))
            .with_mend("correct the first line"));
        }
        Some((line, at)) if number::digits(line).is_some() => {
            let note = Note::new(
                NoteKind::Skipped,
                format!("only the first frame is read, and another starts on line {at}"),
            );
            points.notes.push(note);
        }
        _ => {}
    }
    points.finish(Format::Xyz)
}
