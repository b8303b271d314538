//! Longitude and latitude as files have them, which is rounded.

use crate::Error;

/// Files pass the poles by a rounding.
const MOST_LATITUDE: f64 = 90.001;
/// From this latitude on, a degree of longitude is over 13% shorter than one of latitude.
const FAR_FROM_EQUATOR: f64 = 30.0;

/// Whether a position is in the range that files use for longitude and latitude in degrees.
pub fn could_be_degrees([x, y]: [f64; 2]) -> bool {
    x.abs() <= 360.0 && y.abs() <= MOST_LATITUDE
}

/// The greatest latitude of some positions, if they seem to be degrees that reach so far from the
/// equator that they need a projection.
///
/// `in_degrees` is what their source says, if anything. Without it, whole numbers and drawings near
/// the origin are not taken for degrees.
pub fn distorted_latitude(positions: &[[f64; 2]], in_degrees: Option<bool>) -> Option<f64> {
    let look_so = || {
        positions.iter().all(|&[_, y]| y.abs() >= 10.0)
            && positions.iter().any(|&[_, y]| y.fract() != 0.0)
    };
    let are_degrees =
        positions.iter().all(|&it| could_be_degrees(it)) && in_degrees.unwrap_or_else(look_so);
    let most = || positions.iter().fold(0.0, |most, &[_, y]| y.abs().max(most));
    are_degrees.then(most).filter(|&latitude| latitude >= FAR_FROM_EQUATOR)
}

/// Any finite longitude will do, since it can go round again.
pub(crate) fn check(positions: &[[f64; 2]]) -> Result<(), Error> {
    let stray = positions.iter().find(|&&[x, y]| !(x.is_finite() && y.abs() <= MOST_LATITUDE));
    stray.map_or(Ok(()), |&position| Err(Error::NotDegrees(position)))
}

pub(crate) fn latitude(position: [f64; 2]) -> f64 {
    position[1].clamp(-90.0, 90.0)
}

/// Files miss the antimeridian by a rounding too, where the two sides of a cut must meet.
pub(crate) fn longitude([x, _]: [f64; 2]) -> f64 {
    if (x.abs() - 180.0).abs() < 1e-12 { 180_f64.copysign(x) } else { x }
}
