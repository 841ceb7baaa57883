//! The cells, and the two questions that each answers about a box of its points.

use std::fmt;

use diam_geo::PointGraph;
use diam_graph::{Control, Reservation, Stop, Vertex};
use num_bigint::BigInt;
use rayon::prelude::*;

use super::span::{End, Span};
use super::wavelet::Wavelet;
use crate::axis::{Axis, booked_model};
use crate::normal_form::{Functional, NormalForm, Vector};
use crate::ranks::inverse;

/// What a point takes in its cell at most, and in the ranks that the cells are made from.
const POINT_BYTES: usize = size_of::<[u32; 21]>();
const RANK_BYTES: usize = size_of::<[u32; 16]>();

/// What a cell takes beside its points: its own vectors, and those of eight links.
const CELL_BYTES: usize = 1536;

/// Looking at this many points one by one costs less than asking the wavelet matrix.
const SCANNED: u32 = 32;

/// The points of a parallelogram graph, prepared for [`OutlineSearch`](super::OutlineSearch).
///
/// It takes O(n log n) time to make, and about 80 bytes for each point.
pub struct Cells {
    pub(super) all: Vec<Cell>,
    /// By vertex: its cell, and its rank there along the first axis.
    pub(super) homes: Vec<[u32; 2]>,
    _memory: Reservation,
}

/// Points that are all adjacent. Along each axis they have ranks from zero up.
pub(super) struct Cell {
    /// By rank along the first axis.
    pub vertices: Vec<Vertex>,
    /// By axis and rank: the rank along the other axis.
    pub across: [Vec<u32>; 2],
    wavelets: [Wavelet; 2],
    /// From the cells beside it, and then from those at its corners.
    pub links: Vec<Link>,
}

/// How the points of another cell reach into this one.
pub(super) struct Link {
    pub from: u32,
    /// The place of the opposite link among that cell's.
    pub back: u32,
    /// For each axis, the way from that cell to this, unless they are level.
    pub towards: [Option<End>; 2],
    /// By such an axis, and by a point's rank there: the border between ranks here up to which it
    /// reaches. It never falls as the rank rises.
    pub borders: [Vec<u32>; 2],
}

/// All points along one axis. Everything is by vertex.
struct Ranks {
    rank: Vec<u32>,
    /// The column or row.
    piece: Vec<u32>,
    /// Towards each end, the border between ranks up to which a point reaches.
    borders: [Vec<u32>; 2],
}

impl Ranks {
    fn new(
        points: &[Vector],
        (function, reach): (&Functional, &BigInt),
        control: &Control,
    ) -> Result<Self, Stop> {
        let axis = Axis::new(points, function, control)?;
        let (rank, piece_at_rank) = (inverse(&axis.order), axis.cut(reach, control)?);
        Ok(Self {
            piece: rank.iter().map(|&rank| piece_at_rank[rank as usize]).collect(),
            borders: [axis.count_below(&-reach, control)?, axis.count_up_to(reach, control)?],
            rank,
        })
    }

    /// For each of `from`, the number of `into` before its border. Both are sorted by rank.
    fn borders_among(&self, from: &[Vertex], into: &[Vertex], towards: End) -> Vec<u32> {
        let mut count = 0;
        let border_among = |&v: &Vertex| {
            let border = self.borders[towards as usize][v as usize];
            count += into[count..].iter().take_while(|&&w| self.rank[w as usize] < border).count();
            count as u32
        };
        from.iter().map(border_among).collect()
    }
}

impl Cells {
    /// The cells of `graph`, or `None` unless its shape is a square or another parallelogram.
    pub fn new(graph: &PointGraph, control: &Control) -> Result<Option<Self>, Stop> {
        let Some((model, integers)) = booked_model(graph, control)? else { return Ok(None) };
        let form = NormalForm::of(&model.polygon);
        let [(height, reach)] = &form.directions[..] else { return Ok(None) };
        let _ranks = control.reserve(RANK_BYTES * model.points.len())?;
        let (first, second) = rayon::join(
            || Ranks::new(&model.points, (&form.x, &form.cuts[1]), control),
            || Ranks::new(&model.points, (height, reach), control),
        );
        drop((model, integers));
        Self::of_ranks(&[first?, second?], control).map(Some)
    }

    fn of_ranks(ranks: &[Ranks; 2], control: &Control) -> Result<Self, Stop> {
        let n = ranks[0].rank.len();
        let place_of = |v: Vertex| ranks.each_ref().map(|axis| axis.piece[v as usize]);
        let sorted = ranks.each_ref().map(|axis| {
            let mut order = inverse(&axis.rank);
            order.par_sort_by_key(|&v| place_of(v));
            order
        });
        control.check()?;
        let [first, second] =
            sorted.each_ref().map(|order| order.chunk_by(|&u, &v| place_of(u) == place_of(v)));
        let members = Vec::from_iter(first.zip(second).map(<[&[Vertex]; 2]>::from));
        let _memory = control.reserve(POINT_BYTES * n + CELL_BYTES * members.len())?;
        let mut homes = vec![[0; 2]; n];
        for (cell, [vertices, _]) in (0..).zip(&members) {
            (0..).zip(*vertices).for_each(|(rank, &v)| homes[v as usize] = [cell, rank]);
        }

        let link = |own: [&[Vertex]; 2], towards: [Option<End>; 2]| {
            let mut place = place_of(own[0][0]);
            for (piece, end) in place.iter_mut().zip(towards) {
                *piece = piece.checked_add_signed(end.map_or(0, |end| 1 - 2 * end as i32))?;
            }
            let from = members.binary_search_by_key(&place, |it| place_of(it[0][0])).ok()?;
            let borders = [0, 1].map(|axis| {
                let among = |end| ranks[axis].borders_among(members[from][axis], own[axis], end);
                towards[axis].map(among).unwrap_or_default()
            });
            Some(Link { from: from as u32, back: 0, towards, borders })
        };
        let cell = |&own: &[&[Vertex]; 2]| {
            control.check()?;
            let by_second = Vec::from_iter(own[1].iter().map(|&v| homes[v as usize][1]));
            let across = [inverse(&by_second), by_second];
            let ends = End::BOTH.map(Some).into_iter();
            let beside = ends.clone().flat_map(|end| [[end, None], [None, end]]);
            let corners = ends.flat_map(|end| End::BOTH.map(|other| [end, Some(other)]));
            Ok(Cell {
                vertices: own[0].to_vec(),
                wavelets: across.each_ref().map(|ranks| Wavelet::new(ranks)),
                across,
                links: beside.chain(corners).filter_map(|towards| link(own, towards)).collect(),
            })
        };
        let mut all: Vec<Cell> = members.par_iter().map(cell).collect::<Result<_, Stop>>()?;
        for id in 0..all.len() {
            for at in 0..all[id].links.len() {
                let mut links = all[all[id].links[at].from as usize].links.iter();
                let back = links.position(|link| link.from as usize == id);
                all[id].links[at].back = back.expect("cells are linked both ways") as u32;
            }
        }
        Ok(Self { all, homes, _memory })
    }
}

impl fmt::Debug for Cells {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cells").field("count", &self.all.len()).finish_non_exhaustive()
    }
}

impl Cell {
    /// All its ranks.
    #[inline(always)]
    pub fn whole(&self) -> Span {
        Span::new(0, self.vertices.len() as u32)
    }

    /// The wavelet matrix whose places are the ranks along the first axis.
    #[inline(always)]
    pub fn wavelet(&self) -> &Wavelet {
        &self.wavelets[0]
    }

    /// The rank along `axis` of the point in a box that is nearest to `end`. Counts `queries`.
    #[inline(always)]
    pub fn extreme(
        &self,
        area: [Span; 2],
        axis: usize,
        end: End,
        queries: &mut u64,
    ) -> Option<u32> {
        let (along, other) = (area[axis], area[1 - axis]);
        if along.is_empty() || other.is_empty() {
            return None;
        }
        *queries += 1;
        if other.len() <= SCANNED {
            let ranks = self.across[1 - axis][other.places()].iter().copied();
            let inside = ranks.filter(|&rank| along.contains(rank));
            return if end == End::High { inside.max() } else { inside.min() };
        }
        // Where the box is wide, one of the first points along the axis is in it.
        let nth = |steps| along.nth_from(end, steps);
        let is_inside = |&rank: &u32| other.contains(self.across[axis][rank as usize]);
        let near = (0..along.len().min(SCANNED)).map(nth).find(is_inside);
        if near.is_some() || along.len() <= SCANNED {
            return near;
        }
        self.wavelets[1 - axis].extreme(other, nth(0), end).filter(|&rank| along.contains(rank))
    }

    /// The number of points at `places` of the first axis whose other rank is below `bound`.
    #[inline(always)]
    pub fn count_below(&self, places: Span, bound: u32, queries: &mut u64) -> u32 {
        if bound == 0 || places == self.whole() {
            return bound;
        } else if bound == self.whole().end {
            return places.len();
        }
        *queries += 1;
        let mut count = 0;
        self.wavelet().below(places, bound, |_, zeros| count += zeros.end - zeros.start);
        count
    }
}
