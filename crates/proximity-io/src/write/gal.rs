//! Spatial weights, between rows. Several rows may be at one place.

use super::output::{Output, title};
use crate::{PlaneGraph, Result};
use proximity_formats::write::write_gal_with_findings;

/// Each row has the neighbours of its point.
pub(super) fn of_points(
    graph: &PlaneGraph,
    edges: &[[usize; 2]],
    output: &mut Output<'_>,
) -> Result<()> {
    of_places(graph, &graph.row_points(), edges, output)
}

/// Does the same, with the point that each row counts as at.
pub(super) fn of_places(
    graph: &PlaneGraph,
    points: &[Option<usize>],
    edges: &[[usize; 2]],
    output: &mut Output<'_>,
) -> Result<()> {
    let mut counts = vec![0; graph.cdt.index_count()];
    points.iter().flatten().for_each(|&point| counts[point] += 1);
    // Rows at one place multiply the links.
    graph.check_size(edges.iter().map(|&[a, b]| counts[a] * counts[b]).sum())?;
    let neighbours = neighbours_by_place(counts.len(), points, edges);
    write(graph, |row| points[row].map_or(&[][..], |point| &neighbours[point]), output)
}

/// For each of `count` places, the rows at the places that `edges` join it to, sorted. So rows at one
/// place have the same neighbours, and are not each other's. `places` has that of each row.
pub fn neighbours_by_place(
    count: usize,
    places: &[Option<usize>],
    edges: &[[usize; 2]],
) -> Vec<Vec<usize>> {
    let (mut rows_at, mut neighbours) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for (row, place) in places.iter().enumerate() {
        place.iter().for_each(|&place| rows_at[place].push(row));
    }
    for &[a, b] in edges {
        neighbours[a].extend_from_slice(&rows_at[b]);
        neighbours[b].extend_from_slice(&rows_at[a]);
    }
    neighbours.iter_mut().for_each(|rows| rows.sort_unstable());
    neighbours
}

/// Adds pairs to the neighbours of each entry. Those stay sorted if the pairs are.
pub(super) fn join(neighbours: &mut [Vec<usize>], pairs: impl IntoIterator<Item = [usize; 2]>) {
    for [a, b] in pairs {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
}

pub(super) fn write<'a>(
    graph: &PlaneGraph,
    neighbours: impl Fn(usize) -> &'a [usize] + Sync,
    output: &mut Output<'_>,
) -> Result<()> {
    let entries = graph.entries()?;
    let column = entries.column.unwrap_or_default();
    match write_gal_with_findings(title(graph), column, &entries.ids, neighbours, &mut *output) {
        Ok(notices) => {
            output.notices.extend([entries.notices, notices].concat());
            Ok(())
        }
        Err(error) if error.io_kind().is_some() => Err(error),
        Err(error) => Err(error.in_file(graph.input.sites.name())),
    }
}
