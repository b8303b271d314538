//! Graphs and distances among barriers, and single paths.

use super::Stopwatch;
use anyhow::{Context, Result, ensure};
use barrier_graphs::{Beta, Cdt, Selection, Sites};
use cdt_paths::Paths;
use std::path::Path;

/// The first `count` points are the sites. The time includes their triangulation.
pub(super) fn among(
    job: &str,
    count: usize,
    points: &[[f64; 2]],
    edges: &[[usize; 2]],
) -> Result<()> {
    let barriers = Vec::from_iter(edges.iter().map(|ends| ends.map(|end| end - count)));
    let watch = Stopwatch::start();
    if job == "path" {
        let paths = Paths::new(&Cdt::new(&points[count..], &barriers)?)?;
        let path = paths.between(points[0], points[1])?.context("there is no path")?;
        return watch.report(|| path.turns().enumerate().map(<[usize; 2]>::from));
    }
    let sites = Sites::new(&points[..count], &points[count..], &barriers)?;
    let links = match job {
        "gabriel" => sites.skeleton(Beta::GABRIEL),
        "nearest" => sites.pairs(&Selection::default().nearest(3))?,
        _ => sites.pairs(&Selection::default())?,
    };
    watch.report(|| links.iter().map(|link| link.ends))
}

/// Runs each `step`th of the scenarios of Aurora, from polyanya's folder. The count is that of the
/// paths, and the digest their total length.
pub(super) fn paths(folder: &Path, step: usize) -> Result<()> {
    let read =
        |name: &str| std::fs::read_to_string(folder.join(name)).with_context(|| name.to_owned());
    let mut queries = Vec::new();
    for line in read("scenarios/aurora.scen")?.lines().skip(1).step_by(step) {
        let numbers: Vec<f64> =
            line.split('\t').skip(4).map(str::parse).collect::<Result<_, _>>()?;
        ensure!(numbers.len() == 5, "a scenario is not understood: {line}");
        queries.push([[numbers[0], numbers[1]], [numbers[2], numbers[3]]]);
    }
    let paths = Paths::new(&outline(&read("meshes/v2/aurora.mesh")?)?)?;
    let length = |&[from, to]: &[[f64; 2]; 2]| Some(paths.between(from, to).ok()??.length().get());
    let (watch, lengths) = (Stopwatch::start(), Vec::from_iter(queries.iter().filter_map(length)));
    watch.report_summary(|| [lengths.len() as u64, lengths.iter().sum::<f64>() as u64])
}

/// After two lines come the counts, then a line to each vertex, then one to each polygon: its size
/// and its corners. The sides that only one polygon has are the walls.
fn outline(mesh: &str) -> Result<Cdt> {
    let rows = mesh.lines().skip(2).map(|line| line.split_whitespace().map(str::parse).collect());
    let rows: Vec<Vec<f64>> = rows.collect::<Result<_, _>>()?;
    let (vertices, polygons) = rows[1..].split_at(rows[0][0] as usize);
    let mut sides = Vec::new();
    for corners in polygons.iter().map(|row| &row[1..=row[0] as usize]) {
        let next = corners.iter().cycle().skip(1);
        sides.extend(
            corners.iter().zip(next).map(|(&a, &b)| [a.min(b) as usize, a.max(b) as usize]),
        );
    }
    sides.sort_unstable();
    let lone = sides.chunk_by(|a, b| a == b).filter(|same| same.len() == 1).map(|same| same[0]);
    Ok(Cdt::new(
        &Vec::from_iter(vertices.iter().map(|row| [row[0], row[1]])),
        &Vec::from_iter(lone),
    )?)
}
