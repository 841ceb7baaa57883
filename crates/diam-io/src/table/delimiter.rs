//! Finds what separates the cells of a table.

use memchr::{memchr, memchr_iter};

use super::row::{BLANKS, Row};
use super::{Dialect, MAX_TITLE_ROWS, rows_of};
use crate::number::is_number;
use crate::text::{Sample, trim};
use crate::wkt;

/// In order of preference: a file with the earlier ones may have the later ones inside its cells.
const CANDIDATES: [u8; 4] = *b"\t;,|";

const ROWS_TRIED: usize = 200;

/// Excel's way to declare the delimiter: a first line `sep=;`.
pub(super) fn declared(line: &str) -> Option<u8> {
    match line.trim_matches(['"', ' ']).as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter] => Some(*delimiter),
        _ => None,
    }
}

/// A mark other than the delimiter that ends every row, as in `1 2;`.
pub(super) fn terminator(sample: Sample, delimiter: u8) -> Option<char> {
    let rows = sample
        .text
        .lines()
        .map(trim)
        .filter(|line| !line.is_empty() && !line.starts_with(['#', '%']));
    let ends_all = |&mark: &char| rows.clone().all(|line| line.ends_with(mark));
    [';', ','].into_iter().filter(|&mark| mark != char::from(delimiter)).find(ends_all)
}

pub(super) fn detect(sample: Sample) -> u8 {
    if let Some(delimiter) = sample.text.lines().next().and_then(declared) {
        return delimiter;
    }
    // Lines such as `#rust,#go` count only if there is nothing else.
    let rows = |delimiter| {
        let dialect = |marked_labels| Dialect { marked_labels, ..Dialect::plain(delimiter) };
        let rows = rows_of(sample, dialect(false), ROWS_TRIED);
        if rows.is_empty() { rows_of(sample, dialect(true), ROWS_TRIED) } else { rows }
    };
    let unquoted = sample.text.lines().flat_map(|line| line.split('"').step_by(2));
    // The semicolon in `SRID=4326;POINT(1 2)` is no delimiter.
    let occurs = |&mark: &u8| {
        let prefixes = |part: &str| if mark == b';' { part.matches("SRID=").count() } else { 0 };
        let has = |part: &str| memchr(mark, part.as_bytes()).is_some();
        let mut parts = unquoted.clone().filter(|part| has(part));
        has(sample.text)
            && parts.any(|part| memchr_iter(mark, part.as_bytes()).count() > prefixes(part))
    };
    let by_blanks = rows(BLANKS);
    let fits = CANDIDATES.into_iter().filter(occurs).filter_map(|delimiter| {
        let rows = rows(delimiter);
        let titles = rows.iter().take_while(|row| row.len() < 2).count();
        let unsplit = rows.iter().filter(|row| row.len() < 2).count();
        let split = rows.len() - unsplit;
        // Where blanks do no better, a few short rows are faults to report, not another dialect.
        let blanks_split_all = by_blanks.iter().skip(titles).all(|row| row.len() > 1);
        let tolerated = if blanks_split_all { split / 8 } else { split };
        let blanks_win = || match delimiter {
            b'\t' => tabs_are_blanks(&rows, &by_blanks),
            _ => stands_inside_cells(char::from(delimiter), &rows, &by_blanks),
        };
        let fits = split > 0 && titles <= MAX_TITLE_ROWS && unsplit - titles <= tolerated;
        (fits && !blanks_win()).then_some((unsplit, delimiter))
    });
    // In a lone column of `POINT (1 2)`, blanks separate nothing.
    let lone_column = by_blanks.last().is_some_and(|row| {
        wkt::starts_point(&row.cells().take(3).collect::<Vec<_>>().join(" "))
            && !row.cell(0).ends_with(')')
            && row.cell(row.len() - 1).ends_with(')')
    });
    let otherwise = if lone_column { b'\t' } else { BLANKS };
    fits.min_by_key(|&(unsplit, _)| unsplit).map_or(otherwise, |(_, delimiter)| delimiter)
}

fn most(rows: &[Row], test: impl Fn(&Row) -> bool) -> bool {
    2 * rows.iter().filter(|row| test(row)).count() > rows.len()
}

fn several_numbers(cell: &str) -> bool {
    cell.contains([' ', '\t']) && cell.split_ascii_whitespace().take(8).all(is_number)
}

fn even(rows: &[Row]) -> bool {
    rows.iter().all(|row| row.len() == rows[0].len())
}

/// Whether tabs and spaces are mixed, or several tabs line up the columns.
fn tabs_are_blanks(by_tabs: &[Row], by_blanks: &[Row]) -> bool {
    let has_gaps = by_tabs.iter().any(|row| row.filled() < row.len() || row.len() == 1);
    let has_spaces = |row: &Row| row.len() > 1 && row.cells().any(|cell| cell.contains(' '));
    let numeric = |row: &Row| row.cells().all(|cell| is_number(cell) || several_numbers(cell));
    let merged = |row: &Row| numeric(row) && row.cells().take(2).any(several_numbers);
    by_tabs.iter().any(|row| row.len() == 1 && merged(row))
        || most(by_tabs, merged)
        || (even(by_blanks) && has_gaps && !by_tabs.iter().any(has_spaces))
}

/// Whether blanks separate the cells, and `mark` only stands in numbers, tuples or remarks.
fn stands_inside_cells(mark: char, by_mark: &[Row], by_blanks: &[Row]) -> bool {
    let enclosed = |row: &Row| {
        let first = row.cell(0);
        let opens =
            |open, close| first.strip_prefix(open).is_some_and(|rest: &str| !rest.contains(close));
        row.len() == 1
            || first.contains(" {")
            || first.contains(" #")
            || opens('(', ')')
            || opens('\'', '\'')
    };
    let after_ids = |row: &Row| !row.cells().take(2).any(|id| id.contains(mark));
    let numeric_ids = |row: &Row| row.is_number(0) && row.is_number(1) && after_ids(row);
    let ends_in_number = |row: &Row| row.len() > 2 && row.is_number(row.len() - 1);
    let comma_decimals = |row: &Row| {
        let outer = [0, row.len() - 1].map(|column| row.cell(column).contains(','));
        row.len() > 1
            && row.cells().all(is_number)
            && !row.cell(0).ends_with(',')
            && (outer[0] || (outer[1] && row.len() > 2))
    };
    let under_plain_header = by_mark[0].len() == 1
        && by_blanks.first().is_some_and(|row| row.len() > 1)
        && even(by_blanks);
    (by_mark.iter().all(enclosed) && by_blanks.iter().all(|row| row.len() > 1))
        || most(by_blanks, numeric_ids)
        || (mark == ','
            && (most(by_blanks, comma_decimals)
                || by_blanks
                    .iter()
                    .all(|row| row.len() == 3 && ends_in_number(row) && after_ids(row))
                || (under_plain_header
                    && by_blanks[1..]
                        .iter()
                        .all(|row| ends_in_number(row) || row.cells().all(is_number)))))
}
