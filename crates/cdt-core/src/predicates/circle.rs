use super::double::{FINE_ROUNDOFF, Vector};
use super::{Angle, Side, coord, side, small_integers};
use crate::Point;

/// Whether `p` is inside the circle through the counter-clockwise triangle `a`, `b`, `c`.
///
/// Of four points on a circle, the greatest counts as just outside the circle through the others.
///
/// ```
/// use cdt_core::predicates::in_circle;
///
/// let [a, b, c, d] = [[0, 0], [2, 0], [2, 2], [0, 2]].map(Into::into);
/// assert!(in_circle(a, b, c, [1, 1].into()));
/// assert!(!in_circle(a, b, d, c) && in_circle(a, b, c, d)); // `c` is the greatest.
/// ```
#[inline(always)]
pub fn in_circle(a: Point, b: Point, c: Point, p: Point) -> bool {
    let guess = Angle::at(c, [a, b]).encloses(Angle::at(p, [a, b]));
    if guess.is_in_doubt { in_circle_exactly(a, b, c, p) } else { guess.holds }
}

#[cold]
#[inline(never)]
fn in_circle_exactly(a: Point, b: Point, c: Point, p: Point) -> bool {
    let inside = if is_upright_rectangle([a, b, c, p]) {
        0.0
    } else if let Some(points) = small_integers([a, b, c, p]) {
        integer_sign(points)
    } else {
        match inside_finely([a, b, c, p]) {
            (inside, error) if inside.abs() > error => inside,
            _ => robust::incircle(coord(a), coord(b), coord(c), coord(p)),
        }
    };
    if inside != 0.0 {
        return inside > 0.0;
    }
    // Moving a corner out of the circle makes the circle bulge on that corner's side.
    let (corner, opposite) = if a > b && a > c {
        (a, [b, c])
    } else if b > c {
        (b, [c, a])
    } else {
        (c, [a, b])
    };
    corner > p && side(opposite[0], opposite[1], p) == Side::Left
}

/// The in-circle determinant and a bound of its error, by [`Angle`]'s filter at twice the precision.
pub(super) fn inside_finely([a, b, c, p]: [Point; 4]) -> (f64, f64) {
    let angle = |at: Point| {
        let (to_a, to_b) = (Vector::new(at, a), Vector::new(at, b));
        (to_a.dot(to_b), to_a.cross(to_b), to_a.size() * to_b.size())
    };
    let ((c_cos, c_sin, c_size), (p_cos, p_sin, p_size)) = (angle(c), angle(p));
    let inside = (c_cos * p_sin - c_sin * p_cos).high;
    // Each angle's errors add 13√2 fine roundoffs, and these steps 13.
    (inside, 64.0 * FINE_ROUNDOFF * c_size * p_size)
}

/// The commonest tie: a cell of a lattice, whatever its spacing.
fn is_upright_rectangle([a, b, c, d]: [Point; 4]) -> bool {
    let spans = |from: Point, to: Point, p: Point, q: Point| {
        let corners = [Point::new(from.x, to.y), Point::new(to.x, from.y)];
        corners == [p, q] || corners == [q, p]
    };
    spans(a, c, b, d) || spans(a, b, c, d) || spans(a, d, b, c)
}

fn integer_sign([a, b, c, p]: [[i64; 2]; 4]) -> f64 {
    let [a, b, c] = [a, b, c].map(|q| [q[0] - p[0], q[1] - p[1]]);
    let term = |q: [i64; 2], r: [i64; 2], s: [i64; 2]| {
        i128::from(q[0] * q[0] + q[1] * q[1]) * i128::from(r[0] * s[1] - r[1] * s[0])
    };
    f64::from((term(a, b, c) + term(b, c, a) + term(c, a, b)).signum() as i32)
}
