//! The distance distribution as bars.

use crate::axis::{tick_below, tick_left, ticks};
use crate::numbers::{counted, rounded};
use crate::page::{
    ACCENT, Anchor, Colour, Frame, INK, LEFT, MUTED, PLOT_WIDTH, Page, Strokes, Style, TOP, WHITE,
};
use crate::png;
use crate::svg::Svg;

/// With more distances than this, a bar stands for several.
const MOST_BARS: usize = 160;

const BAR_COLOUR: Colour = [0x2c, 0x72, 0x8e];
const GRID_COLOUR: Colour = [0xe3; 3];

/// A histogram of the distances between pairs, with their mean. It has at most 160 bars.
///
/// ```
/// let svg = diam_draw::Histogram::new(&[0, 3, 2, 1]).to_svg();
/// assert!(svg.contains("6 pairs: diameter 3") && svg.contains("mean 1.67"));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Histogram<'a> {
    /// The pairs at distance 1, 2 and so on, or in each bin, up to the last that has any.
    pairs: &'a [u64],
    bins: Option<Bins>,
    title: &'a str,
    unreachable: u64,
}

/// What the counts in bins do not tell.
#[derive(Clone, Copy, Debug)]
struct Bins {
    width: f64,
    mean: f64,
    diameter: f64,
}

impl<'a> Histogram<'a> {
    /// A histogram of the number of pairs at each distance. The entry for distance 0 is ignored.
    pub fn new(pairs_at_distance: &'a [u64]) -> Self {
        let last = pairs_at_distance.iter().rposition(|&count| count > 0).unwrap_or(0);
        let pairs = pairs_at_distance.get(1..=last).unwrap_or_default();
        Self { pairs, bins: None, title: "Distances", unreachable: 0 }
    }

    /// A histogram of the pairs in bins of a positive `width`, the first of which starts at zero. The
    /// exact `mean` and `diameter` are shown with it.
    pub fn of_bins(pairs_in_bin: &'a [u64], width: f64, mean: f64, diameter: f64) -> Self {
        Self { pairs: pairs_in_bin, bins: Some(Bins { width, mean, diameter }), ..Self::new(&[]) }
    }

    /// Sets the heading.
    pub fn with_title(self, title: &'a str) -> Self {
        Self { title, ..self }
    }

    /// Says in the caption that this many pairs have no path, if there are any.
    pub fn with_unreachable_pairs(self, unreachable: u64) -> Self {
        Self { unreachable, ..self }
    }

    /// The figure, as an SVG document.
    pub fn to_svg(&self) -> String {
        Svg(&self.page()).to_string()
    }

    /// The figure, as a PNG file that is 2,280 pixels wide.
    pub fn to_png(&self) -> Vec<u8> {
        png::render(&self.page())
    }

    fn page(&self) -> Page {
        let sum = |counts: &[u64]| counts.iter().map(|&count| u128::from(count)).sum::<u128>();
        let (total, diameter) = (sum(self.pairs), self.pairs.len());
        let frame = Frame { left: LEFT, top: TOP + 22.0, width: PLOT_WIDTH, height: 290.0 };
        let mut page = Page::new(frame.bottom() + 52.0, self.title, &self.caption(total));
        let per_bar = diameter.div_ceil(MOST_BARS).max(1);
        let percent = |counts| 100.0 * sum(counts) as f64 / total as f64;
        let shares: Vec<f64> = self.pairs.chunks(per_bar).map(percent).collect();
        let highest = 1.06 * shares.iter().copied().reduce(f64::max).unwrap_or(100.0);
        let span = (shares.len() * per_bar).max(1) as f64;
        let across = |distance: f64| {
            let place = self.bins.map_or(distance - 0.5, |bins| distance / bins.width);
            frame.left + place / span * frame.width
        };
        let down = |share: f64| frame.bottom() - share / highest * frame.height;
        for (share, label) in ticks(0.0, highest, 7.0, 0.0) {
            page.line([frame.left, down(share)], [frame.right(), down(share)], GRID_COLOUR);
            tick_left(&mut page, &frame, down(share), &format!("{label}%"));
        }
        let slot = frame.width * per_bar as f64 / span;
        for (bar, &share) in shares.iter().enumerate().filter(|(_, share)| **share > 0.0) {
            // The rare distances near the diameter must stay visible.
            let height = (frame.bottom() - down(share)).max(1.2);
            let left = frame.left + slot * (bar as f64 + 0.08);
            let bar = Frame { left, top: frame.bottom() - height, width: 0.84 * slot, height };
            page.rectangle(bar, Some(BAR_COLOUR), None);
        }
        page.line([frame.left, frame.bottom()], [frame.right(), frame.bottom()], MUTED);
        for (distance, label) in self.ticks() {
            tick_below(&mut page, &frame, across(distance), &label);
        }
        let unit = match self.bins {
            Some(bins) => format!("{} to a bar", rounded(bins.width * per_bar as f64)),
            None if per_bar == 1 => "hops".to_owned(),
            None => format!("hops, {per_bar} to a bar"),
        };
        let middle = [frame.left + frame.width / 2.0, frame.bottom() + 38.0];
        page.text(middle, Anchor::Middle, INK, &format!("Distance ({unit})"));
        let beside = [22.0, frame.top + frame.height / 2.0];
        page.styled(beside, Anchor::Middle, INK, Style::Upright, "Share of pairs");
        if total > 0 {
            let hops = (1..).zip(self.pairs).map(|(distance, &count)| distance * u128::from(count));
            let mean = self.bins.map_or(hops.sum::<u128>() as f64 / total as f64, |bins| bins.mean);
            let label = if self.bins.is_some() { rounded(mean) } else { format!("{mean:.2}") };
            let line =
                Strokes::line([across(mean), frame.top - 4.0], [across(mean), frame.bottom()]);
            page.stroke(line.clone(), WHITE, 3.0);
            page.stroke(line, ACCENT, 1.4);
            page.text(
                [across(mean), frame.top - 10.0],
                Anchor::Middle,
                ACCENT,
                &format!("mean {label}"),
            );
        }
        page
    }

    fn ticks(&self) -> Vec<(f64, String)> {
        let count = self.pairs.len() as f64;
        match self.bins {
            Some(bins) => ticks(0.0, (count * bins.width).min(f64::MAX), 10.0, 0.0),
            None => ticks(1.0, count, if count < 100.0 { 20.0 } else { 10.0 }, 1.0),
        }
    }

    fn caption(&self, total: u128) -> String {
        let pairs = counted(total, "pair");
        let diameter =
            self.bins.map_or(self.pairs.len().to_string(), |bins| rounded(bins.diameter));
        match self.unreachable {
            0 => format!("{pairs}: diameter {diameter}"),
            apart => format!(
                "{pairs} with a path, {} without: largest finite distance {diameter}",
                counted(apart.into(), "pair")
            ),
        }
    }
}
