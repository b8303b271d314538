//! Lengths and areas on WGS 84 (Karney, 2013).

use crate::Error;
use crate::degrees::{check, latitude};
use geographiclib_rs::{Geodesic, InverseGeodesic, PolygonArea, Winding};
use std::sync::LazyLock;

static WGS_84: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);

/// The metres between two positions, which are the same to the last bit both ways.
///
/// # Errors
/// [`Error::NotDegrees`].
pub fn distance(a: [f64; 2], b: [f64; 2]) -> Result<f64, Error> {
    check(&[a, b])?;
    let [a, b] = if b < a { [b, a] } else { [a, b] };
    Ok(WGS_84.inverse(latitude(a), a[0], latitude(b), b[0]))
}

/// The square metres in a counter-clockwise triangle, which are the same from any first corner.
///
/// # Errors
/// [`Error::NotDegrees`].
pub fn triangle_area(mut corners: [[f64; 2]; 3]) -> Result<f64, Error> {
    check(&corners)?;
    let least = (1..3).fold(0, |a, b| if corners[b] < corners[a] { b } else { a });
    corners.rotate_left(least);
    let mut polygon = PolygonArea::new(&WGS_84, Winding::CounterClockwise);
    corners.into_iter().for_each(|corner| polygon.add_point(latitude(corner), corner[0]));
    Ok(polygon.compute(true).1)
}
