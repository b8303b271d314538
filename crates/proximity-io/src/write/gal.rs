//! Spatial weights, between rows. Several rows may be at one place.

use crate::{PlaneGraph, Result};
use proximity_formats::write::write_gal;
use std::io::Write;

/// Each row has the neighbours of its point.
pub(super) fn of_points(
    graph: &PlaneGraph,
    edges: &[[usize; 2]],
    output: &mut dyn Write,
) -> Result<Vec<String>> {
    let points = graph.row_points();
    let mut rows_at = vec![Vec::new(); graph.cdt.index_count()];
    for (row, point) in points.iter().enumerate() {
        point.iter().for_each(|&point| rows_at[point].push(row));
    }
    // Rows at one place multiply the links.
    graph.check_size(edges.iter().map(|&[a, b]| rows_at[a].len() * rows_at[b].len()).sum())?;
    let mut neighbours = vec![Vec::new(); rows_at.len()];
    for &[a, b] in edges {
        neighbours[a].extend_from_slice(&rows_at[b]);
        neighbours[b].extend_from_slice(&rows_at[a]);
    }
    neighbours.iter_mut().for_each(|rows| rows.sort_unstable());
    write(graph, |row| points[row].map_or(&[][..], |point| &neighbours[point]), output)
}

/// The pairs are sorted.
pub(super) fn of_rows(
    graph: &PlaneGraph,
    pairs: impl Iterator<Item = [usize; 2]>,
    output: &mut dyn Write,
) -> Result<Vec<String>> {
    let neighbours = neighbours(graph.row_points().len(), pairs);
    write(graph, |row| &neighbours[row], output)
}

/// Of each of `count` entries. They are sorted if the pairs are.
pub(super) fn neighbours(
    count: usize,
    pairs: impl IntoIterator<Item = [usize; 2]>,
) -> Vec<Vec<usize>> {
    let mut neighbours = vec![Vec::new(); count];
    for [a, b] in pairs {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    neighbours
}

fn write<'a>(
    graph: &PlaneGraph,
    neighbours: impl Fn(usize) -> &'a [usize] + Sync,
    output: &mut dyn Write,
) -> Result<Vec<String>> {
    let entries = graph.entries()?;
    let column = entries.column.filter(|name| !name.is_empty()).unwrap_or("row");
    match write_gal(super::title(graph), column, &entries.ids, neighbours, output) {
        Ok(notices) => Ok([entries.notices, notices].concat()),
        Err(error) if error.io_kind().is_some() => Err(error),
        Err(error) => Err(error.in_file(graph.sites.name())),
    }
}
