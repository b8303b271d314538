//! Finds where linework nearly touches, which is where snapping would change it.

use crate::snapped::squared_distance;
use cdt_core::{Cdt, Point, UnionFind, VertexId};

/// A vertex that is very close to another, or to a wall that it does not end.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Gap {
    /// The distance.
    pub width: f64,
    /// The vertex.
    pub place: Point,
}

/// The narrowest and the widest of the gaps that are narrower than `limit`, if there are any. Points that
/// `lines` join by steps that short are neighbours along a line, and have no gap between them. O(n).
///
/// Only neighbours in the triangulation are compared. Whatever hides a vertex from another, or from a wall,
/// lies between the two, and so leaves a gap of its own.
pub fn gaps(cdt: &Cdt, lines: &[[usize; 2]], limit: f64) -> Option<[Gap; 2]> {
    let (mesh, square) = (cdt.mesh(), limit * limit);
    let mut close: Vec<(f64, VertexId, [VertexId; 2])> = Vec::new();
    for edge in mesh.edges() {
        let ([from, to], segment @ [a, b]) = (mesh.ends(edge), mesh.segment(edge));
        let [least, other] = if a < b { [from, to] } else { [to, from] };
        if a.squared_distance(b) < square {
            close.push((a.squared_distance(b), least, [other; 2]));
        }
        let halves = [edge, mesh.twin(edge)].into_iter().filter(|_| mesh.is_wall(edge));
        for apex in halves.filter_map(|half| mesh.apex(half)) {
            let squared = squared_distance(segment, mesh.point(apex));
            if squared < square {
                close.push((squared, apex, [from, to]));
            }
        }
    }
    if close.is_empty() {
        return None;
    }
    let mut runs = UnionFind::new(mesh.vertex_slots());
    for (a, b) in lines.iter().filter_map(|&[a, b]| cdt.vertex(a).zip(cdt.vertex(b))) {
        if mesh.point(a).squared_distance(mesh.point(b)) < square {
            runs.join(a.slot(), b.slot());
        }
    }
    close.retain(|(_, vertex, others)| {
        others.iter().all(|other| runs.find(other.slot()) != runs.find(vertex.slot()))
    });
    let all = close.iter().map(|it| [Gap { width: it.0.sqrt(), place: mesh.point(it.1) }; 2]);
    all.reduce(|[least, most], [gap, _]| {
        [if gap < least { gap } else { least }, if gap > most { gap } else { most }]
    })
}
