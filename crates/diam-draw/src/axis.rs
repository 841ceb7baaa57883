//! Round numbers along an axis.

use crate::page::{Anchor, Frame, MUTED, Page};

/// At most `most + 1` round values from `low` to `high`, at least `least_step` apart, each with
/// its label.
pub(crate) fn ticks(low: f64, high: f64, most: f64, least_step: f64) -> Vec<(f64, String)> {
    // Closer ticks than this could not be told apart in an `f64`.
    let wanted = ((high - low) / most.max(1.0)).max(low.abs().max(high.abs()) * 1e-13);
    let wanted = wanted.max(least_step).max(1e-300);
    let power = 10f64.powf(wanted.log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|digit| digit * power);
    let step = steps.into_iter().find(|&step| step >= wanted).unwrap_or(10.0 * power);
    let last_digit = (step.log10() + 1e-9).floor();
    let label = |value: f64| match last_digit {
        _ if value == 0.0 => "0".to_owned(),
        -6.0..=6.0 => format!("{value:.*}", (-last_digit).max(0.0) as usize),
        _ => format!("{value:.*e}", ((value.abs().log10() + 1e-9).floor() - last_digit) as usize),
    };
    let values =
        ((low / step).ceil() as i64..=(high / step).floor() as i64).map(|n| n as f64 * step);
    values.map(|value| (value, label(value).replace('-', "−"))).collect()
}

/// Draws a tick at `x`, under the frame.
pub(crate) fn tick_below(page: &mut Page, frame: &Frame, x: f64, label: &str) {
    page.line([x, frame.bottom()], [x, frame.bottom() + 4.0], MUTED);
    page.text([x, frame.bottom() + 17.0], Anchor::Middle, MUTED, label);
}

/// Draws a tick at `y`, left of the frame.
pub(crate) fn tick_left(page: &mut Page, frame: &Frame, y: f64, label: &str) {
    page.line([frame.left - 4.0, y], [frame.left, y], MUTED);
    page.text([frame.left - 7.0, y + 4.0], Anchor::End, MUTED, label);
}
