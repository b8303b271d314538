//! The border of the cells that have data.
//!
//! Four neighbouring centres make a square. It is inside if all four have data, and half of it is if three have.
//! That half stops at the corner of the fourth cell, so no cell without data is overlapped.
//!
//! ```text
//!     o---o---o---o
//!     |   |  /            o  data
//!     o---o    x   o      x  no data
//!     |   |  \            The last of the middle row has no square, and is a lone cell.
//!     o---o---o    x
//! ```

use super::Grid;
use crate::ground::Outline;
use cdt_core::progress;

impl<T: Into<f64> + Copy> Grid<'_, T> {
    pub(super) fn trace(&self) -> Outline {
        let has_gap = |row: &[T]| row.iter().fold(false, |any, &it| any | it.into().is_nan());
        let gaps = Vec::from_iter(self.heights.chunks(self.columns).map(has_gap));
        let (mut outline, last) = (Outline::default(), self.columns as isize - 1);
        for row in 0..self.rows {
            progress::report("outlining", row, Some(self.rows));
            // Between full rows, only the ends of a row are on the border.
            let is_inner = gaps.get(row.wrapping_sub(1)..row + 2) == Some(&[false; 3]);
            for column in (0..=last).step_by(if is_inner { last.max(1) as usize } else { 1 }) {
                self.trace_from([column, row as isize], &mut outline);
            }
        }
        outline
    }

    /// Adds the sides that lead from a cell to the next column, to the next row, or slantwise to the next row.
    fn trace_from(&self, [column, row]: [isize; 2], outline: &mut Outline) {
        let has = |x: isize, y: isize| self.cell([column + x, row + y]).is_some();
        if !has(0, 0) {
            return;
        }
        let centre = |x: isize, y: isize| self.centre([column + x, row + y]);
        let mut add = |x, y| outline.sides.push([centre(0, 0), centre(x, y)]);
        if has(1, 0) && (has(0, -1) || has(1, -1)) != (has(0, 1) || has(1, 1)) {
            add(1, 0);
        }
        if has(0, 1) && (has(-1, 0) || has(-1, 1)) != (has(1, 0) || has(1, 1)) {
            add(0, 1);
        }
        for x in [-1, 1].into_iter().filter(|&x| has(x, 1) && has(x, 0) != has(0, 1)) {
            add(x, 1);
        }
        let is_covered = |[x, y]: [isize; 2]| {
            u8::from(has(x, 0)) + u8::from(has(0, y)) + u8::from(has(x, y)) >= 2
        };
        if ![[-1, -1], [1, -1], [-1, 1], [1, 1]].into_iter().any(is_covered) {
            outline.lone.push(centre(0, 0));
        }
    }
}
