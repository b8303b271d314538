//! Channels between walls that run side by side. Good triangles there are no longer than the
//! channel is wide, so a narrow one needs a vast number.

use crate::shape::{Angle, Shape, distance, dot, room};
use cdt_core::predicates::twice_area;
use cdt_core::{FaceId, HalfEdgeId, Mesh, Point, Regions};

/// How many times longer than it is wide a sliver's longest triangle is. That one alone would take
/// thousands of vertices to mend.
const SLIVER: f64 = 1e4;

/// By slot, whether a triangle is in a *sliver*, as between two copies of a border. That is a very thin
/// part that is walled in, and has a corner of under 1° or a wall in common with another sliver. Most
/// inputs have none, and then this is empty.
///
/// ```text
///           |  __|--o
///       __--|''  |  |      Other walls may cut one into several.
///   o=======|====|==o
/// ```
#[derive(Default)]
pub(crate) struct Slivers(Vec<bool>);

impl Slivers {
    pub(crate) fn new(mesh: &Mesh, regions: &Regions) -> Self {
        let halves = mesh.walls().flat_map(|wall| [wall, mesh.twin(wall)]);
        let inside = halves.filter_map(|half| {
            Some((half, mesh.face(half).filter(|&it| regions.get(it).is_some())?))
        });
        let mut stack =
            Vec::from_iter(inside.filter(|it| starts_needle(mesh, it.0)).map(|it| it.1));
        let mut unreached = if stack.is_empty() { Vec::new() } else { thin_parts(mesh, regions) };
        let mut slivers = Self::default();
        while let Some(face) = stack.pop() {
            if std::mem::take(&mut unreached[face.slot()]) {
                slivers.set(face, true);
                stack.extend(face.half_edges().iter().filter_map(|&it| mesh.face(mesh.twin(it))));
            }
        }
        slivers
    }

    #[inline]
    pub(crate) fn holds(&self, face: FaceId) -> bool {
        self.0.get(face.slot()) == Some(&true)
    }

    #[inline]
    pub(crate) fn set(&mut self, face: FaceId, is_held: bool) {
        if is_held != self.holds(face) {
            self.0.resize(self.0.len().max(face.slot() + 1), false);
            self.0[face.slot()] = is_held;
        }
    }
}

/// By slot, whether a triangle is inside, and all that is walled in with it is very thin.
fn thin_parts(mesh: &Mesh, regions: &Regions) -> Vec<bool> {
    let [mut thin, mut is_seen] = [0, 1].map(|_| vec![false; mesh.face_slots()]);
    let mut is_new = |face: &FaceId| !std::mem::replace(&mut is_seen[face.slot()], true);
    let inside = || mesh.faces().filter(|&face| regions.get(face).is_some());
    let largest = inside().map(|face| Shape::of(mesh, face).0.area).fold(0.0, f64::max);
    let mut part = Vec::new();
    for start in inside() {
        part.clear();
        part.extend(Some(start).filter(&mut is_new));
        let mut next = 0;
        while let Some(&face) = part.get(next) {
            let open = face.half_edges().into_iter().filter(|&side| !mesh.is_wall(side));
            part.extend(open.filter_map(|it| mesh.face(mesh.twin(it))).filter(&mut is_new));
            next += 1;
        }
        if is_thin(mesh, &part, largest) {
            part.iter().for_each(|face| thin[face.slot()] = true);
        }
    }
    thin
}

/// It must also be small beside the `largest` area of a triangle, or a hundred times thinner still.
fn is_thin(mesh: &Mesh, part: &[FaceId], largest: f64) -> bool {
    let shapes = || part.iter().map(|&face| Shape::of(mesh, face).0);
    let (longest, highest) = shapes().fold((0.0, 0.0), |(longest, highest), shape| {
        (shape.longest().max(longest), shape.height().max(highest))
    });
    let is_narrow = |width: f64| {
        longest > SLIVER * width
            && (10.0 * longest * width < largest || longest > 100.0 * SLIVER * width)
    };
    // Thin triangles may lie one upon another, and make a part that is far wider than any of them.
    let mean_width = || {
        let sides = part.iter().flat_map(|face| face.half_edges());
        let walls = sides.filter(|&side| mesh.is_wall(side)).map(|side| mesh.segment(side));
        2.0 * sum(shapes().map(|shape| shape.area)) / sum(walls.map(|[a, b]| distance(a, b)))
    };
    is_narrow(highest) && is_narrow(mean_width())
}

/// From the least up, so that it does not depend on the order of the input.
fn sum(terms: impl Iterator<Item = f64>) -> f64 {
    let mut terms = Vec::from_iter(terms);
    terms.sort_unstable_by(f64::total_cmp);
    terms.iter().sum()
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
