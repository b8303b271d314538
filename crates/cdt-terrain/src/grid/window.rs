//! Finds the worst cell of a small triangle, which is what most are.
//!
//! A window of 8 × 8 cells is the bits of one word. A table has the cells that are on or left of the line between
//! any two, so three words give a triangle's cells. Any other is at least 1/14 of a cell outside, which is far
//! more than the blur.

use super::Grid;
use crate::facet::Facet;
use crate::ground::{Corners, Ground, Key, Miss, NO_KEY};
use std::hint::select_unpredictable;

static HALF_PLANES: [[u64; 64]; 64] = {
    let (mut table, mut pair) = ([[0; 64]; 64], 0);
    while pair < 64 * 64 {
        let (from, to, mut row) = (pair / 64, pair % 64, 0);
        let (across, down) = (to % 8 - from % 8, to / 8 - from / 8);
        while row < 8 {
            // The cell in column x is on or left of the line if down · x ≤ bound.
            let bound: i32 = across * (row - from / 8) + down * (from % 8);
            let cells = match down {
                0 => first(if bound < 0 { 0 } else { 8 }),
                1.. => first(bound.div_euclid(down) + 1),
                _ => first(8) - first(-bound.div_euclid(-down)),
            };
            table[from as usize][to as usize] |= cells << (8 * row);
            row += 1;
        }
        pair += 1;
    }
    table
};

/// The first so many cells of a row.
const fn first(count: i32) -> u64 {
    if count < 0 {
        0
    } else if count > 8 {
        0xff
    } else {
        (1 << count) - 1
    }
}

#[derive(Clone, Copy)]
pub(super) struct Window {
    /// The key of its first cell.
    start: Key,
    /// Those in or on the triangle, but for its corners.
    cells: u64,
}

impl Window {
    /// None unless the corners are cells that fit, and are not in line.
    #[inline(always)]
    pub(super) fn of([a, b, c]: [Key; 3]) -> Option<Self> {
        let start = [0, 1].map(|axis| a[axis].min(b[axis]).min(c[axis]));
        let [a, b, c] = [a, b, c].map(|key| [key[0] - start[0], key[1] - start[1]]);
        if (a[0] | a[1] | b[0] | b[1] | c[0] | c[1]) >= 8 || start == NO_KEY {
            return None;
        }
        let [a, b, c] = [a, b, c].map(|[row, column]| (8 * row + column) as usize % 64);
        let within = |a: usize, b: usize, c: usize| {
            HALF_PLANES[a][b] & HALF_PLANES[b][c] & HALF_PLANES[c][a]
        };
        // The transform may be a mirror. The wrong way round gives no cells, unless the corners are in line.
        let (forward, backward) = (within(a, b, c), within(c, b, a));
        (forward != backward)
            .then_some(Self { start, cells: (forward | backward) & !(1 << a | 1 << b | 1 << c) })
    }
}

impl<T: Into<f64> + Copy> Grid<'_, T> {
    #[inline(always)]
    pub(super) fn scan_window(
        &self,
        window: Window,
        corners: Corners<'_>,
        limit: f64,
    ) -> Option<Miss> {
        let Window { start, mut cells } = window;
        if cells == 0 {
            return None;
        }
        let place = |[row, column]: Key| [column, row].map(f64::from);
        let facet = Facet::new(corners, &corners.map(|it| place(it.key)), self.blur, limit);
        let key = |bit: u32| [start[0] + bit / 8, start[1] + bit % 8];
        // The greatest estimate is nearly always the answer. If the exact tests refuse it, the next is tried.
        loop {
            let (mut rest, mut greatest, mut found, mut over) = (cells, facet.threshold(), 0, 0);
            while rest != 0 {
                let bit = rest.trailing_zeros();
                let key @ [row, column] = key(bit);
                let error = facet.estimate(
                    place(key),
                    self.heights[row as usize * self.columns + column as usize].into(),
                );
                over |= u64::from(error > facet.threshold()) << bit;
                found = select_unpredictable(error > greatest, bit, found);
                greatest = if error > greatest { error } else { greatest };
                rest &= rest - 1;
            }
            if over == 0 {
                return None;
            } else if facet.misses(self.sample(key(found)), greatest) {
                return Some(Miss { key: key(found), error: greatest });
            }
            cells = over & !(1 << found);
        }
    }
}
