use super::double::{FINE_ROUNDOFF, Vector};
use super::{Angle, Side, coord, side};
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

/// Decides a test that plain floats have left in doubt.
#[cold]
#[inline(never)]
fn in_circle_exactly(a: Point, b: Point, c: Point, p: Point) -> bool {
    let inside = if is_upright_rectangle([a, b, c, p]) {
        0.0
    } else if let Some(points) = on_a_lattice([a, b, c], p) {
        sign_of_small_determinant(points)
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

/// The corners less `p`, as integers below 2⁴², if some power of two makes them so. It does for the rounded
/// centres of a raster's cells, since those that are close share most of their digits.
fn on_a_lattice(corners: [Point; 3], p: Point) -> Option<[[i64; 2]; 3]> {
    let ways = corners.map(|q| [q.x - p.x, q.y - p.y]);
    let exponent = ways.as_flattened().iter().fold(0, |most, c| most.max(c.abs().to_bits())) >> 52;
    let scale = f64::from_bits((2 * 1023 + 41 - exponent).min(2046) << 52);
    // Multiples of one unit that are so close have an exact difference.
    let is_whole = |c: f64| (c.abs() >= (1_u64 << 52) as f64) | (c as i64 as f64 == c);
    let fits = |q: &Point| is_whole(q.x * scale) & is_whole(q.y * scale);
    (fits(&p) && corners.iter().all(fits)).then(|| ways.map(|way| way.map(|c| (c * scale) as i64)))
}

/// The terms may overflow, but their sum cannot, so it is right modulo 2¹²⁸. For the filter was in doubt, and so
/// the sum is within 22 roundoffs of the product of two sizes, which are below 2⁸⁸ and 2⁸⁶.
fn sign_of_small_determinant([a, b, c]: [[i64; 2]; 3]) -> f64 {
    let times = |x: i64, y: i64| i128::from(x) * i128::from(y);
    let term = |q: [i64; 2], r: [i64; 2], s: [i64; 2]| {
        (times(q[0], q[0]) + times(q[1], q[1])).wrapping_mul(times(r[0], s[1]) - times(r[1], s[0]))
    };
    f64::from(term(a, b, c).wrapping_add(term(b, c, a)).wrapping_add(term(c, a, b)).signum() as i32)
}
