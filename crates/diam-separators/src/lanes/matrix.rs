//! Rows of cells, each padded to whole vectors.

use diam_graph::{Control, Stop};

use crate::booking::Booking;
use crate::lanes::cell::{Cell, Vector};

pub(crate) struct Matrix<C: Cell> {
    /// The vectors in a row; at least one.
    pub width: usize,
    pub vectors: Vec<Vector<C>>,
    memory: Booking,
}

impl<C: Cell> Matrix<C> {
    /// Every cell is infinite.
    pub fn new(rows: usize, columns: usize, control: &Control) -> Result<Self, Stop> {
        let mut matrix = Self { width: 1, vectors: Vec::new(), memory: Booking::default() };
        matrix.reset(rows, columns, control).map(|()| matrix)
    }

    /// As [`Self::new`], in the same memory if that is enough.
    #[inline]
    pub fn reset(&mut self, rows: usize, columns: usize, control: &Control) -> Result<(), Stop> {
        self.width = Vector::<C>::count_for(columns).max(1);
        self.vectors.clear();
        self.grow(rows, control)?;
        self.vectors.resize(rows * self.width, Vector::infinite());
        Ok(())
    }

    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.vectors.len() / self.width
    }

    /// Makes room for this many more rows.
    pub fn grow(&mut self, rows: usize, control: &Control) -> Result<(), Stop> {
        self.memory.grow(&mut self.vectors, rows * self.width, control)
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[Vector<C>] {
        &self.vectors[row * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [Vector<C>] {
        &mut self.vectors[row * self.width..][..self.width]
    }

    /// All rows before `row`, and that row.
    #[inline(always)]
    pub fn split_at(&mut self, row: usize) -> (&mut [Vector<C>], &mut [Vector<C>]) {
        let (before, rest) = self.vectors.split_at_mut(row * self.width);
        (before, &mut rest[..self.width])
    }

    #[inline(always)]
    pub fn get(&self, row: usize, column: usize) -> C {
        self.vectors[row * self.width + column / C::LANES].lanes()[column % C::LANES]
    }

    #[inline(always)]
    pub fn at(&mut self, row: usize, column: usize) -> &mut C {
        &mut self.vectors[row * self.width + column / C::LANES].lanes_mut()[column % C::LANES]
    }
}
