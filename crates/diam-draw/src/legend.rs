//! The colour bar under a map.

use crate::axis::{tick_below, ticks};
use crate::colours::{FIRST_SHADE, Scale};
use crate::numbers::rounded;
use crate::page::{Anchor, DIGIT_WIDTH, Frame, INK, LEFT, MUTED, Page, printable};

const WIDEST_BAR: f64 = 320.0;
const WIDEST_SHADE: f64 = 36.0;

/// The most characters of a name that are shown.
const NAME_LENGTH: usize = 56;

const MOST_TICKS: u8 = 11;

/// The least space between two numbers.
const GAP: f64 = 12.0;

/// A number under the bar, and how far along the bar it stands.
type Tick = (f64, String);

pub(crate) fn draw_colour_bar(page: &mut Page, scale: Scale, name: &str, top: f64) {
    page.text([LEFT, top], Anchor::Start, INK, &printable(name, NAME_LENGTH));
    let count = f64::from(scale.shade_count());
    let width = WIDEST_SHADE.min(WIDEST_BAR / count);
    let bar = Frame { left: LEFT, top: top + 8.0, width: width * count, height: 12.0 };
    for at in 0..scale.shade_count() {
        let (left, colour) = (LEFT + width * f64::from(at), Some(scale.colour(FIRST_SHADE + at)));
        page.rectangle(Frame { left, width, ..bar }, colour, colour);
    }
    for (along, label) in bar_ticks(scale, bar.width) {
        tick_below(page, &bar, LEFT + along, &label);
    }
    if scale.is_root {
        page.text([LEFT, bar.bottom() + 32.0], Anchor::Start, MUTED, "On a square-root scale");
    }
}

/// As many round numbers as fit side by side, or else the ends of the scale.
fn bar_ticks(scale: Scale, width: f64) -> Vec<Tick> {
    let placed = |(value, label): (f64, String)| (scale.share(value) * width, label);
    let spelled = |value: f64| placed((value, rounded(value)));
    let sets = (2..=MOST_TICKS).rev().map(f64::from).map(|most| match scale.is_root {
        true => Vec::from_iter(root_ticks(scale, most).map(spelled)),
        false => ticks(scale.low, scale.high, most, scale.step).into_iter().map(placed).collect(),
    });
    let mut sets = sets.chain([vec![spelled(scale.low), spelled(scale.high)]]);
    let fitting = sets.find(|set| set.len() > 1 && set.array_windows().all(are_apart));
    fitting.unwrap_or_else(|| vec![spelled(scale.high)])
}

/// Values at about even steps along a square-root scale, each rounded to one digit.
fn root_ticks(scale: Scale, most: f64) -> impl Iterator<Item = f64> {
    let step = |at: f64| scale.low + (scale.high - scale.low) * (at / most).powi(2);
    let round = |value: f64| format!("{value:.0e}").parse().unwrap_or(value);
    let mut values = Vec::from_iter((0..=most as u8).map(f64::from).map(step).map(round));
    values.dedup();
    values.into_iter().filter(move |value| (scale.low..=scale.high).contains(value))
}

fn are_apart([(left, first), (right, second)]: &[Tick; 2]) -> bool {
    let characters = first.chars().count() + second.chars().count();
    right - left >= characters as f64 * DIGIT_WIDTH / 2.0 + GAP
}
