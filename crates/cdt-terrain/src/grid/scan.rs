//! Finds the worst cell of a triangle, row by row.

use super::Grid;
use crate::facet::Facet;
use crate::ground::{Corners, Ground, Miss};
use std::hint::select_unpredictable;
use std::ops::Range;

impl<T: Into<f64> + Copy> Grid<'_, T> {
    #[inline(never)]
    pub(super) fn scan_rows(&self, corners: Corners<'_>, limit: f64) -> Option<Miss> {
        let places = corners.map(|corner| self.position(corner.point));
        let facet = Facet::new(corners, &places, self.blur, limit);
        let spans = Spans::new(places, self.blur, [self.columns, self.rows]);
        let estimate = |row: usize, column: usize, height: T| {
            facet.estimate([column as f64, row as f64], height.into())
        };
        let cells = |row: usize| &self.heights[row * self.columns..][spans.columns(row)];

        // Nearly always the greatest estimate is the answer, and then only it needs the exact tests.
        let (mut greatest, mut found) = (facet.threshold(), usize::MAX);
        for row in spans.rows.clone() {
            let (mut most_of_row, mut x) = (0.0, spans.columns(row).start as f64);
            for &height in cells(row) {
                most_of_row = most(facet.estimate([x, row as f64], height.into()), most_of_row);
                x += 1.0;
            }
            found = select_unpredictable(most_of_row > greatest, row, found);
            greatest = most(most_of_row, greatest);
        }
        if found == usize::MAX {
            return None;
        }
        let misses = |row: usize, floor: f64| {
            let all = spans.columns(row).zip(cells(row)).map(move |(column, &height)| Miss {
                key: [row as u32, column as u32],
                error: estimate(row, column, height),
            });
            all.filter(move |it| it.error > floor)
        };
        let is_true = |miss: &Miss| facet.misses(self.sample(miss.key), miss.error);
        misses(found, greatest.next_down()).find(is_true).or_else(|| {
            let all = spans.rows.clone().flat_map(|row| misses(row, facet.threshold()));
            all.fold(None, |worst, miss| {
                let is_worse = worst.is_none_or(|it: Miss| miss.error > it.error);
                if is_worse && is_true(&miss) { Some(miss) } else { worst }
            })
        })
    }
}

/// The cells of each row that may be in a triangle: all within twice the blur of it, and hardly any others.
struct Spans {
    rows: Range<usize>,
    columns: [f64; 2],
    /// The y from which the lines start.
    top: f64,
    /// Two lines on the left and two on the right, one of them twice. Each is an x, and its step for a row.
    starts: [f64; 4],
    steps: [f64; 4],
}

impl Spans {
    #[inline(always)]
    fn new([a, b, c]: [[f64; 2]; 3], blur: f64, [columns, rows]: [usize; 2]) -> Self {
        let order = |p: [f64; 2], q: [f64; 2]| select_unpredictable(p[1] <= q[1], (p, q), (q, p));
        let (a, b) = order(a, b);
        let (b, c) = order(b, c);
        let (a, b) = order(a, b);
        let is_middle_right = (b[0] - a[0]) * (c[1] - a[1]) > (c[0] - a[0]) * (b[1] - a[1]);
        let (pad, outwards) = (3.0 * blur, select_unpredictable(is_middle_right, 1.0, -1.0));
        let line = |p: [f64; 2], q: [f64; 2], outwards: f64| {
            // A level side gets so great a step that it bounds nothing, and the box does that instead.
            let step = (q[0] - p[0]) / (q[1] - p[1] + 1e-30);
            (p[0] + step * (a[1] - p[1]) + outwards * pad * (1.0 + step.abs()), step)
        };
        let (long, upper, lower) =
            (line(a, c, -outwards), line(a, b, outwards), line(b, c, outwards));
        let lines = select_unpredictable(
            is_middle_right,
            [long, long, upper, lower],
            [upper, lower, long, long],
        );
        let (left, right) = (least(least(a[0], b[0]), c[0]), most(most(a[0], b[0]), c[0]));
        Self {
            rows: between(a[1] - pad, least(c[1] + pad, rows as f64 - 1.0)),
            columns: [left - pad, least(right + pad, columns as f64 - 1.0)],
            top: a[1],
            starts: lines.map(|line| line.0),
            steps: lines.map(|line| line.1),
        }
    }

    #[inline(always)]
    fn columns(&self, row: usize) -> Range<usize> {
        let x = |line: usize| self.starts[line] + self.steps[line] * (row as u32 as f64 - self.top);
        between(most(most(x(0), x(1)), self.columns[0]), least(least(x(2), x(3)), self.columns[1]))
    }
}

/// The whole numbers above `low` and up to `high`, from 0 on.
#[inline(always)]
fn between(low: f64, high: f64) -> Range<usize> {
    let end = (high + 1.0) as u32;
    ((low + 1.0) as u32).min(end) as usize..end as usize
}

/// Unlike `f64::min`, this need not mind NaN, and is one instruction.
#[inline(always)]
fn least(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
fn most(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
