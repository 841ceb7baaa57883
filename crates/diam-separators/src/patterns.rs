//! The distinct patterns in which sources see a region's interface.

use std::hint::black_box;

use diam_graph::{Control, Stop};
use multiversion::multiversion;
use multiversion::target::target_cfg_f;

use crate::cell::{Cell, MOST_LANES, Vector, keep_scalar};
use crate::matrix::{Booking, Matrix};
use crate::tile::transpose;
use crate::tree::NONE;

/// A row of distances, as a pattern plus an offset.
#[derive(Clone, Copy)]
pub(crate) struct Link<C> {
    /// [`NONE`] if every distance is infinite.
    pub pattern: u32,
    pub offset: C,
}

/// A set of rows whose least entry is zero. A hash only finds a row: equality is of every entry.
pub(crate) struct Patterns<C: Cell> {
    rows: Matrix<C>,
    /// Open addressing, at most half full. It is our own so that it is compiled into the kernel.
    index: Vec<Slot>,
    index_memory: Booking,
}

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    row: u32,
}

impl<C: Cell> Patterns<C> {
    pub fn new(columns: usize, control: &Control) -> Result<Self, Stop> {
        let rows = Matrix::new(0, columns, control)?;
        Ok(Self { rows, index: Vec::new(), index_memory: Booking::default() })
    }

    pub fn len(&self) -> usize {
        self.rows.rows()
    }

    /// The vectors in a row.
    pub fn width(&self) -> usize {
        self.rows.width
    }

    /// Turns each of `rows` into its pattern, adds that unless it is there, and appends a link.
    pub fn link(
        &mut self,
        rows: &mut [Vector<C>],
        links: &mut Vec<Link<C>>,
        control: &Control,
    ) -> Result<(), Stop> {
        let more = rows.len() / self.rows.width;
        self.rows.grow(more, control)?;
        if 2 * (self.len() + more) > self.index.len() {
            self.grow_index((4 * (self.len() + more)).next_power_of_two(), control)?;
        }
        let first = links.len();
        shift_and_hash(rows, self.rows.width, links);
        find_or_insert(self, rows, &mut links[first..]);
        Ok(())
    }

    fn grow_index(&mut self, slots: usize, control: &Control) -> Result<(), Stop> {
        let memory = Booking::new(slots * size_of::<Slot>(), control)?;
        let mut index = vec![Slot { hash: 0, row: NONE }; slots];
        for &slot in self.index.iter().filter(|slot| slot.row != NONE) {
            let mut at = slot.hash as usize & (slots - 1);
            while index[at].row != NONE {
                at = (at + 1) & (slots - 1);
            }
            index[at] = slot;
        }
        (self.index, self.index_memory) = (index, memory);
        Ok(())
    }

    pub fn into_rows(self) -> Matrix<C> {
        self.rows
    }
}

/// Takes its least entry from each row, and appends a link with a hash in place of the pattern.
#[multiversion(targets("x86_64+avx2"))]
fn shift_and_hash<C: Cell>(rows: &mut [Vector<C>], width: usize, links: &mut Vec<Link<C>>) {
    let first = links.len();
    for rows in rows.chunks_mut(width * C::LANES) {
        // Transposed, the least entries of many rows are found side by side.
        let mut square = [Vector::infinite(); MOST_LANES];
        for (least, row) in square.iter_mut().zip(rows.chunks_exact(width)) {
            *least = least_of(row);
        }
        transpose(&mut square, target_cfg_f!(target_feature = "avx2"));
        let offsets = least_of(&square[..C::LANES]);
        for (row, &offset) in rows.chunks_exact_mut(width).zip(offsets.lanes()) {
            for vector in row {
                keep_scalar();
                let shift =
                    |cell: C, offset| if cell == C::INFINITE { cell } else { cell - offset };
                *vector = vector.zip(Vector::splat(offset), shift);
            }
            links.push(Link { pattern: NONE, offset });
        }
    }
    for (row, link) in rows.chunks_exact(width).zip(&mut links[first..]) {
        link.pattern = hash(row);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn find_or_insert<C: Cell>(patterns: &mut Patterns<C>, rows: &[Vector<C>], links: &mut [Link<C>]) {
    let (mut count, width) = (patterns.len() as u32, patterns.rows.width);
    let (index, stored) = (&mut patterns.index[..], &mut patterns.rows.vectors);
    let mask = index.len().wrapping_sub(1);
    // Read ahead, the slots' cache misses overlap.
    black_box(links.iter().fold(0, |all, link| all ^ index[link.pattern as usize & mask].row));
    for (row, link) in rows.chunks_exact(width).zip(links) {
        if link.offset == C::INFINITE {
            *link = Link { pattern: NONE, offset: C::ZERO };
            continue;
        }
        let (hash, mut at) = (link.pattern, link.pattern as usize);
        link.pattern = loop {
            let slot = &mut index[at & mask];
            if slot.row == NONE {
                *slot = Slot { hash, row: count };
                row.iter().for_each(|&vector| stored.push(vector));
                count += 1;
                break slot.row;
            }
            if slot.hash == hash && are_equal(&stored[slot.row as usize * width..][..width], row) {
                break slot.row;
            }
            at += 1;
        };
    }
}

#[inline(always)]
fn least_of<C: Cell>(vectors: &[Vector<C>]) -> Vector<C> {
    let mut least = Vector::infinite();
    for &vector in vectors {
        keep_scalar();
        least = least.zip(vector, C::lesser);
    }
    least
}

type Words = [u64; 4];

#[inline(always)]
fn are_equal<C: Cell>(a: &[Vector<C>], b: &[Vector<C>]) -> bool {
    let mut differences = Words::default();
    for (a, b) in a.iter().zip(b) {
        keep_scalar();
        let (a, b): (Words, Words) = (a.cast(), b.cast());
        differences = std::array::from_fn(|word| differences[word] | (a[word] ^ b[word]));
    }
    differences == Words::default()
}

/// Odd constants with no pattern in their bits: the fractions of four square roots.
const KEYS: Words =
    [0x6A09_E667_F3BC_C909, 0xBB67_AE85_84CA_A73B, 0x3C6E_F372_FE94_F82B, 0xA54F_F53A_5F1D_36F1];

#[inline(always)]
fn hash<C: Cell>(row: &[Vector<C>]) -> u32 {
    let mix = |a: u64, b: u64| {
        let product = u128::from(a) * u128::from(b);
        (product >> u64::BITS) as u64 ^ product as u64
    };
    let (mut left, mut right) = (KEYS[0], KEYS[1]);
    for vector in row {
        let [a, b, c, d] = vector.cast::<Words>();
        (left, right) = (mix(a ^ left, b ^ KEYS[2]), mix(c ^ right, d ^ KEYS[3]));
    }
    mix(left ^ KEYS[0], right ^ KEYS[1]) as u32
}
