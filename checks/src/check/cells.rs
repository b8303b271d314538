//! Voronoi cells, weights and the nearest point, against exact clipping.

use super::neighbours::nearest_on_hull;
use super::rational::{Number, Place, area, clip, number, place, rounded, sides, squared_distance};
use super::{generate, same};
use anyhow::{Context, Result, ensure};
use cdt_voronoi::cdt_core::predicates::{bisector_intersection, circumcentre};
use cdt_voronoi::{Cdt, Interpolate, Linear, Point, Voronoi};
use fastrand::Rng;
use num_traits::{Signed, Zero};

/// The distinct points, with their numbers.
type Sites = [(usize, Place)];

pub(super) fn check(cdt: &Cdt, rng: &mut Rng) -> Result<()> {
    let mesh = cdt.mesh();
    let sites = Vec::from_iter(mesh.vertices().map(|it| (mesh.index(it), place(mesh.point(it)))));
    let points = Vec::from_iter(mesh.vertices().map(|vertex| mesh.point(vertex).into()));
    let probes = generate::probes(&points, rng);
    let (corner, opposite) = (probes[rng.usize(..4)], probes[rng.usize(..4)]);
    let reach = points.as_flattened().iter().fold(1e-9, |most: f64, c| c.abs().max(most)).min(1e60);
    for frame in [[corner, opposite], [[-reach; 2], [reach; 2]]] {
        check_constructions(cdt, frame)?;
        check_cells(cdt, &sites, frame).with_context(|| format!("the cells in {frame:?}"))?;
    }
    probes
        .iter()
        .try_for_each(|&at| check_query(cdt, &sites, at).with_context(|| format!("at {at:?}")))
}

/// The nearest floats, or 0 where that is below the least coordinate.
fn nearest_point(place: &Place) -> Point {
    let coordinate = |c: &Number| Some(rounded(c)).filter(|c| c.abs() >= Point::MIN_MAGNITUDE);
    place.each_ref().map(|c| coordinate(c).unwrap_or(0.0)).into()
}

/// Where a line is as far from one site as from the other, if at just one place.
fn equidistant([a, b]: [&Place; 2], [from, to]: [&Place; 2]) -> Option<Place> {
    let [at_from, at_to] = [from, to].map(|p| squared_distance(p, a) - squared_distance(p, b));
    let share = (at_from != at_to).then(|| &at_from / (&at_from - &at_to))?;
    Some([0, 1].map(|axis| &from[axis] + &share * (&to[axis] - &from[axis])))
}

/// Every corner that a cell can have, to the last bit: the centre of each triangle's circle, and the
/// place where each edge's bisector meets a side or a diagonal of the frame.
fn check_constructions(cdt: &Cdt, [corner, opposite]: [[f64; 2]; 2]) -> Result<()> {
    let mesh = cdt.mesh();
    for corners in mesh.faces().map(|face| mesh.corners(face).map(|it| mesh.point(it))) {
        let [a, b, c] = corners.map(place);
        let middle = [0, 1].map(|axis| (&a[axis] + &b[axis]) / number(2.0));
        let beside = [&middle[0] + &a[1] - &b[1], &middle[1] + &b[0] - &a[0]];
        let expected = equidistant([&a, &c], [&middle, &beside]).as_ref().map(nearest_point);
        same!(
            circumcentre(corners[0], corners[1], corners[2]),
            expected,
            "the centre of {corners:?}"
        );
    }
    for sites in mesh.edges().map(|edge| mesh.segment(edge)) {
        for end in [[corner[0], opposite[1]], [opposite[0], corner[1]], opposite] {
            let line = [corner, end].map(Point::from);
            let expected = equidistant(sites.map(place).each_ref(), line.map(place).each_ref());
            let expected = expected.as_ref().map(nearest_point);
            same!(
                bisector_intersection(sites, line),
                expected,
                "the bisector of {sites:?} on {line:?}"
            );
        }
    }
    Ok(())
}

fn rectangle([a, b]: [[f64; 2]; 2]) -> Vec<Place> {
    let ([x, y], [right, top]) = ([0, 1].map(|i| a[i].min(b[i])), [0, 1].map(|i| a[i].max(b[i])));
    [[x, y], [right, y], [right, top], [x, top]].map(place).into()
}

fn cell(site: &Place, sites: &Sites, within: Vec<Place>) -> Vec<Place> {
    sites.iter().fold(within, |cell, (_, other)| clip(&cell, site, other))
}

fn check_cells(cdt: &Cdt, sites: &Sites, frame: [[f64; 2]; 2]) -> Result<()> {
    let cells = Voronoi::new(cdt).cells(frame[0], frame[1])?;
    same!(cells.len(), cdt.index_count(), "the number of cells");
    let (mut total, mut has_twist) = (Number::zero(), false);
    for (index, site) in sites {
        let exact = cell(site, sites, rectangle(frame));
        let mut expected = Vec::from_iter(exact.iter().map(nearest_point));
        expected.dedup();
        expected.truncate(
            expected.len() - usize::from(expected.len() > 1 && expected.first() == expected.last()),
        );
        let least =
            (0..expected.len()).fold(0, |a, b| if expected[b] < expected[a] { b } else { a });
        expected.rotate_left(least);

        let found = &cells[*index];
        let ring = Vec::from_iter(found.iter().map(|&corner| place(corner)));
        ensure!(found.is_empty() || is_simple(&ring), "cell {index} is not simple: {found:?}");
        total += area(&ring);
        let is_rounded_corner = |corner| expected.contains(corner);
        ensure!(found.iter().all(is_rounded_corner), "cell {index} is {found:?}, not {expected:?}");
        // Where rounding thins a cell, corners may be dropped, but only those that hold no area.
        if found != &expected[..] && !(found.is_empty() && area(&exact).is_zero()) {
            let size = |axis: usize| {
                let all = exact.iter().chain(&ring).map(|p| rounded(&p[axis]));
                let (low, high) = all.fold((f64::MAX, f64::MIN), |(a, b), c| (a.min(c), b.max(c)));
                let ulp = (high.abs().max(low.abs()) * f64::EPSILON).max(Point::MIN_MAGNITUDE);
                (high - low + ulp, ulp)
            };
            let ((width, x_ulp), (height, y_ulp)) = (size(0), size(1));
            let slack = 2.0 * (width * y_ulp + height * x_ulp);
            let difference = rounded(&(area(&ring) - area(&exact))).abs();
            ensure!(difference <= slack, "cell {index} is {found:?}, not {expected:?}");
            has_twist |= !is_simple(&Vec::from_iter(expected.into_iter().map(place)));
        }
    }
    ensure!(
        has_twist || sites.is_empty() || total == area(&rectangle(frame)),
        "the cells do not tile the box"
    );
    Ok(())
}

/// Counter-clockwise, with sides that meet only where one follows another.
fn is_simple(ring: &[Place]) -> bool {
    let turn = |a: &Place, b: &Place, c: &Place| area(&[a, b, c].map(Place::clone)).signum();
    let is_on = |(a, b): (&Place, &Place), p: &Place| {
        turn(a, b, p).is_zero() && a.min(b) <= p && p <= a.max(b)
    };
    let parts = |(a, b), (c, d)| (turn(a, b, c) * turn(a, b, d)).is_negative();
    let is_clear = |(i, side)| {
        sides(ring).enumerate().all(|(j, other)| {
            let is_own_end = j == i || j == (i + 1) % ring.len();
            (is_own_end || !is_on(side, other.0)) && !(parts(side, other) && parts(other, side))
        })
    };
    area(ring).is_positive() && sides(ring).enumerate().all(is_clear)
}

fn check_query(cdt: &Cdt, sites: &Sites, at: [f64; 2]) -> Result<()> {
    let query = place(at);
    let nearest = sites.iter().min_by_key(|(_, site)| (squared_distance(site, &query), site));
    same!(cdt.nearest(at)?, nearest.map(|site| site.0), "the nearest point");

    let (linear, natural) = (Linear::new(cdt).weights(at)?, Voronoi::new(cdt).weights(at)?);
    let is_inside = cdt.locate(at)? != cdt_voronoi::cdt_core::Location::Outside;
    let has_weights = is_inside || nearest_on_hull(cdt, &query).is_some_and(|(_, is_near)| is_near);
    same!([linear.is_some(), natural.is_some()], [has_weights; 2], "whether there are weights");
    if !is_inside {
        return Ok(());
    }
    // Weights of either kind give the place back, to within their own accuracy.
    for (weights, axis) in
        [&linear, &natural].into_iter().flatten().flat_map(|it| [(it, 0), (it, 1)])
    {
        let pull = |&(site, weight): &(usize, f64)| {
            weight * (<[f64; 2]>::from(cdt.point(site).unwrap_or_default())[axis] - at[axis])
        };
        let (sum, size) =
            weights.iter().map(pull).fold((0.0, 0.0), |(a, b), it| (a + it, b + it.abs()));
        ensure!(sum.abs() <= 1e-10 * size, "the weights {weights:?} do not balance");
    }

    // No centre is this far out, so a cell that reaches it has no end.
    let far = 2_f64.powi(1010);
    let own = cell(&query, sites, rectangle([[-far; 2], [far; 2]]));
    let is_bounded = own.as_flattened().iter().all(|c| c.abs() < number(far));
    if let Some(weights) = natural.filter(|_| is_bounded && area(&own) < number(1e300)) {
        for (index, site) in sites {
            let expected = rounded(&(area(&cell(site, sites, own.clone())) / area(&own)));
            let found = weights.iter().find(|it| it.0 == *index).map_or(0.0, |it| it.1);
            let is_near = (found - expected).abs() <= 1e-10 * expected + 1e-250;
            ensure!(is_near, "the weight of {index} is {found}, not {expected}");
        }
    }
    Ok(())
}
