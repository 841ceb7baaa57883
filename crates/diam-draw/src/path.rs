//! A diametral path across a map.

use crate::page::{ACCENT, Anchor, Frame, INK, Page, Strokes, Style, WHITE, distance, printable};
use crate::plot::visible;
use crate::projection::Projection;

/// A path of more segments than this is drawn through evenly chosen points.
const MOST_SEGMENTS: usize = 2000;

/// Stops are marked if they are this far apart on average.
const STOP_SPACING: f64 = 9.0;

/// The most characters of a label that are shown, and the width of a bold one.
const LABEL_LENGTH: usize = 32;
const LETTER_WIDTH: f64 = 8.0;

/// One end of the path: where it lies, if that is known, and its label.
pub(crate) type End<'a> = (Option<[f64; 2]>, Option<&'a str>);

/// Draws the line through `course`, whose points are marked if they `are_stops`, and its ends.
pub(crate) fn draw_path(
    page: &mut Page,
    projection: &Projection,
    course: &[[f64; 2]],
    are_stops: bool,
    ends: [End; 2],
) {
    let [ref before @ .., last] = *course else { return };
    let stride = before.len().div_ceil(MOST_SEGMENTS).max(1);
    let points = Vec::from_iter(before.iter().copied().step_by(stride).chain([last]));
    let places = Vec::from_iter(points.iter().map(|&point| projection.place(point)));
    let route = points.array_windows().flat_map(|&[from, to]| projection.route(from, to));
    let mut route = Vec::from_iter(route);
    route.dedup();
    let (frame, mut line) = (projection.frame, Strokes::default());
    visible(&route, frame, 0.0).iter().for_each(|piece| line.push(piece));

    let is_inside = |place: &[f64; 2]| frame.clip([*place; 2]).is_some();
    let length: f64 = places.array_windows().map(|&[from, to]| distance(from, to)).sum();
    let has_stops = are_stops && length > STOP_SPACING * places.len() as f64;
    let stops = places.iter().copied().filter(|place| has_stops && is_inside(place));
    draw_line(page, &line, &Strokes::dots(stops));

    // Each label goes on the side that the path does not leave by.
    let inward = places.len().div_ceil(8).min(places.len() - 1);
    let onward = [places[inward], places[places.len() - 1 - inward]];
    for ((point, label), onward) in ends.into_iter().zip(onward) {
        let Some(place) = point.map(|it| projection.place(it)).filter(is_inside) else { continue };
        draw_end(page, place);
        label.inspect(|label| draw_label(page, frame, place, place[1] < onward[1], label));
    }
}

/// Draws the piece of path that stands in the legend, from `left` to `right`.
pub(crate) fn draw_sample(page: &mut Page, left: [f64; 2], right: [f64; 2]) {
    draw_line(page, &Strokes::line(left, right), &Strokes::default());
    [left, right].into_iter().for_each(|end| draw_end(page, end));
}

/// Draws the line on a white casing, which sets it off from any colour.
fn draw_line(page: &mut Page, line: &Strokes, stops: &Strokes) {
    for (colour, casing) in [(WHITE, 1.8), (ACCENT, 0.0)] {
        page.stroke(line.clone(), colour, 1.7 + casing);
        page.stroke(stops.clone(), colour, 4.6 + casing);
    }
}

fn draw_end(page: &mut Page, place: [f64; 2]) {
    for (colour, width) in [(WHITE, 12.0), (ACCENT, 10.0), (WHITE, 5.0)] {
        page.stroke(Strokes::dots([place]), colour, width);
    }
}

/// Writes a label beside an end, on the side where it fits.
fn draw_label(page: &mut Page, frame: Frame, [x, y]: [f64; 2], above: bool, label: &str) {
    let label = printable(label, LABEL_LENGTH);
    let room = LETTER_WIDTH * label.chars().count() as f64 + 12.0;
    let outward_left = x < frame.left + frame.width / 2.0;
    let left = if outward_left { x - room > frame.left } else { x + room > frame.right() };
    let (x, anchor) = if left { (x - 9.0, Anchor::End) } else { (x + 9.0, Anchor::Start) };
    let y = (if above { y - 6.0 } else { y + 15.0 }).clamp(frame.top + 13.0, frame.bottom() - 5.0);
    page.styled([x, y], anchor, INK, Style::Label, &label);
}
