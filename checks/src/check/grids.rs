//! The promises of a solver's grid: its heights, its open boundary, a repair, the hull, and the notice of a gap.

use super::grading::{gap, read, round};
use super::same;
use super::snapping::{Ring, as_text};
use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use proximity_formats::Raster;
use proximity_io::message::Item;
use proximity_io::{
    Document, Elevation, Format, GraphOptions, MeshOptions, MeshPlan, Meshed, NoticeKind,
    PlaneGraph, ReadOptions, SizeSource,
};

fn open_length(mesh: &Meshed<'_>, mouth: [[f64; 2]; 2]) -> Result<f64> {
    let open = mesh.tagged_edges().filter(|edge| mesh.document().is_open(edge.1));
    let lengths = open.map(|edge| {
        let [a, b] = edge.0.map(|end| mesh.points()[end]);
        ensure!(gap(mouth, a).max(gap(mouth, b)) < 1e-12, "the edge at {a:?} is open");
        Ok(gap([a; 2], b))
    });
    lengths.sum()
}

/// A convex bay over a bed that both ways of interpolating give exactly, with part of one side open.
pub(super) fn tide(seed: u64) -> Result<[bool; 2]> {
    let rng = &mut Rng::with_seed(seed);
    let bay = round([0.0; 2], rng.usize(4..9), rng.f64(), |_| 1.0);
    let [slope, twist, east, share] =
        [rng.f64(), rng.f64(), rng.f64() - 0.5, [1.0, 0.2 + 0.6 * rng.f64()][rng.usize(..2)]];
    let (bed, surveyed) =
        (|[x, y]: [f64; 2]| slope * x + twist * x * y - 9.0, |[x, y]: [f64; 2]| x + slope * y);
    let cells = String::from_iter(
        (0..25).map(|at| format!("{:?} ", bed([f64::from(at % 5 - 2), f64::from(2 - at / 5)]))),
    );
    let raster = format!("ncols 5\nnrows 5\nxllcenter -2\nyllcenter -2\ncellsize 1\n{cells}");
    let raster = Raster::from_bytes(raster.as_bytes(), "bed", &ReadOptions::default())?;
    let corners = [[-2.0, -2.0], [east, -2.0], [east, 2.0], [-2.0, 2.0]];
    let soundings = String::from_iter(
        corners.map(|it| format!("POINT Z ({:?} {:?} {:?})\n", it[0], it[1], surveyed(it))),
    );
    let mouth @ [[a, b], [c, d]] =
        [bay[0], [0, 1].map(|at| bay[1][at] + (1.0 - share) * (bay[0][at] - bay[1][at]))];
    let plan = MeshPlan {
        sizes: vec![SizeSource::Everywhere(0.4), SizeSource::Outline(0.05 + 0.1 * rng.f64())],
        elevations: vec![Elevation::Soundings(read(&soundings)?), Elevation::Raster(raster)],
        open: vec![read(&format!("LINESTRING ({a:?} {b:?}, {c:?} {d:?})"))?],
        resamples: rng.bool(),
        ..MeshPlan::default()
    };
    let graph = PlaneGraph::new(read(&as_text(&[vec![bay]]))?, None, &GraphOptions::default())?;
    let mesh = graph.mesh_by(&plan, &MeshOptions::default(), &|_| ())?;
    same!(mesh.heights().len(), mesh.vertex_count(), "the heights");
    for (&point, height) in mesh.points().iter().zip(mesh.heights()) {
        let wanted = if point[0] <= east { surveyed(point) } else { bed(point) };
        ensure!((height - wanted).abs() < 1e-12, "the height at {point:?} is {height}");
    }
    let mut grid = Vec::new();
    same!(mesh.write(Format::Adcirc, &mut grid)?, [""; 0], "the notices of ADCIRC's rules");
    let old = PlaneGraph::new(
        Document::from_bytes(&grid, "fort.14", &ReadOptions::default())?,
        None,
        &GraphOptions::default(),
    )?;
    let repair = MeshPlan { repairs: true, ..MeshPlan::default() };
    let mended = old.mesh_by(&repair, &MeshOptions::default().max_area(Some(0.004)), &|_| ())?;
    ensure!(
        mended.vertex_count() > mesh.vertex_count() && mended.points().starts_with(mesh.points()),
        "a repair lost a vertex"
    );
    ensure!((mended.area() - mesh.area()).abs() < 1e-12, "a repair changed the area");
    for length in [open_length(&mesh, mouth)?, open_length(&mended, mouth)?] {
        ensure!(
            (length - gap([mouth[0]; 2], mouth[1])).abs() < 1e-12,
            "the open boundary is {length} long"
        );
    }
    Ok([share < 1.0, plan.resamples])
}

/// Two turned blocks that miss or overlap by a hair. The tolerance that the notice gives must make them one.
pub(super) fn narrow_gap(seed: u64) -> Result<[bool; 1]> {
    let rng = &mut Rng::with_seed(seed);
    let ((sin, cos), is_apart) = ((6.3 * rng.f64()).sin_cos(), rng.bool());
    let west = 1.0 + 10_f64.powi(rng.i32(-13..-6)) * if is_apart { 1.0 } else { -1.0 };
    let blocks = [
        [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]],
        [[west, 0.25], [2.0, 0.25], [2.0, 0.75], [west, 0.75]],
    ];
    let blocks = blocks
        .map(|ring| vec![Ring::from(ring.map(|[x, y]| [cos * x - sin * y, sin * x + cos * y]))]);
    let build = |snap| {
        let options = GraphOptions::default().for_mesh(true).snap(snap);
        anyhow::Ok(PlaneGraph::new(read(&as_text(&blocks))?, None, &options)?)
    };
    let advice = |graph: &PlaneGraph| {
        graph
            .findings()
            .find(|it| it.kind() == NoticeKind::NarrowGap)?
            .message()
            .items()
            .last()
            .cloned()
    };
    let given = build(None)?;
    let Item::Text(tolerance) = advice(&given).context("the gap has no notice")? else {
        anyhow::bail!("the notice has no tolerance")
    };
    let snapped = build(Some(tolerance.parse()?))?;
    let mesh = snapped.mesh(&MeshOptions::default(), |_| ())?;
    same!(
        (advice(&snapped), mesh.edge_count(), mesh.triangle_count()),
        (None, 13, 6),
        "the blocks at {tolerance}"
    );
    let hull = given.mesh_by(
        &MeshPlan { fills_hull: true, ..MeshPlan::default() },
        &MeshOptions::default(),
        &|_| (),
    )?;
    ensure!((hull.area() - 1.75).abs() < 1e-12, "the hull's area is {}", hull.area());
    Ok([is_apart])
}
