//! Steps 2 and 3: a new order for the grown balls, and the balls rewritten in it.
//!
//! Both rest on symmetry: the balls that hold a vertex are those round the vertices of its ball.

#[cfg(test)]
mod tests;

use std::ops::Range;

use diam_graph::{Control, Stop};
use rayon::prelude::*;
use vcdim_core::{Traces, weighted_sample};

use super::lists::{Block, Layout, Lists, Meter, prefetch};
use super::sweep::{Sweep, append, intervals};
use super::twins::Distinct;
use crate::budget::Budget;

/// An order in which the balls average this many intervals has little left to gain, and is kept.
const FEW_INTERVALS: u64 = 2;

/// The VC-dimension is unknown, so the first sample has this many vertices for each border of a mean
/// ball. A poor order makes long lists, and long lists pay for a finer order.
const SAMPLE_PER_BORDER: usize = 8;

/// A trace takes whole words, so a sample does too.
const SAMPLE_UNIT: usize = u64::BITS as usize;

/// A ball that nobody reads must still be written, which costs about this fraction of a read.
const WRITES_PER_READ: u32 = 8;

/// Balls are fetched this many places before they are read.
const AHEAD: usize = 6;

/// The length of a short run of places.
const SHORT: usize = 16;

/// An order of the distinct balls.
pub(super) struct Order {
    /// The ball at each new place.
    pub numbers: Vec<u32>,
    /// Each ball's new place.
    pub places: Vec<u32>,
    /// How often the next step will read each ball. It takes the role of the paper's degree.
    pub readers: Vec<u32>,
    /// The balls' borders in this order, or `None` if it is the old order.
    borders: Option<Borders>,
}

/// The result of [`find_borders`] for each block of places.
type Borders = Vec<Block<[u16; 2]>>;

impl Order {
    /// A low-difference order, weighted by how often each ball is among the `parts` of another.
    pub fn choose(
        grown: &Distinct,
        parts: &Lists,
        seed: u64,
        control: &Control,
    ) -> Result<Self, Stop> {
        let mut readers = vec![0u32; grown.count()];
        for &place in &grown.first_places {
            for &part in parts.get(place as usize) {
                readers[grown.number_at[part as usize] as usize] += 1;
            }
        }
        let weight = |count: &u32| count.saturating_mul(WRITES_PER_READ) | 1;
        let weights: Vec<u32> = readers.iter().map(weight).collect();
        if has_few_intervals(grown, &weights) {
            return Ok(Self { readers, ..Self::of((0..grown.count() as u32).collect()) });
        }
        let size = (SAMPLE_PER_BORDER * grown.mean_length()).next_multiple_of(SAMPLE_UNIT);
        let order = Self::within_bound(grown, &weights, size, seed, control)?;
        Ok(Self { readers, ..order })
    }

    /// An order that meets the bound of Corollary 15, from a sample of `size` if that will do.
    ///
    /// For n balls and every dimension d ≥ 2, a sample of √n is at least the n^(1/d) of Lemma 13,
    /// and a mean of √n intervals is at most its n^(1−1/d). Either one is enough.
    fn within_bound(
        grown: &Distinct,
        weights: &[u32],
        mut size: usize,
        seed: u64,
        control: &Control,
    ) -> Result<Self, Stop> {
        let root = grown.count().isqrt() + 1;
        let mut weight_before = vec![0; weights.len() + 1];
        for (number, &weight) in weights.iter().enumerate() {
            weight_before[number + 1] = weight_before[number] + u64::from(weight);
        }
        let allowed_borders = weight_before[weights.len()].saturating_mul(2 * root as u64);
        let (places, rows) = layouts(grown);
        loop {
            let numbers = order_by_sample(grown, &weighted_sample(weights, size, seed), control)?;
            let mut order = Self::of(numbers);
            let budget = Budget::new(if size < root { allowed_borders } else { u64::MAX });
            let borders = places.map_blocks(|block| {
                let places = places.rows_of(block);
                find_borders(grown, &order, places, rows, &weight_before, &budget, control)
            })?;
            if !budget.is_overdrawn() {
                order.borders = Some(borders);
                return Ok(order);
            }
            size = root.next_multiple_of(SAMPLE_UNIT);
        }
    }

    fn of(numbers: Vec<u32>) -> Self {
        let mut places = vec![0; numbers.len()];
        (0..).zip(&numbers).for_each(|(place, &number)| places[number as usize] = place);
        Self { numbers, places, readers: Vec::new(), borders: None }
    }

    /// The grown balls over the places of this order. It uses up the borders, so call it once.
    pub fn rewrite(&mut self, grown: Distinct, control: &Control) -> Result<Lists, Stop> {
        let (places, rows) = layouts(&grown);
        if let Some(borders) = self.borders.take() {
            drop(grown);
            return transpose(&borders, places, rows, control);
        }
        Lists::build(rows, control, |number, ball| {
            for interval in intervals(grown.ball(number)) {
                let [start, end] = interval.map(|place| grown.rank[place as usize]);
                if start < end {
                    append(ball, [start, end]);
                }
            }
        })
    }
}

/// The layouts of the places at which a border can be, and of the balls.
fn layouts(grown: &Distinct) -> (Layout, Layout) {
    let work = (grown.mean_length() * grown.count()) as u64;
    (Layout::new(grown.count() + 1, work), Layout::new(grown.count(), work))
}

fn has_few_intervals(grown: &Distinct, weights: &[u32]) -> bool {
    let allowed = FEW_INTERVALS * weights.iter().map(|&weight| u64::from(weight)).sum::<u64>();
    let mut terms = weights
        .iter()
        .enumerate()
        .map(|(number, &weight)| u64::from(weight) * (grown.ball(number).len() / 2) as u64);
    terms.try_fold(allowed, u64::checked_sub).is_some()
}

/// The sample's balls are at hand, so the traces on it need no search of the graph.
fn order_by_sample(grown: &Distinct, sample: &[u32], control: &Control) -> Result<Vec<u32>, Stop> {
    let _memory = control.reserve(grown.count() * (sample.len().div_ceil(64) * 8 + 40))?;
    let mut traces = Traces::new(grown.count(), sample.len());
    let words = traces.words_per_set();
    let layout = Layout::new(grown.count(), (grown.count() * words / 8) as u64);
    let blocks = traces.rows_mut().par_chunks_mut(layout.block_size() * words).enumerate();
    blocks.try_for_each(|(block, rows)| {
        control.check()?;
        let numbers = layout.rows_of(block);
        let places = &grown.first_places[numbers.clone()];
        // Flip a sample's bit at each border of its ball, then carry the flips down the rows.
        for (bit, &number) in sample.iter().enumerate() {
            let ball = grown.ball(number as usize);
            let passed = ball.partition_point(|&border| border <= places[0]);
            rows[bit / 64] ^= (passed as u64 % 2) << (bit % 64);
            let ahead = ball[passed..].iter().map(|&border| grown.rank[border as usize] as usize);
            for number in ahead.take_while(|&number| number < numbers.end) {
                rows[(number - numbers.start) * words + bit / 64] ^= 1 << (bit % 64);
            }
        }
        for at in words..rows.len() {
            rows[at] ^= rows[at - words];
        }
        Ok(())
    })?;
    Ok(traces.order())
}

/// The ball round x has a border at place i exactly when x lies in just one of the balls at places
/// i − 1 and i. So the differences of consecutive balls, transposed, are the new lists of borders.
fn transpose(
    borders: &Borders,
    places: Layout,
    rows: Layout,
    control: &Control,
) -> Result<Lists, Stop> {
    let blocks = rows.map_blocks(|block| {
        let by_row = borders.iter().enumerate().flat_map(|(source, found)| {
            let base = places.rows_of(source).start as u32;
            let pairs = found.get(block).iter();
            pairs.map(move |&[row, border]| (usize::from(row), base + u32::from(border)))
        });
        Block::grouped(rows.rows_of(block).len(), by_row, control)
    })?;
    Ok(Lists::new(rows, blocks))
}

/// For each block of `rows`, which of its balls have a border at which of these `places`. Both
/// are counted from the start of their blocks. Going by blocks keeps the writes within the cache.
///
/// Each border costs `budget` its ball's weight. The result is incomplete if that is overdrawn.
fn find_borders(
    grown: &Distinct,
    order: &Order,
    places: Range<usize>,
    rows: Layout,
    weight_before: &[u64],
    budget: &Budget,
    control: &Control,
) -> Result<Block<[u16; 2]>, Stop> {
    // An empty ball stands before the first place and after the last.
    let ball_before = |place: usize| match order.numbers.get(place.wrapping_sub(1)) {
        Some(&number) => grown.ball(number as usize),
        None => &[],
    };
    let balls: Vec<&[u32]> = (places.start..=places.end).map(ball_before).collect();
    let (mut difference, mut meter) = (Sweep::default(), Meter::new(control));
    let mut changes = Block::new(places.len(), 8 * places.len(), control)?;
    let mut changed = Vec::new();
    let (left, mut cost) = (budget.left(), 0);
    for (border, pair) in balls.windows(2).enumerate() {
        if left.is_none_or(|left| cost > left) {
            budget.spend(cost);
            return Block::new(0, 0, control);
        }
        prefetch(balls.get(border + AHEAD).unwrap_or(&pair[1]));
        difference.differ(pair[0], pair[1]);
        let mut length = 0;
        for interval in intervals(difference.borders()) {
            let [start, end] = interval.map(|place| grown.rank[place as usize] as usize);
            if changed.len() < length + end - start + SHORT {
                changed.resize(2 * (length + end - start + SHORT), 0);
            }
            // Most runs are short, and copying a fixed length spares a call and a branch.
            match order.places[start..].first_chunk::<SHORT>() {
                Some(run) if end - start <= SHORT => {
                    changed[length..][..SHORT].copy_from_slice(run)
                }
                _ => changed[length..][..end - start].copy_from_slice(&order.places[start..end]),
            }
            length += end - start;
            cost += weight_before[end] - weight_before[start];
        }
        changes.push(&changed[..length])?;
        meter.spend(pair[1].len() + length)?;
    }
    budget.spend(cost);
    let by_block = (0..places.len()).flat_map(|border| {
        changes.get(border).iter().map(move |&row| {
            let (block, row) = rows.locate(row as usize);
            (block, [row as u16, border as u16])
        })
    });
    Block::grouped(rows.block_count(), by_block, control)
}
