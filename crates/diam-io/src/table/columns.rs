//! Tables that are given as columns in memory.

use std::borrow::Cow;
use std::fmt::Write;

use super::Row;
use crate::error::{Result, quote};
use crate::features::Field;
use crate::limits::{self, MAX_COLUMNS};
use crate::{Error, ErrorKind};

/// A table of named columns, such as a data frame, to be read like the CSV file that would hold it.
///
/// Messages count its rows from 1, where those about a file count lines.
///
/// ```
/// use diam_io::{Column, ReadOptions, Table};
///
/// let table = Table::new("routes")
///     .with_column("id", Column::integers(vec![1, 2]))
///     .with_column("to", Column::texts([Some("Bergen"), Some("Bodø")]))
///     .with_column("from", Column::texts([Some("Oslo"), Some("Bergen")]));
/// let file = ReadOptions::new().graph_from_table(&table)?;
/// assert_eq!(file.edges(), [[0, 1], [1, 2]]);
/// assert_eq!(file.labels().get(0).to_string(), "Oslo");
/// # Ok::<(), diam_io::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Table<'a> {
    name: String,
    columns: Vec<(String, Column<'a>)>,
}

/// The values of one column of a [`Table`], borrowed or owned.
#[derive(Clone, Debug)]
#[must_use]
pub struct Column<'a> {
    values: Values<'a>,
    missing: Option<Cow<'a, [bool]>>,
}

#[derive(Clone, Debug)]
enum Values<'a> {
    Integers(Cow<'a, [i64]>),
    Unsigned(Cow<'a, [u64]>),
    Floats(Cow<'a, [f64]>),
    Floats32(Cow<'a, [f32]>),
    Booleans(Cow<'a, [bool]>),
    Texts {
        text: Cow<'a, str>,
        offsets: Cow<'a, [usize]>,
    },
    Categories {
        codes: Cow<'a, [i64]>,
        values: Box<Column<'a>>,
    },
    /// This many rows, all missing.
    Absent(usize),
}

impl<'a> Column<'a> {
    fn of(values: Values<'a>) -> Self {
        Self { values, missing: None }
    }

    /// Whole numbers.
    pub fn integers(values: impl Into<Cow<'a, [i64]>>) -> Self {
        Self::of(Values::Integers(values.into()))
    }

    /// Whole numbers that may reach 2⁶⁴ − 1.
    pub fn unsigned(values: impl Into<Cow<'a, [u64]>>) -> Self {
        Self::of(Values::Unsigned(values.into()))
    }

    /// Floats, each read as the shortest decimal that rounds to it. NaN is a missing value.
    pub fn floats(values: impl Into<Cow<'a, [f64]>>) -> Self {
        Self::of(Values::Floats(values.into()))
    }

    /// Like [`Self::floats`], so that the 32-bit float nearest to 0.1 is 0.1.
    pub fn floats32(values: impl Into<Cow<'a, [f32]>>) -> Self {
        Self::of(Values::Floats32(values.into()))
    }

    /// Truth values.
    pub fn booleans(values: impl Into<Cow<'a, [bool]>>) -> Self {
        Self::of(Values::Booleans(values.into()))
    }

    /// Texts, which are copied. As in a file, they are trimmed, and an empty one is missing.
    pub fn texts(values: impl IntoIterator<Item = Option<impl AsRef<str>>>) -> Self {
        let (mut text, mut offsets) = (String::new(), vec![0]);
        for value in values {
            text.push_str(value.as_ref().map_or("", AsRef::as_ref));
            offsets.push(text.len());
        }
        Self::packed_texts(text, offsets)
    }

    /// Texts as Arrow lays them out: that of row `r` is `text[offsets[r]..offsets[r + 1]]`.
    pub fn packed_texts(
        text: impl Into<Cow<'a, str>>,
        offsets: impl Into<Cow<'a, [usize]>>,
    ) -> Self {
        Self::of(Values::Texts { text: text.into(), offsets: offsets.into() })
    }

    /// For each row, the position of its value among `values`. A negative code is a missing value.
    pub fn categories(codes: impl Into<Cow<'a, [i64]>>, values: Self) -> Self {
        Self::of(Values::Categories { codes: codes.into(), values: Box::new(values) })
    }

    /// A column that only keeps the place of one that cannot be given, such as one of lists.
    pub fn absent(rows: usize) -> Self {
        Self::of(Values::Absent(rows))
    }

    /// Marks the rows that have no value, whatever the column holds for them.
    pub fn with_missing(self, missing: impl Into<Cow<'a, [bool]>>) -> Self {
        Self { missing: Some(missing.into()), ..self }
    }

    fn len(&self) -> usize {
        match &self.values {
            Values::Integers(values) | Values::Categories { codes: values, .. } => values.len(),
            Values::Absent(rows) => *rows,
            Values::Unsigned(values) => values.len(),
            Values::Floats(values) => values.len(),
            Values::Floats32(values) => values.len(),
            Values::Booleans(values) => values.len(),
            Values::Texts { offsets, .. } => offsets.len().saturating_sub(1),
        }
    }

    /// Whether every mark, offset and code points at something.
    fn is_sound(&self) -> bool {
        let marked = self.missing.as_ref().is_none_or(|missing| missing.len() == self.len());
        marked
            && match &self.values {
                Values::Texts { text, offsets } => {
                    offsets.windows(2).all(|span| text.get(span[0]..span[1]).is_some())
                }
                Values::Categories { codes, values } => {
                    let known = |row| self.is_missing(row) || codes[row] < values.len() as i64;
                    values.is_sound() && (0..codes.len()).all(known)
                }
                _ => true,
            }
    }

    #[inline]
    fn is_missing(&self, row: usize) -> bool {
        self.missing.as_ref().is_some_and(|missing| missing[row])
    }

    /// The cell as a file would spell it, using `buffer` for a number.
    #[inline]
    fn spell<'s>(&'s self, row: usize, buffer: &'s mut String) -> &'s str {
        buffer.clear();
        let written = match &self.values {
            _ if self.is_missing(row) => return "",
            Values::Integers(values) => write!(buffer, "{}", values[row]),
            Values::Unsigned(values) => write!(buffer, "{}", values[row]),
            Values::Floats(values) if !values[row].is_nan() => write!(buffer, "{:?}", values[row]),
            Values::Floats32(values) if !values[row].is_nan() => {
                write!(buffer, "{:?}", values[row])
            }
            Values::Floats(_) | Values::Floats32(_) | Values::Absent(_) => return "",
            Values::Booleans(values) => return if values[row] { "True" } else { "False" },
            Values::Texts { text, offsets } => return &text[offsets[row]..offsets[row + 1]],
            Values::Categories { codes, values } => {
                return usize::try_from(codes[row]).map_or("", |code| values.spell(code, buffer));
            }
        };
        written.map_or("", |()| buffer)
    }
}

impl<'a> Table<'a> {
    /// A table with no columns yet, and the name that messages give it.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), columns: Vec::new() }
    }

    /// Adds a column on the right. All must be equally long. An index column's name is empty.
    pub fn with_column(mut self, name: impl Into<String>, column: Column<'a>) -> Self {
        self.columns.push((name.into(), column));
        self
    }

    /// The name that messages give this table.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn len(&self) -> usize {
        self.columns.first().map_or(0, |(_, column)| column.len())
    }

    pub(crate) fn is_numeric(&self, column: usize) -> bool {
        use Values::{Floats, Floats32, Integers, Unsigned};
        self.columns.get(column).is_some_and(|(_, column)| {
            matches!(column.values, Integers(_) | Unsigned(_) | Floats(_) | Floats32(_))
        })
    }

    pub(crate) fn fields(&self) -> Vec<Field> {
        let field = |(at, (name, _)): (usize, &(String, _))| Field {
            name: name.clone(),
            // pandas stores an index that has no name under such a one.
            is_numeric: self.is_numeric(at) && !name.is_empty() && !name.starts_with("__index"),
        };
        self.columns.iter().enumerate().map(field).collect()
    }

    /// The name and the value of each wanted cell that a row fills.
    pub(crate) fn properties(
        &self,
        row: usize,
        wanted: &[bool],
    ) -> impl Iterator<Item = (String, String)> {
        let mut buffer = String::new();
        self.columns.iter().zip(wanted).filter(|it| *it.1).filter_map(move |((name, column), _)| {
            let cell = crate::text::trim(column.spell(row, &mut buffer));
            (!cell.is_empty()).then(|| (name.clone(), cell.to_owned()))
        })
    }

    /// Whether [`Self::fill`] needs all the cells of some row, if this column is the first wanted.
    #[cfg(feature = "parquet")]
    pub(crate) fn needs_all_cells(&self, first: usize) -> bool {
        let (Some((name, column)), mut buffer) = (self.columns.get(first), String::new()) else {
            return true;
        };
        let is_plain = matches!(column.values, Values::Integers(_)) && name.parse::<i64>().is_err();
        (0..column.len()).any(|row| match is_plain {
            true => column.is_missing(row),
            false => ["", name].contains(&column.spell(row, &mut buffer)),
        })
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.columns.len() > MAX_COLUMNS {
            return Err(limits::exceeded("columns", MAX_COLUMNS));
        }
        for (name, column) in &self.columns {
            let fault = match column.len() {
                rows if rows != self.len() => {
                    format!("has {rows} rows, but the first has {}", self.len())
                }
                _ if !column.is_sound() => {
                    "has offsets, codes or marks that do not fit it".to_owned()
                }
                _ => continue,
            };
            return Err(Error::new(
                ErrorKind::Malformed,
                format!("the column {} {fault}", quote(name)),
            ));
        }
        Ok(())
    }

    /// Fills `row` with the names, for `line` 0, or else with that row from 1. Of the cells that are
    /// not `wanted`, it may leave any empty.
    pub(super) fn fill(
        &self,
        line: usize,
        wanted: &[usize],
        row: &mut Row,
        buffer: &mut String,
    ) -> Result<()> {
        // A repeated header and an empty row are known only by all their cells.
        let all = line == 0
            || wanted.first().and_then(|&at| self.columns.get(at)).is_none_or(|(name, column)| {
                let cell = column.spell(line - 1, buffer);
                cell.is_empty() || cell == name
            });
        row.start(line as u64);
        for (at, (name, column)) in self.columns.iter().enumerate() {
            row.push_value(match line {
                0 => name,
                _ if all || wanted.contains(&at) => column.spell(line - 1, buffer),
                _ => "",
            })?;
        }
        row.close();
        Ok(())
    }

    /// The ids in these columns from row `from` on, counted from 0, while both are plain numbers.
    pub(super) fn numbered_ends(
        &self,
        ends: [usize; 2],
        from: usize,
    ) -> impl Iterator<Item = [u64; 2]> {
        let id = |at: usize, row: usize| match &self.columns.get(at)?.1 {
            column @ Column { values: Values::Integers(values), .. } if !column.is_missing(row) => {
                u64::try_from(values[row]).ok()
            }
            _ => None,
        };
        (from..self.len()).map_while(move |row| Some([id(ends[0], row)?, id(ends[1], row)?]))
    }
}
