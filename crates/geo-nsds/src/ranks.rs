//! Points and polygons as ranks, which is all that the trees see.

use diam_geo::IntegerModel;
use diam_graph::{Control, Stop, Vertex};
use rayon::prelude::*;

use crate::axis::Axis;
use crate::normal_form::NormalForm;

/// The edge of a stripe from which a polygon enters it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    Bottom,
    Top,
}

/// The points, as the stripes' trees are built from them.
pub(crate) struct RankedPoints {
    pub stripe_count: usize,
    pub stripe_of: Vec<u32>,
    pub by_x: Vec<Vertex>,
    /// For each direction, the points from the lowest to the highest.
    pub by_direction: Vec<Vec<Vertex>>,
}

/// The stripes that one polygon meets. It enters those before `band` from the top, and the others
/// from the bottom.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reach {
    pub first: u32,
    pub band: u32,
    pub last: u32,
}

/// The border of one polygon inside a stripe, as trapezoids from left to right.
#[derive(Clone, Copy)]
pub(crate) struct Chain<'a> {
    /// Trapezoid `k` lies over the points of x-rank `cuts[k]..cuts[k + 1]`.
    pub cuts: &'a [u32],
    /// The number of points under the slanted side of each trapezoid, drawn out to a line.
    /// A point on the line counts as inside the polygon.
    pub levels: &'a [u32],
}

/// All that is needed to drop a hidden parallelogram, in one word. Keys sort by place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key(u64);

impl Key {
    fn new(place: u32, height: u32) -> Self {
        Self(u64::from(place) << u32::BITS | u64::from(height))
    }

    #[inline]
    pub fn place(self) -> u32 {
        (self.0 >> u32::BITS) as u32
    }

    /// The centre's rank in the first direction. The levels of a parallelogram rise with it.
    #[inline]
    pub fn height(self) -> u32 {
        self.0 as u32
    }
}

/// The polygon round each point. They are numbered by *place*: by band, and then by x.
#[derive(Debug)]
pub(crate) struct Polygons {
    pub centres: Vec<Vertex>,
    /// By vertex.
    pub keys: Vec<Key>,
    /// For each place, the first later place whose polygon is in another band, or starts beyond
    /// the end of this one's first trapezoid.
    pub column_ends: Vec<u32>,
    /// For each band, the first place of a later one.
    pub band_ends: Vec<u32>,
    /// For each band, the stripes that any of its polygons meets.
    pub band_reaches: Vec<Reach>,
    pub reaches: Vec<Reach>,
    pub directions: usize,
    /// For each place, the cuts and levels of both sides.
    chains: Vec<u32>,
}

impl Polygons {
    #[inline]
    pub fn chain(&self, place: u32, side: Side, directions: usize) -> Chain<'_> {
        let width = 2 * directions + 1;
        let row = &self.chains[(2 * place as usize + side as usize) * width..][..width];
        let (cuts, levels) = row.split_at(directions + 1);
        Chain { cuts, levels }
    }

    /// The bytes that `n` polygons take, with the ranked points.
    pub fn memory(n: usize, directions: usize) -> usize {
        n * size_of::<u32>() * (5 * directions + 13)
    }

    /// Fills in what lets a batch be planned without reading most of its chains.
    fn index(&mut self, by_height: &[Vertex]) {
        let keys = inverse(&self.centres).into_iter().zip(inverse(by_height));
        self.keys = keys.map(|(place, height)| Key::new(place, height)).collect();
        let (mut place, mut column_end) = (0, 0);
        for band in self.reaches.chunk_by(|a, b| a.band == b.band) {
            let band_end = place + band.len() as u32;
            let wider = |a: Reach, b: &Reach| Reach {
                first: a.first.min(b.first),
                last: a.last.max(b.last),
                ..a
            };
            // A band with no polygon ends where the one before does, and is never looked at.
            self.band_ends.resize(band[0].band as usize, place);
            self.band_ends.push(band_end);
            self.band_reaches.resize(self.band_ends.len(), band.iter().fold(band[0], wider));
            while place < band_end {
                let cuts = |place| self.chain(place, Side::Bottom, self.directions).cuts;
                column_end = column_end.max(place + 1);
                while column_end < band_end && cuts(column_end)[0] <= cuts(place)[1] {
                    column_end += 1;
                }
                self.column_ends.push(column_end);
                place += 1;
            }
        }
    }

    /// Stores one number of each chain of `side`, given by vertex.
    fn fill(&mut self, side: Side, column: usize, by_vertex: &[u32]) {
        let rows =
            self.chains.chunks_exact_mut(2 * self.directions + 1).skip(side as usize).step_by(2);
        rows.zip(&self.centres).for_each(|(row, &v)| row[column] = by_vertex[v as usize]);
    }
}

pub(crate) fn rank(
    model: &IntegerModel,
    form: &NormalForm,
    control: &Control,
) -> Result<(RankedPoints, Polygons), Stop> {
    let (points, directions) = (&model.points[..], form.directions.len());
    let (stripes, x) = rayon::join(
        || cut_stripes(&Axis::new(points, &form.y, control)?, form, control),
        || Axis::new(points, &form.x, control),
    );
    let ((stripe_of, reaches), x) = (stripes?, x?);
    let mut centres = x.order.clone();
    centres.par_sort_by_key(|&v| reaches[v as usize].band);
    let mut polygons = Polygons {
        keys: Vec::new(),
        column_ends: Vec::with_capacity(points.len()),
        band_ends: Vec::new(),
        band_reaches: Vec::new(),
        reaches: centres.iter().map(|&v| reaches[v as usize]).collect(),
        centres,
        directions,
        chains: vec![0; 2 * points.len() * (2 * directions + 1)],
    };

    // The lower border of the polygon is its upper border, turned half round.
    let left_ends = x.count_below(&form.cuts[0], control)?;
    polygons.fill(Side::Bottom, 0, &left_ends);
    polygons.fill(Side::Top, 0, &left_ends);
    for cut in 1..=directions {
        polygons.fill(Side::Bottom, cut, &x.count_up_to(&form.cuts[cut], control)?);
        polygons.fill(Side::Top, cut, &x.count_up_to(&-&form.cuts[directions - cut], control)?);
    }
    let by_x = x.order;
    drop(x.values);
    let mut by_direction = Vec::new();
    for (direction, (height, reach)) in form.directions.iter().enumerate() {
        let axis = Axis::new(points, height, control)?;
        polygons.fill(Side::Bottom, directions + 1 + direction, &axis.count_up_to(reach, control)?);
        polygons.fill(Side::Top, 2 * directions - direction, &axis.count_below(&-reach, control)?);
        by_direction.push(axis.order);
    }
    polygons.index(&by_direction[0]);
    let stripe_count = stripe_of.iter().max().map_or(0, |&last| last as usize + 1);
    Ok((RankedPoints { stripe_count, stripe_of, by_x, by_direction }, polygons))
}

/// Each point's stripe, and its polygon's reach.
fn cut_stripes(
    y: &Axis,
    form: &NormalForm,
    control: &Control,
) -> Result<(Vec<u32>, Vec<Reach>), Stop> {
    let n = y.order.len();
    let stripe_at_rank = y.cut(&(&form.half_side * 2), control)?;
    let under_polygon = y.count_below(&-&form.half_height, control)?;
    let under_square = y.count_below(&-&form.half_side, control)?;
    let not_over_polygon = y.count_up_to(&form.half_height, control)?;
    // A stripe with no point under the square is entered from the bottom. Any other has no point
    // over the square, and is entered from the top.
    let reach = |v: usize| Reach {
        first: stripe_at_rank[under_polygon[v] as usize],
        band: under_square[v].checked_sub(1).map_or(0, |rank| stripe_at_rank[rank as usize] + 1),
        last: stripe_at_rank[not_over_polygon[v] as usize - 1],
    };
    let stripe_of = inverse(&y.order).iter().map(|&rank| stripe_at_rank[rank as usize]).collect();
    Ok((stripe_of, (0..n).map(reach).collect()))
}

pub(crate) fn inverse(permutation: &[u32]) -> Vec<u32> {
    let mut inverse = vec![0; permutation.len()];
    (0..).zip(permutation).for_each(|(index, &image)| inverse[image as usize] = index);
    inverse
}
