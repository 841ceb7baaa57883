//! All exact arithmetic: sorting the points along one direction, and counting along it.

use diam_geo::{IntegerModel, PointGraph};
use diam_graph::{Control, Reservation, Stop, Vertex};
use num_bigint::BigInt;
use rayon::prelude::*;

use crate::normal_form::{Functional, Vector};

/// The number of points between two looks at the control.
const CHUNK: usize = 1 << 12;

/// What a point's integers take beside their digits.
const INTEGER_BYTES: usize = 256;

/// The integer model of a graph of polygons, with the memory booked for it and for two of its axes.
pub(crate) fn booked_model(
    graph: &PointGraph,
    control: &Control,
) -> Result<Option<(IntegerModel, Reservation)>, Stop> {
    control.report("ranking points", 0, 0);
    let Some(model) = graph.integer_model() else { return Ok(None) };
    // The two coordinates and two axes, which are twice as long.
    let bits: u64 = model.points.iter().flatten().map(|it| it.bits()).sum();
    let memory = control.reserve(model.points.len() * INTEGER_BYTES + (3 * bits / 8) as usize)?;
    Ok(Some((model, memory)))
}

/// The points sorted by one function. Equal points get different ranks, but every level that
/// the counts return falls between two groups of equals.
pub(crate) struct Axis {
    pub order: Vec<Vertex>,
    pub values: Vec<BigInt>,
}

impl Axis {
    pub fn new(points: &[Vector], function: &Functional, control: &Control) -> Result<Self, Stop> {
        let mut values = Vec::with_capacity(points.len());
        for chunk in points.chunks(CHUNK) {
            control.check()?;
            values.extend(chunk.iter().map(|point| function.at(point)));
        }
        // The leading bits decide most comparisons without following a pointer.
        let shift = values.iter().map(BigInt::bits).max().unwrap_or(0).saturating_sub(62);
        let leading = |value: &BigInt| i64::try_from(value >> shift).expect("62 bits fit");
        let mut keyed: Vec<(i64, Vertex)> = values.iter().map(leading).zip(0..).collect();
        control.check()?;
        keyed.par_sort_unstable_by(|&(a_key, a), &(b_key, b)| {
            let exactly = || (&values[a as usize], a).cmp(&(&values[b as usize], b));
            a_key.cmp(&b_key).then_with(exactly)
        });
        let order: Vec<_> = keyed.into_iter().map(|(_, v)| v).collect();
        let values = order.iter().map(|&v| std::mem::take(&mut values[v as usize])).collect();
        Ok(Self { order, values })
    }

    /// For each point, the number of points whose value is below its own plus `offset`.
    pub fn count_below(&self, offset: &BigInt, control: &Control) -> Result<Vec<u32>, Stop> {
        let mut counts = vec![0; self.order.len()];
        let (mut count, mut limit) = (0, BigInt::ZERO);
        for (rank, (&v, value)) in self.order.iter().zip(&self.values).enumerate() {
            if rank % CHUNK == 0 {
                control.check()?;
            }
            limit.clone_from(value);
            limit += offset;
            count += self.values[count..].iter().take_while(|&other| *other < limit).count();
            counts[v as usize] = count as u32;
        }
        Ok(counts)
    }

    /// As `count_below`, with the equal values too.
    pub fn count_up_to(&self, offset: &BigInt, control: &Control) -> Result<Vec<u32>, Stop> {
        self.count_below(&(offset + 1), control)
    }

    /// Cuts the axis into pieces of this `width`, and returns the piece of each rank. A piece starts
    /// at the lowest point that is in none yet, so none is empty, and it includes both of its edges.
    pub fn cut(&self, width: &BigInt, control: &Control) -> Result<Vec<u32>, Stop> {
        let ends = self.count_up_to(width, control)?;
        let (mut piece_at_rank, mut piece) = (Vec::with_capacity(ends.len()), 0);
        while let Some(&lowest) = self.order.get(piece_at_rank.len()) {
            piece_at_rank.resize(ends[lowest as usize] as usize, piece);
            piece += 1;
        }
        Ok(piece_at_rank)
    }
}
