use super::ROUNDOFF;
use crate::Point;

/// The angle at a point between the two ends of a chord. Of the points on the chord's left, the
/// one with the wider angle is inside the other's circle, so several can be compared cheaply.
#[derive(Clone, Copy)]
pub(crate) struct Angle {
    /// The cosine and the sine, each times the distances to both ends.
    cos: f64,
    sin: f64,
    /// At least the product of those distances, so each of the above is within 4 roundoffs of it.
    size: f64,
}

impl Angle {
    #[inline(always)]
    pub(crate) fn at(p: Point, [a, b]: [Point; 2]) -> Self {
        let (ax, ay, bx, by) = (a.x - p.x, a.y - p.y, b.x - p.x, b.y - p.y);
        let (cos, sin) = (ax * bx + ay * by, ax * by - ay * bx);
        Self { cos, sin, size: cos.abs() + sin.abs() }
    }

    /// Whether the point is on the left of the chord.
    #[inline(always)]
    pub(crate) fn is_left(self) -> Guess {
        Guess { holds: self.sin > 0.0, is_in_doubt: self.sin.abs() < 5.0 * ROUNDOFF * self.size }
    }

    /// Whether the other's point is in the circle through this one, which is on the left.
    #[inline(always)]
    pub(crate) fn encloses(self, other: Self) -> Guess {
        // The sine of the difference. Each angle's errors add 4 roundoffs, and these steps 2.
        let inside = self.cos * other.sin - self.sin * other.cos;
        let error = 11.0 * ROUNDOFF * self.size * other.size;
        Guess { holds: inside > 0.0, is_in_doubt: inside.abs() < error }
    }
}

/// What plain floating point says, and whether rounding could have made that wrong.
#[derive(Clone, Copy)]
pub(crate) struct Guess {
    pub(crate) holds: bool,
    pub(crate) is_in_doubt: bool,
}
