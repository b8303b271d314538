//! Natural neighbours among walls, places outside the hull, the diagram's edges, and cells cut to a polygon.

use super::rational::{Number, Place, area, clip, number, place, rounded, squared_distance, sum};
use super::same;
use anyhow::{Result, ensure};
use cdt_voronoi::cdt_core::{FillRule, Location};
use cdt_voronoi::{Cdt, Edge, Interpolate, Linear, Natural, Point, Smooth, Voronoi};
use fastrand::Rng;
use num_traits::Signed;

fn point(cdt: &Cdt, index: usize) -> Point {
    cdt.point(index).unwrap_or_default()
}

/// The nearest point of a segment.
fn foot([a, b]: [Place; 2], p: &Place) -> Place {
    let length = squared_distance(&a, &b);
    let share =
        (squared_distance(&a, p) + &length - squared_distance(&b, p)) / (length * number(2.0));
    let share = share.clamp(Number::ZERO, Number::ONE);
    [0, 1].map(|axis| &a[axis] + &share * (&b[axis] - &a[axis]))
}

/// The nearest point of the hull's sides, and whether that is within 64 ulps of the ends of those that hold it.
pub(super) fn nearest_on_hull(cdt: &Cdt, at: &Place) -> Option<(Place, bool)> {
    let sides = cdt.mesh().hull().map(|it| cdt.mesh().segment(it));
    let feet = Vec::from_iter(sides.map(|side| (side, foot(side.map(place), at))));
    let nearest = &feet.iter().min_by_key(|it| squared_distance(&it.1, at))?.1;
    let ends = feet.iter().filter(|it| it.1 == *nearest).flat_map(|it| it.0);
    let largest = ends.fold(0.0_f64, |most, end| most.max(end.x.abs()).max(end.y.abs()));
    Some((
        nearest.clone(),
        squared_distance(nearest, at) <= number(64.0 * (largest.next_up() - largest)).pow(2),
    ))
}

fn cross([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let turn = |p, q, r| area(&[p, q, r].map(place));
    (turn(a, b, c) * turn(a, b, d)).is_negative() && (turn(c, d, a) * turn(c, d, b)).is_negative()
}

/// Sites at random or on a turned lattice, with the walls that fit among them.
pub(super) fn check(seed: u64) -> Result<[bool; 4]> {
    let rng = &mut Rng::with_seed(seed);
    let (is_lattice, (sin, cos)) = (rng.bool(), [0.0, rng.f64()][rng.usize(..2)].sin_cos());
    let turned = |[x, y]: [f64; 2]| Point::new(20.0 + cos * x - sin * y, sin * x + cos * y + 3.0);
    let count = rng.usize(3..25);
    let mut any = || {
        turned([0; 2].map(|_| if is_lattice { f64::from(rng.u8(..5)) } else { 4.0 * rng.f64() }))
    };
    let mut cdt = Cdt::new(&Vec::from_iter((0..count).map(|_| any())), &[])?;
    (0..rng.usize(..5))
        .for_each(|_| _ = cdt.insert_constraint([rng.usize(..count), rng.usize(..count)]));
    let plane = |p: Point| 2.0 * p.x - 3.0 * p.y;
    let values = Vec::from_iter((0..count).map(|it| plane(point(&cdt, it))));
    let (natural, mut is_hidden) = (Natural::new(&cdt), false);

    let places = Vec::from_iter((0..8).map(|_| turned([4.0 * rng.f64(), 4.0 * rng.f64()])));
    let smooth = Smooth::new(&cdt, &values)?.values(&places)?;
    for (&at, smooth) in places.iter().zip(smooth) {
        let Some(weights) = natural.weights(at)? else { continue };
        let is_blocked = |site| {
            cdt.walls().any(|wall| cross(wall.map(|it| point(&cdt, it)), [at, point(&cdt, site)]))
        };
        ensure!(!weights.iter().any(|it| is_blocked(it.0)), "a neighbour of {at} is behind a wall");
        let blended: f64 = weights.iter().map(|it| it.1 * values[it.0]).sum();
        let errors = [blended, smooth.unwrap_or(f64::NAN)].map(|it| (it - plane(at)).abs());
        ensure!(errors.iter().all(|&it| it < 1e-7), "the plane is missed by {errors:?} at {at}");
        let open = Voronoi::new(&cdt).weights(at)?.unwrap_or_default();
        is_hidden |= open.iter().any(|it| is_blocked(it.0));
        ensure!(
            cdt.walls().next().is_some() || open == weights,
            "with no walls, the weights differ at {at}"
        );
    }
    check_edges(&cdt)?;
    let [is_rounded, is_far] = check_outside(&cdt, &values, rng)?;
    Ok([is_hidden, is_rounded, is_far, check_cut(&cdt, turned, rng)?])
}

/// Returns whether a place outside had a value, and whether one had none.
fn check_outside(cdt: &Cdt, values: &[f64], rng: &mut Rng) -> Result<[bool; 2]> {
    let (sides, mut seen) =
        (Vec::from_iter(cdt.mesh().hull().map(|it| cdt.mesh().segment(it))), [false; 2]);
    for &[a, b] in &sides {
        let (share, off) = ([0.0, rng.f64()][rng.usize(..2)], 2_f64.powi(rng.i32(-50..-38)));
        let off = if rng.u8(..4) == 0 { 9.0 * rng.f64() } else { off };
        let at = Point::new(
            a.x + share * (b.x - a.x) + off * (b.y - a.y),
            a.y + share * (b.y - a.y) - off * (b.x - a.x),
        );
        if cdt.locate(at)? != Location::Outside {
            continue;
        }
        let (nearest, is_near) = nearest_on_hull(cdt, &place(at)).expect("there is a side");
        let wanted = 2.0 * rounded(&nearest[0]) - 3.0 * rounded(&nearest[1]);
        let found = [Linear::new(cdt).value(values, at)?, Voronoi::new(cdt).value(values, at)?];
        same!(found.map(|it| it.is_some()), [is_near; 2], "whether {at} has a value");
        let mut all =
            found.into_iter().flatten().chain(Linear::new(cdt).values_or_nearest(values, &[at])?);
        ensure!(all.all(|it| (it - wanted).abs() < 1e-12), "the value at {at} is not the hull's");
        seen[usize::from(!is_near)] = true;
    }
    Ok(seen)
}

/// A point of each edge is as near to its two sites as to any, and the edges make the cells.
fn check_edges(cdt: &Cdt) -> Result<()> {
    let (voronoi, mesh) = (Voronoi::new(cdt), cdt.mesh());
    let edges = voronoi.edges();
    for &(sites, edge) in &edges {
        let [a, b] = match edge {
            Edge::Segment(ends) => ends,
            Edge::Ray { from, direction: [x, y] }
            | Edge::Line { through: from, direction: [x, y] } => {
                [from, Point::new(from.x + 2.0 * x, from.y + 2.0 * y)]
            }
        };
        let at = Point::new(a.x.midpoint(b.x), a.y.midpoint(b.y));
        let distance = |site: Point| site.squared_distance(at).sqrt();
        let least = mesh.vertices().map(|it| distance(mesh.point(it))).fold(f64::MAX, f64::min);
        // The ends are rounded by their own size, however near the sites are.
        let size = [a.x, a.y, b.x, b.y].iter().fold(least, |most, c| c.abs().max(most));
        let is_nearest =
            |&site: &usize| distance(point(cdt, site)) <= least + 8.0 * f64::EPSILON * size;
        ensure!(sites.iter().all(is_nearest), "{edge:?} is not between {sites:?}");
    }
    let cells = voronoi.cells([-99, -99], [99, 99])?;
    for site in mesh.vertices().map(|it| mesh.index(it)) {
        for side in
            cells[site].windows(2).filter(|it| it.iter().all(|p| p.x.abs().max(p.y.abs()) < 99.0))
        {
            // A cell drops a corner that rounding has put an ulp from the next, so its side may stand for several.
            let is_near = |a: Point, b: Point| a.squared_distance(b) < 1e-24;
            let is_side = |edge: Edge| matches!(edge, Edge::Segment(ends) if side.iter().all(|&it| ends.iter().any(|&end| is_near(it, end))));
            let is_listed = edges.iter().any(|it| it.0.contains(&site) && is_side(it.1));
            ensure!(is_listed || is_near(side[0], side[1]), "{side:?} is missing");
        }
    }
    Ok(())
}

/// A square with a triangular hole. Returns whether that is within a cell, or cuts one in two.
fn check_cut(cdt: &Cdt, turned: impl Fn([f64; 2]) -> Point, rng: &mut Rng) -> Result<bool> {
    let square = Vec::from([[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]].map(&turned));
    let hole =
        Vec::from_iter((0..3).map(|_| turned([0; 2].map(|_| 0.25 * f64::from(rng.u8(1..16))))));
    let (rings, mesh) = ([square, hole], cdt.mesh());
    let cells = Voronoi::new(cdt).cells_within(&rings, FillRule::EvenOdd)?;
    let exact = |ring: &Vec<Point>| Vec::from_iter(ring.iter().map(|&it| place(it)));
    same!(cells.len(), cdt.index_count(), "the number of cells");
    for (index, polygons) in cells.iter().enumerate() {
        let (site, others) =
            (place(point(cdt, index)), || mesh.vertices().map(|it| place(mesh.point(it))));
        let [outer, inner] = rings
            .each_ref()
            .map(|it| area(&others().fold(exact(it), |cell, other| clip(&cell, &site, &other))));
        for &corner in polygons.iter().flatten().flatten() {
            let distance = |site: Point| site.squared_distance(corner).sqrt();
            let least = mesh.vertices().map(|it| distance(mesh.point(it))).fold(f64::MAX, f64::min);
            ensure!(distance(point(cdt, index)) < least + 1e-12, "{corner} is not in cell {index}");
        }
        let found = sum(polygons.iter().flatten().map(|ring| area(&exact(ring))));
        let error = rounded(&(found - outer + inner.abs())).abs();
        ensure!(error < 1e-12, "the area of cell {index} is out by {error}");
    }
    Ok(cells.iter().any(|it| it.len() > 1 || it.iter().any(|polygon| polygon.len() > 1)))
}
