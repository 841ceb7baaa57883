//! The distinct patterns in which sources see a region's interface.

use std::hint::black_box;

use diam_graph::{Control, Stop};
use multiversion::multiversion;
use multiversion::target::target_cfg_f;

use crate::booking::Booking;
use crate::dissect::tree::NONE;
use crate::lanes::cell::{Cell, MOST_LANES, Vector, keep_scalar};
use crate::lanes::matrix::Matrix;
use crate::lanes::tile::transpose;
use crate::sums::Link;

/// A set of rows whose least entry is zero. A hash only finds a row: equality is of every entry.
pub(crate) struct Patterns<C: Cell> {
    rows: Matrix<C>,
    /// A row with no entry up to this has no pattern.
    limit: C,
    /// Open addressing, at most half full. It is our own so that it is compiled into the kernel.
    index: Vec<Slot>,
    index_memory: Booking,
    /// The rows of one call that differ from the row before: a hash, and then the pattern.
    changes: Vec<Change>,
}

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    row: u32,
}

#[derive(Clone, Copy, Default)]
struct Change {
    row: u32,
    pattern: u32,
}

impl<C: Cell> Patterns<C> {
    pub fn new(columns: usize, limit: C, control: &Control) -> Result<Self, Stop> {
        let rows = Matrix::new(0, columns, control)?;
        Ok(Self {
            rows,
            limit,
            index: Vec::new(),
            index_memory: Booking::default(),
            changes: Vec::new(),
        })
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
        links.resize(first + more, Link { pattern: NONE, offset: C::ZERO });
        link(self, rows, &mut links[first..]);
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

    /// Hands over the patterns, and starts again with none.
    pub fn take(&mut self, control: &Control) -> Result<Matrix<C>, Stop> {
        let empty = Self::new(self.width() * C::LANES, self.limit, control)?;
        Ok(std::mem::replace(self, empty).rows)
    }
}

/// Neighbouring sources mostly share a pattern, so only a row that changes it is looked up.
#[multiversion(targets("x86_64+avx2"))]
fn link<C: Cell>(patterns: &mut Patterns<C>, rows: &mut [Vector<C>], links: &mut [Link<C>]) {
    let has_avx2 = target_cfg_f!(target_feature = "avx2");
    // Rows of hops are short, and loops of a known length are unrolled.
    match (C::LANES, patterns.rows.width) {
        (MOST_LANES, 1) => link_rows(patterns, rows, 1, links, has_avx2),
        (MOST_LANES, 2) => link_rows(patterns, rows, 2, links, has_avx2),
        (MOST_LANES, 3) => link_rows(patterns, rows, 3, links, has_avx2),
        (_, width) => link_rows(patterns, rows, width, links, has_avx2),
    }
}

#[inline(always)]
fn link_rows<C: Cell>(
    patterns: &mut Patterns<C>,
    rows: &mut [Vector<C>],
    width: usize,
    links: &mut [Link<C>],
    has_avx2: bool,
) {
    shift(rows, width, patterns.limit, links, has_avx2);
    let mut changes = std::mem::take(&mut patterns.changes);
    changes.resize(changes.len().max(links.len() + 1), Change::default());
    let (mut count, mut before) = (0, &rows[..0]);
    for ((row, link), at) in rows.chunks_exact(width).zip(&mut *links).zip(0..) {
        changes[count].row = at;
        count += usize::from(at == 0 || !are_equal(&before[..width], row));
        (link.pattern, before) = (count as u32 - 1, row);
    }
    find_or_insert(patterns, rows, width, links, &mut changes[..count]);
    for link in links {
        link.pattern = changes[link.pattern as usize].pattern;
        link.offset = if link.offset > patterns.limit { C::ZERO } else { link.offset };
    }
    patterns.changes = changes;
}

/// Takes its least entry from each row, and makes that the offset of its link. A row beyond
/// `limit` becomes infinite.
#[inline(always)]
fn shift<C: Cell>(
    rows: &mut [Vector<C>],
    width: usize,
    limit: C,
    links: &mut [Link<C>],
    has_avx2: bool,
) {
    for (rows, links) in rows.chunks_mut(width * C::LANES).zip(links.chunks_mut(C::LANES)) {
        // Transposed, the least entries of many rows are found side by side.
        let mut square = [Vector::infinite(); MOST_LANES];
        for (least, row) in square.iter_mut().zip(rows.chunks_exact(width)) {
            *least = least_of(row);
        }
        transpose(&mut square, has_avx2);
        let offsets = least_of(&square[..C::LANES]);
        for ((row, link), &offset) in rows.chunks_exact_mut(width).zip(links).zip(offsets.lanes()) {
            if offset > limit {
                row.fill(Vector::infinite());
            }
            for vector in row {
                keep_scalar();
                let shift =
                    |cell: C, offset| if cell == C::INFINITE { cell } else { cell - offset };
                *vector = vector.zip(Vector::splat(offset), shift);
            }
            link.offset = offset;
        }
    }
}

#[inline(always)]
fn find_or_insert<C: Cell>(
    patterns: &mut Patterns<C>,
    rows: &[Vector<C>],
    width: usize,
    links: &[Link<C>],
    changes: &mut [Change],
) {
    let mut count = patterns.len() as u32;
    let (index, stored) = (&mut patterns.index[..], &mut patterns.rows.vectors);
    let mask = index.len().wrapping_sub(1);
    for change in &mut *changes {
        change.pattern = hash(&rows[change.row as usize * width..][..width]);
    }
    // Read ahead, the slots' cache misses overlap.
    black_box(changes.iter().fold(0, |all, it| all ^ index[it.pattern as usize & mask].row));
    for change in changes {
        if links[change.row as usize].offset > patterns.limit {
            change.pattern = NONE;
            continue;
        }
        let row = &rows[change.row as usize * width..][..width];
        let (hash, mut at) = (change.pattern, change.pattern as usize);
        change.pattern = loop {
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
