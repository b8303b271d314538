//! A folder of real files.

use super::{Case, check_case, graphs, same};
use anyhow::{Context, Result, ensure};
use proximity_constraints::{Kind, build_from};
use proximity_io::{Document, Format, GraphOptions, PlaneGraph, Question, ReadOptions};
use std::path::Path;
use xtask::shell;

/// Brute force takes the fourth power of this.
const MOST_FOR_BRUTE_FORCE: usize = 40;

pub(super) fn check(folder: &Path) -> Result<()> {
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap_or_default();
    let rows: Vec<Vec<_>> = table.lines().map(|line| line.split('\t').collect()).collect();
    for row in rows.iter().skip(1) {
        check_counts(folder, &rows[0], row).with_context(|| row.join(" "))?;
    }
    let (mut files, mut small) = (0, 0);
    for path in shell::entries(folder)?.into_iter().filter(|path| !path.ends_with("expected.tsv")) {
        if Format::of_path(&path).is_some_and(Format::is_readable) {
            small += usize::from(check_file(&path).with_context(|| path.display().to_string())?);
            files += 1;
        } else {
            println!("not in a format that can be read: {}", path.display());
        }
    }
    let counted = rows.len().saturating_sub(1);
    println!(
        "{}: {files} files pass, {small} against brute force and {counted} against expected.tsv",
        folder.display()
    );
    Ok(())
}

fn check_counts(folder: &Path, headings: &[&str], row: &[&str]) -> Result<()> {
    ensure!(row.len() == headings.len(), "the row does not match the headings");
    let graph = PlaneGraph::new(
        Document::open(folder.join(row[0]), &ReadOptions::default())?,
        None,
        &GraphOptions::default(),
    )?;
    let count = |question| graph.answer(question).ok().map(|answer| answer.edges().len());
    for (&heading, expected) in headings.iter().zip(row).skip(1) {
        let found = match heading.split_once(' ') {
            Some(("build", kind)) => count(Question::Build(kind.parse()?)),
            Some(("essential", kind)) => count(Question::Essential(kind.parse()?)),
            _ if heading == "vertices" => Some(graph.vertex_count()),
            _ if heading == "edges" => Some(graph.edge_count()),
            _ => anyhow::bail!("unknown heading {heading:?}"),
        };
        same!(found.map_or("-".into(), |count| count.to_string()), *expected, "{heading}");
    }
    Ok(())
}

/// Returns whether the file was small enough for brute force.
fn check_file(path: &Path) -> Result<bool> {
    let document = Document::open(path, &ReadOptions::default())?;
    let model = document.model();
    let case = Case { points: model.points().to_vec(), edges: model.edges_and_sides() };
    let cdt = case.triangulate()?;
    cdt.validate()?;
    let kinds = [Kind::Delaunay, Kind::Gabriel, Kind::Beta(1.5), Kind::Rng, Kind::Mst];
    graphs::check_promises(&cdt, &kinds[..4 + usize::from(build_from(&cdt, Kind::Mst).is_ok())])?;
    // Packing compares for itself.
    proximity_codec::pack(model, &proximity_codec::Options::default())?;
    let is_small = cdt.index_count() <= MOST_FOR_BRUTE_FORCE;
    (0..if is_small { 8 } else { 0 }).try_for_each(|seed| check_case(&case, seed))?;
    Ok(is_small)
}
