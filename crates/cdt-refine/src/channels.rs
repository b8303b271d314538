//! Channels between walls that run side by side. Good triangles there are no longer than the
//! channel is wide, so a narrow one needs a vast number.

use crate::shape::{Angle, Shape, distance, dot, room};
use cdt_core::predicates::twice_area;
use cdt_core::{FaceId, HalfEdgeId, Mesh, Point, Regions};
use std::collections::BTreeMap;

/// How many times longer than it is wide a sliver's longest triangle is. That one alone would take
/// thousands of vertices to mend.
const SLIVER: f64 = 1e4;

/// By slot, the width of the widest *sliver* that a vertex is on, or 0. A sliver is a very thin
/// part that is walled in and has a corner of under 1°, as between two copies of a border. It is
/// also small beside other parts, or a hundred times thinner still.
pub(crate) fn sliver_widths(mesh: &Mesh, regions: &Regions) -> Vec<f64> {
    let (mut widths, mut is_seen) =
        (vec![0.0; mesh.vertex_slots()], vec![false; mesh.face_slots()]);
    let mut part = Vec::new();
    let inside = || mesh.faces().filter(|&face| regions.get(face).is_some());
    let largest = inside().map(|face| Shape::of(mesh, face).0.area).fold(0.0, f64::max);
    for start in inside() {
        part.clear();
        part.extend((!std::mem::replace(&mut is_seen[start.slot()], true)).then_some(start));
        let (mut next, mut longest, mut width) = (0, 0.0_f64, 0.0_f64);
        while let Some(&face) = part.get(next) {
            let shape = Shape::of(mesh, face).0;
            (next, longest, width) =
                (next + 1, longest.max(shape.longest()), width.max(shape.height()));
            let open = face.half_edges().into_iter().filter(|&side| !mesh.is_wall(side));
            let beyond = open.filter_map(|side| mesh.face(mesh.twin(side)));
            part.extend(beyond.filter(|it| !std::mem::replace(&mut is_seen[it.slot()], true)));
        }
        let corners = || part.iter().flat_map(|&face: &FaceId| mesh.corners(face));
        if longest > SLIVER * width
            && (10.0 * longest * width < largest || longest > 100.0 * SLIVER * width)
            && part.iter().flat_map(|face| face.half_edges()).any(|it| starts_needle(mesh, it))
        {
            let width = stacked_height(mesh, &part);
            corners().for_each(|corner| widths[corner.slot()] = width.max(widths[corner.slot()]));
        }
    }
    widths
}

/// At least half the widest gap in a part. Thin triangles lie one upon another, so their heights add up.
///
/// ```text
///        __--o--__                Each stands on its longest side, which is a wall or a side
///     _o-----------o_             of the next.
///   o=================o
/// ```
fn stacked_height(mesh: &Mesh, part: &[FaceId]) -> f64 {
    let standing = |&face: &FaceId| {
        let (shape, base) = Shape::of(mesh, face);
        let longest = mesh.other_sides(base)?[usize::from(shape.sides[1] <= shape.sides[2])];
        let below = mesh.face(mesh.twin(longest)).filter(|_| !mesh.is_wall(longest));
        Some((shape.longest(), shape.height(), face, below))
    };
    let mut faces = Vec::from_iter(part.iter().filter_map(standing));
    faces.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let mut tops = BTreeMap::<_, (f64, f64)>::new();
    for (length, height, face, below) in faces {
        // Of two that are equally long neither is below, whichever came first.
        let below = below.and_then(|it| tops.get(&it.slot())).filter(|it| it.0 > length);
        tops.insert(face.slot(), (length, height + below.map_or(0.0, |it| it.1)));
    }
    tops.values().fold(0.0, |most, it| it.1.max(most))
}

/// Whether an edge is a wall, and the next wall counter-clockwise about its start is under 1° away.
fn starts_needle(mesh: &Mesh, edge: HalfEdgeId) -> bool {
    let turn = |&spoke: &HalfEdgeId| Some(mesh.twin(mesh.other_sides(spoke)?[1]));
    let first = Some(edge).filter(|&edge| mesh.is_wall(edge));
    std::iter::successors(first, turn).skip(1).find(|&it| mesh.is_wall(it)).is_some_and(|next| {
        let ([tip, a], [_, b]) = (mesh.segment(edge), mesh.segment(next));
        let (sin, cos) = (twice_area(tip, a, b), dot(tip, a, b));
        sin > 0.0 && sin < cos * 1_f64.to_radians()
    })
}

/// At least how many pieces a wall must be cut into, because of the walls at the vertex on its left.
pub(crate) fn least_pieces(mesh: &Mesh, wall: HalfEdgeId, bound: Angle) -> f64 {
    let (Some(apex), [a, b]) = (mesh.apex(wall), mesh.segment(wall)) else { return 0.0 };
    let length = distance(a, b);
    let place = |p: Point| [dot(a, b, p) / length, twice_area(a, b, p) / length];
    let [x, y] = place(mesh.point(apex));
    let pieces = |far: Point| {
        let [far_x, far_y] = place(far);
        let stretch = [x, far_x].map(|x| x.clamp(0.0, length));
        let [near, wide] = stretch.map(|at| y + (far_y - y) * ((at - x) / (far_x - x)));
        // A triangle within the bound is at least tan θ / 2 times as high as it is long.
        let count =
            (stretch[1] - stretch[0]).abs() * bound.sin / (2.0 * bound.cos * near.max(wide));
        if near.min(wide) > room([a, b, far]) { count } else { 0.0 }
    };
    let others =
        mesh.outgoing(apex).filter(|&edge| mesh.is_wall(edge)).map(|edge| mesh.segment(edge)[1]);
    if length < SLIVER * y {
        0.0
    } else {
        others.filter(|&far| far != a && far != b).map(pieces).fold(0.0, f64::max)
    }
}
