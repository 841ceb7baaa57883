//! The tables under the text.

use diam::Number;
use diam_front::{Fields, Value};

/// Longer tables are thinned out, or summed over ranges.
const TABLE_ROWS: usize = 24;

const BAR_WIDTH: f64 = 40.0;

/// The pairs in each bin of `width` if there is one, and otherwise at each distance.
pub fn distribution(fields: &Fields, width: Option<f64>, heading: &str) -> String {
    let counts = &fields[if width.is_some() { "pairs_in_bin" } else { "pairs_at_distance" }];
    let estimated = counts.records().filter_map(|it| it["value"].number());
    let all = Vec::from_iter(
        estimated.map(|it| it.to_f64().round() as u64).chain(counts.histogram().iter().copied()),
    );
    // No pair is zero hops apart.
    let counts = all.get(usize::from(width.is_none())..).unwrap_or_default();
    let step = counts.len().div_ceil(TABLE_ROWS).max(1);
    let sums: Vec<u64> = counts.chunks(step).map(|chunk| chunk.iter().sum()).collect();
    let most = sums.iter().copied().max().unwrap_or(1);
    let rows = sums.iter().enumerate().map(|(row, &pairs)| {
        let (start, end) = (row * step, counts.len().min((row + 1) * step));
        let range = match width {
            Some(width) => format!(
                "{} to {}",
                significant(start as f64 * width),
                significant(end as f64 * width)
            ),
            None if start + 1 == end => end.to_string(),
            None => format!("{}-{end}", start + 1),
        };
        let bar = "#".repeat((BAR_WIDTH * pairs as f64 / most as f64).round() as usize);
        ([range, pairs.to_string()], bar)
    });
    columns(["distance", heading], rows.collect())
}

/// To six significant digits.
pub fn significant(real: f64) -> String {
    let rounded: f64 = format!("{real:.5e}").parse().unwrap_or(real);
    if is_plain(rounded) { rounded.to_string() } else { format!("{rounded:e}") }
}

/// Whether it reads well with no exponent.
pub fn is_plain(real: f64) -> bool {
    real == 0.0 || (1e-7..1e21).contains(&real)
}

/// A count in full, and a ratio to two decimals.
pub fn cell(value: &Value) -> String {
    match value.number() {
        Some(Number::Whole(count)) => count.to_string(),
        Some(Number::Real(ratio)) => format!("{ratio:.2}"),
        None => String::new(),
    }
}

/// The records of `list`, with a column for each of `names`.
pub fn records<const N: usize>(list: &Value, names: [&str; N]) -> String {
    let all: Vec<_> = list.records().collect();
    let step = all.len().div_ceil(TABLE_ROWS).max(1);
    let shown = all.iter().enumerate().filter(|(at, _)| at % step == 0 || at + 1 == all.len());
    let rows = shown.map(|(_, row)| (names.map(|name| cell(&row[name])), String::new()));
    let headings = names.map(|name| name.replace("_per_", " a "));
    columns(headings.each_ref().map(String::as_str), rows.collect())
}

/// A blank line and then right-aligned columns, each row with a remark after it.
fn columns<const N: usize>(headings: [&str; N], mut rows: Vec<([String; N], String)>) -> String {
    if rows.is_empty() {
        return String::new();
    }
    rows.insert(0, (headings.map(str::to_owned), String::new()));
    let widths: [_; N] =
        std::array::from_fn(|i| rows.iter().map(|(cells, _)| cells[i].len()).max().unwrap_or(0));
    let mut text = "\n".to_owned();
    for (cells, remark) in rows {
        let cells = cells.iter().zip(widths).map(|(cell, width)| format!("{cell:>width$}  "));
        text += (cells.collect::<String>() + &remark).trim_end();
        text += "\n";
    }
    text
}
