//! The page that every figure is drawn on.

use std::fmt::{self, Write};

pub(crate) const WIDTH: f64 = 760.0;

/// The left edge of the heading and the plot, and the plot's top.
pub(crate) const LEFT: f64 = 72.0;
pub(crate) const TOP: f64 = 66.0;
pub(crate) const PLOT_WIDTH: f64 = WIDTH - LEFT - 32.0;

pub(crate) const INK: &str = "#222";
pub(crate) const MUTED: &str = "#555";
pub(crate) const ACCENT: &str = "#d7301f";

/// A rectangle on the page.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Frame {
    pub fn right(&self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(&self) -> f64 {
        self.top + self.height
    }
}

pub(crate) struct Page(String);

impl Page {
    pub fn new(height: f64, title: &str, subtitle: &str) -> Self {
        let (mut page, title) = (Self(String::new()), plain(title, 70));
        page.add(format_args!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height:.0}" viewBox="0 0 {WIDTH} {height:.0}" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="{INK}">"#
        ));
        page.add(format_args!("<title>{title}</title>"));
        page.add(format_args!(r#"<rect width="100%" height="100%" fill="white"/>"#));
        page.add(format_args!(
            r#"<text x="{LEFT}" y="30" font-size="17" font-weight="bold">{title}</text>"#
        ));
        page.text([LEFT, 50.0], "start", MUTED, subtitle);
        page
    }

    /// Adds a line of markup. Text from outside must have been through [`plain`].
    pub fn add(&mut self, markup: fmt::Arguments) {
        // Writing to a `String` cannot fail.
        let _ = writeln!(self.0, "{markup}");
    }

    pub fn text(&mut self, [x, y]: [f64; 2], anchor: &str, colour: &str, text: &str) {
        let text = plain(text, 120);
        self.add(format_args!(
            r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" fill="{colour}">{text}</text>"#
        ));
    }

    pub fn line(&mut self, [x1, y1]: [f64; 2], [x2, y2]: [f64; 2], colour: &str) {
        self.stroke(&format!("M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}"), colour, 0.8);
    }

    pub fn stroke(&mut self, path: &str, colour: &str, width: f64) {
        self.add(format_args!(
            r#"<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width:.2}" stroke-linecap="round" stroke-linejoin="round"/>"#
        ));
    }

    pub fn rectangle(&mut self, frame: Frame, fill: &str, stroke: &str) {
        let Frame { left, top, width, height } = frame;
        self.add(format_args!(
            r#"<rect x="{left:.2}" y="{top:.2}" width="{width:.2}" height="{height:.2}" fill="{fill}" stroke="{stroke}" stroke-width="0.8"/>"#
        ));
    }

    pub fn finish(mut self) -> String {
        self.add(format_args!("</svg>"));
        self.0
    }
}

/// At most `limit` characters of `text`, as XML text: markup is escaped, and characters that XML
/// forbids, or that would turn the text round, are replaced.
pub(crate) fn plain(text: &str, limit: usize) -> String {
    let mut escaped = String::new();
    for character in text.chars().take(limit) {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => {
                escaped.push(char::REPLACEMENT_CHARACTER);
            }
            _ if character.is_control() => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(character),
        }
    }
    escaped.extend(text.chars().nth(limit).map(|_| '…'));
    escaped
}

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
