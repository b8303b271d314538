//! The measures of one triangle. They are rounded, but depend on its three points alone.

use cdt_core::predicates::twice_area;
use cdt_core::{FaceId, HalfEdgeId, Mesh, Point};

/// Floats have no room for a point between two that are fewer than this many ulps apart.
const ROOM: f64 = 8.0;

/// Far more than rounding can change a measure by.
pub(crate) const MARGIN: f64 = 1.0 + 1e-9;

/// A bound on angles, in the forms that the tests need.
#[derive(Clone, Copy)]
pub(crate) struct Angle {
    pub(crate) sin: f64,
    pub(crate) cos: f64,
}

impl Angle {
    /// `libm` rounds alike on every platform, which the standard library does not.
    pub(crate) fn from_degrees(degrees: f64) -> Self {
        let (sin, cos) = libm::sincos(degrees.to_radians());
        Self { sin, cos }
    }

    /// Whether a triangle of this area clearly has no smaller angle.
    #[inline]
    pub(crate) fn is_met(self, [a, b, c]: [Point; 3], area: f64) -> bool {
        let (ab, bc, ca) = (a.squared_distance(b), b.squared_distance(c), c.squared_distance(a));
        let (least, square) = (MARGIN * self.sin * self.sin, 4.0 * area * area);
        (square > least * ab * bc) & (square > least * bc * ca) & (square > least * ca * ab)
    }

    /// Whether `apex` sees a segment at a wider angle than a triangle can have within this bound.
    #[inline]
    pub(crate) fn is_in_lens(self, [a, b]: [Point; 2], apex: Point) -> bool {
        let (along, cos) = (dot(apex, a, b), 1.0 - 2.0 * self.sin * self.sin);
        along < 0.0
            && along * along > cos * cos * apex.squared_distance(a) * apex.squared_distance(b)
    }
}

/// The dot product of the ways from one point to two others.
#[inline]
pub(crate) fn dot(from: Point, a: Point, b: Point) -> f64 {
    (a.x - from.x) * (b.x - from.x) + (a.y - from.y) * (b.y - from.y)
}

#[inline]
pub(crate) fn distance(a: Point, b: Point) -> f64 {
    a.squared_distance(b).sqrt()
}

/// The point a `share` of the way from `a` to `b`.
#[inline]
pub(crate) fn between(a: Point, b: Point, share: f64) -> Point {
    Point::new(in_range(a.x + share * (b.x - a.x)), in_range(a.y + share * (b.y - a.y)))
}

/// The point at `along` and `height` from the middle of the way from `p` to `q`, in lengths of that.
#[inline]
pub(crate) fn beside(p: Point, q: Point, [along, height]: [f64; 2]) -> Point {
    let (x, y, along) = (q.x - p.x, q.y - p.y, 0.5 + along);
    Point::new(in_range(p.x + (along * x - height * y)), in_range(p.y + (along * y + height * x)))
}

/// A counter-clockwise triangle, turned so that its shortest side leads from `p` to `q`.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) p: Point,
    pub(crate) q: Point,
    pub(crate) apex: Point,
    /// The squared lengths of the sides, from the shortest on.
    pub(crate) sides: [f64; 3],
    pub(crate) area: f64,
}

impl Shape {
    /// The shape of a triangle, and its shortest side. Of equal sides, that from the least point.
    #[inline]
    pub(crate) fn of(mesh: &Mesh, face: FaceId) -> (Self, HalfEdgeId) {
        let [a, b, c] = mesh.corners(face);
        let (a, b, c) = (mesh.point(a), mesh.point(b), mesh.point(c));
        let corners = [a, b, c, a, b];
        let (ab, bc, ca) = (a.squared_distance(b), b.squared_distance(c), c.squared_distance(a));
        let sides = [ab, bc, ca, ab, bc];
        let shorter = |i: usize, j: usize| {
            let is_first =
                if sides[i] == sides[j] { corners[i] < corners[j] } else { sides[i] < sides[j] };
            if is_first { i } else { j }
        };
        let i = shorter(shorter(0, 1), 2);
        let (p, q, apex) = (corners[i], corners[i + 1], corners[i + 2]);
        let sides = [sides[i], sides[i + 1], sides[i + 2]];
        (Self { p, q, apex, sides, area: 0.5 * twice_area(p, q, apex) }, face.half_edges()[i])
    }

    /// The squared sine of the least angle.
    #[inline]
    pub(crate) fn quality(&self) -> f64 {
        4.0 * self.area * self.area / (self.sides[1] * self.sides[2])
    }

    /// Rounding counts against it, so that any other way to measure an angle finds the bound met.
    #[inline]
    pub(crate) fn is_below(&self, bound: Angle) -> bool {
        let least = bound.sin * bound.sin * (1.0 + 1e-12);
        4.0 * self.area * self.area < least * self.sides[1] * self.sides[2]
    }

    pub(crate) fn longest(&self) -> f64 {
        self.sides[1].max(self.sides[2]).sqrt()
    }

    /// Over the longest side.
    pub(crate) fn height(&self) -> f64 {
        2.0 * self.area / self.longest()
    }

    /// In degrees.
    pub(crate) fn least_angle(&self) -> f64 {
        libm::asin(self.quality().sqrt()).to_degrees()
    }

    pub(crate) fn centroid(&self) -> Point {
        let Self { p, q, apex, .. } = *self;
        let mean = |p: f64, q: f64, apex: f64| in_range(p + ((q - p) + (apex - p)) / 3.0);
        Point::new(mean(p.x, q.x, apex.x), mean(p.y, q.y, apex.y))
    }

    /// How far the centre of its circle is from the shortest side, in lengths of that side.
    #[inline]
    pub(crate) fn centre_height(&self) -> f64 {
        dot(self.apex, self.p, self.q) / (4.0 * self.area)
    }

    /// The point at `along` and `height` from the middle of the shortest side, in its lengths.
    #[inline]
    pub(crate) fn point_at(&self, place: [f64; 2]) -> Point {
        beside(self.p, self.q, place)
    }

    /// The least length that floats can divide here.
    pub(crate) fn room(&self) -> f64 {
        room([self.p, self.q])
    }
}

/// The least length that floats can divide among some points.
pub(crate) fn room<const N: usize>(points: [Point; N]) -> f64 {
    let most = points.iter().fold(0.0, |most, p| p.x.abs().max(p.y.abs()).max(most));
    ROOM * (most * f64::EPSILON).max(Point::MIN_MAGNITUDE)
}

/// The nearest coordinate that a triangulation takes.
#[inline]
pub(crate) fn in_range(coordinate: f64) -> f64 {
    if coordinate.abs() < Point::MIN_MAGNITUDE {
        0.0
    } else {
        coordinate.clamp(-Point::MAX_MAGNITUDE, Point::MAX_MAGNITUDE)
    }
}
