//! What a clearance blocks: all that is within it of an obstacle, and nothing beyond 1.02 times that.

use super::obstacles::{Role, Shape, gap, lattice};
use anyhow::{Context, Result, ensure};
use cdt_paths::Obstacles;
use fastrand::Rng;
use std::f64::consts::TAU;

/// Returns whether a path bent, and whether one stepped out from beside a corner.
pub(super) fn check(seed: u64) -> Result<[bool; 2]> {
    let rng = &mut Rng::with_seed(seed);
    let place = lattice(rng);
    let unit = gap(place([1, 0]), [[0.0; 2]; 2]);
    let radius = unit * [0.5, 0.25, 0.02 + rng.f64(), 3.0 * rng.f64() + 1e-6][rng.usize(..4)];
    let mut shapes = Vec::from_iter((0..rng.usize(1..5)).map(|_| Shape::random(rng, &place)));
    if rng.u8(..4) == 0 {
        shapes[0].rings = vec![coast(rng, unit)];
    }
    let mut world = Obstacles::with_clearance(radius)?;
    let gone = Shape::random(rng, &place).insert(&mut world)?;
    shapes.iter().try_for_each(|shape| shape.insert(&mut world).map(drop))?;
    world.remove(gone)?;
    compare(&world, &shapes, radius, rng)
        .with_context(|| format!("a clearance of {radius} round {shapes:?}"))
}

/// A ring that is long enough to be grown in parts, and smooth or rough.
fn coast(rng: &mut Rng, unit: f64) -> Vec<[f64; 2]> {
    let (count, roughness) = (rng.usize(33..150), [0.0, 1e-9, 0.1, 2.0][rng.usize(..4)]);
    let corner = |at: usize| {
        let angle = TAU * at as f64 / count as f64;
        let reach = 3.0 + (3.0 * angle).sin() + roughness * rng.f64();
        [angle.cos(), angle.sin()].map(|c| unit * (3.0 + reach * c))
    };
    (0..count).map(corner).collect()
}

fn compare(world: &Obstacles, shapes: &[Shape], radius: f64, rng: &mut Rng) -> Result<[bool; 2]> {
    let sides = Vec::from_iter(shapes.iter().flat_map(Shape::sides));
    let room = |point @ [x, y]: [f64; 2]| {
        let is_beyond = |&[a, b]: &[[f64; 2]; 2]| {
            (a[1] <= y) != (b[1] <= y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
        };
        let is_blocked = shapes
            .iter()
            .any(|it| it.role != Role::Line && it.blocks(it.sides().filter(is_beyond).count()));
        if is_blocked {
            0.0
        } else {
            sides.iter().map(|&side| gap(point, side)).fold(f64::INFINITY, f64::min)
        }
    };
    let mut ends = Vec::new();
    for _ in 0..200 {
        let ([a, b], share) = (sides[rng.usize(..sides.len())], [0.0, rng.f64()][rng.usize(..2)]);
        let (reach, angle) =
            (radius * [0.9999, 1.0001, 1.02001, 2.0 * rng.f64()][rng.usize(..4)], TAU * rng.f64());
        let point = [
            a[0] + share * (b[0] - a[0]) + reach * angle.cos(),
            a[1] + share * (b[1] - a[1]) + reach * angle.sin(),
        ];
        let (room, is_free) =
            (room(point) / radius, world.nearest_free(point)? == Some(point.into()));
        ensure!(
            if is_free { room >= 1.0 } else { room < 1.02 },
            "{point:?} has {room} radii of room"
        );
        ends.extend((room >= 1.0 && ends.len() < 12).then_some((point, is_free)));
    }
    let mut reached = [false; 2];
    for pair in ends.windows(2) {
        let Some(path) = world.path(pair[0].0, pair[1].0)? else { continue };
        // Only an end that is not free may count as on the clearance, though a little inside it.
        let least = radius - if pair[0].1 && pair[1].1 { 0.0 } else { 1e-5 };
        for leg in path.points().windows(2).map(|leg| [leg[0].into(), leg[1].into()]) {
            let corners = sides.iter().flatten().map(|&corner| gap(corner, leg));
            let middle = [leg[0][0].midpoint(leg[1][0]), leg[0][1].midpoint(leg[1][1])];
            let room =
                corners.chain([leg[0], middle, leg[1]].map(room)).fold(f64::INFINITY, f64::min);
            ensure!(room >= least, "{path:?} has only {room} of room at {leg:?}");
        }
        reached = [reached[0] || path.points().len() > 2, reached[1] || !pair[0].1];
    }
    Ok(reached)
}
