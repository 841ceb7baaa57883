//! SVG plots on logarithmic axes.

use super::span::{Span, grouped};

const WIDTH: f64 = 720.0;
/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [&str; 4] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7"];

/// Maps values logarithmically to the pixels `from..to`.
struct Axis {
    low: f64,
    high: f64,
    from: f64,
    to: f64,
}

impl Axis {
    fn covering(values: impl Iterator<Item = f64>, from: f64, to: f64) -> Self {
        let ends = values.map(|v| (v, v)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (low, high) = ends.unwrap_or((1.0, 10.0));
        Self { low: low / 1.3, high: high * 1.3, from, to }
    }

    fn pixel(&self, value: f64) -> f64 {
        self.from + (self.to - self.from) * (value / self.low).ln() / (self.high / self.low).ln()
    }

    /// Round values on the axis: their pixels and labels.
    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let steps: &[u8] = if self.high / self.low > 300.0 { &[1] } else { &[1, 2, 5] };
        let values =
            (-6..12).flat_map(move |power| steps.iter().map(move |s| format!("{s}e{power}")));
        values.flat_map(|text| text.parse()).filter(|v| (self.low..=self.high).contains(v)).map(
            |v: f64| (self.pixel(v), if v < 1.0 { v.to_string() } else { grouped(v as usize) }),
        )
    }
}

struct Canvas(String);

impl Canvas {
    fn new(title: &str, height: f64) -> Self {
        let mut canvas = Self(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
             viewBox=\"0 0 {WIDTH} {height}\" font-family=\"sans-serif\" font-size=\"13\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
        ));
        canvas.text([WIDTH / 2.0, 20.0], "middle", "black", title);
        canvas
    }

    fn text(&mut self, [x, y]: [f64; 2], anchor: &str, colour: &str, text: &str) {
        let text = text.replace('&', "&amp;").replace('<', "&lt;");
        self.0 += &format!(
            "<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\" fill=\"{colour}\">{text}</text>\n",
            y + 4.0
        );
    }

    fn line(&mut self, [x1, y1]: [f64; 2], [x2, y2]: [f64; 2], colour: &str, width: u8) {
        self.0 += &format!(
            "<path d=\"M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}\" stroke=\"{colour}\" stroke-width=\"{width}\"/>\n"
        );
    }

    fn dot(&mut self, [x, y]: [f64; 2], colour: &str) {
        self.0 += &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"4\" fill=\"{colour}\"/>\n");
    }

    fn vertical_grid(&mut self, axis: &Axis, [top, bottom]: [f64; 2], unit: &str) {
        for (x, label) in axis.ticks() {
            self.line([x, top], [x, bottom], "#ddd", 1);
            self.text([x, bottom + 14.0], "middle", "#555", &(label + unit));
        }
    }

    fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}

/// A line for each series of (size, seconds). Runs that were cut off are left out.
pub fn growth(title: &str, sizes: &str, series: &[(&str, &[(usize, Span)])]) -> String {
    let known = |samples: &[(usize, Span)]| -> Vec<[f64; 2]> {
        samples.iter().filter_map(|(size, time)| Some([*size as f64, time.value()?])).collect()
    };
    let all: Vec<_> = series.iter().flat_map(|(_, samples)| known(samples)).collect();
    let (left, right, top, bottom) = (70.0, WIDTH - 130.0, 40.0, 330.0);
    let x_axis = Axis::covering(all.iter().map(|point| point[0]), left, right);
    let y_axis = Axis::covering(all.iter().map(|point| point[1]), bottom, top);
    let mut canvas = Canvas::new(title, bottom + 52.0);
    canvas.vertical_grid(&x_axis, [top, bottom], "");
    canvas.text([(left + right) / 2.0, bottom + 36.0], "middle", "#555", sizes);
    for (y, label) in y_axis.ticks() {
        canvas.line([left, y], [right, y], "#ddd", 1);
        canvas.text([left - 6.0, y], "end", "#555", &(label + " s"));
    }
    for (index, (name, samples)) in series.iter().enumerate() {
        let colour = COLOURS[index % COLOURS.len()];
        let place = |[x, y]: [f64; 2]| [x_axis.pixel(x), y_axis.pixel(y)];
        let points: Vec<_> = known(samples).into_iter().map(place).collect();
        points.windows(2).for_each(|pair| canvas.line(pair[0], pair[1], colour, 2));
        points.iter().for_each(|&point| canvas.dot(point, colour));
        let y = top + 10.0 + 20.0 * index as f64;
        canvas.dot([right + 18.0, y], colour);
        canvas.text([right + 28.0, y], "start", colour, name);
    }
    canvas.finish()
}
