//! Bounds and guesses on the sphere, for points and boxes of longitude and latitude in degrees.

use cdt_core::Point;

/// In metres. It covers the rounding in a long sum of arcs, which is no less for short ones.
pub(crate) const DOUBT: f64 = 1e-4;

/// A box of longitudes and latitudes that holds every point of `all` that is within some radians of a centre.
pub(crate) fn box_of_cap(centre: Point, radians: f64, all: [Point; 2]) -> [Point; 2] {
    // This covers the rounding by which files miss the cut.
    let up = radians.to_degrees() * 1.000_001 + 1e-9;
    let rest = 90.0 - centre.y.abs() - up;
    // A way within the cap gains most in longitude at its highest latitude, whose cosine is at least rest / 90.
    let across = up * 90.0 / rest;
    let is_in_one_piece =
        rest > 0.0 && all[0].x > centre.x + across - 360.0 && all[1].x < centre.x - across + 360.0;
    if is_in_one_piece {
        [-1.0, 1.0].map(|sign| Point::new(centre.x + sign * across, centre.y + sign * up))
    } else {
        all
    }
}

/// A lower bound of the radians between two boxes, by the haversine formula. The series for each sine and cosine
/// stops at a term that leaves it too small.
pub(crate) fn least_angle([low, high]: [Point; 2], [min, max]: [Point; 2]) -> f64 {
    let sine = |degrees: f64| {
        let x = degrees.clamp(0.0, 90.0).to_radians();
        x * (1.0 - x * x / 6.0 * (1.0 - x * x / 20.0 * (1.0 - x * x / 42.0)))
    };
    let east = (low.x - min.x).rem_euclid(360.0);
    let across = (east - (max.x - min.x)).min(360.0 - east - (high.x - low.x));
    let tops = [high.y.max(-low.y), max.y.max(-min.y)];
    // Files pass the poles, and miss the cut, by a rounding.
    let up = if tops[0].max(tops[1]) > 90.0 { 0.0 } else { (min.y - high.y).max(low.y - max.y) };
    let widths = sine(90.0 - tops[0]) * sine(90.0 - tops[1]);
    let square = sine(0.5 * up).powi(2) + widths * sine(0.5 * across - 1e-11).powi(2);
    2.0 * square.sqrt() * (1.0 + square / 6.0 * (1.0 + 0.45 * square))
}

/// A point that is roughly half way along a path. It only guides a search for witnesses.
pub(crate) fn middle(points: &[Point]) -> Point {
    if let [a, b] = *points
        && (a.x - b.x).abs() < 10.0
    {
        return crate::tree::midpoint(a, b);
    }
    let units = Vec::from_iter(points.iter().map(|point| {
        let [(sin, cos), (z, radius)] = [point.x, point.y].map(|it| it.to_radians().sin_cos());
        [radius * cos, radius * sin, z]
    }));
    let chord =
        |leg: &[[f64; 3]]| (0..3).map(|i| (leg[0][i] - leg[1][i]).powi(2)).sum::<f64>().sqrt();
    let mut rest = units.windows(2).map(chord).sum::<f64>() / 2.0;
    for leg in units.windows(2) {
        let share = rest / chord(leg);
        if share <= 1.0 {
            let [x, y, z] = [0, 1, 2].map(|i| leg[0][i] + share * (leg[1][i] - leg[0][i]));
            // The longitude is in the range that the first one has.
            let turn = if points[0].x > 180.0 && y < 0.0 { 360.0 } else { 0.0 };
            return Point::new(y.atan2(x).to_degrees() + turn, z.atan2(x.hypot(y)).to_degrees());
        }
        rest -= chord(leg);
    }
    points[0]
}
