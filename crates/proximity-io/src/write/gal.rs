//! Spatial weights, between rows. Several rows may be at one place.

use crate::{Answer, Result};
use proximity_formats::write::write_gal;
use std::io::Write;

pub(super) fn write(answer: &Answer<'_>, output: &mut dyn Write) -> Result<Vec<String>> {
    let (graph, entries) = (answer.graph, answer.graph.entries()?);
    let (ids, points): (Vec<_>, Vec<_>) = entries.rows.into_iter().unzip();
    let mut rows_at = vec![Vec::new(); graph.cdt.index_count()];
    for (row, point) in points.iter().enumerate() {
        point.iter().for_each(|&point| rows_at[point].push(row));
    }
    // Rows at one place multiply the links.
    graph
        .check_size(answer.edges.iter().map(|&[a, b]| rows_at[a].len() * rows_at[b].len()).sum())?;
    let mut neighbours = vec![Vec::new(); rows_at.len()];
    for &[a, b] in &answer.edges {
        neighbours[a].extend_from_slice(&rows_at[b]);
        neighbours[b].extend_from_slice(&rows_at[a]);
    }
    neighbours.iter_mut().for_each(|rows| rows.sort_unstable());

    let column = entries.column.filter(|name| !name.is_empty()).unwrap_or("row");
    let of_row = |row: usize| points[row].map_or(&[][..], |point| &neighbours[point]);
    match write_gal(super::title(graph), column, &ids, of_row, output) {
        Ok(notices) => Ok([entries.notices, notices].concat()),
        Err(error) if error.io_kind().is_some() => Err(error),
        Err(error) => Err(error.in_file(graph.sites.name())),
    }
}
