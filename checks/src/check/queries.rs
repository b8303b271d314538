//! Plain access, location, depth, visibility queries, adoption and edits.

use super::reference::Reference;
use super::{Case, Edge, edge, plane, same, sorted};
use anyhow::{Result, ensure};
use cdt_core::Location;
use cdt_core::{Cdt, Point};
use fastrand::Rng;
use proximity_constraints::Kind;

pub(super) fn check(
    case: &Case,
    cdt: &Cdt,
    reference: &Reference<'_>,
    rng: &mut Rng,
) -> Result<()> {
    let (edges, triangles) = (reference.build(Kind::Delaunay), reference.triangles());
    let least_first = |[a, b, c]: [usize; 3]| {
        [[a, b, c], [b, c, a], [c, a, b]].into_iter().min().unwrap_or_default()
    };
    same!(sorted(cdt.triangles().map(least_first)), triangles, "triangles");
    check_hull(cdt, reference)?;
    for &a in &reference.vertices {
        let others = |keep: &dyn Fn(usize) -> bool| {
            Vec::from_iter(reference.vertices.iter().copied().filter(|&b| keep(b)))
        };
        same!(
            sorted(cdt.neighbours(a)),
            others(&|b| edges.contains(&edge(a, b))),
            "neighbours of {a}"
        );
        same!(
            visibility::seen_from_vertex(cdt, a)?,
            others(&|b| reference.sees(a, b)),
            "seen from {a}"
        );
        same!(
            others(&|b| visibility::sees(cdt, a, b) == Ok(true)),
            others(&|b| reference.sees(a, b)),
            "sees from {a}"
        );
    }
    let streamed = sorted(visibility::sightlines(cdt).map(|line| (line.ends(), line.is_wall())));
    same!(
        streamed,
        Vec::from_iter(
            reference
                .build(Kind::Visibility)
                .into_iter()
                .map(|pair| (pair, reference.walls.contains(&pair)))
        ),
        "sightlines"
    );
    for probe in reference.probes() {
        let point = reference.exact.floats[probe];
        let hint = rng.choice(reference.vertices.iter().copied());
        for location in [cdt.locate(point)?]
            .into_iter()
            .chain(hint.map(|hint| cdt.locate_near(point, hint)).transpose()?)
        {
            same!(
                corners_at(cdt, location),
                locate(reference, &edges, &triangles, probe),
                "location of {point:?}"
            );
        }
        let seen = Vec::from_iter(
            reference.vertices.iter().copied().filter(|&vertex| reference.sees(probe, vertex)),
        );
        same!(visibility::seen_from_point(cdt, point)?, seen, "seen from {point:?}");
        check_region(cdt, reference, &triangles, probe)?;
    }
    if Cdt::new(&case.points, &case.edges).is_ok() {
        let depths = sorted(cdt.triangles().map(least_first).zip(cdt.depths()));
        same!(
            Vec::from_iter(depths.iter().map(|entry| entry.1)),
            nesting(&triangles, &plane::pieces(case, reference).concat()),
            "depths"
        );
    }
    if !triangles.is_empty() {
        let adopted = Cdt::from_triangles(&Case::of(cdt).points, &triangles)?;
        adopted.validate()?;
        same!(sorted(adopted.walls()), edges, "adopted edges");
    }
    check_edits(reference, rng)
}

fn check_hull(cdt: &Cdt, reference: &Reference<'_>) -> Result<()> {
    let (exact, hull) = (reference.exact, cdt.hull());
    let supports = |a, b| reference.vertices.iter().all(|&p| exact.side(a, b, p) >= 0);
    let is_on_hull = |&a: &usize| {
        reference.vertices.len() == 1
            || reference.vertices.iter().any(|&b| a != b && supports(a, b))
    };
    same!(
        sorted(hull.clone()),
        Vec::from_iter(reference.vertices.iter().copied().filter(is_on_hull)),
        "hull"
    );
    ensure!(
        hull.windows(2).all(|pair| supports(pair[0], pair[1]) && reference.sees(pair[0], pair[1])),
        "the hull is out of order"
    );
    same!(
        hull.first(),
        reference.vertices.iter().min_by_key(|&&vertex| exact.place(vertex)),
        "start of the hull"
    );
    Ok(())
}

fn corners_at(cdt: &Cdt, location: Location) -> Vec<usize> {
    let mesh = cdt.mesh();
    match location {
        Location::Vertex(vertex) => vec![mesh.index(vertex)],
        Location::Edge(half) => mesh.edge_indices(half).into(),
        Location::Face(face) => sorted(mesh.corners(face).map(|corner| mesh.index(corner))),
        Location::Outside => Vec::new(),
    }
}

fn locate(
    reference: &Reference<'_>,
    edges: &[Edge],
    triangles: &[[usize; 3]],
    probe: usize,
) -> Vec<usize> {
    let vertices =
        reference.vertices.iter().filter(|&&vertex| reference.exact.coincide(vertex, probe));
    let edges = edges.iter().filter(|&&edge| reference.exact.is_between(edge, probe));
    let faces = triangles.iter().filter(|&&triangle| reference.is_inside(triangle, probe));
    sorted(vertices.chain(edges.flatten()).chain(faces.flatten()).copied())
}

/// The other probes must be in the region exactly if they are in the hull and in view. The region's
/// corners are rounded, so a probe that close to its outline proves nothing.
fn check_region(
    cdt: &Cdt,
    reference: &Reference<'_>,
    triangles: &[[usize; 3]],
    eye: usize,
) -> Result<()> {
    let floats = &reference.exact.floats;
    let region = visibility::region(cdt, floats[eye])?;
    let margin = 1e-12 * floats.iter().flatten().fold(0.0, |most, c| c.abs().max(most));
    for probe in reference.probes().filter(|&probe| probe != eye) {
        let (p, mut winding, mut is_clear) = (Point::from(floats[probe]), 0, true);
        for (&a, &b) in region.iter().zip(region.iter().cycle().skip(1)) {
            let area = (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x);
            is_clear &= area.abs() > margin * a.squared_distance(b).sqrt();
            winding += i32::from(a.y <= p.y && p.y < b.y && area > 0.0)
                - i32::from(b.y <= p.y && p.y < a.y && area < 0.0);
        }
        let is_generic = reference
            .pairs()
            .chain(reference.vertices.iter().map(|&v| [eye, v]))
            .all(|[a, b]| reference.exact.side(a, b, probe) != 0);
        if is_clear && is_generic && !region.is_empty() {
            let expected = reference.sees(eye, probe)
                && triangles.iter().any(|&triangle| reference.is_inside(triangle, probe));
            same!(
                winding,
                i32::from(expected),
                "winding of the region from {:?} about {p}",
                floats[eye]
            );
        }
    }
    Ok(())
}

/// Lowers every depth from its neighbours' until none can be lowered.
fn nesting(triangles: &[[usize; 3]], pieces: &[Edge]) -> Vec<usize> {
    let mut depths = vec![pieces.len(); triangles.len()];
    for (i, &[a, b, c]) in triangles.iter().enumerate().cycle().take(triangles.len().pow(2)) {
        for side in [edge(a, b), edge(b, c), edge(c, a)] {
            let beyond = (0..triangles.len())
                .find(|&j| j != i && side.iter().all(|end| triangles[j].contains(end)));
            depths[i] = depths[i].min(
                beyond.map_or(0, |j| depths[j])
                    + pieces.iter().filter(|&&piece| piece == side).count(),
            );
        }
    }
    depths
}

/// Builds the graph by edits, with a detour through the probes, and then takes a part away.
fn check_edits(reference: &Reference<'_>, rng: &mut Rng) -> Result<()> {
    let (floats, mut cdt) = (&reference.exact.floats, Cdt::default());
    let mut order: Vec<_> = (0..floats.len()).collect();
    rng.shuffle(&mut order);
    let mut numbers = vec![0; floats.len()];
    for point in order {
        numbers[point] = cdt.insert_point(floats[point])?;
    }
    for wall in &reference.walls {
        cdt.insert_constraint(wall.map(|end| numbers[end]))?;
    }
    let mut rest =
        reference.with_walls(reference.walls.iter().copied().filter(|_| rng.u8(..4) > 0));
    for wall in reference.walls.iter().filter(|wall| !rest.walls.contains(wall)) {
        cdt.remove_constraint(wall.map(|end| numbers[end]))?;
    }
    rest.vertices.retain(|vertex| rest.walls.as_flattened().contains(vertex) || rng.bool());
    for index in (0..cdt.index_count())
        .filter(|&index| rest.vertices.iter().all(|&vertex| numbers[vertex] != index))
    {
        cdt.remove_point(index)?;
    }
    if let Some([a, b]) = rng
        .choice(rest.pairs().collect::<Vec<_>>())
        .filter(|&pair| rest.walls.iter().any(|&wall| rest.exact.cross(pair, wall)))
    {
        ensure!(
            cdt.insert_constraint([numbers[a], numbers[b]]).is_err(),
            "a crossing edit was not refused"
        );
    }
    cdt.validate()?;
    same!(
        sorted(cdt.edges()),
        sorted(rest.build(Kind::Delaunay).into_iter().map(|[a, b]| edge(numbers[a], numbers[b]))),
        "edges after edits"
    );
    Ok(())
}
