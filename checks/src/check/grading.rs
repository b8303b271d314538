//! Each promise of graded meshes, against sizes that are found by trying every source.

use super::same;
use super::snapping::{Ring, as_text};
use anyhow::{Context, Result, ensure};
use cdt_core::{Point, UnionFind};
use fastrand::Rng;
use proximity_formats::Raster;
use proximity_io::proximity_model::Faces;
use proximity_io::{
    Document, GraphOptions, MeshOptions, MeshPlan, Meshed, PlaneGraph, ReadOptions, SizeSource,
};
use std::f64::consts::TAU;

pub(super) fn read(text: &str) -> Result<Document> {
    Ok(Document::from_bytes(text.as_bytes(), "shapes.wkt", &ReadOptions::default())?)
}

fn graph(rings: &[Ring]) -> Result<PlaneGraph> {
    Ok(PlaneGraph::new(read(&as_text(&[rings.to_vec()]))?, None, &GraphOptions::default())?)
}

fn sides(ring: &[[f64; 2]]) -> impl Iterator<Item = [[f64; 2]; 2]> {
    (0..ring.len()).map(|at| [ring[at], ring[(at + 1) % ring.len()]])
}

pub(super) fn gap([a, b]: [[f64; 2]; 2], p: [f64; 2]) -> f64 {
    let (x, y) = (b[0] - a[0], b[1] - a[1]);
    let share =
        (((p[0] - a[0]) * x + (p[1] - a[1]) * y) / (x * x + y * y).max(1e-300)).clamp(0.0, 1.0);
    (a[0] + share * x - p[0]).hypot(a[1] + share * y - p[1])
}

fn area(ring: &[[f64; 2]]) -> f64 {
    sides(ring).map(|[a, b]| (a[0] * b[1] - a[1] * b[0]) / 2.0).sum()
}

/// The distance to a point, a segment, or a convex polygon that runs counter-clockwise.
fn distance(shape: &[[f64; 2]], p: [f64; 2]) -> f64 {
    let is_inside = shape.len() > 2 && sides(shape).all(|[a, b]| area(&[a, b, p]) > 0.0);
    if is_inside { 0.0 } else { sides(shape).map(|it| gap(it, p)).fold(f64::MAX, f64::min) }
}

/// A ring that every ray from its centre meets once.
pub(super) fn round(
    [x, y]: [f64; 2],
    count: usize,
    turn: f64,
    mut radius: impl FnMut(f64) -> f64,
) -> Ring {
    let corner = |at: usize| {
        let angle = turn + TAU * at as f64 / count as f64;
        let radius = radius(angle);
        [x + radius * angle.cos(), y + radius * angle.sin()]
    };
    (0..count).map(corner).collect()
}

/// The same mesh must come of the rings the other way round.
fn check_order(
    mesh: &Meshed<'_>,
    rings: &[Ring],
    plan: &MeshPlan,
    options: &MeshOptions,
) -> Result<()> {
    let other =
        graph(&Vec::from_iter(rings.iter().rev().map(|it| it.iter().rev().copied().collect())))?;
    let other = other.mesh_by(plan, options, &|_| ())?;
    ensure!(
        other.points() == mesh.points() && other.triangles().eq(mesh.triangles()),
        "another order gives another mesh"
    );
    Ok(())
}

/// A convex outline that is no finer than the size, and a point, a line or a polygon that asks for a smaller one.
pub(super) fn sizes(seed: u64) -> Result<[bool; 3]> {
    let rng = &mut Rng::with_seed(seed);
    let rings = [round([0.0; 2], rng.usize(4..8), rng.f64(), |_| 1.0)];
    let (most, least, grade) =
        (0.07 + 0.08 * rng.f64(), 0.01 + 0.03 * rng.f64(), 0.05 + 0.15 * rng.f64());
    let (kind, radius) = (rng.usize(..3), [1e-7, 0.15][rng.usize(..2)]);
    let source = round([rng.f64() - 0.5, rng.f64() - 0.5], [1, 2, 5][kind], rng.f64(), |_| radius);
    let text = match source[..] {
        [[x, y]] => format!("POINT ({x:?} {y:?})"),
        [[a, b], [c, d]] => format!("LINESTRING ({a:?} {b:?}, {c:?} {d:?})"),
        _ => as_text(&[vec![source.clone()]]),
    };
    let size = |p| most.min(least + grade * distance(&source, p));
    let sources = vec![SizeSource::Everywhere(most), SizeSource::At(read(&text)?.into(), least)];
    let plan =
        MeshPlan { sizes: sources, grade: Some(grade), renumbers: true, ..MeshPlan::default() };
    let max_area = (rng.u8(..4) == 0).then_some(0.001);
    let (graph, options) = (graph(&rings)?, MeshOptions::default().max_area(max_area));
    let check = || {
        let mesh = graph.mesh_by(&plan, &options, &|_| ())?;
        let (mut odd, mut degrees, mut quality, mut band) =
            ([0; 3], vec![0; mesh.vertex_count()], 0.0, 0);
        for (corners, _) in mesh.triangles() {
            let own = corners.map(|it| mesh.points()[it]);
            let squares =
                Vec::from_iter(sides(&own).map(|[a, b]| Point::from(a).squared_distance(b.into())));
            let (sum, covered) = (squares.iter().sum::<f64>(), area(&own));
            ensure!(covered > 0.0 && covered <= max_area.unwrap_or(9.0), "an area is {covered}");
            quality += 48_f64.sqrt() * covered / sum;
            for ([a, b], square) in sides(&own).zip(squares) {
                let wanted = size([a[0].midpoint(b[0]), a[1].midpoint(b[1])]);
                let faults = [
                    square.sqrt() < 0.7 * wanted,
                    square.sqrt() > 1.35 * wanted,
                    2.0 * square > sum,
                ];
                odd.iter_mut().zip(faults).for_each(|(count, is_so)| *count += usize::from(is_so));
                ensure!(
                    square.sqrt() <= 2.0 * wanted,
                    "an edge at {a:?} is {} long",
                    square.sqrt()
                );
            }
            corners.iter().for_each(|&it| degrees[it] += 1);
            band = band.max(corners[1].max(corners[2]) - corners[0]);
        }
        let count = mesh.triangle_count();
        ensure!(
            mesh.least_angle() >= 28.0 && quality > 0.96 * count as f64,
            "the mean quality is {}",
            quality / count as f64
        );
        ensure!(
            (max_area.is_some() || 20 * odd[0] <= 3 * count) && 20 * odd[1] <= 3 * count,
            "{odd:?} of {count}"
        );
        ensure!(
            25 * odd[2] <= count && degrees.iter().all(|&it| it <= 8),
            "{} of {count} are obtuse, or a vertex has too many edges",
            odd[2]
        );
        ensure!(band * band < 16 * mesh.vertex_count(), "the band of the matrix is {band}");
        ensure!((mesh.area() - area(&rings[0])).abs() < 1e-12, "the area is {}", mesh.area());
        check_order(&mesh, &rings, &plan, &options)
    };
    check().with_context(|| format!("{plan:?} at {text}"))?;
    Ok([kind == 2, radius < 1e-3, max_area.is_some()])
}

/// A rough shore, with islands of either kind that lie close to it.
pub(super) fn resampling(seed: u64) -> Result<[bool; 3]> {
    let rng = &mut Rng::with_seed(seed);
    let (size, rough, waves) =
        (0.06 + 0.1 * rng.f64(), 0.12 * rng.f64(), 2.0 * rng.usize(1..15) as f64);
    let shore = |angle: f64| 1.0 + rough * (1.0 - (waves * angle).cos()) + 0.004 * rng.f64();
    let mut rings = vec![round([0.0; 2], 200, 0.0, shore)];
    for angle in (0..rng.usize(1..3)).map(|at| at as f64 * TAU / 2.0) {
        let (radius, channel) =
            (size * (0.5 + 1.5 * rng.f64()), [0.001, 0.004, 0.2][rng.usize(..3)]);
        let centre = [angle.cos(), angle.sin()].map(|it| it * (1.0 - radius - channel));
        rings.push(round(centre, 40, rng.f64(), |_| radius));
    }
    let plan = MeshPlan {
        sizes: vec![SizeSource::Everywhere(size)],
        resamples: true,
        renumbers: true,
        ..MeshPlan::default()
    };
    let (graph, options) = (graph(&rings)?, MeshOptions::default());
    let (kept, dropped): (Vec<_>, Vec<_>) =
        rings.iter().partition(|it| area(it) >= 4.0 * size * size);
    let check = || {
        let mesh = graph.mesh_by(&plan, &options, &|_| ())?;
        let outline = Faces::from_iter(mesh.triangles().map(|it| it.0)).outline();
        let mut joined = UnionFind::new(mesh.vertex_count());
        let closings = outline.iter().filter(|&&[a, b]| !joined.join(a, b)).count();
        let holes = mesh.edge_count() + 1 - mesh.vertex_count() - mesh.triangle_count();
        same!([closings, holes + 1], [kept.len(); 2], "the rings");
        let (old, new) = (
            Vec::from_iter(kept.iter().flat_map(|it| sides(it))),
            Vec::from_iter(outline.iter().map(|it| it.map(|end| mesh.points()[end]))),
        );
        for (from, to) in [(&old, &new), (&new, &old)] {
            for p in from.iter().flat_map(|&[a, b]| [a, [a[0].midpoint(b[0]), a[1].midpoint(b[1])]])
            {
                ensure!(
                    to.iter().any(|&side| gap(side, p) <= size / 2.0),
                    "the line at {p:?} has moved too far"
                );
            }
        }
        let given = area(&rings[0]) - rings[1..].iter().map(|it| area(it)).sum::<f64>();
        let filled = dropped.iter().map(|it| area(it)).sum::<f64>();
        let allowed = (0.02 * given).max(filled + 0.004 * given);
        ensure!((mesh.area() - given).abs() < allowed, "an area of {given} became {}", mesh.area());
        let counted = proximity_io::message::Item::Count(dropped.len(), "small island");
        ensure!(
            mesh.findings().iter().any(|it| it.message().items().any(|it| *it == counted)),
            "the islands are not counted"
        );
        check_order(&mesh, &rings, &plan, &options)?;
        Ok(new.iter().any(|&[a, b]| gap([a; 2], b) < 0.3 * size))
    };
    let is_narrow = check()
        .with_context(|| format!("at a size of {size:?}, on:\n{}", as_text(&[rings.clone()])))?;
    Ok([!dropped.is_empty(), kept.len() > 1, is_narrow])
}

/// Some squares in and round a bay ask for sizes of their own, as the cells of a raster or as features with a field.
pub(super) fn cells(seed: u64) -> Result<[bool; 2]> {
    const ACROSS: u32 = 40;
    let rng = &mut Rng::with_seed(seed);
    let (most, grade, is_raster) = (0.07 + 0.08 * rng.f64(), 0.05 + 0.1 * rng.f64(), rng.bool());
    let place = |x: u32, y: u32| [f64::from(x) / 16.0 - 1.25, 1.25 - f64::from(y) / 16.0];
    let (mut values, mut squares) = (String::new(), Vec::new());
    for (x, y) in (0..ACROSS * ACROSS).map(|at| (at % ACROSS, at / ACROSS)) {
        let size = (rng.u32(..400) == 0 || x == 20 && y == 20).then(|| 0.01 + 0.04 * rng.f64());
        values += &format!("{:?} ", size.unwrap_or(-1.0));
        let ring = vec![place(x, y), place(x, y + 1), place(x + 1, y + 1), place(x + 1, y)];
        squares.extend(size.map(|size| (ring, size)));
    }
    let source = if is_raster {
        let head = "xllcorner -1.25\nyllcorner -1.25\ncellsize 0.0625\nnodata_value -1";
        let text = format!("ncols {ACROSS}\nnrows {ACROSS}\n{head}\n{values}");
        let raster = Raster::from_bytes(text.as_bytes(), "sizes", &ReadOptions::default())?;
        SizeSource::Raster(raster.into())
    } else {
        let row = |(ring, size): &(Ring, f64)| {
            format!("{size:?},\"{}\"\n", as_text(&[vec![ring.clone()]]).trim())
        };
        let text = format!("h,wkt\n{}", String::from_iter(squares.iter().map(row)));
        let options = ReadOptions::default().id(Some("h".into()));
        let file = Document::from_bytes(text.as_bytes(), "sizes.csv", &options)?;
        SizeSource::Field(file.into(), "h".into())
    };
    let sizes = vec![SizeSource::Everywhere(most), source];
    let plan = MeshPlan { sizes, grade: Some(grade), ..MeshPlan::default() };
    let graph = graph(&[round([0.0; 2], rng.usize(4..8), rng.f64(), |_| 1.0)])?;
    let mesh = graph.mesh_by(&plan, &MeshOptions::default(), &|_| ())?;
    let mut shares = Vec::new();
    for (corners, _) in mesh.triangles() {
        for [a, b] in sides(&corners.map(|it| mesh.points()[it])) {
            let middle = [a[0].midpoint(b[0]), a[1].midpoint(b[1])];
            let asked = squares.iter().map(|(ring, size)| size + grade * distance(ring, middle));
            shares.push(gap([a; 2], b) / asked.fold(most, f64::min));
        }
    }
    let odd = [
        shares.iter().filter(|&&it| it < 0.7).count(),
        shares.iter().filter(|&&it| it > 1.35).count(),
    ];
    ensure!(odd.iter().all(|it| 20 * it <= shares.len()), "{odd:?} of {}", shares.len());
    ensure!(shares.iter().all(|&it| it <= 2.0), "a square is missed");
    Ok([is_raster, squares.iter().any(|it| gap([[0.0; 2]; 2], it.0[0]) > 1.1)])
}
