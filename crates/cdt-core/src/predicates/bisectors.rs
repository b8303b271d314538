//! Points that are as far from one site as from another, correctly rounded.

use super::double::{Double, FINE_ROUNDOFF, Vector};
use super::expansion::{Expansion, cross, dot};
use super::intersection::{nearest_quotient, point_along};
use crate::Point;
use crate::machine::with_wide_vectors;
use alloc::vec::Vec;

/// The centre of the circle through three points, unless they are on one line. It is rounded as in
/// [`line_intersection`](super::line_intersection), and may be far out of range.
///
/// ```
/// let [a, b, c] = [[0, 0], [2, 0], [1, 3]].map(Into::into);
/// assert_eq!(cdt_core::predicates::circumcentre(a, b, c), Some([1.0, 4.0 / 3.0].into()));
/// ```
#[inline]
pub fn circumcentre(a: Point, b: Point, c: Point) -> Option<Point> {
    sure(guess([a, b, c])).or_else(|| circumcentre_finely(a, b, c))
}

#[cold]
#[inline]
fn circumcentre_finely(a: Point, b: Point, c: Point) -> Option<Point> {
    sure(guess_finely([a, b, c])).or_else(|| circumcentre_exactly(a, b, c))
}

/// A guess has NaN for a coordinate that is in doubt.
#[inline(always)]
fn sure(guess: Point) -> Option<Point> {
    (!(guess.x.is_nan() | guess.y.is_nan())).then_some(guess)
}

/// Finds the [`circumcentre`] of the triangle at each of some `positions`, and puts it there in `centres`.
///
/// # Panics
/// If one is flat.
#[doc(hidden)]
#[inline]
pub fn circumcentres(
    mut positions: Vec<usize>,
    triangle: impl Fn(usize) -> [Point; 3],
    centres: &mut [Point],
) {
    guess_each::<false>(&mut positions, &triangle, centres);
    guess_each::<true>(&mut positions, &triangle, centres);
    for position in positions {
        let [a, b, c] = triangle(position);
        centres[position] = circumcentre_exactly(a, b, c).expect("no triangle is flat");
    }
}

/// Keeps the positions that are left in doubt. The guesses go by columns, so that they fill vectors.
#[inline(always)]
fn guess_each<const FINELY: bool>(
    positions: &mut Vec<usize>,
    triangle: impl Fn(usize) -> [Point; 3],
    centres: &mut [Point],
) {
    const LANES: usize = 32;
    let (mut columns, mut kept) = ([[[0.0; LANES]; 2]; 3], 0);
    for start in (0..positions.len()).step_by(LANES) {
        let some = start..positions.len().min(start + LANES);
        for (lane, &position) in (0..LANES).zip(&positions[some.clone()]) {
            for ([xs, ys], corner) in columns.iter_mut().zip(triangle(position)) {
                (xs[lane], ys[lane]) = (corner.x, corner.y);
            }
        }
        let [mut xs, mut ys] = [[0.0; LANES]; 2];
        with_wide_vectors(
            centres.len() > 2000,
            #[inline(always)]
            || {
                for lane in 0..LANES {
                    let corner = |i: usize| Point::new(columns[i][0][lane], columns[i][1][lane]);
                    let corners = [corner(0), corner(1), corner(2)];
                    [xs[lane], ys[lane]] =
                        if FINELY { guess_finely(corners) } else { guess(corners) }.into();
                }
            },
        );
        for (lane, at) in (0..LANES).zip(some) {
            let (position, centre) = (positions[at], Point::new(xs[lane], ys[lane]));
            (centres[position], positions[kept]) = (centre, position);
            kept += usize::from(sure(centre).is_none());
        }
    }
    positions.truncate(kept);
}

/// The answer, if all that is within the error of plain floats rounds to the same point. That is
/// the rule when the triangle is small beside its coordinates.
#[inline(always)]
fn guess([a, b, c]: [Point; 3]) -> Point {
    let (bx, by, cx, cy) = (b.x - a.x, b.y - a.y, c.x - a.x, c.y - a.y);
    let (to_b, to_c) = (bx * bx + by * by, cx * cx + cy * cy);
    let scale = 0.5 / (bx * cy - by * cx);
    // At least 1. The divisor errs by 4 times as many roundoffs, and the dividend by 8 of its terms.
    let spread = 2.0 * ((bx * cy).abs() + (by * cx).abs()) * scale.abs();
    let coordinate = |from: f64, first: f64, second: f64| {
        let step = (first - second) * scale;
        let terms = (first.abs() + second.abs()) * scale.abs();
        let error = super::ROUNDOFF * (9.0 * terms + (5.0 * spread + 4.0) * step.abs());
        let rounded = from + (step - error);
        let is_sure = (rounded == from + (step + error)) & (rounded.abs() >= Point::MIN_MAGNITUDE);
        if is_sure & (spread < 1e12) { rounded } else { f64::NAN }
    };
    Point::new(coordinate(a.x, cy * to_b, by * to_c), coordinate(a.y, bx * to_c, cx * to_b))
}

/// Estimates the circumcentre with doubled floats.
#[inline(always)]
fn guess_finely([a, b, c]: [Point; 3]) -> Point {
    let (ab, ac) = (Vector::new(a, b), Vector::new(a, c));
    let (area, size) = (ab.cross(ac), ab.size() * ac.size());
    let spread = size / area.high.abs();
    let (to_b, to_c, scale) = (ab.dot(ab), ac.dot(ac), Double::from(0.5).over(area));
    let terms = size * (ab.size() + ac.size()) * scale.high.abs();
    let mut centre = [a.x, a.y];
    for (from, dividend) in
        centre.iter_mut().zip([ac.y * to_b - ab.y * to_c, ab.x * to_c - ac.x * to_b])
    {
        let step = dividend * scale;
        // The dividend errs by 26 fine roundoffs of its terms, and the steps after it by 45.
        let error = 32.0 * terms + (16.0 * spread + 64.0) * step.high.abs() + 8.0 * from.abs();
        let rounded = (Double::from(*from) + step).rounded(FINE_ROUNDOFF * error);
        *from = rounded.filter(|_| spread < 1e28).unwrap_or(f64::NAN);
    }
    centre.into()
}

#[cold]
#[inline]
fn circumcentre_exactly(a: Point, b: Point, c: Point) -> Option<Point> {
    let [b, c] = if cross([a, b], [a, c]).sign().is_lt() { [c, b] } else { [b, c] };
    let scale = Some(&cross([a, b], [a, c]) * 2.0).filter(|scale| scale.sign().is_gt())?;
    let (to_b, to_c) = (dot([a, b], [a, b]), dot([a, c], [a, c]));
    let coordinate = |from: f64, [for_b, for_c]: [Expansion; 2]| {
        nearest_quotient(&(&scale * from + &(&for_b * &to_b) + &(&for_c * &to_c)), &scale)
    };
    let way = Expansion::difference;
    let x = coordinate(a.x, [way(c.y, a.y), way(a.y, b.y)]);
    Some(Point::new(x, coordinate(a.y, [way(a.x, c.x), way(b.x, a.x)])))
}

/// The point of a `line` that is as far from one of the `sites` as from the other, unless there is
/// none or every one is. It is rounded as in [`circumcentre`].
///
/// ```
/// let [a, b, from, to] = [[0, 0], [3, 1], [0, 0], [1, 0]].map(Into::into);
/// let point = cdt_core::predicates::bisector_intersection([a, b], [from, to]);
/// assert_eq!(point, Some([5.0 / 3.0, 0.0].into()));
/// ```
#[inline]
pub fn bisector_intersection(sites: [Point; 2], line: [Point; 2]) -> Option<Point> {
    let [a, b] = if dot(sites, line).sign().is_lt() { [sites[1], sites[0]] } else { sites };
    let scale = Some(&dot([a, b], line) * 2.0).filter(|scale| scale.sign().is_gt())?;
    let along = dot([line[0], a], [a, b]) + &dot([line[0], b], [a, b]);
    Some(point_along(line, &along, &scale))
}

#[cfg(test)]
#[test]
fn centres_found_together_are_the_exact_ones_with_and_without_wide_vectors() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for count in [45, 1999, 4001] {
        // Small, middling and large beside their coordinates; and with a centre on an axis, which no guess decides.
        let mut triangle = |i: usize| match [1e-6, 1e-2, 1.0, 0.0][i % 4] {
            0.0 => [[-1.0, 0.0], [1.0, 0.0], [0.5, 1.0 + rng.f64()]].map(Point::from),
            size => [0; 3].map(|_| Point::new(1.0 + size * rng.f64(), size * rng.f64() - 3.0)),
        };
        let triangles = Vec::from_iter((0..count).map(&mut triangle));
        let mut centres = alloc::vec![Point::default(); count];
        circumcentres(Vec::from_iter(0..count), |it| triangles[it], &mut centres);
        for (&[a, b, c], centre) in triangles.iter().zip(centres) {
            assert_eq!(Some(centre), circumcentre_exactly(a, b, c));
        }
    }
}
