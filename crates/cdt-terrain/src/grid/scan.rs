//! Finds the worst cell of a triangle, row by row.

use super::Grid;
use crate::facet::{Bias, Facet};
use crate::ground::{Corners, Ground, Miss};
use std::hint::select_unpredictable;
use std::ops::Range;

impl<T: Into<f64> + Copy> Grid<'_, T> {
    #[inline(never)]
    pub(super) fn scan_rows(&self, corners: Corners<'_>, limit: f64) -> Option<Miss> {
        let places = corners.map(|corner| self.position(corner.point));
        let facet = Facet::new(corners, &places, self.blur, limit);
        let spans = Spans::new(places, self.blur, [self.columns, self.rows]);
        let (threshold, [across, down]) = (facet.threshold(), spans.extent.map(Bias::new));
        // Each cell of a row that may be in the triangle: its column and its estimate.
        let cells = |row: usize| {
            let (columns, facet) = (spans.columns(row), &facet);
            let mut x = f64::from(columns.start as u32) - 1.0;
            self.heights[row * self.columns..][columns].iter().map(move |&height| {
                x += 1.0;
                (x, facet.estimate([x, f64::from(row as u32)], height.into()))
            })
        };

        // The best row, and then its best cell. That is nearly always the answer, and only it needs exact tests.
        let score = |error: f64, bias: f64| if error > threshold { error * bias } else { -1.0 };
        let (mut best, mut row) = (-1.0, usize::MAX);
        for at in spans.rows.clone() {
            let greatest = cells(at).fold(0.0, |so_far, (_, error)| most(error, so_far));
            let score = score(greatest, down.at(f64::from(at as u32)));
            (row, best) = (select_unpredictable(score > best, at, row), most(score, best));
        }
        if row == usize::MAX {
            return None;
        }
        let (mut best, mut likely) = (-1.0, None);
        for (x, error) in cells(row) {
            let score = score(error, across.at(x));
            (likely, best) =
                (select_unpredictable(score > best, Some((x, error)), likely), most(score, best));
        }
        let checked = |row: usize, (x, error): (f64, f64)| {
            let key = [row as u32, x as u32];
            facet.misses(self.sample(key), error).then_some(Miss { key, error })
        };
        likely.and_then(|cell| checked(row, cell)).or_else(|| {
            let (mut best, mut worst) = (-1.0, None);
            for row in spans.rows.clone() {
                for cell @ (x, error) in cells(row).filter(|cell| cell.1 > threshold) {
                    let score = error * down.at(row as f64) * across.at(x);
                    if score > best
                        && let Some(miss) = checked(row, cell)
                    {
                        (best, worst) = (score, Some(miss));
                    }
                }
            }
            worst
        })
    }
}

/// The cells of each row that may be in a triangle: all within twice the blur of it, and hardly any others.
struct Spans {
    rows: Range<usize>,
    /// The least and the greatest x of the box, and then y.
    extent: [[f64; 2]; 2],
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
        let (pad, area) =
            (3.0 * blur, (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]));
        let line = |[p, q]: [[f64; 2]; 2], outwards: f64| {
            // A level side gets so great a step that it bounds nothing, and the box does that instead.
            let step = (q[0] - p[0]) / (q[1] - p[1] + 1e-30);
            (p[0] + step * (a[1] - p[1]) + outwards * pad * (1.0 + step.abs()), step)
        };
        let length = |[p, q]: [[f64; 2]; 2]| (q[0] - p[0]).abs() + (q[1] - p[1]);
        let sides = [[a, c], [a, b], [b, c]];
        let lines = if area.abs()
            > pad * most(most(length(sides[0]), length(sides[1])), length(sides[2]))
        {
            // So the way that it turns is sure, and each side is long enough to have a direction.
            let outwards = 1_f64.copysign(area);
            let [long, upper, lower] =
                [line(sides[0], -outwards), line(sides[1], outwards), line(sides[2], outwards)];
            select_unpredictable(area > 0.0, [long, long, upper, lower], [upper, lower, long, long])
        } else {
            // The third corner is within the pad of the longest side's line, so a strip about that holds all.
            let longest =
                sides.into_iter().fold(sides[0], |p, q| if length(q) > length(p) { q } else { p });
            [-3.0, -3.0, 3.0, 3.0].map(|outwards| line(longest, outwards))
        };
        let (left, right) = (least(least(a[0], b[0]), c[0]), most(most(a[0], b[0]), c[0]));
        Self {
            rows: between(a[1] - pad, least(c[1] + pad, rows as f64 - 1.0)),
            extent: [
                [left - pad, least(right + pad, columns as f64 - 1.0)],
                [a[1] - pad, c[1] + pad],
            ],
            top: a[1],
            starts: lines.map(|line| line.0),
            steps: lines.map(|line| line.1),
        }
    }

    #[inline(always)]
    fn columns(&self, row: usize) -> Range<usize> {
        let x = |line: usize| self.starts[line] + self.steps[line] * (row as u32 as f64 - self.top);
        between(
            most(most(x(0), x(1)), self.extent[0][0]),
            least(least(x(2), x(3)), self.extent[0][1]),
        )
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
