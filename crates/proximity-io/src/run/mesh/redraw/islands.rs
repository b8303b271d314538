//! Drops the islands that are too small for the size: holes in the inside, and pieces of it that lie apart.

use crate::run::mesh::ground::Ground;
use crate::run::mesh::parts::{Part, Parts, area};
use cdt_core::{FaceId, HalfEdgeId};
use cdt_refine::Sizes;

/// An island is dropped if its area is under so many squares of the size.
const LEAST_AREA: f64 = 4.0;

/// Changes the regions, and returns how many islands went. The walls round them are the caller's to drop.
pub(super) fn drop_islands(ground: &mut Ground<'_>, sizes: &Sizes) -> usize {
    let mut count = 0;
    // Pieces go first, so that a pond on a small island goes with it.
    for are_pieces in [true, false] {
        let mesh = ground.graph.cdt.mesh();
        let is_shore =
            |side| ground.region(side).is_some() != ground.region(mesh.twin(side)).is_some();
        let mut parts = Parts::new(mesh, is_shore).all;
        parts.retain(|it| {
            it.is_enclosed && ground.inside.regions.get(it.faces[0]).is_some() == are_pieces
        });
        let areas = Vec::from_iter(parts.iter().map(|part| area(mesh, &part.faces)));
        let largest = areas.iter().copied().fold(0.0, f64::max);
        let shore = |part: &Part| {
            Vec::from_iter(
                part.faces.iter().flat_map(|it| it.half_edges()).filter(|&it| is_shore(it)),
            )
        };
        let size = |&side: &HalfEdgeId| sizes.at(mesh.segment(side)[0]).unwrap_or(0.0);
        let mut changes: Vec<(Vec<FaceId>, Option<usize>)> = Vec::new();
        for (part, area) in parts.into_iter().zip(areas).filter(|it| !are_pieces || it.1 < largest)
        {
            let shore = shore(&part);
            if shore.iter().all(|it| area < LEAST_AREA * size(it).powi(2) && !ground.is_open(*it)) {
                let around = shore.iter().filter_map(|&side| ground.region(mesh.twin(side))).min();
                changes.push((part.faces, around));
            }
        }
        count += changes.len();
        for (faces, region) in changes {
            faces.into_iter().for_each(|face| ground.inside.regions.set(face, region));
        }
    }
    count
}
