//! Mends what rounding does to a cell whose corners are only ulps apart.

use cdt_core::Point;
use cdt_core::predicates::{Side, side};

/// Makes the corners from `start` on a simple polygon that begins at the least, or none at all.
#[inline]
pub(crate) fn tidy(corners: &mut Vec<Point>, start: usize) {
    if !is_convex(&corners[start..]) {
        // A dent is kept, since the next cell fills it.
        let cell = without_spikes(&corners.split_off(start));
        corners.extend(if is_simple(&cell) { cell } else { hull(cell) });
    }
    let first = least(&corners[start..]);
    corners[start..].rotate_left(first);
}

/// The order of points, with no branch.
#[inline(always)]
pub(crate) fn precedes(a: Point, b: Point) -> bool {
    (a.x < b.x) | (a.x == b.x) & (a.y < b.y)
}

#[inline]
fn least(cell: &[Point]) -> usize {
    (1..cell.len()).fold(0, |least, i| if cell[i] < cell[least] { i } else { least })
}

#[inline]
fn is_convex(cell: &[Point]) -> bool {
    let [.., mut a, mut b] = *cell else { return false };
    cell.iter().all(|&c| {
        let turn = side(a, b, c);
        (a, b) = (b, c);
        turn == Side::Left
    })
}

/// Drops each corner that repeats the next, or where the border turns back on itself.
fn without_spikes(cell: &[Point]) -> Vec<Point> {
    let is_spike = |a: Point, b: Point, c: Point| {
        a == b || b == c || (a < b) != (b < c) && side(a, b, c) == Side::On
    };
    let (mut kept, mut first) = (Vec::new(), 0);
    for &corner in cell {
        while matches!(kept[..], [.., a, b] if is_spike(a, b, corner)) {
            kept.pop();
        }
        kept.push(corner);
    }
    // The same where the ends join.
    loop {
        match kept[first..] {
            [c, .., a, b] if is_spike(a, b, c) => _ = kept.pop(),
            [b, c, .., a] if is_spike(a, b, c) => first += 1,
            _ => return kept.split_off(first),
        }
    }
}

/// Whether a cell with no spike is counter-clockwise, and no two of its sides meet out of turn.
/// Rounding leaves it monotone, so few pairs of sides share an x.
fn is_simple(cell: &[Point]) -> bool {
    let (count, first) = (cell.len(), least(cell));
    let corner = |i: usize| cell[i % count];
    let ends =
        |i: usize| if corner(i) < corner(i + 1) { [i, i + 1] } else { [i + 1, i] }.map(corner);
    let mut sides = Vec::from_iter((0..count).map(|i| (ends(i), i)));
    sides.sort_unstable_by(|a, b| a.0[0].x.total_cmp(&b.0[0].x));
    let is_clear = |(done, &([a, b], i)): (usize, &([Point; 2], usize))| {
        let later = sides[done + 1..].iter().take_while(|other| other.0[0].x <= b.x);
        let mut apart = later.filter(|other| ![1, count - 1].contains(&i.abs_diff(other.1)));
        !apart.any(|&(other, _)| meet([a, b], other))
    };
    count > 2
        && side(corner(first + count - 1), corner(first), corner(first + 1)) == Side::Left
        && sides.iter().enumerate().all(is_clear)
}

/// Whether two segments, each from its lesser end, have a point in common.
fn meet([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    match [side(a, b, c), side(a, b, d)] {
        [Side::On, Side::On] => a <= d && c <= b,
        [first, second] => first != second && side(c, d, a) != side(c, d, b),
    }
}

/// For a cell that rounding has twisted. By Andrew's monotone chains.
fn hull(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let mut hull = Vec::new();
    for _ in 0..2 {
        let start = hull.len();
        for &point in &points {
            while matches!(hull[start..], [.., a, b] if side(a, b, point) != Side::Left) {
                hull.pop();
            }
            hull.push(point);
        }
        hull.pop();
        points.reverse();
    }
    if hull.len() > 2 { hull } else { Vec::new() }
}
