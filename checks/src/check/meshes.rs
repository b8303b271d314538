//! Each promise of refinement, on one outline.

use super::angles::{self, Counts, PROMISED};
use super::outlines::Outline;
use super::rational::{Number, Place, area, is_crossed_from, number, place, rounded, sum};
use super::{Case, same};
use anyhow::{Context, Result, ensure};
use cdt_refine::cdt_core::FaceId;
use cdt_refine::{Cdt, Options, Origin, Point, Refined, Regions, Sizes, refine};
use fastrand::Rng;

/// What is asked for. The area is a share of the inside's.
#[derive(Clone, Copy, Debug)]
struct Request {
    angle: f64,
    share: f64,
    splits_walls: bool,
    is_conforming: bool,
    /// The size at the first point, as a share of the side of a square of that area.
    size: Option<f64>,
}

pub(super) fn check(outline: &Outline, rng: &mut Rng) -> Result<Counts> {
    let request = Request {
        angle: [0.0, 20.0, PROMISED, PROMISED, PROMISED * rng.f64(), 33.0, 35.0][rng.usize(..7)],
        share: if rng.bool() { f64::INFINITY } else { 0.002 + rng.f64().powi(4) },
        splits_walls: rng.u8(..8) > 0,
        is_conforming: rng.u8(..6) == 0,
        size: (rng.u8(..3) == 0).then(|| 0.03 + rng.f64().powi(2)),
    };
    check_request(outline, request, rng).map(|it| it.0).with_context(|| format!("{request:?}"))
}

/// With a bound on angles alone. Returns the points that were added on walls.
pub(super) fn check_angle(outline: &Outline, angle: f64, rng: &mut Rng) -> Result<Vec<Point>> {
    let request = Request {
        angle,
        share: f64::INFINITY,
        splits_walls: true,
        is_conforming: false,
        size: None,
    };
    check_request(outline, request, rng).map(|it| it.1).with_context(|| format!("{request:?}"))
}

fn check_request(
    outline: &Outline,
    request: Request,
    rng: &mut Rng,
) -> Result<(Counts, Vec<Point>)> {
    let (cdt, regions) = inside(outline)?;
    check_regions(outline, &cdt, &regions)?;
    let before = areas(&cdt, &regions, outline.polygons.len());
    let max_area = request.share * rounded(&sum(before.clone())).max(1e6 * ulp(&cdt).powi(2));
    let options =
        Options::default().min_angle(request.angle).max_area(max_area).max_vertices(200_000);
    let options = options.split_walls(request.splits_walls).conforming(request.is_conforming);
    let mut sizes = Sizes::new(Sizes::GRADE)?;
    if let Some(share) = request.size {
        // A long thin inside would take very many vertices for its area.
        let walls =
            cdt.walls().map(|[a, b]| point(&cdt, a).squared_distance(point(&cdt, b)).sqrt());
        let side =
            rounded(&sum(before.clone())).sqrt().max(walls.fold(1e3 * ulp(&cdt), f64::max) / 8.0);
        sizes.add_line(&outline.case.points[..1], share * side)?;
    }
    let options = options.sizes(&sizes);
    let mesh = refine(&cdt, &regions, &options)?;
    mesh.cdt().validate()?;

    // A wall moves by a few ulps at each split.
    let length = |[a, b]: [usize; 2]| point(&cdt, a).squared_distance(point(&cdt, b)).sqrt();
    let slack = 16.0 * ulp(&cdt) * cdt.walls().map(length).sum::<f64>();
    for (before, after) in before.iter().zip(areas(mesh.cdt(), mesh.regions(), before.len())) {
        ensure!(rounded(&(&after - before)).abs() <= slack, "an area of {before} became {after}");
    }
    for face in mesh.faces() {
        let area = rounded(&area(&corners(mesh.cdt(), face).map(place)));
        ensure!(area <= max_area * (1.0 + 2e-12), "a triangle's area is {area}");
    }
    check_origins(&cdt, outline.case.edges.len(), &mesh, request)?;
    let counts =
        angles::check(&cdt, &mesh, request.angle, request.splits_walls, outline.has_cut_wedge)?;
    if request.is_conforming && request.splits_walls {
        for wall in mesh.nonconforming_walls() {
            let ends = wall.map(|end| point(mesh.cdt(), end));
            let half = mesh.cdt().vertex(wall[0]).zip(mesh.cdt().vertex(wall[1]));
            let half =
                half.and_then(|(a, b)| mesh.cdt().mesh().find_edge(a, b)).context("a wall")?;
            let beside = [half, mesh.cdt().mesh().twin(half)].map(|it| mesh.cdt().mesh().face(it));
            let room = 64.0 * ulp(&cdt) * ends[0].squared_distance(ends[1]).sqrt();
            let is_thin = |face| height(corners(mesh.cdt(), face)).powi(2) < room;
            ensure!(beside.into_iter().flatten().any(is_thin), "the wall {ends:?} is not Delaunay");
        }
    }

    let (other, other_regions) = inside(&shuffled(outline, rng))?;
    let added = |mesh: &Refined<'_>, input: &Cdt| {
        Vec::from_iter(
            (input.index_count()..mesh.cdt().index_count()).map(|it| point(mesh.cdt(), it)),
        )
    };
    let again = refine(&other, &other_regions, &options)?;
    ensure!(added(&mesh, &cdt) == added(&again, &other), "another order adds other points");
    let on_walls = (0..mesh.cdt().index_count())
        .filter(|&it| matches!(mesh.origin(it), Some(Origin::Edge(_))));
    Ok((counts, on_walls.map(|it| point(mesh.cdt(), it)).collect()))
}

fn inside(outline: &Outline) -> Result<(Cdt, Regions)> {
    let cdt = outline.case.triangulate()?;
    let polygons = outline.polygons.iter().map(|sides| outline.case.edges[sides.clone()].to_vec());
    let regions = Regions::by_polygons(&cdt, polygons)?;
    Ok((cdt, regions))
}

fn shuffled(outline: &Outline, rng: &mut Rng) -> Outline {
    let Case { points, edges } = &outline.case;
    let mut numbers = Vec::from_iter(0..points.len());
    rng.shuffle(&mut numbers);
    let mut case = Case { points: points.clone(), edges: Vec::new() };
    numbers.iter().zip(points).for_each(|(&number, &point)| case.points[number] = point);
    case.edges.extend(
        edges.iter().map(|&[a, b]| if rng.bool() { [a, b] } else { [b, a] }.map(|it| numbers[it])),
    );
    outline.polygons.iter().for_each(|sides| rng.shuffle(&mut case.edges[sides.clone()]));
    Outline { case, polygons: outline.polygons.clone(), ..*outline }
}

pub(super) fn point(cdt: &Cdt, index: usize) -> Point {
    cdt.point(index).unwrap_or_default()
}

pub(super) fn corners(cdt: &Cdt, face: FaceId) -> [Point; 3] {
    cdt.mesh().corners(face).map(|corner| cdt.mesh().point(corner))
}

/// The widest gap between floats among the points.
pub(super) fn ulp(cdt: &Cdt) -> f64 {
    let points = cdt.mesh().vertices().map(|vertex| cdt.mesh().point(vertex));
    f64::EPSILON * points.fold(0.0, |most, p| p.x.abs().max(p.y.abs()).max(most))
}

/// The least of a triangle's three heights.
pub(super) fn height(corners @ [a, b, c]: [Point; 3]) -> f64 {
    let longest = a.squared_distance(b).max(b.squared_distance(c)).max(c.squared_distance(a));
    2.0 * rounded(&area(&corners.map(place))).abs() / longest.sqrt()
}

fn areas(cdt: &Cdt, regions: &Regions, count: usize) -> Vec<Number> {
    let mut areas = vec![number(0.0); count];
    for (face, region) in cdt.mesh().faces().filter_map(|face| Some((face, regions.get(face)?))) {
        areas[region] += area(&corners(cdt, face).map(place));
    }
    areas
}

/// By a ray from each centroid. A sliver at a rounded crossing may fall either way.
fn check_regions(outline: &Outline, cdt: &Cdt, regions: &Regions) -> Result<()> {
    let places = Vec::from_iter(outline.case.points.iter().map(|&point| place(point)));
    let has_crossings = cdt.index_count() > places.len() || cdt.tally().split > 0;
    for face in cdt.mesh().faces() {
        let [a, b, c] = corners(cdt, face).map(place);
        let centroid: Place = [0, 1].map(|axis| (&a[axis] + &b[axis] + &c[axis]) / number(3.0));
        let holds = |sides: &std::ops::Range<usize>| {
            let sides = outline.case.edges[sides.clone()].iter();
            sides.filter(|side| is_crossed_from(&centroid, side.map(|end| &places[end]))).count()
                % 2
                == 1
        };
        if !has_crossings || height(corners(cdt, face)) > 16.0 * ulp(cdt) {
            same!(regions.get(face), outline.polygons.iter().position(holds), "a region");
        }
    }
    Ok(())
}

/// With `validate`, this shows that each wall is a chain of edges that runs where the wall did.
fn check_origins(
    input: &Cdt,
    constraints: usize,
    mesh: &Refined<'_>,
    request: Request,
) -> Result<()> {
    for index in 0..mesh.cdt().index_count() {
        let (at, given) = (point(mesh.cdt(), index), |index| point(input, index));
        match mesh.origin(index).context("each point has an origin")? {
            Origin::Input => same!(input.point(index), Some(at), "a given point"),
            Origin::Edge(wall) => {
                ensure!(request.splits_walls, "the wall {wall:?} was split");
                let is_on = height([given(wall[0]), given(wall[1]), at]) <= 16.0 * ulp(input);
                ensure!(is_on, "{at} is not on the wall {wall:?}");
                let pieces = mesh.cdt().neighbours(index).map(|it| mesh.cdt().sources([index, it]));
                let pieces = Vec::from_iter(pieces);
                let sources = input.sources(wall);
                let passes = pieces.iter().filter(|piece| **piece == sources).count();
                let is_on_no_other = pieces
                    .iter()
                    .flatten()
                    .all(|it| input.sources(wall).contains(it) || *it >= constraints);
                ensure!(
                    sources.is_empty() || passes == 2 || passes == 0 && is_on_no_other,
                    "{sources:?} do not pass through {at}"
                );
            }
            Origin::Triangle(triangle) => {
                let [a, b, c] = triangle.map(given);
                let is_left = |side: [Point; 3]| {
                    area(&side.map(place)) >= number(0.0) || height(side) < 16.0 * ulp(input)
                };
                ensure!(
                    [[a, b, at], [b, c, at], [c, a, at]].into_iter().all(is_left),
                    "{at} is not in {triangle:?}"
                );
            }
            other => anyhow::bail!("{other:?} is not known"),
        }
    }
    Ok(())
}
