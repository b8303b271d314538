//! Keeps the inside as it was through snapping.
//!
//! A polygon's sides are carried along their paths, which is exact. Two things are left for the input as it was
//! given to settle: a seed that a wall has moved past, and a hole that the moves have opened.

use super::parts::{Parts, area};
use crate::PlaneGraph;
use cdt_core::predicates::centroid;
use cdt_core::{Cdt, FaceId, Location, Point, Regions};
use std::collections::BTreeMap;

fn face_at(cdt: &Cdt, point: Point) -> Option<FaceId> {
    match cdt.locate(point).ok()? {
        Location::Face(face) => Some(face),
        Location::Edge(edge) if !cdt.mesh().is_wall(edge) => cdt.mesh().face(edge),
        _ => None,
    }
}

fn middle(cdt: &Cdt, face: FaceId) -> Option<Point> {
    centroid(cdt.mesh().corners(face).map(|corner| cdt.mesh().point(corner)))
}

/// Fills each hole that lies on ground which was inside `before`. Such a hole comes where a gap of no width
/// is stretched between vertices that go different ways, or where a polygon is folded over itself.
pub(super) fn fill_new_holes(
    graph: &PlaneGraph,
    regions: &mut Regions,
    before: impl FnOnce() -> Option<(PlaneGraph, Regions)>,
) {
    let (cdt, mesh) = (&graph.cdt, graph.cdt.mesh());
    let is_inside = |half| mesh.face(half).is_some_and(|it| regions.get(it).is_some());
    let mut holes = Parts::new(mesh, |side| is_inside(side) != is_inside(mesh.twin(side))).all;
    holes.retain(|part| part.is_enclosed && regions.get(part.faces[0]).is_none());
    let Some((old, old_regions)) = (!holes.is_empty()).then(before).flatten() else { return };
    for hole in holes {
        let was = |&face: &FaceId| old_regions.get(face_at(&old.cdt, middle(cdt, face)?)?);
        // None is the least, so one triangle that was outside keeps the hole.
        if let Some(Some(region)) = hole.faces.iter().map(was).min() {
            hole.faces.iter().for_each(|&face| regions.set(face, Some(region)));
        }
    }
}

/// Puts each seed in the part that has taken the place of its own, or drops it if that has vanished.
pub(super) fn move_seeds(graph: &PlaneGraph, old: &PlaneGraph, seeds: &[Point]) -> Vec<Vec<Point>> {
    let [(cdt, new_parts), (old, old_parts)] = [&graph.cdt, &old.cdt]
        .map(|cdt| (cdt, Parts::new(cdt.mesh(), |it| cdt.mesh().is_wall(it))));
    // For each old part, the new ones that lie mostly on it.
    let mut heirs = BTreeMap::<_, Vec<_>>::new();
    for (number, part) in new_parts.all.iter().enumerate().filter(|it| it.1.is_enclosed) {
        let mut shares = BTreeMap::<_, Vec<_>>::new();
        for &face in &part.faces {
            let was = middle(cdt, face).and_then(|it| face_at(old, it));
            shares.entry(was.map(|it| old_parts.of(it))).or_default().push(face);
        }
        let half = area(cdt.mesh(), &part.faces) / 2.0;
        if let Some((&Some(home), _)) = shares.iter().find(|it| area(cdt.mesh(), it.1) > half) {
            heirs.entry(home).or_default().push(number);
        }
    }
    let seed_in = |&part: &usize| new_parts.all[part].faces.iter().find_map(|&it| middle(cdt, it));
    let homes =
        Vec::from_iter(seeds.iter().map(|&seed| face_at(old, seed).map(|it| old_parts.of(it))));
    let mut counts = vec![0; old_parts.all.len()];
    homes.iter().flatten().for_each(|&home| counts[home] += 1);
    let moved = |(&seed, home): (&Point, Option<usize>)| {
        // Where snapping has closed the outline, there was no part to go by.
        let Some(home) = home.filter(|&it| old_parts.all[it].is_enclosed) else {
            return vec![seed];
        };
        let own = heirs.get(&home).map_or(&[][..], Vec::as_slice);
        // A part that snapping has cut in two may have been meant as two, so a seed keeps to its own half.
        if face_at(cdt, seed).is_some_and(|face| own.contains(&new_parts.of(face))) {
            return vec![seed];
        }
        own.iter().filter(|_| counts[home] == 1 || own.len() == 1).filter_map(seed_in).collect()
    };
    seeds.iter().zip(homes.iter().copied()).map(moved).collect()
}
