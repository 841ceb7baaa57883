//! A page as PNG. The font is built in, so the picture is the same on every machine.

use tiny_skia::{
    Color, ColorU8, FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, Rect, Stroke,
    Transform,
};
use ttf_parser::{Face, OutlineBuilder};

use crate::page::{
    Anchor, Cells, Colour, DOT_LENGTH, HALO_WIDTH, Mark, Page, RULE_WIDTH, Strokes, Style, Text,
    WHITE, WIDTH,
};

/// The pixels to one unit of the page.
pub(crate) const ZOOM: f64 = 3.0;

/// Strokes are filled this many at a time, since the rasteriser is slow on one very large path.
const STROKES_PER_PATH: usize = 64;

pub(crate) fn render(page: &Page) -> Vec<u8> {
    let [width, height] = [WIDTH, page.height].map(|length| (length * ZOOM) as u32);
    let mut canvas = Canvas(Pixmap::new(width, height).expect("a page has a modest size"));
    canvas.0.fill(Color::WHITE);
    for mark in &page.marks {
        match mark {
            Mark::Text(text) => canvas.text(text),
            Mark::Strokes { strokes, colour, width } => canvas.strokes(strokes, *colour, *width),
            Mark::Rectangle { frame, fill, outline } => {
                let [x, y, width, height] =
                    [frame.left, frame.top, frame.width, frame.height].map(|it| it as f32);
                let Some(rectangle) = Rect::from_xywh(x, y, width, height) else { continue };
                let path = PathBuilder::from_rect(rectangle);
                fill.iter().for_each(|&colour| canvas.fill(&path, colour));
                outline.iter().for_each(|&colour| canvas.stroke(&path, colour, RULE_WIDTH));
            }
            Mark::Cells { cells, palette } => canvas.cells(cells, palette),
        }
    }
    canvas.0.encode_png().expect("a picture of this size can be encoded in memory")
}

struct Canvas(Pixmap);

impl Canvas {
    fn fill(&mut self, path: &Path, colour: Colour) {
        self.0.fill_path(path, &paint(colour), FillRule::Winding, zoom(), None);
    }

    fn stroke(&mut self, path: &Path, colour: Colour, width: f64) {
        let (line_cap, line_join) = (LineCap::Round, LineJoin::Round);
        let stroke = Stroke { width: width as f32, line_cap, line_join, ..Stroke::default() };
        self.0.stroke_path(path, &paint(colour), &stroke, zoom(), None);
    }

    fn strokes(&mut self, strokes: &Strokes, colour: Colour, width: f64) {
        let mut polylines = strokes.iter().peekable();
        while polylines.peek().is_some() {
            let mut path = PathBuilder::new();
            for polyline in polylines.by_ref().take(STROKES_PER_PATH) {
                let &[[x, y], ref rest @ ..] = polyline else { continue };
                path.move_to(x, y);
                rest.iter().for_each(|&[x, y]| path.line_to(x, y));
                if rest.is_empty() {
                    path.line_to(x + DOT_LENGTH, y);
                }
            }
            path.finish().inspect(|path| self.stroke(path, colour, width));
        }
    }

    fn cells(&mut self, cells: &Cells, palette: &[Colour]) {
        let width = self.0.width() as usize;
        let pixel = |edge: f64, cell: usize| ((edge + cell as f64 * cells.side) * ZOOM) as usize;
        for (column, row, count, shade) in cells.runs() {
            let [red, green, blue] = palette[usize::from(shade)];
            let colour = ColorU8::from_rgba(red, green, blue, u8::MAX).premultiply();
            let [left, right] = [column, column + count].map(|it| pixel(cells.frame.left, it));
            for y in pixel(cells.frame.top, row)..pixel(cells.frame.top, row + 1) {
                self.0.pixels_mut()[y * width..][left..right].fill(colour);
            }
        }
    }

    fn text(&mut self, text: &Text) {
        let Some(path) = outline_of(text) else { return };
        if text.style == Style::Label {
            self.stroke(&path, WHITE, HALO_WIDTH);
        }
        self.fill(&path, text.colour);
    }
}

fn zoom() -> Transform {
    Transform::from_scale(ZOOM as f32, ZOOM as f32)
}

fn paint([red, green, blue]: Colour) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, u8::MAX);
    paint
}

/// The letters side by side, in a font about as wide as that of the SVG. One that it lacks is a box.
fn outline_of(text: &Text) -> Option<Path> {
    use dejavu::sans_condensed::{bold, regular};
    let face = Face::parse(if text.style.is_bold() { bold() } else { regular() }, 0).ok()?;
    let mut pen = Pen { path: PathBuilder::new(), x: 0.0 };
    for character in text.text.chars() {
        let glyph = face.glyph_index(character).unwrap_or_default();
        face.outline_glyph(glyph, &mut pen);
        pen.x += f32::from(face.glyph_hor_advance(glyph).unwrap_or_default());
    }
    let before_anchor = match text.anchor {
        Anchor::Start => 0.0,
        Anchor::Middle => pen.x / 2.0,
        Anchor::End => pen.x,
    };
    let scale = text.style.size() as f32 / f32::from(face.units_per_em());
    let placing = Transform::from_translate(-before_anchor, 0.0)
        .post_scale(scale, -scale)
        .post_rotate(if text.style == Style::Upright { -90.0 } else { 0.0 })
        .post_translate(text.place[0] as f32, text.place[1] as f32);
    pen.path.finish()?.transform(placing)
}

/// Adds glyphs to a path, `x` font units along the line.
struct Pen {
    path: PathBuilder,
    x: f32,
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.x + x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.x + x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.x + x1, y1, self.x + x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.cubic_to(self.x + x1, y1, self.x + x2, y2, self.x + x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
