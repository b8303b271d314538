//! The corners and the sides of a mesh's triangles.

use crate::Meshed;
use proximity_model::undirected;

pub(super) fn corners(triangle: &([u32; 3], u32)) -> [usize; 3] {
    triangle.0.map(|corner| corner as usize)
}

/// The distinct sides, sorted.
pub(super) fn edges(mesh: &Meshed<'_>) -> Vec<[usize; 2]> {
    let sides = mesh.triangles.iter().map(corners).flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]);
    let mut sides = Vec::from_iter(sides.map(undirected));
    sides.sort_unstable();
    sides.dedup();
    sides
}

/// The marker of an edge that covers one of the input's.
pub(super) fn wall(mesh: &Meshed<'_>, edge: [usize; 2]) -> Option<f64> {
    Some(mesh.walls[mesh.walls.binary_search_by_key(&edge, |wall| wall.0).ok()?].1)
}
