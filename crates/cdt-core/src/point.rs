use crate::Error;
use core::fmt;

/// A point of the plane, with y up. Points are ordered by x, then by y, and −0.0 equals 0.0.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Point {
    /// The coordinate to the right.
    pub x: f64,
    /// The coordinate upwards.
    pub y: f64,
}

impl Point {
    /// The least magnitude of a coordinate other than 0: 2⁻¹⁴². Below it a predicate could underflow.
    pub const MIN_MAGNITUDE: f64 = f64::from_bits((1023 - 142) << 52);
    /// The greatest magnitude of a coordinate: 2²⁰¹. Above it a predicate could overflow.
    pub const MAX_MAGNITUDE: f64 = f64::from_bits((1023 + 201) << 52);

    /// Stands for infinity in a floating-point filter, as every comparison with it is false.
    pub(crate) const NOWHERE: Self = Self::new(f64::NAN, f64::NAN);

    /// The point (`x`, `y`).
    #[inline]
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// A point that was computed, with 0 for each coordinate that is too small to be in range.
    #[doc(hidden)]
    #[inline]
    pub fn flushed(coordinates: [f64; 2]) -> Self {
        coordinates.map(|c| if c.abs() < Self::MIN_MAGNITUDE { 0.0 } else { c }).into()
    }

    /// Whether each coordinate is 0 or of a magnitude at which the predicates are exact.
    #[inline]
    pub fn is_in_range(self) -> bool {
        let fits = |c: f64| {
            (c == 0.0) | (c.abs() >= Self::MIN_MAGNITUDE) & (c.abs() <= Self::MAX_MAGNITUDE)
        };
        fits(self.x) & fits(self.y)
    }

    /// The distance to `other`, squared and rounded. To compare lengths exactly, use
    /// [`compare_lengths`](crate::predicates::compare_lengths).
    #[inline]
    pub fn squared_distance(self, other: Self) -> f64 {
        let (x, y) = (self.x - other.x, self.y - other.y);
        x * x + y * y
    }

    /// Turns −0.0 into 0.0, so that equal points have equal bits.
    #[inline]
    pub(crate) fn canonical(self) -> Self {
        Self::new(self.x + 0.0, self.y + 0.0)
    }

    /// Integers in the order of the points, for sorting.
    #[inline]
    pub(crate) fn key(self) -> [i64; 2] {
        let key = |c: f64| {
            let magnitude = c.abs().to_bits() as i64;
            if c < 0.0 { -magnitude } else { magnitude }
        };
        [key(self.x), key(self.y)]
    }

    pub(crate) fn checked(self, index: Option<usize>) -> Result<Self, Error> {
        let error = Error::CoordinateOutOfRange { index, point: self };
        self.is_in_range().then(|| self.canonical()).ok_or(error)
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({:?}, {:?})", self.x, self.y)
    }
}

impl<T: Into<f64>> From<[T; 2]> for Point {
    #[inline]
    fn from([x, y]: [T; 2]) -> Self {
        Self::new(x.into(), y.into())
    }
}

impl<T: Into<f64>> From<(T, T)> for Point {
    #[inline]
    fn from((x, y): (T, T)) -> Self {
        Self::new(x.into(), y.into())
    }
}

impl From<Point> for [f64; 2] {
    #[inline]
    fn from(point: Point) -> Self {
        [point.x, point.y]
    }
}

/// A segment, with the lesser point first.
#[inline]
pub(crate) fn rising([a, b]: [Point; 2]) -> [Point; 2] {
    if a < b { [a, b] } else { [b, a] }
}

/// An upright box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub(crate) min: Point,
    pub(crate) max: Point,
}

impl Bounds {
    const EMPTY: Self =
        Self { min: Point::new(f64::MAX, f64::MAX), max: Point::new(f64::MIN, f64::MIN) };

    #[inline]
    pub(crate) fn around(points: impl IntoIterator<Item = Point>) -> Self {
        // Unlike `f64::min`, these need not mind NaN, and are one instruction each.
        let least = |a: f64, b: f64| if a < b { a } else { b };
        let most = |a: f64, b: f64| if a > b { a } else { b };
        points.into_iter().fold(Self::EMPTY, |Self { min, max }, p| Self {
            min: Point::new(least(min.x, p.x), least(min.y, p.y)),
            max: Point::new(most(max.x, p.x), most(max.y, p.y)),
        })
    }

    pub(crate) fn size(self) -> [f64; 2] {
        [self.max.x - self.min.x, self.max.y - self.min.y]
    }

    pub(crate) fn grown(self, margin: f64) -> Self {
        let shifted = |p: Point, by: f64| Point::new(p.x + by, p.y + by);
        Self { min: shifted(self.min, -margin), max: shifted(self.max, margin) }
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        self.min.x <= other.max.x
            && other.min.x <= self.max.x
            && self.min.y <= other.max.y
            && other.min.y <= self.max.y
    }
}
