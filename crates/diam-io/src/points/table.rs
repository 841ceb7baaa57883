//! Points in a table: CSV with named columns, or plain columns.

use diam_geo::Decimal;
use diam_graph::Vertex;

use super::columns::{Coordinates, Place, Top};
use super::{Collector, PointFile};
use crate::error::Result;
use crate::features::another_srid;
use crate::table::{self, Axis, BLANKS, MAX_TITLE_ROWS, Row, Rows, Source, find_column, names};
use crate::text::is_any;
use crate::text::plain::Shape;
use crate::weights::{self, Slot};
use crate::{Condition, Crs, DoubtKind, Error, Format, Note, NoteKind, ReadOptions, number, wkt};

const SUMMARIES: &[&str] = &["total", "totals", "sum", "mean", "average"];

/// The table may be `xyz` by its format, so that a third column is z unasked.
pub(super) fn read(mut source: Source, mut points: Collector, xyz: bool) -> Result<PointFile> {
    let options = points.options;
    let preview = source.preview(options)?;
    let format = if xyz { Format::Xyz } else { Format::PointTable };
    let (titles, has_header) = match preview.has_names {
        true => (0, options.header != Some(false)),
        false => top(&preview.rows, options),
    };
    let start = titles + usize::from(has_header);
    let body = &preview.rows[start..];
    let Some(first) = body.first() else { return points.finish(format) };
    let written_header = preview.rows.get(titles).filter(|_| has_header);
    let header = match written_header {
        Some(header) => Some(header.aligned_with(body)),
        None => preview.commented_header(first.len()).filter(|names| is_header(names, options)),
    };
    let width = header.as_ref().map_or(first.len(), Row::len);

    points.notes.extend(preview.title_note(titles));
    let top = Top { header: header.as_ref(), body, width };
    let coordinates = top.coordinates(&mut points, xyz)?;
    let columns = match coordinates.place {
        Place::Columns(columns) => columns,
        Place::Wkt(column) => [column; 2],
    };
    match written_header {
        _ if options.header.is_some() => {}
        Some(header) if preview.has_names => {
            let numbers = columns.iter().all(|&column| header.is_number(column));
            if numbers && names::made_up_stem(header).is_none() {
                let note = Note::new(
                    NoteKind::HeaderAssumed,
                    format!("the names of the columns, {}, look like a point", header.quoted()),
                );
                points
                    .notes
                    .push(note.doubting(DoubtKind::Header, "pass --no-header if they are one"));
            }
        }
        Some(header) if !is_header(header, options) && columns[0] != columns[1] => {
            points.notes.push(table::header_note(header))
        }
        // pandas numbers the columns that have no names.
        None if names::made_up_stem(first) == Some("")
            && body[1..].iter().any(|row| number::digits(row.cell(0)).is_none()) =>
        {
            points.notes.push(table::data_note(first, "a point"));
        }
        _ => {}
    }
    let id = options
        .id_column
        .as_ref()
        .map(|name| find_column(name, header.as_ref(), width))
        .transpose()?;
    let weights = weight_columns(&mut points, header.as_ref(), width, columns)?;
    let key = |it: &Condition| find_column(it.key(), header.as_ref(), width);
    let keys: Vec<_> = options.conditions.iter().map(key).collect::<Result<_>>()?;
    let mut unmatched = 0;
    let delimiter = preview.dialect.delimiter;
    if delimiter == b';' {
        points.marks.expect_commas();
        points.weights.numbers.expect_commas();
    }

    // A delimiter inside a cell, or a blank cell between blanks, moves the cells after it.
    let leading = columns[0].max(columns[1]) == 1 && options.z_column.is_none() && !xyz;
    let written = header.as_ref().map_or(first.written, |header| header.written);
    let mut rows = Rows::new(source, &preview, start, &options.control)?;
    let others = coordinates.z.into_iter().chain(id).chain(weights.iter().map(|it| it.0));
    rows.want_only(columns.into_iter().chain(others).chain(keys.iter().copied()).chain([0]));
    let (mut row, mut last_is_short, mut summary) = (Row::default(), false, None);
    // Joined files repeat their header. But under names such as `0,1`, such a row is a point.
    let repeatable = written_header.filter(|it| !columns.iter().all(|&at| it.is_number(at)));
    let shape = Shape::new(delimiter, width).filter(|_| {
        id.is_none() && weights.is_empty() && keys.is_empty() && first.written <= width
    });
    while rows.next(&mut row)? {
        if repeatable.is_some_and(|header| header.same_cells(&row)) {
            continue;
        }
        let cell =
            |key: &str| row.get(keys[options.conditions.iter().position(|it| it.key() == key)?]);
        if !Condition::all_hold(&options.conditions, cell) {
            unmatched += 1;
            continue;
        }
        // Points are known by their row, so an empty one cannot be passed over as a blank line is.
        let due = points.points.len() as u64 + u64::from(has_header);
        if preview.has_names && keys.is_empty() && row.line != due {
            points.push([None; 3], due)?;
        }
        add(&mut points, &row, coordinates).map_err(|error| error.at(row.line))?;
        last_is_short = row.written < first.written;
        summary = is_any(row.cell(0), SUMMARIES).then_some(row.line);
        let moved = if row.len() > width.max(written) {
            !leading || (row.is_number(2) && (width == 2 || delimiter == b','))
        } else {
            row.len() < width && delimiter == BLANKS && !leading
        };
        if moved {
            let cause =
                format!("this row has {} cells, but the table has {width} columns", row.len());
            return Err(Error::malformed(cause).at(row.line).with_mend(
                "put quotes round cells that contain the delimiter, or pass --delimiter",
            ));
        }
        if let Some(column) = id {
            points.label(row.get(column), row.line)?;
        }
        for (column, slot, name) in &weights {
            let cell =
                row.get(*column).or((options.places || options.all_vertex_weights).then_some(""));
            let cell = cell.ok_or_else(|| weights::missing(name, row.line))?;
            points.weights.set(*slot, points.points.len() as Vertex - 1, cell, row.line)?;
        }
        if let (Some(shape), Source::Text(text)) = (shape, &mut rows.source)
            && points.add_plain_rows(text, shape, columns, coordinates.z)? > 0
        {
            (last_is_short, summary) = (false, None);
        }
    }
    points.notes.extend(rows.note());
    if last_is_short && rows.ends_mid_line() && delimiter != BLANKS {
        return Err(Error::truncated("its last row breaks off"));
    }
    if let Some(line) = summary {
        let text =
            format!("line {line} looks like a summary of the rows above, but is taken for a point");
        points.notes.push(
            Note::new(NoteKind::DataAssumed, text)
                .doubting(DoubtKind::Rows, "remove it if it is none"),
        );
        refuse_total(&points.points).map_err(|error| error.at(line))?;
    }
    check_count(&preview.rows[..titles], points.points.len() as u64 + unmatched)?;
    match coordinates
        .z
        .map(|column| (column, header.as_ref().map_or("", |header| header.cell(column))))
    {
        Some((column, name)) => {
            let plain = !name.is_empty()
                && name.len() < 40
                && name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_');
            let option = if plain { name.to_owned() } else { (column + 1).to_string() };
            points.doubt_unused_z(&format!("the column {}", top.name(column)), &option);
        }
        None => points.remark_on_third_coordinate(),
    }
    Ok(PointFile { id_column: id, ..points.finish(format)? })
}

/// Each column that is wanted as weights, with its slot and its name.
fn weight_columns(
    points: &mut Collector,
    header: Option<&Row>,
    width: usize,
    coordinates: [usize; 2],
) -> Result<Vec<(usize, Slot, String)>> {
    let mut columns = Vec::new();
    let named = header.filter(|_| points.weights.takes_all()).into_iter().flat_map(Row::cells);
    for (column, name) in named.enumerate().filter(|(column, _)| !coordinates.contains(column)) {
        // pandas and R write the numbers of the rows under no name.
        if !name.is_empty() && !name.starts_with("__index") {
            columns.extend(points.weights.slot(name)?.map(|slot| (column, slot, name.to_owned())));
        }
    }
    for name in &points.options.vertex_weights {
        let (column, title) = weights::chosen_column(name, header, width)?;
        if let Some(slot) = points.weights.slot(name)? {
            points.weights.call(slot, &title);
            columns.push((column, slot, title));
        }
    }
    Ok(columns)
}

#[inline]
fn add(points: &mut Collector, row: &Row, Coordinates { place, z }: Coordinates) -> Result<()> {
    let in_column = z.and_then(|column| row.get(column));
    let column = match place {
        Place::Columns([x, y]) => {
            return points.push([row.get(x), row.get(y), in_column], row.line);
        }
        Place::Wkt(column) => column,
    };
    let Some(cell) = row.get(column) else { return points.push([None; 3], row.line) };
    let wkt::Point { srid, coordinates: [x, y, third] } = wkt::point(cell)?;
    if let Some(name) = srid.map(|srid| format!("SRID={srid}")) {
        let crs = Crs::parse(&name);
        if points.points.is_empty() {
            points.set_crs(crs.unwrap_or_default())?;
        } else if crs != points.crs {
            return Err(another_srid());
        }
    }
    points.push([x, y, if z.is_some() { in_column } else { third }], row.line)
}

fn refuse_total(points: &[[Decimal; 2]]) -> Result<()> {
    let Some((last, others @ [_, _, ..])) = points.split_last() else { return Ok(()) };
    let is_sum = |axis: usize| {
        let sum: f64 = others.iter().map(|point| point[axis].to_f64()).sum();
        (sum - last[axis].to_f64()).abs() <= 1e-3 * sum.abs()
    };
    if is_sum(0) && is_sum(1) {
        return Err(Error::malformed("this row is the total of those above, not a point")
            .with_mend("remove it"));
    }
    Ok(())
}

/// A lone number above the points is their count, or else a point that lacks a coordinate.
fn check_count(titles: &[Row], found: u64) -> Result<()> {
    match titles.last().and_then(|row| Some((number::digits(row.cell(0))?, row.line))) {
        Some((count, line)) if count != found => {
            let cause = format!(
                "this is neither a point, as a coordinate is missing, nor the number of points, {found}"
            );
            Err(Error::malformed(cause)
                .at(line)
                .with_mend("correct the line; or the file may be truncated"))
        }
        _ => Ok(()),
    }
}

/// Whether a row names the coordinates, by the usual names or by the user's.
fn is_header(row: &Row, options: &ReadOptions) -> bool {
    let chosen = [&options.x_column, &options.y_column, &options.z_column, &options.id_column];
    let chosen = chosen.into_iter().flatten().chain(&options.vertex_weights);
    let mut chosen = chosen.filter(|name| !number::is_number(name));
    let names_axis =
        |index| row.cells().take(10_000).filter_map(Axis::named).any(|axis| axis.index == index);
    chosen.any(|name| find_column(name, Some(row), 0).is_ok()) || (names_axis(0) && names_axis(1))
}

/// The number of title rows, and whether a header follows them.
fn top(rows: &[Row], options: &ReadOptions) -> (usize, bool) {
    let is_value = |cell: &str| number::entry(cell).is_some() || wkt::starts_point(cell);
    let values = |row: &Row| row.cells().filter(|cell| is_value(cell)).count();
    let reach = &rows[..rows.len().saturating_sub(1).min(MAX_TITLE_ROWS + 1)];
    let named = rows.iter().take(MAX_TITLE_ROWS + 1).position(|row| is_header(row, options));
    if let Some(at) = named.filter(|_| options.header != Some(false))
        && !rows[..at].iter().any(|row| values(row) > 1 && row.len() == rows[at].len())
    {
        return (at, true);
    }
    let is_count = |row: &Row| row.written == 1 && number::digits(row.cell(0)).is_some();
    let width = rows.last().map_or(0, Row::len);
    let above = reach
        .iter()
        .take_while(|row| !table::starts_with_sheet_error(row.cell(0)))
        .take_while(|row| {
            values(row) == 0
                || is_count(row)
                || (row.len() != width
                    && !is_value(row.cell(0))
                    && values(row) < 2
                    && row.len() > 2)
        });
    let above = above.count();
    let is_names = |row: &Row| {
        values(row) == 0
            && (row.len() > 1 || wkt::starts_point(rows[above].cell(0)))
            && row.len().abs_diff(rows[above].len()) <= 1
    };
    match (above.checked_sub(1).filter(|&at| is_names(&rows[at])), options.header) {
        (Some(at), header) => (at, header != Some(false)),
        (None, Some(header)) => (above, header && above < rows.len()),
        // pandas writes `,0,1` above an unnamed index and unnamed columns.
        (None, None) => (
            above,
            rows.get(above)
                .is_some_and(|row| row.get(0).is_none() && names::made_up_stem(row) == Some("")),
        ),
    }
}
