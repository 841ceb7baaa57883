//! The page that every figure is drawn on: a list of marks, which `svg` and `png` render.

pub(crate) const WIDTH: f64 = 760.0;

/// The left edge of the heading and the plot, and the plot's top.
pub(crate) const LEFT: f64 = 72.0;
pub(crate) const TOP: f64 = 66.0;
pub(crate) const PLOT_WIDTH: f64 = WIDTH - LEFT - 32.0;

pub(crate) const FONT_SIZE: f64 = 12.0;

/// No digit is wider than this at [`FONT_SIZE`].
pub(crate) const DIGIT_WIDTH: f64 = 7.0;

/// The width of axes, ticks and the outlines of rectangles.
pub(crate) const RULE_WIDTH: f64 = 0.8;

/// The width of the white outline that sets text off from what lies under it.
pub(crate) const HALO_WIDTH: f64 = 3.5;

/// A dot is a stroke of this length with round ends. Some viewers skip one of no length.
pub(crate) const DOT_LENGTH: f32 = 0.01;

/// The most characters that are shown of the heading, and of any other text.
const TITLE_LENGTH: usize = 70;
const TEXT_LENGTH: usize = 120;

/// Red, green and blue.
pub(crate) type Colour = [u8; 3];

pub(crate) const INK: Colour = [0x22; 3];
pub(crate) const MUTED: Colour = [0x55; 3];
pub(crate) const WHITE: Colour = [0xff; 3];
pub(crate) const ACCENT: Colour = [0xd7, 0x30, 0x1f];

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

    /// The part of a segment that lies inside, by the method of Liang and Barsky.
    pub fn clip(&self, [from, to]: [[f64; 2]; 2]) -> Option<[[f64; 2]; 2]> {
        let ranges = [self.left..=self.right(), self.top..=self.bottom()];
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        for (axis, range) in ranges.iter().enumerate() {
            let run = to[axis] - from[axis];
            if !run.is_finite() || (run == 0.0 && !range.contains(&from[axis])) {
                return None;
            } else if run != 0.0 {
                let [a, b] = [range.start(), range.end()].map(|side| (side - from[axis]) / run);
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            }
        }
        // From very far away, rounding may miss the frame.
        let at = |share| {
            let [x, y] = between(from, to, share);
            [x.clamp(self.left, self.right()), y.clamp(self.top, self.bottom())]
        };
        (enter <= leave).then(|| [at(enter), if leave == 1.0 { to } else { at(leave) }])
    }
}

/// The point that lies this share of the way from `from` to `to`.
pub(crate) fn between(from: [f64; 2], to: [f64; 2], share: f64) -> [f64; 2] {
    [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * share)
}

pub(crate) fn distance(from: [f64; 2], to: [f64; 2]) -> f64 {
    (to[0] - from[0]).hypot(to[1] - from[1])
}

/// Polylines. One of a single point is a dot.
#[derive(Clone, Debug, Default)]
pub(crate) struct Strokes {
    points: Vec<[f32; 2]>,
    starts: Vec<usize>,
}

impl Strokes {
    pub fn dots(places: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let mut dots = Self::default();
        places.into_iter().for_each(|place| dots.push(&[place]));
        dots
    }

    pub fn line(from: [f64; 2], to: [f64; 2]) -> Self {
        let mut line = Self::default();
        line.push(&[from, to]);
        line
    }

    pub fn push(&mut self, polyline: &[[f64; 2]]) {
        self.starts.push(self.points.len());
        self.points.extend(polyline.iter().map(|point| point.map(|at| at as f32)));
    }

    pub fn iter(&self) -> impl Iterator<Item = &[[f32; 2]]> {
        let ends = self.starts.iter().copied().skip(1).chain([self.points.len()]);
        self.starts.iter().zip(ends).map(|(&start, end)| &self.points[start..end])
    }
}

/// A grid of square cells over a frame, each empty or of one colour.
#[derive(Clone, Debug)]
pub(crate) struct Cells {
    pub frame: Frame,
    pub side: f64,
    pub columns: usize,
    /// Row by row, the place of each cell's colour in a palette.
    pub shades: Vec<Option<u8>>,
}

impl Cells {
    pub fn empty(frame: Frame, side: f64) -> Self {
        let [columns, rows] = [frame.width, frame.height].map(|it| (it / side).ceil() as usize);
        Self { frame, side, columns, shades: vec![None; columns * rows] }
    }

    /// Each run of equal cells in a row: its first column, its row, its length and its shade.
    pub fn runs(&self) -> impl Iterator<Item = (usize, usize, usize, u8)> {
        self.shades.chunks(self.columns).enumerate().flat_map(|(row, cells)| {
            let mut end = 0;
            cells.chunk_by(|a, b| a == b).filter_map(move |run| {
                end += run.len();
                Some((end - run.len(), row, run.len(), run[0]?))
            })
        })
    }
}

/// Which point of a text lies at its place.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Style {
    Plain,
    Heading,
    /// Bold, with a white halo.
    Label,
    /// Read from the bottom up.
    Upright,
}

impl Style {
    pub fn size(self) -> f64 {
        if self == Self::Heading { 17.0 } else { FONT_SIZE }
    }

    pub fn is_bold(self) -> bool {
        matches!(self, Self::Heading | Self::Label)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Text {
    pub place: [f64; 2],
    pub anchor: Anchor,
    pub colour: Colour,
    pub style: Style,
    /// It has been through [`printable`].
    pub text: String,
}

#[derive(Clone, Debug)]
pub(crate) enum Mark {
    Text(Text),
    Strokes { strokes: Strokes, colour: Colour, width: f64 },
    Rectangle { frame: Frame, fill: Option<Colour>, outline: Option<Colour> },
    Cells { cells: Cells, palette: Vec<Colour> },
}

pub(crate) struct Page {
    pub height: f64,
    pub title: String,
    /// From the bottom to the top.
    pub marks: Vec<Mark>,
}

impl Page {
    pub fn new(height: f64, title: &str, subtitle: &str) -> Self {
        let title = printable(title, TITLE_LENGTH);
        let mut page = Self { height: height.round(), title: title.clone(), marks: Vec::new() };
        page.styled([LEFT, 30.0], Anchor::Start, INK, Style::Heading, &title);
        page.text([LEFT, 50.0], Anchor::Start, MUTED, subtitle);
        page
    }

    pub fn text(&mut self, place: [f64; 2], anchor: Anchor, colour: Colour, text: &str) {
        self.styled(place, anchor, colour, Style::Plain, text);
    }

    pub fn styled(
        &mut self,
        place: [f64; 2],
        anchor: Anchor,
        colour: Colour,
        style: Style,
        text: &str,
    ) {
        let text = printable(text, TEXT_LENGTH);
        self.marks.push(Mark::Text(Text { place, anchor, colour, style, text }));
    }

    pub fn line(&mut self, from: [f64; 2], to: [f64; 2], colour: Colour) {
        self.stroke(Strokes::line(from, to), colour, RULE_WIDTH);
    }

    pub fn stroke(&mut self, strokes: Strokes, colour: Colour, width: f64) {
        if !strokes.points.is_empty() {
            self.marks.push(Mark::Strokes { strokes, colour, width });
        }
    }

    pub fn rectangle(&mut self, frame: Frame, fill: Option<Colour>, outline: Option<Colour>) {
        self.marks.push(Mark::Rectangle { frame, fill, outline });
    }
}

/// At most `limit` characters of `text`. Those that XML forbids, or that would turn the text round,
/// are replaced.
pub(crate) fn printable(text: &str, limit: usize) -> String {
    let shown = text.chars().take(limit).map(|character| match character {
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => {
            char::REPLACEMENT_CHARACTER
        }
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    });
    shown.chain(text.chars().nth(limit).map(|_| '…')).collect()
}
