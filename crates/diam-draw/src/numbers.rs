//! Numbers as a figure writes them.

/// A number with a comma between thousands.
pub(crate) fn grouped(number: u128) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// A number and its noun.
pub(crate) fn counted(number: u128, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// A length or a ratio, to the few digits that a figure needs.
pub(crate) fn rounded(value: f64) -> String {
    let short = format!("{value:.4e}");
    match value {
        0.0 | 1e-4..1e5 => short.parse().unwrap_or(value).to_string(),
        1e5..1e12 => format!("{value:.0}"),
        _ => short,
    }
}
