//! Decides, from the top of an edge list, where its edges start and which columns hold what.

use super::top;
use crate::edges::{DirectionWords, length_choice, length_rank, length_rank_with_unit, no_lengths};
use crate::error::{Result, quote, quote_all};
use crate::evidence::ends::{self, Verdict};
use crate::table::{self, BLANKS, Preview, Row, find_column, names, plain_name};
use crate::{DoubtKind, Error, ErrorKind, Note, NoteKind, ReadOptions, number, wkt};

/// What stands between the ends in lists such as `a -> b`.
const ARROWS: [&str; 7] = ["->", "-->", "=>", "--", "-", "<->", "→"];

#[derive(Debug, Default)]
pub(crate) struct Layout {
    /// The first row of the preview that is an edge.
    pub start: usize,
    pub header: Option<Row>,
    /// The names of the columns: the header, or else those in a comment.
    pub names: Option<Row>,
    /// A first row of counts: the vertices, and perhaps the edges.
    pub counts: Option<(u64, Option<u64>)>,
    pub ends: [usize; 2],
    /// Whether the header or the user says which columns the ends are.
    pub ends_named: bool,
    /// Whether one cell holds both ends, as Cytoscape's `a (pp) b` does.
    pub joined: bool,
    pub length: Option<usize>,
    /// The column that says whether each edge is directed.
    pub direction: Option<(usize, DirectionWords)>,
    /// The number of cells in the first edge.
    pub width: usize,
    /// The number of columns, with those that the first edge leaves empty.
    pub columns: usize,
    pub notes: Vec<Note>,
}

impl Layout {
    /// Finds the title, the header and the ends.
    pub fn new(preview: &Preview, options: &ReadOptions) -> Result<Self> {
        let rows = &preview.rows;
        let mut layout = Self { ends: [0, 1], ..Self::default() };
        layout.counts =
            top::counts(preview).filter(|_| options.header != Some(false) && !preview.has_names);
        if layout.counts.is_some() {
            let text = format!("line {}, {}, is taken for counts", rows[0].line, rows[0].quoted());
            let note = Note::new(NoteKind::HeaderAssumed, text);
            layout.notes.push(note.with_mend("pass --no-header if it is an edge"));
            layout.start = 1;
        } else {
            let (titles, has_header) = top::titles_and_header(preview, options);
            let unasked = ReadOptions { header: None, ..options.clone() };
            let commented = top::commented_names(preview, options).filter(|_| {
                titles == 0 && (!has_header || !top::titles_and_header(preview, &unasked).1)
            });
            let has_header = has_header && commented.is_none();
            layout.names = commented;
            layout.notes.extend(preview.title_note(titles));
            layout.header = rows.get(titles).filter(|_| has_header).cloned();
            layout.start = titles + usize::from(layout.header.is_some());
        }
        let body = &rows[layout.start..];
        layout.width = body.first().or(layout.header.as_ref()).map_or(2, Row::len);
        layout.header = layout.header.map(|header| header.aligned_with(body));
        layout.names = layout.header.clone().or(layout.names);
        layout.columns =
            layout.header.iter().chain(body.first()).map(|row| row.written).max().unwrap_or(2);
        let notes_on_top = layout.notes.len();
        layout.find_ends(preview, options)?;
        match (&layout.header, options.header) {
            (Some(header), None) if preview.has_names => {
                let known = names::find(header).is_some_and(|named| named.certain);
                layout
                    .notes
                    .extend(top::doubt_about_names(header, body, layout.ends).filter(|_| !known));
            }
            (Some(header), None) if !layout.ends_named && names::made_up_stem(header).is_none() => {
                // A note on the ends has shown the names already.
                let shown = layout.notes.len() > notes_on_top && layout.ends != [0, 1];
                layout.notes.extend((!shown).then(|| table::header_note(header)));
            }
            (None, None) if layout.names.is_none() && layout.counts.is_none() => {
                layout.notes.extend(top::doubt_about_numbered_names(preview, layout.start));
            }
            _ => {}
        }
        Ok(layout)
    }

    fn find_ends(&mut self, preview: &Preview, options: &ReadOptions) -> Result<()> {
        let body = &preview.rows[self.start..];
        let header = self.names.as_ref();
        let chosen = [&options.source_column, &options.target_column];
        let unasked = chosen.iter().all(|name| name.is_none());
        let all = |test: &dyn Fn(&Row) -> bool| !body.is_empty() && body.iter().all(test);
        let holds_both = |&column: &usize| {
            let name = plain_name(header.map_or("name", |header| header.cell(column)));
            ["name", "sharedname"].contains(&&*name)
                && all(&|row| split_joined(row.cell(column)).is_some())
        };
        if let Some(named) = header.and_then(names::find) {
            (self.ends, self.ends_named) = (named.columns, true);
        } else if self.width > 2 && all(&|row| ARROWS.contains(&row.cell(1))) {
            (self.ends, self.ends_named) = ([0, 2], true);
        } else if let Some(column) =
            (0..self.width).find(holds_both).filter(|_| unasked && header.is_some())
        {
            (self.ends, self.ends_named, self.joined) = ([column; 2], true, true);
            return Ok(());
        } else {
            self.ends = unnamed_ends(header, body, self.width).unwrap_or(self.ends);
            if unasked {
                let verdict = ends::judge(self.ends, header, body);
                self.ends = verdict.ends;
                if preview.dialect.delimiter == BLANKS
                    && header.is_none()
                    && verdict.ends == [0, 1]
                    && ends::may_be_one_id(body)
                {
                    let note = Note::new(
                        NoteKind::Skipped,
                        "edges join the first two words of each row, but ids may contain spaces",
                    );
                    self.notes.push(note.doubting(
                        DoubtKind::Columns,
                        "put quotes round such ids, or pass --source and --target",
                    ));
                } else {
                    self.notes.extend(self.note_on_ends(verdict));
                }
            }
        }
        self.apply_choices(preview.has_names, options)
    }

    /// Takes the ends that the user names.
    fn apply_choices(&mut self, has_names: bool, options: &ReadOptions) -> Result<()> {
        let (header, chosen) =
            (self.names.as_ref(), [&options.source_column, &options.target_column]);
        let unasked = chosen.iter().all(|name| name.is_none());
        // Under pandas' names `0,1,2`, a `1` is the name of the second column or the number of the first.
        let mut asked = chosen.into_iter().flatten();
        let numbered = header.filter(|header| names::made_up_stem(header) == Some("") && !unasked);
        let as_names = numbered
            .is_some_and(|header| asked.clone().all(|name| header.cells().any(|it| it == name)));
        let as_numbers =
            numbered.is_some() && asked.all(|name| find_column(name, None, self.width).is_ok());
        let by_number = as_numbers
            && !(as_names
                && (has_names
                    || options.header.is_some()
                    || numbered.is_some_and(|it| it.get(0).is_none())));
        for (end, name) in chosen.into_iter().enumerate() {
            if let Some(name) = name {
                self.ends[end] =
                    find_column(name, header.filter(|_| !by_number), self.columns.max(self.width))?;
                self.ends_named = true;
            }
        }
        if as_names && as_numbers && numbered.is_some_and(|header| header.get(0).is_some()) {
            let [source, target] = self.ends.map(|column| column + 1);
            let text = format!(
                "the names of the columns are numbers too, and edges join columns {source} and {target} from the left"
            );
            let note = Note::new(NoteKind::HeaderAssumed, text);
            self.notes.push(
                note.doubting(
                    DoubtKind::Columns,
                    "give the columns other names if others were meant",
                ),
            );
        }
        if self.ends[0] == self.ends[1] {
            let cause = format!("column {} cannot be both ends of an edge", self.ends[0] + 1);
            return Err(
                Error::new(ErrorKind::Option, cause).with_mend("pass --source and --target")
            );
        }
        Ok(())
    }

    /// Says which ends were taken, where there was a choice and no name made it.
    fn note_on_ends(&self, verdict: Verdict) -> Option<Note> {
        let name = |column: usize| self.names.as_ref().and_then(|names| names.get(column));
        let spell = |ends: [usize; 2]| match ends.map(name) {
            [Some(source), Some(target)] => format!("{} and {}", quote(source), quote(target)),
            _ => format!("columns {} and {}", ends[0] + 1, ends[1] + 1),
        };
        let taken = format!("edges join {}", spell(verdict.ends));
        let Some(rival) = verdict.rival else {
            let is_settled = |column: usize| {
                verdict.ends.contains(&column)
                    || self.names.as_ref().is_some_and(|it| names::is_attribute(it.cell(column)))
            };
            let obvious =
                (verdict.ends == [0, 1] && self.width <= 3) || (0..self.width).all(is_settled);
            return (!obvious).then(|| {
                Note::new(NoteKind::Skipped, taken)
                    .with_mend("pass --source and --target for others")
            });
        };
        // A column's number does not serve where it is another's name.
        let numbered =
            self.names.as_ref().is_some_and(|names| names::made_up_stem(names) == Some(""));
        let option = |column: usize| {
            let plain = |name: &&str| {
                name.len() < 40 && name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_')
            };
            let unique = |name: &&str| {
                self.names.iter().flat_map(Row::cells).filter(|it| it == name).count() == 1
            };
            name(column)
                .filter(plain)
                .filter(unique)
                .map_or_else(|| (column + 1).to_string(), str::to_owned)
        };
        let header = if numbered { "--header " } else { "" };
        let mend = format!(
            "for those, pass {header}--source {} --target {}",
            option(rival[0]),
            option(rival[1])
        );
        let text = format!("{taken}, but {} may be the ends", spell(rival));
        Some(Note::new(NoteKind::Skipped, text).doubting(DoubtKind::Columns, mend))
    }

    /// Refuses ends that cannot be right: the words of one id, or a geometry.
    pub fn check_cells(&self, preview: &Preview, options: &ReadOptions) -> Result<()> {
        let body = &preview.rows[self.start..];
        let spaced = |row: &&Row| {
            preview.dialect.delimiter == BLANKS
                && row.len() > 3
                && row.cell(row.len() - 1).starts_with('{')
                && !row.is_number(2)
        };
        let is_line = |row: &&Row| self.ends.iter().any(|&end| wkt::starts_line(row.cell(end)));
        let (row, cause, mend) = match (body.iter().find(spaced), body.first().filter(is_line)) {
            _ if self.ends_named || options.format.is_some() => return Ok(()),
            (Some(row), _) => (
                row,
                "ids contain spaces, so where the first one ends cannot be told",
                "write the list with a tab or a comma between the ids",
            ),
            (_, Some(row)) => (
                row,
                "these rows are lines in WKT, and no columns are named like their ends",
                "pass --source and --target, or export the lines as GeoJSON",
            ),
            _ => return Ok(()),
        };
        Err(Error::new(ErrorKind::Ambiguous, cause).at(row.line).with_mend(mend))
    }

    /// Refuses a header that shows the default ends to be wrong.
    pub fn check_ends(&self, options: &ReadOptions) -> Result<()> {
        let Some(header) =
            self.header.as_ref().filter(|_| !self.ends_named && options.format.is_none())
        else {
            return Ok(());
        };
        let misplaced = |(name, end): (&str, usize)| {
            header
                .cells()
                .take(256)
                .position(|cell| plain_name(cell) == name)
                .is_some_and(|column| column != self.ends[end])
        };
        let cause = if names::lists_nodes(header) {
            "this is a table of nodes, not of edges"
        } else if [("source", 0), ("target", 1)].into_iter().any(misplaced)
            || self.ends.iter().any(|&end| plain_name(header.cell(end)) == "weight")
        {
            "which columns are the two ends of an edge cannot be told"
        } else {
            return Ok(());
        };
        let mend = format!(
            "for a table of edges, pass --source and --target, among {}",
            quote_all(header.cells())
        );
        Err(Error::new(ErrorKind::Ambiguous, cause).at(header.line).with_mend(mend))
    }

    /// Finds the lengths and directions among the other columns.
    pub fn find_attributes(&mut self, preview: &Preview, options: &ReadOptions) -> Result<()> {
        let body = &preview.rows[self.start..];
        let commented = preview.commented_header(self.width).filter(|names| {
            names::find(names).is_some()
                || names.cells().any(|name| length_rank(options, name).is_some())
        });
        // A comment that names neither the ends nor a length may be prose.
        let named = self.names.as_ref().filter(|_| self.ends_named || self.ends != [0, 1]);
        let header = self.header.as_ref().or(named).or(commented.as_ref());
        let width = header.map_or(0, Row::len).max(body.iter().map(Row::len).max().unwrap_or(0));
        let others = || (0..width).filter(|column| !self.ends.contains(column));
        let after_ends = self.ends[0].max(self.ends[1]) + 1;
        let is_dictionary = |cell: &str| match preview.dialect.delimiter {
            BLANKS => cell.starts_with('{'),
            _ => cell.starts_with("{'") || cell == "{}",
        };
        let dictionaries = body.iter().any(|row| is_dictionary(row.cell(after_ends)))
            && header.is_none_or(|header| {
                header.len() <= after_ends + 1 || preview.dialect.delimiter == BLANKS
            });

        if let Some(header) = header.filter(|_| !dictionaries) {
            let worded = others()
                .filter_map(|column| Some((column, DirectionWords::named(header.cell(column))?)));
            let is_understood = |&(column, words): &(usize, DirectionWords)| {
                let mut cells = body.iter().filter_map(|row| row.get(column));
                cells.any(|cell| words.read(cell).is_some())
            };
            self.direction = worded.clone().find(is_understood);
            if options.directed && self.direction.is_none() {
                let unread = worded
                    .map(|(column, _)| header.cell(column))
                    .find(|name| plain_name(name) != "type");
                self.notes.extend(unread.map(|name| {
                    let text = format!(
                        "the column {} is not understood, so each row is one arc as written",
                        quote(name)
                    );
                    Note::new(NoteKind::Skipped, text).doubting(
                        DoubtKind::Directions,
                        "name it `directed` and fill it with true or false",
                    )
                }));
            }
            let rank = |column| length_rank_with_unit(options, header.cell(column));
            let usual = others().filter_map(|column| Some((rank(column)?, column))).min();
            let mut numeric = others().filter(|&column| {
                let numbers_rows = column == 0 && names::may_number_rows(header.cell(0));
                !(numbers_rows || names::is_bookkeeping(header.cell(column)))
                    && self.direction.is_none_or(|(other, _)| other != column)
                    && body.iter().any(|row| row.is_number(column))
            });
            let only_numeric = numeric.next().filter(|_| numeric.next().is_none());
            self.length = usual.map(|(_, column)| column).or(only_numeric);
        }
        match (&options.weight, header) {
            _ if dictionaries => self.length = Some(after_ends),
            (Some(name), _) if options.weighted => {
                self.length = Some(find_column(name, header, width)?)
            }
            (_, Some(header)) if header.len() >= width || self.length.is_some() => {
                match self.length {
                    Some(column) => self.notes.extend(length_choice(options, header.cell(column))),
                    None if options.weighted => {
                        let names: Vec<_> =
                            others().map(|column| header.cell(column).to_owned()).collect();
                        return Err(no_lengths(options, &names).at(header.line));
                    }
                    None => {}
                }
            }
            _ if options.weighted
                || width == after_ends
                || body.iter().any(|row| row.is_number(after_ends)) =>
            {
                self.length = Some(after_ends);
                self.notes.extend(
                    options
                        .weighted
                        .then(|| doubt_about_length(body, after_ends, others()))
                        .flatten(),
                );
            }
            _ => {}
        }
        Ok(())
    }
}

/// A doubt if another unnamed column than `taken` could hold the lengths. One of Unix times could not.
fn doubt_about_length(
    body: &[Row],
    taken: usize,
    others: impl Iterator<Item = usize>,
) -> Option<Note> {
    const EARLIEST_TIME: f64 = 1e8;
    let fits = |column: usize, row: &Row| {
        number::value(row.cell(column)).is_some_and(|it| (0.0..EARLIEST_TIME).contains(&it))
    };
    let rival = others
        .filter(|&column| column > taken)
        .take(64)
        .find(|&column| body.iter().all(|row| fits(column, row)))?;
    let text = format!(
        "lengths are taken from column {}, but column {} could hold them too",
        taken + 1,
        rival + 1
    );
    Some(Note::new(NoteKind::WeightsChosen, text).doubting(
        DoubtKind::Columns,
        format!("pass --weight {} or --weight {}", taken + 1, rival + 1),
    ))
}

/// The ends in `a (pp) b`.
pub(super) fn split_joined(cell: &str) -> Option<[&str; 2]> {
    let (source, rest) = cell.split_once(" (")?;
    let (_, target) = rest.split_once(") ")?;
    (!target.contains(") ")).then_some([source, target])
}

/// The first two columns that are not empty throughout, nor named like something else.
fn unnamed_ends(header: Option<&Row>, body: &[Row], width: usize) -> Option<[usize; 2]> {
    // `id,parent_id,size` has an end in its first column, and `id,who,whom` has not.
    let refers_to_id = header.is_some_and(|header| {
        let second = plain_name(header.cell(1));
        plain_name(header.cell(0)) == "id"
            && (second.ends_with("id")
                || body
                    .iter()
                    .take(50)
                    .any(|row| body.iter().any(|other| other.cell(0) == row.cell(1))))
    });
    let mut columns = (0..width).filter(|&column| {
        let described = header.is_some_and(|header| names::is_attribute(header.cell(column)));
        (refers_to_id || !described) && body.iter().any(|row| row.get(column).is_some())
    });
    Some([columns.next()?, columns.next()?])
}
