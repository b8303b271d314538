//! Graded meshes beside Gmsh, dense outlines beside Triangle, and snapping.

use super::{Table, cell, figure, lead, milliseconds, name_of, open, ours, ratio};
use crate::bench::Bench;
use crate::measurement::Outcome;
use crate::run::Run;
use crate::runners::measures;
use anyhow::Result;
use proximity_benches::workloads::Workload;
use proximity_io::proximity_model::{Faces, undirected};
use proximity_io::{GraphOptions, MeshOptions, MeshPlan, PlaneGraph, SizeSource};
use std::f64::consts::{PI, TAU};
use std::path::Path;

fn ring(points: impl IntoIterator<Item = [f64; 2]>) -> Workload {
    let points = Vec::from_iter(points);
    Workload { edges: (0..points.len()).map(|at| [at, (at + 1) % points.len()]).collect(), points }
}

fn file<'a>(bench: &'a Bench, name: &str) -> Option<&'a Path> {
    bench.files.iter().find(|path| name_of(path) == name).map(|path| path.as_path())
}

/// The Salish Sea in metres, as it is given, with the edges of its open boundary first. Also returns their number.
fn salish(sea: &Path, mouth: &Path) -> Result<(Workload, usize)> {
    let graph = PlaneGraph::new(open(sea)?, None, &GraphOptions::default().project(true))?;
    let plan = MeshPlan { open: vec![open(mouth)?], ..MeshPlan::default() };
    let mesh = graph.mesh_by(&plan, &MeshOptions::default(), &|_| ())?;
    let open = Vec::from_iter(mesh.tagged_edges().map(|edge| edge.0));
    let mut edges = Faces::from_iter(mesh.triangles().map(|it| it.0)).outline();
    edges.sort_by_key(|&edge| !open.contains(&undirected(edge)));
    let points = proximity_globe::Projection::about(mesh.points())?.1;
    Ok((Workload { points: points.into_iter().map(Into::into).collect(), edges }, open.len()))
}

pub(super) fn beside_gmsh(bench: &Bench) -> Result<()> {
    let columns = "mean quality | Gmsh's | obtuse, % | Gmsh's | most edges | Gmsh's | vertices | Gmsh's | ms | Gmsh's | lead";
    let mut table = Table::new(bench, "graded mesh", columns);
    let square = || ring([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]);
    let mut cases = vec![
        ("a point, grade 0.02", square(), "point 0.0002 0.02 1 0".to_owned()),
        ("a point, grade 0.15", square(), "point 0.00001 0.15 1 0".to_owned()),
        ("a fine side", square(), "side 0.0005 0.15 1 0".to_owned()),
    ];
    if let Some((sea, mouth)) =
        file(bench, "salish.geojson").zip(file(bench, "salish_open.geojson"))
    {
        let (workload, open) = salish(sea, mouth)?;
        cases.push(("the Salish Sea", workload, format!("shore 600 0.15 10000 {open}")));
    }
    for (name, workload, words) in cases {
        if !table.wants(name) {
            continue;
        }
        let (input, [own, gmsh]) =
            (bench.stage(&workload)?, ["graded", "gmsh"].map(|it| format!("{it} {words}")));
        let outcomes =
            table.compare(name, &[Run::ours(&own, &input, 1), Run::peer(&gmsh, &input)])?;
        let each = |text: &dyn Fn([f64; 3], u64) -> String| {
            let text = |it: &Outcome| {
                it.as_ref().map_or_else(String::clone, |it| {
                    text(measures(it.first().digest), it.first().count)
                })
            };
            Vec::from_iter(outcomes.iter().map(text))
        };
        let cells = [
            each(&|it, _| format!("{:.4}", it[0])),
            each(&|it, _| format!("{:.2}", 100.0 * it[1])),
            each(&|it, _| it[2].to_string()),
            each(&|_, count| count.to_string()),
            outcomes
                .iter()
                .map(milliseconds)
                .chain([lead(ours(&outcomes[0]), &outcomes[1..])])
                .collect(),
        ];
        table.row(name, cells.concat());
    }
    Ok(())
}

pub(super) fn dense_outlines(bench: &Bench) -> Result<()> {
    let columns = "ms | Triangle's | lead | vertices | Triangle's | growth from a tenth";
    let mut table = Table::new(bench, "dense outline at 25°", columns);
    let arc = |count: usize, turn: f64, width: f64, end: usize| {
        ring(
            (0..count + end)
                .map(|at| turn * at as f64 / count as f64)
                .map(|it| [width * it.cos(), it.sin()]),
        )
    };
    for name in ["circle", "ellipse", "half disk", "one dense side"] {
        if !table.wants(name) {
            continue;
        }
        let [small, large] =
            [bench.size(10_000) / 10, bench.size(10_000)].map(|count| match name {
                "circle" => arc(count, TAU, 1.0, 0),
                "ellipse" => arc(count, TAU, 2.0, 0),
                "half disk" => arc(count, PI, 1.0, 1),
                _ => ring(
                    (0..=count)
                        .map(|at| [at as f64 / count as f64, 0.0])
                        .chain([[1.0, 1.0], [0.0, 1.0]]),
                ),
            });
        let words = |it: &Workload| {
            format!(
                "25 inf {}",
                Faces::twice_area(&Vec::from_iter(0..it.points.len()), |at| it.points[at]) / 2.0
            )
        };
        let runners = [("mesh ours", &large), ("triangle", &large), ("mesh ours", &small)]
            .map(|it| format!("{} {}", it.0, words(it.1)));
        let (small, large) = (bench.stage(&small)?, bench.stage(&large)?);
        let runs = [
            Run::ours(&runners[0], &large, 1),
            Run::peer(&runners[1], &large),
            Run::ours(&runners[2], &small, 1),
        ];
        let outcomes = table.compare(name, &runs)?;
        let times = outcomes[..2]
            .iter()
            .map(milliseconds)
            .chain([lead(ours(&outcomes[0]), &outcomes[1..2])]);
        let counts = outcomes[..2].iter().map(|it| cell(it, |run| run.count as f64));
        table.row(
            name,
            times.chain(counts).chain([ratio(ours(&outcomes[0]).over(ours(&outcomes[2])), "×")]),
        );
    }
    Ok(())
}

/// Unit squares, each with its own copies of its corners.
fn parcels(vertices: usize) -> Workload {
    let (count, rng) = ((vertices / 4).isqrt(), &mut fastrand::Rng::with_seed(1));
    let corners = (0..count * count).flat_map(|at| {
        [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[x, y]| [at / count + x, at % count + y])
    });
    let points = Vec::from_iter(corners.map(|it| it.map(|c| c as f64 + 1e-4 * rng.f64())));
    Workload {
        edges: (0..points.len()).map(|at| [at, at / 4 * 4 + (at + 1) % 4]).collect(),
        points,
    }
}

pub(super) fn snapping(bench: &Bench) -> Result<()> {
    let columns = "ms | triangulations of its points | vertices left | growth from a tenth";
    let mut table = Table::new(bench, "snapping", columns);
    for job in table.wanted("parcels", &["snap 0.01", "snap 1.5", "snap 100"]) {
        let [small, large] = [bench.size(100_000), bench.size(1_000_000)].map(parcels);
        let points = bench.stage(&large.points.iter().copied().collect())?;
        let (small, large) = (bench.stage(&small)?, bench.stage(&large)?);
        let runs =
            [Run::ours(job, &large, 1), Run::ours("ours", &points, 1), Run::ours(job, &small, 1)];
        let outcomes = table.compare("parcels", &runs)?;
        let over = |at: usize, unit| ratio(ours(&outcomes[0]).over(ours(&outcomes[at])), unit);
        let cells = [
            milliseconds(&outcomes[0]),
            over(1, ""),
            cell(&outcomes[0], |it| it.count as f64),
            over(2, "×"),
        ];
        table.row(&format!("parcels: {job}"), cells);
    }
    Ok(())
}

pub(super) fn provinces(bench: &Bench) -> Result<()> {
    let columns = "pieces | gaps | their area | least angle | shortest edge";
    let mut table = Table::new(bench, "snapped at 200, size 5000", columns);
    let Some(path) = file(bench, "provinces.geojson").filter(|_| table.wants("provinces")) else {
        return Ok(());
    };
    let graph = PlaneGraph::new(open(path)?, None, &GraphOptions::default().snap(Some(200.0)))?;
    let plan = MeshPlan { sizes: vec![SizeSource::Everywhere(5000.0)], ..MeshPlan::default() };
    let mesh = graph.mesh_by(&plan, &MeshOptions::default(), &|_| ())?;
    let outline = Faces::from_iter(mesh.triangles().map(|it| it.0)).outline();
    let cdt = cdt_core::Cdt::new(mesh.points(), &outline)?;
    let polygons = cdt_core::Regions::by_polygons(&cdt, [outline])?.outlines(&cdt)?;
    let gaps = Vec::from_iter(polygons.iter().flat_map(|it| &it.rings[1..]));
    let area =
        gaps.iter().map(|it| Faces::twice_area(it, |at| mesh.points()[at]).abs() / 2.0).sum();
    let counts = [polygons.len(), gaps.len()].map(|it| it.to_string());
    table.row(
        "provinces",
        counts.into_iter().chain([area, mesh.least_angle(), mesh.shortest_edge().0].map(figure)),
    );
    Ok(())
}
