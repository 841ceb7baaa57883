//! The lines and dots inside a map's frame, in bounded memory however many there are.

use crate::colours::BACKGROUND;
use crate::page::{Cells, Colour, Frame, Mark, Page, Strokes, between, distance};
use crate::png::ZOOM;

/// The side of the tiles that measure how much of the frame the lines reach.
const TILE: f64 = 16.0;

/// How much a format can show.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Detail {
    /// With more points on lines, or more dots, everything is merged into cells.
    pub most_points: usize,
    most_dots: usize,
    /// The side of such a cell.
    cell: f64,
    /// The width of the thinnest line that still shows. Closer points on a line are merged.
    pub finest: f64,
}

impl Detail {
    /// These keep a document below 3 MB.
    pub const SVG: Self = Self { most_points: 160_000, most_dots: 30_000, cell: 1.5, finest: 0.6 };
    pub const PNG: Self =
        Self { most_points: 1_500_000, most_dots: 200_000, cell: 2.0 / ZOOM, finest: 1.0 / ZOOM };
}

/// How the marks of one shade are drawn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Brush {
    pub colour: Colour,
    pub line_width: f64,
    pub dot_width: f64,
}

/// Lines and dots, each with a shade. Where they overlap, the higher shade shows.
pub(crate) struct Plot {
    frame: Frame,
    detail: Detail,
    /// The lines and the dots of each shade, until there are too many.
    strokes: Vec<[Strokes; 2]>,
    cells: Option<Cells>,
    point_count: usize,
    dot_count: usize,
    /// The tiles that the coloured lines reach, and the length of those lines.
    tiles: Cells,
    length: f64,
}

impl Plot {
    pub fn new(frame: Frame, detail: Detail) -> Self {
        Self {
            frame,
            detail,
            strokes: Vec::new(),
            cells: None,
            point_count: 0,
            dot_count: 0,
            tiles: Cells::empty(frame, TILE),
            length: 0.0,
        }
    }

    pub fn dot(&mut self, place: [f64; 2], shade: u8) {
        self.dot_count += 1;
        self.add(&[place], shade);
    }

    /// Adds the parts of a polyline that lie in the frame.
    pub fn line(&mut self, polyline: &[[f64; 2]], shade: u8) {
        for piece in visible(polyline, self.frame, self.detail.finest) {
            self.point_count += piece.len();
            self.add(&piece, shade);
            if shade != BACKGROUND {
                mark(&mut self.tiles, piece.iter().copied(), shade);
                self.length += piece.array_windows().map(|&[a, b]| distance(a, b)).sum::<f64>();
            }
        }
    }

    /// About how far apart the coloured lines are, where there are any.
    pub fn spacing(&self) -> f64 {
        let area = self.tiles.shades.iter().flatten().count() as f64 * TILE * TILE;
        if self.length > 0.0 { area / self.length } else { TILE }
    }

    fn add(&mut self, polyline: &[[f64; 2]], shade: u8) {
        if let Some(cells) = &mut self.cells {
            return mark(cells, polyline.iter().copied(), shade);
        }
        let shade = usize::from(shade);
        self.strokes.resize_with(self.strokes.len().max(shade + 1), Default::default);
        self.strokes[shade][usize::from(polyline.len() == 1)].push(polyline);
        if self.point_count > self.detail.most_points || self.dot_count > self.detail.most_dots {
            self.merge_into_cells();
        }
    }

    fn merge_into_cells(&mut self) {
        let mut cells = Cells::empty(self.frame, self.detail.cell);
        for (shade, strokes) in (0..).zip(std::mem::take(&mut self.strokes)) {
            for polyline in strokes.iter().flat_map(Strokes::iter) {
                mark(&mut cells, polyline.iter().map(|point| point.map(f64::from)), shade);
            }
        }
        self.cells = Some(cells);
    }

    /// Draws it with a brush for each shade.
    pub fn draw(self, page: &mut Page, brushes: &[Brush]) {
        let palette = brushes.iter().map(|brush| brush.colour).collect();
        page.marks.extend(self.cells.map(|cells| Mark::Cells { cells, palette }));
        for ([lines, dots], brush) in self.strokes.into_iter().zip(brushes) {
            page.stroke(lines, brush.colour, brush.line_width);
            page.stroke(dots, brush.colour, brush.dot_width);
        }
    }
}

/// The pieces of a polyline that lie in the frame, each of at least two points. Inner points are
/// left out where they are within `finest` of the one before. A point that is NaN breaks the line.
pub(crate) fn visible(polyline: &[[f64; 2]], frame: Frame, finest: f64) -> Vec<Vec<[f64; 2]>> {
    let mut pieces: Vec<Vec<_>> = Vec::new();
    for [from, to] in polyline.array_windows().filter_map(|&segment| frame.clip(segment)) {
        match pieces.last_mut().filter(|piece| piece.last() == Some(&from)) {
            Some(piece) => {
                if matches!(piece[..], [.., before, last] if distance(before, last) < finest) {
                    piece.pop();
                }
                piece.push(to);
            }
            None => pieces.push(vec![from, to]),
        }
    }
    pieces
}

/// Raises the cells along a polyline to `shade`.
fn mark(cells: &mut Cells, polyline: impl Iterator<Item = [f64; 2]>, shade: u8) {
    let &mut Cells { frame, side, columns, ref mut shades } = cells;
    let rows = shades.len() / columns;
    let mut last = None;
    for [x, y] in polyline {
        let to = [(x - frame.left) / side, (y - frame.top) / side];
        let from = last.replace(to).unwrap_or(to);
        let steps = (to[0] - from[0]).abs().max((to[1] - from[1]).abs()) as usize + 1;
        for step in 1..=steps {
            let [column, row] = between(from, to, step as f64 / steps as f64).map(|it| it as usize);
            let cell = &mut shades[row.min(rows - 1) * columns + column.min(columns - 1)];
            *cell = Some(shade).max(*cell);
        }
    }
}
