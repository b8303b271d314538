//! The curve that runs a distance to the right of a chain of points.
//!
//! ```text
//!          o-------o               Each side sweeps a rectangle, and each turn to the left a fan, whose
//!          |       |               polygon lies just outside its circle. At a turn to the right the curve
//!      ====p=======q . . o         goes back to the corner and out again. So it goes round each point as
//!                  |     |         often as there are rectangles and fans on it, however it crosses itself.
//! ```

use super::Ring;
use crate::plane::{Vector, distance};
use cdt_core::Point;
use cdt_core::predicates::{Side, side};

/// The cosine and the sine of 22.5°, by which a fan steps. No trigonometry is used, so that every machine
/// has the same corners.
const STEP: Vector = Vector(0.923_879_532_511_286_7, 0.382_683_432_365_089_8);
/// The cosine of 22.6°, the widest that the last step may be. That leaves a corner under 1.0198 radii out.
const WIDEST: f64 = 0.9232;

/// The unit vector to the right of a side.
fn normal(from: Point, to: Point) -> Vector {
    Vector(0.0, 0.0).plus(1.0 / distance(from, to), Vector::new(from, to).right())
}

/// Where the lines meet that lie a radius from a point in two directions.
fn mitre(point: Point, [first, second]: [Vector; 2], radius: f64) -> Point {
    first.plus(1.0, second).from(point, radius / (1.0 + first.dot(second)))
}

/// Adds the corners of a fan, counter-clockwise from one direction to another.
fn add_fan(curve: &mut Ring, point: Point, [mut from, to]: [Vector; 2], radius: f64) {
    while from.dot(to) < WIDEST {
        let next = Vector(STEP.0 * from.0 - STEP.1 * from.1, STEP.1 * from.0 + STEP.0 * from.1);
        curve.push(mitre(point, [from, next], radius));
        from = next;
    }
    curve.push(mitre(point, [from, to], radius));
}

fn add_turn(curve: &mut Ring, [before, point, after]: [Point; 3], radius: f64) {
    let normals @ [first, second] = [normal(before, point), normal(point, after)];
    if side(before, point, after) != Side::Right {
        return add_fan(curve, point, normals, radius);
    }
    // If both sides are long, the way back goes round a kite that both their rectangles cover, and can be
    // left out. At a slight turn it must be, since rounding could turn that kite inside out.
    let (cosine, room) = (first.dot(second), distance(before, point).min(distance(point, after)));
    if cosine >= 0.0 && 2.0 * radius * first.cross(second).abs() <= room * (1.0 + cosine) {
        curve.push(mitre(point, normals, radius));
    } else {
        curve.extend([first.from(point, radius), point, second.from(point, radius)]);
    }
}

/// The curve to the right of a ring.
pub(super) fn of_ring(ring: &[Point], radius: f64) -> Ring {
    let mut curve = Vec::new();
    if let &[point] = ring {
        for way in [1.0, -1.0] {
            add_fan(&mut curve, point, [Vector(way, 0.0), Vector(-way, 0.0)], radius);
        }
        return curve;
    }
    for at in 0..ring.len() {
        add_turn(&mut curve, [at, at + 1, at + 2].map(|at| ring[at % ring.len()]), radius);
    }
    curve
}

/// The curve round both sides of a chain of two or more points, with square ends.
pub(super) fn of_chain(chain: &[Point], radius: f64) -> Ring {
    let (mut curve, mut chain, last) = (Vec::new(), chain.to_vec(), chain.len() - 1);
    for _ in 0..2 {
        curve.push(normal(chain[0], chain[1]).from(chain[0], radius));
        chain.windows(3).for_each(|it| add_turn(&mut curve, [it[0], it[1], it[2]], radius));
        curve.push(normal(chain[last - 1], chain[last]).from(chain[last], radius));
        chain.reverse();
    }
    curve
}
