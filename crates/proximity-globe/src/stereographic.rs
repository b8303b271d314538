//! The oblique stereographic projection of WGS 84, by way of its conformal sphere (Snyder, 1987,
//! chapter 21). It keeps angles, and takes that sphere's circles to circles.
//!
//! Trigonometry is `libm`'s, so that the plane is the same on every platform.

use crate::degrees::{latitude, longitude};
use cdt_core::Point;

const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY: f64 = 0.081_819_190_842_621_5;

/// z is north, and x is at longitude 0.
pub type Vector = [f64; 3];

/// The dot product.
#[inline(always)]
pub fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The cross product.
#[inline(always)]
pub fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

pub(crate) fn unit(vector: Vector) -> Option<Vector> {
    let length = dot(vector, vector).sqrt();
    (length > 1e-100).then(|| vector.map(|c| c / length))
}

/// Reduced exactly, so that a pole is one place, and so are longitudes 360° apart.
pub(crate) fn sin_cos(degrees: f64) -> (f64, f64) {
    let (rest, quarters) = libm::remquo(degrees, 90.0);
    let (sin, cos) = libm::sincos(rest.to_radians());
    [(sin, cos), (cos, -sin), (-sin, -cos), (-cos, sin)][quarters.rem_euclid(4) as usize]
}

/// How far the isometric latitude of the ellipsoid falls short of a sphere's.
fn shortfall(sin: f64) -> f64 {
    ECCENTRICITY * libm::atanh(ECCENTRICITY * sin)
}

/// The sine and the cosine of the conformal latitude, and the metres in a radian of its sphere.
fn conformal(latitude: f64) -> [f64; 3] {
    let (sin, cos) = sin_cos(latitude);
    let sigma = libm::sinh(shortfall(sin));
    let rise = sin * (1.0 + sigma * sigma).sqrt() - sigma;
    let length = (rise * rise + cos * cos).sqrt();
    let normal = EQUATORIAL_RADIUS / (1.0 - (ECCENTRICITY * sin) * (ECCENTRICITY * sin)).sqrt();
    [rise / length, cos / length, normal * length]
}

pub(crate) fn on_sphere(position: [f64; 2]) -> Vector {
    let ([z, radius, _], (sin, cos)) =
        (conformal(latitude(position)), sin_cos(longitude(position)));
    [radius * cos, radius * sin, z].map(|c| c + 0.0)
}

fn off_sphere([x, y, z]: Vector) -> [f64; 2] {
    let isometric = libm::asinh(z / (x * x + y * y).sqrt());
    // Each round gains over two digits.
    let improve = |latitude, _| libm::atan(libm::sinh(isometric + shortfall(libm::sin(latitude))));
    [libm::atan2(y, x), (0..9).fold(0.0, improve)].map(f64::to_degrees)
}

#[derive(Clone, Debug)]
pub(crate) struct Stereographic {
    east: Vector,
    north: Vector,
    centre: Vector,
    /// It makes the unit at the centre a metre.
    radius: f64,
}

impl Stereographic {
    pub(crate) fn about(centre: Vector) -> Self {
        let east = unit(cross([0.0, 0.0, 1.0], centre)).unwrap_or([0.0, 1.0, 0.0]);
        let radius = conformal(off_sphere(centre)[1])[2];
        Self { east, north: cross(centre, east), centre, radius }
    }

    fn stretch(&self, place: Vector) -> f64 {
        2.0 * self.radius / (1.0 + dot(place, self.centre))
    }

    pub(crate) fn point(&self, place: Vector) -> [f64; 2] {
        let point = [self.east, self.north].map(|axis| self.stretch(place) * dot(place, axis));
        point.map(|c| if c.abs() < Point::MIN_MAGNITUDE { 0.0 } else { c })
    }

    pub(crate) fn position(&self, point: [f64; 2]) -> [f64; 2] {
        let [x, y] = point.map(|c| c / self.radius);
        let up = 1.0 - (x * x + y * y) / 4.0;
        off_sphere([0, 1, 2].map(|i| x * self.east[i] + y * self.north[i] + up * self.centre[i]))
    }

    /// The length in the plane of a metre at a place, which is at that latitude.
    pub(crate) fn scale(&self, place: Vector, latitude: f64) -> f64 {
        self.stretch(place) / conformal(latitude)[2]
    }
}
