//! The tables under the text.

use diam::Number;
use diam_front::Value;

/// Longer tables are thinned out, or summed over ranges.
const TABLE_ROWS: usize = 24;

const BAR_WIDTH: f64 = 40.0;

/// The pairs in each bin of `width` if there is one, and otherwise at each distance. `counts` are
/// whole, weighted or estimated.
pub fn distribution(counts: &Value, width: Option<f64>, heading: &str) -> String {
    let estimated = counts.records().filter_map(|it| it["value"].number());
    let estimated = estimated.map(|it| it.to_f64().round() as u64);
    let whole = estimated.chain(counts.histogram().iter().copied()).map(Number::from);
    let all = Vec::from_iter(whole.chain(counts.items().iter().filter_map(Value::number)));
    // No pair is zero hops apart.
    let counts = all.get(usize::from(width.is_none())..).unwrap_or_default();
    let step = counts.len().div_ceil(TABLE_ROWS).max(1);
    let add = |sum, &more: &Number| match (sum, more) {
        (Number::Whole(sum), Number::Whole(more)) => Number::Whole(sum + more),
        _ => Number::Real(sum.to_f64() + more.to_f64()),
    };
    let sums = Vec::from_iter(counts.chunks(step).map(|it| it.iter().fold(Number::Whole(0), add)));
    let most = sums.iter().map(|it| it.to_f64()).fold(0.0, f64::max);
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
        let bar = "#".repeat((BAR_WIDTH * pairs.to_f64() / most).round() as usize);
        (vec![range, amount(pairs)], bar)
    });
    columns(vec!["distance".to_owned(), heading.to_owned()], rows.collect())
}

/// To six significant digits.
pub fn significant(real: f64) -> String {
    let rounded: f64 = format!("{real:.5e}").parse().unwrap_or(real);
    if is_plain(rounded) { rounded.to_string() } else { format!("{rounded:e}") }
}

/// A count or a sum of weights: in full if it is whole or large, and otherwise as [`significant`].
pub fn amount(number: Number) -> String {
    match number {
        Number::Real(real) if (1e6..1e15).contains(&real) => format!("{real:.0}"),
        Number::Real(real) => significant(real),
        Number::Whole(whole) => whole.to_string(),
    }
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
    let rows = shown.map(|(_, row)| (names.map(|name| cell(&row[name])).into(), String::new()));
    let headings = names.map(|name| name.replace("_per_", " a "));
    columns(headings.into(), rows.collect())
}

/// A blank line and then right-aligned columns, each row with a remark after it.
pub fn columns(headings: Vec<String>, mut rows: Vec<(Vec<String>, String)>) -> String {
    if rows.is_empty() {
        return String::new();
    }
    let count = headings.len();
    rows.insert(0, (headings, String::new()));
    let width = |at: usize| rows.iter().map(|(cells, _)| cells[at].chars().count()).max();
    let widths = Vec::from_iter((0..count).filter_map(width));
    let mut text = "\n".to_owned();
    for (cells, remark) in rows {
        let cells = cells.iter().zip(&widths).map(|(cell, width)| format!("{cell:>width$}  "));
        text += (cells.collect::<String>() + &remark).trim_end();
        text += "\n";
    }
    text
}
