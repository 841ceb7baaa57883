//! Tiles: the distances from a fixed number of rows to one vertex, side by side.

use multiversion::multiversion;
use multiversion::target::target_cfg_f;

use crate::lanes::cell::{Cell, MOST_HALVES, MOST_LANES, Vector};

/// The vectors in a tile. Fewer spend more on following arcs, and more overflow the first cache.
pub(crate) const TILE: usize = 8;

/// The most tiles that are worked on at once: they fill a first-level cache.
pub(crate) const BLOCK: usize = 64;
const _: () = assert!(BLOCK <= MOST_HALVES);

/// The rows in a tile.
pub(crate) const fn rows_in_tile<C: Cell>() -> usize {
    TILE * C::LANES
}

/// Copies rows of `width` vectors to tiles: column `c` becomes the tile `places[c]`. Lanes beyond
/// the rows are infinite.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn rows_to_tiles<C: Cell>(
    rows: &[Vector<C>],
    width: usize,
    places: &[u32],
    tiles: &mut [Vector<C>],
) {
    let mut square = [Vector::infinite(); MOST_LANES];
    for down in 0..TILE {
        for (across, places) in places.chunks(C::LANES).enumerate() {
            for (lane, vector) in square[..C::LANES].iter_mut().enumerate() {
                let given = rows.get((down * C::LANES + lane) * width + across);
                *vector = given.copied().unwrap_or(Vector::infinite());
            }
            transpose(&mut square, target_cfg_f!(target_feature = "avx2"));
            for (&place, &vector) in places.iter().zip(&square) {
                tiles[place as usize * TILE + down] = vector;
            }
        }
    }
}

/// The reverse: fills all rows of a tile, whose padding is infinite.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn tiles_to_rows<C: Cell>(
    tiles: &[Vector<C>],
    places: &[u32],
    width: usize,
    rows: &mut [Vector<C>],
) {
    let mut square = [Vector::infinite(); MOST_LANES];
    let padding = [Vector::infinite(); TILE];
    for across in 0..width {
        let mut columns = [&padding; MOST_LANES];
        let places = places.get(across * C::LANES..).unwrap_or_default();
        for (column, &place) in columns[..C::LANES].iter_mut().zip(places) {
            *column = &tiles.as_chunks().0[place as usize];
        }
        for (down, rows) in rows.chunks_exact_mut(C::LANES * width).take(TILE).enumerate() {
            for lane in 0..C::LANES {
                square[lane] = columns[lane][down];
            }
            transpose(&mut square, target_cfg_f!(target_feature = "avx2"));
            for (lane, &vector) in square[..C::LANES].iter().enumerate() {
                rows[lane * width + across] = vector;
            }
        }
    }
}

/// Transposes the first vectors of `square`, as many as one has lanes.
#[inline(always)]
pub(crate) fn transpose<C: Cell>(square: &mut [Vector<C>; MOST_LANES], may_have_avx2: bool) {
    #[cfg(target_arch = "x86_64")]
    if may_have_avx2 && size_of::<C>() <= size_of::<u64>() && is_x86_feature_detected!("avx2") {
        #[allow(unsafe_code)]
        // SAFETY: the processor has AVX2, which is all that the function asks.
        return unsafe { x86::transpose(square) };
    }
    let given = *square;
    for (row, vector) in square[..C::LANES].iter_mut().enumerate() {
        for (column, cell) in vector.lanes_mut().iter_mut().enumerate() {
            *cell = given[column].lanes()[row];
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use crate::lanes::cell::{Cell, MOST_LANES, Vector};

    /// Swaps the off-diagonal quarters of the square, and then transposes all four at once: each
    /// interleaving of n rows moves one bit of the row's number to the column's.
    #[target_feature(enable = "avx2")]
    #[inline]
    pub(super) fn transpose<C: Cell>(square: &mut [Vector<C>; MOST_LANES]) {
        const LOW_HALVES: i32 = 0x20;
        const HIGH_HALVES: i32 = 0x31;
        let half = C::LANES / 2;
        let mut rows = [_mm256_setzero_si256(); MOST_LANES];
        for row in 0..half {
            let (upper, lower) = (square[row].cast(), square[row + half].cast());
            rows[row] = _mm256_permute2x128_si256::<LOW_HALVES>(upper, lower);
            rows[row + half] = _mm256_permute2x128_si256::<HIGH_HALVES>(upper, lower);
        }
        for _ in 0..half.ilog2() {
            let given = rows;
            for pair in 0..half {
                let first = pair / (half / 2) * half + pair % (half / 2);
                let (a, b) = (given[first], given[first + half / 2]);
                (rows[2 * pair], rows[2 * pair + 1]) = match size_of::<C>() {
                    2 => (_mm256_unpacklo_epi16(a, b), _mm256_unpackhi_epi16(a, b)),
                    4 => (_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b)),
                    _ => (_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)),
                };
            }
        }
        for row in 0..C::LANES {
            square[row] = Vector::from_bits(rows[row]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check<C: Cell>() {
        let cell = |row, column| C::from_code((row * MOST_LANES + column) as u128);
        for may_have_avx2 in [false, true] {
            let mut square = [Vector::<C>::infinite(); MOST_LANES];
            let cells = || (0..C::LANES).flat_map(|row| (0..C::LANES).map(move |c| (row, c)));
            cells().for_each(|(row, column)| square[row].lanes_mut()[column] = cell(row, column));
            transpose(&mut square, may_have_avx2);
            cells().for_each(|(row, column)| {
                assert_eq!(square[row].lanes()[column], cell(column, row))
            });
        }
    }

    #[test]
    fn both_transposes_swap_rows_and_columns() {
        check::<u16>();
        check::<i32>();
        check::<i64>();
    }
}
