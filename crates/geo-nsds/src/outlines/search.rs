//! Growing one ball, cell by cell.

use std::fmt;

use diam_graph::Vertex;
use multiversion::multiversion;

use super::cells::{Cell, Cells};
use super::region::{self, Quadrant, Slab};
use super::span::Span;
use super::weights::{Band, CellWeights};

const NEVER: u32 = u32::MAX;

/// What searches have done so far. Time is linear in `cells` and in `queries` · log n.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutlineWork {
    /// The points from which balls grew.
    pub outline: u64,
    /// The cells in which a ball's part was drawn.
    pub cells: u64,
    /// The range maxima and the range sums.
    pub queries: u64,
}

/// What the search at hand knows of a cell.
#[derive(Clone, Copy)]
struct Visit {
    /// The radius at which the ball entered it, and the last at which that was tried.
    entered: u32,
    tried: u32,
    /// Where the part that it held then is among the slabs.
    region: Span,
}

const UNVISITED: Visit = Visit { entered: NEVER, tried: NEVER, region: Span::EMPTY };

/// A reusable search that finds how many points lie at each distance from one, and what they weigh,
/// without visiting them.
///
/// A search takes O(log n) time for each cell that it reaches and for each point on an outline. It is
/// exact, and uses no chance.
///
/// ```
/// use diam_geo::{PointGraph, Points, Shape};
/// use diam_graph::Control;
/// use geo_nsds::{CellWeights, Cells, OutlineSearch};
///
/// let points = Points::from_f64([[0.1, 0.0], [0.4, 0.3], [0.7, 0.0], [0.6, 0.5]])?;
/// let graph = PointGraph::new(points, Shape::square("0.3".parse()?)?)?;
/// let control = Control::new();
/// let cells = Cells::new(&graph, &control)?.expect("a square is a parallelogram");
/// let weights = [CellWeights::new(&cells, |v| f64::from(10 * v), &control)?];
/// let mut search = OutlineSearch::new(&cells, &weights);
/// assert_eq!(search.run(0, u32::MAX), [1, 1, 2]);
/// assert_eq!(search.weight(0, 2), 50.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct OutlineSearch<'c> {
    cells: &'c Cells,
    /// Those of all the weights, and where each one's are among them.
    bands: Vec<&'c Band>,
    columns: Vec<Span>,
    visits: Vec<Visit>,
    /// The cells that were entered, in order, and all that were tried.
    entered: Vec<u32>,
    tried: Vec<u32>,
    /// The regions of the last radius, and those of the next.
    slabs: Vec<Slab>,
    next_slabs: Vec<Slab>,
    quadrants: Vec<Quadrant>,
    /// By distance; the sums then by band.
    counts: Vec<u64>,
    sums: Vec<u128>,
    work: OutlineWork,
}

impl<'c> OutlineSearch<'c> {
    /// Prepares to search `cells`. Each of the `weights` must have been made for them.
    pub fn new(cells: &'c Cells, weights: &'c [CellWeights]) -> Self {
        let (mut bands, mut columns) = (Vec::new(), Vec::new());
        for column in weights {
            let first = bands.len() as u32;
            bands.extend(&column.bands);
            columns.push(Span::new(first, bands.len() as u32));
        }
        let visits = vec![UNVISITED; cells.all.len()];
        let (entered, tried, slabs, next_slabs, quadrants, counts, sums, work) = Default::default();
        Self {
            cells,
            bands,
            columns,
            visits,
            entered,
            tried,
            slabs,
            next_slabs,
            quadrants,
            counts,
            sums,
            work,
        }
    }

    /// The bytes that a search of `cells` should be allowed: an outline may hold every point.
    pub fn memory(cells: &Cells) -> usize {
        size_of::<(Visit, [u32; 2], [Slab; 3])>() * cells.all.len()
            + size_of::<(Slab, Quadrant)>() * cells.homes.len()
    }

    /// The number of points at each distance from `source`, from zero up to the `cutoff` or to the
    /// farthest that it reaches.
    ///
    /// # Panics
    /// If `source` is not a vertex.
    pub fn run(&mut self, source: Vertex, cutoff: u32) -> &[u64] {
        grow(self, source, cutoff);
        let farthest = self.counts.iter().rposition(|&count| count > 0).unwrap_or(0);
        &self.counts[..=farthest.min(cutoff as usize)]
    }

    /// What the points at a `distance` that the last run gave weigh, in one `column` of the weights.
    ///
    /// # Panics
    /// If there is no such column or distance.
    pub fn weight(&self, column: usize, distance: u32) -> f64 {
        let sums = &self.sums[distance as usize * self.bands.len()..];
        let bands = self.columns[column].places();
        bands.fold(0.0, |sum, band| sum + sums[band] as f64 * self.bands[band].unit)
    }

    /// The work of all runs since it was last taken.
    pub fn take_work(&mut self) -> OutlineWork {
        std::mem::take(&mut self.work)
    }

    /// Draws what the ball of one less than `radius` reaches of a cell that it has not entered.
    #[inline(always)]
    fn draw(&mut self, cell: &Cell, radius: u32) {
        let OutlineWork { outline, cells, queries } = &mut self.work;
        let mut open = [cell.whole(); 2];
        self.quadrants.clear();
        *cells += 1;
        for link in &cell.links {
            let visit = self.visits[link.from as usize];
            if visit.entered >= radius {
                continue;
            }
            let from = &self.cells.all[link.from as usize];
            let whole = [Slab::solid(from.whole())];
            let is_part = visit.entered + 1 == radius;
            let held = if is_part { &self.slabs[visit.region.places()] } else { &whole };
            let border = |axis: usize, rank: u32| link.borders[axis][rank as usize];
            if let [Some(first), Some(second)] = link.towards {
                // Only points that reach into what the half-planes leave open can add anything.
                let towards = [first, second];
                let back = &from.links[link.back as usize].borders;
                let useful = [0, 1].map(|axis| {
                    let first_open = open[axis].nth_from(towards[axis].opposite(), 0);
                    from.whole().beyond(back[axis][first_open as usize], towards[axis])
                });
                region::maxima(from, held, useful, towards, queries, |ranks| {
                    let borders = [border(0, ranks[0]), border(1, ranks[1])];
                    self.quadrants.push(Quadrant { borders, towards });
                });
            } else {
                let axis = usize::from(link.towards[0].is_none());
                let Some(end) = link.towards[axis] else { continue };
                let Some(rank) = region::extreme(from, held, (axis, end), queries) else {
                    continue;
                };
                open[axis] = open[axis].beyond(border(axis, rank), end);
                *outline += 1;
                if open[axis].is_empty() {
                    break;
                }
            }
        }
        *outline += self.quadrants.len() as u64;
        region::draw(cell.whole(), open, &mut self.quadrants, &mut self.next_slabs);
    }

    /// Takes the next slabs from `first` on as what the ball of `radius` holds of a cell. The rest of
    /// the cell is one hop farther.
    #[inline(always)]
    fn enter(&mut self, id: u32, first: usize, radius: u32) {
        let (cell, held) = (&self.cells.all[id as usize], &self.next_slabs[first..]);
        let count = region::count(cell, held, &mut self.work.queries);
        if count == 0 {
            return self.next_slabs.truncate(first);
        }
        let (at, width) = (radius as usize, self.bands.len());
        self.counts.resize(at + 2, 0);
        self.counts[at] += u64::from(count);
        self.counts[at + 1] += u64::from(cell.whole().end - count);
        self.sums.resize((at + 2) * width, 0);
        for (place, band) in (at * width..).zip(&self.bands) {
            let sums = &band.cells[id as usize];
            let sum = sums.of(cell, held, &mut self.work.queries);
            self.sums[place] += sum;
            self.sums[place + width] += sums.total() - sum;
        }
        let region = Span::new(first as u32, self.next_slabs.len() as u32);
        self.visits[id as usize] = Visit { entered: radius, tried: radius, region };
        self.entered.push(id);
    }
}

#[multiversion(targets("x86_64+avx2+popcnt+bmi1+bmi2"))]
fn grow(search: &mut OutlineSearch<'_>, source: Vertex, cutoff: u32) {
    let cells = search.cells;
    search.tried.drain(..).for_each(|id| search.visits[id as usize] = UNVISITED);
    search.entered.clear();
    search.counts.clear();
    search.sums.clear();
    search.next_slabs.clear();
    let [home, rank] = cells.homes[source as usize];
    search.tried.push(home);
    search.next_slabs.push(Slab::solid(Span::new(rank, rank + 1)));
    search.enter(home, 0, 0);

    // The cells that were entered at the last two radii are the ones whose part has just grown.
    let (mut radius, mut older, mut newer) = (0, 0, 0);
    while radius < cutoff && older < search.entered.len() {
        radius += 1;
        std::mem::swap(&mut search.slabs, &mut search.next_slabs);
        search.next_slabs.clear();
        let end = search.entered.len();
        for at in older..end {
            for link in &cells.all[search.entered[at] as usize].links {
                let (id, first) = (link.from, search.next_slabs.len());
                let visit = &mut search.visits[id as usize];
                if visit.entered != NEVER || visit.tried == radius {
                    continue;
                }
                if std::mem::replace(&mut visit.tried, radius) == NEVER {
                    search.tried.push(id);
                }
                search.draw(&cells.all[id as usize], radius);
                search.enter(id, first, radius);
            }
        }
        (older, newer) = (newer, end);
    }
}

impl fmt::Debug for OutlineSearch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OutlineSearch").field("work", &self.work).finish_non_exhaustive()
    }
}
