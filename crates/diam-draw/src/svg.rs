//! A page as SVG.

use std::fmt::{self, Display, Formatter};

use crate::page::{
    Anchor, Cells, Colour, DOT_LENGTH, FONT_SIZE, Frame, HALO_WIDTH, Mark, Page, RULE_WIDTH,
    Strokes, Style, Text, WIDTH,
};

/// Displays as the whole document.
pub(crate) struct Svg<'a>(pub &'a Page);

/// A cell is drawn this many times as wide as it is, so that no gaps show between cells.
const CELL_OVERLAP: f64 = 1.5;

impl Display for Svg<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let Page { height, title, marks } = self.0;
        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="Helvetica, Arial, sans-serif" font-size="{FONT_SIZE}">"#
        )?;
        writeln!(f, "<title>{}</title>", escaped(title))?;
        writeln!(f, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
        for mark in marks {
            match mark {
                Mark::Text(text) => write_text(f, text)?,
                Mark::Strokes { strokes, colour, width } => {
                    write_path(f, fmt::from_fn(|f| write_strokes(f, strokes)), *colour, *width)?;
                }
                Mark::Rectangle { frame: Frame { left, top, width, height }, fill, outline } => {
                    let [fill, outline] = [fill, outline].map(|it| it.map_or("none".into(), hex));
                    writeln!(
                        f,
                        r#"<rect x="{left:.2}" y="{top:.2}" width="{width:.2}" height="{height:.2}" fill="{fill}" stroke="{outline}" stroke-width="{RULE_WIDTH}"/>"#
                    )?;
                }
                Mark::Cells { cells, palette } => write_cells(f, cells, palette)?,
            }
        }
        writeln!(f, "</svg>")
    }
}

fn write_text(f: &mut Formatter, text: &Text) -> fmt::Result {
    let &Text { place: [x, y], anchor, colour, style, ref text } = text;
    let anchor = match anchor {
        Anchor::Start => "start",
        Anchor::Middle => "middle",
        Anchor::End => "end",
    };
    let mut tag = format!(r#"text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}""#);
    tag += &format!(r#" fill="{}""#, hex(colour));
    if style.is_bold() {
        tag += &format!(r#" font-size="{}" font-weight="bold""#, style.size());
    }
    if style == Style::Upright {
        tag += &format!(r#" transform="rotate(-90 {x:.1} {y:.1})""#);
    }
    let text = escaped(text);
    if style == Style::Label {
        let halo = format!(r#"stroke="white" stroke-width="{HALO_WIDTH}" stroke-linejoin="round""#);
        writeln!(f, "<{tag} {halo}>{text}</text>")?;
    }
    writeln!(f, "<{tag}>{text}</text>")
}

fn write_strokes(f: &mut Formatter, strokes: &Strokes) -> fmt::Result {
    for polyline in strokes.iter() {
        for (at, [x, y]) in polyline.iter().enumerate() {
            write!(f, "{}{x:.1} {y:.1}", if at == 0 { 'M' } else { 'L' })?;
        }
        if polyline.len() == 1 {
            write!(f, "h{DOT_LENGTH}")?;
        }
    }
    Ok(())
}

/// Draws each run of equal cells in a row as one stroke.
fn write_cells(f: &mut Formatter, cells: &Cells, palette: &[Colour]) -> fmt::Result {
    let mut paths = vec![String::new(); palette.len()];
    for (column, row, count, shade) in cells.runs() {
        let length = if count == 1 { DOT_LENGTH } else { count as f32 - 1.0 };
        paths[usize::from(shade)] += &format!("M{column} {row}h{length}");
    }
    let side = cells.side;
    let [x, y] = [cells.frame.left, cells.frame.top].map(|edge| edge + side / 2.0);
    writeln!(f, r#"<g transform="translate({x} {y}) scale({side})">"#)?;
    for (path, &colour) in paths.iter().zip(palette).filter(|(path, _)| !path.is_empty()) {
        write_path(f, path, colour, CELL_OVERLAP)?;
    }
    writeln!(f, "</g>")
}

fn write_path(f: &mut Formatter, path: impl Display, colour: Colour, width: f64) -> fmt::Result {
    writeln!(
        f,
        r#"<path d="{path}" fill="none" stroke="{}" stroke-width="{width:.2}" stroke-linecap="round" stroke-linejoin="round"/>"#,
        hex(colour)
    )
}

fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
