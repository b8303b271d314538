use super::double::{FINE_ROUNDOFF, Vector};
use super::expansion::{cross, dot};
use super::{ROUNDOFF, small_integers};
use crate::Point;
use core::cmp::Ordering;

/// Compares the lengths of two segments.
#[inline]
pub fn compare_lengths(first: [Point; 2], second: [Point; 2]) -> Ordering {
    let (a, b) = (first[0].squared_distance(first[1]), second[0].squared_distance(second[1]));
    if (a - b).abs() > 5.0 * ROUNDOFF * (a + b) {
        a.total_cmp(&b)
    } else {
        compare_lengths_exactly(first, second)
    }
}

#[cold]
#[inline]
fn compare_lengths_exactly(first: [Point; 2], second: [Point; 2]) -> Ordering {
    if let Some([a, b, c, d]) = small_integers([first[0], first[1], second[0], second[1]]) {
        let squared = |p: [i64; 2], q: [i64; 2]| (p[0] - q[0]).pow(2) + (p[1] - q[1]).pow(2);
        return squared(a, b).cmp(&squared(c, d));
    }
    // The sides of regular and of copied shapes differ by rounding alone. Each square errs by 13 fine roundoffs.
    let [a, b] = [first, second].map(|[from, to]| Vector::new(from, to)).map(|way| way.dot(way));
    let difference = (a - b).high;
    if difference.abs() > 20.0 * FINE_ROUNDOFF * (a.high + b.high) {
        return difference.total_cmp(&0.0);
    }
    (dot(first, first) - &dot(second, second)).sign()
}

/// Compares how far two points lie in the direction of `goal`, once they are inverted about `centre`.
#[inline]
pub(crate) fn compare_inverted(centre: Point, goal: Point, [p, q]: [Point; 2]) -> Ordering {
    // Both reaches are multiplied by the two squares. Then each errs by 9 roundoffs of its terms.
    let rough = |p: Point, other: Point| {
        let (x, y) =
            ((goal.x - centre.x) * (p.x - centre.x), (goal.y - centre.y) * (p.y - centre.y));
        let square = centre.squared_distance(other);
        ((x + y) * square, (x.abs() + y.abs()) * square)
    };
    let ((of_p, p_size), (of_q, q_size)) = (rough(p, q), rough(q, p));
    if (of_p - of_q).abs() > 10.0 * ROUNDOFF * (p_size + q_size) {
        return of_p.total_cmp(&of_q);
    }
    let exact =
        |p, other| &dot([centre, goal], [centre, p]) * &dot([centre, other], [centre, other]);
    (exact(p, q) - &exact(q, p)).sign()
}

/// The order of edges in a spanning tree: by length, then lesser end, then greater end.
#[inline]
pub fn compare_edges(first: [Point; 2], second: [Point; 2]) -> Ordering {
    let sorted = |[a, b]: [Point; 2]| if a < b { [a, b] } else { [b, a] };
    compare_lengths(first, second)
        .then_with(|| sorted(first).partial_cmp(&sorted(second)).unwrap_or(Ordering::Equal))
}

/// The order of an edge's witnesses: the nearer to its line first, and of equals the lesser point.
#[inline]
pub fn compare_witnesses(edge: [Point; 2], p: Point, q: Point) -> Ordering {
    compare_distances_to_line(edge, p, q).then(p.partial_cmp(&q).unwrap_or(Ordering::Equal))
}

/// Compares the distances of `p` and `q` from the line through two distinct points.
#[inline]
pub fn compare_distances_to_line(line: [Point; 2], p: Point, q: Point) -> Ordering {
    // The distance times the line's length, and the magnitude of its terms.
    let rough = |p: Point| {
        let [a, b] = line;
        let (left, right) = ((b.x - a.x) * (p.y - a.y), (b.y - a.y) * (p.x - a.x));
        ((left - right).abs(), left.abs() + right.abs())
    };
    let ((to_p, p_size), (to_q, q_size)) = (rough(p), rough(q));
    if (to_p - to_q).abs() > 5.0 * ROUNDOFF * (p_size + q_size) {
        return to_p.total_cmp(&to_q);
    }
    (cross(line, [line[0], p]).abs() - &cross(line, [line[0], q]).abs()).sign()
}

/// Compares how far `p` is from the line through two distinct points with a `distance`, which must be
/// from 2⁻¹⁴³ to 2²⁰¹.
#[doc(hidden)]
#[inline]
pub fn compare_offset(line @ [a, b]: [Point; 2], p: Point, distance: f64) -> Ordering {
    let (left, right) = ((b.x - a.x) * (p.y - a.y), (b.y - a.y) * (p.x - a.x));
    let (area, square) = ((left - right).abs(), distance * distance * a.squared_distance(b));
    let error = 8.0 * ROUNDOFF * (left.abs() + right.abs());
    let (least, most) = ((area - error).max(0.0), area + error);
    if least * least > square * (1.0 + 16.0 * ROUNDOFF) {
        return Ordering::Greater;
    } else if most * most < square * (1.0 - 16.0 * ROUNDOFF) {
        return Ordering::Less;
    }
    let area = cross(line, [a, p]);
    (&area * &area - &(&(&dot(line, line) * distance) * distance)).sign()
}
