//! From coordinates to the page.

use crate::axis::{tick_below, tick_left, ticks};
use crate::page::{Colour, Frame, LEFT, PLOT_WIDTH, Page, TOP, distance};

const LEAST_HEIGHT: f64 = 140.0;
const MOST_HEIGHT: f64 = 620.0;

/// The space between the outermost points and the frame.
const PADDING: f64 = 12.0;

const FRAME_COLOUR: Colour = [0x99; 3];

/// Stands between two places of a polyline that are not to be joined.
const BREAK: [f64; 2] = [f64::NAN; 2];

/// The plane with equal scales, or the globe in an equirectangular projection that is true to
/// scale at its middle latitude.
pub(crate) struct Projection {
    pub frame: Frame,
    /// On the globe, the longitude at which the map is cut.
    seam: Option<f64>,
    middle: [f64; 2],
    /// Pixels to the unit, on each axis.
    scale: [f64; 2],
}

impl Projection {
    /// Fits `points` to the page.
    pub fn new(points: impl Iterator<Item = [f64; 2]> + Clone, on_globe: bool) -> Self {
        let seam = on_globe.then(|| seam(points.clone()));
        let [(left, right), (bottom, top)] = [0, 1].map(|axis| {
            let values = points.clone().map(|point| unwrapped(seam, point)[axis]);
            values
                .map(|at| (at, at))
                .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
                .unwrap_or_default()
        });
        let middle = [(left + right) / 2.0, (bottom + top) / 2.0];
        let squeeze = match seam {
            Some(_) if right - left < 180.0 => middle[1].to_radians().cos().max(0.2),
            _ => 1.0,
        };
        let across = (PLOT_WIDTH - 2.0 * PADDING) / ((right - left) * squeeze);
        let fit = across.min((MOST_HEIGHT - 2.0 * PADDING) / (top - bottom));
        let scale = if fit.is_finite() { fit } else { 100.0 };
        let height = ((top - bottom) * scale + 2.0 * PADDING).max(LEAST_HEIGHT).round();
        let frame = Frame { left: LEFT, top: TOP, width: PLOT_WIDTH, height };
        Self { frame, seam, middle, scale: [scale * squeeze, scale] }
    }

    pub fn place(&self, point: [f64; 2]) -> [f64; 2] {
        let [x, y] = unwrapped(self.seam, point);
        [self.across(x), self.down(y)]
    }

    fn across(&self, x: f64) -> f64 {
        self.frame.left + self.frame.width / 2.0 + (x - self.middle[0]) * self.scale[0]
    }

    fn down(&self, y: f64) -> f64 {
        self.frame.top + self.frame.height / 2.0 - (y - self.middle[1]) * self.scale[1]
    }

    /// The places of `points`, with a [`BREAK`] where the short way between two crosses the seam.
    pub fn polyline(&self, points: impl Iterator<Item = [f64; 2]>) -> Vec<[f64; 2]> {
        let mut places: Vec<[f64; 2]> = Vec::new();
        for place in points.map(|point| self.place(point)) {
            let is_far = |last: &[f64; 2]| (place[0] - last[0]).abs() > 180.0 * self.scale[0];
            if self.seam.is_some() && places.last().is_some_and(is_far) {
                places.push(BREAK);
            }
            places.push(place);
        }
        places
    }

    /// The [`Self::polyline`] from `from` to `to`. On the globe it follows the great circle.
    pub fn route(&self, from: [f64; 2], to: [f64; 2]) -> Vec<[f64; 2]> {
        if self.seam.is_none() {
            return self.polyline([from, to].into_iter());
        }
        let [a, b] = [from, to].map(|point| {
            let [(sin_lon, cos_lon), (sin_lat, cos_lat)] =
                point.map(|at| at.to_radians().sin_cos());
            [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat]
        });
        let steps = (distance(self.place(from), self.place(to)) / 6.0).clamp(1.0, 24.0) as u32;
        let on_the_way = (1..steps).map(|step| {
            let share = f64::from(step) / f64::from(steps);
            let [x, y, z] = [0, 1, 2].map(|axis| a[axis] + (b[axis] - a[axis]) * share);
            [y.atan2(x), z.atan2(x.hypot(y))].map(f64::to_degrees)
        });
        self.polyline([from].into_iter().chain(on_the_way).chain([to]))
    }

    pub fn draw_axes(&self, page: &mut Page) {
        let frame = &self.frame;
        page.rectangle(*frame, None, Some(FRAME_COLOUR));
        for (axis, (length, spacing)) in
            [(frame.width, 80.0), (frame.height, 55.0)].into_iter().enumerate()
        {
            let half = length / 2.0 / self.scale[axis];
            let (low, high) = (self.middle[axis] - half, self.middle[axis] + half);
            let marks = match self.seam {
                Some(_) => degree_ticks(axis, low, high, length / spacing),
                None => ticks(low, high, length / spacing, 0.0),
            };
            for (value, label) in marks {
                match axis {
                    0 => tick_below(page, frame, self.across(value), &label),
                    _ => tick_left(page, frame, self.down(value), &label),
                }
            }
        }
    }
}

fn degree_ticks(axis: usize, low: f64, high: f64, most: f64) -> Vec<(f64, String)> {
    let wanted = (high - low) / most;
    let step = [30, 60, 90].into_iter().find(|&step| f64::from(step) >= wanted).unwrap_or(90);
    let values: Vec<f64> = match wanted > 20.0 {
        true => (-360..=540).step_by(step as usize).map(f64::from).collect(),
        false => ticks(low, high, most, 0.0).into_iter().map(|(value, _)| value).collect(),
    };
    let label = |value: f64| {
        let value = if axis == 0 { (value + 180.0).rem_euclid(360.0) - 180.0 } else { value };
        let size = (value.abs() * 1e9).round() / 1e9;
        let side = [["W", "E"], ["S", "N"]][axis][usize::from(value > 0.0)];
        format!("{size}°{}", if size % 180.0 == 0.0 { "" } else { side })
    };
    let shown = |value: &f64| (low..=high).contains(value) && (axis == 0 || value.abs() <= 90.0);
    values.into_iter().filter(shown).map(|value| (value, label(value))).collect()
}

/// The point with its longitude moved into the 360° east of the seam.
fn unwrapped(seam: Option<f64>, [x, y]: [f64; 2]) -> [f64; 2] {
    [seam.map_or(x, |seam| seam + (x - seam).rem_euclid(360.0)), y]
}

/// Where to cut the globe: at 180°, unless another gap between the points is far wider.
fn seam(points: impl Iterator<Item = [f64; 2]>) -> f64 {
    let mut occupied = [false; 360];
    for [longitude, _] in points {
        occupied[(longitude + 180.0).rem_euclid(360.0) as usize % 360] = true;
    }
    let empty = |degree: usize| !occupied[degree % 360];
    let gap_from = |start: usize| (start..start + 360).take_while(|&degree| empty(degree)).count();
    let usual = gap_from(0) + (0..360).rev().take_while(|&degree| empty(degree)).count();
    let widest = (0..360).max_by_key(|&start| gap_from(start)).unwrap_or(0);
    let cut = if gap_from(widest) > usual + 45 { (widest + gap_from(widest) / 2) % 360 } else { 0 };
    cut as f64 - 180.0
}
