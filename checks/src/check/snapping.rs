//! Each promise of snapping, in fractions, and that a mesh of parcels has no gap afterwards.

use super::rational::{Number, Place, area, number, place, squared_distance};
use super::{Case, edge, generate, same, sorted};
use anyhow::{Context, Result, ensure};
use cdt_snap::{Point, Snapped, snap};
use fastrand::Rng;
use proximity_io::proximity_model::Faces;
use proximity_io::{Document, GraphOptions, MeshOptions, PlaneGraph, ReadOptions};

/// Untidy linework, at any tolerance from an ulp to past the whole extent.
pub(super) fn linework(seed: u64) -> Result<[bool; 4]> {
    let rng = &mut Rng::with_seed(seed);
    let case = match rng.u8(..3) {
        0 => generate::case(seed),
        1 => as_case(&parcels(rng, 2).0),
        _ => sheaf(rng),
    };
    let ordinates = || case.points.iter().flatten().copied();
    let greatest = ordinates().fold(Point::MIN_MAGNITUDE, |most, c| c.abs().max(most));
    let extent =
        (ordinates().fold(f64::MIN, f64::max) - ordinates().fold(f64::MAX, f64::min)).max(0.0);
    let tolerance = match rng.u8(..6) {
        0 => greatest * f64::EPSILON * 2_f64.powi(rng.i32(-1..6)),
        1 => extent * 2_f64.powi(rng.i32(-50..2)),
        // On a lattice, these tie with distances.
        2 => 2_f64.powi(extent.max(1e-30).log2() as i32 - rng.i32(0..5)),
        _ => extent * 0.3 * rng.f64().powi(2),
    };
    let tolerance = tolerance.clamp(Point::MIN_MAGNITUDE, Point::MAX_MAGNITUDE);
    promises(&case, tolerance, rng).with_context(|| format!("at {tolerance:?}, on:\n{case}"))
}

fn promises(case: &Case, tolerance: f64, rng: &mut Rng) -> Result<[bool; 4]> {
    let snapped = snap(&case.points, &case.edges, tolerance)?;
    let (points, square) = (snapped.points(), number(tolerance) * number(tolerance));
    let places = Vec::from_iter(points.iter().map(|&it| place(it)));
    // Fractions are slow, and what floats find this far apart needs none.
    let is_apart = |first: &[usize], second: &[usize]| {
        let apart = |axis: fn(Point) -> f64| {
            let gaps = || {
                first
                    .iter()
                    .flat_map(|&a| second.iter().map(move |&b| axis(points[a]) - axis(points[b])))
            };
            gaps().all(|it| it > 2.0 * tolerance) || gaps().all(|it| it < -2.0 * tolerance)
        };
        apart(|it| it.x) || apart(|it| it.y)
    };
    for (a, b) in (0..points.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        ensure!(
            is_apart(&[a], &[b]) || squared_distance(&places[a], &places[b]) >= square,
            "{a} and {b} are too close"
        );
    }
    for (at, own @ &[a, b]) in snapped.edges().iter().enumerate() {
        for p in (0..points.len()).filter(|p| !own.contains(p) && !is_apart(own, &[*p])) {
            let gap = squared_gap([&places[a], &places[b]], &places[p]);
            ensure!(gap * number(4.0) >= square, "{p} is too close to {own:?}");
        }
        for other @ &[c, d] in snapped.edges()[..at].iter().filter(|it| !is_apart(own, *it)) {
            let turn = |corners: [usize; 3]| area(&corners.map(|it| places[it].clone()));
            let parts = |[a, b]: [usize; 2], [c, d]: [usize; 2]| {
                turn([a, b, c]) * turn([a, b, d]) < number(0.0)
            };
            let touch = own.contains(&c) || own.contains(&d);
            ensure!(
                touch || !(parts(*own, *other) && parts(*other, *own)),
                "{own:?} crosses {other:?}"
            );
            ensure!(edge(a, b) != edge(c, d), "{own:?} is there twice");
        }
    }
    let vertex = |point: usize| snapped.vertex_of(point).context("each point has a vertex");
    let mut farthest = 0.0_f64;
    for (point, &given) in case.points.iter().enumerate() {
        let kept =
            snapped.point_of(vertex(point)?).context("a point has merged into a crossing")?;
        same!(points[vertex(point)?], Point::from(case.points[kept]), "a point that stays");
        ensure!(
            squared_distance(&place(given), &places[vertex(point)?]) < square,
            "{point} moved too far"
        );
        farthest = farthest.max(points[vertex(point)?].squared_distance(given.into()).sqrt());
    }
    ensure!(
        snapped.farthest_move().map_or(0.0, |it| it.distance) >= farthest,
        "a move is not told"
    );
    let (mut pieces, mut passes) = (Vec::new(), vec![0; points.len()]);
    for (at, &[from, to]) in case.edges.iter().enumerate() {
        let path = snapped.path(at).context("each edge has a path")?;
        same!([path[0], path[path.len() - 1]], [vertex(from)?, vertex(to)?], "the ends of a path");
        pieces.extend(path.windows(2).map(|pair| edge(pair[0], pair[1])));
        path.iter().for_each(|&it| passes[it] += 1);
    }
    pieces = sorted(pieces);
    pieces.dedup();
    same!(
        sorted(snapped.edges().iter().map(|&[a, b]| edge(a, b))),
        pieces,
        "the edges of the paths"
    );
    let crossings = Vec::from_iter((0..points.len()).filter(|&it| snapped.point_of(it).is_none()));
    ensure!(crossings.iter().all(|&it| passes[it] > 1), "a vertex is invented");

    let again = snap(points, snapped.edges(), tolerance)?;
    same!(
        (again.points(), again.edges(), again.farthest_move()),
        (points, snapped.edges(), None),
        "a second snapping"
    );
    let mut order = Vec::from_iter(0..case.points.len());
    rng.shuffle(&mut order);
    let mut shuffled = case.points.clone();
    order.iter().zip(&case.points).for_each(|(&at, &point)| shuffled[at] = point);
    let backwards = Vec::from_iter(case.edges.iter().rev().map(|&[a, b]| [order[b], order[a]]));
    let other = snap(&shuffled, &backwards, tolerance)?;
    let route = |of: &Snapped, edge: usize| {
        Vec::from_iter(of.path(edge).into_iter().flatten().map(|&it| of.points()[it]))
    };
    for at in 0..backwards.len() {
        same!(
            Vec::from_iter(route(&other, backwards.len() - 1 - at).into_iter().rev()),
            route(&snapped, at),
            "a path in another order"
        );
    }
    same!(
        (other.points().len(), other.farthest_move()),
        (points.len(), snapped.farthest_move()),
        "another order"
    );
    let is_led = (0..case.edges.len()).any(|at| route(&snapped, at).len() > 2);
    Ok([farthest > 0.0, is_led, !crossings.is_empty(), snapped.farthest_move().is_none()])
}

fn squared_gap([a, b]: [&Place; 2], p: &Place) -> Number {
    let (length, to_a, to_b) =
        (squared_distance(a, b), squared_distance(a, p), squared_distance(b, p));
    if to_a >= &length + &to_b || to_b >= &length + &to_a {
        return to_a.min(to_b);
    }
    let twice = area(&[a, b, p].map(Place::clone)) * number(2.0);
    &twice * &twice / length
}

/// Edges that all pass close to one point. Their crossings crowd, down to rounding, which the argument that
/// snapping ends leaves out.
fn sheaf(rng: &mut Rng) -> Case {
    let (spread, fan) =
        ([0.0, 1e-15, 1e-6, 0.3][rng.usize(..4)], [1e-9, 0.05, 3.0][rng.usize(..3)]);
    let mut case = Case::default();
    for at in 0..rng.usize(2..9) {
        let ((sin, cos), shift) = ((0.4 + fan * rng.f64()).sin_cos(), spread * rng.f64());
        let ends = [-0.2 - rng.f64(), 0.2 + rng.f64()];
        case.points.extend(ends.map(|it| [1.7 + it * cos, 1.3 + shift + it * sin]));
        case.edges.push([2 * at, 2 * at + 1]);
    }
    case
}

pub(super) type Ring = Vec<[f64; 2]>;

/// Rows of bricks that meet in T-junctions or at their corners, turned, each with its own rounding or jitter of its
/// corners. Also returns the jitter. They fill a square whose side is `count`.
fn parcels(rng: &mut Rng, count: usize) -> (Vec<Ring>, f64) {
    let (sin, cos) = if rng.bool() { (0.0, 1.0) } else { (6.3 * rng.f64()).sin_cos() };
    let (jitter, origin) = ([0.0, 1e-9, 1e-4, 4e-3][rng.usize(..4)], [0.0, 5e5][rng.usize(..2)]);
    let (side, mut rings) = (count as f64, Vec::new());
    for y in (0..count).map(|row| row as f64) {
        let shift = [0.0, 0.5, 0.3][rng.usize(..3)];
        let cuts = (1..count).map(|cut| cut as f64 - shift);
        let cuts = Vec::from_iter([0.0].into_iter().chain(cuts).chain([side]));
        for pair in cuts.windows(2) {
            let corners = [[pair[0], y], [pair[1], y], [pair[1], y + 1.0], [pair[0], y + 1.0]];
            let turned = corners.map(|[x, y]| [cos * x - sin * y, sin * x + cos * y]);
            rings.push(turned.map(|it| it.map(|c| origin + c + jitter * (rng.f64() - 0.5))).into());
        }
    }
    (rings, jitter.max(1e-9))
}

fn as_case(rings: &[Ring]) -> Case {
    let mut case = Case::default();
    for ring in rings {
        let first = case.points.len();
        case.edges.extend((0..ring.len()).map(|at| [first + at, first + (at + 1) % ring.len()]));
        case.points.extend(ring);
    }
    case
}

pub(super) fn as_text(polygons: &[Vec<Ring>]) -> String {
    let ring = |ring: &Ring| {
        format!(
            "({})",
            Vec::from_iter(ring.iter().chain(&ring[..1]).map(|[x, y]| format!("{x:?} {y:?}")))
                .join(", ")
        )
    };
    polygons
        .iter()
        .map(|rings| format!("POLYGON ({})\n", Vec::from_iter(rings.iter().map(ring)).join(", ")))
        .collect()
}

/// No gap is left between parcels, and none opens, even where the tolerance is greater than a parcel.
pub(super) fn gaps(seed: u64) -> Result<[bool; 2]> {
    let rng = &mut Rng::with_seed(seed);
    let (count, is_fine) = (rng.usize(5..9), rng.bool());
    let (rings, jitter) = parcels(rng, count);
    let coarse = [0.5, 1.0, 1.5, 0.2 + rng.f64()][rng.usize(..4)];
    let tolerance = if is_fine { (4.0 * jitter * 30_f64.powf(rng.f64())).min(0.1) } else { coarse };
    let text = as_text(&Vec::from_iter(rings.iter().map(|it| vec![it.clone()])));
    let check = || {
        let document =
            Document::from_bytes(text.as_bytes(), "parcels.wkt", &ReadOptions::default())?;
        let graph =
            PlaneGraph::new(document, None, &GraphOptions::default().snap(Some(tolerance)))?;
        let mesh = graph.mesh(&MeshOptions::default(), |_| ())?;
        let outline = Faces::from_iter(mesh.triangles().map(|it| it.0)).outline();
        // By Euler's formula, this is the number of pieces less that of holes.
        let pieces =
            (mesh.vertex_count() + mesh.triangle_count()) as isize - mesh.edge_count() as isize;
        same!(pieces, 1, "pieces less holes");
        if is_fine {
            let mut regions = sorted(mesh.triangles().map(|it| it.1 as usize));
            regions.dedup();
            same!(regions, Vec::from_iter(1..=rings.len()), "the regions");
            same!(outline.len(), 4 * count, "the sides of the outline");
            let change = (mesh.area() - (count * count) as f64).abs();
            ensure!(change < 8.0 * count as f64 * jitter, "the area is {}", mesh.area());
        }
        Ok([is_fine, !is_fine])
    };
    check().with_context(|| format!("at {tolerance:?}, on:\n{text}"))
}
