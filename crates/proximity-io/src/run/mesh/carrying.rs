//! Keeps the inside as it was through snapping.
//!
//! A polygon's sides are carried along their paths, which is exact. Two things are left for the input as it was
//! given to settle: a seed that a wall has moved past, and a hole or a piece that the moves have made.

use super::parts::{Part, Parts, area};
use super::segments::{length, nearest};
use crate::PlaneGraph;
use cdt_core::predicates::centroid;
use cdt_core::{Cdt, FaceId, Location, Point, Regions};
use proximity_model::Table;
use std::collections::{BTreeMap, BTreeSet};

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

/// Fifteen points that are spread evenly over a triangle.
fn samples(cdt: &Cdt, face: FaceId) -> impl Iterator<Item = Point> {
    let mut corners = cdt.mesh().corners(face).map(|corner| cdt.mesh().point(corner));
    corners.sort_by(|a, b| a.partial_cmp(b).expect("points are finite"));
    let ([a, b, c], share) = (corners, |step: u8| (f64::from(step) + 1.0 / 3.0) / 5.0);
    (0..5).flat_map(move |u| (0..5 - u).map(move |v| [u, v].map(share))).map(move |[u, v]| {
        Point::flushed([
            a.x + u * (b.x - a.x) + v * (c.x - a.x),
            a.y + u * (b.y - a.y) + v * (c.y - a.y),
        ])
    })
}

/// Whether no edge between the inside and the outside is within `reach` of a point.
fn is_clear(cdt: &Cdt, regions: &Regions, point: Point, reach: f64) -> bool {
    let (mesh, is_inside) =
        (cdt.mesh(), |face: Option<FaceId>| face.is_some_and(|it| regions.get(it).is_some()));
    let Some(start) = face_at(cdt, point) else { return false };
    let (mut pending, mut seen) = (vec![start], BTreeSet::from([start]));
    while let Some(face) = pending.pop() {
        for side in
            face.half_edges().into_iter().filter(|&it| nearest(mesh.segment(it), point).1 < reach)
        {
            let beyond = mesh.face(mesh.twin(side));
            if is_inside(beyond) != is_inside(Some(start)) {
                return false;
            }
            pending.extend(beyond.filter(|&it| seen.insert(it)));
        }
    }
    true
}

/// Fills each hole that the moves have made, and drops each such piece. One comes where a narrow gap or strip is
/// stretched between vertices that go different ways, or where a polygon is folded over.
///
/// A hole is real if it all was outside `before`, or if it has a place where the gap was half the tolerance wide.
/// One that cuts a piece off must have been the whole tolerance wide. Likewise for a piece, though the largest always stays.
pub(super) fn undo_stretching(
    graph: &PlaneGraph,
    regions: &mut Regions,
    before: impl FnOnce() -> Option<(PlaneGraph, Regions)>,
) {
    let (cdt, mesh, reach) =
        (&graph.cdt, graph.cdt.mesh(), graph.input.options.snap.unwrap_or(0.0) / 4.0);
    let region = |half| regions.get(mesh.face(half)?);
    let all = Parts::new(mesh, |side| region(side).is_some() != region(mesh.twin(side)).is_some());
    let mut parts = Vec::from_iter(&all.all);
    let is_piece = |part: &Part| regions.get(part.faces[0]).is_some();
    let piece_area = |part: &Part| if is_piece(part) { area(mesh, &part.faces) } else { 0.0 };
    let largest = all.all.iter().map(piece_area).fold(0.0, f64::max);
    parts.retain(|part| part.is_enclosed && piece_area(part) < largest);
    let Some((old, old_regions)) = (!parts.is_empty()).then(before).flatten() else { return };
    let mut changes = Vec::new();
    for part in parts {
        let points = || part.faces.iter().flat_map(|&face| samples(cdt, face));
        let was = |point| old_regions.get(face_at(&old.cdt, point)?);
        let is_as_it_was = |&point: &Point| was(point).is_some() == is_piece(part);
        let sides = || part.faces.iter().flat_map(|it| it.half_edges());
        let beyond = sides()
            .filter(|&it| region(mesh.twin(it)).is_some())
            .filter_map(|it| mesh.face(mesh.twin(it)));
        let cuts_off = BTreeSet::from_iter(beyond.map(|face| all.of(face))).len() > 1;
        let is_wide = |point| {
            is_clear(&old.cdt, &old_regions, point, if cuts_off { 2.0 * reach } else { reach })
        };
        if !points().filter(is_as_it_was).any(is_wide) && !points().all(|it| is_as_it_was(&it)) {
            // The side of a hole that is longest says which region takes it.
            let around = sides().filter_map(|it| {
                Some((length(mesh.segment(it)).to_bits(), region(mesh.twin(it))?))
            });
            changes.push((
                around.max().map(|it| it.1).filter(|_| !is_piece(part)),
                part.faces.clone(),
            ));
        }
    }
    for (region, faces) in changes {
        faces.into_iter().for_each(|face| regions.set(face, region));
    }
}

impl PlaneGraph {
    /// The rows of the tables of holes and of regions, each with the place in the plane to which it has followed its part.
    pub(crate) fn moved_seeds<'t>(
        &self,
        tables: [Option<&'t Table>; 2],
    ) -> [Vec<(&'t [f64], Point)>; 2] {
        // A seed that is not on the globe is outside every outline.
        let far = [Point::MAX_MAGNITUDE; 2];
        let place = |row: &[f64]| {
            let seed = [row[0], row[1]];
            Point::flushed(
                self.projection.as_ref().map_or(seed, |it| it.point(seed).map_or(far, Into::into)),
            )
        };
        let given = tables.map(|table| {
            Vec::from_iter(table.into_iter().flat_map(Table::rows).map(|it| (it, place(it))))
        });
        let places = Vec::from_iter(given.iter().flatten().map(|seed| seed.1));
        let Some(old) =
            (self.has_moved() && !places.is_empty()).then(|| self.unsnapped()).flatten()
        else {
            return given;
        };
        let mut moved = move_seeds(self, &old, &places).into_iter();
        given.map(|seeds| {
            let each = seeds.into_iter().zip(&mut moved);
            each.flat_map(|((row, _), places)| places.into_iter().map(move |it| (row, it)))
                .collect()
        })
    }
}

/// Puts each seed in the part that has taken the place of its own, or drops it if that has vanished.
fn move_seeds(graph: &PlaneGraph, old: &PlaneGraph, seeds: &[Point]) -> Vec<Vec<Point>> {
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
        let own = home.and_then(|it| heirs.get(&it)).map_or(&[][..], Vec::as_slice);
        let part = face_at(cdt, seed).map(|face| new_parts.of(face));
        // A seed that was outside counts only if snapping has closed the outline round it.
        let Some(home) = home.filter(|&it| old_parts.all[it].is_enclosed) else {
            let is_overrun =
                part.is_some_and(|it| new_parts.all[it].is_enclosed && !own.contains(&it));
            return Vec::from_iter((!is_overrun).then_some(seed));
        };
        // A part that snapping has cut in two may have been meant as two, so a seed keeps to its own half.
        if part.is_some_and(|it| own.contains(&it)) {
            return vec![seed];
        }
        own.iter().filter(|_| counts[home] == 1 || own.len() == 1).filter_map(seed_in).collect()
    };
    seeds.iter().zip(homes.iter().copied()).map(moved).collect()
}
