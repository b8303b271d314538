//! Every job, on any shape.

use super::Stopwatch;
use anyhow::{Result, bail};
use cdt_core::{Cdt, Regions};
use cdt_paths::Paths;
use cdt_terrain::Tin;
use cdt_voronoi::{Interpolate, Linear, Voronoi};
use proximity_benches::workloads::Workload;
use proximity_benches::workloads::shapes::places;
use proximity_codec::{pack, unpack};
use proximity_constraints::{build_from, essential_from};
use proximity_io::proximity_model::Model;
use std::hint::black_box;

/// A name, and the lesser count of points.
pub(crate) const JOBS: [(&str, usize); 16] = [
    ("triangulate", 50_000),
    ("locate", 50_000),
    ("nearest", 50_000),
    ("interpolate", 50_000),
    ("gabriel", 50_000),
    ("beta:1.5", 50_000),
    ("rng", 50_000),
    ("mst", 50_000),
    ("essential", 50_000),
    ("visibility", 500),
    ("mesh", 20_000),
    ("cells", 50_000),
    ("paths", 20_000),
    ("snap", 20_000),
    ("pack", 20_000),
    ("tin", 20_000),
];

/// The count is the size of the answer. The time includes the triangulation.
pub(super) fn run(job: &str, shape: &Workload) -> Result<()> {
    let forest = (job == "mst").then(|| shape.clone().without_cycles());
    let Workload { points, edges } = forest.as_ref().unwrap_or(shape);
    let queries = places(shape, points.len());
    let spacing = if ["snap", "tin"].contains(&job) { spacing(shape)? } else { 1.0 };
    let heights = Vec::from_iter(
        points.iter().map(|[x, y]| (0.1 * x / spacing).sin() + (0.1 * y / spacing).sin()),
    );
    let mut model = Model::new(points.clone());
    model.set_edges(edges.clone())?;
    if job == "pack" {
        model.set_faces(Cdt::new(points, edges)?.triangles().collect())?;
    }

    let (watch, cdt) = (Stopwatch::start(), || Cdt::new(points, edges));
    let count = match job {
        "triangulate" => cdt()?.vertex_count(),
        "locate" | "nearest" => search(job, &cdt()?, &queries)?,
        "interpolate" => Linear::new(&cdt()?).values(&heights, &queries)?.len(),
        "gabriel" | "beta:1.5" | "rng" | "mst" | "visibility" => {
            build_from(&cdt()?, job.parse()?)?.len()
        }
        "essential" => essential_from(&cdt()?, "rng".parse()?)?.len(),
        "mesh" => {
            let cdt = cdt()?;
            let inside = if edges.is_empty() {
                Regions::new(&cdt, |_| Some(0))
            } else {
                Regions::by_depth(&cdt)
            };
            cdt_refine::refine(&cdt, &inside, &cdt_refine::Options::default().min_angle(25.0))?
                .cdt()
                .vertex_count()
        }
        "cells" => Voronoi::new(&cdt()?).cells([-1e13; 2], [1e13; 2])?.len(),
        "paths" => {
            let paths = Paths::new(&cdt()?)?;
            let mut corners = 0;
            for &[from, to] in queries[..40].as_chunks().0 {
                corners += 2 + paths.between(from, to)?.map_or(0, |path| path.turns().count());
            }
            corners
        }
        "snap" => cdt_snap::snap(points, edges, 1.5 * spacing)?.points().len(),
        "pack" => unpack(pack(&model, &Default::default())?.bytes())?.points().len(),
        "tin" => Tin::of_points(points, &heights, 0.05, &[])?.points().len(),
        _ => bail!("there is no job {job:?}"),
    };
    watch.report_summary(|| [count as u64, 0])
}

/// One by one, as they come. Returns their number.
fn search(job: &str, cdt: &Cdt, queries: &[[f64; 2]]) -> Result<usize> {
    for &query in queries {
        match job {
            "locate" => _ = black_box(cdt.locate(query)?),
            _ => _ = black_box(cdt.nearest(query)?),
        }
    }
    Ok(queries.len())
}

/// The median length of an edge of the spanning tree.
fn spacing(Workload { points, .. }: &Workload) -> Result<f64> {
    let tree = proximity_constraints::build(points, &[], "mst".parse()?)?;
    let length =
        |&[a, b]: &[usize; 2]| (points[a][0] - points[b][0]).hypot(points[a][1] - points[b][1]);
    let mut lengths = Vec::from_iter(tree.iter().map(length));
    Ok(*lengths.select_nth_unstable_by(tree.len() / 2, f64::total_cmp).1)
}
