//! Points of the sphere, for exact questions about great circles. This serves `cdt-paths`.
//!
//! A point is kept where its ray from the centre meets the cube from −1 to 1. Great circles are straight
//! on each face of that cube, so a face can be triangulated as a plane, and its side test is the sphere's.

use crate::Error;
use crate::degrees::{check, latitude, longitude};
use crate::stereographic::sin_cos;
pub use crate::stereographic::{Vector, cross, dot};
use cdt_core::Point;
use cdt_core::predicates::{Side, side};

/// The mean radius of WGS 84, in metres.
pub const RADIUS: f64 = 6_371_008.8;

/// A smaller coordinate is taken for 0, so that no product of three underflows.
const LEAST: f64 = f64::from_bits((1023 - 100) << 52);

/// A point of the sphere. Latitudes are taken as they are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Direction {
    on_cube: Vector,
    /// What makes that a unit vector.
    scale: f64,
}

impl Direction {
    /// # Errors
    /// [`Error::NotDegrees`].
    pub fn of(position: [f64; 2]) -> Result<Self, Error> {
        check(&[position])?;
        let ((z, radius), (sin, cos)) = (sin_cos(latitude(position)), sin_cos(longitude(position)));
        // A corner a hair from a border would have its two sides cross that in an order that rounding chose.
        let snap = |c: f64| if 1.0 - c.abs() <= 4.0 * f64::EPSILON { c.signum() } else { c };
        Ok(Self::at(Self::along([radius * cos, radius * sin, z]).on_cube.map(snap)))
    }

    /// For a vector that is not zero. One that is on the cube stays as it is.
    #[inline]
    pub fn along(vector: Vector) -> Self {
        let most = vector.iter().fold(0.0, |most: f64, c| most.max(c.abs()));
        Self::at(vector.map(|c| c / most))
    }

    /// For a point of the cube.
    #[inline]
    pub fn at(on_cube: Vector) -> Self {
        let on_cube = on_cube.map(|c| if c.abs() < LEAST { 0.0 } else { c });
        Self { on_cube, scale: 1.0 / dot(on_cube, on_cube).sqrt() }
    }

    /// The longitude, from −180° to 180°, and the latitude.
    pub fn position(self) -> [f64; 2] {
        let [x, y, z] = self.on_cube;
        [libm::atan2(y, x), libm::atan2(z, (x * x + y * y).sqrt())].map(f64::to_degrees)
    }

    /// Its greatest coordinate is exactly 1 or −1.
    #[inline(always)]
    pub fn on_cube(self) -> Vector {
        self.on_cube
    }

    /// Each coordinate is within a few ulps of 1.
    #[inline(always)]
    pub fn unit(self) -> Vector {
        self.on_cube.map(|c| c * self.scale)
    }

    /// Exact.
    #[inline(always)]
    pub fn is_antipode_of(self, other: Self) -> bool {
        self.on_cube == other.on_cube.map(|c| -c)
    }

    /// The side of the great circle from `a` to `b` on which a point lies, as it is seen from outside. Exact.
    #[inline(always)]
    pub fn side(a: Self, b: Self, point: Self) -> Side {
        let mut volume = dot(cross(a.on_cube, b.on_cube), point.on_cube);
        // There are six terms of at most 1, and each is rounded at most five times.
        if volume.abs() <= 16.0 * f64::EPSILON {
            volume = exact_volume([a.on_cube, b.on_cube, point.on_cube]);
        }
        if volume > 0.0 {
            Side::Left
        } else if volume < 0.0 {
            Side::Right
        } else {
            Side::On
        }
    }

    /// For two arcs of one great circle, whether both have a direction, and that is the same. Exact.
    pub fn run_one_way(arcs: [[Self; 2]; 2]) -> bool {
        // Their cross products are parallel, so the signs of one coordinate tell.
        let sign = |[a, b]: [Self; 2], axis: usize| {
            let shadow = |it: Self| Point::new(it.on_cube[axis], it.on_cube[(axis + 1) % 3]);
            side(Point::default(), shadow(a), shadow(b))
        };
        (0..3).any(|axis| {
            sign(arcs[0], axis) != Side::On && sign(arcs[0], axis) == sign(arcs[1], axis)
        })
    }

    /// The area of a counter-clockwise triangle on the unit sphere (Van Oosterom and Strackee, 1983).
    pub fn area(corners: [Self; 3]) -> f64 {
        let [a, b, c] = corners.map(Self::unit);
        // Differences keep the sign of a small one right.
        let [ab, ac] = [b, c].map(|end| [0, 1, 2].map(|axis| end[axis] - a[axis]));
        let (rise, run) = (dot(cross(ab, ac), a), 1.0 + dot(a, b) + dot(b, c) + dot(c, a));
        // So small an angle is its own tangent, to eight digits.
        2.0 * if rise.abs() < 1e-4 * run { rise / run } else { libm::atan2(rise, run) }
    }
}

#[cold]
#[inline(never)]
fn exact_volume([a, b, c]: [Vector; 3]) -> f64 {
    if a == b || b == c || c == a {
        return 0.0;
    }
    let coord = |[x, y, z]: Vector| robust::Coord3D { x, y, z };
    robust::orient3d(coord(a), coord(b), coord(c), coord([0.0; 3]))
}

/// The metres between two unit vectors, to within 10⁻⁸ m and a few ulps. They are the same to the last bit both ways.
#[inline(always)]
pub fn arc(a: Vector, b: Vector) -> f64 {
    let square = |sign: f64| {
        let half = [0, 1, 2].map(|axis| 0.5 * (a[axis] + sign * b[axis]));
        dot(half, half)
    };
    // This is the squared sine of half the angle.
    let x = square(-1.0);
    let half = if x < 1.0 / 256.0 {
        // The series of the arc sine, whose next term is under an ulp.
        let terms = [
            231.0 / 13312.0,
            63.0 / 2816.0,
            35.0 / 1152.0,
            5.0 / 112.0,
            3.0 / 40.0,
            1.0 / 6.0,
            1.0,
        ];
        x.sqrt() * terms.into_iter().fold(0.0, |sum, term| sum * x + term)
    } else if x < 0.5 {
        libm::asin(x.sqrt())
    } else {
        libm::acos(square(1.0).sqrt())
    };
    2.0 * RADIUS * half
}

/// The tangent of an angle, which is the same on every platform.
pub fn tangent(radians: f64) -> f64 {
    libm::tan(radians)
}
