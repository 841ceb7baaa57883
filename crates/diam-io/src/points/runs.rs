//! Runs of rows whose coordinates are plain decimals.

use diam_geo::Decimal;

use crate::text::plain::{self, Shape};
use crate::text::{Lines, PlainLines};

pub(super) struct PointRows {
    pub shape: Shape,
    /// Those of x and y, and of z in space.
    pub columns: [Option<usize>; 3],
    /// The first decimal point of a file is noted, by the general reader.
    pub takes_points: bool,
    pub ranges: Option<[[Decimal; 2]; 2]>,
}

#[derive(Default)]
pub(super) struct Batch {
    pub points: Vec<[Decimal; 2]>,
    pub z: Vec<Decimal>,
}

impl PointRows {
    #[inline(always)]
    fn row(&self, bytes: &[u8], start: usize, batch: &mut Batch) -> Option<usize> {
        let (mut at, mut coordinates) = (start, [Decimal::ZERO; 3]);
        for column in 0..self.shape.width {
            if column > 0 {
                at = self.shape.separator(bytes, at)?;
            }
            match self.columns.iter().position(|&it| it == Some(column)) {
                Some(axis) => (coordinates[axis], at) = plain::decimal(bytes, at)?,
                None => {
                    at = plain::word(bytes, at)
                        .map(|it| it.end)
                        .or_else(|| plain::number(bytes, at))?;
                    // A word such as `Total` may start a summary.
                    (column > 0 || bytes[at - 1].is_ascii_digit()).then_some(())?;
                }
            }
        }
        let next = self.shape.rest_of_row(bytes, at, self.shape.width)?;
        let mut ranges = self.ranges.iter().flatten().zip(&coordinates);
        if ranges.any(|([least, most], value)| value < least || most < value)
            || (!self.takes_points && bytes[start..next].contains(&b'.'))
        {
            return None;
        }
        let [x, y, z] = coordinates;
        batch.points.push([x, y]);
        if self.columns[2].is_some() {
            batch.z.push(z);
        }
        Some(next)
    }
}

impl PlainLines for PointRows {
    type Parsed = Batch;

    fn parse(&self, text: &str, end: usize, batch: &mut Batch) -> Lines {
        batch.points.clear();
        batch.z.clear();
        Lines::before(end, |at| self.row(text.as_bytes(), at, batch))
    }
}
