//! All that is within a clearance of a chain of arcs.
//!
//! The chain is taken in short runs, each in the plane that touches the sphere at its start. Great circles
//! are straight there, and the scale is all but uniform.

use super::position::{minus, plus};
use crate::chart::Chart;
use crate::flat::Plane;
use cdt_core::{Error, Point};
use proximity_globe::direction::{Direction, RADIUS, Vector, cross, dot, tangent};

/// No point of a run is farther from its start than this, on the unit sphere.
const REACH: f64 = 1.0 / 200.0;

pub(super) fn band(chain: &[Direction], clearance: f64) -> Result<Vec<Vec<Point>>, Error> {
    let points = Vec::from_iter(
        chain
            .windows(2)
            .flat_map(|side| divided([side[0], side[1]]))
            .chain(chain.last().map(|it| it.unit())),
    );
    // The plane stretches most on the way out from the end of a run.
    let radius = tangent(REACH + clearance / RADIUS) - tangent(REACH);
    let (mut rings, mut rest) = (Vec::new(), &points[..]);
    while let [up, _, ..] = *rest {
        let is_near =
            |point: &&Vector| dot(minus(**point, up), minus(**point, up)) < 0.99 * REACH * REACH;
        let count = rest.iter().take_while(is_near).count();
        let east =
            unit(cross(if up[2].abs() < 0.9 { [0.0, 0.0, 1.0] } else { [1.0, 0.0, 0.0] }, up));
        let north = cross(up, east);
        let flush = |c: f64| if c.abs() < f64::EPSILON * f64::EPSILON { 0.0 } else { c };
        let flat = |&point: &Vector| {
            Point::from(
                [east, north].map(|axis| flush(dot(minus(point, up), axis) / dot(point, up))),
            )
        };
        let lift = |it: Point| {
            Point::from(Direction::along(plus(plus(up, it.x, east), it.y, north)).position())
        };
        let own = Plane::band(&Vec::from_iter(rest[..count].iter().map(flat)), radius)?;
        rings.extend(own.into_iter().map(|ring| ring.into_iter().map(lift).collect()));
        rest = &rest[count - 1..];
    }
    Ok(rings)
}

fn unit(vector: Vector) -> Vector {
    Direction::along(vector).unit()
}

/// The start of an arc in one face, and points along it that are nearer to each other than a run is long.
fn divided([from, to]: [Direction; 2]) -> impl Iterator<Item = Vector> {
    // A length on the cube is no shorter than on the sphere.
    let way = minus(to.on_cube(), from.on_cube());
    let count = (dot(way, way).sqrt() / (0.98 * REACH)).ceil().max(1.0);
    (0..count as u32).map(move |at| unit(plus(from.on_cube(), f64::from(at) / count, way)))
}
