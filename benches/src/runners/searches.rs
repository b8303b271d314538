//! `locate` and `nearest` among thin triangles, and many small triangulations, beside spade.

use super::Stopwatch;
use super::meshes::load;
use anyhow::Result;
use cdt_core::{Cdt, Location, Point};
use proximity_benches::workloads::Workload;
use proximity_benches::workloads::shapes::places;
use spade::{
    HierarchyHintGenerator, LastUsedVertexHintGenerator, Point2, PositionInTriangulation,
    Triangulation,
};
use std::hint::black_box;

/// As many queries as points, one by one. The time includes the triangulation, since that is when spade builds
/// its index. The count is that of the answers, and the digest a sum over the nearest points.
pub(super) fn search(library: &str, job: &str, shape: &Workload) -> Result<()> {
    let (queries, mut found) = (places(shape, shape.points.len()), [0, 0]);
    let mut note = |point: Point| found = [found[0] + 1, found[1] ^ point.x.to_bits()];
    let watch = Stopwatch::start();
    if library == "ours" {
        let cdt = Cdt::new(&shape.points, &[])?;
        for query in queries {
            match job {
                "locate" if cdt.locate(query)? == Location::Outside => {}
                "locate" => note(Point::default()),
                _ => cdt.nearest(query)?.into_iter().for_each(|it| note(shape.points[it].into())),
            }
        }
        return watch.report_summary(|| found);
    }
    let mesh = load::<HierarchyHintGenerator<f64>>(&shape.points)?;
    for query in queries.into_iter().map(Into::into) {
        match job {
            "locate"
                if matches!(
                    mesh.locate(query),
                    PositionInTriangulation::OutsideOfConvexHull(_)
                ) => {}
            "locate" => note(Point::default()),
            _ => mesh
                .nearest_neighbor(query)
                .into_iter()
                .for_each(|it| note(<[f64; 2]>::from(it.position()).into())),
        }
    }
    watch.report_summary(|| found)
}

/// Triangulates each run of `size` points, and drops it. Afterwards the first is made again, for its edges.
pub(super) fn small_sets(library: &str, size: usize, points: &[[f64; 2]]) -> Result<()> {
    let (watch, first) = (Stopwatch::start(), &points[..size]);
    if library == "ours" {
        points.chunks(size).try_for_each(|set| Cdt::new(set, &[]).map(|it| drop(black_box(it))))?;
        return watch.report(|| Vec::from_iter(Cdt::new(first, &[]).iter().flat_map(Cdt::edges)));
    }
    let build = load::<LastUsedVertexHintGenerator>;
    points.chunks(size).try_for_each(|set| build(set).map(|it| drop(black_box(it))))?;
    watch.report(|| {
        let number = |at: Point2<f64>| first.iter().take_while(|&&it| at != it.into()).count();
        let mesh = build(first).unwrap_or_default();
        Vec::from_iter(mesh.undirected_edges().map(|edge| edge.positions().map(number)))
    })
}
