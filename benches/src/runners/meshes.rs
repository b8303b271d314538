//! Refinement, Voronoi cells and natural neighbours.

use super::Stopwatch;
use anyhow::{Result, bail, ensure};
use cdt_refine::{Cdt, Options, Regions, refine};
use cdt_voronoi::{Interpolate, Voronoi};
use proximity_benches::workloads::Workload;
use spade::{
    AngleLimit, ConstrainedDelaunayTriangulation, DelaunayTriangulation, HierarchyHintGenerator,
    HintGenerator, LastUsedVertexHintGenerator, Point2, RefinementParameters, Triangulation,
};
use std::collections::HashSet;

/// `numbers` are the least angle, the greatest area, the area in all, and each hole's x and y.
/// The count is that of the vertices, and the digest that of the poor triangles.
pub(super) fn mesh(library: &str, numbers: &[&str], workload: Workload) -> Result<()> {
    let numbers: Vec<f64> = numbers.iter().map(|it| it.parse()).collect::<Result<_, _>>()?;
    let [angle, area, total, ref holes @ ..] = numbers[..] else { bail!("a bound is missing") };
    let Workload { points, edges } = workload;
    let mut found = 0.0;
    let mut summary = |triangles: &mut dyn Iterator<Item = [[f64; 2]; 3]>| {
        let (mut vertices, mut poor) = (HashSet::new(), 0);
        for [a, b, c] in triangles {
            let cross = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
            let dot = |[p, q, r]: [[f64; 2]; 3]| {
                (q[0] - p[0]) * (r[0] - p[0]) + (q[1] - p[1]) * (r[1] - p[1])
            };
            let angles =
                [[a, b, c], [b, c, a], [c, a, b]].map(|it| cross.atan2(dot(it)).to_degrees());
            poor += u64::from(angles.iter().any(|&it| it < angle));
            found += if cross / 2.0 <= area * 1.000_001 { cross / 2.0 } else { f64::NAN };
            vertices.extend([a, b, c].map(|corner| corner.map(f64::to_bits)));
        }
        [vertices.len() as u64, poor]
    };
    let watch = Stopwatch::start();
    if library == "spade" {
        let points = points.into_iter().map(Point2::from).collect();
        let mut mesh = ConstrainedDelaunayTriangulation::<_>::bulk_load_cdt(points, edges)?;
        let bounds = RefinementParameters::new().with_angle_limit(AngleLimit::from_deg(angle));
        let bounds = bounds.with_max_allowed_area(area).with_max_additional_vertices(10_000_000);
        let outside = mesh.refine(bounds.exclude_outer_faces(true)).excluded_faces;
        watch.report_summary(|| {
            let outside = HashSet::<_>::from_iter(outside);
            let inside = mesh.inner_faces().filter(|face| !outside.contains(&face.fix()));
            summary(&mut inside.map(|face| face.positions().map(Into::into)))
        })?;
    } else {
        let cdt = Cdt::new(&points, &edges)?;
        let regions = Regions::by_seeds(&cdt, |_| true, holes.as_chunks::<2>().0, &[])?;
        let mesh = refine(&cdt, &regions, &Options::default().min_angle(angle).max_area(area))?;
        let place = |index| mesh.cdt().point(index).unwrap_or_default().into();
        watch.report_summary(|| summary(&mut mesh.triangles().map(|it| it.0.map(place))))?;
    }
    ensure!((found - total).abs() < 1e-9 * total, "the triangles are too large, or cover {found}");
    Ok(())
}

/// The sites are in the unit square, and so are as many queries.
pub(super) fn voronoi(library: &str, job: &str, sites: &[[f64; 2]]) -> Result<()> {
    let queries = queries(sites.len());
    match (library, job) {
        ("ours", "cells") => {
            let (cdt, watch) = (Cdt::new(sites, &[])?, Stopwatch::start());
            let cells = Voronoi::new(&cdt).cells([0, 0], [1, 1])?;
            watch.report_summary(|| of_cells(cells.iter().map(|it| it.iter().map(|&p| p.into()))))
        }
        ("ours", _) => {
            let heights = Vec::from_iter(sites.iter().copied().map(height));
            let (cdt, watch) = (Cdt::new(sites, &[])?, Stopwatch::start());
            let values = Voronoi::new(&cdt).values(&heights, &queries)?;
            watch.report_summary(|| of_values(&values))
        }
        (_, "cells") => {
            let (mesh, watch) = (load::<LastUsedVertexHintGenerator>(sites)?, Stopwatch::start());
            let (mut corners, mut ends) = (Vec::with_capacity(6 * sites.len()), vec![0]);
            for cell in mesh.voronoi_faces() {
                let corner = cell.adjacent_edges().map(|edge| edge.from().position());
                corners.extend(corner.map(|it| it.map_or([f64::NAN; 2], Into::into)));
                ends.push(corners.len());
            }
            watch.report_summary(|| {
                of_cells(ends.windows(2).map(|it| corners[it[0]..it[1]].iter().copied()))
            })
        }
        ("hierarchy", _) => interpolate::<HierarchyHintGenerator<f64>>(sites, &queries, false),
        _ => interpolate::<LastUsedVertexHintGenerator>(sites, &queries, true),
    }
}

pub(super) fn queries(count: usize) -> Vec<[f64; 2]> {
    let rng = &mut fastrand::Rng::with_seed(7);
    (0..count).map(|_| [rng.f64(), rng.f64()]).collect()
}

fn height([x, y]: [f64; 2]) -> f64 {
    1.0 + x * x + x * y
}

pub(super) fn load<H: HintGenerator<f64>>(
    sites: &[[f64; 2]],
) -> Result<DelaunayTriangulation<Point2<f64>, (), (), (), H>> {
    Ok(Triangulation::bulk_load(sites.iter().map(|&site| site.into()).collect())?)
}

/// Each query with its key and its position. If it `sorts`, they go to and fro along strips, so that each walk
/// starts beside its goal.
pub(super) fn sorted_for_walks(queries: &[[f64; 2]], sorts: bool) -> Vec<(u64, [f64; 2], usize)> {
    let strips = (queries.len() as f64).sqrt() / 2.0;
    let key = |[x, y]: [f64; 2]| {
        let (strip, along) = ((y * strips) as u64, (x * 1e9) as u64);
        strip << 32 | if strip % 2 == 0 { along } else { 1_000_000_000 - along }
    };
    let mut order =
        Vec::from_iter(queries.iter().zip(0..).map(|(&query, i)| (key(query), query, i)));
    if sorts {
        order.sort_unstable_by_key(|it| it.0);
    }
    order
}

fn interpolate<H: HintGenerator<f64>>(
    sites: &[[f64; 2]],
    queries: &[[f64; 2]],
    sorts: bool,
) -> Result<()> {
    let (mesh, watch) = (load::<H>(sites)?, Stopwatch::start());
    let (sibson, mut values) = (mesh.natural_neighbor(), vec![None; queries.len()]);
    for (_, query, i) in sorted_for_walks(queries, sorts) {
        values[i] = sibson.interpolate(|site| height(site.position().into()), query.into());
    }
    watch.report_summary(|| of_values(&values))
}

/// How many there are, and their mean to nine digits.
fn of_values(values: &[Option<f64>]) -> [u64; 2] {
    let count = values.iter().flatten().count();
    [count as u64, (1e9 * values.iter().flatten().sum::<f64>() / count as f64) as u64]
}

/// How many are clear of the square's sides, and their corners in all.
fn of_cells(cells: impl Iterator<Item = impl Iterator<Item = [f64; 2]> + Clone>) -> [u64; 2] {
    let inner = cells.filter(|cell| cell.clone().flatten().all(|c| 0.0 < c && c < 1.0));
    inner.fold([0, 0], |[cells, corners], cell| [cells + 1, corners + cell.count() as u64])
}
