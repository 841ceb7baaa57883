//! Tells the titles, counts and header at the top of an edge list from its first edge.

use crate::table::{BLANKS, MAX_TITLE_ROWS, Preview, Row, data_note, find_column, names};
use crate::{DoubtKind, Note, NoteKind, ReadOptions, number};

/// A first row `N`, `N M` or `N N M` that cannot be an edge, since its width is not theirs.
pub(super) fn counts(preview: &Preview) -> Option<(u64, Option<u64>)> {
    let (first, body) = preview.rows.split_first()?;
    let width = body.first()?.len();
    let numbers: Vec<_> = first.cells().take(4).map(number::digits).collect::<Option<_>>()?;
    let (vertices, edges) = match numbers[..] {
        [vertices] if first.written == 1 => (vertices, None),
        [vertices, edges] if first.written == 2 => (vertices, Some(edges)),
        [rows, columns, edges] if rows == columns => (rows, Some(edges)),
        _ => return None,
    };
    let within = |id: &str| number::digits(id).is_some_and(|id| id <= vertices);
    let fits = |row: &Row| row.len() == width && row.cells().take(2).all(within);
    let counted = edges.is_none_or(|edges| match preview.complete {
        true => edges == body.len() as u64 || (body.len() > 8 && edges > body.len() as u64),
        false => edges >= body.len() as u64,
    });
    (width > 1 && width != first.len() && body.iter().all(fits) && counted)
        .then_some((vertices, edges))
}

/// The number of title rows, and whether a header follows them.
pub(super) fn titles_and_header(preview: &Preview, options: &ReadOptions) -> (usize, bool) {
    let rows = &preview.rows[..];
    if preview.has_names {
        return (0, options.header != Some(false));
    }
    let numeric = |row: &Row| row.is_number(0) && row.is_number(1);
    // A name that is also an id further down is a vertex, so its row is an edge.
    let recurs = |at: usize| {
        let words: Vec<_> =
            rows[at].cells().take(8).filter(|cell| !number::is_number(cell)).collect();
        recurs(&rows[at], &words, &rows[at + 1..], [0, 1])
    };
    let usual_width = rows.get(rows.len() / 2..).and_then(|rest| rest.iter().map(Row::len).max());
    let is_title = |at: usize| {
        let row = &rows[at];
        let odd_width = rows.len() > at + 2
            && Some(row.len()) != usual_width
            && (!row.is_number(2) || row.len() > 3);
        let wordy =
            odd_width && row.len() > 2 && rows[at + 1..].iter().all(|next| next.len() < row.len());
        at + 1 < rows.len()
            && !row.is_number(0)
            && !recurs(at)
            && (row.filled() < 2 || (wordy && names::find(row).is_none()))
    };
    let reach = rows.len().min(MAX_TITLE_ROWS + 1);
    let titles = (0..reach).take_while(|&at| is_title(at)).count();
    if options.header == Some(false) || titles == rows.len() {
        return (titles, false);
    }

    if is_made_up_header(&rows[titles], &rows[titles + 1..]) && !recurs(titles) {
        return (titles, true);
    }
    for at in (titles..reach).take_while(|&at| !numeric(&rows[at])) {
        let named = names::find(&rows[at]);
        let certain =
            has_chosen_name(&rows[at], options) || named.is_some_and(|named| named.certain);
        if (certain && (at == titles || !recurs(at)))
            || (named.is_some() && at == titles && !recurs(at))
        {
            return (at, true);
        }
        if recurs(at) {
            break;
        }
    }

    // Words above numbers.
    let words = (titles..reach).take_while(|&at| !numeric(&rows[at]) && !recurs(at)).count();
    let body = &rows[titles + words..];
    let mostly_numeric = 4 * body.iter().filter(|row| numeric(row)).count() > 3 * body.len();
    if words > 0 && body.len() >= words && numeric(&body[0]) && mostly_numeric {
        let last = &rows[titles + words - 1];
        let unnamed_index = last.get(0).is_none();
        if last.len() >= 2 && (unnamed_index || !(last.is_number(0) || last.is_number(1))) {
            return (titles + words - 1, true);
        }
        if last.len() != body[0].len() && !last.is_number(0) {
            return (titles + words, options.header == Some(true));
        }
    }

    let (first, body) = (&rows[titles], &rows[titles + 1..]);
    let names_numbers = |column: usize| {
        let name = first.cell(column);
        name.starts_with(char::is_alphabetic)
            && !crate::text::is_any(name, &["na", "n/a", "nan", "inf", "infinity", "null", "none"])
            && body.iter().all(|row| row.is_number(column))
    };
    let over_numbers =
        !body.is_empty() && !numeric(first) && (0..first.len().min(64)).any(names_numbers);
    let wordy = !first.cells().any(number::is_number);
    let is_name = |column: usize| {
        let name = first.cell(column);
        !name.is_empty()
            && names::is_attribute(name)
            && body.iter().all(|row| row.cell(column) != name)
    };
    let describes = !body.is_empty()
        && (names::lists_nodes(first)
            || names::has_opposites(first)
            || (first.len() > 2 && (0..first.len().min(64)).any(is_name)));
    let unnamed_index = first.get(0).is_none() && first.filled() > 1 && !body.is_empty();
    (
        titles,
        options
            .header
            .unwrap_or(unnamed_index || ((over_numbers || describes) && wordy && !recurs(titles))),
    )
}

/// Whether one of a row's `names` is an id in the columns `ends` of a different row below it.
pub(super) fn recurs(row: &Row, names: &[&str], below: &[Row], ends: [usize; 2]) -> bool {
    let others = below.iter().filter(|other| !other.same_cells(row));
    others.flat_map(|other| ends.map(|end| other.get(end))).flatten().any(|id| names.contains(&id))
}

fn has_chosen_name(row: &Row, options: &ReadOptions) -> bool {
    let names = [&options.source_column, &options.target_column, &options.weight];
    let mut names = names.into_iter().flatten().filter(|name| !number::is_number(name));
    names.any(|name| find_column(name, Some(row), 0).is_ok())
}

/// Whether `first` holds names that a program made up, and is unlike the rows below: `V1 V2` above
/// no `V3`, or `0,1,2` with a number where they all have words.
fn is_made_up_header(first: &Row, body: &[Row]) -> bool {
    let Some(stem) = names::made_up_stem(first).filter(|_| !body.is_empty()) else { return false };
    let has_stem = |cell: &str| names::numbered(cell).is_some_and(|it| it.0 == stem);
    let unlike = |column: usize| {
        let name = first.cell(column);
        let is_word = name.starts_with(char::is_alphabetic) && number::entry(name).is_none();
        body.iter().all(|row| match row.get(column) {
            Some(cell) if has_stem(name) => !number::is_number(cell),
            Some(cell) => is_word && number::is_number(cell),
            None => false,
        })
    };
    match stem {
        "" => first.len() == body[0].written && (0..first.len().min(64)).any(unlike),
        _ => !body.iter().any(|row| row.cells().take(64).any(has_stem)),
    }
}

/// The names in the last comment, as in `#gene_a,gene_b`. Between blanks, a few words of prose
/// would fit too, so there the names must be known ones.
pub(super) fn commented_names(preview: &Preview, options: &ReadOptions) -> Option<Row> {
    let (first, body) = preview.rows.split_first()?;
    let known = |row: &Row| names::find(row).is_some() || has_chosen_name(row, options);
    let delimited = Row::of(preview.comments.last()?, preview.dialect.delimiter);
    let fits = preview.dialect.delimiter != BLANKS
        && delimited.written == first.written
        && !delimited.cells().any(number::is_number);
    let names =
        if fits { delimited } else { preview.commented_header(first.len()).filter(known)? };
    let recurs = |row: &Row, body: &[Row]| {
        body.iter()
            .any(|other| other.cells().take(2).any(|id| row.cells().take(2).any(|it| it == id)))
    };
    // Told that there is a header, take the comment for it only if the first row cannot be one.
    let first_is_data = has_chosen_name(&names, options)
        || (first.cells().any(number::is_number) && names::made_up_stem(first).is_none())
        || recurs(first, body);
    (!recurs(&names, &preview.rows) && (options.header != Some(true) || first_is_data))
        .then_some(names)
}

/// A doubt if the first row, `0,1` or `0,1,2`, is taken for an edge and may be pandas' names. A
/// list that does start with that edge usually goes on from one of its ends.
pub(super) fn doubt_about_numbered_names(preview: &Preview, start: usize) -> Option<Note> {
    let [first, second, ..] = &preview.rows[start..] else { return None };
    let goes_on = second.cells().take(2).any(|id| id == "0" || id == "1");
    let named = first.cells().take_while(|name| number::digits(name).is_some()).count();
    let numbered =
        named > 1 && names::made_up_stem(first) == Some("") && first.written == second.written;
    let by_pandas =
        preview.dialect.delimiter == b',' || (preview.dialect.delimiter != BLANKS && named > 2);
    (numbered && by_pandas && (named > 2 || !goes_on)).then(|| data_note(first, "an edge"))
}

/// A doubt if the names of columns in memory look like an edge, as when a file without a header
/// was loaded as if it had one.
pub(super) fn doubt_about_names(header: &Row, body: &[Row], ends: [usize; 2]) -> Option<Note> {
    let is_id = |name: &str| {
        number::is_number(name)
            || body.iter().any(|row| ends.iter().any(|&end| row.cell(end) == name))
    };
    let suspect =
        names::made_up_stem(header) != Some("") && ends.iter().any(|&end| is_id(header.cell(end)));
    suspect.then(|| {
        let text = format!("the names of the columns, {}, look like an edge", header.quoted());
        Note::new(NoteKind::HeaderAssumed, text)
            .doubting(DoubtKind::Header, "pass --no-header if they are one")
    })
}
